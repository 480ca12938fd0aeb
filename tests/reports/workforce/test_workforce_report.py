"""The report of a workforce fit, in its three formats."""

from pathlib import Path

import openpyxl
import pandas as pd
import pypdf
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import contents
from support.reports import assert_fit_for_a_client, client_text

from sojourn.estimation.workforce.stages import fit_laws
from sojourn.fixtures import synthetic_census
from sojourn.reports.document.model import Chart, Figures, Table
from sojourn.reports.document.outline import with_parts
from sojourn.reports.explorer.workforce import workforce_explorer
from sojourn.reports.workforce.privacy import groups_shown
from sojourn.reports.workforce.report import workforce_report
from sojourn.reports.workforce.section_names import section_names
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
    document = workforce_report(run)
    assert "salary" in [section.name for section in document.sections]
    assert_fit_for_a_client(document, section_names(run.settings))
    assert run.tables["salary_table"]["rate"].between(-0.05, 0.1).all()


@pytest.mark.parametrize(("lang", "word"), [("en", "partial dependence"), ("fr", "dépendance partielle")])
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


def test_the_report_is_for_a_client_and_describes_no_small_group(tmp_path):
    """Two employees make a category of their own, and one leaves for a reason that nobody shares."""
    census = synthetic_census(250, seed=7).query("year >= 2018").reset_index(drop=True)
    census.loc[census["employee_id"].isin(census["employee_id"].unique()[:2]), "category"] = "Board"
    census.loc[census.index[census["exit_reason"] == "retirement"][0], "exit_reason"] = "died"
    prices = pd.DataFrame({"year": range(2017, 2027), "index": [100, 101, 103, 104, 107, 112, 116, 118, 119, 121]})
    prices.to_csv(tmp_path / "prices.csv", index=False)
    chosen = WorkforceSettings.parse({"models": "glm", "prices": tmp_path / "prices.csv"})
    document = workforce_report(fit_laws([census], chosen, print))
    assert_fit_for_a_client(document, section_names(chosen))
    assert {section.name for section in with_parts(document.sections)} - {""} == set(section_names(chosen))

    blocks = [block for section in with_parts(document.sections) for block in section.blocks]
    titles = [str(block.title) for block in blocks if isinstance(block, Table)]
    titles += [str(block.caption) for block in blocks if isinstance(block, Chart)]
    assert len(set(titles)) == len(titles)
    cells_and_labels = client_text(document).splitlines()
    assert "Cadre" in cells_and_labels
    assert not {"Board", "died"} & set(cells_and_labels)

    # Other leavers count for half a year, and the last census has no outcome.
    reasons = census.loc[census["year"] < 2025, "exit_reason"].fillna("")
    other_exits = (~reasons.isin(["", "resignation"])).sum()
    [figures] = [block for block in document.summary if isinstance(block, Figures)]
    turnover = (reasons == "resignation").sum() / (len(reasons) - other_exits / 2)
    assert figures.items[0].value.value == pytest.approx(turnover)


def test_a_balanced_flat_rate_is_explained_and_tested_as_it_is_weighted():
    """Half the staff are new, and get 5% a year. The others have 30 years of service, and get 1%."""
    rows = [
        {"employee_id": f"{hired}-{n}", "year": year, "birth_date": "1968-06-30", "hire_date": f"{hired}-06-30"}
        | {"salary": 30_000 * (1 + rise) ** (year - 2021)}
        for hired, rise in ((2021, 0.05), (1991, 0.01))
        for n in range(100)
        for year in range(2021, 2026)
    ]
    run = fit_laws([pd.DataFrame(rows)], WorkforceSettings.parse({"models": "classical", "laws": "salary"}), print)
    document = workforce_report(run)
    by_head, weighted = [block for block in document.summary if isinstance(block, Table)][-1].rows
    assert (by_head[2], weighted[2]) == pytest.approx((0.03, 0.01), abs=0.001)
    applied = run.tables["salary_table"]["rate"].iloc[0]
    assert f"3.00% on average by head, but the law applies {applied:.2%}" in client_text(document)
    assert "balanced" in str(workforce_explorer(run).topics[0].cautions[0])


def test_no_group_can_be_had_by_subtraction():
    """Three employees are in no company that is listed, and only two leavers are under 40."""
    groups = [("all", "", 100, 20), ("company", "A", 60, 12), ("company", "B", 37, 8)]
    groups += [("age", "< 40", 30, 2), ("age", "40–50", 30, 6), ("age", "≥ 50", 40, 12)]
    by_head = pd.DataFrame(groups, columns=["by", "level", "rows", "actual"]).assign(basis="head")
    shown = groups_shown(pd.concat([by_head, by_head.assign(basis="salary")]), is_probability=True)
    assert shown.groupby("basis")["level"].agg(list).to_dict() == {
        "head": ["", "A", "< 40", "40–50", "≥ 50"],
        "salary": ["", "A", "≥ 50"],
    }


@pytest.mark.parametrize(("last_leavers", "fails"), [(40, False), (120, True)])
def test_a_summary_does_not_vouch_for_a_law_that_fails_its_test(last_leavers, fails):
    """Of 400 like employees, 40 resign each year and are replaced. In the year held out, 40 do, or 120."""
    rows = []
    present = list(range(400))
    for year in range(2019, 2026):
        leavers = {2024: last_leavers, 2025: 0}.get(year, 40)
        for place, person in enumerate(present):
            reason = "resignation" if place < leavers else ""
            rows.append({"employee_id": person, "year": year, "age": 30 + year - 2019, "exit_reason": reason})
        present = [*present[leavers:], *range(present[-1] + 1, present[-1] + 1 + leavers)]
    run = fit_laws([pd.DataFrame(rows)], WorkforceSettings.parse({"models": "classical", "laws": "turnover"}), print)
    assert ("Turnover: the test shows a significant gap" in client_text(workforce_report(run))) == fails
