"""Estimation error, and the margin that must cover it."""

import pandas as pd
import pytest
from support import (
    age_table,
    fit,
    refused,
    spells,
)
from support.claims import geometric
from support.dossier import DAY, DOSSIER, claims_of_two_ages, results

from sojourn.simulation import reserve


def test_estimation_error_matches_the_spread_between_samples():
    claims = pd.concat(geometric(1000, 0.01, 300, seed).assign(sample=seed) for seed in range(60))
    book = spells([(0, 1, 0)] * 100)
    claims = pd.concat([claims, *(book.assign(sample=seed) for seed in range(60))]).astype({"event": int})
    reserves = fit(claims, by="sample", dossier=True).tables["open_reserves"]
    assert reserves["estimation_error"].mean() == pytest.approx(reserves["reserve"].std(), rel=0.2)


def test_the_margin_is_judged_with_passages(tmp_path):
    table = age_table(tmp_path / "table.csv", {age: [1] * (63 - age) + [0] * (age - 30) for age in range(30, 62)}, "y")
    rows, terms = claims_of_two_ages(), {"margin": 0.04, "rate": 0.02, "by_age": True, **DOSSIER}
    without = fit(rows.assign(exit_reason=rows["exit_reason"].replace("invalidité", "reprise")), **terms)
    apart, together = fit(rows, **terms), fit(rows, invalidity=table, **terms)
    assert [results(each)["margin"] for each in (without, apart, together)] == ["pass", "fail", "fail"]
    (dossier,) = together.tables["open_reserves"].to_dict("records")
    booked = reserve(together.bundle, rows, date=DAY, rate=0.02, invalidity=table, quantiles=0.9, simulations=100)
    assert dossier["pending_invalidity"] == pytest.approx(booked.summary["pending_invalidity"], rel=0.01)
    assert dossier["total_error"] == pytest.approx(booked.summary["estimation_error"], rel=0.03)
    # Some 1,100 passages give their share to 1/√1,100, and a little less well at the seniorities of the open claims.
    assert 0.028 < dossier["passages_error"] / dossier["passages"] < 0.045
    with refused("invalidity-without-passages", "--invalidity", "--cause", setting="cause"):
        fit(rows.drop(columns="exit_reason"), invalidity=table, **terms)


def test_an_invalidity_table_needs_ages(tmp_path):
    table = age_table(tmp_path / "table.csv", {30: [1, 1]}, "y")
    claims = claims_of_two_ages()[:200].drop(columns="birth_date")
    with refused("invalidity-without-ages", "--invalidity", "birth_date", "entry_age"):
        fit(claims, dossier=True, observed_to=DAY, invalidity=table)


@pytest.mark.parametrize(("margin", "result"), [(0, "fail"), (1, "not_tested")])
def test_the_margin_cannot_pass_before_a_claim_has_reached_the_end_of_rights(margin, result):
    """Rights end on day 720, and the oldest claim began a year ago."""
    young = claims_of_two_ages().query("start_date >= '2025-01-01'")
    assert results(fit(young, margin=margin, **DOSSIER))["margin"] == result
