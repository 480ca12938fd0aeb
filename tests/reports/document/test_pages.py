"""One awkward report as HTML, PDF and Word, read back as their readers' programs would."""

import io
import re
from dataclasses import replace
from datetime import date
from html import unescape
from zipfile import ZipFile

import docx
import numpy as np
import pytest
from docx.enum.text import WD_ALIGN_PARAGRAPH
from openpyxl import load_workbook
from PIL import Image
from pypdf import PdfReader

from sojourn.reports.document.model import (
    Chart,
    Column,
    Document,
    Facts,
    Figure,
    Figures,
    Link,
    Number,
    Panel,
    Paragraph,
    Section,
    Series,
    Table,
    Total,
)
from sojourn.reports.document.rendering import report_files
from sojourn.reports.document.signer import Commentary, Logo, Prose, ProseTable, Signer, Span

ODD = ["</script><b>", "=1+1", '#panic("x") $a$ *b* @c', "R&D &amp;", "{{ 7 * 7 }}", "é" * 200]
HEBREW = "שלום"
# Unicode has not assigned these, so no machine has a font for them.
IN_NO_FONT = "\u0378\u0379"
AMOUNTS = [1_000_000 + 1111 * column for column in range(24)]


def awkward_report():
    png = io.BytesIO()
    Image.new("RGB", (30, 10)).save(png, "png")
    typed = [Prose("bullet", [Span(text, bold=True)]) for text in [*ODD, HEBREW, "bell\x07 half\ud800"]]
    typed += [Prose("numbered", [Span("Fifth")], number=5), ProseTable([["Head"], ["=2+2"]])]
    signer = Signer(
        client="Smith & <Sons>" + IN_NO_FONT[0],
        author="A. Signer",
        logo=Logo(png.getvalue(), 30, 10),
        day=date(2026, 2, 1),
        commentary={"results": Commentary(typed)},
    )
    line = Series(ODD[0] + IN_NO_FONT[1], np.arange(3), np.arange(3))
    blocks = [
        Table("Wide", [Column("Name"), *[Column("Amount", ",.0f")] * 24], [[Total("All"), *AMOUNTS]]),
        Table("Long", [Column("Rank", "")], [[rank] for rank in range(70)], detail=True),
        Chart("A rising line", [Panel(ODD[2], "Age", [line])]),
        Facts([("Details", Link("Open", "a b/report.html"))]),
    ]
    figures = Figures([Figure("DBO", 4_400_000, previous=4_000_000), Figure("Rate", Number(0.035, ".1%"))])
    return Document(
        "Valuation",
        "Of a plan",
        "Synthetic <data>",
        [Section("Results", blocks, [Section("By plan", [Paragraph("None.")], name="plans")], name="results")],
        summary=[figures, *[Paragraph("A sentence of the summary.")] * 16],
        reproduction=[Facts([("SHA-256", "ab12" * 16)])],
        as_of=date(2025, 12, 31),
        signer=signer,
    )


@pytest.fixture(scope="module")
def drawn():
    return report_files(awkward_report(), ["pdf", "docx"], "en")


@pytest.fixture(scope="module")
def pages(drawn):
    return [page.extract_text() for page in PdfReader(io.BytesIO(drawn.files["report.pdf"])).pages]


@pytest.fixture(scope="module")
def word(drawn):
    return docx.Document(io.BytesIO(drawn.files["report.docx"]))


@pytest.fixture(scope="module")
def texts(drawn, pages, word):
    html = re.sub("<[^>]*>", "", drawn.files["report.html"].decode())
    return [unescape(html), "".join(pages), "".join(word.element.xpath("//w:t/text()"))]


def squeezed(text):
    return "".join(text.split())


def styled(word, style):
    return [paragraph.text for paragraph in word.paragraphs if paragraph.style.name == style]


@pytest.mark.parametrize("typed", [*ODD, "=2+2", "bell half", "Smith & <Sons>"], ids=lambda text: text[:12])
def test_users_text_stays_text(texts, typed):
    assert all(squeezed(typed) in squeezed(text) for text in texts)


def test_text_from_right_to_left_keeps_its_letters(texts):
    assert all(HEBREW in text or HEBREW[::-1] in text for text in texts)


def test_every_format_has_the_cover_the_headlines_and_each_column_of_a_wide_table(texts):
    expected = ["31 December 2025", "1 February 2026", "A. Signer", "€4.40 million", "+10.0%", "3.5%", "Table A.1"]
    expected += [f"{amount:,}" for amount in AMOUNTS]
    for text in texts:
        assert [each for each in expected if squeezed(each) not in squeezed(text)] == []


def test_the_page_has_no_script_and_its_links_lead_somewhere(drawn):
    html = drawn.files["report.html"].decode()
    assert "<script" not in html
    ids = re.findall('<section id="(.*?)"', html)
    assert ids == ["summary", "results", "plans", "opinion", "reproduction"] == re.findall('href="#(.*?)"', html)
    assert html.count("</section>") == len(ids)
    assert 'href="a%20b/report.html"' in html


def test_the_pdf_has_a_cover_a_page_of_summary_and_true_contents(pages):
    assert all("Synthetic <data>" in page for page in pages)
    assert "Summary" not in pages[0]
    assert "Summary" in pages[1]
    assert "Contents" not in pages[1]
    listed = int(re.search(r"Detailed tables[ .]*(\d+)", pages[2])[1])
    assert "Detailed tables" in pages[listed - 1]
    assert "Rank" in pages[listed - 1]
    assert "Rank" in pages[listed]
    assert "ab12" * 16 in squeezed(pages[-1])


