"""A table of a document as an Excel table, alone on its sheet."""

from collections.abc import Sequence

from xlsxwriter.utility import xl_range
from xlsxwriter.worksheet import Worksheet

from sojourn.common.phrases import Phrase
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
from sojourn.reports.document.workbook.totals import Sum, sums_of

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


def write_table(book: Book, sheet: Worksheet, table: Table) -> None:
    """A total on the last row is the table's own row of totals, which sorting and filtering leave in place."""
    if _FIRST_ROW + len(table.rows) > MOST_ROWS:
        raise messages.too_many_rows_for_excel()
    plain_rows = [split_total(row) for row in table.rows]
    grid = [
        [cell_of(value, column.spec, book.lang) for value, column in zip(row.cells, table.columns, strict=True)]
        for row in plain_rows
    ]
    total_rows = [position for position, row in enumerate(plain_rows) if row.is_total]
    sums = sums_of(grid, total_rows)
    formulas = _formulas(sums, total_rows, len(grid))
    last = len(grid) - 1
    has_total_row = last > 0 and plain_rows[last].is_total

    titles = [book.say(column.title) for column in table.columns]
    titles = headers([titles[0] or book.say(_UNNAMED_FIRST_COLUMN), *titles[1:]])
    options = []
    widths = []
    for position, (title, column) in enumerate(zip(titles, table.columns, strict=True)):
        option = {"header": title, "header_format": book.header_look(column.spec is None)}
        if has_total_row:
            option |= _total_option(grid[last][position], formulas.get((last, position)))
        options.append(option)
        widths.append(column_width(title, max((len(row[position].shown) for row in grid), default=0)))
    book.add_table(sheet, HEADER_ROW, len(grid), options, widths, has_total_row)

    for number, row in enumerate(grid):
        is_total = plain_rows[number].is_total
        lines = max(lines_in_column(cell.shown, width) for cell, width in zip(row, widths, strict=True))
        if lines > 1:
            set_lines(sheet, _FIRST_ROW + number, lines)
        for position, cell in enumerate(row):
            style = _style(cell, table.columns[position].spec is None, is_total)
            formula = formulas.get((number, position))
            if has_total_row and number == last:
                formula = options[position].get("total_function")
                if isinstance(cell.value, str):
                    cell = Cell(label(cell.value), background=cell.background)
            if formula:
                look = book.look(num_format=cell.number_format, **style)
                sheet.write_formula(_FIRST_ROW + number, position, formula, look, cell.value)
            else:
                write_cell(book, sheet, _FIRST_ROW + number, position, cell, **style)
    if any(row != last or len(each.rows) != last for row, each in sums.items()):
        book.write_text(sheet, HEADER_ROW - 1, 0, _DO_NOT_SORT, font_color=GREY, italic=True)


def _style(cell: Cell, among_text: bool, is_total: bool) -> dict[str, object]:
    style: dict[str, object] = alignment(among_text) | {"text_wrap": isinstance(cell.value, str)}
    if is_total:
        style |= {"bold": True, "top": 1}
    return style


def _formulas(sums: dict[int, Sum], total_rows: Sequence[int], row_count: int) -> dict[tuple[int, int], str]:
    """The formula of each cell that has one, by its row and column in the table.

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


def _total_option(cell: Cell, formula: str | None) -> dict[str, object]:
    """A row of totals holds only labels and formulas, so a number that is no sum is a formula that gives it."""
    if cell.value is None:
        return {}
    if isinstance(cell.value, str):
        return {"total_string": label(cell.value)}
    return {"total_function": formula or f"={cell.value!r}".upper()}
