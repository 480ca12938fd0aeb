"""Tails, the maximum duration, and passages on the closing day. Values from R are printed by tests/r/graduation.R."""

import numpy as np
import pandas as pd
import pytest
from support import codes, fit, refused, survival
from support.claims import SEVEN, geometric, graduation_of, hospital_accidents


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
    assert "no-tail" in codes(fit(SEVEN, tail="weibull"))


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


def test_a_tail_is_not_used_where_the_data_reach_the_maximum_duration():
    claims = geometric(2000, 0.01)
    assert graduation_of(fit(claims, tail="weibull", max_duration=300)).tail is None
    assert graduation_of(fit(claims, tail="weibull", max_duration=300, tail_from=5)).tail.applies == 5


def test_a_law_with_no_tail_stops_short_of_its_maximum_duration():
    result = fit([(0, 5, 1), (0, 20, 0)], max_duration=365)
    assert "no-tail" in codes(result)
    assert graduation_of(result).closed_on is None


def test_a_maximum_duration_before_any_entry_is_refused():
    with refused("max-duration-before-entry", "--max-duration 90", setting="max_duration"):
        fit([(90, 100, 1)], max_duration=90)


def test_claims_that_outlast_the_maximum_duration_count_in_full_under_the_actuarial_method():
    # Period 2 starts with 24 claims: 11 end in it, 2 are censored in it, and 11 outlast it. So 24 − 2/2 are exposed.
    claims = [(0, 10, 1, 20), (0, 45, 1, 11), (0, 50, 0, 2), (0, 100, 1, 11)]
    result = fit(claims, method="actuarial", max_duration=60, min_at_risk=1)
    period = result.tables["graduated"].set_index("period").loc[2]
    assert (period["exposure"], period["raw_rate"]) == (23, pytest.approx(11 / 23))
    assert survival(result, [59], law="graduated") == pytest.approx(
        survival(result, [30], law="graduated")[0] * (1 - 11 / 23 * 29 / 30)
    )
