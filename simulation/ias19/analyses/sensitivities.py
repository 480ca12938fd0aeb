"""Sensitivities: a whole valuation with one assumption moved up, and another with it moved down.

See docs/valuation.md.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from sojourn.common.notices import Progress
from sojourn.records.census.staff import Staff
from sojourn.settings.ias19_basis import Shifts
from sojourn.settings.ias19_plans import AnnuityPlan, IndemnityPlan
from sojourn.simulation.ias19.basis.assumptions import Assumptions
from sojourn.simulation.ias19.basis.plans import Plan
from sojourn.simulation.ias19.obligation import Obligation, obligations
from sojourn.simulation.life_tables.mortality import aged, closed


def sensitivities_table(staff: Staff, base: Assumptions, sizes: Shifts, dbo: float, progress: Progress) -> pd.DataFrame:
    """Two rows for each assumption, with the totals under each shift and the change from the `dbo` of the basis.

        change          = the DBO of a whole valuation with that one assumption shifted by ± its size − dbo
        relative_change = that DBO / dbo − 1

    A shift is added to the discount rate, salary growth or indexation, and to turnover or charges where they are above
    0, which are then kept from 0 to 1: 0.005 is half a point. It is in years for the retirement age, and for mortality,
    where q(age) becomes q(age + shift). The shift of indexation also moves the revaluation of deferred pensions, except
    in a US federal plan, and is left out if all plans are indemnities.
    """
    has_indexation = not all(isinstance(plan.terms, IndemnityPlan) for plan in base.plans)
    shifts = []
    for assumption, size in sizes:
        if assumption != "indexation" or has_indexation:
            shifts += [(assumption, size), (assumption, -size)]
    variants = [_SHIFT_OF[assumption](base, shift) for assumption, shift in shifts]
    results = obligations(staff, variants, progress=progress)
    table = pd.DataFrame(shifts, columns=["assumption", "shift"]).join(totals_table(results))
    table["change"] = table["dbo"] - dbo
    table["relative_change"] = relative_change(table["dbo"], dbo)
    return table


def totals_table(results: Sequence[Obligation]) -> pd.DataFrame:
    """A row for each valuation, with its PVFB, DBO and service cost."""
    rows = [(result.pvfb.sum(), result.dbo.sum(), result.service_cost.sum()) for result in results]
    return pd.DataFrame(rows, columns=["pvfb", "dbo", "service_cost"])


def relative_change(amounts: pd.Series, reference: float) -> pd.Series:
    """amount / reference − 1, which is unknown if the reference is 0."""
    return amounts / (reference if reference else np.nan) - 1


def _shift_discount_rate(base: Assumptions, shift: float) -> Assumptions:
    return replace(base, discount=base.discount.shifted(shift))


def _shift_salary_growth(base: Assumptions, shift: float) -> Assumptions:
    return replace(base, laws=replace(base.laws, salary=base.laws.salary.shifted(shift)))


def _shift_turnover(base: Assumptions, shift: float) -> Assumptions:
    """Turnover moves only where it is above zero."""
    return replace(base, laws=replace(base.laws, turnover=base.laws.turnover.shifted(shift)))


def _shift_charges(base: Assumptions, shift: float) -> Assumptions:
    """Charges move only where they are above zero."""
    return replace(base, charges_shift=shift)


def _shift_retirement_age(base: Assumptions, years: float) -> Assumptions:
    return replace(base, retirement=replace(base.retirement, delay=years))


def _shift_mortality(base: Assumptions, years: float) -> Assumptions:
    """Everybody takes the rates of one who is that much older."""
    annuity_mortality = aged(base.annuity_mortality, years)
    if base.has_pensions:
        annuity_mortality = closed(annuity_mortality)
    return replace(base, mortality=aged(base.mortality, years), annuity_mortality=annuity_mortality)


def _shift_indexation(base: Assumptions, shift: float) -> Assumptions:
    return replace(base, plans=tuple(_with_indexation_shifted(plan, shift) for plan in base.plans))


def _with_indexation_shifted(plan: Plan, shift: float) -> Plan:
    """Move the indexation of awards and of pensions, and the revaluation of deferred pensions.

    Both are yearly rates, to which `shift` is added. `terms.formula` is set only for the US federal plans, whose
    revaluation is not moved. An indemnity has neither rate.
    """
    terms = plan.terms
    if isinstance(terms, IndemnityPlan):
        return plan
    plan = plan.changed(indexation=terms.indexation + shift)
    # With no revaluation of its own, a deferred pension follows the indexation. Federal law freezes it.
    if isinstance(terms, AnnuityPlan) and terms.revaluation is not None and not terms.formula:
        plan = plan.changed(revaluation=terms.revaluation + shift)
    return plan


# By key of the basis's [sensitivity] table.
_SHIFT_OF: dict[str, Callable[[Assumptions, float], Assumptions]] = {
    "discount_rate": _shift_discount_rate,
    "salary_growth": _shift_salary_growth,
    "indexation": _shift_indexation,
    "turnover": _shift_turnover,
    "employer_charges": _shift_charges,
    "mortality": _shift_mortality,
    "retirement_age": _shift_retirement_age,
}
