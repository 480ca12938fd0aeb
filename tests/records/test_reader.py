"""Where each row of a file goes."""

import re

import pandas as pd
import pytest
from support import ROOT, refused
from support.reading import column

from sojourn.records import read_table
from sojourn.records.duplicates import merge_repeats
from sojourn.records.reader import Records
from sojourn.settings.reading import Reading


@pytest.mark.parametrize(
    ("kind", "cell"),
    [("number", "12 5"), ("number", "inf"), ("number", "1e999"), ("number", "about 5"), ("date", "31/02/2020")],
)
def test_unreadable_cell_names_its_place(write, kind, cell):
    with refused("too-many-rejected", f"claims.csv, line 2, column 'x': '{cell}'", setting="max_rejected"):
        column(write, kind, cell)


def test_rejected_rows_keep_their_line_and_cells(write):
    text = 'title\n\nx,note\n1,"two\nlines"\n\nbad,kept\n3\n4,a,b\n5,ok\n'
    table = read_table(write(text), {"x": "number"}, max_rejected=1)
    assert table.rows["x"].to_dict() == {4: 1, 10: 5}
    assert table.rejected["line"].tolist() == [7, 8, 9]
    assert table.rejected.iloc[0].tolist() == [7, "x is not a number", "x", "bad", "bad", "kept"]


def test_one_percent_is_the_limit(write):
    assert len(column(write, "number", *["1"] * 99, "bad")) == 99
    with refused("too-many-rejected", "1 of 99", "1%"):
        column(write, "number", *["1"] * 98, "bad")


def test_totals_row_is_listed_but_a_company_called_total_is_kept(write):
    kinds = {"company": "text", "day": "date"}
    assert read_table(write("company,day,x\nA,2020-01-01,1\nTotal,,1\n"), kinds).rejected["line"].tolist() == [3]
    assert len(read_table(write("company,day,x\nA,2020-01-01,1\nTotal,2020-01-01,\n"), kinds).rows) == 2


def test_a_totals_row_is_counted_apart_from_other_rejections(write):
    records = Records(write("company,x,y\nA,1,1\nB,bad,1\nTotal,,2\n"), ["x"], Reading(max_rejected=0.4))
    records.numbers("x")
    # Two rows of three are rejected, but only one counts against the limit.
    audit, _ = records.close()
    assert (audit.read, audit.rejected, audit.totals_rows) == (3, 2, 1)
    assert records.is_footer.tolist() == [False, False, True]


def test_a_file_with_no_totals_row_has_none(write):
    records = Records(write("company,x\nA,1\nB,bad\n"), ["x"], Reading(max_rejected=1))
    records.numbers("x")
    audit, _ = records.close()
    assert (audit.rejected, audit.totals_rows, records.is_footer.any()) == (1, 0, False)


def test_copies_are_merged_and_rows_that_differ_are_rejected():
    # These two differ only past the bytes that are hashed.
    long_ones = [["x" * 64 + "a", 1], ["x" * 64 + "b", 2]]
    rows = [["A", 1], ["A ", 1], ["B", 1], ["B", 2], ["NULL", 1], ["NULL", 1], ["#N/A", 1], ["#N/A", 2], *long_ones]
    records = Records(pd.DataFrame(rows, columns=["claim_id", "x"]), ["claim_id"], Reading(max_rejected=1))
    merge_repeats(records, "claim_id")
    audit, rejected = records.close()
    assert audit.counts() == {"read": 10, "used": 7, "merged": 1, "outside": 0, "rejected": 2}
    assert rejected["line"].tolist() == [3, 4]


def test_a_place_is_worded_in_both_languages(write):
    place = Records(write("x,y\n1,2\n"), ["y"], Reading()).place("y", 0)
    assert place.say("en") == "claims.csv, line 2, column 'y': '2'"
    assert place.say("fr") == "claims.csv, ligne 2, colonne 'y' : '2'"


def test_an_unknown_kind_of_column_is_refused(write):
    with refused("unknown-column-kind", "'integer'"):
        read_table(write("x\n1\n"), {"x": "integer"})


def test_the_example_of_the_page_on_inputs(sojourn, write, tmp_path):
    page = (ROOT / "docs" / "inputs.md").read_text("utf-8")
    write(re.search(r"```csv\n(.*?)```", page, re.DOTALL)[1])
    command = re.search(r"```sh\nsojourn (.*)\n", page)[1]
    assert sojourn(command, "--no-report --write-claims").status == 0

    rows = pd.read_csv(tmp_path / "results" / "rows.csv")
    assert rows.groupby("fate")["rows"].sum().to_dict() == {"used": 2, "merged": 1, "outside": 1, "rejected": 1}
    assert pd.read_csv(tmp_path / "results" / "rejected.csv")["line"].tolist() == [6]
    claims = pd.read_csv(tmp_path / "results" / "claims.csv", parse_dates=["start_date", "paid_from"])
    assert claims[["claim_id", "days", "closed"]].to_numpy().tolist() == [["A1", 60, True], ["A2", 78, False]]
    assert (claims["paid_from"] - claims["start_date"]).dt.days.tolist() == [30, 30]
    assert sojourn(command.replace("--max-rejected 0.2", ""), "--no-report").code == "too-many-rejected"
