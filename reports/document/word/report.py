"""A document as a Word file: cover, summary, contents, sections and annexes."""

import io
import math
from base64 import b64decode
from datetime import datetime
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from docx.document import Document as WordFile
from docx.shared import Emu, Mm, Pt
from docx.text.parfmt import ParagraphFormat

from sojourn.reports.document.layout import Layout, on_paper
from sojourn.reports.document.outline import REPRODUCTION, SUMMARY
from sojourn.reports.document.word.blocks import Blocks
from sojourn.reports.document.word.margins import write_margins
from sojourn.reports.document.word.markup import Element, field_end, field_start, run, w
from sojourn.reports.document.word.numbering import NO_LIST, put_in_list
from sojourn.reports.document.word.template import blank_file, emptied_template, text_height

# How wide Arial is against DejaVu Sans. A firm's font may be as wide as that, or be replaced by it.
_ARIAL_WIDTH = 0.9
_UNKNOWN_FONT_WIDTH = 1.02
_LOGO_WIDTH = Mm(70).pt
_LOGO_HEIGHT = Mm(26).pt
_MOST_ENTRIES_WITH_PARTS = 36
_ROOM_FOR_A_NUMBER = 23
_LONGEST_PROPERTY = 255
# For the estimate of a summary's height, in points.
_LINE_HEIGHT = 12.5
_CHARACTER_WIDTH = 4.8
_AROUND_A_PARAGRAPH = 5
# How much larger than running text the type of a cover is.
_COVER_TYPE = 1.6
_TITLE_TYPE = 2.8
_SHARE_FOR_A_GAP = 0.42
# A summary that fills less of its page is followed by the contents, and not by a blank.
_LEAST_FILL = 0.4
_SURELY_ONE_PAGE = 0.9
_LEAST_FILL_OF_LAST_PAGE = 0.2


def word_report(layout: Layout, template: bytes | None) -> bytes:
    """The same layout and template give the same bytes."""
    file = blank_file() if template is None else emptied_template(template, "template")
    font_width = _ARIAL_WIDTH if template is None else _UNKNOWN_FONT_WIDTH
    layout = on_paper(layout)
    blocks = Blocks(file, layout, font_width)
    blocks.styles.set_language(layout["lang"])
    write_margins(blocks, layout)
    cover = _cover(blocks, layout)
    pages = _pages(blocks, layout)
    _start_a_page(pages[0])
    _keep_the_end_together(pages, blocks)
    file.element.body[:0] = cover + pages
    _set_properties(file, layout)
    return _saved(file)


def _cover(blocks: Blocks, layout: Layout) -> list[Element]:
    """The logo, then the titles, then the facts, spread down one page."""
    elements = []
    if layout["logo"]:
        width = min(_LOGO_WIDTH, _LOGO_HEIGHT * layout["logo"]["ratio"])
        logo = blocks.picture(b64decode(layout["logo"]["png"]), width, layout["words"]["logo"])
        elements.append(blocks.paragraph("Report Cover Text", logo))
    titles = [blocks.text("Title", layout["title"])]
    if layout["subtitle"]:
        titles.append(blocks.text("Subtitle", layout["subtitle"]))
    facts = []
    if layout["cover"]:
        facts.append(
            blocks.facts([{"name": name, "value": value} for name, value in layout["cover"]], "Report Cover Text")
        )
    # Two gaps share what is left of the page, with a wide allowance for the larger type of a cover.
    taken = _estimated_height(elements, blocks.width) + _estimated_height(facts, blocks.width) * _COVER_TYPE
    taken += _estimated_height(titles, blocks.width / _TITLE_TYPE) * _TITLE_TYPE
    for part in (titles, facts):
        gap = blocks.paragraph("Report Gap")
        ParagraphFormat(gap).space_before = Pt(max(text_height(blocks.file) - taken, 0) * _SHARE_FOR_A_GAP)
        elements += [gap, *part]
    return elements


def _pages(blocks: Blocks, layout: Layout) -> list[Element]:
    """All that follows the cover."""
    sections = [_section(blocks, section, position) for position, section in enumerate(layout["sections"])]
    contents = _contents(blocks, layout)
    if layout["sections"][0]["id"] != SUMMARY:
        return [element for elements in (contents, *sections) for element in elements]
    summary, *others = sections
    # The summary has its page, which it shares with the contents if it is short. One that runs over is just followed.
    page = text_height(blocks.file)
    fill = _estimated_height(summary, blocks.width) / page
    with_contents = fill + _estimated_height(contents, blocks.width) / page
    if fill < _LEAST_FILL:
        if others and _LEAST_FILL <= with_contents <= _SURELY_ONE_PAGE:
            _start_a_page(others[0][0])
    elif fill <= _SURELY_ONE_PAGE:
        _start_a_page(contents[0])
    return [element for elements in (summary, contents, *others) for element in elements]


