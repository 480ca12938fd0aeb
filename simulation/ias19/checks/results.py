"""The warnings that quote an amount, and so come after the valuation."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from sojourn.common.notices import Notice
from sojourn.common.small_groups import SMALLEST_GROUP
from sojourn.records.census.staff import Census, Staff
from sojourn.settings.ias19_plans import IndemnityPlan
from sojourn.simulation.ias19.basis.assumptions import Assumptions
from sojourn.simulation.ias19.basis.loading import LoadedBasis, award_names_of
from sojourn.simulation.ias19.basis.plans import funded_plans
from sojourn.simulation.ias19.checks.not_valued import not_valued_notices
from sojourn.simulation.ias19.messages import plans as plan_messages
from sojourn.simulation.ias19.obligation import Obligation, obligations
from sojourn.simulation.ias19.results.population import Population, members_by_plan
from sojourn.simulation.ias19.results.privacy import plans_given_away

# Two present values that differ by less than this share are the same.
_ROUNDING = 1e-9


def result_notices(census: Census, loaded: LoadedBasis, obligation: Obligation) -> Iterator[Notice]:
    """Warn of rejected rows, of a scale below the legal one, and of a surplus that no ceiling limits.

        surplus = plan assets − the DBO of the funded plans

    The funded plans are all but the long-service awards, or the awards if there is no other plan.
    """
    yield from not_valued_notices(census, obligation.dbo.sum(axis=0))
    yield from _legal_floor_notices(census.staff, loaded.assumptions, obligation.total())

    accounts = loaded.basis.accounts
    funded_dbo = float(obligation.dbo[funded_plans(loaded.assumptions.plans)].sum())
    if accounts.assets > funded_dbo and accounts.asset_ceiling is None:
        yield plan_messages.surplus_without_ceiling(accounts.assets - funded_dbo)


def small_plan_notices(populations: Sequence[Population], bases: Sequence[LoadedBasis]) -> Iterator[Notice]:
    """Tell the signer of the plans of under five members whose amounts a reader of the report can work out.

    The awards are told from the other plans by the accounts of a roll-forward, and by the DBO that a fund covers.
    Otherwise the report gives only their total. A census of under five people needs no telling.
    """
    if populations[0].members < SMALLEST_GROUP:
        return
    basis = bases[0].basis
    awards: set[str] = set()
    if len(bases) > 1 or basis.funding or basis.accounts.assets:
        awards = award_names_of(bases)
    plans = plans_given_away(members_by_plan(populations), awards)
    if plans:
        yield plan_messages.small_plans_shown(plans)


def _legal_floor_notices(staff: Staff, assumptions: Assumptions, dbo: float) -> Iterator[Notice]:
    """Value the user's own scales with and without the legal floor, where the basis does not say which it wants.

        warn if PVFB with the floor > PVFB as written × (1 + 1e-9),  and quote DBO with the floor − DBO as written

    The floor raises the months of pay of an indemnity to those of the Code du travail. The PVFB is the present value of
    all future benefits, whether or not they are earned yet.
    """
    undecided = [
        plan
        for plan in assumptions.plans
        if isinstance(plan.terms, IndemnityPlan) and plan.terms.legal_floor is None and not plan.has_shipped_scale
    ]
    if not undecided:
        return
    without_floor = replace(assumptions, plans=tuple(plan.changed(legal_floor=False) for plan in undecided))
    with_floor = replace(assumptions, plans=tuple(plan.changed(legal_floor=True) for plan in undecided))
    as_written, floored = obligations(staff, [without_floor, with_floor])
    # The PVFB shows any benefit that the floor raises. The DBO may not, since the floor also changes the attribution.
    if floored.pvfb.sum() > as_written.pvfb.sum() * (1 + _ROUNDING):
        yield plan_messages.below_legal_floor(floored.total() - as_written.total(), dbo)
