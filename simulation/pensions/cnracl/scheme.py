"""The CNRACL in a projection: from simulated careers to the cases that its formula takes."""

from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from sojourn.records.careers.covariates import YOUNG
from sojourn.settings.pensions import CnraclLaw
from sojourn.simulation.careers import slots as at
from sojourn.simulation.careers.draws import uniform
from sojourn.simulation.legislation.tables import YEARS, by_month, on_date, overridden, parameters, unconfirmed
from sojourn.simulation.pensions.cnracl.formula import ROUTES, RULES, Case, least_quarters, pension_steps, surcote_age
from sojourn.simulation.pensions.french import Cohorts
from sojourn.simulation.pensions.scheme import NEVER, Base, Claim, History, Setting, first_month, place, so_far

SERVICE, DURATION, EXTENDED, CONTRIBUTED, ACTIVE = range(5)
_SEPTEMBER_2026 = (2026 - 1970) * 12 + 8
_YOUNGEST_RETIREE = 50 * 12
_QUARTERS = (YEARS.repeat(4) - 1970) * 12 + np.tile([0, 3, 6, 9], len(YEARS))


@dataclass(frozen=True, eq=False)
class _Rights:
    history: History
    totals: np.ndarray
    forfeit: np.ndarray
    started_before: np.ndarray
    severity: np.ndarray


