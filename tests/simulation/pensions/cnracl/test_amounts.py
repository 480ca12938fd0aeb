"""The amount of a CNRACL pension, on given people."""

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import codes, notice
from support.pensions import claimants, cnracl_pension, doubts

from sojourn.simulation import pension
from sojourn.simulation.pensions.cnracl import messages

# Each row has the columns of CNRACL_COLUMNS, and gives this yearly pension.
WORKED = {
    ("1958-03-01", "2020-03-01", 30_000, 167, 0, 167, 0, 0): 22_500.00,
    ("1958-03-01", "2020-03-01", 30_000, 150, 0, 157, 0, 0): 17_683.38,
    ("1956-03-01", "2021-03-01", 30_000, 120, 0, 130, 0, 0): 15_045.18,
    ("1957-01-01", "2021-01-01", 30_000, 160, 0, 174, 0, 0): 23_855.42,
    ("1958-03-01", "2020-03-01", 30_000, 167, 16, 183, 0, 0): 24_000.00,
    ("1958-03-01", "2020-03-01", 30_000, 167, 16, 183, 0, 4): 27_600.00,
    ("1962-03-01", "2019-03-01", 30_000, 150, 0, 160, 20, 0): 18_441.24,
    ("1958-03-01", "2020-03-01", 18_000, 100, 0, 167, 0, 0): 11_707.05,
    ("1968-03-01", "2032-03-01", 30_000, 172, 0, 172, 0, 0): 22_500.00,
}


def test_worked_cases(sojourn, write):
    write(claimants(*WORKED).to_csv(index=False), "people.csv")
    assert sojourn("pension cnracl people.csv --out pensions.csv").status == 0
    table = pd.read_csv("pensions.csv")
    assert table["annual_pension"].tolist() == list(WORKED.values())
    assert table["decote_quarters"][1] == 10
    assert "30000.00 × 67.365% × 0.875 = 17683.38" in table["explanation"][1]
    assert sojourn("pension cnracl people.csv --law 2023 --out pensions.csv").status == 0
    assert pd.read_csv("pensions.csv")["annual_pension"].iloc[-1] == 22_500


def test_the_cnracl_example_of_the_manual():
    row = cnracl_pension("1958-03-01", "2020-03-01", 30_000, 150, 0, 157)
    assert row[["law", "route", "opening_age", "cancelling_age"]].tolist() == [2014, "sedentary", 62, 67]
    assert row[["required_quarters", "decote_quarters", "factor"]].tolist() == [167, 10, 0.875]
    assert row["liquidation_rate"] == pytest.approx(0.75 * 150 / 167)
    assert row[["annual_pension", "monthly_pension", "minimum_garanti"]].tolist() == [17_683.38, 1_473.61, 0]


def test_published_minimums():
    rows = [("1958-03-01", "2020-03-01", 10_000, quarters, 0, 167) for quarters in (140, 52, 52)]
    table = pension("cnracl", claimants(*rows, invalidity_rate=[None, None, 0.3])).table
    assert table["monthly_pension"].tolist() == [1152.96, 368.21, 589.29]
    assert cnracl_pension("1958-03-01", "2020-03-01", 10_000, 140, 0, 166)["minimum_garanti"] == 0


def test_a_decote_leaves_the_minimum_of_a_right_that_opened_before_2011():
    """Both leave in 2013 with 25 years, which give 82.5% of 1,142.05 a month. Only the first was 60 before 2011."""
    rows = claimants(*((born, "2013-01-01", 10_000, 100, 0, 100) for born in ("1950-12-01", "1951-01-01")))
    table = pension("cnracl", rows).table
    assert (table["decote_quarters"] > 0).all()
    assert table["minimum_garanti"].tolist() == pytest.approx([0.825 * 12 * 1142.05, 0])


def test_invalidity_children_and_surcotes():
    young = ("1975-01-01", "2020-01-01", 40_000, 80, 0, 80)
    assert cnracl_pension(*young, invalidity_rate=0.5)["annual_pension"] == round(40_000 * 0.75 * 80 / 167, 2)
    assert cnracl_pension(*young, invalidity_rate=0.6)["annual_pension"] == 20_000
    assert cnracl_pension("1958-03-01", "2020-03-01", 30_000, 167, 16, 183, 0, 8)["annual_pension"] == 30_000
    parent = ("1970-01-01", "2034-07-01", 30_000, 172, 0, 180, 0, 1)
    assert [cnracl_pension(*parent, child_quarters=quarters)["surcote_quarters"] for quarters in (0, 2)] == [2, 6]
    assert cnracl_pension("1962-01-01", "2025-01-01", 30_000, 167, 0, 175, 25)["surcote_quarters"] == 4
    assert cnracl_pension("1958-03-01", "2020-03-01", 30_000, 149.5, 0, 167)["liquidation_rate"] == pytest.approx(
        0.75 * 150 / 167
    )


def test_surcote_before_2009_is_at_the_lower_rate():
    """He has 8 quarters past 60, of which the last 4 are from 2009."""
    row = cnracl_pension("1948-01-01", "2010-01-01", 30_000, 160, 0, 170)
    assert row["factor"] == pytest.approx(1 + 4 * 0.0075 + 4 * 0.0125)


def test_part_of_a_quarter_earns_no_surcote():
    row = cnracl_pension("1958-03-01", "2022-03-01", 30_000, 167, 0, 175, surcote_quarters=2.5)
    assert (row["surcote_quarters"], row["factor"]) == (2, pytest.approx(1 + 2 * 0.0125))


def test_uprating_and_marks():
    uprated = cnracl_pension(*next(iter(WORKED)), settings={"uprate_to": "2022-12-31"})["uprated_pension"]
    assert uprated == round(22_500 * 1.004 * 1.011 * 1.04, 2)
    result = pension("cnracl", claimants(("1967-01-01", "2025-01-01", 2500, 150, 0, 160, 20)))
    assert result.table["unconfirmed"][0] == "required quarters"
    assert doubts(result) == {str(messages.parameter_unconfirmed().what), str(messages.pay_looks_low().what)}


def test_no_uprating_is_known_for_later_years():
    rows = claimants(next(iter(WORKED)))
    assert codes(pension("cnracl", rows, uprate_to="2026-12-31")) == set()
    assert notice(pension("cnracl", rows, uprate_to="2027-01-01"), "uprating-unknown").text.values["year"] == "2026"


@given(st.integers(1950, 1990), st.integers(0, 20), st.integers(60, 180), st.integers(0, 30), st.sampled_from([0, 20]))
def test_more_is_never_less(born, later, service, other, active):
    """The same person leaves a quarter later, then also with one more quarter of service, then also on higher pay."""
    birth = f"{born}-01-01"
    day = pd.Timestamp(born + 64, 1, 1) + pd.DateOffset(months=later)
    next_quarter = day + pd.DateOffset(months=3)
    rows = claimants(
        (birth, day, 30_000, service, 0, service + other, active),
        (birth, next_quarter, 30_000, service, 0, service + other, active),
        (birth, next_quarter, 30_000, service + 1, 0, service + other + 1, active),
        (birth, next_quarter, 30_001, service + 1, 0, service + other + 1, active),
    )
    assert pension("cnracl", rows).table["annual_pension"].is_monotonic_increasing
