"""Where a row or a cell is, in the words of a message."""

from sojourn.common.phrases import Phrase, Text
from sojourn.records.files.grid import Grid, Origin
from sojourn.records.messages import places as messages


def place_in(grid: Grid, row: int, position: int | None) -> Phrase:
    """The file and the line of a row; and, given the position of a column, its header and its value."""
    number = _origin_of(grid, row)
    origin = grid.origins[number]
    file = origin.file if len(grid.origins) == 1 else origin.name
    line = _line(grid, row, origin)
    header = None if position is None else grid.headers_at(position)[number]
    if position is None or header is None:
        return messages.place_of_row(file, line)
    return messages.place_of_cell(file, line, str(header), grid.columns[position].cells[row].as_py())


def line_in(grid: Grid, row: int) -> Text:
    """Such as "line 12" in a text file, "row 12" in any other, and "row 12 of book.xlsx#2024" in a stack."""
    origin = grid.origins[_origin_of(grid, row)]
    if len(grid.origins) == 1:
        return _line(grid, row, origin)
    return messages.line_in(_line(grid, row, origin), origin.name)


def _origin_of(grid: Grid, row: int) -> int:
    return next(number for number, rows in enumerate(grid.rows_of_origins()) if row < rows.stop)


def _line(grid: Grid, row: int, origin: Origin) -> Phrase:
    return messages.line(grid.lines[row], in_text_file=origin.separator is not None)
