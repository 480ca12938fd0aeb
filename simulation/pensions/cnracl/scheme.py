"""The CNRACL in a projection: from simulated careers to the claimants that its formula takes."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from typing import ClassVar, NamedTuple

import numpy as np

from sojourn.common.months import MONTHS_A_QUARTER, MONTHS_A_YEAR, QUARTERS_A_YEAR, month_number
from sojourn.settings.pensions import CnraclLegislation, SchemeLegislation
from sojourn.simulation.careers import slots
from sojourn.simulation.legislation.standing import Parameter, civil_service_ages, dated_parameters, rule_parameters
from sojourn.simulation.legislation.tables import by_month, months_of, on_date, parameters
from sojourn.simulation.legislation.year_axis import (
    AXIS_FIRST_MONTH,
    AXIS_QUARTERS,
    YEARS,
    by_quarter,
    overridden,
    year_index_of_month,
)
from sojourn.simulation.pensions.cnracl import reforms
from sojourn.simulation.pensions.cnracl.claimants import RULES, Claimants
from sojourn.simulation.pensions.cnracl.formula import PensionSteps, pension_steps, surcote_age
from sojourn.simulation.pensions.cnracl.rights import CnraclRights, Quarters, rights_of
from sojourn.simulation.pensions.cnracl.routes import ROUTES, least_service
from sojourn.simulation.pensions.economy import EconomicPaths
from sojourn.simulation.pensions.french import Cohorts
from sojourn.simulation.pensions.history import NEVER, History
from sojourn.simulation.pensions.scheme import ContributionBase, FirstPension, RetirementDates

# The pension is set on the index that was held six months before it.
_MONTHS_IN_LAST_INDEX = 6
# Under the version of 2026, from this month, one of the two quarters for a birth counts for the amount.
_BIRTH_BONUS_VERSION = 2026
_BIRTH_BONUS_FROM = month_number(2026, 9)
# No legislation and no scenario opens the right before this age.
_LOWEST_OPENING_AGE = 50 * MONTHS_A_YEAR
# Keeps a difference of quarters that should be whole from falling just short in binary arithmetic.
_ROUNDING_MARGIN = 1e-6


class _EarlierVersion(NamedTuple):
    """A version of the legislation that applies from the start of the projection up to the month `ends`."""

    ends: int
    cohorts: Cohorts


class Cnracl:
    """The CNRACL under one legislation and one economy. `Scheme` describes the attributes and methods."""

    Law: ClassVar[type[SchemeLegislation]] = CnraclLegislation
    routes: ClassVar[tuple[str, ...]] = ROUTES
    is_civil_service: ClassVar[bool] = True

    def __init__(self, legislation: CnraclLegislation, economy: EconomicPaths) -> None:
        """Set up the scheme's amounts by year. The "start" is the 31 December on which the projection begins.

            pay_unit(year)      = legal index point of the start × the scenario's index of it (`economy.wages`)
            pension_index(year) = pension_index(year − 1) × (1 + inflation + extra uprating after the start)
            full_minimum(year)  = 12 × monthly minimum garanti of the start × pension_index(year)

        Both indices are 1 in the year of the start. `pay_unit` is what one point of pay is worth, and `full_minimum` is
        the minimum pension of 40 years of service, both in current euros a year. `contribution_rate` is the employee's
        plus the employer's, by quarter. `cohorts` gives the ages and required quarters by month of birth, and
        `earlier_versions` those that hold until the scenario's version is in force. The scheme has no flat wage for a
        transfer on credited periods.
        """
        self.legislation = legislation
        self.economy = economy
        self.cohorts = Cohorts(legislation)
        self.earlier_versions = _earlier_versions(legislation, economy.first_month)
        self.contribution_rate = _contribution_rate(legislation)
        self.pension_index = economy.pension_index(legislation.uprating)

        start_day = date(economy.start, 12, 31)
        self.pay_unit = float(on_date("index_point", start_day)["value"]) * economy.wages
        self.full_minimum = MONTHS_A_YEAR * float(on_date("minimum", start_day)["monthly"]) * self.pension_index

        self.credited_states: Sequence[str] = ()
        self.flat_wage: float | None = None
        earlier = [version.cohorts.legislation.version for version in reversed(self.earlier_versions)]
        self.versions: Sequence[int] = [*earlier, legislation.version]
        self.parameters = _parameters_applied(self.versions)

    def contribution_bases(self, history: History) -> list[ContributionBase]:
        """The terms from which each quarter's contributions are computed. At a yearly rate, in current euros:

            contributions = (pay + share in the base × bonuses) × index point × contribution rate
            bonuses       = pay × bonus rate of the grade

        Pay (`history.pay`) is in index points, and `pay_unit` is a point's value in euros a year. The share is zero
        until the year in which a reform brings bonuses into the base. The rate is the employee's plus the employer's.
        """
        index_point = by_quarter(self.pay_unit)
        bases = [ContributionBase(history.pay, index_point, self.contribution_rate)]
        bonuses = self.legislation.bonuses
        if bonuses:
            share_in_base = np.where(by_quarter(YEARS) >= bonuses.start, bonuses.share, 0)
            unit_value = index_point * share_in_base
            bases.append(ContributionBase(reforms.bonus_pay(history), unit_value, self.contribution_rate))
        return bases

    def rights(self, history: History, uncredited: tuple[str, ...]) -> CnraclRights:
        """They are counted once for all the reforms that share these careers."""
        if uncredited not in history.cache:
            history.cache[uncredited] = rights_of(history, uncredited)
        return history.cache[uncredited]

    def retirement_dates(self, rights: CnraclRights) -> RetirementDates:
        """The dates under the scenario's version, except for those who meet an earlier one while it is in force."""
        dates = self._dates_under(self.cohorts, rights)
        first_possible_departure = rights.history.age_origin.min() + _LOWEST_OPENING_AGE
        for version in self.earlier_versions:
            if first_possible_departure < version.ends:
                earlier = self._dates_under(version.cohorts, rights)
                dates = RetirementDates(
                    earliest=_across_reform(earlier.earliest, dates.earliest, version.ends),
                    full_rate=_across_reform(earlier.full_rate, dates.full_rate, version.ends),
                )
        return dates

    def _dates_under(self, cohorts: Cohorts, rights: CnraclRights) -> RetirementDates:
        """Each person's first month of possible retirement and first month of the full rate, by the earliest route.

            sedentary:   from the opening age; the full rate also needs the required quarters, or the cancelling age
            active:      the same with its own ages and quarters, after 17 active years that have not been given up
            long career: from its own age, once enough quarters are contributed, for those who began work early

        The cancelling age is that from which there is no décote. No date of the active category comes before the first
        month of the projection.
        """
        sedentary = _sedentary_dates(cohorts, rights)
        active = _active_dates(cohorts, rights, self.economy.first_month)
        # A long career has the full rate as soon as it is open.
        long_career = _long_career_month(cohorts, rights)
        return RetirementDates(
            earliest=np.minimum(np.minimum(sedentary.earliest, active.earliest), long_career),
            full_rate=np.minimum(np.minimum(sedentary.full_rate, active.full_rate), long_career),
        )

    def first_pension(self, rights: CnraclRights, months: np.ndarray, involuntary: np.ndarray) -> FirstPension:
        """The yearly pension on leaving in these months, in that year's euros.

            pay      = index held six months before × index point of the year
            rate     = min(75% × (min(service, required) + bonus quarters) / required, 80%)
            missing  = min(⌈required − duration⌉, ⌈(cancelling age − age) / 3⌉), from 0 to 20
            further  = whole quarters past both the required duration and the legal age, and up to 4 more for a parent
            computed = pay × rate × (1 − 1.25% × missing + 1.25% × further)
            pension  = max(computed, minimum garanti, invalidity floor) + child supplement
            last pay = pay × (1 + bonus rate of the last grade)

        The version is that in force in the month, but none later than the scenario's. Service is rounded to the nearest
        quarter, and ages are in months. A scenario may change each 1.25%, and the 75%, which moves the 80% in
        proportion. A long career has no décote. `pension_steps` has the earlier rates and the other special cases.

        The minimum garanti, which a décote takes away, is 57.5% of `full_minimum` at 15 years of service, plus 2.5% a
        year up to 30 and 0.5% a year up to 40. Under 15 years the share is service / required, or 57.5% × years / 15
        for an invalid. The floor is half of pay, for a severe invalidity. The supplement is 10% for three children and
        5% for each further one, but cannot take the pension above pay.

        Once a reform of `bonuses` has started, the pension's pay is multiplied by 1 + share in the base × bonus rate ×
        weight. The weight is the share of service since the reform, or 1 if it is retroactive. With a reform of
        `points`, only earlier service keeps the formula, the invalidity floor holds for the whole, and this is added:

            pay since the reform, in index points and with the bonuses in the base × index point × rate of purchase
            × yield × max(0, 1 + adjustment × (age − pivot age)), with these ages in years

        The `involuntary` leave by invalidity or death, with no décote and no adjustment for age. Anybody else has no
        pension with under 2 years of service, or 15 before 2011. See docs/projection.md.
        """
        history = rights.history
        bonuses = self.legislation.bonuses
        points = self.legislation.points
        claimants = self._claimants(rights, months, involuntary)
        has_a_pension = involuntary | (claimants.service >= least_service(months))
        bonus_rate = reforms.bonus_rates(history)[history.value_in(slots.GRADE, months - 1)]
        last_pay = claimants.pay * (1 + bonus_rate)

        if bonuses:
            pay = reforms.pay_with_bonuses(bonuses, rights, months, claimants.pay, bonus_rate)
            claimants = replace(claimants, pay=pay)
        if points:
            # Only earlier service keeps the formula, and bonus quarters need some of it.
            service = reforms.service_before(rights, points.start, months)
            claimants = replace(claimants, service=service, bonus=np.where(service > 0, claimants.bonus, 0))

        steps = self._steps(claimants)
        pension = steps.annual_pension
        if points:
            index_point = self.pay_unit[year_index_of_month(months)]
            from_points = reforms.points_pension(points, bonuses, history, months, involuntary, index_point)
            pension = reforms.with_points(steps, from_points)
        return FirstPension(amount=np.where(has_a_pension, pension, 0), last_pay=last_pay, route=steps.route)

    def _steps(self, claimants: Claimants) -> PensionSteps:
        """Each person's steps under the version in force in their pension's month, or the scenario's if earlier."""
        steps = pension_steps(claimants, self.cohorts)
        for version in self.earlier_versions:
            rows = np.flatnonzero(claimants.pension_month < version.ends)
            if len(rows):
                earlier_steps = pension_steps(claimants.take(rows), version.cohorts)
                for values, earlier_values in zip(steps, earlier_steps, strict=True):
                    values[rows] = earlier_values
        return steps

    def _claimants(self, rights: CnraclRights, months: np.ndarray, involuntary: np.ndarray) -> Claimants:
        """What the formula of the pension needs to know of each person, on the first day of their month of departure.

            age          = months since `age_origin`, the month from which their age counts
            pay          = index held six months before × index point of the year (`pay_unit`), in euros a year
            bonus        = bonus quarters of the file + 1 a simulated birth, for a woman leaving from September 2026
            active years = quarters in active posts / 4, or 0 once a reclassification has taken them away
            duration     = whole quarters in all schemes; with 17 active years, hospital service counts a tenth more

        Births give a bonus only under the version of 2026. Each count of quarters is its running total on that day. The
        `involuntary` are invalids, and a death in service is computed as an invalidity. The share `severe_invalidity`
        of them are drawn to have a rate of 1, and the rest have 0. The quarters past the legal age, which bound the
        surcote, are infinite if that age came before the simulation.
        """
        history = rights.history
        year = year_index_of_month(months)
        quarters = Quarters(*(history.total_at(totals, months) for totals in rights.quarters))
        active_years = np.where(months <= rights.forfeit_month, quarters.active / QUARTERS_A_YEAR, 0)
        is_active = active_years >= RULES["active_years"]
        children = history.value_in(slots.CHILDREN, months - 1)
        # The formula asks only whether an invalidity is of 60% or more.
        invalidity_rate = np.where(rights.severity_draw < self.legislation.severe_invalidity, 1.0, 0.0)
        return Claimants(
            birth_month=history.birth_month,
            pension_month=months,
            age=months - history.age_origin,
            pay=history.value_in(slots.INDEX, months - _MONTHS_IN_LAST_INDEX) * self.pay_unit[year],
            service=quarters.service,
            bonus=history.column("bonus_quarters") + self._bonus_for_births(history, children, months),
            duration=np.floor(np.where(is_active, quarters.active_duration, quarters.duration)),
            contributed=np.floor(quarters.contributed),
            active_years=active_years,
            active_years_needed=np.full(len(months), RULES["active_years"]),
            children=children,
            child_quarters=np.where(history.is_woman, children, 0),
            started_before=rights.started_before,
            invalidity_rate=np.where(involuntary, invalidity_rate, np.nan),
            full_minimum=self.full_minimum[year],
            quarters_past_legal_age=self._quarters_past_legal_age(rights, quarters.duration, is_active),
        )

    def _bonus_for_births(self, history: History, children: np.ndarray, months: np.ndarray) -> np.ndarray:
        """The bonus quarters that simulated births give, under the legislation of 2026 or later.

            quarters = children at departure − children when the simulation starts

        They go only to a woman who leaves from September 2026. Anybody else has none.
        """
        if self.legislation.version < _BIRTH_BONUS_VERSION:
            return np.zeros(len(months))
        births = children - history.opening_values[:, slots.CHILDREN]
        return np.where(history.is_woman & (months >= _BIRTH_BONUS_FROM), births, 0)

    def _quarters_past_legal_age(self, rights: CnraclRights, duration: np.ndarray, is_active: np.ndarray) -> np.ndarray:
        """The whole quarters of duration earned since the legal age, from which further quarters earn a surcote.

            quarters = ⌊max(0, duration at departure − duration in the month of the legal age)⌋

        `surcote_age` gives that age in months, which count from the month `age_origin`. If it came before the
        simulation, the quarters are unknown, and the result is infinite so that it bounds nothing.
        """
        history = rights.history
        at_legal_age = history.age_origin + surcote_age(self.cohorts, history.birth_month, is_active)
        earned = np.maximum(duration - history.total_at(rights.quarters.duration, at_legal_age), 0)
        return np.where(at_legal_age >= history.first_month, np.floor(earned + _ROUNDING_MARGIN), np.inf)


