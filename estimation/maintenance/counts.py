"""Spells counted by day. Every estimator works from these counts, so its cost does not grow with the claims."""

from dataclasses import dataclass

import numpy as np

from sojourn.records.claims.spells import Spells, whole_days


@dataclass(frozen=True)
class Counts:
    """Weighted counts at each of `times`, which start at 0.

    On a given day exits come first, then censorings, then entries: `at_risk[i]` counts entry < times[i] <= exit.
    """

    times: np.ndarray
    entries: np.ndarray
    exits: np.ndarray
    censored: np.ndarray
    at_risk: np.ndarray

    @property
    def hazard(self) -> np.ndarray:
        """Exits over those at risk; 0 where nobody is."""
        return np.divide(self.exits, self.at_risk, out=np.zeros(len(self.times)), where=self.at_risk > 0)

    @property
    def first_day(self) -> float:
        return float(self.times[np.argmax(self.entries > 0)])


def positions(spells: Spells) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The times, and the index among them of each entry and exit. Whole days are their own index, with no sorting."""
    entry, exit_ = whole_days(spells.entry), whole_days(spells.exit)
    if entry.dtype.kind == exit_.dtype.kind == "i":
        return np.arange(exit_.max() + 1.0), entry, exit_
    times = np.unique(np.concatenate([spells.entry, spells.exit, np.arange(np.ceil(spells.exit.max()))]))
    return times, np.searchsorted(times, spells.entry), np.searchsorted(times, spells.exit)


def present(entering: np.ndarray, leaving: np.ndarray) -> np.ndarray:
    """The total at risk at each time, along the last axis. Summed from the end, where totals are smallest."""
    return np.cumsum((leaving - entering)[..., ::-1], axis=-1)[..., ::-1]


def count(spells: Spells) -> Counts:
    whole = not spells.weighted or (spells.weight == np.rint(spells.weight)).all()
    if not whole:
        # Sums of fractions depend on their order; the law must not depend on that of the rows.
        spells = spells.take(np.argsort(spells.weight))
    times, entry, exit_ = positions(spells)
    size = len(times)
    weight, unfinished = spells.weight if spells.weighted else None, np.flatnonzero(~spells.event)
    entries = np.bincount(entry, weight, size).astype(float)
    censored = np.bincount(exit_[unfinished], spells.weight[unfinished], size).astype(float)
    if weight is None:
        exits = np.bincount(exit_, minlength=size) - censored
    else:
        exits = np.bincount(exit_, weight * spells.event, size)
    at_risk = present(entries, exits + censored)
    if not whole:
        # Rounding must leave neither a sliver at risk in an empty set nor a sliver surviving a certain exit.
        heads = present(np.bincount(entry, minlength=size), np.bincount(exit_, minlength=size))
        all_exit = heads == np.bincount(exit_[spells.event], minlength=size)
        at_risk = np.where(all_exit, exits, np.maximum(at_risk, exits))
    return Counts(times, entries, exits, censored, at_risk)
