"""The GLM: a logit, or a Gamma law with a log link on next year's salary over this year's.

The ratio amounts to last year's log salary as an offset. Terms are tried with a plain Newton solver, which makes a
search affordable; the law that is kept is fitted by statsmodels.
"""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd
from scipy.stats import chi2

from sojourn.bundle.features import Feature
from sojourn.bundle.models import Linear, Link, Term, term_columns
from sojourn.bundle.yearly import YearlyLaw, typical
from sojourn.common.errors import InputError
from sojourn.common.normal import Z95
from sojourn.estimation.workforce.samples import Sample
from sojourn.estimation.workforce.solver import solve
from sojourn.estimation.workforce.targets import thin_levels

_KNOTS = (0.03, 0.15, 0.35, 0.6, 0.8, 0.97)
_ALWAYS_KEPT = (("age", "line"), ("age", "curve"), ("service", "line"), ("service", "curve"))
_INTERACTION_LEVEL, _MOST_INTERACTING_LEVELS, _MOST_NUMBERS = 0.01, 15, 3
# Prior precisions of a thin level's coefficient, and of any other. On a logit, they are standard deviations of 1 and
# 10. For salaries, they are numbers of made-up employees with the reference level's growth.
_NO_PRIOR = 1e-6
_PRIORS = {"logit": (1.0, 0.01), "log": (10.0, 0.01)}
# A made-up row this short stays where its likelihood is quadratic, so that it acts as a normal prior.
_LEVER = 1e-3


@dataclass(frozen=True)
class _Fit:
    terms: tuple[Term, ...]
    parts: dict[Term, np.ndarray]
    deviance: float
    dispersion: float

    @property
    def size(self) -> int:
        return sum(map(len, self.parts.values()))


class Glm:
    """The columns of every term on one sample, and fits of any set of them."""

    def __init__(self, sample: Sample) -> None:
        self.sample, self.features = sample, sample.features()
        self.link: Link = sample.link
        self.knots: dict[str, tuple[float, ...]] = {}
        for feature in self.features:
            if not feature.levels and feature.name != "year" and sample.frame[feature.name].nunique() > 10:
                knots = np.unique(np.nanquantile(feature.numbers(sample.frame), _KNOTS).round(2))
                self.knots |= {feature.name: tuple(knots.tolist())} if len(knots) >= 3 else {}
        self._columns: dict[Term, np.ndarray] = {}
        self._thin: dict[str, pd.Index] = {}

    def columns(self, term: Term) -> np.ndarray:
        if term not in self._columns:
            self._columns[term] = np.asfortranarray(term_columns(term, self.features, self.knots, self.sample.frame))
        return self._columns[term]

    def main_effects(self) -> list[Term]:
        """Each curve comes before its line, the order in which they can be dropped."""
        terms: list[Term] = []
        for feature in self.features:
            parts = ["levels"] * (len(feature.levels) > 1)
            if not feature.levels:
                parts = [*["curve"] * (feature.name in self.knots), "line", *["gaps"] * feature.gaps]
            terms += [((feature.name, part),) for part in parts]
        return terms

    def precisions(self, term: Term) -> np.ndarray:
        """A level with few events, or none, is penalised: its coefficient would otherwise run off to infinity."""
        thin, vague = _PRIORS[self.link]
        if not term:
            return np.array([_NO_PRIOR])
        name, part = term[-1]
        if part == "levels":
            levels = next(feature.levels for feature in self.features if feature.name == name)
            if name not in self._thin:
                self._thin[name] = thin_levels(self.sample, name).index
            few = np.isin(levels, self._thin[name])
            return np.where(few[1:] | few[0], thin, vague)
        return np.full(self.columns(term).shape[1], thin if part == "gaps" else vague)

    def fit(self, terms: Sequence[Term], start: _Fit | None = None) -> _Fit:
        every = [(), *terms]
        design = np.hstack([self.columns(term) for term in every])
        precision = np.concatenate([self.precisions(term) for term in every])
        mean = self.sample.mean
        known: dict[Term, np.ndarray] = (
            start.parts if start else {(): np.log([mean / (1 - mean) if self.sample.binary else mean])}
        )
        beta = np.concatenate([known.get(term, np.zeros(self.columns(term).shape[1])) for term in every])

        solution = solve(self.sample, design, precision, beta)
        ends = np.cumsum([self.columns(term).shape[1] for term in every])
        parts = dict(zip(every, np.split(solution.coefficients, ends[:-1]), strict=True))
        return _Fit(tuple(terms), parts, solution.deviance, solution.dispersion)

    def law(self, terms: Sequence[Term]) -> YearlyLaw:
        """With those of `terms` that this sample has."""
        available = {part for term in self.main_effects() for part in term}
        fit = self.fit([term for term in terms if available.issuperset(term)])
        return self._as_law(fit.terms, np.concatenate(list(fit.parts.values())))

    def _as_law(self, terms: tuple[Term, ...], coefficients: np.ndarray) -> YearlyLaw:
        used = {name for term in terms for name, _ in term} | ({"category"} if self.sample.never else set())
        features = [feature for feature in self.features if feature.name in used]
        knots = {name: knots for name, knots in self.knots.items() if ((name, "curve"),) in terms}
        return self.sample.as_law("glm", features, Linear(self.link, terms, knots, coefficients))

    def final(self, terms: Sequence[Term]) -> tuple[YearlyLaw, Any]:
        """The law, and statsmodels' own results. Each penalty enters as a made-up row of no effect, on one column."""
        import statsmodels.api as sm

        first = self.law(terms).model
        assert isinstance(first, Linear)
        design, y, weight = first.design(self.features, self.sample.frame), self.sample.y, self.sample.weight
        prior = np.concatenate([self.precisions(term) for term in ((), *first.terms)])
        binomial, gamma = sm.families.Binomial(), sm.families.Gamma(sm.families.links.Log())
        family, neutral, prior = (binomial, 0.5, 4 * prior) if self.sample.binary else (gamma, 1.0, prior)
        design = np.vstack([design, _LEVER * np.eye(len(prior))])
        y, weight = np.append(y, np.full(len(prior), neutral)), np.append(weight, prior / _LEVER**2)
        with warnings.catch_warnings():
            # Salaries that all grow alike leave no residual, which it takes for a separation.
            warnings.simplefilter("ignore")
            results = sm.GLM(y, design, family, var_weights=weight).fit(
                first.coefficients, 20, tol=1e-5, wls_method="pinv"
            )
        if not results.converged:
            raise InputError(
                f"The GLM of the {self.sample.law} law does not converge. Remove glm from --models, or a covariate."
            )
        return self._as_law(first.terms, np.asarray(results.params)), results


