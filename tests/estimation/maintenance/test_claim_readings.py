"""Late closures, a trend by year of occurrence, and end dates that pile up on the extract."""

import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from known_claims import Book, draw_extract
from support import age_table, alternatives, fit, said

from sojourn import InputError
from sojourn.bundle.closures import true_state
from sojourn.fixtures import synthetic_stoppages
from sojourn.simulation import diff, reserve

DAY = "2025-12-31"
WINDOW = {"observed_to": DAY, "max_duration": 1095}


def reserved(bundle, claims, **more):
    return reserve(bundle, claims, **{"date": DAY, "rate": 0.02, **more})


def test_the_chance_of_running_by_hand():
    """Half leave each day, a fifth of them into invalidity. On day 3, 1/8 are running. 1/8 ended that day, none of
    them keyed, and 1/4 the day before, half of them keyed. With a deductible of two days, those are not in the file.
    """
    state = true_state(np.full(9, 0.5), np.full(9, 0.1), np.array([3, 3]), np.array([0, 2]), np.array([1, 0.5]))
    assert state.running.tolist() == pytest.approx([1 / 3, 1 / 2])
    assert state.passed.tolist() == pytest.approx([2 / 15, 1 / 10])


@pytest.fixture(scope="module")
def doubtful():
    extract = draw_extract(Book(claims_a_year=12_000, years=6, mean_delay=18, yearly_trend=0.95), 0)
    return extract, fit(extract.claims, **WINDOW)


def test_both_readings_adopted_give_the_true_reserve(doubtful):
    extract, fitted = doubtful
    plain = reserved(fitted.bundle, extract.open_claims, margin=0.1)
    both = reserved(fitted.bundle, extract.open_claims, adopt="late-closures,trend", margin=0.1, quantiles=0.5)
    assert both.summary["best_estimate"] == pytest.approx(extract.true_reserve, rel=0.03)
    assert both.tables["cash_flows"]["present_value"].sum() == pytest.approx(both.summary["best_estimate"])
    assert both.tables["quantiles"]["total"].item() == pytest.approx(both.summary["best_estimate"], rel=0.01)
    for code, other in (("late-closures", "trend"), ("trend", "late-closures")):
        one = reserved(fitted.bundle, extract.open_claims, adopt=code, margin=0.1)
        assert [alternatives(plain)[code], alternatives(both)[other]] == pytest.approx([one.total] * 2)
        assert alternatives(one)[code] == pytest.approx(plain.total)
        assert said(plain, f"is {plain.total:,.0f},", f"would be {one.total:,.0f} ", f"--adopt {code}")


def test_the_delay_and_the_slope_are_those_that_drew_the_data(doubtful):
    _, fitted = doubtful
    assert any(said(fitted, f"keyed {days} days late") for days in (17, 18, 19))
    years = fitted.tables["trend"]
    assert np.polyfit(years["year"], np.log(years["ratio"]), 1)[0] == pytest.approx(np.log(0.95), abs=0.006)
    # An exponential delay of 18 days has keyed 1 − 18/7 × (1 − exp(−7/18)) of the last week's closures.
    assert fitted.tables["closures"]["ratio"][0] < 0.171 < fitted.tables["closures"]["ratio"][1]


def test_the_recent_law_lies_between_the_pooled_one_and_the_trend(doubtful):
    extract, fitted = doubtful
    pooled, recent = (reserved(fitted.bundle, extract.open_claims, law=law) for law in (None, "recent"))
    assert 1.04 * pooled.total < recent.total < alternatives(pooled)["trend"]
    assert alternatives(recent)["trend"] == pytest.approx(alternatives(pooled)["trend"])
    longer = fit(extract.claims, half_life=5, **WINDOW).bundle
    assert pooled.total < reserved(longer, extract.open_claims, law="recent").total < recent.total
    with pytest.raises(InputError, match="only one"):
        reserved(fitted.bundle, extract.open_claims, law="recent", adopt="trend")


def test_a_later_extract_has_received_its_closures(doubtful):
    extract, fitted = doubtful
    result = reserved(fitted.bundle, extract.claims, date="2025-06-30")
    assert alternatives(result)["late-closures"] == pytest.approx(result.total, rel=0.001)
    early = reserved(fit(extract.claims, observed_to="2025-06-30", max_duration=1095).bundle, extract.open_claims)
    assert "late-closures" not in alternatives(early) and said(early, "Late closures are not tested")


