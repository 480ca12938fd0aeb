"""What a worker's record gives the family under US Social Security, and the earnings test."""

import numpy as np

from sojourn.simulation.legislation.us import Series
from sojourn.simulation.pensions.oasdi.formula import RULES, by_cohort, floored, reduction

WIDOW_AGE = 60 * 12


def within_maximum(
    adult: np.ndarray, child: np.ndarray, children: np.ndarray, room: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """An adult's amount and each child's, cut in proportion to fit, before any reduction for age."""
    claimed = adult + child * children
    share = np.minimum(room / np.where(claimed > 0, claimed, 1), 1)
    return floored(adult * share), floored(child * share) * (children > 0)


def spouse_benefit(amount: np.ndarray, own_pia: np.ndarray, age: np.ndarray, born: np.ndarray) -> np.ndarray:
    """What is paid on top of the spouse's own benefit. Delay earns a spouse nothing."""
    return floored(np.maximum(amount - own_pia, 0) * (1 - reduction(by_cohort("age", born) - age, 25 / 3600)), 1)


def survivor_factor(age: np.ndarray, born: np.ndarray) -> np.ndarray:
    """From 71.5% at 60 to all at the full age, which for a survivor is that of people born two years before."""
    full = by_cohort("age", np.maximum(born - 2, 0))
    return 1 - RULES["survivor_reduction"] * np.maximum(full - age, 0) / (full - WIDOW_AGE)


def withheld(
    earnings: np.ndarray, benefits: np.ndarray, month: np.ndarray, full_month: np.ndarray, series: Series
) -> np.ndarray:
    """Of the benefits for the months of the claim's year before the full age. Months are counted on the axis.

    It is half of earnings above the lower exempt amount. In the year of the full age, it is a third of those above the
    higher one, among the earnings of the months before, taken as even over the year.
    """
    year, last = month // 12, full_month // 12 == month // 12
    lower, higher = (12 * series.amounts[f"{name}_exempt"][year] for name in ("lower", "higher"))
    excess = np.where(last, (earnings * (full_month % 12) / 12 - higher) / 3, (earnings - lower) / 2)
    months = np.minimum(full_month, 12 * year + 12) - month
    return np.where((months > 0) & (earnings > 0), np.clip(floored(excess, 1), 0, months * benefits), 0)
