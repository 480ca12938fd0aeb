"""A study from end to end: init, check, run, and the next year."""

import json
import os
import re
import shutil
import subprocess
import sys
import tomllib
import zipfile
from contextlib import suppress
from pathlib import Path

import jsonschema
import pandas as pd
import pytest
from support import DATA, OUTSIDE, ROOT, contents, needs_outside

from sojourn.bundle import load_bundle
from sojourn.bundle.laws import KINDS
from sojourn.fixtures import synthetic_careers, synthetic_census, synthetic_claims, typical_careers

CLAIMS = "risk,entry,exit,event\nAT,0,40,1\nAT,0,70,1\n"
STUDY = """
[maintenance]
file = "claims.csv"
by = ["risk"]
[reserve]
file = "open.csv"
date = 2025-12-31
rate = 0
[workforce]
file = "census.csv"
models = ["classical"]
[value]
file = "census.csv"
basis = "basis.toml"
"""
BASIS = """valuation_date = 2025-12-31
discount_rate = 0.03
salary_growth = 0.02
turnover = "out/laws.bundle"
mortality = "life.csv"
retirement_age = 64
scale = "metallurgie"
"""


@pytest.fixture
def study(write):
    write(CLAIMS)
    write("claim_id,start_date,daily_benefit,risk\n1,2025-12-22,10,AT\n", "open.csv")
    write(synthetic_census(150).query("year > 2020").to_csv(index=False), "census.csv")
    write("age,rate\n0,0.001\n100,1\n", "life.csv")
    write(BASIS, "basis.toml")
    write(STUDY, "study.toml")


def edit(name, old, new):
    Path(name).write_text(Path(name).read_text("utf-8").replace(old, new), "utf-8")


def test_only_what_changed_is_done_again(sojourn, study):
    def done():
        run = sojourn("run study.toml --no-report --out out")
        assert run.status == 0, run.err
        return re.findall(r"(?m)^== ([\w-]+)$", run.err)

    assert done() == ["maintenance", "workforce", "reserve", "value"]
    assert json.loads(Path("out/reserve/summary.json").read_bytes())["reserve"] == pytest.approx(450)
    assert done() == []
    edit("life.csv", "0.001", "0.002")
    assert done() == ["value"]
    edit("study.toml", "rate = 0", "rate = 0.01")
    assert done() == ["reserve"]
    edit("claims.csv", "70", "90")
    assert done() == ["maintenance", "reserve", "value"]
    Path("out/workforce/scores.csv").unlink()
    assert done() == ["workforce"]
    assert sojourn("run study.toml --no-report --out fresh").status == 0
    assert contents("fresh") == contents("out")
    edit("study.toml", STUDY[STUDY.index("[value]") :], "")
    assert (done(), Path("out/value").exists()) == ([], False)


def test_the_next_year(sojourn, study):
    assert sojourn("run study.toml --no-report --out last").status == 0
    edit("claims.csv", "70", "90")
    run = sojourn(
        "run study.toml --parent last/laws.bundle --keep turnover --label <2027> --lang fr --formats pdf,xlsx --out out"
    )
    assert run.status == 0
    assert "Reserves: from 450 to 550 (maintenance +100)" in run.out
    assert "&lt;2027&gt;" in Path("out/report.html").read_text("utf-8")
    manifest = load_bundle("out/laws.bundle").manifest
    assert (manifest["inherited"], manifest["parent"]) == (["turnover"], load_bundle("last/laws.bundle").digest)
    assert manifest["origins"]["turnover"] == load_bundle("last/workforce/laws.bundle").digest
    changes = sojourn("bundle diff last/laws.bundle out/laws.bundle --study study.toml").out
    assert all(words in changes for words in ("data maintenance: changed", "law turnover: same", "(maintenance +100)"))
    assert "turnover: untested" in sojourn("follow-up last/laws.bundle census.csv claims.csv --no-report --out up").out
    assert "would replace it" in sojourn("run study.toml --parent out/laws.bundle --out out").err
    edit("study.toml", "[maintenance]", '[run]\nparent = "last/laws.bundle"\n[maintenance]')
    assert "turnover: confirmed, against the parent" in sojourn("bundle verify out/laws.bundle --study study.toml").out


@pytest.mark.parametrize(
    ("name", "old", "new", "words"),
    [
        ("claims.csv", "70", "90", ["the input claims.csv has changed", "the law maintenance.raw differs"]),
        ("claims.csv", "\n", "\r\n", ["the input claims.csv has changed"]),
        (
            "study.toml",
            "models",
            "zero_age = 50\nmodels",
            ["turnover.classical differs", "zero_age was unset, and is 50"],
        ),
    ],
)
def test_verify_names_what_differs(sojourn, study, name, old, new, words):
    sojourn("run study.toml --no-report --out out")
    assert "study.toml reproduces laws.bundle" in sojourn("bundle verify out/laws.bundle --study study.toml").out
    edit(name, old, new)
    run = sojourn("bundle verify out/laws.bundle --study study.toml")
    assert (run.status, [each in run.err for each in words], "salary: confirmed" in run.out) == (
        2,
        [True] * len(words),
        True,
    )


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
    assert all(
        words in text
        for words in ("Did you mean 'period'", "--min-at-risk -1", "--date-order", "no column 'year'", "life.csv")
    )
    assert problems.query("level == 'rejected'")[["file", "line"]].to_numpy().tolist() == [
        ["claims.csv", 3],
        ["open.csv", 2],
    ]


