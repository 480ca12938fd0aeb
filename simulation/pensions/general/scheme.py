"""The basic pension of the French general scheme, with no minimum and no early departure."""

from dataclasses import dataclass

import numpy as np

from sojourn.settings.pensions import GeneralLaw
from sojourn.simulation.legislation.tables import YEARS, overridden, rules_of, unconfirmed
from sojourn.simulation.pensions.french import Cohorts, further_quarters, missing_quarters
from sojourn.simulation.pensions.scheme import Base, Claim, History, Setting, first_month, place, so_far

RULES = rules_of("general")
_DAYS_A_QUARTER = 365 / 4


@dataclass(frozen=True, eq=False)
class _Rights:
    """`quarters` is a running total by quarter; `earned`, each year's capped pay in the prices of the start."""

    history: History
    quarters: np.ndarray
    earned: np.ndarray
    years: np.ndarray


class General:
    Law, routes, civil = GeneralLaw, ("old_age",), False

    def __init__(self, law: GeneralLaw, setting: Setting) -> None:
        self.law, self.setting, self.cohorts = law, setting, Cohorts(law)
        self.wage, self.flat_wage = law.average_wage * setting.wages, 0.9 * 1820 * law.minimum_wage
        self.uprating = setting.uprating(law.uprating)
        self.unconfirmed = unconfirmed("general", law.version)
        self.states = law.credited

    def bases(self, history: History) -> list[Base]:
        rate = overridden(np.full(len(YEARS), RULES["contribution_rate"]), YEARS, self.law.contribution_rate)
        return [
            Base(
                history.pay,
                self.wage.repeat(4),
                rate.repeat(4),
                np.full(4 * len(YEARS), self.law.ceiling / self.law.average_wage),
            )
        ]

    def rights(self, history: History, uncredited: tuple[str, ...]) -> _Rights:
        """In each calendar year: a quarter for each 150 hours of minimum wage, and one for each 50 credited days."""
        law, pay = self.law, history.by_year(history.pay) * self.law.average_wage / 4
        years = place(3 * history.careers.first)[:, None] + np.arange(pay.shape[1])
        years = np.minimum(years, len(YEARS) - 1)
        hours = np.where(YEARS[years] < 2014, RULES["hours_a_quarter_before_2014"], RULES["hours_a_quarter"])
        worked = np.floor(pay.cumsum(axis=2) / (hours * law.minimum_wage)[:, :, None] + 1e-6)
        days = (
            history.by_year(history.is_in([state for state in law.credited if state not in uncredited])).cumsum(axis=2)
            * _DAYS_A_QUARTER
        )
        within = np.minimum(worked + days // RULES["credited_days"], np.arange(1, 5))
        quarters = (within + (within[:, :, -1].cumsum(axis=1) - within[:, :, -1])[:, :, None]).reshape(len(pay), -1)
        mothers = RULES["child_quarters"] * history.column("children") * (history.people["sex"] == "F").to_numpy()
        earned = (
            np.minimum(pay.sum(axis=2), law.ceiling)
            * (self.setting.wages / self.setting.prices)[years]
            * (worked[:, :, -1] > 0)
        )
        return _Rights(
            history, (np.pad(quarters, ((0, 0), (1, 0))) + mothers[:, None]).astype(np.float32), earned, years
        )

    def dates(self, rights: _Rights) -> tuple[np.ndarray, np.ndarray]:
        history = rights.history
        opening, required, limit = self.cohorts.of(history.birth_month)[:3]
        earliest = history.born + opening
        return earliest, np.clip(first_month(rights.quarters, history, required), earliest, history.born + limit)

    def claim(self, rights: _Rights, months: np.ndarray, early: np.ndarray) -> Claim:
        """Pension = the mean of the 25 best years before that of departure × rate × min(1, quarters / required)."""
        history, law = rights.history, self.law
        opening, required, limit = self.cohorts.of(history.birth_month)[:3]
        quarters, age, year = np.floor(so_far(rights.quarters, history, months)), months - history.born, place(months)
        best = np.sort(rights.earned * (rights.years < year[:, None]), axis=1)[:, -int(RULES["best_years"]) :]
        average = best.sum(axis=1) / np.maximum((best > 0).sum(axis=1), 1) * self.setting.prices[year]
        missing = missing_quarters(quarters, required, age, limit, RULES["most_decote_quarters"]) * ~early
        later = quarters - np.floor(so_far(rights.quarters, history, history.born + opening))
        further = np.minimum(further_quarters(quarters, required, age, opening), np.maximum(later, 0))
        rate, decote, surcote = (
            RULES[key] if getattr(law, key) is None else getattr(law, key) for key in ("full_rate", "decote", "surcote")
        )
        pension = average * rate * (1 - decote * missing + surcote * further) * np.minimum(quarters / required, 1)
        pension *= 1 + RULES["three_children"] * (history.column("children") >= 3)
        return Claim(pension, history.last_pay(months) * self.wage[year], np.zeros(len(months), dtype=int))
