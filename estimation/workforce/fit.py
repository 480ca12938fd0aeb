"""The public result of a workforce fit."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import pandas as pd

from sojourn.bundle.archive import Bundle
from sojourn.common.results import Result


@dataclass(frozen=True, eq=False)
class WorkforceFit(Result):
    """The result of `fit_workforce`. See docs/workforce.md.

    Attributes:
        scores: scores.csv, with the `value` of each `metric` for each `law` and `model`, and whether it is `selected`.
        selected: The model that is retained for each law that was fitted, such as {"turnover": "glm"}.
        tables: Every table that the command writes, by file name without `.csv`. Rates are yearly, and are fractions.
        rejected: The rejected rows, each with its file and its reason.
        warnings: What should be read before the laws are used.
        bundle: Every model of every law, for `predict` and `value`.
    """

    scores: pd.DataFrame = field(repr=False)
    selected: Mapping[str, str]
    tables: Mapping[str, pd.DataFrame] = field(repr=False)
    rejected: pd.DataFrame = field(repr=False)
    warnings: tuple[str, ...]
    bundle: Bundle

    def _shown(self) -> pd.DataFrame:
        return self.scores[self.scores["selected"]]

    def _drawn(self) -> tuple[str, pd.DataFrame]:
        """The plain table of the first law, with a line for each category."""
        law = next(iter(self.selected))
        table = self.tables[f"{law}_table"]
        axis = table.columns[0]
        if "category" in table:
            rates = table.pivot(index=axis, columns="category", values="rate")
        else:
            rates = table.set_index(axis)[["rate"]]
        return f"The retained {law} law", rates
