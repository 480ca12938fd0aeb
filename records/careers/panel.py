"""A panel: the state of each person in each period, from rows by period or from dated spells.

See docs/transitions.md.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.records.audit import Audit
from sojourn.records.careers.identifiers import check_leading_zeros, read_identifiers
from sojourn.records.careers.lost_moves import lost_moves
from sojourn.records.careers.messages import panels as messages
from sojourn.records.careers.messages.periods import guessed_period_repeats
from sojourn.records.careers.named_periods import named_periods, periods_of_origins
from sojourn.records.careers.periods import QUARTERS, Calendar, read_periods
from sojourn.records.careers.spell_bounds import BY_DATES, BY_PERIODS, read_bounds
from sojourn.records.careers.spells import check_spells, cut_spells
from sojourn.records.careers.vague_headers import take_vague_header
from sojourn.records.cells.text import NO_IDENTIFIER, as_mask
from sojourn.records.claims.selection import outcome_filters
from sojourn.records.files.sources import Sources
from sojourn.records.messages.places import place_of_line
from sojourn.records.messages.reasons import REPEATED_ROW, empty_cell, negative
from sojourn.records.reader import Records
from sojourn.settings.careers import PanelReading, TransitionSettings

FIELDS = ("person_id", "period", "state", *BY_DATES, *BY_PERIODS, "weight")
# The columns whose changes the civil-service model measures.
_MOVING = ("state", "grade")
# A column such as "Année" is not the period if a lesser share of the rows is left once each person has one a period.
_SHARE_OF_SINGLE_ROWS = 0.75
# Columns by name, each with a value for every row of the file.
Columns = dict[str, np.ndarray | pd.Categorical]


@dataclass(frozen=True, eq=False)
class Panel:
    """The records of some people, with one row for each person and period.

    Attributes:
        rows: In order of person, then of period. Besides the state and the covariates, it has `_person` (a place in
            `ids`), `_period`, `_line` (of the file), `_file` if several sheets or files are read, and `_weight` if
            the file gives one.
        ids: The identifier of each person.
        calendar: How the periods are counted.
        audit: Where each row of the file went.
        rejected: The rows that were rejected, as the file had them.
        notices: What the reading has to tell. Later steps add to them.
        from_spells: Whether the rows were cut out of dated spells.
    """

    rows: pd.DataFrame
    ids: pa.Array
    calendar: Calendar
    audit: Audit
    rejected: pd.DataFrame
    notices: list[Notice]
    from_spells: bool = False

    @cached_property
    def same_person(self) -> np.ndarray:
        """Whether each row is of the same person as the row before."""
        return np.append(False, np.diff(self.rows["_person"]) == 0)

    @cached_property
    def continues(self) -> np.ndarray:
        """Whether each row follows the same person's row of the period before. Across a gap there is no transition."""
        is_next_period = np.append(False, np.diff(self.rows["_period"]) == 1)
        return self.same_person & is_next_period

    def place(self, row: int) -> Phrase:
        """The file and line of a row, for a message."""
        return place_in_panel(self.rows, row, self.audit.name)


def place_in_panel(rows: pd.DataFrame, row: int, file: str) -> Phrase:
    """The sheet or file, and the line, of the row at this position among some rows of the panel `file`."""
    origin = rows["_file"].iloc[row] if "_file" in rows else file
    return place_of_line(origin, rows["_line"].iloc[row])


class _PersonPeriods(NamedTuple):
    """The rows that a panel will have, in no order."""

    file_rows: np.ndarray  # The row of the file that each comes from. A spell gives several.
    periods: np.ndarray
    calendar: Calendar
    times: np.ndarray  # The period or the first day of every row of the file, be it in use or not.


def read_panel(
    source: Sources,
    names: Sequence[str],
    read: Callable[[Records], Columns],
    settings: PanelReading,
    *,
    last: str | None = None,
    snapshot: int | None = None,
) -> Panel:
    """Read a file of rows by period, or of dated spells.

    Args:
        source: The file or DataFrame.
        names: The columns that may be read, besides `FIELDS`.
        read: Reads the state and the covariates, and rejects the rows on which they are wrong.
        settings: How to read.
        last: The last period to keep, as the user wrote it.
        snapshot: The quarter that a file with neither periods nor spells is taken to be of. With none, it is refused.
    """
    records = Records(source, [*FIELDS, *names], settings, sheet_a_year=snapshot is None)
    take_vague_header(records, "person_id")
    records.require("person_id")
    people, ids = read_identifiers(records)
    is_no_identifier = as_mask(pc.is_in(ids, pa.array(NO_IDENTIFIER)))
    records.reject(is_no_identifier[people], "person_id", empty_cell("person_id"))
    columns = read(records)

    from_spells = holds_spells(records)
    if from_spells:
        file_rows, periods, calendar, times = _from_spells(records, people, columns, settings, last)
    else:
        file_rows, periods, calendar, times = _from_rows(records, people, columns, settings, last, snapshot)
    audit, rejected = records.close()
    if len(file_rows) == 0:
        raise messages.no_row_in_periods(audit)
    # Only a fit measures moves. A simulation may well start from those who are in one state.
    if isinstance(settings, TransitionSettings):
        moving = _MOVING if settings.model == "civil-service" else ("state",)
        records.notices += outcome_filters(records, [*moving, "end_date", "end_period"])
        for name in moving:
            records.notices += lost_moves(records, people, times, name, columns[name])
    del times

    by_person_and_period = np.lexsort((periods, people[file_rows]))
    file_rows = file_rows[by_person_and_period]
    ordered: Columns = {
        "_person": people[file_rows],
        "_period": periods[by_person_and_period].astype(np.int32),
        "_line": records.grid.lines[file_rows],
    }
    names_of_origins = [origin.name for origin in records.origins]
    if len(records.origins) > 1:
        ordered["_file"] = pd.Categorical.from_codes(records.origin_of_row[file_rows], names_of_origins)
    # Each column is let go as soon as it is put in order, so that a large file is not held twice.
    for name in list(columns):
        ordered[name] = columns.pop(name)[file_rows]
    rows = pd.DataFrame(ordered, copy=False)
    check_leading_zeros(rows, ids, names_of_origins)
    return Panel(
        rows=rows,
        ids=ids,
        calendar=calendar,
        audit=audit,
        rejected=rejected,
        notices=records.notices,
        from_spells=from_spells,
    )


