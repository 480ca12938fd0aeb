"""A model's predictions as a valuation reads them: compounded, year after year, up to retirement.

For turnover, that is the share of the obligation whose holders are still there at 62. For salaries, it is the multiple
of today's pay that they then earn. See docs/workforce.md.
"""

from dataclasses import dataclass

import numpy as np

from sojourn.estimation.workforce.samples import Sample

RETIREMENT_AGE = 62
_BANDS = np.array([0, 30, 40, 45, 50, 55, RETIREMENT_AGE])
# A gap this many standard errors wide is more than chance. One under two points is close enough anyway.
_Z = 2.0
_CLOSE_ENOUGH = 0.02
_WARNING_Z = 3.3
_WARNING_GAP = 0.03


@dataclass(frozen=True)
class LongRun:
    """On the outcomes that were seen, and on a model's predictions for the same rows. The error is that of `gap`."""

    actual: float
    expected: float
    std_error: float

    @property
    def gap(self) -> float:
        """About the error that the model would make on a DBO."""
        return self.expected / self.actual - 1


def long_run(sample: Sample, predicted: np.ndarray) -> LongRun | None:
    """With r the mean rate of each band of age, weighted as in a valuation, and t the years that remain in it:

        factor of an employee = Π over the bands of (1 − r)^t for turnover, or of r^t for a ratio of salaries

    The result is the mean of these factors, weighted by pay × service. None for a law of promotion, or without ages.
    """
    if sample.law == "promotion" or "age" not in sample.frame:
        return None
    working = np.flatnonzero(sample.frame["age"] < RETIREMENT_AGE)
    if not len(working):
        return None
    sample = sample.take(working)
    predicted = predicted[working]
    age = sample.frame["age"].to_numpy()
    weights = sample.valuation_weights()
    band = np.searchsorted(_BANDS, age, "right") - 1
    bands = len(_BANDS) - 1
    totals = np.maximum(np.bincount(band, weights, bands), 1e-300)
    years_in_band = np.maximum(_BANDS[1:] - np.maximum(age[:, None], _BANDS[:-1]), 0)

    def factors(values: np.ndarray) -> np.ndarray:
        yearly = 1 - values if sample.binary else values
        change = np.bincount(band, weights * (yearly - 1), bands) / totals
        return np.exp(years_in_band @ np.log1p(np.maximum(change, -0.99)))

    rights = sample.rights()
    actual = np.average(factors(sample.y), weights=rights)
    expected = np.average(factors(predicted), weights=rights)
    variances = predicted * (1 - predicted) if sample.binary else (sample.y - predicted) ** 2
    band_errors = np.sqrt(np.bincount(band, weights**2 * variances, bands)) / totals
    years_read = np.average(years_in_band, axis=0, weights=rights * factors(predicted))
    return LongRun(float(actual), float(expected), float(np.linalg.norm(years_read * band_errors)))


def holds(result: LongRun) -> bool:
    return abs(result.gap) <= max(_Z * result.std_error, _CLOSE_ENOUGH)


def misses(result: LongRun, nearest: LongRun) -> bool:
    """Whether a model is off by more than chance, where the model that comes `nearest` holds and is clearly better."""
    further = abs(result.gap) - abs(nearest.gap)
    return holds(nearest) and not holds(result) and further > max(result.std_error, _CLOSE_ENOUGH / 2)


def is_far_off(result: LongRun) -> bool:
    """Worth a warning. The bar is higher than for the choice, since the error leaves out that of the model itself."""
    return abs(result.gap) > max(_WARNING_Z * result.std_error, _WARNING_GAP)
