"""The projection of a scheme."""

import multiprocessing
import threading
import time
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from support import contents, said
from support.careers import agents, certain, civil_bundle
from support.panels import panel_of

from sojourn.bundle.features import Feature
from sojourn.estimation import fit_transitions
from sojourn.fixtures import synthetic_careers, synthetic_pensioners, synthetic_spells, synthetic_workers
from sojourn.fixtures.career_laws import bundle_of, known_law, true_model
from sojourn.records.careers.grids import SHIPPED
from sojourn.simulation import pension, project
from sojourn.simulation.careers.engine import Model
from sojourn.simulation.projection import projection, shards
from sojourn.simulation.projection.results.credited import break_even

POINT, RATE = 56.2323, 0.111 + 0.3065
FLAT = {"prices": 0, "index_point": 0, "entrants": 0}


def event(**coefficients):
    features = {"age": Feature("age", (), 0, 100)}
    return known_law(features, "age >= 50", (), None, lambda: {"yes": coefficients, "no": {}})


@pytest.fixture
def tiny(write):
    """Nothing is left to chance: no event happens, everybody dies on turning 80, and leaves a spouse."""
    laws = civil_bundle(grade=certain("grade", {}), invalidity=event(intercept=-99))
    mortality = {"table": write("age,rate\n0,0\n80,1\n", "life.csv")}
    return {
        "start": 2019,
        "laws": laws,
        "economy": FLAT,
        "mortality": mortality,
        "replications": 1,
        "law": {"version": 2014, "employer_rate": 0.3065},
    }


def senior(**changes):
    """At the top step, 368; 60 in 2020, with 160 of the 167 quarters."""
    return {
        "birth_date": "1960-04-01",
        "entry_date": "1980-01-01",
        "step": 11,
        "service_quarters": 160,
        "active_quarters": 0,
        **changes,
    }


def first_departure(result, scenario=None):
    flows = result.tables["scenarios"].query("scenario == @scenario") if scenario else result.flows
    return flows[flows["departures"] > 0].iloc[0]


def test_one_life_by_hand(tiny):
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
    scenario = tiny | {
        "population": member,
        "economy": FLAT | {"prices": 0.01, "index_point": 0.02},
        "reversion": {"probability": 1, "age_gap": 3},
    }
    flows, years = project(scenario).flows.set_index("year"), np.arange(2020, 2071)
    pay = 368 * POINT * 1.02 ** (years - 2019)
    worked = np.clip(2034.5 - years, 0, 1)
    amount = pay[14] * 0.75 * 59 / 170 * 1.01 ** (years - 2034)
    assert amount[14] > 59 / 170 * 12 * 1170.82 * 1.01**15
    own, reverted = (
        np.clip(2047 + 7 / 12 - years, 0, 1) - worked,
        np.clip(2050 + 7 / 12 - years, 0, 1) - np.clip(2047 + 7 / 12 - years, 0, 1),
    )
    np.testing.assert_allclose(flows["contributions"], pay * worked * RATE, atol=1e-6)
    np.testing.assert_allclose(flows["pensions"], amount * (own + reverted / 2), atol=1e-6)
    np.testing.assert_allclose(flows["pensions_constant"], flows["pensions"] / 1.01 ** (years - 2019))
    for name, first, after in (("contributors", 2020, 2034), ("retirees", 2034, 2047), ("survivors", 2047, 2050)):
        assert flows[name].tolist() == ((years >= first) & (years < after)).tolist()
    assert flows.loc[2034, ["departures_sedentary", "retirement_age"]].tolist() == [1, 67]


