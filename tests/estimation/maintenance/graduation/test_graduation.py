"""Whittaker-Henderson and the moving average. Values from R are printed by tests/r/graduation.R."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import logit
from support import fit, refused, spells, survival
from support.claims import PUBLISHED, SEVEN, any_spells, geometric, graduation_of, hospital_accidents, methods

from sojourn.estimation.maintenance.fit import details_of
from sojourn.fixtures import sofaxis_spells, synthetic_claims, true_survival

CLIFFS = {"breaks": ["MAL:13", "LM:37", "LD:61"], "max_duration": ["2190", "MAL:1095", "LM:1460"]}
SYNTHETIC = {"by": "risk,employer", "observed_to": "2025-12-31"}


def test_the_example_of_the_manual():
    """It is in docs/graduation.md. At the maximum, actual − expected exits = λ × second difference × (1, −2, 1)."""
    claims = [(0, 15, 1, 500), (0, 45, 1, 100), (0, 75, 1, 200), (0, 90, 0, 200)]
    table = fit(claims, smoothing=10).tables["graduated"][1:]
    assert table["exposure"].tolist() == pytest.approx([1000, 500, 400])
    assert table["exit_rate"].round(5).tolist() == [0.48254, 0.26984, 0.45635]
    assert table["survivors"].round().tolist() == [5175, 3778, 2054]
    second_difference = logit(table["exit_rate"].to_numpy()) @ [1, -2, 1]
    assert round(second_difference, 3) == 1.746
    residuals = table["exits"] - table["exposure"] * table["exit_rate"]
    assert residuals.tolist() == pytest.approx(10 * second_difference * np.array([1, -2, 1]), rel=1e-6)
    assert fit(claims, breaks=2).tables["graduated"]["exit_rate"][1:].tolist() == pytest.approx([0.5, 0.2, 0.5])


@pytest.mark.parametrize(
    ("breaks", "smoothing", "degrees", "rates", "errors"),
    [
        (
            [], 38.2547285, 22.3981098,
            [0.7261372143, 0.1165381671, 0.0831238492, 0.0678623924, 0.0817733222],
            [0.00929784265, 0.04075451651, 0.06099387672, 0.09246012662, 0.26138457450],
        ),
        (
            [13], 35.8267791, 23.8175967,
            [0.7261605826, 0.1164176654, 0.0884955752, 0.0677322475, 0.0818609604],
            [0.00929896771, 0.04104324820, 0.07807003190, 0.09337702883, 0.26257124091],
        ),
    ],
)  # fmt: skip
def test_one_dimension_against_mgcv(breaks, smoothing, degrees, rates, errors):
    chosen = graduation_of(hospital_accidents(graduate="whittaker", breaks=breaks)).all_ages.smoothed
    assert (chosen.smoothing, chosen.leverage.sum()) == pytest.approx((smoothing, degrees), rel=3e-3)
    table = hospital_accidents(smoothing=smoothing, breaks=breaks).tables["graduated"].loc[[1, 6, 13, 24, 47]]
    assert table["exit_rate"].tolist() == pytest.approx(rates, rel=1e-6)
    assert ((logit(table["rate_upper"]) - logit(table["exit_rate"])) / 1.959964).tolist() == pytest.approx(
        errors, rel=1e-5
    )


@given(any_spells, methods, st.integers(2, 12), st.lists(st.integers(1, 6), max_size=2))
def test_total_exits_are_preserved(rows, method, period, breaks):
    table = fit(rows, method=method, period=period, graduate="whittaker", breaks=breaks).tables["graduated"]
    assert table["exposure"] @ table["exit_rate"] == pytest.approx(sum(row[2] * row[3] for row in rows), abs=2e-3)
    assert table["survivors"].is_monotonic_decreasing


def test_exposure_by_hand_where_exits_are_few():
    """Period 1: four claims, and one for 6 days in 10. Period 2: two, less 2 days censored, and one for 8 days."""
    assert fit(SEVEN, period=10, graduate="whittaker").tables["graduated"]["exposure"].tolist() == pytest.approx(
        [0, 4.6, 2.6, 1]
    )


@pytest.fixture(scope="module")
def synthetic():
    claims = synthetic_claims(60_000, seed=7)
    return claims, fit(claims, **SYNTHETIC, **CLIFFS)


def test_raw_rate_is_kaplan_meier_where_exits_are_many(synthetic):
    _, result = synthetic
    busy = result.tables["graduated"].merge(result.table, on=["risk", "employer", "period"]).query("exits_x >= 100")
    assert len(busy) > 40
    np.testing.assert_allclose(busy["raw_rate"], busy["exit_rate_y"], rtol=1e-9)


def test_closer_to_the_true_law_than_raw_rates_and_moving_averages(synthetic):
    claims, result = synthetic
    moving = fit(claims, graduate="moving-average", **SYNTHETIC).tables["graduated"]
    covered = []
    for (risk, employer), table in result.tables["graduated"].groupby(["risk", "employer"]):
        table = table.iloc[1:-1].set_index("period")
        law = true_survival(30 * np.arange(len(table) + 1), risk, employer)
        truth = 1 - law[1:] / law[:-1]
        rivals = [
            table["raw_rate"],
            table["raw_rate"].rolling(3, center=True, min_periods=1).mean(),
            moving.query("risk == @risk and employer == @employer").set_index("period")["exit_rate"],
        ]
        ours, *others = (((rates.reindex(table.index) - truth) ** 2).mean() for rates in [table["exit_rate"], *rivals])
        assert ours < min(others)
        covered += list((table["rate_lower"] <= truth) & (truth <= table["rate_upper"]))
    assert np.mean(covered) >= 0.92


def test_a_cliff_stays_on_its_day(synthetic):
    before, after = survival(synthetic[1], [1094, 1095], "graduated", risk="LM", employer="P")
    truth = true_survival(np.array([1094, 1095]), "LM", "P")
    assert after / before == pytest.approx(truth[1] / truth[0], abs=0.05)


def test_table_by_age_is_closer_to_the_truth_than_its_raw_cells(synthetic):
    claims = synthetic[0].query("risk == 'MAL' and employer == 'P'")
    result = fit(claims, observed_to="2025-12-31", by_age=True, breaks=13, max_duration=1095)
    table = result.tables["by_age"]
    cells = table.query("1 <= period <= 36 and exposure > 0")
    assert cells["exposure"] @ cells["exit_rate"] == pytest.approx(cells["exits"].sum(), rel=1e-6)
    laws = {age: true_survival(30 * np.arange(37), "MAL", "P", age) for age in range(22, 63)}
    truth = [1 - laws[age][k] / laws[age][k - 1] for age, k in zip(cells["entry_age"], cells["period"], strict=True)]
    assert ((cells["exit_rate"] - truth) ** 2).mean() < ((cells["raw_rate"] - truth) ** 2).mean() / 10
    for age in (30, 55):
        assert survival(result, 90, "by_age", age) == pytest.approx(laws[age][3], rel=0.06)
    assert result.tables["by_age_survivors"].columns[:3].tolist() == ["entry_age", "m0", "m1"]


def test_published_cliffs_are_suggested():
    result = fit(
        sofaxis_spells().query("secondary_risks == 'with'"), by="risk,employer", graduate="whittaker", **PUBLISHED
    )
    likely = {segment: each.likely_breaks for segment, each in details_of(result).graduations.items()}
    assert all(37 in likely["LM", employer] and not likely["AT", employer] for employer in "HP")
    assert 13 in likely["MAL", "P"]
    told = {
        notice.text.values["name"]: notice.text.values["periods"]
        for notice in details_of(result).notices
        if notice.code == "likely-breaks"
    }
    assert 37 in told["LM / H"]


def test_moving_average_by_hand():
    table = fit([(0, 1, 1), (0, 1, 1), (0, 2, 1), (0, 3, 1)], period=1, graduate="moving-average").tables["graduated"]
    assert table["survivors"].tolist() == pytest.approx([10_000, 7500, 3750, 1250])


def test_a_rule_names_values_in_the_order_of_the_columns():
    pairs = [("1", "1"), ("1", "2"), ("2", "1"), ("AT/MP", "2")]
    claims = pd.concat([geometric(300, 0.005).assign(a=a, b=b) for a, b in pairs])
    curves = (
        fit(claims, by="a,b", max_duration=["120", "*/1:90", "1/2:60", "AT/MP/2:30"])
        .bundle.laws["maintenance.graduated"]
        .curves
    )
    assert [curves[pair].last_day for pair in pairs] == [90, 60, 90, 30]
    with refused("ambiguous-segment", "1:90", setting="max_duration"):
        fit(claims, by="a,b", max_duration="1:90")


def test_size_limit():
    with refused("graduated-table-too-large", "1,500", setting="period"):
        fit([(0, 2000, 1)], period=1, graduate="whittaker")


@pytest.mark.parametrize(
    ("settings", "code", "fact"),
    [
        ({"breaks": "LM:37"}, "unknown-segment", "LM:37"),
        ({"breaks": "thirteen"}, "invalid-selector", "'thirteen'"),
        ({"max_duration": "10,20"}, "several-numbers", "'10,20'"),
        ({"by_age": True}, "missing-column", "--by-age"),
        ({"position": True}, "setting-without-effect", "--reference"),
        ({"graduate": "moving-average", "breaks": 13}, "setting-without-effect", "--graduate whittaker"),
        ({"threshold": {"backtest": 0.2}}, "setting-without-effect", "--dossier"),
        ({"dossier": True, "threshold": ["bactest=0.2"]}, "unknown-setting", "'backtest'"),
    ],
)
def test_bad_settings(settings, code, fact):
    with refused(code, fact):
        fit(SEVEN, **settings)


def test_claims_that_cannot_be_graduated():
    with refused("graduation-needs-whole-days"):
        fit([(0, 1.5, 1)], graduate="whittaker")
    with refused("no-plausible-age", setting="by_age"):
        fit(spells(SEVEN).assign(entry_age=99), by_age=True)
