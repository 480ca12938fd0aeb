"""`write_report` and `write_tables`, against the commands."""

import copy
import gc
import pickle
import sys
import weakref
import zipfile
from functools import cache
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
from support import BASIS, contents, refused, staff
from support.results import CALLS, FLOWS, write_inputs

from sojourn import SojournWarning
from sojourn.simulation import solvency, value

DAY = "2026-01-15"
# These commands write one table, under the name that they are given, and no report.
ONE_TABLE = {"predict": "predictions.csv", "cnracl": "pensions.csv", "oasdi": "pensions.csv"}
# The reports for which Python keeps other rows, or other settings, than the command has.
DRAWN_TWICE = ("workforce", "value")


@pytest.fixture(scope="module")
def inputs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("inputs")
    write_inputs(folder)
    return folder


@cache
def small():
    return solvency(FLOWS, reserve=30, interest=0)


@pytest.mark.parametrize("name", CALLS)
def test_every_result_writes_what_its_command_does(name, inputs, sojourn, monkeypatch, tmp_path):
    monkeypatch.chdir(inputs)
    call = CALLS[name]
    # A copy must have all that the report needs.
    result = copy.deepcopy(pickle.loads(pickle.dumps(call.function())))
    ours = tmp_path / "python"
    written = [*result.write_report(ours, lang="fr", report_date=DAY), *result.write_tables(ours)]
    assert sorted(written) == sorted(ours.glob("[!.]*"))
    assert 'lang="fr"' in (ours / "report.html").read_text("utf-8")
    assert (ours / "explore.html").exists() == (name in ("maintenance", "workforce"))

    theirs = tmp_path / "command"
    if name in ONE_TABLE:
        assert sojourn(call.command, "--out", theirs / ONE_TABLE[name]).status == 0
        assert (ours / ONE_TABLE[name]).read_bytes() == (theirs / ONE_TABLE[name]).read_bytes()
        return
    report = f"--formats html --lang fr --report-date {DAY}" if name in DRAWN_TWICE else "--no-report"
    assert sojourn(call.command, report, "--out", theirs).status == 0
    for path in theirs.glob("[!.]*"):
        if path.suffix == ".parquet":
            pd.testing.assert_frame_equal(pd.read_parquet(ours / path.name), pd.read_parquet(path))
        elif path.suffix != ".bundle":
            assert (ours / path.name).read_bytes() == path.read_bytes(), path.name
    assert {path.name for path in ours.glob("*.csv")} == {path.name for path in theirs.glob("*.csv")}


@pytest.mark.parametrize(
    ("name", "member"),
    [("a.html", None), ("a.PDF", None), ("a.docx", "word/document.xml"), ("a.xlsx", "xl/workbook.xml")],
)
def test_a_file_of_each_format_in_a_new_folder(name, member, tmp_path):
    out = tmp_path / "new" / "folder" / name
    assert small().write_report(str(out)) == [out]
    assert list(out.parent.glob("[!.]*")) == [out]
    if member:
        assert member in zipfile.ZipFile(out).namelist()
    else:
        assert out.read_bytes().lower().startswith((b"%pdf", b"<!doctype html"))


def test_a_second_call_replaces_the_first_and_nothing_else(tmp_path):
    result = small()
    report = tmp_path / "report.html"
    assert result.write_report(tmp_path, formats="xlsx") == [report, tmp_path / "report.xlsx"]
    tables = result.write_tables(tmp_path)
    # A file that is asked for by name is written under that name, even where the call for a folder wrote it.
    assert result.write_report(report, client="Société <b>") == [report]
    assert "Société &lt;b&gt;" in report.read_text("utf-8")
    assert sorted(tmp_path.glob("[!.]*")) == sorted([report, tmp_path / "report.xlsx", *tables])

    report.write_text("my own edits")
    result.write_report(report)
    assert b"my own edits" in contents(tmp_path).values()
    assert report.read_text("utf-8") != "my own edits"