def test_a_passage_that_is_not_keyed_is_still_owed(doubtful, tmp_path):
    """Every claim ends in invalidity, which nobody leaves. Whenever it ends, it is paid until 62."""
    extract, _ = doubtful
    claims = extract.claims.assign(
        birth_date="1975-12-31", exit_reason=extract.claims["exit_reason"].replace("recovery", "invalidité")
    )
    table = age_table(tmp_path / "table.csv", {age: [1] * (63 - age) + [0] * (age - 40) for age in range(40, 62)}, "y")
    shown_open = claims[claims["end_date"].isna() & (claims["start_date"] > "2023-06-30")]
    result = reserved(
        fit(claims, causes=True, **WINDOW).bundle, shown_open, invalidity=table, rate=0, adopt="late-closures"
    )
    assert result.total == pytest.approx(12 * 365.25 * shown_open["daily_benefit"].sum(), rel=0.005)
    assert result.summary["invalidity"] == pytest.approx(0.17 * result.total, rel=0.2)


def test_a_quiet_christmas_is_no_delay():
    claims = draw_extract(Book(claims_a_year=8000, years=5), 0).claims
    holidays = (claims["end_date"].dt.month == 12) & (claims["end_date"].dt.day > 20)
    later = claims["end_date"].mask(holidays, claims["end_date"] + pd.Timedelta(days=11))
    claims = claims.assign(end_date=later.where(later <= DAY), exit_reason=np.where(later <= DAY, "recovery", ""))
    result = reserved(fit(claims, **WINDOW).bundle, claims)
    assert alternatives(result)["late-closures"] == result.total


def test_a_season_is_named():
    assert said(
        fit(draw_extract(Book(years=5, season=0.25), 0).claims, observed_to=DAY), "follow the seasons", "too low"
    )


@pytest.mark.parametrize(("years", "codes"), [(1, set()), (2, {"late-closures"}), (3, {"late-closures", "trend"})])
def test_a_history_too_short_says_so_and_gives_no_row(years, codes):
    extract = draw_extract(Book(claims_a_year=1000, years=years), 0)
    fitted = fit(extract.claims, dossier=True, **WINDOW)
    result = reserved(fitted.bundle, extract.open_claims)
    assert set(alternatives(result)) == codes
    assert said(fitted, "too short") == said(result, "too short") == (years < 3)
    checks = fitted.tables["checks"].set_index("check")["result"]
    assert checks["trend"] == ("pass" if years == 3 else "not_tested")
    if years < 3:
        with pytest.raises(InputError, match=r"--adopt trend.*too short"):
            reserved(fitted.bundle, extract.open_claims, adopt="trend")


@pytest.mark.parametrize(("claims_a_year", "result"), [(150, "not_tested"), (3000, "pass")])
def test_a_closure_test_too_weak_to_see_a_delay_is_no_pass(claims_a_year, result):
    fitted = fit(draw_extract(Book(claims_a_year=claims_a_year, years=5), 0).claims, dossier=True, **WINDOW)
    assert fitted.tables["checks"].set_index("check")["result"]["late_closures"] == result


def test_last_years_bundle_says_that_it_did_not_test_this_file(doubtful):
    extract, fitted = doubtful
    old = fit(extract.claims, observed_to="2024-12-31", max_duration=1095).bundle
    this_years = extract.claims[extract.claims["end_date"].isna()]
    assert said(reserved(old, this_years), "up to 2024-12-31, and not on this file")
    assert not said(reserved(fitted.bundle, this_years), "not on this file")


def test_a_diff_does_not_take_an_adopted_reading_for_a_change_of_law(doubtful):
    extract, fitted = doubtful
    old = fit(draw_extract(Book(claims_a_year=1500, years=4), 0).claims, **WINDOW).bundle
    assert said(reserved(old, extract.open_claims, adopt="late-closures"), "changes nothing")
    terms = {"date": DAY, "rate": 0.02, "adopt": "late-closures"}
    result = diff(old, fitted.bundle, claims=extract.open_claims, reserving=terms)
    worth = result.worth.query("measure == 'reserve'").set_index("line")["amount"]
    plain = [reserved(each, extract.open_claims).total for each in (old, fitted.bundle)]
    assert worth[["old", "new"]].tolist() == pytest.approx(plain)
    assert said(result, "without --adopt late-closures")


