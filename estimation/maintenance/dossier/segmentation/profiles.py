"""Claims counted by profile and day, which is all that a Cox model or a log-rank test needs of them.

A profile is one combination of the levels of the factors. Factors are categorical, so a million claims reduce to a few
hundred profiles, and a fit takes a second.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from sojourn.estimation.maintenance.counts import present
from sojourn.records.claims.spells import Spells

# At this many profiles × days, each table of counts takes 160 MB.
_MOST_CELLS = 20_000_000


@dataclass(frozen=True)
class Stratum:
    """Profiles that share one baseline law, and so are compared with each other.

    Attributes:
        days: The seniorities, in days, on which the stratum has an exit.
        at_risk: The claims at risk, as [profile, day].
        exits: Their exits, as [profile, day].
        design: 1 where a profile has the level that a term stands for, and 0 elsewhere, as [profile, term].
    """

    days: np.ndarray
    at_risk: np.ndarray
    exits: np.ndarray
    design: np.ndarray


@dataclass(frozen=True)
class Profiles:
    """All the claims, counted by profile and day.

    Attributes:
        levels: The number of each profile's level, with a row for each profile and a column for each factor.
        days: The seniorities, in days, on which there is an exit.
        at_risk: The claims at risk, as [profile, day].
        exits: Their exits, as [profile, day].
    """

    levels: pd.DataFrame
    days: np.ndarray
    at_risk: np.ndarray
    exits: np.ndarray

    def exits_by_level(self, factor: str) -> pd.Series:
        return pd.Series(self.exits.sum(axis=1)).groupby(self.levels[factor]).sum()

    def strata(self, by: Sequence[str], design: np.ndarray) -> list[Stratum]:
        """One stratum for each combination of the factors `by` that has an exit. `design` is [profile, term]."""
        groups = self.levels.groupby(list(by)).indices.values() if by else [np.arange(len(design))]
        strata = []
        for rows in groups:
            has_exit = self.exits[rows].any(axis=0)
            if has_exit.any():
                stratum = Stratum(
                    days=self.days[has_exit],
                    at_risk=self.at_risk[rows][:, has_exit],
                    exits=self.exits[rows][:, has_exit],
                    design=design[rows],
                )
                strata.append(stratum)
        return strata


def count_profiles(spells: Spells, levels: Mapping[str, np.ndarray]) -> Profiles | None:
    """Count the claims by profile and day, given the number of each one's level for each factor.

    A profile is one combination of levels. For each profile, and each seniority t, in days, on which any claim exits:

        at risk = Σ weight,   over its claims with entry < t ≤ exit
        exits   = Σ weight,   over its claims that end on day t

    The result is None if the tables would have over 20,000,000 cells.
    """
    grouped = pd.DataFrame(levels).groupby(list(levels))
    profile = grouped.ngroup().to_numpy()
    exit_days = np.flatnonzero(np.bincount(spells.exit[spells.event].astype(int)))
    # Column j gathers the days from the j-th day with an exit up to the next. Column 0 is for the days before any.
    columns = len(exit_days) + 1
    cells = grouped.ngroups * columns
    if cells > _MOST_CELLS:
        return None
    column_of_day = np.searchsorted(exit_days, np.arange(spells.exit.max() + 1), "right")

    def counted(days: np.ndarray, weights: np.ndarray) -> np.ndarray:
        # The position of each claim's [profile, column] in the flattened table.
        cell = profile * columns + column_of_day[days.astype(int)]
        return np.bincount(cell, weights, cells).reshape(grouped.ngroups, columns)[:, 1:]

    exits = counted(spells.exit, spells.exit_weights)
    # At risk on day t: the claims whose exit is t or later, less those whose entry is t or later.
    at_risk = present(counted(spells.entry, spells.weight), counted(spells.exit, spells.weight))
    return Profiles(
        levels=grouped.size().index.to_frame(index=False),
        days=exit_days,
        # With fractional weights, rounding must not leave fewer at risk than there are exits.
        at_risk=np.maximum(at_risk, exits),
        exits=exits,
    )
