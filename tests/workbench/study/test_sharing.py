"""What one step says of a file serves the others that read it."""

import json
from pathlib import Path

import pandas as pd
import pytest
from support import refused, written_codes
from support.remedies import remedy_for
from support.studies import edit

from sojourn.common.notices import quiet
from sojourn.settings.output import MaintenanceOutput
from sojourn.workbench.steps import STEP_NAMED
from sojourn.workbench.steps.task import Task
from sojourn.workbench.study.file import read_study

# Two people, each ten years from retirement after ten years of service. The scale gives a month at any service.
CENSUS = pd.DataFrame(
    {
        "year": [2024, 2024, 2025, 2025],
        "employee_id": list("ABAB"),
        "birth_date": "1971-12-31",
        "hire_date": "2015-12-31",
        "PAIE": [11_000, 23_000, 12_000, 24_000],
        "contrat": ["CDI", "CDD"] * 2,
    }
)
BASIS = """valuation_date = 2025-12-31
discount_rate = 0
salary_growth = 0
turnover = 0
mortality = "none"
retirement_age = 64
scale = "scale.csv"
"""
STUDY = """[workforce]
file = "census.csv"
models = ["classical"]
laws = ["salary"]
column.salary = "PAIE"
[value]
file = "census.csv"
basis = "basis.toml"
"""
# Half of a month's pay is earned: (1,000 + 2,000) / 2.
DBO = 1500


@pytest.fixture
def files(sojourn, write):
    CENSUS.to_csv("census.csv", index=False)
    for text, name in [(BASIS, "basis.toml"), (STUDY, "study.toml"), ("service,months\n0,1\n", "scale.csv")]:
        write(text, name)


def dbo_in(folder):
    return pytest.approx(json.loads(Path(folder, "summary.json").read_bytes())["dbo"])


def valued(sojourn):
    run = sojourn("run study.toml --no-report --out out")
    assert run.status == 0, run.err
    return dbo_in("out/value"), written_codes("out")


def settings_of(step):
    return read_study(Path("study.toml")).settings(step, STEP_NAMED[step].settings)


def test_a_name_given_once_serves_every_command(sojourn, files):
    dbo, codes = valued(sojourn)
    assert (dbo, "passed-on" in codes) == (DBO, True)
    assert "can run" in sojourn("check study.toml").out
    sojourn("value --study study.toml --no-report --out alone")
    assert dbo_in("alone") == DBO

    # The fit takes the name from the valuation just as well, and not the name of a field that it lacks.
    edit("study.toml", 'column.salary = "PAIE"\n', "")
    edit("study.toml", "basis =", 'column.salary = "PAIE"\ncolumn.pension = "PAIE"\nbasis =')
    assert sojourn("bundle verify out/laws.bundle --study study.toml").status == 0
    assert sojourn("follow-up out/laws.bundle --study study.toml --no-report --out up").status == 0


def test_spellings_are_passed_on_unless_a_step_has_its_own(files):
    edit("study.toml", "laws =", 'full_time_pay = true\ndate_order = "mdy"\ncolumn.sex = ""\nlaws =')
    edit("study.toml", "basis =", 'date_order = "dmy"\nbasis =')
    settings = settings_of("value")
    assert (settings.full_time_pay, settings.date_order, settings.column) == (True, "dmy", {"salary": "PAIE"})


def test_a_decimal_mark_that_the_file_does_not_need_spares_the_tables_beside_it(files):
    edit("study.toml", "laws =", 'decimal = "comma"\nlaws =')
    assert settings_of("value").decimal is None
    CENSUS.assign(PAIE="12,000").to_csv("census.csv", index=False, sep="\t")
    assert settings_of("value").decimal == "comma"