def test_passages_at_an_end_of_rights_that_nobody_has_reached_are_doubted():
    claims = draw_extract(Book(claims_a_year=3000, years=1), 0).claims
    claims.loc[claims["end_date"].notna() & (claims.index % 2 == 0), "exit_reason"] = "invalidité"
    fitted = fit(claims, causes=True, dossier=True, margin=1, **WINDOW)
    assert said(reserved(fitted.bundle, claims), "pending invalidity may be far too low")
    assert fitted.tables["checks"].set_index("check")["result"]["margin"] == "not_tested"


@pytest.mark.parametrize(
    ("setting", "advice"), [({"threshold": "trend=3"}, "0.03 for 3%"), ({"half_life": 365}, "years")]
)
def test_a_setting_in_the_wrong_unit_is_refused(doubtful, setting, advice):
    with pytest.raises(InputError, match=advice):
        fit(doubtful[0].claims, dossier=True, **WINDOW, **setting)


def test_the_dossier_fails_on_both(doubtful):
    checks = fit(doubtful[0].claims, dossier=True, **WINDOW).tables["checks"].set_index("check")["result"]
    assert checks[["late_closures", "trend", "end_dates"]].tolist() == ["fail", "fail", "pass"]


def test_the_command_writes_alternatives_with_no_report(sojourn, doubtful):
    extract, fitted = doubtful
    fitted.bundle.save("laws.bundle")
    extract.open_claims.to_csv("open.csv", index=False)
    command = f"reserve laws.bundle open.csv --date {DAY} --rate 0.02 --out out"
    assert sojourn(command).status == 0
    codes = pd.read_csv("out/alternatives.csv")["code"].tolist()
    assert codes == ["late-closures", "trend"] and set(codes) <= set(pd.read_csv("out/warnings.csv")["code"])
    assert sojourn(command, "--materiality 0.5 --report --lang fr").status == 0
    assert not set(codes) & set(pd.read_csv("out/warnings.csv")["code"])
    assert "Autres lectures des données" in Path("out/report.html").read_text("utf-8")


def piled(**book):
    """The same claims as they should be, and with the last day paid on the open ones."""
    size = {"claims_a_year": 1500, "years": 4}
    return draw_extract(Book(**size), 0), draw_extract(Book(**size, **book), 0)


@pytest.mark.parametrize("days", [1, 30, 90])
def test_piled_ends_with_no_reason_are_open(days):
    clean, dated = piled(paid_within=days)
    fits = [fit(each.claims, **WINDOW) for each in (clean, dated)]
    pd.testing.assert_frame_equal(fits[0].table, fits[1].table)
    assert said(fits[1], f"{len(clean.open_claims)} claims end", "read as still open")
    expected = reserved(fits[0].bundle, clean.open_claims).total
    for claims in (dated.claims, dated.open_claims, dated.open_claims.drop(columns="exit_reason")):
        assert reserved(fits[1].bundle, claims).total == pytest.approx(expected)


def test_a_pile_on_the_extracts_day_needs_no_reason_or_window():
    clean, dated = piled(paid_within=1, with_reasons=False)
    fitted = fit(dated.claims, max_duration=1095)
    expected = reserved(fit(clean.claims, **WINDOW).bundle, clean.open_claims).total
    assert reserved(fitted.bundle, dated.claims).total == pytest.approx(expected, rel=0.02)
    believed = fit(dated.claims, piled_ends="closed", dossier=True, **WINDOW)
    assert reserved(believed.bundle, clean.open_claims).total < 0.85 * expected
    assert believed.tables["checks"].set_index("check")["result"]["end_dates"] == "fail"


def test_a_pile_mixed_with_true_exits_closes_the_window_and_stops_a_reserve():
    clean, dated = piled(paid_within=30, with_reasons=False)
    fitted = fit(dated.claims, **WINDOW)
    (day,) = re.findall(r"the window closes on (\S+),", str(fitted.bundle.manifest["notices"]))
    assert "2025-11-15" < day <= "2025-12-01"
    pd.testing.assert_frame_equal(fitted.table, fit(clean.claims, observed_to=day).table)
    with pytest.raises(InputError, match=r"does not tell which.*Empty the end_date"):
        reserved(fitted.bundle, dated.claims)
    read_as_open = reserved(fitted.bundle, dated.claims, piled_ends="open")
    assert len(read_as_open.claims) == (dated.claims["end_date"] > day).sum()


