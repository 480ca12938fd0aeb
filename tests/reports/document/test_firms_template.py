"""A Word report on a firm's own template."""

import io
from zipfile import ZipFile

import docx
import pytest
from docx.enum.section import WD_SECTION
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml.ns import qn
from docx.shared import Mm

from sojourn.reports.document.model import Column, Document, Section, Table
from sojourn.reports.document.rendering import report_files
from sojourn.reports.document.signer import Signer


def french_dotx():
    """Last year's report for another client, with few styles, no list, and a last section that lies on its side."""
    file = docx.Document()
    file.styles["Heading 1"].font.name = "Garamond"
    file.styles["Heading 1"].style_id = "Titre1"
    for style in list(file.styles):
        if style.name not in ("Normal", "Heading 1", "Header"):
            style.delete()
    file.part.drop_rel(next(key for key, each in file.part.rels.items() if each.reltype == RELATIONSHIP_TYPE.NUMBERING))
    file.settings.odd_and_even_pages_header_footer = True
    first = file.sections[0]
    first.left_margin = Mm(40)
    first._sectPr.pgMar.set(qn("w:right"), "1440.0000000000002")
    first.different_first_page_header_footer = True
    first.header.paragraphs[0].text = "The firm"
    file.add_comment(file.add_paragraph("Confidential").runs, "Confidential")
    file.core_properties.keywords = "Confidential"
    file.add_section(WD_SECTION.NEW_PAGE).page_width = Mm(400)
    saved, dotx = io.BytesIO(), io.BytesIO()
    file.save(saved)
    with ZipFile(saved) as source, ZipFile(dotx, "w") as archive:
        for name in source.namelist():
            archive.writestr(name, source.read(name).replace(b"document.main+xml", b"template.main+xml"))
    return dotx.getvalue()


@pytest.fixture(scope="module")
def content():
    section = Section("Results", [Table("Amounts", [Column("DBO", "")], [[1]])], [Section("Part", [])])
    document = Document("Title", "Subtitle", "Synthetic", [section], signer=Signer(template=french_dotx()))
    return report_files(document, ["docx"], "fr").files["report.docx"]


@pytest.fixture(scope="module")
def word(content):
    return docx.Document(io.BytesIO(content))


def test_the_firms_styles_are_used_and_the_others_supplied(word):
    styles = {paragraph.text: paragraph.style for paragraph in word.paragraphs}
    assert (styles["Results"].style_id, styles["Results"].font.name) == ("Titre1", "Garamond")
    assert (styles["Part"].name, styles["Tableau 1. Amounts"].name) == ("Heading 2", "Caption")
    used = word.element.xpath("//w:pStyle/@w:val | //w:rStyle/@w:val | //w:tblStyle/@w:val")
    assert set(used) <= {style.style_id for style in word.styles}


def test_the_firms_page_and_header_are_kept_with_the_banner_on_every_page(word):
    (section,) = word.sections
    assert round(section.left_margin.mm) == 40
    assert section.page_width < section.page_height
    assert section.header.paragraphs[0].text == "The firm"
    for header in (section.header, section.first_page_header, section.even_page_header):
        assert header.paragraphs[-1].text == "Synthetic"
    assert " PAGE " in section.footer._element.xpath("//w:instrText/text()")


def test_nothing_is_left_of_the_templates_text(content):
    archive = ZipFile(io.BytesIO(content))
    assert [name for name in archive.namelist() if b"Confidential" in archive.read(name)] == []
