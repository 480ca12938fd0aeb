"""Rows laid out group by group, so that a rule on the rows of one claim or person is applied to all at once.

Days are "shifted" here: a constant is added to their day numbers, so that all lie in [0, SPAN). A group and a day
then make one integer, group × SPAN + day, by which millions of rows are sorted in one pass.
"""

import numpy as np

SPAN = 2**21
_SHIFT = 2**20
# The last day of a stoppage that has no end date. It is later than any true day.
ENDLESS = SPAN - 2
# The values that break ties between rows of the same group and day are below this.
_TIE_BOUND = 1024


def shifted(days: np.ndarray, missing: int) -> np.ndarray:
    """Day numbers as shifted days, with `missing` for an empty date."""
    return np.nan_to_num(days + _SHIFT, nan=missing).astype(np.int32)


def unshifted(days: np.ndarray) -> np.ndarray:
    """Shifted days as day numbers, with NaN for ENDLESS."""
    return np.where(days == ENDLESS, np.nan, days - float(_SHIFT))


class RowGroups:
    """The `chosen` rows of a file, sorted by group, then by day, then by `ties`.

    The methods take and give one value for each sorted row: `values[groups.rows]` puts a column in that order.

    >>> claim, first_day, last_day = np.array([7, 3, 7]), np.array([20, 5, 1]), np.array([25, 9, 10])
    >>> claims = RowGroups(np.array([True, True, True]), claim, first_day)
    >>> claims.rows.tolist()
    [1, 2, 0]
    >>> claims.maximum(last_day[claims.rows]).tolist(), claims.covered_until(last_day[claims.rows]).tolist()
    ([9, 25, 25], [-1, -1, 10])

    Attributes:
        rows: The position in the file of each sorted row.
        is_first: Whether it is the first of its group.
    """

    def __init__(self, chosen: np.ndarray, groups: np.ndarray, days: np.ndarray, ties: np.ndarray | int = 0) -> None:
        """Sort the `chosen` rows by group, then by day, then by `ties`, and number the groups from 0 in that order.

            sort key = (group × 2²¹ + day) × 1024 + tie

        Days carry an offset that puts them from 0 to under SPAN = 2²¹, and ties are under 1024, so the parts never mix.
        """
        rows = np.flatnonzero(chosen)
        sort_key = (groups.astype(np.int64) * SPAN + days) * _TIE_BOUND + ties
        self.rows = rows[np.argsort(sort_key[rows], kind="stable")]
        sorted_groups = groups[self.rows]
        self.is_first = np.ones(len(rows), dtype=bool)
        self.is_first[1:] = sorted_groups[1:] != sorted_groups[:-1]
        self._file_size = len(chosen)
        self._group_starts = np.flatnonzero(self.is_first)
        self._group_number = np.cumsum(self.is_first) - 1

    def first_rows(self) -> np.ndarray:
        """For each row, the position in the file of the first row of its group."""
        return self.rows[self._group_starts][self._group_number]

    def minimum(self, values: np.ndarray) -> np.ndarray:
        """For each row, the least value of its group."""
        return self._over_group(np.minimum, values)

    def maximum(self, values: np.ndarray) -> np.ndarray:
        """For each row, the greatest value of its group."""
        return self._over_group(np.maximum, values)

    def any(self, conditions: np.ndarray) -> np.ndarray:
        """For each row, whether the condition holds on some row of its group."""
        return self._over_group(np.maximum, conditions)

    def covered_until(self, last_days: np.ndarray) -> np.ndarray:
        """For each row, the latest of the last days of the earlier rows of its group; −1 for the first row.

        The rows are sorted by group, and `_group_number` counts the groups from 0. Every day is under SPAN = 2²¹.
        """
        # Each group is lifted above all those before it, so that one running maximum never mixes two.
        lift = self._group_number * SPAN
        latest_so_far = np.maximum.accumulate(last_days + lift) - lift
        return np.where(self.is_first, -1, np.roll(latest_so_far, 1))

    def in_file_order(self, values: np.ndarray) -> np.ndarray:
        """The values with one for each row of the file, and 0 or False on the rows that were not chosen."""
        by_row = np.zeros(self._file_size, dtype=values.dtype)
        by_row[self.rows] = values
        return by_row

    def _over_group(self, operation: np.ufunc, values: np.ndarray) -> np.ndarray:
        if not len(values):
            return values
        return operation.reduceat(values, self._group_starts)[self._group_number]
