"""How far the population has drifted since a law was fitted. See docs/refit.md."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import stats

from sojourn.bundle.manifest import Experience
from sojourn.records.tables.keys import comparable_form

# Each group counts this many more people, so that one that is empty on either side has a finite logarithm.
_EXTRA_COUNT = 0.5


class Drift(NamedTuple):
    """The change in the mix of a population by one variable.

    Attributes:
        stability_index: The population stability index, which is zero if the mix is the same.
        p_value: The chance of so large an index, if the two populations were drawn from one.
        moved_most: The group whose share has changed most.
    """

    stability_index: float
    p_value: float
    moved_most: str


def drift_of(old_shares: pd.Series, new_shares: pd.Series, old_size: float, new_size: float) -> Drift:
    """Compare the shares of the same groups in two populations of these sizes:

        index = Σ over groups of (new − old) × ln(new / old)

    where each share is first raised by 0.5 / size. If only chance is at work, index / (1 / old size + 1 / new size)
    follows a χ² law with one degree of freedom fewer than there are groups.

    From an even split to 90% against 10%, the index is 0.4 × ln 9:

    >>> drift = drift_of(pd.Series({"F": 0.5, "M": 0.5}), pd.Series({"F": 0.9, "M": 0.1}), 1e6, 1e6)
    >>> round(float(drift.stability_index), 3)
    0.879
    """
    old = old_shares + _EXTRA_COUNT / old_size
    new = new_shares + _EXTRA_COUNT / new_size
    index = ((new - old) * np.log(new / old)).sum()
    degrees_of_freedom = max(len(old) - 1, 1)
    p_value = stats.chi2.sf(index / (1 / old_size + 1 / new_size), degrees_of_freedom)
    return Drift(index, p_value, moved_most=abs(new - old).idxmax())


def drift_table(old: Experience | None, new: Experience | None, largest_index: float, level: float) -> pd.DataFrame:
    """The rows of drift.csv for one law: one for each variable that both populations are described by.

    A variable is flagged if its index is above `largest_index`, and is more than chance at this `level`.
    """
    columns = ["variable", "index", "group", "old_share", "new_share", "flagged"]
    if old is None or new is None:
        return pd.DataFrame([], columns=columns)

    rows = []
    for variable in old.population:
        if variable not in new.population:
            continue
        shares = _shares_side_by_side(variable, old.population[variable], new.population[variable])
        drift = drift_of(shares["old"], shares["new"], old.size, new.size)
        old_share, new_share = shares.loc[drift.moved_most]
        flagged = bool(drift.stability_index > largest_index and drift.p_value < level)
        rows.append((variable, drift.stability_index, drift.moved_most, old_share, new_share, flagged))
    return pd.DataFrame(rows, columns=columns)


def _shares_side_by_side(variable: str, old: Mapping[str, float], new: Mapping[str, float]) -> pd.DataFrame:
    """The columns `old` and `new`, for every group that either population has."""
    shares = pd.DataFrame({"old": old, "new": new}).fillna(0)
    if variable == "sex":
        # An extract that now writes Femme for F has not drifted.
        return shares.groupby(lambda spelling: comparable_form("sex", spelling)).sum()
    return shares
