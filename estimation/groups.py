"""What is summed in the groups in which records are compared, and the share of each group."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

# What is summed in each group: its exposure, its actual and expected outcomes, and the variance of the actual ones.
SUMS = ["exposure", "actual", "expected", "variance"]
# Shares go into the bundle, whose bytes must not depend on the last bits of a sum.
STORED_DECIMALS = 6


def population_shares(
    groupings: Mapping[str, pd.Categorical], weights: np.ndarray | None = None
) -> dict[str, dict[str, float]]:
    """For each grouping, the share of the rows that is in each of its groups, among the rows that have a group.

        share = Σ weights of the group's rows / Σ weights of the rows that have a group, to six decimals

    Without `weights`, each row counts for 1. Empty groups are left out, and so is a grouping that no row has.
    """
    shares = {}
    for name, grouping in groupings.items():
        # The codes are shifted by one, so that the rows with no group are counted first, and then dropped.
        counts = np.bincount(grouping.codes + 1, weights, minlength=len(grouping.categories) + 1)[1:]
        if counts.any():
            shares[name] = {
                str(group): round(count / counts.sum(), STORED_DECIMALS)
                for group, count in zip(grouping.categories, counts, strict=True)
                if count != 0
            }
    return shares
