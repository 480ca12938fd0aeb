"""Spells counted by day. Every estimator works from these counts, so its cost does not grow with the claims."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sojourn.records.claims.spells import Spells, whole_days


@dataclass(frozen=True)
class Counts:
    """Weighted numbers of claims at each of a series of seniorities. See docs/raw-laws.md.

    On a given day, exits come first, then censorings, then entries.

    Attributes:
        times: The seniorities, in days, rising from 0.
        entries: The claims that are observed after each.
        exits: The claims that end on it.
        censored: The claims that are last seen on it, and have not ended.
        at_risk: The claims with entry < time ≤ exit.
    """

    times: np.ndarray
    entries: np.ndarray
    exits: np.ndarray
    censored: np.ndarray
    at_risk: np.ndarray

    @property
    def hazard(self) -> np.ndarray:
        """The exit rate at each time: exits / at risk, and 0 where nobody is at risk."""
        return np.divide(self.exits, self.at_risk, out=np.zeros(len(self.times)), where=self.at_risk > 0)

    @property
    def first_day(self) -> float:
        """The earliest entry. Nobody is observed up to that seniority."""
        return float(self.times[np.argmax(self.entries > 0)])


class TimeGrid(NamedTuple):
    """The seniorities at which spells are counted, and the index among them of each spell's entry and exit."""

    times: np.ndarray
    entry_index: np.ndarray
    exit_index: np.ndarray


def time_grid(spells: Spells) -> TimeGrid:
    """Every whole day from 0 up to the last exit, with any entry or exit that falls between two days.

    These are the `times`, as seniorities in days. They come with the position among them of each spell's entry, and
    that of its exit.
    """
    entry = whole_days(spells.entry)
    exit_ = whole_days(spells.exit)
    if entry.dtype.kind == exit_.dtype.kind == "i":
        # Whole days are their own index, which spares a sort.
        return TimeGrid(np.arange(exit_.max() + 1.0), entry, exit_)
    every_day = np.arange(np.ceil(spells.exit.max()))
    times = np.unique(np.concatenate([spells.entry, spells.exit, every_day]))
    return TimeGrid(times, np.searchsorted(times, spells.entry), np.searchsorted(times, spells.exit))


def present(entering: np.ndarray, leaving: np.ndarray) -> np.ndarray:
    """The total at risk at each time, along the last axis:

        at risk(t) = Σ over u ≥ t of (leaving(u) − entering(u))

    It is summed from the end, where totals are smallest, so that they do not inherit the rounding of large ones.
    """
    return np.cumsum((leaving - entering)[..., ::-1], axis=-1)[..., ::-1]


def count(spells: Spells) -> Counts:
    """The entries, exits, censorings and claims at risk at each seniority.

    Each is a sum of the weights of spells. At a seniority t, in days:

        entries(t)  = those with entry = t
        exits(t)    = those with exit = t that ended then (`event`)
        censored(t) = those with exit = t that did not
        at risk(t)  = those with entry < t ≤ exit = Σ over u ≥ t of (exits(u) + censored(u) − entries(u))

    The seniorities are every whole day from 0 to the last exit, and any entry or exit between two days.

    >>> spells = Spells(entry=np.array([0, 0, 2]), exit=np.array([2, 3, 4]), event=np.array([True, False, True]),
    ...                 weight=np.ones(3))
    >>> count(spells).at_risk.tolist(), count(spells).exits.tolist()
    ([0.0, 2.0, 2.0, 2.0, 1.0], [0.0, 0.0, 1.0, 0.0, 1.0])
    """
    has_fractions = spells.weighted and not (spells.weight == np.rint(spells.weight)).all()
    if has_fractions:
        # A sum of fractions depends on their order, and the law must not depend on the order of the rows.
        spells = spells.take(np.argsort(spells.weight))
    grid = time_grid(spells)
    size = len(grid.times)
    unfinished = np.flatnonzero(~spells.event)
    censored = np.bincount(grid.exit_index[unfinished], spells.weight[unfinished], size).astype(float)
    if spells.weighted:
        entries = np.bincount(grid.entry_index, spells.weight, size)
        exits = np.bincount(grid.exit_index, spells.exit_weights, size)
    else:
        # The same counts. NumPy is much faster without weights.
        entries = np.bincount(grid.entry_index, minlength=size).astype(float)
        exits = np.bincount(grid.exit_index, minlength=size) - censored
    at_risk = present(entries, exits + censored)
    if has_fractions:
        at_risk = _without_rounding_residue(at_risk, exits, grid, spells.event)
    return Counts(times=grid.times, entries=entries, exits=exits, censored=censored, at_risk=at_risk)


def _without_rounding_residue(at_risk: np.ndarray, exits: np.ndarray, grid: TimeGrid, event: np.ndarray) -> np.ndarray:
    """The weighted claims at risk at each time, cleared of the rounding that sums of fractional weights leave.

        at risk = exits,                 if every row at risk exits then, or if no row is at risk
        at risk = max(at risk, exits),   otherwise

    A row is at risk at time t if entry < t ≤ exit. Rows are counted without their weights, so their counts are exact.
    """
    size = len(grid.times)
    rows_at_risk = present(np.bincount(grid.entry_index, minlength=size), np.bincount(grid.exit_index, minlength=size))
    rows_exiting = np.bincount(grid.exit_index[event], minlength=size)
    return np.where(rows_at_risk == rows_exiting, exits, np.maximum(at_risk, exits))
