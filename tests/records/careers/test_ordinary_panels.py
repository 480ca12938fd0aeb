"""Panels as offices send them: respelt codes, vague headers, a sheet a year, and periods with decimals."""

from functools import partial

import pandas as pd
import pytest
from support import codes, refused
from support.remedies import cured, remedy_for
from support.small_panels import DECREE, panel_read, spells_of

from sojourn.records.careers.covariates import Needs
from sojourn.records.careers.grids import read_grids
from sojourn.records.careers.states import read_states
from sojourn.records.pensions.cnracl_cases import read_cases
from sojourn.records.tables.keyed_tables import reading_notices
from sojourn.settings.careers import PanelReading
from sojourn.settings.reading import Reading
from sojourn.workbench.drafting.recognising import recognise

MOVES = {("a", "a"): 1, ("a", "b"): 1}


def career(states="aab", **columns):
    return pd.DataFrame({"person_id": "x", "period": range(2020, 2020 + len(states)), "state": list(states)} | columns)


def test_zero_decimals_make_no_new_state_level_or_person():
    panel = career(["1", "1.0", "2.0"], person_id=["7", "7.0", "7"], zone=["3.0", "3", "4"])
    read = panel_read(panel, by=["zone"])
    assert read.moves == {("1", "1"): 1, ("1", "2.0"): 1}
    assert read.panel.rows["zone"].tolist() == ["3", "3", "4"]
    assert read.panel.ids.to_pylist() == ["7"]
    assert {notice.code for notice in read.panel.notices} == {"zero-decimals"}


@pytest.mark.parametrize(("fitted", "expected"), [(("1", "1.0"), ["1", "1.0"]), (("1.0",), ["1.0", "1.0"])])
def test_a_fitted_law_keeps_its_spellings(fitted, expected):
    panel = read_states(career(["1", "1.0"]), Needs(), fitted, PanelReading())
    assert panel.rows["state"].tolist() == expected


def test_grades_with_zero_decimals_and_the_notices_of_grids(write):
    rows = [
        "grade,step,gross_index,index,duration,service,category,next_grade",
        "1,1,367,366,1,FPT,C,2.0",
        "1.0,2,368,367,,FPT,C,",
        "2,1,370,368,,FPT,C,",
    ]
    grades, _, audit = read_grids(write("\n".join(rows)), Reading())
    assert grades[["grade", "next_grade"]].to_numpy().tolist() == [["1", "2"], ["2", ""]]
    assert [notice.code for notice in reading_notices(audit)] == ["zero-decimals"]
    assert reading_notices(read_grids(None, Reading()).audit) == ()
    assert reading_notices(read_grids(write(DECREE), Reading()).audit) == ()


@pytest.mark.parametrize("later", ["{}", "{}.0"])
def test_identifiers_that_lose_their_zeros(later):
    def panel(second_year):
        before = [(f"{number:04}", 2020, "a") for number in range(1, 11)]
        after = [(later.format(number), second_year, "b") for number in range(1, 11)]
        return pd.DataFrame(before + after, columns=["person_id", "period", "state"])

    with refused("leading-zeros-lost", "0001"):
        panel_read(panel(2021))
    assert len(panel_read(panel(2020)).panel.ids) == 20


@remedy_for("may-be-not-known")
@pytest.mark.parametrize("code", ["NR", "nd", "N.C."])
def test_a_code_that_may_be_unknown(code):
    attempt = partial(panel_read, career(["a", code, "a", "a"]))
    assert len(cured("may-be-not-known", attempt, states=["a", code]).moves) == 3
    assert panel_read(career(["a", "NA", "a", "a"])).moves == {("a", "a"): 1}
    assert "may-be-not-known" in codes(panel_read(career(zone=["n", code, "n"]), by=["zone"]))
    assert "may-be-not-known" not in codes(panel_read(career(["Cadre", "NC"])))


FRENCH = "Identifiant;Année;Statut\nx;2020;a\nx;2021;a\nx;2022;b\n"
SPELLS = "Identifiant;Année de début;Année de fin;Statut;Année\nx;2020;2021;a;2025\nx;2022;2022;b;2025\n"