@pytest.mark.parametrize(
    ("changes", "scenario", "route", "age", "rate"),
    [
        ({}, {}, "sedentary", 62, 0.75),
        ({"quarters_before_20": 5}, {}, "long_career", 61.5, 0.75),
        ({"quarters_before_20": 4}, {}, "sedentary", 62, 0.75),
        ({"active_quarters": 68, "service_quarters": 150}, {}, "active", 61.25, 0.75 * 156 / 166),
        ({"service_quarters": 150}, {}, "sedentary", 64, 0.75),
        ({"service_quarters": 150, "part_time": 1}, {}, "sedentary", 64, 0.75 * 164 / 167),
        (
            {"service_quarters": 150},
            {"retirement": {"rule": "age", "age": 60}},
            "sedentary",
            62,
            0.75 * 159 / 167 * 0.9,
        ),
        ({}, {"retirement": {"rule": "age", "age": 64}}, "sedentary", 64, 0.75 * 1.1),
        ({}, {"retirement": {"rule": "replacement", "replacement": 0.65}}, "sedentary", 63.25, 0.75 * 1.0625),
    ],
)
def test_routes_and_rules(tiny, changes, scenario, route, age, rate):
    """Pay and the minimum garanti are kept apart by a higher grade. Its bonuses are 22%."""
    member = agents(senior(grade=true_model().grids.names[2], step=10, **changes))
    row = first_departure(project(tiny | scenario | {"population": member}))
    assert row[[f"departures_{route}", "retirement_age", "first_pension"]].tolist() == pytest.approx(
        [1, age, 466 * POINT * rate]
    )


def test_the_projection_and_the_calculator_agree(tiny):
    row = first_departure(
        project(
            tiny
            | {
                "population": agents(
                    senior(step=1, step_date="2019-12-01", service_quarters=90, other_quarters=70, children=3)
                )
            }
        )
    )
    case = {
        "birth_date": "1960-04-01",
        "pension_date": "2022-04-01",
        "service_quarters": 99,
        "all_scheme_quarters": 169,
        "children": 3,
    }
    alone = pension("cnracl", pd.DataFrame([{"person_id": 1, "reference_pay": 328 * POINT, **case}])).table.iloc[0]
    # The scenario has no inflation, so its minimum stays at that of 2019.
    assert row["first_pension"] == pytest.approx(alone["annual_pension"] * 1170.82 / 1200.32, abs=0.02)


def test_invalidity_comes_first(tiny):
    laws = civil_bundle(grade=certain("grade", {}), invalidity=event(intercept=-99, **{"age[50+]": 200}))
    scenario = tiny | {
        "laws": laws,
        "population": agents(senior(birth_date="1972-03-31", entry_date="2010-01-01", service_quarters=40)),
    }
    scenario["mortality"] |= {"invalidity_shift": 10}
    flows = project(scenario | {"law": {"severe_invalidity": 1}}).flows.set_index("year")
    assert flows.loc[2022, ["departures_invalidity", "first_pension"]].tolist() == pytest.approx([1, 368 * POINT / 2])
    assert flows["retiree_deaths"].idxmax() == 2042


def test_reforms_by_hand(tiny):
    """Under the law of 2014 she leaves in April 2022 with 169 quarters, 5 of them served from 2021."""
    bonuses, pay = {"start": 2021}, 466 * POINT
    reforms = {
        "later": {"law": {"opening_age": {1960: 63}}},
        "bonuses": {"law": {"bonuses": bonuses}},
        "points": {"law": {"points": {"start": 2021, "rate": 0.25, "yearly_yield": 0.05}}},
    }
    scenario = tiny | {
        "population": agents(senior(grade=true_model().grids.names[2], step=10)),
        "reform": [{"name": name} | each for name, each in reforms.items()],
    }
    result = project(scenario)
    expected = {
        "later": 0.75,
        "bonuses": 0.75 * (1 + 0.22 * 5 / 169),
        "points": 0.75 * 164 / 167 + 1.25 * 0.25 * 0.05 * 0.9,
    }
    assert {name: first_departure(result, name)["first_pension"] / pay for name in reforms} == pytest.approx(expected)
    gaps = result.tables["differences"].groupby("scenario")[["contributions", "pensions"]].sum()
    assert gaps.loc["later"].tolist() == pytest.approx([pay * RATE, -0.75 * pay])
    assert gaps.loc["bonuses", "contributions"] == pytest.approx(1.25 * 0.22 * pay * RATE)


def test_reclassified_nurses_lose_the_active_category(tiny):
    nurse = agents(
        senior(
            birth_date="1965-04-01",
            entry_date="1988-01-01",
            grade="HB2",
            step=8,
            service_quarters=128,
            active_quarters=128,
            active_category=1,
        )
    )
    reform = {"name": "A", "reclassify": [{"date": "2021-01-01", "grade": "HB2", "to": "HA2", "forfeits_active": True}]}
    result = project(tiny | {"population": nurse, "reform": [reform]})
    assert [
        first_departure(result, name)[["departures_active", "retirement_age"]].tolist() for name in ("reference", "A")
    ] == [[1, pytest.approx(61)], [0, 65]]
    assert result.tables["differences"].set_index("year")["payroll"].loc[2020:2021].gt(0).tolist() == [False, True]


