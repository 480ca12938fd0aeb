"""Observations summed into cubes: one for each set of variables, from the coarsest up, with small groups hidden.

The page answers each question from the smallest cube that has its variables, since that one hides the least. See
docs/explorer.md.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from typing import NamedTuple

import numpy as np
import pandas as pd

from sojourn.common.phrases import Text
from sojourn.common.small_groups import SMALLEST_GROUP
from sojourn.estimation.exploration.hiding import Margin, hidden_cells
from sojourn.estimation.exploration.observations import Expectation, Observations, Variable

# These bound the size of the page, and the time that it takes to make.
MOST_CELLS = 30_000
_MOST_CUBES_TRIED = 100
_MOST_VARIABLES_CROSSED = 6
# A cube of several variables is dropped if it shows less than this share of the exposure.
_LEAST_SHARE_SHOWN = 1 / 3
# A law's figures are carried over to the few people that it cannot score only if that does not double them.
_LARGEST_EXTENSION = 2


@dataclass(frozen=True, eq=False)
class Cube:
    """The cells that may be shown, of one crossing of variables. Every array has a value for each.

    Attributes:
        codes: By variable, the position of each cell's level.
        sums: `exposure`, `actual`, `squares` for a mean, and the own sums of its variables.
        laws: By law, `expected` and `squares`. One that leaves some rows unscored also has the `exposure` and the
            `actual` of those that it scores.
        is_complete: Whether no cell is hidden.
    """

    codes: Mapping[str, np.ndarray]
    sums: Mapping[str, np.ndarray]
    laws: Mapping[str, Mapping[str, np.ndarray]]
    is_complete: bool


class Cubes(NamedTuple):
    """All that the page may hold. `levels` has, for each variable that some cube shows, the levels that are shown."""

    levels: Mapping[str, Sequence[Text]]
    cubes: Sequence[Cube]


class _Cells(NamedTuple):
    """The cells of a crossing: the cell of each row, one row of each cell, and whether each cell is hidden."""

    of_row: np.ndarray
    a_row: np.ndarray
    is_hidden: np.ndarray


def cubes_of(observations: Observations, most_cells: int = MOST_CELLS) -> Cubes:
    """The cube of the segments, then those with one more variable, two more, and so on while there is room.

    A cube is made only if all its margins were, since its cells are hidden against them.
    """
    variables = [variable for variable in observations.variables if np.ptp(variable.codes) > 0]
    segments = [variable for variable in variables if variable.is_segment]
    made = {frozenset[str](): _segment_cells(observations, segments)}
    room = most_cells
    tries = 0
    for crossed in _crossings([variable for variable in variables if not variable.is_segment]):
        names = frozenset(variable.name for variable in crossed)
        margins = {variable: made.get(names - {variable.name}) for variable in _summable(crossed)}
        found = {variable: cells for variable, cells in margins.items() if cells is not None}
        if len(found) < len(margins):
            continue
        cells = _crossed_cells(observations, found)
        shown = int(np.count_nonzero(~cells.is_hidden))
        if 0 < shown <= room and (len(margins) == 1 or _share_shown(observations, cells) >= _LEAST_SHARE_SHOWN):
            made[names] = cells
            room -= shown
        tries += 1
        if tries == _MOST_CUBES_TRIED:
            break

    cubes = []
    for names, cells in made.items():
        of_cube = [variable for variable in variables if variable.is_segment or variable.name in names]
        cubes.append(_summed(observations, of_cube, cells))
    return _without_unseen_levels(variables, cubes)


def _crossings(variables: Sequence[Variable]) -> Iterator[Sequence[Variable]]:
    """Each set of variables, the smallest first. A finer variable never comes without the one that it lies within."""
    for size in range(1, _MOST_VARIABLES_CROSSED + 1):
        for chosen in combinations(variables, size):
            coarser = {variable.within for variable in chosen}
            if all(variable in chosen for variable in variables if variable.name in coarser):
                yield chosen


def _summable(crossed: Sequence[Variable]) -> list[Variable]:
    """The variables over which a cube has a margin. Bands cannot be summed over while their months are kept."""
    coarser = {variable.within for variable in crossed}
    return [variable for variable in crossed if variable.name not in coarser]


def _split(cell_of_row: np.ndarray, variable: Variable) -> np.ndarray:
    """The cell of each row, from 0, once each cell is split by one more variable."""
    return pd.factorize(cell_of_row * len(variable.levels) + variable.codes)[0]


def _a_row_of_each(cell_of_row: np.ndarray) -> np.ndarray:
    a_row = np.empty(cell_of_row.max() + 1, dtype=int)
    a_row[cell_of_row] = np.arange(len(cell_of_row))
    return a_row


def _segment_cells(observations: Observations, segments: Sequence[Variable]) -> _Cells:
    of_row = np.zeros(len(observations.exposure), dtype=int)
    for variable in segments:
        of_row = _split(of_row, variable)
    a_row = _a_row_of_each(of_row)
    return _Cells(of_row, a_row, hidden_cells(observations.headcount(of_row, len(a_row)), margins=[]))


def _crossed_cells(observations: Observations, margins: Mapping[Variable, _Cells]) -> _Cells:
    """The cells of a crossing, from those of its margin over each of its variables."""
    variable, margin = next(iter(margins.items()))
    of_row = _split(margin.of_row, variable)
    a_row = _a_row_of_each(of_row)
    lines = [Margin(cells.of_row[a_row], cells.is_hidden, over.is_lasting) for over, cells in margins.items()]
    return _Cells(of_row, a_row, hidden_cells(observations.headcount(of_row, len(a_row)), lines))


def _share_shown(observations: Observations, cells: _Cells) -> float:
    return observations.exposure[~cells.is_hidden[cells.of_row]].sum() / observations.exposure.sum()


def _summed(observations: Observations, variables: Sequence[Variable], cells: _Cells) -> Cube:
    values = {"exposure": observations.exposure, "actual": observations.actual}
    if observations.squares is not None:
        values["squares"] = observations.squares
    for variable in variables:
        values |= variable.sums
    return Cube(
        codes={variable.name: variable.codes[cells.a_row[~cells.is_hidden]] for variable in variables},
        sums={name: _sum(of_row, cells) for name, of_row in values.items()},
        laws={name: _law_sums(observations, law, cells) for name, law in observations.laws.items()},
        is_complete=not cells.is_hidden.any(),
    )


def _sum(values: np.ndarray, cells: _Cells) -> np.ndarray:
    """The sum of the rows' values in each cell that is shown."""
    return np.bincount(cells.of_row, values, len(cells.a_row))[~cells.is_hidden]


