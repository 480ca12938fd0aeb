"""`sojourn check`."""

import pandas as pd
import pytest
from support.studies import edit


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


@pytest.mark.parametrize(
    ("name", "old", "new", "code"),
    [
        ("open.csv", "AT", "LM", "unknown-segment"),
        ("study.toml", 'by = ["risk"]', 'by = ["risk"]\nbreaks = "LM:3"', "unknown-segment"),
        ("study.toml", "models", 'laws = ["salary"]\nmodels', "basis-file-missing"),
        ("study.toml", "models", "from_year = 2025\nmodels", "no-law-can-be-fitted"),
    ],
)
def test_check_refuses_what_run_would(sojourn, study, name, old, new, code):
    edit(name, old, new)
    run = sojourn("run study.toml --no-report --out out")
    check = sojourn("check study.toml")
    assert (run.code, check.code) == (code, "study-cannot-run")
    assert str(run.error) in check.err
