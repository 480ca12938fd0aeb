"""US Social Security's retirement benefit. Amounts are monthly dollars; years are places on the axis of years."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sojourn.simulation.legislation.tables import YEARS, parameters, rules_of
from sojourn.simulation.legislation.us import Series

RULES = rules_of("oasdi")
FACTORS = tuple(RULES[f"{rank}_factor"] for rank in ("first", "second", "third"))
EARLIEST, LATEST = 62 * 12, 70 * 12
FIRST_YEAR = 1951 - YEARS[0]


def floored(amounts: np.ndarray, per_dollar: int = 10) -> np.ndarray:
    """To ten cents, or to the dollar. Exact amounts are never within a millionth below a step; rounding errors are."""
    return np.floor(amounts * per_dollar + 1e-6) / per_dollar


def by_cohort(column: str, born: np.ndarray) -> np.ndarray:
    """The full retirement `age`, in months, or the yearly `delayed_credit`."""
    table = parameters("us_ages")
    return table[column].to_numpy()[np.maximum(np.searchsorted(table["born"], YEARS, "right") - 1, 0)][born]


@dataclass(frozen=True, eq=False)
class Histories:
    """The years and earnings of person i are those from `starts[i]` up to `starts[i + 1]`."""

    starts: np.ndarray
    years: np.ndarray
    earnings: np.ndarray


def elapsed_years(born: np.ndarray, eligible: np.ndarray) -> np.ndarray:
    """After 1950 and the age of 21, and before the year of turning 62 or of death."""
    return eligible - np.maximum(born + 22, FIRST_YEAR)


def averages(
    histories: Histories, born: np.ndarray, eligible: np.ndarray, until: np.ndarray, series: Series, base: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The AIME and the credits, from the years before `until`.

    Earnings are capped at their year's base, and indexed to the wages of two years before eligibility.
    """
    from sojourn.simulation.pensions.oasdi.kernel import best_years

    counted = np.clip(elapsed_years(born, eligible) - 5, 2, int(RULES["best_years"]))
    tables = series.wage_index, base, series.amounts["credit"]
    cents, credits = best_years(
        histories.starts, histories.years, histories.earnings, eligible - 2, FIRST_YEAR, until, counted, *tables
    )
    return cents // (1200 * counted), credits


def credits_needed(born: np.ndarray, eligible: np.ndarray) -> np.ndarray:
    return np.clip(elapsed_years(born, eligible), 6, RULES["credits"])


def _sliced(amounts: np.ndarray, bends: Sequence[np.ndarray], factors: Sequence[np.ndarray | float]) -> np.ndarray:
    total = factors[0] * amounts
    for bend, below, above in zip(bends, factors, factors[1:], strict=False):
        total += (above - below) * np.maximum(amounts - bend, 0)
    return floored(total)


def first_pia(
    aime: np.ndarray, eligible: np.ndarray, series: Series, factors: Sequence[np.ndarray | float] = FACTORS
) -> np.ndarray:
    """The primary insurance amount in the year of eligibility."""
    return _sliced(aime, [series.amounts[f"{rank}_bend"][eligible] for rank in ("first", "second")], factors)


def first_family_maximum(pia: np.ndarray, eligible: np.ndarray, series: Series) -> np.ndarray:
    bends = [series.amounts[f"{rank}_family_bend"][eligible] for rank in ("first", "second", "third")]
    return _sliced(pia, bends, [RULES[f"{rank}_family_factor"] for rank in ("first", "second", "third", "fourth")])


def adjusted(amounts: np.ndarray, eligible: np.ndarray, last: np.ndarray, cola: np.ndarray) -> np.ndarray:
    """After each COLA from the year of eligibility to the `last`, floored to ten cents each time."""
    from sojourn.simulation.pensions.oasdi.kernel import compound

    return compound(amounts, eligible, last, cola)


def reduction(months_early: np.ndarray, at_first: float = 5 / 900) -> np.ndarray:
    """`at_first` for each of 36 months, and 5/12% for each further one."""
    return at_first * np.clip(months_early, 0, 36) + 5 / 1200 * np.maximum(months_early - 36, 0)


def claim_factor(age: np.ndarray, full_age: np.ndarray, born: np.ndarray) -> np.ndarray:
    """The benefit over the PIA, for a claim at this age in months."""
    delay = np.maximum(np.minimum(age, LATEST) - full_age, 0)
    return 1 - reduction(full_age - age) + by_cohort("delayed_credit", born) * delay / 12
