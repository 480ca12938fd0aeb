"""Workbooks, Parquet, SAS and DataFrames."""

import io
import zipfile
from datetime import date

import openpyxl
import pandas as pd
import pyreadstat
import pytest
import xlwt
from support import DATA, refused
from support.reading import EXPECTED, KINDS

from sojourn.records import read_table

FRAME = pd.DataFrame(EXPECTED, columns=list(KINDS))


def rows(source, **settings):
    return read_table(source, KINDS, **settings).rows.to_numpy().tolist()


def xlsx(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, content in sheets.items():
        sheet = book.create_sheet(name)
        for row in content:
            sheet.append(row)
    book.save(path)
    return path


def xls(path, content):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Sinistres")
    for r, row in enumerate(content):
        for c, value in enumerate(row):
            if value == "#N/A":
                sheet.row(r).set_cell_error(c, "#N/A!")
            else:
                sheet.write(
                    r, c, value, xlwt.easyxf(num_format_str="dd/mm/yyyy" if isinstance(value, date) else "General")
                )
    book.save(str(path))
    return path


@pytest.mark.parametrize("extension", ["xlsx", "ods"])
def test_workbook_with_room_above_the_header(tmp_path, extension):
    FRAME.to_excel(tmp_path / f"c.{extension}", startrow=2, startcol=1, index=False)
    assert rows(tmp_path / f"c.{extension}") == EXPECTED
    assert read_table(tmp_path / f"c.{extension}", KINDS).rows.index.tolist() == [4, 5]


def test_xls(tmp_path):
    assert rows(xls(tmp_path / "c.xls", [list(KINDS), *EXPECTED])) == EXPECTED


def test_parquet_dataframe_and_sas(tmp_path):
    FRAME.astype({"risk": "category"}).to_parquet(tmp_path / "c.parquet")
    pyreadstat.write_xport(FRAME, str(tmp_path / "c.xpt"))
    for source in (FRAME, tmp_path / "c.parquet", tmp_path / "c.xpt", DATA / "claims.sas7bdat"):
        assert rows(source) == EXPECTED


def test_typed_cells_are_not_reinterpreted():
    frame = pd.DataFrame(
        {
            "id": [123456789012345.0, 2.0],
            "x": [1.234, "12,5"],
            "day": pd.to_datetime(["2020-03-04 00:30", "2020-03-05 23:30"]).tz_localize("Europe/Paris"),
        }
    )
    read = read_table(frame, {"id": "text", "x": "number", "day": "date"}).rows
    assert read.iloc[0].tolist() == ["123456789012345", 1.234, pd.Timestamp(2020, 3, 4)]
    assert read.iloc[1].tolist() == ["2", 12.5, pd.Timestamp(2020, 3, 5)]


def test_sheets(tmp_path):
    table = [list(KINDS), *EXPECTED]
    assert rows(xlsx(tmp_path / "a.xlsx", Notes=[["Lisez-moi"]], Vide=[], Données=table)) == EXPECTED
    both = xlsx(tmp_path / "b.xlsx", A=table[:2], Données=table)
    assert rows(both, sheet="donnees") == EXPECTED
    assert rows(f"{both}#Données") == EXPECTED
    with refused("ambiguous-sheet", "'A', 'Données'", "--sheet", setting="sheet"):
        rows(both)
    with refused("unknown-sheet", "'Donnée'", "'Données'", setting="sheet"):
        rows(both, sheet="Donnée")


def ods_with_error(path):
    plain = io.BytesIO()
    pd.DataFrame({"id": [1, 2], "end": ["2020-01-01", "HERE"]}).to_excel(plain, engine="odf", index=False)
    with zipfile.ZipFile(plain) as source, zipfile.ZipFile(path, "w") as target:
        for name in source.namelist():
            error = b'office:string-value="" xmlns:calcext="calcext" calcext:value-type="error"'
            target.writestr(name, source.read(name).replace(b'office:string-value="HERE"', error))
    return path


def test_an_error_cell_is_not_an_empty_end_date(tmp_path):
    content = [["id", "end"], [1, "2020-01-01"], [2, "#N/A"]]
    uncalculated = xlsx(tmp_path / "f.xlsx", A=[*content[:2], [2, "=B2+1"]])
    for path in (
        xlsx(tmp_path / "c.xlsx", A=content),
        xls(tmp_path / "c.xls", content),
        uncalculated,
        ods_with_error(tmp_path / "c.ods"),
    ):
        with refused("too-many-rejected", "row 3, column 'end': '#ERROR!'"):
            read_table(path, {"end": "date"})


def test_zeros_that_a_format_displays_are_kept(tmp_path):
    values = [42, 123456, 0]
    book = openpyxl.load_workbook(xlsx(tmp_path / "c.xlsx", A=[["id", "x"], *([each, each] for each in values)]))
    old = xlwt.Workbook()
    sheet = old.add_sheet("A")
    for column, header in enumerate(["id", "x"]):
        sheet.write(0, column, header)
        for row, each in enumerate(values, 1):
            book.active.cell(row + 1, column + 1).number_format = "00000"
            sheet.write(row, column, each, xlwt.easyxf(num_format_str="00000"))
    book.save(tmp_path / "c.xlsx")
    old.save(str(tmp_path / "c.xls"))
    # LibreOffice saved the same workbook as padded.ods.
    for path in (tmp_path / "c.xlsx", tmp_path / "c.xls", DATA / "padded.ods"):
        read = read_table(path, {"id": "text", "x": "number"}).rows
        assert read.to_numpy().tolist() == [["00042", 42], ["123456", 123456], ["00000", 0]]


def test_cell_merged_over_rows(tmp_path):
    book = openpyxl.load_workbook(xlsx(tmp_path / "c.xlsx", A=[["risk", "x"], ["AT", 1], [None, 2]]))
    book.active.merge_cells("A2:A3")
    book.save(tmp_path / "c.xlsx")
    assert read_table(tmp_path / "c.xlsx", {"risk": "text"}).rows["risk"].tolist() == ["AT", "AT"]


def test_dates_half_converted_by_a_foreign_spreadsheet_are_refused(tmp_path):
    content = [["day"], *([date(2020, month, 3)] for month in range(1, 7)), ["25/03/2020"]]
    with refused("day-and-month-swapped", "row 8", "25/03/2020"):
        read_table(xlsx(tmp_path / "c.xlsx", A=content), {"day": "date"})
