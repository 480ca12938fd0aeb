"""A document as an Excel workbook. Numbers are numbers at full precision; text is text, never a formula."""

import io
import re
from collections.abc import Iterator
from datetime import datetime
from numbers import Real
from textwrap import wrap
from typing import Any

import xlsxwriter

from sojourn.common.errors import InputError
from sojourn.common.phrases import Language, Phrase
from sojourn.reports.document.model import (
    Block,
    Callout,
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

_COLOURS = {
    "good": "#e0f3e7",
    "bad": "#fbdfdc",
    "neutral": "#eceff2",
    "serious": "#fdeeed",
    "warning": "#fff9e8",
    "note": "#eef5fa",
}
_FIRST_WIDTH, _WIDTH, _WIDEST, _SPAN = 32, 16, 56, 7
_LINE_HEIGHT = 15
_SHEET_ROWS = 1_048_000


def workbook(document: Document, lang: Language) -> bytes:
    """One sheet for each section. Charts are left to the HTML and PDF."""
    stream = io.BytesIO()
    book = xlsxwriter.Workbook(stream, {"in_memory": True})
    book.set_properties({"title": printable(document.title, lang), "created": datetime(2000, 1, 1)})
    styles: dict[tuple[Any, ...], Any] = {}
    for number, section in enumerate(document.sections, 1):
        name = re.sub(r"[\[\]:*?/\\]", " ", f"{number} {printable(section.title, lang)}")[:31].rstrip("' ")
        sheet = _Sheet(book, book.add_worksheet(name), styles, _widths(section, lang), lang)
        sheet.line(f"{printable(document.title, lang)} · {printable(document.subtitle, lang)}", font_color="#5a6673")
        if document.banner:
            sheet.line(document.banner, bold=True, bg_color="#fff1c2")
        for item in _flattened(section):
            sheet.write(item)
    book.close()
    return stream.getvalue()


def _flattened(section: Section) -> Iterator[Section | Block]:
    yield section
    yield from section.blocks
    for part in section.parts:
        yield from _flattened(part)


def _widths(section: Section, lang: Language) -> list[int]:
    """In characters, for the columns that text spans. Those that hold text are widened for it."""
    widths = [_FIRST_WIDTH, *[_WIDTH] * _SPAN]
    for table in (item for item in _flattened(section) if isinstance(item, Table)):
        for position, column in enumerate(table.columns[: len(widths)]):
            if column.spec is None:
                longest = max(
                    (
                        len(printable(split_total(row)[1][position], lang))
                        for row in table.rows[:50]
                        if not isinstance(row[position], Verdict)
                    ),
                    default=0,
                )
                widths[position] = max(widths[position], min(longest + 3, _WIDEST))
    return widths


class _Sheet:
    def __init__(
        self, book: Any, sheet: Any, styles: dict[tuple[Any, ...], Any], widths: list[int], lang: Language
    ) -> None:
        self.book, self.sheet, self.styles, self.row = book, sheet, styles, 0
        self.lang: Language = lang
        sheet.hide_gridlines(2)
        self.widths = widths
        sheet.set_column(len(widths), 2000, _WIDTH)
        for position, width in enumerate(widths):
            sheet.set_column(position, position, width)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)

    def write(self, item: Section | Block) -> None:
        match item:
            case Section(title):
                self.line(title, bold=True, font_size=13, font_color="#0b5c94")
            case Paragraph(text):
                self.line(text)
            case Callout(level, title, items):
                self.line(title, bold=True, bg_color=_COLOURS[level])
                for text in items:
                    self.line(text, bg_color=_COLOURS[level])
            case Facts(items):
                for name, value in items:
                    self.cell(0, name, font_color="#5a6673", text_wrap=True)
                    self.line(value, first=1, least=len(printable(name, self.lang)) // _FIRST_WIDTH + 1)
            case Form(fields):
                for name, lines in fields:
                    self.line(name, bold=True)
                    self.line("", least=lines, border=1)
            case Table():
                self.table(item)
            case _:
                return
        self.row += 1

    def line(self, value: object, first: int = 0, least: int = 1, **style: Any) -> None:
        """Text across the page. Excel does not fit the height of merged cells, so it is set here."""
        self.sheet.merge_range(self.row, first, self.row, _SPAN, "", self.style(**style))
        self.cell(first, value, text_wrap=True, align="left", **style)
        lines = max(least, len(printable(value, self.lang)) // sum(self.widths[first:]) + 1)
        self.sheet.set_row(self.row, lines * _LINE_HEIGHT + 4 * ("font_size" in style))
        self.row += 1

    def table(self, table: Table) -> None:
        if self.row + len(table.rows) > _SHEET_ROWS:
            raise InputError("The tables have more rows than an Excel sheet. Use the CSV files.")
        self.line(table.title, bold=True)
        for position, column in enumerate(table.columns):
            align = "left" if column.spec is None else "right"
            self.cell(position, column.title, bold=True, bg_color="#f1f5f8", bottom=1, text_wrap=True, align=align)
        self.fit_height([column.title for column in table.columns])
        formats = [_number_format(column.spec) for column in table.columns]
        for total, row in map(split_total, table.rows):
            self.row += 1
            self.fit_height(
                [value if isinstance(value, str | Phrase | list) else "" for value in row[: len(self.widths)]]
            )
            for position, (value, number_format) in enumerate(zip(row, formats, strict=True)):
                if isinstance(value, Verdict):
                    self.cell(position, value.text, bold=True, bg_color=_COLOURS[value.tone])
                else:
                    whole = number_format == "General" and isinstance(value, float | int) and value % 1 == 0
                    self.cell(
                        position,
                        value,
                        num_format="#,##0" if whole else number_format,
                        text_wrap=number_format == "@",
                        bold=total,
                    )
        self.row += 1

    def fit_height(self, texts: list[Any]) -> None:
        widths = [*self.widths, *[_WIDTH] * len(texts)]
        lines = [
            len(wrap(printable(text, self.lang), width - 1)) for text, width in zip(texts, widths, strict=False) if text
        ]
        if max(lines, default=1) > 1:
            self.sheet.set_row(self.row, max(lines) * _LINE_HEIGHT)

    def cell(self, column: int, value: Any, **style: Any) -> None:
        if is_blank(value):
            return
        if isinstance(value, Real) and style.get("num_format") != "@":
            self.sheet.write_number(self.row, column, value, self.style(**style))
            return
        write_text(self.sheet, self.row, column, printable(value, self.lang), self.style(**style))

    def style(self, **style: Any) -> Any:
        key = tuple(sorted(style.items()))
        if key not in self.styles:
            self.styles[key] = self.book.add_format({"valign": "top", **style})
        return self.styles[key]


def write_text(sheet: Any, row: int, column: int, text: str, look: Any) -> None:
    text = text[:32_767]
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would copy such a string into the file as rich-text markup.
        sheet.write_rich_string(row, column, text[:1], text[1:2], text[2:], look)
    else:
        sheet.write_string(row, column, text, look)


def _number_format(spec: str | None) -> str:
    if spec is None:
        return "@"
    if named := {"p": "0.000", "survivors": "#,##0.00##"}.get(spec):
        return named
    if not (match := re.fullmatch(r"\+?(,?)\.(\d)([f%e])", spec)):
        return "General"
    digits = ("#,##0" if match[1] else "0") + ("." + "0" * int(match[2])).rstrip(".")
    return digits + {"f": "", "%": "%", "e": "E+00"}[match[3]]