def test_a_valuation_made_in_memory(tmp_path, write):
    basis = BASIS | {"scale": "metallurgie"}
    census = staff(*[(40, 10)] * 6)
    result = value(
        census,
        basis,
        sensitivities=False,
        opening_basis=basis | {"valuation_date": "2024-12-31"},
        opening_census=staff(*[(39, 9)] * 6, year=2024),
    )
    commentary = write("# roll-forward\nNobody left this year.\n", "notes.md")
    (report,) = result.write_report(tmp_path / "ias19.html", commentary=str(commentary))
    assert "Nobody left this year." in report.read_text("utf-8")
    with refused("unknown-section", "sensitivities"):
        result.write_report(report, commentary=write("# sensitivities\nNone was made.\n", "notes.md"))

    # The basis has no [funding], so this passage finds no section.
    with pytest.warns(SojournWarning) as raised:
        result.write_report(report, commentary=write("# funding\nNone.\n", "notes.md"))
    assert [warning.filename for warning in raised] == [__file__]

    (path,) = result.write_tables(tmp_path / "tables.xlsx", lang="fr")
    book = openpyxl.load_workbook(path)
    assert book.sheetnames == [*result.tables, "warnings", "rejected"]
    assert [cell.value for cell in book["employees"]["A"]] == ["employee_id", *census["employee_id"]]

    # Another kind of result keeps out of this one's way.
    result.write_tables(tmp_path / "both")
    assert tmp_path / "both" / "solvency_warnings.csv" in small().write_tables(tmp_path / "both")


def test_refusals_write_nothing(tmp_path, write):
    result = small()
    for name in ("mine.html", "mine.xlsx", "scores.csv"):
        write("a stranger's", name)
    before = contents(tmp_path)
    for code, attempt in [
        ("would-replace-foreign-file", lambda: result.write_report(tmp_path / "mine.html")),
        ("would-replace-foreign-file", lambda: result.write_tables(tmp_path / "mine.xlsx")),
        ("would-replace-foreign-file", lambda: result.write_tables(tmp_path)),
        ("unknown-format-of-file", lambda: result.write_report(tmp_path / "report.doc")),
        ("unknown-format-of-file", lambda: result.write_tables(tmp_path / "tables.csv")),
        ("formats-with-a-file", lambda: result.write_report(tmp_path / "a.html", formats="pdf")),
        ("out-is-a-file", lambda: result.write_report(tmp_path / "mine.html" / "a.html")),
        ("invalid-setting", lambda: result.write_report(tmp_path / "a", formats="odt")),
        ("invalid-setting", lambda: result.write_report(tmp_path / "a.html", lang="de")),
        ("invalid-setting", lambda: result.write_tables(tmp_path / "a", lang="de")),
        ("file-missing", lambda: result.write_report(tmp_path / "a.html", logo=Path("no logo.png"))),
    ]:
        with refused(code):
            attempt()
    assert contents(tmp_path) == before


def test_a_lean_install_writes_the_csv_files_alone(tmp_path, monkeypatch):
    for name in [
        name for name in sys.modules if name.startswith(("sojourn.reports.people", "sojourn.reports.document.workbook"))
    ]:
        monkeypatch.delitem(sys.modules, name)
    for library in ("matplotlib", "xlsxwriter"):
        monkeypatch.setitem(sys.modules, library, None)
    with refused("library-missing", "matplotlib"):
        small().write_report(tmp_path / "a.html")
    with refused("library-missing", "matplotlib"):
        small().plot(by="scenario")
    with refused("library-missing", "xlsxwriter"):
        small().write_tables(tmp_path / "a.xlsx")
    assert tmp_path / "scores.csv" in small().write_tables(tmp_path)


def test_a_result_is_freed_as_soon_as_it_is_dropped():
    gc.disable()
    try:
        dropped = weakref.ref(solvency(FLOWS, reserve=30, interest=0).table)
        assert dropped() is None
    finally:
        gc.enable()
