"""Closings on 29 February. With no discounting and no exits, an award of 1,000 at 20 years is worth 50 a year."""

from datetime import date, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import BASIS, staff, valued
from support.valuations import YEARLY, pensioner

AWARD = {"award": [{"service": [20], "amount": [1000]}]}
A_DAY = 1 / 365
END_OF_FEBRUARY = [(2, 28), (2, 29), (3, 1)]


def person(born="1976-06-15", hired="2004-03-01"):
    return staff((0, 0, {"birth_date": born, "hire_date": hired}))


@pytest.mark.parametrize(
    ("born", "hired", "closing", "dbo"),
    [
        ("1976-06-15", "2004-03-01", "2024-02-29", 1000 - 50 * A_DAY),
        ("1976-02-29", "2004-03-01", "2024-02-29", 1000 - 50 * A_DAY),
        ("1976-06-15", "2004-03-01", "2024-03-01", 0),
        ("1976-06-15", "2004-02-28", "2024-02-29", 0),
        ("1976-06-15", "2004-02-29", "2024-02-29", 0),
        ("1976-03-01", "2004-02-29", "2024-02-29", 0),
        ("1976-06-15", "2004-02-29", "2024-02-28", 1000 - 50 * A_DAY),
        ("1976-06-15", "2005-03-01", "2025-02-28", 1000 - 50 * A_DAY),
        ("1976-06-15", "2024-02-29", "2024-02-29", 0),
    ],
)
def test_an_award_is_owed_until_its_day(born, hired, closing, dbo):
    assert valued(person(born, hired), valuation_date=closing, **AWARD).total == pytest.approx(dbo)


def test_what_falls_on_a_birthday_of_1_march_is_still_to_come():
    retiring = valued(person(born="1960-03-01"), valuation_date="2024-02-29", discount_rate=0.04)
    assert retiring.employees["pvfb"][0] == pytest.approx(3000 / 1.04**A_DAY)
    assert not retiring.warnings

    retired = staff(pensioner(0, birth_date="1950-03-01", sex="F"))
    basis = {"annuity": [YEARLY], "mortality": "TH-TF-00-02"}
    on_the_eve = valued(retired, valuation_date="2024-02-29", **basis).total
    assert on_the_eve - valued(retired, valuation_date="2024-03-01", **basis).total == pytest.approx(1, abs=0.01)


@settings(max_examples=8)
@given(st.sampled_from(END_OF_FEBRUARY), st.sampled_from(END_OF_FEBRUARY))
def test_the_step_reached_at_retirement_is_that_of_any_other_closing(birthday, anniversary):
    people = person(date(1968, *birthday).isoformat(), date(2012, *anniversary).isoformat())
    at_leap_day, a_month_before = (
        valued(people, valuation_date=date(2024, 2, 29) - timedelta(days)).employees["pvfb"][0] for days in (0, 31)
    )
    assert at_leap_day == pytest.approx(a_month_before)


@pytest.mark.parametrize(
    ("hired", "service", "opening", "closing", "paid"),
    [
        ("2004-03-01", 20, "2023-02-28", "2024-02-29", 0),
        ("2004-03-01", 20, "2024-02-29", "2025-02-28", 1000),
        ("2004-03-01", 20, "2022-02-28", "2024-02-29", 0),
        ("2004-02-29", 20, "2023-02-28", "2024-02-29", 1000),
        ("2000-02-29", 25, "2024-02-29", "2025-02-28", 0),
        ("2024-02-29", 20, "2024-02-29", "2025-02-28", 0),
    ],
)
def test_an_award_is_paid_in_one_year_or_owed_at_its_end(hired, service, opening, closing, paid):
    plans = {"award": [{"service": [service], "amount": [1000]}]}
    last_year = {"opening_basis": BASIS | plans | {"valuation_date": opening}, "opening_census": person(hired=hired)}
    result = valued(person(hired=hired), last_year, valuation_date=closing, **plans)
    lines = result.summary["roll_forward"]
    assert lines["benefits_paid"] == pytest.approx(-paid)
    # A day of service is worth 0.14.
    assert sum(amount for line, amount in lines.items() if "experience" in line) == pytest.approx(0, abs=0.14)
    assert result.tables["headcount"]["fate"].tolist() == ["stayed"]
