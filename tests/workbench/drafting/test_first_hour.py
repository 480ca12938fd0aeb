"""From the files that an HR department sends to a figure, by `init`, `check` and `run`."""

import json
import re
import shlex
import tomllib
from datetime import date
from pathlib import Path

import pandas as pd
import pytest
from openpyxl import load_workbook
from support import ROOT
from support.remedies import remedy_for
from support.studies import edit

from sojourn.fixtures import synthetic_census

TWIN_STUDY = """[workforce]
file = "twin.csv"
[value]
file = "twin.csv"
basis = "twin_basis.toml"
"""
TWIN_BASIS = """valuation_date = 2025-12-31
discount_rate = 0.03
salary_growth = "laws.bundle"
turnover = "laws.bundle"
mortality = "TH-TF-00-02"
retirement_age = 64
scale = "legal"
employer_charges = 0.45
"""
# Two people, each ten years from retirement after ten years of service. The scale gives a month at any service, so
# that half a month of pay is earned: (1,000 + 2,000) / 2.
STAFF = pd.DataFrame(
    {"Matricule": ["A", "B"], "Né le": "31/12/1971", "Date d'entrée": "31/12/2015", "Salaire": [12_000, 24_000]}
)
DBO = 1500
BASIS = """valuation_date = 2025-12-31
discount_rate = 0
salary_growth = 0
turnover = 0
mortality = "none"
retirement_age = 64
scale = "scale.csv"
"""


def write_book(name, sheets):
    with pd.ExcelWriter(name) as book:
        for sheet, rows in sheets.items():
            rows.to_excel(book, sheet_name=sheet, index=False)


def dbo_in(folder):
    return pytest.approx(json.loads(Path(folder, "value/summary.json").read_bytes())["dbo"], rel=1e-9)


def toml_in(name):
    return tomllib.loads(Path(name).read_text("utf-8"))


def drafted_and_run(sojourn, *files):
    """The study that `init` drafts, once it is known to pass `check` and to run."""
    for command in (["init .", *files], ["check study.toml"], ["run study.toml --no-report --out results"]):
        run = sojourn(*command)
        assert run.status == 0, run.err
    return toml_in("study.toml")


def test_the_tutorial_gives_the_dbo_of_a_clean_twin(sojourn, write):
    twin = synthetic_census(100).query("year > 2020").drop(columns=["company", "work_rate", "synthetic"])
    months = twin["category"].eq("Cadre").map({True: 13, False: 12})
    monthly = (twin["salary"] / months).round(2)
    twin.assign(salary=monthly * months).to_csv("twin.csv", index=False)
    sent = pd.DataFrame(
        {
            "Matricule": twin["employee_id"],
            "Sexe": twin["sex"].replace({"M": "H"}),
            "Date de naissance": pd.to_datetime(twin["birth_date"]),
            "Date d'entrée": pd.to_datetime(twin["hire_date"]),
            "CSP": twin["category"],
            "Type de contrat": "CDI",
            "Salaire mensuel brut": monthly,
            "Nb mois": months,
            "Motif de sortie": twin["exit_reason"].replace(
                {"resignation": "Démission", "dismissal": "Licenciement", "retirement": "Retraite"}
            ),
        }
    )
    sheets = {}
    for year, permanent in sent.groupby(twin["year"]):
        fixed_terms = permanent[:9].assign(Matricule=[f"T{year}{number}" for number in range(9)])
        fixed_terms[["Type de contrat", "Motif de sortie"]] = "CDD", "Fin de CDD"
        sheets[f"Effectif {year}"] = pd.concat([fixed_terms, permanent])
    write_book("Effectifs.xlsx", sheets)

    page = (ROOT / "docs/tutorial.md").read_text("utf-8")
    init, check, run = (shlex.split(command) for command in re.findall(r"(?m)^sojourn (.*)$", page)[:3])
    assert sojourn(*init).status == 0
    drafted = Path("2025/study.toml").read_text("utf-8") + Path("2025/basis.toml").read_text("utf-8")
    for quoted in re.findall(r"```toml\n(.*?)```", page, re.S)[:2]:
        assert set(quoted.splitlines()) <= set(drafted.splitlines())
    edit("2025/basis.toml", "0.035         # CHECK", "0.03          # CHECK")
    assert "can run" in sojourn(*check).out
    assert "DBO" in sojourn(*run, "--no-report").out

    write(TWIN_STUDY, "twin.toml")
    write(TWIN_BASIS, "twin_basis.toml")
    assert sojourn("run twin.toml --no-report --out twin").status == 0
    assert dbo_in("2025/results") == json.loads(Path("twin/value/summary.json").read_bytes())["dbo"]


