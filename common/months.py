"""Months and quarters as whole numbers, counted from January 1970 as NumPy counts them.

Month 0 is January 1970, and quarter 0 its first quarter. The difference of two is a duration. Each function takes
single numbers or arrays.

>>> september = month_number(2026, 9)
>>> september, year_of_month(september), month_of_year(september)
(680, 2026, 9)
"""

from datetime import date
from typing import TypeVar

import numpy as np

from sojourn.common.days import EPOCH_YEAR

MONTHS_A_YEAR = 12
QUARTERS_A_YEAR = 4
MONTHS_A_QUARTER = 3

Count = TypeVar("Count", int, np.ndarray)


def period_number(year: Count, periods_a_year: int) -> Count:
    """The first period of a year, where a year has 1, 4 or 12 periods."""
    return (year - EPOCH_YEAR) * periods_a_year


def year_of_period(period: Count, periods_a_year: int) -> Count:
    return period // periods_a_year + EPOCH_YEAR


def period_start(period: Count, periods_a_year: int) -> float | np.ndarray:
    """The start of a period as a year with decimals: the third quarter of 2025 starts at 2025.5."""
    return EPOCH_YEAR + period / periods_a_year


def month_number(year: Count, month: int = 1) -> Count:
    """The number of a month, where `month` runs from 1 for January to 12."""
    return period_number(year, MONTHS_A_YEAR) + month - 1


def quarter_number(year: Count, quarter: int = 1) -> Count:
    """The number of a quarter, where `quarter` runs from 1 to 4."""
    return period_number(year, QUARTERS_A_YEAR) + quarter - 1


def year_of_month(month: Count) -> Count:
    return year_of_period(month, MONTHS_A_YEAR)


def year_of_quarter(quarter: Count) -> Count:
    return year_of_period(quarter, QUARTERS_A_YEAR)


def month_of_year(month: Count) -> Count:
    """From 1 for January to 12 for December."""
    return month % MONTHS_A_YEAR + 1


def quarter_of_year(quarter: Count) -> Count:
    """From 1 to 4."""
    return quarter % QUARTERS_A_YEAR + 1


def month_of_date(day: date) -> int:
    return month_number(day.year, day.month)


def quarter_of_date(day: date) -> int:
    return month_of_date(day) // MONTHS_A_QUARTER


def month_of_day(days: np.ndarray) -> np.ndarray:
    """The month that holds each day number. An unknown day (NaN) gives month 0."""
    return _known_dates(days).astype("M8[M]").astype(np.int64)


def month_and_day(days: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The month that holds each day number, and the day within it, from 1 to 31.

    Day 0 is 1 January 1970, and month 0 is January 1970. An unknown day (NaN) is day 1 of month 0.
    """
    dates = _known_dates(days)
    months = dates.astype("M8[M]")
    return months.astype(np.int64), (dates - months).astype(np.int64) + 1


def day_of_month(days: np.ndarray) -> np.ndarray:
    return month_and_day(days)[1]


def first_day_of_month(months: np.ndarray) -> np.ndarray:
    """The day number of the first of each month."""
    return np.asarray(months).astype("M8[M]").astype("M8[D]").astype(np.int64)


def _known_dates(days: np.ndarray) -> np.ndarray:
    return np.where(np.isfinite(days), days, 0).astype(np.int64).astype("M8[D]")
