"""How tables of totals avoid telling what one person earns."""

import pandas as pd

# The fewest people that a row of totals may describe.
SMALLEST_GROUP = 5
# The name of the row that holds the smaller groups.
POOLED = "(others)"


def with_small_groups_pooled(groups: pd.Categorical) -> pd.Categorical:
    """Each person's group, with POOLED in place of those that are too small.

    If those are still too few together, the next smallest groups join them until the pool is large enough.
    """
    sizes = groups.value_counts()
    sizes = sizes[sizes > 0].sort_values(kind="stable")
    is_pooled = sizes < SMALLEST_GROUP
    if is_pooled.any():
        people_in_smaller_groups = sizes.cumsum() - sizes
        is_pooled |= people_in_smaller_groups < SMALLEST_GROUP
    large_enough = sizes.index[~is_pooled]
    kept = [name for name in groups.categories if name in large_enough and name != POOLED]
    return groups.set_categories([*kept, POOLED]).fillna(POOLED)
