"""Who may take a CNRACL pension, by which route, and from what age."""

from itertools import pairwise

import pandas as pd
import pytest
from support.pensions import claimants, doubts

from sojourn.simulation import pension
from sojourn.simulation.pensions.cnracl import messages

# From each month of birth on: opening age in years and months, and quarters.
OLD = {
    "1949-01": (60, 0, 161),
    "1950-01": (60, 0, 162),
    "1951-01": (60, 0, 163),
    "1951-07": (60, 4, 163),
    "1952-01": (60, 9, 164),
    "1953-01": (61, 2, 165),
    "1954-01": (61, 7, 165),
    "1955-01": (62, 0, 166),
    "1958-01": (62, 0, 167),
    "1961-01": (62, 0, 168),
}
STEPS = {"1961-09": (62, 3, 169), "1962-01": (62, 6, 169), "1963-01": (62, 9, 170)}
LATER = {
    2014: {"1964-01": (62, 0, 169), "1967-01": (62, 0, 170), "1970-01": (62, 0, 171), "1973-01": (62, 0, 172)},
    2023: STEPS
    | {
        "1964-01": (63, 0, 171),
        "1965-01": (63, 3, 172),
        "1966-01": (63, 6, 172),
        "1967-01": (63, 9, 172),
        "1968-01": (64, 0, 172),
    },
    2026: STEPS
    | {
        "1965-04": (63, 0, 171),
        "1966-01": (63, 3, 172),
        "1967-01": (63, 6, 172),
        "1968-01": (63, 9, 172),
        "1969-01": (64, 0, 172),
    },
}
OLD_ACTIVE = {
    "1956-01": (55, 0, 163),
    "1956-07": (55, 4, 163),
    "1956-09": (55, 4, 164),
    "1957-01": (55, 9, 164),
    "1957-04": (55, 9, 165),
    "1958-01": (56, 2, 165),
    "1958-11": (56, 2, 166),
    "1959-01": (56, 7, 166),
    "1960-01": (57, 0, 166),
    "1961-01": (57, 0, 167),
    "1964-01": (57, 0, 168),
}
STEPS_ACTIVE = {"1966-09": (57, 3, 169), "1967-01": (57, 6, 169), "1968-01": (57, 9, 170)}
LATER_ACTIVE = {
    2014: {"1967-01": (57, 0, 169), "1970-01": (57, 0, 170), "1973-01": (57, 0, 171), "1976-01": (57, 0, 172)},
    2023: STEPS_ACTIVE
    | {
        "1969-01": (58, 0, 171),
        "1970-01": (58, 3, 172),
        "1971-01": (58, 6, 172),
        "1972-01": (58, 9, 172),
        "1973-01": (59, 0, 172),
    },
    2026: STEPS_ACTIVE
    | {
        "1970-04": (58, 0, 171),
        "1971-01": (58, 3, 172),
        "1972-01": (58, 6, 172),
        "1973-01": (58, 9, 172),
        "1974-01": (59, 0, 172),
    },
}


@pytest.mark.parametrize("law", [2014, 2023, 2026])
@pytest.mark.parametrize("active", [0, 17])
def test_each_side_of_each_cohort_boundary(law, active):
    """On the day that the right opens, and on the day before."""
    steps = OLD_ACTIVE | LATER_ACTIVE[law] if active else OLD | LATER[law]
    cases = []
    for (_, before), (month, after) in pairwise(steps.items()):
        cases += [(pd.Timestamp(month) - pd.Timedelta(days=4), before), (pd.Timestamp(month), after)]
    rows = [
        (born, born + pd.DateOffset(years=years, months=months), 30_000, 120, 0, 150, active)
        for born, (years, months, _) in cases
    ]
    table = pension("cnracl", claimants(*rows), law=law).table
    assert table["required_quarters"].tolist() == [quarters for _, (_, _, quarters) in cases]
    assert table["opening_age"].tolist() == pytest.approx([years + months / 12 for _, (years, months, _) in cases])
    early = claimants(*rows).assign(pension_date=lambda frame: frame["pension_date"] - pd.Timedelta(days=1))
    assert len(pension("cnracl", early, law=law, max_rejected=1).rejected) == len(rows)


