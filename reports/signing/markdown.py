"""A commentary's Markdown as paragraphs, lists and tables. What is not one of those stays as it was typed."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from urllib.parse import unquote

from markdown_it import MarkdownIt
from markdown_it.tree import SyntaxTreeNode

from sojourn.reports.document.signer import Prose, ProseTable, Span

# In "2*3*4", Markdown would set the 3 in italics, and the reader would see 234.
_MULTIPLICATION = re.compile(r"(?<=[^\W_]|[)%])\*+(?=[^\W_]|\()")
# In a path of Windows, Markdown would drop a backslash that comes before a sign.
_PATH = re.compile(r"\b[A-Za-z]:\\\S*|\\\\\w\S*")
# While the text is parsed, the signs in either are replaced by characters that Unicode keeps for a program's own use.
_SIGNS = "*_\\"
_STAND_INS = "\ufdd0\ufdd1\ufdd2"


def parsed(text: str) -> list[SyntaxTreeNode]:
    """The blocks of a text. HTML, entities and definitions of links are not read, so none of them is lost."""
    parser = MarkdownIt("commonmark", {"html": False, "maxNesting": 100}).enable("table")
    # A line of dashes under a paragraph would make it a heading.
    parser.disable(["entity", "reference", "lheading"])
    for pattern in (_PATH, _MULTIPLICATION):
        text = pattern.sub(_guarded, text)
    return SyntaxTreeNode(parser.parse(text)).children


def prose_of(block: SyntaxTreeNode, depth: int = 0) -> Iterator[Prose | ProseTable]:
    """The paragraphs of a block. A horizontal rule has none.

    >>> [span.text for span in next(prose_of(parsed("A **firm** 2*3*4 </b>")[0])).spans]
    ['A ', 'firm', ' 2*3*4 </b>']
    """
    if block.type in ("paragraph", "heading"):
        yield Prose("heading" if block.type == "heading" else "paragraph", _spans_of(block))
    elif block.type in ("fence", "code_block"):
        yield Prose("paragraph", [Span(_restored(block.content).rstrip("\n"))])
    elif block.type == "table":
        yield ProseTable([_cells_of(row) for row in block.walk() if row.type == "tr"])
    elif block.type == "blockquote":
        for part in _prose_within(block, depth):
            if isinstance(part, Prose) and part.style == "paragraph":
                yield replace(part, style="quote")
            else:
                yield part
    elif block.type == "bullet_list":
        for item in block.children:
            yield from _item_of(item, Prose("bullet", (), depth))
    elif block.type == "ordered_list":
        for item, number in zip(block.children, _numbers_of(block), strict=True):
            yield from _item_of(item, Prose("numbered", (), depth, number))


def plain_text(node: SyntaxTreeNode) -> str:
    return "".join(span.text for span in _spans_of(node))


def _cells_of(row: SyntaxTreeNode) -> list[str]:
    return [plain_text(cell) for cell in row.children]


def _prose_within(block: SyntaxTreeNode, depth: int) -> list[Prose | ProseTable]:
    return [part for child in block.children for part in prose_of(child, depth)]


def _numbers_of(numbered_list: SyntaxTreeNode) -> Sequence[int]:
    """The numbers that were typed, as they may be years. If they are all 1, the items are counted."""
    typed = [int(item.info) for item in numbered_list.children]
    if set(typed) == {1}:
        return range(1, len(typed) + 1)
    return typed


def _item_of(item: SyntaxTreeNode, marker: Prose) -> list[Prose | ProseTable]:
    """The first paragraph of an item bears its bullet or its number."""
    parts = _prose_within(item, marker.depth + 1)
    if parts and isinstance(parts[0], Prose) and parts[0].style == "paragraph":
        return [replace(marker, spans=parts[0].spans), *parts[1:]]
    return [marker, *parts]


def _spans_of(node: SyntaxTreeNode, bold: bool = False, italic: bool = False) -> list[Span]:
    """The text under a node. A link is followed by its address, and a picture is left as it was typed."""
    if node.type in ("text", "code_inline"):
        return [Span(_restored(node.content), bold, italic)] if node.content else []
    if node.type in ("softbreak", "hardbreak"):
        return [Span(" " if node.type == "softbreak" else "\n", bold, italic)]
    if node.type == "image":
        return [Span(f"![{_restored(node.content)}]({node.attrs['src']})", bold, italic)]
    spans = []
    for child in node.children:
        spans += _spans_of(child, bold or node.type == "strong", italic or node.type == "em")
    if node.type == "link" and node.markup != "autolink":
        spans.append(Span(f" ({_restored(unquote(str(node.attrs['href'])))})", bold, italic))
    return spans


def _guarded(found: re.Match[str]) -> str:
    return found[0].translate(str.maketrans(_SIGNS, _STAND_INS))


def _restored(text: str) -> str:
    return text.translate(str.maketrans(_STAND_INS, _SIGNS))