@pytest.mark.parametrize("text", [FRENCH, SPELLS])
def test_vague_headers(write, text):
    assert panel_read(write(text)).moves == MOVES
    assert recognise(write(text), Reading()).step == "transitions"


@remedy_for("period-repeats")
def test_a_year_is_not_the_period_of_quarterly_rows(write):
    path = write("ID;Année;Trim;Statut\nx;2020;2020T1;a\nx;2020;2020T2;a\nx;2020;2020T3;b\n")
    assert cured("period-repeats", partial(panel_read, path), column={"period": "Trim"}).moves == MOVES


@pytest.mark.parametrize(
    ("sheets", "flags"), [(["2022", "2020", "2021"], {}), (["2020T3", "2020T1", "2020T2"], {"sheet": "*"})]
)
def test_a_sheet_a_period(tmp_path, sheets, flags):
    path = tmp_path / "carrieres.xlsx"
    with pd.ExcelWriter(path) as book:
        for sheet, state in zip(sheets, "baa", strict=True):
            pd.DataFrame({"Matricule": ["x"], "Situation": [state]}).to_excel(book, sheet_name=sheet, index=False)
    assert panel_read(path, **flags).moves == MOVES
    assert recognise(path, Reading(**flags)).step == "transitions"


def test_a_file_a_year(write):
    files = [write(f"id,state,n\nx,{state},{year}\n", f"p{year}.csv") for year, state in enumerate("aab", 2020)]
    assert panel_read(files).moves == MOVES
    with refused("missing-column", "period"):
        panel_read(files[0])


@pytest.mark.parametrize(
    ("periods", "last"), [(["2015.3", "2015.4", "2016.1"], "2016Q1"), (["2015.11", "2015.12", "2016.01"], "2016-01")]
)
def test_periods_with_decimals(periods, last):
    read = panel_read(career(period=periods))
    assert read.moves == MOVES
    assert read.panel.calendar.label(read.panel.rows["_period"].max()) == last


@remedy_for("periods-with-decimals")
def test_decimals_that_are_not_plainly_quarters():
    halves = career(period=["2015.1", "2015.2", "2016.1"])
    for panel in (halves, career(period=["2015.25", "2015.5", "2015.75"]), spells_of(("x", "2015.1", "2015.4", "a"))):
        with refused("periods-with-decimals"):
            panel_read(panel)
    assert panel_read(career(period=["2015Q1", "2015Q2", "2015Q3"])).moves == MOVES


@pytest.mark.parametrize(
    ("text", "step"),
    [
        (
            "Matricule;Année;Statut;Date embauche;Salaire\nx;2020;Cadre;2010-01-31;1\nx;2021;Cadre;2010-01-31;1",
            "workforce",
        ),
        ("Matricule;Année;Statut;BRUT_AN\nx;2020;Cadre;30000\nx;2021;Cadre;31000", "workforce"),
        ("Identifiant;Date début;Date fin;Statut\nx;2020-01-15;2020-03-15;Cadre", "maintenance"),
    ],
)
def test_other_files_are_not_taken_for_panels(write, text, step):
    assert recognise(write(text), Reading()).step == step


@remedy_for("unknown-kind-of-file")
def test_init_names_the_nearest_kind(write):
    path = write("Matricule;Vague;Situation;Sexe\nx;1;a;F\nx;2;b;F\n")
    with refused("unknown-kind-of-file", "a panel of states", "--column period=THEIRS"):
        recognise(path, Reading())
    assert recognise(path, Reading(column={"period": "Vague"})).step == "transitions"


def test_french_headers_of_pension_cases(write):
    path = write(
        "Identifiant;Date de naissance;Date de liquidation;Traitement annuel brut;Trim. liquidables;"
        "Durée d'assurance tous régimes;Nb enf.\nA;15/03/1960;01/04/2023;30000;150;157;3\n"
    )
    cases = read_cases(path, Reading())
    numbers = [cases.reference_pay, cases.service_quarters, cases.all_scheme_quarters, cases.children]
    assert [column[0] for column in numbers] == [30000, 150, 157, 3]
    assert recognise(path, Reading()).step == "cnracl"