@pytest.mark.parametrize(
    ("born", "active", "age"),
    [
        (1955, 0, 66.25),
        (1956, 0, 66.5),
        (1957, 0, 66.75),
        (1958, 0, 67),
        (1970, 0, 67),
        (1960, 20, 61.25),
        (1961, 20, 61.5),
        (1962, 20, 61.75),
        (1963, 20, 62),
        (1975, 20, 62),
    ],
)
def test_age_that_cancels_the_decote(born, active, age):
    table = pension(
        "cnracl",
        claimants(
            *((f"{born}-{day}", f"{born + 66}-12-31", 30_000, 100, 0, 100, active) for day in ("01-01", "12-31"))
        ),
    ).table
    assert table["cancelling_age"].tolist() == [age, age]


@pytest.mark.parametrize(
    ("law", "before", "born", "age"),
    [
        (2014, 20, "1975-01", 720),
        (2023, 20, "1963-08", 720),
        (2023, 20, "1963-12", 720),
        (2023, 20, "1964-01", 726),
        (2023, 20, "1969-12", 741),
        (2023, 20, "1970-01", 744),
        (2026, 20, "1965-11", 729),
        (2026, 20, "1965-12", 728),
        (2026, 20, "1970-12", 741),
        (2026, 20, "1971-01", 744),
        (2026, 16, "1975-01", 696),
        (2026, 18, "1975-01", 720),
        (2026, 21, "1975-01", 756),
    ],
)
def test_long_careers(law, before, born, age):
    dates = [pd.Timestamp(born) + pd.DateOffset(months=months) for months in (age, age - 1, age)]
    rows = claimants(
        *((f"{born}-01", day, 30_000, 140, 0, 172) for day in dates),
        started_before=before,
        contributed_quarters=[172, 172, 165],
    )
    assert pension("cnracl", rows, law=law, max_rejected=1).table["route"].fillna("").tolist() == [
        "long_career",
        "",
        "",
    ]


def test_long_careers_that_keep_the_earlier_conditions():
    """168 quarters by September 2023 open the right at 60, with no décote; the proration is on 170."""
    rows = claimants(
        ("1963-10-01", "2023-10-01", 30_000, 169, 0, 169),
        ("1963-10-01", "2023-10-01", 30_000, 168, 0, 168),
        ("1963-08-01", "2023-09-01", 30_000, 168, 0, 168),
        ("1964-01-01", "2024-01-01", 30_000, 171, 0, 171),
        ("1963-12-15", "2024-01-01", 30_000, 169.33, 0, 169.33),
        started_before=20,
    )
    amounts = pension("cnracl", rows, max_rejected=1).table["annual_pension"].fillna(0)
    assert amounts.tolist() == [round(22_500 * quarters / 170, 2) for quarters in (169, 0, 168, 0, 169)]


@pytest.mark.parametrize(
    ("day", "years"),
    [
        ("2011-06-30", 15),
        ("2011-07-01", 15.33),
        ("2012-01-01", 15.75),
        ("2013-12-31", 16.17),
        ("2014-01-01", 16.58),
        ("2015-01-01", 17),
    ],
)
def test_active_years_follow_the_date_of_the_fifteenth(day, years):
    rows = claimants(
        *(("1960-01-01", "2022-01-01", 30_000, 150, 0, 150, active_years) for active_years in (years, years - 0.05)),
        active_15_years_date=day,
    )
    result = pension("cnracl", rows)
    assert result.table["route"].tolist() == ["active", "sedentary"]
    undated = str(messages.active_years_undated().what)
    assert undated not in doubts(result)
    assert undated in doubts(pension("cnracl", rows.drop(columns="active_15_years_date")))


def test_quarters_for_children_open_a_long_career_only_from_2026():
    rows = claimants(
        *(("1965-01-01", day, 30_000, 169, 0, 177) for day in ("2026-08-01", "2026-09-01")),
        started_before=20,
        child_quarters=8,
    )
    assert pension("cnracl", rows, max_rejected=1).table["route"].fillna("").tolist() == ["", "long_career"]


def test_contributed_quarters_leave_out_the_greater_of_bonus_and_child_quarters():
    """She needs 167 to leave at 60. With 4 of bonus and 8 for children, 8 are taken off, and not 12."""
    rows = claimants(
        *(("1959-01-01", "2019-01-01", 30_000, 150, 4, duration) for duration in (175, 174)),
        started_before=20,
        child_quarters=8,
    )
    assert pension("cnracl", rows, max_rejected=1).table["route"].fillna("").tolist() == ["long_career", ""]


def test_the_law_is_that_of_the_pension_date():
    rows = claimants(
        *(("1959-01-01", day, 30_000, 160, 0, 167) for day in ("2023-08-31", "2023-09-01", "2026-08-31", "2026-09-01"))
    )
    assert pension("cnracl", rows).table["law"].tolist() == [2014, 2023, 2023, 2026]
