"""What the report leaves out of the tables of a fit, so that it describes no group of under five employees."""

import pandas as pd

from sojourn.common.small_groups import SMALLEST_GROUP, are_hidden
from sojourn.estimation.workforce.samples import Sample


def is_described(sample: Sample) -> bool:
    """Whether a law rests on enough employees for any figure of it to be shown."""
    return sample.frame["_person"].nunique() >= SMALLEST_GROUP


def levels_shown(rows: pd.DataFrame, covariate: str) -> set[str]:
    """The levels of a covariate, such as the categories, that enough different employees have had."""
    employees = rows.groupby(covariate, observed=True)["_person"].nunique()
    return set(employees.index[employees >= SMALLEST_GROUP])


def groups_shown(groups: pd.DataFrame, is_probability: bool) -> pd.DataFrame:
    """The rows of actual_expected.csv, without those that would give away a small group by subtraction.

    That table has no row for a group of under five employees, but the row of all employees includes them. By salary,
    the groups that count are those of the leavers or of the promoted, since it is their pay that is summed.
    """
    by_head = groups[groups["basis"] == "head"].set_index(["by", "level"])
    is_small_by_head = _are_hidden_from_total(by_head["rows"])
    is_small_by_salary = is_small_by_head
    if is_probability:
        is_small_by_salary = is_small_by_head | _are_hidden_from_total(by_head["actual"].round(), is_small_by_head)
    keys = pd.MultiIndex.from_frame(groups[["by", "level"]])
    is_hidden = is_small_by_head[keys].where((groups["basis"] == "head").to_numpy(), is_small_by_salary[keys])
    return groups[~is_hidden.to_numpy()]


def _are_hidden_from_total(sizes: pd.Series, already_hidden: pd.Series | None = None) -> pd.Series:
    """By covariate and level, whether a group is hidden. What the groups lack of the total is one more group."""
    total = sizes["all"].item()
    if already_hidden is not None:
        sizes = sizes.mask(already_hidden, 0)
    is_hidden = pd.Series(False, sizes.index)
    for _, of_covariate in sizes.groupby(level="by"):
        with_rest = pd.Series([total - of_covariate.sum(), *of_covariate])
        is_hidden[of_covariate.index] = are_hidden(with_rest).to_numpy()[1:]
    return is_hidden


def moves_shown(moves: pd.DataFrame, promotions: Sample) -> pd.DataFrame:
    """The rows of promotion_moves.csv for the moves that were made at least five times."""
    promoted_from = promotions.frame["category"][promotions.y > 0].value_counts()
    counts = (moves["share"] * moves["origin"].map(promoted_from)).round()
    return moves[~are_hidden(counts, within=moves["origin"])]
