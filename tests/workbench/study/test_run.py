"""`sojourn run`: reuse, the next year, and what a failure leaves."""

import json
import os
import re
import shutil
import subprocess
import sys
import zipfile
from contextlib import suppress
from pathlib import Path

import jsonschema
import pandas as pd
import pytest
from support import DATA, ROOT, contents
from support.studies import CLAIMS, STUDY, edit

from sojourn.bundle import load_bundle
from sojourn.bundle.laws import KINDS
from sojourn.fixtures import synthetic_careers


def test_only_what_changed_is_done_again(sojourn, study):
    def done():
        run = sojourn("run study.toml --no-report --out out --verbose")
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
    assert "450 à 550 (Loi de maintien +100)" in run.out
    assert "&lt;2027&gt;" in Path("out/report.html").read_text("utf-8")
    manifest = load_bundle("out/laws.bundle").manifest
    assert (manifest["inherited"], manifest["parent"]) == (["turnover"], load_bundle("last/laws.bundle").digest)
    assert manifest["origins"]["turnover"] == load_bundle("last/workforce/laws.bundle").digest
    changes = sojourn("bundle diff last/laws.bundle out/laws.bundle --study study.toml").out
    assert all(
        words in changes for words in ("data maintenance: changed", "law turnover: same", "(Maintenance law +100)")
    )
    assert sojourn("follow-up last/laws.bundle census.csv claims.csv --no-report --out up").status == 0
    assert pd.read_csv("up/recommendations.csv", index_col="law")["recommendation"]["turnover"] == "untested"
    assert sojourn("run study.toml --parent out/laws.bundle --out out").code == "would-replace-parent"
    edit("study.toml", "[maintenance]", '[run]\nparent = "last/laws.bundle"\n[maintenance]')
    assert "turnover: confirmed, against the parent" in sojourn("bundle verify out/laws.bundle --study study.toml").out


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
        command = [sys.executable, "-m", "sojourn", "run", "study.toml", "--no-report", "--verbose", "--out", "out"]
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
    assert "can run" in sojourn("check run.toml").out
    assert sojourn("run run.toml --out out").status == 0
    assert pd.read_csv("out/solvency/scores.csv")["change"][1] > 0
    schema = json.loads((ROOT / "docs/manifest.schema.json").read_bytes())
    for path in tmp_path.rglob("*.bundle"):
        with zipfile.ZipFile(path) as archive:
            jsonschema.validate(json.loads(archive.read("manifest.json")), schema)
