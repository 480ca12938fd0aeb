"""The amount of a CNRACL pension, with a function for each rule. Amounts are yearly, and ages are in months."""

from typing import NamedTuple

import numpy as np

from sojourn.common.months import MONTHS_A_QUARTER, MONTHS_A_YEAR, QUARTERS_A_YEAR, month_number
from sojourn.simulation.pensions.cnracl.claimants import RULES, Claimants
from sojourn.simulation.pensions.cnracl.minimum import minimum_garanti
from sojourn.simulation.pensions.cnracl.routes import ACTIVE, SEDENTARY, opening_of
from sojourn.simulation.pensions.french import Cohorts, decote_quarters, surcote_quarters

# An invalid who is younger than this owes the quarters of those who reach it when the pension starts.
INVALIDITY_REFERENCE_AGE = 60 * MONTHS_A_YEAR
_CHILDREN_FOR_SUPPLEMENT = 3

# The reform of 2023 reaches the active category from this month of birth. Its surcote then starts five years after its
# opening age; before, it started at the sedentary opening age, and at 62 at the latest.
_FIRST_ACTIVE_BIRTH_OF_2023_REFORM = month_number(1966, 9)
_ACTIVE_SURCOTE_DELAY = 5 * MONTHS_A_YEAR
_LEGAL_AGE_BEFORE_2023 = 62 * MONTHS_A_YEAR
# The surcote was of 20 quarters at most until the reform of 2010 was enacted, in November.
_SURCOTE_UNCAPPED_FROM = month_number(2010, 12)
_FORMER_MOST_SURCOTE_QUARTERS = 20
_HIGHER_SURCOTE_FROM = month_number(2009, 1)
# A parent's surcote came with the version of 2023, for those whose legal age is at least this.
_PARENTAL_SURCOTE_FROM_VERSION = 2023
PARENTAL_SURCOTE_LEGAL_AGE = 63 * MONTHS_A_YEAR


class PensionSteps(NamedTuple):
    """Each step of the calculation, with an entry a person. Where the right is not open, the amounts mean nothing.

    Attributes:
        is_open: Whether the person may take the pension on that day.
        route: The way of leaving, as a position in `ROUTES`.
        opening_age: The age from which that route is open, in months.
        required_quarters: The quarters that give the full rate.
        liquidation_rate: The pension over the pay, before décote and surcote.
        cancelling_age: The age that cancels the décote, in months.
        decote_quarters: The quarters of décote.
        surcote_quarters: The quarters of surcote, a parent's included.
        factor: 1 − décote + surcote.
        computed_pension: Pay × liquidation rate × factor.
        minimum_garanti: The minimum that is owed, or zero.
        invalidity_floor: The floor of a severe invalidity, or zero.
        child_supplement: What three children or more add.
        annual_pension: The pension.
    """

    is_open: np.ndarray
    route: np.ndarray
    opening_age: np.ndarray
    required_quarters: np.ndarray
    liquidation_rate: np.ndarray
    cancelling_age: np.ndarray
    decote_quarters: np.ndarray
    surcote_quarters: np.ndarray
    factor: np.ndarray
    computed_pension: np.ndarray
    minimum_garanti: np.ndarray
    invalidity_floor: np.ndarray
    child_supplement: np.ndarray
    annual_pension: np.ndarray


class Surcote(NamedTuple):
    """The quarters of surcote, and the increase that they give, as a fraction of the pension."""

    quarters: np.ndarray
    increase: np.ndarray