def partly_piled(days, reason=None):
    """Three open claims in ten carry a day of the last `days` as their end."""
    clean = draw_extract(Book(claims_a_year=3000, years=4, with_reasons=reason is not None), 0)
    claims = clean.claims.copy()
    random = np.random.default_rng(0)
    dated = claims["end_date"].isna() & (random.random(len(claims)) < 0.3)
    last_paid = pd.Timestamp(DAY) - pd.to_timedelta(random.integers(0, days, dated.sum()), "D")
    claims.loc[dated, "end_date"] = np.maximum(claims["start_date"][dated], last_paid)
    if reason:
        claims.loc[dated, "exit_reason"] = reason
    return clean, claims


@pytest.mark.parametrize("days", [10, 30, 60])
def test_a_pile_on_some_open_claims_alone_is_found(days):
    clean, claims = partly_piled(days)
    fitted = fit(claims, **WINDOW)
    assert said(fitted, "last day paid", "the window closes")
    assert reserved(fitted.bundle, clean.open_claims).total == pytest.approx(clean.true_reserve, rel=0.03)
    with pytest.raises(InputError, match="Empty the end_date"):
        reserved(fitted.bundle, claims)


def test_a_wave_of_exits_with_reasons_is_no_pile():
    assert not said(fit(partly_piled(30, "recovery")[1], **WINDOW), "last day paid")


@pytest.mark.parametrize("since", ["2025-01-01", "2025-08-01", "2025-11-01"])
def test_a_file_that_keeps_only_its_latest_closed_claims_is_no_pile(since):
    extract = draw_extract(Book(claims_a_year=3000, years=4, with_reasons=False), 0)
    bundle = fit(extract.claims, **WINDOW).bundle
    latest = extract.claims[~(extract.claims["end_date"] < since)]
    assert reserved(bundle, latest).total == pytest.approx(reserved(bundle, extract.open_claims).total)


def test_piled_stoppages_are_open():
    rows = synthetic_stoppages(4000, 1)
    dated = rows.assign(end_date=rows["end_date"].fillna(pd.Timestamp(DAY)))
    tables = [fit(each, stoppages=True, by="risk", observed_to=DAY).table for each in (rows, dated)]
    pd.testing.assert_frame_equal(*tables)


def test_ends_that_always_fall_on_month_ends_are_no_pile():
    claims = draw_extract(Book(claims_a_year=1500, years=4, with_reasons=False), 0).claims
    assert not said(fit(claims.assign(end_date=claims["end_date"] + pd.offsets.MonthEnd(0)), **WINDOW), "last day paid")


def test_an_extract_of_closed_claims_is_named():
    claims = draw_extract(Book(claims_a_year=1500, years=4), 0).claims
    assert said(fit(claims.dropna(subset="end_date"), **WINDOW), "no claim is open on 2025-12-31")


def test_a_few_dated_claims_are_open_on_request(doubtful):
    few = doubtful[0].open_claims[-3:]
    with pytest.raises(InputError, match="--piled-ends open"):
        reserved(doubtful[1].bundle, few.assign(end_date=DAY))
    expected = reserved(doubtful[1].bundle, few).total
    assert reserved(doubtful[1].bundle, few.assign(end_date=DAY), piled_ends="open").total == pytest.approx(expected)


@settings(max_examples=25)
@given(
    st.integers(0, 99),
    st.sampled_from([40, 400, 2500]),
    st.sampled_from([0, 3, 200]),
    st.sampled_from([{}, {"method": "grouped"}, {"from_day": 30}, {"tail": "exponential"}, {"day_zero_only": True}]),
)
def test_any_dated_file_gives_finite_alternatives(seed, size, delay, options):
    random = np.random.default_rng(seed)
    start = pd.Series(pd.Timestamp("2021-01-01") + pd.to_timedelta(random.integers(0, 1826, size), "D"))
    end = start + pd.to_timedelta(40 + random.geometric(0.02 / (start.dt.year - 2020)), "D")
    keyed = end + pd.to_timedelta(random.exponential(delay, size).round(), "D")
    claims = pd.DataFrame(
        {
            "claim_id": range(size),
            "risk": random.choice(["A", "B"], size, p=[0.9, 0.1]),
            "start_date": start,
            "paid_from": start + pd.to_timedelta(random.choice([0, 30], size), "D"),
            "end_date": end.where(keyed <= DAY),
            "weight": random.integers(1, 4, size),
            "daily_benefit": 1,
        }
    )
    claims.loc[0, ["risk", "paid_from", "end_date"]] = "A", start[0], pd.NaT
    result = reserved(fit(claims, by="risk", observed_to=DAY, **options).bundle, claims, fallback={"risk": "A"})
    assert all(0 <= total < np.inf for total in alternatives(result).values())
