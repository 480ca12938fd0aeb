"""What a workbook holds besides the table that was read, where that could be more rows of it."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from sojourn.common.notices import Notice
from sojourn.records.files.grid import cell_text
from sojourn.records.files.messages import workbooks as messages
from sojourn.records.files.workbooks.sheets import FIELDS_OF_A_TABLE, SHARE_OF_FIELDS, Sheet

Rows = Sequence[Sequence[str]]

# Such as 2005-12-31, 31/12/05 or 20051231.
_DATE = re.compile(r"\d{1,4}[-/.]\d{1,2}[-/.]\d{2,4}(?:[ T].*)?|(?:19|20)\d\d[01]\d[0-3]\d")
_NUMBER = re.compile(r"[-+]?\d[\d ,.]*(?:e[-+]\d+)? ?[€%]?")
# Any list of parameters has two columns, so a likeness says something only from three.
_TELLING_WIDTH = 3
# A person has a birth and a hire, and a claim a start and an end. Further dates are often optional.
_TELLING_DATES = 2
# A summary or a lookup table may share up to three headers with the table.
_TELLING_FIELDS = 4


class _Shape(NamedTuple):
    """How many cells of a row are filled, how many of these are dates, and how many are neither dates nor numbers."""

    filled: int
    dates: int
    texts: int

    def is_same_as(self, other: "_Shape") -> bool:
        """A date counts as a number here, since it may be written as a day number."""
        return self.filled == other.filled and self.texts == other.texts


def unread_sheets(file: str, chosen: Sequence[Sheet], sheets: Sequence[Sheet]) -> list[Notice]:
    """A warning for the sheets left out that could hold rows of the table, and a note for the other visible ones."""
    table = max(chosen, key=lambda sheet: len(sheet.fields))
    left_out = [sheet for sheet in sheets if sheet not in chosen]
    alike = [sheet for sheet in left_out if _could_continue(table, sheet)]
    visible = [sheet.name for sheet in alike if not sheet.is_hidden]
    hidden = [sheet.name for sheet in alike if sheet.is_hidden]
    others = [sheet.name for sheet in left_out if sheet not in alike and not sheet.is_hidden]

    read = messages.SheetsRead(file, [sheet.name for sheet in chosen], table.wanted.is_main_file)
    notices = []
    if visible:
        notices.append(messages.sheets_not_read(read, visible))
    if hidden:
        notices.append(messages.hidden_sheets_not_read(read, hidden))
    if others:
        notices.append(messages.other_sheets(read, others))
    return notices


def second_tables(file: str, table: Sheet, rows: Sequence[Sequence[object]]) -> list[Notice]:
    """A warning for another table of the same kind above, beside or below that of a sheet, whose cells are `rows`."""
    if len(table.fields) < FIELDS_OF_A_TABLE:
        return []
    notices = []
    if _has_table_above(table):
        notices.append(messages.table_above(file, table.name, header_line=table.header_row + 1))
    if _has_table_beside(table):
        notices.append(messages.table_beside(file, table.name))
    second_header = _other_header_below(table, rows)
    if second_header is not None:
        notices.append(messages.table_below(file, table.name, header_line=second_header + 1))
    return notices


def _could_continue(table: Sheet, other: Sheet) -> bool:
    """Whether a sheet has the table's headers; or, under others or none, half its first rows are like the table's."""
    if other.fields and (table.has_table_of(other.fields) or len(other.fields) >= _TELLING_FIELDS):
        return other.rows_below_header > 0
    usual = _usual_shape(table.top_rows[table.header_position + 1 :])
    shapes = _shapes(other.top_rows)
    if not shapes or (usual.filled < _TELLING_WIDTH and not other.fields and not shapes[0].is_same_as(usual)):
        return False
    alike = [shape for shape in shapes if _is_like(shape, usual, len(table.fields))]
    return 2 * len(alike) >= len(shapes)


def _is_like(shape: _Shape, usual: _Shape, fields: int) -> bool:
    """Whether a row has the table's usual shape; or has its dates, and enough cells for two thirds of its fields."""
    if shape.is_same_as(usual):
        return True
    has_dates = 0 < min(usual.dates, _TELLING_DATES) <= shape.dates
    return has_dates and shape.filled >= max(_TELLING_WIDTH, SHARE_OF_FIELDS * min(fields, usual.filled))


def _has_table_above(table: Sheet) -> bool:
    """Whether rows above the header are like those below it. One alone may be a title, unless it has a header."""
    above = table.top_rows[: table.header_position]
    usual = _usual_shape(table.top_rows[table.header_position + 1 :])
    alike = [shape for shape in _shapes(above) if _is_like(shape, usual, len(table.fields))]
    if not alike:
        return False
    has_header = any(table.has_table_of(table.fields_named(row)) for row in above)
    return has_header or (len(alike) > 1 and usual.filled >= _TELLING_WIDTH)


def _has_table_beside(table: Sheet) -> bool:
    """Whether, beyond an empty column, columns that the header gives to no field have the same shape as the table."""
    header = table.top_rows[table.header_position]
    body = table.top_rows[table.header_position + 1 :]
    is_filled = [any(cells) for cells in zip(header, *body, strict=True)]
    read = []
    unread = []
    for has_cells, group in groupby(range(len(header)), key=is_filled.__getitem__):
        columns = list(group)
        block = slice(columns[0], columns[-1] + 1)
        usual = _usual_shape([row[block] for row in body])
        if not has_cells or usual.filled < _TELLING_WIDTH:
            continue
        if len(table.fields_named(header[block])) >= FIELDS_OF_A_TABLE:
            read.append(usual)
        else:
            unread.append(usual)
    return any(shape in read for shape in unread)


def _other_header_below(table: Sheet, rows: Sequence[Sequence[object]]) -> int | None:
    """The position of a header, below an empty row or a title, that puts the table's fields in other columns."""
    header = [cell_text(cell) for cell in rows[table.header_row]]
    positions: dict[tuple[str, ...], int] = {}
    for position, (before, row) in enumerate(pairwise(rows[table.header_row :]), start=table.header_row + 1):
        if len(before) - before.count("") <= 1:
            positions.setdefault(tuple(map(cell_text, row)), position)
    candidates = [row for row in positions if list(row) != header]
    if not candidates:
        return None
    second = candidates[table.wanted.header_row(candidates).position]
    if not table.has_table_of(table.fields_named(second)):
        return None
    for upper, lower in zip(header, second, strict=True):
        if table.fields_named([upper]) != table.fields_named([lower]):
            return positions[second]
    return None


def _shapes(rows: Rows) -> list[_Shape]:
    """The shape of each row that has more than a title."""
    shapes = []
    for row in rows:
        cells = [cell for cell in row if cell]
        others = [cell for cell in cells if not _DATE.fullmatch(cell)]
        texts = [cell for cell in others if not _NUMBER.fullmatch(cell)]
        if len(cells) > 1:
            shapes.append(_Shape(filled=len(cells), dates=len(cells) - len(others), texts=len(texts)))
    return shapes


def _usual_shape(rows: Rows) -> _Shape:
    counts = Counter(_shapes(rows))
    return max(counts, key=counts.__getitem__, default=_Shape(filled=0, dates=0, texts=0))