def _sedentary_dates(cohorts: Cohorts, rights: CnraclRights) -> RetirementDates:
    """The dates of the sedentary category, which is open to all:

        earliest  = month of the opening age
        full rate = max(earliest, min(month of the required duration, month of the cancelling age))

    The cancelling age is that from which there is no décote. Ages are in months, and count from the month `age_origin`.
    `month_reaching` gives the first month at whose start the quarters in all schemes reach those required.
    See docs/projection.md.
    """
    history = rights.history
    cohort = cohorts.rules(history.birth_month)
    earliest = history.age_origin + cohort.opening_age
    with_all_quarters = history.month_reaching(rights.quarters.duration, cohort.required_quarters)
    without_decote = np.minimum(with_all_quarters, history.age_origin + cohort.cancelling_age)
    return RetirementDates(earliest, np.maximum(earliest, without_decote))


def _active_dates(cohorts: Cohorts, rights: CnraclRights, first_month: int) -> RetirementDates:
    """The dates of the active category, with its own ages and its own count of the duration:

        earliest  = max(month of the opening age, month of 17 active years, first month of the projection)
        full rate = max(earliest, min(month of the required duration, month of the cancelling age))

    A date is NEVER if it is after the month in which the person gives up their active service.

    That count adds a tenth to hospital service. The cancelling age is that from which there is no décote. Ages are in
    months, and count from the month `age_origin`. `month_reaching` gives the first month at whose start a running total
    of quarters reaches a target. See docs/projection.md.
    """
    history = rights.history
    cohort = cohorts.rules(history.birth_month, active=True)
    with_active_years = history.month_reaching(rights.quarters.active, QUARTERS_A_YEAR * RULES["active_years"])
    earliest = np.maximum(np.maximum(history.age_origin + cohort.opening_age, with_active_years), first_month)
    with_all_quarters = history.month_reaching(rights.quarters.active_duration, cohort.required_quarters)
    without_decote = np.minimum(with_all_quarters, history.age_origin + cohort.cancelling_age)
    full_rate = np.maximum(earliest, without_decote)
    return RetirementDates(
        earliest=np.where(earliest <= rights.forfeit_month, earliest, NEVER),
        full_rate=np.where(full_rate <= rights.forfeit_month, full_rate, NEVER),
    )


