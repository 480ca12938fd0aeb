"""The signer's names, logo and commentary, through a study and through a command."""

from pathlib import Path

import pytest
from PIL import Image
from support.studies import CLAIMS, edit

STUDY = """
[maintenance]
file = "claims.csv"
[reserve]
file = "open.csv"
date = 2025-12-31
rate = 0
[output]
client = "Client </script>"
author = "=1+1"
logo = "logo.png"
currency = "CHF"
report_date = 2026-02-03
commentary = "words.md"
"""
WORDS = "# summary\nFor all.\n\n# reserve/opinion\nFor the reserve.\n\n# run/opinion\nFor the index.\n"


@pytest.fixture(autouse=True)
def files(write, tmp_path):
    write(CLAIMS)
    write("claim_id,start_date,daily_benefit\n1,2025-12-22,10\n", "open.csv")
    write(STUDY, "study.toml")
    write(WORDS, "words.md")
    Image.new("RGB", (20, 10)).save(tmp_path / "logo.png")


def page(folder):
    return Path(folder, "report.html").read_text("utf-8")


def test_commentary_survives_a_rerun_and_redoes_only_its_step(sojourn):
    assert sojourn("run study.toml --out out").status == 0
    for folder in ("out", "out/maintenance", "out/reserve"):
        for text in ("For all.", "Client &lt;/script&gt;", "=1+1", "CHF", "data:image/png"):
            assert text in page(folder)
        assert ("For the reserve." in page(folder)) == (folder == "out/reserve")
        assert ("For the index." in page(folder)) == (folder == "out")
    assert Path("words.md").read_text() == WORDS

    edit("words.md", "For the reserve.", "Thought better.")
    # The fit would now fail, were it done again.
    with pytest.MonkeyPatch.context() as patch:
        patch.delattr("sojourn.estimation.maintenance.fit.fit_with")
        assert sojourn("run study.toml --out out").status == 0
    assert "Thought better." in page("out/reserve")
    assert "For all." in page("out/maintenance")


@pytest.mark.parametrize("command", ["run study.toml", "maintenance --study study.toml", "check study.toml"])
@pytest.mark.parametrize(("file", "named"), [("words.md", "'prudense'"), ("logo.png", "logo.png")])
def test_a_fault_is_named_before_any_fitting(sojourn, write, monkeypatch, command, file, named):
    write("# prudense\nText", file)
    if not command.startswith("check"):
        monkeypatch.delattr("sojourn.estimation.maintenance.fit.fit_with")
    run = sojourn(command, "--out out")
    assert run.status == 2
    assert named in run.err
    assert not list(Path().rglob("report.*"))


def test_a_command_takes_the_passages_that_are_for_it(sojourn):
    assert sojourn("maintenance claims.csv --commentary words.md --client Acme --out out").status == 0
    assert "For all." in page("out")
    assert "Acme" in page("out")
    assert "For the reserve." not in page("out")


def test_a_study_refuses_a_passage_for_a_step_that_it_lacks(sojourn, write):
    write("# value/summary\nText", "words.md")
    assert sojourn("run study.toml --out out").code == "unknown-section"


def test_the_commentary_is_never_written_over(sojourn, tmp_path, write):
    (tmp_path / "out").mkdir()
    write("# summary\nMine", "out/report.html")
    assert sojourn("maintenance claims.csv --commentary out/report.html --out out").status == 2
    assert page("out") == "# summary\nMine"
