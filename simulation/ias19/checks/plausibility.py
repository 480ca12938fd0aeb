"""Assumptions that are allowed, but are more likely a slip of unit or of layout."""

from collections.abc import Iterator, Mapping

from sojourn.common.notices import Notice
from sojourn.records.tables.keyed_tables import unread_notices
from sojourn.settings.ias19_plans import AwardPlan
from sojourn.simulation.ias19.basis.assumptions import Assumptions, Retirement
from sojourn.simulation.ias19.basis.loading import LoadedBasis
from sojourn.simulation.ias19.basis.pension_formulas import FEDERAL_AGE
from sojourn.simulation.ias19.messages import assumptions as messages
from sojourn.simulation.ias19.messages.pieces import setting_label
from sojourn.simulation.life_tables.age_rates import AgeRates
from sojourn.simulation.life_tables.plausibility import mortality_notices

# Yearly rates beyond these are more likely percentages than fractions.
_HIGHEST_DISCOUNT_RATE = 0.1
_HIGHEST_SALARY_GROWTH = 0.1
_HIGHEST_TURNOVER = 0.6
# A curve whose first maturity is 12 or more is more likely in months than in years.
_FIRST_MATURITY_IN_MONTHS = 12
# An award under this is more likely a thousand written 1.000.
_SMALLEST_AWARD = 10


def plausibility_notices(loaded: LoadedBasis) -> Iterator[Notice]:
    """All the warnings of that kind, for one basis."""
    assumptions = loaded.assumptions
    yield from _high_rate_notices(assumptions)
    curve = assumptions.discount
    if not curve.is_one_rate and curve.maturities.min() >= _FIRST_MATURITY_IN_MONTHS:
        yield messages.curve_starts_late(curve.maturities.min())
    for plan in assumptions.plans:
        if isinstance(plan.terms, AwardPlan) and any(0 < amount < _SMALLEST_AWARD for amount in plan.terms.amount):
            yield messages.small_award(plan.name)
    has_federal_plan = any(plan.formula for plan in loaded.basis.annuity)
    if has_federal_plan and _may_retire_after(FEDERAL_AGE, assumptions.retirement):
        yield messages.deferred_pensions_start_late()
    yield from mortality_notices(assumptions.mortality)
    yield from mortality_notices(assumptions.annuity_mortality)
    yield from unread_notices(loaded.files.audits)


def _high_rate_notices(assumptions: Assumptions) -> Iterator[Notice]:
    if assumptions.discount.rates.max() > _HIGHEST_DISCOUNT_RATE:
        yield messages.high_rate(setting_label("discount_rate"), assumptions.discount.rates.max())
    laws = assumptions.laws
    for table, highest in ((laws.salary, _HIGHEST_SALARY_GROWTH), (laws.turnover, _HIGHEST_TURNOVER)):
        if isinstance(table, AgeRates) and table.rates.max() > highest:
            yield messages.high_rate(table, table.rates.max())


def _may_retire_after(age: float, retirement: Retirement) -> bool:
    if retirement.age is None:
        # The full rate may come as late as 67.
        return True
    if isinstance(retirement.age, Mapping):
        return max(retirement.age.values()) > age
    return retirement.age > age
