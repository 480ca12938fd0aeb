"""The estimation error that a yearly law carries in its bundle."""

from dataclasses import replace

import numpy as np

from sojourn.bundle.models import Linear, Lookup
from sojourn.bundle.yearly import YearlyLaw
from sojourn.estimation.workforce.glm import Glm
from sojourn.estimation.workforce.samples import Sample


def with_error(law: YearlyLaw, sample: Sample) -> YearlyLaw:
    """That of a GLM's own coefficients. Any other model takes that of the main effects of the covariates it reads.

    Totals such as a DBO depend on a law through such smooth averages, where a tree's local noise cancels out.
    """
    glm, names = Glm(sample), {feature.name for feature in law.features}
    terms = (
        law.model.terms
        if isinstance(law.model, Linear)
        else tuple(term for term in glm.main_effects() if term[0][0] in names)
    )
    shape = Linear(glm.link, terms, {name: knots for name, knots in glm.knots.items() if name in names}, np.zeros(0))
    design, mean = shape.design(law.features, sample.frame), sample.predicted(law)
    weights = sample.weight * (mean * (1 - mean) if sample.binary else 1)
    dispersion = 1 if sample.binary else ((sample.y / mean - 1) ** 2).sum() / max(len(sample) - design.shape[1], 1)
    if isinstance(law.model, Lookup) and law.model.axis is None:
        # A flat rate is a mean with a valuation's weights, and unequal weights are worth fewer rows (Kish).
        reading = sample.valuation_weights()
        dispersion *= len(sample) * (reading @ reading) / reading.sum() ** 2
    prior = np.concatenate([glm.precisions(term) for term in ((), *terms)])
    factor = np.linalg.inv(np.linalg.cholesky((design.T * weights) @ design + np.diag(prior))).T
    return replace(law, error=replace(shape, coefficients=factor * np.sqrt(dispersion)))
