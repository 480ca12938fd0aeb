"""Headers that take two rows, such as "Salaire" over "Base", "Primes" and "Total". See docs/inputs.md.

The row that names the most fields has been taken for the header. The other may be the row below it or the row above.
"""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from sojourn.records.cells.headers import TwoRowHeader, WantedColumns, header_key, is_only_a_unit
from sojourn.records.cells.text import MISSING, tidy
from sojourn.records.files.grid import Column, Grid
from sojourn.records.files.messages import sources as messages

# So many rows show whether a column holds numbers or dates.
_ROWS_SAMPLED = 20
# A number or a date, in any usual spelling: 1 234,5 €, 3 %, 31/12/2005, 31DEC2005 or 31 décembre 2005.
_VALUE = re.compile(r"[-+€$]?\s*\d[\d\s.,:/'TZ+%‰€-]*|\d{1,2}[\s-]?[^\W\d_]{3,9}\.?[\s-]?\d\d.*")


def with_whole_headers(grid: Grid, wanted: WantedColumns, name: str) -> Grid:
    """The grid under headers such as "Salaire / Total", if its header takes two rows; and otherwise as it is."""
    if len(grid.lines) < 2:
        return grid
    sample = [_first_cells(column) for column in grid.columns]
    first_row = [cells[0] for cells in sample]
    holds_values = [_holds_values(cells[1:]) for cells in sample]

    if _continues_the_header(first_row, grid.headers, holds_values, wanted):
        headers = _joined(grid.headers, first_row)
        grid = grid.take(slice(1, None))
    else:
        headers = _with_row_above(grid, wanted)
    joined_headers = [header for header in headers if isinstance(header, TwoRowHeader)]
    if not joined_headers:
        return replace(grid, headers=headers)
    return replace(grid, headers=headers, notices=(*grid.notices, messages.header_on_two_rows(name, joined_headers)))


def _first_cells(column: Column) -> list[str]:
    return [tidy(cell) for cell in column.cells[:_ROWS_SAMPLED].to_pylist()]


def _holds_values(cells: Sequence[str]) -> bool:
    filled = [cell for cell in cells if cell]
    values = [cell for cell in filled if _VALUE.fullmatch(cell)]
    return len(values) > len(filled) / 2


def _continues_the_header(
    row: Sequence[str], headers: Sequence[str], holds_values: Sequence[bool], wanted: WantedColumns
) -> bool:
    """Whether the first row below the header is the header's second row, and not a row of data.

    It has words where the rows below have numbers or dates, and no number or date of its own. A first row that is
    merely invalid could look so too, so one more sign is needed: it heads a column that had no header of its own, or
    holds only units, or helps to name a field, or leaves the first column empty.
    """
    heads_unnamed_column = any(
        cell and (not header or headers.count(header) > 1) and has_values
        for cell, header, has_values in zip(row, headers, holds_values, strict=True)
    )
    if any(_VALUE.fullmatch(cell) for cell in row):
        return heads_unnamed_column and not row[0] and _counts_up(row)

    words_over_values = [
        cell
        for cell, has_values in zip(row, holds_values, strict=True)
        if has_values and cell.lower() not in MISSING and not cell.startswith("#")
    ]
    if not words_over_values:
        return False
    names_more_fields = len(wanted.fields_in(_joined(headers, row))) > len(wanted.fields_in(headers))
    holds_only_units = all(is_only_a_unit(cell) for cell in words_over_values)
    has_no_label = not row[0] and len(words_over_values) > 1
    return heads_unnamed_column or holds_only_units or names_more_fields or has_no_label


def _counts_up(row: Sequence[str]) -> bool:
    """Whether the filled cells run 0, 1, 2… or 2024, 2025…, as the headers of seniorities or of years do."""
    filled = [cell for cell in row if cell]
    if len(filled) < 2 or not all(cell.isdecimal() for cell in filled):
        return False
    return all(int(later) == int(earlier) + 1 for earlier, later in pairwise(filled))


def _joined(top_row: Sequence[str], bottom_row: Sequence[str]) -> list[str]:
    """The header of each column. A cell of the top row also stands over the empty cells to its right."""
    return [_header(top, bottom) for top, bottom in zip(_spread(top_row, bottom_row), bottom_row, strict=True)]


def _spread(top_row: Sequence[str], bottom_row: Sequence[str]) -> list[str]:
    """The top cell of each column. A merged cell is stored in its first column alone, and ends with the row below."""
    tops = []
    merged_cell = ""
    for top, bottom in zip(top_row, bottom_row, strict=True):
        if top or not bottom:
            merged_cell = top
        tops.append(merged_cell)
        if not bottom:
            merged_cell = ""
    return tops


def _header(top: str, bottom: str) -> str:
    if not bottom or bottom == top:
        return top
    # Years and seniorities are headers on their own, whatever title stands over them.
    if not top or bottom.isdecimal():
        return bottom
    return TwoRowHeader(top, bottom)


def _with_row_above(grid: Grid, wanted: WantedColumns) -> list[str]:
    """The headers, each joined to the cell above it where it needs that cell.

    That row is more often a title. So a header is joined only if it is empty, or the same as another that has a
    different cell above, or if it names no field alone and the join names one that the file would lack.
    """
    headers = list(grid.headers)
    if not grid.above:
        return headers
    padded_row = [*grid.above[-1], *[""] * len(headers)]
    row_above = [tidy(cell) for cell in padded_row[: len(headers)]]
    first_column = next((position for position, header in enumerate(headers) if header), 0)
    is_a_title = not any(row_above[first_column + 1 :])
    if is_a_title and wanted.fields_in(row_above) <= wanted.fields_in(headers):
        return headers

    joined_headers = _joined(row_above, headers)
    times_alone = Counter(header_key(header) for header in headers)
    times_joined = Counter(header_key(header) for header in joined_headers)
    fields_found = wanted.fields_in(headers)
    whole_headers = []
    for header, joined_header in zip(headers, joined_headers, strict=True):
        settles_a_repeat = times_alone[header_key(header)] > 1 and times_joined[header_key(joined_header)] == 1
        names_new_field = not wanted.fields_in([header]) and bool(wanted.fields_in([joined_header]) - fields_found)
        if not header or settles_a_repeat or (names_new_field and not is_a_title):
            whole_headers.append(joined_header)
        else:
            whole_headers.append(header)
    return whole_headers
