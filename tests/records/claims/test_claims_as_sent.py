"""Extracts with rounding errors, other units, unpaid claims, telling rejections, filters and several files."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import codes, refused, spells
from support.reserves import open_claims, valued
from support.small_claims import claims_read, dated_claims, open_claims_read

DAYS = [30, 30, 30, 30, 60, 60, 60, 90, 90, 90]


@pytest.mark.parametrize(
    "spoil", [np.float64, np.float32, lambda age: age.round(4)], ids=["double", "single", "four decimals"]
)
def test_days_worked_out_from_ages_are_whole(spoil):
    born = np.linspace(21.3, 63.7, len(DAYS))
    entry = (spoil(born + 3 / 365.25) - spoil(born)) * 365.25
    exit_ = (spoil(born + np.array(DAYS) / 365.25) - spoil(born)) * 365.25
    read = claims_read(pd.DataFrame({"entry": entry, "exit": exit_, "event": 1})).spells
    assert (read.entry.tolist(), read.exit.tolist()) == ([3] * 10, DAYS)


@settings(max_examples=15)
@given(st.lists(st.tuples(st.integers(1, 2000), st.floats(-1e-3, 1e-3)), min_size=1, max_size=8))
def test_any_small_error_is_removed(rows):
    read = claims_read(spells([(0, days + error, 1) for days, error in rows])).spells
    assert read.exit.tolist() == [days for days, _ in rows]


def test_true_fractions_are_kept():
    exits = [0.02, 2.5, 7.25, 30.01, 44.8]
    assert claims_read(spells([(0, days, 1) for days in exits])).spells.exit.tolist() == exits


def test_rounding_errors_in_other_columns():
    claims = claims_read(spells([(-1e-13, 5, 1, 2.9999999999)]).assign(entry_age=39.999996), by_age=True)
    assert (claims.spells.weight[0], claims.spells.ages[0], claims.spells.traits["from_start"][0]) == (3, 40, True)
    assert codes(claims) == set()
    assert open_claims_read(open_claims(100, days_worked=10.0000001)).rows["seniority"].item() == 90


def test_claims_that_end_within_their_deductible_are_outside():
    lengths = [5, 5, 5, 30, 46, 46, 46, 80, 80, 80]
    by_dates = claims_read(dated_claims(lengths, deductible=30))
    by_durations = claims_read(spells([(30, days, 1) for days in lengths]))
    for claims in (by_dates, by_durations):
        assert claims.audit.counts() == {"read": 10, "used": 6, "merged": 0, "outside": 4, "rejected": 0}
        assert (claims.spells.entry.tolist(), claims.spells.exit.tolist()) == ([30] * 6, lengths[4:])
    assert codes(by_dates) == set()


def test_most_claims_may_end_within_one_of_several_deductibles():
    lengths = [*range(1, 29), 100, 200]
    assert codes(claims_read(dated_claims(lengths, deductible=np.tile([30, 60, 90], 10)))) == set()


@pytest.mark.parametrize(
    "claims",
    [
        dated_claims([40, 5], deductible=np.array([30, -1])),
        dated_claims([40, -5], deductible=30),
        dated_claims([40, 5], deductible=np.array([30, 3650])),
        spells([(30, 40, 1), (12, 5, 1)]),
        spells([(30, 40, 1), (30, 0, 1)]),
    ],
)
def test_what_is_invalid_is_still_rejected(claims):
    assert claims_read(claims, max_rejected=0.5).audit.rejected == 1


def test_an_open_claims_file_may_list_claims_that_were_never_paid():
    claims = open_claims(100, 100, paid_from="2025-10-23", end_date=[None, "2025-09-30"], daily_benefit=[50, None])
    assert open_claims_read(claims).audit.counts() == {"read": 2, "used": 1, "merged": 0, "outside": 1, "rejected": 0}


def test_a_deductible_is_never_negative():
    claims = open_claims(100, paid_from="2025-09-23", days_worked=10)
    assert open_claims_read(claims).rows["deductible"].item() == 0


@pytest.mark.parametrize(
    ("columns", "is_doubted"),
    [
        ({"daily_benefit": [55, 60, 900]}, False),
        ({"daily_benefit": [0, 0, 55], "invalidity_benefit": 40}, False),
        ({"daily_benefit": [55, 60, 20_075]}, True),
        ({"daily_benefit": 12, "invalidity_benefit": 300}, True),
    ],
)
def test_which_benefits_are_doubted(columns, is_doubted):
    assert ("benefit-unit" in codes(open_claims_read(open_claims(5, 6, 7, **columns)))) == is_doubted


def test_the_dossier_doubts_a_yearly_benefit():
    assert "benefit-unit" in codes(claims_read(dated_claims([40]).assign(daily_benefit=20_075), dossier=True))


def lost(claims, **settings):
    read = claims_read(claims, max_rejected=0.5, observed_to="2026-12-31", **settings)
    found = [each.text.values for each in read.notices if each.code == "rejected-events"]
    return [(str(values["events"]), values["lost"], values["total"]) for values in found]


def test_rejected_rows_that_are_the_events():
    claims = dated_claims([20] * 100).assign(exit_reason="reprise")
    deaths = claims.assign(exit_reason=["décès"] * 4 + ["reprise"] * 96)
    deaths.loc[:2, "end_date"] = None
    assert lost(deaths, causes=True) == [("deaths", 3, 4)]

    long_ones = dated_claims([500] * 5 + [20] * 95).assign(risk=[""] * 3 + ["LM"] * 97)
    assert lost(long_ones, by="risk") == [("claims of over 90 days", 3, 5)]

    mostly_open = long_ones.assign(end_date=long_ones["end_date"][:5])
    assert lost(mostly_open, by="risk") == [("closed claims", 3, 5)]
    mostly_closed = long_ones.assign(end_date=long_ones["end_date"][5:])
    assert lost(mostly_closed, by="risk") == [("open claims", 3, 5)]
    assert lost(claims.assign(risk=long_ones["risk"]), by="risk", causes=True) == []


def test_exits_whose_reason_is_na_are_counted_aloud():
    claims = dated_claims([20, 30]).assign(exit_reason=["NA", "reprise"])
    assert codes(claims_read(claims, causes=True)) == {"exits-without-cause"}


def test_the_share_of_benefits_on_rejected_open_claims():
    claims = open_claims(*[10] * 20, daily_benefit=[190] + [10] * 19, days_worked=[99] + [0] * 19)
    notices = {each.code: each.text.values for each in open_claims_read(claims, max_rejected=0.1).notices}
    assert (notices["rejected-benefits"]["rows"], notices["rejected-benefits"]["benefits"]) == (0.05, 0.5)
    assert "rejected-benefits" not in codes(open_claims_read(claims.assign(daily_benefit=10), max_rejected=0.1))


def test_a_reserve_takes_several_files():
    """Under LAW, a claim of 10 days has 390 left, at 10 a day."""
    claims = open_claims(10, 10, 10)
    assert valued([claims[:1], claims[1:]]).total == pytest.approx(3 * 3900)
    with refused("invalidity-without-table", "DataFrame 2, row 2"):
        open_claims_read([claims[:1], claims[1:].assign(invalidity_date=[None, "2025-12-30"])])


def test_filtered_rows_are_ignored():
    claims = dated_claims([10, 20, 9000, 5]).assign(claim_id=[1, 2, 3, 1], company=["A", "A", "B", "B"])
    claims.loc[1, "end_date"] = None
    read = claims_read(claims, where="company=A")
    assert (read.spells.exit.tolist(), codes(read)) == ([10, 10], {"window-assumed"})
    assert codes(open_claims_read(open_claims(5, 6, company=["A", "B"]), where="company=A")) == set()


def test_leaving_out_cancelled_claims_is_no_filter_on_the_outcome():
    claims = dated_claims([10, 20]).assign(Motif=["Reprise", "Annulé"])
    assert codes(claims_read(claims, where="Motif!=Annulé")) == set()
