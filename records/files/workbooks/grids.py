"""The grid of one sheet, with its cells as the sheet shows them."""

from collections.abc import Iterable, Iterator
from itertools import product

import numpy as np

from sojourn.common.notices import Notice
from sojourn.records.cells.units import unit_of
from sojourn.records.files.grid import Column, Grid, cell_text, check_size, mixed_column
from sojourn.records.files.messages import workbooks as messages
from sojourn.records.files.workbooks.appearance import Appearance, Area
from sojourn.records.files.workbooks.sheets import Sheet, row_text
from sojourn.records.files.workbooks.unread import second_tables
from sojourn.settings.reading import DateOrigin

Rows = list[list[object]]

MAX_CELLS = 60_000_000
# Every reader of cells rejects this, as it does #N/A in a text file.
_ERROR = "#ERROR!"


def states_unit(sheet: Sheet) -> bool:
    """Whether a header may give a unit such as %. Only then does it matter which numbers are shown as percentages."""
    # A header may go on in the next row.
    header_rows = sheet.top_rows[: sheet.header_position + 2]
    return any(unit_of(cell) for row in header_rows for cell in row)


def sheet_grid(file: str, sheet: Sheet, appearance: Appearance, date_origin: DateOrigin | None) -> Grid:
    """The header of a sheet and the rows below it, with what must be said of the rest of the sheet."""
    rows = _stored_rows(file, sheet, appearance)
    _restore_shown(rows, appearance)
    header_position = sheet.header_row
    first_position = header_position + 1
    headers = row_text(rows[header_position])
    check_size(file, len(rows) - first_position, len(headers))

    shows_percent = _mask((area for area, style in appearance.styled if style.is_percent), rows)
    for top, left, bottom, _ in appearance.merged:
        # A cell that is merged down over several rows shows its value for each, though only the top one stores it.
        if header_position < top < len(rows) and left < len(headers):
            shows_percent[top : bottom + 1, left] = shows_percent[top, left]
            for row in rows[top + 1 : bottom + 1]:
                row[left] = rows[top][left]

    body = rows[first_position:]
    return Grid(
        headers=headers,
        columns=[_column(body, position, shows_percent[first_position:, position]) for position in range(len(headers))],
        # A sheet numbers its rows from 1.
        lines=np.arange(first_position, len(rows)) + 1,
        sheet=sheet.name,
        date_origin=date_origin,
        above=[row_text(row) for row in rows[:header_position]],
        hidden=_hidden_rows(appearance, first_position, len(rows)),
        notices=(*second_tables(file, sheet, rows), *_note_of_uncalculated(file, sheet, appearance, headers)),
    )


def _stored_rows(file: str, sheet: Sheet, appearance: Appearance) -> Rows:
    """The cells, each at the same position as in the sheet.

    Calamine stops at the last row that stores a value. Later rows are added if they hold a field's formula.
    """
    content = sheet.content
    # Calamine gives the positions of the last row and column, counted from 0.
    last_row, last_column = content.end or (0, 0)
    _check_span(file, sheet, last_row, last_column)
    rows: Rows = content.to_python(skip_empty_area=False)  # type: ignore[assignment]

    beyond = [area for area in appearance.uncalculated if area.bottom > last_row]
    if beyond:
        is_field = [bool(sheet.fields_named([cell_text(cell)])) for cell in rows[sheet.header_row]]
        bottom = max((area.bottom for area in beyond if any(is_field[area.left : area.right + 1])), default=last_row)
        _check_span(file, sheet, bottom, last_column)
        rows.extend([""] * len(is_field) for _ in range(last_row, bottom))
    return rows


def _check_span(file: str, sheet: Sheet, last_row: int, last_column: int) -> None:
    if (last_row + 1) * (last_column + 1) > MAX_CELLS:
        raise messages.sheet_too_large(file, sheet.name, MAX_CELLS)


def _restore_shown(rows: Rows, appearance: Appearance) -> None:
    """Write into `rows` the errors, and the zeros before numbers. A formula with no result counts as an error."""
    for area in [*appearance.errors, *appearance.uncalculated]:
        for row, column in _cells_within(area, rows):
            rows[row][column] = _ERROR
    for area, style in appearance.styled:
        if style.digits:
            for row, column in _cells_within(area, rows):
                rows[row][column] = _padded(rows[row][column], style.digits)


def _cells_within(area: Area, rows: Rows) -> Iterator[tuple[int, int]]:
    """The row and the column of each cell of an area that `rows` has."""
    row_after = min(area.bottom + 1, len(rows))
    column_after = min(area.right + 1, len(rows[0]))
    return product(range(area.top, row_after), range(area.left, column_after))


def _padded(value: object, digits: int) -> object:
    """A whole number that has fewer digits becomes text, with zeros before it. Any other value is left as it is."""
    if isinstance(value, bool) or not isinstance(value, int | float):
        return value
    if 0 <= value < 10 ** (digits - 1) and value % 1 == 0:
        return str(int(value)).zfill(digits)
    return value


def _mask(areas: Iterable[Area], rows: Rows) -> np.ndarray:
    """For each cell of `rows`, whether it is in one of these areas."""
    mask = np.zeros((len(rows), len(rows[0])), dtype=bool)
    for top, left, bottom, right in areas:
        mask[top : bottom + 1, left : right + 1] = True
    return mask


def _column(body: Rows, position: int, has_percent_format: np.ndarray) -> Column:
    column = mixed_column(row[position] for row in body)
    if column.numbers is not None and has_percent_format.any():
        column.shows_percent = has_percent_format & ~np.isnan(column.numbers)
    return column


def _hidden_rows(appearance: Appearance, first_position: int, height: int) -> np.ndarray | None:
    """The mask of the hidden rows among those from `first_position`; None if there is none."""
    is_hidden = np.zeros(height, dtype=bool)
    for rows in appearance.hidden_rows:
        is_hidden[rows.start : rows.stop] = True
    return is_hidden[first_position:] if is_hidden[first_position:].any() else None


def _note_of_uncalculated(file: str, sheet: Sheet, appearance: Appearance, headers: list[str]) -> list[Notice]:
    """It is only a note, since the columns may not be read. A row that needs such a cell is rejected."""
    spans = {(area.left, area.right) for area in appearance.uncalculated if area.bottom > sheet.header_row}
    columns = [header for left, right in sorted(spans) for header in headers[left : right + 1] if header]
    if not columns:
        return []
    return [messages.formulas_without_value(file, sheet.name, list(dict.fromkeys(columns)))]
