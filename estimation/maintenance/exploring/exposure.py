"""Claims at risk, exposure and exits, by group of claims and period of seniority.

Period k is the days (length × (k − 1), length × k], and is column k − 1 of every array. A claim counts for 1 in each
period that it is at risk in, less what it misses of the first and of the last. Summed over a segment, that is the
exposure of its raw law or of its graduation. See docs/explorer.md.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sojourn.estimation.maintenance.counts import TimeGrid, time_grid
from sojourn.estimation.maintenance.graduation.experience import NO_EXPOSURE
from sojourn.estimation.maintenance.graduation.periods import Periods
from sojourn.estimation.maintenance.segment_fit import SegmentFit
from sojourn.records.claims.spells import Spells
from sojourn.settings.maintenance import Method

# What stands for ln 0 after a certain exit.
_LOWEST_LOG = -40.0


class PeriodCounts(NamedTuple):
    """Numbers of claims, as [group, period − 1].

    Attributes:
        people: The claims at risk on some day of the period. A claim with a fractional weight counts for one.
        at_risk: The same, each for its weight, as in maintenance.csv.
        exits: The exits by any cause.
        raw_exposure: Such that, over a segment, exits / raw exposure is the exit rate of maintenance.csv.
        exposure: That of graduated.csv. It is the raw exposure where nothing is graduated.
    """

    people: np.ndarray
    at_risk: np.ndarray
    exits: np.ndarray
    raw_exposure: np.ndarray
    exposure: np.ndarray


@dataclass(frozen=True, eq=False)
class _Places:
    """The positions of each claim's `first` and `last` period in a flattened array of this `shape`."""

    first: np.ndarray
    last: np.ndarray
    shape: tuple[int, int]

    def total(self, places: np.ndarray, weights: np.ndarray) -> np.ndarray:
        return np.bincount(places, weights, self.shape[0] * self.shape[1]).reshape(self.shape)

    def present(self, weights: np.ndarray) -> np.ndarray:
        """Σ of the weights of the claims whose first period ≤ the period ≤ their last."""
        leaving = self.total(self.last, weights)
        return np.cumsum(self.total(self.first, weights) - leaving, axis=1) + leaving


def period_counts(
    fit: SegmentFit, groups: np.ndarray, method: Method, length: int, graduated: Periods | None
) -> PeriodCounts:
    """The counts of a segment's claims. `groups` has the group of each, from 0, and `length` is in days.

    What a claim misses of a period that it enters, or is censored in, depends on the method:

        grouped     nothing
        actuarial   a half, unless it is seen from day 0
        exact       1 − ahead(entry), and ahead(censoring)

    ahead(t) is the share of the period's chance of exit that comes after t, in the whole segment. The graduation has
    its own, in `graduated`, which takes exits as even in a period that has few.
    """
    spells = fit.spells
    grid = time_grid(spells)
    last_column = np.maximum(np.ceil(grid.times / length).astype(int) - 1, 0)
    # The other methods count a claim that enters at the very end of a period in that period.
    first_column = (grid.times // length).astype(int) if method == "exact" else last_column
    columns = int(last_column[-1]) + 1
    places = _Places(
        first=groups * columns + first_column[grid.entry_index],
        last=groups * columns + last_column[grid.exit_index],
        shape=(int(groups.max()) + 1, columns),
    )
    at_risk = places.present(spells.weight)
    exits = places.total(places.last, spells.exit_weights)

    def exposure_without(before: np.ndarray, after: np.ndarray) -> np.ndarray:
        return _at_least_the_exits(at_risk - _missed(spells, grid, places, before, after), exits)

    if method == "exact":
        starts_a_period = grid.times % length == 0
        ahead = _raw_ahead(fit, length)
        raw_exposure = exposure_without(1 - ahead, np.where(starts_a_period, 0, ahead))
        exposure = raw_exposure
        if graduated:
            # A graduated law has whole days, which are their own positions in the grid.
            days = min(graduated.last_day, len(ahead))
            ahead = np.append(graduated.ahead.ravel()[:days], ahead[days:])
            exposure = exposure_without(1 - ahead, np.where(starts_a_period, 0, ahead))
    else:
        share_missed = 0.5 if method == "actuarial" else 0.0
        missed = np.where(grid.times > 0, share_missed, 0)
        raw_exposure = exposure = exposure_without(missed, missed)

    has_fractions = spells.weighted and (spells.weight % 1 > 0).any()
    people = places.present(np.ones(len(spells))) if has_fractions else at_risk
    return PeriodCounts(people, at_risk, exits, raw_exposure, exposure)


def _missed(spells: Spells, grid: TimeGrid, places: _Places, before: np.ndarray, after: np.ndarray) -> np.ndarray:
    """Σ of weight × the share of a period that is missed `before` an entry and `after` a censoring, at each time."""
    late = np.flatnonzero(spells.entry > 0)
    censored = np.flatnonzero(~spells.event)
    by_entrants = places.total(places.first[late], spells.weight[late] * before[grid.entry_index[late]])
    by_censored = places.total(places.last[censored], spells.weight[censored] * after[grid.exit_index[censored]])
    return by_entrants + by_censored


def _raw_ahead(fit: SegmentFit, length: int) -> np.ndarray:
    """At each time t of an exact raw law, in the period (a, b] with a ≤ t < b:

        ahead(t) = (1 − Π over t < u ≤ b of (1 − q(u))) / (1 − Π over a < u ≤ b of (1 − q(u)))

    q is the raw exit rate of each step. In a period with no exit, it is the share of the observed days that remain.
    """
    steps = fit.raw.steps
    period_start = steps.times // length * length
    period_end = period_start + length
    with np.errstate(divide="ignore"):
        log_survival = np.maximum(np.log1p(-steps.hazard), _LOWEST_LOG).cumsum()
    at_start = log_survival[np.searchsorted(steps.times, period_start, "right") - 1]
    at_end = log_survival[np.searchsorted(steps.times, period_end, "right") - 1]
    period_rate = -np.expm1(at_end - at_start)

    observed_days = period_end - np.clip(steps.first_day, period_start, steps.times)
    even = (period_end - steps.times) / observed_days
    return np.divide(-np.expm1(at_end - log_survival), period_rate, out=even, where=period_rate > 0)


def _at_least_the_exits(exposure: np.ndarray, exits: np.ndarray) -> np.ndarray:
    """As in the tables, a period's exposure is raised to its exits. The groups share that rise as they do the exits."""
    exposure = np.where(exposure > NO_EXPOSURE, exposure, 0)
    all_exits = exits.sum(axis=0)
    shortfall = np.maximum(all_exits - exposure.sum(axis=0), 0)
    return exposure + exits * np.divide(shortfall, all_exits, out=np.zeros(len(all_exits)), where=all_exits > 0)
