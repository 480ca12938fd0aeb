"""The warnings about a census and its basis that need no valuation."""

from collections.abc import Iterator

import numpy as np

from sojourn.common.notices import Notice
from sojourn.records.census.staff import ACTIVE, Census, Staff
from sojourn.settings.ias19_plans import AwardPlan
from sojourn.simulation.ias19.basis.assumptions import USUAL_CAREER_START
from sojourn.simulation.ias19.basis.loading import LoadedBasis
from sojourn.simulation.ias19.checks.age_tables import age_table_notices
from sojourn.simulation.ias19.checks.groups import group_notices
from sojourn.simulation.ias19.checks.laws import fitted_law_notices
from sojourn.simulation.ias19.checks.plans import plan_notices
from sojourn.simulation.ias19.checks.plausibility import plausibility_notices
from sojourn.simulation.ias19.messages import census as messages

# A median full-time salary under this is more likely monthly, or in thousands, than yearly.
_LOWEST_MEDIAN_SALARY = 9_000
# A salary is odd if it is this many times over the median, or this many times under it.
_TIMES_OVER_MEDIAN = 20
_TIMES_UNDER_MEDIAN = 5


def input_notices(census: Census, loaded: LoadedBasis) -> Iterator[Notice]:
    """All of them. A life table that lacks an age that is needed raises an InputError."""
    staff = census.staff
    years_left = loaded.assumptions.years_left(staff)
    past_retirement = (staff["status"] == ACTIVE) & (years_left == 0)
    if past_retirement.any():
        yield messages.past_retirement(int(past_retirement.sum()))
    yield from _salary_notices(staff)
    yield from _career_start_notices(staff, loaded)
    yield from plan_notices(staff, loaded, years_left)
    yield from group_notices(staff, loaded.assumptions)
    yield from age_table_notices(staff, loaded.assumptions, years_left)
    yield from fitted_law_notices(staff, loaded)
    yield from plausibility_notices(loaded)


def _salary_notices(staff: Staff) -> Iterator[Notice]:
    """Warn if salaries seem to be in the wrong unit, or else if some are far from the others.

        wrong unit:   the median salary is under 9,000
        far:          salary > 20 × the median, or salary < the median / 5

    Salaries are those of active employees, yearly and at full time.
    """
    is_active = staff["status"] == ACTIVE
    if not is_active.any():
        return
    salary = staff["salary"]
    median = np.median(salary[is_active])
    is_odd = is_active & ((salary > _TIMES_OVER_MEDIAN * median) | (salary < median / _TIMES_UNDER_MEDIAN))
    if median < _LOWEST_MEDIAN_SALARY:
        yield messages.salaries_too_low(staff.file, _LOWEST_MEDIAN_SALARY)
    elif is_odd.any():
        first_line = staff["line"][is_odd][0]
        yield messages.odd_salaries(staff.file, int(is_odd.sum()), _TIMES_OVER_MEDIAN, first_line)


def _career_start_notices(staff: Staff, loaded: LoadedBasis) -> Iterator[Notice]:
    """Warn if the age at which work began matters, and has to be presumed for some employees."""
    assumptions = loaded.assumptions
    retires_at_full_rate = assumptions.retirement.age is None
    rewards_whole_career = any(
        isinstance(plan.terms, AwardPlan) and plan.terms.whole_career for plan in assumptions.plans
    )
    if loaded.basis.career_start_age is None and (retires_at_full_rate or rewards_whole_career):
        is_presumed = (staff["status"] == ACTIVE) & np.isnan(staff["career_start_age"])
        if is_presumed.any():
            yield messages.career_start_presumed(int(is_presumed.sum()), USUAL_CAREER_START)