def pension_steps(claimants: Claimants, cohorts: Cohorts) -> PensionSteps:
    """The pension of each person in euros a year, under one version of the legislation, and each step to it.

        liquidation rate = min(75% × (min(service, required) + bonus) / required, 80%)
        missing          = min(⌈required − duration⌉, ⌈(cancelling age − age) / 3⌉), from 0 to 20
        surcote          = 1.25% × whole quarters past both the required duration and the legal age
        computed pension = pay × liquidation rate × (1 − 1.25% × missing + surcote)
        pension          = max(computed pension, minimum garanti, invalidity floor) + child supplement

    Service, bonus and the duration in all schemes are in quarters, and ages in months. Only service is rounded, to the
    nearest quarter. A scenario may change each 1.25%, and the 75%, which moves the 80% in proportion.

    The décote is less than 1.25% for a right that opened before 2015, and an invalidity or a long career has none
    (L14). The quarters of surcote are at most those known to have been earned past the legal age, and 20 before
    December 2010. One before 2009 gives 0.75%, and a parent may have up to 4 more. An invalid under 60 owes the
    quarters of those who turn 60 in the month of the pension.

    From 2013, the minimum garanti is 57.5% of the full minimum at 15 years of service, plus 2.5% a year up to 30 and
    0.5% a year up to 40. Under 15 years the share is service / required, or 57.5% × years / 15 for an invalid. There is
    none with a décote. A right that opened before 2011 has an invalid's minimum, even with a décote.

    The invalidity floor is half of pay, for an invalidity of 60% or more. The supplement is 10% for three children and
    5% for each further one, but cannot take the pension above pay. See docs/pensions.md.
    """
    opening = opening_of(claimants, cohorts)
    is_active = opening.route == ACTIVE
    cohort = cohorts.rules(claimants.birth_month, active=is_active)
    required = np.where(claimants.is_invalid, required_of_invalids(claimants, cohorts), cohort.required_quarters)

    # A remainder of 45 days, which is half a quarter, makes a quarter.
    service = np.floor(claimants.service + 0.5)
    rate = liquidation_rate(service, claimants.bonus, required, cohorts.legislation.full_rate)

    most_missing = RULES["most_decote_quarters"]
    missing = decote_quarters(claimants.duration, required, claimants.age, cohort.cancelling_age, most_missing)
    missing = np.where(is_active | (opening.route == SEDENTARY), missing, 0)
    surcote = surcote_of(claimants, cohorts, required, is_active)
    factor = 1 - cohort.decote_rate * missing + surcote.increase
    computed = claimants.pay * rate * factor

    minimum = minimum_garanti(claimants, service, required, opening.age, has_decote=missing > 0)
    floor = invalidity_floor(claimants.pay, claimants.invalidity_rate)
    raised = np.maximum(np.maximum(computed, minimum), floor)
    pension = with_child_supplement(raised, claimants.children, claimants.pay)
    return PensionSteps(
        is_open=claimants.is_invalid | (claimants.age >= opening.age),
        route=opening.route,
        opening_age=opening.age,
        required_quarters=required,
        liquidation_rate=rate,
        cancelling_age=cohort.cancelling_age,
        decote_quarters=missing,
        surcote_quarters=surcote.quarters,
        factor=factor,
        computed_pension=computed,
        minimum_garanti=minimum,
        invalidity_floor=floor,
        child_supplement=pension - raised,
        annual_pension=pension,
    )


def required_of_invalids(claimants: Claimants, cohorts: Cohorts) -> np.ndarray:
    """The quarters required of somebody who leaves by invalidity (L13 III).

    From 60, they are those of the person's own cohort, in the sedentary category. Before 60, they are those of the
    people who turn 60 in the month of the pension.
    """
    born_60_years_before = claimants.pension_month - INVALIDITY_REFERENCE_AGE
    return cohorts.rules(np.minimum(claimants.birth_month, born_60_years_before)).required_quarters


def liquidation_rate(
    service: np.ndarray, bonus: np.ndarray, required: np.ndarray, changed_full_rate: float | None = None
) -> np.ndarray:
    """The pension as a share of pay, before décote and surcote. Only bonus quarters take it above 75% (L12, L13):

        rate = min(75% × (min(service, required) + bonus) / required, 80%)

    All three are in quarters. If a scenario changes the 75%, the 80% moves in proportion. See docs/pensions.md.

    >>> liquidation_rate(np.array([84, 180, 168]), np.array([0, 0, 16]), np.array([168, 168, 168])).round(4).tolist()
    [0.375, 0.75, 0.8]
    """
    full_rate = RULES["full_rate"] if changed_full_rate is None else changed_full_rate
    highest_rate = RULES["highest_rate"] * full_rate / RULES["full_rate"]
    counted_quarters = np.minimum(service, required) + bonus
    return np.minimum(full_rate * counted_quarters / required, highest_rate)


def surcote_age(cohorts: Cohorts, birth_months: np.ndarray, is_active: np.ndarray) -> np.ndarray:
    """The legal age: that from which further quarters earn a surcote, in months (L14 III).

        sedentary category:                          its opening age
        active category, born before September 1966: the sedentary opening age, and 62 at most
        active category, born later:                 its own opening age + 5 years

    See docs/pensions.md.
    """
    sedentary_opening_age = cohorts.rules(birth_months).opening_age
    active_opening_age = cohorts.rules(birth_months, active=True).opening_age
    of_active_category = np.where(
        birth_months < _FIRST_ACTIVE_BIRTH_OF_2023_REFORM,
        np.minimum(sedentary_opening_age, _LEGAL_AGE_BEFORE_2023),
        active_opening_age + _ACTIVE_SURCOTE_DELAY,
    )
    return np.where(is_active, of_active_category, sedentary_opening_age)


