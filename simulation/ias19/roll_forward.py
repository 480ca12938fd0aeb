"""From the opening obligation to the closing one. Every line is computed apart: none is a balancing item.

A member's experience is what they are owed at the close, plus what they were paid, less what was expected. It is split
in three: the release that turnover was expected to bring, that of deaths, and the rest, which goes to their fate.
"""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from sojourn.common.calendar_arrays import years_between
from sojourn.common.days import day_number
from sojourn.common.errors import InputError
from sojourn.common.notices import Notice, Progress
from sojourn.records.census.movements import Movements
from sojourn.records.census.staff import ACTIVE, Census, Staff
from sojourn.settings.basis import AwardPlan, IndemnityPlan
from sojourn.simulation.ias19 import fates as fate
from sojourn.simulation.ias19.assumptions import Assumptions, Plan
from sojourn.simulation.ias19.cautions import check_cover
from sojourn.simulation.ias19.fates import Fates, follow
from sojourn.simulation.ias19.loading import LoadedBasis
from sojourn.simulation.ias19.matching import Matcher
from sojourn.simulation.ias19.obligation import Obligation, obligations
from sojourn.simulation.ias19.paid import benefits_paid
from sojourn.simulation.ias19.scales import SHIPPED
from sojourn.simulation.ias19.totals import interest_cost, single_rate, working_life

EXPERIENCE = tuple(f"experience_{name}" for name in ("turnover", "pay", "entrants", "deaths", "retirements", "other"))
ASSUMPTIONS = ("demographic_assumptions", "financial_assumptions")
PLAN_EVENTS = ("past_service_cost", "curtailments", "settlements")
LINES = (
    "opening", "service_cost", "interest_cost", "benefits_paid", "settlement_payments", "transfers_in", "transfers_out",
    *PLAN_EVENTS, *EXPERIENCE, *ASSUMPTIONS, "change_of_method", "closing",
)  # fmt: skip
MEMO = ("expected_benefits", "expected_closing", "at_constant_assumptions")
_LONGEST = 2
_LINE_OF_FATE = {
    fate.TURNOVER: "experience_turnover",
    fate.RETIREMENT: "experience_retirements",
    fate.DEATH: "experience_deaths",
    fate.CURTAILMENT: "curtailments",
    fate.SETTLEMENT: "settlements",
    fate.TRANSFER: "transfers_out",
    fate.REJECTED: "experience_other",
}
_DEMOGRAPHIC_TERMS, _FINANCIAL_TERMS = ("married", "age_gap"), ("employer_charges", "indexation", "revaluation")


@dataclass(frozen=True, eq=False)
class RollForward:
    """`ledger` has a row for each of LINES and MEMO, and a column a plan; a positive amount raises the obligation.

    `rate` and `working_life` are those of the opening. `extinguished` is the obligation curtailed or settled.
    """

    ledger: pd.DataFrame
    headcount: pd.DataFrame
    period: float
    rate: float
    working_life: float
    extinguished: pd.Series
    notices: tuple[Notice, ...]


def period_between(opening: LoadedBasis, closing: LoadedBasis) -> float:
    first, last = opening.basis.valuation_date, closing.basis.valuation_date
    period = float(years_between(np.array(float(day_number(first))), day_number(last)))
    if not 0 < period <= _LONGEST:
        raise InputError(
            f"{opening.name} is dated {first}, and {closing.name} {last}. The opening basis must be the earlier, by "
            f"{_LONGEST} years at most."
        )
    return period