def test_a_study_that_fits_one_law_leaves_the_basis_its_others(sojourn, study):
    sojourn("run study.toml --no-report --out last")
    edit(
        "basis.toml", 'salary_growth = 0.02\nturnover = "out/', 'salary_growth = "last/laws.bundle"\nturnover = "last/'
    )
    edit("study.toml", "models", 'laws = ["salary"]\nfrom_year = 2024\nmodels')
    assert sojourn("run study.toml --no-report --out out").status == 0
    edit("basis.toml", 'salary_growth = "last/', 'promotion = "last/laws.bundle"\nsalary_growth = "out/')
    assert sojourn("value census.csv --basis basis.toml --no-report --out alone").status == 0
    assert Path("alone/plans.csv").read_bytes() == Path("out/value/plans.csv").read_bytes()


def test_a_failed_step_writes_nothing(sojourn, study):
    sojourn("run study.toml --no-report --out out")
    before = contents("out")
    edit("claims.csv", "70", "90")
    edit("life.csv", "0.001", "7")
    assert (sojourn("run study.toml --no-report --out out").status, contents("out")) == (2, before)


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
    assert "# [reserve]" in text
    assert sojourn("check", folder / "study.toml").status == 0
    assert "never replaced" in sojourn("init", folder, "us.csv").err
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
            "workforce",
            {"file": ["e_2024.csv", "e_2025.csv"]},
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
    assert "no file has that header" in sojourn("init other --column salary=X", *files).err


@pytest.mark.parametrize(
    ("name", "old", "new", "words"),
    [
        ("open.csv", "AT", "LM", "unknown segment 'LM'"),
        ("study.toml", 'by = ["risk"]', 'by = ["risk"]\nbreaks = "LM:3"', "matches no segment"),
        ("study.toml", "models", 'laws = ["salary"]\nmodels', "laws.bundle does not exist"),
        ("study.toml", "models", "from_year = 2025\nmodels", "No law can be fitted"),
    ],
)
def test_check_refuses_what_run_would(sojourn, study, name, old, new, words):
    edit(name, old, new)
    for command in ("check study.toml", "run study.toml --no-report --out out"):
        run = sojourn(command)
        assert (run.status, words in run.err) == (2, True), run.err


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


def visible(folder):
    return {path: content for path, content in contents(folder).items() if not path.parts[0].startswith(".sojourn-")}


@pytest.mark.skipif(os.name != "posix", reason="kills a process group")
def test_a_kill_at_any_moment_leaves_whole_outputs(sojourn, study, tmp_path):
    """While it fits, while it stages its files, once they are staged, and once the first has been moved."""
    edit("study.toml", STUDY[STUDY.index("[workforce]") :], "")
    sojourn("run study.toml --no-report --out before")
    edit("claims.csv", "70", "90")
    sojourn("run study.toml --no-report --out after")
    first = Path("out/maintenance/maintenance.csv")
    moments = [
        lambda: True,
        lambda: any(Path("out").glob(".sojourn-*")),
        lambda: any(Path("out").glob(".sojourn-*/journal.json")),
        lambda: first.read_bytes() != Path("before/maintenance/maintenance.csv").read_bytes(),
    ]
    for reached in moments:
        shutil.rmtree("out", ignore_errors=True)
        shutil.copytree("before", "out")
        command = [sys.executable, "-m", "sojourn", "run", "study.toml", "--no-report", "--out", "out"]
        with subprocess.Popen(
            command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, start_new_session=True
        ) as run:
            run.stderr.readline()
            while run.poll() is None:
                with suppress(FileNotFoundError, ProcessLookupError):
                    if reached():
                        os.killpg(run.pid, 9)
                        break
            # The process that moves the files shares this pipe.
            run.stderr.read()
        assert visible("out") in (visible("before"), visible("after"))
    assert (sojourn("run study.toml --no-report --out out").status, contents("out")) == (0, contents("after"))


def test_format_1_of_every_kind(sojourn, write, tmp_path):
    shutil.copytree(DATA / "format-1", tmp_path, dirs_exist_ok=True)
    write(CLAIMS)
    write(synthetic_careers(200, years=0).to_csv(index=False), "members.csv")
    kinds = {law.kind for law in load_bundle("every_kind.bundle").laws.values()}
    later = load_bundle(DATA / "format-2/alternatives.bundle").manifest["companions"]
    assert kinds | {entry["kind"] for entry in later.values()} == set(KINDS)
    assert sojourn("run run.toml --out out").status == 0
    assert pd.read_csv("out/solvency/scores.csv")["change"][1] > 0
    schema = json.loads((ROOT / "docs/manifest.schema.json").read_bytes())
    for path in tmp_path.rglob("*.bundle"):
        with zipfile.ZipFile(path) as archive:
            jsonschema.validate(json.loads(archive.read("manifest.json")), schema)
