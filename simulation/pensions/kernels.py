"""The compiled loops behind `History`. Arrays are [person, quarter], and months count from the start of each row."""

import numba
import numpy as np

from sojourn.common.months import MONTHS_A_QUARTER, MONTHS_A_YEAR

_compiled = numba.njit(cache=True, nogil=True, error_model="numpy")
# `History.total_at` rounds to three decimals, so a total that is this close to its target has reached it.
_HALF_A_LAST_DECIMAL = 5e-4


@_compiled
def months_to_reach(totals: np.ndarray, targets: np.ndarray) -> np.ndarray:
    """The whole months that each person's running total takes to reach their target; −1 if it never does.

    The total never falls, and grows evenly within a quarter. If the target is met in quarter q:

        months = 3 × q + ⌈3 × (target − total(q)) / (total(q + 1) − total(q))⌉

    The target is first lowered by 0.0005, since totals are read to 3 decimals. One that is met at the start takes 0.
    """
    months = np.full(len(totals), -1)
    for person in range(len(totals)):
        running = totals[person]
        target = targets[person] - _HALF_A_LAST_DECIMAL
        if running[0] >= target:
            months[person] = 0
        elif running[-1] >= target:
            quarter = np.searchsorted(running, target) - 1
            still_needed = target - running[quarter]
            earned_in_quarter = running[quarter + 1] - running[quarter]
            months_in_quarter = int(np.ceil(MONTHS_A_QUARTER * still_needed / earned_in_quarter))
            months[person] = MONTHS_A_QUARTER * quarter + months_in_quarter
    return months


@_compiled
def sum_between(yearly_rates: np.ndarray, since: np.ndarray, until: np.ndarray) -> np.ndarray:
    """What each person's yearly rate adds up to, from the month `since` up to the month `until`, which is left out.

        total = Σ over quarters of yearly rate × months of the quarter that are in the period / 12

    Months outside the row add nothing.
    """
    totals = np.zeros(len(yearly_rates))
    for person in range(len(yearly_rates)):
        first_quarter = max(since[person] // MONTHS_A_QUARTER, 0)
        quarters_begun = (until[person] + MONTHS_A_QUARTER - 1) // MONTHS_A_QUARTER
        for quarter in range(first_quarter, min(quarters_begun, yearly_rates.shape[1])):
            quarter_start = MONTHS_A_QUARTER * quarter
            months = min(until[person], quarter_start + MONTHS_A_QUARTER) - max(since[person], quarter_start)
            totals[person] += yearly_rates[person, quarter] * months / MONTHS_A_YEAR
    return totals
