"""A single command takes its files from `--study`."""

import json
from pathlib import Path

import pandas as pd
import pytest
from support.studies import edit


def reserve_in(folder):
    return json.loads(Path(folder, "summary.json").read_bytes())["reserve"]


def test_a_command_takes_its_file_and_bundle_from_the_study(sojourn, study, write):
    """The claim is 10 days old, and ends on day 40 or 70: 45 days are left, on average."""
    write("claim_id,start_date,daily_benefit,risk\n1,2025-12-22,20,AT\n", "other.csv")
    assert sojourn("maintenance --study study.toml --no-report --out laws").status == 0
    assert sojourn("reserve --study study.toml --out a").code == "bundle-not-given"
    sojourn("reserve laws/laws.bundle --study study.toml --out a")
    sojourn("reserve laws/laws.bundle other.csv --study study.toml --out b")
    edit("study.toml", "rate = 0", 'rate = 0\nbundle = "laws/laws.bundle"')
    sojourn("reserve --study study.toml --out c")
    sojourn("reserve other.csv --study study.toml --out d")
    assert [reserve_in(folder) for folder in "abcd"] == pytest.approx([450, 900, 450, 900])


def test_several_files_on_the_command_line_and_in_the_study(sojourn, study, write):
    write("claim_id,start_date,daily_benefit,risk\n2,2025-12-22,20,AT\n", "other.csv")
    edit("study.toml", '"open.csv"', '["open.csv", "other.csv"]')
    census = pd.read_csv("census.csv").query("year == 2025")
    census[:70].to_csv("a.csv", index=False)
    census[70:].to_csv("b.csv", index=False)
    edit("study.toml", '[value]\nfile = "census.csv"', '[value]\nfile = ["a.csv", "b.csv"]')
    assert sojourn("run study.toml --no-report --out out").status == 0
    sojourn("reserve out/laws.bundle open.csv other.csv --study study.toml --out alone")
    assert [reserve_in("out/reserve"), reserve_in("alone")] == pytest.approx([1350, 1350])
    sojourn("value census.csv --basis basis.toml --no-report --out whole")
    sojourn("value a.csv b.csv --basis basis.toml --no-report --out parts")
    totals = [pd.read_csv(f"{folder}/employees.csv")["dbo"].sum() for folder in ("whole", "parts", "out/value")]
    assert totals == pytest.approx([totals[0]] * 3)


@pytest.mark.parametrize(
    ("command", "code"),
    [
        ("maintenance", "file-not-given"),
        ("reserve open.csv", "file-not-given"),
        ("transitions --study study.toml", "study-names-no-file"),
        ("maintenance --study study.toml", "file-missing"),
    ],
)
def test_a_command_without_its_file(sojourn, study, command, code):
    Path("claims.csv").unlink()
    assert sojourn(command, "--out out").code == code


def test_the_study_sets_the_language_unless_a_flag_does(sojourn, write):
    write('[reserve]\nfile = "absent.csv"\n[output]\nlang = "fr"', "study.toml")
    assert "ne peut pas tourner" in sojourn("check study.toml").err
    assert "cannot run" in sojourn("check study.toml --lang en").err


def test_a_fit_on_several_files_is_verified_file_by_file(sojourn, write):
    write("entry,exit,event\n0,40,1\n", "a.csv")
    write("entry,exit,event\n0,70,1\n", "b.csv")
    write('[maintenance]\nfile = ["a.csv", "b.csv"]\n', "study.toml")
    assert sojourn("run study.toml --no-report --out out").status == 0
    assert pd.read_csv("out/maintenance/maintenance.csv")["survivors"].tolist() == [10_000, 10_000, 5_000, 0]
    assert sojourn("bundle verify out/laws.bundle --study study.toml").status == 0
    write("entry,exit,event\n0,71,1\n", "b.csv")
    assert sojourn("bundle verify out/laws.bundle --study study.toml").status == 2
