"""The long-term balance of a scheme."""

import json
from pathlib import Path
from statistics import NormalDist

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import (
    codes,
    notice,
    refused,
)

from sojourn.simulation import solvency


def geometric(wages=0.03, pensions=0.04, years=75):
    times = np.arange(years)
    payroll = 1000 * (1 + wages) ** times
    return pd.DataFrame(
        {
            "year": 2026 + times,
            "payroll": payroll,
            "contributions": 0.12 * payroll,
            "pensions": 100 * (1 + pensions) ** times,
        }
    )


def annuity(growth, rate, years=75):
    return (1 - ((1 + growth) / (1 + rate)) ** years) / (rate - growth) * (1 + rate) ** 0.5


def test_the_example_of_the_manual_on_solvency():
    """docs/solvency.md: at 4.04% a year, half a year earns 2%."""
    flows = pd.DataFrame(
        {"year": [2026, 2027, 2028], "payroll": 1000, "contributions": 200, "pensions": [220, 250, 280]}
    )
    result = solvency(flows, reserve=100, interest=0.0404)
    assert result.table["closing_reserve"].tolist() == pytest.approx([83.64, 36.02, -44.13], abs=0.005)
    assert result.table["discount"].tolist() == pytest.approx([1 / 1.02, 1 / 1.02**3, 1 / 1.02**5])
    assert result.summary["depletion_year"] == 2028
    assert result.summary["unfunded_obligation"] == pytest.approx(39.18, abs=0.005)
    assert result.summary["actuarial_balance"] == pytest.approx(-39.18 / 2828.45, abs=5e-6)
    assert result.summary["benefit_cut"] == pytest.approx(39.18 / 704.87, abs=5e-6)


def test_closed_forms(sojourn, write):
    write(geometric().to_csv(index=False), "flows.csv")
    assert sojourn("solvency flows.csv --reserve 200 --interest 0.05 --no-report --out out").status == 0
    summary = json.loads(Path("out/summary.json").read_text("utf-8"))
    payroll = 1000 * annuity(0.03, 0.05)
    pensions = 100 * annuity(0.04, 0.05)
    surplus = 200 + 0.12 * payroll - pensions
    target = 100 * (1.04 / 1.05) ** 75
    assert summary["actuarial_balance"] == pytest.approx(surplus / payroll, rel=1e-12)
    assert summary["actuarial_balance_with_target"] == pytest.approx((surplus - target) / payroll, rel=1e-12)
    assert summary["benefit_cut"] == pytest.approx(-surplus / pensions, rel=1e-12)
    reserves = np.array(
        [(200 + 120 * annuity(0.03, 0.05, n) - 100 * annuity(0.04, 0.05, n)) * 1.05**n for n in range(76)]
    )
    np.testing.assert_allclose(pd.read_csv("out/solvency.csv")["closing_reserve"], reserves[1:])
    assert [
        summary[name]
        for name in ("first_primary_deficit", "first_reserve_decline", "depletion_year", "return_to_surplus")
    ] == [
        2026 + np.ceil(np.log(1.2) / np.log(1.04 / 1.03)),
        2026 + reserves.argmax(),
        2025 + (reserves < 0).argmax(),
        None,
    ]


@given(
    st.floats(0, 0.05),
    st.floats(0.03, 0.06),
    st.floats(-0.01, 0.08),
    st.sampled_from(["", "_with_target"]),
    st.sampled_from([40, 75, 90]),
)
def test_the_rise_or_the_cut_restores_the_balance(wages, pensions, interest, suffix, years):
    flows, settings = geometric(wages, pensions, years), {"reserve": 150, "interest": interest}
    before = solvency(flows, **settings).summary
    restored = []
    for changed in (
        flows.assign(contributions=flows["contributions"] + before[f"contribution_rise{suffix}"] * flows["payroll"]),
        flows.assign(pensions=flows["pensions"] * (1 - before[f"benefit_cut{suffix}"])),
    ):
        if (changed >= 0).all(axis=None):
            restored.append(solvency(changed, **settings).summary[f"actuarial_balance{suffix}"])
    # A large surplus would take negative contributions, which are refused. A cut can always be tried.
    assert restored
    assert restored == pytest.approx([0] * len(restored), abs=1e-12)


