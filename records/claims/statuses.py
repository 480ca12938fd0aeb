"""An unread column that says whether each claim is open, and that contradicts its dates. See docs/claims.md."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from sojourn.common.notices import Notice
from sojourn.records import hints
from sojourn.records.cells.text import MISSING, Labels, as_labels
from sojourn.records.cells.vocabulary.claims import CAUSES, CLOSED, NO_CLAIM, STILL_OPEN
from sojourn.records.cells.vocabulary.common import NO, YES
from sojourn.records.claims.dates import ClaimDates
from sojourn.records.claims.messages import unread as messages
from sojourn.records.reader import Records

# The field is never read. It is a name by which `--column` points to such a column, or confirms leaving it.
STATUS = "claim_status"
_OVER = (*CLOSED, *NO_CLAIM, *CAUSES["recovery"], *CAUSES["death"])
# The headers of a column of yes and no.
_ASKS_IF_CLOSED = r"^(sinistre |dossier |est |is |top |flag )?(clos|cloture|termine|solde|closed)\b"
_ASKS_IF_OPEN = r"^(sinistre |dossier |est |is |top |flag )?(en cours|ouvert|open)\b"


class _Status(NamedTuple):
    """A column of statuses, with the masks of the rows that it calls over and open."""

    header: str
    cells: Labels
    says_over: np.ndarray
    says_open: np.ndarray

    def words_of(self, rows: np.ndarray) -> list[str]:
        return [self.cells.names[code] for code in np.unique(self.cells.codes[rows])]


def reserve_status_notices(records: Records, dates: ClaimDates, in_incapacity: np.ndarray) -> list[Notice]:
    """A warning if claims `in_incapacity` are valued for want of an end date, though their status calls them over."""
    notices = []
    for status in _statuses(records):
        valued = records.in_use & in_incapacity & np.isnan(dates.end) & status.says_over
        if valued.any():
            words = status.words_of(valued)
            notices.append(messages.closed_claims_valued(records.name, status.header, words, int(valued.sum())))
    return notices


def fit_status_notices(records: Records, dates: ClaimDates) -> list[Notice]:
    """A warning if claims are counted as open though their status says that they are over, and one for the reverse."""
    notices = []
    for status in _statuses(records):
        never_ending = records.in_use & np.isnan(dates.end) & status.says_over
        if never_ending.any():
            words = status.words_of(never_ending)
            notices.append(messages.closed_counted_open(records.name, status.header, words, int(never_ending.sum())))
        ended = records.in_use & ~dates.is_open & status.says_open
        if ended.any():
            words = status.words_of(ended)
            notices.append(messages.open_status_counted_closed(records.name, status.header, words, int(ended.sum())))
    return notices


def _statuses(records: Records) -> Iterator[_Status]:
    """The column that `--column` names as the status; or else each unread one whose header may be that of a status."""
    if STATUS in records:
        positions = [records.positions[STATUS]]
    elif STATUS in records.reading.column:
        positions = []
    else:
        positions = records.unread.like(hints.CLAIM_STATUS, records.in_use)
    for position in positions:
        header = str(records.grid.headers[position])
        cells = as_labels(records.grid.columns[position].coded(), "", MISSING)
        says_over = cells.where(*_OVER)
        says_open = cells.where(*STILL_OPEN)
        if hints.holds(_ASKS_IF_CLOSED, header):
            says_over |= cells.where(*YES)
            says_open |= cells.where(*NO)
        elif hints.holds(_ASKS_IF_OPEN, header):
            says_over |= cells.where(*NO)
            says_open |= cells.where(*YES)
        yield _Status(header=header, cells=cells, says_over=says_over, says_open=says_open)
