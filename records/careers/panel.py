"""A panel: the state of each person in each period, from rows by period or from dated spells."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from sojourn.common.errors import InputError
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.records.audit import Audit
from sojourn.records.careers.periods import PER_YEAR, QUARTERS, Calendar, read_periods
from sojourn.records.careers.spells import check_spells, cut_spells
from sojourn.records.cells.text import NO_IDENTIFIER, as_mask, distinct
from sojourn.records.files.sources import Source
from sojourn.records.reader import Records
from sojourn.settings.careers import PanelReading

FIELDS = ("person_id", "period", "state", "start_date", "end_date", "weight")
Columns = dict[str, Any]


@dataclass(frozen=True, eq=False)
class Panel:
    """`rows` are in order of `_person`, a place in `ids`, then `_period`. `_line` is the line of the file."""

    rows: pd.DataFrame
    ids: pa.Array
    calendar: Calendar
    audit: Audit
    rejected: pd.DataFrame
    notices: list[Notice]
    from_spells: bool = False

    @cached_property
    def continues(self) -> np.ndarray:
        """The rows that follow the same person's row of the period before. Across a gap there is no transition."""
        return np.append(False, self.same_person[1:] & (np.diff(self.rows["_period"]) == 1))

    @cached_property
    def same_person(self) -> np.ndarray:
        return np.append(False, np.diff(self.rows["_person"]) == 0)

    def place(self, row: int) -> str:
        return f"{self.audit.name}, line {self.rows['_line'].iloc[row]}"


def read_panel(
    source: Source,
    names: Sequence[str],
    read: Callable[[Records], Columns],
    settings: PanelReading,
    *,
    last: str | None = None,
    snapshot: int | None = None,
) -> Panel:
    """`read` gives the columns among `names`, with `state`. Periods after `last` are left out.

    A file with neither periods nor spells is taken as the quarter `snapshot`, if there is one.
    """
    records = Records(source, [*FIELDS, *names], settings)
    records.require("person_id")
    people, ids = distinct(records.cells("person_id"))
    records.reject(
        as_mask(pc.is_in(ids, pa.array(NO_IDENTIFIER)))[people],
        "person_id",
        Phrase("person_id is empty", "person_id est vide"),
    )
    columns, spells = read(records), holds_spells(records)
    if spells:
        calendar = Calendar(PER_YEAR[settings.frequency or "quarter"], True)
        days = records.dates("start_date", "end_date", required=["start_date"])
        _merge_copies(records, people, days["start_date"], columns | days, reject=False)
        start, end = check_spells(records, people, settings)
        end = np.fmin(end, calendar.last_days(np.array(calendar.parse(last, "--to-period")))) if last else end
        rows, periods = cut_spells(records, start, end, calendar)
    else:
        if snapshot is not None and "period" not in records:
            periods, calendar = np.full(len(records), float(snapshot)), QUARTERS
        else:
            records.require("period", hint="Or give spells, with start_date and end_date.")
            periods, calendar = read_periods(records, settings.frequency)
        if last:
            records.set_aside(
                periods > calendar.parse(last, "--to-period"),
                "outside",
                Phrase("after the last period", "après la dernière période"),
            )
        _merge_copies(records, people, periods, columns, reject=True)
        rows = np.flatnonzero(records.in_use)
        periods = periods[rows]
    audit, rejected = records.close()
    if not len(rows):
        raise InputError(f"{records.name} has no row in the periods asked for.")
    order = np.lexsort((periods, people[rows]))
    rows = rows[order]
    placed = {"_person": people[rows], "_period": periods[order].astype(np.int32), "_line": records.grid.lines[rows]}
    frame = pd.DataFrame(placed | {name: columns.pop(name)[rows] for name in list(columns)}, copy=False)
    return Panel(frame, ids, calendar, audit, rejected, records.notices, spells)


def holds_spells(records: Records) -> bool:
    return "period" not in records and "start_date" in records


def _merge_copies(
    records: Records, people: np.ndarray, times: np.ndarray, columns: Mapping[str, Any], *, reject: bool
) -> None:
    """Rows of one person and time are merged if all that is read of them is the same."""
    rows = np.flatnonzero(records.in_use)
    keys = pd.Series((people[rows].astype(np.int64) << 32) + times[rows].astype(np.int64))
    if (np.diff(keys) > 0).all():
        return
    rows = rows[keys.duplicated(keep=False)]
    shared = pd.DataFrame(
        {"_person": people[rows], "_time": times[rows]} | {name: values[rows] for name, values in columns.items()}
    )
    copy, differing = np.zeros((2, len(records)), dtype=bool)
    copy[rows] = shared.duplicated()
    differing[rows[~copy[rows]]] = shared[~copy[rows]].duplicated(["_person", "_time"], keep=False)
    if reject:
        reason = Phrase(
            "the person has several rows for this period that differ",
            "la personne a plusieurs lignes différentes pour cette période",
        )
        records.reject(differing, "period" if "period" in records else "person_id", reason)
    records.set_aside(copy, "merged", Phrase("repeats an earlier row", "répète une ligne précédente"))


def read_weights(records: Records) -> Columns:
    if "weight" not in records:
        return {}
    weights = records.numbers("weight", required=["weight"])["weight"]
    records.reject(weights < 0, "weight", Phrase("weight is negative", "weight est négatif"))
    return {"_weight": weights}
