"""The share of exits that go to invalidity: by period, and among the claims that reach the maximum duration."""

from dataclasses import dataclass, replace

import numpy as np

from sojourn.bundle.durations import Curve
from sojourn.estimation.maintenance.graduation.experience import Experience
from sojourn.estimation.whittaker import Smoothed, whittaker
from sojourn.records.claims.spells import Spells

_PRIOR_EXITS, _RECENT_EXITS = 1, 100


def passage_shares(observed: Experience, breaks: list[int], like: Smoothed | None) -> Smoothed | None:
    """The share of each cell's exits, graduated like the rates, or with the smoothing of `like`. None if all are 0."""
    assert observed.passages is not None
    if not observed.passages.any():
        return None
    if like:
        return whittaker(observed.passages, observed.exits, breaks, like.smoothing, like.age_smoothing)
    return whittaker(observed.passages, observed.exits, breaks)


def passage_factors(
    pooled: Experience, breaks: list[int], random: np.random.Generator, count: int
) -> np.ndarray | None:
    """Likely shares over the graduated ones, as [draw, period]. Those for all ages serve every age."""
    if pooled.passages is None:
        return None
    if not pooled.passages.any():
        return np.exp(random.standard_normal((count, 1)))
    shares = whittaker(pooled.passages, pooled.exits, breaks)
    return shares.draws(random, count)[:, 0] / shares.rates[0]


@dataclass(frozen=True)
class Closing:
    """The `share` of passages on the closing day, from the `exits` on or after it; `factors` are its draws over it."""

    exits: float
    share: float
    factors: np.ndarray


def closing_passages(spells: Spells, day: int, invalidity: int, random: np.random.Generator, count: int) -> Closing:
    """The outcomes of the claims that lasted until `day`, with one more that ends like the last hundred before it.

    Passages crowd on that day, so more weight on earlier exits would understate them.
    """
    ended = spells.take(spells.event)
    days, passing = np.minimum(ended.exit, day), ended.weight * (ended.traits["cause"] == invalidity)
    exits, passages = (np.bincount(days, values, day + 1) for values in (ended.weight, passing))
    recent = np.cumsum(exits[:day][::-1])[::-1] - exits[:day] < _RECENT_EXITS
    prior = passages[:day][recent].sum() / max(exits[:day][recent].sum(), 1e-9)
    weight = exits[day] + _PRIOR_EXITS
    share = float((passages[day] + _PRIOR_EXITS * prior) / weight)
    factors = random.beta(weight * share, weight * (1 - share), count) / share if 0 < share < 1 else np.ones(count)
    return Closing(float(exits[day]), share, factors)


def before_closing(curve: Curve, day: int, closing_share: float) -> float:
    """The factor on the share of the days before `day`, within its period, that keeps the period's passages.

    That period's share mixes them with the exits of the closing day, which are given their own.
    """
    assert curve.spread is not None and curve.passage is not None
    cut = int(np.searchsorted(curve.edges, day)) - 1
    early = curve.spread[curve.edges[cut] : day - 1].sum()
    if not early * curve.passage[0, cut] > 0:
        return 1.0
    share = curve.passage[0, cut] / curve.rates[0, cut]
    return float(np.clip((share - (1 - early) * closing_share) / early, 0, 1) / share)


def with_share_scaled(curve: Curve, day: int, factor: float) -> Curve:
    assert curve.passage is not None
    cut, passage = int(np.searchsorted(curve.edges, day)) - 1, curve.passage.copy()
    passage[:, cut] = np.minimum(passage[:, cut] * factor, curve.rates[:, cut])
    return replace(curve, passage=passage)
