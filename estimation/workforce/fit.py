"""From yearly censuses to laws and their bundle."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import pandas as pd

from sojourn.bundle.archive import Bundle
from sojourn.common.results import Result


@dataclass(frozen=True, eq=False)
class WorkforceFit(Result):
    """The result of `fit_workforce`.

    - `scores`: scores.csv. `selected`: the model retained for each law.
    - `tables`: every table that the command writes, by file name without `.csv`.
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
        law = next(iter(self.selected))
        table = self.tables[f"{law}_table"]
        return f"The retained {law} law", table.pivot(
            index=table.columns[0], columns="category", values="rate"
        ) if "category" in table else table.set_index(table.columns[0])[["rate"]]
