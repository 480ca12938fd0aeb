"""The worked examples of docs/transitions.md and docs/civil-service.md, read from the pages themselves."""

import pandas as pd
import pytest
from support import ROOT, notice
from support.careers import FIRST, SECOND, agents, certain, civil_bundle

from sojourn.estimation import fit_transitions
from sojourn.estimation.careers.formulas import CIVIL_LAWS
from sojourn.fixtures.career_laws import true_model
from sojourn.simulation import simulate
from sojourn.simulation.careers import slots

TRANSITIONS = (ROOT / "docs/transitions.md").read_text("utf-8")
CIVIL_SERVICE = (ROOT / "docs/civil-service.md").read_text("utf-8")


def table_of(page, first_heading):
    """The cells of the table whose heading starts with these words."""
    lines = page[page.index(f"| {first_heading}") :].split("\n\n")[0].splitlines()
    return [[cell.strip() for cell in line.split("|")[1:-1]] for line in lines[2:]]


def result_of(cell):
    """The figure after the sign of equality."""
    return float(cell.split("=")[-1])


@pytest.fixture(scope="module")
def example_fit():
    rows = []
    for person, *states in table_of(TRANSITIONS, "Person | 1"):
        rows += [(person, period, state) for period, state in enumerate(states, start=1) if state]
    return fit_transitions(pd.DataFrame(rows, columns=["person_id", "period", "state"]))


def test_the_example_of_a_fit(example_fit):
    moves = ["origin", "destination"]
    equations = example_fit.tables["equations"].merge(example_fit.coefficients).set_index(moves)
    chances = example_fit.tables["matrices"].set_index(moves)["fitted"]
    shown = table_of(TRANSITIONS, "Origin | Destination")
    assert len(shown) == len(chances)
    for origin, destination, take_it, go_further, intercept, error, chance in shown:
        assert round(chances[origin, destination], 4) == result_of(chance)
        assert ((origin, destination) in equations.index) == bool(intercept)
        if intercept:
            equation = equations.loc[origin, destination]
            assert (equation["events"], equation["rows"]) == (int(take_it), int(take_it) + int(go_further))
            assert round(equation["estimate"], 4) == result_of(intercept)
            assert round(equation["std_error"], 4) == result_of(error)
    assert notice(example_fit, "never-left").text.values["states"] == ["left"]


def test_the_example_of_a_simulation_and_its_alignment(example_fit, write):
    worker = pd.DataFrame({"person_id": ["A"], "period": 0, "state": "work", "weight": 10_000})
    settings = {"copies": 10_000, "careers": False}
    shares = simulate(example_fit.bundle, worker, periods=2, **settings).tables["shares"]
    assert "= 0.4218" in TRANSITIONS
    # Within three standard errors of 10,000 draws, here and below.
    assert shares.query("period == 2 and state == 'work'")["share"].item() == pytest.approx(0.4218, abs=0.015)
    targets = write("event,year,count\nleft,1,2500\n")
    alignment = simulate(example_fit.bundle, worker, periods=1, align=targets, **settings).tables["alignment"]
    assert alignment["odds_factor"].item() == pytest.approx(2, rel=0.07)


def payroll_by_year(people, promotions):
    bundle = civil_bundle(grade=certain("grade", promotions))
    payroll = simulate(bundle, people, periods=8, entrants=0).tables["payroll"]
    return payroll.query("category == 'all'").set_index("year")


def test_the_example_of_a_career():
    steps = true_model().grids.steps.set_index(["grade", "step"])
    for grade, step, gross_index, index, years in table_of(CIVIL_SERVICE, "Grade | Step"):
        shipped = steps.loc[(grade, int(step)), ["gross_index", "index", "duration"]]
        assert shipped.tolist() == [int(gross_index), int(index), int(years or 0)]
    for promotions, index in (({}, 338), ({FIRST: SECOND}, 345)):
        pay = payroll_by_year(agents({}), promotions).loc[2020, "payroll"]
        assert f"{index} × 56.2323 = {pay:,.2f} euros" in CIVIL_SERVICE


def test_the_example_of_a_payroll():
    at_the_top = {"step": 11, "birth_date": "1957-07-01"}
    years = payroll_by_year(agents({}, {"part_time": "yes"}, at_the_top, at_the_top, at_the_top), {})
    shown = [result.replace("−", "-") for _, _, result in table_of(CIVIL_SERVICE, "Figure")]
    assert shown == [
        f"{years.loc[2021, 'payroll']:,.2f}",
        f"{years.loc[2020, 'mean_index']:g}",
        f"{years.loc[2021, 'gvt']:.2%}",
        f"{years.loc[2021, 'rmpp']:.2%}",
        f"{years.loc[2021, 'rotation']:.0%}",
    ]


def test_the_manual_gives_the_terms_of_each_law():
    shown = {law.strip("`"): terms.strip("`") for law, *_, terms in table_of(CIVIL_SERVICE, "Law | What")}
    assert shown == {law: formula.terms for law, formula in CIVIL_LAWS.items()}
    assert tuple(shown) == slots.LAWS
