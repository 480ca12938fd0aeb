"""What happened to each member between two censuses. See docs/roll-forward.md."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np
import pandas as pd

from sojourn.common.days import day_number
from sojourn.records.cells.text import Labels
from sojourn.records.cells.vocabulary.census import NO_EXIT
from sojourn.records.census.movements import Movements
from sojourn.records.census.reasons import movement_of
from sojourn.records.census.staff import ACTIVE, DEFERRED, PENSIONER, SURVIVOR, Census
from sojourn.simulation.ias19.basis.assumptions import is_not_retired
from sojourn.simulation.ias19.basis.scales import INSTANT

_NO_ROW = -1


class Movement(IntEnum):
    """How a member left the opening census, or came into the closing one. These are the rows of headcount.csv."""

    STAYED = 0
    TURNOVER = 1
    RETIREMENT = 2
    DEATH = 3
    CURTAILMENT = 4
    SETTLEMENT = 5
    TRANSFER = 6
    ENTRANT = 7
    # The member's row is rejected in one of the censuses, or their change of status can only be a correction.
    REJECTED = 8


# The employer decides these, and no assumption foresees them, so they are not experience.
EMPLOYER_EVENTS = (Movement.CURTAILMENT, Movement.SETTLEMENT, Movement.TRANSFER)


@dataclass(frozen=True, eq=False)
class MemberMovements:
    """The movement of each member. Arrays have one entry for each member of the opening census, except `entries`.

    Attributes:
        exits: The Movement by which the member left, or changed status; STAYED if neither.
        entries: For each member of the closing census, the Movement by which they came; STAYED if they were there.
        closing_row: The member's row in the closing census, or −1.
        due_to_retire: Whether the opening assumptions had the member retire within the period.
        stated: The Movement that the member's exit reason says; STAYED if there is no reason.
        reasons: The exit reasons in the user's words, by employee_id.
    """

    exits: np.ndarray
    entries: np.ndarray
    closing_row: np.ndarray
    due_to_retire: np.ndarray
    stated: np.ndarray
    reasons: pd.Series

    def had(self, *movements: Movement) -> np.ndarray:
        """Whether each opening member had one of these movements."""
        return np.isin(self.exits, movements)

    def entered_by(self, movement: Movement) -> np.ndarray:
        """Whether each closing member came in by this movement."""
        return self.entries == movement

    @property
    def is_in_both(self) -> np.ndarray:
        """Whether each opening member is in the closing census, with the same status or another."""
        return self.closing_row != _NO_ROW

    @property
    def counts_in_experience(self) -> np.ndarray:
        """All opening members but those who were curtailed, settled or transferred out."""
        return ~self.had(*EMPLOYER_EVENTS)

    @property
    def stayed_as_expected(self) -> np.ndarray:
        """The opening members who kept their status, and were not due to retire."""
        return self.had(Movement.STAYED) & ~self.due_to_retire

    @property
    def stayed_past_retirement(self) -> np.ndarray:
        """The opening members who kept their status, though they were due to retire."""
        return self.had(Movement.STAYED) & self.due_to_retire

    def headcount(self) -> pd.DataFrame:
        """The members of each census, by movement. One who changes status, as by retiring, counts in both columns.

            opening(movement) = the number of opening members who had it
            closing(movement) = those of them who are still in the closing census + the newcomers who came in by it

        `exits` has the Movement of each opening member, and `entries` that of each closing one, which is STAYED unless
        they are new. A Movement is an integer from 0, and is its own position in the counts.
        """
        opening = np.bincount(self.exits, minlength=len(Movement))
        in_both = np.bincount(self.exits[self.is_in_both], minlength=len(Movement))
        newcomers = np.bincount(self.entries[self.entries != Movement.STAYED], minlength=len(Movement))
        closing = in_both + newcomers
        rows = [
            (movement.name.lower(), opening[movement], closing[movement])
            for movement in Movement
            if movement == Movement.STAYED or opening[movement] + closing[movement] > 0
        ]
        return pd.DataFrame(rows, columns=["fate", "opening", "closing"])


def follow_members(
    opening: Census, closing: Census, movements_file: Movements | None, years_left: np.ndarray, period: float
) -> MemberMovements:
    """Match two censuses by employee_id, and find each member's movement.

        gone, with an exit reason:   the movement that the reason says
        gone, with none:             retirement for an employee who was due to retire, turnover for another employee,
                                     and death for a former one
        gone, with a rejected row:   REJECTED, whatever the reason
        there, in the same status:   STAYED
        there, in another status:    turnover if now deferred, retirement if a pensioner, death if a survivor, and
                                     REJECTED if active again; unless curtailed, settled or transferred

    One is due to retire if not yet retired, with years left ≤ period. An employee whose service starts within the
    period has a new contract, and so counts as gone and as new. A newcomer is an entrant, unless they are a survivor
    (DEATH), were transferred in, or had a rejected row last year.

    Args:
        opening: Last year's census.
        closing: This year's.
        movements_file: The file of `--movements`.
        years_left: For each opening member, the years that were left until retirement.
        period: The years between the two censuses.
    """
    closing_row = _closing_rows(opening, closing)
    is_gone = closing_row == _NO_ROW
    reasons = _exit_reasons(opening, closing, movements_file)
    stated = _stated_for(opening, reasons)
    due_to_retire = is_not_retired(opening.staff) & (years_left <= period + INSTANT)

    old_status = opening.staff["status"]
    # For those who are gone this reads the last row of the census, and is not used.
    new_status = closing.staff["status"][closing_row]
    exits = np.where(
        is_gone,
        _movement_if_gone(stated, old_status, due_to_retire),
        _movement_if_still_a_member(stated, old_status, new_status),
    )
    exits[is_gone & opening.ids.isin(_rejected_ids(closing))] = Movement.REJECTED

    entries = _movement_if_new(opening, closing, reasons)
    entries[closing_row[~is_gone]] = Movement.STAYED
    return MemberMovements(
        exits=exits,
        entries=entries,
        closing_row=closing_row,
        due_to_retire=due_to_retire,
        stated=stated,
        reasons=reasons,
    )


def movements_stated_by(reasons: pd.Series) -> np.ndarray:
    """The Movement that each exit reason says. It is TURNOVER for unknown words, and STAYED for no exit.

    Each distinct reason is read once, and `movement_of` tells whether it is a retirement, death, curtailment,
    settlement or transfer. No exit is a blank, or a word such as "actif" or "sans objet". `codes` is each row's
    position in `words`.
    """
    codes, words = pd.factorize(reasons)
    movement_of_word = np.array([Movement[(movement_of(word) or "turnover").upper()] for word in words], dtype=int)
    is_no_exit = Labels(codes, tuple(words)).where("", *NO_EXIT)
    return np.where(is_no_exit, Movement.STAYED, movement_of_word[codes])


def _stated_for(census: Census, reasons: pd.Series) -> np.ndarray:
    return movements_stated_by(reasons.reindex(census.ids.astype(object), fill_value=""))


def _closing_rows(opening: Census, closing: Census) -> np.ndarray:
    """Each opening member's row in the closing census, or −1."""
    rows = closing.ids.get_indexer(opening.ids)
    # Service that starts within the period is a new contract: the old one has ended.
    is_new_contract = (closing.staff["status"] == ACTIVE) & (closing.staff["hire_day"] > day_number(opening.staff.date))
    rows[is_new_contract[rows]] = _NO_ROW
    return rows


