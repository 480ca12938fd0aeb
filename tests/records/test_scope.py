"""The rows that --where and --hidden-rows keep."""

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import fit, notice, refused, survival

from sojourn.records import read_table
from sojourn.records.reader import Records
from sojourn.settings.reading import Reading

STAFF = """Type de contrat;Collège;Taux;x
CDI;Employé;1,0;1
cdi ;Cadre;0,8;2
CDD;Employé;1;4
Stage;Cadre, assimilé;1;8
CDI;A+;1;16
CDI;A;1;32
"""


def opened(path, **settings):
    records = Records(path, ["x", "category"], Reading.parse(settings))
    total = records.numbers("x")["x"][records.in_use].sum()
    audit, _ = records.close()
    return total, audit, {each.code: each for each in records.notices}


@pytest.mark.parametrize(
    ("where", "total"),
    [
        ("Type de contrat=CDI", 1 + 2 + 16 + 32),
        ("TYPE_CONTRAT = cdd, stage", 4 + 8),
        ("Type de contrat!=CDD,Stage", 1 + 2 + 16 + 32),
        (["Type de contrat=CDI", "Collège!=employe"], 2 + 16 + 32),
        ("category=A", 32),
        ("Collège=Cadre, assimilé", 8),
        ("Taux=1", 63 - 2),
        ("Taux=0,8", 2),
    ],
)
def test_a_filter_keeps_the_rows_that_it_names(write, where, total):
    assert opened(write(STAFF), where=where)[0] == total


def test_rows_left_out_are_outside_and_named(write):
    _, audit, notices = opened(write(STAFF), where="Type de contrat=CDI")
    assert audit.counts() == {"read": 6, "used": 4, "merged": 0, "outside": 2, "rejected": 0}
    assert "Type de contrat" not in audit.unread
    assert "'CDD', 'Stage'" in str(notices["rows-filtered"])


def test_a_filter_on_identifiers_lists_nobody(write):
    _, audit, notices = opened(write("id,x\nA1,1\nA2,2\nA3,4\n"), where="id!=A2")
    assert "A2" not in str(notices["rows-filtered"]) + audit.table().to_csv()


def test_rows_left_out_are_neither_invalid_nor_ambiguous(write):
    path = write("kind;day;x\nin;2020-01-31;1\nout;31/12/65;bad\n")
    assert read_table(path, {"day": "date", "x": "number"}, where="kind=in").rows["x"].tolist() == [1]


def test_rows_left_out_still_settle_the_order_of_dates(write):
    rows = read_table(write("kind;day\nin;03/04/2020\nout;25/04/2020\n"), {"day": "date"}, where="kind=in").rows
    assert rows["day"].tolist() == [pd.Timestamp(2020, 4, 3)]


def test_the_limit_on_rejections_is_a_share_of_the_scope(write):
    with refused("too-many-rejected", "1 of 2 rows"):
        opened(write("kind,x\nin,1\nin,bad\n" + "out,1\n" * 200), where="kind=in")


def test_an_error_in_the_filtered_column_is_not_guessed(write):
    with refused("too-many-rejected", "line 3"):
        opened(write("kind,x\nin,1\n#N/A,2\n"), where="kind!=out")


@pytest.mark.parametrize("condition", ["CDI", "=CDI", "age>=30"])
def test_a_condition_that_is_not_one_is_refused(condition):
    with refused("invalid-condition", condition):
        Reading.parse({"where": condition})


def test_a_fit_sees_only_the_scope():
    claims = pd.DataFrame({"entry": 0, "exit": [10, 20, 10, 10], "event": 1, "Régime": ["A", "A", "B", "B"]})
    result = fit(claims, where="regime=A")
    assert survival(result, [15]).tolist() == [0.5]
    assert notice(result, "rows-filtered").text.values["rows"] == 2


@given(st.lists(st.sampled_from("ABC"), max_size=20))
def test_a_filter_and_its_opposite_share_the_rows(kinds):
    frame = pd.DataFrame({"kind": ["A", "B", *kinds], "x": 1})
    kept, others = (len(read_table(frame, {"x": "number"}, where=where).rows) for where in ("kind=A", "kind!=A"))
    assert (kept, others) == (1 + kinds.count("A"), 1 + len(kinds) - kinds.count("A"))
