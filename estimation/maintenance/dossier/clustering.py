"""Which segments are close enough to merge."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from scipy.cluster.hierarchy import linkage

from sojourn.bundle.durations import Curve
from sojourn.common.segments import Segment
from sojourn.estimation.maintenance.counts import Counts
from sojourn.estimation.maintenance.dossier.cox import Stratum, log_rank
from sojourn.estimation.maintenance.segment_fit import SegmentFit

MOST_SEGMENTS = 200
_FARTHEST = 2.0


@dataclass(frozen=True)
class Merge:
    """One step of the tree. `p_value` is that of the log-rank test between its two sides."""

    left: tuple[Segment, ...]
    right: tuple[Segment, ...]
    distance: float
    p_value: float
    proposed: bool


def distance(one: Curve, other: Curve) -> float:
    """The area between two laws over the mean area under them, on the days that both know.

    It is at least the relative gap between their mean durations, and does not vanish when the laws cross.
    """
    start, laws = max(one.first_day, other.first_day), []
    ends = [curve.last_day for curve in (one, other) if curve.survival()[-1] > 0]
    stop = min(ends, default=max(one.last_day, other.last_day))
    if start >= min(stop, one.last_day, other.last_day):
        return _FARTHEST
    for curve in (one, other):
        law = np.cumprod(np.append(1, 1 - curve.daily()[start:]))
        laws.append(np.pad(law, (0, stop))[: stop - start])
    return float(np.abs(laws[0] - laws[1]).sum() / np.mean(laws, axis=0).sum())


def merges(segments: Mapping[Segment, SegmentFit], within: float) -> list[Merge]:
    """Complete linkage, so that any two segments of a proposed group are within `within` of each other."""
    if not 2 <= len(segments) <= MOST_SEGMENTS:
        return []
    tree = linkage([distance(a.raw.curve, b.raw.curve) for a, b in combinations(segments.values(), 2)], "complete")
    days = int(max(fit.raw.steps.times[-1] for fit in segments.values())) + 1
    groups: list[tuple[Segment, ...]] = [(segment,) for segment in segments]
    counts = [_by_day(fit.raw.steps, days) for fit in segments.values()]
    steps = []
    for left, right, height, _ in tree:
        sides = int(left), int(right)
        at_risk, exits = np.stack([counts[side] for side in sides], axis=1)
        active = np.flatnonzero(exits.any(axis=0))
        test = log_rank([Stratum(active, at_risk[:, active], exits[:, active], np.array([[0.0], [1.0]]))])
        steps.append(Merge(groups[sides[0]], groups[sides[1]], float(height), test.p_value, bool(height <= within)))
        groups.append(steps[-1].left + steps[-1].right)
        counts.append(counts[sides[0]] + counts[sides[1]])
    return steps


def _by_day(steps: Counts, days: int) -> np.ndarray:
    counts = np.zeros((2, days))
    counts[:, steps.times.astype(int)] = steps.at_risk, steps.exits
    return counts
