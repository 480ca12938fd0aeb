"""Which sheets are read, and what is said of the others."""

from datetime import date

import pytest
from support import refused
from support.workbooks import CENSUS, FORMATS, HEADER, OTHER_HEADER, Sheet, census, people, workbook

from sojourn.records.cells.headers import WantedColumns
from sojourn.records.files.workbooks import read_workbook, visible_sheets, year_of_sheet

each_format = pytest.mark.parametrize("extension", FORMATS)

HARMLESS = {
    "Notes": [["Lisez-moi"], ["Matricule", "L'identifiant"], ["Salaire", "Brut, en euros"]],
    "Paramètres": [["Clôture", date(2025, 12, 31)], ["Période", date(2025, 1, 1), date(2025, 12, 31)], ["Taux", 0.03]],
    "Synthèse": [["CSP", "Sexe", "Effectif", "Salaire"], ["Cadre", "F", 2, 60_000], ["Cadre", "M", 1, 30_000]],
    "Sites": [["Matricule", "CSP", "Site"], *([f"A{n}", "Cadre", "Lyon"] for n in range(9))],
    "Modèle": [HEADER],
    "Vide": [],
}


def read(path, sheet=None, **options):
    """The sheets that are read, and the codes of the warnings."""
    grids = read_workbook(path.read_bytes(), path.name, WantedColumns(list(CENSUS), **options), sheet)
    warnings = [notice.code for grid in grids for notice in grid.notices if notice.level != "note"]
    return [grid.sheet for grid in grids], warnings


@each_format
def test_notes_summaries_and_lookup_tables_are_left_without_a_warning(tmp_path, extension):
    path = workbook(tmp_path / f"c.{extension}", {**HARMLESS, "Usine": census("A1", "A2")})
    assert read(path) == read(path, "*") == (["Usine"], [])


@each_format
def test_one_sheet_a_company(tmp_path, extension):
    without_category = [row[:4] + row[5:] for row in census("B1")]
    path = workbook(tmp_path / f"c.{extension}", {"Usine": census("A1"), **HARMLESS, "Siège": without_category})
    assert read(path, "*") == (["Usine", "Siège"], [])
    assert read(path, "siege") == (["Siège"], [])
    with refused("ambiguous-sheet", "'Usine', 'Siège'", "--sheet '*'"):
        read(path, sheet_a_year=True)


def test_one_sheet_a_year(tmp_path):
    yearly = {"Effectif 2024": census("A1"), "Au 31-12-25": census("A1")}
    path = workbook(tmp_path / "c.xlsx", yearly | HARMLESS | {"2023": [OTHER_HEADER, *people("A1")]})
    assert read(path, sheet_a_year=True) == (list(yearly), ["sheet-not-read"])
    with refused("ambiguous-sheet", '--sheet "Au 31-12-25"'):
        read(path)
    with refused("ambiguous-sheet"):
        read(workbook(path, yearly | {"2025 bis": census("A1")}), sheet_a_year=True)


@pytest.mark.parametrize("name", ["2021", "EFF2021", "31.12.2021", "31122021", "311221", "202112", "déc-21", "FY21"])
def test_the_year_in_a_name(name):
    assert year_of_sheet(name) == 2021


@pytest.mark.parametrize("name", ["Feuil21", "2021-2022", "Agence 75012", "Dauphin 21", "120215"])
def test_names_with_no_year(name):
    assert year_of_sheet(name) is None


@pytest.mark.parametrize(
    "rows",
    [
        [OTHER_HEADER, *people("B1")],
        people("B1", "B2"),
        [["Siège"], [], OTHER_HEADER[:5], ["B1", "F", "15/06/1980", "25/03/2010", "30 000,50"]],
        [OTHER_HEADER, ["B1", "F", 29387, 40238, "Cadre", 30_000]],
    ],
)
def test_a_sheet_that_could_hold_more_rows(tmp_path, rows):
    path = workbook(tmp_path / "c.xlsx", {"Siège": rows, "Usine": census("A1")})
    assert read(path) == read(path, "*") == (["Usine"], ["sheet-not-read"])
    assert read(path, "Usine") == (["Usine"], [])


@each_format
@pytest.mark.parametrize("state", ["hidden", "veryHidden"])
def test_a_hidden_sheet_is_read_only_if_named(tmp_path, extension, state):
    hidden = {"Ancien": Sheet(census("B1", "B2"), state), "Listes": Sheet(HARMLESS["Sites"], state)}
    path = workbook(tmp_path / f"c.{extension}", {"Usine": [row[:5] for row in census("A1")], **hidden, "Vide": []})
    assert read(path) == read(path, "*") == (["Usine"], ["hidden-sheet-not-read"])
    assert read(path, "Ancien") == (["Ancien"], [])
    assert visible_sheets(path.read_bytes(), path.name) == ["Usine"]
    with refused("table-on-hidden-sheet", "'Ancien'"):
        read(workbook(path, {"Usine": [OTHER_HEADER, *people("A1")], **hidden}))


def side_by_side(left, right):
    return [[*one, None, *other] for one, other in zip(left, right, strict=True)]


@pytest.mark.parametrize(
    ("rows", "warnings"),
    [
        ([OTHER_HEADER, *people("B1", "B2"), [], *census("A1")], ["second-table"]),
        ([*(row[:5] for row in census("B1")), [], *census("A1")], ["second-table"]),
        ([*census("A1"), [], ["Siège"], *(row[::-1] for row in census("B1"))], ["second-table"]),
        (side_by_side(census("A1"), [OTHER_HEADER, *people("B1")]), ["second-table"]),
        ([*census("A1"), [], *census("B1")], []),
        ([["Du", date(2025, 1, 1), "au", date(2025, 12, 31)], *HARMLESS["Paramètres"], [], *census("A1")], []),
        ([*census("A1"), [], *HARMLESS["Synthèse"]], []),
        (side_by_side(census("A1", "A2"), HARMLESS["Paramètres"]), []),
    ],
)
def test_a_second_table_on_the_sheet(tmp_path, rows, warnings):
    assert read(workbook(tmp_path / "c.xlsx", {"A": rows})) == (["A"], warnings)
