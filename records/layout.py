"""The rows of a file that are layout and not data: empty rows, totals, headings and footnotes.

See docs/inputs.md.
"""

import re
from collections.abc import Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from sojourn.common.errors import InputError
from sojourn.records.cells.numbers import parse_numbers
from sojourn.records.cells.text import as_mask, distinct, fold, tidy, trimmed
from sojourn.records.files.grid import Grid
from sojourn.records.ledger import Ledger, Ruling
from sojourn.records.messages import reasons as messages

# Subtotals are the work of a spreadsheet or a printed listing. A longer file is searched at its end only, for speed.
_MOST_ROWS_SEARCHED = 100_000
_LAST_ROWS = 50
# "Total", "Sous-total Usine", "S/Total", "Ensemble", or "Cadres Total" as an English spreadsheet writes it.
_WORDS_FOR_TOTAL = r"^[^\pL\d]*((sous|ss?|sub|grand)[ ./-]*)?(total|totaux|somme|cumul|ensemble|moyenne)\b| total$"
# Such as 31/12/2005, 2005-12-31 or 31DEC2005.
_STARTS_AS_A_DATE = r"^\d+([-/.]\d+[-/.]|[A-Za-z]{3})\d"
# A column that this share of the rows fill is one that a row of data would not leave empty.
_SHARE_USUALLY_FILLED = 0.9
# A row may equal the sum of one or two others by chance. A printed sum is rounded.
_FEWEST_ROWS_SUMMED = 3
_ROUNDING_OF_A_SUM = 1e-5
_FEWEST_COLUMNS_UNDER_A_HEADING = 3
_LABELLED_NOTE = re.compile(r"(sources?|notes?|champ|lecture|remarques?|nb)\s*:", re.IGNORECASE)
_FOOTER_OF_A_LISTING = re.compile(
    r"(nombre d|effectif total|([ée]dit|imprim|g[ée]n[ée]r)[ée] |extrait )", re.IGNORECASE
)
# "* hors apprentis", "(120 rows affected)", "120 lignes", "Page 3", or any sentence of four words.
_NOTE = re.compile(r"[*(©]|\d+ (lignes|rows|enregistrements|salariés)|page \d|[^\W\d_]\S*( \S+){3}", re.IGNORECASE)


def empty_rows(grid: Grid) -> np.ndarray:
    """The mask of the rows whose cells hold nothing but spaces."""
    if grid.columns and _all_start_with_a_sign(grid.columns[0].cells):
        return np.zeros(len(grid.lines), dtype=bool)
    is_empty = np.ones(len(grid.lines), dtype=bool)
    for column in grid.columns:
        # The first column usually settles it, and the others are then spared.
        if not is_empty.any():
            break
        is_empty &= as_mask(pc.equal(trimmed(column.cells), ""))
    return is_empty


def _all_start_with_a_sign(cells: pa.ChunkedArray) -> bool:
    """Whether every cell starts with a visible ASCII character. Finding the two extremes is quicker than trimming."""
    extremes = pc.min_max(cells).as_py()
    return len(cells) > 0 and extremes["min"] >= "!" and extremes["max"] < "\x7f"


def set_aside_layout(grid: Grid, ledger: Ledger) -> None:
    """Reject the rows of layout, which count against no limit, and then those that do not fit the header."""
    ledger.set_aside(_ruled_lines(grid, ledger.in_use), Ruling("rejected", messages.RULED_LINE, is_totals=True))
    ledger.set_aside(_footnotes(grid, ledger.in_use), Ruling("rejected", messages.FOOTNOTE, is_totals=True))
    ledger.set_aside(_repeated_headers(grid), Ruling("rejected", messages.REPEATED_HEADER, is_totals=True))
    ledger.set_aside(_totals_rows(grid, ledger.in_use), Ruling("rejected", messages.TOTALS_ROW, is_totals=True))
    ledger.set_aside(_bare_sums(grid, ledger.in_use), Ruling("rejected", messages.TOTALS_ROW, is_totals=True))
    ledger.set_aside(_group_headings(grid, ledger.in_use), Ruling("rejected", messages.GROUP_HEADING, is_totals=True))
    if grid.widths:
        has_wrong_width = np.isin(np.arange(len(grid.lines)), list(grid.widths))
        ledger.set_aside(has_wrong_width, Ruling("rejected", messages.WRONG_WIDTH))


