"""A document in one language, worded and numbered, as plain values that HTML, PDF and Word all place.

The values are strings, numbers, lists and dictionaries, because they reach Typst as JSON. Their keys are the names that
the templates use. A block's `kind` says how to draw it.
"""

from base64 import b64encode
from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date
from itertools import groupby
from typing import Any
from urllib.parse import quote

from sojourn import __version__
from sojourn.common.phrases import Language, Phrase
from sojourn.reports.document.headlines import headline_change, headline_value
from sojourn.reports.document.model import (
    Block,
    Callout,
    Chart,
    Column,
    Document,
    Facts,
    Figure,
    Figures,
    Form,
    Link,
    Paragraph,
    Section,
    Signature,
    Table,
    Verdict,
    split_total,
)
from sojourn.reports.document.outline import REPRODUCTION, SUMMARY, cover_facts, currency_of, sections_of
from sojourn.reports.document.prose import commentary_blocks
from sojourn.reports.document.signer import Commentary
from sojourn.reports.document.wording import CONTENTS, date_in_words, printable

Layout = dict[str, Any]
_WORDS = {
    "contents": CONTENTS,
    "annex": Phrase("Annex", "Annexe"),
    "table": Phrase("Table", "Tableau"),
    "chart": Phrase("Figure", "Figure"),
    "continued": Phrase("continued", "suite"),
    "in_annex": Phrase("In the annex:", "En annexe :"),
    "logo": Phrase("Logo", "Logo"),
}
_DETAILED_TABLES = Phrase("Detailed tables", "Tableaux détaillés")
_SIGNER = Phrase("Name", "Nom")
_LEFT_TO_FILL_IN = (Phrase("Place and date", "Lieu et date"), Phrase("Signature", "Signature"))


def lay_out(document: Document, lang: Language) -> Layout:
    """Word all the text, format all the numbers, and draw all the charts.

    `sections` is a flat list, in which a part follows its section and has a higher `level`.
    """
    signer = document.signer
    logo = None
    if signer.logo:
        logo = {"png": b64encode(signer.logo.png).decode(), "ratio": signer.logo.width / signer.logo.height}
    facts = [
        (name, date_in_words(value) if isinstance(value, date) else value) for name, value in cover_facts(document)
    ]
    return {
        "lang": lang,
        "title": printable(document.title, lang),
        "subtitle": printable(document.subtitle, lang),
        "banner": printable(document.banner, lang) if document.banner else None,
        "client": printable(signer.client, lang),
        "author": printable(signer.author, lang),
        "day": signer.day.isoformat() if signer.day else None,
        "logo": logo,
        "cover": [[printable(name, lang), printable(value, lang)] for name, value in facts],
        "is_dashboard": document.is_dashboard,
        "words": {key: printable(word, lang) for key, word in _WORDS.items()},
        "footer": f"Sojourn {__version__}",
        "sections": _Composer(currency_of(document), lang).sections(sections_of(document)),
    }


def blocks_of(layout: Layout, kind: str) -> list[Layout]:
    return [block for section in layout["sections"] for block in section["blocks"] if block["kind"] == kind]


def on_paper(layout: Layout) -> Layout:
    """The same, with each long table moved to an annex. The tables that leave one place leave one pointer there."""
    sections = []
    annexed: list[Layout] = []
    for section in layout["sections"]:
        blocks: list[Layout] = []
        for is_annexed, run in groupby(section["blocks"], key=lambda block: block.get("annexed", False)):
            if is_annexed:
                tables = list(run)
                annexed += tables
                blocks.append({"kind": "pointer", "tables": [[each["number"], each["title"]] for each in tables]})
            else:
                blocks += run
        sections.append({**section, "blocks": _with_notes_marked(blocks)})
    if annexed:
        title = printable(_DETAILED_TABLES, layout["lang"])
        annex = {"id": "annex-tables", "level": 1, "number": "A", "is_annex": True, "title": title, "blocks": annexed}
        place = next((at for at, section in enumerate(sections) if section["is_annex"]), len(sections))
        sections.insert(place, annex)
    return {**layout, "sections": sections}


def _with_notes_marked(blocks: Sequence[Layout]) -> list[Layout]:
    """A table or a chart `has_note` if a remark or a pointer follows it, which must not start a page alone."""
    marked = list(blocks)
    for at, following in enumerate(blocks[1:]):
        if blocks[at]["kind"] in ("table", "chart") and (following["kind"] == "pointer" or following.get("quiet")):
            marked[at] = {**blocks[at], "has_note": True}
    return marked


