"""The date columns of a file. What the file does not settle is asked for, never guessed. See docs/cells.md."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import get_args

import numpy as np

from sojourn.common.days import day_number
from sojourn.common.phrases import Text
from sojourn.records.cells.date_columns import ORIGINS, DateColumn, spell_columns
from sojourn.records.cells.date_spellings import Spelling, calendar_date
from sojourn.records.cells.messages import dates as messages
from sojourn.records.cells.parsed import ParsedColumn, Place
from sojourn.records.cells.swapped_dates import repair_swapped_dates
from sojourn.records.cells.time_zones import move_to_local_days
from sojourn.records.files.grid import Grid
from sojourn.settings.reading import DateOrder, DateOrigin, Reading

# This is in December 1985 as Excel counts, and in December 2045 as SAS does. A larger day number is taken for Excel's.
_LARGEST_SAS_SERIAL = 31_400
# A smaller number is more likely a year or an age than one of Excel's days before March 1908.
_SMALLEST_EXCEL_SERIAL = 3000
# Each program's number for 31/12/9999 is above this, and no other serial is.
_SERIAL_OF_NO_DATE = 1_000_000
_YEARS_A_CENTURY = 100


def parse_dates(grid: Grid, positions: Mapping[str, int], reading: Reading, place: Place) -> dict[str, ParsedColumn]:
    """The day numbers of the field in each of these columns.

    The columns are read together, so that a date in one can settle the order of day and month for the others. The
    user's settings come first, then what the format of the file says, then what its cells show.

        day number of a written date = days since 1 January 1970
        day number of a serial       = serial + day number of its origin

    A serial is a bare count of days, from 30 December 1899 for Excel or from 1 January 1960 for SAS. Each distinct cell
    is read once, and `codes` gives the distinct cell of each row. A cell that is no date is unreadable, unless it says
    that there is none. One of Excel's serials under 3,000 is unreadable too. Dates that a spreadsheet has swapped, and
    midnights that were stored in UTC, are then corrected or warned of.
    """
    columns = spell_columns(grid, positions, reading, place)
    order = reading.date_order or _settle_order(columns)
    origin = reading.date_origin or _settle_origin(columns, grid.date_origin)
    if reading.century_start is None:
        _refuse_short_years(columns)

    by_code = {column.name: _days_by_code(column, order, origin, reading.century_start) for column in columns}
    swaps = repair_swapped_dates(columns, by_code, reading.date_order, in_a_sheet=grid.sheet is not None)
    by_row = {column.name: by_code[column.name][column.codes] for column in columns}
    zones = move_to_local_days(columns, by_row, reading.time_zone)

    parsed = {}
    for column in columns:
        notices = [by_field[column.name] for by_field in (swaps, zones) if column.name in by_field]
        if column.placeholders:
            rows = np.isin(column.codes, column.placeholders)
            notices.append(messages.placeholder_dates(column.place_without_value(rows)))
        is_unreadable = np.isnan(by_code[column.name]) & ~column.is_blank
        parsed[column.name] = ParsedColumn(by_row[column.name], is_unreadable[column.codes], tuple(notices))
    return parsed


def _days_by_code(
    column: DateColumn, order: DateOrder, origin: DateOrigin | None, century_start: int | None
) -> np.ndarray:
    days = np.full(len(column.is_blank), np.nan)
    for code, spelling in column.spellings.items():
        if spelling.serial is None:
            days[code] = _day_of_written_date(spelling, order, century_start)
        else:
            days[code] = _day_of_serial(spelling.serial, origin)
    return days


def _settle_order(columns: Sequence[DateColumn]) -> DateOrder:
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


def _orders_that_fit(columns: Sequence[DateColumn]) -> set[DateOrder]:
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


def _settle_origin(columns: Sequence[DateColumn], of_format: DateOrigin | None) -> DateOrigin | None:
    """The origin that the format of the file gives. Failing one, Excel's, if the day numbers are too large for SAS.

        Excel, if the median of a column's distinct serials > 31,400

    A serial is a bare count of days. 31,400 is in 1985 as Excel counts, and in 2045 as SAS does. Smaller ones could be
    either's, and the file is refused if they are more than half of the distinct dates of a column. Where they are only
    strays, the origin is None, and they are unreadable. A SAS table with such large numbers may have been filled from a
    workbook, and is refused too.
    """
    if of_format not in (None, "sas"):
        return of_format
    for column in columns:
        serials = _serials_by_code(column)
        if serials and np.median(list(serials.values())) > _LARGEST_SAS_SERIAL:
            if of_format == "sas":
                raise messages.ambiguous_date_origin(column.place(min(serials)))
            return "excel"
    if of_format == "sas":
        return of_format
    for column in columns:
        serials = _serials_by_code(column)
        if len(serials) > len(column.spellings) / 2:
            raise messages.ambiguous_date_origin(column.place(min(serials)))
    return None


def _serials_by_code(column: DateColumn) -> dict[int, int]:
    return {
        code: spelling.serial
        for code, spelling in column.spellings.items()
        if spelling.serial is not None and spelling.serial < _SERIAL_OF_NO_DATE
    }


def _refuse_short_years(columns: Sequence[DateColumn]) -> None:
    for column in columns:
        for code, spelling in column.spellings.items():
            if spelling.has_short_year:
                raise messages.two_digit_year(column.place(code))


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
    if serial >= _SERIAL_OF_NO_DATE:
        return day_number(date.max)
    if origin is None:
        return np.nan
    if origin != "sas" and serial < _SMALLEST_EXCEL_SERIAL:
        return np.nan
    return ORIGINS[origin] + serial
