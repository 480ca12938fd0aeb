"""The valuations of which the lines of the roll-forward are sums and differences. See docs/roll-forward.md."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from sojourn.common.calendar_arrays import years_between
from sojourn.common.errors import InputError
from sojourn.common.leap_day import closing_day, is_leap_day
from sojourn.common.notices import Notice, Progress
from sojourn.records.census.movements import Movements
from sojourn.records.census.staff import ACTIVE, Census, Staff
from sojourn.simulation.ias19.basis.assumptions import Assumptions
from sojourn.simulation.ias19.basis.loading import LoadedBasis
from sojourn.simulation.ias19.checks.cover import check_cover
from sojourn.simulation.ias19.checks.movements import movement_notices
from sojourn.simulation.ias19.messages import roll_forward as messages
from sojourn.simulation.ias19.obligation import Obligation, obligation_of, obligations
from sojourn.simulation.ias19.year.assumption_changes import carried_forward, steps_to
from sojourn.simulation.ias19.year.benefits_paid import BenefitsPaid, benefits_paid
from sojourn.simulation.ias19.year.member_movements import MemberMovements, Movement, follow_members
from sojourn.simulation.ias19.year.same_people import same_people

_LONGEST_PERIOD = 2
# In years. Service is counted in days, so a gap under this is one day at most.
_A_DAY_AND_A_HALF = 1.5 / 365


class YearEnd(NamedTuple):
    """The census and the basis of one valuation date."""

    census: Census
    basis: LoadedBasis


@dataclass(frozen=True, eq=False, kw_only=True)
class Year:
    """All that the roll-forward knows of the period between two valuations.

    Arrays have a row for each of last year's plans, and a column for each member of the opening census, except `owed`.
    Series have one total for each of last year's plans. Those who were transferred in count only in `closing`.

    Attributes:
        opening_staff: Last year's members.
        opening_assumptions: Last year's, with the length of the period.
        opening: Last year's valuation, by member.
        expected: Opening DBO + service cost + interest: what will be owed at the close, or paid before it.
        if_staying: The same, if nobody leaves by turnover during the period.
        if_present: The same, if nobody leaves or dies during the period.
        benefits_if_present: The part of that which is paid during the period.
        movements: What happened to each member.
        paid: The benefits that were paid.
        owed: The DBO of each member of the closing census, on last year's assumptions and plans.
        owed_with_new_pay: That DBO for those who stayed as expected, with the dates, sex and company of last year.
        on_new_demography: The total of `owed` on this year's demographic assumptions.
        on_new_assumptions: The same, on this year's financial assumptions too.
        on_new_attribution: The same, on this year's attribution too.
        closing: This year's valuation, by member.
        notices: What the reader must be told of the movements, the payments and any fallback.
    """

    opening_staff: Staff
    opening_assumptions: Assumptions
    opening: Obligation
    expected: np.ndarray
    if_staying: np.ndarray
    if_present: np.ndarray
    benefits_if_present: np.ndarray
    movements: MemberMovements
    paid: BenefitsPaid
    owed: np.ndarray
    owed_with_new_pay: pd.Series
    on_new_demography: pd.Series
    on_new_assumptions: pd.Series
    on_new_attribution: pd.Series
    closing: Obligation
    notices: tuple[Notice, ...]

    @cached_property
    def owed_to_opening_members(self) -> np.ndarray:
        """`owed`, in the order of the opening census. It is 0 for those who are no longer members."""
        return np.where(self.movements.is_in_both, self.owed[:, self.movements.closing_row], 0)

    def total(self, amounts: np.ndarray, members: np.ndarray | slice = slice(None)) -> pd.Series:
        """For each of last year's plans, the sum of these amounts over some members, or over all."""
        return pd.Series(amounts[:, members].sum(axis=1), index=self.opening.plans)

    def closing_total(self, members: np.ndarray | slice = slice(None)) -> pd.Series:
        """For each of this year's plans, the closing DBO of some members of the closing census, or of all."""
        return pd.Series(self.closing.dbo[:, members].sum(axis=1), index=self.closing.plans)


def period_between(opening: LoadedBasis, closing: LoadedBasis) -> float:
    """The years from one valuation date to the next, which must be more than 0 and at most 2."""
    first_day = opening.basis.valuation_date
    last_day = closing.basis.valuation_date
    period = float(years_between(np.array(float(closing_day(first_day))), closing_day(last_day)))
    if not 0 < period <= _LONGEST_PERIOD:
        raise messages.dates_do_not_follow(opening.name, first_day, closing.name, last_day, _LONGEST_PERIOD)
    return period


