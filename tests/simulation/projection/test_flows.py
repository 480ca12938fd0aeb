"""The yearly flows of a projection: by hand for one life, and in their totals for a whole scheme."""

import numpy as np
import pandas as pd
import pytest
from support import notice
from support.careers import agents
from support.projection import (
    CONTRIBUTION_RATE,
    FLAT_ECONOMY,
    HIGHER_GRADE,
    INDEX_POINT,
    certain_scenario,
    named_reforms,
    senior,
    whole_scheme,
)

from sojourn.estimation import fit_transitions
from sojourn.fixtures import synthetic_spells, synthetic_workers
from sojourn.simulation import project


def test_the_example_of_the_manual(write):
    """She is paid 26,204.25 a year. She leaves at 62, on 1 April 2022, and dies in April 2040."""
    flows = project(certain_scenario(write) | {"population": agents(senior(**HIGHER_GRADE))}).flows.set_index("year")
    shown = flows.loc[[2021, 2022, 2023, 2040, 2041], ["contributors", "retirees", "contributions", "pensions"]]
    assert shown.round(2).to_numpy().tolist() == [
        [1, 0, 10_940.28, 0],
        [0, 1, 2_735.07, 14_739.89],
        [0, 1, 0, 19_653.19],
        [0, 0, 0, 6_551.06],
        [0, 0, 0, 0],
    ]


def test_one_life_by_hand(write):
    """He joins at 52 on 1 October 2019, with 100 quarters elsewhere, and has 159 of the 170 at 67, in July 2034.

    His 59 quarters give 75% × 59/170 of index 368, above the minimum. He dies in July 2047, and his wife, three years
    younger, in July 2050.
    """
    member = agents(
        {
            "sex": "M",
            "birth_date": "1967-07-01",
            "entry_date": "2019-10-01",
            "step": 11,
            "step_date": "2019-10-01",
            "other_quarters": 100,
        }
    )
    scenario = certain_scenario(write) | {
        "population": member,
        "economy": FLAT_ECONOMY | {"prices": 0.01, "index_point": 0.02},
        "reversion": {"probability": 1, "age_gap": 3},
    }
    flows = project(scenario).flows.set_index("year")
    years = np.arange(2020, 2071)
    pay = 368 * INDEX_POINT * 1.02 ** (years - 2019)
    worked = np.clip(2034.5 - years, 0, 1)
    amount = pay[14] * 0.75 * 59 / 170 * 1.01 ** (years - 2034)
    assert amount[14] > 59 / 170 * 12 * 1170.82 * 1.01**15
    own = np.clip(2047 + 7 / 12 - years, 0, 1) - worked
    reverted = np.clip(2050 + 7 / 12 - years, 0, 1) - np.clip(2047 + 7 / 12 - years, 0, 1)
    np.testing.assert_allclose(flows["contributions"], pay * worked * CONTRIBUTION_RATE, atol=1e-6)
    np.testing.assert_allclose(flows["pensions"], amount * (own + reverted / 2), atol=1e-6)
    np.testing.assert_allclose(flows["pensions_constant"], flows["pensions"] / 1.01 ** (years - 2019))
    for name, first, after in (("contributors", 2020, 2034), ("retirees", 2034, 2047), ("survivors", 2047, 2050)):
        assert flows[name].tolist() == ((years >= first) & (years < after)).tolist()
    assert flows.loc[2034, ["departures_sedentary", "retirement_age"]].tolist() == [1, 67]


def test_deaths_follow_the_table(write):
    table = write("age,sex,kind,rate\n0,,,0.1\n0,,invalidity,0.3\n105,,,1\n105,,invalidity,1\n")
    pensioners = pd.DataFrame(
        {"birth_date": "1950-01-01", "sex": "F", "pension": 12_000, "kind": ["invalidité", "réversion"] * 10_000}
    )
    flows = project(
        certain_scenario(write)
        | {"population": agents({}), "pensioners": pensioners, "mortality": {"table": table}, "horizon": 2025}
    ).flows
    # The month of death is paid, so each year-end counts those who were alive at the start of December.
    alive = np.arange(1, 7) - 1 / 12
    assert flows["retirees"].tolist() == pytest.approx(10_000 * 0.7**alive, abs=170)
    assert flows["survivors"].tolist() == pytest.approx(10_000 * 0.9**alive, abs=170)


