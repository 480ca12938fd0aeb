"""The `sojourn` command. Each command imports what it needs when it runs, so that `--help` is instant."""

import atexit
import gc
import io
import sys
from pathlib import Path
from typing import Annotated, Any

import typer

from sojourn import __version__
from sojourn.common.errors import InputError
from sojourn.settings.careers import SimulateSettings, TransitionSettings
from sojourn.settings.follow_up import FollowUpSettings
from sojourn.settings.ias19 import ValueSettings
from sojourn.settings.maintenance import MaintenanceSettings
from sojourn.settings.output import MaintenanceOutput, OutputSettings, ReserveOutput
from sojourn.settings.pensions import CnraclSettings, OasdiSettings
from sojourn.settings.projection import ProjectSettings
from sojourn.settings.reading import Reading
from sojourn.settings.reserves import ReserveSettings
from sojourn.settings.run import RunSettings
from sojourn.settings.solvency import SolvencySettings
from sojourn.settings.workforce import PredictSettings, WorkforceSettings
from sojourn.workbench.commands import perform
from sojourn.workbench.flags import with_flags
from sojourn.workbench.output.console import show, tell

# Tracebacks stay plain: the decorated ones print local variables, which hold users' records.
app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)
bundle_app = typer.Typer(no_args_is_help=True, help="Inspect, check, compare or export bundles of laws.")
app.add_typer(bundle_app, name="bundle")
pension_app = typer.Typer(no_args_is_help=True, help="Compute the pensions of given people.")
app.add_typer(pension_app, name="pension")

Out = Annotated[Path, typer.Option("--out", metavar="DIR", help="Folder for the results.", show_default=False)]
MaybeOut = Annotated[Path | None, typer.Option("--out", metavar="DIR", help="Folder for the results.")]
StudyPath = Annotated[Path, typer.Argument(metavar="STUDY", help="A study, in TOML.", show_default=False)]
OutFile = Annotated[Path, typer.Option("--out", metavar="FILE", help="The CSV file to write.", show_default=False)]
People = Annotated[Path, typer.Argument(metavar="FILE", help="The people.", show_default=False)]
Study = Annotated[Path | None, typer.Option(metavar="FILE", help="A TOML file of settings; flags win over it.")]
BundlePath = Annotated[Path, typer.Argument(metavar="BUNDLE", help="A laws.bundle file.", show_default=False)]


def _version(asked: bool) -> None:
    if asked:
        show(f"sojourn {__version__}")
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
    **flags: Any,
) -> None:
    """Draft a commented study from your own files."""
    from sojourn.workbench.drafting.init import draft_study

    draft_study(folder, files, Reading.parse({key: value for key, value in flags.items() if value not in (None, [])}))


@app.command()
def check(study: StudyPath, out: MaybeOut = None) -> None:
    """Read every file of a study and list every problem, without fitting. --out writes them to problems.csv."""
    from sojourn.workbench.study.check import check_study

    check_study(study, out)


@app.command()
@with_flags(RunSettings, MaintenanceOutput)
def run(study: StudyPath, out: Out, **flags: Any) -> None:
    """Do all that a study asks, into one bundle and one index page. What has not changed is not done again."""
    from sojourn.workbench.study.run import run_study

    run_study(study, out, flags)


@app.command("follow-up")
@with_flags(FollowUpSettings, OutputSettings)
def follow_up(
    bundle: BundlePath,
    out: Out,
    files: Annotated[
        list[Path] | None, typer.Argument(metavar="[FILE]...", help="This year's records; by default, the study's.")
    ] = None,
    study: Study = None,
    **flags: Any,
) -> None:
    """Hold last year's laws against this year's records, and say which to keep and which to refit."""
    from sojourn.workbench.yearly import run_follow_up

    run_follow_up(bundle, files or [], out, flags, study)


@app.command()
@with_flags(MaintenanceSettings, MaintenanceOutput)
def maintenance(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="Claims: CSV, Excel, Parquet or SAS.")],
    out: Out,
    study: Study = None,
    **flags: Any,
) -> None:
    """Fit maintenance laws, and write their tables, bundle and report.

    FILE has start_date and end_date (and paid_from after a deductible), or else entry, exit and event in days.
    """
    perform("maintenance", [file], out, flags, study)


@app.command()
@with_flags(ReserveSettings, ReserveOutput)
def reserve(
    bundle: Annotated[
        Path, typer.Argument(metavar="BUNDLE", help="A laws.bundle file, or a table in the BCAC layout.")
    ],
    claims: Annotated[Path, typer.Argument(metavar="CLAIMS", help="The open claims.")],
    out: Out,
    study: Study = None,
    **flags: Any,
) -> None:
    """Reserve for open claims with the laws of a bundle.

    CLAIMS has claim_id, start_date, daily_benefit and the law's segment columns.
    """
    perform("reserve", [claims], out, flags, study, bundle)


