"""A worker's retirement benefit under US Social Security.

Amounts are monthly dollars, and ages are in months. Every year here is a year index, on the axis of
legislation/year_axis.py. The year of eligibility is that of turning 62, or of death if it comes first.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sojourn.common.months import MONTHS_A_YEAR
from sojourn.records.pensions.earnings import FIRST_COUNTED_YEAR, Histories
from sojourn.simulation.legislation.tables import parameters, rules_of
from sojourn.simulation.legislation.us import WAGE_INDEX_LAG, UsSeries
from sojourn.simulation.legislation.year_axis import YEARS, year_index

# The scheme's rows of legislation/data/rules.csv.
RULES = rules_of("oasdi")
PIA_FACTORS = (RULES["first_factor"], RULES["second_factor"], RULES["third_factor"])

ELIGIBILITY_AGE_IN_YEARS = 62
EARLIEST_AGE = ELIGIBILITY_AGE_IN_YEARS * MONTHS_A_YEAR
_LAST_CREDITED_AGE = 70 * MONTHS_A_YEAR

# Elapsed years start with that of turning 22. The five lowest are dropped, but two years always count (415(b)(2)).
_FIRST_ELAPSED_AGE = 22
_DROPPED_YEARS = 5
_FEWEST_COUNTED_YEARS = 2
_FEWEST_CREDITS = 6
_CENTS_A_DOLLAR = 100

# The reduction for each month before the full age (402(q)): 5/9 of 1% for 36 months, and 5/12 of 1% beyond.
_WORKER_REDUCTION = 5 / 900
_FIRST_EARLY_MONTHS = 36
_FURTHER_REDUCTION = 5 / 1200
# An exact amount is never this close below a step of rounding, but an error of binary arithmetic is.
_ROUNDING_MARGIN = 1e-6


def floor_to_dime(amounts: np.ndarray) -> np.ndarray:
    """Rounded down to ten cents."""
    return np.floor(amounts * 10 + _ROUNDING_MARGIN) / 10


def floor_to_dollar(amounts: np.ndarray) -> np.ndarray:
    """Rounded down to the dollar."""
    return np.floor(amounts + _ROUNDING_MARGIN)


def full_retirement_age(birth_year: np.ndarray) -> np.ndarray:
    """The age at which the benefit is the PIA, in months: from 65 to 67 by year of birth (416(l))."""
    return _by_birth_year("age")[birth_year]


def delayed_credit(birth_year: np.ndarray) -> np.ndarray:
    """What each year of delay past the full age adds, as a share of the PIA: from 3% to 8% (402(w))."""
    return _by_birth_year("delayed_credit")[birth_year]


def _by_birth_year(column: str) -> np.ndarray:
    """A column of us_ages.csv, such as the full retirement age, for each year of birth from 1920 to 2240.

    Each year takes the last row whose `born` is not after it, or the first row if there is none.
    """
    table = parameters("us_ages")
    rows_begun = np.searchsorted(table["born"], YEARS, "right")
    return table[column].to_numpy()[np.maximum(rows_begun - 1, 0)]


def elapsed_years(birth_year: np.ndarray, eligibility_year: np.ndarray) -> np.ndarray:
    """The years after 1950 and after that of turning 21, and before that of eligibility. A whole career has 40."""
    return eligibility_year - np.maximum(birth_year + _FIRST_ELAPSED_AGE, year_index(FIRST_COUNTED_YEAR))


def credits_needed(birth_year: np.ndarray, eligibility_year: np.ndarray) -> np.ndarray:
    """The credits that insure a worker: one for each elapsed year, from 6 to 40 (414(a))."""
    return np.clip(elapsed_years(birth_year, eligibility_year), _FEWEST_CREDITS, RULES["credits"])


class EarningsRecord(NamedTuple):
    """What each person's earnings come to: the AIME, in whole dollars a month, and the credits."""

    aime: np.ndarray
    credits: np.ndarray


def earnings_record(
    histories: Histories,
    birth_year: np.ndarray,
    eligibility_year: np.ndarray,
    until_year: np.ndarray,
    series: UsSeries,
    wage_base: np.ndarray,
) -> EarningsRecord:
    """The AIME and the credits, from the earnings of 1951 up to `until_year`, which is left out (415(b), 413(d)).

        indexed earnings = min(earnings, wage base) × wage index(indexing year) / wage index(year), to the cent
        AIME             = ⌊sum of the N best indexed earnings / (12 × N)⌋
        N                = elapsed years − 5, from 2 to 35
        credits          = Σ min(4, ⌊min(earnings, wage base) / earnings of a credit⌋)

    The indexing year is two years before eligibility: that of turning 60, unless the worker dies before the year of
    turning 62. Earnings from then on are not indexed. The elapsed years run from that of turning 22, or from 1951, up
    to that of eligibility, which is left out.

    The AIME is the average indexed monthly earnings, in whole dollars. The wage base is the most earnings of a year
    that count, and the wage index is the national average wage. The years that are passed count from 1920.
    See docs/pensions.md.
    """
    from sojourn.simulation.pensions.oasdi.kernel import best_years_and_credits

    counted_years = elapsed_years(birth_year, eligibility_year) - _DROPPED_YEARS
    counted_years = np.clip(counted_years, _FEWEST_COUNTED_YEARS, int(RULES["best_years"]))
    best_cents, credits = best_years_and_credits(
        starts=histories.starts,
        years=histories.years,
        earnings=histories.earnings,
        since_year=year_index(FIRST_COUNTED_YEAR),
        until_year=until_year,
        indexing_year=eligibility_year - WAGE_INDEX_LAG,
        counted_years=counted_years,
        wage_index=series.wage_index,
        wage_base=wage_base,
        credit=series.amounts.credit,
    )
    aime = best_cents // (_CENTS_A_DOLLAR * MONTHS_A_YEAR * counted_years)
    return EarningsRecord(aime, credits)


