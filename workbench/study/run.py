"""`sojourn run`: every step of a study, into one folder, one bundle and one index page."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from sojourn.bundle.archive import Bundle, bundle_from, content_of
from sojourn.bundle.combining import commands_of, uses_of
from sojourn.common.causes import weight_of
from sojourn.common.notices import Notice, Progress, gravest_first
from sojourn.settings.base import Settings
from sojourn.settings.follow_up import FollowUpSettings
from sojourn.settings.output import MaintenanceOutput
from sojourn.workbench import diff, follow_up
from sojourn.workbench.output import console
from sojourn.workbench.output.folder import check_folder, publish
from sojourn.workbench.output.ledger import Content
from sojourn.workbench.output.reporting import draw_report, possible_output
from sojourn.workbench.output.signing import Signing
from sojourn.workbench.output.tables import csv_files, notices_table
from sojourn.workbench.steps import STEP_NAMED, STEPS
from sojourn.workbench.steps.step import Step
from sojourn.workbench.steps.task import BUNDLE_FILE, Laws, Product, Task, TaskSettings
from sojourn.workbench.study.ending import tell_ending, warnings_told_on_failure
from sojourn.workbench.study.file import Flags, read_study
from sojourn.workbench.study.handing_over import HandedOver, joined_bundle, laws_for, sources_of
from sojourn.workbench.study.index import index_of
from sojourn.workbench.study.messages import running as messages
from sojourn.workbench.study.plan import Plan, checked_plan
from sojourn.workbench.study.reuse import RECORD, Results
from sojourn.workbench.study.sections import INDEX, signing_of_study


@dataclass(frozen=True)
class _Run:
    """What the stages of a run share."""

    plan: Plan
    output: MaintenanceOutput
    progress: Progress
    results: Results
    signing: Signing

    def task(self, name: str, sources: Sequence[Path], settings: TaskSettings, laws: Laws = None) -> Task[TaskSettings]:
        return Task(sources, settings, self.output, self.progress, laws, self.signing.signer_of(name))

    def report_key(self, name: str) -> list[object]:
        """What a step's report depends on. Neither a new day nor new commentary for another step changes it."""
        return [self.output, repr(replace(self.signing.signer_of(name), day=None))]


def run_study(path: Path, out: Path, flags: Flags) -> None:
    """Fit the laws, join them in one bundle, use it, compare it with the parent, and only then write."""
    plan = checked_plan(read_study(path), flags)
    output = possible_output(plan.study.settings("output", MaintenanceOutput, flags))
    check_folder(out)
    if plan.run.parent and plan.run.parent.resolve() == (out / BUNDLE_FILE).resolve():
        raise messages.would_replace_parent(plan.run.parent)
    signing = signing_of_study(output, plan.study)
    run = _Run(plan, output, console.progress(), Results(plan.study, out, plan.run.reuse), signing)

    with warnings_told_on_failure(run.results):
        bundle = _do_steps(run)

    notices = _own_notices(plan, bundle)
    index: dict[str, bytes] = {}
    if output.report:
        document = index_of(plan, run.results, bundle, notices)
        index, of_the_index = draw_report(document, output, signing.signer_of(INDEX), run.progress)
        notices = gravest_first([*notices, *of_the_index])
    files = _all_files(run, bundle, notices) | index
    written = publish(out, "run", files, [path, *run.results.inputs(), *signing.files])
    tell_ending(run.results.done, notices, out, written)


def _do_steps(run: _Run) -> Bundle | None:
    """Do or reuse every step, and return the bundle of the run if it has laws."""
    plan = run.plan
    fitted = [_fit(step, run) for step in plan.steps if step.fits]
    bundle = joined_bundle(plan, fitted)
    for step in plan.steps:
        if not step.fits:
            _use(step, bundle, run)
    if plan.parent and bundle:
        _follow_up(plan.parent, run)
        _compare(plan.parent, bundle, run)
    return bundle


def _fit(step: Step[Any], run: _Run) -> Bundle:
    """The bundle is read back from its bytes, so that it is the same whether the step was done or reused."""
    task = run.task(step.name, run.plan.study.files[step.name], run.plan.steps[step])
    run.results.add(step.name, task.sources, [task.settings, run.report_key(step.name)], partial(step.run, task))
    file = f"{step.name}/{BUNDLE_FILE}"
    return bundle_from(run.results.content(file), file)


