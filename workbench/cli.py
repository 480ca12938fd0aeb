"""The `sojourn` command: the commands that work on a study or a bundle, and one for each step.

Each imports what it needs when it runs, so that `--help` is instant.
"""

import atexit
import gc
import io
import sys
from pathlib import Path
from typing import Annotated, Any

import typer

from sojourn import __version__
from sojourn.common.errors import InputError
from sojourn.common.messages import is_disk_full, refused_by_system
from sojourn.common.phrases import joined
from sojourn.settings.follow_up import FollowUpSettings
from sojourn.settings.output import MaintenanceOutput, OutputSettings
from sojourn.settings.reading import Reading
from sojourn.settings.run import RunSettings
from sojourn.workbench import messages
from sojourn.workbench.failures import tell_error
from sojourn.workbench.flags import complete_commands, with_flags
from sojourn.workbench.language import language_of_flag, language_of_study, with_shared_flags_last
from sojourn.workbench.output.console import command_language, language, show, use_language
from sojourn.workbench.step_commands import OutFolder, StudyOption, add_step_commands
from sojourn.workbench.study.file import settings_from

# Tracebacks stay plain: the decorated ones print local variables, which hold users' records.
app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)
bundle_app = typer.Typer(no_args_is_help=True, help="Inspect, check, compare or export bundles of laws.")
app.add_typer(bundle_app, name="bundle")

# These take the settings of a step from a study alone, and not from flags.
_COMMANDS_ON_A_STUDY = ("run", "check", "follow-up", "bundle")

MaybeOut = Annotated[Path | None, typer.Option("--out", metavar="DIR", help="Folder for the results.")]
StudyPath = Annotated[Path, typer.Argument(metavar="STUDY", help="A study, in TOML.", show_default=False)]
BundlePath = Annotated[Path, typer.Argument(metavar="BUNDLE", help="A laws.bundle file.", show_default=False)]


def _version(asked: bool) -> None:
    if asked:
        show(joined("sojourn", __version__))
        raise typer.Exit


@app.callback()
def sojourn(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Fit laws from extracts, and value claims, benefits and pensions with them. Start with: sojourn demo demo"""


@app.command()
def demo(folder: Annotated[Path, typer.Argument(metavar="DIR", help="Folder to write into.")]) -> None:
    """Write synthetic extracts and a study, and run the whole chain on them."""
    from sojourn.workbench.demo import run_demo

    run_demo(folder)


@app.command()
@with_flags(Reading)
def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="Folder for study.toml.")],
    files: Annotated[
        list[Path], typer.Argument(metavar="FILE...", help="Your extracts; any basis, scenario or bundle.")
    ],
    **flags: object,
) -> None:
    """Draft a commented study from your own files."""
    from sojourn.workbench.drafting.init import draft_study

    draft_study(folder, files, settings_from(Reading, flags, {}))


@app.command()
def check(study: StudyPath, out: MaybeOut = None) -> None:
    """Read every file of a study, rehearse each step, and list every problem. --out writes them to problems.csv."""
    from sojourn.workbench.study.check import check_study

    check_study(study, out)


@app.command()
@with_flags(RunSettings, MaintenanceOutput)
def run(study: StudyPath, out: OutFolder, **flags: object) -> None:
    """Do all that a study asks, into one bundle and one index page. What has not changed is not done again."""
    from sojourn.workbench.study.run import run_study

    run_study(study, out, flags)


@app.command("follow-up")
@with_flags(FollowUpSettings, OutputSettings)
def follow_up(
    bundle: BundlePath,
    out: OutFolder,
    files: Annotated[
        list[Path] | None, typer.Argument(metavar="[FILE]...", help="This year's records; by default, the study's.")
    ] = None,
    study: StudyOption = None,
    **flags: object,
) -> None:
    """Hold last year's laws against this year's records, and say which to keep and which to refit."""
    from sojourn.workbench.follow_up import run_follow_up

    run_follow_up(bundle, files or [], out, flags, study)


add_step_commands(app)


@bundle_app.command("show")
def bundle_show(bundle: BundlePath) -> None:
    """Print the laws of a bundle, and where they come from."""
    from sojourn.workbench.bundles import show_bundle

    show_bundle(bundle)


@bundle_app.command("verify")
def bundle_verify(
    bundle: BundlePath,
    study: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Also check this study's inputs, and fit again.")
    ] = None,
) -> None:
    """Check the digest of every member and the probes of every law; with a study, reproduce the laws."""
    from sojourn.workbench.bundles import verify_bundle

    verify_bundle(bundle, study)


@bundle_app.command("diff")
@with_flags(OutputSettings)
def bundle_diff(
    old: Annotated[Path, typer.Argument(metavar="OLD", help="The earlier bundle.")],
    new: Annotated[Path, typer.Argument(metavar="NEW", help="The later one.")],
    study: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Price the change on this study's claims, census and scenario.")
    ] = None,
    out: MaybeOut = None,
    **flags: object,
) -> None:
    """Show what changed in data, settings and laws, and what each law's change is worth."""
    from sojourn.workbench.diff import run_diff

    run_diff(old, new, out, flags, study)


@bundle_app.command("export")
def bundle_export(
    bundle: BundlePath,
    out: Annotated[Path, typer.Option("--out", metavar="DIR|FILE.xlsx", help="A folder of CSV files, or a workbook.")],
) -> None:
    """Write the laws as tables, in CSV or Excel."""
    from sojourn.workbench.bundles import export_bundle

    export_bundle(bundle, out)


complete_commands(app)


def main() -> None:
    """Run the command line. Bad input ends with one message, and the exit status 2."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A console that lacks a character must not stop a run.
            stream.reconfigure(errors="backslashreplace")
    # The last scan for cycles, on exit, frees nothing that the system would not.
    atexit.register(gc.freeze)
    words = sys.argv[1:] = with_shared_flags_last(sys.argv[1:])
    with command_language(language_of_flag(words)):
        use_language(language_of_study(words))
        try:
            _run_app()
        except InputError as error:
            tell_error(error, in_study=bool(words) and words[0] in _COMMANDS_ON_A_STUDY)
            sys.exit(2)


def _run_app() -> None:
    try:
        if language() == "en":
            app(prog_name="sojourn")
        else:
            _run_in_own_words()
    except ModuleNotFoundError as error:
        # A lean install leaves out the fitting libraries.
        raise messages.library_missing(error.name or str(error)) from None
    except OSError as error:
        if error.filename is None and not is_disk_full(error):
            raise
        raise refused_by_system(error) from None


def _run_in_own_words() -> None:
    """Run the app, but word the mistakes of the command line here, as Typer has only English for them."""
    # Typer does not export the class of these mistakes, which is Click's in some versions and its own in others.
    usage_error: Any = typer.BadParameter.__base__
    try:
        status = app(prog_name="sojourn", standalone_mode=False)
    except usage_error as error:
        command = error.ctx.command_path if error.ctx else "sojourn"
        raise messages.misuse(error.format_message(), command) from None
    sys.exit(status or 0)
