"""A document as PDF, which Typst sets from templates/page.typ."""

import json
from base64 import b64decode
from pathlib import Path
from typing import cast

import typst

from sojourn.reports.document.layout import Layout, on_paper
from sojourn.reports.document.metrics import shortened
from sojourn.reports.document.table_fitting import CELL_PADDING, LONGEST_WORD, Page, fitted
from sojourn.reports.document.typesetting import compiler_in, typst_folder

# A4 with margins of 20 mm, in Libertinus Serif.
_PAGE = Page(width=481.8, sizes=(9.5, 8.5, 7.5), font_width=0.8)
# In ems, for the client and for the title.
_ROOM_IN_HEADER = 34
# A last page that is filled less than this looks empty.
_LEAST_FILL = 0.2
# Changes to the top and bottom margins, in millimetres, which are tried in turn to avoid that.
_MARGIN_CHANGES = (-3, 4)


def pdf(layout: Layout) -> bytes:
    paper = on_paper(layout)
    data = {
        **paper,
        "sections": [{**section, "blocks": _with_tables_fitted(section["blocks"])} for section in paper["sections"]],
        "header": [shortened(layout[key], _ROOM_IN_HEADER) for key in ("client", "title")],
        "cell_padding": CELL_PADDING,
        "longest_word": LONGEST_WORD,
    }
    with typst_folder("page.typ", data) as folder:
        if layout["logo"]:
            (folder / "logo.png").write_bytes(b64decode(layout["logo"]["png"]))
        return cast(bytes, _with_last_page_filled(folder).compile(format="pdf"))


def _with_tables_fitted(blocks: list[Layout]) -> list[Layout]:
    return [part for block in blocks for part in (fitted(block, _PAGE) if block["kind"] == "table" else [block])]


def _with_last_page_filled(folder: Path) -> typst.Compiler:
    usual = compiler_in(folder, margin="0")
    if _last_page_fill(usual) >= _LEAST_FILL:
        return usual
    others = (compiler_in(folder, margin=str(change)) for change in _MARGIN_CHANGES)
    return next((compiler for compiler in others if _last_page_fill(compiler) >= _LEAST_FILL), usual)


def _last_page_fill(compiler: typst.Compiler) -> float:
    return json.loads(compiler.query("<fill>", field="value", one=True))
