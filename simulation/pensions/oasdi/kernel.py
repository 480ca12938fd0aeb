"""The compiled loops over earnings histories. formula.py gives their formulas. Years are year indices."""

import numba
import numpy as np

_compiled = numba.njit(cache=True, nogil=True, error_model="numpy")
_MOST_CREDITS_A_YEAR = 4.0
# Binary arithmetic can leave an amount just under a half cent, or under a whole dime. These margins put it back.
_HALF_CENT_MARGIN = 1e-7
_WHOLE_DIME_MARGIN = 1e-6

# A year's cents and its position are packed in one whole number, the position in the lowest bits. The least of these
# keys then tells both the lowest earnings and where they are, and the processor finds a minimum very fast.
_POSITION_BITS = 10
_POSITION_MASK = (1 << _POSITION_BITS) - 1


@_compiled
def best_years_and_credits(
    starts: np.ndarray,
    years: np.ndarray,
    earnings: np.ndarray,
    since_year: int,
    until_year: np.ndarray,
    indexing_year: np.ndarray,
    counted_years: np.ndarray,
    wage_index: np.ndarray,
    wage_base: np.ndarray,
    credit: np.ndarray,
) -> tuple[np.ndarray, np.ndarray]:
    """For each person, the sum of the best indexed earnings, in cents, and the credits of all years.

        indexed earnings = min(earnings, wage base) × wage index(indexing year) / wage index(year), to the cent
        credits          = Σ over years of min(4, ⌊min(earnings, wage base) / credit⌋)

    Earnings from the indexing year on are capped but not indexed. Only the years from `since_year` up to `until_year`,
    which is left out, count. The best `counted_years` of them are summed, as all less the lowest.

    Person i has the rows of `years` and `earnings` from `starts[i]` up to `starts[i + 1]`. `until_year`,
    `indexing_year` and `counted_years` have an entry a person. `wage_index`, `wage_base` and `credit`, the earnings
    that give one credit, are in dollars, by year counted from 1920.
    """
    people = len(until_year)
    best_cents = np.zeros(people)
    credits = np.zeros(people)
    longest_history = np.diff(starts).max() if people else 0
    keys = np.empty(longest_history, np.int64)
    for person in range(people):
        indexing_level = wage_index[indexing_year[person]]
        years_worked = 0
        total_cents = 0.0
        total_credits = 0.0
        for row in range(starts[person], starts[person + 1]):
            year = years[row]
            if since_year <= year < until_year[person] and earnings[row] > 0:
                capped = min(earnings[row], wage_base[year])
                indexed = capped * indexing_level / wage_index[year] if year < indexing_year[person] else capped
                cents = np.floor(100 * indexed + 0.5 + _HALF_CENT_MARGIN)
                total_cents += cents
                total_credits += _credits_of_year(capped, credit[year])
                keys[years_worked] = _key(np.int64(cents), years_worked)
                years_worked += 1
        best_cents[person] = total_cents - _cents_of_dropped_years(keys, years_worked, counted_years[person])
        credits[person] = total_credits
    return best_cents, credits


@_compiled
def _credits_of_year(earnings: float, credit: float) -> float:
    """min(4, ⌊earnings / earnings of a credit⌋). Most years earn all four, which spares the division."""
    if earnings >= _MOST_CREDITS_A_YEAR * credit:
        return _MOST_CREDITS_A_YEAR
    return np.floor(earnings / credit)


@_compiled
def _key(cents: int, position: int) -> int:
    """A year's earnings and its position in one whole number: cents × 2^10 + position."""
    return (cents << _POSITION_BITS) | position


@_compiled
def _cents_of_dropped_years(keys: np.ndarray, years_worked: int, counted_years: int) -> int:
    """The sum of the lowest years, which are dropped until `counted_years` are left. `keys` are changed.

    Few years are dropped, so taking the lowest each time is faster than a sort.

    Each of the first `years_worked` keys packs a year's indexed earnings with its own position in `keys`:

        key = cents × 2^10 + position

    So the least key is that of the lowest year. A shift by 10 bits gives its cents, and the mask its position.
    """
    dropped = 0
    for years_left in range(years_worked, counted_years, -1):
        lowest = keys[0]
        for position in range(years_left):
            lowest = min(lowest, keys[position])
        dropped += lowest >> _POSITION_BITS
        # The last year takes the place of the one that is dropped.
        freed_position = lowest & _POSITION_MASK
        keys[freed_position] = _key(keys[years_left - 1] >> _POSITION_BITS, freed_position)
    return dropped


@_compiled
def compound_in_dimes(
    amounts: np.ndarray, first_year: np.ndarray, last_year: np.ndarray, cola: np.ndarray
) -> np.ndarray:
    """Each amount in dollars after the cost-of-living adjustments from its first year to its last, both included.

        amount ← amount × (1 + cola[year]), rounded down to ten cents each time

    The margin, a millionth of a dime, keeps binary arithmetic from losing a whole dime.
    """
    dimes = np.rint(10 * amounts)
    for person in range(len(amounts)):
        for year in range(first_year[person], last_year[person] + 1):
            dimes[person] = np.floor(dimes[person] * (1 + cola[year]) + _WHOLE_DIME_MARGIN)
    return dimes / 10
