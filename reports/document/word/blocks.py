"""The blocks of a layout as Word's paragraphs and tables. Their look comes from styles. Lengths are in points."""

import io
from collections.abc import Iterator, Sequence

from docx.document import Document as WordFile
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml.ns import qn
from docx.shared import Pt

from sojourn.reports.document.layout import Layout, blocks_of
from sojourn.reports.document.table_fitting import Page, fitted
from sojourn.reports.document.typesetting import as_png
from sojourn.reports.document.word.markup import Element, bookmarked, field, paragraph, row, run, table, w
from sojourn.reports.document.word.numbering import BULLET_STYLES, NUMBER_STYLES, Numbering, put_in_list
from sojourn.reports.document.word.styles import Styles
from sojourn.reports.document.word.template import text_height, text_width

_PROSE_STYLES = {"paragraph": "Body Text", "heading": "heading 3", "quote": "Quote"}
# By whether a span is bold, and whether it is italic.
_SPAN_STYLES = {(True, False): "Strong", (False, True): "Emphasis", (True, True): "Report Strong Emphasis"}
# The sizes of Table Text and of Table Text Small.
_TABLE_SIZES = (8.5, 7.0)
# A table with no more rows is kept on one page. A longer one leaves no fewer than three on any.
_MOST_ROWS_KEPT_TOGETHER = 10
_SHARE_FOR_NAMES = 0.32
_TALLEST_PICTURE = 0.8
# At this share of the width, two charts of four panels fit on a page.
_STACKED_PICTURES = 0.94
_FORM_LINE = 15
_SIGNATURE_HEIGHT = 75
# Bookmarks and pictures are numbered well above those in a template's headers.
_FIRST_ID = 10_000


