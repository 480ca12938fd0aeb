"""The panel: one row per employee and year-end, from one file or from one file a year. See docs/censuses.md."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.records.audit import Audit, Fate
from sojourn.records.census.messages import panel as messages
from sojourn.records.census.outcomes import add_outcomes, exits_within_a_year, stated_exits
from sojourn.records.census.panel_checks import look_alike_labels, refuse_lost_zeros, renamed_labels
from sojourn.records.census.panel_files import stacked_rows
from sojourn.records.files.sources import Source
from sojourn.records.messages import REPEATED_ROW
from sojourn.records.reader import Records
from sojourn.settings.workforce import FIELDS, WorkforceSettings

MAX_ROWS = 3_000_000
MAX_LEVELS = 100


@dataclass(frozen=True)
class Panel:
    """Yearly censuses, with what became of each employee.

    Attributes:
        rows: The employees present at each year-end, sorted by employee and year. A column whose name starts with an
            underscore is bookkeeping (see `stacked_rows`), or describes the following year (see `add_outcomes`).
        passing: By year, the number of exits of people whom the previous census did not list.
        has_reasons: Whether a file has an `exit_reason` column.
        audits: The account of each file's rows.
        rejected: The rejected rows, each with its file and its reason.
        notices: What the reading has to tell.
    """

    rows: pd.DataFrame
    passing: pd.Series
    has_reasons: bool
    audits: tuple[Audit, ...]
    rejected: pd.DataFrame
    notices: tuple[Notice, ...]


@dataclass(frozen=True)
class _Stack:
    """Several files whose `rows` stand one under the other, so that a rule can look across the files."""

    files: Sequence[Records]
    rows: pd.DataFrame

    @property
    def in_use(self) -> np.ndarray:
        return np.concatenate([records.in_use for records in self.files])

    @property
    def is_rejected(self) -> np.ndarray:
        return np.concatenate([records.is_rejected for records in self.files])

    def set_aside(self, chosen: pd.Series, fate: Fate, reason: Phrase, column: str | None = None) -> None:
        for number, records in enumerate(self.files):
            records.set_aside(chosen[self.rows["_file"] == number].to_numpy(), fate, reason, column)


def read_panel(sources: Sequence[Source], settings: WorkforceSettings) -> Panel:
    """Read the censuses, keep one row per employee and year-end, and find what became of each in the next year."""
    files = [Records(source, [*FIELDS, *settings.covariates], settings) for source in sources]
    if sum(len(records) for records in files) > MAX_ROWS:
        raise messages.panel_too_large(MAX_ROWS)
    rows = stacked_rows(files, settings)
    stack = _Stack(files, rows)

    if settings.from_year:
        stack.set_aside(rows["year"] < settings.from_year, "outside", messages.BEFORE_FROM_YEAR)
    is_repeat = rows.duplicated(rows.columns.difference(["_file", "_line"]))
    stack.set_aside(is_repeat, "merged", REPEATED_ROW)
    # The exits are taken first, as the rows that only record an exit are set aside next.
    exits = stated_exits(rows[stack.in_use])
    already_left = (rows["_exit_year"] <= rows["year"]) & ~rows["_earlier_contract"]
    stack.set_aside(already_left, "merged", messages.EXIT_RECORD)
    _reject_conflicting_rows(stack)
    audits, rejected = _close(files)

    present = _present_employees(stack)
    refuse_lost_zeros(present, [records.name for records in files])
    notices = [notice for records in files for notice in records.notices]
    notices += look_alike_labels(present)
    # Somebody whose row is rejected has not left.
    unreadable = rows[stack.is_rejected & ~already_left].dropna(subset="year")
    present, outcome_notices = add_outcomes(present, exits, unreadable, settings)
    return Panel(
        rows=present,
        passing=exits_within_a_year(present, exits),
        has_reasons=any("exit_reason" in records for records in files),
        audits=audits,
        rejected=rejected,
        notices=(*notices, *outcome_notices, *renamed_labels(present)),
    )


def _reject_conflicting_rows(stack: _Stack) -> None:
    """Nothing tells which of an employee's different rows for one year is right, so all are rejected."""
    conflicting = stack.rows[stack.in_use].duplicated(["_person", "year"], keep=False)
    conflicting = conflicting.reindex(stack.rows.index, fill_value=False)
    stack.set_aside(conflicting, "rejected", messages.CONFLICTING_ROWS, "employee_id")


def _close(files: Sequence[Records]) -> tuple[tuple[Audit, ...], pd.DataFrame]:
    """The account of each file, and the rejected rows of them all."""
    audits = []
    rejected_tables = []
    for records in files:
        audit, rejected = records.close()
        audits.append(audit)
        rejected_tables.append(rejected.assign(file=audit.name))
    return tuple(audits), pd.concat(rejected_tables, ignore_index=True)


def _present_employees(stack: _Stack) -> pd.DataFrame:
    """The rows in use, sorted by employee and year. Each label keeps only the levels that these rows have."""
    rows = stack.rows[stack.in_use].drop(columns="_earlier_contract").astype({"year": int})
    rows = rows.sort_values(["_person", "year"], ignore_index=True)
    if rows.empty:
        raise messages.no_employee_left(stack.files[0].name)
    for name, column in rows.select_dtypes("category").items():
        rows[name] = column.cat.remove_unused_categories()
        if name != "_reason" and column.nunique() > MAX_LEVELS:
            raise messages.too_many_levels(name, column.nunique(), MAX_LEVELS)
    return rows
