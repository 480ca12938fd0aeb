"""A workbook being written: its cell formats, the set-up of its sheets, and the look of its tables."""

import io
from collections.abc import Mapping, Sequence
from datetime import date, datetime
from textwrap import wrap

import xlsxwriter
from xlsxwriter.chart import Chart
from xlsxwriter.format import Format
from xlsxwriter.utility import xl_range
from xlsxwriter.worksheet import Worksheet

from sojourn.common.phrases import Language, Text
from sojourn.reports.document.wording import printable
from sojourn.reports.document.workbook.names import is_like_markup

GREY = "#5a6673"
BLUE = "#0b5c94"
BANNER_BACKGROUND = "#fff1c2"
# By the tone of a verdict, or the level of a callout.
BACKGROUNDS = {
    "good": "#e0f3e7",
    "bad": "#fbdfdc",
    "neutral": "#eceff2",
    "serious": "#fdeeed",
    "warning": "#fff9e8",
    "note": "#eef5fa",
}
DATE_FORMATS = {"en": "yyyy-mm-dd", "fr": "dd/mm/yyyy"}

# Excel numbers days from here. It is a day out before March 1900, so earlier dates are given as text.
DAY_ZERO = date(1899, 12, 30)
FIRST_DATE = date(1900, 3, 1)

# Excel's own limits.
MOST_ROWS = 1_048_576
LONGEST_TEXT = 32_767
MOST_LINES_IN_A_ROW = 27

# Widths are in characters, and heights in points.
_LINE_HEIGHT = 15
_NARROWEST_COLUMN = 10
_WIDEST_COLUMN = 60
_COLUMN_PADDING = 4
_MOST_HEADER_LINES = 2
_WIDEST_IN_PORTRAIT = 115
# A wider table would be too small to read on one page.
_WIDEST_ON_ONE_PAGE = 240

_A4 = 9
_LONGEST_PAGE_HEADER = 110
# A fixed date of creation gives the same bytes at every run.
_CREATED = datetime(2000, 1, 1)