class Blocks:
    """Makes the elements of one file. `font_width` is that of its font, as `table_fitting` takes it."""

    def __init__(self, file: WordFile, layout: Layout, font_width: float) -> None:
        self.file = file
        self.words = layout["words"]
        self.styles = Styles(file)
        self.numbering = Numbering(file, self.styles, self.words["annex"])
        self.width = text_width(file)
        self._page = Page(self.width, _TABLE_SIZES, font_width)
        svgs = [picture["svg"] for chart in blocks_of(layout, "chart") for picture in chart["pictures"]]
        self._pngs = dict(zip(svgs, as_png(svgs), strict=True))
        self._last_id = _FIRST_ID

    def elements(self, block: Layout) -> list[Element]:
        """What stands for one block, whatever its kind."""
        match block["kind"]:
            case "paragraph":
                return [self.text("Report Remark" if block["quiet"] else "Body Text", block["text"])]
            case "prose":
                return [self.paragraph(_PROSE_STYLES[block["style"]], *self._spans(block["spans"]))]
            case "list":
                return self._list(block)
            case "callout":
                return self._callout(block)
            case "pointer":
                return [self._pointer(block)]
            case "facts":
                return [self.facts(block["facts"], "Table Text"), self._gap()]
            case "figures":
                return [self._tiles(block["tiles"]), self._gap()]
            case "form":
                return [element for name, lines in block["fields"] for element in self._box(name, lines)]
            case "signature":
                return self.signature(block)
            case "chart":
                return self._chart(block)
            case _:
                return [element for part in fitted(block, self._page) for element in self._table(part)]

    def paragraph(self, style: str, *content: Element, keep_with_next: bool = False) -> Element:
        return paragraph(self.styles.id(style), *content, keep_with_next=keep_with_next)

    def text(self, style: str, text: str, emphasis: str | None = None, keep_with_next: bool = False) -> Element:
        return self.paragraph(style, self._run(text, emphasis), keep_with_next=keep_with_next)

    def bookmarked(self, name: str, *content: Element) -> list[Element]:
        return bookmarked(name, self._new_id(), content)

    def picture(self, png: bytes, width: float, description: str) -> Element:
        """A run that holds a picture, with its text for those who cannot see it."""
        inline = self.file.part.new_pic_inline(io.BytesIO(png), Pt(width))
        inline.docPr.set("id", str(self._new_id()))
        inline.docPr.set("descr", description)
        return w("r", w("drawing", inline))

    def facts(self, facts: Sequence[Layout], style: str) -> Element:
        widths = [_SHARE_FOR_NAMES * self.width, (1 - _SHARE_FOR_NAMES) * self.width]
        rows = []
        for at, fact in enumerate(facts):
            name = self.text(style, fact["name"], "Report Name", _stays_with_next(at, len(facts)))
            value = self._link(fact["value"], fact["link"]) if fact.get("link") else self._run(fact["value"])
            rows.append(row([[name], [self.paragraph(style, value)]], widths))
        return table(self.styles.id("Report Facts"), widths, rows)

    def signature(self, block: Layout, box: Element | None = None) -> list[Element]:
        """The row of the `box` just above it joins its table, as LibreOffice would let a page break between two."""
        fields = block["fields"]
        cells = [[self.text("Report Figure Note", name), self.text("Table Text", value)] for name, value in fields]
        widths = [self.width / len(cells)] * len(cells)
        rows = [row(cells, widths, height=_SIGNATURE_HEIGHT)]
        if box is not None:
            (above,) = box.tr_lst
            above.tc_lst[0].grid_span = len(cells)
            rows.insert(0, above)
        return [table(self.styles.id("Report Box"), widths, rows), self._gap()]

    def _new_id(self) -> int:
        self._last_id += 1
        return self._last_id

    def _run(self, text: str, emphasis: str | None = None) -> Element:
        return run(text, self.styles.id(emphasis) if emphasis else None)

    def _link(self, text: str, address: str) -> Element:
        link = w("hyperlink", self._run(text, "Hyperlink"))
        link.set(qn("r:id"), self.file.part.relate_to(address, RELATIONSHIP_TYPE.HYPERLINK, is_external=True))
        return link

    def _gap(self) -> Element:
        """Word has no space after a table, and would join two that touch."""
        return self.paragraph("Report Gap")

    def _spans(self, spans: Sequence[Layout]) -> list[Element]:
        return [self._run("\n".join(each["lines"]), _SPAN_STYLES.get((each["bold"], each["italic"]))) for each in spans]

    def _list(self, block: Layout) -> list[Element]:
        depth = block["depth"]
        if block["start"] is None:
            return [self.paragraph(BULLET_STYLES[depth], *self._spans(entry)) for entry in block["entries"]]
        items = [self.paragraph(NUMBER_STYLES[depth], *self._spans(entry)) for entry in block["entries"]]
        list_id = self.numbering.new_list(depth, block["start"])
        for item in items:
            put_in_list(item, list_id, depth)
        return items

    def _callout(self, block: Layout) -> list[Element]:
        style = f"Report {block['level']}"
        title = self.text(style, block["title"], "Strong", keep_with_next=bool(block["lines"]))
        # A real list would have its own indent, at which Word would start another box.
        mark = "•\u00a0" if len(block["lines"]) > 1 else ""
        return [title, *(self.text(style, mark + line) for line in block["lines"]), self._gap()]

    def _pointer(self, block: Layout) -> Element:
        content: list[Element] = []
        for number, title in block["tables"]:
            link = w("hyperlink", run(f"{self.words['table']}\u00a0{number}, {title}"), anchor=_table_mark(number))
            content += [run(" · " if content else " "), link]
        return self.paragraph("Report Remark", run(self.words["in_annex"]), *content, run("."))

    def _tiles(self, tiles: Sequence[Layout]) -> Element:
        per_row = 2 if len(tiles) == 4 else min(len(tiles), 3)
        cells = []
        for tile in tiles:
            notes = [self.text("Report Figure Note", note) for note in tile["notes"]]
            cells.append([self.text("Table Text", tile["title"]), self.text("Report Figure", tile["value"]), *notes])
        cells += [[self._gap()] for _ in range(-len(tiles) % per_row)]
        widths = [self.width / per_row] * per_row
        rows = [row(cells[at : at + per_row], widths) for at in range(0, len(cells), per_row)]
        return table(self.styles.id("Report Figures"), widths, rows)

    def _box(self, name: str, lines: int) -> list[Element]:
        inside = row([[self.paragraph("Table Text")]], [self.width], height=lines * _FORM_LINE)
        return [
            self.text("Report Label", name),
            table(self.styles.id("Report Box"), [self.width], [inside]),
            self._gap(),
        ]

    def _chart(self, block: Layout) -> list[Element]:
        elements = []
        widest = self.width * (_STACKED_PICTURES if len(block["pictures"]) > 1 else 1)
        for picture in block["pictures"]:
            width = min(widest, _TALLEST_PICTURE * text_height(self.file) * picture["width"] / picture["height"])
            drawing = self.picture(self._pngs[picture["svg"]], width, block["title"])
            elements.append(self.paragraph("Report Picture", drawing))
        if not block["is_kept_whole"]:
            # A page may break between its pictures, but not before its caption.
            for element in elements[:-1]:
                element.pPr.keepNext_val = False
        elements.append(self.paragraph("caption", *self._caption(block)))
        return elements if block.get("has_note") else [*elements, self._gap()]

    def _caption(self, block: Layout) -> list[Element]:
        """Its number is a field. Each annex counts apart, after its letter."""
        word = self.words[block["kind"]]
        annex, dot, count = block["number"].rpartition(".")
        counter = f"{word}_{annex}" if annex else word
        return [run(f"{word} {annex}{dot}"), *field(f"SEQ {counter} \\* ARABIC", count), run(f". {block['title']}")]

    def _table(self, part: Layout) -> Iterator[Element]:
        """A table that has been fitted, or one slice of it, under its caption."""
        if part["number"] and part["is_continued"]:
            title = f"{self.words['table']} {part['number']}. {part['title']} ({self.words['continued']})"
            yield self.text("caption", title, keep_with_next=True)
        elif part["number"]:
            caption = self.bookmarked(_table_mark(part["number"]), *self._caption(part))
            yield self.paragraph("caption", *caption, keep_with_next=True)
        size = "" if part["size"] == _TABLE_SIZES[0] else " Small"
        styles = [f"Table Number{size}" if column["number"] else f"Table Text{size}" for column in part["columns"]]
        headings = [
            [self.text(style, column["title"], keep_with_next=bool(part["rows"]))]
            for style, column in zip(styles, part["columns"], strict=True)
        ]
        rows = [row(headings, part["widths"], is_heading=True, indents=part["indents"])]
        for at, line in enumerate(part["rows"]):
            stays = _stays_with_next(at, len(part["rows"]))
            weight = "Strong" if line["is_total"] else None
            cells = []
            for style, text, tone, link in zip(styles, line["cells"], line["tones"], line["links"], strict=True):
                content = self._link(text, link) if link else self._run(text, f"Report {tone}" if tone else weight)
                cells.append([self.paragraph(style, content, keep_with_next=stays)])
            rows.append(row(cells, part["widths"], indents=part["indents"]))
        yield table(self.styles.id("Report Table"), part["widths"], rows, has_headings=True)
        yield self._gap()


def _stays_with_next(at: int, rows: int) -> bool:
    if at == rows - 1:
        return False
    return rows <= _MOST_ROWS_KEPT_TOGETHER or at in (0, 1, rows - 3, rows - 2)


def _table_mark(number: str) -> str:
    """A bookmark whose name starts with an underscore is hidden from the reader."""
    return "_Table_" + number.replace(".", "_")
