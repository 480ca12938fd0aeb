"""Which sheets a document has: one for each table and each chart, and a few for all its text."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from sojourn.common.phrases import Language, Phrase, Text
from sojourn.reports.document.model import Chart, Column, Section, Table
from sojourn.reports.document.outline import REPRODUCTION, SUMMARY
from sojourn.reports.document.signer import Commentary, Prose, ProseTable
from sojourn.reports.document.wording import printable
from sojourn.reports.document.workbook.chart_data import can_be_drawn
from sojourn.reports.document.workbook.names import sheet_names
from sojourn.reports.document.workbook.text import Heading, Item, SheetLink

_BODY = Phrase("Text and signature", "Texte et signature")
_TYPED_TABLE = Phrase("Table of the commentary", "Tableau du commentaire")
_SHORT_TITLES = {REPRODUCTION: "Reproduction"}


@dataclass
class Sheet:
    """A sheet after the first.

    Attributes:
        sections: The titles of the section that it comes from, and of the part within it.
        content: A table, a chart, or running text, in which each table or chart stands as its sheet.
        name: What its tab says, once all the sheets are known.
    """

    title: Text
    sections: Sequence[Text]
    content: "Table | Chart | list[Item | Sheet]" = field(default_factory=list)
    name: str = ""


def sheets_of(sections: Sequence[Section], lang: Language) -> list[Sheet]:
    """The summary and the annex each have a sheet of text, and the other sections share one."""
    sheets: list[Sheet] = []
    body: list[Item | Sheet] = []
    for section in sections:
        items = list(_items(section, []))
        if section.name in (SUMMARY, REPRODUCTION):
            if section.blocks:
                # The sheet's own title stands for the heading.
                sheets.append(Sheet(_SHORT_TITLES.get(section.name, section.title), [section.title], items[1:]))
        else:
            if not body:
                sheets.append(Sheet(_BODY, [], body))
            body += items
        sheets += [item for item in items if isinstance(item, Sheet)]
    name_sheets(sheets, 1, lang)
    return sheets


def name_sheets(sheets: Sequence[Sheet], first_number: int, lang: Language) -> None:
    """A caption gives its first sentence. A title that several sheets have is followed by that of its section."""
    titles = [printable(sheet.title, lang) for sheet in sheets]
    for position, sheet in enumerate(sheets):
        if isinstance(sheet.content, Chart):
            titles[position] = titles[position].partition(". ")[0].removesuffix(".")
    counts = Counter(titles)
    for position, sheet in enumerate(sheets):
        if counts[titles[position]] > 1 and sheet.sections:
            titles[position] += ", " + printable(sheet.sections[-1], lang)
    for sheet, name in zip(sheets, sheet_names(titles, first_number), strict=True):
        sheet.name = name


def with_links(items: Sequence[Item | Sheet]) -> list[Item]:
    return [SheetLink(item.title, item.name) if isinstance(item, Sheet) else item for item in items]


def _items(section: Section, above: Sequence[Text]) -> Iterator[Item | Sheet]:
    """A section and its parts as running text. `above` has the titles of the sections that it is in."""
    titles = [*above, section.title]
    yield Heading(section.title, is_part=bool(above))
    for block in section.blocks:
        if isinstance(block, Table):
            if block.columns and not block.page_only:
                yield Sheet(block.title, titles, block)
        elif isinstance(block, Chart):
            panels = [panel for panel in block.panels if can_be_drawn(panel)]
            if panels:
                yield Sheet(block.caption, titles, replace(block, panels=panels))
        elif isinstance(block, Commentary):
            yield from (part if isinstance(part, Prose) else _typed_table(part, titles) for part in block.parts)
        else:
            yield block
    for part in section.parts:
        yield from _items(part, titles)


def _typed_table(table: ProseTable, titles: Sequence[Text]) -> Sheet:
    header, *rows = table.rows
    return Sheet(_TYPED_TABLE, titles, Table(_TYPED_TABLE, [Column(title) for title in header], rows))