def two_row_header():
    rows = STAFF.drop(columns="Salaire").assign(a=STAFF["Salaire"] - 500, b=500, c=STAFF["Salaire"])
    head = "Matricule;Né le;Date d'entrée;Salaire annuel brut;;\n;;;Base;Primes;Total\n"
    Path("staff.csv").write_text(head + rows.to_csv(sep=";", index=False, header=False), "utf-8")
    return ["staff.csv"], {"column": {"salary": "Salaire annuel brut / Total"}}


def sheet_a_company():
    write_book("staff.xlsx", {"Notes": pd.DataFrame({"À lire": ["RH"]}), "Usine": STAFF[:1], "Siège": STAFF[1:]})
    return ["staff.xlsx"], {"file": "staff.xlsx", "sheet": "*"}


def file_a_company():
    STAFF[:1].to_csv("a.csv", index=False)
    STAFF[1:].to_excel("b.xlsx", index=False)
    return ["a.csv", "b.xlsx"], {"file": ["a.csv", "b.xlsx"]}


def monthly_pay_under_a_plain_header():
    STAFF.assign(Salaire=[1000, 2000]).to_csv("staff.csv", index=False)
    return ["staff.csv"], {"column": {"monthly_salary": "Salaire"}, "salary_months": 12}


def contracts_of_many_kinds():
    others = STAFF.assign(Matricule=["C", "D"], Nature=["Apprenti", "CDD de remplacement"])
    pd.concat([STAFF.assign(Nature=["CDI", "CDI forfait"]), others]).to_csv("staff.csv", index=False)
    return ["staff.csv"], {"where": ["Nature=CDI,CDI forfait"]}


def contracts_of_no_known_kind():
    trainee = STAFF[:1].assign(Matricule="C", Contrat="Stage")
    pd.concat([STAFF.assign(Contrat=["Titulaire", ""]), trainee]).to_csv("staff.csv", index=False)
    return ["staff.csv"], {"where": ["Contrat!=Stage"]}


def a_leaver_under_an_unusual_header():
    leaver = STAFF[:1].assign(Matricule="C", DT_SORTIE_EFF="30/06/2025")
    pd.concat([STAFF, leaver]).to_csv("staff.csv", index=False)
    return ["staff.csv"], {"column": {"exit_date": "DT_SORTIE_EFF"}}


def hidden_rows():
    write_book("staff.xlsx", {"Effectif": STAFF})
    book = load_workbook("staff.xlsx")
    book.active.row_dimensions[2].hidden = True
    book.save("staff.xlsx")
    return ["staff.xlsx"], {"hidden_rows": "read"}


def years_of_two_digits():
    STAFF.assign(**{"Né le": "31/12/71", "Date d'entrée": "31/12/15"}).to_csv("staff.csv", index=False)
    return ["staff.csv"], {"century_start": 1935}


@pytest.mark.parametrize(
    "sent",
    [
        two_row_header,
        sheet_a_company,
        file_a_company,
        monthly_pay_under_a_plain_header,
        contracts_of_many_kinds,
        contracts_of_no_known_kind,
        a_leaver_under_an_unusual_header,
        hidden_rows,
        years_of_two_digits,
    ],
)
def test_a_census_is_valued_as_drafted(sojourn, write, sent):
    write(BASIS, "basis.toml")
    write("service,months\n0,1\n", "scale.csv")
    files, expected = sent()
    table = drafted_and_run(sojourn, *files, "basis.toml")["value"]
    assert ({key: table.get(key) for key in expected}, dbo_in("results")) == (expected, DBO)