def roll_forward(
    censuses: tuple[Census, Census],
    bases: tuple[LoadedBasis, LoadedBasis],
    closing: Obligation,
    movements: Movements | None,
    progress: Progress,
) -> RollForward:
    (first, last), period = censuses, period_between(*bases)
    old, new = replace(bases[0].assumptions, period=period), bases[1].assumptions
    no_turnover = old.with_laws(spared=period)
    no_exit = replace(no_turnover, spared=period)
    opening, *spared = obligations(first.staff, [old, no_turnover, no_exit], by_person=True, progress=progress)
    expected, staying, surviving = (
        each["dbo"] + each["service_cost"] + each["interest"] for each in (opening, *spared)
    )
    fates = follow(first, last, movements, old.retirement.years_left(first.staff, old.matcher), period)
    paid = benefits_paid(first, fates, no_exit, surviving, movements, bases[1].basis.accounts.benefits_paid)

    # The closing census may hold a value that only this year's basis gives a fallback for.
    matcher = Matcher({**new.matcher.fallback, **old.matcher.fallback})
    plans = tuple(_indexed(plan, new, period) for plan in old.plans)
    constant = replace(old, plans=plans, discount=old.discount.later(period), matcher=matcher)
    # Last year's basis need not know those who were transferred in: they come at their closing value.
    acquired, owed = fates.closing == fate.TRANSFER, np.zeros((len(plans), len(last.staff)))
    known = last.staff.take(~acquired)
    try:
        check_cover(known, constant, bases[0].name, former=False)
        owed[:, ~acquired] = obligations(known, [constant], by_person=True, progress=progress)[0]["dbo"]
        steps = obligations(known, _steps(constant, new), progress=progress)
    except InputError as error:
        raise InputError(
            f"This year's census is also valued on last year's basis, {bases[0].name}, except those whom --movements "
            f"gives as transfers. {error}"
        ) from None

    stayed, plain = fates.opening == fate.STAYED, ~np.isin(fates.opening, range(fate.CURTAILMENT, fate.TRANSFER + 1))
    outcome = np.where(fates.later >= 0, owed[:, fates.later], 0) + paid.members - np.where(plain, surviving, expected)
    lines = {name: np.zeros(len(old.plans)) for name in LINES}
    for code, name in _LINE_OF_FATE.items():
        lines[name] += outcome[:, fates.opening == code].sum(axis=1)
    lines["experience_turnover"] += (staying - expected)[:, plain].sum(axis=1)
    lines["experience_deaths"] += (surviving - staying)[:, plain].sum(axis=1)
    lines["experience_retirements"] += outcome[:, stayed & fates.due].sum(axis=1) + paid.balance
    usual = stayed & ~fates.due
    repaid = obligations(_with_new_pay(first.staff, last.staff, fates, usual, period), [constant])[0]["dbo"][:, 0]
    lines["experience_pay"] = repaid + (spared[1]["benefits"] - surviving)[:, usual].sum(axis=1)
    lines["interest_cost"] = interest_cost(opening, old).sum(axis=1)
    shortcut = opening["interest"].sum(axis=1) - lines["interest_cost"]
    lines["experience_other"] += outcome[:, usual].sum(axis=1) - lines["experience_pay"] + paid.strangers + shortcut
    for code, name in (_LINE_OF_FATE | {fate.ENTRANT: "experience_entrants"}).items():
        lines[name] += owed[:, fates.closing == code].sum(axis=1)

    settled = fates.opening == fate.SETTLEMENT
    demographic, financial, method = (each["dbo"][:, 0] for each in steps)
    lines |= {
        "opening": opening["dbo"].sum(axis=1),
        "service_cost": opening["service_cost"].sum(axis=1),
        "benefits_paid": -paid.members[:, ~settled].sum(axis=1) - paid.strangers - paid.balance,
        "settlement_payments": -paid.members[:, settled].sum(axis=1),
        "demographic_assumptions": demographic - owed.sum(axis=1),
        "financial_assumptions": financial - demographic,
        "change_of_method": method - financial,
        "expected_benefits": opening["benefits"].sum(axis=1),
        "at_constant_assumptions": owed.sum(axis=1),
    }
    lines["expected_closing"] = (
        lines["opening"] + lines["service_cost"] + lines["interest_cost"] - lines["expected_benefits"]
    )
    lines["past_service_cost"] = -method
    now = {"closing": slice(None), "transfers_in": acquired, "past_service_cost": ~acquired}
    of_new_plans = pd.DataFrame(
        {name: closing["dbo"][:, rows].sum(axis=1) for name, rows in now.items()}, closing.plans
    )
    names = list(dict.fromkeys([*closing.plans, *opening.plans]))
    ledger = pd.DataFrame(lines, opening.plans).add(of_new_plans, fill_value=0).reindex(names).fillna(0.0)
    ended = np.isin(fates.opening, (fate.CURTAILMENT, fate.SETTLEMENT))
    return RollForward(
        ledger[[*LINES, *MEMO]].T + 0.0,
        fates.table(),
        period,
        single_rate(opening, old),
        working_life(first.staff, old),
        pd.Series(opening["dbo"][:, ended].sum(axis=1), opening.plans).reindex(names, fill_value=0.0),
        (*fates.notices, *paid.notices, *matcher.notices.values()),
    )


