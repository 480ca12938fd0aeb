"""The variables that a claim keeps from its first day to its last: segment, year, age and factors."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import prod

import numpy as np

from sojourn.common.calendar_arrays import calendar_years
from sojourn.common.phrases import Text
from sojourn.common.small_groups import SMALLEST_GROUP
from sojourn.estimation.exploration.observations import OTHERS, UNKNOWN, Variable, largest_levels
from sojourn.estimation.maintenance.details import FitDetails
from sojourn.estimation.maintenance.dossier.age_bands import age_bands
from sojourn.records.claims.reading import Claims
from sojourn.records.claims.spells import Spells

YEAR = "year"
AGE = "age"
# What heads the name of a column of the file, so that it cannot be taken for another variable.
COLUMN = "column:"
_MOST_SEGMENTS = 200
_LARGEST_POOL = 0.1
# The most counts, by group of claims and period, that are laid out. A group has one age, and there are about so many.
_MOST_COUNTS = 6_000_000
_AGES = 50
_OLDEST = 120


@dataclass(frozen=True, eq=False)
class Trait:
    """A variable that is read from one trait of the spells.

    Attributes:
        source: The name of that trait.
        level_of: The position among `levels` of each of its whole values, from `lowest` up. The last serves for NaN.
    """

    name: str
    levels: Sequence[Text]
    source: str
    level_of: np.ndarray
    lowest: int = 0
    is_ordered: bool = False

    def codes(self, spells: Spells, rows: np.ndarray | slice = slice(None)) -> np.ndarray:
        values = spells.traits[self.source][rows]
        return self.level_of[np.nan_to_num(values - self.lowest, nan=-1).astype(np.intp)]


def traits_of(claims: Claims) -> list[Trait]:
    """The year of occurrence, the band of age at entry and the factors, where the fit has read them."""
    known = claims.spells.traits
    traits = []
    if "start" in known:
        traits.append(_years(claims))
    if "age" in known:
        bands = age_bands(np.append(np.arange(_OLDEST), np.nan))
        traits.append(Trait(AGE, [*bands.names[:-1], UNKNOWN], "age", bands.codes, is_ordered=True))
    for name, values in claims.levels.items():
        levels = [UNKNOWN if value == "?" else value for value in values]
        traits.append(Trait(COLUMN + name, levels, f"factor:{name}", np.arange(len(values))))
    return traits


def _years(claims: Claims) -> Trait:
    """The year of occurrence.

    A window often opens on a few old claims, and hiding their year would hide another. So the first years are pooled
    until no segment has one to four claims in them, unless that takes over a tenth of the claims.
    """
    spells = claims.spells
    first_day = int(spells.traits["start"].min())
    years = calendar_years(np.arange(first_day, spells.traits["start"].max() + 1.0)).astype(int)
    levels = [str(year) for year in range(years[0], years[-1] + 1)]
    level_of_day = years - years[0]

    cell = spells.traits["segment"].astype(np.intp) * len(levels) + level_of_day[spells.traits["start"] - first_day]
    so_far = (
        np.bincount(cell, spells.weight, len(claims.segments) * len(levels)).reshape(-1, len(levels)).cumsum(axis=1)
    )
    has_enough = ((so_far == 0) | (so_far >= SMALLEST_GROUP)).all(axis=0)
    last_pooled = int(np.argmax(has_enough))
    if last_pooled > 0 and so_far[:, last_pooled].sum() <= _LARGEST_POOL * so_far[:, -1].sum():
        levels[last_pooled] = f"≤ {levels[last_pooled]}"
        level_of_day = np.maximum(level_of_day, last_pooled)
    return Trait(YEAR, levels, "start", level_of_day, first_day, is_ordered=True)


def traits_that_fit(traits: Sequence[Trait], details: FitDetails) -> list[Trait]:
    """The first traits, as many as keep the counts to lay out under six million.

    There are at most Σ over segments of min(claims, combinations of levels) × periods.
    """
    kept = list(traits)
    while kept:
        combinations = prod(_AGES if trait.name == AGE else len(trait.levels) for trait in kept)
        counts = sum(min(len(fit.spells), combinations) * len(fit.raw.table) for fit in details.segments.values())
        if counts <= _MOST_COUNTS:
            break
        kept.pop()
    return kept


def segment_variables(details: FitDetails, people: np.ndarray, segment_of_row: np.ndarray) -> list[Variable]:
    """A variable for each column of the segments. `people` has the headcount of each segment.

    The segments that have under five claims, and those beyond the 200 largest, are pooled as OTHERS in every column.
    """
    is_kept = largest_levels(people, _MOST_SEGMENTS)
    variables = []
    for position, name in enumerate(details.settings.by):
        values, codes = np.unique([segment[position] for segment in details.segments], return_inverse=True)
        codes = np.where(is_kept, codes, len(values))
        variables.append(Variable(COLUMN + name, [*values.tolist(), OTHERS], codes[segment_of_row], is_segment=True))
    return variables
