"""Last year's workforce laws on this year's censuses."""

import numpy as np
import pandas as pd
import pytest
from support import (
    BASIS,
    codes,
    notice,
    valued,
)
from support.follow_up import GLM, a_year_earlier, advice, old_bundle, steady_census
from support.panels import panel_of
from support.reports import assert_fit_for_a_client

from sojourn.bundle import inherit
from sojourn.estimation import fit_maintenance, fit_transitions, fit_workforce, follow_up
from sojourn.estimation.follow_up import messages
from sojourn.fixtures import synthetic_claims, typical_careers
from sojourn.fixtures.census import drawn_census
from sojourn.reports.follow_up.report import follow_up_report
from sojourn.reports.follow_up.section_names import SECTION_NAMES
from sojourn.simulation import diff, pension, predict, simulate


@pytest.fixture
def steady():
    return steady_census()


@pytest.fixture
def old():
    return old_bundle()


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
    assert advice(renamed)["turnover"] == "refit"
    assert "'company S99'" in renamed.table["reason"][0]


def test_a_gap_in_the_extract_is_not_a_change_in_the_law(steady, old):
    last = steady["year"] == 2024
    respelt = steady.assign(
        exit_reason=steady["exit_reason"].mask(last & (steady["exit_reason"] == "resignation"), "Départ")
    )
    for census, reason in (
        (respelt, messages.new_exit_reasons(["Départ"])),
        (steady.assign(exit_reason=steady["exit_reason"].mask(last)), messages.exits_without_reason(share=1)),
        (steady[steady["year"] == 2025], messages.censuses_needed(2024)),
    ):
        result = follow_up(old, census=census)
        row = result.table.iloc[0]
        assert (row["recommendation"], row["reason"]) == ("untested", str(reason))
        assert_fit_for_a_client(follow_up_report(result._origin.outcome, synthetic=True), SECTION_NAMES)
    cheap = steady.assign(salary=steady["salary"].mask(steady["category"] == "Cadre", steady["salary"] / 3))
    assert follow_up(old, census=cheap).table["actual"][2] == follow_up(old, census=steady).table["actual"][2]


def test_a_kept_law_is_read_as_its_own_fit_read(steady, old):
    wider = fit_workforce(
        a_year_earlier(steady), models="classical", turnover_reason=["resignation", "dismissal"], from_year=2022
    )
    tables = [follow_up(each, census=steady).table for each in (old, inherit(wider.bundle, old, "turnover"))]
    assert tables[0].iloc[0].tolist() == tables[1].iloc[0].tolist()


def test_stale_extracts_and_frozen_salaries_are_named(steady):
    stale = fit_maintenance(synthetic_claims(500), observed_to="2026-12-31", recompute=False)
    assert "window-too-long" in codes(stale)
    assert "2025" in str(notice(stale, "window-too-long"))
    frozen = steady.query("year > 2022").assign(salary=30_000, work_rate=1)
    result = fit_workforce(frozen, models="glm", laws=["turnover", "salary"])
    assert "law-skipped" in codes(result)
    assert list(result.selected) == ["turnover"]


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