def test_two_likely_columns_are_left_to_the_user(sojourn):
    STAFF.rename(columns={"Salaire": "SAB"}).assign(Rémunération=30_000).to_csv("staff.csv", index=False)
    assert "# column.salary" in sojourn("init . staff.csv").out
    assert sojourn("check study.toml").code == "study-cannot-run"


def test_the_tables_of_a_workbook_go_into_the_basis(sojourn):
    sheets = {
        "Effectif au 30-06-2025": STAFF,
        "Turnover": pd.DataFrame({"Âge": [18, 70], "Taux": [0, 0]}),
        "Taux": pd.DataFrame({"Maturité": [1, 30], "Taux": [0.01, 0.03]}),
        "Autre": pd.DataFrame({"Âge": [18, 70], "Taux": [0.01, 0.02]}),
    }
    write_book("book.xlsx", sheets)
    assert drafted_and_run(sojourn, "book.xlsx")["value"]["file"] == "book.xlsx#Effectif au 30-06-2025"
    basis = toml_in("basis.toml")
    assert [basis[key] for key in ("valuation_date", "turnover", "discount_rate", "salary_growth", "mortality")] == [
        date(2025, 6, 30),
        "book.xlsx#Turnover",
        "book.xlsx#Taux",
        0.025,
        "none",
    ]
    assert "CHECK: book.xlsx#Autre" in Path("study.toml").read_text("utf-8")


def test_a_law_that_cannot_be_fitted_is_left_out_and_a_new_category_falls_back(sojourn):
    census = synthetic_census(60).query("year > 2023").replace({"resignation": "divers"})
    census.loc[census.index[-1], "company"] = "Nouvelle"
    census.to_csv("census.csv", index=False)
    assert "turnover" not in drafted_and_run(sojourn, "census.csv")["workforce"]["laws"]
    basis = toml_in("basis.toml")
    assert (basis["turnover"], basis["salary_growth"], "company" in basis["fallback"]) == (
        0.05,
        "results/laws.bundle",
        True,
    )


def test_a_flag_of_leavers_gives_their_share(sojourn):
    flags = ["Oui"] * 10 + ["Non"] * 40
    pd.DataFrame({"employee_id": range(50), "age": 30, "service": 5, "Parti": flags}).to_csv("rh_2024.csv", index=False)
    study = drafted_and_run(sojourn, "rh_2024.csv")
    assert (study["workforce"]["column"], "value" in study) == ({"exit_reason": "Parti"}, False)
    sojourn("predict results/laws.bundle rh_2024.csv --study study.toml --out rates.csv")
    assert pd.read_csv("rates.csv")["turnover"].mean() == pytest.approx(0.2)


def test_a_draft_in_french(sojourn):
    STAFF.to_csv("staff_2025.csv", index=False)
    assert "Lignes marquées CHECK" in sojourn("init . staff_2025.csv --lang fr").out
    assert toml_in("study.toml")["output"]["lang"] == "fr"
    assert "CHECK: à titre d'exemple" in Path("basis.toml").read_text("utf-8")
    assert "peut tourner" in sojourn("check study.toml").out


LEAVER = STAFF[:1].assign(Matricule="C")
WITH_LEAVER = pd.concat([STAFF, LEAVER], ignore_index=True)


@pytest.fixture
def basis(write):
    write(BASIS, "basis.toml")
    write("service,months\n0,1\n", "scale.csv")


