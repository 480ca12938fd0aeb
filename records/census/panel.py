"""The panel: one row per employee and year-end, from censuses or from a staff register. See docs/censuses.md."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from sojourn.common.notices import Notice
from sojourn.records.audit import Audit
from sojourn.records.cells.text import fold
from sojourn.records.cells.vocabulary.census import ANY_UNEXPLAINED_EXIT
from sojourn.records.census import panel_checks
from sojourn.records.census.companies import origin_names
from sojourn.records.census.exit_year import exit_year_notices
from sojourn.records.census.leavers import release_exit_flag
from sojourn.records.census.messages import panel as messages
from sojourn.records.census.outcomes import UNKNOWN_REASON, add_outcomes, exits_within_a_year, stated_exits
from sojourn.records.census.panel_files import stacked_rows
from sojourn.records.census.register import cut_register, make_a_register
from sojourn.records.census.rows_in_force import keep_rows_in_force
from sojourn.records.census.stack import Stack
from sojourn.records.census.years import years_of_files
from sojourn.records.files.sources import Source
from sojourn.records.messages.reasons import REPEATED_ROW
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
        has_reasons: Whether a file has an `exit_reason` column, or the exits that have no reason are turnover.
        is_register: Whether the rows were cut from a staff register.
        origins: The name of each file or sheet, by its number in `_origin`.
        audits: The account of each file's rows.
        rejected: The rejected rows, each with its file and its reason.
        notices: What the reading has to tell.
    """

    rows: pd.DataFrame
    passing: pd.Series
    has_reasons: bool
    is_register: bool
    origins: tuple[str, ...]
    audits: tuple[Audit, ...]
    rejected: pd.DataFrame
    notices: tuple[Notice, ...]


def read_panel(sources: Sequence[Source], settings: WorkforceSettings) -> Panel:
    """Read the censuses, keep one row per employee and year-end, and find what became of each in the next year."""
    files = _opened(sources, settings)
    years = years_of_files(files, settings)
    distinct_years = _distinct_years(files, years)
    is_register = make_a_register(files, distinct_years, settings)

    rows, notices = stacked_rows(files, None if is_register else years, settings)
    stack = Stack(files, rows)
    if settings.from_year and not is_register:
        stack.set_aside(rows["year"] < settings.from_year, "outside", messages.BEFORE_FROM_YEAR)
    is_repeat = rows[stack.in_use].duplicated(rows.columns.difference(["_file", "_origin", "_line"]))
    stack.set_aside(is_repeat, "merged", REPEATED_ROW)
    if is_register:
        present, exits, register_notices = cut_register(stack, min(distinct_years, default=None), settings)
        notices += register_notices
        # The last year-end only closes the last observed year.
        settings = settings.model_copy(update={"last_year": "unknown"})
    else:
        present, exits = _year_end_rows(stack, settings)
    audits, rejected = stack.close()

    present = _sorted_and_checked(present, stack)
    origins = origin_names(files)
    panel_checks.refuse_lost_zeros(present, origins)
    # Somebody whose row is rejected has not left.
    unreadable = rows[stack.is_rejected & ~_has_left(rows)].dropna(subset="year")
    present, outcome_notices = add_outcomes(present, exits, unreadable, settings)
    word_for_unexplained = _word_for_unexplained_exits(settings)
    if word_for_unexplained:
        present["_left"] = present["_left"].replace(UNKNOWN_REASON, word_for_unexplained)
    return Panel(
        rows=present,
        passing=exits_within_a_year(present, exits),
        has_reasons=bool(word_for_unexplained) or any("exit_reason" in records for records in files),
        is_register=is_register,
        origins=origins,
        audits=audits,
        rejected=rejected,
        notices=(
            *(notice for records in files for notice in records.notices),
            *notices,
            *outcome_notices,
            *exit_year_notices(present, settings),
            *panel_checks.panel_notices(present, stack, settings),
        ),
    )


def _opened(sources: Sequence[Source], settings: WorkforceSettings) -> list[Records]:
    fields = [*FIELDS, "from_date", *settings.covariates]
    files = [Records(source, fields, settings, sheet_a_year=True) for source in sources]
    if sum(len(records) for records in files) > MAX_ROWS:
        raise messages.panel_too_large(MAX_ROWS)
    for records in files:
        records.require("employee_id")
        release_exit_flag(records)
    return files


def _distinct_years(files: Sequence[Records], years: Sequence[np.ndarray | None]) -> list[int]:
    found: set[int] = set()
    for records, years_of_file in zip(files, years, strict=True):
        if years_of_file is not None:
            found.update(np.unique(years_of_file[records.in_use]).astype(int).tolist())
    return sorted(found)


def _year_end_rows(stack: Stack, settings: WorkforceSettings) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The one row of each employee at each year-end, and the exits that the censuses state."""
    # The exits are taken first, as the rows that only record an exit are set aside next.
    exits = stated_exits(stack.rows[stack.in_use])
    stack.set_aside(_has_left(stack.rows), "merged", messages.EXIT_RECORD)
    stack.set_aside(stack.rows["_within_year"], "outside", messages.WITHIN_YEAR)
    keep_rows_in_force(stack, settings.closing_month)
    return stack.rows[stack.in_use], exits


def _has_left(rows: pd.DataFrame) -> pd.Series:
    """The rows whose exit is on or before their own year-end."""
    return (rows["_exit_year"] <= rows["year"]) & ~rows["_earlier_contract"]


def _sorted_and_checked(present: pd.DataFrame, stack: Stack) -> pd.DataFrame:
    """The rows sorted by employee and year. Each label keeps only the levels that these rows have."""
    rows = present.drop(columns=["_earlier_contract", "_within_year"]).astype({"year": int})
    rows = rows.sort_values(["_person", "year"], ignore_index=True)
    if rows.empty:
        raise messages.no_employee_left(stack.files[0].name)
    for name, column in rows.select_dtypes("category").items():
        rows[name] = column.cat.remove_unused_categories()
        if name != "_reason" and column.nunique() > MAX_LEVELS:
            raise messages.too_many_levels(name, column.nunique(), MAX_LEVELS)
    return rows


def _word_for_unexplained_exits(settings: WorkforceSettings) -> str | None:
    """The word of `--turnover-reason` that counts the exits with no reason, if it has one."""
    return next((word for word in settings.turnover_reason if fold(word) == ANY_UNEXPLAINED_EXIT), None)
