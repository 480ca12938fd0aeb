"""A file that cannot serve as a Word template is refused, and one saved as the message says is taken."""

import io
from zipfile import ZIP_DEFLATED, ZipFile

import docx
import pytest
from docx.shared import Mm

from sojourn.common.errors import InputError
from sojourn.reports.document.word.template import check_template


def saved(page_width=210):
    file = docx.Document()
    file.sections[0].page_width = Mm(page_width)
    stream = io.BytesIO()
    file.save(stream)
    return stream.getvalue()


def archive(name, content):
    stream = io.BytesIO()
    with ZipFile(stream, "w", ZIP_DEFLATED, compresslevel=1) as packed:
        packed.writestr(name, content)
    return stream.getvalue()


def case(code, wrong):
    return pytest.param(code, wrong, marks=pytest.mark.remedy_for(code), id=code)


@pytest.mark.parametrize(
    ("code", "wrong"),
    [
        case("template-old-or-locked", lambda: b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"),
        case("template-unreadable", lambda: b""),
        case("template-unreadable", lambda: saved()[:-200]),
        case("template-unreadable", lambda: archive("content.xml", "<office/>")),
        case("template-unreadable", lambda: archive("[Content_Types].xml", "<Types")),
        case("template-has-macros", lambda: archive("[Content_Types].xml", "ms-word.document.macroEnabled.main+xml")),
        case("template-too-large", lambda: bytes(26 * 2**20)),
        case("template-too-large", lambda: archive("picture.bmp", bytes(101 * 2**20))),
        case("template-too-narrow", lambda: saved(page_width=120)),
    ],
)
def test_unusable_template(code, wrong):
    with pytest.raises(InputError, match=r"firm\.docx") as refusal:
        check_template(wrong(), "firm.docx")
    assert refusal.value.code == code
    check_template(saved(), "firm.docx")
