"""Dates whose day and month a spreadsheet has swapped."""

from datetime import date

import pytest
from support import refused
from support.reading import dates_of, days, said, saved

BIRTHS = ["1970-02-11", "1975-06-25", "1980-03-10", "1968-09-19", "1985-11-04"]
HIRES = ["1995-03-01", "2000-09-01", "2005-02-01", "1990-10-01", "2012-04-01"]


def as_dates(texts):
    return [date.fromisoformat(text) for text in texts]


def half_converted(texts, written="%d/%m/%Y"):
    """What a spreadsheet that expects the other order makes of these days."""
    return [date(day.year, day.day, day.month) if day.day <= 12 else day.strftime(written) for day in as_dates(texts)]


@pytest.mark.parametrize("kind", ["xlsx", "csv", "frame"])
@pytest.mark.parametrize(("written", "order"), [("%d/%m/%Y", "dmy"), ("%m/%d/%Y", "mdy")])
def test_a_swap_is_refused_and_then_repaired(tmp_path, kind, written, order):
    source = saved(tmp_path, kind, x=half_converted(BIRTHS, written), y=half_converted(HIRES), z=as_dates(HIRES))
    with refused("day-and-month-swapped", "column 'x'", f"--date-order {order}", setting="date_order"):
        dates_of(source, "x", "y", "z")
    table = dates_of(source, "x", "y", "z", date_order=order)
    assert (days(table, "x"), days(table, "y"), days(table, "z")) == (BIRTHS, HIRES, HIRES)
    assert said(table) == {"dates-swapped-back"}


def test_a_sound_column_and_a_placeholder_do_not_hide_a_swap(tmp_path):
    none = date(9999, 12, 31)
    source = saved(tmp_path, "xlsx", x=[*half_converted(BIRTHS), none], y=[*as_dates(BIRTHS), none])
    table = dates_of(source, "x", "y", date_order="dmy")
    assert days(table, "x") == days(table, "y") == [*BIRTHS, ""]


def test_day_numbers_among_texts_are_stored_dates(tmp_path):
    # 43894 is 4 March 2020.
    source = saved(tmp_path, "csv", x=["43894", "43895", "43896", "25/04/2020", "13/05/2020"])
    assert days(dates_of(source, date_order="dmy"))[:3] == ["2020-04-03", "2020-05-03", "2020-06-03"]


@pytest.mark.parametrize("settings", [{}, {"date_order": "dmy"}])
@pytest.mark.parametrize(
    ("stored", "text", "day"),
    [
        (HIRES, "15/06/1999", "1999-06-15"),
        ([*HIRES, "2001-09-03"], "15/06/1999", "1999-06-15"),
        (BIRTHS, "15/06/1999", "1999-06-15"),
        (["2020-03-04", "2020-05-06", "2020-07-08"], "31/12/9999", ""),
    ],
)
def test_a_stray_text_is_no_swap(tmp_path, stored, text, day, settings):
    table = dates_of(saved(tmp_path, "xlsx", x=[*as_dates(stored), text]), **settings)
    assert (days(table), said(table)) == ([*stored, day], set())


def test_firsts_of_the_month_beside_many_texts_are_no_swap(tmp_path):
    texts = [f"{day}/06/1999" for day in range(13, 25)]
    assert said(dates_of(saved(tmp_path, "xlsx", x=[*as_dates(HIRES), *texts]))) == set()


@pytest.mark.parametrize(
    ("cells", "code"),
    [
        (half_converted(BIRTHS[:2]), "dates-may-be-swapped"),
        (
            [*as_dates(BIRTHS), *half_converted(f"2020-06-{day:02}" for day in range(10, 21))],
            "dates-may-be-swapped",
        ),
        (half_converted(f"{2000 + month}-{month:02}-01" for month in range(1, 9)), "dates-in-early-january"),
    ],
    ids=["two-dates", "some-rows", "no-text"],
)
def test_a_lesser_doubt_gives_a_warning(tmp_path, cells, code):
    assert said(dates_of(saved(tmp_path, "xlsx", x=cells))) == {code}
