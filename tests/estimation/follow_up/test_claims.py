"""Last year's maintenance law on this year's claims."""

from datetime import date

import numpy as np
import pandas as pd
import pytest
from support import (
    codes,
    fit,
    refused,
)
from support.follow_up import advice

from sojourn.estimation import fit_maintenance, follow_up
from sojourn.estimation.follow_up import messages
from sojourn.fixtures import synthetic_claims
from sojourn.simulation import diff, reserve


def test_durations_by_hand():
    """docs/refit.md: half leave on each day. Of 100 new claims, 80 leave on the first, and the others on the second."""
    past = pd.DataFrame({"entry": 0, "exit": [1, 2, 2], "event": [1, 1, 0], "weight": [200, 100, 100]})
    new = pd.DataFrame({"entry": 0, "exit": [1, 2], "event": 1, "weight": [80, 20]})
    result = follow_up(fit_maintenance(past, recompute=False).bundle, claims=new)
    row = result.tables["actual_expected"].iloc[0]
    margin = 2.5758293 * np.sqrt(30 * (1 + 60 / 300)) / 120
    assert row[["actual", "expected", "lower"]].tolist() == pytest.approx(
        [100, 60, (np.sqrt(100 / 60) - margin) ** 2 - 1]
    )
    assert row[["gap", "lower", "upper"]].tolist() == pytest.approx([0.67, 0.35, 1.02], abs=0.005)
    assert advice(result) == {"maintenance": "refit"}
    assert "undated" in codes(result)


@pytest.mark.parametrize(("exits", "recommendation"), [(19, "untested"), (20, "refit")])
def test_few_expected_exits_are_tested_only_if_many_came(exits, recommendation):
    """One claim in a hundred ends on its first day, so 100 new ones expect one exit."""
    past = pd.DataFrame({"entry": 0, "exit": 1, "event": [1, 0], "weight": [100, 9900]})
    new = past.assign(weight=[exits, 100 - exits])
    assert advice(follow_up(fit(past).bundle, claims=new)) == {"maintenance": recommendation}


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
    assert closed.table["reason"][0] == str(messages.NO_OPEN_CLAIM)


def test_records_that_a_dated_law_cannot_be_held_against():
    claims = pd.DataFrame({"start_date": ["2024-03-01", "2024-06-01"], "end_date": ["2024-03-10", None]})
    bundle = fit(claims, observed_to="2024-12-31").bundle
    with refused("new-claims-are-durations"):
        follow_up(bundle, claims=pd.DataFrame({"entry": [0], "exit": [5], "event": [1]}))
    with refused("no-records-to-follow-up", "maintenance"):
        follow_up(bundle, census=claims)
    row = follow_up(bundle, claims=claims, observed_to="2024-12-31").table.iloc[0]
    assert (row["recommendation"], row["reason"]) == ("untested", str(messages.nothing_after(date(2024, 12, 31))))
