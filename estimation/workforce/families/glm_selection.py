"""The choice of a GLM's terms, by AIC and likelihood-ratio tests. See docs/workforce.md."""

from itertools import combinations, product
from typing import NamedTuple

import pandas as pd
from scipy.stats import chi2

from sojourn.bundle.models import Term
from sojourn.estimation.workforce.families.glm import Glm, GlmFit, main_effect
from sojourn.estimation.workforce.samples import Sample

# A valuation reads age and service at their far ends. There, a curve that AIC finds useless can still be worth several
# points of the DBO, and would come and go between refits.
_ALWAYS_KEPT = (
    main_effect("age", "line"),
    main_effect("age", "curve"),
    main_effect("service", "line"),
    main_effect("service", "curve"),
)
_INTERACTION_SIGNIFICANCE = 0.01
# Interactions are sought among the first three numbers that are kept, and the labels of up to 15 levels.
_MOST_INTERACTING_NUMBERS = 3
_MOST_INTERACTING_LEVELS = 15


class TermTest(NamedTuple):
    """A row of glm_terms.csv.

    Attributes:
        term: The term's name.
        degrees: Its number of coefficients.
        likelihood_ratio: The fall in deviance that it brings, over the dispersion.
        p_value: The chance of so large a fall from a useless term.
        aic_change: What it adds to AIC. A useful term has a negative one.
        kept: Whether it is in the model.
    """

    term: str
    degrees: int
    likelihood_ratio: float
    p_value: float
    aic_change: float
    kept: bool = False


class Selection(NamedTuple):
    """The `terms` that are kept, and the table of all the `tests` that were made."""

    terms: tuple[Term, ...]
    tests: pd.DataFrame


def select_terms(sample: Sample) -> Selection:
    """Start from all the main effects, and make one pass over them and one over the interactions.

    1. A main effect is dropped unless it lowers AIC. For turnover and salaries, age and service are always kept.
    2. An interaction is added if it lowers AIC, with a likelihood-ratio p below 1%.
    """
    glm = Glm(sample)
    current = glm.fit(glm.main_effects())
    tests = []
    for term in glm.main_effects():
        if _carries_a_curve(term, current):
            continue
        without = glm.fit([other for other in current.terms if other != term], start=current)
        test = _test_term(term, larger=current, smaller=without)
        is_required = sample.law != "promotion" and term in _ALWAYS_KEPT
        kept = is_required or test.aic_change < 0
        tests.append(test._replace(kept=kept))
        if not kept:
            current = without

    for term in _interactions(glm, current):
        extended = glm.fit([*current.terms, term], start=current)
        test = _test_term(term, larger=extended, smaller=current)
        kept = test.aic_change < 0 and test.p_value < _INTERACTION_SIGNIFICANCE
        tests.append(test._replace(kept=kept))
        if kept:
            current = extended
    return Selection(current.terms, pd.DataFrame(tests, columns=TermTest._fields))


def _carries_a_curve(term: Term, fit: GlmFit) -> bool:
    """Whether a main effect is the line of a spline that is kept. It is then part of that spline, and is not tested."""
    ((covariate, part),) = term
    return part == "line" and main_effect(covariate, "curve") in fit.terms


def _test_term(term: Term, larger: GlmFit, smaller: GlmFit) -> TermTest:
    """Compare the fits with and without a term.

        likelihood ratio = max(deviance without − deviance with, 0) / the dispersion with it
        p = P(χ² with as many degrees of freedom as the term has coefficients > likelihood ratio)
        change in AIC = 2 × degrees − likelihood ratio

    See docs/workforce.md.
    """
    likelihood_ratio = max(smaller.deviance - larger.deviance, 0) / larger.dispersion
    degrees = larger.coefficient_count - smaller.coefficient_count
    return TermTest(
        term=term_name(term),
        degrees=degrees,
        likelihood_ratio=likelihood_ratio,
        p_value=float(chi2.sf(likelihood_ratio, degrees)),
        aic_change=2 * degrees - likelihood_ratio,
    )


def _interactions(glm: Glm, fit: GlmFit) -> list[Term]:
    """The interactions to try among the main effects of a fit: number × number, and then number × label."""
    numbers = []
    labels = []
    for term in fit.terms:
        ((covariate, part),) = term
        if part == "line" and covariate != "year":
            numbers.append((covariate, part))
        elif part == "levels" and glm.width(term) + 1 <= _MOST_INTERACTING_LEVELS:
            labels.append((covariate, part))
    numbers = numbers[:_MOST_INTERACTING_NUMBERS]
    return [*combinations(numbers, 2), *product(numbers, labels)]


def term_name(term: Term) -> str:
    """How the tables and the report name a term.

    >>> term_name((("age", "curve"),)), term_name((("age", "line"), ("sex", "levels")))
    ('spline(age)', 'age × sex')
    """
    names = []
    for covariate, part in term:
        if part == "curve":
            names.append(f"spline({covariate})")
        elif part == "gaps":
            names.append(f"missing({covariate})")
        else:
            names.append(covariate)
    return " × ".join(names)