@pytest.mark.parametrize("paragraphs", [27, 31, 35])
def test_the_signature_is_never_alone_on_its_page(paragraphs):
    opinion = Commentary([Prose("paragraph", [Span("My opinion.")])] * paragraphs)
    document = Document("Title", "", None, [], signer=Signer(commentary={"opinion": opinion}))
    last_page = PdfReader(io.BytesIO(report_files(document, ["pdf"], "en").files["report.pdf"])).pages[-1]
    assert "Place and date" in last_page.extract_text()
    assert "My opinion." in last_page.extract_text()


def test_characters_in_no_font_are_named_for_each_format_that_draws_them(drawn):
    assert [(notice.code, notice.for_client) for notice in drawn.notices] == [("no-font-for-characters", False)] * 2
    in_pdf, in_word_charts = (re.findall(r"U\+(\w+)", str(notice)) for notice in drawn.notices)
    assert (in_pdf, in_word_charts) == (["0378", "0379"], ["0379"])


def test_a_character_that_only_another_font_has_raises_no_warning():
    # Typst ships a font of mathematical letters, which DejaVu Sans lacks.
    assert report_files(Document("\U0001d49c", "", None, []), ["pdf"], "en").notices == []


def test_word_has_real_styles_and_properties(word):
    assert styled(word, "Title") == ["Valuation"]
    headings = ["Summary", "Results", "Opinion and signature", "Detailed tables", "Reproducing these results"]
    assert styled(word, "Heading 1") == headings
    assert styled(word, "List Number") == ["Fifth"]
    assert "Figure 1. A rising line" in styled(word, "Caption")
    assert word.element.xpath("//w:r/w:rPr/*[not(self::w:rStyle)]") == []
    assert (word.core_properties.title, word.core_properties.author) == ("Valuation", "A. Signer")
    assert word.styles.element.xpath("//w:lang/@w:val") == ["en-GB"]
    assert round(word.sections[0].page_height.mm) == 297
    assert word.element.xpath("//wp:docPr/@descr") == ["Logo", "A rising line"]


def test_words_contents_and_captions_are_fields_whose_links_work(word):
    instructions = word.element.xpath("//w:instrText/text()")
    assert {instruction.split()[0] for instruction in instructions} == {"TOC", "SEQ"}
    assert styled(word, "toc 2") == ["1.1\tBy plan"]
    assert set(word.element.xpath("//w:hyperlink/@w:anchor")) <= set(word.element.xpath("//w:bookmarkStart/@w:name"))


def test_words_tables_fit_and_repeat_their_headings(word):
    assert all(sum(column.width.mm for column in table.columns) < 170.5 for table in word.tables)
    long = next(table for table in word.tables if table.cell(0, 0).text == "Rank")
    assert len(long._tbl.xpath("w:tr[1]//w:tblHeader")) == 1
    assert len(long._tbl.xpath(".//w:cantSplit")) == 71
    assert long.cell(1, 0).paragraphs[0].style.paragraph_format.alignment == WD_ALIGN_PARAGRAPH.RIGHT


def test_the_same_report_gives_the_same_bytes(drawn):
    assert report_files(awkward_report(), ["pdf", "docx"], "en").files == drawn.files
    assert {part.date_time[0] for part in ZipFile(io.BytesIO(drawn.files["report.docx"])).infolist()} == {1980}


def test_a_cell_links_to_a_file_in_every_format():
    table = Table("Reports", [Column("Step"), Column("File")], [["Fit", Link("=1+1", "a b/report.pdf")]])
    files = report_files(Document("Title", "", None, [], summary=[table]), ["pdf", "docx", "xlsx"], "en").files
    assert '<a href="a%20b/report.pdf">=1+1</a>' in files["report.html"].decode()
    marks = [mark for page in PdfReader(io.BytesIO(files["report.pdf"])).pages for mark in page.annotations or []]
    assert "a%20b/report.pdf" in [mark.get_object().get("/A", {}).get("/URI") for mark in marks]
    word = docx.Document(io.BytesIO(files["report.docx"]))
    (link,) = next(each for each in word.tables if each.cell(0, 0).text == "Step").cell(1, 1).paragraphs[0].hyperlinks
    assert (link.text, link.address) == ("=1+1", "a%20b/report.pdf")
    cell = next(each for each in load_workbook(io.BytesIO(files["report.xlsx"])) if "Reports" in each.title)["B6"]
    assert (cell.value, cell.data_type, cell.hyperlink.target) == ("=1+1", "s", "a%20b\\report.pdf")


def test_word_keeps_a_minus_sign_with_its_number():
    sentence = "A fall (-49,400) of -€3 in 2024-2025."
    document = Document("Title", "", None, [], summary=[Paragraph(sentence)])
    word = docx.Document(io.BytesIO(report_files(document, ["docx"], "en").files["report.docx"]))
    assert sentence in styled(word, "Body Text")
    assert len(word.element.xpath("//w:noBreakHyphen")) == 2


def test_a_dashboard_has_no_box_to_sign():
    dashboard = replace(awkward_report(), sections=[], is_dashboard=True)
    assert 'id="opinion"' not in report_files(dashboard, [], "en").files["report.html"].decode()


def test_words_annex_takes_its_heading_along_to_a_new_page():
    facts = Facts([(f"setting {n}", n) for n in range(12)])
    document = Document("Title", "", None, [], reproduction=[Paragraph("To rerun it."), facts])
    word = docx.Document(io.BytesIO(report_files(document, ["docx"], "en").files["report.docx"]))
    (first_words,) = [each for each in word.paragraphs if each.text == "To rerun it."]
    assert first_words.paragraph_format.keep_with_next
