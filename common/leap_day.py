"""A closing on 29 February, which the calendar of 365 days does not have. See docs/valuation.md.

That calendar takes a birth or a hire on 29 February for one on 1 March. A closing cannot be taken so, since what falls
due on 1 March would pass for paid. It is taken for 28 February, the other last day of the month.
"""

from datetime import date

import numpy as np

from sojourn.common.days import day_number
from sojourn.common.months import month_and_day, month_of_year

_LEAP_DAY = (2, 29)
_DAY_AFTER = (3, 1)


def is_leap_day(day: date) -> bool:
    return (day.month, day.day) == _LEAP_DAY


def closing_day(day: date) -> int:
    """The day number of a closing; or that of the day before, for 29 February.

    >>> closing_day(date(2024, 2, 29)) == closing_day(date(2024, 2, 28))
    True
    """
    return day_number(day) - 1 if is_leap_day(day) else day_number(day)


def counted_until(closings: np.ndarray | float, births: np.ndarray, hires: np.ndarray | None = None) -> np.ndarray:
    """The day number up to which each person's age and service are counted. `closings` are one day, or one a person.

    It is that of the closing, except on 29 February. There it is the day before, but for those whose anniversary of
    hire or whose birthday it is. Theirs is counted in full, unless that would also count an anniversary of hire on
    1 March. Age and service always stop on the same day, so that the service at retirement is the same at every
    closing.
    """
    closings = np.asarray(closings)
    is_leap_closing = _falls_on(closings, _LEAP_DAY)
    if not is_leap_closing.any():
        return closings
    has_anniversary = _falls_on(births, _LEAP_DAY)
    if hires is not None:
        has_anniversary = _falls_on(hires, _LEAP_DAY) | (has_anniversary & ~_falls_on(hires, _DAY_AFTER))
    return np.where(is_leap_closing & ~has_anniversary, closings - 1, closings)


def _falls_on(days: np.ndarray, month_and_its_day: tuple[int, int]) -> np.ndarray:
    months, days_of_month = month_and_day(days)
    month, day_of_month = month_and_its_day
    return (month_of_year(months) == month) & (days_of_month == day_of_month)