@pytest.fixture(scope="module")
def whole():
    reforms = [
        {"name": "nothing", "law": {"version": 2014}},
        {"name": "2026", "law": {"version": 2026}},
        {"name": "growth", "economy": {"employment": 0.005}},
    ]
    return project(whole_scheme() | {"reform": reforms})


def test_headcounts_balance_and_meet_their_target(whole):
    counts = whole.tables["headcounts"]
    np.testing.assert_allclose(counts["opening"] + counts["entries"] - counts["exits"], counts["closing"], rtol=1e-9)
    contributors = whole.tables["scenarios"].groupby("scenario")["contributors"]
    np.testing.assert_allclose(contributors.get_group("2026"), 2.19e6)
    np.testing.assert_allclose(contributors.get_group("growth"), 2.19e6 * 1.005 ** np.arange(1, 52))


def test_a_reform_that_changes_nothing(whole):
    gaps = whole.tables["differences"].query("scenario == 'nothing'").drop(columns=["scenario", "year"])
    assert (gaps == 0).all(axis=None)
    groups = whole.tables["groups"].set_index(["scenario", "by", "group"]).sort_index()
    assert (groups.loc["nothing"][["winners", "losers", "delay_months"]] == 0).all(axis=None)
    assert groups.loc[("2026", "all", "all"), "delay_months"] > 3
    for by in ("sex", "category", "decile"):
        assert groups.xs(("2026", by))["people"].sum() == pytest.approx(groups.loc[("2026", "all", "all"), "people"])


def test_plausible_beside_the_paper(whole):
    flows = whole.flows.set_index("year")
    assert flows.loc[2020, ["contributions", "pensions"]].tolist() == pytest.approx([21e9, 21e9], rel=0.1)
    assert flows.loc[2050:, "demographic_ratio"].mean() == pytest.approx(1, abs=0.1)
    assert flows.loc[2040:, "retirement_age"].mean() == pytest.approx(64, abs=0.5)
    assert abs(flows.loc[2050:, "gvt"].mean()) < 0.001 < flows.loc[:2025, "gvt"].mean()
    errors = whole.tables["errors"].query("scenario == 'reference'")
    assert 0 < (errors["pensions"].to_numpy() / flows["pensions"]).mean() < 0.02


def test_a_target_that_cannot_be_met_is_named():
    scheme = whole_scheme()
    falling = scheme | {"horizon": 2025, "replications": 1, "economy": scheme["economy"] | {"employment": -0.1}}
    assert notice(project(falling), "target-exceeded").text.values["first"] == "2020"


def test_a_reform_or_a_path_changes_nothing_before_its_time(write):
    laws = fit_transitions(synthetic_spells(300), hold_out=0).bundle
    law = {"minimum_wage": 10, "ceiling": 40_000, "average_wage": 30_000, "contribution_rate": 0.15}
    reforms = {
        "rate": {"law": {"contribution_rate": {2030: 0.2}}},
        "prices": {"economy": {"prices": {2030: 0.05}}},
        "wages": {"economy": {"wages": -0.03}},
        "formula": {"law": {"full_rate": 0.25}},
        "age": {"retirement": {"rule": "age", "age": 70}},
    }
    scenario = certain_scenario(write) | {
        "scheme": "general",
        "laws": laws,
        "law": law,
        "population": synthetic_workers(400),
        "economy": {"prices": 0.02, "wages": 0.03, "entrants": 50},
        "earnings": {"states": {"employment": 1}, "first_state": "employment", "start_age": 23},
        "reform": named_reforms(reforms),
    }
    result = project(scenario)
    np.testing.assert_allclose(result.flows["entrants"], 50)
    gaps = result.tables["differences"].set_index(["scenario", "year"])
    for name in ("rate", "prices"):
        assert not gaps.loc[name].loc[:2029, ["contributions", "pensions"]].round(3).any(axis=None)
        assert gaps.loc[(name, 2030), "balance"]
    # Only the year's own retirees, a small part of them all, are touched.
    other = project(scenario | {"reform": [], "economy": scenario["economy"] | {"wages": {2020: -0.03, 2021: 0.03}}})
    for gap in (*gaps.xs(2020, level="year")["pensions"], other.flows["pensions"][0] - result.flows["pensions"][0]):
        assert abs(gap) < 0.06 * result.flows["pensions"][0]
