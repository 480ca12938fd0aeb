"""The closing day, on which every claim still open ends, and the passages into invalidity on that day.

See docs/graduation.md.
"""

from dataclasses import dataclass, replace

import numpy as np

from sojourn.bundle.curves import Curve
from sojourn.records.claims.spells import Spells

# The share of the closing day counts one more exit, which ends as the last hundred before that day did.
_PRIOR_EXITS = 1
_RECENT_EXITS = 100
_TINY = 1e-9


@dataclass(frozen=True)
class ClosingPassages:
    """How the claims end that last until the closing day.

    Attributes:
        exits: The claims that were seen to end on that day or later.
        share: The share of the claims open on that day that pass into invalidity.
        factors: Its estimation error: drawn share / share, for each draw.
    """

    exits: float
    share: float
    factors: np.ndarray


def closing_passages(
    spells: Spells, closing_day: int, invalidity: int, random: np.random.Generator, draw_count: int
) -> ClosingPassages:
    """Estimate the share of passages on the closing day, from the claims that ended on it or later.

        share = (their passages + prior) / (their exits + 1)

    where the prior is the share among the last 100 exits before that day, taken by whole days. It counts for a single
    exit because passages crowd on the closing day, and earlier exits understate them. The draws follow the Beta law
    with that mean and that total weight.

    Claims count for their weight, and a passage is an exit whose cause has the code `invalidity`. Each draw gives

        factor = Beta(w × share, w × (1 − share)) / share,   where w = their exits + 1

    The factors are all 1 if the share is 0 or 1.
    """
    ended = spells.take(spells.event)
    day = np.minimum(ended.exit, closing_day)
    exits = np.bincount(day, ended.weight, closing_day + 1)
    passages = np.bincount(day, ended.exit_weights_for(invalidity), closing_day + 1)

    earlier_exits = exits[:closing_day]
    exits_in_between = np.cumsum(earlier_exits[::-1])[::-1] - earlier_exits
    is_recent = exits_in_between < _RECENT_EXITS
    prior = passages[:closing_day][is_recent].sum() / max(earlier_exits[is_recent].sum(), _TINY)

    weight = exits[closing_day] + _PRIOR_EXITS
    share = float((passages[closing_day] + _PRIOR_EXITS * prior) / weight)
    if 0 < share < 1:
        factors = random.beta(weight * share, weight * (1 - share), draw_count) / share
    else:
        factors = np.ones(draw_count)
    return ClosingPassages(exits=float(exits[closing_day]), share=share, factors=factors)


def _interval_of(curve: Curve, day: int) -> int:
    return int(np.searchsorted(curve.edges, day)) - 1


def share_factor_before_closing(curve: Curve, closing_day: int, closing_share: float) -> float:
    """What multiplies the share of passages on the earlier days of the closing period, so that its total is kept.

    The graduated share s of that period mixes those days with the closing day, which is given a share of its own. With
    e the part of the period's exits that fall before the closing day:

        share of the earlier days = (s − (1 − e) × closing share) / e,   kept from 0 to 1
        factor                    = that share / s

    s is the period's rate of passage into invalidity over its exit rate, in the curve's first row. e is the sum of
    `curve.spread`, each day's share of its period's exits, over the earlier days. The factor is 1 if these have no
    passage.
    """
    assert curve.spread is not None and curve.passage is not None
    interval = _interval_of(curve, closing_day)
    early_part = curve.spread[curve.edges[interval] : closing_day - 1].sum()
    has_early_passages = early_part * curve.passage[0, interval] > 0
    if not has_early_passages:
        return 1.0
    share = curve.passage[0, interval] / curve.rates[0, interval]
    early_share = np.clip((share - (1 - early_part) * closing_share) / early_part, 0, 1)
    return float(early_share / share)


def with_share_scaled(curve: Curve, closing_day: int, factor: float) -> Curve:
    """The curve with the passages of the closing period multiplied by `factor`. They never exceed its exits.

    In the interval of the curve that holds `closing_day`, and at every age:

        rate of passage into invalidity = min(that rate × factor, exit rate)
    """
    assert curve.passage is not None
    interval = _interval_of(curve, closing_day)
    passage = curve.passage.copy()
    passage[:, interval] = np.minimum(passage[:, interval] * factor, curve.rates[:, interval])
    return replace(curve, passage=passage)


def closed(curve: Curve, closing_day: int, passage_share: float) -> Curve:
    """The curve on which every claim still open exits on `closing_day`, and `passage_share` of them into invalidity.

    The interval that holds that day is cut in two, and later ones are dropped:

        its days before the closing day:  rate = its rate × the part of its exits that fall on those days
        the closing day:                  rate = 1

    Interval k is the days (edges[k], edges[k + 1]], and `spread` is each day's share of its interval's exits. That of
    the days before the closing day is scaled to add up to 1 again. The rates of passage and the draws of the rates are
    cut in the same way, but the rate of passage of the closing day is `passage_share`.
    """
    interval = _interval_of(curve, closing_day)
    interval_start = int(curve.edges[interval])
    lengths = np.diff(curve.edges)
    spread = np.repeat(1 / lengths, lengths) if curve.spread is None else curve.spread

    early_spread = spread[interval_start : closing_day - 1]
    kept_part = np.ones(interval)
    if len(early_spread):
        early_part = early_spread.sum()
        kept_part = np.append(kept_part, early_part)
        # The spread of an interval adds up to 1, even where it has no exit.
        even_spread = np.full(len(early_spread), 1 / len(early_spread))
        early_spread = early_spread / early_part if early_part > 0 else even_spread

    def cut(rates: np.ndarray, on_closing_day: float) -> np.ndarray:
        """The rates of the intervals kept, each × its kept part and 1 at most, then that of the closing day.

        The kept part is 1, except in the interval that is cut: there it is the share of its exits that fall before the
        closing day. Intervals are on the last axis.
        """
        before = np.minimum(rates[..., : len(kept_part)] * kept_part, 1)
        last = np.broadcast_to(on_closing_day, rates.shape[:-1])[..., None]
        return np.concatenate([before, last], axis=-1)

    return replace(
        curve,
        edges=np.unique(np.append(curve.edges[: interval + 1], [closing_day - 1, closing_day])).astype(np.int32),
        rates=cut(curve.rates, 1.0),
        spread=np.concatenate([spread[:interval_start], early_spread, [1.0]]),
        passage=None if curve.passage is None else cut(curve.passage, passage_share),
        draws=None if curve.draws is None else cut(curve.draws, 1.0),
    )
