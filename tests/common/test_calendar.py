"""Months, quarters and ages, against Python's own calendar."""

from datetime import date

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from sojourn.common import months
from sojourn.common.calendar_arrays import birthdays, calendar_years, whole_years, years_between
from sojourn.common.days import day_number

DATES = st.dates(date(1900, 1, 1), date(2200, 12, 31))


def days(*dates):
    return np.array([day_number(day) for day in dates], dtype=float)


@given(DATES)
def test_a_date_comes_back_from_its_month_and_its_quarter(day):
    month = months.month_of_date(day)
    quarter = months.quarter_of_date(day)
    assert (months.year_of_month(month), months.month_of_year(month)) == (day.year, day.month)
    assert (months.year_of_quarter(quarter), months.quarter_of_year(quarter)) == (day.year, (day.month + 2) // 3)
    assert [part.tolist() for part in months.month_and_day(days(day))] == [[month], [day.day]]
    assert months.first_day_of_month(np.array([month])) == days(day.replace(day=1))


@given(DATES, DATES)
def test_age_last_birthday(birth, day):
    expected = day.year - birth.year
    if (day.month, day.day) < (birth.month, birth.day):
        expected -= 1
    assert whole_years(days(birth), days(day)) == [expected]


def test_one_born_on_29_february_ages_on_1_march():
    born = days(date(1964, 2, 29))
    assert birthdays(born, 62) == days(date(2026, 3, 1))
    assert years_between(born, days(date(2026, 3, 1))) == [62]


def test_an_unknown_day_stays_unknown():
    unknown = np.array([np.nan])
    results = [calendar_years(unknown), birthdays(unknown, 60), whole_years(unknown, days(date(2025, 1, 1)))]
    assert np.isnan(results).all()
