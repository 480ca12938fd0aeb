"""Last year's laws on this year's records, what their change is worth, and their estimation error."""

import numpy as np
import pandas as pd
import pytest
from support import BASIS, said, staff, valued
from support.panels import panel_of

from sojourn.bundle import inherit
from sojourn.estimation import fit_maintenance, fit_transitions, fit_workforce, follow_up
from sojourn.fixtures import synthetic_claims, typical_careers
from sojourn.fixtures.census import drawn_census
from sojourn.simulation import diff, pension, predict, reserve, simulate, value
from sojourn.simulation.ias19 import intervals

GLM = {"models": ["glm"], "select": dict.fromkeys(("turnover", "salary", "promotion"), "glm"), "from_year": 2019}


def a_year_earlier(census):
    known = census[census["year"] < 2025]
    return known.assign(exit_reason=known["exit_reason"].where(known["year"] < 2024))


@pytest.fixture(scope="module")
def steady():
    return drawn_census(3000, 1)


@pytest.fixture(scope="module")
def old(steady):
    return fit_workforce(a_year_earlier(steady), **GLM).bundle


def advice(result):
    return result.table.set_index("law")["recommendation"].to_dict()


def test_with_no_change_the_laws_are_kept(steady, old):
    assert set(advice(follow_up(old, census=steady)).values()) == {"keep"}
    assert set(advice(follow_up(old, census=a_year_earlier(steady))).values()) == {"untested"}


def test_turnover_up_by_half(steady, old):
    census = drawn_census(3000, 1, last_turnover=1.5)
    result, last = follow_up(old, census=census[census["year"] >= 2024]), census[census["year"] == 2024]
    assert advice(result) == {"turnover": "refit", "salary": "keep", "promotion": "keep"}
    turnover, others = result.table.iloc[0], last["exit_reason"].isin(["dismissal", "retirement"]).to_numpy()
    assert turnover["actual"] == (last["exit_reason"] == "resignation").sum()
    assert turnover["expected"] == pytest.approx(predict(old, last).table["turnover"] @ (1 - others / 2))

    new = fit_workforce(census, **GLM).bundle
    basis = BASIS | {"discount_rate": 0.035, "scale": "metallurgie", "turnover": old, "salary_growth": old}
    worth = diff(old, new, census=census, basis=basis).worth.set_index(["measure", "line"])["amount"]["dbo"]
    steps = worth[["turnover", "salary", "promotion"]]
    assert steps.sum() == pytest.approx(worth["total"])
    # Inflation differs each year, so any refit moves the level of pay. What the rise adds to that is on turnover.
    usual = diff(old, fit_workforce(steady, **GLM).bundle, census=census, basis=basis).worth["amount"][1:4].to_numpy()
    assert (steps - usual)["turnover"] < -5 * (steps - usual)[1:].abs().sum()
    for line, bundle in (("old", old), ("new", new)):
        assert worth[line] == pytest.approx(
            valued(census, **basis | {"turnover": bundle, "salary_growth": bundle}).total
        )
    kept = diff(old, inherit(new, old, ["salary", "promotion"]), census=census, basis=basis).worth
    assert kept["amount"][1:5].tolist() == [pytest.approx(steps["turnover"]), 0, 0, pytest.approx(steps["turnover"])]


def test_drift_pay_and_a_new_company(steady, old):
    latest = steady["year"] == 2025
    raised = steady.assign(salary=steady["salary"].mask(latest, steady["salary"] * 1.02))
    assert advice(follow_up(old, census=raised))["salary"] == "refit"
    drift = follow_up(old, census=steady.assign(sex=steady["sex"].mask(latest & (steady.index % 5 > 0), "F"))).tables[
        "drift"
    ]
    row = drift.set_index(["law", "variable"]).loc["turnover", "sex"]
    assert (row["index"], row["flagged"]) == (pytest.approx(0.4 * np.log(9), rel=0.1), True)
    renamed = follow_up(old, census=steady.assign(company=steady["company"].replace("S01", "S99")))
    assert "cannot score" in renamed.table["reason"][0]


def test_claims():
    claims = synthetic_claims(30_000, 1)
    old = fit_maintenance(claims, by="risk", observed_to="2024-12-31", graduate="whittaker", recompute=False).bundle
    result = follow_up(old, claims=claims, observed_to="2025-12-31")
    assert advice(result) == {"maintenance": "keep"}
    assert result.table["actual"][0] == pytest.approx((claims["end_date"].dt.year == 2025).sum(), rel=0.002)
    slower = claims.assign(end_date=claims["end_date"] + pd.Timedelta(days=30) * (claims["start_date"].dt.year == 2025))
    assert advice(follow_up(old, claims=slower, observed_to="2025-12-31")) == {"maintenance": "refit"}
    new, running = (
        fit_maintenance(slower, by="risk", observed_to="2025-12-31", recompute=False).bundle,
        claims[claims["end_date"].isna()],
    )
    terms = {"date": "2025-12-31", "rate": 0.02, "max_days": 700}
    worth = diff(old, new, claims=running, reserving=terms).worth.set_index(["measure", "line"])["amount"]
    assert worth["reserve", "maintenance"] == pytest.approx(
        reserve(new, running, **terms).total - reserve(old, running, **terms).total
    )


