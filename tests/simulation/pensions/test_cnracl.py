"""The CNRACL's rules, on given people."""

from itertools import pairwise

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import said

from sojourn import InputError
from sojourn.simulation import pension

COLUMNS = [
    "birth_date",
    "pension_date",
    "reference_pay",
    "service_quarters",
    "bonus_quarters",
    "all_scheme_quarters",
    "active_years",
    "children",
]


def people(*rows, **more):
    return pd.DataFrame(rows, columns=COLUMNS[: len(rows[0])]).assign(**more).rename_axis("person_id").reset_index()


def one(*row, settings=None, **more):
    return pension("cnracl", people(row, **more), **settings or {}).table.iloc[0]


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
    write(people(*WORKED).to_csv(index=False), "people.csv")
    assert sojourn("pension cnracl people.csv --out pensions.csv").status == 0
    table = pd.read_csv("pensions.csv")
    assert table["annual_pension"].tolist() == list(WORKED.values())
    assert "10 quarters of décote" in table["explanation"][1]
    assert sojourn("pension cnracl people.csv --law 2023 --out pensions.csv").status == 0
    assert pd.read_csv("pensions.csv")["annual_pension"].iloc[-1] == 22_500


def test_published_minimums():
    rows = [("1958-03-01", "2020-03-01", 10_000, quarters, 0, 167) for quarters in (140, 52, 52)]
    table = pension("cnracl", people(*rows, invalidity_rate=[None, None, 0.3])).table
    assert table["monthly_pension"].tolist() == [1152.96, 368.21, 589.29]
    assert one("1958-03-01", "2020-03-01", 10_000, 140, 0, 166)["minimum_garanti"] == 0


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
    steps, cases = list((OLD_ACTIVE | LATER_ACTIVE[law] if active else OLD | LATER[law]).items()), []
    for (_, before), (month, after) in pairwise(steps):
        cases += [(pd.Timestamp(month) - pd.Timedelta(days=4), before), (pd.Timestamp(month), after)]
    rows = [
        (born, born + pd.DateOffset(years=years, months=months), 30_000, 120, 0, 150, active)
        for born, (years, months, _) in cases
    ]
    table = pension("cnracl", people(*rows), law=law).table
    assert table["required_quarters"].tolist() == [quarters for _, (_, _, quarters) in cases]
    assert table["opening_age"].tolist() == pytest.approx([years + months / 12 for _, (years, months, _) in cases])
    early = people(*rows).assign(pension_date=lambda frame: frame["pension_date"] - pd.Timedelta(days=1))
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
        people(*((f"{born}-{day}", f"{born + 66}-12-31", 30_000, 100, 0, 100, active) for day in ("01-01", "12-31"))),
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
    rows = people(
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
    rows = people(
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
    rows = people(
        *(("1960-01-01", "2022-01-01", 30_000, 150, 0, 150, each) for each in (years, years - 0.05)),
        active_15_years_date=day,
    )
    result = pension("cnracl", rows)
    assert result.table["route"].tolist() == ["active", "sedentary"] and not said(result, "active_15_years_date")
    assert said(pension("cnracl", rows.drop(columns="active_15_years_date")), "give active_15_years_date")


def test_quarters_for_children_open_a_long_career_only_from_2026():
    rows = people(
        *(("1965-01-01", day, 30_000, 169, 0, 177) for day in ("2026-08-01", "2026-09-01")),
        started_before=20,
        child_quarters=8,
    )
    assert pension("cnracl", rows, max_rejected=1).table["route"].fillna("").tolist() == ["", "long_career"]


def test_the_law_is_that_of_the_pension_date():
    rows = people(
        *(("1959-01-01", day, 30_000, 160, 0, 167) for day in ("2023-08-31", "2023-09-01", "2026-08-31", "2026-09-01"))
    )
    assert pension("cnracl", rows).table["law"].tolist() == [2014, 2023, 2023, 2026]


def test_invalidity_children_and_surcotes():
    young = ("1975-01-01", "2020-01-01", 40_000, 80, 0, 80)
    assert one(*young, invalidity_rate=0.5)["annual_pension"] == round(40_000 * 0.75 * 80 / 167, 2)
    assert one(*young, invalidity_rate=0.6)["annual_pension"] == 20_000
    assert one("1958-03-01", "2020-03-01", 30_000, 167, 16, 183, 0, 8)["annual_pension"] == 30_000
    parent = ("1970-01-01", "2034-07-01", 30_000, 172, 0, 180, 0, 1)
    assert [one(*parent, child_quarters=quarters)["surcote_quarters"] for quarters in (0, 2)] == [2, 6]
    assert one("1962-01-01", "2025-01-01", 30_000, 167, 0, 175, 25)["surcote_quarters"] == 4
    assert one("1958-03-01", "2020-03-01", 30_000, 149.5, 0, 167)["liquidation_rate"] == pytest.approx(0.75 * 150 / 167)


def test_uprating_and_marks():
    uprated = one(*next(iter(WORKED)), settings={"uprate_to": "2022-12-31"})["uprated_pension"]
    assert uprated == round(22_500 * 1.004 * 1.011 * 1.04, 2)
    result = pension("cnracl", people(("1967-01-01", "2025-01-01", 2500, 150, 0, 160, 20)))
    assert result.table["unconfirmed"][0] == "required quarters"
    assert said(result, "unconfirmed")
    assert said(result, "looks monthly")


@pytest.mark.parametrize(
    ("row", "message"),
    [
        (("1970-01-01", "2025-01-01", 30_000, 100, 0, 100), "before the opening age.*row 1"),
        (("1958-01-01", "2025-01-01", 30_000, 100, 0, 90), "must include service_quarters"),
        (("1958-01-01", "2025-01-01", 30_000, 7, 0, 90), "too little service"),
        (("1958-01-01", "2025-01-01", None, 70, 0, 90), "reference_pay is empty"),
        (("1940-01-01", "2002-01-01", 30_000, 70, 0, 90), "from 2009 on"),
    ],
)
def test_bad_rows_are_named(row, message):
    with pytest.raises(InputError, match=message):
        pension("cnracl", people(row))


@given(st.integers(1950, 1990), st.integers(0, 20), st.integers(60, 180), st.integers(0, 30), st.sampled_from([0, 20]))
def test_more_is_never_less(born, later, service, other, active):
    start = pd.Timestamp(born + 64, 1, 1) + pd.DateOffset(months=later)
    rows = [
        (f"{born}-01-01", start + pd.DateOffset(months=3 * a), 30_000 + c, service + b, 0, service + other + b, active)
        for a, b, c in np.tril(np.ones((4, 3), int), -1).tolist()
    ]
    assert pension("cnracl", people(*rows)).table["annual_pension"].is_monotonic_increasing
