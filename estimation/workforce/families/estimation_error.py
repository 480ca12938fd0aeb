"""The estimation error that a yearly law carries in its bundle. See docs/valuation.md."""

from dataclasses import replace

import numpy as np

from sojourn.bundle.models import Linear, Lookup, Term
from sojourn.bundle.yearly import YearlyLaw
from sojourn.estimation.workforce.families.glm import Glm
from sojourn.estimation.workforce.samples import Sample


def with_estimation_error(law: YearlyLaw, sample: Sample) -> YearlyLaw:
    """The law, with the error of a GLM's coefficients as independent shifts of its logit or its log.

    With X the design, and w the exposure in years, times p (1 − p) for a law that predicts a probability p:

        information = X' diag(w) X + diag(the precisions of the priors) = L L'
        shifts = (L⁻¹)' × √dispersion

    So shifts × shifts' = dispersion × information⁻¹, which is the covariance of the coefficients. A precision is 10⁻⁶
    for the intercept and 0.01 for most others. For a thin level or a missing number, it is 1, or 10 for salaries.

    The dispersion is 1 for a probability (`binary`). For salaries, whose y is next year's over this year's, it is Σ (y
    / predicted − 1)² / (rows − coefficients). A flat rate is a mean under unequal valuation weights, v = exposure ×
    relative pay × (service + ½)², so its dispersion is multiplied by their design effect, rows × Σ v² / (Σ v)².

    A GLM has its own terms. Any other model takes the main effects of the covariates that it reads: a total such as a
    DBO depends on a law through such smooth averages, where a tree's local noise cancels out.
    """
    glm = Glm(sample)
    covariates = {feature.name for feature in law.features}
    if isinstance(law.model, Linear):
        terms = law.model.terms
    else:
        terms = tuple(term for term in glm.main_effects() if _covariate_of(term) in covariates)
    knots = {name: knots for name, knots in glm.knots.items() if name in covariates}
    error = Linear(link=sample.link, terms=terms, knots=knots, coefficients=np.zeros(0))
    design = error.design(law.features, sample.frame)

    predicted = sample.predicted(law)
    if sample.binary:
        weights = sample.weight * (predicted * (1 - predicted))
        dispersion = 1.0
    else:
        weights = sample.weight
        degrees_of_freedom = max(len(sample) - design.shape[1], 1)
        dispersion = ((sample.y / predicted - 1) ** 2).sum() / degrees_of_freedom
    is_flat_rate = isinstance(law.model, Lookup) and law.model.axis is None
    if is_flat_rate:
        dispersion *= _design_effect(sample.valuation_weights())

    information = (design.T * weights) @ design + np.diag(glm.precisions(terms))
    shifts = np.linalg.inv(np.linalg.cholesky(information)).T * np.sqrt(dispersion)
    return replace(law, error=replace(error, coefficients=shifts))


def _covariate_of(main_effect: Term) -> str:
    ((covariate, _),) = main_effect
    return covariate


def _design_effect(weights: np.ndarray) -> float:
    """Kish's n Σ w² / (Σ w)², by which unequal weights multiply the variance of a mean, such as a flat rate."""
    return len(weights) * (weights @ weights) / weights.sum() ** 2
