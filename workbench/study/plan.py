"""What a study asks for, settled before any work starts."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from sojourn.bundle.archive import Bundle, load_bundle
from sojourn.bundle.combining import is_under, named_uses, uses_of
from sojourn.common.errors import InputError
from sojourn.records.files.sources import split_sheet
from sojourn.records.files.toml_files import read_toml
from sojourn.settings.basis import Basis
from sojourn.settings.projection import Scenario
from sojourn.settings.run import RunSettings
from sojourn.workbench.study.file import STEPS, Study


@dataclass(frozen=True)
class Plan:
    """`steps` has the settings of each one to do, in order. `kept` are the uses taken from the parent.

    `seen` is what a check has learnt of the laws to come: their segments, and their covariates.
    """

    study: Study
    run: RunSettings
    parent: Bundle | None
    kept: list[str]
    steps: dict[str, Any]
    faults: list[str]
    seen: dict[str, Any] = field(default_factory=dict)


def plan_of(study: Study, flags: Mapping[str, Any], allow_empty: bool = False) -> Plan:
    """Every fault is listed, and a step that has one is left out."""
    faults, run, parent, kept = list(study.faults), RunSettings.parse({}), None, []
    try:
        run = study.settings("run", flags)
        if run.keep and not run.parent:
            raise InputError(f"{study.path.name}: keep needs parent, the bundle to take those laws from.")
        parent = load_bundle(run.parent) if run.parent else None
        kept = named_uses(parent, run.keep) if parent else []
    except InputError as error:
        faults.append(str(error))
    for table in ("output", "follow_up"):
        try:
            study.settings(table, flags)
        except InputError as error:
            faults.append(str(error))
    asked = [
        name
        for name in STEPS
        if name in study.files or (name == "solvency" in study.tables and "project" in study.files)
    ]
    if not (asked or faults or allow_empty):
        faults.append(
            f'{study.path.name} names no file. Write file = "…" in the table of each step; `sojourn init` drafts that.'
        )
    laws, steps = [*run.keep, *(use for name in asked for use in STEPS[name].fits)], dict[str, Any]()
    for name in asked:
        try:
            settings = _settings(name, study, run, parent, laws)
            steps |= {name: settings} if settings else {}
        except InputError as error:
            faults.append(str(error))
    return Plan(study, run, parent, kept, steps, faults)


def _settings(name: str, study: Study, run: RunSettings, parent: Bundle | None, laws: list[str]) -> Any:
    """None for a fit whose laws are all kept."""
    step, settings, where = STEPS[name], study.settings(name), f"{study.path.name}, [{name}]"
    for path in study.files.get(name, []):
        if not split_sheet(path)[0].is_file():
            raise InputError(f"{where}: the file {path} does not exist. Paths are relative to the study.")
    if (
        step.takes_bundle
        and name not in study.bundles
        and not any(is_under(law, use) for law in laws for use in step.uses)
    ):
        raise InputError(f"{where} needs a law of {step.uses[0]}. Fit one, keep the parent's, or name a bundle there.")
    if name == "value":
        if not settings.basis:
            raise InputError(f"{where}: basis is required, a TOML file of assumptions and plans.")
        for path in filter(None, (settings.basis, settings.opening_basis)):
            Basis.parse(read_toml(path, "basis")[0], path.name)
    if name == "project":
        Scenario.parse(read_toml(study.files[name][0], "scenario")[0], study.files[name][0].name)
    if not step.fits:
        return settings
    if not (left := [use for use in getattr(settings, "laws", step.fits) if not _kept(use, run, parent)]):
        return None
    if name == "workforce":
        changes = {
            "laws": tuple(left),
            "select": {law: model for law, model in settings.select.items() if law in left},
            "monotone": {key: way for key, way in settings.monotone.items() if key.partition(":")[0] in left},
        }
        # Each law keeps last year's family, unless another does clearly better.
        return settings.model_copy(update=changes | {"parent": settings.parent or run.parent})
    if name == "maintenance" and parent and not settings.parent and "maintenance" in uses_of(parent):
        # The dossier compares the new law with the last.
        return settings.model_copy(update={"parent": run.parent})
    return settings


def _kept(use: str, run: RunSettings, parent: Bundle | None) -> bool:
    own = [each for each in uses_of(parent) if is_under(each, use)] if parent else []
    return bool(own) and all(any(is_under(each, name) for name in run.keep) for each in own)


def checked_plan(study: Study, flags: Mapping[str, Any], allow_empty: bool = False) -> Plan:
    plan = plan_of(study, flags, allow_empty)
    if plan.faults:
        raise InputError("\n".join(plan.faults))
    return plan


def relative(path: Path, study: Study) -> str:
    """As the study would name it, so that a record of a run holds nothing of the machine that it need not."""
    folder, path = study.path.parent.absolute(), path.absolute()
    return (path.relative_to(folder) if path.is_relative_to(folder) else path).as_posix()