def pia_at_eligibility(
    aime: np.ndarray,
    eligibility_year: np.ndarray,
    series: UsSeries,
    factors: Sequence[np.ndarray | float] = PIA_FACTORS,
) -> np.ndarray:
    """The PIA in the year of eligibility, with that year's bend points, rounded down to ten cents (415(a)(1)):

        PIA = 90% of the AIME up to the first bend + 32% of it between the bends + 15% of it above the second

    The bends are 180 and 1,085 × wage index(eligibility − 2) / wage index(1977), to the nearest dollar. A scenario may
    give other `factors`. See docs/pensions.md.

    >>> in_2005 = np.array([year_index(2005)])  # The bends are 627 and 3,779: 564.30 + 708.80.
    >>> pia_at_eligibility(np.array([2842.0]), in_2005, UsSeries.extended()).tolist()
    [1273.1]
    """
    bends = [series.amounts.first_bend[eligibility_year], series.amounts.second_bend[eligibility_year]]
    return floor_to_dime(_by_slices(aime, bends, factors))


def family_maximum_at_eligibility(pia: np.ndarray, eligibility_year: np.ndarray, series: UsSeries) -> np.ndarray:
    """The most that one record pays to a family, in the year of eligibility, rounded down to ten cents (403(a)):

        maximum = 150%, 272%, 134% and 175% of the four slices of the PIA that the three family bends mark off

    The bends are 230, 332 and 433 × wage index(eligibility − 2) / wage index(1977), to the nearest dollar.
    See docs/pensions.md.
    """
    amounts = series.amounts
    bends_by_year = [amounts.first_family_bend, amounts.second_family_bend, amounts.third_family_bend]
    factors = [RULES[f"{rank}_family_factor"] for rank in ("first", "second", "third", "fourth")]
    return floor_to_dime(_by_slices(pia, [bend[eligibility_year] for bend in bends_by_year], factors))


def _by_slices(amounts: np.ndarray, bends: Sequence[np.ndarray], factors: Sequence[np.ndarray | float]) -> np.ndarray:
    """The sum of each slice of an amount times its factor. There is one more factor than there are bends.

        total = first factor × amount + Σ (factor above the bend − factor below it) × max(0, amount − bend)

    This is the same sum, written so that no slice needs an upper bound.
    """
    total = factors[0] * amounts
    for bend, below, above in zip(bends, factors[:-1], factors[1:], strict=True):
        total += (above - below) * np.maximum(amounts - bend, 0)
    return total


def with_colas(amounts: np.ndarray, first_year: np.ndarray, last_year: np.ndarray, cola: np.ndarray) -> np.ndarray:
    """The amounts after the COLA of each year from the first to the last, both included:

        amount ← amount × (1 + COLA), rounded down to ten cents each time

    See docs/pensions.md.
    """
    from sojourn.simulation.pensions.oasdi.kernel import compound_in_dimes

    return compound_in_dimes(amounts, first_year, last_year, cola)


def early_reduction(months_early: np.ndarray, first_rate: float = _WORKER_REDUCTION) -> np.ndarray:
    """The share that is lost by claiming before the full age (402(q)):

        reduction = first rate × each of the first 36 months + 5/12% × each further month

    The first rate is 5/9% for a worker. There is no reduction from the full age on.
    """
    first_months = np.clip(months_early, 0, _FIRST_EARLY_MONTHS)
    further_months = np.maximum(months_early - _FIRST_EARLY_MONTHS, 0)
    return first_rate * first_months + _FURTHER_REDUCTION * further_months


def claim_factor(age: np.ndarray, full_age: np.ndarray, birth_year: np.ndarray) -> np.ndarray:
    """The benefit over the PIA, for a claim at this age:

        factor = 1 − early reduction + delayed credit × months from the full age to min(age, 70) / 12

    See docs/pensions.md.

    >>> born_in_1960 = np.full(3, year_index(1960))
    >>> claim_factor(12 * np.array([62, 67, 70]), np.full(3, 12 * 67), born_in_1960).round(4).tolist()
    [0.7, 1.0, 1.24]
    """
    months_delayed = np.maximum(np.minimum(age, _LAST_CREDITED_AGE) - full_age, 0)
    return 1 - early_reduction(full_age - age) + delayed_credit(birth_year) * months_delayed / MONTHS_A_YEAR