def _section(blocks: Blocks, section: Layout, position: int) -> list[Element]:
    """Its heading and its blocks, with what must not be parted by a page break tied together."""
    title = blocks.bookmarked(_heading_mark(position), run(section["title"]))
    heading = blocks.paragraph(f"heading {section['level']}", *title)
    if section["is_annex"] and section["number"]:
        put_in_list(heading, blocks.numbering.annexes, depth=section["level"] - 1)
    elif not section["number"]:
        put_in_list(heading, NO_LIST)
    elements = [heading]
    previous_kind = None
    for block in section["blocks"]:
        # A form stays with what follows it. Of a written opinion, only the end goes with the signature.
        if previous_kind == "form":
            _keep_with_what_follows(elements)
        elif block["kind"] == "signature":
            _keep_with_what_follows(elements[-2:])
        if block["kind"] == "signature" and previous_kind == "form":
            # The last box of a form is followed by a gap.
            elements[-2:] = blocks.signature(block, box=elements[-2])
        else:
            elements += blocks.elements(block)
        if section["id"] == REPRODUCTION and previous_kind is None:
            # Its first words would otherwise stay behind, and leave the last page with no heading.
            _keep_with_what_follows(elements)
        if block.get("has_note"):
            _keep_with_what_follows(elements[-2:])
        previous_kind = block["kind"]
    return elements


def _keep_with_what_follows(elements: list[Element]) -> None:
    """These paragraphs, and the last row of these tables, go with the next block to a new page."""
    for element in elements:
        for paragraph in element.xpath("self::w:p | w:tr[last()]//w:p"):
            paragraph.pPr.keepNext_val = True


def _keep_the_end_together(elements: list[Element], blocks: Blocks) -> None:
    """No page break falls in the last fifth of a page, so that the last page is not nearly empty."""
    height = 0.0
    lines = [line for element in elements for line in element.xpath("self::w:p | w:tr")]
    for line in reversed(lines[:-1]):
        height += _estimated_height([line], blocks.width)
        if height > _LEAST_FILL_OF_LAST_PAGE * text_height(blocks.file):
            return
        for paragraph in line.xpath("descendant-or-self::w:p"):
            paragraph.pPr.keepNext_val = True


def _contents(blocks: Blocks, layout: Layout) -> list[Element]:
    """A field that already holds its entries. Only Word knows their pages, which it adds when the field is updated."""
    sections = layout["sections"]
    deepest = 2 if sum(section["level"] <= 2 for section in sections) <= _MOST_ENTRIES_WITH_PARTS else 1
    entries = []
    for position, section in enumerate(sections):
        if section["level"] <= deepest:
            link = w("hyperlink", run(_entry(section, layout)), anchor=_heading_mark(position))
            entry = blocks.paragraph(f"toc {section['level']}", link)
            ParagraphFormat(entry).tab_stops.add_tab_stop(Pt(section["level"] * _ROOM_FOR_A_NUMBER))
            entries.append(entry)
    entries[0][1:1] = field_start(f'TOC \\o "1-{deepest}" \\h \\z')
    entries[-1].append(field_end())
    title = blocks.text("TOC Heading", layout["words"]["contents"])
    # A firm's style for it may be based on that of numbered headings.
    put_in_list(title, NO_LIST)
    return [title, *entries]


def _entry(section: Layout, layout: Layout) -> str:
    if section["is_annex"] and section["level"] == 1:
        return f"{layout['words']['annex']} {section['number']} – {section['title']}"
    return f"{section['number']}\t{section['title']}" if section["number"] else section["title"]


def _heading_mark(position: int) -> str:
    return f"_Toc{position + 1:09}"


def _start_a_page(paragraph: Element) -> None:
    paragraph.pPr.pageBreakBefore_val = True


def _estimated_height(elements: list[Element], width: float) -> float:
    """Only Word sets the pages, so this is rough."""
    height = 0.0
    for element in elements:
        height += sum(Emu(int(each)).pt for each in element.xpath(".//wp:extent/@cy"))
        rows = element.xpath("descendant-or-self::w:tr")
        for row in rows:
            height += max(_estimated_height(cell.p_lst, cell.width.pt) for cell in row.tc_lst)
        if not rows:
            height += _LINE_HEIGHT * math.ceil(len(element.text) * _CHARACTER_WIDTH / width) + _AROUND_A_PARAGRAPH
    return height


def _set_properties(file: WordFile, layout: Layout) -> None:
    properties = file.core_properties
    properties.title = layout["title"][:_LONGEST_PROPERTY]
    properties.subject = layout["subtitle"][:_LONGEST_PROPERTY]
    properties.author = properties.last_modified_by = layout["author"][:_LONGEST_PROPERTY]
    properties.language = layout["lang"]
    if layout["day"]:
        properties.created = properties.modified = datetime.fromisoformat(layout["day"])
    else:
        # python-docx has put the present time there.
        properties._element._remove_modified()


def _saved(file: WordFile) -> bytes:
    """The archive, written again without the time of day."""
    dated = io.BytesIO()
    file.save(dated)
    undated = io.BytesIO()
    with ZipFile(dated) as source, ZipFile(undated, "w") as archive:
        for name in source.namelist():
            archive.writestr(ZipInfo(name), source.read(name), ZIP_DEFLATED)
    return undated.getvalue()
