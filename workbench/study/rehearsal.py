"""The rehearsal of a run, for `sojourn check`: each step is done lightly and in silence, and nothing is kept.

Reading the files does not find every refusal, since many depend on the laws. A rehearsal finds them with the very code
that a run calls. The follow-up and the comparison with the parent are left out: they warn, and never stop a run.
"""

from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from sojourn.bundle.archive import Bundle, bundle_from, make_bundle, parts_of, provenance_of
from sojourn.bundle.combining import models_of, settings_of, uses_of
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
                return laws_for(step, self._bundle, self.plan)
        return None

    def try_step(self, step: Step[Any], rows: int) -> Notice | None:
        """Try a step whose files have so many rows. What would stop a run is raised, and any doubt is returned."""
        if not self.is_ready_for(step):
            return messages.not_rehearsed(step.name)
        bundle = self._bundle if step.uses else None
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
        if isinstance(laws, Bundle) and self._more_demanding.keys() & step.uses:
            return self._doubt_on_models(step, rows)
        return None

    @cached_property
    def _bundle(self) -> Bundle | None:
        """The laws of the run. The fits come first, so they have all been tried by the time that this is needed."""
        return joined_bundle(self.plan, self.fitted)

    @cached_property
    def _more_demanding(self) -> dict[str, str]:
        """For each law just fitted, any model that reads more covariates than the retained one."""
        models = {use: _most_demanding_model(bundle, use) for bundle in self.fitted for use in uses_of(bundle)}
        return {use: name for use, name in models.items() if name}

    @cached_property
    def _demanding_bundle(self) -> Bundle:
        assert self._bundle
        provenance = provenance_of(self._bundle)
        retained = provenance.retained | self._more_demanding
        return make_bundle(parts_of(self._bundle), provenance.model_copy(update={"retained": retained}))

    def _doubt_on_models(self, step: Step[Any], rows: int) -> Notice | None:
        """A full fit may retain other models than its rehearsal, so the step is also tried on the most demanding."""
        try:
            self._product(step, rows, self._demanding_bundle)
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
                raise library_missing(error.name or str(error)) from None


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
