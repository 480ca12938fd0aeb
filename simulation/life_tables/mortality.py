"""Life tables: the French regulatory ones or the user's, by period or by generation, with age shifts.

See docs/valuation.md.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from sojourn.records.audit import Audit
from sojourn.records.cells.text import fold
from sojourn.records.life_tables.reading import YOUNGEST_END, LifeTableRows, death_rates, read_life_table
from sojourn.records.tables.axes import OLDEST_AGE
from sojourn.records.tables.keyed_tables import GROUPS
from sojourn.records.tables.keys import Keys, comparable_form
from sojourn.records.tables.opening import is_missing
from sojourn.settings.reading import Reading
from sojourn.simulation.life_tables import messages
from sojourn.simulation.life_tables.age_rates import AGES, EXIT, AgeRates, at_every_age

# A number of years, one number for each sex, or "regulatory".
AgeShift = float | str | dict[str, float]

PERIOD = "TH-TF-00-02"
GENERATIONAL = "TGH-TGF-05"
_DATA = Path(__file__).with_name("data")
_SPELLINGS = {"thtf0002": PERIOD, "tghtgf05": GENERATIONAL, "tgh05tgf05": GENERATIONAL, "tghf05": GENERATIONAL}
_SEXES = ["M", "F"]
# From each age on, the shift that the order of 20 December 2005 sets for benefits paid on survival.
_REGULATORY_SHIFTS = {
    "M": {0: 0, 16: -13, 39: -7, 63: -6, 65: -4, 75: -3},
    "F": {0: 0, 16: -11, 33: -7, 35: -6, 51: -5, 61: -4, 68: -3, 78: -2, 91: -1, 94: 0},
}


class LoadedMortality(NamedTuple):
    """A life table, with the audit of its file if it is the user's."""

    table: AgeRates
    audit: Audit | None


def load_mortality(
    name: str, shift: AgeShift, folder: Path, reading: Reading, groups: Sequence[str] = GROUPS
) -> LoadedMortality:
    """The life table of this name, with its age shift: "none", a shipped table, or else a file in `folder`."""
    audit = None
    if fold(name) == "none":
        table = AgeRates.flat(messages.NO_TABLE, EXIT, 0)
    elif _SPELLINGS.get(fold(name)) == PERIOD:
        table = _shipped_period_table()
    elif _SPELLINGS.get(fold(name)) == GENERATIONAL:
        table = _shipped_generational_table()
    else:
        path = folder / name
        if is_missing(path):
            raise messages.unknown_life_table(name, path, PERIOD, GENERATIONAL)
        rows = read_life_table(path, reading, groups)
        table = _by_generation(rows) if rows.time_column else AgeRates.of_table(rows.table, EXIT)
        audit = rows.table.audit
    is_period_table = audit is None and table.name == PERIOD
    if shift == "regulatory" and not is_period_table:
        raise messages.regulatory_shift_of_another_table(name, PERIOD)
    return LoadedMortality(replace(aged(table, shift), title=messages.LIFE_TABLE), audit)


def aged(table: AgeRates, shift: AgeShift) -> AgeRates:
    """The table under an age shift, in whole years. Each generation keeps its own rates.

        shifted q(age) = q(age + shift)

    q is the yearly rate of death, and age + shift is kept within the table's ages, from 0 to AGES − 1 = 131. The shift
    is one number, one for each sex, or "regulatory", which depends on sex and age. `table.rates` has the shape (groups,
    generations, ages). See docs/valuation.md.
    """
    if not shift:
        return table
    # In the shape (groups, AGES).
    shifts = np.array([_shift_by_age(table.keys, group, shift) for group in table.keys.groups])
    if (shifts % 1).any():
        raise messages.fractional_age_shift()
    shifts = shifts.astype(int)
    ages_read = np.clip(np.arange(AGES) + shifts, 0, AGES - 1)
    rates = np.take_along_axis(table.rates, ages_read[:, None], axis=2)

    # The first and last ages covered move the other way, except at an end where the table has no limit.
    first_ages = np.where(table.first_ages == 0, 0, table.first_ages - shifts[:, 0])
    last_ages = np.where(table.last_ages == AGES, AGES, table.last_ages - shifts[:, -1])
    covered = np.clip(np.column_stack([first_ages, last_ages]), 0, AGES)
    return replace(table, rates=rates, covered=covered)


def closed(table: AgeRates) -> AgeRates:
    """The table as annuities need it: nobody outlives the year of age that follows its last.

        q(age) = 1  for every age past min(the last age given for the group, 130)

    q is the yearly rate of death, in the shape (groups, generations, AGES = 132 ages from 0). Each group must reach
    100, as a rate at 99 or survivors at 100 do, or already have a rate of 1 in each generation. A last age of AGES
    marks a table with no stated end, such as a flat rate, which passes only in the second way.
    """
    has_rate_of_one = table.rates.max(axis=2).min(axis=1) >= 1
    ends_old_enough = (table.last_ages + 1 >= YOUNGEST_END) & (table.last_ages < AGES)
    if not (has_rate_of_one | ends_old_enough).all():
        raise messages.table_does_not_end(table.name)
    is_past_the_end = np.arange(AGES) > np.minimum(table.last_ages, OLDEST_AGE)[:, None, None]
    covered = np.column_stack([table.first_ages, np.full_like(table.last_ages, AGES)])
    return replace(table, rates=np.where(is_past_the_end, 1, table.rates), covered=covered)


