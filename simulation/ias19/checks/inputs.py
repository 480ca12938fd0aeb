"""The warnings about a census and its basis that need no valuation."""

from collections.abc import Iterator

import numpy as np

from sojourn.common.notices import Notice
from sojourn.records.census.staff import ACTIVE, PENSIONER, Census, Staff
from sojourn.records.census.staff_columns import instalments_in
from sojourn.settings.ias19_plans import AnnuityPlan, AwardPlan
from sojourn.simulation.ias19.basis.assumptions import USUAL_CAREER_START
from sojourn.simulation.ias19.basis.loading import LoadedBasis
from sojourn.simulation.ias19.benefits.promotions import current_categories
from sojourn.simulation.ias19.checks.age_tables import age_table_notices
from sojourn.simulation.ias19.checks.groups import group_notices
from sojourn.simulation.ias19.checks.laws import fitted_law_notices
from sojourn.simulation.ias19.checks.plans import plan_notices
from sojourn.simulation.ias19.checks.plausibility import plausibility_notices
from sojourn.simulation.ias19.messages import census as messages

# A salary is odd if it is this many times over the median, or this many times under it.
_TIMES_OVER_MEDIAN = 20
_TIMES_UNDER_MEDIAN = 5
# Pensions are doubted if they are this many times under that of a career of so many years.
_TIMES_UNDER_USUAL_PENSION = 6
_USUAL_CAREER = 20
_FEWEST_FOR_A_MEDIAN = 5


def input_notices(census: Census, loaded: LoadedBasis) -> Iterator[Notice]:
    """All of them. A life table that lacks an age that is needed raises an InputError."""
    staff = census.staff
    years_left = loaded.assumptions.years_left(staff)
    past_retirement = (staff["status"] == ACTIVE) & (years_left == 0)
    if past_retirement.any():
        yield messages.past_retirement(int(past_retirement.sum()))
    yield from _salary_notices(census)
    yield from _pension_notices(census, loaded)
    yield from _career_start_notices(staff, loaded)
    yield from plan_notices(staff, loaded, years_left)
    yield from group_notices(staff, loaded.assumptions)
    yield from age_table_notices(staff, loaded.assumptions, years_left)
    yield from fitted_law_notices(staff, loaded)
    yield from plausibility_notices(loaded)


def _salary_notices(census: Census) -> Iterator[Notice]:
    """Warn of salaries that are far from the others, unless the reading has already doubted their unit.

        far:   salary > 20 × the median, or salary < the median / 5

    Salaries are those of active employees, yearly and at full time.
    """
    staff = census.staff
    is_active = staff["status"] == ACTIVE
    if not is_active.any() or any(notice.code == "pay-unit" for notice in census.notices):
        return
    salary = staff["salary"]
    median = np.median(salary[is_active])
    is_odd = is_active & ((salary > _TIMES_OVER_MEDIAN * median) | (salary < median / _TIMES_UNDER_MEDIAN))
    if is_odd.any():
        first = int(is_odd.argmax())
        yield messages.odd_salaries(staff.file_of(first), int(is_odd.sum()), _TIMES_OVER_MEDIAN, staff["line"][first])


def _pension_notices(census: Census, loaded: LoadedBasis) -> Iterator[Notice]:
    """Warn of pensions that seem to be monthly, where their header names no period.

        usual pension = accrual × min(20 years, the most that the plan counts) × the median pay of its employees

    The warning is given if the median pension of the plan's pensioners is under a sixth of that. A monthly one is, for
    careers of up to 40 years.
    """
    staff = census.staff
    header = census.audit.columns.get("pension")
    if header is None or instalments_in(header) is not None:
        return
    for plan in loaded.assumptions.plans:
        terms = plan.terms
        if not isinstance(terms, AnnuityPlan) or not isinstance(terms.accrual, float):
            continue
        covered = plan.covers(staff, current_categories(staff))[:, 0]
        pensions = staff["pension"][covered & (staff["status"] == PENSIONER)]
        pay = (staff["salary"] * staff["work_rate"])[covered & (staff["status"] == ACTIVE)]
        if min(len(pensions), len(pay)) < _FEWEST_FOR_A_MEDIAN:
            continue
        rate = min(terms.accrual * min(_USUAL_CAREER, terms.max_years or _USUAL_CAREER), terms.max_rate or 1)
        if np.median(pensions) < rate * np.median(pay) / _TIMES_UNDER_USUAL_PENSION:
            yield messages.pensions_too_low(staff.file, header, _TIMES_UNDER_USUAL_PENSION)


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
