"""Numbers, and yes or no, as files spell them."""

import pandas as pd
import pytest
from support import refused
from support.reading import column

from sojourn.records import read_table
from sojourn.records.reader import Records
from sojourn.settings.reading import Reading


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        (["3,5 %", "1 234,5", "−2", "1e-3", "€ 12"], [0.035, 1234.5, -2, 0.001, 12]),
        (["3 ‰", "45 k€", "1,2 M€", "45KEUR", "0,5 Md€", "7"], [0.003, 45_000, 1_200_000, 45_000, 5e8, 7]),
        (["12,50-", "(1 234,50 €)"], [-12.5, -1234.5]),
        (["1.234", "12,5"], [1234, 12.5]),
        (["1,234", "12.5"], [1234, 12.5]),
        (["1.234.567,8"], [1234567.8]),
        (["1,234"], [1.234]),
        (["0.125"], [0.125]),
    ],
)
def test_number_spellings(write, cells, values):
    assert column(write, "number", *cells) == pytest.approx(values)


@pytest.mark.parametrize(("cell", "separator"), [("1.234", ";"), ("1,234", ","), ("1,234", "\t")])
def test_unsettled_decimal_mark_is_asked_for(write, cell, separator):
    with refused("ambiguous-decimal", "line 2", cell, "--decimal", setting="decimal"):
        column(write, "number", cell, separator=separator)
    assert column(write, "number", cell, separator=separator, decimal="point") == [1.234 if "." in cell else 1234]


def test_one_column_settles_the_decimal_mark_for_another(write):
    table = read_table(write("a;b\n1.234;12,5\n"), {"a": "number", "b": "number"})
    assert table.rows["a"].tolist() == [1234]


def test_fractions_are_read_only_where_they_are_allowed():
    frame = pd.DataFrame({"x": ["1/4", "2 1/2", "2½", "1,5/10"]})
    assert Records(frame, ["x"], Reading()).numbers("x", fractions=["x"])["x"].tolist() == [0.25, 2.5, 2.5, 0.15]
    with refused("too-many-rejected", "'1/4'"):
        read_table(frame, {"x": "number"})


@pytest.mark.parametrize("required", [False, True])
def test_yes_or_no(required):
    cells = ["OUI", "1,0", "x", "1.0", "Coché", "✓", "faux", "0", "0,00", "Non concerné", "-1", "perhaps", ""]
    records = Records(pd.DataFrame({"x": cells, "y": 1}), ["x"], Reading())
    assert records.flags("x", required=required).tolist() == [True] * 6 + [False] * 7
    assert records.is_rejected.tolist() == [False] * 10 + [True, True, required]
