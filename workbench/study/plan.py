"""What a study asks for, settled before any work starts."""

from collections.abc import Collection
from dataclasses import dataclass, field
from typing import Any, cast

from sojourn.bundle.archive import Bundle, load_bundle
from sojourn.bundle.combining import is_under, named_uses, uses_of
from sojourn.common.errors import InputError, noting_refusal
from sojourn.settings.follow_up import FollowUpSettings
from sojourn.settings.output import MaintenanceOutput
from sojourn.settings.reading import Reading
from sojourn.settings.run import RunSettings
from sojourn.workbench.steps import STEPS
from sojourn.workbench.steps.step import Step, StepSettings
from sojourn.workbench.study.file import Flags, Study, require_files
from sojourn.workbench.study.messages import running as messages


@dataclass
class Plan:
    """The steps of a run, and the laws that it takes from last year.

    Attributes:
        run: The settings of the `[run]` table.
        parent: Last year's bundle, if the study names one.
        kept: The laws that are taken from the parent, and not fitted again.
        steps: The settings of each step to do, in order.
        faults: All that is wrong with the study. A step that has a fault is not among `steps`.
    """

    study: Study
    run: RunSettings
    parent: Bundle | None = None
    kept: list[str] = field(default_factory=list)
    steps: dict[Step[Any], Reading] = field(default_factory=dict)
    faults: list[InputError] = field(default_factory=list)

    def settings_of(self, step: Step[StepSettings]) -> StepSettings | None:
        """The settings of a step; None if it is not to be done."""
        return cast(StepSettings | None, self.steps.get(step))

    def parent_has(self, law: str) -> bool:
        return self.parent is not None and law in uses_of(self.parent)

    def keeps(self, law: str) -> bool:
        """Whether a law is taken whole from the parent. `careers` is, only if each of its parts is."""
        if self.parent is None:
            return False
        parts = [use for use in uses_of(self.parent) if is_under(use, law)]
        return bool(parts) and all(self._is_named_to_keep(part) for part in parts)

    def _is_named_to_keep(self, use: str) -> bool:
        return any(is_under(use, name) for name in self.run.keep)


def checked_plan(study: Study, flags: Flags) -> Plan:
    """The plan of a study that has no fault."""
    plan = plan_of(study, flags)
    if plan.faults:
        raise messages.all_of(plan.faults)
    return plan


def plan_of_fits(study: Study, fits: Collection[str], flags: Flags) -> Plan:
    """The plan of these fits alone. The other steps need not be able to run, but what they say of a file holds."""
    plan = Plan(study, RunSettings.parse({}))
    _plan_inheritance(plan, flags)
    for step in STEPS:
        if step.name in fits:
            settings = _planned_settings(step, plan, laws_to_come=[])
            if settings is not None:
                plan.steps[step] = settings
    return plan


def plan_of(study: Study, flags: Flags) -> Plan:
    """The plan of any study. Every fault is listed, and none is raised."""
    plan = Plan(study, RunSettings.parse({}), faults=list(study.faults))
    with noting_refusal(plan.faults):
        _plan_inheritance(plan, flags)
    with noting_refusal(plan.faults):
        study.settings("output", MaintenanceOutput, flags)
    with noting_refusal(plan.faults):
        study.settings("follow_up", FollowUpSettings, flags)

    asked = [step for step in STEPS if _is_asked_for(step, study)]
    if not asked and not plan.faults:
        plan.faults.append(messages.no_file(study.path))
    laws_to_come = [*plan.run.keep, *(law for step in asked for law in step.fits)]
    for step in asked:
        with noting_refusal(plan.faults):
            settings = _planned_settings(step, plan, laws_to_come)
            if settings is not None:
                plan.steps[step] = settings
    return plan


def _plan_inheritance(plan: Plan, flags: Flags) -> None:
    plan.run = plan.study.settings("run", RunSettings, flags)
    if plan.run.parent:
        plan.parent = load_bundle(plan.run.parent)
        plan.kept = named_uses(plan.parent, plan.run.keep)
    elif plan.run.keep:
        raise messages.keep_needs_parent(plan.study.path)


def _is_asked_for(step: Step[Any], study: Study) -> bool:
    """A step is done if its table names a file, or if it has a table and an earlier step is to write its file."""
    if step.name in study.files:
        return True
    return step.after is not None and step.name in study.tables and step.after.step in study.files


def _planned_settings(step: Step[StepSettings], plan: Plan, laws_to_come: list[str]) -> StepSettings | None:
    """The settings that a step will run on; None for a fit whose laws are all kept."""
    study = plan.study
    settings = study.settings(step.name, step.settings)
    require_files(study, step.name)
    if step.takes_bundle and step.name not in study.bundles:
        will_have_laws = any(is_under(law, use) for law in laws_to_come for use in step.uses)
        if not will_have_laws:
            raise messages.no_law_planned(study.path, step.name, step.uses[0])
    if step.fits and all(plan.keeps(law) for law in step.fits):
        return None
    return step.plan(settings, plan) if step.plan else settings
