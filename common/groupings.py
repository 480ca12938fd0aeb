"""Ways of grouping records: bands of age, service and seniority, and categories."""

from itertools import pairwise

import numpy as np
import pandas as pd

# The first value of every band but the lowest. Age and service are in years, and seniority is in days.
_BAND_STARTS = {"age": (30, 40, 50, 60), "service": (2, 5, 10, 20), "seniority": (31, 91, 366)}
# A category with more levels is more like an identifier than a way of grouping.
_MOST_LEVELS = 100
# The code that pandas gives to a missing category.
_MISSING = -1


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


def with_unknown(groups: pd.Categorical, name: str = "(unknown)") -> pd.Categorical:
    """The rows that are in no group get a last one, of this name, so that a total over the groups is the whole.

    >>> with_unknown(pd.Categorical(["F", None])).tolist()
    ['F', '(unknown)']
    """
    if name not in groups.categories:
        groups = groups.add_categories(name)
    return groups.fillna(name)