@pytest.mark.parametrize(
    "sheets",
    [
        {"Présents": STAFF, "Sortis": LEAVER},
        {"RH": WITH_LEAVER.assign(Sorti=["Non", "", "Oui"])},
        {"RH": WITH_LEAVER.assign(**{"Présent au 31/12": ["Oui", "Oui", "Non"]})},
        {"RH": WITH_LEAVER.assign(Actif=["X", "X", ""])},
        {"RH": WITH_LEAVER.assign(Situation=["Présent", "Présent", "Sorti"])},
        {"RH": WITH_LEAVER.assign(Contrat=["C.D.I.", "CDI temps partiel", "CDD"])},
        {"RH": WITH_LEAVER.assign(Contrat=["CDI", "CDD transformé en CDI", "C.D.D."])},
        {
            "RH": pd.concat([WITH_LEAVER, LEAVER.assign(Matricule="D")]).assign(
                Contrat=["CDI"] * 3 + ["CDD"], Sorti=[0, 0, 1, 0]
            )
        },
        {"RH": STAFF.assign(**{"Temps partiel": ["Oui", "Non"], "Départ en congé": ["Oui", "Non"]})},
    ],
)
def test_only_the_permanent_staff_who_are_present_are_valued(sojourn, basis, sheets):
    write_book("staff.xlsx", sheets)
    drafted_and_run(sojourn, "staff.xlsx")
    assert dbo_in("results") == DBO


def test_full_time_pay_is_not_divided_by_the_work_rate(sojourn, basis):
    sent = STAFF.rename(columns={"Salaire": "Salaire annuel temps plein"}).assign(ETP=[0.5, 1])
    sent.to_csv("staff.csv", index=False)
    drafted_and_run(sojourn, "staff.csv")
    assert dbo_in("results") == DBO - 250


def test_the_category_is_found_by_its_cells(sojourn, basis):
    STAFF.assign(Site=["Lyon", "Lille"], Statut=["Cadre", "Employé"]).to_csv("staff.csv", index=False)
    assert 'column.category = "Statut"  # CHECK' in sojourn("init . staff.csv").out.replace("    #", "  #")


@pytest.mark.parametrize(("first_exit", "valued"), [("30/06/2021", "rh.xlsx#2025"), ("30/01/2025", "other.csv")])
def test_a_register_is_not_valued_in_place_of_the_last_census(sojourn, basis, first_exit, valued):
    write_book("rh.xlsx", {"2024": STAFF, "2025": STAFF.assign(Salaire=[12_500, 25_000])})
    WITH_LEAVER.assign(**{"Date de sortie": ["", first_exit, "30/06/2025"]}).to_csv("other.csv", index=False)
    printed = sojourn("init . rh.xlsx other.csv").out
    assert toml_in("study.toml")["value"]["file"] == valued
    assert ("not valued: other.csv" if "#" in valued else "states no year") in printed


def test_check_names_the_sheet_of_a_rejected_row(sojourn, basis, write):
    write_book(
        "staff.xlsx", {"Alpha": STAFF, "Beta": WITH_LEAVER.assign(Matricule=["D", "E", "F"], Salaire=[1e4, 1e4, -1])}
    )
    write('[value]\nfile = "staff.xlsx"\nsheet = "*"\nbasis = "basis.toml"\n', "study.toml")
    assert "Rejected: staff.xlsx#Beta" in sojourn("check study.toml").err


@remedy_for("law-not-in-study")
def test_a_law_that_the_study_does_not_fit_is_named_as_the_cause(sojourn, basis, write):
    synthetic_census(100).query("year > 2021").to_csv("census.csv", index=False)
    fit = '[workforce]\nfile = "census.csv"\nmodels = ["glm"]\nlaws = ["salary"]\n'
    write(fit + '[value]\nfile = "census.csv"\nbasis = "basis.toml"\n', "study.toml")
    edit("basis.toml", "turnover = 0", 'turnover = "results/laws.bundle"')
    run = "run study.toml --no-report --out"
    refusal = sojourn(run, "results")
    assert refusal.code == "law-not-in-study"
    assert str(refusal.error) in sojourn("check study.toml").err
    edit("study.toml", '["salary"]', '["turnover"]')
    assert sojourn(run, "results").status == 0

    # The bundle now exists, so a study that no longer fits that law reads the old one.
    edit("study.toml", '["turnover"]', '["salary"]')
    verdict = sojourn("check study.toml").out
    assert "other than results" in verdict
    assert "can run" not in verdict
    assert sojourn(run, "elsewhere").status == 0

    Path("results/laws.bundle").unlink()
    edit("basis.toml", '"results/laws.bundle"', "0.03")
    assert sojourn(run, "elsewhere").status == 0
