"""The public result of a workforce fit."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import pandas as pd

from sojourn.bundle.archive import Bundle
from sojourn.common import messages
from sojourn.common.results import Result
from sojourn.estimation.workforce.plotting import plain_plot, workforce_splits

if TYPE_CHECKING:
    from matplotlib.axes import Axes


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
    _how_to_split = messages.SPLIT_CENSUS

    def _shown(self) -> pd.DataFrame:
        return self.scores[self.scores["selected"]]

    def plot(self, ax: "Axes | None" = None, *, by: str | None = None, law: str | None = None) -> "Axes":
        """Draw a retained law by age with matplotlib, and return the axes. See docs/python.md.

        Args:
            ax: The axes to draw on. By default, new ones.
            by: A variable, such as "sex". Each of its levels gets the mean fitted rate of its employees. With none,
                the law's plain table is drawn.
            law: "turnover", "salary" or "promotion". By default, the first that was fitted.
        """
        laws = list(self.selected)
        if law is None:
            law = laws[0]
        if law not in laws:
            raise messages.unknown_plot_law(law, laws)
        if by is None:
            return self._draw(plain_plot(self.tables[f"{law}_table"], law, self.selected[law]), ax)
        return self._draw(self._split(workforce_splits(self._origin.outcome.contests[law]), by), ax)
