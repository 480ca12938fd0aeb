"""The firm's Word file: checking it, and emptying it of all but its styles, page set-up, headers and footers."""

import io
import re
import zlib
from copy import deepcopy
from zipfile import BadZipFile, ZipFile

import docx
from docx.document import Document as WordFile
from docx.exceptions import PythonDocxError
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.exceptions import OpcError
from docx.oxml.exceptions import XmlchemyError
from docx.oxml.ns import qn
from docx.shared import Mm
from lxml.etree import LxmlError

from sojourn.common.errors import InputError
from sojourn.reports.document import messages

_MEGABYTE = 2**20
_MOST_MEGABYTES = 25
_MOST_MEGABYTES_UNPACKED = 100
_NARROWEST_TEXT = Mm(100)
# How a .doc starts. So does a .docx that has a password.
_OLD_OFFICE_FILE = b"\xd0\xcf\x11\xe0"
_CONTENT_TYPES = "[Content_Types].xml"
_DOTX = b"application/vnd.openxmlformats-officedocument.wordprocessingml.template.main+xml"
_WITH_MACROS = (b"macroEnabled.main", b"macroEnabledTemplate.main", b"vbaProject")
# What zipfile, lxml and python-docx raise on a file that is not what it claims to be.
_UNREADABLE = (
    BadZipFile,
    zlib.error,
    LxmlError,
    OpcError,
    XmlchemyError,
    PythonDocxError,
    LookupError,
    ValueError,
    AttributeError,
    TypeError,
    RuntimeError,
    EOFError,
)
# Any other part serves the body, such as its pictures, comments and footnotes. It may be another client's.
_PARTS_KEPT = {
    RELATIONSHIP_TYPE.STYLES,
    RELATIONSHIP_TYPE.NUMBERING,
    RELATIONSHIP_TYPE.SETTINGS,
    RELATIONSHIP_TYPE.THEME,
    RELATIONSHIP_TYPE.FONT_TABLE,
}
_SETTINGS_DROPPED = (
    "footnotePr",
    "endnotePr",
    "attachedTemplate",
    "mailMerge",
    "docVars",
    "trackRevisions",
    "documentProtection",
    "writeProtection",
)
_A4 = {
    "page_width": Mm(210),
    "page_height": Mm(297),
    "left_margin": Mm(20),
    "right_margin": Mm(20),
    "top_margin": Mm(25),
    "bottom_margin": Mm(20),
    "header_distance": Mm(10),
    "footer_distance": Mm(10),
    "gutter": Mm(0),
}


def check_template(content: bytes, name: str) -> None:
    """Refuse a file on which no report could be written. `name` is what the error calls it."""
    emptied_template(content, name)


def blank_file() -> WordFile:
    """An A4 file with no text and no style."""
    file = docx.Document()
    _empty(file)
    file.styles.element.clear()
    file.part.numbering_part.element.clear()
    for name, length in _A4.items():
        setattr(file.sections[0], name, length)
    # Word would otherwise open it in the mode of an older version.
    for setting in file.settings.element.xpath("w:compat/w:compatSetting[@w:name='compatibilityMode']"):
        setting.set(qn("w:val"), "15")
    return file


def emptied_template(content: bytes, name: str) -> WordFile:
    """A .docx or a .dotx as a document with one section and no text."""
    if content.startswith(_OLD_OFFICE_FILE):
        raise messages.template_old_or_locked(name)
    if len(content) > _MOST_MEGABYTES * _MEGABYTE:
        raise messages.template_too_large(name, _MOST_MEGABYTES, _MOST_MEGABYTES_UNPACKED)
    try:
        with ZipFile(io.BytesIO(content)) as archive:
            _check_archive(archive, name)
            file = docx.Document(_as_docx(archive))
        _empty(file)
        width = text_width(file)
    except InputError:
        raise
    except _UNREADABLE as error:
        raise messages.template_unreadable(name) from error
    if width < _NARROWEST_TEXT.pt:
        raise messages.template_too_narrow(name, _NARROWEST_TEXT.mm)
    return file


