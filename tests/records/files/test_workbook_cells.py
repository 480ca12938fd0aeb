"""What a sheet shows is read, in each format, and however its XML is written."""

import re
import zipfile
from datetime import date

import pandas as pd
import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st
from support import refused
from support.workbooks import FORMATS, NOT_AVAILABLE, Sheet, Shown, rewritten, workbook

from sojourn.records import read_table
from sojourn.records.cells.headers import WantedColumns
from sojourn.records.files.workbooks import read_workbook, xlsx

each_format = pytest.mark.parametrize("extension", FORMATS)

SHEET = Sheet(
    [
        ["Sinistres", "", "", ""],
        ["Risque", "id", "end", "Taux (%)"],
        ["Congé", Shown(42, "00000"), date(2020, 3, 25), Shown(0.035, "0.0%")],
        [None, 7, NOT_AVAILABLE, 3.5],
        ["AT", 8, date(2021, 1, 2), 4],
        ["AT", 9, date(2021, 1, 3), 5],
    ],
    hidden=(0, 4),
    flat=(5,),
    merged=((2, 3),),
)


def grid_of(path):
    return read_workbook(path.read_bytes(), path.name, WantedColumns(["risk", "id", "end"]), None)[0]


def cells(grid):
    return [column.cells.to_pylist() for column in grid.columns]


def assert_is_shown(grid):
    assert cells(grid) == [
        ["Congé", "Congé", "AT", "AT"],
        ["00042", "7", "8", "9"],
        ["2020-03-25", "#ERROR!", "2021-01-02", "2021-01-03"],
        ["0.035", "3.5", "4", "5"],
    ]
    assert grid.above == [["Sinistres", "", "", ""]]
    assert grid.hidden.tolist() == [False, False, True, True]
    assert grid.columns[3].shows_percent.tolist() == [True, False, False, False]


@each_format
@pytest.mark.parametrize("is_1904", [False, True])
def test_what_a_sheet_shows(tmp_path, extension, is_1904):
    assert_is_shown(grid_of(workbook(tmp_path / f"c.{extension}", {"A": SHEET}, is_1904=is_1904)))


@each_format
@pytest.mark.parametrize(("is_1904", "days"), [(False, [29387, 40238]), (True, [27925, 38776])])
def test_bare_day_numbers_count_from_the_workbooks_origin(tmp_path, extension, is_1904, days):
    path = workbook(tmp_path / f"c.{extension}", {"A": [["birth_date", "hire_date"], days]}, is_1904=is_1904)
    read = read_table(path, {"birth_date": "date", "hire_date": "date"}).rows
    assert read.iloc[0].tolist() == [pd.Timestamp(1980, 6, 15), pd.Timestamp(2010, 3, 1)]


@each_format
def test_a_percentage_is_not_divided_twice(tmp_path, extension):
    rows = [["Age", "Taux (%)"], [30, Shown(0.035, "0.0%")], [31, 2.5]]
    path = workbook(tmp_path / f"c.{extension}", {"A": rows})
    assert read_table(path, {"age": "number", "rate": "number"}).rows["rate"].tolist() == [0.035, 0.025]


def prefixed(xml):
    if "spreadsheetml/2006/main" not in xml:
        return xml
    return re.sub(r"<(/?)(?=\w+[ />])", r"<\1x:", xml).replace("xmlns=", "xmlns:x=")


def attributes_reversed(xml):
    return re.sub(r'(?<=<c)(?: \w+="[^"]*")+', lambda tag: " " + " ".join(tag[0].split()[::-1]), xml)


def strict(xml):
    xml = xml.replace("schemas.openxmlformats.org/spreadsheetml/2006", "purl.oclc.org/ooxml/spreadsheetml")
    return xml.replace("schemas.openxmlformats.org/officeDocument/2006", "purl.oclc.org/ooxml/officeDocument")


def other_names(text):
    for usual, other in {"workbook.xml": "book.xml", "sheet1.xml": "Feuil 1.xml", "styles.xml": "styles2.xml"}.items():
        text = text.replace(usual, other)
    return text


def as_calculated(xml):
    return xml.replace('fullCalcOnLoad="1"', "")


def declared(xml, encoding):
    return f'<?xml version="1.0" encoding="{encoding}"?>' + re.sub(r"<\?xml.*?>", "", xml)


# In an order in which each can follow the ones before.
SPELLINGS = {
    "true": lambda xml: xml.replace('date1904="1"', 'date1904="true"').replace('hidden="1"', 'hidden="true"'),
    "no addresses": lambda xml: re.sub(r' r="\w+"', "", xml.replace('<row r="4">', '<row r="4"><c/>')),
    "order": attributes_reversed,
    "prefix": prefixed,
    "strict": strict,
    "spaces": lambda xml: re.sub(r'(?<!xmlns)(?<!xmlns:\w)="', ' =\n"', xml).replace("><", ">\r\n\t<"),
    "quotes": lambda xml: xml.replace('"', "'"),
}


def spelt(xml, spellings):
    for name, change in SPELLINGS.items():
        if name in spellings:
            xml = change(xml)
    return xml


@settings(max_examples=25)
@given(st.sets(st.sampled_from(list(SPELLINGS))))
def test_any_spelling_of_the_xml(tmp_path, spellings):
    path = workbook(tmp_path / "c.xlsx", {"A": SHEET}, is_1904=True)
    grid = grid_of(rewritten(path, lambda xml: spelt(xml, spellings)))
    assert_is_shown(grid)
    assert grid.date_origin == "excel-1904"


