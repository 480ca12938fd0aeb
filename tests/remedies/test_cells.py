"""The remedies that are offered for dates, numbers, text files and SAS tables."""

from datetime import date
from functools import partial

import pandas as pd
import pyreadstat
import pytest
from support.reading import dates_of, days, said, saved
from support.remedies import complaint, cured, remedy_for

from sojourn.records import read_table

PARTLY_IN_UTC = ["2005-12-31 23:00", "2006-03-15"]
FIXED_OFFSET = ["2005-12-31T22:00Z", "2006-03-14T22:00Z", "2006-03-20T09:41Z"]
SWAPPED = [date(1970, 11, 2), date(1980, 10, 3), date(1985, 4, 11), "25/06/1975", "19/09/1968"]


def case(code, cells, remedy, expected):
    return pytest.param(code, cells, remedy, expected, marks=remedy_for(code))


@pytest.mark.parametrize(
    ("code", "cells", "remedy", "expected"),
    [
        case("two-digit-year", ["31/12/65"], {"century_start": 1940}, ["1965-12-31"]),
        case("ambiguous-date-order", ["03/04/2020"], {"date_order": "dmy"}, ["2020-04-03"]),
        case("ambiguous-date-order", ["03/04/2020"], {"date_order": "mdy"}, ["2020-03-04"]),
        case("ambiguous-date-origin", ["29387"], {"date_origin": "excel"}, ["1980-06-15"]),
        case("ambiguous-date-origin", ["27925"], {"date_origin": "excel-1904"}, ["1980-06-15"]),
        case("ambiguous-date-origin", ["7471"], {"date_origin": "sas"}, ["1980-06-15"]),
        case("date-in-seconds", ["645494400", "86400"], {"date_origin": "sas"}, ["1980-06-15", "1960-01-02"]),
        case("dates-a-day-early", PARTLY_IN_UTC, {"time_zone": "Europe/Paris"}, ["2006-01-01", "2006-03-15"]),
        case("dates-a-day-early", PARTLY_IN_UTC, {"time_zone": "UTC"}, ["2005-12-31", "2006-03-15"]),
        case("dates-a-day-early", FIXED_OFFSET, {"time_zone": "Europe/Paris"}, ["2006-01-01", "2006-03-15"]),
        case("dates-a-day-early", ["2005-12-31 20:00"], {"time_zone": "Indian/Reunion"}, ["2006-01-01"]),
        case("dates-a-day-early", ["2005-12-31T13:00Z"], {"time_zone": "Pacific/Noumea"}, ["2006-01-01"]),
        case("dates-a-day-early", ["2005-12-31T16:00Z"], {"time_zone": "Etc/GMT-8"}, ["2006-01-01"]),
        case("local-days", ["2005-12-31T23:00Z"], {"time_zone": "UTC"}, ["2005-12-31"]),
        case("day-and-month-swapped", SWAPPED, {"date_order": "dmy"}, ["1970-02-11", "1980-03-10", "1985-11-04"]),
    ],
)
def test_a_setting_settles_the_dates(code, cells, remedy, expected):
    attempt = partial(dates_of, pd.DataFrame({"x": cells}))
    (value,) = remedy.values()
    assert str(value) in complaint(code, attempt)
    assert days(cured(code, attempt, **remedy))[: len(expected)] == expected


@remedy_for("mixed-date-orders")
@pytest.mark.parametrize(("order", "kept"), [("dmy", "2020-04-25"), ("mdy", "2020-05-26")])
def test_an_order_sets_aside_the_dates_that_do_not_fit(order, kept):
    attempt = partial(dates_of, pd.DataFrame({"x": ["25/04/2020", "05/26/2020"]}))
    assert days(cured("mixed-date-orders", attempt, date_order=order, max_rejected=0.5)) == [kept]


@remedy_for("day-and-month-swapped", "dates-may-be-swapped")
def test_dates_that_only_look_swapped_can_be_read_as_they_are(tmp_path):
    expected = ["1970-11-02", "1980-10-03", "1985-04-11", "1975-06-25"]
    attempt = partial(dates_of, saved(tmp_path, "xlsx", x=SWAPPED[:4]))
    table = cured("day-and-month-swapped", attempt, date_order="dmy")
    assert (days(table), said(table)) == (expected, {"dates-may-be-swapped"})
    in_one_way = dates_of(saved(tmp_path, "xlsx", x=[*SWAPPED[:3], date(1975, 6, 25)]))
    assert (days(in_one_way), said(in_one_way)) == (expected, set())


@remedy_for("ambiguous-decimal")
@pytest.mark.parametrize(("mark", "value"), [("point", 1.234), ("comma", 1234)])
def test_a_decimal_mark(write, mark, value):
    attempt = partial(read_table, write("x;y\n1.234;1\n"), {"x": "number"})
    assert cured("ambiguous-decimal", attempt, decimal=mark).rows["x"].tolist() == [value]


@remedy_for("encoding", "invalid-encoding")
@pytest.mark.parametrize(("code", "encoding"), [("encoding", "cp850"), ("invalid-encoding", "mac-roman")])
def test_an_encoding(write, code, encoding):
    attempt = partial(read_table, write("x;y\nDécès;1\n".encode(encoding)), {"x": "text"})
    assert cured(code, attempt, encoding=encoding).rows["x"].tolist() == ["Décès"]


@remedy_for("invalid-encoding")
def test_an_encoding_is_not_offered_against_a_byte_order_mark(write):
    attempt = partial(read_table, write("x;y\nDécès;1\n".encode("utf-8-sig") + b"D\xe9c\xe8s;2\n"), {"x": "text"})
    assert "--encoding" not in complaint("invalid-encoding", attempt)


@remedy_for("invalid-encoding")
def test_an_encoding_is_not_offered_for_a_file_that_mixes_two(write):
    attempt = partial(read_table, write("x;y\nDécès;1\n".encode() + b"D\xe9c\xe8s;2\n"), {"x": "text"})
    assert "--encoding" not in complaint("invalid-encoding", attempt)
    write("x;y\nDécès;1\nDécès;2\n")
    assert attempt().rows["x"].tolist() == ["Décès", "Décès"]


@remedy_for("unreadable-sas")
@pytest.mark.parametrize("encoding", ["cp1252", "latin-1", "windows-1252"])
def test_the_encoding_of_a_sas_table(tmp_path, encoding):
    path = tmp_path / "claims.xpt"
    pyreadstat.write_xport(pd.DataFrame({"x": ["Cong?"]}), str(path))
    path.write_bytes(path.read_bytes().replace(b"Cong?", b"Cong\xe9"))
    attempt = partial(read_table, path, {"x": "text"})
    assert cured("unreadable-sas", attempt, encoding=encoding).rows["x"].tolist() == ["Congé"]


@remedy_for("quote-left-open")
@pytest.mark.parametrize("cell", ['"open"', "open"])
def test_a_quotation_mark_is_closed_or_removed(write, cell):
    content = "x,y,z\n1,2,{}\n3,4,5\n6,7,8\n"
    attempt = partial(read_table, write(content.format('"open')), {"x": "number"})
    complaint("quote-left-open", attempt)
    write(content.format(cell))
    assert attempt().rows["x"].tolist() == [1, 3, 6]
