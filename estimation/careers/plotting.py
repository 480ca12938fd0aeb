"""The chances of the moves in each segment, or under each law, for `TransitionFit.plot`. See docs/python.md."""

from collections.abc import Callable, Mapping
from functools import partial

import pandas as pd

from sojourn.common.career_names import CareerNames
from sojourn.common.plotting import Plot, Splits, bars
from sojourn.estimation.careers.evidence import counted, moves_of

MOVES_PLOTTED = 15
_COUNTS = ["actual", "expected"]


def transition_splits(matrices: Mapping[str, pd.DataFrame], names: CareerNames) -> Splits:
    """The segment columns of any law, and the law. `matrices` are the rows of matrices.csv, by law."""
    splits: dict[str, Callable[[], Plot]] = {}
    for cells in matrices.values():
        # The segment columns are those before the origin.
        for column in cells.loc[:, :"origin"].columns[:-1]:
            splits[column] = partial(_by_segment_column, matrices, names, column)
    splits.setdefault("law", partial(_by_law, matrices, names))
    return splits


def _by_segment_column(matrices: Mapping[str, pd.DataFrame], names: CareerNames, column: str) -> Plot:
    """The 15 commonest moves of the laws that have this column, with a bar for each of its levels.

    chance = the moves that the law expects in the level / the level's transitions out of the origin
    """
    chances = {}
    made = {}
    for law, cells in matrices.items():
        if column not in cells:
            continue
        counts = counted(cells)
        at_risk = counts.groupby(["origin", column], sort=False)["actual"].sum()
        for (origin, destination), move in moves_of(counts).groupby(["origin", "destination"], sort=False):
            name = str(names.move(law, origin, destination))
            if origin and law != "state":
                name = f"{names.law(law)}: {name}"
            # A level that has the origin, but in which the move is neither seen nor expected, has a chance of 0.
            expected = move.groupby(column)["expected"].sum().reindex(at_risk[origin].index, fill_value=0)
            chances[name] = expected / at_risk[origin]
            made[name] = move["actual"].sum()
    commonest = sorted(made, key=lambda name: -made[name])[:MOVES_PLOTTED]
    figures = pd.DataFrame(chances)[commonest].dropna(how="all").T
    return bars(f"Fitted chance of the commonest moves, by {column}", figures.rename_axis(columns=column))


def _by_law(matrices: Mapping[str, pd.DataFrame], names: CareerNames) -> Plot:
    """Under each law, the chance of any move, or of the event: actual or expected moves / all its transitions."""
    chances = {}
    for law, cells in matrices.items():
        counts = counted(cells)
        chances[str(names.law(law))] = moves_of(counts)[_COUNTS].sum() / counts["actual"].sum()
    return bars("Chance of a move in a period, by law", pd.DataFrame(chances).set_axis(["observed", "fitted"]).T)
