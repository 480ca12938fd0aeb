"""The test that entry is independent of exit. A law with delayed entry is valid only if it is. See docs/raw-laws.md."""

from dataclasses import dataclass
from math import erfc, sqrt

import numpy as np

from sojourn.estimation.maintenance.counts import Counts, TimeGrid, present, time_grid
from sojourn.records.claims.spells import Spells

# Below this variance of the number of exits, the normal approximation is not to be trusted.
_LEAST_INFORMATION = 5.0
# A variance of the ranks, or a number of exits, that is due to rounding alone.
_NO_VARIANCE = 1e-12
_NO_EXITS = 1e-9


@dataclass(frozen=True)
class EntryTest:
    """The outcome of the test.

    Attributes:
        z: The statistic, which is standard normal under independence. It is positive if, at the same seniority, the
            claims that entered later leave faster.
        p_value: Its two-sided p-value.
        ratio: The exit rate of late entrants over that of the earliest ones; NaN if they cannot be compared.
    """

    z: float
    p_value: float
    ratio: float


def entry_test(spells: Spells, counts: Counts) -> EntryTest | None:
    """The score test of a Cox model whose covariate x is the mid-rank of the entry day, with exact ties.

    On day t, d claims exit out of the n at risk, among whom x has the mean m and the variance v. Then

        z = (Σ over exits of x − Σ over days of d m) / √(Σ over days of v d (n − d) / (n − 1))

    With two entry days, this is the log-rank test under truncation. None where too few claims can be compared.

    The mid-rank of an entry day is (the claims that entered earlier + half of those that entered that day) / all
    claims − ½. Claims count for their weight, and `counts` has their totals on each day. Too few means that Σ d
    (n − d) / (n − 1) is under 5, over the days on which v is not zero.

    The p-value is two-sided, for a standard normal z. `ratio` is Mantel and Haenszel's exit rate of the late entrants
    over that of the earliest ones.
    """
    if np.count_nonzero(counts.entries) < 2:
        return None
    grid = time_grid(spells)
    exits = counts.exits
    at_risk = counts.at_risk
    rank_of_day = (np.cumsum(counts.entries) - counts.entries / 2) / counts.entries.sum() - 0.5
    rank = rank_of_day[grid.entry_index]
    weighted_rank = spells.weight * rank

    mean = _mean_at_risk(counts, grid, rank_of_day, weighted_rank)
    variance = _mean_at_risk(counts, grid, rank_of_day**2, weighted_rank * rank) - mean**2
    ties = np.divide(exits * (at_risk - exits), at_risk - 1, out=np.zeros(len(exits)), where=at_risk > 1)
    if ties[variance > _NO_VARIANCE].sum() < _LEAST_INFORMATION:
        return None
    z = (weighted_rank @ spells.event - exits @ mean) / sqrt(ties @ variance)
    return EntryTest(z=float(z), p_value=erfc(abs(z) / sqrt(2)), ratio=_rate_ratio(spells, counts, grid))


def _rate_ratio(spells: Spells, counts: Counts, grid: TimeGrid) -> float:
    """Mantel and Haenszel's ratio of the exit rate of late entrants to that of the claims which enter first.

    With p the share of late entrants among the claims at risk on each day:

        ratio = Σ exits of late entrants × (1 − p) / Σ exits of the others × p

    The sums are over days, and claims count for their weight. A late entrant is any claim that enters after the
    earliest entry, `counts.first_day`. The ratio is NaN if its denominator is zero.
    """
    is_late_day = counts.times > counts.first_day
    late_weight = np.where(is_late_day[grid.entry_index], spells.weight, 0)
    share_late = _mean_at_risk(counts, grid, is_late_day.astype(float), late_weight)
    late_exits = np.bincount(grid.exit_index, np.where(spells.event, late_weight, 0), len(counts.times))
    denominator = (counts.exits - late_exits) @ share_late
    if denominator <= _NO_EXITS:
        return np.nan
    return float(late_exits @ (1 - share_late) / denominator)


def _mean_at_risk(counts: Counts, grid: TimeGrid, by_entry_day: np.ndarray, by_spell: np.ndarray) -> np.ndarray:
    """The mean, over the claims at risk on each day t, of a value that depends on the entry day alone.

        mean(t) = Σ over the spells with entry < t ≤ exit of weight × value / Σ of their weights

    It is 0 where nobody is at risk. `by_entry_day` is that value for each day of `counts`, and `by_spell` is each
    spell's value times its weight. `grid.exit_index` is the position of each spell's exit among those days.
    """
    size = len(counts.times)
    total = present(entering=counts.entries * by_entry_day, leaving=np.bincount(grid.exit_index, by_spell, size))
    return np.divide(total, counts.at_risk, out=np.zeros(size), where=counts.at_risk > 0)
