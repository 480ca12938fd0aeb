"""The groups in which records are compared: bands of age, service and seniority, and categories."""

from collections.abc import Mapping
from itertools import pairwise

import numpy as np
import pandas as pd

# What is summed in each group: its exposure, its actual and expected outcomes, and the variance of the actual ones.
SUMS = ["exposure", "actual", "expected", "variance"]
# The first value of every band but the lowest. Age and service are in years, and seniority is in days.
_BAND_STARTS = {"age": (30, 40, 50, 60), "service": (2, 5, 10, 20), "seniority": (31, 91, 366)}
# A category with more levels is more like an identifier than a way of grouping.
_MOST_LEVELS = 100
# The code that pandas gives to a missing category.
_MISSING = -1
# Shares go into the bundle, whose bytes must not depend on the last bits of a sum.
STORED_DECIMALS = 6


def in_bands(variable: str, values: np.ndarray) -> pd.Categorical:
    """The band of each age, service or seniority. NaN is in none.

    The bands after the first start at 30, 40, 50 and 60 years of age; at 2, 5, 10 and 20 years of service; and at 31,
    91 and 366 days of a claim's seniority.

    >>> in_bands("age", np.array([29.9, 30, 64])).tolist()
    ['<30', '30-39', '60+']
    """
    starts = _BAND_STARTS[variable]
    middle_names = [f"{start}-{next_start - 1}" for start, next_start in pairwise(starts)]
    names = [f"<{starts[0]}", *middle_names, f"{starts[-1]}+"]
    codes = np.where(np.isnan(values), _MISSING, np.searchsorted(starts, values, "right"))
    return pd.Categorical.from_codes(codes, names)


def groupings_of(people: pd.DataFrame) -> dict[str, pd.Categorical]:
    """Each way of grouping these rows: by band of age or of service, and by each category of up to 100 levels."""
    groupings = {}
    for name in ("age", "service"):
        if name in people and people[name].dtype.kind in "fiu":
            groupings[name] = in_bands(name, people[name].to_numpy(float))
    for name in people.select_dtypes("category"):
        # A leading underscore marks a column that the reader added for its own use.
        if not name.startswith("_") and len(people[name].cat.categories) <= _MOST_LEVELS:
            groupings[name] = people[name].array
    return groupings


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
