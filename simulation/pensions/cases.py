"""The pensions of given people: the result that every scheme's calculator returns."""

from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from sojourn.common.notices import Notice, gravest_first, warning_texts
from sojourn.common.results import Result
from sojourn.records.audit import Audit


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

    def _drawn(self) -> tuple[str, pd.DataFrame]:
        # Each scheme has one of these two columns.
        amounts = self.table.filter(["annual_pension", "benefit"]).dropna()
        return "Pensions, in rising order", amounts.apply(np.sort).reset_index(drop=True)


@dataclass(frozen=True, eq=False)
class PensionRun:
    """The result of a calculator, with what the command needs besides.

    Attributes:
        result: What the user gets.
        audit: Where each row of the file went.
        notices: The warnings and notes in both languages, the gravest first.
    """

    result: Pensions
    audit: Audit
    notices: tuple[Notice, ...]

    @classmethod
    def of(cls, table: pd.DataFrame, rejected: pd.DataFrame, audit: Audit, notices: Iterable[Notice]) -> "PensionRun":
        ordered = gravest_first(notices)
        result = Pensions(table, rejected, warning_texts(ordered))._labelled(audit.synthetic)
        return cls(result, audit, ordered)
