"""Promotions: the order of the categories, who moved up it, where to, and with what rise. See docs/workforce.md."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from sojourn.bundle.moves import Move, Moves
from sojourn.common.notices import Notice
from sojourn.estimation.workforce import messages
from sojourn.estimation.workforce.samples import Restatement, Sample
from sojourn.records.cells.text import MISSING

# A move's pay rise counts as if this many more promotions had had the overall one.
_PRIOR_PROMOTIONS = 10


@dataclass(frozen=True)
class Promotions:
    """The `sample` of the law of promotion, the `moves` that it leads to, and `notices` on both."""

    sample: Sample
    moves: Moves
    notices: tuple[Notice, ...]


def category_order(census: pd.DataFrame, stated: Sequence[str]) -> tuple[list[str], list[Notice]]:
    """The categories from lowest to highest: as `stated`, or else by median relative pay, with a note.

    The list is empty if neither tells. An empty cell has no place in the order. Nor has a word such as NA or NULL,
    unless it is stated.
    """
    found = [category for category in census["category"].cat.categories if category]
    if stated:
        missing = {category for category in found if is_a_category(category)} - set(stated)
        if missing:
            raise messages.categories_left_out(sorted(missing))
        return [category for category in stated if category in found], []
    if "pay" not in census:
        return [], []
    median_pay = census.groupby("category", observed=True)["pay"].median().dropna()
    order = [category for category in median_pay.sort_values().index if is_a_category(category)]
    return order, [messages.category_order(order)]


def is_a_category(label: str) -> bool:
    """Whether a label names a category, as opposed to saying that it is unknown."""
    return label.lower() not in MISSING


def promotions_of(
    everybody: Sample,
    rows: pd.DataFrame,
    order: Sequence[str],
    pay_ratios: pd.Series,
    real: bool,
    restatement: Restatement | None,
) -> Promotions:
    """A promotion is a move up `order` by an employee who stays. The sample is of those who stay.

    A category that nobody was promoted from has no destination to send anybody to. Its probability is set to zero,
    and its rows are left out.

    Args:
        everybody: The result of `whole_panel` for these `rows`.
        pay_ratios: Next year's salary over this year's, for each row. `real` and `restatement` tell their basis.
    """
    rank_of = {category: rank for rank, category in enumerate(order)}
    category = rows["category"]
    next_category = category.shift(-1)
    rank = category.astype(object).map(rank_of)
    next_rank = next_category.astype(object).map(rank_of)
    # A row is `_followed` if the next one is the same employment a year later.
    promoted = rows["_followed"] & (next_rank > rank)

    moves = observed_moves(category[promoted], next_category[promoted], pay_ratios[promoted])
    origins = {move.origin for move in moves}
    never = tuple(name for name in category.cat.categories if name not in origins)
    at_risk = rows["_followed"] & ~category.isin(never) & next_rank.notna()
    sample = replace(everybody, law="promotion", y=promoted.to_numpy(float), never=never).where(at_risk)

    # That nobody leaves the highest category is no news.
    dead_ends = [name for name in order[:-1] if name in never]
    notices = (messages.never_promoted(dead_ends),) if moves and dead_ends else ()
    level = restatement.level if restatement else None
    return Promotions(sample, Moves(rows=tuple(moves), real=real, level=level), notices)


def observed_moves(origins: pd.Series, destinations: pd.Series, pay_ratios: pd.Series) -> list[Move]:
    """The share and the pay rise of each move, from a row for each promotion.

        share = promotions of this move / promotions out of its origin
        rise = (Σ its pay ratios + 10 × the mean pay ratio of all promotions) / (their number + 10) − 1

    A pay ratio is next year's salary over this year's, restated to the usual general level of pay rises, and net of
    prices with `--real`. A rare move is thus drawn towards the overall rise. Promotions whose pay ratio is unknown
    count only in the share.
    """
    mean_ratio = pay_ratios.mean()
    moves = []
    for (origin, destination), ratios in pay_ratios.groupby([origins, destinations], observed=True):
        share = len(ratios) / int((origins == origin).sum())
        rise = (ratios.sum() + _PRIOR_PROMOTIONS * mean_ratio) / (ratios.count() + _PRIOR_PROMOTIONS) - 1
        moves.append(
            Move(origin=origin, destination=destination, share=share, rise=None if np.isnan(rise) else float(rise))
        )
    return moves
