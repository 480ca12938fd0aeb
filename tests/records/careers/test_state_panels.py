"""Reading any panel: its periods, its spells, and the covariates that its history gives."""

import pandas as pd
import pytest
from support import refused
from support.panels import ROWS, panel_of

from sojourn.estimation import fit_transitions
from sojourn.records.careers.covariates import Needs
from sojourn.records.careers.messages import panels as messages
from sojourn.records.careers.messages.periods import spells_overlap, unreadable_period
from sojourn.records.careers.states import read_states
from sojourn.settings.careers import PanelReading
from sojourn.settings.terms import parse_terms

SPELLS = """Matricule;Date de début;Date de fin;État
01;15/01/2020;29/09/2020;work
01;30/09/2020;20/10/2020;sick
01;20/10/2020;31/12/2020;work
01;01/01/2021;14/02/2021;sick
01;01/07/2021;;work
"""


@pytest.mark.parametrize(
    "periods",
    [
        ["2019Q4", "2020-T1", "T2 2020"],
        ["20194", "20201", "20202"],
        ["2019-12", "2020-01", "02/2020"],
        ["201912", "202001", "202002"],
        ["31/12/2019", "31/03/2020", "30/06/2020"],
        ["2019-12-01", "2020-01-01", "2020-02-01"],
        ["2018", "2019", "2020"],
        ["-1", "0", "1.0"],
    ],
)
def test_periods_follow_each_other(periods):
    panel = read_states(pd.DataFrame({"person_id": "x", "period": periods, "state": "a"}), Needs(), (), PanelReading())
    assert panel.continues.tolist() == [False, True, True]


def test_spells_are_cut_into_quarters(write):
    panel = read_states(write(SPELLS), Needs(), (), PanelReading(observed_to="2022-02-01"))
    cut = {
        panel.calendar.label(period): state
        for period, state in zip(panel.rows["_period"], panel.rows["state"], strict=True)
    }
    assert cut == {
        "2020Q1": "work",
        "2020Q2": "work",
        "2020Q3": "sick",
        "2020Q4": "work",
        "2021Q3": "work",
        "2021Q4": "work",
    }
    assert panel.audit.counts() == {"read": 5, "used": 4, "merged": 0, "outside": 1, "rejected": 0}


def test_memory():
    frame = panel_of("aabba.aab").assign(children=[0, 1, 1, 1, 1, 1, 1, 2], birth_date="1980-06-30")
    frame["period"] += 2010
    needs = Needs.of(
        [factor for (factor,) in parse_terms("duration + time_in(b) + time_in(a, b) + young_child + age")], []
    )
    rows = read_states(frame, needs, (), PanelReading()).rows
    assert rows["duration"].tolist() == [1, 2, 1, 2, 1, 1, 2, 1]
    assert rows["time_in(b)"].tolist() == [0, 0, 1, 2, 2, 2, 2, 3]
    assert rows["time_in(a, b)"].tolist() == list(range(1, 9))
    assert rows["young_child"].tolist() == [0, 1, 1, 1, 0, 0, 0, 1]
    assert rows["age"][0] == pytest.approx(30 + 184 / 365)


def test_age_and_memory_move_on_during_a_spell():
    rows = pd.DataFrame(
        {
            "person_id": 1,
            "state": ["a", "b"],
            "start_date": ["2020-01-01", "2020-10-01"],
            "end_date": ["2020-09-30", "2020-12-31"],
            "birth_date": "1979-12-31",
            "age": 40,
            "Durée": [274, 92],
            "time_in(a)": 10,
        }
    )
    needs = Needs({"age": None, "duration": None, "time_in(a)": None}, {"time_in(a)": ("a",)})
    panel = read_states(rows, needs, (), PanelReading()).rows
    assert panel["duration"].tolist() == [1, 2, 3, 1] and panel["time_in(a)"].tolist() == [11, 12, 13, 13]
    assert panel["age"].tolist() == pytest.approx([40.25, 40.5, 40.75, 41], abs=0.01)
    with refused("missing-column", "'birth_date'"):
        read_states(rows.drop(columns="birth_date"), needs, (), PanelReading())
    with refused("spell-in-future", "row 2", "2099-12-31", setting="observed_to"):
        read_states(rows.assign(end_date=["2020-09-30", "2099-12-31"]), needs, (), PanelReading())
    with refused("duration-does-not-rise", "'duration'", setting="column"):
        read_states(panel_of("aaab", age=[40], duration=[274]), needs, (), PanelReading())
    quarters = panel_of("aa", age=[40], birth_date=["1979-12-31"]).assign(period=["2020Q1", "2020Q2"])
    ages = read_states(quarters, Needs({"age": None}), (), PanelReading()).rows["age"]
    assert ages.tolist() == pytest.approx([40.25, 40.5], abs=0.01)


@pytest.mark.parametrize(
    ("content", "options", "reason", "lines"),
    [
        (SPELLS.replace("01/01/2021", "28/12/2020"), {}, spells_overlap(), [4, 5]),
        (ROWS + "2,2,b,4\n", {}, messages.conflicting_rows(), [5, 6]),
        (ROWS, {"states": "a,c"}, messages.unknown_value("state", ["a", "c"]), [3]),
        (ROWS.replace("1,2,b", "1,2020Q1,b"), {}, unreadable_period(), [3]),
    ],
    ids=["overlap", "conflict", "state", "period"],
)
def test_bad_rows_of_a_panel_are_named(write, content, options, reason, lines):
    with refused("too-many-rejected", reason, f"line {lines[0]}", setting="max_rejected"):
        fit_transitions(write(content), **options)
    panel = read_states(write(content), Needs(), ["a", "c"] if options else (), PanelReading(max_rejected=0.9))
    assert panel.rejected["line"].tolist() == lines


def test_a_covariate_that_is_not_a_number_is_named(write):
    with refused("too-many-rejected", "line 4", "column 'x'", "'trois'"):
        fit_transitions(write(ROWS.replace(",3\n", ",trois\n")), terms="x")


@pytest.mark.parametrize(("born", "days_short"), [("1980-03-01", 1), ("1980-02-29", 0), ("1980-02-28", 0)])
def test_a_month_that_ends_on_29_february_does_not_reach_1_march(born, days_short):
    months = panel_of("aa", birth_date=[born]).assign(period=["2020-02", "2020-03"])
    ages = read_states(months, Needs({"age": None}), (), PanelReading()).rows["age"]
    assert ages.iloc[0] == pytest.approx(40 - days_short / 365)
