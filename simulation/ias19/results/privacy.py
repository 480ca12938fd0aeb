"""How tables of totals avoid telling what one person earns, be it in a row or by subtraction."""

from collections.abc import Collection, Sequence

import numpy as np
import pandas as pd

from sojourn.common.small_groups import SMALLEST_GROUP

# The name of the row that holds the smaller groups.
POOLED = "(others)"


def is_too_few(people: np.ndarray, smallest: int = SMALLEST_GROUP) -> np.ndarray:
    """Whether each count is of somebody, but of too few people to be described."""
    return (people > 0) & (people < smallest)


def counts_of(rows: pd.Categorical, columns: pd.Categorical) -> np.ndarray:
    """The number of people in each group of `rows` and each group of `columns`."""
    shape = (len(rows.categories), len(columns.categories))
    cells = np.ravel_multi_index((rows.codes, columns.codes), shape)
    return np.bincount(cells, minlength=shape[0] * shape[1]).reshape(shape)


def with_small_groups_pooled(
    groups: pd.Categorical, is_employee: np.ndarray, shown: Sequence[pd.Categorical]
) -> pd.Categorical:
    """Each person's group, with POOLED in place of those that would tell of fewer than five people.

    A group does so if it has that few members, or that few employees, since former employees add nothing to its
    payroll. It does too if it differs by that few from some groups of a table that is already `shown`, taken together.
    Such groups are pooled, the smallest first. While the pool itself is at fault, the next smallest group joins it.
    """
    everybody = pd.Categorical.from_codes(np.zeros(len(groups), dtype=int), ["all"])
    crossings = [counts_of(groups, other) for other in (everybody, *shown)]
    if SMALLEST_GROUP <= is_employee.sum() < len(groups):
        crossings += [counts_of(groups[is_employee], other[is_employee]) for other in (everybody, *shown)]

    sizes = crossings[0][:, 0]
    is_pooled = (sizes < SMALLEST_GROUP) | (groups.categories == POOLED)
    while not is_pooled.all():
        kept = np.flatnonzero(~is_pooled)
        # The last row is the pool.
        merged = [np.vstack([counts[kept], counts[is_pooled].sum(axis=0)]) for counts in crossings]
        at_fault = np.any([_rows_at_fault(counts) for counts in merged], axis=0)
        if not at_fault.any():
            break
        candidates = kept[at_fault[:-1]] if at_fault[:-1].any() else kept
        is_pooled[candidates[sizes[candidates].argmin()]] = True
    return pooled(groups, is_pooled)


def _rows_at_fault(counts: np.ndarray) -> np.ndarray:
    """Which groups of one table (rows) give a few people away, when set against the groups of another (columns).

    The nearest that some columns come to a row is to take those of which the row holds most. The people left over are:

        Σ over columns of min(those in the row, those outside it)

    The same holds for a column against the rows. The rows at fault are then those that it cuts.
    """
    left_by_columns = np.minimum(counts, counts.sum(axis=0) - counts)
    left_by_rows = np.minimum(counts, counts.sum(axis=1, keepdims=True) - counts)
    columns_at_fault = is_too_few(left_by_rows.sum(axis=0))
    return is_too_few(left_by_columns.sum(axis=1)) | left_by_rows[:, columns_at_fault].any(axis=1)


def pooled(groups: pd.Categorical, is_pooled: np.ndarray) -> pd.Categorical:
    """Each person's group, with POOLED, which comes last, in place of the groups that are marked."""
    return groups.set_categories([*groups.categories[~is_pooled], POOLED]).fillna(POOLED)


def groups_to_pool(counts: np.ndarray, smallest: int) -> np.ndarray:
    """Which groups (rows) to pool, so that each year (column) has nobody or at least `smallest` people in each.

    >>> groups_to_pool(np.array([[2, 9], [6, 6], [8, 0]]), 5).tolist()
    [True, True, False]
    """
    is_pooled = is_too_few(counts, smallest).sum(axis=1) > 0
    for group in np.argsort(counts[:, 0], kind="stable"):
        if not is_too_few(counts[is_pooled].sum(axis=0), smallest).any():
            break
        is_pooled[group] = True
    return is_pooled


def band_starts(counts: np.ndarray) -> list[int]:
    """Join neighbouring age bands (rows), until each column has nobody or at least five people in each.

    The result is the first row of each joined band. Those that are left over at the end join the bands before them.

    >>> band_starts(np.array([[2], [4], [7], [6], [1]]))
    [0, 2, 3]
    """

    def is_enough(bands: np.ndarray) -> bool:
        return bool(bands.any() and not is_too_few(bands.sum(axis=0)).any())

    starts = [0]
    for end in range(1, len(counts)):
        if is_enough(counts[starts[-1] : end]):
            starts.append(end)
    while len(starts) > 1 and not is_enough(counts[starts[-1] :]):
        starts.pop()
    return starts


def plans_to_pool(members: pd.DataFrame, awards: Collection[str] = ()) -> list[str]:
    """The plans (rows) that a report shows together, since one has too few members at some date (columns).

    Plans may have the same members, so the small ones always join the smallest of the others. The accounts give the
    total of the `awards` and that of the other plans, so it must be one of their own kind. Where there is none, all
    the plans of that kind join the smallest of the other kind.
    """
    if len(members) == 1:
        return []
    to_pool: set[str] = set()
    for kind in _by_kind(members, awards):
        small = _small_plans(kind)
        if not small:
            continue
        host = _smallest_large_plan(kind)
        if host:
            to_pool.update(small, host)
        else:
            to_pool.update(kind.index, _smallest_large_plan(members) or members.index)
    return [plan for plan in members.index if plan in to_pool]


def plans_given_away(members: pd.DataFrame, awards: Collection[str]) -> list[str]:
    """The small plans (rows) that no pooling hides: at some date (columns), no plan of their kind has five members.

    >>> plans_given_away(pd.DataFrame({"closing": [3, 40, 2]}, index=["a", "b", "medals"]), awards=["medals"])
    ['medals']
    """
    given_away = []
    for kind in _by_kind(members, awards):
        has_no_large_plan = (kind < SMALLEST_GROUP).all().to_numpy()
        given_away += _small_plans(kind.loc[:, has_no_large_plan])
    return given_away


def _by_kind(members: pd.DataFrame, awards: Collection[str]) -> list[pd.DataFrame]:
    """The rows of the post-employment plans, and those of the awards."""
    is_award = members.index.isin(list(awards))
    return [members[~is_award], members[is_award]]


def _small_plans(members: pd.DataFrame) -> list[str]:
    return list(members.index[is_too_few(members.to_numpy()).any(axis=1)])


def _smallest_large_plan(members: pd.DataFrame) -> list[str]:
    """Of the plans that have five members or more at every date, the smallest. The list is empty if there is none."""
    fewest = members.min(axis=1)
    return list(fewest[fewest >= SMALLEST_GROUP].nsmallest(1).index)
