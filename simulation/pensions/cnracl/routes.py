"""Who may take a CNRACL pension, by which route, and from what age. Ages are in months."""

from typing import NamedTuple

import numpy as np

from sojourn.common.months import MONTHS_A_QUARTER, QUARTERS_A_YEAR, month_number
from sojourn.settings.pensions import CnraclLegislation
from sojourn.simulation.pensions.cnracl.claimants import RULES, Claimants
from sojourn.simulation.pensions.french import Cohorts

ROUTES = ("invalidity", "long_career", "active", "sedentary")
INVALIDITY, LONG_CAREER, ACTIVE, SEDENTARY = range(len(ROUTES))

# The reform of 2010 cut the least service from this month, and tied the minimum garanti to the full rate.
REFORM_OF_2010 = month_number(2011, 1)
# The reform of 2023 came into force in this month. It spared the long careers of some of those born in this span.
_REFORM_OF_2023 = month_number(2023, 9)
_FIRST_SPARED_BIRTH = month_number(1961, 9)
_LAST_SPARED_BIRTH = month_number(1963, 12)
_RULES_BEFORE_2023 = Cohorts(CnraclLegislation(version=2014))
# Keeps a difference of quarters that should be whole from falling just short in binary arithmetic.
_ROUNDING_MARGIN = 1e-9


class Opening(NamedTuple):
    """Each person's route, as a position in `ROUTES`, and the age in months from which it is open."""

    route: np.ndarray
    age: np.ndarray


def least_service(pension_months: np.ndarray) -> np.ndarray:
    """The quarters of service without which there is no pension, save by invalidity (L4).

    They make 2 years, or 15 years for a pension that starts before 2011.
    """
    years = np.where(pension_months < REFORM_OF_2010, RULES["least_years_before_2011"], RULES["least_years"])
    return QUARTERS_A_YEAR * years


def opening_of(claimants: Claimants, cohorts: Cohorts) -> Opening:
    """The route of each person, which is the first of these that applies (L24).

    1. Invalidity, at any age.
    2. A long career, between its own age and the sedentary opening age, unless the person's category already gives
       them the full rate.
    3. The active category, with enough active years, from its opening age.
    4. The sedentary category, from its opening age.

    An invalid is given the age of the route that they would otherwise take, and need not have reached it.

    The age from which the route is open is returned with it, in months. The active years needed are from 15 to 17. The
    age of a long career is the lowest that the person's early start and contributed quarters allow, or infinite.
    See docs/pensions.md.
    """
    age = claimants.age
    is_active = claimants.active_years >= claimants.active_years_needed
    category = cohorts.rules(claimants.birth_month, active=is_active)
    has_no_decote = (claimants.duration >= category.required_quarters) | (age >= category.cancelling_age)
    has_full_rate_in_category = (age >= category.opening_age) & has_no_decote

    early_age = long_career_age(claimants, cohorts)
    sedentary_opening_age = cohorts.rules(claimants.birth_month).opening_age
    by_long_career = (age >= early_age) & (age < sedentary_opening_age) & ~has_full_rate_in_category

    route = np.select([claimants.is_invalid, by_long_career, is_active], [INVALIDITY, LONG_CAREER, ACTIVE], SEDENTARY)
    return Opening(route, np.where(by_long_career, early_age, category.opening_age))


def long_career_age(claimants: Claimants, cohorts: Cohorts) -> np.ndarray:
    """The age, in months, from which each person may leave for a long career; infinite for those who may not.

    It is the lowest age that the law gives their cohort, among the long careers for which work began early enough
    (before 16, 18, 20 or 21) and contributed quarters ≥ required quarters + that career's extra quarters.

    Those born from September 1961 to December 1963 keep the conditions of before the reform of 2023, if they met them
    when it came into force. Every quarter since is presumed contributed:

        contributed by September 2023 = contributed − (months since then / 3, rounded down to two decimals)

    They keep the earlier age alone: their pension is prorated on the new duration. See docs/pensions.md.
    """
    age = _lowest_long_career_age(claimants, cohorts, claimants.contributed)
    may_be_spared = (claimants.birth_month >= _FIRST_SPARED_BIRTH) & (claimants.birth_month <= _LAST_SPARED_BIRTH)
    if not (cohorts.allows_long_careers and may_be_spared.any()):
        return age

    months_since_reform = np.maximum(claimants.pension_month - _REFORM_OF_2023, 0)
    # Cut to two decimals, since a file writes a third of a quarter as 0.33.
    quarters_since_reform = np.floor(months_since_reform / MONTHS_A_QUARTER * 100) / 100 - _ROUNDING_MARGIN
    contributed_at_reform = claimants.contributed - quarters_since_reform
    age_before_reform = _lowest_long_career_age(claimants, _RULES_BEFORE_2023, contributed_at_reform)
    return np.where(may_be_spared, np.fmin(age, age_before_reform), age)


def _lowest_long_career_age(claimants: Claimants, cohorts: Cohorts, contributed: np.ndarray) -> np.ndarray:
    """The lowest age among the long careers whose two conditions are met (D351-1-1 of the social security code):

        work began before its age of 16, 18, 20 or 21
        contributed quarters ≥ required quarters + its extra quarters

    The result is in months, and is infinite if there is none. Each long career has its own age of departure and its own
    extra quarters, 0 or 8, by month of birth.
    """
    required = cohorts.rules(claimants.birth_month).required_quarters
    lowest = np.full(len(contributed), np.inf)
    for long_career in cohorts.long_careers(claimants.birth_month):
        began_in_time = claimants.started_before <= long_career.started_before
        contributed_enough = contributed >= required + long_career.extra_quarters
        # The age is NaN for a cohort that has no such long career, and fmin ignores it.
        lowest = np.where(began_in_time & contributed_enough, np.fmin(lowest, long_career.age), lowest)
    return lowest
