"""The parametric tail that carries a law on past its data. See docs/graduation.md."""

from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np
from scipy import optimize

from sojourn.bundle.curves import Curve
from sojourn.estimation.maintenance.graduation.experience import Experience
from sojourn.estimation.maintenance.graduation.periods import Periods

# A tail is fitted on this many exits where the data allow, and never on fewer than the second.
_AMPLE_EXITS = 100
_FEWEST_EXITS = 5
# A default start leaves this many periods to fit on. A Weibull tail needs exits in as many.
_FEWEST_PERIODS = 3
# A tail with no maximum duration ends when this share of the claims open at the end of the data remains.
_NEGLIGIBLE_SHARE = 1e-4
_FIFTY_YEARS = 18_262
# Bounds on ln(force of exit) that keep exponentials finite. Past them, the rate is 0 or 1 to the last digit.
_LOG_FORCE_RANGE_IN_FIT = (-50, 6)
_HIGHEST_LOG_FORCE = 10
# The search aims at the first slope of the loss, and is taken to have failed if it ends above the second.
_SLOPE_SOUGHT = 1e-9
_SLOPE_ACCEPTED = 1e-5


@dataclass(frozen=True)
class Tail:
    """A Weibull law of shape b + 1, or an exponential law where b is held at 0. Over period k,

        force of exit μ(k) = exp(a + b × ln((k − ½) / (start − ½)))
        exit rate          = 1 − exp(−μ(k))

    Attributes:
        start: The first period on which it is fitted.
        applies: The first period to which it gives its rate.
        parameters: (a, b) for a Weibull tail, and (a) for an exponential one.
        covariance: That of the estimate of the parameters.
    """

    start: int
    applies: int
    parameters: np.ndarray
    covariance: np.ndarray

    @property
    def is_weibull(self) -> bool:
        return len(self.parameters) == 2

    @property
    def shape(self) -> float:
        return float(1 + self.parameters[1]) if self.is_weibull else 1.0

    def rates(self, last: int, parameters: np.ndarray | None = None) -> np.ndarray:
        """The exit rates of periods 1 to `last`. Given other `parameters`, one set a row, it has a row for each.

        With the parameters (a, b), where b = 0 for an exponential tail, and `start` the first period of the fit:

            force of exit μ(k) = exp(min(a + b × ln((k − ½) / (start − ½)), 10))
            exit rate(k)       = 1 − exp(−μ(k))
        """
        if parameters is None:
            parameters = self.parameters
        log_force = parameters @ _design(np.arange(1, last + 1), self.start, self.is_weibull).T
        return -np.expm1(-np.exp(np.minimum(log_force, _HIGHEST_LOG_FORCE)))

    def last_period(self, periods: Periods) -> int:
        """The period in which the claims open at the end of the data fall to 1 in 10,000; at most 50 years.

        With n = `periods.count` periods of data, and q the tail's exit rates, it is the first k for which

            Π over n < j ≤ k of (1 − q(j)) ≤ 0.0001

        If the data themselves go past 50 years, it is n.
        """
        longest = max(_FIFTY_YEARS // periods.length, periods.count)
        remaining = np.cumprod(1 - self.rates(longest)[periods.count :])
        return min(periods.count + 1 + int((remaining > _NEGLIGIBLE_SHARE).sum()), longest)


def _design(period_numbers: np.ndarray, start: int, weibull: bool) -> np.ndarray:
    """What multiplies a and b in ln μ(k): a row for each period, and a column for each parameter."""
    columns = np.column_stack([np.ones(len(period_numbers)), np.log((period_numbers - 0.5) / (start - 0.5))])
    return columns if weibull else columns[:, :1]


def fit_tail(observed: Experience, weibull: bool, start: int | None, breaks: Collection[int]) -> Tail | None:
    """Fit a Weibull or exponential tail on the periods from `start`, breaks excepted. In period k:

        force of exit μ(k) = exp(a + b × ln((k − ½) / (start − ½))),   with b = 0 unless `weibull`
        exit rate          = 1 − exp(−μ(k))

    (a, b) maximise the binomial log-likelihood Σ exits × ln(exit rate) − Σ (exposure − exits) × μ. Their covariance is
    the inverse of the Fisher information.

    With a `start`, the tail also replaces the graduated rates from there. Without one, it applies only after the data,
    and is fitted from the latest period that leaves 100 exits and 3 periods, or from a later one in a thin segment or
    after a break.

    The result is None with under 5 exits, with no claim that stays, with exits in under 3 periods for a Weibull tail,
    or if the search does not converge.
    """
    exits = observed.exits[0]
    stayers = observed.exposure[0] - exits
    period_numbers = np.arange(1, len(exits) + 1)
    usable = (observed.exposure[0] > 0) & ~np.isin(period_numbers, list(breaks))
    applies = len(exits) + 1 if start is None else start
    if start is None:
        start = _default_start(exits, usable, breaks)

    fitted = usable & (period_numbers >= start)
    exits = exits[fitted]
    stayers = stayers[fitted]
    periods_needed = _FEWEST_PERIODS if weibull else 1
    if exits.sum() < _FEWEST_EXITS or stayers.sum() <= 0 or np.count_nonzero(exits) < periods_needed:
        return None
    design = _design(period_numbers[fitted], start, weibull)
    parameters = _maximum_likelihood(design, exits, stayers)
    if parameters is None:
        return None
    covariance = np.linalg.inv(_fisher_information(design, parameters, exposure=exits + stayers))
    return Tail(start=start, applies=applies, parameters=parameters, covariance=covariance)


def _default_start(exits: np.ndarray, usable: np.ndarray, breaks: Collection[int]) -> int:
    """The first period to fit a tail on: the latest one that leaves 100 exits and 3 periods, breaks excepted.

    A thin segment would have to go far back for 100 exits. Early rates are far higher, and would cut its tail short,
    so it keeps to the later half of the data, or as near to that as 5 exits allow. In any case, the tail starts after
    the last break.

    With L(x) the latest period from which 3 `usable` periods and x of their exits remain, or 0 if there is none:

        start = max(L(100), min(L(5), ⌊number of periods / 2⌋ + 1), the last break within the data + 1)
    """
    exits_from = np.cumsum(np.where(usable, exits, 0)[::-1])[::-1]
    periods_from = np.cumsum(usable[::-1])[::-1]

    def latest_start_leaving(least_exits: int) -> int:
        # Both totals only fall, so the number of periods that qualify is also the last of them.
        return int(((exits_from >= least_exits) & (periods_from >= _FEWEST_PERIODS)).sum())

    later_half = len(exits) // 2 + 1
    start = max(latest_start_leaving(_AMPLE_EXITS), min(latest_start_leaving(_FEWEST_EXITS), later_half))
    last_break = max((period for period in breaks if period <= len(exits)), default=0)
    return max(start, last_break + 1)


def _force(design: np.ndarray, parameters: np.ndarray) -> np.ndarray:
    return np.exp(np.clip(design @ parameters, *_LOG_FORCE_RANGE_IN_FIT))


def _maximum_likelihood(design: np.ndarray, exits: np.ndarray, stayers: np.ndarray) -> np.ndarray | None:
    """The parameters that maximise the binomial likelihood of the periods; None if the search does not converge.

        log-likelihood = Σ exits × ln(1 − exp(−μ)) − Σ stayers × μ

    The force of exit of each period is μ = exp(design @ parameters), and its stayers are its exposure less its exits.
    """

    def loss_and_gradient(parameters: np.ndarray) -> tuple[float, np.ndarray]:
        """Minus the binomial log-likelihood, and its gradient in the parameters, both divided by the total exits.

        With μ = exp(design @ parameters) the force of exit of each period, and stayers = exposure − exits:

            loss     = Σ stayers × μ − Σ exits × ln(1 − exp(−μ))
            gradient = Σ the period's row of the design × μ × (stayers − exits / (exp(μ) − 1))
        """
        force = _force(design, parameters)
        loss = stayers @ force - exits @ np.log(-np.expm1(-force))
        gradient = design.T @ (force * (stayers - exits / np.expm1(force)))
        # Both are taken for one exit, so that the same tolerances serve books of any size.
        return loss / exits.sum(), gradient / exits.sum()

    # The search starts from the constant force that fits best.
    guess = np.zeros(design.shape[1])
    guess[0] = np.log(np.log1p(exits.sum() / stayers.sum()))
    best = optimize.minimize(loss_and_gradient, guess, jac=True, method="BFGS", options={"gtol": _SLOPE_SOUGHT})
    if np.abs(best.jac).max() > _SLOPE_ACCEPTED:
        return None
    return best.x


def _fisher_information(design: np.ndarray, parameters: np.ndarray, exposure: np.ndarray) -> np.ndarray:
    """The expected information on the parameters: Xᵀ W X, with the weights exposure × μ² / (exp(μ) − 1).

    X is the `design`, with a row for each period, and μ = exp(X @ parameters) is the force of exit over that period. W
    is diagonal, and the exposure is a number of claims at risk.
    """
    force = _force(design, parameters)
    weights = exposure * force**2 / np.expm1(force)
    return design.T @ (design * weights[:, None])


def with_tail(curve: Curve, tail: Tail, last_period: int, periods: Periods, random: np.random.Generator) -> Curve:
    """A graduated curve with the tail's rates up to `last_period`, the same at every age.

    Breaks keep their own rate, and so do the first periods if they are not observed in full. In the tail, exits fall
    evenly within a period, and passages keep the share of exits that they have in that period, or in the last observed.

    Those aside, each period k from `tail.applies` on, and each past the data, has

        rate(k) = 1 − exp(−exp(a + b × ln((k − ½) / (tail.start − ½))))

    (a, b) are the tail's parameters, with b = 0 if it is exponential. Each draw of the curve takes its own from the
    normal law that has their estimate for mean, and their covariance.
    """
    assert curve.draws is not None and curve.spread is not None
    period_numbers = np.arange(1, last_period + 1)
    is_break = np.isin(period_numbers, list(periods.breaks))
    begins_unobserved = (period_numbers - 1) * periods.length < periods.first_day
    has_data = period_numbers <= periods.count
    before_the_tail = period_numbers < tail.applies
    keeps_its_rate = has_data & (before_the_tail | is_break | begins_unobserved)
    # The column of the graduated curve for each period: its own, or the last for a period past the data.
    column = np.minimum(period_numbers, periods.count) - 1

    rates = np.where(keeps_its_rate, curve.rates[:, column], tail.rates(last_period))
    passage = None
    if curve.passage is not None:
        share = np.divide(curve.passage, curve.rates, out=np.zeros_like(curve.rates), where=curve.rates > 0)
        passage = rates * share[:, column]
    spread = np.where(keeps_its_rate[:, None], curve.spread.reshape(-1, periods.length)[column], 1 / periods.length)
    drawn_parameters = random.multivariate_normal(tail.parameters, tail.covariance, len(curve.draws), method="cholesky")
    draws = np.where(keeps_its_rate, curve.draws[..., column], tail.rates(last_period, drawn_parameters)[:, None])
    edges = np.arange(last_period + 1, dtype=np.int32) * periods.length
    return replace(curve, edges=edges, rates=rates, spread=spread.ravel(), passage=passage, draws=draws)
