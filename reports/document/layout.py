"""A document in one language, as plain values that a page template can place."""

from collections.abc import Sequence
from typing import Any

from sojourn import __version__
from sojourn.common.phrases import Language
from sojourn.reports.document.charts import chart_svg
from sojourn.reports.document.model import (
    Block,
    Callout,
    Chart,
    Column,
    Document,
    Facts,
    Form,
    Paragraph,
    Section,
    Table,
    Verdict,
    split_total,
)
from sojourn.reports.document.wording import ANNEX, CONTENTS, IN_ANNEX, printable


def lay_out(document: Document, lang: Language) -> dict[str, Any]:
    return {
        "lang": lang,
        "title": printable(document.title, lang),
        "subtitle": printable(document.subtitle, lang),
        "banner": printable(document.banner, lang) if document.banner else None,
        "contents": printable(CONTENTS, lang),
        "annex": printable(ANNEX, lang),
        "in_annex": printable(IN_ANNEX, lang),
        "footer": f"Sojourn {__version__}",
        "sections": [_section(section, lang) for section in document.sections],
    }


def _section(section: Section, lang: Language) -> dict[str, Any]:
    return {
        "title": printable(section.title, lang),
        "blocks": [
            _block(block, lang) for block in section.blocks if not (isinstance(block, Table) and block.sheet_only)
        ],
        "parts": [_section(part, lang) for part in section.parts],
    }


def _block(block: Block, lang: Language) -> dict[str, Any]:
    match block:
        case Paragraph(text, quiet):
            return {"kind": "paragraph", "text": printable(text, lang), "quiet": quiet}
        case Callout(level, title, items):
            lines = [printable(item, lang) for item in items]
            return {"kind": "callout", "level": level, "title": printable(title, lang), "lines": lines}
        case Facts(items, linked):
            return {
                "kind": "facts",
                "linked": linked,
                "pairs": [[printable(name, lang), printable(value, lang)] for name, value in items],
            }
        case Form(fields):
            return {"kind": "form", "fields": [[printable(name, lang), lines] for name, lines in fields]}
        case Chart(caption):
            return {"kind": "chart", "caption": printable(caption, lang), "svg": chart_svg(block, lang)}
        case Table(title, columns, rows, detail):
            return {
                "kind": "table",
                "title": printable(title, lang),
                "detail": detail,
                "columns": [
                    {"title": printable(each.title, lang), "number": each.spec is not None} for each in columns
                ],
                "rows": [_row(row, columns, lang) for row in rows],
            }


def _row(row: Sequence[object], columns: Sequence[Column], lang: Language) -> list[Any]:
    total, cells = split_total(row)
    texts = [_cell(value, each.spec or "", lang) for value, each in zip(cells, columns, strict=True)]
    return [{"tone": "total", "text": text} for text in texts] if total else texts


def _cell(value: object, spec: str, lang: Language) -> str | dict[str, str]:
    if isinstance(value, Verdict):
        return {"tone": value.tone, "text": printable(value.text, lang)}
    return printable(value, lang, spec)
