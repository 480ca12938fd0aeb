"""`sojourn init`: recognising files, and the study that it drafts."""

import json
import tomllib
from pathlib import Path

import pytest
from support import OUTSIDE, needs_outside

from sojourn.fixtures import synthetic_careers, synthetic_census, synthetic_claims, typical_careers


def test_init_on_french_files(sojourn, tmp_path):
    folder = tmp_path / "étude 2026"
    headers = {
        "year": "Exercice",
        "employee_id": "Matricule",
        "birth_date": "DDN",
        "hire_date": "DDA",
        "salary": "BRUT_AN",
        "exit_reason": "Motif",
    }
    census = synthetic_census(150).query("year > 2020").replace({"resignation": "Démission"}).rename(columns=headers)
    census.to_csv("effectifs.csv", sep=";", decimal=",", date_format="%d/%m/%Y", encoding="cp1252", index=False)
    claims = synthetic_claims(300).rename(
        columns={"start_date": "Date de survenance", "end_date": "Date de fin", "risk": "Risque"}
    )
    claims.to_excel("sinistres #1.xlsx", index=False)
    claims[claims["Date de fin"].isna()].to_csv("open.csv", index=False)
    typical_careers().to_csv("us.csv", index=False)
    synthetic_careers(100, years=1).to_csv("agents.csv", index=False)
    census[census["Exercice"] == 2025].to_csv("last.csv", index=False)
    files = ["effectifs.csv", Path("sinistres #1.xlsx"), "open.csv", "us.csv", "agents.csv"]
    assert sojourn("init", folder, *files).status == 0
    text = (folder / "study.toml").read_text("utf-8")
    study = tomllib.loads(text)
    assert study["workforce"] == {
        "file": "../effectifs.csv",
        "column": {"salary": "BRUT_AN"},
        "turnover_reason": ["Démission"],
    }
    assert (study["maintenance"]["by"], study["transitions"]["model"], "oasdi" in study) == (
        ["risk"],
        "civil-service",
        True,
    )
    assert (study["value"]["file"], study["reserve"]["file"]) == ("../effectifs.csv", "../open.csv")
    assert sojourn("check", folder / "study.toml").status == 0
    assert sojourn("init", folder, "us.csv").code == "study-exists"
    assert sojourn("init one last.csv").status == sojourn("run one/study.toml --no-report --out one/out").status == 0
    assert json.loads(Path("one/out/value/summary.json").read_bytes())["employees"] == 150


CLAIM = "N° sinistre;Date de survenance;Date de fin"


@pytest.mark.parametrize(
    ("files", "step", "expected"),
    [
        ({"a.csv": f"{CLAIM};Matricule;Exercice;Salaire\n1;13/01/2023;20/01/2023;7;2023;9"}, "maintenance", {}),
        (
            {"a.csv": f"{CLAIM};Matricule;Etat\n1;13/01/2023;20/01/2023;7;En cours"},
            "maintenance",
            {"column": {"exit_reason": "Etat"}, "open": ["En cours"]},
        ),
        ({"a.csv": f"{CLAIM};Date de début\n1;13/01/2023;20/01/2023;13/01/2023"}, "maintenance", {"stoppages": True}),
        (
            {
                "o.csv": f"{CLAIM};IJ\n1;13/01/2023;31/12/9999;5",
                "p.csv": "year,index\n2020,1",
                "a.csv": f"{CLAIM}\n1;13/01/2023;20/01/2023",
            },
            "maintenance",
            {},
        ),
        (
            {"a.csv": "Matricule;DDN;DDA;SAB;Date départ congé\n1;13/01/1990;13/01/2020;9;13/01/2021"},
            "value",
            {"basis": "basis.toml"},
        ),
        (
            dict.fromkeys(["e_2024.csv", "e_2025.csv"], "Matricule;DDN;DDA;SAB\n1;13/01/1990;13/01/2020;9"),
            "value",
            {"file": "e_2025.csv", "basis": "basis.toml"},
        ),
    ],
)
def test_init_tells_kinds_apart(sojourn, write, files, step, expected):
    for name, text in files.items():
        write(text, name)
    assert sojourn("init .", *files).status == 0
    text = Path("study.toml").read_text("utf-8")
    assert tomllib.loads(text)[step] == {"file": "a.csv"} | expected
    assert ("observed_to = 2023-01-20" in text) == (step == "maintenance")
    assert sojourn("init other --column salary=X", *files).code == "column-unused"


@needs_outside
def test_init_guesses_the_columns_of_the_real_claims(sojourn):
    assert sojourn("init here", next(OUTSIDE.rglob("sick_leave_claims.csv.gz"))).status == 0
    table = tomllib.loads(Path("here/study.toml").read_text("utf-8"))["maintenance"]
    assert [table["column"][name] for name in ("start_date", "paid_from", "end_date")] == [
        "OccurDate",
        "EntryDate",
        "ExitDate",
    ]
    assert table["open"] == ["on-going"]
