"""What the console prints by default, what it leaves to --verbose, and in which order."""

import re
import sys
import time
from pathlib import Path

import pandas as pd
import pytest
from support import source_files

from sojourn.bundle.manifest import StoredNotice
from sojourn.common.causes import causes_of, original_of
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.workbench.output import console, stages
from sojourn.workbench.output.entries import ROUTINE_NOTES
from sojourn.workbench.output.telling import tell_product
from sojourn.workbench.steps.task import Product


def notice(code, text, level="warning", remedy=None, worth=None):
    return Notice(code, Phrase(text, text), level, Phrase(remedy, remedy) if remedy else None, worth)


@pytest.fixture
def told(capsys):
    """The lines that a single command prints on standard error for these notices."""

    def lines(notices, verbose=False):
        with console.command_language("en"):
            if verbose:
                console.be_verbose()
            tell_product(Product({}, notices))
        return capsys.readouterr().err.splitlines()

    return lines


def test_sixteen_segments_make_one_entry(told):
    names = [f"S{number} / H" for number in range(16)]
    notices = [
        notice("tail", f"{name}: {1000.5 * day:,} remain on days 3 to {day}.", remedy=f"Close {name}.")
        for day, name in enumerate(names)
    ]
    entry, rest = told(notices)
    assert str(notices[0]) in entry
    assert all(name in entry for name in names)
    assert "15" in rest
    assert len(told(notices, verbose=True)) == 16


@pytest.mark.parametrize(
    ("level", "first", "second"),
    [
        ("serious", "a.csv: the column 'q 1' is doubtful.", "a.csv: the column 'q 2' is doubtful."),
        ("warning", "3 rows: the pay is low.", "3 rows: the pay is high."),
        ("note", "a.csv: pay is multiplied by 12.", "b.csv: pay is multiplied by 13."),
    ],
)
def test_one_code_hides_no_other_finding(told, level, first, second):
    printed = "\n".join(told([notice("unit", first, level), notice("unit", second, level)]))
    assert first in printed
    assert second in printed


def test_an_unpriced_doubt_ranks_between_a_small_and_a_large_change():
    notices = [
        notice("thin", "Thin."),
        notice("small", "Small.", "serious", worth=0.04),
        notice("misread", "Misread.", "serious"),
        notice("large", "Large.", "serious", worth=-0.3),
    ]
    assert [cause.first.code for cause in causes_of(notices)] == ["large", "misread", "small", "thin"]


def test_decisions_come_last_and_routine_notes_on_request(told):
    notices = [notice("a", "Decide.", "serious"), notice("period", "Routine.", "note"), notice("b", "Unit.", "note")]
    assert re.findall(r"Decide|Routine|Unit", " ".join(told(notices))) == ["Unit", "Decide"]
    assert re.findall(r"Decide|Routine|Unit", " ".join(told(notices, verbose=True))) == ["Routine", "Unit", "Decide"]


def test_each_routine_note_exists():
    source = "".join(path.read_text("utf-8") for path in source_files() if "messages" in path.as_posix())
    assert [code for code in ROUTINE_NOTES if f'"{code}"' not in source] == []


def test_a_warning_of_a_fit_is_known_when_a_step_repeats_it():
    own = notice("grids", "The grids are illustrative.", "serious", "Give yours.")
    repeated = notice("from-the-fit", "From the fit: The grids are illustrative.", "serious", "Give yours.")
    assert original_of(repeated, [own]) is own
    assert original_of(repeated, []) is repeated


def test_a_stored_notice_keeps_every_word():
    for remedy in (None, "See the manual."):
        original = notice("grids", "The grids are made up. Give --grids.", remedy=remedy)
        assert str(StoredNotice.of(original).notice()) == str(original)


def test_a_log_gets_only_the_stage_that_lasts(capsys, monkeypatch):
    with console.command_language("en"):
        console.progress()("quick")
    monkeypatch.setattr(stages, "SHORTEST_SILENCE", 0.01)
    with console.command_language("en"):
        console.progress()("slow")
        printed = ""
        deadline = time.monotonic() + 10
        while not printed.endswith("\n") and time.monotonic() < deadline:
            time.sleep(0.01)
            printed += capsys.readouterr().err
    assert re.fullmatch(r"\[.* s\] slow\n", printed)


def test_a_terminal_has_one_line_of_progress_and_wrapped_text(capsys, monkeypatch):
    text = "word " * 20 + "--a-long-flag"
    console.tell(text)
    assert capsys.readouterr().err == text + "\n"
    monkeypatch.setenv("COLUMNS", "40")
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    progress = console.progress()
    progress("first")
    progress(text)
    console.tell(text)
    stage_line, _, wrapped = capsys.readouterr().err.rpartition("\r")
    assert "\n" not in stage_line
    assert wrapped.split() == text.split()
    assert max(len(line) for line in [*wrapped.splitlines(), *stage_line.split("\r")]) < 40


@pytest.fixture
def study(write):
    """Twelve segments of two claims, one row to reject, and a column under another header."""
    rows = "".join(f"R{risk},0,40,1\nR{risk},0,70,1\n" for risk in range(12))
    write(f"risk,entry,fin,event\n{rows}R1,9,3,1\n")
    settings = 'file = "claims.csv"\nby = ["risk"]\nmax_rejected = 0.5\ncolumn.exit = "fin"\n'
    return write(f"format = 1\n[maintenance]\n{settings}[output]\nreport = false\n", "study.toml")


@pytest.mark.parametrize("lang", ["en", "fr"])
def test_a_reused_step_ends_like_a_fresh_one(sojourn, study, lang):
    fresh = sojourn("run study.toml --out out --lang", lang)
    reused = sojourn("run study.toml --out out --lang", lang)
    assert "exit=fin" in fresh.err
    assert "25" in fresh.err
    assert len(fresh.err.splitlines()) < 12
    assert reused.out == fresh.out
    assert reused.err.splitlines()[1:] == [line for line in fresh.err.splitlines() if not line.startswith("[")]


def test_verbose_prints_all_that_is_in_the_file(sojourn, study):
    run = sojourn("--verbose run study.toml --out out")
    warnings = pd.read_csv("out/warnings.csv")
    assert list(warnings.columns) == ["level", "code", "message", "step"]
    assert len(warnings) > 12
    assert all(message in run.err for message in warnings["message"])
    assert "25 rows read" in run.out


def test_a_run_that_stops_tells_the_warnings_before(sojourn, study, write):
    write("a,b\n1,2\n", "open.csv")
    write(study.read_text() + '[reserve]\nfile = "open.csv"\ndate = 2025-12-31\nrate = 0\n', "study.toml")
    run = sojourn("run study.toml --out out")
    assert (run.status, Path("out/run.json").exists()) == (2, False)
    assert "Warning: [maintenance]" in run.err
    assert "[reserve]" in run.err
