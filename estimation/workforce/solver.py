"""Newton's method for a logit, or for a Gamma law with a log link, with a normal prior on each coefficient."""

from dataclasses import dataclass

import numpy as np

from sojourn.bundle.models import inverse_link
from sojourn.estimation.workforce.samples import Sample

_MOST_STEPS = 60


@dataclass(frozen=True)
class Solution:
    coefficients: np.ndarray
    deviance: float
    dispersion: float


def solve(
    sample: Sample, design: np.ndarray, precision: np.ndarray, start: np.ndarray, offset: np.ndarray | float = 0.0
) -> Solution:
    """The coefficients β that minimise deviance(offset + design β) + Σ precision × β²."""
    y = sample.y
    weight = sample.weight
    beta = start
    linear = offset + design @ start
    for _ in range(_MOST_STEPS):
        fitted = inverse_link(sample.link, linear)
        if sample.binary:
            residual = y - fitted
            variance = fitted * (1 - fitted)
            dispersion = 1.0
        else:
            residual = y / fitted - 1
            variance = np.ones(len(y))
            dispersion = max(float(np.mean(residual**2)), 1e-12)
        slope = design.T @ (weight * residual) - precision * beta
        rooted = design * np.sqrt(weight * variance)[:, None]
        step = np.linalg.solve(rooted.T @ rooted + np.diag(precision), slope)
        before = _deviance(sample, linear) + precision @ beta**2
        change = design @ step
        while _deviance(sample, linear + change) + precision @ (beta + step) ** 2 > before + 1e-9:
            step = step / 2
            change = change / 2
        beta = beta + step
        linear = linear + change
        if slope @ step < 0.01 * dispersion:
            break
    return Solution(beta, _deviance(sample, linear), dispersion)


def _deviance(sample: Sample, linear: np.ndarray) -> float:
    if sample.binary:
        losses = np.logaddexp(0, linear) - sample.y * linear
    else:
        losses = sample.y * np.exp(-linear) - 1 - np.log(sample.y) + linear
    return float(2 * sample.weight @ losses)
