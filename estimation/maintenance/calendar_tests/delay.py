"""The law of the delay from the end of a claim to the keying of its closure. See docs/alternatives.md.

A share of the closures is late, by a Weibull number of days. After u days, one is still not keyed with the chance

    unkeyed(u) = share × exp(−((u + ½) / scale) ^ shape)
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from sojourn.bundle.closures import LONGEST_DELAY
from sojourn.estimation.maintenance.calendar_tests.closures import ClosureTest
from sojourn.estimation.maintenance.calendar_tests.yearly_exits import LAGS

# The lowest and highest value of each parameter.
_BOUNDS = {"level": (0.2, 5.0), "scale": (0.2, 150.0), "shape": (0.5, 8.0), "share": (0.05, 1.0)}
# The parameters that each model frees.
_EXPONENTIAL = ("level", "scale")
_WEIBULL = (*_EXPONENTIAL, "shape")
_PARTLY_ON_TIME = (*_EXPONENTIAL, "share")
# One more parameter lowers AIC if it adds more than this to the log-likelihood.
_AIC_GAIN = 1

# The search starts from a delay of two weeks. Its steps are on the logarithms of the parameters.
_FIRST_SCALE = 14.0
_FIRST_STEP = 0.25
_LAST_STEP = 0.003
_LEAST_GAIN = 1e-3

# The delay stops on the day when fewer than this share of the closures are not keyed.
_NEGLIGIBLE = 0.001
# These keep logarithms and quotients finite.
_LARGEST_FORCE = 600
_LEAST_KEYED = 1e-6
_TINY = 1e-9


@dataclass(frozen=True)
class _Parameters:
    """Those of `unkeyed` above, with `scale` in days; and the `level` of the year's forces of exit, over the law's."""

    level: float
    scale: float
    shape: float = 1.0
    share: float = 1.0

    def unkeyed(self) -> np.ndarray:
        """The chance that a closure is not keyed after 0, 1, 2… days."""
        days = np.arange(LONGEST_DELAY) + 0.5
        return self.share * np.exp(-((days / self.scale) ** self.shape))

    def unkeyed_by_span(self) -> np.ndarray:
        """The mean of that chance over each span of days before the end of the window."""
        return np.add.reduceat(self.unkeyed(), LAGS[:-1]) / np.diff(LAGS)

    def moved(self, name: str, factor: float) -> "_Parameters":
        """The same, with one parameter multiplied by `factor`, within its bounds."""
        lowest, highest = _BOUNDS[name]
        value = min(max(getattr(self, name) * factor, lowest), highest)
        return replace(self, **{name: value})


@dataclass(frozen=True, eq=False)
class Delay:
    """A fitted delay.

    Attributes:
        unkeyed: The chance that a closure is not keyed after 0, 1, 2… days, for as long as that is not negligible.
        ended: The share of the claims shown as open that have in fact ended.
    """

    unkeyed: np.ndarray
    ended: float


class _Outcomes(NamedTuple):
    """For each profile of open claim, its chance of `running` to the window's end, and of `ending` in each span."""

    running: np.ndarray
    ending: np.ndarray


