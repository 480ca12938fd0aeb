"""Dates as files spell them."""

import pandas as pd
import pytest
from support import refused
from support.reading import column, dates_of, days, said

from sojourn.records import read_table


@pytest.mark.parametrize(
    "cell",
    [
        "2005-12-31", "2005/12/31", "31/12/2005", "12/31/2005", "31.12.2005", "31DEC2005", "31DEC2005:08:30:00",
        "31 décembre 2005", "31-déc.-2005", "Dec 31, 2005", "20051231", "31122005", "38717",
        "2005-12-31T23:30:00+01:00", "31/12/2005 00:00", "samedi 31 décembre 2005", "le 31/12/2005", "'31/12/2005",
        "sam. 31 déc. 2005", "31 / 12 / 2005", "December 31st, 2005", "2005-Dec-31", "20051231,00", "38716.9999999999",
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
    read = column(write, "date", "31/12/39", "31/12/40", century_start=1940)
    assert [day.year for day in read] == [2039, 1940]


@pytest.mark.parametrize("cell", ["1er janvier 2020", "1ᵉʳ janv. 2020", "Premier Janvier 2020", "1012020"])
def test_spellings_of_a_first_of_month(write, cell):
    assert column(write, "date", cell) == [pd.Timestamp(2020, 1, 1)]


@pytest.mark.parametrize(
    "cell",
    [
        "", "NA", "NULL", ".", "-", "31/12/9999", "2900-01-01", "00/00/0000", "0000-00-00 00:00:00", "00000000", "0",
        "00/00/00", "  /  /    ", "__/__/____", "01/01/0001", "00/01/1900", "1900-01-00", "30/12/1899", "00:00:00",
        "01/01/1900", "1753-01-01 00:00:00.000", "99/99/9999", "99999999", "2958465", "Néant", ".A",
    ],
)  # fmt: skip
def test_ways_to_write_no_date(write, cell):
    assert column(write, "date", "2020-01-01", cell) == [pd.Timestamp(2020, 1, 1), pd.NaT]


def test_a_stray_number_among_written_dates_is_rejected(write):
    read = column(write, "date", "2020-01-01", "2020-01-02", "16801", max_rejected=0.5)
    assert read == [pd.Timestamp(2020, 1, 1), pd.Timestamp(2020, 1, 2)]


def test_1_january_1900_is_a_date_among_others_of_its_time():
    among_neighbours = dates_of(pd.DataFrame({"x": ["01/01/1900", "25/03/1904"]}))
    assert (days(among_neighbours), said(among_neighbours)) == (["1900-01-01", "1904-03-25"], set())
    alone = dates_of(pd.DataFrame({"x": ["01/01/1900", "25/03/1964"]}))
    assert (days(alone), said(alone)) == (["", "1964-03-25"], {"placeholder-dates"})


@pytest.mark.parametrize("cell", ["00/03/1970", "1970-00-00", "31/02/2020", "2020-01-01 25:00", "inconnue"])
def test_a_date_that_is_partly_known_or_wrong_is_not_empty(write, cell):
    with refused("too-many-rejected", cell):
        column(write, "date", "2020-01-01", cell)
