"""A document in one language, as plain values that the templates page.html and page.typ can place.

The values are strings, truth values, lists and dictionaries, because they reach Typst as JSON. Their keys are the names
that the templates use.
"""

from base64 import b64encode
from collections.abc import Sequence
from dataclasses import asdict

from sojourn import __version__
from sojourn.common.phrases import Language, Phrase
from sojourn.reports.document.charts import chart_svg
from sojourn.reports.document.headlines import headline_change, headline_value
from sojourn.reports.document.model import (
    Block,
    Callout,
    Chart,
    Column,
    Document,
    Facts,
    Figures,
    Form,
    Paragraph,
    Section,
    Signature,
    Table,
    Verdict,
    split_total,
)
from sojourn.reports.document.outline import cover_facts, currency_of, sections_of
from sojourn.reports.document.signer import Commentary
from sojourn.reports.document.wording import ANNEX, CONTENTS, IN_ANNEX, printable

Layout = dict[str, object]
# Plain text, or a text with the tone in which it stands out.
_Cell = str | dict[str, str]


def lay_out(document: Document, lang: Language) -> Layout:
    """Word all the text, format all the numbers, and draw all the charts."""
    logo = document.signer.logo
    return {
        "lang": lang,
        "logo": b64encode(logo.png).decode() if logo else None,
        "cover": [[printable(name, lang), printable(value, lang)] for name, value in cover_facts(document)],
        "title": printable(document.title, lang),
        "subtitle": printable(document.subtitle, lang),
        "banner": printable(document.banner, lang) if document.banner else None,
        "contents": printable(CONTENTS, lang),
        "annex": printable(ANNEX, lang),
        "in_annex": printable(IN_ANNEX, lang),
        "footer": f"Sojourn {__version__}",
        "sections": [_section(section, currency_of(document), lang) for section in sections_of(document)],
    }


def _section(section: Section, currency: str | None, lang: Language) -> Layout:
    on_page = [block for block in section.blocks if not (isinstance(block, Table) and block.sheet_only)]
    return {
        "title": printable(section.title, lang),
        "blocks": [_block(block, currency, lang) for block in on_page],
        "parts": [_section(part, currency, lang) for part in section.parts],
    }


def _block(block: Block, currency: str | None, lang: Language) -> Layout:
    """A block's `kind` tells the template how to draw it."""
    match block:
        case Paragraph():
            return {"kind": "paragraph", "text": printable(block.text, lang), "quiet": block.quiet}
        case Callout():
            lines = [printable(item, lang) for item in block.items]
            return {"kind": "callout", "level": block.level, "title": printable(block.title, lang), "lines": lines}
        case Facts():
            pairs = [[printable(name, lang), printable(value, lang)] for name, value in block.items]
            return {"kind": "facts", "linked": block.linked, "pairs": pairs}
        case Form():
            return {"kind": "form", "fields": [[printable(name, lang), height] for name, height in block.fields]}
        case Chart():
            return {"kind": "chart", "caption": printable(block.caption, lang), "svg": chart_svg(block, lang)}
        case Table():
            return _table(block, lang)
        case Figures():
            tiles = [
                {
                    "title": printable(item.title, lang),
                    "value": headline_value(item, currency, lang),
                    "change": headline_change(item, currency, lang),
                    "remark": printable(item.remark or "", lang),
                }
                for item in block.items
            ]
            return {"kind": "figures", "tiles": tiles}
        case Commentary():
            parts = [{"style": "table", **asdict(part)} for part in block.parts]
            return {"kind": "commentary", "parts": parts}
        case Signature():
            fields = [
                [printable(Phrase("Name", "Nom"), lang), printable(block.author, lang)],
                [printable(Phrase("Place and date", "Lieu et date"), lang), ""],
                ["Signature", ""],
            ]
            return {"kind": "signature", "fields": fields}


def _table(table: Table, lang: Language) -> Layout:
    headings = [{"title": printable(column.title, lang), "number": column.spec is not None} for column in table.columns]
    return {
        "kind": "table",
        "title": printable(table.title, lang),
        "detail": table.detail,
        "columns": headings,
        "rows": [_row(row, table.columns, lang) for row in table.rows],
    }


def _row(row: Sequence[object], columns: Sequence[Column], lang: Language) -> Sequence[object]:
    is_total, values = split_total(row)
    cells = [_cell(value, column, lang) for value, column in zip(values, columns, strict=True)]
    if is_total:
        return [{"tone": "total", "text": cell} for cell in cells]
    return cells


def _cell(value: object, column: Column, lang: Language) -> _Cell:
    if isinstance(value, Verdict):
        return {"tone": value.tone, "text": printable(value.text, lang)}
    return printable(value, lang, column.spec or "")