def _ruled_lines(grid: Grid, in_use: np.ndarray) -> np.ndarray:
    """The mask of the rows of dashes or equals signs, such as a database's console draws under the header."""
    is_ruled = np.zeros(len(in_use), dtype=bool)
    if len(grid.columns) < 2:
        return is_ruled
    # In a long file, only the line under the header is looked for.
    rows = len(in_use) if len(in_use) <= _MOST_ROWS_SEARCHED else _LAST_ROWS
    is_ruled[:rows] = in_use[:rows]
    for column in grid.columns:
        if not is_ruled.any():
            break
        is_ruled[:rows] &= _matching(column.cells[:rows], r"^[-=_+`: ]*$")
    return is_ruled


def _totals_rows(grid: Grid, in_use: np.ndarray) -> np.ndarray:
    """The mask of the totals and subtotals among the rows in use.

    Such a row has a word like "Total", and no date. It also leaves empty a column that nine other rows in ten fill,
    or has that word in a column of numbers. In the last row, any empty cell is enough. A company may be called Total
    too, so a word that also stands in a row with none of these signs is a name.
    """
    first_row = _first_row_searched(grid)
    searched = in_use[first_row:]
    named = [column for header, column in zip(grid.headers, grid.columns, strict=True) if header]
    columns = [trimmed(column.cells[first_row:]) for column in named]
    says_total = [_says_total(cells) & searched for cells in columns]
    is_labelled = np.any(says_total, axis=0)
    is_totals = np.zeros(len(in_use), dtype=bool)
    others = searched & ~is_labelled
    if not is_labelled.any() or not others.any():
        return is_totals

    is_last = np.arange(len(searched)) == np.flatnonzero(searched)[-1]
    has_sign = np.zeros(len(searched), dtype=bool)
    has_date = np.zeros(len(searched), dtype=bool)
    for cells, has_word in zip(columns, says_total, strict=True):
        is_empty = as_mask(pc.equal(cells, ""))
        is_usually_filled = np.mean(~is_empty[others]) >= _SHARE_USUALLY_FILLED
        holds_numbers = np.mean(_matching(cells, r"^\d")[others]) > 0.5
        has_sign |= (is_empty & (is_usually_filled | is_last)) | (has_word & holds_numbers)
        has_date |= _matching(cells, _STARTS_AS_A_DATE)
    looks_like_totals = has_sign & ~has_date

    for cells, has_word in zip(columns, says_total, strict=True):
        names = cells.filter(pa.array(has_word & ~looks_like_totals)).unique()
        is_totals[first_row:] |= has_word & looks_like_totals & ~as_mask(pc.is_in(cells, names))
    return is_totals


def _says_total(cells: pa.ChunkedArray) -> np.ndarray:
    codes, values = distinct(cells)
    return _matching(values, _WORDS_FOR_TOTAL)[codes]


def _bare_sums(grid: Grid, in_use: np.ndarray) -> np.ndarray:
    """The mask of the last row of each sheet or file, where it has no label and holds only the sums of its columns."""
    is_sum = np.zeros(len(in_use), dtype=bool)
    for rows in grid.rows_of_origins():
        if np.count_nonzero(in_use[rows]) <= _FEWEST_ROWS_SUMMED:
            continue
        last_row = rows.stop - 1 - int(np.argmax(in_use[rows][::-1]))
        cells = [column.cells[last_row].as_py().strip() for column in grid.columns]
        filled = {str(position): position for position, cell in enumerate(cells) if cell}
        if len(filled) > len(cells) / 2:
            continue
        try:
            columns = parse_numbers(grid.take(slice(rows.start, last_row + 1)), filled, None, lambda name, _: name)
        except InputError:
            # The reader of these columns will say what is in doubt.
            continue
        above = in_use[rows.start : last_row]
        sums = [np.nansum(column.values[:-1][above]) for column in columns.values()]
        written = [column.values[-1] for column in columns.values()]
        is_sum[last_row] = np.allclose(written, sums, rtol=_ROUNDING_OF_A_SUM, atol=0) and any(written)
    return is_sum


