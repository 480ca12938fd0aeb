"""Balancing a model on what a valuation reads. See docs/workforce.md.

A model is fitted to the employees of today, most of whom are young or newly hired. A valuation follows them until they
retire, so it reads the rates of older staff with long service, year after year. A tree that lumps these with the
others loses little in log-loss, and a fifth of the DBO.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from sojourn.bundle.features import Feature
from sojourn.bundle.models import Linear, Lookup, Term, link_of, term_columns
from sojourn.bundle.yearly import YearlyLaw
from sojourn.estimation.workforce.classical import HIGHEST_RATE
from sojourn.estimation.workforce.samples import Sample
from sojourn.estimation.workforce.solver import solve

_KNOTS = {"age": (20.0, 30.0, 40.0, 50.0, 55.0, 60.0, 65.0), "service": (0.0, 1.0, 3.0, 6.0, 12.0, 25.0, 45.0)}
# On a logit, a prior with a standard deviation of 2. For salaries, a quarter of a row that needs no correction.
_PRECISION = 0.25
_NO_PRIOR = 1e-6
_MOST_LEVELS = 15
_LEAST_SIZE = 10
_BANDWIDTH = 1.5
_MOST_CAREERS = 1_000
_LAST_AGE = 64


def balanced(law: YearlyLaw, sample: Sample, monotone: Mapping[str, str]) -> YearlyLaw:
    """The law with a smooth correction, after which it expects the actual outcomes along each of its covariates.

    `monotone` names the covariates along which the law must go up, or down.
    """
    if sample.size < _LEAST_SIZE:
        return law
    if isinstance(law.model, Lookup):
        return _balanced_table(law, sample)
    return replace(law, correction=_correction(law.features, sample, sample.predicted(law), monotone))


def _correction(
    features: Sequence[Feature], sample: Sample, predicted: np.ndarray, monotone: Mapping[str, str]
) -> Linear:
    """A GLM of the outcome, with the model's prediction as its offset. Age and service are lines broken at knots."""
    terms = tuple(_terms(features))
    blocks = [term_columns(term, features, _KNOTS, sample.frame) for term in ((), *terms)]
    design = np.hstack(blocks)
    offset = link_of(sample.link, predicted)
    directions = np.repeat([0, *(_direction(term, monotone) for term in terms)], [each.shape[1] for each in blocks])
    precision = np.append(_NO_PRIOR, np.full(design.shape[1] - 1, _PRECISION))
    # A slope that goes against a constraint is set to zero, and the others are fitted again.
    free = np.ones(design.shape[1], dtype=bool)
    while True:
        coefficients = np.zeros(design.shape[1])
        coefficients[free] = solve(sample, design[:, free], precision[free], coefficients[free], offset).coefficients
        against = coefficients * directions < 0
        if not against.any():
            return Linear(sample.link, terms, _KNOTS, coefficients)
        free &= ~against


def _terms(features: Sequence[Feature]) -> list[Term]:
    terms: list[Term] = []
    for feature in features:
        if feature.name in _KNOTS:
            parts = ["pieces"]
        elif feature.levels:
            parts = ["levels"] if 1 < len(feature.levels) <= _MOST_LEVELS else []
        else:
            parts = ["line"]
        if feature.gaps:
            parts.append("gaps")
        terms += [((feature.name, part),) for part in parts]
    return terms


def _direction(term: Term, monotone: Mapping[str, str]) -> int:
    """1 if the term may only rise, −1 if it may only fall, and 0 if it is free."""
    ((name, part),) = term
    if name not in monotone or part == "gaps":
        return 0
    return 1 if monotone[name] == "up" else -1


def _balanced_table(law: YearlyLaw, sample: Sample) -> YearlyLaw:
    """A table must stay a table, so the correction is averaged into it, with the weights of a valuation.

    A flat rate takes the mean over all the rows. A cell takes that of its category, at about its age.
    """
    table = law.model
    assert isinstance(table, Lookup)
    features = [feature for feature in sample.features() if feature.name != "year"]
    correction = _correction(features, sample, sample.predicted(law), {})
    follows_careers = table.axis == "age" and sample.law == "turnover"
    frame, career = _careers(sample) if follows_careers else (sample.frame, np.arange(len(sample)))
    predicted = law.predict(frame) if sample.binary else 1 + law.predict(frame)
    corrected = correction.applied_to(predicted, features, frame)
    weights = sample.valuation_weights()
    if follows_careers:
        # An employee weighs by the rights earned, times the chance of being there to receive them. That chance
        # is taken half-way between the table's and the corrected one, as the DBO is not linear in the rates.
        halfway = (np.log1p(-predicted) + np.log1p(-corrected)) / 2
        staying = np.exp(np.bincount(career, halfway, len(sample)))
        weights = (sample.rights() * staying)[career]
    if table.axis is None:
        factor = (weights @ corrected) / (weights @ predicted)
        return replace(law, model=replace(table, values=table.values * factor))

    cells = table.cells(law.features, frame)
    with_correction, without = np.zeros((2, *table.values.shape))
    np.add.at(with_correction, cells, weights * corrected)
    np.add.at(without, cells, weights * predicted)
    ages = np.arange(len(table.values))
    nearby = np.exp(-(((ages[:, None] - ages) / _BANDWIDTH) ** 2) / 2)
    with_correction = nearby @ with_correction
    without = nearby @ without
    factors = np.divide(with_correction, without, out=np.ones(without.shape), where=without > 1e-12)
    return replace(law, model=replace(table, values=np.minimum(table.values * factors, HIGHEST_RATE)))


def _careers(sample: Sample) -> tuple[pd.DataFrame, np.ndarray]:
    """A row for each year left to the employees of the last census, or to a thousand of them; and whose it is."""
    frame = sample.frame.drop(columns="salary", errors="ignore")
    aged = frame["age"].notna()
    people = np.flatnonzero(aged & (frame["year"] == frame["year"][aged].max()))
    people = people[:: -(-len(people) // _MOST_CAREERS)]
    years_left = np.maximum(np.ceil(_LAST_AGE - frame["age"].to_numpy()[people]), 1).astype(int)
    career = np.repeat(people, years_left)
    ahead = np.concatenate([np.arange(years) for years in years_left])
    rows = frame.iloc[career]
    return rows.assign(**{name: rows[name] + ahead for name in ("age", "service") if name in rows}), career