def _shift_by_age(keys: Keys, group: tuple[str, ...], shift: AgeShift) -> np.ndarray:
    """The years that are added to each age, from 0 to 131, before reading the rates of one group of a table.

        a number:       that number, at every age
        one by sex:     that of the group's sex, at every age
        "regulatory":   the steps of the order of 20 December 2005 for the group's sex, each from its age to the next

    Those steps are 0 before 16. They then rise from −13 for men, to −3 from 75; and from −11 for women, to 0 from 94.
    """
    if isinstance(shift, int | float):
        return np.full(AGES, shift)
    value_of_column = dict(zip(keys.columns, group, strict=True))
    sex = comparable_form("sex", value_of_column.get("sex", ""))
    if isinstance(shift, str):
        from_age = _REGULATORY_SHIFTS[sex]
        return at_every_age(np.array(list(from_age)), np.array(list(from_age.values())))
    shift_of_sex = {comparable_form("sex", name): years for name, years in shift.items()}
    if sex not in shift_of_sex:
        raise messages.shift_by_sex_incomplete(shift)
    return np.full(AGES, shift_of_sex[sex])


@cache
def _shipped_period_table() -> AgeRates:
    """Its file has a row for each age, and a column of rates for each sex."""
    by_age = pd.read_csv(_DATA / "th-tf-00-02.csv").reindex(range(AGES))
    rates = by_age[_SEXES].fillna(1).to_numpy().T
    return _whole_life_table(PERIOD, rates[:, None], first_cohort=0)


@cache
def _shipped_generational_table() -> AgeRates:
    """The yearly rates of death of TGH-05 and TGF-05, in the shape (sex, generation, the ages from 0 to 131).

        q(age) = 1 − l(age + 1) / l(age),  and 1 where l(age) = 0

    The file has a row for each sex and year of birth, and a column of survivors l for each age.
    """
    frame = pd.read_csv(_DATA / "tgh-tgf-05.csv")
    by_age = frame.drop(columns=["sex", "birth_year"]).rename(columns=int).reindex(columns=range(AGES + 1))
    # Each generation starts at its age in 1996, so nobody dies before it. Nobody is left past its last age.
    survivors = by_age.bfill(axis=1).fillna(0).to_numpy(float)
    rates = death_rates(survivors[:, :-1], survivors[:, 1:])
    first_cohort = int(frame["birth_year"].min())
    return _whole_life_table(GENERATIONAL, rates.reshape(len(_SEXES), -1, AGES), first_cohort)


def _whole_life_table(name: str, rates: np.ndarray, first_cohort: int) -> AgeRates:
    return AgeRates(
        name=name,
        sign=EXIT,
        keys=Keys.of("sex", _SEXES),
        rates=rates,
        covered=np.array([[0, AGES] for _ in _SEXES]),
        first_cohort=first_cohort,
    )


def _by_generation(life_table: LifeTableRows) -> AgeRates:
    """A table by generation, from rates by year of birth or by calendar year.

    With calendar years, a generation has at each age the rate of the year in which it reaches that age:

        q(born, age) = q(year = born + age, age)

    Years outside the table take its nearest. A missing age takes the rate of the age before, and a missing year the
    rates of the year before. With none before, they take the first that is given.
    """
    table = life_table.table
    time_column = life_table.time_column
    first_year = int(table.rows[time_column].min())
    last_year = int(table.rows[time_column].max())
    ages = np.arange(AGES)
    if time_column == "year":
        birth_years = np.arange(first_year - AGES, last_year + 1)
        years_read = np.clip(birth_years[:, None] + ages, first_year, last_year)
    else:
        birth_years = np.arange(first_year, last_year + 1)
        years_read = birth_years[:, None]

    rates = []
    covered = []
    for _, rows in table.rows.groupby("group"):
        given = rows.pivot(index="age", columns=time_column, values="rate")
        with_gaps = given.reindex(index=range(AGES), columns=range(first_year, last_year + 1))
        by_age_and_year = with_gaps.ffill().bfill().ffill(axis=1).bfill(axis=1).to_numpy()
        rates.append(by_age_and_year[ages, years_read - first_year])
        last_age_of_every_year = rows.groupby(time_column)["age"].max().min()
        covered.append((rows["age"].min(), last_age_of_every_year))
    return AgeRates(
        name=table.audit.name,
        sign=EXIT,
        keys=table.keys,
        rates=np.array(rates),
        covered=np.array(covered, dtype=int),
        first_cohort=int(birth_years[0]),
    )