def _indexed(plan: Plan, new: Assumptions, period: float) -> Plan:
    """The amounts of awards are those of their basis's date. If they have not moved, that is experience."""
    amounts = {each.name: dict(each.terms).get("amount") for each in new.plans}
    if not isinstance(plan.terms, AwardPlan) or amounts.get(plan.name) == plan.terms.amount:
        return plan
    return plan.changed(amount=tuple(amount * (1 + plan.terms.indexation) ** period for amount in plan.terms.amount))


def _with_departure(plan: Plan, new: Assumptions) -> Plan:
    """Who takes the initiative of retirement is an assumption, though it changes the shipped scale that applies."""
    for later in (each for each in new.plans if each.name == plan.name and isinstance(each.terms, IndemnityPlan)):
        shipped = plan.source == later.source and plan.source in SHIPPED
        if shipped or plan.source not in SHIPPED:
            plan = replace(plan, keys=later.keys, scales=later.scales) if shipped else plan
            return plan.changed(departure=dict(later.terms)["departure"])
    return plan


def _steps(constant: Assumptions, new: Assumptions) -> list[Assumptions]:
    """Last year's plans, as this year's demographic assumptions, then financial ones, then attribution come in."""

    def with_terms(assumptions: Assumptions, keys: tuple[str, ...]) -> Assumptions:
        terms = {plan.name: {key: value for key, value in plan.terms if key in keys} for plan in new.plans}
        return replace(assumptions, plans=tuple(plan.changed(**terms.get(plan.name, {})) for plan in assumptions.plans))

    constant = replace(constant, plans=tuple(_with_departure(plan, new) for plan in constant.plans))
    pensions = new if any("married" in dict(plan.terms) for plan in new.plans) else constant
    demographic = replace(
        with_terms(constant, _DEMOGRAPHIC_TERMS).with_laws(turnover=new.laws.turnover),
        mortality=new.mortality,
        annuity_mortality=pensions.annuity_mortality,
        retirement=new.retirement,
    )
    financial = replace(
        with_terms(demographic, _FINANCIAL_TERMS),
        laws=new.laws,
        discount=new.discount,
        charges=new.charges,
        levy=new.levy,
    )
    return [demographic, financial, replace(financial, attribution=new.attribution)]


def _with_new_pay(before: Staff, after: Staff, fates: Fates, rows: np.ndarray, period: float) -> Staff:
    """These opening members at the close, with their new pay, hours and category but all else as it was."""
    old, new = before.take(rows), after.take(fates.later[rows])
    kept = {name: old[name] for name in ("birth_month", "career_start_age")}
    aged = {"age": old["age"] + period, "spouse_age": old["spouse_age"] + period}
    new = new.changed(**kept, **aged, service=old["service"] + period * (old["status"] == ACTIVE))
    return replace(
        new, labels={**new.labels, **{name: old.labels[name] for name in ("sex", "company") if name in old.labels}}
    )
