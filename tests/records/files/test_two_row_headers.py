"""Headers that take two rows, in a text file and in a workbook."""

import pickle

import pandas as pd
import pytest
from support import refused

from sojourn.records import read_table
from sojourn.records.cells.headers import TwoRowHeader
from sojourn.records.reader import Records
from sojourn.settings.reading import Reading

SPLIT_PAY = [
    ["Matricule", "Salaire annuel brut", "", ""],
    ["", "Base", "Primes", "Total"],
    ["A1", 48, 12, 60],
    ["A2", 44, 11, 55],
]


@pytest.fixture(params=["csv", "xlsx"])
def saved(request, tmp_path):
    def save(rows):
        path = tmp_path / f"staff.{request.param}"
        frame = pd.DataFrame(rows)
        (frame.to_csv if request.param == "csv" else frame.to_excel)(path, header=False, index=False)
        return path

    return save


def test_a_field_over_several_columns_is_asked_about(saved):
    with refused("ambiguous-column", "/ Base", "/ Primes", "/ Total", setting="column"):
        read_table(saved(SPLIT_PAY), {"employee_id": "text", "salary": "number"})


@pytest.mark.parametrize("header", ["Total", "Salaire annuel brut / Total"])
def test_either_spelling_chooses_the_column(saved, header):
    table = read_table(saved(SPLIT_PAY), {"employee_id": "text", "salary": "number"}, column={"salary": header})
    assert table.rows["salary"].to_dict() == {3: 60, 4: 55}


@pytest.mark.parametrize(
    "header",
    [
        [["Matricule", "Dates", "", "Salaire"], ["", "Naissance", "Entrée", ""]],
        [["Matricule", "Date de", "Date", "Salaire"], ["", "naissance", "d'entrée", "annuel"]],
        [["Identité", "", "Contrat", ""], ["Matricule", "Date de naissance", "Date d'entrée", "Salaire"]],
        [["", "", "", "Salaire"], ["Matricule", "Date de naissance", "Date d'entrée", "Brut fiscal"]],
        [["Société X", "", "", "Édité le 4 janvier"], ["Matricule", "Date de naissance", "Date d'entrée", "Salaire"]],
        [["Matricule", "Date de naissance", "Date d'entrée", "Salaire"], ["", "jj/mm/aaaa", "jj/mm/aaaa", "(€)"]],
    ],
)
def test_each_layout_gives_the_same_table(saved, header):
    rows = [["A1", "1970-02-11", "1995-03-01", 60], ["A2", "1975-01-12", "2000-09-01", 55]]
    kinds = {"employee_id": "text", "birth_date": "date", "hire_date": "date", "salary": "number"}
    table = read_table(saved([*header, *rows]), kinds)
    assert table.rows.astype({"birth_date": str, "hire_date": str}).to_numpy().tolist() == rows


def test_a_unit_on_the_second_row(saved):
    table = read_table(saved([["Matricule", "Salaire"], ["", "en k€"], ["A1", 60], ["A2", 55]]), {"salary": "number"})
    assert table.rows["salary"].tolist() == [60_000, 55_000]


def test_the_row_above_tells_the_employee_from_the_spouse(saved):
    rows = [
        ["", "Salarié", "Conjoint"],
        ["Matricule", *["Date de naissance"] * 2],
        *[["A", "1970-01-01", "1972-01-01"]] * 2,
    ]
    table = read_table(saved(rows), {"employee_id": "text", "birth_date": "date", "spouse_birth_date": "date"})
    assert (table.rows["birth_date"].dt.year.max(), table.rows["spouse_birth_date"].dt.year.min()) == (1970, 1972)


def test_seniorities_under_a_title(saved):
    rows = [["Âge", "Mois écoulés", "", ""], ["", 0, 1, 2], [40, 100, 50, 20], [41, 100, 60, 30]]
    assert Records(saved(rows), ["entry_age"], Reading()).grid.headers == ["Âge", "0", "1", "2"]


def test_an_invalid_first_row_is_not_taken_for_a_header(saved):
    with refused("too-many-rejected", "'inconnu'"):
        read_table(saved([["id", "x", "y"], ["A", "inconnu", "abc"], ["B", 1, 2], ["C", 3, 4]]), {"x": "number"})


def test_a_stroke_in_an_ordinary_header_does_not_split_it(saved):
    with refused("missing-column"):
        read_table(saved([["Matricule", "Salaire / heure"], ["A1", 20], ["A2", 30]]), {"salary": "number"})


def test_a_header_survives_being_sent_to_a_worker():
    assert pickle.loads(pickle.dumps(TwoRowHeader("Hommes", "Lx"))).bottom == "Lx"
