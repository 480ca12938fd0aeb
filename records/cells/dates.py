"""The date columns of a file. What the file does not settle is asked for, never guessed. See docs/cells.md."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import get_args

import numpy as np

from sojourn.common.days import day_number
from sojourn.common.months import MONTHS_A_YEAR
from sojourn.common.phrases import Text
from sojourn.records.cells.date_spellings import Spelling, calendar_date, parse_spelling
from sojourn.records.cells.messages import values as messages
from sojourn.records.cells.parsed import ParsedColumn, Place
from sojourn.records.cells.text import MISSING, tidy
from sojourn.records.files.grid import Column, Grid
from sojourn.settings.reading import DateOrder, DateOrigin, Reading

# The day that each program numbers 0. Excel's is not 31 December, because it counts a 29 February 1900.
_ORIGINS: dict[DateOrigin, int] = {
    "excel": day_number(date(1899, 12, 30)),
    "excel-1904": day_number(date(1904, 1, 1)),
    "sas": day_number(date(1960, 1, 1)),
}
# This is in December 1985 as Excel counts, and in December 2045 as SAS does. A larger day number is taken for Excel's.
_LARGEST_SAS_SERIAL = 31_400
# A smaller number is more likely a year or an age than one of Excel's days before March 1908.
_SMALLEST_EXCEL_SERIAL = 3000
# The fields of which only the month matters, so that 2025-03 and 03/2025 will do.
_FIELDS_BY_MONTH = ("claim_date", "spouse_claim_date")
# Fewer dates than this could all fall in the first twelve days of their months by chance.
_FEWEST_DATES_TO_SHOW_A_SWAP = 5
_YEARS_A_CENTURY = 100


@dataclass(frozen=True)
class _DateColumn:
    """A column as its distinct cells, each of which is known by its code.

    Attributes:
        name: The field.
        codes: The code of the cell in each row.
        is_blank: By code, whether the cell is empty or says that there is no value.
        spellings: By code, what the cell can mean. Cells that cannot be a date are left out.
        place_of_row: Words the place of a row for a message.
    """

    name: str
    codes: np.ndarray
    is_blank: np.ndarray
    spellings: Mapping[int, Spelling]
    place_of_row: Place

    def place(self, code: int) -> Text:
        """The place of the first row that holds this cell."""
        return self.place_of_row(self.name, int(np.argmax(self.codes == code)))


def parse_dates(grid: Grid, positions: Mapping[str, int], reading: Reading, place: Place) -> dict[str, ParsedColumn]:
    """The day numbers of the field in each of these columns.

    The columns are read together, so that a date in one can settle the order of day and month for the others. The
    user's settings come first, then what the format of the file says, then what its cells show.

        day number of a written date = days since 1 January 1970
        day number of a serial       = serial + day number of its origin

    A serial is a bare count of days, from 30 December 1899 for Excel or from 1 January 1960 for SAS. Each distinct cell
    is read once, and `codes` gives the distinct cell of each row. A cell that is no date is unreadable, unless it is
    empty or a word such as NA. A serial of 0, or one of Excel's under 3,000, is unreadable too.
    """
    columns = _spell_columns(grid, positions, reading.date_order, place)
    order = reading.date_order
    if order is None:
        order = _settle_order(columns)
    origin = reading.date_origin or grid.date_origin
    if origin is None:
        origin = _settle_origin(columns)
    if reading.century_start is None:
        _refuse_short_years(columns)

    parsed = {}
    for column in columns:
        if grid.sheet is not None:
            _refuse_swapped_day_and_month(column)
        day_by_code = np.full(len(column.is_blank), np.nan)
        for code, spelling in column.spellings.items():
            if spelling.serial is None:
                day_by_code[code] = _day_of_written_date(spelling, order, reading.century_start)
            else:
                day_by_code[code] = _day_of_serial(spelling.serial, origin)
        is_unreadable = np.isnan(day_by_code) & ~column.is_blank
        parsed[column.name] = ParsedColumn(values=day_by_code[column.codes], unreadable=is_unreadable[column.codes])
    return parsed


def _spell_columns(
    grid: Grid, positions: Mapping[str, int], order: DateOrder | None, place: Place
) -> list[_DateColumn]:
    """What each distinct cell can mean. The columns of a file share most of their dates, and each is parsed once."""
    known: dict[str, Spelling | None] = {}
    columns = []
    for name, position in positions.items():
        codes, texts = _distinct_texts(name, grid.columns[position])
        spellings = {}
        for code, text in enumerate(texts):
            if text not in known:
                known[text] = parse_spelling(text, order)
            spelling = known[text]
            if spelling is not None:
                spellings[code] = spelling
        is_blank = np.array([text.lower() in MISSING for text in texts], dtype=bool)
        columns.append(_DateColumn(name=name, codes=codes, is_blank=is_blank, spellings=spellings, place_of_row=place))
    return columns


def _distinct_texts(name: str, column: Column) -> tuple[np.ndarray, list[str]]:
    """The code of each row, and the text of each code, with plain digits and spaces."""
    codes, values = column.coded()
    texts = [unicodedata.normalize("NFKC", tidy(text)) for text in values.to_pylist()]
    if name in _FIELDS_BY_MONTH:
        texts = [_as_first_of_month(text) for text in texts]
    return codes, texts


def _as_first_of_month(text: str) -> str:
    """03/2025 and 2025-03 give 2025-03-01. Any other text is left as it is."""
    year_first = re.sub(r"^(\d\d)/(\d{4})$", r"\2-\1", text)
    return re.sub(r"^(\d{4})-(\d\d)$", r"\1-\2-01", year_first)


def _settle_order(columns: Sequence[_DateColumn]) -> DateOrder:
    """The order of day, month and year under which every date of the file exists.

    Several orders may remain. That is no matter if they all give the same dates, as for 03/03/2020.
    """
    orders = _orders_that_fit(columns)
    if len(orders) > 1:
        for column in columns:
            for code, spelling in column.spellings.items():
                meanings = {written for order, written in spelling.by_order.items() if order in orders}
                if len(meanings) > 1:
                    raise messages.ambiguous_date_order(column.place(code), sorted(orders))
    return min(orders)


def _orders_that_fit(columns: Sequence[_DateColumn]) -> set[DateOrder]:
    """Each date rules out the orders under which it does not exist. The file is refused if none is left."""
    orders: set[DateOrder] = set(get_args(DateOrder))
    # The place of the last date that ruled out an order.
    witness: Text = ""
    for column in columns:
        for code, spelling in column.spellings.items():
            if not spelling.by_order:
                continue
            remaining = orders.intersection(spelling.by_order)
            if not remaining:
                raise messages.mixed_date_orders(witness, column.place(code))
            if remaining != orders:
                orders = remaining
                witness = column.place(code)
    return orders


def _settle_origin(columns: Sequence[_DateColumn]) -> DateOrigin | None:
    """Excel, if the day numbers of some column are too large for SAS. Smaller ones could be either's, and are refused.

    It is None where numbers are only strays among written dates. They are then unreadable.

        Excel, if the median of a column's distinct serials > 31,400

    A serial is a bare count of days. 31,400 is in 1985 as Excel counts, and in 2045 as SAS does. Failing that, the file
    is refused if serials are more than half of the distinct dates of a column.
    """
    for column in columns:
        serials = _serials_by_code(column)
        if serials and np.median(list(serials.values())) > _LARGEST_SAS_SERIAL:
            return "excel"
    for column in columns:
        serials = _serials_by_code(column)
        if len(serials) > len(column.spellings) / 2:
            raise messages.ambiguous_date_origin(column.place(min(serials)))
    return None


def _serials_by_code(column: _DateColumn) -> dict[int, int]:
    return {code: spelling.serial for code, spelling in column.spellings.items() if spelling.serial is not None}


def _refuse_short_years(columns: Sequence[_DateColumn]) -> None:
    for column in columns:
        for code, spelling in column.spellings.items():
            if spelling.has_short_year:
                raise messages.two_digit_year(column.place(code))


def _refuse_swapped_day_and_month(column: _DateColumn) -> None:
    """Refuse a column that a spreadsheet of another country has half converted.

    An American one reads 03/04/2020 as 4 March, and leaves 25/04/2020 as text, since no month is 25. Its true dates
    then all have a day up to 12, and its text dates all have one possible order. It takes 5 distinct true dates to show
    it.
    """
    true_days = [spelling.certain.day for spelling in column.spellings.values() if spelling.certain]
    if len(true_days) < _FEWEST_DATES_TO_SHOW_A_SWAP or max(true_days) > MONTHS_A_YEAR:
        return
    left_as_text = {
        code: spelling
        for code, spelling in column.spellings.items()
        if "dmy" in spelling.by_order or "mdy" in spelling.by_order
    }
    if left_as_text and all(len(spelling.by_order) == 1 for spelling in left_as_text.values()):
        raise messages.day_and_month_swapped(column.place(min(left_as_text)))


def _day_of_written_date(spelling: Spelling, order: DateOrder, century_start: int | None) -> float:
    """The day number, or NaN if there is no such day in this order.

    A two-digit year falls in the hundred years that begin with `century_start`:

        year = century_start + (two digits − century_start) mod 100

    The day number counts days since 1 January 1970. `spelling.certain` is the date of a cell that can be read in only
    one way, and `by_order` gives that of any other for each order of day and month.
    """
    written = spelling.certain or spelling.by_order.get(order)
    if written is None:
        return np.nan
    year = written.year
    if spelling.has_short_year and century_start is not None:
        year = century_start + (year - century_start) % _YEARS_A_CENTURY
    day = calendar_date(year, written.month, written.day)
    return np.nan if day is None else day_number(day)


def _day_of_serial(serial: int, origin: DateOrigin | None) -> float:
    """The day number of a count of days from Excel's or SAS's origin, or NaN if it is not to be read as one."""
    if origin is None:
        return np.nan
    if origin == "excel" and serial < _SMALLEST_EXCEL_SERIAL:
        return np.nan
    return min(_ORIGINS[origin] + serial, day_number(date.max))
