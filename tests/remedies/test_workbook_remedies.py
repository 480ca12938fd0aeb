"""The remedies that messages about workbooks offer."""

import zipfile
from functools import partial
from types import SimpleNamespace

import pytest
from support.remedies import complaint, cured, remedy_for, without
from support.workbooks import CENSUS, HEADER, OTHER_HEADER, Sheet, census, people, rewritten, workbook

from sojourn.records.files.workbooks import grids, reading
from sojourn.records.reader import Records
from sojourn.settings.reading import Reading

CSV = ";".join(HEADER) + "\nA1;F;15/06/1980;25/03/2010;Cadre;30000\n"


@pytest.fixture
def book(tmp_path):
    return lambda **sheets: workbook(tmp_path / "c.xlsx", sheets)


def read(source, is_side_file=False, sheet_a_year=False, **settings):
    """The employees that are read, and the notices."""
    chosen = Reading.parse(settings)
    records = Records(
        source, list(CENSUS), chosen.for_side_file() if is_side_file else chosen, sheet_a_year=sheet_a_year
    )
    records.require(*CENSUS)
    employees = records.labels("employee_id", None).values()[records.in_use].tolist()
    return SimpleNamespace(employees=employees, _notices=records.notices)


@remedy_for("ambiguous-sheet")
def test_several_sheets(book):
    path = book(Usine=census("A1"), Siège=census("B1"))
    assert cured("ambiguous-sheet", partial(read, path), sheet="Usine").employees == ["A1"]
    assert cured("ambiguous-sheet", partial(read, path), sheet="*").employees == ["A1", "B1"]
    text = complaint("ambiguous-sheet", partial(read, path, is_side_file=True))
    assert "c.xlsx#Usine" in text
    assert "--sheet" not in text
    assert read(f"{path}#Usine", is_side_file=True).employees == ["A1"]


@remedy_for("ambiguous-sheet")
def test_a_sheet_with_no_year_among_yearly_ones(book):
    yearly = {"2024": census("A1"), "2025": census("A2")}
    path = book(**yearly, Avant=census("A0"))
    assert '"c.xlsx#2024" "c.xlsx#2025"' in complaint("ambiguous-sheet", partial(read, path, sheet_a_year=True))
    assert read([f"{path}#2024", f"{path}#2025"], sheet_a_year=True).employees == ["A1", "A2"]
    assert read(book(**yearly, Avant2023=census("A0")), sheet_a_year=True).employees == ["A1", "A2", "A0"]


@remedy_for("unknown-sheet", "empty-sheet")
@pytest.mark.parametrize(("code", "sheet"), [("unknown-sheet", "Usines"), ("empty-sheet", "Vide")])
def test_a_wrong_sheet(book, code, sheet):
    path = book(Usine=census("A1"), Vide=[])
    assert "'Usine'" in complaint(code, partial(read, path), sheet=sheet)
    assert read(path, sheet="Usine").employees == ["A1"]


@remedy_for("table-on-hidden-sheet")
def test_a_table_on_a_hidden_sheet(book):
    path = book(Usine=[OTHER_HEADER, *people("A1")], Ancien=Sheet(census("B1"), "hidden"))
    assert cured("table-on-hidden-sheet", partial(read, path), sheet="Ancien").employees == ["B1"]
    assert read(path, sheet="Usine", column=dict(zip(CENSUS, OTHER_HEADER, strict=True))).employees == ["A1"]
    assert "c.xlsx#Ancien" in complaint("table-on-hidden-sheet", partial(read, path, is_side_file=True))
    assert read(f"{path}#Ancien", is_side_file=True).employees == ["B1"]


@remedy_for("sheet-not-read", "hidden-sheet-not-read")
@pytest.mark.parametrize(("code", "state"), [("sheet-not-read", "visible"), ("hidden-sheet-not-read", "hidden")])
def test_a_sheet_left_out(book, code, state):
    other_rows = [OTHER_HEADER, *people("B1")]
    path = book(Usine=census("A1"), Siège=Sheet(other_rows, state))
    assert cured(code, partial(read, path), sheet="Usine").employees == ["A1"]
    assert "c.xlsx#*" in complaint(code, partial(read, path, is_side_file=True))
    assert without(code, read(f"{path}#Usine", is_side_file=True)).employees == ["A1"]

    book(Usine=census("A1"), Siège=other_rows)
    columns = dict(zip(CENSUS, OTHER_HEADER, strict=True))
    assert without(code, read(path, sheet="*", column=columns)).employees == ["A1", "B1"]
    book(Usine=census("A1"), Siège=census("B1"))
    assert without(code, read(path, sheet="*")).employees == ["A1", "B1"]
    assert without(code, read(f"{path}#*", is_side_file=True)).employees == ["A1", "B1"]


@remedy_for("second-table")
def test_a_second_table(book):
    complaint("second-table", partial(read, book(A=[OTHER_HEADER, *people("B1", "B2"), [], *census("A1")])))
    assert without("second-table", read(book(A=census("B1", "B2", "A1")))).employees == ["B1", "B2", "A1"]
    assert without("second-table", read(book(A=census("A1")))).employees == ["A1"]


@remedy_for("formula-without-value")
def test_a_formula_with_no_result(book):
    path = book(A=census("=6*7"))
    complaint("formula-without-value", partial(read, path))
    saved = read(rewritten(path, lambda xml: xml.replace("<v></v>", "<v />").replace("<v />", "<v>42</v>")))
    assert (saved.employees, saved._notices) == (["42"], [])


@remedy_for("damaged-workbook")
def test_an_archive_that_is_no_workbook(tmp_path):
    with zipfile.ZipFile(tmp_path / "c.zip", "w") as archive:
        archive.writestr("c.csv", CSV)
    complaint("damaged-workbook", partial(read, tmp_path / "c.zip"))
    with zipfile.ZipFile(tmp_path / "c.zip") as archive:
        assert read(archive.extract("c.csv", tmp_path)).employees == ["A1"]


@remedy_for("unpacks-too-large", "sheet-too-large")
@pytest.mark.parametrize(
    ("code", "module", "limit"),
    [("unpacks-too-large", reading, "MAX_UNPACKED"), ("sheet-too-large", grids, "MAX_CELLS")],
)
def test_a_workbook_over_the_limits(book, write, monkeypatch, code, module, limit):
    monkeypatch.setattr(module, limit, 5)
    complaint(code, partial(read, book(A=census("A1"))))
    assert read(write(CSV)).employees == ["A1"]
