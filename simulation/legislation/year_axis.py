"""The axis of calendar years that the tables of pensions and projections share.

A table "by year" is an array with an entry for each of `YEARS`, and a table "by quarter" has four entries a year. A
"year index" is a position in a table by year: 0 is 1920. The last year of the axis stands for all that follow.

>>> int(YEARS[year_index(2026)])
2026
"""

from collections.abc import Mapping

import numpy as np

from sojourn.common.months import MONTHS_A_YEAR, QUARTERS_A_YEAR, Count, month_number, quarter_number, year_of_month

AXIS_FIRST_YEAR = 1920
AXIS_LAST_YEAR = 2240
YEARS = np.arange(AXIS_FIRST_YEAR, AXIS_LAST_YEAR + 1)
# The month and the quarter at which the axis starts, as common/months.py numbers them.
AXIS_FIRST_MONTH = month_number(AXIS_FIRST_YEAR)
AXIS_FIRST_QUARTER = quarter_number(AXIS_FIRST_YEAR)
AXIS_QUARTERS = QUARTERS_A_YEAR * len(YEARS)


def year_index(year: Count) -> Count:
    """The position of a calendar year on the axis."""
    return year - AXIS_FIRST_YEAR


def year_index_of_month(months: np.ndarray) -> np.ndarray:
    """The position of the year that holds each month. A month beyond the axis takes its nearest end."""
    return np.clip(year_index(year_of_month(months)), 0, len(YEARS) - 1).astype(np.intp)


def by_quarter(by_year: np.ndarray) -> np.ndarray:
    """A table by quarter, in which each quarter has the value of its year."""
    return by_year.repeat(QUARTERS_A_YEAR)


def overridden(values: np.ndarray, years: np.ndarray, changes: Mapping[int, float] | None) -> np.ndarray:
    """The values once a scenario has changed them. Each change holds from its year on, until the next one.

    `years` gives the year of each value: a calendar year or a year of birth. `changes` are in rising order of year.

    >>> overridden(np.array([168, 168, 168]), np.array([1969, 1970, 1971]), {1970: 172}).tolist()
    [168, 172, 172]
    """
    for first_year, value in (changes or {}).items():
        values = np.where(years >= first_year, value, values)
    return values


def overridden_ages(ages: np.ndarray, birth_years: np.ndarray, changes: Mapping[int, float] | None) -> np.ndarray:
    """Ages in months once a scenario has changed them. A scenario gives years, which go to the nearest month."""
    in_months = {year: np.rint(age * MONTHS_A_YEAR) for year, age in (changes or {}).items()}
    return overridden(ages, birth_years, in_months)
