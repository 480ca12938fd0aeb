"""The compiled loops behind `Ledger`, which gives their formulas.

Months and quarters count from the start of the axis of years. Column k of an array [person, quarter] is the quarter
`first_quarter[person] + k`. The exit month is the first out of work.
"""

import numba
import numpy as np

from sojourn.common.months import MONTHS_A_QUARTER, MONTHS_A_YEAR, QUARTERS_A_YEAR

_compiled = numba.njit(cache=True, nogil=True, error_model="numpy")


@_compiled
def add_by_quarter(
    yearly_rates: np.ndarray,
    ceiling: np.ndarray,
    first_quarter: np.ndarray,
    exit_month: np.ndarray,
    weights: np.ndarray,
    intake: np.ndarray,
    sums: np.ndarray,
) -> None:
    """Add to `sums[intake, quarter]` what each person's yearly rate, such as pay, comes to in each quarter.

        amount = weight × min(yearly rate, ceiling of the quarter) × months of the quarter before the exit / 12

    Months and quarters count from January 1920, and `exit_month` is the first out of work. Column k of `yearly_rates`
    is the quarter `first_quarter[person] + k`. `intake` gives each person's row of `sums`, by their year of entry.
    """
    people, length = yearly_rates.shape
    for person in range(people):
        first = first_quarter[person]
        quarters_begun = (exit_month[person] + MONTHS_A_QUARTER - 1) // MONTHS_A_QUARTER
        end = min(first + length, quarters_begun, sums.shape[1])
        monthly_weight = weights[person] / MONTHS_A_YEAR
        intake_sums = sums[intake[person]]
        for column in range(end - first):
            quarter = first + column
            months_worked = min(MONTHS_A_QUARTER, exit_month[person] - MONTHS_A_QUARTER * quarter)
            intake_sums[quarter] += monthly_weight * min(yearly_rates[person, column], ceiling[quarter]) * months_worked


@_compiled
def add_at_year_end(
    pay: np.ndarray,
    pay_levels: np.ndarray,
    first_quarter: np.ndarray,
    exit_month: np.ndarray,
    weights: np.ndarray,
    intake: np.ndarray,
    people_sums: np.ndarray,
    level_sums: np.ndarray,
) -> None:
    """Add to the sums [intake, year] those who have pay in a year's last quarter and work to its end.

        people_sums += weight
        level_sums  += weight × level of pay in that quarter

    Months, quarters and years count from January 1920, and `exit_month` is the first out of work. Column k of `pay` and
    `pay_levels` is the quarter `first_quarter[person] + k`, so `first_year_end` is the first column that is a year's
    last quarter. `intake` gives each person's row of the sums, by their year of entry.
    """
    people, length = pay.shape
    for person in range(people):
        first = first_quarter[person]
        quarters_completed = exit_month[person] // MONTHS_A_QUARTER
        end = min(first + length, quarters_completed, QUARTERS_A_YEAR * people_sums.shape[1])
        first_year_end = QUARTERS_A_YEAR - 1 - first % QUARTERS_A_YEAR
        for column in range(first_year_end, end - first, QUARTERS_A_YEAR):
            if pay[person, column] > 0:
                year = (first + column) // QUARTERS_A_YEAR
                people_sums[intake[person], year] += weights[person]
                level_sums[intake[person], year] += weights[person] * pay_levels[person, column]
