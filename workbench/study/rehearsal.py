"""The rehearsal of a run, for `sojourn check`: each step is done lightly and in silence, and nothing is kept.

Reading the files does not find every refusal, since many depend on the laws. A rehearsal finds them with the very code
that a run calls. The follow-up and the comparison with the parent are left out: they warn, and never stop a run.
"""

from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from sojourn.bundle.archive import Bundle, bundle_from, provenance_of
from sojourn.bundle.combining import models_of, retaining, settings_of, uses_of
from sojourn.bundle.yearly import YearlyLaw
from sojourn.common.errors import InputError
from sojourn.common.notices import Notice, quiet
from sojourn.settings.output import MaintenanceOutput
from sojourn.workbench.messages import library_missing
from sojourn.workbench.output.ledger import Content
from sojourn.workbench.steps.step import Step
from sojourn.workbench.steps.task import BUNDLE_FILE, Laws, Product, Task
from sojourn.workbench.study.handing_over import HandedOver, joined_bundle, laws_for, sources_of
from sojourn.workbench.study.messages import checking as messages
from sojourn.workbench.study.plan import Plan


@dataclass
class Rehearsal:
    """The steps that have been tried so far.

    Attributes:
        fitted: The bundle of each fit.
        files: What each step would write, in a folder of its name.
        done: The names of the steps that went through.
    """

    plan: Plan
    output: MaintenanceOutput
    fitted: list[Bundle] = field(default_factory=list)
    files: dict[str, Content] = field(default_factory=dict)
    done: set[str] = field(default_factory=set)

    def is_ready_for(self, step: Step[Any]) -> bool:
        """Whether every step that hands it laws or a file has gone through."""
        study = self.plan.study
        if step.after and step.name not in study.files:
            return step.after.step in self.done
        if step.name in study.bundles:
            return True
        fits = [fit for fit in self.plan.steps if set(fit.fits) & set(step.uses)]
        return all(fit.name in self.done for fit in fits)

    def known_laws(self, step: Step[Any]) -> Laws:
        """The laws that a step will be given, if they exist or have been rehearsed."""
        if step.uses and self.is_ready_for(step):
            with suppress(InputError):
                return laws_for(step, joined_bundle(self.plan, self.fitted), self.plan)
        return None

    def try_step(self, step: Step[Any], rows: int) -> Notice | None:
        """Try a step whose files have so many rows. What would stop a run is raised, and any doubt is returned."""
        if not self.is_ready_for(step):
            return messages.not_rehearsed(step.name)
        bundle = joined_bundle(self.plan, self.fitted) if step.uses else None
        laws = laws_for(step, bundle, self.plan)
        product = self._product(step, rows, laws)
        if product is None:
            return messages.not_rehearsed(step.name)
        self.done.add(step.name)
        self.files |= {f"{step.name}/{name}": content for name, content in product.files.items()}
        if step.fits:
            content = product.files[BUNDLE_FILE]
            assert isinstance(content, bytes)
            self.fitted.append(bundle_from(content, step.name))
        if isinstance(laws, Bundle):
            return self._doubt_on_models(step, rows, laws)
        return None

    def _doubt_on_models(self, step: Step[Any], rows: int, laws: Bundle) -> Notice | None:
        """A full fit may retain other models than its rehearsal, so the step is also tried on the most demanding."""
        refitted = [use for use in uses_of(laws) if use in step.uses and use not in self.plan.kept]
        demanding = laws
        for use in refitted:
            name = _most_demanding_model(laws, use)
            if name:
                demanding = retaining(demanding, use, name)
        if demanding is not laws:
            try:
                self._product(step, rows, demanding)
            except InputError as error:
                return messages.depends_on_model(step.name, error)
        return None

    def _product(self, step: Step[Any], rows: int, laws: Laws) -> Product | None:
        named = self.plan.study.files.get(step.name, [])
        handed_over = HandedOver.among(self.files, step.after) if step.after and not named else None
        with sources_of(named, handed_over) as sources:
            settings = self.plan.study.for_laws(step, self.plan.steps[step], laws)
            task = Task(sources, settings, self.output, quiet, laws)
            try:
                return step.rehearse(task, rows) if step.rehearse else step.run(task.lightened())
            except ModuleNotFoundError as error:
                raise library_missing(error) from None


def _most_demanding_model(bundle: Bundle, use: str) -> str | None:
    """The model of a law that reads the most covariates, if it reads more than the retained one."""
    covariates = {}
    for name in models_of(bundle, use).values():
        law = bundle.laws[name]
        assert isinstance(law, YearlyLaw)
        covariates[name] = len(law.features)
    provenance = provenance_of(bundle)
    is_chosen_by_user = use in settings_of(bundle, use).get("select", {})
    if not covariates or is_chosen_by_user or covariates[provenance.retained[use]] == max(covariates.values()):
        return None
    return max(covariates, key=covariates.__getitem__)
