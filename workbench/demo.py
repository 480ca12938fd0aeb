"""`sojourn demo`: write the example files, then run the commands that a user would."""

from importlib.resources import files
from pathlib import Path

from sojourn.common.phrases import Phrase, joined
from sojourn.fixtures.demo import TEXTS, demo_tables
from sojourn.workbench.commands import perform
from sojourn.workbench.output.console import language, show
from sojourn.workbench.output.folder import check_folder, publish
from sojourn.workbench.output.tables import csv_files
from sojourn.workbench.steps import maintenance, projection
from sojourn.workbench.study.run import run_study

# Each study, and the folder of its results. Last year's comes first, as it is the parent of this year's.
_STUDIES = {"study_2024": "results_2024", "study": "results", "labour": "labour"}


def run_demo(folder: Path) -> None:
    """Write the extracts and studies in `folder`, then run each, after showing the command that would."""
    flags = {"lang": language()}
    check_folder(folder)
    show(Phrase("Drawing the synthetic extracts", "Tirage des extractions synthétiques"))
    data = files("sojourn.fixtures") / "data"
    publish(folder, "demo", csv_files(demo_tables()) | {name: (data / name).read_bytes() for name in TEXTS})
    for study, out in _STUDIES.items():
        _show_command(f"run {study}.toml --out {out}")
        run_study(folder / f"{study}.toml", folder / out, flags)
    _show_command("project unemployment.toml --out unemployment")
    perform(projection.STEP, [folder / "unemployment.toml"], folder / "unemployment", flags)
    _show_command("maintenance sofaxis_spells.csv --study sofaxis.toml --out sofaxis")
    perform(maintenance.STEP, [folder / "sofaxis_spells.csv"], folder / "sofaxis", flags, folder / "sofaxis.toml")
    show(
        Phrase(
            "\nOpen {report}. {readme} describes the rest.",
            "\nOuvrez {report}. {readme} décrit le reste.",
            report=folder / "results" / "report.html",
            readme=folder / "README.txt",
        )
    )


def _show_command(arguments: str) -> None:
    show(joined("\n$ sojourn", arguments))
