"""Is entry independent of exit? A law with delayed entry is valid only if it is."""

from dataclasses import dataclass
from math import erfc, sqrt

import numpy as np

from sojourn.estimation.maintenance.counts import Counts, positions, present
from sojourn.records.claims.spells import Spells

# Below this variance of the number of exits, the normal approximation is not to be trusted.
_LEAST_INFORMATION = 5.0


@dataclass(frozen=True)
class EntryTest:
    """`z` > 0: at the same seniority, claims that entered later leave faster.

    `ratio` is the Mantel-Haenszel exit rate of late entrants over that of the earliest ones.
    """

    z: float
    p_value: float
    ratio: float


def entry_test(spells: Spells, counts: Counts) -> EntryTest | None:
    """The score test of a Cox model whose covariate is the mid-rank of the entry day, with exact ties.

    With two entry days, this is the log-rank test under truncation. None where too few claims can be compared.
    """
    entries, exits, at_risk = counts.entries, counts.exits, counts.at_risk
    if np.count_nonzero(entries) < 2:
        return None
    _, entry, exit_ = positions(spells)
    size = len(entries)
    rank = (np.cumsum(entries) - entries / 2) / entries.sum() - 0.5
    late = counts.times > counts.first_day
    weight_of_rank, weight_of_late = spells.weight * rank[entry], spells.weight * late[entry]

    def mean(score: np.ndarray, weighted: np.ndarray) -> np.ndarray:
        total = present(entries * score, np.bincount(exit_, weighted, size))
        return np.divide(total, at_risk, out=np.zeros(size), where=at_risk > 0)

    first, second = mean(rank, weight_of_rank), mean(rank**2, weight_of_rank * rank[entry])
    ties = np.divide(exits * (at_risk - exits), at_risk - 1, out=np.zeros(size), where=at_risk > 1)
    spread = second - first**2
    if ties[spread > 1e-12].sum() < _LEAST_INFORMATION:
        return None
    z = (weight_of_rank @ spells.event - exits @ first) / sqrt(ties @ spread)

    share_late = mean(late, weight_of_late)
    exits_late = np.bincount(exit_, weight_of_late * spells.event, size)
    against = (exits - exits_late) @ share_late
    ratio = exits_late @ (1 - share_late) / against if against > 1e-9 else np.nan
    return EntryTest(float(z), erfc(abs(z) / sqrt(2)), float(ratio))
