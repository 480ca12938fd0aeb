"""The remedies that the readers of panels, spells and pay grids offer."""

from functools import partial

import numpy as np
import pytest
from support import codes
from support.careers import agents
from support.panels import panel_of
from support.remedies import complaint, cured, remedy_for, without
from support.small_claims import case
from support.small_panels import DECREE, DECREE_STEPS, careers_read, grid_steps, panel_read, spells_of

from sojourn.records.careers.periods import QUARTERS
from sojourn.records.careers.targets import read_targets
from sojourn.settings.reading import Reading

PANEL = panel_of("aab", "abb", age=[30, 50], children=[0, 1])
QUARTERLY = PANEL.assign(period=["2020Q1", "2020Q2", "2020Q3"] * 2)
SPELL = spells_of(("A", "2020-01-01", "2020-12-31", "a"))
YEARS = spells_of(("A", 1990, 1994, "a"))
MANY_STATES = panel_of("a" * 201).rename(columns={"state": "kind"}).assign(state=range(201))


@pytest.mark.parametrize(
    ("code", "panel", "settings", "remedy"),
    [
        case("no-row-in-periods", QUARTERLY, {"to_period": "2019Q4"}, {"to_period": "2020Q2"}),
        case("no-row-in-periods", SPELL, {"observed_to": "2019-12-31"}, {"observed_to": "2020-12-31"}),
        case("too-many-states", MANY_STATES, {}, {"column": ["state=kind"]}),
        case("period-misspelt", QUARTERLY, {"to_period": "2020"}, {"to_period": "2020Q2"}),
        case("frequency-differs-from-file", QUARTERLY, {"frequency": "year"}, {"frequency": None}),
        case("spells-too-coarse", YEARS, {"frequency": "quarter"}, {"frequency": "year"}),
        case("spell-in-future", SPELL.assign(end_date="2099-12-31"), {}, {"observed_to": "2020-12-31"}),
        case(
            "observed-to", spells_of(*SPELL.to_numpy(), ("B", "2020-01-01", "", "a")), {}, {"observed_to": "2021-06-30"}
        ),
        case("duration-does-not-rise", PANEL.assign(duration=9), {"terms": "duration"}, {"column": ["duration="]}),
        case("frequency-needed", PANEL, {"terms": "young_child"}, {"frequency": "year"}),
        case("state-not-known", PANEL.replace("b", "NA"), {}, {"states": "a,NA"}),
        case("level-not-known", PANEL.assign(zone=["EU", "NA"] * 3), {"terms": "zone"}, {"blank_segment": "none"}),
        case("filter-on-outcome", PANEL, {"where": "state=a"}, {"where": ()}),
    ],
)
def test_a_setting_cures_a_panel(code, panel, settings, remedy):
    assert cured(code, partial(panel_read, panel, **settings), **remedy).moves


@pytest.mark.parametrize(
    ("code", "wrong", "right"),
    [
        case("unknown-state", {"terms": "time_in(c)"}, {"terms": "time_in(b)"}),
        case("number-and-category", {"terms": "log(age)", "by": "age"}, {"terms": "log(age)", "by": "band(age, 40)"}),
        case("number-as-category", {"by": "duration"}, {"by": "band(duration, 2)"}),
        case(
            "reserved-covariate",
            {"terms": "person_id"},
            {"terms": "who", "column": ["who=person_id", "person_id=person_id"]},
        ),
        case("reserved-covariate", {"terms": "`_x`"}, {"terms": "x", "column": ["x=_x"]}),
    ],
)
def test_other_terms_cure_a_panel(code, wrong, right):
    panel = PANEL.assign(_x=1)
    complaint(code, partial(panel_read, panel, **wrong))
    assert without(code, panel_read(panel, **right)).moves


@remedy_for("state-not-known", "level-not-known")
def test_na_is_kept_where_the_user_says_so():
    read = panel_read(PANEL.replace("b", "NA"), states="a,NA")
    assert (read.moves[("a", "NA")], codes(read)) == (2, set())
    zones = PANEL.assign(zone=["EU", "NA"] * 3)
    assert panel_read(zones, terms="zone").rows["zone"].isna().sum() == 3
    assert list(panel_read(zones, terms="zone", blank_segment="x").rows["zone"].cat.categories) == ["EU", "NA"]


@remedy_for("spells-too-coarse")
def test_spells_are_given_their_dates():
    dated = YEARS.assign(start_date="1990-01-01", end_date="1994-12-31")
    assert panel_read(dated, frequency="quarter").moves == {("a", "a"): 19}


@remedy_for("years-for-dates")
@pytest.mark.parametrize(("name", "year"), [("birth_date", 1985), ("entry_date", 2010)])
def test_a_year_for_a_date(name, year):
    assert "--date-origin" not in complaint("years-for-dates", partial(careers_read, agents({name: year})))
    assert careers_read(agents({name: f"{year}-07-01"})).audit.used == 1


IN_MONTHS = DECREE.replace("1 an 6 mois", "18").replace("1 an", "12")
SPECIAL = DECREE + "G;Échelon spécial;400;380;-;01/01/2024;FPT;C\n"


@pytest.mark.parametrize(
    ("code", "text", "edited"),
    [
        case("grid-above-scale", DECREE.replace("370;368", "HEA;HE A2"), DECREE),
        case("grid-duration-unit", IN_MONTHS, IN_MONTHS.replace("Durée", "Durée (mois)")),
        case("grid-duration-missing", SPECIAL, DECREE),
        case("grid-duration-missing", SPECIAL, SPECIAL.replace("368;-", "368;8 ans")),
    ],
)
def test_an_edit_cures_a_grid(write, code, text, edited):
    complaint(code, partial(grid_steps, write(text)))
    assert grid_steps(write(edited))[:2] == DECREE_STEPS[:2]


def test_a_target_for_a_year_that_is_simulated_in_part(write):
    def targets(text, quarters):
        periods = QUARTERS.parse("2020Q1", "--start") + np.arange(quarters)
        return read_targets(write("event,year,count\na,2020,5\n" + text), ["a"], QUARTERS, periods, Reading())[0]

    assert "--periods" in complaint("too-many-rejected", partial(targets, "a,2021,5\n", quarters=6))
    assert (len(targets("", quarters=6)), len(targets("a,2021,5\n", quarters=8))) == (1, 2)
