"""The worked examples of docs/valuation.md and docs/roll-forward.md, read from the pages themselves."""

import io
import re
import tomllib

import pandas as pd
import pytest
from support import ROOT

from sojourn.simulation import value

VALUATION = (ROOT / "docs/valuation.md").read_text("utf-8")
ROLL_FORWARD = (ROOT / "docs/roll-forward.md").read_text("utf-8")


def first_block(language):
    return re.search(rf"```{language}\n(.*?)```", VALUATION, re.S)[1]


def figures_of(page):
    """The last cell of each row of the example's table, by the name in backquotes in its first cell."""
    example = page.split("## A worked example")[1].split("\n## ")[0]
    rows = re.findall(r"^\|[^|`]*`(\w+)`[^|]*\|[^|]*\| ([−\d,.]+) \|$", example, re.M)
    return {name: float(figure.replace(",", "").replace("−", "-")) for name, figure in rows}


def test_the_example_of_a_valuation():
    summary = value(pd.read_csv(io.StringIO(first_block("csv"))), tomllib.loads(first_block("toml"))).summary
    figures = ("pvfb", "dbo", "service_cost", "interest_cost")
    assert figures_of(VALUATION) == {name: round(summary[name], 2) for name in figures}


def test_the_example_of_a_roll_forward():
    basis = tomllib.loads(first_block("toml"))
    before = pd.DataFrame(
        {"employee_id": ["A", "B"], "birth_date": "1962-12-31", "hire_date": "2006-12-31", "salary": 36_000}
    )
    result = value(
        before[:1].assign(salary=37_800),
        basis | {"discount_rate": 0.035},
        opening_basis=basis | {"valuation_date": "2024-12-31"},
        opening_census=before,
        sensitivities=False,
    )
    lines = result.tables["roll_forward"].set_index("line")["total"][:"closing"].round(2)
    assert figures_of(ROLL_FORWARD) == lines[lines != 0].to_dict()


@pytest.mark.parametrize(
    ("flags", "written"), [("--no-report", False), ("--no-report --sensitivities", True)], ids=["skipped", "asked for"]
)
def test_what_no_report_skips(sojourn, write, tmp_path, flags, written):
    bundle = (ROOT / "tests/data/format-2/alternatives.bundle").as_posix()
    write(first_block("csv").replace("salary", "salary,category,company").replace("36000", "36000,Employé,A"), "c.csv")
    basis = first_block("toml").replace("turnover = 0.05", f'turnover = "{bundle}"')
    write(basis + "[accounts]\nassets = 100\n[funding]\n", "basis.toml")
    assert sojourn("value c.csv --basis basis.toml --out out", flags).status == 0
    tables = {path.stem for path in (tmp_path / "out").glob("*.csv")}
    assert {"alternatives", "funding", "amortisation"} <= tables
    assert [name in tables for name in ("sensitivities", "intervals", "models")] == [written] * 3
