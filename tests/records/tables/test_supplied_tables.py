"""Tables in the BCAC layout."""

import re

import numpy as np
import pytest
from support import ROOT, refused

from sojourn.records.tables.supplied_tables import read_age_table
from sojourn.settings.reading import Reading


@pytest.fixture
def read(write):
    def read_text(text, step="month"):
        return read_age_table(write(text, "table.csv"), step, Reading(), survivors=True)

    return read_text


def test_the_table_of_the_page_on_inputs(read):
    page = (ROOT / "docs" / "tables.md").read_text("utf-8")
    table = read(re.search(r"```csv\n(entry_age.*?)```", page, re.DOTALL)[1])
    assert table.ages.tolist() == [40, 41]
    assert table.values[0].tolist() == [10_000, 4_000, 2_500]
    assert table.notices == ()


def test_rows_are_put_in_the_order_of_their_ages(read):
    table = read("Âge;Mois 0;Mois 1\n41;100;60\n40;100;50\n")
    assert table.ages.tolist() == [40, 41]
    assert table.values.tolist() == [[100, 50], [100, 60]]


@pytest.mark.parametrize(
    ("rows", "code", "fact"),
    [
        ("40,100,50,20\n40,100,50,20", "repeated-age", "line 3"),
        ("42,100,50,20\n40,100,50,20", "gap-in-ages", "line 2"),
        ("40.5,100,50,20", "too-many-rejected", "'40.5'"),
        ("40,100,-1,0", "too-many-rejected", "column 'm1'"),
        ("40,100,50,", "too-many-rejected", "column 'm2'"),
        ("40,100,0,20", "too-many-rejected", "column 'm1'"),
        ("40,0,0,0", "too-many-rejected", "column 'm0'"),
    ],
)
def test_any_invalid_cell_refuses_the_table(read, rows, code, fact):
    with refused(code, "table.csv", fact) as caught:
        read(f"entry_age,m0,m1,m2\n{rows}\n")
    # No setting lets a row of a table be set aside.
    assert caught.value.setting is None


def test_a_missing_month_refuses_the_table(read):
    with refused("not-an-age-table", "'m0', 'm2'"):
        read("entry_age,m0,m2\n40,100,50\n")


def test_zeros_are_padding_only_if_they_start_at_one_attained_age(read):
    padded = read("entry_age,y0,y1,y2\n60,100,90,0\n61,100,0,0\n", "year")
    np.testing.assert_array_equal(padded.values, [[100, 90, np.nan], [100, np.nan, np.nan]])
    exits = read("entry_age,y0,y1,y2\n60,100,90,0\n61,100,90,0\n", "year")
    assert exits.values.tolist() == [[100, 90, 0], [100, 90, 0]]


def test_survivors_that_rise_are_kept_under_a_warning(read):
    table = read("entry_age,m0,m1,m2\n40,100,50,40\n41,100,50,60\n42,100,101,102\n")
    (warning,) = table.notices
    assert warning.code == "table-rises"
    assert warning.text.values == {"file": "table.csv", "n": 3, "first": 41, "last": 42}
    assert table.values[1].tolist() == [100, 50, 60]


@pytest.mark.parametrize(
    ("text", "step"),
    [
        ('"","EntryAge","NbMthSpent0","NbMthSpent1"\n"1",40,100,50\n"2",41,100,60', "month"),
        ("EntryAge,NbYrSpent0,NbYrSpent1\n40,100,50\n41,100,60", "year"),
        ("Âge à l'arrêt;0 mois;1 mois\n40 ans ou moins;100;50\n41 ans et plus;100;60\nSource : BCAC", "month"),
        ("AGE;MOIS;\n;0;1\n40 ans;100;50\n41 ans;100;60", "month"),
        ("m1,m0,age\n50,100,40\n60,100,41", "month"),
        ("Mois;40;41\n0;100;100\n1;50;60", "month"),
    ],
)
def test_tables_as_they_are_published(read, text, step):
    table = read(text + "\n", step)
    assert (table.ages.tolist(), table.values.tolist()) == ([40, 41], [[100, 50], [100, 60]])
    assert {notice.level for notice in table.notices} <= {"note"}


def test_a_band_gives_its_row_to_each_of_its_ages(read):
    table = read("age,m0,m1\n< 40,100,40\n40-41,100,50\n42+,100,60\n")
    assert (table.ages.tolist(), table.values[:, 1].tolist()) == ([39, 40, 41, 42], [40, 50, 50, 60])


def test_a_table_by_year_is_not_taken_for_one_by_month(read):
    with refused("not-an-age-table"):
        read("EntryAge,NbYrSpent0,NbYrSpent1\n40,100,50\n")