def _exit_reasons(opening: Census, closing: Census, movements_file: Movements | None) -> pd.Series:
    """Each employee's exit reason: from the file of movements, else the closing census, else the opening one."""
    least_trusted_first = [opening.reasons, closing.left]
    if movements_file:
        least_trusted_first.append(movements_file.rows.set_index("employee_id")["reason"])
    given = []
    for reasons in least_trusted_first:
        not_blank = reasons[reasons != ""]
        given.append(not_blank.astype(object).set_axis(not_blank.index.astype(object)))
    all_reasons = pd.concat(given)
    return all_reasons[~all_reasons.index.duplicated(keep="last")]


def _movement_if_gone(stated: np.ndarray, old_status: np.ndarray, due_to_retire: np.ndarray) -> np.ndarray:
    """The movement of each opening member, supposing that they are not in the closing census.

    It is the one `stated` by their exit reason, where STAYED means that there is no reason. With none, an employee has
    retired if due to, and else has resigned; a former employee has died.
    """
    presumed_of_employee = np.where(due_to_retire, Movement.RETIREMENT, Movement.TURNOVER)
    presumed = np.where(old_status == ACTIVE, presumed_of_employee, Movement.DEATH)
    return np.where(stated == Movement.STAYED, presumed, stated)


def _movement_if_still_a_member(stated: np.ndarray, old_status: np.ndarray, new_status: np.ndarray) -> np.ndarray:
    """What the change of status shows, unless its reason is a curtailment, a settlement or a transfer.

    A member whose status is unchanged has STAYED, whatever the `stated` reason. A former employee who is active again
    can only be a correction of the data, and is marked REJECTED.
    """
    movements = np.full(len(stated), Movement.REJECTED)
    movements[new_status == DEFERRED] = Movement.TURNOVER
    movements[new_status == PENSIONER] = Movement.RETIREMENT
    movements[new_status == SURVIVOR] = Movement.DEATH
    movements = np.where(np.isin(stated, EMPLOYER_EVENTS), stated, movements)
    return np.where(new_status == old_status, Movement.STAYED, movements)


def _movement_if_new(opening: Census, closing: Census, reasons: pd.Series) -> np.ndarray:
    """How each closing member came in, if they were not valued last year. Each rule overrules those before it."""
    movements = np.full(len(closing.staff), Movement.ENTRANT)
    movements[closing.staff["status"] == SURVIVOR] = Movement.DEATH
    movements[_stated_for(closing, reasons) == Movement.TRANSFER] = Movement.TRANSFER
    movements[closing.ids.isin(_rejected_ids(opening))] = Movement.REJECTED
    return movements


def _rejected_ids(census: Census) -> pd.Series:
    return census.listed["employee_id"][~census.listed["valued"]]
