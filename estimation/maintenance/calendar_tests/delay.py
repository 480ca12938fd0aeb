"""The law of the delay from the end of a claim to the keying of its closure, by maximum likelihood.

A share of the closures is late, by a Weibull number of days. After u days, one is still not keyed with the chance

    unkeyed(u) = share × exp(−((u + ½) / scale) ^ shape)

A closure in the file has the likelihood of its exit, times 1 − unkeyed. A claim shown as open has that of running
still, plus that of having ended with its closure not yet keyed.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from sojourn.bundle.closures import LONGEST_DELAY
from sojourn.estimation.maintenance.calendar_tests.closures import LAGS, ClosureTest

_BOUNDS = {"level": (0.2, 5.0), "scale": (0.2, 150.0), "shape": (0.5, 8.0), "share": (0.05, 1.0)}
# The parameters that each model frees. The plain exponential delay is kept unless another lowers AIC.
_PLAIN = ("level", "scale")
_RICHER = ((*_PLAIN, "shape"), (*_PLAIN, "share"))
_FIRST_STEP = 0.25
_LAST_STEP = 0.003
_NEGLIGIBLE = 0.001


@dataclass(frozen=True)
class _Parameters:
    """`level` is that of the year's exit rates, over the law's."""

    level: float
    scale: float
    shape: float = 1.0
    share: float = 1.0

    def unkeyed(self) -> np.ndarray:
        return self.share * np.exp(-(((np.arange(LONGEST_DELAY) + 0.5) / self.scale) ** self.shape))

    def unkeyed_by_period(self) -> np.ndarray:
        return np.add.reduceat(self.unkeyed(), LAGS[:-1]) / np.diff(LAGS)

    def moved(self, name: str, factor: float) -> "_Parameters":
        lowest, highest = _BOUNDS[name]
        return replace(self, **{name: min(max(getattr(self, name) * factor, lowest), highest)})


@dataclass(frozen=True, eq=False)
class Delay:
    """`ended` is the share of the claims shown as open that have in fact ended."""

    unkeyed: np.ndarray
    ended: float


def fit_delay(test: ClosureTest) -> Delay:
    """The likeliest delay, and the share of the open claims that have ended under it."""
    year = test.year

    @cache
    def outcomes(level: float) -> tuple[np.ndarray, np.ndarray]:
        """For each profile of open claim: the chance of running to the window's end, and of ending in each period."""
        forces = year.open_forces * (level * test.season)
        # Periods go back in time, so the survival to the end of one is over itself and all those that follow it here.
        at_end = np.exp(-np.minimum(forces[:, ::-1].cumsum(axis=1)[:, ::-1], 600))
        at_start = np.column_stack([at_end[:, 1:], np.ones(len(at_end))])
        return at_end[:, 0], at_start - at_end

    @cache
    def log_likelihood(parameters: _Parameters) -> float:
        levels = parameters.level * test.season
        unkeyed = parameters.unkeyed_by_period()
        running, ending = outcomes(parameters.level)
        of_the_closed = year.actual @ np.log(levels * np.maximum(1 - unkeyed, 1e-6)) - levels @ year.settled
        return float(of_the_closed + year.open_claims @ np.log(running + ending @ unkeyed))

    best = plain = _climb(log_likelihood, _Parameters(level=round(test.level, 3), scale=14.0), _PLAIN)
    for free in _RICHER:
        richer = _climb(log_likelihood, plain, free)
        if log_likelihood(richer) > max(log_likelihood(plain) + 1, log_likelihood(best)):
            best = richer
    running, ending = outcomes(best.level)
    ended = ending @ best.unkeyed_by_period()
    share = year.open_claims @ (ended / (running + ended)) / max(year.open_claims.sum(), 1e-9)
    return Delay(best.unkeyed()[best.unkeyed() >= _NEGLIGIBLE], float(share))


def _climb(height: Callable[[_Parameters], float], start: _Parameters, free: Sequence[str]) -> _Parameters:
    """A compass search: take the best step up or down on one parameter, and halve the step when none gains.

    Its steps are the same on every machine, and loading SciPy's optimisers would add half to the time of a raw fit.
    """
    best = start
    step = _FIRST_STEP
    while step > _LAST_STEP:
        around = [best.moved(name, np.exp(way * step)) for name in free for way in (1, -1)]
        highest = max(around, key=height)
        if height(highest) > height(best) + 1e-3:
            best = highest
        else:
            step /= 2
    return best
