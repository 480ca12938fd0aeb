"""`sojourn value`: its files, and what it says of bad input."""

import openpyxl
import pandas as pd
import pytest
from support import DATA, codes, notice, refused, staff, valued
from support.valuations import BASIS_FILE, facts_of, written_summary

CENSUS = """employee_id,birth_date,hire_date,salary,sex,category
007,1970-05-13,2000-01-17,40000,F,Cadre
008,1990-10-20,2020-03-01,30000,M,Ouvrier
"""
RUN = "value census.csv --basis basis/basis.toml --out out"


@pytest.fixture
def files(write, tmp_path):
    (tmp_path / "basis").mkdir()
    write("age,rate\n18,0.1\n40,0.03\n55,0\n", "basis/turnover.csv")
    write("service,months,category\n5,1,Cadre\n20,4,Cadre\n10,2,Ouvrier\n", "basis/scale.csv")
    write(BASIS_FILE, "basis/basis.toml")
    write(CENSUS, "census.csv")


def test_a_basis_of_format_1(sojourn, write, tmp_path):
    write(staff((59, 21)).to_csv(index=False), "census.csv")
    assert sojourn("value census.csv --no-report --out out --basis", DATA / "format-1/basis.toml").status == 0
    assert written_summary(tmp_path)["net_liability"] == pytest.approx(
        1500 * 1.45 * 21 / 26 / 1.05**5 + 500 * 21 / 25 / 1.05**4 - 100
    )


def test_a_french_file_gives_the_same(sojourn, files, write, tmp_path):
    assert sojourn(RUN, "--no-report").status == 0
    clean = (tmp_path / "out/employees.csv").read_text()
    assert clean.startswith("employee_id,pvfb,dbo,service_cost,")
    assert "\n007," in clean
    french = (
        "Effectif 2025\n\nMatricule;DDN;DDA;SAB;Sexe;CSP\n"
        "007;13/05/1970;17/01/2000;40 000,00 €;Femme;CADRE\n"
        "008;20/10/1990;01/03/2020;30 000;H;ouvrier\n"
    )
    write(french.encode("cp1252"), "census.csv")
    write("Âge;Taux\n18;10%\n40;3 %\n55;0\n".encode("cp1252"), "basis/turnover.csv")
    assert sojourn(RUN, "--no-report").status == 0
    assert (tmp_path / "out/employees.csv").read_text() == clean


@pytest.mark.parametrize(
    ("file", "old", "new", "code", "facts"),
    [
        ("basis/basis.toml", "0.035", "3.5", "invalid-rate", ["basis.toml", "discount_rate 3.5", "0.035"]),
        ("basis/basis.toml", "0.035", '"3,5%"', "quoted-number", ["discount_rate"]),
        ("basis/basis.toml", "0.45", "45", "invalid-share", ["employer_charges 45"]),
        ("basis/basis.toml", "salary_growth", "salary_grwth", "unknown-setting", ["salary_grwth", "'salary_growth'"]),
        ("basis/basis.toml", "retirement_age = 64", "", "missing-setting", ["retirement_age"]),
        ("basis/basis.toml", "scale.csv", "sintec", "basis-file-missing", ["sintec", "'syntec'"]),
        ("basis/basis.toml", "TH-TF-00-02", "INSEE", "unknown-life-table", ["'INSEE'"]),
        ("basis/basis.toml", "0.45", "0.45\n[[annuity]]\naccrual = 1.5", "invalid-rate", ["annuity[1].accrual 1.5"]),
        (
            "basis/basis.toml",
            'scale = "scale.csv"\nemployer_charges = 0.45',
            '[[indemnity]]\nscale = "legal"\ncategories = "Cadre"',
            "not-one-indemnity-plan",
            ["line 3", "category 'Ouvrier'", ": 0 "],
        ),
        ("basis/turnover.csv", "0.03", "3", "too-many-rejected", ["turnover.csv, line 3", "0.035"]),
        ("basis/turnover.csv", "55", "40", "repeated-table-row", ["turnover.csv, line 4"]),
        ("basis/scale.csv", "20,4", "20,0.5", "scale-falls", ["scale.csv, line 3"]),
        ("census.csv", "30000", "", "too-many-rejected", ["census.csv, line 3", "salary"]),
        ("census.csv", "Ouvrier", "ETAM", "group-absent", ["census.csv, line 3", "category 'ETAM'", "scale.csv"]),
        ("census.csv", ",M,", ",,", "group-absent", ["census.csv, line 3", "sex ''", "TH-TF-00-02"]),
        ("census.csv", ",sex,", ",s,", "column-needed-by-table", ["'sex'"]),
        ("census.csv", "008", "007", "too-many-rejected", ["employee_id", "007"]),
    ],
)
def test_bad_input_is_named(sojourn, files, tmp_path, file, old, new, code, facts):
    (tmp_path / file).write_text((tmp_path / file).read_text().replace(old, new))
    run = sojourn(RUN)
    assert (run.status, run.code) == (2, code)
    assert all(fact in run.err for fact in facts), run.err
    assert not (tmp_path / "out").exists()


