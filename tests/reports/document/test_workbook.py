"""A document as an Excel workbook."""

import io

import openpyxl
from support import refused

from sojourn.reports.document.model import Column, Document, Section, Table, Total
from sojourn.reports.document.workbook import workbook


def document_of(rows, title="Section"):
    table = Table("Table", [Column("Name"), Column("Share", ".1%"), Column("Count", "")], rows)
    return Document("Title", "Subtitle", None, [Section(title, [table])])


def test_numbers_keep_their_precision_under_a_format():
    rows = [("a", 0.123456789, 1234), (Total("All"), None, 0.5)]
    (sheet,) = openpyxl.load_workbook(io.BytesIO(workbook(document_of(rows, "A/B?"), "en")))
    assert sheet.title == "1 A B"
    first, total = [row[:3] for row in sheet if row[0].value in ("a", "All")]
    assert [cell.value for cell in first] == ["a", 0.123456789, 1234]
    assert [cell.number_format for cell in first] == ["@", "0.0%", "#,##0"]
    assert [cell.value for cell in total] == ["All", None, 0.5]
    assert total[2].font.bold and not first[2].font.bold


def test_a_table_longer_than_a_sheet_is_refused():
    with refused("too-many-rows-for-excel", "CSV"):
        workbook(document_of([("a", 1, 1)] * 1_048_576), "en")
