"""`sojourn check`."""

import sys
from pathlib import Path

import pandas as pd
import pytest
from support.studies import STUDY, edit


def test_check_lists_everything_at_once(sojourn, study):
    assert sojourn("check study.toml").status == 0
    edit("claims.csv", "0,70", "80,70")
    edit("open.csv", "2025-12-22,10", "03/04/2025,x,AT\n2,03/04/2025,1")
    edit("census.csv", "year,", "an_de_paie,")
    edit("life.csv", "0.001", "7")
    edit("study.toml", 'by = ["risk"]', 'by = ["risk"]\nperoid = 7\nmin_at_risk = -1')
    assert sojourn("check study.toml --out out").status == 2
    problems = pd.read_csv("out/problems.csv")
    text = "\n".join(problems["problem"])
    assert all(fact in text for fact in ("'peroid'", "--min-at-risk -1", "--date-order", "'year'", "life.csv"))
    assert problems.query("level == 'rejected'")[["file", "line"]].to_numpy().tolist() == [
        ["claims.csv", 3],
        ["open.csv", 2],
    ]


BY_RISK = 'by = ["risk"]'
CLAIMS_ONLY = STUDY[: STUDY.index("[workforce]")]
EMPLOYEES_ONLY = STUDY[STUDY.index("[workforce]") :].replace("models", 'laws = ["turnover"]\nmodels')
CAREERS_ONLY = """
[transitions]
file = "panel.csv"
terms = "sex"
[simulate]
file = "later.csv"
periods = 2
"""
PANEL = "person_id,period,state,sex\n" + "".join(
    f"{person},{2020 + year},{'AB'[person * (year + 1) % 3 == 0 and person % 5 > year]},{'MF'[person % 2]}\n"
    for person in range(40)
    for year in range(4)
)
ON_LATER_CENSUS = ("study.toml", '[value]\nfile = "census.csv"', '[value]\nfile = "later.csv"')


def assert_check_refuses_as_run_does(sojourn, edits):
    for name, old, new in edits:
        assert old in Path(name).read_text("utf-8")
        edit(name, old, new)
    run = sojourn("run study.toml --no-report --out out")
    check = sojourn("check study.toml")
    assert (run.status, check.code) == (2, "study-cannot-run"), run.err
    assert str(run.error) in check.err


@pytest.mark.parametrize(
    "edits",
    [
        [("open.csv", "AT", "LM")],
        [("open.csv", "risk", "garantie_x")],
        [("study.toml", BY_RISK, f'{BY_RISK}\nbreaks = "LM:3"')],
        [("study.toml", BY_RISK, f'{BY_RISK}\ndossier = true\ninvalidity = "life.csv"')],
        [("study.toml", BY_RISK, f'{BY_RISK}\nparent = "life.csv"')],
        [("study.toml", "rate = 0", 'rate = 0\nlaw = "graduated"')],
        [("study.toml", "rate = 0", 'rate = 0\nadopt = "trend"')],
        [("study.toml", "rate = 0", 'rate = 0\npassage = "life.csv"')],
        [("study.toml", "rate = 0", 'rate = 0\npayments = "life.csv"')],
    ],
)
def test_check_passes_only_claims_that_run(sojourn, study, write, edits):
    write(CLAIMS_ONLY, "study.toml")
    assert_check_refuses_as_run_does(sojourn, edits)


@pytest.mark.parametrize(
    "edits",
    [
        [("study.toml", '["turnover"]', '["salary"]')],
        [("study.toml", "models", "from_year = 2025\nmodels")],
        [("census.csv", "resignation", "gone")],
        [("study.toml", "models", 'other_exit_reason = "fired"\nmodels')],
        [ON_LATER_CENSUS, ("later.csv", "Cadre", "Dirigeant")],
        [ON_LATER_CENSUS, ("later.csv", "category", "classe")],
        [("basis.toml", "scale =", 'model = { turnover = "glm" }\nscale =')],
        [("basis.toml", "scale =", 'promotion = "out/laws.bundle"\nscale =')],
        [("basis.toml", "2025-12-31", "2030-12-31")],
        [("life.csv", "0,0.001", "50,0.001")],
        [("study.toml", "basis =", 'explain = "nobody"\nbasis =')],
        [("study.toml", "basis =", 'opening_basis = "basis.toml"\nbasis =')],
        [("study.toml", "[value]", '[predict]\nfile = "later.csv"\nmodel.turnover = "tree"\n[value]')],
    ],
)
def test_check_passes_only_valuations_that_run(sojourn, study, write, edits):
    write(EMPLOYEES_ONLY, "study.toml")
    pd.read_csv("census.csv").query("year == 2025").to_csv("later.csv", index=False)
    assert_check_refuses_as_run_does(sojourn, edits)


@pytest.mark.parametrize(
    "edits",
    [
        [("study.toml", "terms", "hold_out = 9\nterms")],
        [("later.csv", "sex", "colour")],
        [("study.toml", "periods = 2", "periods = 2\nexit_age = 62")],
        [("study.toml", "periods = 2", 'periods = 2\nstart = "2031"')],
    ],
)
def test_check_passes_only_careers_that_run(sojourn, write, edits):
    for text, name in [(CAREERS_ONLY, "study.toml"), (PANEL, "panel.csv"), (PANEL, "later.csv")]:
        write(text, name)
    assert_check_refuses_as_run_does(sojourn, edits)


def test_the_studies_run_until_they_are_spoilt(sojourn, study, write):
    write(CLAIMS_ONLY + EMPLOYEES_ONLY + CAREERS_ONLY, "study.toml")
    write(PANEL, "panel.csv")
    write(PANEL, "later.csv")
    assert "can run" in sojourn("check study.toml").out
    assert sojourn("run study.toml --no-report --out out").status == 0


def test_check_misses_no_library(sojourn, study, write, monkeypatch):
    write(f'{CLAIMS_ONLY}[output]\nformats = ["pdf"]', "study.toml")
    for library in ("typst", "lifelines"):
        with monkeypatch.context() as patch:
            patch.setitem(sys.modules, library, None)
            check = sojourn("check study.toml")
        assert (check.code, library in check.err) == ("study-cannot-run", True)


def test_check_does_not_vouch_for_what_it_has_not_tried(sojourn, study, monkeypatch):
    monkeypatch.setattr("sojourn.workbench.steps.workforce_fit._MOST_ROWS_REHEARSED", 10)
    check = sojourn("check study.toml")
    assert (check.status, "can run" in check.out, "[workforce], [value]" in check.out) == (0, False, True)


def test_check_names_the_folder_that_the_run_cannot_go_into(sojourn, study, write):
    write(CLAIMS_ONLY, "study.toml")
    sojourn("run study.toml --no-report --out last")
    edit("study.toml", "[maintenance]", '[run]\nparent = "last/laws.bundle"\n[maintenance]')
    assert "`sojourn run` needs an --out other than last " in sojourn("check study.toml").out
    assert sojourn("run study.toml --no-report --out last").code == "would-replace-parent"
