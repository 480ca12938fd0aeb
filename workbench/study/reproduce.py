"""`sojourn bundle verify --study`: fit again, and compare."""

from collections.abc import Iterator
from pathlib import Path

from sojourn.bundle.archive import Bundle, bundle_from, parts_of, provenance_of
from sojourn.bundle.combining import combine, command_of, is_under, uses_of
from sojourn.bundle.comparing import changes_table, same_law
from sojourn.common.errors import InputError
from sojourn.records.files.sources import split_sheet
from sojourn.settings.output import MaintenanceOutput
from sojourn.workbench.output import console
from sojourn.workbench.output.folder import digest_of
from sojourn.workbench.products import Task
from sojourn.workbench.study.file import STEPS, Study, read_study
from sojourn.workbench.study.plan import Plan, checked_plan


def reproduce(bundle: Bundle, name: str, path: Path) -> None:
    """Laws that the bundle inherited are held to the parent, which is not fitted again."""
    study, provenance = read_study(path), provenance_of(bundle)
    commands = dict.fromkeys(command_of(use) for use in uses_of(bundle) if use not in provenance.inherited)
    if absent := [each for each in commands if each not in study.files]:
        raise InputError(f"{name} has laws of {absent[0]}, and {path.name} names no file under [{absent[0]}].")
    fits = Study(
        path,
        {key: table for key, table in study.tables.items() if key == "run" or key in commands},
        {key: study.files[key] for key in commands},
        {},
        [],
    )
    plan = checked_plan(fits, {"keep": provenance.inherited, "label": provenance.label}, allow_empty=True)
    faults, progress = list(_inputs(bundle, plan)), console.progress()
    for fault in faults:
        console.tell(f"Differs: {fault}")
    sources = dict.fromkeys(plan.kept, plan.parent) if plan.parent else {}
    for command, settings in plan.steps.items():
        task = Task(study.files[command], settings, MaintenanceOutput.parse({"report": False}), progress)
        fitted = bundle_from(STEPS[command].maker(command)(task).files["laws.bundle"], command)
        sources = dict.fromkeys(uses_of(fitted), fitted) | sources
    again = combine(sources, plan.parent, provenance.label, provenance.note)
    old_format = bundle.manifest["format_version"] == 1
    ours = parts_of(bundle)
    theirs = parts_of(again)
    # What a fit stores beside the laws of format 1 is no difference from them.
    compared = ours if old_format else ours | theirs
    differing = [law for law in compared if not same_law(bundle, again, law)]
    for use in uses_of(bundle):
        if not any(is_under(law, use) for law in differing):
            console.show(f"{use}: confirmed, {'against the parent' if use in provenance.inherited else 'by a new fit'}")
    faults += [
        f"the law {law} {'differs' if law in ours and law in theirs else 'is in only one of them'}" for law in differing
    ]
    faults += [
        f"the fit retains {other}, not {law}"
        for use, law in provenance.retained.items()
        if (other := provenance_of(again).retained.get(use, law)) != law
    ]
    changes = changes_table(bundle, again).query("kind in ('setting', 'software') and status != 'same'")
    causes = [
        f"{row.kind} {row.name} was {row.old or 'unset'}, and is {row.new or 'unset'}" for row in changes.itertuples()
    ]
    if old_format and any(command_of(law.partition(".")[0]) == "workforce" for law in differing):
        causes.append(
            "its workforce laws are of format 1, whose fit did not set the general level of pay apart or balance the "
            "models; they still predict what they did, but only their own release fits them again"
        )
    if faults:
        raise InputError("\n  ".join([f"{path.name} does not reproduce {name}:", *faults, *causes]))
    for cause in causes:
        console.tell(f"Note: {cause}, which changes no law.")
    console.show(
        f"{path.name} reproduces {name}: its inputs have the same digests, and its laws are the same to nine digits."
    )


def _inputs(bundle: Bundle, plan: Plan) -> Iterator[str]:
    provenance = provenance_of(bundle)
    if provenance.inherited and plan.parent and plan.parent.digest != provenance.parent:
        yield f"the parent is not the one that the bundle names, whose SHA-256 is {provenance.parent}"
    for command, settings in plan.steps.items():
        paths = [split_sheet(each)[0] for each in (*plan.study.files[command], *settings.paths())]
        digests = {digest_of(path): path for path in paths if path.is_file()}
        # The shipped pay grids are an input too, but not a file of the study.
        recorded = [each for each in provenance.inputs if (each.command or command) == command]
        for each in recorded[: 1 if command == "transitions" and not settings.grids else None]:
            if each.sha256 not in digests:
                yield f"the input {each.name} has changed: no file of [{command}] has its SHA-256, {each.sha256}"
        known = {each.sha256 for each in recorded}, {each.name for each in recorded}
        for digest, path in digests.items():
            if path in plan.study.files[command] and digest not in known[0] and path.name not in known[1]:
                yield f"the input {path.name} is not one of the bundle's"
