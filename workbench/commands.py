"""One step as a command of its own: make its product, and write it."""

import gc
from collections.abc import Sequence
from contextlib import ExitStack
from importlib import import_module
from pathlib import Path
from typing import Any

from sojourn.common.files import files_read, reading_ahead
from sojourn.settings.output import MaintenanceOutput
from sojourn.workbench import messages
from sojourn.workbench.output import console
from sojourn.workbench.output.folder import check_folder, publish
from sojourn.workbench.output.ledger import Content
from sojourn.workbench.output.reporting import asks_about_report, possible_output, without_report
from sojourn.workbench.output.telling import tell_product
from sojourn.workbench.steps.step import Step
from sojourn.workbench.steps.task import Product, Task
from sojourn.workbench.study.file import Flags, Study, read_study, require_files, settings_for
from sojourn.workbench.study.messages import running as study_messages
from sojourn.workbench.study.sections import sections_of_step, signing_of_command


def perform(
    step: Step[Any],
    sources: Sequence[Path],
    out: Path,
    flags: Flags,
    study_path: Path | None = None,
    bundle: Path | None = None,
) -> None:
    """Do a step, and write its results in the folder `out`; or in the file `out`, for a step that gives one table.

    `sources` and `bundle` are those of the command line. Where it gives none, they are the study's.
    """
    study = read_study(study_path) if study_path else None
    sources = _sources_of(step, sources, study)
    bundle = bundle or _bundle_of(step, study)
    if study:
        study = study.with_files(step.name, sources)
    settings = settings_for(step.name, step.settings, flags, study)
    if study:
        settings = study.for_laws(step, settings, bundle)
        console.tell_notices(study.sharing_notices(step, bundle, flags))
    output = settings_for("output", MaintenanceOutput, flags, study)
    if step.only_table and out.is_dir():
        raise messages.out_is_a_folder(out)
    folder = out.parent if step.only_table else out
    check_folder(folder)
    output = _output_of(step, output)
    signing = signing_of_command(output, step.name, sections_of_step(step, settings), study)

    with files_read(digests=False) as read, ExitStack() as stack:
        if step.fits:
            # The extract of a fit is large, so it is read on another core while this one loads the libraries.
            stack.enter_context(reading_ahead(sources[0]))
        _load_libraries(step)
        product = step.run(Task(sources, settings, output, console.progress(), bundle, signing.signer_of(step.name)))

    inputs = [*sources, *read, *signing.files]
    if step.only_table:
        # Each file has its own entry in the ledger, so that writing one does not remove another.
        written = publish(folder, f"{step.name} {out.name}", _table_files(product, step.only_table, out), inputs)
    else:
        written = publish(folder, step.name, product.files, inputs)
    tell_product(product, written)
    console.show_written(folder, written)


def _sources_of(step: Step[Any], given: Sequence[Path], study: Study | None) -> Sequence[Path]:
    if given:
        return given
    if study is None:
        raise study_messages.no_file_given(step.name, step.command.file.metavar)
    if step.name not in study.files:
        raise study_messages.no_file_in_table(study.path, step.name)
    require_files(study, step.name)
    return study.files[step.name]


def _bundle_of(step: Step[Any], study: Study | None) -> Path | None:
    if not step.takes_bundle:
        return None
    if study is None or step.name not in study.bundles:
        raise study_messages.no_bundle_given(step.name)
    return study.bundles[step.name]


def _output_of(step: Step[Any], output: MaintenanceOutput) -> MaintenanceOutput:
    """Unless the user says otherwise, a command draws its report if the default of its own flag says so."""
    flags = step.command.output
    if flags is None:
        return without_report(output)
    if not asks_about_report(output) and not flags.model_fields["report"].default:
        return without_report(output)
    return possible_output(output)


def _load_libraries(step: Step[Any]) -> None:
    """Importing pandas makes objects by the hundred thousand. Scanning them for cycles is a tenth of a short run."""
    gc.disable()
    try:
        import_module("sojourn.bundle" if step.fits else "sojourn.simulation")
        import_module("sojourn.records")
        gc.freeze()
    finally:
        gc.enable()


def _table_files(product: Product, table: str, out: Path) -> dict[str, Content]:
    """A step's only table under the name that the user chose, and beside it any rejected rows."""
    files = {out.name: product.files[table]}
    if product.audits and product.audits[0].rejected:
        files[f"{out.stem}_rejected.csv"] = product.files["rejected.csv"]
    return files
