"""Life tables: the French regulatory ones or the user's, by period or by generation, with age shifts."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd

from sojourn.common.errors import InputError, quoted
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.records.audit import Audit
from sojourn.records.cells.text import fold
from sojourn.records.files.sources import split_sheet
from sojourn.records.reader import Records
from sojourn.records.tables.keyed_tables import GROUPS, KeyedTable, close_table, open_table, within
from sojourn.records.tables.keys import Keys, plain
from sojourn.settings.reading import Reading
from sojourn.simulation.age_rates import AGES, AgeRates, steps

PERIOD, GENERATIONAL = "TH-TF-00-02", "TGH-TGF-05"
_DATA = Path(__file__).with_name("data")
_SPELLINGS = {"thtf0002": PERIOD, "tghtgf05": GENERATIONAL, "tgh05tgf05": GENERATIONAL, "tghf05": GENERATIONAL}
_SEXES = Keys.of("sex", ["M", "F"])
# From each age on, the shift that the order of 20 December 2005 sets for benefits paid on survival.
_REGULATORY = {
    "M": {0: 0, 16: -13, 39: -7, 63: -6, 65: -4, 75: -3},
    "F": {0: 0, 16: -11, 33: -7, 35: -6, 51: -5, 61: -4, 68: -3, 78: -2, 91: -1, 94: 0},
}
_HIGHEST_AT_40 = 0.03
_COLUMNS = ("age", "rate", "survivors", "birth_year", "year")
Shift = float | str | dict[str, float]


def load_mortality(
    name: str, shift: Shift, folder: Path, reading: Reading, groups: Sequence[str] = GROUPS
) -> tuple[AgeRates, Audit | None]:
    audit = None
    if fold(name) == "none":
        table = AgeRates.flat(Phrase("none", "aucune"), -1, 0)
    elif fold(name) in _SPELLINGS:
        table = _shipped(_SPELLINGS[fold(name)])
    elif not split_sheet(folder / name)[0].exists():
        raise InputError(
            f"The life table '{name}' is not {PERIOD}, {GENERATIONAL} or none, and there is no file {folder / name}."
        )
    else:
        table, audit = _read(folder / name, reading, groups)
    if shift == "regulatory" and (audit or table.name != PERIOD):
        raise InputError(f"The regulatory age shifts are those of {PERIOD}, not of '{name}'.")
    return aged(table, shift), audit


def aged(table: AgeRates, shift: Shift) -> AgeRates:
    """The rate of each age becomes that of the age + shift, in the same generation."""
    if not shift:
        return table
    ages = np.arange(AGES)
    shifts = np.array([_shifts(table, group, shift) for group in table.keys.groups]) * np.ones(AGES)
    if (shifts % 1).any():
        raise InputError("An age shift is a whole number of years.")
    read = np.clip(ages + shifts.astype(int), 0, AGES - 1)
    covered = np.clip(table.covered - shifts[:, [0, -1]].astype(int), 0, AGES)
    covered = np.where(table.covered == [0, AGES], table.covered, covered)
    return replace(table, rates=np.take_along_axis(table.rates, read[:, None], axis=2), covered=covered)


def _shifts(table: AgeRates, group: tuple[str, ...], shift: Shift) -> np.ndarray:
    if isinstance(shift, int | float):
        return np.array([shift])
    sex = plain("sex", dict(zip(table.keys.columns, group, strict=True)).get("sex", ""))
    if isinstance(shift, str):
        return steps(*np.array(list(_REGULATORY[sex].items())).T)
    by_sex = {plain("sex", name): years for name, years in shift.items()}
    if sex not in by_sex:
        raise InputError(f"An age shift by sex needs a table by sex, and both M and F. It has {quoted(shift)}.")
    return np.array([by_sex[sex]])


@cache
def _shipped(name: str) -> AgeRates:
    frame, whole_life = pd.read_csv(_DATA / f"{name.lower()}.csv"), np.array([[0, AGES]] * 2)
    if name == PERIOD:
        rates = frame.reindex(range(AGES))[["M", "F"]].fillna(1).to_numpy().T[:, None]
        return AgeRates(name, -1, _SEXES, rates, whole_life)
    # Each generation starts at its age in 1996.
    given = frame.iloc[:, 2:].rename(columns=int).reindex(columns=range(AGES + 1))
    survivors = given.bfill(axis=1).fillna(0).to_numpy(float)
    rates = _rates_of(survivors[:, :-1], survivors[:, 1:])
    return AgeRates(name, -1, _SEXES, rates.reshape(2, -1, AGES), whole_life, int(frame["birth_year"].min()))


def _rates_of(survivors: np.ndarray, next_year: np.ndarray) -> np.ndarray:
    return 1 - next_year / np.where(survivors == 0, np.inf, survivors)


def _read(path: Path, reading: Reading, groups: Sequence[str]) -> tuple[AgeRates, Audit]:
    """Rows of age and rate (or survivors), by birth_year or year or neither; or else one column of rates per year."""
    records = open_table(path, _COLUMNS, reading, groups)
    records.require("age")
    years, axis = _year_columns(records)
    measure = "survivors" if "survivors" in records and "rate" not in records else "rate"
    wide = bool(years) and measure not in records
    if wide:
        if axis == "year" and max(years) < ("2030" if min(years) <= "1950" else "2016"):
            raise InputError(
                f"{records.name}: the columns {min(years)} to {max(years)} may be years of birth. If so, head them "
                f"g{min(years)} and so on. If they are calendar years, give rows of age, year and rate."
            )
        records.positions |= years
    else:
        records.require(measure, hint="A life table has age, and rate or survivors.")
    time = [name for name in ("birth_year", "year") if name in records and not wide][:1]
    values = list(years) if wide else [measure]
    numbers = records.numbers("age", *time, *values, required=["age", *time, *values])
    within(records, "age", numbers["age"], 0, AGES - 2, whole=True)
    for name in time:
        within(records, name, numbers[name], 1850, 2250, whole=True)
    for name in values:
        within(records, name, numbers[name], 0, 1e9 if measure == "survivors" else 1)
    table = close_table(records, numbers, [*time, "age"] if measure == "survivors" else ["age", *time], groups)
    rows = table.rows
    if wide:
        rows, time = rows.melt(["group", "age"], values, axis, "rate").astype({axis: int}), [axis]
    elif measure == "survivors":
        rows = _from_survivors(records, rows, time)
    table = replace(table, rows=rows)
    return _by_cohort(table, time[0]) if time else AgeRates.of_table(table, -1), table.audit


def _year_columns(records: Records) -> tuple[dict[str, int], str]:
    """The place of each column headed by a generation, as g1950, or else by a calendar year; and which of the two."""
    for axis, prefix in (("birth_year", "g(?:en|eneration)?"), ("year", "")):
        found = [re.fullmatch(rf"{prefix}((?:19|2\d)\d\d)", fold(header)) for header in records.grid.headers]
        if any(found):
            return {match[1]: at for at, match in enumerate(found) if match}, axis
    return {}, "year"


def _from_survivors(records: Records, rows: pd.DataFrame, time: list[str]) -> pd.DataFrame:
    following = rows.groupby(["group", *time])[["age", "survivors"]].shift(-1)
    if (rises := following["survivors"] > rows["survivors"]).any():
        raise InputError(f"{records.place('survivors', rises.idxmax())} is below the survivors of the next age.")
    ratio = 1 - _rates_of(rows["survivors"].to_numpy(), following["survivors"].to_numpy())
    rates = np.where(rows["survivors"] == 0, 1, 1 - ratio ** (1 / (following["age"] - rows["age"])))
    kept = rows.assign(rate=rates).dropna(subset="rate")
    if kept["group"].nunique() < rows["group"].nunique():
        raise InputError(f"{records.name}: survivors at a single age give no rate. Give two ages at least.")
    return kept


def _by_cohort(table: KeyedTable, time: str) -> AgeRates:
    """With rates by calendar year, a generation has at each age the rate of the year in which it reaches that age."""
    first, last = int(table.rows[time].min()), int(table.rows[time].max())
    cohorts = np.arange(first - AGES * (time == "year"), last + 1)
    columns = np.clip(cohorts[:, None] + np.arange(AGES) * (time == "year") - first, 0, last - first)
    rates, covered = [], []
    for _, rows in table.rows.groupby("group"):
        grid = rows.pivot(index="age", columns=time, values="rate").reindex(
            index=range(AGES), columns=range(first, last + 1)
        )
        rates.append(grid.ffill().bfill().ffill(axis=1).bfill(axis=1).to_numpy()[np.arange(AGES), columns])
        covered.append((rows["age"].min(), rows.groupby(time)["age"].max().min()))
    return AgeRates(table.audit.name, -1, table.keys, np.array(rates), np.array(covered, dtype=int), int(cohorts[0]))


def closed(table: AgeRates) -> AgeRates:
    """For annuities: nobody outlives the year of age that follows a table's last. That must be 100 or more."""
    ended = np.arange(AGES) > np.minimum(table.covered[:, 1], AGES - 2)[:, None, None]
    ends = (table.rates.max(axis=2).min(axis=1) >= 1) | ((table.covered[:, 1] >= 100) & (table.covered[:, 1] < AGES))
    if not ends.all():
        raise InputError(
            f"Pensions need a life table that reaches 100, or ends with a rate of 1; '{table.name}' does neither."
        )
    return replace(table, rates=np.where(ended, 1, table.rates), covered=table.covered * [1, 0] + [0, AGES])


def mortality_doubts(table: AgeRates) -> Iterator[Notice]:
    young, old = table.rates[:, -1, 40].max(), table.rates[:, -1, 40:63]
    if young > _HIGHEST_AT_40:
        text = Phrase(
            "{table} gives {rate:.1%} a year at 40. Check that its rates are fractions.",
            "{table} donne {rate:.1%} par an à 40 ans. Vérifiez que ses taux sont des fractions.",
            table=table.name,
            rate=young,
        )
        yield Notice("high-mortality", text, "serious")
    elif young and (np.ptp(old, axis=1) == 0).any():
        text = Phrase(
            "{table} has one rate from 40 to 62: an age with no row takes the rate of the row before.",
            "{table} n'a qu'un taux de 40 à 62 ans : un âge sans ligne prend le taux de la ligne précédente.",
            table=table.name,
        )
        yield Notice("flat-mortality", text)
