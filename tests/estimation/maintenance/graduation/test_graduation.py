"""Graduation, tails and positioning. Values from R are printed by tests/r/graduation.R."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import expit, logit
from support import age_table, fit, said, survival
from support.claims import PUBLISHED, geometric, hospital_accidents
from support.spells import SEVEN, any_spells, methods

from sojourn import InputError
from sojourn.estimation.maintenance.fit import workings_of
from sojourn.estimation.whittaker import whittaker
from sojourn.fixtures import sofaxis_spells, synthetic_claims, true_survival

CLIFFS = {"breaks": ["MAL:13", "LM:37", "LD:61"], "max_duration": ["2190", "MAL:1095", "LM:1460"]}
SYNTHETIC = {"by": "risk,employer", "observed_to": "2025-12-31"}


def graduation_of(result):
    return next(iter(workings_of(result).graduations.values()))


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


def test_two_dimensions_against_mgcv():
    age, period = np.indices((8, 10))
    exposure = 400.0 - 30 * period + 10 * age
    exits = (
        np.round(exposure * expit(-0.5 - np.sqrt(period) / 2 + np.sin(age / 2) / 3))
        + (7 * age + 11 * period**2) % 23
        - 11
    )
    chosen = whittaker(exits, exposure)
    assert (chosen.smoothing, chosen.age_smoothing) == pytest.approx((29.7541798, 29.0902316), rel=0.03)
    fixed, cells = whittaker(exits, exposure, (), 29.7541798, 29.0902316), [0, 19, 44, 79]
    assert fixed.rates.T.ravel()[cells] == pytest.approx([0.347778373, 0.296242176, 0.208497157, 0.139769770], rel=1e-6)
    assert fixed.error.T.ravel()[cells] == pytest.approx(
        [0.0911127770, 0.0622917344, 0.0696264229, 0.1540252474], rel=1e-6
    )
    assert fixed.leverage.sum() == pytest.approx(24.9264489, rel=1e-6)
    assert logit(fixed.draws(np.random.default_rng(0), 4000)).std(axis=0) == pytest.approx(fixed.error, rel=0.05)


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
    likely = {segment: each.likely_breaks for segment, each in workings_of(result).graduations.items()}
    assert all(37 in likely["LM", employer] and not likely["AT", employer] for employer in "HP")
    assert 13 in likely["MAL", "P"]
    assert said(result, "LM / H", "37", "--breaks")


def test_moving_average_by_hand():
    table = fit([(0, 1, 1), (0, 1, 1), (0, 2, 1), (0, 3, 1)], period=1, graduate="moving-average").tables["graduated"]
    assert table["survivors"].tolist() == pytest.approx([10_000, 7500, 3750, 1250])


def test_weibull_tail_against_r():
    tail = graduation_of(hospital_accidents(tail="weibull", tail_from=25)).tail
    assert tail.parameters == pytest.approx([-2.647374748, -0.312345658], rel=1e-6)
    assert np.sqrt(np.diag(tail.covariance)) == pytest.approx([0.0765807291, 0.2478151191], rel=1e-4)


def test_tail_and_maximum_duration_reach_past_the_data():
    """The weights are exactly what a daily exit rate of 1% leaves, up to censoring on day 180."""
    claims = [*((0, day, 1, 500 * 0.99 ** (day - 1)) for day in range(1, 181)), (0, 180, 0, 50_000 * 0.99**180)]
    assert np.isnan(survival(fit(claims, graduate="whittaker"), 181, "graduated"))
    assert survival(fit(claims, tail="exponential"), 390, "graduated") == pytest.approx(0.99**390, rel=2e-3)
    assert survival(fit(claims, max_duration=365), [360, 365, 999], "graduated") == pytest.approx(
        [0.99**360, 0, 0], rel=2e-3
    )
    whole, cut = (
        survival(fit(claims, **each), [99, 100], "graduated") for each in ({"breaks": 4}, {"max_duration": 100})
    )
    assert cut == pytest.approx([whole[0], 0], rel=1e-3)
    assert said(fit(SEVEN, tail="weibull"), "too few exits to fit a tail")


def test_a_tail_leaves_observed_periods_and_breaks_alone():
    thin = [(0, day, 1, n) for day, n in ((5, 50), (20, 20), (45, 10), (75, 5), *((d, 1) for d in range(100, 360, 28)))]
    thin.append((0, 365, 0, 5))
    days = [30, 180, 360]
    assert survival(fit(thin, max_duration=1095), days, "graduated") == pytest.approx(
        survival(fit(thin, graduate="whittaker"), days, "graduated")
    )
    assert survival(fit(thin, max_duration=1095), 720, "graduated") > 0.005
    table = hospital_accidents(breaks=13, tail="exponential", tail_from=6).tables["graduated"]
    assert table["exit_rate"][13] == pytest.approx(table["raw_rate"][13])
    assert table["rate_source"][[5, 6, 13, 14]].tolist() == ["graduated", "tail", "break", "tail"]
    assert survival(fit(geometric(2000, 0.01), from_day=90, tail="exponential", tail_from=2), 90, "graduated") == 1


@pytest.mark.parametrize("reason", ["recovery", "invalidity"])
def test_one_exit_does_not_decide_the_passages_at_closing(reason):
    """Of the 300 claims that run past day 100, 90 end in invalidity; so do about 30% of those before."""
    rows = [
        (0, 50, 1, 70, "recovery"),
        (0, 50, 1, 30, "invalidity"),
        (0, 95, 1, 1, reason),
        (0, 200, 1, 210, "recovery"),
        (0, 200, 1, 90, "invalidity"),
    ]
    claims = pd.DataFrame(rows, columns=["entry", "exit", "event", "weight", "exit_reason"])
    curve = graduation_of(fit(claims, causes=True, max_duration=100)).all_ages.curve
    assert curve.passage[0, -1] == pytest.approx(0.3, abs=0.001)
    assert curve.passage_draws[:, -1].std() == pytest.approx(np.sqrt(0.7 / 0.3 / 301), rel=0.15)


def test_a_rule_names_values_in_the_order_of_the_columns():
    pairs = [("1", "1"), ("1", "2"), ("2", "1"), ("AT/MP", "2")]
    claims = pd.concat([geometric(300, 0.005).assign(a=a, b=b) for a, b in pairs])
    curves = (
        fit(claims, by="a,b", max_duration=["120", "*/1:90", "1/2:60", "AT/MP/2:30"])
        .bundle.laws["maintenance.graduated"]
        .curves
    )
    assert [curves[pair].last_day for pair in pairs] == [90, 60, 90, 30]
    with pytest.raises(InputError, match="more than one column"):
        fit(claims, by="a,b", max_duration="1:90")


def test_positioning_by_hand(tmp_path):
    """The reference loses half each month; 300 of 400 claims leave in month 1, so the observed factor is 2.

    With full credibility at 1,200 exits, credibility is ½ and the factor 1.5.
    """
    reference = age_table(tmp_path / "ref.csv", {40: [10_000, 5000, 2500, 1250]})
    options = {"reference": reference, "table_month": 30, "reference_age": 40, "position": True}
    claims = [(0, 15, 1, 300), (0, 30, 0, 100)]
    result = fit(claims, full_credibility=1200, **options)
    assert survival(result, [30, 60, 90], "graduated") == pytest.approx([0.5**1.5, 0.5**3, 0])
    assert said(result, "multiplied by 1.500", "50%")
    assert said(fit([*claims, (0, 200, 1, 20)], **options), "not positioned")
    assert said(fit(claims, max_duration=200, **options), "not positioned")
    assert survival(fit(claims, full_credibility=300, **options), 30, "graduated") == pytest.approx(0.25, rel=1e-6)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"breaks": "LM:37"}, "matches no segment"),
        ({"breaks": "thirteen"}, "not a whole number"),
        ({"max_duration": "10,20"}, "one number at a time"),
        ({"by_age": True}, "--by-age needs it"),
        ({"position": True}, "no effect without --reference"),
        ({"graduate": "moving-average", "breaks": 13}, "no effect without --graduate whittaker"),
        ({"threshold": {"backtest": 0.2}}, "no effect without --dossier"),
        ({"dossier": True, "threshold": ["bactest=0.2"]}, "Did you mean 'backtest'"),
    ],
)
def test_bad_settings(settings, message):
    with pytest.raises(InputError, match=message):
        fit(SEVEN, **settings)


def test_size_limit():
    with pytest.raises(InputError, match="limited to 1,500 periods"):
        fit([(0, 2000, 1)], period=1, graduate="whittaker")
