"""The deviations of actual from expected exits, and the chi-square, signs and runs tests on them.

See docs/dossier.md.
"""

from dataclasses import dataclass
from math import comb
from typing import NamedTuple

import numpy as np
from scipy import stats

from sojourn.estimation.maintenance.dossier.chi_square import ChiSquare

# Cochran's rule: a count is close enough to normal once five are expected.
LEAST_EXPECTED = 5
_FEWEST_SIGNS = 5


@dataclass(frozen=True)
class ExitCells:
    """Exits in some cells, such as periods. All four arrays have the same shape.

    Attributes:
        actual: The exits that took place.
        expected: Those that the law expects.
        variance: Their variance under the law.
        leverage: The degrees of freedom that the fit spent on each cell.
    """

    actual: np.ndarray
    expected: np.ndarray
    variance: np.ndarray
    leverage: np.ndarray

    def __getitem__(self, index: tuple[int | slice | np.ndarray, ...]) -> "ExitCells":
        return ExitCells(
            actual=self.actual[index],
            expected=self.expected[index],
            variance=self.variance[index],
            leverage=self.leverage[index],
        )


class Deviations(NamedTuple):
    """For each pool of cells: its standardised deviation z, and the degrees of freedom that the fit spent on it."""

    z: np.ndarray
    leverage: np.ndarray


class SignsAndRuns(NamedTuple):
    """The number of positive deviations and that of runs, each with its p-value; NaN where it cannot be tested."""

    positive: int
    signs_p: float
    runs: int
    runs_p: float


def pooled_deviations(cells: ExitCells) -> Deviations:
    """Pool a row of cells until each pool expects five exits, and standardise the deviation of each pool:

        z = Σ (actual − expected) / √(Σ variance)

    A pool with no variance is left out, and no pool spends more than one degree of freedom.

    Actual and expected are numbers of exits. A pool is a run of successive cells, and a remainder that expects too few
    joins the last one. A cell's leverage is the degrees of freedom that the fit spent on it, and a pool has
    min(Σ leverage, 1).
    """
    starts = _pool_starts(cells.expected)
    if not starts:
        return Deviations(np.empty(0), np.empty(0))
    # Each pool runs from its start up to that of the next.
    excess = np.add.reduceat(cells.actual - cells.expected, starts)
    variance = np.add.reduceat(cells.variance, starts)
    leverage = np.minimum(np.add.reduceat(cells.leverage, starts), 1)
    varies = variance > 0
    return Deviations(excess[varies] / np.sqrt(variance[varies]), leverage[varies])


def _pool_starts(expected: np.ndarray) -> list[int]:
    """The first cell of each pool of successive cells. A remainder that expects too few joins the last pool.

    A pool ends on the cell that brings its sum of `expected` exits to 5 or more. If all the cells together expect
    fewer, there is no pool.

    >>> _pool_starts(np.array([6, 2, 2, 2, 5, 1]))
    [0, 1, 4]
    """
    starts = []
    start = 0
    gathered = 0.0
    for cell, exits in enumerate(expected):
        gathered += exits
        if gathered >= LEAST_EXPECTED:
            starts.append(start)
            start = cell + 1
            gathered = 0.0
    return starts


def chi_square(z: np.ndarray, degrees_spent: float) -> ChiSquare:
    """Test whether standardised deviations are too large:

        χ² = Σ z², on (number of deviations − degrees of freedom spent by the fit) degrees

    With less than one degree left, there is no test.
    """
    degrees = len(z) - degrees_spent
    return ChiSquare(float(z @ z), degrees if degrees >= 1 else np.nan)


def signs_and_runs(z: np.ndarray) -> SignsAndRuns:
    """Test the signs of successive deviations, if there are at least five.

    The signs test finds a law that is too high or too low: it is the two-sided binomial test that half are positive.
    The runs test finds a law that is too smooth, whose deviations stay on one side for too long.

    A run is an unbroken series of deviations of one sign, where zero counts as negative. The p-value of the runs is the
    share of all the orders of these signs that have so many runs or fewer. It is NaN if all have the same sign.

    >>> signs_and_runs(np.array([1, 1, 1, -1, -1, -1]))
    SignsAndRuns(positive=3, signs_p=1.0, runs=2, runs_p=0.1)
    """
    is_positive = z > 0
    positive = int(is_positive.sum())
    negative = len(z) - positive
    changes_of_sign = int(np.count_nonzero(np.diff(is_positive)))
    runs = changes_of_sign + 1 if len(z) else 0
    signs_p = np.nan
    runs_p = np.nan
    if len(z) >= _FEWEST_SIGNS:
        signs_p = float(stats.binomtest(positive, len(z)).pvalue)
        if positive and negative:
            runs_p = _chance_of_so_few_runs(runs, positive, negative)
    return SignsAndRuns(positive=positive, signs_p=signs_p, runs=runs, runs_p=runs_p)


def _chance_of_so_few_runs(runs: int, positive: int, negative: int) -> float:
    """The share of all the orders of these signs that have at most so many runs (Wald and Wolfowitz).

    Among r runs, the sign that comes first has ⌈r / 2⌉ and the other has ⌊r / 2⌋. There are C(n − 1, k − 1) ways to cut
    n like signs into k runs.

    With a the number of positive signs, and b that of negative ones:

        orders(r) = C(a − 1, ⌈r / 2⌉ − 1) × C(b − 1, ⌊r / 2⌋ − 1) + the same with a and b exchanged
        chance    = Σ over r from 2 to `runs` of orders(r) / C(a + b, a)
    """
    orders = 0
    for count in range(2, runs + 1):
        runs_of_second = count // 2
        runs_of_first = count - runs_of_second
        for first, second in ((positive, negative), (negative, positive)):
            orders += comb(first - 1, runs_of_first - 1) * comb(second - 1, runs_of_second - 1)
    return orders / comb(positive + negative, positive)
