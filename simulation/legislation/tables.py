"""Looking up the files of legal parameters in data/.

An age, written 62y9 in a file, is read as a number of months. A month of birth is read as common/months.py numbers it.
A "version" of the French legislation is named by its year: 2014, 2023 or 2026. The column `laws` of a file lists the
versions under which each row applies.
"""

from datetime import date
from functools import cache
from pathlib import Path
from typing import Literal

import numpy as np
import pandas as pd

from sojourn.common.months import MONTHS_A_YEAR, month_of_day

_DATA = Path(__file__).with_name("data")


@cache
def _read(name: str) -> pd.DataFrame:
    """The file data/NAME.csv as a table, with two of its columns turned into numbers.

        age       = 12 × years + months, so that 62y9 becomes 753 months
        born_from = the month of that date, counted from January 1970

    The table is shared by all callers, so it must not be changed.
    """
    table = pd.read_csv(_DATA / f"{name}.csv", dtype={"laws": str}, keep_default_na=False)
    if "age" in table:
        years_and_months = table["age"].str.split("y", expand=True).astype(int)
        table["age"] = MONTHS_A_YEAR * years_and_months[0] + years_and_months[1]
    if "born_from" in table:
        table["born_from"] = months_of(table["born_from"])
    return table


def months_of(dates: pd.Series) -> np.ndarray:
    """The month that holds each date of a column, which is written 2023-09-01 or 2023-09."""
    return month_of_day(dates.to_numpy("M8[D]").astype(int))


def parameters(name: str, law: int | None = None, **where: object) -> pd.DataFrame:
    """The rows of a file that apply under the version `law`, if one is given, and whose columns have these values."""
    table = _read(name)
    kept = pd.Series(True, table.index)
    if law:
        kept &= table["laws"].str.contains(str(law))
    for column, value in where.items():
        kept &= table[column] == value
    return table[kept].copy()


@cache
def rules_of(scheme: str) -> dict[str, float]:
    """The parameters of a scheme that depend on no date, by their names in rules.csv.

    >>> rules_of("cnracl")["full_rate"]
    0.75
    """
    return parameters("rules", scheme=scheme).set_index("name")["value"].to_dict()


def by_birth(table: pd.DataFrame, column: str, birth_months: np.ndarray, before: float = np.nan) -> np.ndarray:
    """The value of a column for each month of birth.

    A row holds from its `born_from` up to that of the next row. Those born before the first row get `before`.
    """
    ordered = table.sort_values("born_from")
    rows_begun = np.searchsorted(ordered["born_from"], birth_months, "right")
    return np.append(before, ordered[column])[rows_begun]


def by_month(name: str, column: str, months: np.ndarray, dated_by: str = "from") -> np.ndarray:
    """The value that is in force in each month, in a column of the file data/NAME.csv.

    It is that of the last row whose date, in the column `dated_by`, falls in that month or before. Before the first
    row, that row applies. Months count from January 1970.
    """
    table = _read(name)
    rows_begun = np.searchsorted(months_of(table[dated_by]), months, "right")
    return table[column].to_numpy()[np.maximum(rows_begun - 1, 0)]


def on_date(name: str, day: date, column: str = "from") -> pd.Series:
    """The row in force on a day, going by the dates in `column`. Before the first row, that row applies."""
    table = _read(name)
    rows_begun = (table[column] <= day.isoformat()).sum()
    return table.iloc[max(rows_begun - 1, 0)]


def version_on(day: date, when: Literal["enacted", "in_force"]) -> int:
    """The latest version of the French legislation that is enacted, or in force, on a day.

    >>> version_on(date(2025, 12, 31), "enacted"), version_on(date(2025, 12, 31), "in_force")
    (2026, 2023)
    """
    return int(on_date("laws", day, when)["law"])


def versions_in_force(months: np.ndarray) -> np.ndarray:
    """The version of the French legislation that is in force in each month."""
    return by_month("laws", "law", months, dated_by="in_force")
