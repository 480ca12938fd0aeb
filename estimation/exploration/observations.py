"""What a subject hands to the explorer: rows of experience, their variables, and what each law expects of them.

None of this reaches the page. `cubes.py` sums it, and hides the small groups. See docs/explorer.md.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from sojourn.common.phrases import Phrase, Text
from sojourn.common.small_groups import SMALLEST_GROUP

OTHERS = Phrase("(others)", "(autres)")
UNKNOWN = Phrase("(unknown)", "(non renseigné)")
# Given the cell of each row, from 0, and the number of cells: how many people each cell holds, or a lower bound.
Headcount = Callable[[np.ndarray, int], np.ndarray]


@dataclass(frozen=True, eq=False)
class Variable:
    """A way of grouping the rows.

    Attributes:
        name: Its key, which no other variable has.
        levels: What each group is called.
        codes: The position of each row's group among `levels`.
        is_ordered: Whether its levels follow one another, as years do.
        is_lasting: Whether a person stays in one level, so that the headcounts of its levels add up.
        is_segment: Whether every cube has it. No total over its levels is then embedded, so a small group in one
            segment never hides a group of another.
        within: The variable of which it is a finer form, as months are of bands of months.
        sums: Further values of each row, which mean something only within one of its levels.
    """

    name: str
    levels: Sequence[Text]
    codes: np.ndarray
    is_ordered: bool = False
    is_lasting: bool = False
    is_segment: bool = False
    within: str | None = None
    sums: Mapping[str, np.ndarray] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Expectation:
    """What one law expects of each row. Both figures are 0 in a row that it cannot score.

    Attributes:
        is_scored: Whether the law applies to the row.
        expected: Exposure × the law's rate.
        squares: What gives the interval of actual over expected. For events, it is exposure × rate². For a mean, it
            is (actual − expected)².
    """

    is_scored: np.ndarray
    expected: np.ndarray
    squares: np.ndarray


@dataclass(frozen=True, eq=False)
class Observations:
    """The experience behind one law. Every array has a value for each row.

    Attributes:
        variables: The ways of grouping the rows, the most useful first.
        exposure: What the rate is a rate of.
        actual: The events, or exposure × the observed value of a mean.
        laws: What each law expects, by name.
        headcount: Counts the people in groups of rows.
        squares: For a mean, such as the growth of pay, actual². None for events.
        left_out: The variables that had too many combinations to be kept.
    """

    variables: Sequence[Variable]
    exposure: np.ndarray
    actual: np.ndarray
    laws: Mapping[str, Expectation]
    headcount: Headcount
    squares: np.ndarray | None = None
    left_out: Sequence[str] = ()


def largest_levels(sizes: np.ndarray, most: int) -> np.ndarray:
    """Which levels keep their own name: the `most` largest of those that have five people. The rest are OTHERS.

    >>> largest_levels(np.array([7, 4, 30, 9]), most=2).tolist()
    [False, False, True, True]
    """
    is_kept = np.zeros(len(sizes), dtype=bool)
    is_kept[np.argsort(-sizes, kind="stable")[:most]] = True
    return is_kept & (sizes >= SMALLEST_GROUP)
