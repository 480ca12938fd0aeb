"""Word's own numbers for headings, annexes and lists, so that they follow when the signer adds or removes one."""

from collections.abc import Sequence
from typing import NamedTuple

from docx.document import Document as WordFile
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.parts.numbering import NumberingPart

from sojourn.reports.document.word.markup import Element, twips, w
from sojourn.reports.document.word.styles import Styles

# Each for one depth.
BULLET_STYLES = ("List Bullet", "List Bullet 2", "List Bullet 3")
NUMBER_STYLES = ("List Number", "List Number 2", "List Number 3")
# Word's id for "not in a list".
NO_LIST = 0
# In points.
_LIST_INDENT = 18
_HEADING_INDENT = 28


class _Level(NamedTuple):
    """How one level of a list is marked. In `text`, %1 stands for the count at the first level."""

    format: str
    text: str
    indent: float = 0
    hanging: float = 0


class Numbering:
    """The lists of a file. Making it gives one to each style of heading or list that has none."""

    def __init__(self, file: WordFile, styles: Styles, annex_word: str) -> None:
        self._root = _numbering_of(file)
        headings = [_Level("decimal", text, _HEADING_INDENT, _HEADING_INDENT) for text in ("%1", "%1.%2")]
        self._attach(styles, ("heading 1", "heading 2"), self._define(headings))
        indents = [_LIST_INDENT * depth for depth in (1, 2, 3)]
        bullets = [_Level("bullet", mark, indent, _LIST_INDENT) for mark, indent in zip("•–•", indents, strict=True)]
        self._attach(styles, BULLET_STYLES, self._define(bullets))
        numbers = [_Level("decimal", f"%{at}.", indent, _LIST_INDENT) for at, indent in enumerate(indents, 1)]
        self._numbers = self._define(numbers)
        self._attach(styles, NUMBER_STYLES, self._numbers)
        annexes = [_Level("upperLetter", f"{annex_word} %1 –"), _Level("decimal", "%1.%2")]
        self.annexes: int = self._root.add_num(self._define(annexes)).numId

    def new_list(self, depth: int, start: int) -> int:
        """A numbered list that does not go on from the one before."""
        instance = self._root.add_num(self._numbers)
        instance.add_lvlOverride(depth).add_startOverride(start)
        return instance.numId

    def _define(self, levels: Sequence[_Level]) -> int:
        """Add the definition of a list, and return its id."""
        number = 1 + max(map(int, self._root.xpath("w:abstractNum/@w:abstractNumId")), default=0)
        definition = w("abstractNum", w("multiLevelType", val="multilevel"), abstractNumId=number)
        for depth, level in enumerate(levels):
            marks = [
                w("start", val=1),
                w("numFmt", val=level.format),
                w("suff", val="tab" if level.hanging else "space"),
            ]
            indent = w("pPr", w("ind", left=twips(level.indent), hanging=twips(level.hanging)))
            definition.append(w("lvl", *marks, w("lvlText", val=level.text), indent, ilvl=depth))
        # Word wants every definition before the first list.
        self._root.insert(len(self._root.xpath("w:numPicBullet | w:abstractNum")), definition)
        return number

    def _attach(self, styles: Styles, names: Sequence[str], definition: int) -> None:
        """Make these styles the levels of one list, but for those that are in a list already."""
        list_id = self._root.add_num(definition).numId
        for depth, name in enumerate(names):
            style = styles.element(name)
            if not style.xpath("w:pPr/w:numPr/w:numId[@w:val != '0']"):
                put_in_list(style, list_id, depth)
                # Word takes a style's depth from the level that names it.
                (format_of_level,) = self._root.xpath(
                    f"w:abstractNum[@w:abstractNumId={definition}]/w:lvl[{depth + 1}]/w:numFmt"
                )
                format_of_level.addnext(w("pStyle", val=style.styleId))
            elif name == "heading 1":
                # The firm numbers its headings in its own way.
                return


def put_in_list(paragraph_or_style: Element, list_id: int, depth: int = 0) -> None:
    place = paragraph_or_style.get_or_add_pPr().get_or_add_numPr()
    place.get_or_add_ilvl().val = depth
    place.get_or_add_numId().val = list_id


def _numbering_of(file: WordFile) -> Element:
    """A file that has no list has no such part, and python-docx cannot make one."""
    if all(each.reltype != RELATIONSHIP_TYPE.NUMBERING for each in file.part.rels.values()):
        part = NumberingPart(
            PackURI("/word/numbering.xml"), CONTENT_TYPE.WML_NUMBERING, w("numbering"), file.part.package
        )
        file.part.relate_to(part, RELATIONSHIP_TYPE.NUMBERING)
    return file.part.numbering_part.element
