"""A table of a document as an Excel table, alone on its sheet."""

from collections.abc import Sequence
from dataclasses import replace

from xlsxwriter.utility import xl_range
from xlsxwriter.worksheet import Worksheet

from sojourn.common.phrases import Language, Phrase
from sojourn.reports.document import messages
from sojourn.reports.document.model import Table, split_total
from sojourn.reports.document.workbook.book import (
    GREY,
    MOST_ROWS,
    Book,
    alignment,
    column_width,
    lines_in_column,
    set_lines,
)
from sojourn.reports.document.workbook.cells import Cell, cell_of, write_cell
from sojourn.reports.document.workbook.names import headers, label
from sojourn.reports.document.workbook.totals import Grid, Sum, sums_of

# Rows count from 0. Above the header are the title, the way back, the banner and a remark.
HEADER_ROW = 4
_FIRST_ROW = HEADER_ROW + 1
_DO_NOT_SORT = Phrase(
    "Subtotals add up the rows above them: do not sort this table.",
    "Les sous-totaux portent sur les lignes qui les précèdent : ne pas trier ce tableau.",
)
_UNNAMED_FIRST_COLUMN = Phrase("Item", "Libellé")
# The code by which SUBTOTAL adds up only the rows that a filter leaves in view.
_SUM_OF_VISIBLE_ROWS = 109
# A SUM takes no more arguments than this.
_MOST_RANGES = 255
# By row and column in the table.
_Formulas = dict[tuple[int, int], str]


def write_table(book: Book, sheet: Worksheet, table: Table) -> None:
    """A total on the last row is the table's own row of totals, which sorting and filtering leave in place."""
    if _FIRST_ROW + len(table.rows) > MOST_ROWS:
        raise messages.too_many_rows_for_excel()
    grid = [_cells(row, table, book.lang) for row in table.rows]
    total_rows = [number for number, row in enumerate(table.rows) if split_total(row).is_total]
    sums = sums_of(grid, total_rows)
    formulas = _formulas(sums, total_rows, len(grid))
    last = len(grid) - 1
    has_total_row = last > 0 and last in total_rows

    titles = [book.say(column.title) for column in table.columns]
    titles = headers([titles[0] or book.say(_UNNAMED_FIRST_COLUMN), *titles[1:]])
    options = []
    widths = []
    for position, (title, column) in enumerate(zip(titles, table.columns, strict=True)):
        option: dict[str, object] = {"header": title, "header_format": book.header_look(column.spec is None)}
        if has_total_row:
            # A row of totals holds only labels and formulas, so a number that is no sum is a formula that gives it.
            cell = grid[last][position]
            if isinstance(cell.value, str):
                option["total_string"] = label(cell.value)
                grid[last][position] = replace(cell, value=label(cell.value))
            elif cell.value is not None:
                option["total_function"] = formulas.setdefault((last, position), f"={cell.value!r}".upper())
        options.append(option)
        widths.append(column_width(title, max((len(row[position].shown) for row in grid), default=0)))
    book.add_table(sheet, HEADER_ROW, len(grid), options, widths, has_total_row)
    _write_rows(book, sheet, table, grid, formulas, widths)
    # Only a last row that adds up all the others is the same in any order.
    if any(row != last or len(each.rows) != last for row, each in sums.items()):
        book.write_text(sheet, HEADER_ROW - 1, 0, _DO_NOT_SORT, font_color=GREY, italic=True)


def _cells(row: Sequence[object], table: Table, lang: Language) -> list[Cell]:
    values = split_total(row).cells
    return [cell_of(value, column.spec, lang) for value, column in zip(values, table.columns, strict=True)]


def _write_rows(
    book: Book, sheet: Worksheet, table: Table, grid: Grid, formulas: _Formulas, widths: Sequence[int]
) -> None:
    """A formula carries its value, for the readers that do not calculate."""
    for number, row in enumerate(grid):
        is_total = split_total(table.rows[number]).is_total
        lines = max(lines_in_column(cell.shown, width) for cell, width in zip(row, widths, strict=True))
        if lines > 1:
            set_lines(sheet, _FIRST_ROW + number, lines)
        for position, cell in enumerate(row):
            style = _style(cell, table.columns[position].spec is None, is_total)
            if (number, position) in formulas:
                look = book.look(num_format=cell.number_format, **style)
                sheet.write_formula(_FIRST_ROW + number, position, formulas[number, position], look, cell.value)
            else:
                write_cell(book, sheet, _FIRST_ROW + number, position, cell, **style)


def _style(cell: Cell, among_text: bool, is_total: bool) -> dict[str, object]:
    style: dict[str, object] = alignment(among_text) | {"text_wrap": isinstance(cell.value, str)}
    if is_total:
        style |= {"bold": True, "top": 1}
    return style


def _formulas(sums: dict[int, Sum], total_rows: Sequence[int], row_count: int) -> _Formulas:
    """The formula of each cell that is a sum.

    The only total of a list follows its filters. A balance does not, as part of a roll-forward would mean nothing.
    """
    follows_filters = list(total_rows) == [row_count - 1]
    formulas = {}
    for row, each in sums.items():
        runs = _runs(each.rows)
        if len(runs) > _MOST_RANGES:
            continue
        for column in each.columns:
            cells = ",".join(xl_range(_FIRST_ROW + first, column, _FIRST_ROW + last, column) for first, last in runs)
            formulas[row, column] = (
                f"=SUBTOTAL({_SUM_OF_VISIBLE_ROWS},{cells})" if follows_filters else f"=SUM({cells})"
            )
    return formulas


def _runs(rows: Sequence[int]) -> list[tuple[int, int]]:
    """The first and last of each run of rows that follow one another.

    >>> _runs([0, 1, 2, 4, 6, 7])
    [(0, 2), (4, 4), (6, 7)]
    """
    present = set(rows)
    firsts = [row for row in rows if row - 1 not in present]
    lasts = [row for row in rows if row + 1 not in present]
    return list(zip(firsts, lasts, strict=True))