def _law_sums(observations: Observations, law: Expectation, cells: _Cells) -> dict[str, np.ndarray]:
    """What a law expects in each cell, with the exposure and the outcomes of the rows that it scores, if not all.

    These split a cell in two parts, neither of which may describe under five people. If the scored part is that small,
    the cell counts as unscored. If the other part is, the cell counts as scored in full, at the scored part's ratio:

        expected = the scored part's expected × the cell's actual / the scored part's actual
    """
    expected = _sum(law.expected, cells)
    squares = _sum(law.squares, cells)
    if law.is_scored.all():
        return {"expected": expected, "squares": squares}

    people = observations.headcount(2 * cells.of_row + law.is_scored, 2 * len(cells.a_row))
    unscored_people, scored_people = people.reshape(-1, 2)[~cells.is_hidden].T
    exposure = _sum(np.where(law.is_scored, observations.exposure, 0), cells)
    actual = _sum(np.where(law.is_scored, observations.actual, 0), cells)
    whole_actual = _sum(observations.actual, cells)

    has_few_unscored = (unscored_people > 0) & (unscored_people < SMALLEST_GROUP)
    extension = np.divide(whole_actual, actual, out=np.zeros(len(actual)), where=actual > 0)
    can_extend = (extension > 0) & (extension <= _LARGEST_EXTENSION)
    is_blank = (scored_people < SMALLEST_GROUP) | (has_few_unscored & ~can_extend)
    sums = {
        "expected": np.where(has_few_unscored, expected * extension, expected),
        "squares": np.where(has_few_unscored, squares * extension, squares),
        "exposure": np.where(has_few_unscored, _sum(observations.exposure, cells), exposure),
        "actual": np.where(has_few_unscored, whole_actual, actual),
    }
    return {name: np.where(is_blank, 0, values) for name, values in sums.items()}


def _without_unseen_levels(variables: Sequence[Variable], cubes: Sequence[Cube]) -> Cubes:
    """The cubes, coded on the levels that they show. The mere name of another would tell of a few people."""
    levels = {}
    seen = {}
    for variable in variables:
        codes = [cube.codes[variable.name] for cube in cubes if variable.name in cube.codes]
        if codes:
            seen[variable.name] = np.unique(np.concatenate(codes))
            levels[variable.name] = [variable.levels[code] for code in seen[variable.name]]
    recoded = []
    for cube in cubes:
        positions = {name: np.searchsorted(seen[name], codes) for name, codes in cube.codes.items()}
        recoded.append(replace(cube, codes=positions))
    return Cubes(levels, recoded)
