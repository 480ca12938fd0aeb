"""Plain tables as a workbook of their own, such as the results for each person. See docs/excel.md."""

from collections.abc import Mapping

import pandas as pd

from sojourn.common.phrases import Language, Text
from sojourn.reports.document.wording import SYNTHETIC
from sojourn.reports.document.workbook.book import MOST_ROWS, Book, alignment, column_width
from sojourn.reports.document.workbook.frames import sheet_column
from sojourn.reports.document.workbook.long_sheets import LongSheet, with_rows
from sojourn.reports.document.workbook.names import headers, sheet_names


def tables_workbook(tables: Mapping[str, pd.DataFrame], title: Text, synthetic: bool, lang: Language) -> bytes:
    """A sheet for each table, under its name, with the columns of its CSV file.

    The header is on the first row, or under the label of synthetic data. A table that is longer than a sheet goes on
    in another.
    """
    book = Book(title, SYNTHETIC if synthetic else None, lang)
    header_row = 1 if synthetic else 0
    rows_a_sheet = MOST_ROWS - header_row - 1
    parts = []
    for name, table in tables.items():
        for first in range(0, max(len(table), 1), rows_a_sheet):
            parts.append((book.say(name), table.iloc[first : first + rows_a_sheet]))
    names = sheet_names([name for name, _ in parts])
    sheets = [_lay_out(book, name, rows, header_row) for name, (_, rows) in zip(names, parts, strict=True)]
    return with_rows(book.close(), sheets)


def _lay_out(book: Book, name: str, table: pd.DataFrame, header_row: int) -> LongSheet:
    """Write all of a sheet but its rows."""
    if table.columns.empty:
        table = pd.DataFrame(columns=[""])
    sheet = book.add_sheet(name)
    book.write_banner(sheet, 0)
    titles = headers(book.say(str(title)) for title in table.columns)
    columns = [sheet_column(str(title), values, book.lang) for title, values in table.items()]
    options = []
    widths = []
    for title, column in zip(titles, columns, strict=True):
        options.append({"header": title, "header_format": book.header_look(column.kind == "text")})
        widths.append(column_width(title, column.width))
    # The table is stretched over its rows when they are put in.
    book.add_table(sheet, header_row, 0, options, widths)
    looks = [book.look(num_format=column.number_format, **alignment(column.kind == "text")) for column in columns]
    for position, (width, look) in enumerate(zip(widths, looks, strict=True)):
        sheet.set_column(position, position, width, look)
    return LongSheet(header_row, columns, looks, len(table))
