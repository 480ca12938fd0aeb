"""The law of the delay from the end of a claim to the keying of its closure, by maximum likelihood.

A share of the closures is late, by a Weibull number of days. After u days, one is still not keyed with the chance

    unkeyed(u) = share × exp(−((u + ½) / scale) ^ shape)

A closure in the file has the likelihood of its exit, times 1 − unkeyed. A claim shown as open has that of running
still, plus that of having ended with its closure not yet keyed.
"""

from dataclasses import dataclass

import numpy as np
from scipy import optimize

from sojourn.bundle.closures import LONGEST_DELAY
from sojourn.estimation.maintenance.calendar_tests.closures import LAGS, ClosureTest

# The logs of: the level of the year's exit rates, the scale, the shape and the share.
_LOWEST, _HIGHEST = np.log([0.2, 0.2, 0.5, 0.05]), np.log([5, 150, 8, 1])
# The parameters that each model frees. The plain exponential delay is kept unless another lowers AIC.
_MODELS = ([0, 1], [0, 1, 2], [0, 1, 3])
_NEGLIGIBLE = 0.001


@dataclass(frozen=True, eq=False)
class Delay:
    """`ended` is the share of the claims shown as open that have in fact ended."""

    unkeyed: np.ndarray
    ended: float


def fit_delay(test: ClosureTest) -> Delay:
    # The exits that are missing, in days of the usual flow, are about the mean delay.
    missing = np.maximum(1 - test.year.actual / np.maximum(test.expected, 1e-9), 0) * np.diff(LAGS)
    start = np.clip(np.log([test.level, max(missing[LAGS[1:] <= 56].sum(), 1), 1, 1]), _LOWEST, _HIGHEST)
    fits = [_fit(test, start, _MODELS[0])]
    fits += [_fit(test, fits[0][1], free) for free in _MODELS[1:]]
    _, best = min(fits, key=lambda fit: fit[0])
    # Three digits are all that the data give, and another machine's search finds the same.
    best = best.round(3)
    running, ended = _open_claims(test, best)
    claims = test.year.open_claims
    share = float(claims @ (ended / (running + ended)) / claims.sum()) if claims.sum() else 0.0
    unkeyed = _unkeyed(best)
    return Delay(unkeyed[unkeyed >= _NEGLIGIBLE], share)


def _fit(test: ClosureTest, start: np.ndarray, free: list[int]) -> tuple[float, np.ndarray]:
    """AIC, and the parameters."""

    def with_values(values: np.ndarray) -> np.ndarray:
        parameters = start.copy()
        parameters[free] = values
        return parameters

    bounds = list(zip(_LOWEST[free], _HIGHEST[free], strict=True))
    found = optimize.minimize(
        lambda values: -_log_likelihood(test, with_values(values)), start[free], method="L-BFGS-B", bounds=bounds
    )
    return 2 * found.fun + 2 * len(free), with_values(found.x)


def _unkeyed(parameters: np.ndarray) -> np.ndarray:
    _, scale, shape, share = np.exp(parameters)
    return share * np.exp(-(((np.arange(LONGEST_DELAY) + 0.5) / scale) ** shape))


def _by_period(parameters: np.ndarray) -> np.ndarray:
    return np.add.reduceat(_unkeyed(parameters), LAGS[:-1]) / np.diff(LAGS)


def _open_claims(test: ClosureTest, parameters: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For each profile: the chance of running to the end of the window, and that of an exit that is not keyed."""
    forces = test.year.open_forces * (np.exp(parameters[0]) * test.season)
    # Periods go back in time, so the survival to the end of one is over itself and all those after it.
    survival = np.exp(-np.minimum(forces[:, ::-1].cumsum(axis=1)[:, ::-1], 600))
    at_start = np.column_stack([survival[:, 1:], np.ones(len(survival))])
    return survival[:, 0], (at_start - survival) @ _by_period(parameters)


def _log_likelihood(test: ClosureTest, parameters: np.ndarray) -> float:
    year, level = test.year, np.exp(parameters[0]) * test.season
    keyed = np.maximum(1 - _by_period(parameters), 1e-6)
    closed = year.actual @ np.log(level * keyed) - level @ year.settled
    running, ended = _open_claims(test, parameters)
    return float(closed + year.open_claims @ np.log(running + ended))
