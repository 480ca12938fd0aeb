"""Actual over expected events, with 95% intervals. See docs/dossier.md."""

import numpy as np
from scipy import stats

_LOWER_QUANTILE = 0.025
_UPPER_QUANTILE = 0.975
# A count below this is taken for zero.
_TINY = 1e-9
# With this many trials for each event, a binomial count is a Poisson one.
_POISSON_TRIALS = 1e9


def ratios(actual: np.ndarray, expected: np.ndarray, exposure: np.ndarray) -> dict[str, np.ndarray]:
    """The columns `actual`, `expected`, `ratio`, `lower` and `upper` of a table of actual over expected events.

    The bounds are Clopper and Pearson's exact ones on the rate of d events in n trials, on the scale of the ratio:

        ratio = d / expected
        lower = the 2.5% quantile of Beta(d, n − d + 1) × n / expected,   or 0 if d = 0
        upper = the 97.5% quantile of Beta(d + 1, n − d) × n / expected,  or n / expected if d = n

    All three are NaN where nothing is expected.

    >>> table = ratios(actual=np.array([0.0]), expected=np.array([2.0]), exposure=np.array([10.0]))
    >>> table["upper"].round(4).tolist(), round((1 - 0.025 ** (1 / 10)) * 10 / 2, 4)
    ([1.5425], 1.5425)
    """
    stayers = np.maximum(exposure - actual, 0)
    lowest_rate = np.where(actual > 0, stats.beta.ppf(_LOWER_QUANTILE, np.maximum(actual, _TINY), stayers + 1), 0)
    highest_rate = np.where(stayers > 0, stats.beta.ppf(_UPPER_QUANTILE, actual + 1, np.maximum(stayers, _TINY)), 1)
    over_expected = np.divide(1, expected, out=np.full(np.shape(expected), np.nan), where=expected > _TINY)
    return {
        "actual": actual,
        "expected": expected,
        "ratio": actual * over_expected,
        "lower": lowest_rate * exposure * over_expected,
        "upper": highest_rate * exposure * over_expected,
    }


def pooled_ratios(actual: np.ndarray, expected: np.ndarray, variance: np.ndarray) -> dict[str, np.ndarray]:
    """Actual over expected events, with a 95% interval, for events that are summed over cells of unequal rates.

    The bounds are Clopper and Pearson's, for the binomial count that has the same mean and variance. With d the
    `actual` events, and n the number of trials of that count:

        n = max(expected² / (expected − variance), d)
        ratio = d / expected
        lower = the 2.5% quantile of Beta(d, n − d + 1) × n / expected,   or 0 if d = 0
        upper = the 97.5% quantile of Beta(d + 1, n − d) × n / expected,  or n / expected if d = n

    A variance that is not below the mean gives the bounds of a Poisson count, by n = 10⁹ × (1 + d). The result also has
    the columns `actual` and `expected`.
    """
    shortfall = expected - variance
    poisson_trials = np.array(_POISSON_TRIALS * (1 + actual))
    trials = np.divide(expected**2, shortfall, out=poisson_trials, where=shortfall > _TINY)
    return ratios(actual, expected, np.maximum(trials, actual))
