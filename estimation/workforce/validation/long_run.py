"""A model's predictions as a valuation reads them: compounded, year after year, up to retirement.

For turnover, that is the share of the obligation whose holders are still there at 62. For salaries, it is the multiple
of today's pay that they then earn. See docs/workforce.md.
"""

from dataclasses import dataclass

import numpy as np

from sojourn.estimation.workforce.samples import Sample

RETIREMENT_AGE = 62
_BAND_STARTS = np.array([0, 30, 40, 45, 50, 55])
_BAND_ENDS = np.append(_BAND_STARTS[1:], RETIREMENT_AGE)
# A band that everybody leaves keeps 1% a year, so that its logarithm exists.
_LOWEST_CHANGE = -0.99
# Keeps an empty band from dividing by zero.
_LEAST_WEIGHT = 1e-300

# A gap this many standard errors wide is more than chance. One under two points is close enough anyway.
_Z = 2.0
_CLOSE_ENOUGH = 0.02
# The bar is higher for a warning than for the choice, since the error leaves out that of the model itself.
_WARNING_Z = 3.3
_WARNING_GAP = 0.03


@dataclass(frozen=True)
class LongRun:
    """The mean factor from today to retirement.

    Attributes:
        actual: On the outcomes that were seen.
        expected: On a model's predictions for the same rows.
        std_error: The standard error of `gap`.
    """

    actual: float
    expected: float
    std_error: float

    @property
    def gap(self) -> float:
        """Expected / actual − 1, which is about the error that the model would make on a DBO."""
        return self.expected / self.actual - 1

    @property
    def holds(self) -> bool:
        """Whether the gap is within two standard errors, or within 2%."""
        return abs(self.gap) <= max(_Z * self.std_error, _CLOSE_ENOUGH)

    @property
    def is_far_off(self) -> bool:
        """Whether the gap is worth a warning: beyond 3.3 standard errors, and beyond 3%."""
        return abs(self.gap) > max(_WARNING_Z * self.std_error, _WARNING_GAP)

    def loses_to(self, nearest: "LongRun") -> bool:
        """Whether this model fails, while the `nearest` holds and is nearer by over one standard error and 1%."""
        further_by = abs(self.gap) - abs(nearest.gap)
        return nearest.holds and not self.holds and further_by > max(self.std_error, _CLOSE_ENOUGH / 2)


def long_run(sample: Sample, predicted: np.ndarray) -> LongRun | None:
    """Compound the actual and the predicted rates up to the age of 62. None for promotions, or without ages.

    Only the rows under 62 count. Each has a weight w = exposure × relative pay × (service + ½)². With r the mean
    outcome of a band of age under those weights, and t the years that an employee has yet to spend in that band:

        factor of an employee = Π over the bands of (1 − r)^t for turnover, or of r^t for a ratio of salaries

    The result is the mean of these factors, weighted by relative pay × (service + ½). Its error follows by the delta
    method. The variance v of a row's outcome is p (1 − p) for a probability, and (y − predicted)² for salaries:

        error of a band's r = √(Σ w² v) / Σ w
        error of the gap = √Σ over the bands of (the mean of t × the error of r)²

    That mean of t is weighted by relative pay × (service + ½) × the employee's expected factor.

    The bands start at the ages of 0, 30, 40, 45, 50 and 55, and a yearly factor is at least 0.01. The `actual` factor
    takes r from the outcomes y, and the `expected` one from the predictions p. The gap is expected / actual − 1. y is 1
    or 0 for an exit in the next year (`binary`), or else next year's salary over this year's. Relative pay is the
    salary over the geometric mean of its census, or 1 if `pay` is not a covariate. Service is in years.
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
    band_of_row = np.searchsorted(_BAND_STARTS, age, "right") - 1

    def sum_by_band(values: np.ndarray) -> np.ndarray:
        return np.bincount(band_of_row, weights=values, minlength=len(_BAND_STARTS))

    band_weights = np.maximum(sum_by_band(weights), _LEAST_WEIGHT)
    # By employee and band.
    years_in_band = np.maximum(_BAND_ENDS - np.maximum(age[:, None], _BAND_STARTS), 0)

    def factors_to_retirement(outcomes: np.ndarray) -> np.ndarray:
        """For each employee, the chance of staying up to the age of 62, or the multiple of today's salary by then.

            f = 1 − outcome for turnover (`binary`), or the outcome itself for a ratio of salaries
            factor = Π over the bands of age of max(Σ w f / Σ w, 0.01) ^ the years yet to spend in the band

        The sums are over the rows of the band, with the `weights` w = exposure × relative pay × (service + ½)².
        """
        yearly_factors = 1 - outcomes if sample.binary else outcomes
        # The mean is of the change, so that a band with no row changes nothing.
        mean_change = sum_by_band(weights * (yearly_factors - 1)) / band_weights
        return np.exp(years_in_band @ np.log1p(np.maximum(mean_change, _LOWEST_CHANGE)))

    rights = sample.rights()
    expected_factors = factors_to_retirement(predicted)
    variances = predicted * (1 - predicted) if sample.binary else (sample.y - predicted) ** 2
    band_errors = np.sqrt(sum_by_band(weights**2 * variances)) / band_weights
    mean_years_in_band = np.average(years_in_band, axis=0, weights=rights * expected_factors)
    return LongRun(
        actual=float(np.average(factors_to_retirement(sample.y), weights=rights)),
        expected=float(np.average(expected_factors, weights=rights)),
        std_error=float(np.linalg.norm(mean_years_in_band * band_errors)),
    )
