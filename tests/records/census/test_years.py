"""Names, titles and columns that look like the year of a census, and are not."""

from functools import partial

import pandas as pd
import pytest
from support import codes, staff, valued
from support.censuses import panel_of
from support.remedies import complaint, remedy_for, without
from support.workbooks import workbook

HEADER = ["employee_id", "birth_date"]
# Each is owed 1,500 at the end of 2025.
THREE = staff((54, 10), (54, 10), (54, 10))


@pytest.mark.parametrize(
    ("sheet", "title"),
    [
        ("Effectif 2021", ""),
        ("Feuil1", "Effectif au 31/12/2021"),
        ("Requête 31.01.{next}", ""),
        ("Feuil1", "Situation au 31/01/{next}"),
        ("Dec 31", ""),
    ],
)
def test_a_stale_year_or_the_date_of_an_export_yields_to_the_name_of_the_file(tmp_path, sheet, title):
    files = []
    for year in (2021, 2022):
        rows = [[title.format(next=year + 1)], HEADER, ["A", "1980-06-15"]]
        files.append(workbook(tmp_path / f"staff {year}.xlsx", {sheet.format(next=year + 1): rows}))
    assert panel_of(files).rows["year"].tolist() == [2021, 2022]


def test_a_company_keeps_its_people_when_its_sheet_is_left_alone(tmp_path):
    north = [HEADER, ["1", "1980-06-15"]]
    first = workbook(tmp_path / "2021.xlsx", {"Nord": north, "Sud": [HEADER, ["1", "1990-06-15"]]})
    second = workbook(tmp_path / "2022.xlsx", {"Nord": north})
    rows = panel_of([first, second], sheet="*").rows
    assert sorted(rows.groupby("_person").size()) == [1, 2]


def test_a_rejected_row_of_a_panel_names_its_sheet(tmp_path):
    sheets = {"2021": [HEADER, ["A", "1980-06-15"]], "2022": [HEADER, ["A", "1980-06-15"], ["B", "soon"]]}
    assert panel_of(workbook(tmp_path / "staff.xlsx", sheets)).rejected["file"].tolist() == ["staff.xlsx#2022"]


@remedy_for("year-column-unused")
@pytest.mark.parametrize(
    ("header", "cells"),
    [("Année de référence", [2025, 2025, 2019]), ("Date de situation", ["31/12/2025", "31/12/2025", "31/12/2024"])],
)
def test_a_year_of_each_persons_own_leaves_nobody_out(header, cells):
    attempt = partial(valued, THREE.assign(**{header: cells}))
    assert f"year={header}" in complaint("year-column-unused", attempt)
    assert attempt().total == pytest.approx(4500)
    assert without("year-column-unused", attempt({"column": {"year": ""}})).total == pytest.approx(4500)
    assert without("year-column-unused", attempt({"column": {"year": header}})).total == pytest.approx(3000)


@pytest.mark.parametrize(
    "census",
    [
        THREE.assign(**{"Date de clôture": ["", "", "31/03/2024"]}),
        THREE.assign(**{"Date de situation": "15/01/2026"}),
        pd.concat([THREE.assign(Millésime=2024), THREE.assign(Millésime=2025)]),
    ],
    ids=["mostly empty", "extracted in January", "two censuses"],
)
def test_a_column_that_may_be_the_year_raises_no_false_alarm(census):
    result = valued(census)
    assert (result.total, codes(result)) == (pytest.approx(4500), set())


@remedy_for("years-share-nobody")
def test_a_year_that_leaves_out_people_who_are_in_no_other_is_doubted():
    attempt = partial(valued, THREE.assign(Année=[2025, 2020, 2019]))
    assert "year=Année" in complaint("years-share-nobody", attempt)
    assert without("years-share-nobody", attempt({"column": {"year": ""}})).total == pytest.approx(4500)
    assert without("years-share-nobody", attempt({"column": {"year": "Année"}})).total == pytest.approx(1500)
    without("years-share-nobody", valued(pd.concat([THREE.assign(Année=2024), THREE.assign(Année=2025)])))