def _repeated_headers(grid: Grid) -> np.ndarray:
    """The mask of the rows that repeat the header, as on each page of a listing."""
    first_row = _first_row_searched(grid)
    is_header = np.zeros(len(grid.lines), dtype=bool)
    named = [(header, column) for header, column in zip(grid.headers, grid.columns, strict=True) if header]
    if len(named) < 2:
        return is_header
    is_header[first_row:] = True
    for header, column in named:
        if not is_header.any():
            break
        is_header[first_row:] &= as_mask(pc.equal(trimmed(column.cells[first_row:]), str(header)))
    return is_header


def _group_headings(grid: Grid, in_use: np.ndarray) -> np.ndarray:
    """The mask of the rows such as "Catégorie : Cadre", whose one cell repeats what the next row has in another column.

    A heading that no column repeats is not layout, since the rows under it would lose what it says.
    """
    is_heading = np.zeros(len(in_use), dtype=bool)
    if len(in_use) > _MOST_ROWS_SEARCHED or len(grid.columns) < _FEWEST_COLUMNS_UNDER_A_HEADING:
        return is_heading
    cells_filled = np.sum([as_mask(pc.not_equal(column.cells, "")) for column in grid.columns], axis=0)
    rows = np.flatnonzero(in_use)
    stands_alone = (cells_filled[rows[:-1]] == 1) & (cells_filled[rows[1:]] > 1)
    for row, next_row in zip(rows[:-1][stands_alone], rows[1:][stands_alone], strict=True):
        cells = [column.cells[row].as_py() for column in grid.columns]
        group = fold("".join(cells).rpartition(":")[2]).removesuffix("s")
        others = [column.cells[next_row].as_py() for column, cell in zip(grid.columns, cells, strict=True) if not cell]
        is_heading[row] = group[:1].isalpha() and group in [fold(other).removesuffix("s") for other in others]
    return is_heading


def _footnotes(grid: Grid, in_use: np.ndarray) -> np.ndarray:
    """The mask of the notes that follow the last row of data, in each sheet or file."""
    is_note = np.zeros(len(in_use), dtype=bool)
    for rows in grid.rows_of_origins():
        first_row = max(rows.start, rows.stop - _LAST_ROWS)
        last_rows = first_row + np.flatnonzero(in_use[first_row : rows.stop])
        # The first row is data, whatever it holds.
        for row in last_rows[:0:-1]:
            if not _is_footnote([tidy(column.cells[row].as_py()) for column in grid.columns]):
                break
            is_note[row] = True
    return is_note


def _is_footnote(cells: Sequence[str]) -> bool:
    filled = [cell for cell in cells if fold(cell)]
    if not filled or len(cells) < 2:
        return False
    # A labelled note may hold the separator, and so spill into other cells.
    if _LABELLED_NOTE.match(filled[0]):
        return True
    is_mostly_empty = len(filled) <= len(cells) / 2
    if is_mostly_empty and _FOOTER_OF_A_LISTING.match(filled[0]):
        return True
    return len(filled) == 1 and _NOTE.match(filled[0]) is not None


def _first_row_searched(grid: Grid) -> int:
    rows = len(grid.lines)
    return rows - _LAST_ROWS if rows > _MOST_ROWS_SEARCHED else 0


def _matching(cells: pa.Array | pa.ChunkedArray, pattern: str) -> np.ndarray:
    return as_mask(pc.match_substring_regex(cells, pattern, ignore_case=True))
