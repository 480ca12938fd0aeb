"""Whether the calendar year is a covariate of a probability: only if the years differ in a way that lasts.

A model that reads the year projects its last level for ever, so the luck of a few years must not pass for a trend.
See docs/workforce.md.
"""

import numpy as np
import pandas as pd
from scipy.stats import norm

from sojourn.estimation.workforce.families.glm import Glm
from sojourn.estimation.workforce.features import FROZEN_YEARS
from sojourn.estimation.workforce.samples import Sample

_SIGNIFICANCE = 0.01
# Keeps a year that expects no event from dividing by zero.
_LEAST_INFORMATION = 1e-9


def has_trend(sample: Sample) -> bool:
    """Whether the yearly rates follow a line, or the last three stand apart, at the 1% level.

    Each year is summed up by how far its logit lies from that of a GLM of the other covariates:

        shift = (actual events − expected events) / information, where information = Σ exposure × p (1 − p)

    The shifts are regressed on the year, and then on being one of the last three years.

    p is that GLM's chance of the event for one employee, and the exposure is in years. Each regression is by least
    squares, weighted by the information. It shows a trend if |slope| > 2.576 × its standard error. With three years or
    fewer, there is none.
    """
    if sample.frame["year"].nunique() <= FROZEN_YEARS:
        return False
    events = _yearly_events(sample)
    information = np.maximum(events["variance"].to_numpy(), _LEAST_INFORMATION)
    shifts = (events["actual"] - events["expected"]).to_numpy() / information
    years = events.index.to_numpy(float)
    is_recent = years > years.max() - FROZEN_YEARS
    return _slope_is_significant(years, shifts, information) or _slope_is_significant(is_recent, shifts, information)


def _yearly_events(sample: Sample) -> pd.DataFrame:
    """By census: the `actual` events, those `expected` from the other covariates, and their `variance`.

        actual = Σ w y        expected = Σ w p        variance = Σ w p (1 − p)

    The sums are over the employees of the census. y is 1 for an event in the next year and else 0, and w is the
    exposure in years. p is the chance under a logit GLM of the main effects of every covariate but the year.
    """
    glm = Glm(sample.without("year"))
    expected = sample.predicted(glm.law(glm.main_effects()))
    by_row = pd.DataFrame({"actual": sample.y, "expected": expected, "variance": expected * (1 - expected)})
    return by_row.mul(sample.weight, axis=0).groupby(sample.frame["year"].to_numpy()).sum()


def _slope_is_significant(regressor: np.ndarray, shifts: np.ndarray, information: np.ndarray) -> bool:
    """A two-sided test at 1% of the slope of the yearly `shifts` of a logit on a `regressor`, such as the year.

    It is by weighted least squares. With w the `information` of a year, which is 1 / the variance of its shift, and
    with x the regressor and s the shift, both less their weighted mean:

        slope = Σ w x s / Σ w x²
        dispersion = Σ w (s − slope × x)² / (years − 2)
        variance of the slope = max(dispersion, 1) / Σ w x²
        significant if |slope| > 2.576 × √variance

    Years that scatter more than chance would make them thus widen the error, but steadier ones do not narrow it.
    """
    shifts = shifts - np.average(shifts, weights=information)
    centred = regressor - np.average(regressor, weights=information)
    sum_of_squares = information @ centred**2
    slope = (information * centred) @ shifts / sum_of_squares
    dispersion = information @ (shifts - slope * centred) ** 2 / (len(shifts) - 2)
    std_error = np.sqrt(max(dispersion, 1) / sum_of_squares)
    return bool(abs(slope) > norm.isf(_SIGNIFICANCE / 2) * std_error)
