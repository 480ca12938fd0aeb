"""Tables of assumptions by age, for groups such as sex and category."""

import pandas as pd
import pytest
from support import refused

from sojourn.records.tables.keyed_tables import close_table, open_table, reject_out_of_range, unread_notices
from sojourn.records.tables.keys import Keys
from sojourn.settings.reading import Reading


def rates_by_age(**columns):
    records = open_table(pd.DataFrame(columns), ["age", "rate"], Reading())
    numbers = records.numbers("age", "rate")
    reject_out_of_range(records, "age", numbers["age"], 0, 120, whole=True)
    reject_out_of_range(records, "rate", numbers["rate"], 0, 1)
    return close_table(records, numbers, ["age"])


def test_spellings_of_one_group_are_one_and_its_rows_are_sorted():
    table = rates_by_age(age=[40, 30, 30], rate=[0.1, 0.2, 0.3], sex=["Homme", "F", "M"])
    assert table.keys.groups == (("Homme",), ("F",))
    assert table.rows[["group", "age", "rate"]].to_numpy().tolist() == [[0, 30, 0.3], [0, 40, 0.1], [1, 30, 0.2]]


@pytest.mark.parametrize(("age", "rate", "cell"), [(30.5, 0.1, "'30.5'"), (121, 0.1, "'121'"), (30, 3.5, "'3.5'")])
def test_a_value_out_of_range_refuses_the_table(age, rate, cell):
    with refused("too-many-rejected", cell):
        rates_by_age(age=[age], rate=[rate])


def test_a_repeated_age_names_the_unread_column_that_may_explain_it():
    with refused("repeated-table-row", "row 2", "'site'"):
        rates_by_age(age=[30, 30], rate=[0.1, 0.2], site=["a", "b"])


def test_an_unread_column_is_serious_unless_it_is_a_remark():
    (warning,) = unread_notices([rates_by_age(age=[30], rate=[0.1], site=["a"], Source=["b"]).audit])
    assert (warning.code, warning.level, str(warning.text.values["names"])) == ("column-not-read", "serious", "'site'")


def test_the_closest_group_applies():
    keys = Keys.of("category", ["", "A", "a", "A+"])
    found = {value: keys.find({"category": value}) for value in ("A", "À", "a+", "B")}
    assert found == {"A": [1], "À": [1, 2], "a+": [3], "B": [0]}
    assert Keys.of("category", ["", "A"], literal=True).find({"category": "B"}) == []
