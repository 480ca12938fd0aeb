"""Late closures, and a trend by year of occurrence: how a fit finds them, and what they are worth in a reserve."""

from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from known_claims import Book, draw_extract
from support import age_table, alternatives, codes, fit, notice, refused, written_codes
from support.claims import EXTRACT_DAY, EXTRACT_WINDOW, figures, graduation_of, reserved

from sojourn.bundle.closures import true_state
from sojourn.simulation import diff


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
    return extract, fit(extract.claims, **EXTRACT_WINDOW)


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
        told = figures(plain, code)
        assert [told["total"], told["other"]] == pytest.approx([plain.total, one.total], abs=0.5)
        assert f"--adopt {code}" in str(notice(plain, code).remedy)


def test_the_delay_and_the_slope_are_those_that_drew_the_data(doubtful):
    _, fitted = doubtful
    assert figures(fitted, "closures-keyed-late")["days"] == pytest.approx(18, abs=1.5)
    assert {"closures-keyed-late", "exits-by-year"} <= codes(fitted)
    years = fitted.tables["trend"]
    assert np.polyfit(years["year"], np.log(years["ratio"]), 1)[0] == pytest.approx(np.log(0.95), abs=0.006)
    # An exponential delay of 18 days has keyed 1 − 18/7 × (1 − exp(−7/18)) of the last week's closures.
    assert fitted.tables["closures"]["ratio"][0] < 0.171 < fitted.tables["closures"]["ratio"][1]


def test_the_recent_law_lies_between_the_pooled_one_and_the_trend(doubtful):
    extract, fitted = doubtful
    pooled, recent = (reserved(fitted.bundle, extract.open_claims, law=law) for law in (None, "recent"))
    assert 1.04 * pooled.total < recent.total < alternatives(pooled)["trend"]
    assert alternatives(recent)["trend"] == pytest.approx(alternatives(pooled)["trend"])
    longer = fit(extract.claims, half_life=5, **EXTRACT_WINDOW).bundle
    assert pooled.total < reserved(longer, extract.open_claims, law="recent").total < recent.total
    with refused("recent-law-with-trend", setting="adopt"):
        reserved(fitted.bundle, extract.open_claims, law="recent", adopt="trend")


def test_a_later_extract_has_received_its_closures(doubtful):
    extract, fitted = doubtful
    result = reserved(fitted.bundle, extract.claims, date="2025-06-30")
    assert alternatives(result)["late-closures"] == pytest.approx(result.total, rel=0.001)
    early = reserved(fit(extract.claims, observed_to="2025-06-30", max_duration=1095).bundle, extract.open_claims)
    assert "late-closures" not in alternatives(early)
    assert "closures-not-tested" in codes(early)


def test_a_passage_that_is_not_keyed_is_still_owed(doubtful, tmp_path):
    """Every claim ends in invalidity, which nobody leaves. Whenever it ends, it is paid until 62."""
    extract, _ = doubtful
    claims = extract.claims.assign(
        birth_date="1975-12-31", exit_reason=extract.claims["exit_reason"].replace("recovery", "invalidité")
    )
    table = age_table(tmp_path / "table.csv", {age: [1] * (63 - age) + [0] * (age - 40) for age in range(40, 62)}, "y")
    shown_open = claims[claims["end_date"].isna() & (claims["start_date"] > "2023-06-30")]
    result = reserved(
        fit(claims, causes=True, **EXTRACT_WINDOW).bundle, shown_open, invalidity=table, rate=0, adopt="late-closures"
    )
    assert result.total == pytest.approx(12 * 365.25 * shown_open["daily_benefit"].sum(), rel=0.005)
    assert result.summary["invalidity"] == pytest.approx(0.17 * result.total, rel=0.2)


def test_a_quiet_christmas_is_no_delay():
    claims = draw_extract(Book(claims_a_year=8000, years=5), 0).claims
    holidays = (claims["end_date"].dt.month == 12) & (claims["end_date"].dt.day > 20)
    later = claims["end_date"].mask(holidays, claims["end_date"] + pd.Timedelta(days=11))
    claims = claims.assign(
        end_date=later.where(later <= EXTRACT_DAY), exit_reason=np.where(later <= EXTRACT_DAY, "recovery", "")
    )
    result = reserved(fit(claims, **EXTRACT_WINDOW).bundle, claims)
    assert alternatives(result)["late-closures"] == result.total


def test_a_season_is_named():
    fitted = fit(draw_extract(Book(years=5, season=0.25), 0).claims, observed_to=EXTRACT_DAY)
    # Exits are slower than the law in the coming quarter, so the reserve is too low.
    assert figures(fitted, "season")["gap"] < -0.08


