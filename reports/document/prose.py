"""The signer's commentary as blocks of a layout: paragraphs, lists and tables. See `layout.py`."""

import re
from collections.abc import Sequence
from typing import Any

from sojourn.common.phrases import Language
from sojourn.reports.document.signer import Commentary, Prose, ProseTable
from sojourn.reports.document.wording import printable

_DEEPEST_INDENT = 2
# Digits with their signs and separators, and perhaps a unit.
_FIGURE = re.compile(r"[-+−–(€$£]*[\d\s.,]*(%|[kM]?[€$£])?\)?")


def commentary_blocks(commentary: Commentary, lang: Language) -> list[dict[str, Any]]:
    """Items that follow each other at one depth make one list. Its `start` is None if it has bullets."""
    blocks: list[dict[str, Any]] = []
    for part in commentary.parts:
        if isinstance(part, ProseTable):
            blocks.append(_table(part, lang))
        elif part.style in ("bullet", "numbered"):
            start = part.number if part.style == "numbered" else None
            depth = min(part.depth, _DEEPEST_INDENT)
            if not blocks or not _is_continued(blocks[-1], start, depth):
                blocks.append({"kind": "list", "start": start, "depth": depth, "entries": []})
            blocks[-1]["entries"].append(_spans(part, lang))
        else:
            blocks.append({"kind": "prose", "style": part.style, "spans": _spans(part, lang)})
    return blocks


def _is_continued(block: dict[str, Any], number: int | None, depth: int) -> bool:
    if block["kind"] != "list" or block["depth"] != depth:
        return False
    if block["start"] is None:
        return number is None
    return number == block["start"] + len(block["entries"])


def _spans(prose: Prose, lang: Language) -> list[dict[str, Any]]:
    return [
        {"lines": _said(span.text.split("\n"), lang), "bold": span.bold, "italic": span.italic} for span in prose.spans
    ]


def _said(texts: Sequence[str], lang: Language) -> list[str]:
    return [printable(text, lang) for text in texts]


def _table(table: ProseTable, lang: Language) -> dict[str, Any]:
    """It has no caption. A column of figures is set to the right, and stays as it was typed."""
    width = max(map(len, table.rows))
    headings, *rows = (_said(row, lang) + [""] * (width - len(row)) for row in table.rows)
    columns = []
    for at, heading in enumerate(headings):
        is_figures = at > 0 and all(_FIGURE.fullmatch(row[at]) for row in rows)
        columns.append({"title": heading, "number": is_figures})
    return {
        "kind": "table",
        "number": None,
        "title": "",
        "detail": False,
        "annexed": False,
        "columns": columns,
        "rows": [{"is_total": False, "cells": row, "tones": [None] * width, "links": [None] * width} for row in rows],
    }