class _Likelihood:
    """The likelihood of the last year of the window. The search comes back to the same points, so results are kept."""

    def __init__(self, test: ClosureTest) -> None:
        self._year = test.year
        self._season = test.season
        self._outcomes: dict[float, _Outcomes] = {}
        self._logs: dict[_Parameters, float] = {}

    def outcomes(self, level: float) -> _Outcomes:
        """For each profile of open claim, its chances of running to the window's end and of ending in each span.

        The spans are groups of days of the last year, and span 0 is the latest. `open_forces` is the law's force of
        exit summed over a claim's days at risk in each, as [profile, span]. `level` and the season are factors on it,
        for the year and for the span.

            S(j)      = exp(−Σ over spans i ≥ j of level × season(i) × force(i)),   the survival to the end of span j
            running   = S(0)
            ending(j) = S(j + 1) − S(j),   where S is 1 before the oldest span
        """
        if level not in self._outcomes:
            forces = self._year.open_forces * (level * self._season)
            # Spans go back in time, so the force up to the end of one is its own and that of all those after it here.
            force_so_far = forces[:, ::-1].cumsum(axis=1)[:, ::-1]
            survival_at_end = np.exp(-np.minimum(force_so_far, _LARGEST_FORCE))
            survival_at_start = np.column_stack([survival_at_end[:, 1:], np.ones(len(survival_at_end))])
            self._outcomes[level] = _Outcomes(running=survival_at_end[:, 0], ending=survival_at_start - survival_at_end)
        return self._outcomes[level]

    def log(self, parameters: _Parameters) -> float:
        """The log-likelihood, up to a constant. With m = level × season in each span, it is the sum of

        claims not shown as open:  Σ over spans of (exits × ln(m × (1 − unkeyed)) − m × their force under the law)
        claims shown as open:      Σ over claims of ln(chance of running + Σ over spans of chance of ending × unkeyed)

        The former have ended, or are censored. The latter are left out if they are at or past the law's last day.
        Claims count for their weight.

        The spans are groups of days before the window's end, over its last year. `level` and the season are factors on
        the law's force of exit, for the year and for the span, and the chances of running to the window's end and of
        ending in a span are under m × that force. unkeyed is the chance that a closure is not yet keyed after u days,
        share × exp(−((u + ½) / scale) ^ shape), averaged over the days u of the span.
        """
        if parameters not in self._logs:
            year = self._year
            multiplier = parameters.level * self._season
            unkeyed = parameters.unkeyed_by_span()
            keyed = np.maximum(1 - unkeyed, _LEAST_KEYED)
            outcomes = self.outcomes(parameters.level)
            of_closed = year.actual @ np.log(multiplier * keyed) - multiplier @ year.closed_forces
            of_open = year.open_claims @ np.log(outcomes.running + outcomes.ending @ unkeyed)
            self._logs[parameters] = float(of_closed + of_open)
        return self._logs[parameters]


def fit_delay(test: ClosureTest) -> Delay:
    """The likeliest law of the delay from the end of a claim to the keying of its closure.

        unkeyed(u) = share × exp(−((u + ½) / scale) ^ shape),   the chance that it is not keyed after u days

    It is fitted on the window's last year, together with that year's level of exits. It is exponential, with
    share = shape = 1, unless freeing one of the two adds over 1 to the log-likelihood, and so lowers AIC. Each
    parameter is kept within `_BOUNDS`. The law is cut where unkeyed falls below 0.001, and after 364 days at most.

    A claim that is shown as open has in fact ended with the chance

        hidden / (chance of running + hidden),   where hidden = Σ over spans of chance of ending × unkeyed

    The spans are groups of days before the window's end, and each has its mean unkeyed. The chances of running to that
    end, and of ending in a span, are under level × season × the law's force of exit. `ended` is the mean of the chance
    above, by weight, over the claims shown as open that have not reached the last day of the law of exit.
    """
    likelihood = _Likelihood(test)
    start = _Parameters(level=round(test.level, 3), scale=_FIRST_SCALE)
    exponential = _maximise(likelihood.log, start, _EXPONENTIAL)
    best = exponential
    for free in (_WEIBULL, _PARTLY_ON_TIME):
        richer = _maximise(likelihood.log, exponential, free)
        if likelihood.log(richer) > max(likelihood.log(exponential) + _AIC_GAIN, likelihood.log(best)):
            best = richer

    outcomes = likelihood.outcomes(best.level)
    hidden = outcomes.ending @ best.unkeyed_by_span()
    open_claims = test.year.open_claims
    share_ended = open_claims @ (hidden / (outcomes.running + hidden)) / max(open_claims.sum(), _TINY)
    unkeyed = best.unkeyed()
    return Delay(unkeyed=unkeyed[unkeyed >= _NEGLIGIBLE], ended=float(share_ended))


def _maximise(log_likelihood: Callable[[_Parameters], float], start: _Parameters, free: Sequence[str]) -> _Parameters:
    """A compass search: take the best step up or down on one `free` parameter, and halve the step when none gains.

    Its steps are the same on every machine, and loading SciPy's optimisers would add half to the time of a raw fit.

    A step h multiplies or divides a parameter by exp(h), within its bounds, and is taken if it adds over 0.001 to the
    log-likelihood. h starts at 0.25, and the search ends once it is 0.003 or less.
    """
    best = start
    step = _FIRST_STEP
    while step > _LAST_STEP:
        neighbours = []
        for name in free:
            neighbours += [best.moved(name, np.exp(step)), best.moved(name, np.exp(-step))]
        best_neighbour = max(neighbours, key=log_likelihood)
        if log_likelihood(best_neighbour) > log_likelihood(best) + _LEAST_GAIN:
            best = best_neighbour
        else:
            step /= 2
    return best
