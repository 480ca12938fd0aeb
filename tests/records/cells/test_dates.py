"""Dates as files spell them."""

import pandas as pd
import pytest
from support import refused
from support.reading import column

from sojourn.records import read_table


@pytest.mark.parametrize(
    "cell",
    [
        "2005-12-31", "2005/12/31", "31/12/2005", "12/31/2005", "31.12.2005", "31DEC2005", "31DEC2005:08:30:00",
        "31 décembre 2005", "31-déc.-2005", "Dec 31, 2005", "20051231", "31122005", "38717",
        "2005-12-31T23:30:00+01:00", "31/12/2005 00:00",
    ],
)  # fmt: skip
def test_date_spellings(write, cell):
    assert column(write, "date", cell) == [pd.Timestamp(2005, 12, 31)]


@pytest.mark.parametrize(
    ("cells", "code", "settings", "first"),
    [
        (["03/04/2020"], "ambiguous-date-order", {"date_order": "dmy"}, "2020-04-03"),
        (["03/04/2020"], "ambiguous-date-order", {"date_order": "mdy"}, "2020-03-04"),
        (["25/04/2020", "04/25/2020"], "mixed-date-orders", {"date_order": "dmy", "max_rejected": 0.5}, "2020-04-25"),
        (["31/12/65"], "two-digit-year", {"century_start": 1940}, "1965-12-31"),
        (["31DEC05"], "two-digit-year", {"century_start": 1940}, "2005-12-31"),
        (["16801"], "ambiguous-date-origin", {"date_origin": "sas"}, "2005-12-31"),
    ],
)
def test_unsettled_dates_are_asked_for(write, cells, code, settings, first):
    cure = next(iter(settings))
    with refused(code, "line 2, column 'x'", *cells, "--" + cure.replace("_", "-"), setting=cure):
        column(write, "date", *cells)
    assert column(write, "date", *cells, **settings)[0] == pd.Timestamp(first)


def test_one_column_settles_the_order_for_another(write):
    table = read_table(write("a;b\n03/04/2020;25/04/2020\n"), {"a": "date", "b": "date"})
    assert table.rows["a"].tolist() == [pd.Timestamp(2020, 4, 3)]


def test_an_order_is_not_asked_for_where_it_makes_no_difference(write):
    assert column(write, "date", "03/03/2020") == [pd.Timestamp(2020, 3, 3)]


def test_the_century_starts_with_the_year_given(write):
    days = column(write, "date", "31/12/39", "31/12/40", century_start=1940)
    assert [day.year for day in days] == [2039, 1940]


@pytest.mark.parametrize("cell", ["", "NA", "NULL", ".", "-", "31/12/9999", "2900-01-01"])
def test_ways_to_write_no_date(write, cell):
    assert column(write, "date", "2020-01-01", cell) == [pd.Timestamp(2020, 1, 1), pd.NaT]


def test_a_stray_number_among_written_dates_is_rejected(write):
    days = column(write, "date", "2020-01-01", "2020-01-02", "16801", max_rejected=0.5)
    assert days == [pd.Timestamp(2020, 1, 1), pd.Timestamp(2020, 1, 2)]
