"""Reading the parameter files. Ages, written 62y9, become months; so do dates of birth, counted from 1970."""

from collections.abc import Mapping
from datetime import date
from functools import cache
from pathlib import Path
from typing import Literal

import numpy as np
import pandas as pd

_DATA = Path(__file__).with_name("data")
# Every table by year or quarter is on this axis, whose last year stands for all that follow.
YEARS = np.arange(1920, 2241)


@cache
def _read(name: str) -> pd.DataFrame:
    table = pd.read_csv(_DATA / f"{name}.csv", dtype={"laws": str}, keep_default_na=False)
    if "age" in table:
        table["age"] = table["age"].str.split("y", expand=True).astype(int) @ [12, 1]
    if "born_from" in table:
        table["born_from"] = table["born_from"].to_numpy("M8[M]").astype(int)
    return table


def parameters(name: str, law: int | None = None, **where: object) -> pd.DataFrame:
    """The rows of a file that apply under one law, and have these values."""
    table = _read(name)
    kept = table["laws"].str.contains(str(law)) if law else pd.Series(True, table.index)
    for column, value in where.items():
        kept &= table[column] == value
    return table[kept].copy()


def by_birth(table: pd.DataFrame, column: str, birth_months: np.ndarray, before: float = np.nan) -> np.ndarray:
    """Each row holds from its `born_from` to the next one's."""
    ordered = table.sort_values("born_from")
    return np.append(before, ordered[column])[np.searchsorted(ordered["born_from"], birth_months, "right")]


def on_date(name: str, day: date, column: str = "from") -> pd.Series:
    """The row in force on that day; before the first, that one."""
    table = _read(name)
    return table.iloc[max((table[column] <= day.isoformat()).sum() - 1, 0)]


def law_on(day: date, when: Literal["enacted", "in_force"]) -> int:
    return int(on_date("laws", day, when)["law"])


def by_month(name: str, column: str, months: np.ndarray) -> np.ndarray:
    """The value in force in each month, counted from 1970; before the first, that one."""
    table = _read(name)
    starts = table["from"].to_numpy("M8[D]").astype("M8[M]").astype(int)
    return table[column].to_numpy()[np.maximum(np.searchsorted(starts, months, "right") - 1, 0)]


@cache
def rules_of(scheme: str) -> dict[str, float]:
    return parameters("rules", scheme=scheme).set_index("name")["value"].to_dict()


def unconfirmed(scheme: str, law: int, *files: str) -> list[str]:
    """The references of the parameters, among a scheme's rules and these files, that no source has confirmed."""
    rows = [parameters(name, law if "laws" in _read(name) else None, standing="unconfirmed") for name in files]
    rules = parameters("rules", scheme=scheme, standing="unconfirmed")
    named = [
        f"{name} ({reference})"
        for name, table in zip(files, rows, strict=True)
        for reference in table["reference"].unique()
    ]
    return [*named, *(rules["name"] + " (" + rules["reference"] + ")")]


def overridden(
    values: np.ndarray, years: np.ndarray, changes: Mapping[int, float] | None, unit: float = 1
) -> np.ndarray:
    for year, value in (changes or {}).items():
        values = np.where(years >= year, np.rint(value * unit) if unit > 1 else value, values)
    return values
