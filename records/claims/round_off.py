"""Numbers that a program computed, and that miss a whole number by a rounding error. See docs/claims.md."""

import numpy as np

from sojourn.records.claims.messages import doubts as messages
from sojourn.records.reader import Records

# Single precision keeps seven digits, and a few operations lose one of them.
_RELATIVE_ERROR = 1e-6
# What double precision leaves of a difference between two ages or dates.
_ABSOLUTE_ERROR = 1e-8
# Days that are worked out from ages with four decimals, or from calendar years in single precision, are off by this.
_ERROR_IN_DAYS = 0.05
# Of durations that truly have fractions, one in ten is that near a whole number.
_SHARE_NEAR_WHOLE = 0.75


def snapped(values: np.ndarray) -> np.ndarray:
    """The values, of which those within a millionth of a whole number, in relative terms, become that number.

    >>> snapped(np.array([39.999996, 168.99999999997, 39.99, -1e-13])).tolist()
    [40.0, 169.0, 39.99, 0.0]
    """
    # Adding zero turns −0 into 0.
    whole = np.rint(values) + 0.0
    is_noise = np.abs(values - whole) <= _RELATIVE_ERROR * np.abs(whole) + _ABSOLUTE_ERROR
    return np.where(is_noise, whole, values)


def snapped_numbers(records: Records, numbers: dict[str, np.ndarray], *names: str) -> dict[str, np.ndarray]:
    """The `numbers` of a file, in which the columns `names` are snapped to whole numbers."""
    return numbers | {name: snapped(numbers[name]) for name in names if name in records and name in numbers}


def snapped_days(records: Records, name: str, days: np.ndarray) -> np.ndarray:
    """A column of durations without its rounding errors. An exit on day 30.000001 would otherwise fall on day 31.

    If three quarters of the durations that have a fraction are within 0.05 of a whole day, they were meant to be whole:
    all that are so near become whole, under a note. Otherwise the fractions are true ones, and only an error under
    10⁻⁸ is removed. Durations under half a day are no evidence, since they may be fractions of a year.
    """
    whole = np.rint(days)
    if np.array_equal(days, whole):
        return days
    error = np.abs(days - whole)
    evidence = error[records.in_use & (error > 0) & (whole > 0)]
    tolerance = _ABSOLUTE_ERROR
    if len(evidence) and (evidence <= _ERROR_IN_DAYS).mean() >= _SHARE_NEAR_WHOLE:
        tolerance = _ERROR_IN_DAYS
        rows = int((evidence <= tolerance).sum())
        records.notices.append(messages.days_made_whole(records.name, name, rows, tolerance))
    return np.where(error <= tolerance, whole + 0.0, days)
