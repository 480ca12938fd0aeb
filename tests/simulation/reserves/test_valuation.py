"""The reserve of claims in incapacity, by hand and against a plain loop."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import (
    codes,
    fit,
    notice,
    refused,
    spells,
)
from support.claims import any_spells, figures
from support.reserves import BORN, LAW, TODAY, open_claims, valued

from sojourn.fixtures import synthetic_claims, true_survival
from sojourn.simulation import reserve


def test_the_example_of_the_manual():
    """docs/reserves.md: ten days are certain, and the next seventy have a chance of 0.2 / 0.5."""
    law = [(0, 10, 1, 500), (0, 30, 1, 300), (0, 100, 1, 200)]
    claim = pd.DataFrame({"claim_id": ["A"], "start_date": ["2025-12-12"], "daily_benefit": [50]})
    undiscounted = valued(claim, law)
    assert undiscounted.claims["seniority"].item() == 20
    assert undiscounted.total == pytest.approx(50 * (10 + 0.4 * 70))

    discount = 1.02 ** (-np.arange(1, 81) / 365.25)
    assert (discount[:10].sum(), discount[10:].sum()) == pytest.approx((9.9970, 69.8276), abs=5e-5)
    summary = valued(claim, law, rate=0.02, margin=0.05).summary
    assert (summary["best_estimate"], summary["reserve"]) == pytest.approx((1896.40, 1991.22), abs=0.005)


def test_by_hand():
    """Open at the end of day 1: 1, 3, 399 or 399 days remain. At day 2: 2, 398 or 398."""
    result = valued(open_claims(1, 2, 399))
    assert result.claims["reserve"].tolist() == pytest.approx([10 * 802 / 4, 10 * 798 / 3, 10])
    assert result.total == pytest.approx(2005 + 2660 + 10)


def test_discounting_and_yearly_cash_flows():
    result = valued(open_claims(10), rate=0.05)
    v = 1.05 ** (-1 / 365.25)
    assert result.total == pytest.approx(10 * v * (1 - v**390) / (1 - v))
    flows = result.tables["cash_flows"]
    assert flows["year"].tolist() == [2026, 2027]
    assert flows["payments"].tolist() == pytest.approx([3650, 250])
    assert flows["present_value"].sum() == pytest.approx(result.total)


def test_revaluation_raises_the_cash_flows():
    growth = 1.02 ** (np.arange(1, 391) / 365.25)
    flows = valued(open_claims(10), revaluation=0.02, rate=0.05).tables["cash_flows"]
    assert flows["payments"].tolist() == pytest.approx([10 * growth[:365].sum(), 10 * growth[365:].sum()])


def test_nothing_is_paid_within_the_deductible():
    assert valued(open_claims(10, paid_from=TODAY + pd.Timedelta(days=21))).total == pytest.approx(10 * (400 - 30))


@pytest.mark.parametrize(
    ("columns", "settings", "days"),
    [
        ({}, {"deductible": 30}, 370),
        ({}, {"max_days": 100}, 90),
        ({"days_worked": 4}, {}, 394),
        ({"birth_date": "1962-02-01"}, {"age_limit": 64}, 31),
        ({"birth_date": "1963-01-11"}, {"age_limit": 62.75}, 0),
        ({}, {"margin": 0.1}, 429),
        ({}, {"rate": 0.03, "revaluation": 0.03}, 390),
    ],
)
def test_limits_by_hand(columns, settings, days):
    assert valued(open_claims(10, **columns), **settings).total == pytest.approx(10 * days)


def test_a_claim_with_no_day_left_is_worth_zero_even_beyond_the_law():
    claims = open_claims(500, 10, birth_date=[BORN, "1960-01-01"])
    result = valued(claims, max_days=450, age_limit=64)
    assert result.claims["status"].tolist() == ["rights_ended", "past_age_limit"]
    assert result.claims["reserve"].tolist() == [0, 0]
    assert {"rights-ended", "past-age-limit"} <= codes(result)
    assert "beyond-law" not in codes(result)


def test_claim_beyond_the_law_is_reported_not_zero(sojourn):
    fit(LAW).bundle.save("laws.bundle")
    open_claims(399, 400, 900).to_csv("open.csv", index=False)
    run = sojourn("reserve laws.bundle open.csv --date 2025-12-31 --rate 0 --out out")
    result = valued(open_claims(399, 400, 900))
    assert [figures(result, "beyond-law")[name] for name in ("n", "day", "amount")] == [2, 400, 20]
    assert str(notice(result, "beyond-law")) in run.err
    table = pd.read_csv("out/reserves.csv", dtype={"claim_id": str})
    assert table["claim_id"].tolist() == ["000", "001", "002"]
    assert table["reserve"].isna().tolist() == [False, True, True]
    assert table["status"].tolist() == ["valued", "beyond_law", "beyond_law"]
    summary = json.loads(Path("out/summary.json").read_text())
    assert (summary["reserve"], summary["not_valued"]) == (pytest.approx(10), 2)


def test_weak_laws_speak_up():
    assert notice(valued(open_claims(5), [(10, 20, 1)]), "before-law").text.values["day"] == 10
    assert notice(valued(open_claims(5), [(0, 20, 0)]), "open-tail").text.values["share"] == pytest.approx(1)


def test_seniority_after_the_law_reached_zero_uses_later_entrants():
    assert valued(open_claims(6), [(0, 2, 1), (5, 8, 1), (5, 10, 1)]).total == pytest.approx(30)


def test_claims_that_are_not_open_are_left_out_aloud():
    result = valued(open_claims(10, 10, 0, end_date=[None, TODAY, None]))
    assert result.claims["claim_id"].tolist() == ["000"]
    assert notice(result, "not-open").text.values["n"] == 2


def test_unknown_segment_and_fallback():
    bundle = fit(spells(LAW).assign(risk=["A", "A", "B", "B"]), by="risk").bundle
    claims = open_claims(3, 3, 3, risk=["A", "B", "C"])
    with refused("unknown-segment", "row 3, column 'risk': 'C'", setting="fallback"):
        reserve(bundle, claims, date=TODAY, rate=0)
    result = reserve(bundle, claims, date=TODAY, rate=0, fallback={"risk": "A"})
    totals = result.tables["segments"].set_index("risk")["reserve"].to_dict()
    assert totals == pytest.approx({"A": 10, "B": 3970, "C": 10})
    fallback = notice(result, "fallback").text.values
    assert (fallback["name"], fallback["other"]) == ("C", "A")


def test_rate_in_percent_is_refused():
    with refused("invalid-rate", "0.035", "3.5%", setting="rate"):
        valued(open_claims(1), rate=3.5)


@given(any_spells, st.integers(1, 30), st.floats(-0.02, 0.2))
def test_against_a_plain_loop(rows, seniority, rate):
    last = max(row[1] for row in rows)
    expected, present = 0.0, 1.0
    for day in range(seniority + 1, last + 1):
        expected += 10 * present / (1 + rate) ** ((day - seniority) / 365.25)
        at_risk = sum(weight for entry, end, _, weight in rows if entry < day <= end)
        present *= 1 - sum(weight for _, end, event, weight in rows if event and end == day) / (at_risk or 1)
    (value,) = valued(open_claims(seniority), rows, rate=rate).claims["reserve"]
    assert value == pytest.approx(expected if seniority < last else np.nan, nan_ok=True)


def test_close_to_the_reserve_under_the_true_law():
    claims = synthetic_claims(200_000, seed=4)
    bundle = fit(claims, by="risk,employer", observed_to=TODAY).bundle
    still_open = claims[claims["end_date"].isna()]
    expected = 0.0
    for (risk, employer), group in still_open.groupby(["risk", "employer"], observed=True):
        law = true_survival(np.arange(2200), risk, employer)
        seniority = (TODAY - group["start_date"]).dt.days + 1
        expected += group["daily_benefit"] @ (np.cumsum(law[::-1])[::-1][seniority] / law[seniority])
    result = reserve(bundle, still_open, date=TODAY, rate=0)
    assert result.total == pytest.approx(expected, rel=0.015)
    assert result.summary["synthetic"]
