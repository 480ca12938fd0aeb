"""The commentary file: the signer's own text, under the name of each section. See docs/reports.md."""

import re
from collections.abc import Sequence
from pathlib import Path

from markdown_it.tree import SyntaxTreeNode

from sojourn.common.files import read_bytes
from sojourn.records.files.typed_text import is_a_document, typed_text
from sojourn.reports.signing import messages
from sojourn.reports.signing.markdown import parsed, plain_text, prose_of
from sojourn.reports.signing.passages import Passage

_MOST_BYTES = 2**20
# To Markdown, "#summary" is no heading, for want of a space.
_TIGHT_HEADING = re.compile(r"^#[\u00a0\u202f]?(?=[A-Za-z][\w/-]*[ \t]*$)", re.MULTILINE)
_BETWEEN_CELLS = re.compile(r"(?<!\\)\|")


def read_commentary(path: Path) -> list[Passage]:
    """The passages of a file, in its order. A heading with nothing under it gives one with no text."""
    content = read_bytes(path, _MOST_BYTES)
    if is_a_document(content):
        raise messages.not_plain_text(path.name)
    text = _TIGHT_HEADING.sub("# ", typed_text(content, path.name))
    lines = text.split("\n")
    passages: list[Passage] = []
    for block in parsed(text):
        assert block.map
        line = block.map[0] + 1
        if block.tag == "h1":
            passages.append(Passage.headed(plain_text(block), line))
        elif not passages:
            raise messages.text_before_any_heading(path.name, line)
        else:
            _refuse_what_would_be_lost(block, lines, path.name)
            passages[-1].parts.extend(prose_of(block))
    return passages


def _refuse_what_would_be_lost(block: SyntaxTreeNode, lines: Sequence[str], file: str) -> None:
    """Markdown drops the cells that a table's headings have no room for, and lets an open fence swallow the file."""
    for node in block.walk():
        if node.type == "tr" and node.map:
            typed = _BETWEEN_CELLS.split(lines[node.map[0]].strip(" \t>").strip("|"))
            if any(cell.strip() for cell in typed[len(node.children) :]):
                raise messages.too_many_cells(file, node.map[0] + 1)
        if node.type == "fence" and node.map and node.markup not in "".join(lines[node.map[0] + 1 : node.map[1]]):
            raise messages.fence_left_open(file, node.map[0] + 1, node.markup)
        if node.type == "inline" and node.map and any(child.type == "image" for child in node.walk()):
            raise messages.picture_in_commentary(file, node.map[0] + 1)
