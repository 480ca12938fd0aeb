"""The benefits paid during the period: as the user gives them, or else estimated. See docs/roll-forward.md."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from sojourn.common.notices import Notice
from sojourn.records.census.movements import Movements
from sojourn.records.census.staff import Census, Staff
from sojourn.records.tables.keys import Keys
from sojourn.simulation.ias19.basis.assumptions import Assumptions, is_not_retired
from sojourn.simulation.ias19.messages import roll_forward as messages
from sojourn.simulation.ias19.obligation import obligation_of
from sojourn.simulation.ias19.year.member_movements import MemberMovements, Movement

# In years: enough to put a retirement after the closing date, and too little to change its value.
_JUST_AFTER = 1e-6
# In units of currency. A total that is this close to the payments listed differs from them only by rounding.
_ROUNDING = 1


@dataclass(frozen=True, eq=False)
class BenefitsPaid:
    """The payments of the period, charges included. Each array has a row for each of last year's plans.

    Attributes:
        to_members: With a column for each member of the opening census.
        to_others: Paid to people who are not in that census.
        balance: What must be added to those two to reach the total in the accounts; 0 if none is given.
        notices: What the reader must be told of them.
    """

    to_members: np.ndarray
    to_others: np.ndarray
    balance: np.ndarray
    notices: tuple[Notice, ...]


@dataclass(frozen=True, eq=False)
class _KnownPayments:
    """The payments by member, before any total is considered.

    Attributes:
        to_members: By plan and opening member.
        is_estimate: Whether each of those is an estimate, for want of a payment in the file of movements.
        to_others: By plan.
    """

    to_members: np.ndarray
    is_estimate: np.ndarray
    to_others: np.ndarray

    @property
    def estimated(self) -> np.ndarray:
        """The part of each plan's payments that is an estimate."""
        return np.where(self.is_estimate, self.to_members, 0).sum(axis=1)


def benefits_paid(
    opening: Census,
    movements: MemberMovements,
    no_exits: Assumptions,
    if_present: np.ndarray,
    movements_file: Movements | None,
    total: float | None,
) -> BenefitsPaid:
    """Estimate each member's payments, replace the estimates by the payments that are listed, and reach the total.

        to_members = the payments that the file lists for that plan and member, or else the estimate
        to_others  = the payments that it lists for people who are not in the opening census
        balance    = total − to_members, other than in settlement − to_others;  0 if no total is given

    The estimate is what `no_exits` would pay during the period: in full to those who stayed, retired or have a rejected
    row, half to a pensioner or survivor who died, and nothing to others. An unforeseen retirement is at mid-period, and
    one that was due and did not happen is put off past the close. The balance is shared among the plans in proportion
    to their estimates, if any. Arrays have a row a plan.

    Args:
        opening: Last year's census.
        movements: What happened to its members.
        no_exits: Last year's assumptions, with no turnover and no death during the period.
        if_present: What those expect each plan to owe or pay to each member.
        movements_file: The file of `--movements`.
        total: The `benefits_paid` of this year's accounts.
    """
    estimates = _estimates(opening.staff, movements, no_exits)
    known = _KnownPayments(estimates, np.ones(estimates.shape, dtype=bool), to_others=np.zeros(len(estimates)))
    notices = []
    if movements_file and movements_file.has_payments:
        plan_names = [plan.name for plan in no_exits.plans]
        known = _with_listed_payments(estimates, if_present, movements_file, opening, plan_names)
        if known.to_others.any():
            notices.append(_paid_to_others(movements_file, opening, known.to_others.sum()))
    balance = np.zeros(len(estimates)) if total is None else _balance(known, movements, total)
    notices += _payment_notices(known, movements, balance, total)
    return BenefitsPaid(to_members=known.to_members, to_others=known.to_others, balance=balance, notices=tuple(notices))


def _estimates(staff: Staff, movements: MemberMovements, no_exits: Assumptions) -> np.ndarray:
    """What the opening assumptions would pay each member during the period, knowing who retired.

        stayed, retired, or has a rejected row:   all the payments of the period
        a pensioner or survivor who died:         half of them
        anybody else:                             nothing

    A retirement that was not foreseen is placed at mid-period. One that was due, and did not happen, is put off.

    `no_exits` is last year's assumptions with no turnover and no death during the period, which is in years. A
    retirement is put off to 1e-6 year after the close. The result has a row a plan and a column a member, charges
    included.
    """
    retired = movements.had(Movement.RETIREMENT)
    years_left = no_exits.years_left(staff)
    years_left = np.where(retired & ~movements.due_to_retire, no_exits.period / 2, years_left)
    years_left = np.where(movements.due_to_retire & ~retired, no_exits.period + _JUST_AFTER, years_left)
    whole_period = obligation_of(staff.changed(years_left=years_left), no_exits, by_person=True).benefits

    share_paid = np.zeros(len(staff))
    share_paid[movements.had(Movement.STAYED, Movement.RETIREMENT, Movement.REJECTED)] = 1
    share_paid[movements.had(Movement.DEATH) & ~is_not_retired(staff)] = 0.5
    return whole_period * share_paid


