"""Two rows for one employee in the year that is valued, as a promotion gives. See docs/valuation.md."""

from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from sojourn.common.days import day_number, to_date
from sojourn.common.phrases import Phrase
from sojourn.records.audit import Fate
from sojourn.records.cells.text import Labels
from sojourn.records.census.rows_in_force import keep_rows_in_force
from sojourn.records.census.stack import Stack
from sojourn.records.census.staff_dates import CensusYear, closing_years
from sojourn.records.census.staff_identity import is_repeated
from sojourn.records.reader import Records


@dataclass(frozen=True)
class _WithOtherYears(Stack):
    """The rows of the year, beside those of the other years, which are not valued but tell which row is the later.

    Rows that nothing tells apart are left in use, since they may be exact copies.
    """

    is_standing: np.ndarray

    @property
    def in_use(self) -> np.ndarray:
        return self.is_standing

    def set_aside(self, chosen: pd.Series, fate: Fate, reason: Phrase, column: str | None = None) -> None:
        if fate == "merged":
            self.is_standing[chosen.index[chosen]] = False
            super().set_aside(chosen, fate, reason, column)


def keep_posts_in_force(
    records: Records,
    identifiers: np.ndarray,
    births: np.ndarray,
    companies: Labels | None,
    census_year: CensusYear,
    day: date,
) -> None:
    """Merge the rows of an employee into the one in force at the valuation date, by the rule that a fit uses.

    Rows are of one employee if they have the same identifier and the same date of birth.
    """
    if not is_repeated(identifiers, records.in_use).any():
        return
    rows = pd.DataFrame({"_file": 0, "identifier": identifiers, "_born": births})
    rows["_person"] = rows.groupby(["identifier", "_born"], dropna=False).ngroup()
    rows["year"] = closing_years(day)[0] if census_year.years is None else census_year.years
    rows["_employer"] = companies.codes if companies else 0
    rows["category"] = records.labels("category", "").codes if "category" in records else 0
    rows["work_rate"] = records.words("work_rate").codes
    is_standing = (records.in_use | census_year.other_rows) & (identifiers >= 0)
    # A valuation on the first of a month is that of the census of the day before.
    closing_month = to_date(day_number(day) - 1).month
    keep_rows_in_force(_WithOtherYears([records], rows, is_standing), closing_month)