def holds_spells(records: Records) -> bool:
    return "period" not in records and ("start_date" in records or "start_period" in records)


def _from_spells(
    records: Records, people: np.ndarray, columns: Columns, settings: PanelReading, last: str | None
) -> _PersonPeriods:
    """The periods of a file of dated spells: a spell gives one for each period whose last day it holds.

        periods of a spell = from period(start) to period(end + 1 day) − 1

    `read_bounds` says which periods they are. The end is cut at the last day observed, and at the last day of
    the period `last`. An open spell runs to the earlier of those. Exact repeats are merged, and overlaps are rejected.
    """
    bounds = read_bounds(records, settings.frequency)
    calendar = bounds.calendar
    # Spells that start together and differ are left to the test of overlaps.
    _merge_repeats(records, people, bounds.start, columns | {"_end": bounds.end}, reject_conflicts=False)
    start, end = check_spells(records, people, bounds, settings.observed_to)
    if last:
        last_period = calendar.parse(last, "--to-period")
        end = np.fmin(end, calendar.last_days(np.array(last_period)))
    file_rows, periods = cut_spells(records, start, end, calendar)
    return _PersonPeriods(file_rows, periods, calendar, bounds.start)


def _from_rows(
    records: Records,
    people: np.ndarray,
    columns: Columns,
    settings: PanelReading,
    last: str | None,
    snapshot: int | None,
) -> _PersonPeriods:
    """The periods of a file that has one on each row or on each sheet, or that is all of one quarter.

    `snapshot` is the number of that quarter, for a file with no `period` column. Rows after the period `last` are left
    out. The rows of one person and period are merged if they are the same, and rejected if they differ.
    """
    # The people of one date may have a column of years that is something else.
    is_period_vague = snapshot is None and take_vague_header(records, "period")
    if snapshot is not None and "period" not in records:
        periods = np.full(len(records), float(snapshot))
        calendar = QUARTERS
    elif "period" not in records and named_periods(records.origins):
        periods, calendar = periods_of_origins(records, settings.frequency)
    else:
        records.require("period", hint=messages.or_give_spells())
        periods, calendar = read_periods(records, settings.frequency)
    if last:
        records.set_aside(periods > calendar.parse(last, "--to-period"), "outside", messages.after_last_period())
    rows_before = np.count_nonzero(records.in_use)
    _merge_repeats(records, people, periods, columns, reject_conflicts=True)
    file_rows = np.flatnonzero(records.in_use)
    if is_period_vague and len(file_rows) < _SHARE_OF_SINGLE_ROWS * rows_before:
        raise guessed_period_repeats(records.name, records.grid.headers[records.positions["period"]])
    return _PersonPeriods(file_rows, periods[file_rows], calendar, periods)


def _merge_repeats(
    records: Records, people: np.ndarray, times: np.ndarray, columns: Columns, *, reject_conflicts: bool
) -> None:
    """Merge the rows of one person and time that are the same in all that is read. Those that differ conflict.

        key of a row = code of the person × 2³² + time

    `times` are period numbers or day numbers. The first of the same rows is kept.
    """
    rows = np.flatnonzero(records.in_use)
    # One number for each person and time, which rises with both. In a sorted file it shows at once that none repeats.
    keys = pd.Series((people[rows].astype(np.int64) << 32) + times[rows].astype(np.int64))
    if (np.diff(keys) > 0).all():
        return
    rows = rows[keys.duplicated(keep=False)]
    contents = {name: values[rows] for name, values in columns.items()}
    sharing = pd.DataFrame({"_person": people[rows], "_time": times[rows]} | contents)
    repeats = sharing.duplicated().to_numpy()

    if reject_conflicts:
        is_conflicting = np.zeros(len(records), dtype=bool)
        is_conflicting[rows[~repeats]] = sharing[~repeats].duplicated(["_person", "_time"], keep=False)
        records.reject(is_conflicting, "period" if "period" in records else "person_id", messages.conflicting_rows())
    is_repeat = np.zeros(len(records), dtype=bool)
    is_repeat[rows] = repeats
    records.set_aside(is_repeat, "merged", REPEATED_ROW)


def read_weights(records: Records) -> Columns:
    """The column `_weight`, if the file has weights: how many people each row stands for."""
    if "weight" not in records:
        return {}
    weights = records.numbers("weight", required=["weight"])["weight"]
    records.reject(weights < 0, "weight", negative("weight"))
    return {"_weight": weights}
