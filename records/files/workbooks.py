"""Excel and OpenDocument workbooks."""

import io
import zipfile
from collections.abc import Sequence

import numpy as np
from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook

from sojourn.records.cells.headers import ROWS_SEARCHED, HeaderRow, WantedColumns
from sojourn.records.cells.text import fold, tidy
from sojourn.records.files.grid import Grid, cell_text, check_size, mixed_column
from sojourn.records.files.messages import workbooks as messages
from sojourn.records.files.shown_cells import restore_shown

MAX_UNPACKED = 2**31
MAX_CELLS = 60_000_000
# A sheet of notes may name one field by chance. A sheet that names this many may be the table.
_FIELDS_OF_A_TABLE = 2


def read_workbook(data: bytes, name: str, wanted: WantedColumns, sheet: str | None) -> list[Grid]:
    """The table in the bytes of the workbook `name`: on this sheet, or else on the only one that holds such a table."""
    content = _open_sheet(data, name, wanted, sheet)
    # With its empty area, each row is at the same position as in the sheet.
    rows: list[list[object]] = content.to_python(skip_empty_area=False)  # type: ignore[assignment]
    restore_shown(rows, data, content.name)
    header_position = _find_header(rows, wanted).position
    _fill_merged_cells(rows, content, header_position)

    headers = [tidy(cell_text(cell)) for cell in rows[header_position]]
    first_position = header_position + 1
    body = rows[first_position:]
    check_size(name, len(body), len(headers))
    columns = []
    for position in range(len(headers)):
        columns.append(mixed_column(row[position] for row in body))
    # A sheet numbers its rows from 1.
    lines = np.arange(first_position, len(rows)) + 1
    return [Grid(headers=headers, columns=columns, lines=lines, sheet=content.name, date_origin="excel")]


def _open_sheet(data: bytes, name: str, wanted: WantedColumns, sheet: str | None) -> CalamineSheet:
    """The sheet that holds the table, once it is known to be neither empty nor over the limits.

    The limits are 2 GiB for the workbook once unpacked, and 60 million cells, as rows × columns, for the sheet.
    """
    try:
        if _unpacked_size(data) > MAX_UNPACKED:
            raise messages.workbook_too_large(name, MAX_UNPACKED)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheet = _sheet_with_table(book, name, wanted) if sheet is None else _sheet_called(sheet, book.sheet_names, name)
        content = book.get_sheet_by_name(sheet)
    except (CalamineError, zipfile.BadZipFile) as error:
        raise messages.damaged_workbook(name, error) from None
    if content.start is None:
        raise messages.empty_sheet(name, sheet)
    # Calamine gives the positions of the last row and column, counted from 0.
    if (content.total_height + 1) * (content.total_width + 1) > MAX_CELLS:
        raise messages.sheet_too_large(name, sheet, MAX_CELLS)
    return content


def _unpacked_size(data: bytes) -> int:
    """In bytes, for a workbook that is a zip archive. An xls file is not packed, and gives 0."""
    if not data.startswith(b"PK"):
        return 0
    return sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(data)).infolist())


def _sheet_called(sheet: str, sheets: Sequence[str], name: str) -> str:
    """The sheet of that very name; or else the only one that has it but for case, accents and punctuation."""
    if sheet in sheets:
        return sheet
    alike = [other for other in sheets if fold(other) == fold(sheet)]
    if len(alike) != 1:
        raise messages.unknown_sheet(name, sheet, sheets)
    return alike[0]


def _sheet_with_table(book: CalamineWorkbook, name: str, wanted: WantedColumns) -> str:
    """The only sheet whose header names two fields or more; if none does, the only one that names the most."""
    if len(book.sheet_names) == 1:
        return book.sheet_names[0]
    fields_named = {}
    for sheet in book.sheet_names:
        content = book.get_sheet_by_name(sheet)
        if content.start is not None:
            fields_named[sheet] = _find_header(content.to_python(nrows=ROWS_SEARCHED), wanted).merit.fields_named
    if not fields_named:
        # Every sheet is empty, and the first is refused as such.
        return book.sheet_names[0]

    enough_fields = min(_FIELDS_OF_A_TABLE, max(fields_named.values()))
    candidates = [sheet for sheet, fields in fields_named.items() if fields >= enough_fields]
    if len(candidates) > 1:
        raise messages.ambiguous_sheet(name, candidates)
    return candidates[0]


def _find_header(rows: Sequence[Sequence[object]], wanted: WantedColumns) -> HeaderRow:
    top_rows = [list(map(cell_text, row)) for row in rows[:ROWS_SEARCHED]]
    return wanted.header_row(top_rows)


def _fill_merged_cells(rows: list[list[object]], content: CalamineSheet, header_position: int) -> None:
    """A cell that is merged down over several rows shows its value for each, though only the top one stores it."""
    for (top, left), (bottom, _right) in content.merged_cell_ranges or ():
        is_in_body = header_position < top < len(rows) and left < len(rows[top])
        if is_in_body:
            for row in rows[top + 1 : bottom + 1]:
                row[left] = rows[top][left]
