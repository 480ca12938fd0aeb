"""Opening a workbook, and reading each sheet that holds the table."""

import io
import struct
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from xml.etree.ElementTree import ParseError

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum
from xlrd import XLRDError
from xlrd.compdoc import CompDocError

from sojourn.common.errors import InputError
from sojourn.common.notices import Notice
from sojourn.records.cells.headers import WantedColumns
from sojourn.records.files.grid import Grid
from sojourn.records.files.messages import workbooks as messages
from sojourn.records.files.sheet_names import sheet_called
from sojourn.records.files.sources import ALL_SHEETS
from sojourn.records.files.workbooks import ods
from sojourn.records.files.workbooks.appearance import Format
from sojourn.records.files.workbooks.archive import Archive
from sojourn.records.files.workbooks.choice import choose_sheets
from sojourn.records.files.workbooks.grids import sheet_grid, states_unit
from sojourn.records.files.workbooks.sheets import Sheet
from sojourn.records.files.workbooks.unread import unread_sheets
from sojourn.records.files.workbooks.xls import Xls
from sojourn.records.files.workbooks.xlsb import Xlsb
from sojourn.records.files.workbooks.xlsx import Xlsx

MAX_UNPACKED = 2**31
_ZIP = b"PK"
_ERRORS_OF_LIBRARIES = (CalamineError, XLRDError, CompDocError, ParseError, zipfile.BadZipFile, zlib.error)
# A missing part, a bad number, a record or a part that is cut short, and a part that has a password.
_ERRORS_OF_CONTENT = (LookupError, ValueError, struct.error, EOFError, OSError, RuntimeError)


def read_workbook(data: bytes, name: str, wanted: WantedColumns, sheet: str | None) -> list[Grid]:
    """The table in the bytes of the workbook `name`, as a grid for each of its sheets, in the workbook's order.

    `sheet` is a name, or "*" for every visible sheet that holds the table. Without it, only one sheet may hold the
    table, unless `wanted.sheet_a_year` and each is named after a year of its own. The notices of the first grid say
    which sheets were left out.
    """
    book = _open_book(data, name)
    notices: list[Notice] = []
    if sheet is None or sheet == ALL_SHEETS:
        sheets = _filled_sheets(book, name, wanted)
        if not sheets:
            raise messages.empty_workbook(name)
        chosen = choose_sheets(sheets, name, wanted, every_sheet=sheet == ALL_SHEETS)
        notices = unread_sheets(name, chosen, sheets)
    else:
        chosen = [_named_sheet(book, name, wanted, sheet)]

    with _refusing_damage(name):
        workbook = _open_format(data)
        date_origin = workbook.date_origin
        appearances = [workbook.appearance(each.name, percentages=states_unit(each)) for each in chosen]
    first, *others = [
        sheet_grid(name, each, shown, date_origin) for each, shown in zip(chosen, appearances, strict=True)
    ]
    return [replace(first, notices=(*notices, *first.notices)), *others]


def visible_sheets(data: bytes, name: str) -> list[str]:
    """The names of the sheets of a workbook that are neither hidden nor empty, in its order."""
    sheets = _filled_sheets(_open_book(data, name), name, WantedColumns(()))
    return [sheet.name for sheet in sheets if not sheet.is_hidden]


@contextmanager
def _refusing_damage(name: str) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except (*_ERRORS_OF_LIBRARIES, *_ERRORS_OF_CONTENT) as error:
        raise messages.damaged_workbook(name, error) from None


def _open_book(data: bytes, name: str) -> CalamineWorkbook:
    """The workbook as Calamine reads it, which gives the values of the cells."""
    with _refusing_damage(name):
        if data.startswith(_ZIP):
            archive = Archive(data)
            if archive.unpacked_size > MAX_UNPACKED:
                raise messages.workbook_too_large(name, MAX_UNPACKED)
            data = archive.for_calamine()
        return CalamineWorkbook.from_filelike(io.BytesIO(data))


def _open_format(data: bytes) -> Format:
    if not data.startswith(_ZIP):
        return Xls(data)
    archive = Archive(data)
    if ods.CONTENT in archive:
        return ods.Ods(archive)
    if archive.workbook_part.endswith(".bin"):
        return Xlsb(archive)
    return Xlsx(archive)


def _filled_sheets(book: CalamineWorkbook, name: str, wanted: WantedColumns) -> list[Sheet]:
    """The sheets that hold cells, hidden or not. A sheet that is a chart or a macro holds none."""
    sheets = []
    for entry in book.sheets_metadata:
        if entry.typ != SheetTypeEnum.WorkSheet:
            continue
        with _refusing_damage(name):
            content = book.get_sheet_by_name(entry.name)
        if content.start is not None:
            sheets.append(Sheet(content, wanted, is_hidden=entry.visible != SheetVisibleEnum.Visible))
    return sheets


def _named_sheet(book: CalamineWorkbook, name: str, wanted: WantedColumns, sheet: str) -> Sheet:
    with _refusing_damage(name):
        content = book.get_sheet_by_name(sheet_called(sheet, book.sheet_names, name))
    if content.start is None:
        raise messages.empty_sheet(name, content.name, [other for other in book.sheet_names if other != content.name])
    return Sheet(content, wanted)
