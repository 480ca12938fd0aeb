"""A document as an Excel workbook. Numbers are numbers at full precision; text is text, never a formula."""

import io
import re
from collections.abc import Iterator, Sequence
from datetime import datetime
from numbers import Real
from textwrap import wrap

import xlsxwriter
from xlsxwriter.format import Format
from xlsxwriter.worksheet import Worksheet

from sojourn.common.phrases import Language, Phrase, Text
from sojourn.reports.document import messages
from sojourn.reports.document.model import (
    Block,
    Callout,
    Chart,
    Document,
    Facts,
    Form,
    Paragraph,
    Section,
    Table,
    Verdict,
    split_total,
)
from sojourn.reports.document.wording import is_blank, printable

# By the tone of a verdict, or the level of a callout.
_BACKGROUNDS = {
    "good": "#e0f3e7",
    "bad": "#fbdfdc",
    "neutral": "#eceff2",
    "serious": "#fdeeed",
    "warning": "#fff9e8",
    "note": "#eef5fa",
}
_BANNER_BACKGROUND = "#fff1c2"
_HEADING_BACKGROUND = "#f1f5f8"
_GREY = "#5a6673"
_BLUE = "#0b5c94"

# Widths are in characters, and heights in points.
_FIRST_COLUMN_WIDTH = 32
_COLUMN_WIDTH = 16
_WIDEST_COLUMN = 56
_COLUMN_PADDING = 3
_LINE_HEIGHT = 15
_TITLE_EXTRA_HEIGHT = 4
# Running text is merged across the columns up to this one, counted from 0.
_LAST_TEXT_COLUMN = 7
_LAST_SIZED_COLUMN = 2000
_ROWS_MEASURED = 50

# Excel's own limits. A sheet has 1,048,576 rows, of which some are kept for what follows a table.
_MOST_ROWS = 1_048_000
_LONGEST_TEXT = 32_767
_LONGEST_SHEET_NAME = 31
_FORBIDDEN_IN_SHEET_NAME = r"[\[\]:*?/\\]"

_TEXT_FORMAT = "@"
_GENERAL_FORMAT = "General"
_NAMED_FORMATS = {"p": "0.000", "survivors": "#,##0.00##"}
_FORMAT_SUFFIXES = {"f": "", "%": "%", "e": "E+00"}


def workbook(document: Document, lang: Language) -> bytes:
    """One sheet for each section. Charts are left to the HTML and PDF."""
    stream = io.BytesIO()
    book = xlsxwriter.Workbook(stream, {"in_memory": True})
    title = printable(document.title, lang)
    # A fixed date gives the same bytes at every run.
    book.set_properties({"title": title, "created": datetime(2000, 1, 1)})
    styles = _Styles(book)
    for number, section in enumerate(document.sections, 1):
        worksheet = book.add_worksheet(_sheet_name(number, printable(section.title, lang)))
        sheet = _SheetWriter(worksheet, styles, _column_widths(section, lang), lang)
        sheet.write_line(f"{title} · {printable(document.subtitle, lang)}", font_color=_GREY)
        if document.banner:
            sheet.write_line(document.banner, bold=True, bg_color=_BANNER_BACKGROUND)
        for item in _flattened(section):
            sheet.write(item)
    book.close()
    return stream.getvalue()


def _sheet_name(number: int, title: str) -> str:
    """The number keeps names distinct once they are cut short. Excel refuses a name that ends in an apostrophe."""
    name = re.sub(_FORBIDDEN_IN_SHEET_NAME, " ", f"{number} {title}")
    return name[:_LONGEST_SHEET_NAME].rstrip("' ")


def _flattened(section: Section) -> Iterator[Section | Block]:
    """The section, which stands for its heading; then its blocks; then likewise for each of its parts."""
    yield section
    yield from section.blocks
    for part in section.parts:
        yield from _flattened(part)


