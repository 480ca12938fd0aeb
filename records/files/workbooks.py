"""Excel and OpenDocument workbooks."""

import io
import zipfile
from typing import Any

import numpy as np
from python_calamine import CalamineError, CalamineWorkbook

from sojourn.common.errors import InputError, nearest, quoted
from sojourn.records.cells.headers import ROWS_SEARCHED, Wanted
from sojourn.records.cells.text import fold, tidy
from sojourn.records.files.grid import Grid, cell_text, check_size, mixed_column
from sojourn.records.files.shown_cells import restore_shown

MAX_UNPACKED = 2**31
MAX_CELLS = 60_000_000


def read_workbook(data: bytes, name: str, wanted: Wanted, sheet: str | None) -> Grid:
    try:
        if data.startswith(b"PK"):
            unpacked = sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(data)).infolist())
            if unpacked > MAX_UNPACKED:
                raise InputError(f"{name} unpacks to more than the limit of 2 GB. Save the sheet as CSV.")
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheet = _choose_sheet(book, name, wanted, sheet)
        content = book.get_sheet_by_name(sheet)
    except (CalamineError, zipfile.BadZipFile) as error:
        raise InputError(
            f"{name} cannot be opened as a workbook ({error}). If it is a zip archive, unpack it; if it has a "
            "password, save it without one."
        ) from None
    if content.start is None:
        raise InputError(f"{name}: the sheet '{sheet}' is empty.")
    if (content.total_height + 1) * (content.total_width + 1) > MAX_CELLS:
        raise InputError(f"{name}: the sheet '{sheet}' spans more than {MAX_CELLS:,} cells. Save it as CSV.")

    rows: list[list[Any]] = content.to_python(skip_empty_area=False)
    restore_shown(rows, data, sheet)
    _, index = wanted.header_row(_head(rows))
    for (top, left), (bottom, _) in content.merged_cell_ranges or ():
        # A cell merged down over several rows shows its value for each of them.
        if index < top < len(rows) and left < len(rows[top]):
            for below in rows[top + 1 : bottom + 1]:
                below[left] = rows[top][left]

    headers, body = [tidy(cell_text(cell)) for cell in rows[index]], rows[index + 1 :]
    check_size(name, len(body), len(headers))
    columns = [mixed_column(row[position] for row in body) for position in range(len(headers))]
    return Grid(headers, columns, np.arange(len(body)) + index + 2, sheet=sheet, date_origin="excel")


def _head(rows: list[list[Any]]) -> list[list[str]]:
    return [[cell_text(cell) for cell in row] for row in rows[:ROWS_SEARCHED]]


def _choose_sheet(book: CalamineWorkbook, name: str, wanted: Wanted, sheet: str | None) -> str:
    """The sheet asked for, or the only one that holds such a table."""
    names = book.sheet_names
    if sheet is not None:
        matches = [sheet] if sheet in names else [other for other in names if fold(other) == fold(sheet)]
        if len(matches) != 1:
            raise InputError(f"{name} has no sheet '{sheet}'.{nearest(sheet, names)} Its sheets are {quoted(names)}.")
        return matches[0]
    if len(names) == 1:
        return names[0]
    scores = {}
    for other in names:
        content = book.get_sheet_by_name(other)
        if content.start is not None:
            scores[other] = wanted.header_row(_head(content.to_python(nrows=ROWS_SEARCHED)))[0][0]
    candidates = [other for other, score in scores.items() if score >= min(2, max(scores.values()))] or names[:1]
    if len(candidates) > 1:
        raise InputError(
            f"{name}: the sheets {quoted(candidates)} could each be the table. Choose one with --sheet, or, for any "
            f"file but the main one, as {name}#SHEET."
        )
    return candidates[0]