def _long_career_month(cohorts: Cohorts, rights: CnraclRights) -> np.ndarray:
    """The first month of a long career, among those for which work began early enough; infinite if there is none.

        month = max(month of its age, month in which contributed quarters reach required + its extra quarters)

    Each long career asks that work began before 16, 18, 20 or 21, and has its own age and extra quarters by cohort. Its
    age is in months, which count from the month `age_origin`. The result is the earliest of their months.
    See docs/projection.md.
    """
    history = rights.history
    required = cohorts.rules(history.birth_month).required_quarters
    first = np.full(len(required), np.inf)
    for long_career in cohorts.long_careers(history.birth_month):
        with_quarters = history.month_reaching(rights.quarters.contributed, required + long_career.extra_quarters)
        opens = np.maximum(history.age_origin + long_career.age, with_quarters)
        # The month is NaN for a cohort that has no such long career, and fmin ignores it.
        first = np.where(rights.started_before <= long_career.started_before, np.fmin(first, opens), first)
    return first


def _across_reform(under_earlier: np.ndarray, under_later: np.ndarray, reform_month: int) -> np.ndarray:
    """The month under the earlier version if it comes before the reform; or else that of the later, from the reform."""
    return np.where(under_earlier < reform_month, under_earlier, np.maximum(under_later, reform_month))