def test_passages_and_claims_carried_over():
    random = np.random.default_rng(0)
    start = pd.Timestamp("2021-01-01") + pd.to_timedelta(random.integers(0, 1826, 8000), "D")
    end = pd.Series(start + pd.to_timedelta(random.geometric(1 / 300, 8000) - 1, "D"))
    draws, recent = random.random(8000), end.dt.year == 2025

    def claims(share):
        reasons = np.where(draws < np.where(recent, share, 0.1), "invalidité", "reprise")
        return pd.DataFrame({"start_date": start, "end_date": end, "exit_reason": reasons})

    terms = {"causes": True, "day_zero_only": True, "graduate": "whittaker", "recompute": False}
    old = fit_maintenance(claims(0.1), observed_to="2024-12-31", **terms).bundle
    same, more = (follow_up(old, claims=claims(share), observed_to="2025-12-31") for share in (0.1, 0.3))
    covered = (end - start).dt.days < old.laws["maintenance.graduated"].curves[()].last_day
    assert advice(same) == {"maintenance": "keep"} and same.table["actual"][0] == (recent & covered).sum()
    assert advice(more) == {"maintenance": "refit"} and "invalidity" in more.table["reason"][0]
    only_new = claims(0.1).query("start_date >= '2025-01-01'")
    assert advice(follow_up(old, claims=only_new, observed_to="2025-12-31")) == {"maintenance": "untested"}


def test_durations_by_hand():
    """Half leave on each day. Of 100 new claims, 80 leave on the first, and the others on the second."""
    old = fit_maintenance(
        pd.DataFrame({"entry": 0, "exit": [1, 2, 2], "event": [1, 1, 0], "weight": [200, 100, 100]}), recompute=False
    )
    new = pd.DataFrame({"entry": 0, "exit": [1, 2], "event": 1, "weight": [80, 20]})
    row = follow_up(old.bundle, claims=new).tables["actual_expected"].iloc[0]
    margin = 2.5758293 * np.sqrt(30 * (1 + 60 / 300)) / 120
    assert row[["actual", "expected", "lower"]].tolist() == pytest.approx(
        [100, 60, (np.sqrt(100 / 60) - margin) ** 2 - 1]
    )


def test_a_panel():
    def people(movers):
        return panel_of(*["aba"] * 100, *["aab"] * movers, *["aaa"] * (400 - movers), *["bbb"] * 50, *["baa"] * 10)

    old = fit_transitions(people(0).query("period < period.max()"), hold_out=0).bundle
    moves = follow_up(old, panel=people(200)).tables["actual_expected"].set_index("group")
    capitals = people(200).assign(state=lambda rows: rows["state"].str.upper())
    pd.testing.assert_frame_equal(follow_up(old, panel=capitals).tables["actual_expected"].set_index("group"), moves)
    assert moves.loc["all", "exposure"] == 560
    assert moves.loc["a → b", ["actual", "expected", "flagged"]].tolist() == [
        200,
        pytest.approx(410 / 5, rel=1e-3),
        True,
    ]


def test_standard_error_of_the_dbo_against_its_spread():
    people, found = staff(*[(age, 5) for age in range(30, 60, 3)]), []
    for seed in range(30):
        random = np.random.default_rng(seed)
        ages = random.uniform(20, 64, 3000)
        quits = random.random(3000) < 1 / (1 + np.exp(1 + ages / 20))
        census = pd.DataFrame(
            {"year": 2024, "employee_id": range(3000), "age": ages, "exit_reason": np.where(quits, "resignation", "")}
        )
        bundle = fit_workforce(
            census, models=["glm"], laws=["turnover"], select={"turnover": "glm"}, last_year="known"
        ).bundle
        result = valued(people, {"sensitivities": seed < 3}, turnover=bundle)
        found.append((result.total, result.tables["intervals"]["std_error"].iloc[-1] if seed < 3 else np.nan))
    totals, errors = np.array(found).T
    assert np.nanmean(errors) == pytest.approx(totals.std(ddof=1), rel=0.3)


