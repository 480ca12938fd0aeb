"""Arrays of day numbers, as dates, years and ages. NaN stands for an unknown day, and gives NaN."""

import numpy as np

from sojourn.common.months import (
    MONTHS_A_YEAR,
    first_day_of_month,
    month_and_day,
    month_of_day,
    month_of_year,
    year_of_month,
)

# An age at entry outside these is taken for a mistake.
YOUNGEST = 15
OLDEST = 74
_DAYS_A_YEAR = 365
_DAYS_BEFORE_MONTH = np.cumsum([0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30])


def to_datetimes(numbers: np.ndarray) -> np.ndarray:
    """Day numbers, which count the days since 1 January 1970, as NumPy dates. NaN becomes NaT."""
    known = np.isfinite(numbers)
    dates = np.where(known, numbers, 0).astype(np.int64).astype("M8[D]")
    return np.where(known, dates, np.datetime64("NaT"))


def calendar_years(numbers: np.ndarray) -> np.ndarray:
    return np.where(np.isfinite(numbers), year_of_month(month_of_day(numbers)), np.nan)


def whole_years(birth: np.ndarray, day: np.ndarray) -> np.ndarray:
    """The age last birthday on each day.

        age = floor(whole months lived / 12)

    A month is complete on the same day of a later month. One born on 29 February thus ages on 1 March in other years.

    `birth` and `day` are days since 1 January 1970. `month_and_day` gives the month of each, counted from January 1970,
    and its day within that month.
    """
    birth_month, birth_day_of_month = month_and_day(birth)
    month, day_of_month = month_and_day(day)
    months = month - birth_month
    whole_months = np.where(day_of_month < birth_day_of_month, months - 1, months)
    known = np.isfinite(birth) & np.isfinite(day)
    return np.where(known, whole_months // MONTHS_A_YEAR, np.nan)


def birthdays(birth: np.ndarray, age: float) -> np.ndarray:
    """The day on which each person reaches `age`, which is in years and is rounded to whole months.

        day reached = first day of (month of birth + round(12 × age)) + day of the month of birth − 1

    Days are counted from 1 January 1970. A day that the month lacks, such as 31 April, runs on into the next month.
    """
    birth_month, day_of_month = month_and_day(birth)
    month_reached = birth_month + round(MONTHS_A_YEAR * age)
    day_reached = first_day_of_month(month_reached) + day_of_month - 1
    return np.where(np.isfinite(birth), day_reached, np.nan)


def year_positions(numbers: np.ndarray) -> np.ndarray:
    """Dates as years, such as 2025.5, on a calendar of 365 days where 29 February is 1 March.

        position = year + days since 1 January / 365

    The difference of two is an age that is whole on anniversaries, and that grows by exactly 1 in a year.

    `numbers` are days since 1 January 1970. `_DAYS_BEFORE_MONTH` is 0 for January, 31 for February, 59 for March, and
    so on.
    """
    months, day_of_month = month_and_day(numbers)
    days_since_january = _DAYS_BEFORE_MONTH[month_of_year(months) - 1] + day_of_month - 1
    return np.where(np.isfinite(numbers), year_of_month(months) + days_since_january / _DAYS_A_YEAR, np.nan)


def years_between(start: np.ndarray, end: np.ndarray | float) -> np.ndarray:
    """The years from one day to another, counted in whole days, so that an anniversary is whole to the last bit.

    years = days from `start` to `end` / 365,  on a calendar of 365 days where 29 February is 1 March
    """
    years = year_positions(np.asarray(end, dtype=float)) - year_positions(start)
    return np.rint(years * _DAYS_A_YEAR) / _DAYS_A_YEAR
