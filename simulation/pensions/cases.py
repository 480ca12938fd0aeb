"""The pensions of given people: the result that every scheme's calculator returns."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import partial

import numpy as np
import pandas as pd

from sojourn.common.notices import Notice, gravest_first, warning_texts
from sojourn.common.plotting import Plot, Splits, bars
from sojourn.common.results import Result
from sojourn.records.audit import Audit
from sojourn.settings.reading import Reading
from sojourn.simulation.legislation.standing import Parameter

# The columns that a plot can be split by: those of the CNRACL, then those of US Social Security.
_TRAITS = ("route", "law", "opening_age", "required_quarters", "eligibility_year", "claim_age", "insured")


@dataclass(frozen=True, eq=False)
class Pensions(Result):
    """The result of `pension`.

    Attributes:
        table: A row a person, in the order of the file, with each step of the calculation. A person who is rejected
            has a `person_id` and no figures. docs/pensions.md lists the columns of each scheme.
        rejected: The rows of the file that could not be used, each with its line and its reason.
        warnings: What to read before using the figures, in English, the gravest first.
    """

    table: pd.DataFrame = field(repr=False)
    rejected: pd.DataFrame = field(repr=False)
    warnings: tuple[str, ...]

    @property
    def tables(self) -> dict[str, pd.DataFrame]:
        """The table that the command writes, by file name without `.csv`."""
        return {"pensions": self.table}

    def _shown(self) -> pd.DataFrame:
        return self.table

    def _amounts(self) -> pd.DataFrame:
        # Each scheme has one of these two columns.
        return self.table.filter(["annual_pension", "benefit"]).dropna()

    def _drawn(self) -> Plot:
        return Plot("Pensions, in rising order", self._amounts().apply(np.sort).reset_index(drop=True))

    def _splits(self) -> Splits:
        return {name: partial(self._by, name) for name in _TRAITS if name in self.table}

    def _by(self, name: str) -> Plot:
        """An age is taken in whole years."""
        levels = self.table[name]
        if levels.dtype.kind == "f":
            levels = np.floor(levels).astype("Int64")
        return bars(f"Mean pension, by {name.replace('_', ' ')}", self._amounts().groupby(levels, observed=True).mean())


@dataclass(frozen=True, eq=False)
class PensionRun:
    """The result of a calculator, with what the command needs besides.

    Attributes:
        result: What the user gets.
        audit: Where each row of the file went.
        notices: The warnings and notes in both languages, the gravest first.
        settings: Those that it was computed with.
        parameters: The legal parameters that were applied, each with its sources and its standing.
    """

    result: Pensions
    audit: Audit
    notices: tuple[Notice, ...]
    settings: Reading
    parameters: Sequence[Parameter]

    @classmethod
    def of(
        cls,
        table: pd.DataFrame,
        rejected: pd.DataFrame,
        audit: Audit,
        notices: Iterable[Notice],
        settings: Reading,
        parameters: Sequence[Parameter],
    ) -> "PensionRun":
        ordered = gravest_first(notices)
        result = Pensions(table, rejected, warning_texts(ordered))._labelled(audit.synthetic)
        return cls(result, audit, ordered, settings, parameters)

    @property
    def computed(self) -> pd.DataFrame:
        """The rows of those who were not rejected. The column after the identifier is empty for the others."""
        table = self.result.table
        return table[table.iloc[:, 1].notna()]
