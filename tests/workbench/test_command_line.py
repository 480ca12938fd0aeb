"""Exit statuses, the output folder, and the study file."""

from pathlib import Path

import pandas as pd
import pytest
from support import DATA, contents

from sojourn.bundle import load_bundle

CLAIMS = "risk,entry,exit,event\nAT,0,40,1\nAT,0,70,1\n"
OPEN = "claim_id,start_date,daily_benefit,risk\n1,2025-12-20,50,AT\n"
FIT = "maintenance claims.csv --by risk --no-report --out out"
RESERVE = "--date 2025-12-31 --rate 0.02 --out out"


@pytest.fixture
def fitted(sojourn, write):
    write(CLAIMS)
    write(OPEN, "open.csv")
    assert sojourn(FIT).status == 0
    return sojourn


@pytest.mark.parametrize(
    ("content", "command", "code", "quoted"),
    [
        ("risk,entry,exit\nAT,0,1\n", "maintenance bad --out out", "missing-column", ["bad", "'event'"]),
        ("", "maintenance bad --out out", "empty-file", ["bad"]),
        ("", "maintenance absent.csv --out out", "file-missing", ["absent.csv"]),
        ("", "maintenance claims.csv --out bad/out", "out-is-a-file", ["bad"]),
        ("not a zip", f"reserve bad open.csv {RESERVE}", "bundle-damaged", ["bad"]),
        ("not a zip", "bundle verify bad", "bundle-damaged", ["bad"]),
        (
            OPEN.replace("AT", "XX"),
            f"reserve out/laws.bundle bad {RESERVE}",
            "unknown-segment",
            ["line 2", "'risk'", "'XX'"],
        ),
        ("", "reserve out/laws.bundle open.csv --out out", "missing-setting", ["--date"]),
        ("", "predict out/laws.bundle open.csv --out out", "out-is-a-folder", ["--out"]),
        ("[maintenance]\nperoid = 7", f"{FIT} --study bad", "unknown-setting", ["'peroid'", "'period'"]),
        ("[maintenance]\nperiod = -7", f"{FIT} --study bad", "invalid-setting", ["[maintenance]", "bad", "-7"]),
        ("[maintenance]\nfile = 7", f"{FIT} --study bad", "invalid-setting", ["[maintenance]", "file"]),
        ("period = 7", f"{FIT} --study bad", "unknown-table", ["'period'", "[maintenance]"]),
        ("[maintenance", f"{FIT} --study bad", "invalid-toml", ["bad"]),
        ("format = 2", f"{FIT} --study bad", "unknown-format", ["bad", "2"]),
        ("[maintenance]", "run bad --out out", "study-names-no-file", ["bad"]),
        ("[run]\nkeep = 'turnover'", "run bad --out out", "keep-needs-parent", ["bad"]),
        (
            "[reserve]\nfile = 'open.csv'\ndate = 2025-12-31\nrate = 0",
            "run bad --out out",
            "step-has-no-law",
            ["[reserve]"],
        ),
    ],
)
def test_bad_input_exits_2_and_touches_nothing(fitted, write, content, command, code, quoted):
    fitted(f"reserve out/laws.bundle open.csv {RESERVE}")
    before = contents("out")
    write(content, "bad")
    run = fitted(command)
    assert (run.status, run.code) == (2, code)
    assert all(fact in run.err for fact in quoted), run.err
    assert contents("out") == before


def test_output_columns(fitted):
    header = Path("out/maintenance.csv").read_text().splitlines()[0]
    assert header == "risk,period,entries,exits,censored,at_risk,exit_rate,survivors,lower,upper,residual"
    fitted(f"reserve out/laws.bundle open.csv {RESERVE}")
    assert Path("out/reserves.csv").read_text().startswith("claim_id,reserve,")
    assert {"laws.bundle", "rejected.csv", "reserve_rejected.csv"} <= {path.name for path in Path("out").iterdir()}


def test_second_run_removes_its_stale_report_and_spares_other_files(fitted):
    fitted("maintenance claims.csv --out out")
    assert Path("out/report.html").exists()
    Path("out/notes.txt").write_text("mine")
    Path("out/maintenance.csv").write_text("edited")
    assert "maintenance.edited-1.csv" in fitted(FIT).err
    assert not Path("out/report.html").exists()
    assert [Path("out", name).read_text() for name in ("notes.txt", "maintenance.edited-1.csv")] == ["mine", "edited"]


def test_foreign_file_is_never_replaced(fitted):
    Path("out/report.html").write_text("mine")
    before = contents("out")
    assert fitted("maintenance claims.csv --out out").code == "would-replace-foreign-file"
    assert contents("out") == before


def test_a_file_that_cannot_be_replaced_rolls_the_run_back(fitted):
    Path("out/laws.bundle").unlink()
    Path("out/laws.bundle").mkdir()
    before = contents("out")
    assert (fitted(FIT, "--period 7").status, contents("out")) == (2, before)


def test_format_1_study_and_flags_over_it(sojourn, write):
    write("Type,Survenance,Fin,Motif\nAT,01/02/2020,03/02/2020,reprise\nAT,01/02/2020,05/02/2020,en cours\n")
    run = sojourn(
        "maintenance claims.csv --out out --period 2 --column end_date=Fin --study", DATA / "format-1/study.toml"
    )
    assert run.status == 0
    assert pd.read_csv("out/maintenance.csv")["survivors"].tolist() == [10_000, 10_000, 5000, 5000]
    manifest = load_bundle("out/laws.bundle").manifest
    assert (manifest["label"], manifest["parent"]) == ("2026.1", load_bundle(DATA / "format-1/raw.bundle").digest)