def _column_widths(section: Section, lang: Language) -> list[int]:
    """The width of each column that running text spans. One that holds a table's text is widened for it."""
    widths = [_FIRST_COLUMN_WIDTH] + [_COLUMN_WIDTH] * _LAST_TEXT_COLUMN
    tables = [item for item in _flattened(section) if isinstance(item, Table)]
    for table in tables:
        for position, column in enumerate(table.columns[: len(widths)]):
            if column.spec is None:
                wanted = _longest_text(table, position, lang) + _COLUMN_PADDING
                widths[position] = max(widths[position], min(wanted, _WIDEST_COLUMN))
    return widths


def _longest_text(table: Table, position: int, lang: Language) -> int:
    values = [split_total(row).cells[position] for row in table.rows[:_ROWS_MEASURED]]
    return max((len(printable(value, lang)) for value in values if not isinstance(value, Verdict)), default=0)


class _Styles:
    """The cell formats of a workbook. Each is made once, however many cells use it."""

    def __init__(self, book: xlsxwriter.Workbook) -> None:
        self._book = book
        self._formats: dict[tuple[tuple[str, object], ...], Format] = {}

    def get(self, **properties: object) -> Format:
        key = tuple(sorted(properties.items()))
        if key not in self._formats:
            self._formats[key] = self._book.add_format({"valign": "top", **properties})
        return self._formats[key]