@app.command()
@with_flags(WorkforceSettings, OutputSettings)
def workforce(
    files: Annotated[list[Path], typer.Argument(metavar="FILE...", help="Censuses: one file, or one a year.")],
    out: Out,
    study: Study = None,
    **flags: Any,
) -> None:
    """Fit turnover, salary and promotion laws, and write their tables, bundle and report.

    FILE has one row per employee and year-end: year, employee_id, birth_date, hire_date, salary, exit_reason…
    """
    perform("workforce", files, out, flags, study)


@app.command()
@with_flags(PredictSettings)
def predict(
    bundle: BundlePath,
    census: Annotated[Path, typer.Argument(metavar="CENSUS", help="The employees.")],
    out: OutFile,
    study: Study = None,
    **flags: Any,
) -> None:
    """Give each employee's turnover, salary growth and promotion, from a bundle."""
    perform("predict", [census], out, flags, study, bundle)


@app.command()
@with_flags(ValueSettings, OutputSettings)
def value(
    census: Annotated[Path, typer.Argument(metavar="CENSUS", help="The employees, and any former ones.")],
    out: Out,
    study: Study = None,
    **flags: Any,
) -> None:
    """Value employee benefits under IAS 19, and roll them forward from last year.

    CENSUS has employee_id, birth_date, hire_date, salary, and the sex, category and company that the basis uses.
    """
    perform("value", [census], out, flags, study)


@app.command()
@with_flags(TransitionSettings, OutputSettings)
def transitions(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A panel of states, or dated spells.")],
    out: Out,
    study: Study = None,
    **flags: Any,
) -> None:
    """Fit sequential logits between states, and write their tables, bundle and report.

    FILE has person_id, state, the covariates, and either period or start_date and end_date.
    """
    perform("transitions", [file], out, flags, study)


@app.command()
@with_flags(SimulateSettings, OutputSettings)
def simulate(
    bundle: BundlePath,
    panel: Annotated[
        Path, typer.Argument(metavar="PANEL", help="The people, in the layout that the laws were fitted on.")
    ],
    out: Out,
    study: Study = None,
    **flags: Any,
) -> None:
    """Carry on careers under the laws of a bundle; for the civil service, give the payroll too."""
    perform("simulate", [panel], out, flags, study, bundle)


@pension_app.command()
@with_flags(CnraclSettings)
def cnracl(people: People, out: OutFile, study: Study = None, **flags: Any) -> None:
    """Pensions of territorial and hospital civil servants, with each step.

    FILE has person_id, birth_date, pension_date, reference_pay, service_quarters, all_scheme_quarters…
    """
    perform("cnracl", [people], out, flags, study)


@pension_app.command()
@with_flags(OasdiSettings)
def oasdi(people: People, out: OutFile, study: Study = None, **flags: Any) -> None:
    """US Social Security benefits, with each step.

    FILE has one row per person and year: person_id, birth_date, claim_date, year, earnings.
    """
    perform("oasdi", [people], out, flags, study)


@app.command()
@with_flags(ProjectSettings, OutputSettings)
def project(
    scenario: Annotated[
        Path, typer.Argument(metavar="SCENARIO", help="A TOML file: population, laws, economy, reforms.")
    ],
    out: Out,
    study: Study = None,
    **flags: Any,
) -> None:
    """Project a pension scheme: careers, retirements and yearly flows, under each reform."""
    perform("project", [scenario], out, flags, study)


@app.command()
@with_flags(SolvencySettings, OutputSettings)
def solvency(
    flows: Annotated[list[Path], typer.Argument(metavar="FLOWS...", help="Yearly flows: one file, or one a scenario.")],
    out: Out,
    study: Study = None,
    **flags: Any,
) -> None:
    """Give the long-term balance of any scheme, and score its reforms.

    FLOWS has year, payroll, contributions, pensions. A projection's flows.csv and scenarios.csv do.
    """
    perform("solvency", flows, out, flags, study)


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
    **flags: Any,
) -> None:
    """Show what changed in data, settings and laws, and what each law's change is worth."""
    from sojourn.workbench.yearly import run_diff

    run_diff(old, new, out, flags, study)


@bundle_app.command("export")
def bundle_export(
    bundle: BundlePath,
    out: Annotated[Path, typer.Option("--out", metavar="DIR|FILE.xlsx", help="A folder of CSV files, or a workbook.")],
) -> None:
    """Write the laws as tables, in CSV or Excel."""
    from sojourn.workbench.bundles import export_bundle

    export_bundle(bundle, out)


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A console that lacks a character must not stop a run.
            stream.reconfigure(errors="backslashreplace")
    # The last scan for cycles, on exit, frees nothing that the system would not.
    atexit.register(gc.freeze)
    try:
        app(prog_name="sojourn")
    except InputError as error:
        tell(f"Error: {error}")
        sys.exit(2)
    except ModuleNotFoundError as error:
        tell(f"Error: this needs {error.name or error}, which is not installed. Install Sojourn with its dependencies.")
        sys.exit(2)
