"""The basic pension of the French general scheme, in a projection. It has no minimum and no early departure.

CSS is the Code de la sécurité sociale. `RULES` are the scheme's rows of legislation/data/rules.csv.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from sojourn.common.months import QUARTERS_A_YEAR
from sojourn.settings.pensions import GeneralLegislation, SchemeLegislation
from sojourn.simulation.legislation.standing import dated_parameters, rule_parameters
from sojourn.simulation.legislation.tables import rules_of
from sojourn.simulation.legislation.year_axis import AXIS_QUARTERS, YEARS, by_quarter, overridden, year_index_of_month
from sojourn.simulation.pensions.economy import EconomicPaths
from sojourn.simulation.pensions.french import Cohorts, decote_quarters, surcote_quarters
from sojourn.simulation.pensions.history import History
from sojourn.simulation.pensions.scheme import ContributionBase, FirstPension, RetirementDates

RULES = rules_of("general")
_DAYS_A_QUARTER = 365 / QUARTERS_A_YEAR
# From this year a quarter takes 150 hours of minimum wage, in place of 200 (CSS R351-9).
_FEWER_HOURS_FROM = 2014
# The transfer for credited periods is paid on 90% of the minimum wage for a full year: 35 hours for 52 weeks.
_FLAT_WAGE_SHARE = 0.9
_HOURS_A_YEAR = 1820
_CHILDREN_FOR_SUPPLEMENT = 3
# Keeps pay that is exactly enough for a quarter from falling just short in binary arithmetic.
_ROUNDING_MARGIN = 1e-6


@dataclass(frozen=True, eq=False)
class GeneralRights:
    """What careers earn in the general scheme.

    Attributes:
        history: The careers.
        quarters: [person, quarter]: the quarters of insurance at the start of each quarter, with those for children.
        revalued_pay: [person, year]: each year's pay up to the ceiling, in the prices of the start. It is zero for a
            year whose pay earns no quarter.
        years: [person, year]: the position of each of those years on the axis.
    """

    history: History
    quarters: np.ndarray
    revalued_pay: np.ndarray
    years: np.ndarray


class General:
    """The general scheme under one legislation and one economy. `Scheme` describes the attributes and methods."""

    Law: ClassVar[type[SchemeLegislation]] = GeneralLegislation
    routes: ClassVar[tuple[str, ...]] = ("old_age",)
    is_civil_service: ClassVar[bool] = False

    def __init__(self, legislation: GeneralLegislation, economy: EconomicPaths) -> None:
        """Set up the scheme's amounts. The "start" is the year at whose end the projection begins.

            pay_unit(year)      = average wage of the start × index of wages(year)
            pension_index(year) = pension_index(year − 1) × (1 + inflation + extra uprating after the start)
            flat_wage           = 90% × 1,820 hours × hourly minimum wage of the start

        Both indices are 1 at the start. `pay_unit` is the average wage in current euros a year: simulated pay is a
        multiple of it. `pension_index` uprates the pensions in payment. `flat_wage`, in euros a year, is the wage on
        which the scheme receives a transfer for time in the `credited_states`, which earn quarters without
        contributions. `cohorts` gives the ages and required quarters by month of birth.
        """
        self.legislation = legislation
        self.economy = economy
        self.cohorts = Cohorts(legislation)
        self.pay_unit = legislation.average_wage * economy.wages
        self.pension_index = economy.pension_index(legislation.uprating)
        self.credited_states: Sequence[str] = legislation.credited
        self.flat_wage: float | None = _FLAT_WAGE_SHARE * _HOURS_A_YEAR * legislation.minimum_wage
        self.versions: Sequence[int] = [legislation.version]
        self.parameters = dated_parameters("ages", legislation.version, category="sedentary") + rule_parameters(
            "general"
        )

    def contribution_bases(self, history: History) -> list[ContributionBase]:
        """The terms from which each quarter's contributions are computed. At a yearly rate, in current euros:

            contributions = min(pay, ceiling / average wage) × average wage of the year × rate

        Pay (`history.pay`) is a multiple of the average wage, which `pay_unit` gives in euros a year. The rate is
        17.65%, unless the scenario gives others from some years on. `by_quarter` repeats a year's value four times.
        """
        legislation = self.legislation
        rate = overridden(np.full(len(YEARS), RULES["contribution_rate"]), YEARS, legislation.contribution_rate)
        # The ceiling follows wages, so it is the same number of average wages in every year.
        ceiling = np.full(AXIS_QUARTERS, legislation.ceiling / legislation.average_wage)
        base = ContributionBase(
            units=history.pay, unit_value=by_quarter(self.pay_unit), rate=by_quarter(rate), ceiling=ceiling
        )
        return [base]

    def rights(self, history: History, uncredited: tuple[str, ...]) -> GeneralRights:
        """The quarters of insurance, and the pay that counts for the pension.

        In each calendar year, counting from January, with amounts in euros at the wage level of the start:

            earned       = ⌊pay / (150 × hourly minimum wage)⌋, with 200 in place of 150 before 2014
            credited     = ⌊days in a credited state, such as unemployment / 50⌋, where a quarter has 91.25 days
            quarters     = min(earned + credited, quarters of the year that have passed)
            revalued pay = min(pay, ceiling) × index of wages / index of prices, if that pay earns a quarter

        The quarters are returned as a running total over the career, and a mother has 8 more for each child (CSS
        L351-4). `history.pay` is a yearly rate, as a multiple of the average wage. Both indices are 1 at the start. The
        `uncredited` states are credited nothing. See docs/projection.md.
        """
        legislation = self.legislation
        # [person, year, quarter]. It is at the wage level of the start, as are the minimum wage and the ceiling.
        pay = history.by_calendar_year(history.pay) * legislation.average_wage / QUARTERS_A_YEAR
        years = history.year_indices(pay.shape[1])

        earned = _quarters_earned(pay, YEARS[years], legislation.minimum_wage)
        credited_states = [state for state in legislation.credited if state not in uncredited]
        credited = _quarters_credited(history.by_calendar_year(history.is_in(credited_states)))
        quarters_passed = np.arange(1, QUARTERS_A_YEAR + 1)
        validated = np.minimum(earned + credited, quarters_passed)
        for_children = np.where(history.is_woman, RULES["child_quarters"] * history.column("children"), 0)
        quarters = _running_total(validated) + for_children[:, None]

        capped_pay = np.minimum(pay.sum(axis=2), legislation.ceiling)
        real_wage_index = self.economy.wages / self.economy.prices
        earns_a_quarter = earned[:, :, -1] > 0
        revalued_pay = np.where(earns_a_quarter, capped_pay * real_wage_index[years], 0)
        return GeneralRights(
            history=history, quarters=quarters.astype(np.float32), revalued_pay=revalued_pay, years=years
        )

    def retirement_dates(self, rights: GeneralRights) -> RetirementDates:
        """The first month in which each person may retire, and the first in which they have the full rate.

            earliest  = month of the opening age
            full rate = month in which the quarters reach those required, from `earliest` to the month of the age limit

        The cohort's ages are in months, and `age_origin` is the month from which a person's age counts.
        """
        history = rights.history
        cohort = self.cohorts.rules(history.birth_month)
        at_opening_age = history.age_origin + cohort.opening_age
        at_age_limit = history.age_origin + cohort.age_limit
        with_all_quarters = history.month_reaching(rights.quarters, cohort.required_quarters)
        return RetirementDates(at_opening_age, np.clip(with_all_quarters, at_opening_age, at_age_limit))

    def first_pension(self, rights: GeneralRights, months: np.ndarray, involuntary: np.ndarray) -> FirstPension:
        """The yearly pension on leaving in these months, in the euros of that year (CSS R351-27):

            pension = mean pay × 50% × factor × min(1, quarters / required)
            factor  = 1 − 1.25% × missing + 1.25% × further
            missing = min(required − quarters, ⌈(age limit − age) / 3⌉), from 0 to 20
            further = min(quarters − required, ⌊(age − opening age) / 3⌋, quarters since the opening age), at least 0

        Ages are in months, and only whole quarters count. Mean pay is that of the 25 best years before the year of
        departure, each up to the ceiling and revalued by prices. Only years whose pay earns a quarter count, so there
        may be fewer. The `involuntary`, who die before retiring, have no missing quarters. Three children or more add
        10% (CSS R351-30). A scenario may change the 50% and each 1.25%.

        The last pay is the yearly rate of the last paid quarter, in average wages, times the average wage of the year
        of departure. See docs/projection.md.
        """
        history = rights.history
        cohort = self.cohorts.rules(history.birth_month)
        required = cohort.required_quarters
        age = months - history.age_origin
        year = year_index_of_month(months)
        quarters = np.floor(history.total_at(rights.quarters, months))

        missing = decote_quarters(quarters, required, age, cohort.age_limit, RULES["most_decote_quarters"])
        missing = np.where(involuntary, 0, missing)
        quarters_at_opening = np.floor(history.total_at(rights.quarters, history.age_origin + cohort.opening_age))
        earned_since_opening = np.maximum(quarters - quarters_at_opening, 0)
        further = np.minimum(surcote_quarters(quarters, required, age, cohort.opening_age), earned_since_opening)
        factor = 1 - self._rate("decote") * missing + self._rate("surcote") * further

        mean_pay = _mean_of_best_years(rights, year) * self.economy.prices[year]
        pension = mean_pay * self._rate("full_rate") * factor * np.minimum(quarters / required, 1)
        has_supplement = history.column("children") >= _CHILDREN_FOR_SUPPLEMENT
        pension = np.where(has_supplement, pension * (1 + RULES["three_children"]), pension)
        return FirstPension(
            amount=pension,
            last_pay=history.last_pay(months) * self.pay_unit[year],
            route=np.full(len(months), self.routes.index("old_age")),
        )

    def _rate(self, name: str) -> float:
        """The rate that the scenario gives under this name, or else the legal one."""
        changed = getattr(self.legislation, name)
        return RULES[name] if changed is None else changed


def _quarters_earned(pay: np.ndarray, calendar_years: np.ndarray, minimum_wage: float) -> np.ndarray:
    """The quarters that pay has earned since January, at the end of each quarter (CSS R351-9):

        quarters = ⌊pay since January / (150 × hourly minimum wage)⌋, with 200 in place of 150 before 2014

    `pay` and the result are [person, year, quarter].

    `pay` is what each quarter pays, in euros, and `minimum_wage` is in euros an hour, at the same level of wages.
    """
    hours = np.where(calendar_years < _FEWER_HOURS_FROM, RULES["hours_a_quarter_before_2014"], RULES["hours_a_quarter"])
    pay_for_a_quarter = hours * minimum_wage
    return np.floor(pay.cumsum(axis=2) / pay_for_a_quarter[:, :, None] + _ROUNDING_MARGIN)


def _quarters_credited(in_credited_state: np.ndarray) -> np.ndarray:
    """The quarters credited since January, at the end of each quarter (CSS R351-12):

        quarters = ⌊days in a credited state since January / 50⌋

    A quarter in such a state is 91.25 days. The argument and the result are [person, year, quarter].
    """
    days = in_credited_state.cumsum(axis=2) * _DAYS_A_QUARTER
    return days // RULES["credited_days"]


def _running_total(since_january: np.ndarray) -> np.ndarray:
    """From totals since January [person, year, quarter], the total of the career at the start of each quarter.

        total at the end of quarter q of year y = Σ whole-year totals of the years before y + since_january[y, q]

    With y and q counted from 0, that is column 4 × y + q + 1 of the result [person, quarter]. Column 0 is zero.
    """
    of_whole_year = since_january[:, :, -1]
    of_earlier_years = of_whole_year.cumsum(axis=1) - of_whole_year
    at_quarter_end = (since_january + of_earlier_years[:, :, None]).reshape(len(since_january), -1)
    return np.pad(at_quarter_end, ((0, 0), (1, 0)))


def _mean_of_best_years(rights: GeneralRights, departure_year: np.ndarray) -> np.ndarray:
    """The mean revalued pay of the 25 best years before that of departure, in the prices of the start (CSS R351-29).

    Somebody with fewer than 25 years of pay has the mean of those that they have.

    `rights.revalued_pay` is [person, year]: each year's pay in euros, up to the ceiling, or zero if it earns no
    quarter. `rights.years` holds those years, counted from 1920 as `departure_year` is.
    """
    before_departure = np.where(rights.years < departure_year[:, None], rights.revalued_pay, 0)
    best = np.sort(before_departure, axis=1)[:, -int(RULES["best_years"]) :]
    years_with_pay = (best > 0).sum(axis=1)
    return best.sum(axis=1) / np.maximum(years_with_pay, 1)
