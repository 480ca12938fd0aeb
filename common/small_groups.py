"""Which groups are too small for a report to describe, and which must be hidden with them."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

# The fewest people or claims that a figure may describe.
SMALLEST_GROUP = 5


def is_small(size: float) -> bool:
    """Whether a group has some members, but too few. An empty one tells nothing of anybody."""
    return bool(0 < size < SMALLEST_GROUP)


def withheld(*sizes: ArrayLike) -> np.ndarray:
    """Whether each group of a total is hidden: the small ones, then the next smallest until together they are not.

    A subtraction from the total thus gives a group that is large enough, unless the total itself is small.

    >>> withheld([40, 1, 0, 12]).tolist()
    [False, True, False, True]

    Figures may rest on several counts of each group, such as its claims and its open claims. The rule holds for each.

    >>> withheld([40, 2, 3, 12], [9, 1, 0, 6]).tolist()
    [False, True, True, True]
    """
    counts = np.array(sizes, dtype=float)
    is_hidden = np.asarray(((counts > 0) & (counts < SMALLEST_GROUP)).any(axis=0))
    for count in counts:
        for group in np.argsort(count, kind="stable"):
            if count[group] > 0 and is_small(count[is_hidden].sum()):
                is_hidden[group] = True
    return is_hidden


def are_hidden(sizes: pd.Series, within: pd.Series | None = None) -> pd.Series:
    """`withheld`, for a column of a table. `within` names the total that each row is part of, if there are several.

    >>> are_hidden(pd.Series([40, 2, 9, 7]), within=pd.Series(["a", "a", "b", "b"])).tolist()
    [True, True, False, False]
    """
    if within is None or sizes.empty:
        return pd.Series(withheld(sizes), sizes.index)
    return sizes.groupby(within).transform(withheld).astype(bool)
