"""The remedies of the pension calculators, and of the solvency of a scheme."""

from functools import partial

import pandas as pd
import pytest
from support import refused
from support.pensions import career, claimants, doubts
from support.remedies import complaint, remedy_for, without

from sojourn.simulation import pension, solvency
from sojourn.simulation.pensions.cnracl import messages

FLOWS = pd.DataFrame({"year": [2026, 2027], "payroll": 1000, "contributions": 200, "pensions": 150})
SCENARIO = "start = 2025\nlaws = ''\npopulation = ''\nmortality.table = 'x'\n"


@remedy_for("unknown-calculator")
def test_a_calculator_that_is_listed():
    assert "'oasdi'" in complaint("unknown-calculator", partial(pension, "us", career()))
    assert pension("oasdi", career()).table["pia"].item() > 0


@remedy_for("beyond-published-series")
@pytest.mark.parametrize(("born", "claim"), [("1943-01-02", "2027-12-01"), ("1968-01-02", "2030-02-01")])
def test_an_assumption_extends_the_series(write, born, claim):
    attempt = partial(pension, "oasdi", career(birth_date=born, claim_date=claim).query("year > 1985"))
    text = complaint("beyond-published-series", attempt)
    rates = {"wage_growth": 0.04, "inflation": 0.025}
    offered = {key: rate for key, rate in rates.items() if f"--{key.replace('_', '-')} RATE" in text}
    scenario = write(SCENARIO + "economy = { prices = 0.025, wages = 0.04, entrants = 0 }", "scenario.toml")
    assert attempt(**offered).table["pia"].item() == attempt(scenario=scenario).table["pia"].item()


@remedy_for("pension-doubt")
@pytest.mark.parametrize(
    ("doubt", "row", "column"),
    [
        (
            messages.active_years_undated,
            ("1960-01-01", "2022-01-01", 30_000, 150, 0, 150, 16),
            {"active_15_years_date": "2010-01-01"},
        ),
        (messages.bonus_counts_for_surcote, ("1955-01-01", "2020-01-01", 30_000, 170, 8, 178), {"surcote_quarters": 4}),
        (
            messages.parental_surcote_possible,
            ("1970-01-01", "2034-01-01", 30_000, 180, 0, 190, 0, 1),
            {"child_quarters": 4},
        ),
    ],
)
def test_a_column_settles_a_doubt(doubt, row, column):
    assert str(doubt().what) in doubts(pension("cnracl", claimants(row)))
    assert str(doubt().what) not in doubts(pension("cnracl", claimants(row, **column)))


@pytest.mark.parametrize(
    ("reason", "active_years", "columns", "route"),
    [
        (messages.too_young, 0, {"invalidity_rate": 0.3}, "invalidity"),
        (messages.too_young, 0, {"started_before": 20, "contributed_quarters": 170}, "long_career"),
        (messages.too_young_unless_active, 16, {"active_15_years_date": "2010-01-01"}, "active"),
    ],
)
def test_a_column_opens_an_early_pension(reason, active_years, columns, route):
    row = ("1960-01-01", "2020-07-01", 30_000, 170, 0, 170, active_years)
    with refused("too-many-rejected", reason()):
        pension("cnracl", claimants(row))
    assert pension("cnracl", claimants(row, **columns)).table["route"].item() == route


@remedy_for("unknown-reference")
def test_a_reference_that_is_listed():
    attempt = partial(solvency, FLOWS.assign(scenario="central"), reserve=0, interest=0)
    assert "'central'" in complaint("unknown-reference", attempt, reference="centrale")
    attempt(reference="central")


@remedy_for("interest")
def test_the_column_of_interest_serves_without_the_flag():
    attempt = partial(solvency, FLOWS.assign(interest=0.02), reserve=0)
    complaint("interest", attempt, interest=0)
    without("interest", attempt())


@remedy_for("column-not-read")
@pytest.mark.parametrize(("header", "reserve"), [("other_income", 120), ("expenses", 80)])
def test_further_flows_are_renamed(header, reserve):
    assert header in complaint("column-not-read", partial(solvency, FLOWS.assign(divers=10), reserve=0, interest=0))
    result = without("column-not-read", solvency(FLOWS.assign(**{header: 10}), reserve=0, interest=0))
    assert result.summary["unfunded_obligation"] == pytest.approx(-reserve)