def _use(step: Step[Any], bundle: Bundle | None, run: _Run) -> None:
    """Do a step that fits nothing."""
    named = run.plan.study.files.get(step.name, [])
    laws = laws_for(step, bundle, run.plan)
    settings = run.plan.study.for_laws(step, run.plan.steps[step], laws)
    handed_over = HandedOver.among(run.results.files, step.after) if step.after and not named else None

    def make() -> Product:
        with sources_of(named, handed_over) as sources:
            task = run.task(step.name, sources, settings, laws)
            if handed_over and not task.signer.currency:
                task = replace(task, signer=replace(task.signer, currency=handed_over.currency))
            product = step.run(task)
        if handed_over:
            product.temporary_inputs = sources
        return product

    laws_key = laws.digest if isinstance(laws, Bundle) else laws
    input_key = hashlib.sha256(handed_over.content if handed_over else b"").hexdigest()
    run.results.add(step.name, named, [settings, run.report_key(step.name), laws_key, input_key], make)


def _follow_up(parent: Bundle, run: _Run) -> None:
    """Hold the parent's laws against the files that this run fits on."""
    study = run.plan.study
    records = {name: study.files[name] for name in commands_of(parent) if name in study.files}
    if not records:
        return
    sources = [path for files in records.values() for path in files]
    task = run.task(follow_up.NAME, sources, study.settings("follow_up", FollowUpSettings), parent)
    current = {name: study.settings(name, STEP_NAMED[name].settings) for name in records}
    make = partial(follow_up.follow_up_product, task, records, current, lenient=True)
    run.results.add(
        follow_up.NAME, sources, [task.settings, run.report_key(follow_up.NAME), parent.digest, current], make
    )


def _compare(parent: Bundle, bundle: Bundle, run: _Run) -> None:
    """Say what has changed from the parent, and price it on the steps of this run that can."""
    study = run.plan.study
    priced = {}
    if run.plan.run.worth:
        priced = {step: settings for step, settings in run.plan.steps.items() if step.price}
    sources = [path for step in priced for path in study.files[step.name]]
    measures = diff.measures_of(study, priced)
    make = partial(diff.diff_product, parent, bundle, measures, run.task(diff.NAME, sources, Settings()), lenient=True)
    settings_by_name = {step.name: settings for step, settings in priced.items()}
    depends_on = [run.report_key(diff.NAME), parent.digest, bundle.digest, settings_by_name, study.bundles]
    run.results.add(diff.NAME, sources, depends_on, make)


def _own_notices(plan: Plan, bundle: Bundle | None) -> tuple[Notice, ...]:
    """What belongs to no step: what the steps share, tables that did nothing, and laws of the parent that are lost."""
    study = plan.study
    notices = []
    for step in plan.steps:
        notices += study.sharing_notices(step, laws_for(step, bundle, plan))
    without_file = [step for step in STEPS if step.name in study.tables and step.name not in study.files]
    idle = [step.name for step in without_file if step not in plan.steps]
    if idle:
        notices.append(messages.not_run(idle))
    if plan.parent:
        present = uses_of(bundle) if bundle else []
        lost = [law for law in uses_of(plan.parent) if law not in present]
        if lost:
            notices.append(messages.laws_dropped(lost))
    return gravest_first(notices)


def _all_files(run: _Run, bundle: Bundle | None, own_notices: tuple[Notice, ...]) -> dict[str, Content]:
    """The files of every step, then those of the run itself: all the warnings, its record and its bundle."""
    step_of = {stored.notice(): name for name, done in run.results.done.items() for stored in done.notices}
    step_of |= dict.fromkeys(own_notices, "run")
    notices = sorted(step_of, key=weight_of)
    steps = [step_of[notice] for notice in notices]
    files = run.results.files | csv_files({"warnings": notices_table(notices).assign(step=steps)})
    files[RECORD] = run.results.record()
    if bundle:
        files[BUNDLE_FILE] = content_of(bundle)
    return files