def text_width(file: WordFile) -> float:
    """The room between the side margins, in points."""
    return _room(file, "page_width", "left_margin", "right_margin", "gutter")


def text_height(file: WordFile) -> float:
    """The room between the top and bottom margins, in points."""
    return _room(file, "page_height", "top_margin", "bottom_margin")


def _room(file: WordFile, page: str, *margins: str) -> float:
    section = file.sections[0]
    return getattr(section, page).pt - sum(abs(getattr(section, margin).pt) for margin in margins)


def _check_archive(archive: ZipFile, name: str) -> None:
    if sum(part.file_size for part in archive.infolist()) > _MOST_MEGABYTES_UNPACKED * _MEGABYTE:
        raise messages.template_too_large(name, _MOST_MEGABYTES, _MOST_MEGABYTES_UNPACKED)
    declared = archive.read(_CONTENT_TYPES)
    if any(kind in declared for kind in _WITH_MACROS):
        raise messages.template_has_macros(name)


def _as_docx(archive: ZipFile) -> io.BytesIO:
    """A .dotx differs from a .docx only by the type that it declares, which python-docx refuses."""
    stream = io.BytesIO()
    with ZipFile(stream, "w") as copy:
        for name in dict.fromkeys(archive.namelist()):
            content = archive.read(name)
            if name == _CONTENT_TYPES:
                content = content.replace(_DOTX, CONTENT_TYPE.WML_DOCUMENT_MAIN.encode())
            copy.writestr(name, content)
    return stream


def _empty(file: WordFile) -> None:
    """Drop the body, and every part and setting that belongs to it."""
    _keep_one_section(file)
    headers_and_footers = file.element.xpath("//w:sectPr/*/@r:id")
    for key, relationship in list(file.part.rels.items()):
        if relationship.reltype not in _PARTS_KEPT and key not in headers_and_footers:
            del file.part.rels[key]
    # The properties and the thumbnail describe the template, and not the report.
    package_parts = file.part.package.rels
    for key, relationship in list(package_parts.items()):
        if relationship.reltype not in (RELATIONSHIP_TYPE.OFFICE_DOCUMENT, RELATIONSHIP_TYPE.CUSTOM_PROPERTIES):
            del package_parts[key]
    settings = file.settings.element
    for name in _SETTINGS_DROPPED:
        for setting in settings.xpath(f"w:{name}"):
            settings.remove(setting)
    file.part.part_related_by(RELATIONSHIP_TYPE.SETTINGS).rels.clear()


def _keep_one_section(file: WordFile) -> None:
    """Keep the set-up of the last upright section, which is that of the running text, in one column."""
    body = file.element.body
    body.get_or_add_sectPr()
    # Some editors write these lengths with decimals, which python-docx cannot read.
    for element in body.xpath("//w:pgSz | //w:pgMar"):
        for name, value in element.items():
            element.set(name, re.sub(r"\.\d+$", "", value))
    sections = list(file.sections)
    upright = [each for each in sections if (each.page_width or 0) <= (each.page_height or 0)]
    main = (upright or sections)[-1]._sectPr
    kept = deepcopy(main)
    for child in kept.xpath("w:headerReference | w:footerReference | w:cols | w:pgNumType | w:sectPrChange"):
        kept.remove(child)
    # A section that names no header has that of the section before it.
    references = {}
    for section in sections:
        for reference in section._sectPr.xpath("w:headerReference | w:footerReference"):
            references[reference.tag, reference.type_] = deepcopy(reference)
        if section._sectPr is main:
            break
    kept[:0] = list(references.values())
    if sections[0].different_first_page_header_footer:
        kept.titlePg_val = True
    body[:] = [kept]
    for name, length in _A4.items():
        if getattr(file.sections[0], name) is None:
            setattr(file.sections[0], name, length)