def test_credited_leave(tiny):
    """On sick leave from 2020, she has her 167 quarters at 64. Without them, she leaves at 67 with 150."""
    laws = civil_bundle(
        grade=certain("grade", {}),
        invalidity=event(intercept=-99),
        state=certain("state", {"activity": "sick_leave", "sick_leave": "sick_leave"}),
    )
    member = agents(senior(grade=true_model().grids.names[2], step=10, service_quarters=150))
    result = project(
        tiny
        | {
            "laws": laws,
            "population": member,
            "credited": {"states": ["sick_leave"], "cohorts": [1960], "flat_wage": 1000, "rate": 0.1},
        }
    )
    cohort, pay, months = result.tables["credited_cohorts"].iloc[0], 466 * POINT, 16 + 1 / 12
    cost = 0.75 * pay * (months - 150 / 167 * (months - 3))
    assert cohort[
        ["mean_quarters", "mean_delay_months", "cost_constant", "transfer_constant"]
    ].tolist() == pytest.approx([17, 36, cost, 425])


def test_break_even():
    assert break_even(np.array([0, -100, 0, 110.25, 0])) == pytest.approx(0.05)
    assert np.isnan(break_even(np.array([1.0, 1])))


def test_general_scheme_by_hand(tiny):
    """From 21 in 2001 he works until 56 and is then unemployed: 142 quarters worked, and 172 at 63 and a half."""
    features = {"age": Feature("age", (), 0, 100), "state": Feature("state", ("employment", "unemployment"))}
    stays = {
        "employment": {"employment": {"intercept": 99, "age[56+]": -200}, "unemployment": {}},
        "unemployment": {"unemployment": {}},
    }
    laws = bundle_of(Model({"state": known_law(features, "age >= 56", (), "state", stays.get)}, 4))
    scenario = tiny | {
        "scheme": "general",
        "laws": laws,
        "population": pd.DataFrame({"person_id": [1], "birth_date": "1980-06-15", "sex": "M", "earnings": 2}),
        "economy": {"prices": 0, "wages": 0, "entrants": 0},
        "law": {"version": 2014, "minimum_wage": 10, "ceiling": 40_000, "average_wage": 30_000},
        "earnings": {"states": {"employment": 1}, "first_state": "employment", "start_age": 21, "past_growth": 0},
        "credited": {"states": "unemployment", "cohorts": [1980]},
    }
    result = project(scenario)
    assert result.flows["contributions"][0] == pytest.approx(40_000 * 0.1765)
    assert first_departure(result)[["year", "retirement_age", "first_pension"]].tolist() == pytest.approx(
        [2044, 63.5, 20_000]
    )
    # Without the credit, 2036 still has four quarters by its pay: 144 in all, and a pension at 67.
    cohort, life = result.tables["credited_cohorts"].iloc[0], 80 + 1 / 12
    cost = 20_000 * (life - 63.5) - 20_000 * 144 / 172 * (life - 67)
    transfer = 7.5 * 0.1765 * 0.9 * 1820 * 10
    assert cohort[
        ["mean_quarters", "mean_delay_months", "cost_constant", "transfer_constant"]
    ].tolist() == pytest.approx([30, 42, cost, transfer])


@pytest.fixture(scope="module")
def scheme():
    members = synthetic_careers(4000, seed=2, years=0)
    return {
        "start": 2019,
        "laws": bundle_of(true_model()),
        "population": members.assign(weight=2.19e6 / (members["state"].cat.codes < 5).sum()),
        "pensioners": synthetic_pensioners(2000).assign(weight=700),
        "replications": 2,
        "economy": {"prices": 0.0175, "index_point": 0.025, "employment": 0.0},
        "law": {"version": 2014},
        "mortality": {"table": "TGH-TGF-05", "age_shift": 3, "invalidity_shift": 8},
        "reversion": {"probability": {"M": 0.55, "F": 0.2}, "age_gap_spread": 4},
    }


