"""`init` marks for checking the unread columns of which a run would warn."""

import pytest
from support import age_table
from support.reserves import open_claims


@pytest.mark.parametrize(
    ("columns", "line"),
    [
        ({"Date de clôture": ["", "20/12/2025"]}, 'column.end_date = "Date de clôture"'),
        ({"Franchise": 90}, 'column.deductible_days = "Franchise"'),
        ({"Invalidité reconnue le": ["", "20/12/2025"]}, 'column.invalidity_date = "Invalidité reconnue le"'),
        ({"Statut": ["Clos", "En cours"]}, 'where = ["Statut!=Clos"]'),
    ],
)
def test_a_column_that_moves_a_reserve_is_marked(tmp_path, sojourn, columns, line):
    open_claims(100, 120).assign(**columns).to_csv("open.csv", index=False)
    age_table("table.csv", {40: [10_000, 4000, 2500]})
    sojourn("init", "study", "open.csv", "table.csv")
    study = (tmp_path / "study/study.toml").read_text("utf-8")
    assert any(each.startswith(line) and "CHECK" in each for each in study.splitlines())
