"""The rows of a file that are layout and not data: empty rows, and a last row of totals."""

import re

import numpy as np
import pyarrow.compute as pc

from sojourn.records.cells.text import as_mask, fold, trimmed
from sojourn.records.files.grid import Grid

# As `fold` spells them.
_WORDS_FOR_TOTAL = ("total", "totaux", "totalgeneral", "grandtotal", "somme")
# Such as 31/12/2005, 2005-12-31 or 31DEC2005.
_STARTS_AS_A_DATE = re.compile(r"\d+([-/.]\d+[-/.]|[A-Za-z]{3})\d")


def empty_rows(grid: Grid) -> np.ndarray:
    """The mask of the rows whose cells hold nothing but spaces."""
    is_empty = np.ones(len(grid.lines), dtype=bool)
    for column in grid.columns:
        # The first column usually settles it, and the others are then spared.
        if not is_empty.any():
            break
        is_empty &= as_mask(pc.equal(trimmed(column.cells), ""))
    return is_empty


def is_totals_row(grid: Grid, row: int) -> bool:
    """Whether this row has gaps, and begins with a word such as "Total".

    A company may be called Total too. Its row is told apart by a date in it, or by the same word in the row above.
    """
    columns = [column for header, column in zip(grid.headers, grid.columns, strict=True) if header]
    cells = [column.cells[row].as_py().strip() for column in columns]
    filled = [cell for cell in cells if cell]
    if not filled or len(filled) == len(cells):
        return False
    first_word = fold(filled[0])
    if first_word not in _WORDS_FOR_TOTAL:
        return False

    # The first row is compared with itself, so a row that stands alone is never taken for totals.
    row_above = max(row - 1, 0)
    words_above = [fold(column.cells[row_above].as_py()) for column in columns]
    has_date = any(_STARTS_AS_A_DATE.match(cell) for cell in filled)
    return first_word not in words_above and not has_date
