"""`sojourn run`: every step of a study, into one folder, one bundle and one index page."""

import hashlib
from collections.abc import Mapping
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from sojourn.bundle.archive import Bundle, bundle_from, content_of, provenance_of
from sojourn.bundle.combining import combine, command_of, is_under, uses_of
from sojourn.common.errors import InputError
from sojourn.common.notices import Notice, Progress, gravest_first
from sojourn.common.phrases import Phrase
from sojourn.settings.output import MaintenanceOutput
from sojourn.workbench import yearly
from sojourn.workbench.output import console
from sojourn.workbench.output.folder import check_folder, publish
from sojourn.workbench.output.reporting import possible
from sojourn.workbench.output.tables import csv_files, notices_table
from sojourn.workbench.products import Product, Task
from sojourn.workbench.study.file import STEPS, read_study
from sojourn.workbench.study.plan import Plan, checked_plan
from sojourn.workbench.study.reuse import RECORD, Memory


def run_study(path: Path, out: Path, flags: Mapping[str, Any]) -> None:
    plan = checked_plan(read_study(path), flags)
    study, output, progress = plan.study, possible(plan.study.settings("output", flags)), console.progress()
    check_folder(out)
    if plan.run.parent and plan.run.parent.resolve() == (out / "laws.bundle").resolve():
        raise InputError(
            f"{plan.run.parent} is the parent, and this run would replace it. Give each year its own --out."
        )
    memory, fitted = Memory(study, out, plan.run.reuse), []
    for name, settings in plan.steps.items():
        if STEPS[name].fits:
            task = Task(study.files[name], settings, output, progress)
            memory.do(name, task.sources, [settings, output], partial(STEPS[name].maker(name), task))
            fitted.append(bundle_from(memory.content(f"{name}/laws.bundle"), f"{name}/laws.bundle"))
    bundle = bundle_of(plan, fitted)
    for name in plan.steps:
        if not STEPS[name].fits:
            _use(name, plan, bundle, memory, output, progress)
    if plan.parent and bundle:
        _against_the_parent(plan, bundle, memory, output, progress)
    notices = _notices(plan, bundle)
    every = [(name, each.notice()) for name, done in memory.done.items() for each in done.notices]
    every += [("run", each) for each in notices]
    listed = notices_table(each for _, each in every).assign(step=[name for name, _ in every])
    files = memory.files | csv_files({"warnings": listed}) | {RECORD: memory.record()}
    files |= {"laws.bundle": content_of(bundle)} if bundle else {}
    if output.report:
        from sojourn.reports.index import Entry, index_report

        entries = [
            Entry(
                name,
                [Phrase(*each) for each in done.headline],
                [each.notice() for each in done.notices],
                done.files,
                done.synthetic,
            )
            for name, done in memory.done.items()
        ]
        files |= Task([], None, output, progress).drawn(index_report(path.name, bundle, entries, notices))
    publish(out, "run", files, [path, *memory.inputs()])
    console.tell_notices(notices)
    console.show(f"Wrote {len(files)} files in {out}." + f" Open {out / 'report.html'}" * output.report)


def bundle_of(plan: Plan, fitted: list[Bundle]) -> Bundle | None:
    sources = {use: each for each in fitted for use in uses_of(each)}
    sources |= dict.fromkeys(plan.kept, plan.parent) if plan.parent else {}
    label, note = (
        getattr(plan.run, key) or next(filter(None, (getattr(provenance_of(each), key) for each in fitted)), None)
        for key in ("label", "note")
    )
    return combine(sources, plan.parent, label, note) if sources else None


def _use(
    name: str, plan: Plan, bundle: Bundle | None, memory: Memory, output: MaintenanceOutput, progress: Progress
) -> None:
    step, settings, sources = STEPS[name], plan.steps[name], plan.study.files.get(name, [])
    own = bundle if bundle and any(is_under(use, each) for use in uses_of(bundle) for each in step.uses) else None
    laws = plan.study.bundles.get(name, own)
    flows = "" if sources else "scenarios.csv" if "project/scenarios.csv" in memory.files else "flows.csv"
    content = memory.content(f"project/{flows}") if flows else b""

    def make() -> Product:
        if laws is None and step.takes_bundle:
            raise InputError(f"[{name}] needs a law of {step.uses[0]}, and the fit gave none.")
        with TemporaryDirectory() as scratch:
            passing = [Path(scratch, flows)] if flows else []
            for path in passing:
                path.write_bytes(content)
            product = step.maker(name)(Task(sources or passing, settings, output, progress, laws))
        product.passing = passing
        return product

    depends = [settings, output, laws.digest if isinstance(laws, Bundle) else laws, hashlib.sha256(content).hexdigest()]
    memory.do(name, sources, depends, make)


def _against_the_parent(
    plan: Plan, bundle: Bundle, memory: Memory, output: MaintenanceOutput, progress: Progress
) -> None:
    assert plan.parent
    study, parent = plan.study, plan.parent
    records = {name: study.files[name] for name in map(command_of, uses_of(parent)) if name in study.files}
    if records:
        task = Task(
            [path for each in records.values() for path in each], study.settings("follow_up"), output, progress, parent
        )
        current = {name: study.settings(name) for name in records}
        make = partial(yearly.follow_up, task, records, current, lenient=True)
        memory.do("follow-up", task.sources, [task.settings, output, parent.digest, current], make)
    priced = {name: plan.steps[name] for name in yearly.PRICED if name in plan.steps and plan.run.worth}
    task = Task([study.files[name][0] for name in priced], None, output, progress)
    make = partial(yearly.diff, task, parent, bundle, yearly.measures_of(study, priced), lenient=True)
    memory.do("diff", task.sources, [output, parent.digest, bundle.digest, priced, study.bundles], make)


def _notices(plan: Plan, bundle: Bundle | None) -> tuple[Notice, ...]:
    notices, study = [], plan.study
    if idle := [name for name in STEPS if name in study.tables and name not in (*study.files, *plan.steps)]:
        text = Phrase(
            "These tables name no file, and were not run: {names}.",
            "Ces tables ne nomment aucun fichier, et sont sans effet : {names}.",
            names=idle,
        )
        notices.append(Notice("not-run", text))
    if plan.parent and (lost := [use for use in uses_of(plan.parent) if not bundle or use not in uses_of(bundle)]):
        text = Phrase(
            "The parent's {names} are neither refitted nor kept, so the new bundle lacks them.",
            "Les lois {names} du parent ne sont ni réajustées ni conservées : le nouveau bundle ne les a pas.",
            names=lost,
        )
        notices.append(Notice("laws-dropped", text))
    return gravest_first(notices)
