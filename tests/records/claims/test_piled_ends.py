"""End dates that pile up just before the extract, because open claims carry their last day paid."""

from datetime import date

import numpy as np
import pandas as pd
import pytest
from known_claims import Book, draw_extract
from support import codes, fit, refused
from support.claims import EXTRACT_DAY, EXTRACT_WINDOW, figures, reserved

from sojourn.fixtures import synthetic_stoppages


def piled(**book):
    """The same claims as they should be, and with the last day paid on the open ones."""
    size = {"claims_a_year": 1500, "years": 4}
    return draw_extract(Book(**size), 0), draw_extract(Book(**size, **book), 0)


@pytest.mark.parametrize("days", [1, 30, 90])
def test_piled_ends_with_no_reason_are_open(days):
    clean, dated = piled(paid_within=days)
    fits = [fit(each.claims, **EXTRACT_WINDOW) for each in (clean, dated)]
    pd.testing.assert_frame_equal(fits[0].table, fits[1].table)
    told = figures(fits[1], "piled-ends")
    assert (told["found"].values["n"], told["last"]) == (len(clean.open_claims), date(2025, 12, 31))
    expected = reserved(fits[0].bundle, clean.open_claims).total
    for claims in (dated.claims, dated.open_claims, dated.open_claims.drop(columns="exit_reason")):
        assert reserved(fits[1].bundle, claims).total == pytest.approx(expected)


def test_a_pile_on_the_extracts_day_needs_no_reason_or_window():
    clean, dated = piled(paid_within=1, with_reasons=False)
    fitted = fit(dated.claims, max_duration=1095)
    expected = reserved(fit(clean.claims, **EXTRACT_WINDOW).bundle, clean.open_claims).total
    assert reserved(fitted.bundle, dated.claims).total == pytest.approx(expected, rel=0.02)
    believed = fit(dated.claims, piled_ends="closed", dossier=True, **EXTRACT_WINDOW)
    assert reserved(believed.bundle, clean.open_claims).total < 0.85 * expected
    assert believed.tables["checks"].set_index("check")["result"]["end_dates"] == "fail"


def test_a_pile_mixed_with_true_exits_closes_the_window_and_stops_a_reserve():
    clean, dated = piled(paid_within=30, with_reasons=False)
    fitted = fit(dated.claims, **EXTRACT_WINDOW)
    day = figures(fitted, "piled-ends")["day"].isoformat()
    assert day in str(fitted.bundle.manifest["notices"])
    assert "2025-11-15" < day <= "2025-12-01"
    pd.testing.assert_frame_equal(fitted.table, fit(clean.claims, observed_to=day).table)
    with refused("pile-mixed-with-exits", setting="piled_ends"):
        reserved(fitted.bundle, dated.claims)
    read_as_open = reserved(fitted.bundle, dated.claims, piled_ends="open")
    assert len(read_as_open.claims) == (dated.claims["end_date"] > day).sum()


def partly_piled(days, reason=None):
    """Three open claims in ten carry a day of the last `days` as their end."""
    clean = draw_extract(Book(claims_a_year=3000, years=4, with_reasons=reason is not None), 0)
    claims = clean.claims.copy()
    random = np.random.default_rng(0)
    dated = claims["end_date"].isna() & (random.random(len(claims)) < 0.3)
    last_paid = pd.Timestamp(EXTRACT_DAY) - pd.to_timedelta(random.integers(0, days, dated.sum()), "D")
    claims.loc[dated, "end_date"] = np.maximum(claims["start_date"][dated], last_paid)
    if reason:
        claims.loc[dated, "exit_reason"] = reason
    return clean, claims


@pytest.mark.parametrize("days", [10, 30, 60])
def test_a_pile_on_some_open_claims_alone_is_found(days):
    clean, claims = partly_piled(days)
    fitted = fit(claims, **EXTRACT_WINDOW)
    assert figures(fitted, "piled-ends")["day"] < date(2025, 12, 31)
    assert reserved(fitted.bundle, clean.open_claims).total == pytest.approx(clean.true_reserve, rel=0.03)
    with refused("pile-mixed-with-exits"):
        reserved(fitted.bundle, claims)


def test_a_wave_of_exits_with_reasons_is_no_pile():
    _, claims = partly_piled(30, "recovery")
    assert "piled-ends" not in codes(fit(claims, **EXTRACT_WINDOW))


@pytest.mark.parametrize("since", ["2025-01-01", "2025-08-01", "2025-11-01"])
def test_a_file_that_keeps_only_its_latest_closed_claims_is_no_pile(since):
    extract = draw_extract(Book(claims_a_year=3000, years=4, with_reasons=False), 0)
    bundle = fit(extract.claims, **EXTRACT_WINDOW).bundle
    latest = extract.claims[~(extract.claims["end_date"] < since)]
    assert reserved(bundle, latest).total == pytest.approx(reserved(bundle, extract.open_claims).total)


def test_piled_stoppages_are_open():
    rows = synthetic_stoppages(4000, 1)
    dated = rows.assign(end_date=rows["end_date"].fillna(pd.Timestamp(EXTRACT_DAY)))
    tables = [fit(each, stoppages=True, by="risk", observed_to=EXTRACT_DAY).table for each in (rows, dated)]
    pd.testing.assert_frame_equal(*tables)


def test_ends_that_always_fall_on_month_ends_are_no_pile():
    claims = draw_extract(Book(claims_a_year=1500, years=4, with_reasons=False), 0).claims
    on_month_ends = claims.assign(end_date=claims["end_date"] + pd.offsets.MonthEnd(0))
    assert "piled-ends" not in codes(fit(on_month_ends, **EXTRACT_WINDOW))


def test_an_extract_of_closed_claims_is_named():
    claims = draw_extract(Book(claims_a_year=1500, years=4), 0).claims
    closed_only = fit(claims.dropna(subset="end_date"), **EXTRACT_WINDOW)
    assert figures(closed_only, "no-open-claim")["day"] == date(2025, 12, 31)


def test_a_few_dated_claims_are_open_on_request():
    extract = draw_extract(Book(claims_a_year=1500, years=4), 0)
    bundle = fit(extract.claims, **EXTRACT_WINDOW).bundle
    few = extract.open_claims[-3:]
    dated = few.assign(end_date=EXTRACT_DAY)
    with refused("no-claim-to-value", "--piled-ends open", setting="piled_ends"):
        reserved(bundle, dated)
    assert reserved(bundle, dated, piled_ends="open").total == pytest.approx(reserved(bundle, few).total)
