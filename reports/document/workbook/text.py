"""The sheets of running text: headings, paragraphs, facts, warnings, commentary and the signature."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from textwrap import wrap

from xlsxwriter.worksheet import Worksheet

from sojourn.common.phrases import Phrase, Text
from sojourn.reports.document.model import Callout, Facts, Figure, Figures, Form, Number, Paragraph, Signature
from sojourn.reports.document.signer import Prose
from sojourn.reports.document.workbook.book import (
    BACKGROUNDS,
    BLUE,
    GREY,
    MOST_LINES_IN_A_ROW,
    Book,
    Verbatim,
    line_count,
    set_lines,
)
from sojourn.reports.document.workbook.cells import cell_of, write_cell

# In characters. A name is in the first column and its value in the second; a paragraph spans all three.
_WIDTHS = (42, 24, 38)
_LAST_COLUMN = len(_WIDTHS) - 1
_BODY_SIZE = 11
_SIGNATURE_LINES = 4


@dataclass(frozen=True)
class Heading:
    """The title of a section, or of one of its parts."""

    text: Text
    is_part: bool = False


@dataclass(frozen=True)
class SheetLink:
    """What stands in the text for a table or a chart, which has its own sheet."""

    text: Text
    sheet: str


Item = Heading | SheetLink | Paragraph | Callout | Facts | Figures | Form | Signature | Prose


class TextSheet:
    """Writes down a sheet. Wherever a method takes `style`, it is XlsxWriter's properties of a cell format.

    Attributes:
        row: The row that is being written, counted from 0.
    """

    def __init__(
        self, book: Book, sheet: Worksheet, row: int, currency: str | None = None, widths: Sequence[int] = _WIDTHS
    ) -> None:
        self.row = row
        self._book = book
        self._sheet = sheet
        self._currency = currency
        self._widths = widths
        for position, width in enumerate(widths):
            sheet.set_column(position, position, width)

    def write_all(self, items: Sequence[Item]) -> None:
        """An empty row parts each item from the next, except under a heading and within a list."""
        for item, following in zip(items, [*items[1:], None], strict=False):
            self._write(item)
            if not isinstance(item, Heading) and not (_is_listed(item) and _is_listed(following)):
                self.row += 1

    def _write(self, item: Item) -> None:
        """Write an item, and move to the row after it."""
        match item:
            case Heading():
                self.write_line(item.text, size=12 if item.is_part else 14, bold=True, font_color=BLUE)
            case SheetLink():
                self._write_link(item)
            case Paragraph():
                self.write_line(item.text, font_color=GREY if item.quiet else "#000000")
            case Callout():
                self.write_line(item.title, bold=True, bg_color=BACKGROUNDS[item.level])
                for text in item.items:
                    self.write_line(text, bg_color=BACKGROUNDS[item.level], indent=1)
            case Facts():
                for name, value in item.items:
                    self._write_fact(name, value)
            case Figures():
                for figure in item.items:
                    self._write_figure(figure)
            case Form():
                for name, height in item.fields:
                    self._write_box(name, "", height)
            case Signature():
                self._write_box(Phrase("Name", "Nom"), item.author, 1)
                self._write_box(Phrase("Place and date", "Lieu et date"), "", 1)
                self._write_box("Signature", "", _SIGNATURE_LINES)
            case Prose():
                self._write_prose(item)

    def write_line(self, text: Text, size: int = _BODY_SIZE, **style: object) -> None:
        """Write text across the page, on several rows if it is taller than one may be."""
        words = text if isinstance(text, Verbatim) else self._book.say(text)
        width = sum(self._widths) * _BODY_SIZE // size
        lines = [line for part in words.split("\n") for line in wrap(part, width, break_on_hyphens=False) or [""]]
        pieces = [words]
        if len(lines) > MOST_LINES_IN_A_ROW:
            starts = range(0, len(lines), MOST_LINES_IN_A_ROW)
            pieces = ["\n".join(lines[start : start + MOST_LINES_IN_A_ROW]) for start in starts]
        for piece in pieces:
            self._span(0, piece, 1, size, **style)
            self._book.write_text(self._sheet, self.row, 0, Verbatim(piece), font_size=size, text_wrap=True, **style)
            self.row += 1

    def _span(
        self, first_column: int, text: str, least_lines: int = 1, size: int = _BODY_SIZE, **style: object
    ) -> None:
        """Merge the row from a column on, and make it tall enough for the text."""
        if first_column < _LAST_COLUMN:
            self._sheet.merge_range(self.row, first_column, self.row, _LAST_COLUMN, "", self._book.look(**style))
        lines = max(least_lines, line_count(text, sum(self._widths[first_column:]) * _BODY_SIZE // size))
        set_lines(self._sheet, self.row, lines * size / _BODY_SIZE)

    def _write_name(self, name: Text, **style: object) -> int:
        """Write in the first column, and return the number of lines that this takes."""
        self._book.write_text(self._sheet, self.row, 0, name, text_wrap=True, **style)
        return line_count(self._book.say(name), self._widths[0])

    def _write_link(self, link: SheetLink) -> None:
        """The name of the sheet, and beside it the full title, if the name has lost some of it."""
        self._book.write_link(self._sheet, self.row, 0, link.sheet, link.sheet)
        if "…" in link.sheet or len(self._book.say(link.text)) > len(link.sheet):
            self._span(1, self._book.say(link.text))
            self._book.write_text(self._sheet, self.row, 1, link.text, font_color=GREY, text_wrap=True)
        self.row += 1

    def _write_fact(self, name: Text, value: object) -> None:
        cell = cell_of(value, "", self._book.lang)
        self._span(1, cell.shown, self._write_name(name, font_color=GREY))
        write_cell(self._book, self._sheet, self.row, 1, cell, align="left", text_wrap=True)
        self.row += 1

    def _write_figure(self, figure: Figure) -> None:
        """A headline figure, with all its digits, and under it the one that it is held against."""
        spec = figure.value.spec if isinstance(figure.value, Number) else None
        self._write_amount(figure.title, figure.value, spec, figure.remark, bold=True)
        if figure.previous is not None:
            self._write_amount(figure.previous_title, figure.previous, spec, None, font_color=GREY)

    def _write_amount(self, name: Text, value: object, spec: str | None, remark: Text | None, **style: object) -> None:
        """With no `spec`, the value is an amount in the currency."""
        cell = cell_of(value, ",.0f" if spec is None else spec, self._book.lang)
        if spec is None and self._currency:
            unit = self._book.say(self._currency).replace('"', "")
            cell = replace(cell, number_format=f'{cell.number_format}" {unit}"')
        words = self._book.say(remark or "")
        self._span(_LAST_COLUMN, words, self._write_name(name, **style))
        write_cell(self._book, self._sheet, self.row, 1, cell, align="right", **style)
        if words:
            self._book.write_text(self._sheet, self.row, 2, words, font_color=GREY, text_wrap=True, indent=1)
        self.row += 1

    def _write_box(self, name: Text, text: str, lines: int) -> None:
        box = {"border": 1, "border_color": GREY, "text_wrap": True}
        self._span(1, self._book.say(text), max(lines, self._write_name(name, bold=True)), _BODY_SIZE, **box)
        if text:
            self._book.write_text(self._sheet, self.row, 1, text, **box)
        self.row += 1

    def _write_prose(self, prose: Prose) -> None:
        """A cell has one type, so words are bold or italic only where the whole paragraph is."""
        marks = {"bullet": "• ", "numbered": f"{prose.number}. "}
        lines = "".join(span.text for span in prose.spans).split("\n")
        text = marks.get(prose.style, "") + "\n".join(map(self._book.say, lines))
        self.write_line(
            Verbatim(text),
            bold=prose.style == "heading" or all(span.bold for span in prose.spans),
            italic=prose.style == "quote" or all(span.italic for span in prose.spans),
            indent=0 if prose.style in ("paragraph", "heading") else prose.depth + 1,
        )


def _is_listed(item: Item | None) -> bool:
    return isinstance(item, SheetLink) or (isinstance(item, Prose) and item.style in ("bullet", "numbered"))
