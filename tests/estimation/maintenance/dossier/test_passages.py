"""A dossier tests what drives the reserve: passages into invalidity, the law by age, and the factors left out."""

import numpy as np
import pandas as pd
import pytest
from support import age_table, fit, said, spells

from sojourn import InputError
from sojourn.simulation import reserve

DAY, SIZE = "2025-12-31", 12_000
DOSSIER = {"observed_to": DAY, "dossier": True, "max_duration": 720, "min_age": 38, "max_age": 52}


def claims(passing=lambda age, end: 0.1, daily=lambda age: 0.008, old=lambda start: 0.5, seed=0):
    """Claimants are 38 or 52. `passing` is the share of exits that go to invalidity."""
    random = np.random.default_rng(seed)
    start = pd.Series(pd.Timestamp("2018-01-01") + pd.to_timedelta(random.integers(0, 2922, SIZE), "D"))
    age = np.where(random.random(SIZE) < old(start), 52, 38)
    end = start + pd.to_timedelta(np.minimum(random.geometric(daily(age), SIZE), 720) - 1, "D")
    reasons = np.where(random.random(SIZE) < passing(age, end), "invalidité", "reprise")
    return pd.DataFrame(
        {
            "claim_id": range(SIZE),
            "birth_date": start - pd.to_timedelta((age + 0.5) * 365.25, "D").round("D"),
            "start_date": start,
            "end_date": end.where(end <= DAY),
            "exit_reason": np.where(end <= DAY, reasons, ""),
            "daily_benefit": 1,
        }
    )


def checks(result):
    return result.tables["checks"].set_index("check")


def test_passages_that_depend_on_age_fail_a_law_that_does_not():
    rows = claims(passing=lambda age, end: np.where(age > 45, 0.15, 0.05))
    pooled, by_age = fit(rows, **DOSSIER), fit(rows, by_age=True, **DOSSIER)
    assert [checks(each)["result"]["passages_by_age"] for each in (pooled, by_age)] == ["fail", "pass"]
    assert checks(pooled)["result"]["passages_by_seniority"] == "pass"
    table = pooled.tables["passages_by_age"]
    assert table["ratio"].tolist() == pytest.approx([0.5, 1.5], abs=0.07)
    assert table["actual"].sum() == (rows["exit_reason"] == "invalidité").sum()


def test_passages_by_seniority_fail_a_positioned_law_that_misses_them(tmp_path):
    """The reference has twice the exits of the first six months in the later ones, where the claims have the same."""
    survivors = np.cumprod([1, *[0.85] * 6, *[0.7] * 18])
    reference = age_table(tmp_path / "reference.csv", dict.fromkeys(range(38, 53), survivors))
    positioned = {"reference": reference, "position": True, "full_credibility": 10**5, "table_month": 30}
    assert checks(fit(claims(), **DOSSIER, **positioned))["result"]["passages_by_seniority"] == "fail"


def test_the_backtest_finds_more_passages_among_the_same_exits():
    result = fit(claims(passing=lambda age, end: np.where(end >= "2024-01-01", 0.16, 0.08)), **DOSSIER)
    assert checks(result)["result"][["backtest", "backtest_passages"]].tolist() == ["pass", "fail"]
    assert result.tables["backtest"]["passages_ratio"].item() == pytest.approx(2, rel=0.12)


def test_the_backtest_is_of_the_law_by_age_where_reserves_use_it():
    """Claimants have grown older, and the old stay three times as long. The law by age has not changed."""
    rows = claims(
        daily=lambda age: np.where(age > 45, 0.004, 0.012), old=lambda start: np.where(start > "2023", 0.9, 0.2)
    )
    pooled, by_age = fit(rows, **DOSSIER), fit(rows, by_age=True, **DOSSIER)
    assert [checks(each)["result"]["backtest"] for each in (pooled, by_age)] == ["fail", "pass"]
    assert by_age.tables["backtest"]["ratio"].item() == pytest.approx(1, abs=0.05)
    assert said(pooled, "entry_age matters", "--by-age") and not said(by_age, "matters")
    assert checks(by_age)["result"]["trend"] == "pass"


def test_a_factor_that_the_law_ignores_is_named():
    rows = claims(daily=lambda age: np.where(age > 45, 0.006, 0.009))
    rows["site"] = np.where(rows["start_date"] - rows.pop("birth_date") > pd.Timedelta(days=16_000), "Nord", "Sud")
    rows["floor"] = rows.index % 2
    result = fit(rows, factors="site,floor", **DOSSIER)
    assert said(result, "site matters", "--by site") and not said(result, "floor matters")


def test_the_margin_is_judged_with_passages(tmp_path):
    table = age_table(tmp_path / "table.csv", {age: [1] * (63 - age) + [0] * (age - 30) for age in range(30, 62)}, "y")
    rows, terms = claims(), {"margin": 0.04, "rate": 0.02, "by_age": True, **DOSSIER}
    without = fit(rows.assign(exit_reason=rows["exit_reason"].replace("invalidité", "reprise")), **terms)
    apart, together = fit(rows, **terms), fit(rows, invalidity=table, **terms)
    assert [checks(each)["result"]["margin"] for each in (without, apart, together)] == ["pass", "fail", "fail"]
    (dossier,) = together.tables["open_reserves"].to_dict("records")
    booked = reserve(together.bundle, rows, date=DAY, rate=0.02, invalidity=table, quantiles=0.9, simulations=100)
    assert dossier["pending_invalidity"] == pytest.approx(booked.summary["pending_invalidity"], rel=0.01)
    assert dossier["total_error"] == pytest.approx(booked.summary["estimation_error"], rel=0.03)
    # Some 1,100 passages give their share to 1/√1,100, and a little less well at the seniorities of the open claims.
    assert 0.028 < dossier["passages_error"] / dossier["passages"] < 0.045
    with pytest.raises(InputError, match="no exit is a passage"):
        fit(rows.drop(columns="exit_reason"), invalidity=table, **terms)


def test_a_comparison_that_was_not_made_is_not_tested():
    """No claim is open or enters late, and none has a date."""
    result = checks(fit(spells([(0, day, 1) for day in range(1, 200)]), dossier=True))["result"]
    unmade = ["entry", "tail", "graduation", "backtest", "margin", "end_dates", "late_closures", "trend"]
    assert set(result[unmade]) == {"not_tested"}
