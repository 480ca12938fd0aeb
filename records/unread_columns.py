"""The columns of a main file that are not read, and that could change the result. See docs/inputs.md."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pyarrow.compute as pc

from sojourn.common.errors import InputError
from sojourn.common.months import first_day_of_month, month_number
from sojourn.common.notices import Notice
from sojourn.records import hints
from sojourn.records.cells.dates import parse_dates
from sojourn.records.cells.messages import unread_columns as messages
from sojourn.records.cells.no_date import FAR_FUTURE
from sojourn.records.files.grid import Grid
from sojourn.records.hints import Hint
from sojourn.records.places import place_in
from sojourn.settings.flag_values import LAST_YEAR
from sojourn.settings.reading import Reading

# A file that has one of the fields on the right does without the field on the left.
_GIVEN_BY = {
    "return_date": ("end_date",),
    "deductible_days": ("paid_from",),
    "paid_from": ("deductible_days",),
    "salary_months": ("salary",),
}
# These dates change nothing until they have come.
_ENDS = ("end_date", "return_date", "exit_date")
# One date on every row, of so many at least, is that of the accounts or of the extract.
_FEWEST_ROWS_ALIKE = 3


@dataclass
class UnreadColumns:
    """What a reader leaves in a file, and what it would have used.

    Attributes:
        positions: The column of each field that the file has. The reader may add to it.
        fields: The fields that the reader looks for.
        filters: The headers of the columns that `--where` reads.
        as_of: The day number of the valuation, for a reader that has one. An end after it changes nothing.
    """

    grid: Grid
    file: str
    reading: Reading
    positions: Mapping[str, int]
    fields: set[str]
    filters: Collection[str]
    as_of: float | None = None

    def ignore(self, *fields: str) -> None:
        """Say that these fields would not change this reader's result, though it looks for them."""
        self.fields -= set(fields)

    def like(self, hint: Hint, rows: np.ndarray) -> list[int]:
        """The positions of the unread columns that have the header of a hint, and its cells on these rows."""
        found = []
        for position, header in enumerate(self.grid.headers):
            if position in self.positions.values() or not hints.holds(hint.letters, header):
                continue
            if hints.is_doubtful(hint, header) or not hints.fits(hint, self.grid, position, rows):
                continue
            if hints.is_telling(hint, self.grid, position, rows):
                found.append(position)
        return found

    def notices(self, rows: np.ndarray) -> list[Notice]:
        """A warning for each field that the file lacks and that an unread column looks like, on the `rows` in use."""
        notices = []
        taken = {position for position, header in enumerate(self.grid.headers) if header in self.filters}
        for hint in hints.HINTS:
            if hint.level is None or not self._lacks(hint.field):
                continue
            if hint.beside and hint.beside not in self.positions:
                continue
            found = [position for position in self.like(hint, rows) if position not in taken]
            taken.update(found)
            if hint.field in _ENDS:
                found = [position for position in found if self._has_past_ends(position, rows)]
            if found and hint.field not in self.reading.column:
                headers = [str(self.grid.headers[position]) for position in found]
                notices.append(messages.looks_like_field(self.file, headers, hint.field, hint.level))
        return notices + self._extra_pay_notices(rows, taken)

    def _lacks(self, field: str) -> bool:
        if field == "salary_months" and getattr(self.reading, "salary_months", None) is not None:
            return False
        ways_to_give_it = (field, *_GIVEN_BY.get(field, ()))
        return field in self.fields and not any(name in self.positions for name in ways_to_give_it)

    def _has_past_ends(self, position: int, rows: np.ndarray) -> bool:
        """Whether one of these rows has a date that is not after the day that it is valued on."""
        cells = hints.filled_cells(self.grid, position, rows)
        if len(cells) == rows.sum() >= _FEWEST_ROWS_ALIKE and len(pc.unique(cells)) == 1:
            return False
        try:
            parsed = parse_dates(
                self.grid, {"end": position}, self.reading, lambda _, row: place_in(self.grid, row, position)
            )
        except InputError:
            # Dates that could be read in two ways may well be past.
            return True
        return bool((rows & (parsed["end"].values <= self._day_of_rows())).any())

    def _day_of_rows(self) -> float | np.ndarray:
        """The day of the valuation; or else the end of each row's year; or else the last day that is a true date.

        Today's date is never used, since a bundle records its warnings and must not depend on the day of the run.
        """
        if self.as_of is not None:
            return self.as_of
        if "year" not in self.positions:
            return FAR_FUTURE - 1
        codes, cells = self.grid.columns[self.positions["year"]].coded()
        written = pd.Series(cells.to_pylist()).str.extract(r"((?:19|20)\d\d)", expand=False)
        years = written.fillna(str(LAST_YEAR)).astype(int).to_numpy()
        return (first_day_of_month(month_number(years + 1, 1)) - 1)[codes]

    def _extra_pay_notices(self, rows: np.ndarray, taken: Collection[int]) -> list[Notice]:
        """Say that bonuses are not added to the salary. It is serious for a 13th month beside pay counted 12 times."""
        if "employee_id" not in self.positions or not {"salary", "monthly_salary"} & set(self.positions):
            return []
        headers = [str(self.grid.headers[each]) for each in self.like(hints.EXTRA_PAY, rows) if each not in taken]
        notices = []
        if self._lacks("salary_months") and "salary_months" not in self.reading.column:
            months = [header for header in headers if hints.holds(hints.THIRTEENTH_MONTH, header)]
            headers = [header for header in headers if header not in months]
            if months:
                notices.append(messages.thirteenth_month_not_counted(self.file, months))
        if headers:
            notices.append(messages.pay_not_added(self.file, headers))
        return notices
