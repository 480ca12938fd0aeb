"""The steps from last year's assumptions to this year's, which the roll-forward values one after the other.

Every step keeps last year's plans: a change in their terms is a past service cost. Some keys of a plan are assumptions
all the same, such as the share of members who are married, and those do change. See docs/roll-forward.md.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from sojourn.settings.ias19_plans import AwardPlan, IndemnityPlan
from sojourn.simulation.ias19.basis.assumptions import Assumptions
from sojourn.simulation.ias19.basis.matching import Matcher
from sojourn.simulation.ias19.basis.plans import Plan

_DEMOGRAPHIC_KEYS_OF_PLANS = ("married", "age_gap")
_FINANCIAL_KEYS_OF_PLANS = ("employer_charges", "indexation", "revaluation")


class Steps(NamedTuple):
    """Last year's plans, as this year's assumptions come in. Each step includes those before it."""

    demographic: Assumptions
    financial: Assumptions
    attribution: Assumptions


def carried_forward(old: Assumptions, new: Assumptions) -> Assumptions:
    """Last year's assumptions and plans, as they stand at the closing date, `old.period` years later.

    Each future payment keeps its discount rate, and the amounts of awards have been indexed.
    """
    # The closing census may hold a value that only this year's basis gives a fallback for.
    matcher = Matcher({**new.matcher.fallback, **old.matcher.fallback})
    plans = tuple(_with_awards_indexed(plan, new, old.period) for plan in old.plans)
    return replace(old, plans=plans, discount=old.discount.later(old.period), matcher=matcher)


def steps_to(new: Assumptions, unchanged: Assumptions) -> Steps:
    """From the `unchanged` assumptions, bring in the `new` demographic ones, then financial ones, then attribution."""
    plans = tuple(_with_new_departure(plan, new) for plan in unchanged.plans)
    demographic = replace(
        unchanged,
        plans=_with_new_keys(plans, new, _DEMOGRAPHIC_KEYS_OF_PLANS),
        laws=replace(unchanged.laws, turnover=new.laws.turnover),
        mortality=new.mortality,
        # A basis with no pension plan has no table that is fit for pensions.
        annuity_mortality=new.annuity_mortality if new.has_pensions else unchanged.annuity_mortality,
        retirement=new.retirement,
    )
    financial = replace(
        demographic,
        plans=_with_new_keys(demographic.plans, new, _FINANCIAL_KEYS_OF_PLANS),
        laws=new.laws,
        discount=new.discount,
        charges=new.charges,
        levy=new.levy,
    )
    return Steps(demographic, financial, attribution=replace(financial, attribution=new.attribution))


def _same_plan(plan: Plan, new: Assumptions) -> Plan | None:
    """This year's plan of the same name."""
    return next((new_plan for new_plan in new.plans if new_plan.name == plan.name), None)


def _with_awards_indexed(plan: Plan, new: Assumptions, period: float) -> Plan:
    """A basis gives the amounts of awards at its own date, so last year's are brought to the closing date.

        amount × (1 + indexation)^period

    If this year's basis gives the very same amounts, they were not indexed. They are then left as they are, so that the
    gain shows as experience, and not as an amendment of the plan.
    """
    terms = plan.terms
    if not isinstance(terms, AwardPlan):
        return plan
    new_plan = _same_plan(plan, new)
    if new_plan and isinstance(new_plan.terms, AwardPlan) and new_plan.terms.amount == terms.amount:
        return plan
    return plan.changed(amount=tuple(amount * (1 + terms.indexation) ** period for amount in terms.amount))


def _with_new_departure(plan: Plan, new: Assumptions) -> Plan:
    """Who takes the initiative of retirement is an assumption, though it changes which shipped scale applies.

    If the plan has also left its shipped scale for another, the whole change is left to the past service cost.
    """
    new_plan = _same_plan(plan, new)
    if new_plan is None or not isinstance(new_plan.terms, IndemnityPlan):
        return plan
    if plan.has_shipped_scale:
        if new_plan.source != plan.source:
            return plan
        plan = replace(plan, keys=new_plan.keys, scales=new_plan.scales)
    return plan.changed(departure=new_plan.terms.departure)


def _with_new_keys(plans: Sequence[Plan], new: Assumptions, keys: Sequence[str]) -> tuple[Plan, ...]:
    """Each plan, with these keys as this year's plan of the same name has them."""
    changed = []
    for plan in plans:
        new_plan = _same_plan(plan, new)
        new_terms = dict(new_plan.terms) if new_plan else {}
        changed.append(plan.changed(**{key: new_terms[key] for key in keys if key in new_terms}))
    return tuple(changed)
