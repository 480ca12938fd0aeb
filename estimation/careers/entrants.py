"""Who joins the civil service, and the bonus rate of each grade. See docs/civil-service.md."""

from dataclasses import replace

import numpy as np
import pandas as pd

from sojourn.bundle.design import Key
from sojourn.bundle.frequencies import Distribution, Frequencies, Trait, given_values
from sojourn.bundle.grids import PayGrids
from sojourn.common.months import QUARTERS_A_YEAR
from sojourn.records.careers.civil import PAID
from sojourn.records.careers.panel import Panel
from sojourn.records.careers.periods import QUARTERS

# A group with fewer entrants than this has no table of its own, and borrows that of a wider group.
FEWEST_ENTRANTS = 30
# A grade's bonus rate is taken from the records if at least this many people give one.
_FEWEST_BONUS_RATES = 5

_AGE_BAND = Key("age", (25, 30, 35, 40, 50))
# Each trait, in the order in which they are drawn, and what it is drawn given. A wider group drops the last of these.
_GIVEN_BY_TRAIT = {
    "service": (),
    "sex": (Key("service"),),
    "category": (Key("service"), Key("sex")),
    "grade": (Key("service"), Key("category"), Key("sex")),
    "age": (Key("service"), Key("category"), Key("sex"), Key("grade")),
    "step": (Key("grade"), _AGE_BAND),
    "other_quarters": (_AGE_BAND, Key("age")),
    "quarters_before_20": (Key("other_quarters", (1, 20, 40)), _AGE_BAND),
    "children": (_AGE_BAND, Key("sex"), Key("category"), Key("service")),
    "young_child": (Key("children", (1,)), _AGE_BAND, Key("sex")),
    "part_time": (Key("sex"), Key("young_child"), _AGE_BAND),
    "active_category": (Key("service"), Key("grade"), _AGE_BAND),
}
# These groups keep their table however small they are. A wider one would give a category that the service lacks, a
# grade of another service or category, or a step of another grade.
_NEVER_WIDENED = {"category": ("service",), "grade": ("service", "category"), "step": ("grade",)}


def fit_entrants(panel: Panel, first_period: int | None) -> Frequencies | None:
    """The law of entrants, from those who are seen in the quarter of their `entry_date`; None if they are under 30.

    It is a chain of frequency tables, each of one trait given some of those before it, and a rate of entry:

        P(a trait has a value | a group) = the group's entrants with that value / the group's entrants
        yearly entrants for each paid civil servant = 4 × entrants seen / paid quarters seen

    `_GIVEN_BY_TRAIT` lists the traits (service, sex, category, grade, age, step and so on), each with those that make
    its groups. A group of under 30 entrants borrows the table of a wider one, unless that could give an impossible
    category, grade or step. Numbers are rounded down, so the age is in whole years, at the end of the quarter of entry.

    A row of the panel is one person in one quarter, its `_period`. It is paid in activity, and on sick, injury, long or
    maternity leave. Only the quarters from `first_period` on are counted, if it is given. See docs/civil-service.md.
    """
    entrants = entrants_seen(panel, first_period)
    if len(entrants) < FEWEST_ENTRANTS:
        return None
    traits = entrants[list(_GIVEN_BY_TRAIT)].apply(_as_words_or_whole_numbers).reset_index(drop=True)
    chain = []
    for name, given in _GIVEN_BY_TRAIT.items():
        chain.append(Trait(name, given, tuple(_tables(traits, name, given))))
    paid_quarters = int(_rows_from(panel, first_period)["state"].isin(PAID).sum())
    return Frequencies(tuple(chain), rate=QUARTERS_A_YEAR * len(entrants) / paid_quarters)


def entrants_seen(panel: Panel, first_period: int | None) -> pd.DataFrame:
    """The row of each person who is seen in the quarter of their `entry_date`."""
    rows = _rows_from(panel, first_period)
    return rows[rows["_period"] == QUARTERS.of_days(rows["entry_date"].to_numpy())]


def _rows_from(panel: Panel, first_period: int | None) -> pd.DataFrame:
    return panel.rows if first_period is None else panel.rows[panel.rows["_period"] >= first_period]


def _as_words_or_whole_numbers(column: pd.Series) -> pd.Series:
    return column.astype(object) if column.dtype == "category" else np.floor(column).astype(int)


def _tables(traits: pd.DataFrame, name: str, given: tuple[Key, ...]) -> list[Distribution]:
    """The tables of one trait: over all entrants, then given the first of `given`, the first two, and so on."""
    values = traits[name]
    conditions = given_values(given, traits)
    tables = [_table((), values)]
    for depth in range(1, len(given) + 1):
        is_never_widened = tuple(key.name for key in given[:depth]) == _NEVER_WIDENED.get(name)
        for group, of_group in values.groupby([conditions[column] for column in range(depth)]):
            if len(of_group) >= FEWEST_ENTRANTS or is_never_widened:
                tables.append(_table(group, of_group))
    return tables


def _table(group: tuple[str | np.integer, ...], values: pd.Series) -> Distribution:
    shares = values.value_counts(normalize=True).sort_index()
    # A bundle stores Python's numbers, and not NumPy's.
    plain_group = tuple(value if isinstance(value, str) else int(value) for value in group)
    return Distribution(plain_group, tuple(shares.index.tolist()), tuple(shares.tolist()))


def with_bonus_rates(grids: PayGrids, panel: Panel) -> PayGrids:
    """The grids, with each grade's bonus rate taken from the records: the mean over its paid quarters, to 4 decimals.

    A grade keeps the rate of the grids if fewer than five people give one.
    """
    rows = panel.rows
    if "bonus_rate" not in rows:
        return grids
    by_grade = rows[rows["state"].isin(PAID) & rows["bonus_rate"].notna()].groupby("grade", observed=False)
    mean_rates = by_grade["bonus_rate"].mean().astype(float).round(4)
    has_enough_people = by_grade["_person"].nunique() >= _FEWEST_BONUS_RATES
    rates = np.where(has_enough_people, mean_rates, grids.grades["bonus_rate"])
    return replace(grids, grades=grids.grades.assign(bonus_rate=rates))
