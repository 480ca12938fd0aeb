"""Newton's method for a logit, or for a Gamma law with a log link, with a normal prior on each coefficient.

The choice of terms and the balancing need hundreds of fits. This plain solver, which can start from an earlier
solution, makes them affordable. The GLM that goes into the bundle is fitted again by statsmodels.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sojourn.bundle.models import inverse_link
from sojourn.estimation.workforce.samples import Sample

# The precision of an intercept's prior: as good as none, yet enough to keep the equations solvable.
NO_PRIOR = 1e-6
_MOST_STEPS = 60
# The search ends after a step that gains about this little, in deviance over dispersion.
_LEAST_GAIN = 0.01
_ROUNDING_ERROR = 1e-9
_LEAST_DISPERSION = 1e-12


@dataclass(frozen=True)
class Solution:
    """A fitted GLM.

    Attributes:
        coefficients: One for each column of the design.
        deviance: That of the data, without the priors' penalty.
        dispersion: 1 for a logit. For a Gamma law, the mean of (y / fitted − 1)².
    """

    coefficients: np.ndarray
    deviance: float
    dispersion: float


class _Scoring(NamedTuple):
    """Each row's `residual` and `information` on the scale of the link, and the `dispersion` of the whole."""

    residual: np.ndarray
    information: np.ndarray
    dispersion: float


def solve(
    sample: Sample, design: np.ndarray, precision: np.ndarray, start: np.ndarray, offset: np.ndarray | float = 0.0
) -> Solution:
    """The coefficients β that minimise deviance(offset + X β) + Σ precision × β², from the coefficients `start`.

    X is the `design`, [row, coefficient]. With w the exposure, each step of Fisher's scoring is

        score = X' (w × residual) − precision × β
        step = (X' diag(w × information) X + diag(precision))⁻¹ score

    and is halved until it does not raise what is being minimised. With μ the fitted value of a row:

        logit:   residual = y − μ        information = μ (1 − μ)
        Gamma:   residual = y / μ − 1    information = 1

    A row is one employee at one census. Its outcome y is 1 or 0 for an exit or a promotion in the next year (`binary`),
    or else next year's salary over this year's. With η = offset + X β, and exposure in years:

        logit:   μ = 1 / (1 + exp(−η))   deviance = 2 Σ w (ln(1 + exp(η)) − y η)
        Gamma:   μ = exp(η)              deviance = 2 Σ w (y / μ − 1 − ln(y / μ))

    The search ends when score × step < 0.01 × the dispersion, which is 1 for a logit and else the mean of residual².
    """

    def objective(linear: np.ndarray, beta: np.ndarray) -> float:
        return _deviance(sample, linear) + precision @ beta**2

    beta = start
    linear = offset + design @ start
    for _ in range(_MOST_STEPS):
        scoring = _scoring(sample, inverse_link(sample.link, linear))
        score = design.T @ (sample.weight * scoring.residual) - precision * beta
        weighted_design = design * np.sqrt(sample.weight * scoring.information)[:, None]
        step = np.linalg.solve(weighted_design.T @ weighted_design + np.diag(precision), score)
        linear_step = design @ step
        objective_before = objective(linear, beta)
        while objective(linear + linear_step, beta + step) > objective_before + _ROUNDING_ERROR:
            step = step / 2
            linear_step = linear_step / 2
        beta = beta + step
        linear = linear + linear_step
        if score @ step < _LEAST_GAIN * scoring.dispersion:
            break
    return Solution(coefficients=beta, deviance=_deviance(sample, linear), dispersion=scoring.dispersion)


def _scoring(sample: Sample, fitted: np.ndarray) -> _Scoring:
    """What a step of Fisher's scoring needs of each row, whose outcome is y and whose `fitted` value is μ.

        logit:   residual = y − μ        information = μ (1 − μ)    dispersion = 1
        Gamma:   residual = y / μ − 1    information = 1            dispersion = the mean of residual², at least 10⁻¹²

    The logit is for an event (`binary`), with y = 1 or 0. The Gamma law, with a log link, is for next year's salary
    over this year's.
    """
    if sample.binary:
        return _Scoring(residual=sample.y - fitted, information=fitted * (1 - fitted), dispersion=1.0)
    residual = sample.y / fitted - 1
    dispersion = max(float(np.mean(residual**2)), _LEAST_DISPERSION)
    return _Scoring(residual=residual, information=np.ones(len(sample)), dispersion=dispersion)


def _deviance(sample: Sample, linear: np.ndarray) -> float:
    """The deviance at the linear predictor η, with w the exposure.

        logit: 2 Σ w (ln(1 + exp(η)) − y η)
        Gamma: 2 Σ w (y exp(−η) − 1 − ln y + η)

    The logit is for an event (`binary`), with y = 1 or 0. The Gamma law is for y = next year's salary over this year's.
    Exposure is in years. See docs/workforce.md.
    """
    if sample.binary:
        losses = np.logaddexp(0, linear) - sample.y * linear
    else:
        losses = sample.y * np.exp(-linear) - 1 - np.log(sample.y) + linear
    return float(2 * sample.weight @ losses)
