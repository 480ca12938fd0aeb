"""Which segments are close enough to merge. See docs/dossier.md."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np
import pandas as pd
from scipy.cluster.hierarchy import linkage

from sojourn.bundle.curves import Curve
from sojourn.common.segments import Segment, segment_name
from sojourn.estimation.maintenance.counts import Counts
from sojourn.estimation.maintenance.dossier.segmentation.log_rank import log_rank
from sojourn.estimation.maintenance.dossier.segmentation.profiles import Stratum
from sojourn.estimation.maintenance.segment_fit import SegmentFit

# Every pair of segments is compared, so the work grows with the square of their number.
_MOST_SEGMENTS = 200
# The area between two laws cannot exceed the sum of the areas under them, which is twice their mean.
_GREATEST_DISTANCE = 2.0


@dataclass(frozen=True)
class Merge:
    """One step of the tree, which joins two groups of segments.

    Attributes:
        left: The segments of one group.
        right: Those of the other.
        distance: The largest distance between a law of one group and a law of the other.
        p_value: That of the log-rank test between the two groups.
        proposed: Whether the distance is small enough for the merge to be proposed.
    """

    left: tuple[Segment, ...]
    right: tuple[Segment, ...]
    distance: float
    p_value: float
    proposed: bool


@dataclass(frozen=True)
class _Group:
    """Some segments, with their total claims at risk and exits on each day from day 0."""

    segments: tuple[Segment, ...]
    at_risk: np.ndarray
    exits: np.ndarray


def distance(one: Curve, other: Curve) -> float:
    """The area between two laws, over the mean area under them:

        distance = Σ |S₁(t) − S₂(t)| / (½ Σ (S₁(t) + S₂(t)))

    The sums are over the days that both laws know, and both start from 1 on the first of these days. The distance is
    at least the relative gap between the mean durations, and does not vanish when the laws cross. Two laws that share
    no day are at the greatest distance, 2.

    S₁ and S₂ are the two chances that a claim lasts more than t days. A law knows the days t from its first up to, but
    without, its last. One that has fallen to zero also knows all later days.
    """
    start = max(one.first_day, other.first_day)
    # A law that has fallen to zero is known for ever. Any other is not known past its last day.
    unfinished = [curve.last_day for curve in (one, other) if curve.survival()[-1] > 0]
    stop = min(unfinished, default=max(one.last_day, other.last_day))
    if start >= min(stop, one.last_day, other.last_day):
        return _GREATEST_DISTANCE
    first = _survival_between(one, start, stop)
    second = _survival_between(other, start, stop)
    area_between = np.abs(first - second).sum()
    mean_area = ((first + second) / 2).sum()
    return float(area_between / mean_area)


def _survival_between(curve: Curve, start: int, stop: int) -> np.ndarray:
    """S(t) / S(start) for start ≤ t < stop. It is zero past the law's last day."""
    survival = np.cumprod(np.append(1, 1 - curve.daily()[start:]))
    return np.pad(survival, (0, stop))[: stop - start]


def merge_tree(segments: Mapping[Segment, SegmentFit], within: float) -> list[Merge]:
    """Join the segments two groups at a time, the closest first, by the distance between their raw laws.

        between two segments = Σ |S₁(t) − S₂(t)| / (½ Σ (S₁(t) + S₂(t))),   over the days t that both survivals know
        between two groups   = the largest distance between a segment of one and a segment of the other

    A merge is proposed if its distance is at most `within`, so any two segments of a proposed group are no more than
    that apart. Its p-value is that of the log-rank test between the two groups, each with its claims pooled. There is
    no tree for a single segment, or for more than 200.
    """
    if not 2 <= len(segments) <= _MOST_SEGMENTS:
        return []
    distances = [distance(one.raw.curve, other.raw.curve) for one, other in combinations(segments.values(), 2)]
    days = int(max(fit.raw.steps.times[-1] for fit in segments.values())) + 1
    # SciPy numbers the segments first, and then each new group as it is formed.
    groups = [_single_segment(segment, fit.raw.steps, days) for segment, fit in segments.items()]
    merges = []
    for left_number, right_number, height, _ in linkage(distances, "complete"):
        left = groups[int(left_number)]
        right = groups[int(right_number)]
        merge = Merge(
            left=left.segments,
            right=right.segments,
            distance=float(height),
            p_value=_log_rank_p_value(left, right),
            proposed=bool(height <= within),
        )
        merges.append(merge)
        groups.append(_Group(left.segments + right.segments, left.at_risk + right.at_risk, left.exits + right.exits))
    return merges


def _single_segment(segment: Segment, counts: Counts, days: int) -> _Group:
    """A group of one segment, with its claims at risk and its exits in arrays whose position t is day t of a claim.

    The arrays run from day 0 to `days` − 1. They are 0 on any day that is not among the seniorities `counts.times`.
    """
    at_risk = np.zeros(days)
    exits = np.zeros(days)
    at_risk[counts.times.astype(int)] = counts.at_risk
    exits[counts.times.astype(int)] = counts.exits
    return _Group((segment,), at_risk, exits)


def _log_rank_p_value(left: _Group, right: _Group) -> float:
    """The p-value of the log-rank test that two groups of segments have the same exit rates.

    On each day with an exit, n claims are at risk, d exit, and a share p of the n are in the right group:

        χ² = (Σ (exits of the right group − d p))² / Σ p (1 − p) d (n − d) / (n − 1),   on one degree of freedom

    Under the grouped and actuarial methods, periods stand for days, and n is the raw law's number at risk.
    """
    at_risk = np.stack([left.at_risk, right.at_risk])
    exits = np.stack([left.exits, right.exits])
    days = np.flatnonzero(exits.any(axis=0))
    is_right = np.array([[0.0], [1.0]])
    return log_rank([Stratum(days=days, at_risk=at_risk[:, days], exits=exits[:, days], design=is_right)]).p_value


def merge_table(merges: Sequence[Merge]) -> pd.DataFrame:
    """The steps of the tree, as merges.csv."""

    def names(segments: tuple[Segment, ...]) -> str:
        return " + ".join(str(segment_name(segment)) for segment in segments)

    rows = [(names(merge.left), names(merge.right), merge.distance, merge.p_value, merge.proposed) for merge in merges]
    return pd.DataFrame(rows, columns=["left", "right", "distance", "log_rank_p", "proposed"])
