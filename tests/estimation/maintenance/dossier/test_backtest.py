"""The law of the earlier years, held against the latest ones."""

import numpy as np
import pandas as pd
import pytest
from support import (
    codes,
    fit,
    notice,
)
from support.dossier import DOSSIER, claims_of_two_ages, results


def dated(durations, start):
    end = start + pd.to_timedelta(durations - 1, "D")
    return pd.DataFrame({"start_date": start, "end_date": end.where(end <= "2025-12-31")})


def test_claims_that_lapse_are_not_open_and_do_not_bias_the_backtest():
    random = np.random.default_rng(0)
    start = pd.Timestamp("2020-01-01") + pd.to_timedelta(random.integers(0, 2190, 40_000), "D")
    days, lapses = random.geometric(1 / 400, (2, 40_000))
    claims = dated(np.minimum(days, lapses), pd.Series(start)).assign(
        exit_reason=np.where(lapses < days, "résiliation", "")
    )
    claims.loc[claims["end_date"].isna(), "exit_reason"] = ""
    result = fit(claims, dossier=True, open="résiliation", observed_to="2025-12-31")
    tables = result.tables
    lapsed_lately = (claims["end_date"] >= "2025-10-30") & (claims["exit_reason"] != "")
    assert tables["open_reserves"]["claims"].item() == (claims["end_date"].isna() | lapsed_lately).sum()
    assert tables["backtest"]["days_lower"].item() < 1 < tables["backtest"]["days_upper"].item()
    lapsed = claims["exit_reason"] != ""
    assert notice(result, "lost-from-sight").text.values == {"n": (lapsed & ~lapsed_lately).sum(), "days": 62}


@pytest.mark.parametrize(("recent_rate", "result"), [(0.005, "pass"), (0.0025, "fail")])
def test_backtest_finds_a_change_in_the_latest_years(recent_rate, result):
    """The daily exit rate is 0.5% up to the end of 2023, whatever the seniority, and `recent_rate` after."""
    random = np.random.default_rng(3)
    start = pd.Series(pd.Timestamp("2016-01-01") + pd.to_timedelta(random.integers(0, 3650, 40_000), "D"))
    before, early = (pd.Timestamp("2024-01-01") - start).dt.days.clip(lower=0), random.geometric(0.005, 40_000)
    claims = dated(pd.Series(np.where(early <= before, early, before + random.geometric(recent_rate, 40_000))), start)
    fitted = fit(claims, dossier=True, observed_to="2025-12-31")
    (test,) = fitted.tables["backtest"].to_dict("records")
    assert test["ratio"] == pytest.approx(recent_rate / 0.005, rel=0.03)
    days = [(1 - (1 - rate) ** 731) / rate for rate in (recent_rate, 0.005)]
    assert test["days_ratio"] == pytest.approx(days[0] / days[1], rel=0.06)
    assert results(fitted)["backtest"] == result


def test_the_backtest_finds_more_passages_among_the_same_exits():
    result = fit(claims_of_two_ages(passing=lambda age, end: np.where(end >= "2024-01-01", 0.16, 0.08)), **DOSSIER)
    assert (results(result)["backtest"], results(result)["backtest_passages"]) == ("pass", "fail")
    assert result.tables["backtest"]["passages_ratio"].item() == pytest.approx(2, rel=0.12)


def test_the_backtest_is_of_the_law_by_age_where_reserves_use_it():
    """Claimants have grown older, and the old stay three times as long. The law by age has not changed."""
    rows = claims_of_two_ages(
        daily=lambda age: np.where(age > 45, 0.004, 0.012), old=lambda start: np.where(start > "2023", 0.9, 0.2)
    )
    pooled, by_age = fit(rows, **DOSSIER), fit(rows, by_age=True, **DOSSIER)
    assert [results(each)["backtest"] for each in (pooled, by_age)] == ["fail", "pass"]
    assert by_age.tables["backtest"]["ratio"].item() == pytest.approx(1, abs=0.05)
    ignored = notice(pooled, "factor-ignored")
    assert (str(ignored.text.values["name"]), ignored.remedy.values["flags"]) == ("Age at entry", "--by-age")
    assert "factor-ignored" not in codes(by_age)
    assert results(by_age)["trend"] == "pass"
