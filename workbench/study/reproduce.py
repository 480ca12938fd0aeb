"""`sojourn bundle verify --study`: fit again, and compare."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from sojourn.bundle.archive import Bundle, bundle_from, parts_of, provenance_of
from sojourn.bundle.combining import combine, command_of, is_under, uses_of
from sojourn.bundle.comparing import changes_table, same_law
from sojourn.common.phrases import Phrase
from sojourn.records.audit import digest_of_several
from sojourn.records.files.sources import split_sheet
from sojourn.settings.output import MaintenanceOutput
from sojourn.workbench.output import console
from sojourn.workbench.output.ledger import digest_of
from sojourn.workbench.steps import workforce_fit
from sojourn.workbench.steps.step import Step
from sojourn.workbench.steps.task import BUNDLE_FILE, Task
from sojourn.workbench.study.file import Study, read_study
from sojourn.workbench.study.messages import reproducing as messages
from sojourn.workbench.study.plan import Plan, plan_of_fits


def reproduce(bundle: Bundle, name: str, path: Path) -> None:
    """Check that the study at `path` gives this bundle, from the same inputs.

    Laws that the bundle inherited are held to the parent, which is not fitted again.
    """
    plan = _plan_of_fits(bundle, name, read_study(path))
    faults = list(_changed_inputs(bundle, plan))
    for fault in faults:
        console.tell(messages.differs(fault))

    again = _fitted_again(bundle, plan)
    differing = _differing_laws(bundle, again)
    _show_confirmed(bundle, differing)
    for law in differing:
        faults.append(messages.law_differs(law, in_both=law in parts_of(bundle) and law in parts_of(again)))
    for use, law in provenance_of(bundle).retained.items():
        retained_again = provenance_of(again).retained.get(use, law)
        if retained_again != law:
            faults.append(messages.other_model_retained(retained_again, law))

    causes = _possible_causes(bundle, again, differing)
    if faults:
        raise messages.not_reproduced(path, name, [*faults, *causes])
    for cause in causes:
        console.tell(messages.changes_no_law(cause))
    console.show(messages.reproduced(path, name))


def _plan_of_fits(bundle: Bundle, name: str, study: Study) -> Plan:
    """The plan of the study, cut down to the fits that made this bundle's own laws."""
    provenance = provenance_of(bundle)
    commands = dict.fromkeys(command_of(use) for use in uses_of(bundle) if use not in provenance.inherited)
    for command in commands:
        if command not in study.files:
            raise messages.no_file_for_laws(name, command, study.path)
    return plan_of_fits(study, commands, {"keep": provenance.inherited, "label": provenance.label})


def _changed_inputs(bundle: Bundle, plan: Plan) -> Iterator[Phrase]:
    provenance = provenance_of(bundle)
    if provenance.inherited and plan.parent and plan.parent.digest != provenance.parent:
        yield messages.other_parent(provenance.parent)
    for step in plan.steps:
        yield from _changed_inputs_of(step, bundle, plan)


def _changed_inputs_of(step: Step[Any], bundle: Bundle, plan: Plan) -> Iterator[Phrase]:
    """The inputs that the bundle records and the step lacks, then those of the step that the bundle does not know."""
    settings = plan.steps[step]
    extracts = plan.study.files[step.name]
    paths = [split_sheet(path)[0] for path in (*extracts, *settings.paths())]
    path_of_digest = {digest_of(path): path for path in paths if path.is_file()}
    digests = [digest_of(split_sheet(path).path) for path in extracts]
    recorded = provenance_of(bundle).inputs_of(step.name)
    if recorded and recorded[0].sha256 == digest_of_several(digests):
        # Files that are read as one table are recorded as one input.
        path_of_digest = {digest: path for digest, path in path_of_digest.items() if digest not in digests}
        path_of_digest[recorded[0].sha256] = extracts[0]
    # A table that comes with Sojourn is an input too, but not a file of the study.
    is_shipped = step.reads_shipped_table and step.reads_shipped_table(settings)
    for source in recorded[:1] if is_shipped else recorded:
        if source.sha256 not in path_of_digest:
            yield messages.input_changed(source.name, step.name, source.sha256)
    for digest, path in path_of_digest.items():
        is_recorded = any(digest == source.sha256 or path.name in source.name.split(" + ") for source in recorded)
        if path in extracts and not is_recorded:
            yield messages.input_unknown(path)


def _fitted_again(bundle: Bundle, plan: Plan) -> Bundle:
    """The bundle that the plan gives today, under the label and note of the one being verified."""
    source_of = dict.fromkeys(plan.kept, plan.parent) if plan.parent else {}
    no_report = MaintenanceOutput.parse({"report": False})
    progress = console.progress()
    for step, settings in plan.steps.items():
        content = step.run(Task(plan.study.files[step.name], settings, no_report, progress)).files[BUNDLE_FILE]
        assert isinstance(content, bytes)
        fitted = bundle_from(content, step.name)
        source_of = dict.fromkeys(uses_of(fitted), fitted) | source_of
    provenance = provenance_of(bundle)
    return combine(source_of, plan.parent, provenance.label, provenance.note)


def _is_format_1(bundle: Bundle) -> bool:
    return bundle.manifest["format_version"] == 1


def _differing_laws(bundle: Bundle, again: Bundle) -> list[str]:
    """What a fit stores beside its laws is no difference from a bundle of format 1, which stored nothing there."""
    compared = parts_of(bundle) if _is_format_1(bundle) else parts_of(bundle) | parts_of(again)
    return [law for law in compared if not same_law(bundle, again, law)]


def _show_confirmed(bundle: Bundle, differing: list[str]) -> None:
    inherited = provenance_of(bundle).inherited
    for use in uses_of(bundle):
        if not any(is_under(law, use) for law in differing):
            console.show(messages.confirmed(use, is_inherited=use in inherited))


def _possible_causes(bundle: Bundle, again: Bundle, differing: list[str]) -> list[Phrase]:
    """The settings and the software that differ between the two fits."""
    changes = changes_table(bundle, again).query("kind in ('setting', 'software') and status != 'same'")
    causes = [messages.changed(row.kind, row.name, row.old, row.new) for row in changes.itertuples()]
    workforce_differs = any(is_under(law, use) for law in differing for use in workforce_fit.STEP.fits)
    if _is_format_1(bundle) and workforce_differs:
        causes.append(messages.workforce_of_format_1())
    return causes