@pytest.fixture(scope="module")
def whole(scheme):
    reforms = [
        {"name": "nothing", "law": {"version": 2014}},
        {"name": "2026", "law": {"version": 2026}},
        {"name": "growth", "economy": {"employment": 0.005}},
    ]
    return project(scheme | {"reform": reforms})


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


def test_deaths_follow_the_table(tiny, write):
    table = write("age,sex,kind,rate\n0,,,0.1\n0,,invalidity,0.3\n105,,,1\n105,,invalidity,1\n")
    pensioners = pd.DataFrame(
        {"birth_date": "1950-01-01", "sex": "F", "pension": 12_000, "kind": ["invalidité", "réversion"] * 10_000}
    )
    flows = project(
        tiny | {"population": agents({}), "pensioners": pensioners, "mortality": {"table": table}, "horizon": 2025}
    ).flows
    # The month of death is paid, so each year-end counts those who were alive at the start of December.
    alive = np.arange(1, 7) - 1 / 12
    assert flows["retirees"].tolist() == pytest.approx(10_000 * 0.7**alive, abs=170)
    assert flows["survivors"].tolist() == pytest.approx(10_000 * 0.9**alive, abs=170)


SCENARIO = """start = 2019
horizon = 2045
laws = "laws.bundle"
population = "members.csv"
replications = 2
[economy]
prices = "prices.csv"
index_point = 0.02
employment = 0.0
[mortality]
table = "TH-TF-00-02"
[[reform]]
name = "<b>later"
law.opening_age = 65
"""


@pytest.fixture
def files(scheme, write, tmp_path):
    scheme["laws"].save(tmp_path / "laws.bundle")
    write(scheme["population"][::8].to_csv(index=False), "members.csv")
    write("year,rate\n" + "".join(f"{year},0.02\n" for year in range(2020, 2046)), "prices.csv")
    write(SCENARIO, "scenario.toml")


def test_same_bytes_whatever_the_workers(sojourn, files, tmp_path, monkeypatch):
    from distributed import LocalCluster

    def kill_one():
        while len(children := multiprocessing.active_children()) < 2:
            time.sleep(0.05)
        time.sleep(0.5)
        children[0].kill()

    monkeypatch.setattr(shards, "SHARD_SIZE", 200)
    assert sojourn("project scenario.toml --no-report --out one").status == 0
    killer = threading.Thread(target=kill_one, daemon=True)
    killer.start()
    assert sojourn("project scenario.toml --no-report --out two --workers 2").status == 0
    assert not killer.is_alive()
    assert contents(tmp_path / "two") == contents(tmp_path / "one")

    with LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None, silence_logs=50
    ) as cluster:
        give = projection.simulate_shards

        def killing(*arguments):
            for number, result in enumerate(give(*arguments)):
                if number == 1:
                    cluster.workers[0].process.process.kill()
                yield result

        monkeypatch.setattr(projection, "simulate_shards", killing)
        assert (
            sojourn("project scenario.toml --no-report --out dask --scheduler", cluster.scheduler_address).status == 0
        )
    assert contents(tmp_path / "dask") == contents(tmp_path / "one")


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (
            "law.opening_age",
            "law.openning_age",
            "the reform '<b>later', [law]: 'openning_age' is not a setting. Did you mean 'opening_age'",
        ),
        ("2045", "2050", "prices.csv: the path of prices stops in 2045, before the horizon, 2050"),
        ("laws.bundle", "panel.bundle", "panel.bundle lacks the law careers.grids"),
        ("laws.bundle", "closed.bundle", "no law of entrants"),
        ("0.02", "2", "index_point 2: write a yearly rate as a fraction"),
        ("index_point", "wages", "needs index_point"),
    ],
)
def test_refused_before_any_work(sojourn, files, write, tmp_path, old, new, words):
    fit_transitions(panel_of("aab", "bba")).bundle.save(tmp_path / "panel.bundle")
    bundle_of(replace(true_model(), entrants=None)).save(tmp_path / "closed.bundle")
    write(SCENARIO.replace(old, new), "scenario.toml")
    run = sojourn("project scenario.toml --out out")
    assert (run.status, words in run.err, "Reading" in run.err) == (2, True, False), run.err


