"""The laws of a bundle as a workbook."""

import pytest
from support import DATA
from support.excel import sound_workbook

from sojourn.bundle.archive import load_bundle
from sojourn.reports.bundle_tables import laws_workbook


@pytest.mark.parametrize(("file", "name"), [("raw", "maintenance.raw"), ("workforce", "turnover.glm")])
def test_a_law_keeps_its_sheet_and_columns_and_has_a_chart(file, name):
    bundle = load_bundle(DATA / f"format-1/{file}.bundle")
    table = bundle.laws[name].table()
    book = sound_workbook(laws_workbook(bundle, {name: table}))
    assert book.sheetnames == ["1 Bundle", f"2 {name}", f"3 {name}, chart"]
    header, first, *_ = book[f"2 {name}"].iter_rows(min_row=5, values_only=True)
    assert list(header) == list(table.columns)
    assert [type(value) is str for value in first[:3]] == [True, False, False]
    assert book.worksheets[2]._charts
