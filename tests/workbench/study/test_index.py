"""The dashboard of a run: what each amount is held against, and what it says of the laws and the decisions."""

import json
from datetime import date
from pathlib import Path

import pandas as pd
import pytest
from support.reports import assert_fit_for_a_client, client_text
from support.studies import BASIS, STUDY, edit

from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.reports.document.model import Number
from sojourn.reports.document.rendering import Drawn
from sojourn.reports.index.amounts import UNDER_OLD_LAWS
from sojourn.reports.index.contents import Contents, Entry
from sojourn.reports.index.decisions import decision_rows
from sojourn.reports.index.report import index_report
from sojourn.reports.index.section_names import SECTION_NAMES
from sojourn.workbench.steps import task
from sojourn.workbench.study import run

CLAIMS_ONLY = STUDY[: STUDY.index("[workforce]")]
NEXT_YEAR = "--parent last/laws.bundle --out out"


@pytest.fixture
def index(sojourn, study, monkeypatch):
    """Runs the study, and gives its index as a document. No page is drawn."""
    documents = []

    def record(document, *_):
        documents.append(document)
        return Drawn({}, [])

    monkeypatch.setattr(run, "draw_report", record)
    monkeypatch.setattr(task, "draw_report", record)

    def index_of(flags):
        done = sojourn("run study.toml", flags)
        assert done.status == 0, done.err
        assert_fit_for_a_client(documents[-1], SECTION_NAMES)
        return documents[-1]

    return index_of


@pytest.fixture
def a_year_later(index, write):
    """A claim of 10 days, at 10 a day, had 45 days left on average. One of 10 days now has 55, at 20 a day."""
    write(CLAIMS_ONLY.replace("2025", "2024"), "study.toml")
    edit("open.csv", "2025", "2024")
    first = index("--out last --client A")
    write(CLAIMS_ONLY, "study.toml")
    edit("open.csv", "2024-12-22,10", "2025-12-22,20")
    edit("claims.csv", "70", "90")
    return first


def tiles(document):
    return document.summary[0].items


def test_the_reserve_is_held_against_the_real_one(index, a_year_later):
    assert tiles(a_year_later)[0].previous is None
    assert [section.name for section in a_year_later.sections] == ["laws", "decisions", "reports"]
    fresh = index(NEXT_YEAR)
    (reserve,) = tiles(fresh)
    assert (reserve.value, reserve.previous) == pytest.approx((1100, 450))
    assert reserve.previous_title.values == {"day": date(2024, 12, 31)}
    (bar,) = fresh.sections[0].blocks[0].panels[0].series
    assert bar.bar_labels[0].value == pytest.approx(200)
    assert client_text(index(NEXT_YEAR), "fr") == client_text(fresh, "fr")


@pytest.mark.parametrize(
    ("flags", "file", "old", "new"),
    [
        ("--client B", "study.toml", "", ""),
        ("--currency CHF", "study.toml", "", ""),
        ("", "study.toml", "rate = 0", 'rate = 0\nwhere = ["risk=AT"]'),
        ("", "last/reserve/summary.json", '"claims"', ' "claims"'),
        ("", "last/.sojourn.json", "laws.bundle", "other.bundle"),
    ],
)
def test_another_scope_or_an_edited_file_is_not_last_year(index, a_year_later, flags, file, old, new):
    edit(file, old, new)
    (reserve,) = tiles(index(f"{NEXT_YEAR} {flags}"))
    assert (reserve.previous, reserve.previous_title) == (pytest.approx(900), UNDER_OLD_LAWS)


def test_the_same_date_is_not_last_year(index):
    first = index("--out last")
    edit("basis.toml", "0.03", "0.01")
    reserve, dbo, expense = tiles(index(f"{NEXT_YEAR} --keep turnover"))
    assert (reserve.previous_title, dbo.previous_title, expense.previous) == (UNDER_OLD_LAWS, UNDER_OLD_LAWS, None)
    assert dbo.previous == dbo.value > tiles(first)[1].value


