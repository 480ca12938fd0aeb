"""Which cells of a cube are hidden, so that none describes under five people, even by subtraction from a total.

A cube crosses some variables. Its margins are the cubes that have one variable less. A line is the set of its cells
that add up to one cell of a margin. See docs/explorer.md.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sojourn.common.small_groups import SMALLEST_GROUP


class Margin(NamedTuple):
    """The totals of a cube over one of its variables.

    Attributes:
        line: For each cell of the cube, the cell of the margin to which it adds.
        is_hidden: For each cell of the margin, whether it is hidden.
        people_add_up: Whether nobody is in two cells of a line.
    """

    line: np.ndarray
    is_hidden: np.ndarray
    people_add_up: bool


def hidden_cells(people: np.ndarray, margins: Sequence[Margin]) -> np.ndarray:
    """Whether each cell is hidden. `people` is its headcount. Three rules hide a cell, and none reads an outcome:

    1. It has under five people.
    2. One of its totals is hidden, which the cells of that line would give back.
    3. It is the smallest cell left in a line whose hidden cells, which are the total less the rest, are a single one
       or hold under five people.

    Here the cell of 2 people takes that of 6 with it:

    >>> hidden_cells(np.array([2, 40, 6]), [Margin(np.array([0, 0, 0]), np.array([False]), True)]).tolist()
    [True, False, True]
    """
    is_hidden = people < SMALLEST_GROUP
    is_alone = np.zeros(len(people), dtype=bool)
    for margin in margins:
        is_hidden |= margin.is_hidden[margin.line]
        is_alone |= np.bincount(margin.line)[margin.line] == 1
    # A cell that is alone in a line can be read in that margin, so hiding it is the last resort.
    by_preference = np.lexsort((people, is_alone))

    hidden_before = 0
    while is_hidden.sum() > hidden_before:
        hidden_before = is_hidden.sum()
        for margin in margins:
            in_open_line = _open_lines(people, is_hidden, margin)[margin.line]
            candidates = by_preference[(in_open_line & ~is_hidden)[by_preference]]
            _, first_of_each_line = np.unique(margin.line[candidates], return_index=True)
            is_hidden[candidates[first_of_each_line]] = True
    return is_hidden


def _open_lines(people: np.ndarray, is_hidden: np.ndarray, margin: Margin) -> np.ndarray:
    """Whether subtraction would give one hidden cell of each line, or the figures of under five people.

    Where a person can be in several cells of a line, its hidden cells are sure to hold only the people of the largest.
    """
    lines = len(margin.is_hidden)
    line_of_hidden = margin.line[is_hidden]
    hidden_count = np.bincount(line_of_hidden, minlength=lines)
    if margin.people_add_up:
        has_enough = np.bincount(line_of_hidden, people[is_hidden], lines) >= SMALLEST_GROUP
    else:
        has_enough = np.bincount(line_of_hidden, people[is_hidden] >= SMALLEST_GROUP, lines) > 0
    return (hidden_count == 1) | ((hidden_count > 1) & ~has_enough)
