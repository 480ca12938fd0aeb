"""`sojourn follow-up`: last year's laws against this year's records."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from sojourn.bundle.archive import Bundle, load_bundle, provenance_of
from sojourn.bundle.combining import commands_of
from sojourn.common.files import files_read
from sojourn.common.phrases import Phrase
from sojourn.reports.follow_up.section_names import SECTION_NAMES
from sojourn.settings.follow_up import FollowUpSettings
from sojourn.settings.output import MaintenanceOutput
from sojourn.settings.reading import Reading
from sojourn.workbench import messages
from sojourn.workbench.drafting.recognising import recognise
from sojourn.workbench.output import console
from sojourn.workbench.output.folder import check_folder, publish
from sojourn.workbench.output.reporting import possible_output
from sojourn.workbench.output.telling import tell_product
from sojourn.workbench.steps import STEP_NAMED
from sojourn.workbench.steps.task import Product, Task
from sojourn.workbench.study.file import Flags, read_study, settings_for
from sojourn.workbench.study.sections import signing_of_command

if TYPE_CHECKING:
    from sojourn.estimation.follow_up.results import FollowUpRun

NAME = "follow-up"
TITLE = Phrase("Follow-up of the laws", "Suivi annuel des lois")


def run_follow_up(path: Path, files: Sequence[Path], out: Path, flags: Flags, study_path: Path | None) -> None:
    """Follow up the bundle at `path` on these files; if there are none, on those that the study fits on."""
    check_folder(out)
    bundle = load_bundle(path)
    study = read_study(study_path) if study_path else None
    commands = commands_of(bundle)
    current = {}
    records = {}
    if study:
        current = {name: study.settings(name, STEP_NAMED[name].settings) for name in commands if name in study.tables}
        records = {name: study.files[name] for name in commands if name in study.files}
    if files:
        records = _by_command(files, commands, _named_columns(bundle, commands, current))
    output = possible_output(settings_for("output", MaintenanceOutput, flags, study))
    settings = settings_for("follow_up", FollowUpSettings, flags, study)
    signing = signing_of_command(output, NAME, SECTION_NAMES, study)
    task = Task(files, settings, output, console.progress(), bundle, signing.signer_of(NAME))
    with files_read(digests=False) as read:
        product = follow_up_product(task, records, current)
    written = publish(out, NAME, product.files, [path, *read, *signing.files])
    tell_product(product, written)
    console.show_written(out, written)


def _named_columns(bundle: Bundle, commands: Sequence[str], current: Mapping[str, Reading]) -> Reading:
    """The user's own headers, by which a file is recognised: the study's, or else those that the fit recorded."""
    columns: dict[str, str] = {}
    for name in commands:
        if name in current:
            columns |= current[name].column
        else:
            columns |= provenance_of(bundle).settings.get(name, {}).get("column", {})
    return Reading.parse({"column": columns})


def _by_command(files: Sequence[Path], commands: Sequence[str], reading: Reading) -> dict[str, list[Path]]:
    """Sort the files by the fit whose laws they test. A bundle of one fit leaves no doubt."""
    records: dict[str, list[Path]] = {}
    for file in files:
        name = commands[0] if len(commands) == 1 else recognise(file, reading).step
        if name is None or name not in commands:
            raise messages.not_the_records(file, commands)
        records.setdefault(name, []).append(file)
    return records


def follow_up_product(
    task: Task[FollowUpSettings],
    records: Mapping[str, Sequence[Path]],
    current: Mapping[str, Reading],
    lenient: bool = False,
) -> Product:
    """The follow-up of the task's bundle. `records` and this year's `current` settings are by the name of a fit.

    If `lenient`, records that the old laws cannot be held against leave them untested.
    """
    from sojourn.estimation.follow_up.review import follow_up_with

    assert task.bundle
    return present(follow_up_with(task.bundle, records, current, task.settings, task.progress, lenient), task)


def present(outcome: "FollowUpRun", task: Task[FollowUpSettings]) -> Product:
    """The headline gives each law that is not to be kept, with the reason, and then the others."""
    from sojourn.reports.follow_up.report import VERDICTS, findings_of, follow_up_report

    product = Product.of(outcome.result.tables, outcome.notices, outcome.audits)
    product.synthetic |= provenance_of(outcome.bundle).synthetic
    if task.output.report:
        product.add_report(follow_up_report(outcome, product.synthetic), task)
    to_keep = []
    for use, assessment in outcome.assessments.items():
        product.reasons[use] = findings_of(assessment)
        advice = assessment.advice
        if advice.recommendation == "keep":
            to_keep.append(assessment.names.title)
            continue
        line = Phrase(
            "{law}: {verdict}, {why}",
            "{law} : {verdict}, {why}",
            law=assessment.names.title,
            verdict=VERDICTS[advice.recommendation].text,
            why=[reason.in_full for reason in advice.reasons],
        )
        product.headline.append(line)
    if to_keep:
        product.headline.append(Phrase("To keep: {laws}", "À conserver : {laws}", laws=to_keep))
    return product
