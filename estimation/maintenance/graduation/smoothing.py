"""A curve from smoothed rates, and the moving average of survivors. See docs/graduation.md."""

import numpy as np

from sojourn.bundle.curves import Curve
from sojourn.estimation.maintenance.graduation.experience import Experience
from sojourn.estimation.maintenance.graduation.periods import Periods


def smoothed_curve(rates: np.ndarray, draws: np.ndarray, periods: Periods, ages: np.ndarray | None) -> Curve:
    """The curve with these `rates`, as [age, period − 1], and these `draws` of them, on a first axis.

    A period that ends before anybody is observed has no exit: the law is that of the claims which outlast it.

    Period k is the days (length × (k − 1), length × k]. Its rate and its draws are kept if length × k is after the
    earliest entry, `periods.first_day`, and are 0 otherwise. `spread` is each day's share of its period's exits.
    """
    edges = np.arange(periods.count + 1, dtype=np.int32) * periods.length
    is_observed = edges[1:] > periods.first_day
    return Curve(
        edges=edges,
        rates=np.where(is_observed, rates, 0),
        first_day=periods.first_day,
        ages=ages,
        spread=periods.spread.ravel(),
        draws=np.where(is_observed, draws, 0),
    )


def moving_average_curve(
    observed: Experience, periods: Periods, window: int, random: np.random.Generator, draw_count: int
) -> Curve:
    """The law whose survivors are a moving average of the raw ones, over `window` periods.

        S(k)          = Π over periods j ≤ k of (1 − raw rate(j)),   where raw rate = exits / exposure, or 0 with none
        smoothed S(k) = mean of S(k − window + 1), …, S(k),          going back no further than S(0) = 1
        rate(k)       = 1 − smoothed S(k) / smoothed S(k − 1)

    Each draw does the same from the rates Binomial(n, raw rate) / n, where n is the rounded exposure, and 1 at least. A
    period that ends before anybody is observed has a rate of 0.
    """
    raw_rates = np.nan_to_num(observed.rates)
    claims = np.maximum(np.rint(observed.exposure), 1).astype(np.int64)
    resampled = random.binomial(claims, raw_rates, (draw_count, *raw_rates.shape)) / claims
    return smoothed_curve(moving_average(raw_rates, window), moving_average(resampled, window), periods, observed.ages)


def moving_average(rates: np.ndarray, window: int) -> np.ndarray:
    """The graduation of the DEXIA Sofaxis paper, along the last axis. Each survivor becomes a mean of the raw ones:

        smoothed S(k) = mean of S(k − window + 1), …, S(k),   going back no further than S(0) = 1
        rate(k)       = 1 − smoothed S(k) / smoothed S(k − 1)

    >>> moving_average(np.array([0.5, 0.5]), window=2).tolist()  # 1, 1/2 and 1/4 become 1, 3/4 and 3/8.
    [0.25, 0.5]
    """
    survival = np.cumprod(np.insert(1 - rates, 0, 1, axis=-1), axis=-1)
    means = []
    for period in range(survival.shape[-1]):
        first = max(period - window + 1, 0)
        means.append(survival[..., first : period + 1].mean(axis=-1))
    smoothed = np.stack(means, axis=-1)
    at_start = smoothed[..., :-1]
    staying = np.divide(smoothed[..., 1:], at_start, out=np.zeros(rates.shape), where=at_start > 0)
    return np.maximum(1 - staying, 0)