def _earlier_versions(legislation: CnraclLegislation, first_month: int) -> list[_EarlierVersion]:
    """The versions before the scenario's that apply for part of the projection, the latest first.

    Each has the scenario's own changes, and ends when the next comes into force.
    """
    versions = parameters("laws")
    in_force = months_of(versions["in_force"])
    earlier = []
    for version, ends in zip(versions["law"][:-1], in_force[1:], strict=True):
        if version < legislation.version and ends > first_month:
            cohorts = Cohorts(legislation.model_copy(update={"version": int(version)}))
            earlier.append(_EarlierVersion(int(ends), cohorts))
    return earlier[::-1]


def _contribution_rate(legislation: CnraclLegislation) -> np.ndarray:
    """The contribution rate, as a fraction of pay, for each quarter from 1920 to 2240.

        rate = employee's rate + employer's rate

    Each is the one that contributions.csv has in force in the quarter's first month, unless the scenario overrides it
    from some calendar year on.
    """
    first_months = AXIS_FIRST_MONTH + MONTHS_A_QUARTER * np.arange(AXIS_QUARTERS)
    years = by_quarter(YEARS)
    employee = overridden(by_month("contributions", "employee", first_months), years, legislation.employee_rate)
    employer = overridden(by_month("contributions", "employer", first_months), years, legislation.employer_rate)
    return employee + employer


def _parameters_applied(versions: Sequence[int]) -> list[Parameter]:
    """The rule for pensions before 2011 is left out, since a projection hardly meets it."""
    found = civil_service_ages(versions)
    for name in ("decote", "contributions", "index_point", "minimum"):
        found += dated_parameters(name)
    return found + rule_parameters("cnracl", but=["least_years_before_2011"])
