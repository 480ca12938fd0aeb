"""The elements of Word's XML for which python-docx has no method, or one too slow for long tables.

Text is only ever set as the text of an element, so it is never read as markup. Lengths are in points.
What a table repeats in every cell is made once and then copied, which is several times faster.
"""

import re
from collections.abc import Iterable, Sequence
from copy import copy
from functools import lru_cache
from typing import Any

from docx.oxml.ns import qn
from docx.oxml.parser import oxml_parser

from sojourn.reports.document.table_fitting import CELL_PADDING

# One of lxml's, which has no type annotations.
Element = Any
_NAMESPACES = {"w": "http://schemas.openxmlformats.org/wordprocessingml/2006/main"}
_TWIPS_A_POINT = 20
# A line could break after the minus sign of a number in a sentence, and a fall would then read as a rise.
_NOT_PLAIN_TEXT = re.compile(r"(\n|\t|(?<=[\s(\[])-(?=[€$£]?\d))")
_TAGS = {"\n": "br", "\t": "tab", "-": "noBreakHyphen"}


def w(tag: str, *children: Element, **attributes: object) -> Element:
    """An element of Word's namespace. A child that is None is left out."""
    named = {qn(f"w:{name}"): str(value) for name, value in attributes.items()}
    element = oxml_parser.makeelement(qn(f"w:{tag}"), named, _NAMESPACES)
    element.extend(child for child in children if child is not None)
    return element


def twips(points: float) -> int:
    return round(points * _TWIPS_A_POINT)


def run(text: str, style_id: str | None = None) -> Element:
    """Text in one character style. A line feed is a line break, and a tab a tab."""
    pieces = _NOT_PLAIN_TEXT.split(text)
    if text and len(pieces) == 1:
        element = copy(_run_of_one_piece(style_id))
        element[-1].text = text
        return element
    element = _empty_run(style_id)
    for at, piece in enumerate(pieces):
        # What the text was split at is at the odd places.
        if at % 2:
            element.append(w(_TAGS[piece]))
        elif piece:
            element.append(_with_text("t", piece))
    return element


def paragraph(style_id: str, *content: Element, keep_with_next: bool = False) -> Element:
    element = copy(_empty_paragraph(style_id, keep_with_next))
    element.extend(content)
    return element


def field_start(instruction: str) -> list[Element]:
    return [
        w("r", w("fldChar", fldCharType="begin")),
        w("r", _with_text("instrText", f" {instruction} ")),
        w("r", w("fldChar", fldCharType="separate")),
    ]


def field_end() -> Element:
    return w("r", w("fldChar", fldCharType="end"))


def field(instruction: str, shown: str) -> list[Element]:
    """A field, with what it shows until Word updates it."""
    return [*field_start(instruction), run(shown), field_end()]


def bookmarked(name: str, number: int, content: Iterable[Element]) -> list[Element]:
    return [w("bookmarkStart", id=number, name=name), *content, w("bookmarkEnd", id=number)]


def table(style_id: str, widths: Iterable[float], rows: Iterable[Element], has_headings: bool = False) -> Element:
    """A table whose columns keep the widths given."""
    columns = [twips(width) for width in widths]
    properties = w(
        "tblPr",
        w("tblStyle", val=style_id),
        w("tblW", w=sum(columns), type="dxa"),
        w("jc", val="center"),
        w("tblLayout", type="fixed"),
        w("tblLook", val="0620" if has_headings else "0600", firstRow=int(has_headings), noHBand=1, noVBand=1),
    )
    return w("tbl", properties, w("tblGrid", *(w("gridCol", w=width) for width in columns)), *rows)


def row(
    cells: Iterable[list[Element]],
    widths: Sequence[float],
    is_heading: bool = False,
    height: float = 0,
    indents: Sequence[float] = (),
) -> Element:
    """A row that no page break splits, from the paragraphs of each cell. Headings are repeated on each page."""
    properties = w(
        "trPr",
        w("cantSplit"),
        w("trHeight", val=twips(height), hRule="atLeast") if height else None,
        w("tblHeader") if is_heading else None,
    )
    element = w("tr", properties)
    for paragraphs, width, indent in zip(cells, widths, indents or [0] * len(widths), strict=True):
        cell = copy(_empty_cell(width, indent))
        cell.extend(paragraphs)
        element.append(cell)
    return element


@lru_cache
def _empty_cell(width: float, indent: float) -> Element:
    margin = w("tcMar", w("left", w=twips(CELL_PADDING + indent), type="dxa")) if indent else None
    return w("tc", w("tcPr", w("tcW", w=twips(width), type="dxa"), margin))


@lru_cache
def _empty_paragraph(style_id: str, keep_with_next: bool) -> Element:
    return w("p", w("pPr", w("pStyle", val=style_id), w("keepNext") if keep_with_next else None))


def _empty_run(style_id: str | None) -> Element:
    return w("r", w("rPr", w("rStyle", val=style_id)) if style_id else None)


@lru_cache
def _run_of_one_piece(style_id: str | None) -> Element:
    element = _empty_run(style_id)
    element.append(_with_text("t", ""))
    return element


def _with_text(tag: str, text: str) -> Element:
    element = w(tag)
    element.text = text
    element.set(qn("xml:space"), "preserve")
    return element
