"""What Excel demands of a workbook before it opens it without offering a repair."""

import io
import re
import zipfile
from xml.etree import ElementTree

import openpyxl
from openpyxl.utils import range_boundaries


def sound_workbook(content, data_only=False):
    """The workbook, opened, once its XML, names, tables, links and charts have been checked."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist() if name.endswith((".xml", ".rels"))}
    trees = {name: ElementTree.fromstring(xml) for name, xml in parts.items()}
    book = openpyxl.load_workbook(io.BytesIO(content))
    _assert_distinct(book.sheetnames)
    _assert_distinct([name for sheet in book for name in sheet.tables])
    for sheet in book:
        assert len(sheet.title.encode("utf-16-le")) <= 62
        assert not re.search(r"[\[\]:*?/\\]|^'|'$", sheet.title)
        assert all(row.height is None or row.height <= 409 for row in sheet.row_dimensions.values())
        for table in sheet.tables.values():
            _assert_agrees_with_its_cells(table, sheet)
        for link in (cell.hyperlink for row in sheet for cell in row if cell.hyperlink):
            assert link.target or _sheet_of(link.location) in book.sheetnames
    for name, tree in trees.items():
        if name.startswith("xl/charts/chart"):
            assert {_sheet_of(formula.text) for formula in tree.iterfind(".//{*}f")} <= set(book.sheetnames)
    return openpyxl.load_workbook(io.BytesIO(content), data_only=True) if data_only else book


def formulas_other_than_totals(book):
    """Any of these would be a user's text that was taken for a formula."""
    formulas = [cell.value for sheet in book for row in sheet for cell in row if cell.data_type == "f"]
    return [text for text in formulas if not re.fullmatch(r"=((SUM|SUBTOTAL)\([A-Z\d:,]+\)|-?[\d.]+(E.\d+)?)", text)]


def _sheet_of(reference):
    return reference.rpartition("!")[0].strip("'")


def _assert_distinct(names):
    assert all(names)
    assert len({name.casefold() for name in names}) == len(names)


def _assert_agrees_with_its_cells(table, sheet):
    _, first_row, last_column, last_row = range_boundaries(table.ref)
    assert last_row - (table.totalsRowCount or 0) > first_row
    assert range_boundaries(table.autoFilter.ref)[3] == last_row - (table.totalsRowCount or 0)
    names = [column.name for column in table.tableColumns]
    _assert_distinct(names)
    assert max(map(len, names)) <= 255
    assert [(cell.value, cell.data_type) for cell in sheet[first_row][:last_column]] == [(name, "s") for name in names]
    if table.totalsRowCount:
        for column, cell in zip(table.tableColumns, sheet[last_row], strict=False):
            formula = column.totalsRowFormula
            assert cell.value == (f"={formula.attr_text}" if formula else column.totalsRowLabel)