@pytest.mark.parametrize("attribution", ["ifric-2021", "service"])
def test_a_valuation_and_a_solvency_are_held_against_last_years(index, write, attribution):
    def study_of(year):
        write(f"year,payroll,contributions,pensions\n{year + 1},100,10,{year - 2000}\n", "flows.csv")
        write(BASIS.replace("2025", str(year)).replace('"out/laws.bundle"', "0.05"), "basis.toml")

    write("employee_id,birth_date,hire_date,salary\n1,1970-01-01,2000-01-01,40000\n", "census.csv")
    solvency = '[solvency]\nfile = "flows.csv"\nreserve = 0\ninterest = 0\n'
    write(STUDY[: STUDY.index("[reserve]")] + STUDY[STUDY.index("[value]") :] + solvency, "study.toml")
    study_of(2024)
    before = tiles(index("--out last"))
    study_of(2025)
    edit("basis.toml", "scale", f'attribution = "{attribution}"\nscale')
    dbo, expense, balance = tiles(index(NEXT_YEAR))
    assert (balance.value.value, balance.previous) == pytest.approx((-0.15, -0.14))
    expected = (before[0].value, before[1].value) if attribution == "service" else (None, None)
    assert (dbo.previous, expense.previous) == expected


def test_a_law_kept_against_advice_is_a_decision(index, write):
    write('[maintenance]\nfile = "claims.csv"\n', "study.toml")
    write("entry,exit,event,weight\n0,1,1,200\n0,2,1,100\n0,2,0,100\n")
    assert tiles(index("--out last"))[0].value == Number(300, ",.0f")
    write("entry,exit,event,weight\n0,1,1,80\n0,2,1,20\n")
    laws, decisions, _ = index(f"{NEXT_YEAR} --keep maintenance").sections
    ((_, advice, reason, done),) = laws.blocks[0].rows
    assert (advice.tone, done.tone) == ("bad", "bad")
    assert "100" in str(reason) and "60" in str(reason)
    assert "Maintenance law" in str(decisions.blocks[0].rows[-1][0])


def test_an_old_record_only_causes_a_redo(sojourn, index, write, monkeypatch):
    write(CLAIMS_ONLY, "study.toml")
    with monkeypatch.context() as earlier:
        record = run.Results.record

        def without_scope(results):
            steps = json.loads(record(results))
            return json.dumps({name: {**done, "scope": None} for name, done in steps.items()}).encode()

        earlier.setattr(run.Results, "record", without_scope)
        index("--out out")
    index("--out out")
    assert json.loads(Path("out/run.json").read_bytes())["reserve"]["scope"]["where"] == []


def entry(name, summary=(), notices=(), table=None):
    findings = {notice: notice.text for notice in notices}
    return Entry(name, Phrase(name, name), [], findings, [f"{name}/report.html"], False, dict(summary), None, table)


def contents(*entries, opening_date=None):
    return Contents("study.toml", entries, (), None, None, {}, {}, "EUR", opening_date)


def test_dollars_and_euros_share_no_label():
    flows = pd.DataFrame({"year": [2026, 2027], "contributions_constant": [5, 5], "pensions_constant": [6, 7]})
    reserve = entry("reserve", {"reserve": 450.0, "claims": 9, "not_valued": 0, "date": "2025-12-31"})
    projection = entry("project", {"scheme": "oasdi"}, table=flows)
    assert index_report(contents(projection)).currency == "USD"
    both = index_report(contents(reserve, projection))
    assert both.currency is None
    assert [(str(tile.title)[-3:], tile.value.value) for tile in tiles(both)] == [("EUR", 450), ("USD", 3)]


@pytest.mark.parametrize(("opening_date", "expense"), [(date(2024, 12, 31), 12), (date(2025, 6, 30), None)])
def test_a_roll_forward_gives_the_opening_amounts(opening_date, expense):
    accounts = {"service_cost": 10, "interest_cost": 3, "return_on_assets": -1, "asset_ceiling_cost": 0}
    summary = {"valuation_date": "2025-12-31", "dbo": 110, "assets": 40, "net_liability": 70, "next_year_expense": 13}
    summary |= {"employees": 9, "not_valued": 0, "roll_forward": {"opening": 100}}
    summary["accounts"] = {"ias19": accounts | {"opening_liability": 65}}
    document = index_report(contents(entry("value", summary), opening_date=opening_date))
    assert [tile.previous for tile in tiles(document)] == [100, 65, expense]


def test_each_cause_is_decided_once_and_the_weightiest_first():
    def finding(code, worth, level="serious"):
        return Notice(code, Phrase(f"{code}.", f"{code}."), level, worth=worth)

    fit = entry("fit", notices=[finding("small", 0.04), finding("weak", None, "warning")])
    use = entry("use", notices=[finding("small", 0.04), finding("large", -0.3)])
    rows = [(str(row.point), row.worth, str(row.reports)) for row in decision_rows(contents(fit, use))]
    assert rows == [("large.", -0.3, "use"), ("small.", 0.04, "fit, use")]
