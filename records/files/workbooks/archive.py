"""The zip archive that an xlsx, xlsb or ods workbook is."""

import codecs
import io
import posixpath
import re
import zipfile
from typing import NamedTuple
from xml.etree import ElementTree

_BYTES_IN_A_DECLARATION = 200
_DECLARATION = re.compile(r"^\s*<\?xml[^>]*>")
_DECLARED_ENCODING = re.compile(rb"""<\?xml[^>]*encoding\s*=\s*["'](?P<name>[\w-]+)""")
# The first bytes by which XML 1.0, appendix F, recognises UTF-16.
_UTF_16 = {codecs.BOM_UTF16_LE: "utf-16", codecs.BOM_UTF16_BE: "utf-16", b"<\0": "utf-16-le", b"\0<": "utf-16-be"}
# Calamine looks for these parts beside the workbook's, under these names, and does not follow their links.
_PARTS_FOUND_BY_NAME = ("styles", "sharedStrings")


class Link(NamedTuple):
    """What one part of an Excel archive says of another: its kind, such as "styles", and its path."""

    kind: str
    target: str


class Archive:
    """The parts of a workbook. Their names are compared as Excel compares them, whatever their case and slashes."""

    def __init__(self, data: bytes) -> None:
        self._data = data
        self._zip = zipfile.ZipFile(io.BytesIO(data))
        self._members = {_key(member.filename): member for member in self._zip.infolist()}

    def __contains__(self, part: str) -> bool:
        return _key(part) in self._members

    @property
    def unpacked_size(self) -> int:
        """In bytes."""
        return sum(member.file_size for member in self._zip.infolist())

    def read(self, part: str) -> bytes:
        """The bytes of a part. XML comes in UTF-8, however it is stored."""
        content = self._zip.read(self._members[_key(part)])
        encoding = self._other_encoding(part)
        if encoding is None:
            return content
        return _DECLARATION.sub("", content.decode(encoding)).encode()

    def links(self, part: str) -> dict[str, Link]:
        """The links of a part to others, by their identifiers. Those of the archive itself are under ""."""
        folder, name = posixpath.split(part)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        if listing not in self:
            return {}
        links = {}
        for link in ElementTree.fromstring(self.read(listing)):
            target = posixpath.normpath(posixpath.join("/", folder, link.get("Target", "").replace("\\", "/")))
            links[link.get("Id", "")] = Link(kind=posixpath.basename(link.get("Type", "")), target=target.lstrip("/"))
        return links

    def linked(self, part: str, kind: str) -> str | None:
        """The part of this kind to which `part` links, if the archive has it."""
        targets = (link.target for link in self.links(part).values() if link.kind == kind)
        return next((target for target in targets if target in self), None)

    @property
    def workbook_part(self) -> str:
        """The part of an Excel archive that lists its sheets."""
        usual = "xl/workbook.bin" if "xl/workbook.bin" in self else "xl/workbook.xml"
        return self.linked("", "officeDocument") or usual

    def for_calamine(self) -> bytes:
        """The archive with its XML in UTF-8, and its styles and texts under their usual names. Most are so already."""
        sources = {name: name for name in self._members}
        folder = posixpath.dirname(self.workbook_part)
        for kind in _PARTS_FOUND_BY_NAME:
            part = self.linked(self.workbook_part, kind)
            if part:
                extension = posixpath.splitext(self.workbook_part)[1]
                sources[_key(posixpath.join(folder, kind + extension))] = _key(part)
        if all(name == source and self._other_encoding(name) is None for name, source in sources.items()):
            return self._data

        repacked = io.BytesIO()
        with zipfile.ZipFile(repacked, "w") as archive:
            for name, source in sources.items():
                archive.writestr(self._members[name].filename if name in self else name, self.read(source))
        return repacked.getvalue()

    def _other_encoding(self, part: str) -> str | None:
        """The encoding of a part that is XML, and is not in UTF-8."""
        if not _key(part).endswith((".xml", ".rels")):
            return None
        with self._zip.open(self._members[_key(part)]) as stream:
            start = stream.read(_BYTES_IN_A_DECLARATION)
        if start[:2] in _UTF_16:
            return _UTF_16[start[:2]]
        declared = _DECLARED_ENCODING.match(start)
        if declared is None or declared["name"].lower() in (b"utf-8", b"utf8"):
            return None
        # .NET declares UTF-16 for any XML that it builds in memory, though it is then saved in UTF-8.
        return "utf-8" if declared["name"].lower().startswith(b"utf-16") else declared["name"].decode()


def _key(part: str) -> str:
    return part.replace("\\", "/").lstrip("/").lower()


def local_name(name: str) -> str:
    """The name of an element or of an attribute without its namespace, which differs in strict OOXML."""
    return name.rpartition("}")[2]