class Cnracl:
    Law, routes, civil = CnraclLaw, ROUTES, True

    def __init__(self, law: CnraclLaw, setting: Setting) -> None:
        self.law, self.setting, self.cohorts, day = law, setting, Cohorts(law), date(setting.start, 12, 31)
        self.earlier = _earlier_laws(law, setting.first_month)
        self.wage, self.uprating = (
            float(on_date("index_point", day)["value"]) * setting.wages,
            setting.uprating(law.uprating),
        )
        self.minimum = 12 * float(on_date("minimum", day)["monthly"]) * self.uprating
        rates = (("employee", law.employee_rate), ("employer", law.employer_rate))
        self.rate = sum(
            overridden(by_month("contributions", name, _QUARTERS), YEARS.repeat(4), changes) for name, changes in rates
        )
        self.unconfirmed = [
            each for each in unconfirmed("cnracl", law.version, "ages", "age_limits") if "2011" not in each
        ]
        self.states: tuple[str, ...] = ()
        self.flat_wage = None

    def bases(self, history: History) -> list[Base]:
        worth, rate, bonuses = self.wage.repeat(4), np.asarray(self.rate), self.law.bonuses
        if not bonuses:
            return [Base(history.pay, worth, rate)]
        counted = bonuses.share * (YEARS.repeat(4) >= bonuses.start)
        return [Base(history.pay, worth, rate), Base(_bonus_pay(history), worth * counted, rate)]

    def rights(self, history: History, uncredited: tuple[str, ...]) -> _Rights:
        """They depend on no law, so scenarios share them."""
        from sojourn.simulation.pensions.cnracl.tally import tally

        if uncredited not in history.kept:
            people, column = history.people, history.column
            hospital, other = (people["service"] == "hospital").to_numpy(), column("other_quarters")
            duration = column("duration_quarters") + other + column("bonus_quarters")
            start = [
                column("service_quarters"),
                duration,
                duration + hospital * RULES["hospital_active_share"] * column("duration_quarters"),
            ]
            start += [
                np.minimum(column("duration_quarters"), column("_quarters")) + other,
                column("active_quarters"),
                (people["sex"] == "F").to_numpy(),
                hospital,
            ]
            start += [
                RULES["long_career_sick_quarters"] - column("sick_quarters"),
                4 * (YOUNG - column("child_age")) - 1,
            ]
            rules = np.array([RULES[name] for name in ("birth_quarters", "parental_quarters", "hospital_active_share")])
            totals, forfeits = tally(
                history.careers.slots, np.column_stack(start).astype(float), ~np.isin(history.states, uncredited), rules
            )
            # Five quarters by the end of the year of a birthday; four for those born from October.
            spare = column("quarters_before_20") - 5 + (history.birth_month % 12 >= 9)
            started = np.select(
                [spare >= 16, spare >= 8, spare >= 0, (spare >= -4) & (column("quarters_before_20") > 0)],
                [16, 18, 20, 21],
                np.nan,
            )
            forfeit = np.where(forfeits < 0, NEVER, 3 * (history.careers.first + forfeits))
            history.kept[uncredited] = _Rights(
                history, totals, forfeit, started, uniform(people["_salted"].to_numpy(), "severity")
            )
        return history.kept[uncredited]

    def dates(self, rights: _Rights) -> tuple[np.ndarray, np.ndarray]:
        dates = np.array(self._dates(rights, self.cohorts))
        for until, cohorts in self.earlier:
            if rights.history.born.min() + _YOUNGEST_RETIREE < until:
                before = np.array(self._dates(rights, cohorts))
                dates = np.where(before < until, before, np.maximum(dates, until))
        return dates[0], dates[1]

    def _dates(self, rights: _Rights, cohorts: Cohorts) -> tuple[np.ndarray, np.ndarray]:
        history, born = rights.history, rights.history.born

        def reached(total: int, quarters: np.ndarray) -> np.ndarray:
            return first_month(rights.totals[total], history, quarters)

        opening, required, _, cancelling, _ = cohorts.of(history.birth_month)
        earliest = born + opening
        full = np.maximum(earliest, np.minimum(reached(DURATION, required), born + cancelling))
        for before, age, extra in cohorts.gates(history.birth_month):
            early = np.where(
                rights.started_before <= before, np.maximum(born + age, reached(CONTRIBUTED, required + extra)), np.nan
            )
            earliest, full = np.fmin(earliest, early), np.fmin(full, early)
        opening, required, _, cancelling, _ = cohorts.of(history.birth_month, True)
        active = np.maximum(
            np.maximum(born + opening, reached(ACTIVE, np.array(4 * RULES["active_years"]))), self.setting.first_month
        )
        whole = np.maximum(active, np.minimum(reached(EXTENDED, required), born + cancelling))
        kept = [np.where(months <= rights.forfeit, months, NEVER) for months in (active, whole)]
        return np.minimum(earliest, kept[0]), np.minimum(full, kept[1])

    def claim(self, rights: _Rights, months: np.ndarray, early: np.ndarray) -> Claim:
        history, law = rights.history, self.law
        case = self._case(rights, months, early)
        assert history.grids
        bonus_rate, pay = history.grids.grades["bonus_rate"].to_numpy()[history.held(at.GRADE, months - 1)], case.pay
        entitled = early | (case.service >= least_quarters(months))

        def served_before(start: int) -> np.ndarray:
            return so_far(rights.totals[SERVICE], history, np.minimum(months, (start - 1970) * 12))

        if law.bonuses:
            later = (
                months >= (law.bonuses.start - 1970) * 12
                if law.bonuses.retroactive
                else 1 - served_before(law.bonuses.start) / np.maximum(case.service, 1e-9)
            )
            case = replace(case, pay=pay * (1 + law.bonuses.share * bonus_rate * later))
        if law.points:
            frozen = served_before(law.points.start)
            case = replace(case, service=frozen, bonus=case.bonus * (frozen > 0))
        steps = pension_steps(case, self.cohorts)
        for until, cohorts in self.earlier:
            if len(rows := np.flatnonzero(months < until)):
                for name, values in pension_steps(case.take(rows), cohorts).items():
                    steps[name][rows] = values
        pension = steps["annual_pension"]
        if law.points:
            # The floor of an invalid holds for the pension as a whole, not for its old part.
            old = np.where(steps["invalidity_floor"] > 0, steps["computed_pension"], pension)
            pension = np.maximum(old + self._points(history, months, early), pension)
        return Claim(pension * entitled, pay * (1 + bonus_rate), steps["route"])

    def _case(self, rights: _Rights, months: np.ndarray, early: np.ndarray) -> Case:
        history, year = rights.history, place(months)
        service, duration, extended, contributed, active = (so_far(totals, history, months) for totals in rights.totals)
        active_years = active / 4 * (months <= rights.forfeit)
        entitled, woman = active_years >= RULES["active_years"], (history.people["sex"] == "F").to_numpy()
        children = history.held(at.CHILDREN, months - 1)
        # From September 2026, one of the two quarters for a birth counts for the amount.
        births = (
            woman
            * (children - history.before[:, at.CHILDREN])
            * (months >= _SEPTEMBER_2026)
            * (self.law.version >= 2026)
        )
        legal = history.born + surcote_age(self.cohorts, history.birth_month, entitled)
        known = legal >= 3 * history.careers.first
        return Case(
            birth_month=history.birth_month,
            month=months,
            age=months - history.born,
            pay=history.held(at.INDEX, months - 6) * self.wage[year],
            service=service,
            bonus=history.column("bonus_quarters") + births,
            duration=np.floor(np.where(entitled, extended, duration)),
            contributed=np.floor(contributed),
            active_years=active_years,
            children=children,
            child_quarters=woman * children,
            started_before=rights.started_before,
            invalidity=np.where(early, 1.0 * (rights.severity < self.law.severe_invalidity), np.nan),
            minimum=self.minimum[year],
            worked=np.where(
                known,
                np.floor(np.maximum(duration - so_far(rights.totals[DURATION], history, legal), 0) + 1e-6),
                np.inf,
            ),
        )

    def _points(self, history: History, months: np.ndarray, early: np.ndarray) -> np.ndarray:
        from sojourn.simulation.projection.kernels import sum_between

        points, bonuses, origin = self.law.points, self.law.bonuses, 3 * history.careers.first
        assert points
        bought = sum_between(history.pay, (points.start - 1970) * 12 - origin, months - origin)
        if bonuses:
            bought += bonuses.share * sum_between(
                _bonus_pay(history), (max(points.start, bonuses.start) - 1970) * 12 - origin, months - origin
            )
        adjusted = np.where(
            early, 1, np.maximum(1 + points.adjustment * ((months - history.born) / 12 - points.pivot_age), 0)
        )
        return bought * points.rate * points.yearly_yield * self.wage[place(months)] * adjusted


def _earlier_laws(law: CnraclLaw, first_month: int) -> list[tuple[int, Cohorts]]:
    """Those still in force when the projection starts, the latest first, each with the month in which it ends."""
    laws = parameters("laws")
    ends = laws["in_force"].to_numpy("M8[D]").astype("M8[M]").astype(int)[1:]
    return [
        (int(until), Cohorts(law.model_copy(update={"version": int(version)})))
        for version, until in zip(laws["law"][:-1], ends, strict=True)
        if version < law.version and until > first_month
    ][::-1]


def _bonus_pay(history: History) -> np.ndarray:
    if "bonuses" not in history.kept:
        assert history.grids
        history.kept["bonuses"] = (
            history.pay * history.grids.grades["bonus_rate"].to_numpy(np.float32)[history.careers.slots[at.GRADE]]
        )
    return history.kept["bonuses"]
