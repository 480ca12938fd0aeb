"""The leavers that a census lists with no exit date, and marks by a column or by a sheet. See docs/censuses.md."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from sojourn.common.phrases import Phrase
from sojourn.records.cells.text import MISSING, Labels, as_labels
from sojourn.records.cells.vocabulary.census import AROUND_PRESENCE, GONE, PRESENT, STATUS
from sojourn.records.cells.yes_no import parse_yes_no
from sojourn.records.census.companies import lists_leavers
from sojourn.records.census.messages import doubts as messages
from sojourn.records.census.wording import last_year_described, says, says_only, unread_columns
from sojourn.records.reader import Records

_TELLING_WORDS = (*PRESENT, *GONE, *STATUS)


class _Marked(NamedTuple):
    """The `header` of a column, the `rows` that it marks as leavers, and the `--where` that leaves them out."""

    header: str
    rows: np.ndarray
    condition: str


def release_exit_flag(records: Records) -> None:
    """Leave unread a column of yes and no that was taken for the exit date, as "Sorti" is for "Sorti le"."""
    if "exit_date" not in records or "exit_date" in records.reading.column:
        return
    cells = _labels_at(records, records.positions["exit_date"])
    is_answer = ~parse_yes_no(cells, required=True).unreadable
    is_filled = records.in_use & ~cells.where("")
    if is_answer[is_filled].any() and is_answer[is_filled].all():
        del records.positions["exit_date"]


def warn_of_leavers(records: Records, undated: np.ndarray, years: np.ndarray | int, *, needs_reasons: bool) -> None:
    """Warn of the rows in use that a column, or the name of their sheet or file, shows to be of leavers.

    Args:
        undated: The rows of employees who have no exit date.
        years: The year of each row's census, or of them all.
        needs_reasons: Whether those rows tell why people left, so that leaving them out is no remedy.
    """

    def warn(sign: str, rows: np.ndarray, remedy: Phrase) -> None:
        rows = rows & undated & records.in_use
        if rows.any():
            first = records.line(int(rows.argmax()))
            remedy = messages.GIVE_EXIT_DATES if needs_reasons else remedy
            records.notices.append(messages.leavers_as_present(records.name, sign, int(rows.sum()), first, remedy))

    for marked in _marking_columns(records):
        is_current = years <= last_year_described(marked.header)
        warn(marked.header, marked.rows & is_current, messages.filter_them_out(marked.condition))

    of_leavers = lists_leavers(records.origins)
    others = [origin.name for origin, is_list in zip(records.origins, of_leavers, strict=True) if not is_list]
    for number in np.flatnonzero(of_leavers):
        origin = records.origins[number]
        warn(origin.name, records.origin_of_row == number, messages.read_only(others))


def _marking_columns(records: Records) -> Iterator[_Marked]:
    """The unread columns that ask who is there or who has gone, and those of statuses such as "Sorti"."""
    for position, header in unread_columns(records).items():
        if not says(header, _TELLING_WORDS) or not says_only(header, (*_TELLING_WORDS, *AROUND_PRESENCE)):
            continue
        cells = _labels_at(records, position)
        answers = parse_yes_no(cells, required=False)
        is_empty = cells.where("")
        if answers.unreadable[records.in_use].any():
            rows = cells.where(*GONE)
        elif says(header, GONE) and not says(header, ["non sorti"]):
            rows = answers.values
        elif says(header, PRESENT) and answers.values.any():
            rows = ~answers.values & ~is_empty
            # In a column of ticks, an empty cell says no.
            if not rows.any() and None not in records.grid.headers_at(position):
                yield _Marked(header, is_empty, f"{header}={_values_in(cells, answers.values)}")
        else:
            continue
        yield _Marked(header, rows, f"{header}!={_values_in(cells, rows)}")


def _labels_at(records: Records, position: int) -> Labels:
    return as_labels(records.grid.columns[position].coded(), blank="", missing=MISSING)


def _values_in(cells: Labels, rows: np.ndarray) -> str:
    return ",".join(cells.names[code] for code in np.unique(cells.codes[rows]))