@pytest.mark.parametrize(
    ("sheets", "of_fit", "of_value", "expected"),
    [
        (["Usine", "Siège"], '"\nsheet = "*"', '"', ("*", True)),
        (["2024", "2025"], '"', '#2025"', (None, True)),
        (["2024", "2025"], '"\nsheet = "2024"', '"', (None, True)),
        (["Usine", "Siège"], '#Usine"', '#Siège"', (None, False)),
    ],
)
def test_sheets_share_only_if_they_are_one_table(files, sheets, of_fit, of_value, expected):
    with pd.ExcelWriter("book.xlsx") as book:
        for sheet in sheets:
            CENSUS.to_excel(book, sheet_name=sheet, index=False)
    edit("study.toml", 'census.csv"\nmodels', f"book.xlsx{of_fit}\nmodels")
    edit("study.toml", 'census.csv"\nbasis', f"book.xlsx{of_value}\nbasis")
    settings = settings_of("value")
    assert (settings.sheet, "salary" in settings.column) == expected


def test_the_name_of_a_segment_serves_the_reserve(sojourn, write):
    """The open claim is 10 days old. The other lasted 40, and the law goes no further."""
    rows = "1,2025-01-01,2025-02-09,10,A\n2,2025-12-22,,10,A\n"
    write(f"claim_id,start_date,end_date,daily_benefit,POLICE\n{rows}")
    fit = 'file = "claims.csv"\nby = ["plan"]\ncolumn.plan = "POLICE"\nobserved_to = 2025-12-31'
    write(f'[maintenance]\n{fit}\n[reserve]\nfile = "claims.csv"\ndate = 2025-12-31\nrate = 0', "study.toml")
    assert sojourn("check study.toml").status == sojourn("run study.toml --no-report --out out").status == 0
    assert pd.read_csv("out/reserve/reserves.csv")["reserve"].sum() == pytest.approx(300)


@remedy_for("steps-read-other-columns")
@pytest.mark.parametrize(("header", "expected"), [("PAIE", DBO), ("Salaire", 3000)])
def test_a_step_keeps_the_column_that_it_found_by_itself(sojourn, files, header, expected):
    CENSUS.assign(Salaire=36_000).to_csv("census.csv", index=False)
    dbo, codes = valued(sojourn)
    assert (dbo, "steps-read-other-columns" in codes) == (3000, True)
    edit("study.toml", "basis =", f'column.salary = "{header}"\nbasis =')
    dbo, codes = valued(sojourn)
    assert (dbo, "steps-read-other-columns" in codes) == (expected, False)


@remedy_for("steps-differ-in-scope")
@pytest.mark.parametrize(("line", "expected"), [('where = ["contrat=CDI"]', 500), ("where = []", DBO)])
def test_a_filter_is_not_passed_on_but_warned_of(sojourn, files, line, expected):
    edit("study.toml", "laws =", 'where = ["contrat=CDI"]\nlaws =')
    dbo, codes = valued(sojourn)
    assert (dbo, "steps-differ-in-scope" in codes) == (DBO, True)
    edit("study.toml", "basis =", f"{line}\nbasis =")
    dbo, codes = valued(sojourn)
    assert (dbo, "steps-differ-in-scope" in codes) == (expected, False)


@remedy_for("steps-disagree")
def test_a_step_takes_nothing_on_which_two_others_disagree(files):
    def codes():
        return [notice.code for notice in read_study(Path("study.toml")).sharing_notices(STEP_NAMED["value"])]

    edit("study.toml", "[value]", 'salary_months = 13\n[predict]\nfile = "census.csv"\nsalary_months = 12\n[value]')
    assert (settings_of("value").salary_months, codes().count("steps-disagree")) == (None, 1)
    edit("study.toml", "basis =", "salary_months = 13\nbasis =")
    assert "steps-disagree" not in codes()


@pytest.mark.parametrize(
    ("step", "keys"),
    [
        ("maintenance", {"stoppages": True}),
        ("workforce", {}),
        ("value", {"basis": Path("basis.toml")}),
        ("transitions", {"model": "civil-service"}),
        ("transitions", {"terms": "sex"}),
    ],
)
def test_the_fields_of_a_step_are_known_to_its_reader(files, step, keys):
    """A reader refuses a name that it does not know before it looks for the file."""
    step = STEP_NAMED[step]
    columns = dict.fromkeys(step.fields_of(step.settings.parse(keys)), "")
    settings = step.settings.parse(keys | {"column": columns})
    with refused("file-missing"):
        step.run(Task([Path("absent.csv")], settings, MaintenanceOutput(), quiet))
