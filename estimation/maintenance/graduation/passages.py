"""The share of the exits of each period that are passages into invalidity. See docs/graduation.md."""

from dataclasses import replace

import numpy as np

from sojourn.bundle.curves import Curve
from sojourn.estimation.maintenance.graduation.experience import Experience
from sojourn.estimation.maintenance.graduation.periods import Periods
from sojourn.estimation.whittaker import Smoothed, whittaker


def graduate_shares(observed: Experience, periods: Periods, like: Smoothed | None) -> Smoothed | None:
    """Graduate passages / exits as rates are graduated. None if there is no passage.

    The smoothing is that of `like`, or else is chosen by REML.
    """
    assert observed.passages is not None
    if not observed.passages.any():
        return None
    breaks = periods.unsmoothed_columns
    if like is None:
        return whittaker(observed.passages, observed.exits, breaks)
    return whittaker(observed.passages, observed.exits, breaks, like.smoothing, like.age_smoothing)


def with_passages(curve: Curve, shares: np.ndarray, period: int) -> Curve:
    """The curve with passage rate = exit rate × share, where `shares` is [age, period − 1].

    A positioned law has the reference's months for intervals, and may outlast the data. So each interval takes the
    share of the period that holds its middle, or of the last period.

    Interval k of the curve is the days (edges[k], edges[k + 1]], and `period` is in days, so it reads the shares in

        column = min(⌊(edges[k] + edges[k + 1]) / 2 / period⌋, the last column)
    """
    period_of_middle = (curve.edges[:-1] + curve.edges[1:]) // (2 * period)
    column = np.minimum(period_of_middle, shares.shape[1] - 1)
    return replace(curve, passage=curve.rates * shares[:, column])


def draw_share_factors(pooled: Experience, periods: Periods, random: np.random.Generator, count: int) -> np.ndarray:
    """The estimation error of the shares: drawn share / graduated share, as [draw, period − 1].

    The factors of the `pooled` experience, for all ages, serve every age. Its shares are graduated again here, with
    only the breaks left unsmoothed, and not the first periods that are observed in part.

    A share is passages into invalidity / exits, graduated by Whittaker-Henderson. A draw adds to the logits of the
    shares a normal error, with the covariance of that graduation, but scaled down where its standard deviation is over
    2. If there is no passage at all, each of the `count` draws is a single factor exp(z), where z is standard normal.
    """
    assert pooled.passages is not None
    if not pooled.passages.any():
        # With nothing to graduate, one log-normal factor serves every period.
        return np.exp(random.standard_normal((count, 1)))
    shares = whittaker(pooled.passages, pooled.exits, periods.break_columns)
    return shares.draws(random, count)[:, 0] / shares.rates[0]


def with_share_factors(curve: Curve, factors: np.ndarray, on_closing_day: np.ndarray | None, period: int) -> Curve:
    """The curve with a factor on its share of passages for each of its draws and intervals.

    An interval takes the `factors` of the period in which it ends, or of the last period. The closing day has its own.

    `factors` are drawn share / estimated share, as [draw, period − 1], and `period` is in days. An interval that ends
    on day e reads them in column min(⌊(e − 1) / period⌋, the last column). The closing day is the last interval.
    """
    assert curve.draws is not None
    column = np.minimum((curve.edges[1:] - 1) // period, factors.shape[1] - 1)
    by_interval = factors[:, column]
    if on_closing_day is not None:
        by_interval[:, -1] = on_closing_day
    return replace(curve, passage_draws=by_interval[: len(curve.draws)].astype(np.float32))