class Book:
    """Wherever a method takes `style`, it is XlsxWriter's properties of a cell format.

    Attributes:
        banner: The label of synthetic data, or an empty string.
    """

    def __init__(self, title: Text, banner: Text | None, lang: Language, author: str = "") -> None:
        self.lang: Language = lang
        self.title = self.say(title)
        self.banner = self.say(banner) if banner else ""
        self._stream = io.BytesIO()
        self._book = xlsxwriter.Workbook(self._stream, {"in_memory": True})
        self._book.set_properties({"title": self.title, "author": self.say(author), "created": _CREATED})
        self._formats: dict[tuple[tuple[str, object], ...], Format] = {}
        self._table_count = 0

    def say(self, text: object) -> str:
        return printable(text, self.lang)

    def look(self, **style: object) -> Format:
        """A cell format. Each is made once, however many cells use it."""
        key = tuple(sorted(style.items()))
        if key not in self._formats:
            # An indent has no effect unless it has a side.
            side = {"align": "left"} if style.get("indent") else {}
            self._formats[key] = self._book.add_format({"valign": "top", **side, **style})
        return self._formats[key]

    def add_sheet(self, name: str) -> Worksheet:
        """An empty sheet that prints on A4, one page wide, with the title and the banner on every page."""
        sheet = self._book.add_worksheet(name)
        # The option 2 hides the grid on screen as well as in print.
        sheet.hide_gridlines(2)
        sheet.set_paper(_A4)
        sheet.set_margins(left=0.5, right=0.5)
        sheet.fit_to_pages(1, 0)
        # &L and &R start the left and right parts, &8 is a size, &A the sheet's name, &P the page and &N their number.
        sheet.set_header(f"&L&8 {_for_a_page_header(self.title)}")
        sheet.set_footer(f"&L&8 {_for_a_page_header(self.banner)}&R&8&A · &P/&N")
        return sheet

    def add_chart(self, kind: str, subtype: str | None = None) -> Chart:
        return self._book.add_chart({"type": kind, "subtype": subtype})

    def add_table(
        self,
        sheet: Worksheet,
        header_row: int,
        row_count: int,
        columns: Sequence[Mapping[str, object]],
        widths: Sequence[int],
        has_total_row: bool = False,
    ) -> None:
        """Make an Excel table with filters, of which the header and the first column stay in view and on each page.

        `columns` are XlsxWriter's options for each. `row_count` includes the total. An empty table gets an empty row,
        as Excel wants one.
        """
        self._table_count += 1
        last_row = header_row + max(row_count, 1)
        options = {
            "name": f"Table_{self._table_count}",
            "style": "Table Style Light 1",
            "columns": columns,
            "total_row": has_total_row,
        }
        sheet.add_table(header_row, 0, last_row, len(columns) - 1, options)
        header_lines = 1
        for position, (column, width) in enumerate(zip(columns, widths, strict=True)):
            sheet.set_column(position, position, width)
            header_lines = max(header_lines, lines_in_column(str(column["header"]), width))
        # One more line keeps the filter buttons clear of the words.
        set_lines(sheet, header_row, header_lines + 1)
        sheet.freeze_panes(header_row + 1, 1)
        sheet.repeat_rows(header_row)
        # Excel would flag each identifier or segment that is made of digits.
        sheet.ignore_errors({"number_stored_as_text": xl_range(header_row, 0, MOST_ROWS - 1, len(columns) - 1)})
        if sum(widths) > _WIDEST_IN_PORTRAIT:
            sheet.set_landscape()
        if sum(widths) > _WIDEST_ON_ONE_PAGE:
            sheet.fit_to_pages(sum(widths) // _WIDEST_ON_ONE_PAGE + 1, 0)
            sheet.repeat_columns(0)

    def header_look(self, is_text: bool) -> Format:
        return self.look(bold=True, font_color="#ffffff", bg_color=BLUE, text_wrap=True, **alignment(is_text))

    def write_text(self, sheet: Worksheet, row: int, column: int, text: object, **style: object) -> None:
        """Write text as text, whatever it looks like."""
        words = (text if isinstance(text, Verbatim) else self.say(text))[:LONGEST_TEXT]
        if is_like_markup(words):
            # XlsxWriter escapes a string that comes in pieces.
            sheet.write_rich_string(row, column, words[:1], words[1:2], words[2:], self.look(**style))
        else:
            sheet.write_string(row, column, words, self.look(**style))

    def write_link(self, sheet: Worksheet, row: int, column: int, text: Text, target: str, **style: object) -> None:
        """Write a link to the sheet named `target`."""
        sheet.write_url(row, column, f"internal:'{target}'!A1", string=target)
        self.write_text(sheet, row, column, text, font_color=BLUE, underline=1, **style)

    def write_banner(self, sheet: Worksheet, row: int) -> None:
        if self.banner:
            sheet.set_row(row, None, self.look(bg_color=BANNER_BACKGROUND))
            self.write_text(sheet, row, 0, self.banner, bold=True, bg_color=BANNER_BACKGROUND)

    def close(self) -> bytes:
        self._book.close()
        return self._stream.getvalue()


class Verbatim(str):
    """Text that is already fit to print, and whose line feeds are meant."""


def column_width(header: str, longest_cell: int) -> int:
    """Wide enough for the cells, and for the header on a few lines with no word cut."""
    longest_word = max(map(len, header.split()), default=0)
    for_header = max(longest_word, len(header) // _MOST_HEADER_LINES + 1)
    return min(max(max(for_header, longest_cell) + _COLUMN_PADDING, _NARROWEST_COLUMN), _WIDEST_COLUMN)


def line_count(text: str, width: int) -> int:
    """How many lines a text takes in a cell of that width."""
    return sum(len(wrap(line, width)) or 1 for line in text.split("\n"))


def lines_in_column(text: str, width: int) -> int:
    """Likewise in a column of a table, whose cells have a margin."""
    room = width - _COLUMN_PADDING
    return 1 if len(text) <= room else line_count(text, room)


def set_lines(sheet: Worksheet, row: int, lines: float) -> None:
    """Make a row that many lines tall. Excel would not fit it to merged cells, nor LibreOffice always to others."""
    sheet.set_row(row, min(lines, MOST_LINES_IN_A_ROW) * _LINE_HEIGHT + 1)


def alignment(is_text: bool) -> dict[str, object]:
    """Numbers are set to the right, clear of any text in the next column."""
    return {"align": "left"} if is_text else {"align": "right", "indent": 1}


def _for_a_page_header(text: str) -> str:
    """An ampersand starts a code there, unless it is doubled."""
    return text[:_LONGEST_PAGE_HEADER].replace("&", "&&").replace("[", "(").replace("]", ")")