@pytest.mark.parametrize(("years", "rows"), [(1, set()), (2, {"late-closures"}), (3, {"late-closures", "trend"})])
def test_a_history_too_short_says_so_and_gives_no_row(years, rows):
    extract = draw_extract(Book(claims_a_year=1000, years=years), 0)
    fitted = fit(extract.claims, dossier=True, **EXTRACT_WINDOW)
    result = reserved(fitted.bundle, extract.open_claims)
    assert set(alternatives(result)) == rows
    assert ("too-short" in codes(fitted)) == ("too-short" in codes(result)) == (years < 3)
    checks = fitted.tables["checks"].set_index("check")["result"]
    assert checks["trend"] == ("pass" if years == 3 else "not_tested")
    if years < 3:
        with refused("adopt-untested", "--adopt trend", notice(fitted, "too-short"), setting="adopt"):
            reserved(fitted.bundle, extract.open_claims, adopt="trend")


@pytest.mark.parametrize(("claims_a_year", "result"), [(150, "not_tested"), (3000, "pass")])
def test_a_closure_test_too_weak_to_see_a_delay_is_no_pass(claims_a_year, result):
    fitted = fit(draw_extract(Book(claims_a_year=claims_a_year, years=5), 0).claims, dossier=True, **EXTRACT_WINDOW)
    assert fitted.tables["checks"].set_index("check")["result"]["late_closures"] == result


def test_last_years_bundle_says_that_it_did_not_test_this_file(doubtful):
    extract, fitted = doubtful
    old = fit(extract.claims, observed_to="2024-12-31", max_duration=1095).bundle
    this_years = extract.claims[extract.claims["end_date"].isna()]
    assert date(2024, 12, 31) in figures(reserved(old, this_years), "tested-earlier").values()
    assert "tested-earlier" not in codes(reserved(fitted.bundle, this_years))


def test_a_diff_does_not_take_an_adopted_reading_for_a_change_of_law(doubtful):
    extract, fitted = doubtful
    old = fit(draw_extract(Book(claims_a_year=1500, years=4), 0).claims, **EXTRACT_WINDOW).bundle
    assert "nothing-adopted" in codes(reserved(old, extract.open_claims, adopt="late-closures"))
    terms = {"date": EXTRACT_DAY, "rate": 0.02, "adopt": "late-closures"}
    result = diff(old, fitted.bundle, claims=extract.open_claims, reserving=terms)
    worth = result.worth.query("measure == 'reserve'").set_index("line")["amount"]
    plain = [reserved(each, extract.open_claims).total for each in (old, fitted.bundle)]
    assert worth[["old", "new"]].tolist() == pytest.approx(plain)
    assert figures(result, "not-adopted")["codes"] == "late-closures"


def test_passages_at_an_end_of_rights_that_nobody_has_reached_are_doubted():
    claims = draw_extract(Book(claims_a_year=3000, years=1), 0).claims
    claims.loc[claims["end_date"].notna() & (claims.index % 2 == 0), "exit_reason"] = "invalidité"
    fitted = fit(claims, causes=True, dossier=True, margin=1, **EXTRACT_WINDOW)
    doubt = notice(fitted, "closing-passages")
    assert doubt.level == "serious"
    assert graduation_of(fitted).end_of_rights_unreached
    assert any(str(doubt) in warning for warning in reserved(fitted.bundle, claims).warnings)
    assert fitted.tables["checks"].set_index("check")["result"]["margin"] == "not_tested"


@pytest.mark.parametrize(
    ("setting", "code", "advice"),
    [({"threshold": "trend=3"}, "invalid-share", "0.03"), ({"half_life": 365}, "invalid-half-life", "0.25")],
)
def test_a_setting_in_the_wrong_unit_is_refused(doubtful, setting, code, advice):
    with refused(code, advice):
        fit(doubtful[0].claims, dossier=True, **EXTRACT_WINDOW, **setting)


def test_the_dossier_fails_on_both(doubtful):
    checks = fit(doubtful[0].claims, dossier=True, **EXTRACT_WINDOW).tables["checks"].set_index("check")["result"]
    assert checks[["late_closures", "trend", "end_dates"]].tolist() == ["fail", "fail", "pass"]


def test_the_command_writes_alternatives_with_no_report(sojourn, doubtful):
    extract, fitted = doubtful
    fitted.bundle.save("laws.bundle")
    extract.open_claims.to_csv("open.csv", index=False)
    command = f"reserve laws.bundle open.csv --date {EXTRACT_DAY} --rate 0.02 --out out"
    assert sojourn(command).status == 0
    readings = pd.read_csv("out/alternatives.csv")["code"].tolist()
    assert readings == ["late-closures", "trend"]
    assert set(readings) <= written_codes("out")
    assert sojourn(command, "--materiality 0.5 --report --lang fr").status == 0
    assert not set(readings) & written_codes("out")
    assert "Variantes" in Path("out/report.html").read_text("utf-8")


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
            "end_date": end.where(keyed <= EXTRACT_DAY),
            "weight": random.integers(1, 4, size),
            "daily_benefit": 1,
        }
    )
    claims.loc[0, ["risk", "paid_from", "end_date"]] = "A", start[0], pd.NaT
    result = reserved(fit(claims, by="risk", observed_to=EXTRACT_DAY, **options).bundle, claims, fallback={"risk": "A"})
    totals = alternatives(result)
    assert all(0 <= total < np.inf for total in [result.total, *totals.values()])
    if size == 2500:
        # A smaller file may be too thin for either test, and then has no alternative to check.
        assert "trend" in totals
