"""Annuities in payment, pending annuities, and the passages of the law that bring them."""

import numpy as np
import pytest
from support import (
    age_table,
    codes,
    fit,
    notice,
    refused,
    spells,
)
from support.reserves import BORN, TODAY, half_pass_bundle, open_claims, table_with_no_exit, valued

from sojourn.simulation import reserve


@pytest.fixture
def nobody_leaves(tmp_path):
    return table_with_no_exit(tmp_path)


@pytest.fixture
def half_pass():
    return half_pass_bundle()


def test_current_invalidity_by_hand(tmp_path):
    """1,000 of 10,000 leave each year. Entered at 59, one year ago; paid to 62, so for two more years."""
    table = age_table(
        tmp_path / "t.csv", {59: [10_000, 9000, 8000, 7000], 60: [10_000, 9000, 8000, 0], 61: [10_000, 9000, 0, 0]}, "y"
    )
    claims = open_claims(
        900, birth_date=BORN, invalidity_date="2025-01-01", end_date="2024-12-31", invalidity_benefit=4
    )
    result = valued(claims, invalidity=table)
    first, second = np.linspace(9000, 8000, 365, endpoint=False), np.linspace(8000, 7000, 365, endpoint=False)
    assert result.claims["invalidity"].item() == pytest.approx(4 * (first.sum() + second.sum()) / 9000)
    assert notice(result, "invalidity-age").text.values["age"] == 62
    leap_year = np.linspace(7000, 7000 * 7 / 8, 366, endpoint=False)
    longer = valued(claims, invalidity=table, age_limit=63)
    assert longer.total - result.total == pytest.approx(4 * leap_year.sum() / 9000)
    assert notice(longer, "invalidity-extended").text.values["limit"] == 63
    with refused("invalidity-without-table", "2025-01-01", setting="invalidity"):
        valued(claims)


def test_pending_invalidity_by_hand(half_pass, nobody_leaves):
    """The passage is in 90 days, and 640 days then remain until 62. Ages at passage are rounded to the month."""
    options = {"date": TODAY, "rate": 0.04, "revaluation": 0.01, "invalidity": nobody_leaves}
    result = reserve(half_pass, open_claims(10, birth_date=BORN, invalidity_benefit=6), **options)
    worth = (1.01 / 1.04) ** (np.arange(1, 731) / 365.25)
    assert result.summary["incapacity"] == pytest.approx(10 * worth[:90].sum())
    assert result.summary["pending_invalidity"] == pytest.approx(0.5 * 6 * worth[90:].sum(), abs=0.5 * 6 * 16)
    assert result.tables["cash_flows"]["present_value"].sum() == pytest.approx(result.total)
    assert "no-passages" in codes(valued(open_claims(10, birth_date=BORN), invalidity=nobody_leaves))


def test_pending_invalidity_of_the_manual(half_pass, nobody_leaves):
    """docs/reserves.md: the passage is at 60.246, taken as 60 years and 2.5 months, which is 654 days from 62."""
    claim = open_claims(10, birth_date=BORN, daily_benefit=50, invalidity_benefit=30)
    summary = reserve(half_pass, claim, date=TODAY, rate=0, invalidity=nobody_leaves).summary
    assert round((2 - 2.5 / 12) * 365.25) == 654
    assert (summary["incapacity"], summary["pending_invalidity"]) == pytest.approx((50 * 90, 0.5 * 30 * 654))


def test_who_has_an_annuity(nobody_leaves):
    """From the first day of 2026 to age 62 is 730 days."""
    ends, passages = ["2025-12-31", "2025-01-15", "2025-01-15", None], ["2026-01-01", "2025-01-15", None, "2025-01-15"]
    claims = open_claims(
        *[900] * 4,
        birth_date=BORN,
        end_date=ends,
        invalidity_date=passages,
        exit_reason=["invalidité", "décès", "invalidité", "invalidité"],
    )
    result = valued(claims, invalidity=nobody_leaves)
    assert dict(result.claims[["claim_id", "reserve"]].to_numpy()) == pytest.approx({"000": 7300, "003": 7300})
    assert notice(result, "undated-invalidity").text.values["n"] == 1
    with refused("too-many-rejected", "column 'exit_reason'", "end_date"):
        valued(open_claims(10, exit_reason="décès"))


def test_an_incapacity_that_ends_just_after_the_passage(half_pass, nobody_leaves):
    claims = open_claims(
        400,
        400,
        400,
        birth_date=BORN,
        invalidity_date="2025-06-01",
        exit_reason="invalidité",
        end_date=["2025-06-01", "2025-06-09", "2025-11-30"],
    )
    result = reserve(half_pass, claims, date=TODAY, rate=0, invalidity=nobody_leaves, age_limit=62)
    assert result.claims["reserve"].tolist() == pytest.approx([10 * 730] * 2)
    assert notice(result, "ended-invalidity").text.values["n"] == 1


def passing(bundle):
    """The chance that a claim ends in invalidity."""
    return bundle.laws["maintenance.graduated"].table()["passages"].sum() / 10_000


@pytest.mark.parametrize("method", ["exact", "actuarial"])
@pytest.mark.parametrize("period", [30, 365])
def test_the_closing_cliff_passes_into_invalidity_once(period, method):
    """Nobody passes before day 730; the 500 claims still open then all do."""
    days = np.arange(10, 730, 10)
    claims = spells([*((0, day, 1, 20) for day in days), (0, 730, 1, 500)])
    claims["exit_reason"] = ["reprise"] * len(days) + ["invalidité"]
    result = fit(claims, causes=True, max_duration=730, period=period, method=method)
    assert passing(result.bundle) == pytest.approx(500 / 1940, rel=0.01)


def test_a_positioned_law_keeps_passages_late(tmp_path):
    """Half leave each month. Only those who leave after the third pass, so all who are still open then will."""
    reference = age_table(tmp_path / "ref.csv", {40: 10_000 / 2 ** np.arange(9)})
    claims = spells([(0, 30 * month - 15, 1, 512 / 2**month) for month in range(1, 9)])
    claims["exit_reason"] = ["reprise"] * 3 + ["invalidité"] * 5
    result = fit(claims, causes=True, reference=reference, table_month=30, reference_age=40, position=True)
    curve = result.bundle.laws["maintenance.graduated"].curves[()]
    assert (curve.passage / curve.rates)[0, [0, 5]] == pytest.approx([0, 1], abs=0.02)


def test_a_reason_that_looks_like_invalidity_is_named():
    claims = spells([(0, 100, 1, 500)] * 2).assign(exit_reason=["invalidité", "Invalidité 2ème catégorie"])
    warning = str(notice(fit(claims, causes=True), "cause-not-counted"))
    assert "'Invalidité 2ème catégorie'" in warning
    assert "--cause" in warning
