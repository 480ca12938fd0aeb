"""Panels with unknown states, spells in whole periods, and pay grids as decrees spell them."""

import pandas as pd
import pytest
from support import codes, notice, refused
from support.careers import FIRST, agents
from support.panels import panel_of
from support.small_panels import DECREE, DECREE_STEPS, careers_read, grid_steps, panel_read, spells_of

from sojourn.estimation import fit_transitions

# Counted by hand: A is at home for 5 years and away for 5, and B for 3 and 7.
MOVES = {("home", "home"): 6, ("home", "away"): 2, ("away", "away"): 10}


@pytest.mark.parametrize("word", ["NA", "NULL", "N/A", "NaN", ".", "\\N", "<NA>", "Non renseigné"])
def test_an_unknown_state_is_a_gap(word):
    panel = panel_of("wxw", "wws").replace("x", word)
    for settings in ({}, {"states": "w,s"}):
        read = panel_read(panel, **settings)
        assert (read.moves, codes(read)) == ({("w", "w"): 1, ("w", "s"): 1}, {"state-not-known"})


def test_the_rate_is_that_of_the_known_states():
    panel = panel_of(*["wxw"] * 20, *["www"] * 50, *["wws"] * 20).replace("x", "NA")
    matrices = fit_transitions(panel).tables["matrices"].set_index(["origin", "destination"])
    assert matrices.loc[("w", "s"), "observed"] == pytest.approx(20 / 140)


def test_an_unknown_spell_is_a_gap():
    spells = spells_of(("A", 1990, 1991, "home"), ("A", 1992, 1992, "NULL"), ("A", 1993, 1994, "away"))
    assert panel_read(spells).moves == {("home", "home"): 1, ("away", "away"): 1}


@pytest.mark.parametrize("name", ["state", "grade"])
def test_an_unknown_position_or_grade(name):
    records = agents({}, {name: "NA"})
    assert careers_read(records).audit.outside == 1
    with refused("too-many-rejected", f"column '{name}'"):
        careers_read(records, snapshot=199)


@pytest.mark.parametrize(
    ("spell", "frequency"),
    [
        (lambda n: 1990 + n, "year"),
        (lambda n: f"{1990 + n}.0", None),
        (lambda n: f"{1990 + n // 4}T{n % 4 + 1}", None),
        (lambda n: f"{1990 + n // 4}{n % 4 + 1}", "quarter"),
        (lambda n: f"2020{n + 1:02}", "month"),
        (lambda n: f"2020-{n + 1:02}", "month"),
        (lambda n: pd.Timestamp(2020, n + 1, 1).strftime("%B %Y"), "month"),
    ],
)
@pytest.mark.parametrize("shared", [0, 1], ids=["inclusive", "shared"])
def test_spells_in_whole_periods(spell, frequency, shared):
    rows = [("A", 0, 4 + shared, "home"), ("A", 5, 9, "away"), ("B", 0, 2 + shared, "home"), ("B", 3, 9, "away")]
    spells = spells_of(*[(person, spell(start), spell(end), state) for person, start, end, state in rows])
    assert panel_read(spells, frequency=frequency).moves == MOVES


@pytest.mark.parametrize("no_end", ["", "9999", "NA"])
def test_open_spells_in_years_under_french_headers(write, no_end):
    rows = f"A;1990;1994;home\nA;1995;1999;away\nB;1990;1992;home\nB;1993;{no_end};away\n"
    assert panel_read(write("Matricule;Année de début;Année de fin;État\n" + rows), date_origin="sas").moves == MOVES


def test_days_as_sas_counts_them_are_not_quarters():
    """Day 20,201 is 23 April 2015, and day 20,454 is 1 January 2016."""
    assert panel_read(spells_of(("A", 20201, 20454, "a")), date_origin="sas").moves == {("a", "a"): 2}


