"""The headers and footers of a Word report: the firm's if it has any, with the page number and the banner."""

from docx.enum.text import WD_TAB_ALIGNMENT
from docx.section import _BaseHeaderFooter as Margin
from docx.shared import Pt
from docx.text.parfmt import ParagraphFormat

from sojourn.reports.document.layout import Layout
from sojourn.reports.document.metrics import shortened
from sojourn.reports.document.word.blocks import Blocks
from sojourn.reports.document.word.markup import Element, field, run

# In points: the client and the title, in small type, each have less than half the line.
_ROOM_AN_EM = 18


def write_margins(blocks: Blocks, layout: Layout) -> None:
    """Ours fill only what the firm has left blank. The banner goes in every header that a page may show."""
    file = blocks.file
    section = file.sections[0]
    headers = [section.header]
    footers = [section.footer]
    if file.settings.odd_and_even_pages_header_footer:
        headers.append(section.even_page_header)
        footers.append(section.even_page_footer)
    if all(map(_is_blank, headers + footers)):
        # The cover has neither.
        section.different_first_page_header_footer = True
    for header, footer in zip(headers, footers, strict=True):
        if _is_blank(header):
            client, title = (shortened(layout[key], blocks.width / _ROOM_AN_EM) for key in ("client", "title"))
            _add(header, _two_ends(blocks, "header", client, [run(title)]))
        if not _has_page_number(header) and not _has_page_number(footer):
            left = layout["footer"] if _is_blank(footer) else ""
            _add(footer, _two_ends(blocks, "footer", left, [*field("PAGE", "1"), run(" / "), *field("NUMPAGES", "1")]))
    if layout["banner"]:
        if section.different_first_page_header_footer:
            headers.append(section.first_page_header)
        for header in headers:
            _add(header, blocks.text("Report Banner", layout["banner"]))


def _is_blank(margin: Margin) -> bool:
    return margin.is_linked_to_previous or not margin._element.xpath(
        ".//w:t | .//w:drawing | .//w:pict | .//w:tbl | .//w:instrText | .//w:fldSimple"
    )


def _has_page_number(margin: Margin) -> bool:
    if margin.is_linked_to_previous:
        return False
    instructions = margin._element.xpath(".//w:instrText/text() | .//w:fldSimple/@w:instr")
    return any("PAGE" in instruction.upper().split() for instruction in instructions)


def _add(margin: Margin, paragraph: Element) -> None:
    if _is_blank(margin):
        margin._element[:] = []
    margin._element.append(paragraph)


def _two_ends(blocks: Blocks, style: str, left: str, right: list[Element]) -> Element:
    """A line with text at each margin, whatever tab stops its style has."""
    line = blocks.paragraph(style, run(f"{left}\t"), *right)
    stops = ParagraphFormat(line).tab_stops
    for stop in ParagraphFormat(blocks.styles.element(style)).tab_stops:
        if stop.position != Pt(blocks.width):
            stops.add_tab_stop(stop.position, WD_TAB_ALIGNMENT.CLEAR)
    stops.add_tab_stop(Pt(blocks.width), WD_TAB_ALIGNMENT.RIGHT)
    return line
