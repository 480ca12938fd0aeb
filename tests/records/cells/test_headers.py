"""Which column holds each field."""

import pytest
from support import codes, refused, staff, valued

from sojourn.records import read_table


def dates_read(path, **settings):
    return read_table(path, {"start_date": "text"}, **settings).rows["start_date"].tolist()


def test_a_fields_own_name_wins_over_a_french_header_and_the_user_over_both(write):
    path = write("Date de début,START DATE,other\nfrench,own,chosen\n")
    assert dates_read(path) == ["own"]
    assert dates_read(path, column={"start_date": "Other"}) == ["chosen"]


def test_two_french_headers_need_a_choice(write):
    path = write("Date de début,Survenance\na,b\n")
    with refused("ambiguous-column", "'Date de début', 'Survenance'", setting="column"):
        dates_read(path)
    assert dates_read(path, column="start_date=Survenance") == ["b"]


@pytest.mark.parametrize(
    ("column", "code", "fact"),
    [
        ({}, "missing-column", "--column start_date=THEIRS"),
        ({"start_date": "DEBT"}, "chosen-column-missing", "'DEBT'"),
        ({"start": "x"}, "unknown-field", "'start_date'"),
    ],
)
def test_a_column_that_is_not_found_is_named(write, column, code, fact):
    with refused(code, fact, setting="column"):
        dates_read(write("x,y\n1,2\n"), column=column)


def test_monthly_columns_are_asked_about_only_where_they_are_needed():
    census = staff((44, 10, {"Salaire mensuel": 900, "Salaire de base mensuel": 800}))
    assert codes(valued(census)) == codes(valued(staff((44, 10))))
    with refused("ambiguous-column", "monthly_salary", setting="column"):
        valued(census.drop(columns="salary"))