def test_report_and_an_interrupted_run(sojourn, files, write, tmp_path, monkeypatch):
    write(SCENARIO.replace("2045", "2045\nsample = 0.9"), "scenario.toml")
    assert sojourn("project scenario.toml --out out --lang fr --formats pdf,xlsx").status == 0
    html, before = (tmp_path / "out/report.html").read_text("utf-8"), contents(tmp_path / "out")
    assert all(
        words in html
        for words in ("&lt;b&gt;later", "Gagnants et perdants", "Données synthétiques", "ne sont pas confirmés")
    )
    assert list(pd.read_csv(tmp_path / "out/flows.csv"))[:6] == [
        "year",
        "contributors",
        "retirees",
        "payroll",
        "contributions",
        "pensions",
    ]

    def interrupted(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(projection, "tables_of", interrupted)
    assert sojourn("project scenario.toml --out out").status != 0
    assert contents(tmp_path / "out") == before


def test_a_target_that_cannot_be_met_is_named(scheme):
    falling = scheme | {"horizon": 2025, "replications": 1, "economy": scheme["economy"] | {"employment": -0.1}}
    assert said(project(falling), "exceed their target", "2020")


def test_a_reform_or_a_path_changes_nothing_before_its_time(tiny):
    laws = fit_transitions(synthetic_spells(300), hold_out=0).bundle
    law = {"minimum_wage": 10, "ceiling": 40_000, "average_wage": 30_000, "contribution_rate": 0.15}
    reforms = {
        "rate": {"law": {"contribution_rate": {2030: 0.2}}},
        "prices": {"economy": {"prices": {2030: 0.05}}},
        "wages": {"economy": {"wages": -0.03}},
        "formula": {"law": {"full_rate": 0.25}},
        "age": {"retirement": {"rule": "age", "age": 70}},
    }
    scenario = tiny | {
        "scheme": "general",
        "laws": laws,
        "law": law,
        "population": synthetic_workers(400),
        "economy": {"prices": 0.02, "wages": 0.03, "entrants": 50},
        "earnings": {"states": {"employment": 1}, "first_state": "employment", "start_age": 23},
        "reform": [{"name": name} | each for name, each in reforms.items()],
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


def test_a_law_applies_from_the_day_it_came_into_force(tiny):
    """Before 2023, leaving at 58 took 176 quarters, which he has in July 2021. The law of 2023 would ask 169."""
    member = agents(
        senior(birth_date="1962-06-01", entry_date="1977-07-01", service_quarters=170, quarters_before_20=21)
    )
    old, new = (project(tiny | {"population": member, "law": {"version": version}}).flows for version in (2014, 2026))
    assert old["retirement_age"].max() == pytest.approx(59 + 1 / 12)
    pd.testing.assert_frame_equal(old, new)


def test_later_grids_leave_the_years_before_alone(tiny, tmp_path):
    grids = pd.read_csv(SHIPPED)
    grids.assign(from_date="2030-01-01", index=grids["index"] + 20).to_csv(tmp_path / "grids.csv", index=False)
    scenario = tiny | {
        "population": agents({"step": 11}),
        "reform": [{"name": "later", "grids": tmp_path / "grids.csv"}],
    }
    gaps = project(scenario).tables["differences"].set_index("year")["payroll"]
    assert not gaps.loc[:2029].any() and gaps[2031] == pytest.approx(20 * POINT)


def test_members_and_pensioners_that_may_be_misread(tiny, write):
    members = agents(senior(duration_quarters=190), senior(duration_quarters=160, period="2019Q3"))
    pensioners = pd.DataFrame({"birth_date": ["1950-01-01"], "sex": "F", "pension": 12_000, "type": "réversion"})
    table = write("age,rate,kind\n" + "".join(f"0,0,{kind}\n80,1,{kind}\n" for kind in ("vieillesse", "invalidité")))
    result = project(tiny | {"population": members, "pensioners": pensioners, "mortality": {"table": table}})
    for words in ("1 person has no row in 2019Q4", "must leave out other_quarters", "no column kind"):
        assert said(result, words)
    spell = agents(senior()).drop(columns="period").assign(start_date="2019-01-01", end_date=None)
    assert said(project(tiny | {"population": spell}), "not at the spell's start")