def select_terms(sample: Sample) -> tuple[tuple[Term, ...], pd.DataFrame]:
    """Drop each main effect that does not lower AIC; then add each interaction that does, with a likelihood-ratio
    p below 1%. Also returns every test made.

    For turnover and salaries, age and service are never dropped. A valuation reads them at their far ends, where a
    curve that AIC finds useless can still be worth several points of the DBO, and would come and go between refits.
    """
    glm, tests = Glm(sample), []
    current = glm.fit(glm.main_effects())

    def worth(term: Term, larger: _Fit, smaller: _Fit, level: float) -> bool:
        statistic, degrees = max(smaller.deviance - larger.deviance, 0) / larger.dispersion, larger.size - smaller.size
        p_value = float(chi2.sf(statistic, degrees))
        needed = sample.law != "promotion" and len(term) == 1 and term[0] in _ALWAYS_KEPT
        kept = needed or bool(statistic > 2 * degrees and p_value < level)
        tests.append((term_name(term), degrees, statistic, p_value, 2 * degrees - statistic, kept))
        return kept

    for term in glm.main_effects():
        if term[0][1] != "line" or ((term[0][0], "curve"),) not in current.terms:
            without = glm.fit([other for other in current.terms if other != term], current)
            current = current if worth(term, current, without, 1) else without
    lines = [term[0] for term in current.terms if term[0][1] == "line" and term[0][0] != "year"][:_MOST_NUMBERS]
    factors = [
        term[0]
        for term in current.terms
        if term[0][1] == "levels" and glm.columns(term).shape[1] < _MOST_INTERACTING_LEVELS
    ]
    for pair in [*combinations(lines, 2), *((line, factor) for line in lines for factor in factors)]:
        larger = glm.fit([*current.terms, pair], current)
        current = larger if worth(pair, larger, current, _INTERACTION_LEVEL) else current
    return current.terms, pd.DataFrame(
        tests, columns=["term", "degrees", "likelihood_ratio", "p_value", "aic_change", "kept"]
    )


def term_name(term: Term) -> str:
    return " × ".join({"curve": f"spline({name})", "gaps": f"missing({name})"}.get(part, name) for name, part in term)


def ratios(law: YearlyLaw, covariance: np.ndarray, sample: Sample) -> pd.DataFrame:
    """Odds ratios (for salaries, ratios of next year's pay) against the typical employee, with 95% intervals.

    A spline's coefficients mean nothing alone, so each number is compared at four quantiles.
    """
    assert isinstance(law.model, Linear)
    rows = []
    base = law.model.design(law.features, typical(law.features, 1))
    for feature in law.features:
        values, reference = _compared(feature, sample)
        if len(values):
            gaps = (
                law.model.design(law.features, typical(law.features, len(values)).assign(**{feature.name: values}))
                - base
            )
            effect, error = (
                gaps @ law.model.coefficients,
                np.sqrt(np.maximum((gaps @ covariance * gaps).sum(axis=1), 0)),
            )
            bounds = np.exp(effect[:, None] + np.outer(error, [0, -Z95, Z95]))
            rows += [(feature.name, str(value), reference, *each) for value, each in zip(values, bounds, strict=True)]
    return pd.DataFrame(rows, columns=["covariate", "value", "against", "ratio", "lower", "upper"])


def _compared(feature: Feature, sample: Sample) -> tuple[list[Any], str]:
    if feature.levels:
        return [
            level for level in feature.levels[1:] if feature.name != "category" or level not in sample.never
        ], feature.levels[0]
    quantiles = np.nanquantile(feature.numbers(sample.frame), [0.05, 0.25, 0.75, 0.95])
    values = np.unique(quantiles.round(2 if feature.scale < 2 else 0))
    return [
        float(value) if value % 1 else int(value) for value in values if value != feature.centre
    ], f"{feature.centre:g}"