def surcote_of(claimants: Claimants, cohorts: Cohorts, required: np.ndarray, is_active: np.ndarray) -> Surcote:
    """The quarters of surcote, and the increase that they give as a fraction of the pension (L14 III).

        ordinary quarters = max(0, ⌊min(duration − required, (age − legal age) / 3)⌋)
        increase          = 1.25% × quarters from 2009 on + 0.75% × quarters before 2009

    Durations are in quarters, and ages in months. The legal age is the sedentary opening age. In the active category it
    is that age but 62 at most, or its own opening age + 5 years for those born from September 1966.

    The ordinary quarters are taken to be the last before the pension. They are at most those known to have been earned
    past the legal age, and at most 20 before December 2010. From the version of 2023, somebody who has a quarter for a
    child and a legal age of 63 or more adds up to 4: those of the year before that age that are past the required
    duration. A scenario may change the 1.25%. See docs/pensions.md.
    """
    legal_age = surcote_age(cohorts, claimants.birth_month, is_active)
    ordinary = surcote_quarters(claimants.duration, required, claimants.age, legal_age)
    ordinary = np.minimum(ordinary, claimants.quarters_past_legal_age)
    is_capped = claimants.pension_month < _SURCOTE_UNCAPPED_FROM
    ordinary = np.where(is_capped, np.minimum(ordinary, _FORMER_MOST_SURCOTE_QUARTERS), ordinary)

    quarters = ordinary
    if cohorts.legislation.version >= _PARENTAL_SURCOTE_FROM_VERSION:
        quarters = ordinary + _parental_quarters(claimants, required, legal_age, ordinary)

    quarters_since_2009 = (claimants.pension_month - _HIGHER_SURCOTE_FROM) // MONTHS_A_QUARTER
    before_2009 = np.maximum(ordinary - quarters_since_2009, 0)
    rate = RULES["surcote"] if cohorts.legislation.surcote is None else cohorts.legislation.surcote
    increase = rate * (quarters - before_2009) + RULES["surcote_before_2009"] * before_2009
    return Surcote(quarters, increase)


def _parental_quarters(
    claimants: Claimants, required: np.ndarray, legal_age: np.ndarray, ordinary: np.ndarray
) -> np.ndarray:
    """A parent's quarters of surcote: those of the year before the legal age that are past the required duration.

        quarters = ⌊min(duration − ordinary quarters of surcote − required, (age − legal age + 12) / 3)⌋, from 0 to 4

    They need one quarter granted for a child, and a legal age of 63 or more.

    Ages are in months, and the duration is in quarters over all schemes.
    """
    is_eligible = (claimants.child_quarters >= 1) & (legal_age >= PARENTAL_SURCOTE_LEGAL_AGE)
    quarters = surcote_quarters(claimants.duration - ordinary, required, claimants.age, legal_age - MONTHS_A_YEAR)
    return np.where(is_eligible, np.minimum(quarters, QUARTERS_A_YEAR), 0)


def invalidity_floor(pay: np.ndarray, invalidity_rate: np.ndarray) -> np.ndarray:
    """An invalidity of 60% or more gives at least half of pay (L30). Anybody else has a floor of zero."""
    return np.where(invalidity_rate >= RULES["severe_invalidity"], RULES["invalidity_floor"] * pay, 0)


def with_child_supplement(pension: np.ndarray, children: np.ndarray, pay: np.ndarray) -> np.ndarray:
    """The pension with its supplement for three children or more (L18).

        supplement = pension × (10% + 5% × (children − 3))

    The supplement cannot take the pension above the pay, and a pension that is already above it is left as it is.

    >>> with_child_supplement(np.full(3, 24_000), np.array([2, 4, 8]), np.full(3, 30_000)).round(2).tolist()
    [24000.0, 27600.0, 30000.0]
    """
    further_children = children - _CHILDREN_FOR_SUPPLEMENT
    rate = np.where(further_children >= 0, RULES["third_child"] + RULES["further_child"] * further_children, 0)
    capped = np.minimum(pension * (1 + rate), pay)
    return np.maximum(capped, pension)
