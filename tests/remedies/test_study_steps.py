"""The remedies that `init`, `check`, `run` and the single commands offer for a study."""

from pathlib import Path

import pytest
from support.remedies import remedy_for
from support.studies import CLAIMS, edit

FIT = '[maintenance]\nfile = "claims.csv"\n'
RESERVE = '[reserve]\nfile = "open.csv"\ndate = 2025-12-31\nrate = 0\n'
VALUE = '[value]\nfile = "staff.csv"\n'
PARENT = '[run]\nparent = "last/laws.bundle"\n'
BUNDLE = 'bundle = "last/laws.bundle"\n'
KEEP = 'keep = ["maintenance"]\n'
RUN = "run study.toml --no-report --out out"
BASIS = """valuation_date = 2025-12-31
discount_rate = 0
salary_growth = 0
turnover = 0
mortality = "none"
retirement_age = 64
scale = "legal"
"""


@pytest.fixture
def files(sojourn, write):
    write(CLAIMS)
    write("claim_id,start_date,daily_benefit\n1,2025-12-22,10\n", "open.csv")
    write("employee_id,birth_date,hire_date,salary\nA,1971-12-31,2015-12-31,24000\n", "staff.csv")
    write("QUI,birth_date,hire_date,salary\nA,1971-12-31,2015-12-31,24000\n", "odd.csv")
    write(BASIS, "basis.toml")
    write(BASIS, "other.toml")
    write(FIT, "study.toml")
    sojourn("run study.toml --no-report --out last")


def case(code, study, command, *, new_study=None, new_command=None):
    return pytest.param(code, study, command, new_study or study, new_command or command, marks=remedy_for(code))


@pytest.mark.parametrize(
    ("code", "study", "command", "new_study", "new_command"),
    [
        case(
            "file-not-given",
            FIT,
            "maintenance --no-report --out o",
            new_command="maintenance claims.csv --no-report --out o",
        ),
        case(
            "file-not-given",
            FIT,
            "maintenance --no-report --out o",
            new_command="maintenance --study study.toml --no-report --out o",
        ),
        case("bundle-not-given", RESERVE, "reserve --study study.toml --out o", new_study=RESERVE + BUNDLE),
        case(
            "bundle-not-given",
            RESERVE,
            "reserve --study study.toml --out o",
            new_command="reserve last/laws.bundle --study study.toml --out o",
        ),
        case("bundle-not-given", FIT + RESERVE, "reserve --study study.toml --out o", new_command=RUN),
        case("study-names-no-file", "[maintenance]", RUN, new_study=FIT),
        case("study-names-no-file", VALUE, "maintenance --study study.toml --no-report --out o", new_study=FIT),
        case("study-names-no-file", VALUE, "bundle verify last/laws.bundle --study study.toml", new_study=FIT),
        case("invalid-setting", "[maintenance]\nfile = 7", RUN, new_study=FIT),
        case("invalid-setting", '[cnracl]\nfile = ["claims.csv", "open.csv"]', RUN, new_study=FIT),
        case("file-missing", '[maintenance]\nfile = "../claims.csv"', RUN, new_study=FIT),
        case("unknown-table", 'file = "claims.csv"', RUN, new_study=FIT),
        case("keep-needs-parent", f"[run]\n{KEEP}{RESERVE}", RUN, new_study=PARENT + KEEP + RESERVE),
        case("step-has-no-law", RESERVE, RUN, new_study=FIT + RESERVE),
        case("step-has-no-law", RESERVE, RUN, new_study=RESERVE + BUNDLE),
        case("step-has-no-law", PARENT + RESERVE, RUN, new_study=PARENT + KEEP + RESERVE),
        case("would-replace-parent", PARENT + FIT, "run study.toml --no-report --out last", new_command=RUN),
        case("basis-missing", VALUE, RUN, new_study=f'{VALUE}basis = "basis.toml"'),
        case(
            "basis-missing",
            VALUE,
            "value staff.csv --no-report --out o",
            new_command="value staff.csv --basis basis.toml --no-report --out o",
        ),
        case("study-exists", FIT, "init . staff.csv", new_command="init new staff.csv"),
        case("unknown-kind-of-file", FIT, "init new odd.csv", new_command="init new odd.csv --column employee_id=QUI"),
        case("unknown-kind-of-file", FIT, "init new staff.csv odd.csv", new_command="init new staff.csv"),
        case(
            "column-unused",
            FIT,
            "init new staff.csv --column salary=PAY",
            new_command="init new staff.csv --column salary=salary",
        ),
        case(
            "two-files-of-a-kind",
            FIT,
            "init new staff.csv basis.toml other.toml",
            new_command="init new staff.csv basis.toml",
        ),
    ],
)
def test_a_refusal_is_cured(sojourn, files, write, code, study, command, new_study, new_command):
    write(study, "study.toml")
    assert sojourn(command).code == code
    write(new_study, "study.toml")
    run = sojourn(new_command)
    assert run.status == 0, run.err


@remedy_for("too-many-rejected", "study-cannot-run")
def test_check_lists_the_rows_and_takes_a_higher_limit(sojourn, files):
    edit("claims.csv", "0,70", "80,70")
    assert "--out" in str(sojourn("check study.toml").error)
    sojourn("check study.toml --out check")
    assert "max_rejected" in Path("check/problems.csv").read_text("utf-8")
    edit("study.toml", "file =", "max_rejected = 0.5\nfile =")
    assert sojourn("check study.toml").status == sojourn(RUN).status == 0
