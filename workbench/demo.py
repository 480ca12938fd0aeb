"""`sojourn demo`: write the example files, then run the commands that a user would."""

from importlib.resources import files
from pathlib import Path

from sojourn.common.phrases import Phrase, joined
from sojourn.fixtures.demo import TEXTS, demo_tables
from sojourn.workbench.commands import perform
from sojourn.workbench.output.console import language, show, tell
from sojourn.workbench.output.folder import check_folder, publish
from sojourn.workbench.output.tables import csv_files
from sojourn.workbench.steps import maintenance, projection
from sojourn.workbench.study.file import Flags
from sojourn.workbench.study.run import run_study


def run_demo(folder: Path) -> None:
    """Write the extracts and studies in `folder`, then run each, after showing the command that would.

    This year's study comes last, so that the demo ends with its results and its decisions.
    """
    flags = {"lang": language()}
    check_folder(folder)
    tell(Phrase("Drawing the synthetic extracts", "Simulation des données synthétiques"))
    data = files("sojourn.fixtures") / "data"
    publish(folder, "demo", csv_files(demo_tables()) | {name: (data / name).read_bytes() for name in TEXTS})
    _show_command("maintenance sofaxis_spells.csv --study sofaxis.toml --out sofaxis")
    perform(maintenance.STEP, [folder / "sofaxis_spells.csv"], folder / "sofaxis", flags, folder / "sofaxis.toml")
    _run(folder, "labour.toml", "labour", flags)
    _show_command("project unemployment.toml --out unemployment")
    perform(projection.STEP, [folder / "unemployment.toml"], folder / "unemployment", flags)
    _run(folder, "study_2024.toml", "results_2024", flags)
    _run(folder, "study.toml", "results", flags)
    show(Phrase("{readme} describes the rest.", "{readme} décrit le reste.", readme=folder / "README.txt"))


def _run(folder: Path, study: str, out: str, flags: Flags) -> None:
    _show_command(f"run {study} --out {out}")
    run_study(folder / study, folder / out, flags)


def _show_command(arguments: str) -> None:
    show(joined("\n$ sojourn", arguments))
