"""Warnings about the movements between two censuses: what had to be presumed, and what does not fit."""

import re
from collections.abc import Iterator

import numpy as np

from sojourn.common.notices import Notice
from sojourn.records.cells.text import fold
from sojourn.records.census.movements import Movements
from sojourn.records.census.staff import ACTIVE, Census
from sojourn.simulation.ias19.messages import roll_forward as messages
from sojourn.simulation.ias19.year.member_movements import MemberMovements, Movement, movements_stated_by
from sojourn.simulation.ias19.year.same_people import SamePeople

# Parts of a header that suggest a column of payments.
_PAYMENT_HEADER = re.compile("indemn|montant|prestation|verse|ifc|idr|amount|paid|benefit")
# In years. A hire shortly before the opening date may well have missed its census.
_LATE_RECORDING = 0.25


def movement_notices(movements: MemberMovements, people: SamePeople, period: float) -> Iterator[Notice]:
    """All the warnings about who left and who came, between two censuses that are `period` years apart.

        few matched:            the members in both censuses are fewer than half of the smaller one
        entrants with rights:   an entrant has more than period + 0.25 years of service, or is not an active employee,
                                and was not in last year's census outside the scope

    The other warnings count the exits that have no reason, list the reasons that were read as turnover, curtailment or
    transfer, and say where the file of movements has unread payments or contradicts the censuses.
    """
    opening = people.opening
    closing = people.closing
    in_both = int(movements.is_in_both.sum())
    smaller_census = min(len(opening.staff), len(closing.staff))
    if in_both < smaller_census / 2:
        yield messages.few_matched(in_both, smaller_census)

    yield from _presumed_exit_notices(movements)

    has_past_rights = (closing.staff["service"] > period + _LATE_RECORDING) | (closing.staff["status"] != ACTIVE)
    entrants_with_rights = movements.entered_by(Movement.ENTRANT) & has_past_rights
    entrants_with_rights &= ~closing.ids.isin(people.came_into_scope)
    if entrants_with_rights.any():
        yield messages.entrants_with_service(int(entrants_with_rights.sum()))

    turnover_reasons = _reasons_of(movements, opening, Movement.TURNOVER)
    if turnover_reasons:
        yield messages.reasons_counted_as_turnover(turnover_reasons)
    event_reasons = _reasons_of(movements, opening, Movement.CURTAILMENT, Movement.TRANSFER)
    if event_reasons:
        yield messages.reasons_outside_experience(event_reasons)

    if people.movements:
        yield from _unread_payment_notices(people.movements)
        yield from _mismatch_notices(people.movements, movements, opening, closing)


def _presumed_exit_notices(movements: MemberMovements) -> Iterator[Notice]:
    """Count those who are gone with no reason given, by the movement that was presumed."""
    is_unexplained = ~movements.is_in_both & (movements.stated == Movement.STAYED)
    counts = np.bincount(movements.exits[is_unexplained], minlength=len(Movement))
    turnover = int(counts[Movement.TURNOVER])
    retired = int(counts[Movement.RETIREMENT])
    dead = int(counts[Movement.DEATH])
    if turnover or retired or dead:
        yield messages.exits_presumed(turnover, retired, dead)


def _reasons_of(movements: MemberMovements, opening: Census, *kinds: Movement) -> list[str]:
    """The distinct exit reasons, in the user's words, of the members who had one of these movements."""
    employee_ids = opening.ids[movements.had(*kinds)].astype(object)
    return sorted(movements.reasons.reindex(employee_ids).dropna().unique())


def _unread_payment_notices(file: Movements) -> Iterator[Notice]:
    headers = [header for header in file.audit.unread if _PAYMENT_HEADER.search(fold(header))]
    if headers and not file.has_payments:
        yield messages.payments_not_read(file.audit.name, headers)


def _mismatch_notices(
    file: Movements, movements: MemberMovements, opening: Census, closing: Census
) -> Iterator[Notice]:
    """Warn of the rows of the file of movements that the two censuses contradict.

    A row is contradicted if its employee is in neither census, if it gives an exit other than a transfer for one who
    stayed, or if it pays one who left by turnover, curtailment or transfer. `member` is the row's position in the
    opening census, or −1. `actual` is the movement that the roll-forward retains, and `stated` the one that the row's
    reason says.
    """
    rows = file.rows
    member = opening.ids.astype(object).get_indexer(rows["employee_id"])
    actual = np.where(member >= 0, movements.exits[member], Movement.ENTRANT)
    stated = movements_stated_by(rows["reason"])

    is_known = rows["employee_id"].isin([*closing.listed["employee_id"], *opening.listed["employee_id"]]).to_numpy()
    # A transfer between two companies of the same census is not an exit.
    is_said_to_have_left = ~np.isin(stated, (Movement.STAYED, Movement.TRANSFER))
    left_without_benefit = np.isin(actual, (Movement.TURNOVER, Movement.CURTAILMENT, Movement.TRANSFER))
    problems = (
        (messages.IN_NEITHER_CENSUS, ~is_known),
        (messages.STILL_IN_CENSUS, is_said_to_have_left & (actual == Movement.STAYED)),
        (messages.PAID_WITHOUT_RETIRING, left_without_benefit & (rows["paid"] > 0).to_numpy()),
    )
    for problem, has_it in problems:
        for name, lines in rows[has_it].groupby("file", sort=False)["line"]:
            yield messages.rows_do_not_fit(name, len(lines), lines.iloc[0], problem)
