"""The lines that the report's charts share."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from sojourn.common.phrases import Text
from sojourn.estimation.workforce.contest.results import Contest
from sojourn.reports.document.model import Series
from sojourn.reports.workforce.names import name_of

# The palette has eight colours, and keeps this place for a guide.
MOST_LINES = 8
_GUIDE_COLOUR = 6


def is_resampled(model: str) -> bool:
    return "+" in model


def models_shown(contest: Contest) -> list[str]:
    """One model for each family. A resampled variant is shown only if it is retained."""
    return [model for model in contest.entrants if not is_resampled(model) or model == contest.retained]


def lines_by_model(table: pd.DataFrame, contest: Contest, x: str, y: str, labelled: bool = True) -> list[Series]:
    """A line for each model that is shown, from the columns `x` and `y`. A model has the same colour in every chart."""
    lines = []
    for colour, model in enumerate(models_shown(contest)):
        rows = table[table["model"] == model]
        if len(rows):
            label = name_of(model) if labelled else None
            lines.append(Series(label=label, x=rows[x].to_numpy(), y=rows[y].to_numpy(), colour=colour))
    return lines


def lines_by_column(table: pd.DataFrame, labels: Sequence[Text]) -> list[Series]:
    """A line along the index for each of the first eight columns."""
    return [
        Series(label=label, x=table.index.to_numpy(), y=table.iloc[:, position].to_numpy(), colour=position)
        for position, label in enumerate(labels[:MOST_LINES])
    ]


def guide(x: np.ndarray, y: np.ndarray) -> Series:
    """A dashed line that stays out of the legend, such as a diagonal."""
    return Series(label=None, x=x, y=y, style="dashed", colour=_GUIDE_COLOUR)