def test_error_of_a_flat_growth_by_hand_and_on_a_sample(steady, monkeypatch):
    """A DBO due in n years moves by n times the error in the log of growth."""
    fit = fit_workforce(steady, models=["classical"], laws=["salary"], from_year=2022)
    error = fit.bundle.laws["salary.classical"].error.coefficients.item()
    both = steady.merge(steady.assign(year=steady["year"] - 1), on=["employee_id", "year", "category"]).query(
        "year >= 2022"
    )
    ratios = both["salary_y"] / both["work_rate_y"] / both["salary_x"] * both["work_rate_x"]
    ratios /= ratios.groupby(both["year"]).transform("mean")
    # The flat rate is a mean weighted by relative pay × service², at the middle of the year.
    pay = np.log(both["salary_x"] / both["work_rate_x"])
    service = both["year"] + 1.5 - (1970 + both["hire_date_x"].to_numpy("M8[D]").astype(int) / 365.25)
    weights = np.exp(pay - pay.groupby(both["year"]).transform("mean")) * service**2
    spread = np.sqrt(((ratios / np.average(ratios, weights=weights) - 1) ** 2).mean())
    assert error == pytest.approx(spread * np.linalg.norm(weights) / weights.sum(), rel=0.01)
    monkeypatch.setattr(intervals, "_SAMPLE", 100)
    result = value(steady, BASIS | {"scale": "metallurgie", "salary_growth": fit.bundle})
    years = result.employees["retirement_age"] - result.employees["age"]
    assert result.tables["intervals"]["std_error"][0] == pytest.approx(
        error * result.employees["dbo"] @ years, rel=0.01
    )


def test_the_other_results_show_and_plot(steady, old):
    panel = panel_of("aab", "b<a")
    results = [
        predict(old, steady),
        pension("oasdi", typical_careers()),
        follow_up(old, census=steady),
        diff(old, old),
        simulate(fit_transitions(panel_of("aab", "bba")).bundle, panel[panel["state"] != "<"], periods=3),
    ]
    for result in results:
        assert result._repr_html_().startswith("<table")
        assert result.plot().has_data()
        assert all(isinstance(each, pd.DataFrame) for each in result.tables.values())


def test_a_gap_in_the_extract_is_not_a_change_in_the_law(steady, old):
    last = steady["year"] == 2024
    respelt = steady.assign(
        exit_reason=steady["exit_reason"].mask(last & (steady["exit_reason"] == "resignation"), "Départ")
    )
    for census, words in (
        (respelt, "'Départ' are new"),
        (steady.assign(exit_reason=steady["exit_reason"].mask(last)), "100% of the new exits have no reason"),
        (steady[steady["year"] == 2025], "censuses of 2024 and 2025"),
    ):
        row = follow_up(old, census=census).table.iloc[0]
        assert (row["recommendation"], words in row["reason"]) == ("untested", True), row["reason"]
    cheap = steady.assign(salary=steady["salary"].mask(steady["category"] == "Cadre", steady["salary"] / 3))
    assert follow_up(old, census=cheap).table["actual"][2] == follow_up(old, census=steady).table["actual"][2]


def test_a_kept_law_is_read_as_its_own_fit_read(steady, old):
    wider = fit_workforce(
        a_year_earlier(steady), models="classical", turnover_reason=["resignation", "dismissal"], from_year=2022
    )
    tables = [follow_up(each, census=steady).table for each in (old, inherit(wider.bundle, old, "turnover"))]
    assert tables[0].iloc[0].tolist() == tables[1].iloc[0].tolist()


@pytest.mark.parametrize(
    "settings",
    [{"method": "grouped", "period": 90}, {"method": "actuarial", "period": 90}, {"graduate": "moving-average"}],
)
def test_the_bias_of_a_method_is_not_a_change(settings):
    random = np.random.default_rng(0)
    start = pd.Timestamp("2020-01-01") + pd.to_timedelta(random.integers(0, 2192, 40_000), "D")
    claims = pd.DataFrame(
        {"start_date": start, "end_date": start + pd.to_timedelta(random.geometric(1 / 60, 40_000) - 1, "D")}
    )
    old = fit_maintenance(claims, observed_to="2024-12-31", recompute=False, **settings).bundle
    assert follow_up(old, claims=claims, observed_to="2025-12-31").table["gap"][0] == pytest.approx(0, abs=0.04)
    closed = follow_up(old, claims=claims[claims["end_date"] < "2026"], observed_to="2025-12-31")
    assert "no claim is open" in closed.table["reason"][0]


def test_a_law_with_memory_needs_its_history():
    panel = panel_of(*["aaaab", "abbaa", "bbaab", "aabba"] * 20)
    old = fit_transitions(panel.query("period < period.max()"), terms="duration", hold_out=0).bundle
    assert "needs the history" in follow_up(old, panel=panel.query("period > period.max() - 2")).table["reason"][0]


def test_stale_extracts_and_frozen_salaries_are_named(steady):
    assert said(
        fit_maintenance(synthetic_claims(500), observed_to="2026-12-31", recompute=False), "latest date is 2025"
    )
    frozen = steady.query("year > 2022").assign(salary=30_000, work_rate=1)
    assert said(fit_workforce(frozen, models="glm", laws=["turnover", "salary"]), "Salary growth is skipped")
