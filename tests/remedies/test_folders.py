"""A folder or a file that the system refuses is an error with a remedy. Root is refused nothing, so locks are faked."""

import errno
import os
from pathlib import Path

import pytest
from support import DATA, contents
from support.remedies import remedy_for

from sojourn import InputError
from sojourn.bundle import load_bundle
from sojourn.workbench.output import reporting

CLAIMS = "entry,exit,event\n0,40,1\n0,70,1\n"
FIT = "maintenance claims.csv --no-report"
COMMANDS = [
    f"{FIT} --out {{}}",
    "run study.toml --out {}",
    "check study.toml --out {}",
    "init {} claims.csv",
    "demo {}",
    "follow-up laws.bundle claims.csv --out {}",
    "predict laws.bundle claims.csv --out {}/predictions.csv",
    "bundle diff laws.bundle laws.bundle --out {}",
    "bundle export laws.bundle --out {}",
    "bundle export laws.bundle --out {}/laws.xlsx",
]


@pytest.fixture(autouse=True)
def inputs(write):
    write(CLAIMS)
    write('[maintenance]\nfile = "claims.csv"\n[output]\nreport = false', "study.toml")
    write((DATA / "format-1/raw.bundle").read_bytes(), "laws.bundle")


def refuse(monkeypatch, number, *functions):
    """These functions of `os` fail on anything inside a folder named locked."""

    def refusing(function):
        def call(path, *arguments, **keywords):
            if isinstance(path, str | Path) and "locked" in Path(path).parts[:-1]:
                raise OSError(number, os.strerror(number), str(path))
            return function(path, *arguments, **keywords)

        return call

    Path("locked").mkdir()
    for name in functions:
        monkeypatch.setattr(os, name, refusing(getattr(os, name)))


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize(
    ("folder", "cause"),
    [("locked/out", "accès refusé"), ("claims.csv/out", "fichier"), ("new/" + "x" * 300, "nom trop long")],
    ids=["locked", "file", "long"],
)
def test_a_folder_is_refused_before_the_work(sojourn, monkeypatch, command, folder, cause):
    refuse(monkeypatch, errno.EACCES, "stat", "lstat", "mkdir")
    before = sorted(Path().iterdir())
    run = sojourn(command.format(folder), "--lang fr")
    assert (run.status, run.err[:6], cause in run.err) == (2, "Erreur", True), run.err
    assert sorted(Path().iterdir()) == before


@remedy_for("file-unwritable", "out-is-a-file")
def test_another_folder_cures_it(sojourn, monkeypatch):
    refuse(monkeypatch, errno.EROFS, "mkdir")
    assert sojourn(FIT, "--out locked").code == "file-unwritable"
    assert sojourn(FIT, "--out claims.csv").code == "out-is-a-file"
    assert sojourn(FIT, "--out new/../other/out").status == 0


@remedy_for("file-unwritable")
def test_a_full_disk_leaves_the_earlier_outputs(sojourn, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    sojourn(FIT, "--out out")
    before = contents("out")
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", full)
        run = sojourn(FIT, "--period 7 --out out --lang fr")
    assert (run.code, contents("out")) == ("file-unwritable", before)
    assert "out ne peut pas être écrit (disque plein)" in run.err
    assert sojourn(FIT, "--period 7 --out out").status == 0


@pytest.mark.parametrize(
    "command",
    [
        "maintenance locked/a.csv --out out",
        "maintenance locked/a.xlsx#2025 --out out",
        f"{FIT} --study locked/study.toml --out out",
        "run inside.toml --out out",
        "check inside.toml",
        "init here locked/a.csv",
        "bundle show locked/laws.bundle",
        "value claims.csv --basis locked/basis.toml --no-report --out out",
    ],
)
def test_an_input_in_a_locked_folder(sojourn, monkeypatch, write, command):
    write('[maintenance]\nfile = "locked/a.csv"', "inside.toml")
    refuse(monkeypatch, errno.EACCES, "stat", "lstat")
    run = sojourn(command, "--lang fr")
    assert (run.status, "locked" in run.err, "accès refusé" in run.err) == (2, True, True), run.err


def test_saving_under_a_name_that_is_too_long(tmp_path):
    with pytest.raises(InputError) as caught:
        load_bundle(tmp_path / "laws.bundle").save(tmp_path / ("x" * 300))
    assert caught.value.code == "file-unwritable"


@remedy_for("would-replace-input", "would-replace-foreign-file")
def test_a_file_in_the_way(sojourn, write):
    write(CLAIMS, "maintenance.csv")
    assert sojourn("maintenance maintenance.csv --no-report --out .").error.code in (
        "would-replace-input",
        "would-replace-foreign-file",
    )
    assert sojourn("maintenance maintenance.csv --no-report --out other").status == 0
    Path("maintenance.csv").unlink()
    assert sojourn(FIT, "--out .").code == "would-replace-foreign-file"
    Path("laws.bundle").rename("last_year.bundle")
    assert sojourn(FIT, "--out .").status == 0


@remedy_for("library-missing")
def test_no_report_needs_no_library(sojourn, monkeypatch):
    monkeypatch.setattr(reporting, "_is_installed", lambda _: False)
    assert sojourn("maintenance claims.csv --formats pdf --out out").code == "library-missing"
    assert sojourn(FIT, "--formats pdf --out out").status == 0
