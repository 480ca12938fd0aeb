"""The compiled passes over earnings histories."""

import numba
import numpy as np

_compiled = numba.njit(cache=True, nogil=True, error_model="numpy")


@_compiled
def best_years(
    starts: np.ndarray,
    years: np.ndarray,
    earnings: np.ndarray,
    indexing: np.ndarray,
    since: int,
    until: np.ndarray,
    counted: np.ndarray,
    wage_index: np.ndarray,
    base: np.ndarray,
    credit: np.ndarray,
) -> tuple[np.ndarray, np.ndarray]:
    """For each person, the cents of the `counted` best years from `since` up to `until`, and those years' credits."""
    totals, credits = np.zeros(len(until)), np.zeros(len(until))
    # Cents are below 2**40, so a row's number fits under them and makes each key unique.
    keys = np.empty(np.diff(starts).max() if len(until) else 0, np.int64)
    for person in range(len(until)):
        size, total, earned, level = 0, 0.0, 0.0, wage_index[indexing[person]]
        for row in range(starts[person], starts[person + 1]):
            year = years[row]
            if since <= year < until[person] and earnings[row] > 0:
                capped = min(earnings[row], base[year])
                indexed = capped * level / wage_index[year] if year < indexing[person] else capped
                cents = np.floor(100 * indexed + 0.5 + 1e-7)
                keys[size], total = np.int64(cents) << 10 | size, total + cents
                earned += 4.0 if capped >= 4 * credit[year] else np.floor(capped / credit[year])
                size += 1
        # Few years are dropped, so taking the least each time beats a sort.
        for left in range(size, counted[person], -1):
            least = keys[0]
            for row in range(left):
                least = min(least, keys[row])
            total -= least >> 10
            keys[least & 1023] = keys[left - 1] >> 10 << 10 | least & 1023
        totals[person], credits[person] = total, earned
    return totals, credits


@_compiled
def compound(amounts: np.ndarray, first: np.ndarray, last: np.ndarray, cola: np.ndarray) -> np.ndarray:
    dimes = np.rint(10 * amounts)
    for person in range(len(amounts)):
        for year in range(first[person], last[person] + 1):
            dimes[person] = np.floor(dimes[person] * (1 + cola[year]) + 1e-6)
    return dimes / 10