def value_the_year(
    start: YearEnd, end: YearEnd, closing: Obligation, movements_file: Movements | None, progress: Progress
) -> Year:
    """Follow each member from one census to the next, and value both censuses on each set of assumptions in turn."""
    period = period_between(start.basis, end.basis)
    staff = start.census.staff
    people = same_people(start.census, end.census, movements_file)
    old = replace(start.basis.assumptions, period=period)
    new = end.basis.assumptions

    # Last year's census: what was expected, and what would have been without turnover, then without deaths either.
    no_turnover = replace(old, laws=replace(old.laws, years_without_turnover=period))
    no_exits = replace(no_turnover, years_without_deaths=period)
    opening, staying, present = obligations(staff, [old, no_turnover, no_exits], by_person=True, progress=progress)
    if_present = _at_the_close(present)

    # What did happen.
    movements = follow_members(people.opening, people.closing, people.movements, old.years_left(staff), period)
    total_paid = end.basis.basis.accounts.benefits_paid
    in_step = replace(people.opening, staff=_in_step_with_close(staff, end.census.staff, movements, period))
    paid = benefits_paid(in_step, movements, no_exits, if_present, people.movements, total_paid)

    # This year's census: on last year's assumptions, then on this year's, step by step.
    unchanged = carried_forward(old, new)
    not_transferred = ~movements.entered_by(Movement.TRANSFER)
    members = end.census.staff.take(not_transferred)
    owed = np.zeros((len(old.plans), len(end.census.staff)))
    try:
        check_cover(members, unchanged, start.basis.name, with_former_employees=False)
        owed[:, not_transferred] = obligation_of(members, unchanged, by_person=True, progress=progress).dbo
        demography, assumptions, attribution = obligations(members, steps_to(new, unchanged), progress=progress)
    except InputError as error:
        raise messages.on_last_years_basis(start.basis.name, error) from None
    with_new_pay = obligation_of(_stayers_with_new_pay(staff, end.census.staff, movements, period), unchanged)

    notices = movement_notices(movements, people, period)
    return Year(
        opening_staff=staff,
        opening_assumptions=old,
        opening=opening,
        expected=_at_the_close(opening),
        if_staying=_at_the_close(staying),
        if_present=if_present,
        benefits_if_present=present.benefits,
        movements=movements,
        paid=paid,
        owed=owed,
        owed_with_new_pay=_dbo_by_plan(with_new_pay),
        on_new_demography=_dbo_by_plan(demography),
        on_new_assumptions=_dbo_by_plan(assumptions),
        on_new_attribution=_dbo_by_plan(attribution),
        closing=closing,
        notices=(*people.notices, *notices, *paid.notices, *unchanged.matcher.notices.values()),
    )


def _in_step_with_close(opening: Staff, closing: Staff, movements: MemberMovements, period: float) -> Staff:
    """The opening members, such that an award is paid during the period if and only if it is not owed at the close.

    From or to a closing on 29 February, those whose anniversary it is gain a day more or less than the period. For
    them, age and service are moved by that day:

        gap = closing service − period − opening service
    """
    if not is_leap_day(opening.date) and not is_leap_day(closing.date):
        return opening
    gap = closing["service"][movements.closing_row] - period - opening["service"]
    gap = np.where(movements.is_in_both & (abs(gap) < _A_DAY_AND_A_HALF), gap, 0)
    return opening.changed(age=opening["age"] + gap, service=opening["service"] + gap)


def _at_the_close(obligation: Obligation) -> np.ndarray:
    """What an opening valuation expects to be owed at the close, plus what it expects to be paid before it."""
    return obligation.dbo + obligation.service_cost + obligation.interest


def _dbo_by_plan(obligation: Obligation) -> pd.Series:
    return pd.Series(obligation.dbo.sum(axis=1), index=obligation.plans)


def _stayers_with_new_pay(opening: Staff, closing: Staff, movements: MemberMovements, period: float) -> Staff:
    """Those who stayed as expected, at the closing date, with their new pay, hours, category and pension.

    Their ages and service are those of the opening census, a period later, and so are their sex and company. A
    correction of any of these is then not taken for an effect of pay.
    """
    stayers = movements.stayed_as_expected
    before = opening.take(stayers)
    after = closing.take(movements.closing_row[stayers])
    labels = dict(after.labels)
    for column in ("sex", "company"):
        if column in before.labels:
            labels[column] = before.labels[column]
    return replace(after, labels=labels).changed(
        birth_month=before["birth_month"],
        career_start_age=before["career_start_age"],
        age=before["age"] + period,
        spouse_age=before["spouse_age"] + period,
        service=np.where(before["status"] == ACTIVE, before["service"] + period, before["service"]),
    )