class _SheetWriter:
    """Writes blocks down a sheet. Wherever a method takes `style`, it is XlsxWriter's properties of a cell format."""

    def __init__(self, sheet: Worksheet, styles: _Styles, widths: list[int], lang: Language) -> None:
        """Set up an empty sheet, whose first columns have these `widths`."""
        self._sheet = sheet
        self._styles = styles
        self._widths = widths
        self._lang: Language = lang
        # The row that is being written, counted from 0.
        self._row = 0
        # The option 2 hides the grid on screen as well as in print.
        sheet.hide_gridlines(2)
        sheet.set_column(len(widths), _LAST_SIZED_COLUMN, _COLUMN_WIDTH)
        for position, width in enumerate(widths):
            sheet.set_column(position, position, width)
        sheet.set_landscape()
        # One page wide, and as many long as it takes.
        sheet.fit_to_pages(1, 0)

    def write(self, item: Section | Block) -> None:
        """Write a block, or the heading of a section, and leave an empty row after it."""
        match item:
            case Chart():
                return
            case Section():
                self.write_line(item.title, extra_height=_TITLE_EXTRA_HEIGHT, bold=True, font_size=13, font_color=_BLUE)
            case Paragraph():
                self.write_line(item.text)
            case Callout():
                self.write_line(item.title, bold=True, bg_color=_BACKGROUNDS[item.level])
                for text in item.items:
                    self.write_line(text, bg_color=_BACKGROUNDS[item.level])
            case Facts():
                for name, value in item.items:
                    self._write_fact(name, value)
            case Form():
                for name, height in item.fields:
                    self.write_line(name, bold=True)
                    self.write_line("", least_lines=height, border=1)
            case Table():
                self._write_table(item)
        self._row += 1

    def write_line(
        self, value: object, *, first_column: int = 0, least_lines: int = 1, extra_height: int = 0, **style: object
    ) -> None:
        """Write text across the page. Excel does not fit the height of merged cells, so it is set here."""
        self._sheet.merge_range(self._row, first_column, self._row, _LAST_TEXT_COLUMN, "", self._styles.get(**style))
        self._write_cell(first_column, value, text_wrap=True, align="left", **style)
        lines = len(printable(value, self._lang)) // sum(self._widths[first_column:]) + 1
        self._sheet.set_row(self._row, max(least_lines, lines) * _LINE_HEIGHT + extra_height)
        self._row += 1

    def _write_fact(self, name: Text, value: object) -> None:
        self._write_cell(0, name, font_color=_GREY, text_wrap=True)
        lines_of_name = len(printable(name, self._lang)) // _FIRST_COLUMN_WIDTH + 1
        self.write_line(value, first_column=1, least_lines=lines_of_name)

    def _write_table(self, table: Table) -> None:
        """Write the title, the headings and the rows."""
        if self._row + len(table.rows) > _MOST_ROWS:
            raise messages.too_many_rows_for_excel()
        self.write_line(table.title, bold=True)
        for position, column in enumerate(table.columns):
            align = "left" if column.spec is None else "right"
            self._write_cell(
                position, column.title, bold=True, bg_color=_HEADING_BACKGROUND, bottom=1, text_wrap=True, align=align
            )
        self._fit_height([column.title for column in table.columns])
        self._row += 1
        number_formats = [_number_format(column.spec) for column in table.columns]
        for row in table.rows:
            self._write_row(row, number_formats)

    def _write_row(self, row: Sequence[object], number_formats: Sequence[str]) -> None:
        """Write one row of a table, in bold if it is a total."""
        is_total, values = split_total(row)
        texts = [value if isinstance(value, str | Phrase | list) else "" for value in values[: len(self._widths)]]
        self._fit_height(texts)
        for position, (value, number_format) in enumerate(zip(values, number_formats, strict=True)):
            if isinstance(value, Verdict):
                self._write_cell(position, value.text, bold=True, bg_color=_BACKGROUNDS[value.tone])
                continue
            if number_format == _GENERAL_FORMAT and isinstance(value, float | int) and value % 1 == 0:
                # A count gets its thousands separator.
                number_format = "#,##0"
            is_text = number_format == _TEXT_FORMAT
            self._write_cell(position, value, num_format=number_format, text_wrap=is_text, bold=is_total)
        self._row += 1

    def _fit_height(self, texts: Sequence[object]) -> None:
        """Make the current row tall enough for these texts, one in each column."""
        most_lines = 1
        for position, text in enumerate(texts):
            if text:
                width = self._widths[position] if position < len(self._widths) else _COLUMN_WIDTH
                most_lines = max(most_lines, len(wrap(printable(text, self._lang), width - 1)))
        if most_lines > 1:
            self._sheet.set_row(self._row, most_lines * _LINE_HEIGHT)

    def _write_cell(self, column: int, value: object, **style: object) -> None:
        if is_blank(value):
            return
        if isinstance(value, Real) and style.get("num_format") != _TEXT_FORMAT:
            self._sheet.write_number(self._row, column, value, self._styles.get(**style))
        else:
            write_text(self._sheet, self._row, column, printable(value, self._lang), self._styles.get(**style))


def write_text(sheet: Worksheet, row: int, column: int, text: str, look: Format | None) -> None:
    """Write text as text, whatever it looks like, in the format `look`."""
    text = text[:_LONGEST_TEXT]
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would copy such a string into the file as rich-text markup. It escapes one that comes in pieces.
        sheet.write_rich_string(row, column, text[:1], text[1:2], text[2:], look)
    else:
        sheet.write_string(row, column, text, look)


def _number_format(spec: str | None) -> str:
    """Excel's format for the `spec` of a column.

    >>> [_number_format(spec) for spec in (",.2f", "+.1%", ".0f", ".1e", "", None)]
    ['#,##0.00', '0.0%', '0', '0.0E+00', 'General', '@']
    """
    if spec is None:
        return _TEXT_FORMAT
    if spec in _NAMED_FORMATS:
        return _NAMED_FORMATS[spec]
    parts = re.fullmatch(r"\+?(?P<thousands>,?)\.(?P<decimals>\d)(?P<kind>[f%e])", spec)
    if parts is None:
        return _GENERAL_FORMAT
    number_format = "#,##0" if parts["thousands"] else "0"
    decimals = int(parts["decimals"])
    if decimals:
        number_format += "." + "0" * decimals
    return number_format + _FORMAT_SUFFIXES[parts["kind"]]
