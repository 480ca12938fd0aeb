"""The report of a workforce fit, in its three formats."""

from pathlib import Path

import openpyxl
import pypdf
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import contents

from sojourn.estimation.workforce.stages import fit_laws
from sojourn.fixtures import synthetic_census
from sojourn.reports.workforce.report import workforce_report
from sojourn.settings.workforce import WorkforceSettings


@settings(max_examples=15)
@given(
    st.integers(4, 120),
    st.integers(1, 5),
    st.sets(st.sampled_from(["sex", "company", "category", "birth_date", "work_rate"])),
)
def test_any_small_census_gives_a_report(size, years, dropped):
    census = synthetic_census(size, seed=size).query("year <= 2011 + @years").drop(columns=list(dropped))
    run = fit_laws([census], WorkforceSettings.parse({"models": "glm,tree", "laws": "salary,promotion"}), print)
    assert "Salary growth" in [str(section.title) for section in workforce_report(run).sections]
    assert run.tables["salary_table"]["rate"].between(-0.05, 0.1).all()


@pytest.mark.parametrize(("lang", "word"), [("en", "Partial dependence"), ("fr", "Dépendance partielle")])
def test_command_and_three_formats(sojourn, lang, word):
    census = synthetic_census(600, seed=7).replace({"company": {"S01": "=1+1", "S02": "<b>x</b>"}})
    census.to_csv("census.csv", index=False)
    assert sojourn(f"workforce census.csv --out out --models glm --formats html,pdf,xlsx --lang {lang}").status == 0
    assert Path("out/scores.csv").read_text().startswith("law,model,metric,value,selected\n")
    html, pdf = (
        Path("out/report.html").read_text("utf-8"),
        "".join(page.extract_text() for page in pypdf.PdfReader("out/report.pdf").pages),
    )
    cells = [cell for sheet in openpyxl.load_workbook("out/report.xlsx") for row in sheet for cell in row]
    assert word in html
    assert "<b>" not in html
    assert "<b>x</b>" in pdf
    assert {cell.data_type for cell in cells if cell.value == "=1+1"} == {"s"}
    assert "SYN0" not in html + pdf + str([cell.value for cell in cells])

    assert sojourn("predict out/laws.bundle census.csv --out out/p.csv").status == 0
    assert Path("out/p.csv").read_text().startswith("employee_id,turnover,salary_growth,promotion")
    before = contents("out")
    census.replace({"company": {"S03": "new"}}).to_csv("census.csv", index=False)
    run = sojourn("predict out/laws.bundle census.csv --out out/p.csv")
    assert (run.status, contents("out")) == (2, before)
    assert run.code == "level-unknown-to-laws"
    assert "'company': 'new'" in run.err
