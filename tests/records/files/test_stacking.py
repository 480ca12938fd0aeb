"""Several sheets or files, read as one table."""

import hashlib

import pandas as pd
import pytest
from support import codes, fit, refused, staff, survival, valued

from sojourn.records import read_table
from sojourn.records.reader import Records
from sojourn.settings.reading import Reading

KINDS = {"employee_id": "text", "birth_date": "date", "salary": "number"}


@pytest.fixture
def book(tmp_path):
    path = tmp_path / "group.xlsx"
    with pd.ExcelWriter(path) as writer:
        plant = {"Matricule": ["A1", "A2"], "Date de naissance": ["03/04/1970", "05/06/1971"], "Salaire": [10, 20]}
        office = {"Salaire (k€)": [4, "?"], "Matricule": ["B1", "B2"], "Naissance": ["25/04/1980", "01/02/1981"]}
        pd.DataFrame(plant).to_excel(writer, sheet_name="Usine", index=False)
        pd.DataFrame(office).to_excel(writer, sheet_name="Siège", index=False)
    return path


def test_every_way_of_naming_all_the_sheets(book):
    for source, sheet in [(book, "*"), (f"{book}#*", None), ([f"{book}#Usine", f"{book}#Siège"], None)]:
        table = read_table(source, KINDS, sheet=sheet, max_rejected=0.25)
        assert table.rows["salary"].tolist() == [10, 20, 4000]
        # The second sheet shows that days come first in the whole workbook.
        assert table.rows["birth_date"].dt.month.tolist() == [4, 6, 4]
        assert table.rejected[["file", "line"]].to_numpy().tolist() == [["group.xlsx#Siège", 3]]


def test_a_message_names_the_sheet_and_its_own_header(book):
    with refused("too-many-rejected", "group.xlsx#Siège, row 3, column 'Salaire (k€)': '?'"):
        read_table(book, KINDS, sheet="*")


def test_each_file_has_its_own_spellings(write):
    french = write("Matricule;Naissance;Salaire\nA1;25/04/1970;1,234\nA2;03/04/1970;2,5\n", "fr.csv")
    american = write('employee_id,birth_date,salary\nB1,04/25/1970,"1,234"\nB2,03/04/1970,2.5\n', "us.csv")
    rows = read_table([french, american], KINDS).rows
    assert rows["birth_date"].dt.month.tolist() == [4, 4, 4, 3]
    assert rows["salary"].tolist() == [1.234, 2.5, 1234, 2.5]


def test_each_file_is_recorded(write):
    paths = [write("x\n1\n", "a.csv"), write("x\n2\n", "b.csv")]
    audit, _ = Records(paths, ["x"], Reading()).close()
    assert audit.recorded()["files"] == [
        {"name": path.name, "sha256": hashlib.sha256(path.read_bytes()).hexdigest()} for path in paths
    ]


def test_files_of_one_name_in_two_folders(tmp_path, write):
    (tmp_path / "other").mkdir()
    records = Records([write("x\n1\n", "a.csv"), write("x\n2\n", "other/a.csv")], ["x"], Reading())
    assert [origin.name for origin in records.origins] == ["a.csv", "a.csv (2)"]


def test_a_copy_is_not_counted_twice(write):
    with refused("file-given-twice", "b.csv"):
        read_table([write("x\n1\n", "a.csv"), write("x\n1\n", "b.csv")], {"x": "number"})


def test_an_empty_list_is_refused():
    with refused("no-file"):
        read_table([], {"x": "number"})


def test_a_fit_on_several_files(write):
    paths = [write("entry,exit,event\n0,10,1\n", "a.csv"), write("exit,entry,event\n20,0,1\n", "b.csv")]
    result = fit(tuple(paths))
    assert survival(result, [15]).tolist() == [0.5]
    assert [each["name"] for each in result.bundle.manifest["inputs"]] == ["a.csv + b.csv"]


@pytest.mark.parametrize(("cell", "level"), [("1990-06-30", "serious"), ("Lyon", "warning")])
def test_a_field_that_one_file_lacks_may_be_under_another_header(write, cell, level):
    paths = [write("id,end_date\nA,2020-01-31\n", "a.csv"), write(f"id,other\nB,{cell}\n", "b.csv")]
    records = Records(paths, ["end_date"], Reading())
    records.dates("end_date")
    records.close()
    assert {each.code: each.level for each in records.notices}["column-partly-absent"] == level


def test_yearly_pay_in_one_file_and_monthly_pay_in_another():
    monthly = staff((50, 20, {"employee_id": "B", "monthly_salary": 1000})).drop(columns="salary")
    result = valued([staff((44, 10)), monthly])
    assert "column-partly-absent" not in codes(result)
    assert result.summary["dbo"] == pytest.approx(valued(staff((44, 10), (50, 20))).summary["dbo"])
