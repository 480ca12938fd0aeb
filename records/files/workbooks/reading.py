"""Opening a workbook, and making a grid of each sheet that holds the table."""

import io
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from sojourn.records.cells.headers import ROWS_SEARCHED, WantedColumns
from sojourn.records.cells.text import tidy
from sojourn.records.files.grid import Grid, cell_text, check_size, mixed_column
from sojourn.records.files.messages import workbooks as messages
from sojourn.records.files.workbooks.choice import choose_sheets
from sojourn.records.files.workbooks.sheet_names import EVERY_SHEET, sheet_called
from sojourn.records.files.workbooks.sheets import Sheet
from sojourn.records.files.workbooks.shown_cells import restore_shown

MAX_UNPACKED = 2**31
MAX_CELLS = 60_000_000


def read_workbook(data: bytes, name: str, wanted: WantedColumns, sheet: str | None) -> list[Grid]:
    """The table in the bytes of the workbook `name`, as a grid for each of its sheets, in the workbook's order.

    `sheet` is a name, or "*" for every visible sheet that holds the table. Without it, only one sheet may hold the
    table, unless `wanted.sheet_a_year` and each is named after a year of its own.
    """
    with _refusing_damage(name):
        book = _open_book(data, name)
        if sheet is None or sheet == EVERY_SHEET:
            sheets = _filled_sheets(book, wanted)
            if not sheets:
                raise messages.empty_workbook(name)
            chosen = choose_sheets(sheets, name, wanted, every_sheet=sheet == EVERY_SHEET)
            contents = [each.content for each in chosen]
        else:
            contents = [book.get_sheet_by_name(sheet_called(sheet, book.sheet_names, name))]
    return [_read_sheet(content, data, name, wanted) for content in contents]


def visible_sheets(data: bytes, name: str) -> list[str]:
    """The names of the sheets of a workbook that are neither hidden nor empty, in its order."""
    with _refusing_damage(name):
        sheets = _filled_sheets(_open_book(data, name), WantedColumns(()))
    return [sheet.name for sheet in sheets if not sheet.is_hidden]


@contextmanager
def _refusing_damage(name: str) -> Iterator[None]:
    try:
        yield
    except (CalamineError, zipfile.BadZipFile) as error:
        raise messages.damaged_workbook(name, error) from None


def _open_book(data: bytes, name: str) -> CalamineWorkbook:
    if _unpacked_size(data) > MAX_UNPACKED:
        raise messages.workbook_too_large(name, MAX_UNPACKED)
    return CalamineWorkbook.from_filelike(io.BytesIO(data))


def _unpacked_size(data: bytes) -> int:
    """In bytes, for a workbook that is a zip archive. An xls file is not packed, and gives 0."""
    if not data.startswith(b"PK"):
        return 0
    return sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(data)).infolist())


def _filled_sheets(book: CalamineWorkbook, wanted: WantedColumns) -> list[Sheet]:
    """The sheets that hold cells, hidden or not. A sheet that is a chart or a macro holds none."""
    sheets = []
    for entry in book.sheets_metadata:
        if entry.typ != SheetTypeEnum.WorkSheet:
            continue
        content = book.get_sheet_by_name(entry.name)
        if content.start is not None:
            sheets.append(Sheet(content, is_hidden=entry.visible != SheetVisibleEnum.Visible, wanted=wanted))
    return sheets


def _read_sheet(content: CalamineSheet, data: bytes, name: str, wanted: WantedColumns) -> Grid:
    if content.start is None:
        raise messages.empty_sheet(name, content.name)
    # Calamine gives the positions of the last row and column, counted from 0.
    if (content.total_height + 1) * (content.total_width + 1) > MAX_CELLS:
        raise messages.sheet_too_large(name, content.name, MAX_CELLS)
    # With its empty area, each row is at the same position as in the sheet.
    rows: list[list[object]] = content.to_python(skip_empty_area=False)  # type: ignore[assignment]
    restore_shown(rows, data, content.name)
    top_rows = [list(map(cell_text, row)) for row in rows[:ROWS_SEARCHED]]
    header_position = wanted.header_row(top_rows).position
    _fill_merged_cells(rows, content, header_position)

    headers = [tidy(cell) for cell in top_rows[header_position]]
    first_position = header_position + 1
    body = rows[first_position:]
    check_size(name, len(body), len(headers))
    columns = []
    for position in range(len(headers)):
        columns.append(mixed_column(row[position] for row in body))
    # A sheet numbers its rows from 1.
    lines = np.arange(first_position, len(rows)) + 1
    above = [[tidy(cell) for cell in row] for row in top_rows[:header_position]]
    return Grid(headers=headers, columns=columns, lines=lines, sheet=content.name, date_origin="excel", above=above)


def _fill_merged_cells(rows: list[list[object]], content: CalamineSheet, header_position: int) -> None:
    """A cell that is merged down over several rows shows its value for each, though only the top one stores it."""
    for (top, left), (bottom, _right) in content.merged_cell_ranges or ():
        is_in_body = header_position < top < len(rows) and left < len(rows[top])
        if is_in_body:
            for row in rows[top + 1 : bottom + 1]:
                row[left] = rows[top][left]