def test_four_years_by_hand():
    flows = pd.DataFrame(
        {"year": [2029, 2026, 2027, 2028], "payroll": 100, "contributions": 10, "pensions": [5, 9, 12, 30]}
    )
    result = solvency(flows.assign(expenses=1, contributors=6, retirees=2, survivors=2), reserve=20, interest=0)
    assert result.table["closing_reserve"].tolist() == [20, 17, -4, 0]
    assert result.table["reserve_ratio"][0] == 2
    assert result.table.loc[1, ["cost_rate", "demographic_ratio", "economic_ratio"]].tolist() == [0.13, 2, 2.6]
    assert result.tables["scores"].iloc[0, 1:6].tolist()[:4] == [2027, 2027, 2029, 2028]


def test_scenarios_and_their_report(sojourn, write):
    base = geometric().assign(interest=0.05, synthetic=1)
    reform = base.assign(scenario="<b>up", contributions=base["payroll"] * 0.13)
    write(pd.concat([reform, base.assign(scenario="law")]).to_csv(index=False), "flows.csv")
    write(base.assign(interest=0.02).to_csv(index=False), "low.csv")
    run = sojourn(
        "solvency flows.csv low.csv --reserve 200 --reference law --volatility 0.1 --lang fr --formats pdf,xlsx "
        "--out out"
    )
    assert run.status == 0
    scores = pd.read_csv("out/scores.csv", index_col="scenario")
    assert scores["change"][:2].tolist() == pytest.approx([0, 0.01])
    assert scores.loc["low", "summarized_cost_rate"] == pytest.approx(annuity(0.04, 0.02) / annuity(0.03, 0.02) / 10)
    assert all(
        words in Path("out/report.html").read_text("utf-8")
        for words in ("&lt;b&gt;up", "Rendements aléatoires", "Données synthétiques")
    )


def test_fan_is_lognormal_without_flows():
    fan = solvency(
        geometric(years=20).assign(contributions=0, pensions=0),
        reserve=1,
        interest=0.05,
        volatility=0.1,
        simulations=100_000,
    ).tables["fan"]
    variance = np.log(1 + (0.1 / 1.05) ** 2)
    law = NormalDist(20 * (np.log(1.05) - variance / 2), np.sqrt(20 * variance))
    assert fan.iloc[-1][["p5", "p50", "p95", "mean"]].tolist() == pytest.approx(
        [*np.exp([law.inv_cdf(p) for p in (0.05, 0.5, 0.95)]), 1.05**20], rel=0.01
    )


@pytest.mark.parametrize(
    ("rows", "flags", "code", "facts"),
    [
        ([0, 1, 1, 2], "--interest 0", "flows-year-repeated", ["line 4, column 'year': '2027'", "line 3"]),
        ([0, 1, 3], "--interest 0", "flows-year-missing", ["2028"]),
        ([0, 1], "", "interest-missing", ["--interest", "flows.csv"]),
        ([0, 1], "--interest 3", "invalid-rate", ["--interest"]),
        ([0, 1], "--interest 0 --reference flow", "unknown-reference", ["'flows'"]),
    ],
)
def test_refusals(sojourn, write, rows, flags, code, facts):
    write(geometric().iloc[rows].to_csv(index=False), "flows.csv")
    run = sojourn(f"solvency flows.csv --reserve 0 {flags} --out out")
    assert (run.status, run.code) == (2, code)
    assert all(fact in run.err for fact in facts), run.err


def test_scenarios_that_cannot_be_compared():
    flows = geometric(years=3)
    with refused("scenario-years-differ", "'flows 2'", 2027, 2028):
        solvency([flows, flows[:2]], reserve=0, interest=0)
    with refused("repeated-scenario", "'law'"):
        solvency([flows.assign(scenario="law")] * 2, reserve=0, interest=0)
    with refused("zero-payroll", "'flows 2'"):
        solvency([flows, flows.assign(payroll=0)], reserve=0, interest=0)


def test_doubts():
    assert not codes(solvency(geometric(), reserve=200, interest=0))
    assert notice(solvency(geometric(), reserve=2e9, interest=0), "units").text.values["reserve"] == 2e9
    assert (
        notice(solvency(geometric().assign(pensions=0.2), reserve=0, interest=0), "units").text.values["ratio"] == 500
    )
    assert "units" in codes(solvency(geometric().assign(contributions=1001), reserve=0, interest=0))
    assert "interest" in codes(solvency(geometric().assign(interest=0.05), reserve=0, interest=0))
    unread = notice(solvency(geometric().assign(subsidy=5), reserve=0, interest=0), "column-not-read")
    assert "'subsidy'" in str(unread)
