"""Reading a user's life table, in any of its layouts, into rows of age and rate of death. See docs/tables.md.

A table gives a `rate` or a number of `survivors` for each age. It may do so for each `birth_year` or calendar `year`,
either in a column of years or with a column of numbers for each.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd

from sojourn.common.notices import Notice
from sojourn.records.audit import Audit
from sojourn.records.cells.vocabulary import tables as words
from sojourn.records.life_tables import messages
from sojourn.records.life_tables.abridged import yearly_rates
from sojourn.records.life_tables.years import TimeColumn, time_of_columns, time_of_rows
from sojourn.records.tables.axes import AGE, held_to_last_age
from sojourn.records.tables.headings import Measure, has_word
from sojourn.records.tables.keyed_tables import KeyedTable, TableAudit, reading_notices, reject_out_of_range
from sojourn.records.tables.opening import Shape
from sojourn.records.tables.side_tables import SideTable
from sojourn.settings.reading import Reading

# A table that stops before this age would cut pensions short if it were closed there.
YOUNGEST_END = 100
_RATE = Measure("rate", words.DEATH_RATE, words.AROUND_DEATH_RATE)
_SURVIVORS = Measure("survivors", words.SURVIVORS, words.AROUND_SURVIVORS)
_EARLIEST_YEAR = 1750
_LATEST_YEAR = 2250
_MOST_SURVIVORS = 1e9


@dataclass(frozen=True)
class LifeTableRows:
    """A life table as it was read.

    Attributes:
        table: Its rows have `group`, `age` and `rate`, the chance of dying within that year of age.
        time_column: The further column of the rows, if rates vary by generation or by calendar year.
    """

    table: KeyedTable
    time_column: TimeColumn | None


def read_life_table(path: Path, reading: Reading, groups: Sequence[str]) -> LifeTableRows:
    """Read a life table whose rates may also depend on the columns `groups`, such as sex.

    Where it has both rates and survivors, the rates count.
    """
    shape = Shape(AGE, (_RATE, _SURVIVORS), ("birth_year", "year"), tuple(groups), by_year=True, hint=messages.HINT)
    table = SideTable(path, shape, reading)
    numbers, time_column = _read_numbers(table)
    by = ["group", time_column] if time_column else ["group"]

    if _holds_survivors(table, numbers):
        if len(table.series) > 1:
            numbers |= {field: _without_leading_zeros(numbers[field]) for field in table.series}
        table.check(numbers, 0, _MOST_SURVIVORS, may_end_early=True)
        closed = table.close(numbers, time=time_column or "", measure="survivors")
        rows = _rates_from_survivors(table, closed.rows, by)
        notices: list[Notice] = []
    else:
        table.scale_rates(numbers, highest=1)
        table.check(numbers, 0, 1, may_end_early=True)
        survivors = _survivors_beside(table)
        closed = table.close(numbers, time=time_column or "")
        rows = closed.rows.assign(survivors=np.nan)
        if survivors:
            rows["survivors"] = [survivors[field][row] for field, row in zip(rows["field"], rows["row"], strict=True)]
        header = next(iter(table.series.values())).header
        rows, notices = yearly_rates(_without_early_close(rows, by), by, header, table.records.name)

    audit = _final_audit(table, closed.audit, notices)
    return LifeTableRows(KeyedTable(closed.keys, held_to_last_age(rows, by), audit), time_column)


def death_rates(survivors: np.ndarray, later_survivors: np.ndarray) -> np.ndarray:
    """The chance of dying between two ages, which is 1 where nobody is left.

        q = 1 − l(later age) / l(age)

    See docs/valuation.md.
    """
    return 1 - later_survivors / np.where(survivors == 0, np.inf, survivors)


def _read_numbers(table: SideTable) -> tuple[dict[str, np.ndarray], TimeColumn | None]:
    """The numbers of each series and of any column of years; and what the years of the table are, if it has any."""
    if any(series.heading.year for series in table.series.values()):
        numbers = table.numbers()
        return numbers, time_of_columns(table, numbers)
    time_column = time_of_rows(table)
    if time_column is None:
        return table.numbers(), None
    years = table.records.numbers(time_column, required=[time_column])
    reject_out_of_range(table.records, time_column, years[time_column], _EARLIEST_YEAR, _LATEST_YEAR, whole=True)
    return table.numbers() | years, time_column


def _holds_survivors(table: SideTable, numbers: Mapping[str, np.ndarray]) -> bool:
    """Under headers such as "Hommes" or "TH 00-02", numbers that start at 1 or more and then fall are survivors."""
    for field, series in table.series.items():
        # Under "Survie", numbers up to 1 may be the chances of living one more year.
        if has_word(series.header, ("survie",)) and not (numbers[field][table.records.in_use] > 1).any():
            raise messages.survival_of_what(table.records.name, series.header)
    if any(series.heading.measure for series in table.series.values()):
        return table.measure == "survivors"
    for field in table.series:
        values = numbers[field][table.records.in_use]
        values = values[values > 0]
        # A table may be in several blocks, such as one for each sex.
        falls = np.count_nonzero(np.diff(values) < 0)
        rises = np.count_nonzero(np.diff(values) > 0)
        if len(values) == 0 or values[0] < 1 or falls <= rises:
            return False
    table.records.notices.append(messages.read_as_survivors(table.records.name))
    return True


def _without_leading_zeros(survivors: np.ndarray) -> np.ndarray:
    """A generation is filled with zeros at the ages that it had passed when the table began."""
    has_started = np.cumsum(survivors > 0) > 0
    return np.where(has_started, survivors, np.nan)


def _survivors_beside(table: SideTable) -> dict[str, np.ndarray]:
    """For each series of rates, the survivors of the same people, if the table gives them for all."""
    # Lx, with a capital, may be the years lived. Where there is an lx too, it comes last here, and wins.
    beside = sorted(table.candidates, key=lambda each: "lx" in each.header)
    position_by_heading = {each.heading: each.position for each in beside}
    fields = {}
    for field, series in table.series.items():
        position = position_by_heading.get(series.heading._replace(measure="survivors"))
        if position is None:
            return {}
        fields[field] = f"survivors ({series.header})"
        table.records.positions[fields[field]] = position
    numbers = table.records.numbers(*fields.values(), lenient=list(fields.values()))
    return {field: numbers[name] for field, name in fields.items()}


def _without_early_close(rows: pd.DataFrame, by: Sequence[str]) -> pd.DataFrame:
    """A last band such as "85+" has a rate of 1 because all die in the end, and not within the year. It is dropped."""
    closes_early = np.isinf(rows["end"]) & (rows["rate"] == 1) & (rows["age"] < YOUNGEST_END)
    return rows[~closes_early | ~rows.duplicated(list(by))]


def _rates_from_survivors(table: SideTable, rows: pd.DataFrame, by: Sequence[str]) -> pd.DataFrame:
    """The yearly rate of death between each age x and the next age given, x + n.

        q = 1 − (l(x + n) / l(x))^(1 / n)

    The rate is 1 at any age where nobody is left. Otherwise the last age has no rate, and is dropped.

    l is the column `survivors`, within one series `by` (a group, and any year of birth or calendar year).
    `death_rates` is 1 − l(x + n) / l(x). Survivors that rise with age refuse the file.
    """
    next_row = rows.groupby(list(by))[["age", "survivors"]].shift(-1)
    rises = next_row["survivors"] > rows["survivors"]
    if rises.any():
        raise messages.survivors_rise(table.place(rows, rises))
    survival = 1 - death_rates(rows["survivors"].to_numpy(), next_row["survivors"].to_numpy())
    years_apart = next_row["age"] - rows["age"]
    rates = np.where(rows["survivors"] == 0, 1, 1 - survival ** (1 / years_apart))
    has_rate = next_row["age"].notna() | (rows["survivors"] == 0)
    with_rates = rows.assign(rate=rates, end=next_row["age"])[has_rate]
    if with_rates["group"].nunique() < rows["group"].nunique():
        raise messages.survivors_at_one_age(table.records.name)
    return with_rates


def _final_audit(table: SideTable, audit: Audit, notices: Sequence[Notice]) -> TableAudit:
    """The audit with these further notices, and without the other columns of a published table among the unread."""
    unread = [header for header in audit.unread if not has_word(header, (*words.LIFE_FUNCTIONS, *words.SURVIVORS))]
    records = table.records
    if has_word(records.grid.headers[records.positions["age"]], ("atteint",)):
        notices = [*notices, messages.age_reached_in_year(records.name)]
    return TableAudit.of(replace(audit, unread=tuple(unread)), [*reading_notices(audit), *notices])