@pytest.mark.parametrize("spelling", SPELLINGS)
@pytest.mark.parametrize(
    ("cell", "read"), [(NOT_AVAILABLE, "#ERROR!"), ("=1", "#ERROR!"), (Shown(1, "00000"), "00001")]
)
def test_one_cell_is_enough_to_have_the_xml_parsed(tmp_path, spelling, cell, read):
    path = workbook(tmp_path / "c.xlsx", {"A": [["id", "end"], [1, cell]]})
    rewritten(path, as_calculated)
    assert cells(grid_of(rewritten(path, SPELLINGS[spelling]))) == [["1"], [read]]


@pytest.mark.parametrize(
    ("change", "rename"),
    [
        (other_names, other_names),
        (str, lambda name: name.replace("sheet1", "SHEET1").replace("/", "\\")),
        (lambda xml: declared(xml, "UTF-16").encode("utf-16"), str),
        (lambda xml: declared(xml, "UTF-16").encode("utf-16-be"), str),
        (lambda xml: declared(xml, "utf-16").encode(), str),
        (lambda xml: declared(xml, "ISO-8859-1").encode("latin-1", "xmlcharrefreplace"), str),
    ],
)
def test_other_names_and_encodings_of_the_parts(tmp_path, change, rename):
    assert_is_shown(grid_of(rewritten(workbook(tmp_path / "c.xlsx", {"A": SHEET}), change, rename)))


@pytest.mark.parametrize(
    ("cell", "read"),
    [
        ('<c r="B2"><f>1</f></c>', ["#ERROR!", ""]),
        ('<c r="B2"><f/></c>', ["#ERROR!", ""]),
        ('<c r="B2"><f t="shared" si="0"/><v></v></c>', ["#ERROR!", ""]),
        ('<c r="B2"><f t="array" ref="B2:B3">A2:A3</f></c>', ["#ERROR!", "#ERROR!"]),
        ('<c r="B2" t="str"><f>""</f></c>', ["#ERROR!", ""]),
        ('<c r="B2" t="e"><f>1</f><v>#SPILL!</v></c>', ["#ERROR!", ""]),
        ('<c r="B2" t="str"><f>""</f><v/></c>', ["", ""]),
        ('<c r="B2"><f t="shared" si="0"/><v>5</v></c>', ["5", ""]),
        ('<c r="B2" t="inlineStr"><f>"a"</f><is><t>a</t></is></c>', ["a", ""]),
    ],
)
def test_formulas(tmp_path, cell, read):
    path = workbook(tmp_path / "c.xlsx", {"A": [["id", "end"], [1, 0], [2]]})
    rewritten(path, as_calculated)
    assert cells(grid_of(rewritten(path, lambda xml: re.sub('<c r="B2".*?</c>', cell, xml))))[1] == read


def test_an_ordinary_sheet_is_not_parsed_twice(tmp_path, monkeypatch):
    monkeypatch.delattr(xlsx, "_rows")
    path = workbook(tmp_path / "c.xlsx", {"A": [["id", "end"], [Shown(0.5, "0.0%"), "=1"]]})
    rewritten(path, lambda xml: as_calculated(xml).replace("<v></v>", "<v />").replace("<v />", "<v>1</v>"))
    assert cells(grid_of(path)) == [["0.5"], ["1"]]


@pytest.mark.parametrize("extension", ["xlsx", "ods"])
def test_last_rows_of_nothing_but_formulas(tmp_path, extension):
    path = workbook(tmp_path / f"c.{extension}", {"A": [["id", "memo"], [1, "=1"], ["=A2+1"], [None, "=1"]]})
    grid = grid_of(path)
    assert cells(grid)[0] == ["1", "#ERROR!"]
    assert [notice.code for notice in grid.notices] == ["formula-without-value"]


def test_the_zeros_that_a_script_stores_for_its_formulas_are_not_results(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "c.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["monthly", "salary"])
        sheet.write_row(1, 0, [2000, "=A2*12"])
    with refused("too-many-rejected", "#ERROR!"):
        read_table(tmp_path / "c.xlsx", {"salary": "number"})
    assert read_table(tmp_path / "c.xlsx", {"monthly": "number"}).rows["monthly"].tolist() == [2000]


def test_an_error_as_openoffice_writes_it(tmp_path):
    path = workbook(tmp_path / "c.ods", {"A": [["id", "end"], [1, "=NA()"]]})
    stored = 'NA()" office:value-type="float" office:value="0"><text:p>#N/A</text:p></table:table-cell>'
    assert cells(grid_of(rewritten(path, lambda xml: xml.replace('NA()"/>', stored))))[1] == ["#ERROR!"]


def test_a_table_far_down_the_sheet(tmp_path):
    grid = grid_of(workbook(tmp_path / "c.xlsx", {"A": [*[[]] * 60, ["id", "end"], [1, 2]]}))
    assert (grid.headers, grid.lines.tolist(), grid.hidden) == (["id", "end"], [62], None)


@pytest.mark.parametrize(
    ("extension", "part"), [("xlsx", "sheet1.xml"), ("xlsb", "sheet0.bin"), ("ods", "content.xml")]
)
def test_a_sheet_that_is_cut_short(tmp_path, extension, part):
    whole = workbook(tmp_path / f"whole.{extension}", {"A": SHEET})
    with zipfile.ZipFile(whole) as source, zipfile.ZipFile(tmp_path / f"c.{extension}", "w") as target:
        for name in source.namelist():
            target.writestr(name, source.read(name)[:-150] if name.endswith(part) else source.read(name))
    with refused("damaged-workbook"):
        grid_of(tmp_path / f"c.{extension}")
