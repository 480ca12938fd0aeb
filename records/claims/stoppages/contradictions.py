"""Histories that cannot be true. All the rows of such a claim are rejected, with the reason. See docs/stoppages.md."""

from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

import numpy as np

from sojourn.common.phrases import Phrase
from sojourn.records.cells.text import Labels
from sojourn.records.claims.causes import UNKNOWN
from sojourn.records.claims.dates import ClaimDates
from sojourn.records.claims.stoppages import messages
from sojourn.records.claims.stoppages.groups import ENDLESS, SPAN, RowGroups
from sojourn.records.claims.stoppages.rows import ABSENT, INITIAL, Stoppages, is_continuation
from sojourn.records.reader import Records

# A first stoppage that comes later than this after the occurrence suggests that earlier ones were not extracted.
_MOST_DAYS_AFTER_OCCURRENCE = 30
# A day that is later than any other.
_NEVER = SPAN


class _Fault(NamedTuple):
    """A contradiction, the `column` that rejected.csv quotes for it, and whether each sorted row `shows` it."""

    reason: Phrase
    column: str
    shows: np.ndarray


def reject_contradictions(
    records: Records, stoppages: Stoppages, claim_of_row: np.ndarray, dates: ClaimDates, causes: Labels
) -> None:
    """Reject every claim that has an invalid row or a contradiction. The first fault that it shows is its reason."""
    invalid_rows_by_claim = np.bincount(claim_of_row[records.is_rejected], minlength=len(claim_of_row))
    records.reject(invalid_rows_by_claim[claim_of_row] > 0, None, messages.ANOTHER_ROW_INVALID)

    claims = RowGroups(records.in_use, claim_of_row, stoppages.first_day)
    faults = chain(
        _faults_of_identity(stoppages, claims),
        _faults_of_order(stoppages, claims),
        _faults_of_ending(stoppages, claims, dates, causes),
    )
    for fault in faults:
        if fault.shows.any():
            column = fault.column if fault.column in records else None
            records.reject(claims.in_file_order(claims.any(fault.shows)), column, fault.reason)


def _faults_of_identity(stoppages: Stoppages, claims: RowGroups) -> Iterator[_Fault]:
    """A claim is of one person, and of one family of risks."""
    person = stoppages.person[claims.rows]
    yield _Fault(messages.TWO_PERSONS, "person_id", _varies(person, person != ABSENT, claims))
    primary = ~stoppages.secondary[claims.rows]
    yield _Fault(messages.UNRELATED_RISKS, "risk", _varies(stoppages.family[claims.rows], primary, claims))


def _faults_of_order(stoppages: Stoppages, claims: RowGroups) -> Iterator[_Fault]:
    """The occurrence comes first, then the initial stoppage, then what continues it; and the risk only gets heavier.

    Each fault is a reason, the column to blame, and the rows that break one of these rules:

    - A secondary risk does not begin before the claim's first primary row.
    - A prolongation or relapse needs a primary row that is neither, and does not begin before the first of those.
    - No row begins before its date of occurrence.
    - A claim with no row typed as initial begins at most 30 days after its latest date of occurrence.
    - No lighter primary risk begins after the last day of the heaviest.

    `claims.minimum`, `maximum` and `any` are over the rows of each claim. `_NEVER` is later than any day, and ABSENT,
    for an unknown occurrence, is earlier than any.
    """
    rows = claims.rows
    first_day = stoppages.first_day[rows]
    occurrence = stoppages.occurrence[rows]
    kind = stoppages.kind[rows]
    primary = ~stoppages.secondary[rows]

    primary_risk_begins = claims.minimum(np.where(primary, first_day, _NEVER))
    yield _Fault(messages.NO_INITIAL_RISK, "risk", ~primary & (first_day < primary_risk_begins))

    continues = primary & is_continuation(kind)
    claim_begins = claims.minimum(np.where(primary & ~continues, first_day, _NEVER))
    yield _Fault(messages.NO_INITIAL_STOPPAGE, "stoppage_type", continues & (claim_begins == _NEVER))
    too_early = first_day < np.maximum(claim_begins, occurrence)
    yield _Fault(messages.BEFORE_ITS_CLAIM, "start_date", continues & too_early)
    yield _Fault(messages.BEFORE_ITS_OCCURRENCE, "start_date", first_day < occurrence)

    latest_occurrence = claims.maximum(occurrence)
    begins_long_after = claims.minimum(first_day) > latest_occurrence + _MOST_DAYS_AFTER_OCCURRENCE
    start_is_missing = (latest_occurrence != ABSENT) & begins_long_after & ~claims.any(kind == INITIAL)
    yield _Fault(messages.LONG_AFTER_OCCURRENCE, "occurrence_date", start_is_missing)

    severity = stoppages.severity[rows]
    is_heaviest = primary & (severity == claims.maximum(np.where(primary, severity, 0)))
    heaviest_risk_ends = claims.maximum(np.where(is_heaviest, stoppages.last_day[rows], 0))
    yield _Fault(messages.BACK_TO_LIGHTER_RISK, "risk", primary & ~is_heaviest & (first_day > heaviest_risk_ends))


def _faults_of_ending(stoppages: Stoppages, claims: RowGroups, dates: ClaimDates, causes: Labels) -> Iterator[_Fault]:
    """Only the last stoppage of a running claim has no end date; a claim ends once, and nothing follows that end."""
    rows = claims.rows
    first_day = stoppages.first_day[rows]
    last_day = stoppages.last_day[rows]
    has_no_end = last_day == ENDLESS
    yield _Fault(messages.NO_END_YET_FOLLOWED, "end_date", has_no_end & (first_day < claims.maximum(first_day)))

    states_outcome = ~dates.is_open[rows] & ~causes.where(UNKNOWN)[rows]
    latest_start_with_outcome = claims.maximum(np.where(states_outcome, first_day, 0))
    yield _Fault(messages.NO_END_YET_ENDED, "end_date", has_no_end & (first_day <= latest_start_with_outcome))

    # A recovery may be followed by a relapse. Death and invalidity are final wherever they stand.
    reaches_the_end = last_day == claims.maximum(last_day)
    death_or_invalidity = states_outcome & causes.where("death", "invalidity")[rows]
    is_final = death_or_invalidity | (states_outcome & reaches_the_end)
    yield _Fault(messages.TWO_OUTCOMES, "exit_reason", _varies(causes.codes[rows], is_final, claims))
    yield _Fault(messages.AFTER_FINAL_OUTCOME, "exit_reason", death_or_invalidity & ~reaches_the_end)


def _varies(codes: np.ndarray, among: np.ndarray, claims: RowGroups) -> np.ndarray:
    """True on some row of each claim whose rows, `among` those that count, do not all have the same code."""
    return among & (codes != claims.maximum(np.where(among, codes, ABSENT)))
