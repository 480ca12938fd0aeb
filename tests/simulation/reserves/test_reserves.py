"""Reserves for open claims."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import fit, said, spells
from support.reserves import LAW, TODAY, open_claims, valued
from support.spells import any_spells

from sojourn import InputError
from sojourn.fixtures import synthetic_claims, true_survival
from sojourn.simulation import reserve

# A quarter of claims last 2 days, a quarter 4, and half 400.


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


def test_nothing_is_paid_within_the_deductible():
    assert valued(open_claims(10, paid_from=TODAY + pd.Timedelta(days=21))).total == pytest.approx(10 * (400 - 30))


def test_claim_beyond_the_law_is_reported_not_zero(sojourn):
    fit(LAW).bundle.save("laws.bundle")
    open_claims(399, 400, 900).to_csv("open.csv", index=False)
    run = sojourn("reserve laws.bundle open.csv --date 2025-12-31 --rate 0 --out out")
    assert "2 claims are at or beyond day 400" in run.err
    table = pd.read_csv("out/reserves.csv", dtype={"claim_id": str})
    assert table["claim_id"].tolist() == ["000", "001", "002"]
    assert table["reserve"].isna().tolist() == [False, True, True]
    assert table["status"].tolist() == ["valued", "beyond_law", "beyond_law"]
    summary = json.loads(Path("out/summary.json").read_text())
    assert (summary["reserve"], summary["not_valued"]) == (pytest.approx(10), 2)


def test_weak_laws_speak_up():
    assert said(valued(open_claims(5), [(10, 20, 1)]), "younger than day 10")
    assert said(valued(open_claims(5), [(0, 20, 0)]), "understated")


def test_seniority_after_the_law_reached_zero_uses_later_entrants():
    assert valued(open_claims(6), [(0, 2, 1), (5, 8, 1), (5, 10, 1)]).total == pytest.approx(30)


def test_claims_that_are_not_open_are_left_out_aloud():
    result = valued(open_claims(10, 10, 0, end_date=[None, TODAY, None]))
    assert result.claims["claim_id"].tolist() == ["000"]
    assert said(result, "2 claims are not open")


def test_unknown_segment_and_fallback():
    bundle = fit(spells(LAW).assign(risk=["A", "A", "B", "B"]), by="risk").bundle
    claims = open_claims(3, 3, 3, risk=["A", "B", "C"])
    with pytest.raises(InputError, match="row 3, column 'risk': 'C' makes the unknown segment"):
        reserve(bundle, claims, date=TODAY, rate=0)
    result = reserve(bundle, claims, date=TODAY, rate=0, fallback={"risk": "A"})
    totals = result.tables["segments"].set_index("risk")["reserve"].to_dict()
    assert totals == pytest.approx({"A": 10, "B": 3970, "C": 10})
    assert said(result, "C is unknown", "valued as A")


def test_rate_in_percent_is_refused():
    with pytest.raises(InputError, match=r"0\.035 for 3\.5%"):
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