def test_periods_with_rounding_errors():
    panel = panel_of("aab").assign(period=[2018.9999999999998, 2020, 2021.0000000000002])
    assert panel_read(panel).moves == {("a", "a"): 1, ("a", "b"): 1}


def test_rejected_rows_that_are_the_moves():
    panel = panel_of(*["aaaa"] * 20, *["aabb"] * 4)
    doubled = pd.concat([panel, panel.query("person_id > 21 and period == 2").assign(state="a")])
    assert notice(panel_read(doubled, max_rejected=0.1), "rejected-events").text.values["lost"] >= 2
    at_random = panel.assign(weight=[-1] + [1] * 95)
    assert "rejected-events" not in codes(panel_read(at_random, max_rejected=0.1))


def test_a_rare_destination_that_is_rejected():
    panel = panel_of(*["abab"] * 40, "abac", "abac")
    read = panel_read(panel.assign(weight=panel["state"].map({"a": 1, "b": 1, "c": -1})), max_rejected=0.1)
    assert str(notice(read, "rejected-events").text.values["events"]) == "moves into 'c'"


def test_filtered_rows_bring_no_state_and_no_warning():
    panel = panel_of("ab", "cx", company=["A", "B"]).replace("x", "NA")
    read = panel_read(panel, where="company=A")
    assert (list(read.rows["state"].cat.categories), codes(read)) == (["a", "b"], set())


def test_a_place_in_one_of_several_files():
    records = agents({}, {}, {"period": "2009Q4"})
    with refused("period-before-entry", "DataFrame 2, line 2"):
        careers_read([records[:1], records[1:]])


def test_a_panel_in_several_sheets_is_fitted(tmp_path):
    with pd.ExcelWriter(tmp_path / "panel.xlsx") as book:
        for period, rows in panel_of("aab", "aaa").groupby("period"):
            rows.to_excel(book, sheet_name=f"Wave {period}", index=False)
    matrices = fit_transitions(tmp_path / "panel.xlsx", sheet="*").tables["matrices"]
    assert matrices["observed"].tolist() == [0.75, 0.25]


HEADER = "Grades;Échelons;Indices bruts;Indices majorés;Durée;service;Catégorie\n"


@pytest.mark.parametrize(
    "text",
    [
        DECREE,
        DECREE.replace("G;2e", ";2ème").replace("G;3e échelon", ";Échelon 3").replace("-;01/01/2024;FPT;C", "—;;;"),
        HEADER + "G;Échelon spécial;370;368;;FPT;C\n;2e;368;367;18 mois;;\n;1er;367;366;12 mois;;\n",
        HEADER + "G;;;;;FPT;C\n;premier échelon;367;366;1;;\n;2;368;367;1,5;;\n;3.0000000001;370;368;/;;\n",
        HEADER.replace("Durée", "Durée (en mois)") + "G;1;367;366;12;FPT;C\nG;2;368;367;18;;\nG;3;370;368;;;\n",
        "GRADES ET ÉCHELONS;IB;IM;DURÉE;service;Catégorie\nG;;;;FPT;C\n3e échelon;370;368;-;;\n"
        "2e échelon;368;367;1 an et 6 mois;;\n1er échelon;367;366;1 an;;\n",
    ],
)
def test_grids_as_decrees_spell_them(write, text):
    assert grid_steps(write(text)) == DECREE_STEPS


@pytest.mark.parametrize(("old", "new"), [("2e échelon", "2e échelon provisoire"), ("1 an 6 mois", "variable")])
def test_what_is_no_step_or_duration_is_refused(write, old, new):
    with refused("too-many-rejected", "line 3", new):
        grid_steps(write(DECREE.replace(old, new)))


def test_steps_in_words_in_career_records():
    records = agents(*({"grade": FIRST, "step": step} for step in ("1er échelon", "7ème", "Échelon 3", "spécial", "4")))
    assert careers_read(records).rows["step"].tolist() == [1, 7, 3, 11, 4]