def test_nobody_drops_out_silently(sojourn, files, write, tmp_path):
    people = staff(*[(50, 10, {"sex": "F", "category": "Cadre"})] * 200).assign(exit_date=None)
    people.loc[7, "salary"], people.loc[8, "hire_date"], people.loc[9, "exit_date"] = None, "2026-01-05", "2025-06-30"
    write(people.to_csv(index=False), "census.csv")
    run = sojourn(RUN, "--no-report")
    assert "line 9, employee_id 'E7': salary" in run.err
    warned = pd.read_csv(tmp_path / "out/warnings.csv")["code"].tolist()
    # One warning is for the employee who is not yet hired, and another for the one who has left.
    assert [warned.count(code) for code in ("rejected-rows", "not-valued", "not-employed")] == [1, 1, 2]
    employees = pd.read_csv(tmp_path / "out/employees.csv", index_col=0)
    assert employees.index[employees["dbo"].isna()].tolist() == ["E7"]
    assert [written_summary(tmp_path)[key] for key in ("employees", "not_valued", "dbo")] == pytest.approx(
        [197, 1, employees["dbo"].sum()]
    )


def test_explanation_can_be_redone(sojourn, files, tmp_path):
    assert sojourn(RUN, "--no-report --explain 008").status == 0
    years, benefit = (
        pd.read_csv(tmp_path / "out/explain.csv")[1:],
        pd.read_csv(tmp_path / "out/explain_benefits.csv").iloc[0],
    )
    spans = years["years"].diff().fillna(years["years"].iloc[0])
    assert years["turnover_rate"].round(12).unique().tolist() == [0.1, 0.03, 0]
    presence = (((1 - years["death_rate"]) * (1 - years["turnover_rate"])) ** spans).prod()
    pvfb = 2 * 30_000 / 12 * ((1 + years["salary_growth"]) ** spans).prod() * 1.45 * presence / 1.035 ** spans.sum()
    employee = pd.read_csv(tmp_path / "out/employees.csv").iloc[1]
    assert [benefit["pvfb"], employee["pvfb"], benefit["dbo"]] == pytest.approx([pvfb, pvfb, employee["dbo"]])
    assert openpyxl.load_workbook(tmp_path / "out/explain.xlsx")["explain"]["H5"].value == "=H4*(1-E5)^(B5-B4)"
    assert sojourn(RUN, "--explain 8").code == "explained-employee-unknown"


def test_explanation_adds_up_with_every_plan_and_fitted_laws():
    columns = {"sex": "F", "category": "Ouvrier", "company": "S01", "salary": 25_000}
    people = staff(
        (40, 8, columns), (70, 0, columns | {"member_status": "pensioner", "pension": 900}), (63, 0, columns)
    )
    bundle, annuity = (
        DATA / "format-1/workforce.bundle",
        {"accrual": 0.01, "reversion": 0.6, "vesting_years": 5, "categories": "Ouvrier"},
    )
    plans = {"scale": "syntec", "award": [{"service": [20, 30], "amount": [1, 2]}], "annuity": [annuity]}
    result = valued(
        people,
        {"explain": ["E0", "E1", "E2"]},
        turnover=bundle,
        salary_growth=bundle,
        mortality="TGH-TGF-05",
        discount_rate=0.03,
        **plans,
    )
    figures = ["pvfb", "dbo", "service_cost"]
    sums = result.tables["explain_benefits"].groupby("employee_id")[figures].sum()
    assert sums.to_numpy() == pytest.approx(result.employees[figures].to_numpy())
    assert result.tables["explain"].filter(like="share").sum(axis=1)[:20].tolist() == pytest.approx([1] * 20)


def test_likely_slips_are_named(write):
    tables = {
        "turnover": write("age;Population;taux\n18;Cadre;0\n"),
        "mortality": write("age,rate\n18,0.1\n69,0.9\n", "q.csv"),
    }
    people = staff((40, 5, {"exit_reason": "retraite"}))
    result = valued(
        people, {"full_time_pay": True}, salary_growth=0.2, award=[{"service": [20], "amount": [1.5]}], **tables
    )
    assert str(facts_of(result, "column-not-read")["names"]) == "'Population'"
    assert facts_of(result, "high-mortality") == {"rate": 0.1}
    assert notice(result, "high-mortality").remedy.values == {"table": "q.csv"}
    assert facts_of(result, "high-rate")["rate"] == 0.2
    assert notice(result, "high-rate").remedy.values == {"name": "salary_growth"}
    assert {"small-award", "no-work-rate", "exit-without-date"} <= codes(result)


def test_rehires_leavers_and_hours():
    people = staff((64, 10, {"exit_date": "2012-06-30"}), (64, 10, {"exit_reason": "Démission"})).assign(year=2025)
    result = valued(people)
    assert result.total == pytest.approx(4000)
    assert {"exit-before-hire", "exit-without-date"} <= codes(result)
    with refused("weekly-hours", "work_rate", "35"):
        valued(people.assign(work_rate=[35, 28]))


def test_a_fitted_salary_table_says_what_it_leaves_out(write):
    table = write("age,rate,promotion_effect\n20,0.02,0.01\n")
    assert valued(staff((62, 8)), salary_growth=table).total == pytest.approx(2000 * 1.03**2 * 0.8)
    with refused("table-net-of-inflation", "claims.csv", setting="salary_growth"):
        valued(staff((62, 8)), salary_growth=write("age,rate,net_of_inflation\n20,0.01,True\n"))
