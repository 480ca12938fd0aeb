"""The styles of a Word report: the template's own, and those of templates/word_styles.xml that it lacks.

Styles are found by name. Word translates their ids (`Titre1` in French), but keeps their names in English.
"""

import re
from importlib.resources import files

from docx.document import Document as WordFile
from docx.oxml import parse_xml
from docx.oxml.ns import qn

from sojourn.reports.document.word.markup import Element, w

# The colour of our titles and tables, for which that of the firm's first heading stands in.
_ACCENT = "0B5C94"
# Small type can be read in a colour whose red, green and blue add up to less than this.
_LIGHTEST_ACCENT = 450
_LOCALES = {"en": "en-GB", "fr": "fr-FR"}


class Styles:
    """The styles of a file, by their names in lower case. Making it supplies those that are missing."""

    def __init__(self, file: WordFile) -> None:
        """A style that is supplied may be based on one of the firm's, so its references are given the firm's ids."""
        self._root = file.styles.element
        self._by_name = {
            style.name_val.lower(): style for style in self._root.style_lst if style.name_val and style.styleId
        }
        source = (files("sojourn.reports.document") / "templates" / "word_styles.xml").read_text("utf-8")
        ours: Element = parse_xml(source.replace(_ACCENT, self._accent()).encode())
        if self._root.find(qn("w:docDefaults")) is None:
            self._root.insert(0, ours.find(qn("w:docDefaults")))
        names = {style.styleId: style.name_val for style in ours.style_lst}
        supplied = [style for style in ours.style_lst if style.name_val.lower() not in self._by_name]
        for style in supplied:
            self._add(style)
        for style in supplied:
            for reference in style.xpath("w:basedOn | w:next"):
                reference.set(qn("w:val"), self.id(names[reference.get(qn("w:val"))]))

    def element(self, name: str) -> Element:
        return self._by_name[name.lower()]

    def id(self, name: str) -> str:
        return self.element(name).styleId

    def set_language(self, lang: str) -> None:
        """The language in which Word checks the spelling, whatever that of the template."""
        parent = self._root.find(qn("w:docDefaults"))
        for tag in ("rPrDefault", "rPr"):
            if parent.find(qn(f"w:{tag}")) is None:
                parent.insert(0, w(tag))
            parent = parent.find(qn(f"w:{tag}"))
        if parent.find(qn("w:lang")) is None:
            parent.append(w("lang"))
        for language in self._root.xpath("//w:lang"):
            language.set(qn("w:val"), _LOCALES[lang])

    def _add(self, style: Element) -> None:
        taken = {each.styleId for each in self._root.style_lst}
        while style.styleId in taken:
            style.styleId += "0"
        if self._root.default_for(style.type) is not None:
            style.default = None
        self._root.append(style)
        self._by_name[style.name_val.lower()] = style

    def _accent(self) -> str:
        if "heading 1" in self._by_name:
            for colour in self.element("heading 1").xpath("w:rPr/w:color/@w:val"):
                if re.fullmatch("[0-9A-Fa-f]{6}", colour) and sum(bytes.fromhex(colour)) < _LIGHTEST_ACCENT:
                    return colour
        return _ACCENT
