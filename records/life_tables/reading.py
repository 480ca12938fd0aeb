"""Reading a user's life table, in any of its layouts, into rows of age and rate of death. See docs/valuation.md.

A long table has a row for each age, with a `rate` or a number of `survivors`, and may have a `birth_year` or a calendar
`year`. A wide table has a row for each age, and a column of rates for each generation or each calendar year.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

import numpy as np
import pandas as pd

from sojourn.records.cells.text import fold
from sojourn.records.life_tables import messages
from sojourn.records.reader import Records
from sojourn.records.tables.keyed_tables import KeyedTable, close_table, open_table, reject_out_of_range
from sojourn.settings.reading import Reading

TimeColumn = Literal["birth_year", "year"]

# The last age that any table by age may give.
OLDEST_AGE = 130
_COLUMNS = ("age", "rate", "survivors", "birth_year", "year")
_TIME_COLUMNS: tuple[TimeColumn, ...] = ("birth_year", "year")
_EARLIEST_YEAR = 1850
_LATEST_YEAR = 2250
_MOST_SURVIVORS = 1e9
# Headers such as g1950 or "gén. 1950", and such as 2025, once case, accents and punctuation are removed.
_GENERATION_HEADER = re.compile(r"g(?:en|eneration)?((?:19|2\d)\d\d)")
_YEAR_HEADER = re.compile(r"((?:19|2\d)\d\d)")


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
    """Read a life table whose rates may also depend on the columns `groups`, such as sex."""
    records = open_table(path, _COLUMNS, reading, groups)
    records.require("age")
    if "rate" not in records and "survivors" not in records:
        generations = _columns_headed(records, _GENERATION_HEADER)
        if generations:
            return _read_wide(records, generations, "birth_year", groups)
        calendar_years = _columns_headed(records, _YEAR_HEADER)
        if calendar_years:
            _check_calendar_years(records.name, first=min(calendar_years), last=max(calendar_years))
            return _read_wide(records, calendar_years, "year", groups)
    return _read_long(records, groups)


def death_rates(survivors: np.ndarray, later_survivors: np.ndarray) -> np.ndarray:
    """The chance of dying between two ages, which is 1 where nobody is left.

        q = 1 − l(later age) / l(age)

    See docs/valuation.md.
    """
    return 1 - later_survivors / np.where(survivors == 0, np.inf, survivors)


def _columns_headed(records: Records, pattern: re.Pattern[str]) -> dict[str, int]:
    """The position of each column whose header fits the pattern, by the year that it names."""
    positions = {}
    for position, header in enumerate(records.grid.headers):
        match = pattern.fullmatch(fold(header))
        if match:
            positions[match[1]] = position
    return positions


def _check_calendar_years(file: str, first: str, last: str) -> None:
    """Refuse bare years that could be years of birth: read as calendar years, they would give wrong rates silently.

    Tables by generation start early and end in the recent past, whereas a projection by calendar year runs ahead.
    """
    starts_early = int(first) <= 1950
    must_reach = 2030 if starts_early else 2016
    if int(last) < must_reach:
        raise messages.ambiguous_year_columns(file, first, last)


def _read_wide(
    records: Records, year_columns: dict[str, int], time_column: TimeColumn, groups: Sequence[str]
) -> LifeTableRows:
    """One column of rates for each year, turned into one row for each age and year."""
    records.positions |= year_columns
    years = list(year_columns)
    numbers = records.numbers("age", *years, required=["age", *years])
    reject_out_of_range(records, "age", numbers["age"], 0, OLDEST_AGE, whole=True)
    for year in years:
        reject_out_of_range(records, year, numbers[year], 0, 1)
    table = close_table(records, numbers, ["age"], groups)
    rows = table.rows.melt(id_vars=["group", "age"], value_vars=years, var_name=time_column, value_name="rate")
    return LifeTableRows(replace(table, rows=rows.astype({time_column: int})), time_column)


def _read_long(records: Records, groups: Sequence[str]) -> LifeTableRows:
    """One row for each age, or for each age and year. Where a table has both rates and survivors, the rates count."""
    measure = "survivors" if "survivors" in records and "rate" not in records else "rate"
    records.require(measure, hint=messages.COLUMNS_HINT)
    time_column = next((name for name in _TIME_COLUMNS if name in records), None)
    time_axes = [time_column] if time_column else []

    columns = ["age", *time_axes, measure]
    numbers = records.numbers(*columns, required=columns)
    reject_out_of_range(records, "age", numbers["age"], 0, OLDEST_AGE, whole=True)
    if time_column:
        reject_out_of_range(records, time_column, numbers[time_column], _EARLIEST_YEAR, _LATEST_YEAR, whole=True)

    if measure == "rate":
        reject_out_of_range(records, "rate", numbers["rate"], 0, 1)
        return LifeTableRows(close_table(records, numbers, ["age", *time_axes], groups), time_column)
    reject_out_of_range(records, "survivors", numbers["survivors"], 0, _MOST_SURVIVORS)
    table = close_table(records, numbers, [*time_axes, "age"], groups)
    rows = _rates_from_survivors(records, table.rows, time_axes)
    return LifeTableRows(replace(table, rows=rows), time_column)


def _rates_from_survivors(records: Records, rows: pd.DataFrame, time_axes: Sequence[str]) -> pd.DataFrame:
    """The yearly rate of death between each age x and the next age given, x + n.

        q = 1 − (l(x + n) / l(x))^(1 / n)

    The rate is 1 at any age where nobody is left. Otherwise the last age has no rate, and is dropped.

    l is the column `survivors`, within one group and one value of the `time_axes` (the year of birth or the calendar
    year). `death_rates` is 1 − l(x + n) / l(x). Survivors that rise with age refuse the file.
    """
    next_row = rows.groupby(["group", *time_axes])[["age", "survivors"]].shift(-1)
    rises = next_row["survivors"] > rows["survivors"]
    if rises.any():
        raise messages.survivors_rise(records.place("survivors", rises.idxmax()))
    survival = 1 - death_rates(rows["survivors"].to_numpy(), next_row["survivors"].to_numpy())
    years_apart = next_row["age"] - rows["age"]
    rates = np.where(rows["survivors"] == 0, 1, 1 - survival ** (1 / years_apart))
    with_rates = rows.assign(rate=rates).dropna(subset="rate")
    if with_rates["group"].nunique() < rows["group"].nunique():
        raise messages.survivors_at_one_age(records.name)
    return with_rates