def _with_listed_payments(
    estimates: np.ndarray, if_present: np.ndarray, file: Movements, opening: Census, plan_names: Sequence[str]
) -> _KnownPayments:
    """Put the payments that the file lists in place of the estimates for the same member and plan.

    A payment that names no plan is from the plan that was expected to pay the member most; or else from the one that
    owes them most. For somebody who is not a member, it is from the first plan.

        to_members[plan, member] = Σ the payments listed for them, if there is any; otherwise the estimate
        to_others[plan]          = Σ the payments listed for people who are not in the opening census

    `estimates` and `if_present` (the DBO at the close plus the period's payments, had the member neither left nor died)
    have a row a plan and a column a member. `member` is each payment's column, or −1, and `plan` its row.
    """
    rows = file.rows.dropna(subset="paid")
    amounts = rows["paid"].to_numpy()
    member = opening.ids.astype(object).get_indexer(rows["employee_id"])
    is_member = member >= 0
    likeliest_plan = np.where(estimates.any(axis=0), estimates.argmax(axis=0), if_present.argmax(axis=0))
    default_plan = np.where(is_member, likeliest_plan[member], 0)
    plan = _paying_plans(rows, plan_names, default_plan)

    listed = (plan[is_member], member[is_member])
    is_estimate = np.ones(estimates.shape, dtype=bool)
    is_estimate[listed] = False
    to_members = np.where(is_estimate, estimates, 0)
    to_others = np.zeros(len(plan_names))
    # One person may have several payments from one plan, which np.add.at adds up.
    np.add.at(to_members, listed, amounts[is_member])
    np.add.at(to_others, plan[~is_member], amounts[~is_member])
    return _KnownPayments(to_members, is_estimate, to_others)


def _paying_plans(rows: pd.DataFrame, plan_names: Sequence[str], default_plan: np.ndarray) -> np.ndarray:
    """The position of the plan that made each payment: the one that its row names, or else its default."""
    keys = Keys.of("plan", plan_names)
    plans = default_plan.copy()
    for name in rows["plan"][rows["plan"] != ""].unique():
        names_it = (rows["plan"] == name).to_numpy()
        found = keys.find({"plan": name})
        if not found:
            first = rows[names_it].iloc[0]
            raise messages.unknown_paying_plan(first["file"], first["line"], name, plan_names)
        plans[names_it] = found[0]
    return plans


def _balance(known: _KnownPayments, movements: MemberMovements, total: float) -> np.ndarray:
    """The gap between the total in the accounts and the known payments, shared among the plans.

        gap = total − paid to members, other than in settlement − paid to others

    It is shared in proportion to the estimates, since they are what is in doubt; or else to the payments to members; or
    else it goes to the first plan.
    """
    gap = total - known.to_members[:, ~movements.had(Movement.SETTLEMENT)].sum() - known.to_others.sum()
    weights = known.estimated
    if not weights.any():
        weights = known.to_members.sum(axis=1)
    if not weights.any():
        weights[0] = 1
    return gap * weights / weights.sum()


def _paid_to_others(file: Movements, opening: Census, amount: float) -> Notice:
    rows = file.rows
    is_member = opening.ids.astype(object).get_indexer(rows["employee_id"]) >= 0
    first = rows[~is_member & (rows["paid"] > 0)].iloc[0]
    return messages.paid_to_others(first["file"], amount, first["line"])


def _payment_notices(
    known: _KnownPayments, movements: MemberMovements, balance: np.ndarray, total: float | None
) -> Iterator[Notice]:
    """Warn of settlements with no price, of estimates that no total corrects, and of a total that cannot be right."""
    without_price = movements.had(Movement.SETTLEMENT) & known.is_estimate.all(axis=0)
    if without_price.any():
        yield messages.settlements_unpaid(int(without_price.sum()))

    estimated = known.estimated
    if total is None:
        if estimated.any():
            yield messages.benefits_estimated(estimated.sum())
        return
    gap = balance.sum()
    some_are_listed = not known.is_estimate.all()
    # Estimates may be too low by any amount, but too high by no more than themselves.
    estimates_explain_it = estimated.any() and gap >= -estimated.sum()
    if some_are_listed and abs(gap) > _ROUNDING and not estimates_explain_it:
        yield messages.benefits_differ(total, gap)
