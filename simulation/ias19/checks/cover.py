"""Nobody may be left out of the plans, or counted twice, by a slip in their scopes. See docs/valuation.md."""

from collections.abc import Sequence

import numpy as np

from sojourn.records.census.staff import ACTIVE, Staff
from sojourn.settings.ias19_plans import AnnuityPlan, IndemnityPlan
from sojourn.simulation.ias19.basis.assumptions import Assumptions
from sojourn.simulation.ias19.basis.plans import Plan
from sojourn.simulation.ias19.benefits.promotions import category_columns, current_categories, with_promotion_categories
from sojourn.simulation.ias19.messages import plans as messages


def check_cover(staff: Staff, assumptions: Assumptions, basis: str, *, with_former_employees: bool = True) -> None:
    """Refuse a census unless each employee has one indemnity plan, and each former employee one pension plan.

    An employee needs one in every category that a promotion could lead to, unless the basis has no indemnities at all.
    Former employees are checked only `with_former_employees`. `basis` is the name of the basis, for the message.
    """
    staff = with_promotion_categories(staff, assumptions.laws.promotion)
    columns = category_columns(staff, assumptions.laws.promotion, assumptions.matcher)
    indemnities = [plan for plan in assumptions.plans if isinstance(plan.terms, IndemnityPlan)]
    if indemnities:
        fault = _first_fault(staff, indemnities, columns.categories, needed=columns.possible)
        if fault:
            raise messages.not_one_indemnity_plan(fault, basis)

    pensions = [plan for plan in assumptions.plans if isinstance(plan.terms, AnnuityPlan)]
    is_former = (staff["status"] != ACTIVE)[:, None]
    fault = _first_fault(staff, pensions, current_categories(staff), needed=is_former)
    if fault and with_former_employees:
        raise messages.not_one_pension_plan(fault, basis)


def _first_fault(
    staff: Staff, plans: Sequence[Plan], categories: np.ndarray, needed: np.ndarray
) -> messages.CoverFault | None:
    """The first person who, in a category where a plan is `needed`, has none or several.

    `categories` and `needed` have a row a person, and a column for each category that they may hold. A plan covers such
    a cell if the company and the category are both in its scope. The result also counts the people at fault, and is
    None if every cell that is needed has exactly one plan.
    """
    plans_covering = np.zeros(categories.shape, dtype=np.int16)
    for plan in plans:
        plans_covering[plan.covers(staff, categories)] += 1
    is_wrong = needed & (plans_covering != 1)
    if not is_wrong.any():
        return None
    row, column = np.argwhere(is_wrong)[0]
    person = {}
    if "company" in staff.labels:
        person["company"] = staff.labels["company"].names[staff.labels["company"].codes[row]]
    if "category" in staff.labels:
        person["category"] = staff.labels["category"].names[categories[row, column]]
    return messages.CoverFault(
        staff=staff,
        row=row,
        person=person,
        plans=int(plans_covering[row, column]),
        people=int(is_wrong.any(axis=1).sum()),
    )