class _Composer:
    """Lays out sections in their order, and counts their tables and charts on the way."""

    def __init__(self, currency: str | None, lang: Language) -> None:
        self.currency = currency
        self.lang: Language = lang
        self.counts: Counter[tuple[str, str]] = Counter()
        self.ids: set[str] = set()
        # The letter of the annex that is being laid out, if any.
        self.annex = ""

    def sections(self, sections: Sequence[Section]) -> list[Layout]:
        """The summary has no number. The long tables are annex A, and the reproduction takes the next letter."""
        laid_out: list[Layout] = []
        numbered = 0
        for section in sections:
            if section.name == SUMMARY:
                number = ""
            elif section.name == REPRODUCTION:
                number = self.annex = "B" if self.counts["table", "A"] else "A"
            else:
                numbered += 1
                number = str(numbered)
            laid_out += self._with_its_parts(section, number, level=1)
        return laid_out

    def _with_its_parts(self, section: Section, number: str, level: int) -> Iterator[Layout]:
        """A section's `id` is its name, if it has one of its own. Parts of parts have no number."""
        is_named = section.name and section.name not in self.ids
        anchor = section.name if is_named else f"section-{len(self.ids)}"
        self.ids.add(anchor)
        yield {
            "id": anchor,
            "level": min(level, 3),
            "number": number if level < 3 else "",
            "is_annex": bool(self.annex),
            "title": self._say(section.title),
            "blocks": [laid_out for block in section.blocks for laid_out in self._blocks(block)],
        }
        for position, part in enumerate(section.parts, 1):
            yield from self._with_its_parts(part, f"{number}.{position}", level + 1)

    def _blocks(self, block: Block) -> list[Layout]:
        if isinstance(block, Commentary):
            return commentary_blocks(block, self.lang)
        if _has_nothing_to_show(block):
            return []
        return [self._block(block)]

    def _block(self, block: Paragraph | Callout | Facts | Figures | Table | Chart | Form | Signature) -> Layout:
        """Only the kinds of block that a report builds come here: commentary has its own."""
        match block:
            case Paragraph():
                return {"kind": "paragraph", "text": self._say(block.text), "quiet": block.quiet}
            case Callout():
                lines = [self._say(item) for item in block.items]
                return {"kind": "callout", "level": block.level, "title": self._say(block.title), "lines": lines}
            case Facts():
                return {"kind": "facts", "facts": [self._fact(*item) for item in block.items]}
            case Figures():
                return {"kind": "figures", "tiles": [self._tile(figure) for figure in block.items]}
            case Form():
                return {"kind": "form", "fields": [[self._say(name), lines] for name, lines in block.fields]}
            case Signature():
                fields = [(_SIGNER, block.author), *((name, "") for name in _LEFT_TO_FILL_IN)]
                return {"kind": "signature", "fields": [[self._say(name), self._say(text)] for name, text in fields]}
            case Chart():
                return self._chart(block)
            case Table():
                return self._table(block)

    def _fact(self, name: object, value: object) -> Layout:
        if isinstance(value, Link):
            return {"name": self._say(name), "value": self._say(value.text), "link": quote(value.path)}
        return {"name": self._say(name), "value": self._say(value), "link": None}

    def _tile(self, figure: Figure) -> Layout:
        notes = [headline_change(figure, self.currency, self.lang), self._say(figure.remark or "")]
        return {
            "title": self._say(figure.title),
            "value": headline_value(figure, self.currency, self.lang),
            "notes": [note for note in notes if note],
        }

    def _chart(self, chart: Chart) -> Layout:
        """Matplotlib's axes are slow to load, and some reports have no chart."""
        from sojourn.reports.document.pictures import is_kept_whole, pictures_of

        return {
            "kind": "chart",
            "number": self._next_number("chart", self.annex),
            "title": self._say(chart.caption),
            "pictures": [picture._asdict() for picture in pictures_of(chart, self.lang)],
            "is_kept_whole": is_kept_whole(chart),
        }

    def _table(self, table: Table) -> Layout:
        is_annexed = table.detail and not self.annex
        return {
            "kind": "table",
            "number": self._next_number("table", "A" if is_annexed else self.annex),
            "title": self._say(table.title),
            "detail": table.detail,
            "annexed": is_annexed,
            "columns": [{"title": self._say(each.title), "number": each.spec is not None} for each in table.columns],
            "rows": [self._row(row, table.columns) for row in table.rows],
        }

    def _row(self, row: Sequence[object], columns: Sequence[Column]) -> Layout:
        """`tones` has the colour of each verdict, and `links` the address of each link, by the place of its cell."""
        is_total, values = split_total(row)
        cells = []
        for value, column in zip(values, columns, strict=True):
            shown = value.text if isinstance(value, Verdict | Link) else value
            cells.append(printable(shown, self.lang, column.spec or ""))
        tones = [value.tone if isinstance(value, Verdict) else None for value in values]
        links = [quote(value.path) if isinstance(value, Link) else None for value in values]
        return {"is_total": is_total, "cells": cells, "tones": tones, "links": links}

    def _next_number(self, kind: str, annex: str) -> str:
        self.counts[kind, annex] += 1
        count = self.counts[kind, annex]
        return f"{annex}.{count}" if annex else str(count)

    def _say(self, value: object) -> str:
        return printable(value, self.lang)


def _has_nothing_to_show(block: Block) -> bool:
    if isinstance(block, Table):
        return block.sheet_only
    if isinstance(block, Chart):
        return not block.panels
    return isinstance(block, Facts | Figures) and not block.items
