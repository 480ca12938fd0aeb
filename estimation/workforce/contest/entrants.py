"""How each model enters a contest: its family is tuned once, and it is then fitted for each fold and on all the years.

See docs/workforce.md.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from sojourn.bundle.models import Linear
from sojourn.bundle.yearly import YearlyLaw
from sojourn.common.notices import Progress
from sojourn.estimation.workforce.contest.results import Entrant
from sojourn.estimation.workforce.families.balancing import balanced
from sojourn.estimation.workforce.families.boosting import fit_boosting, tune_boosting
from sojourn.estimation.workforce.families.cart import fit_tree, tune_tree
from sojourn.estimation.workforce.families.classical import fit_classical
from sojourn.estimation.workforce.families.forest import fit_forest, tune_forest
from sojourn.estimation.workforce.families.glm import Glm
from sojourn.estimation.workforce.families.glm_ratios import effect_ratios
from sojourn.estimation.workforce.families.glm_selection import select_terms, term_name
from sojourn.estimation.workforce.families.monotone import Directions, directions_of
from sojourn.estimation.workforce.families.resampling import fit_resampled
from sojourn.estimation.workforce.messages import fitting
from sojourn.estimation.workforce.samples import Sample
from sojourn.estimation.workforce.validation.folds import Split
from sojourn.settings.workforce import WorkforceSettings

Fitter = Callable[[Sample], YearlyLaw]


@dataclass(frozen=True)
class TunedFamily:
    """A family of models whose settings are chosen.

    Attributes:
        fit: Fits a law on any rows.
        fit_for_validation: For a GLM, what replaces `fit` in validation, with terms chosen without those years.
        parameters: The settings, as the report shows them.
        directions: The covariates along which its laws may only rise, or only fall.
        tables: The tables of the tuning, by file name.
    """

    fit: Fitter
    fit_for_validation: Fitter | None = None
    parameters: Mapping[str, object] = field(default_factory=dict)
    directions: Directions = field(default_factory=dict)
    tables: Mapping[str, pd.DataFrame] = field(default_factory=dict)


def fit_entrants(sample: Sample, split: Split, settings: WorkforceSettings, progress: Progress) -> dict[str, Entrant]:
    """Every model that competes for the law, the simplest first. Resampled variants share their family's tuning."""
    families: dict[str, TunedFamily] = {}
    entrants = {}
    for model in settings.candidates(sample.law):
        progress(fitting(sample.law, model))
        family_name, _, _ = model.partition("+")
        if family_name not in families:
            families[family_name] = _TUNERS[family_name](sample, split, settings)
        entrants[model] = _entrant(model, families[family_name], sample, split, settings.seed)
    return entrants


def _entrant(model: str, family: TunedFamily, sample: Sample, split: Split, seed: int) -> Entrant:
    """Fit one model for each validation fold, then for the year held out, and then on the whole sample."""
    _, _, resampling = model.partition("+")
    is_plain_glm = model == "glm"

    def fitted(fit: Fitter, rows: Sample) -> YearlyLaw:
        law = fit_resampled(rows, resampling, fit, seed) if resampling else fit(rows)
        # A GLM that is fitted on the rows as they are is in balance already.
        return law if is_plain_glm else balanced(law, rows, family.directions)

    fold_laws = [fitted(family.fit_for_validation or family.fit, fold.train) for fold in split.folds]
    validation = [fold.test.predicted(law) for fold, law in zip(split.folds, fold_laws, strict=True)]
    tested = fitted(family.fit, split.held_out.train) if split.held_out else None
    tables = dict(family.tables)
    if is_plain_glm:
        law, tables["glm_ratios"] = _final_glm(sample, tested or fold_laws[0])
    else:
        law = fitted(family.fit, sample)
    return Entrant(
        law=law,
        earliest=fold_laws[0] if split.in_time else None,
        tested=tested,
        validation=np.concatenate(validation),
        parameters=family.parameters,
        tables=tables,
    )


def _final_glm(sample: Sample, tested: YearlyLaw) -> tuple[YearlyLaw, pd.DataFrame]:
    """The GLM on the whole sample, with the very terms that were tested; and the table of its ratios."""
    assert isinstance(tested.model, Linear)
    final = Glm(sample).final(tested.model.terms)
    return final.law, effect_ratios(final.law, np.asarray(final.results.cov_params()), sample)


def _classical(sample: Sample, split: Split, settings: WorkforceSettings) -> TunedFamily:
    return TunedFamily(fit=fit_classical)


def _glm(sample: Sample, split: Split, settings: WorkforceSettings) -> TunedFamily:
    """Terms are chosen twice: without the validation years for validation, then without the year held out only."""
    for_validation = select_terms(split.tuning.train)
    for_bundle = select_terms(split.held_out.train if split.held_out else sample)
    return TunedFamily(
        fit=lambda rows: Glm(rows).law(for_bundle.terms),
        fit_for_validation=lambda rows: Glm(rows).law(for_validation.terms),
        parameters={"terms": [term_name(term) for term in for_bundle.terms]},
        tables={"glm_terms": for_bundle.tests},
    )


def _tree(sample: Sample, split: Split, settings: WorkforceSettings) -> TunedFamily:
    alpha = tune_tree(split.folds, settings.seed)
    return TunedFamily(fit=lambda rows: fit_tree(rows, alpha, settings.seed).law, parameters={"alpha": alpha})


def _forest(sample: Sample, split: Split, settings: WorkforceSettings) -> TunedFamily:
    parameters = tune_forest(split.tuning, settings.trials, settings.seed)
    return TunedFamily(fit=lambda rows: fit_forest(rows, parameters, settings.seed).law, parameters=parameters)


def _boosting(sample: Sample, split: Split, settings: WorkforceSettings) -> TunedFamily:
    directions = directions_of(sample, settings.monotone)
    parameters = tune_boosting(split.tuning, settings.trials, settings.seed, directions)
    return TunedFamily(
        fit=lambda rows: fit_boosting(rows, parameters, settings.seed, directions).law,
        parameters=parameters,
        directions=directions,
    )


_TUNERS = {"classical": _classical, "glm": _glm, "tree": _tree, "forest": _forest, "boosting": _boosting}
