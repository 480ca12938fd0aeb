"""The GLM: a logit, or a Gamma law with a log link on next year's salary over this year's. See docs/workforce.md.

    logit(probability), or ln(expected ratio of salaries) = intercept + Σ over the terms of columns × coefficients

A term is a tuple of (covariate, part) pairs: none for the intercept, one for a main effect, two for an interaction.
The parts of a covariate are:

    "levels"   an indicator for each level of a label, except the commonest, which is the reference
    "line"     a number, centred and scaled
    "curve"    what a natural cubic spline in that number adds to its line
    "gaps"     an indicator that the number is missing

Modelling the ratio of salaries amounts to modelling next year's salary, with the log of this year's as an offset.
"""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from sojourn.bundle.models import Linear, Term, term_columns
from sojourn.bundle.yearly import YearlyLaw
from sojourn.estimation.workforce.families import messages
from sojourn.estimation.workforce.families.newton import NO_PRIOR, solve
from sojourn.estimation.workforce.samples import Sample
from sojourn.estimation.workforce.thin_levels import thin_levels

if TYPE_CHECKING:
    from statsmodels.genmod.generalized_linear_model import GLMResults

INTERCEPT: Term = ()

# A number with more than ten values gets a spline, with knots at these quantiles, if three of them are distinct.
_KNOT_QUANTILES = (0.03, 0.15, 0.35, 0.6, 0.8, 0.97)
_MOST_VALUES_WITHOUT_SPLINE = 10
_FEWEST_KNOTS = 3

# The precisions of the normal priors. On a logit, 1 and 0.01 are standard deviations of 1 and 10. For salaries, a
# precision is a number of made-up employees who have the growth of the reference level.
_THIN_LEVEL_PRECISION = {"logit": 1.0, "log": 10.0}
_VAGUE_PRECISION = 0.01
# The value that a prior's made-up row has in its column. It is small, so that the row's likelihood is quadratic.
_PRIOR_ROW_VALUE = 1e-3


def main_effect(covariate: str, part: str) -> Term:
    return ((covariate, part),)


@dataclass(frozen=True)
class GlmFit:
    """A fit of some terms.

    Attributes:
        terms: The terms, without the intercept.
        coefficients: Those of each term, the intercept first.
        deviance: That of the data, without the priors' penalty.
        dispersion: 1 for a logit. For a Gamma law, the mean of (y / fitted − 1)².
    """

    terms: tuple[Term, ...]
    coefficients: dict[Term, np.ndarray]
    deviance: float
    dispersion: float

    @property
    def coefficient_count(self) -> int:
        return sum(len(values) for values in self.coefficients.values())


class FinalGlm(NamedTuple):
    """The `law` that goes into the bundle, and statsmodels' own `results`, which hold its covariance."""

    law: YearlyLaw
    results: "GLMResults"


class Glm:
    """Fits of any set of terms on one sample. The columns of a term are built once, and kept."""

    def __init__(self, sample: Sample) -> None:
        self.sample = sample
        self.knots = spline_knots(sample)
        self._columns: dict[Term, np.ndarray] = {}
        self._level_precisions: dict[str, np.ndarray] = {}

    def main_effects(self) -> list[Term]:
        """Every part of every covariate. A curve comes before its line, the order in which they can be dropped."""
        terms = []
        for feature in self.sample.features:
            if feature.levels:
                if len(feature.levels) > 1:
                    terms.append(main_effect(feature.name, "levels"))
                continue
            if feature.name in self.knots:
                terms.append(main_effect(feature.name, "curve"))
            terms.append(main_effect(feature.name, "line"))
            if feature.gaps:
                terms.append(main_effect(feature.name, "gaps"))
        return terms

    def columns(self, term: Term) -> np.ndarray:
        """The columns of a term, [row, coefficient]."""
        if term not in self._columns:
            columns = term_columns(term, self.sample.features, self.knots, self.sample.frame)
            # Stored column by column, which makes stacking them quick.
            self._columns[term] = np.asfortranarray(columns)
        return self._columns[term]

    def width(self, term: Term) -> int:
        """The number of coefficients of a term."""
        return self.columns(term).shape[1]

    def precisions(self, terms: Sequence[Term]) -> np.ndarray:
        """The precision of the normal prior on each coefficient: the intercept's, then those of these terms.

            intercept                                        10⁻⁶, which is as good as no prior
            a thin level, or "gaps" (a number is missing)    1 on a logit, and 10 on the log of a ratio of salaries
            any other                                        0.01

        The fit adds precision × β² to the deviance. A level is thin with fewer than five events, or fewer than five
        rows without one; for salaries, with fewer than five rows. Its coefficient would otherwise run off to infinity.
        If the reference level is thin, all the others count as thin. A term has `width` coefficients.
        """
        precisions = [np.array([NO_PRIOR])]
        for term in terms:
            # In an interaction, the label comes last.
            covariate, part = term[-1]
            if part == "levels":
                precisions.append(self._precisions_of_levels(covariate))
            elif part == "gaps":
                precisions.append(np.full(self.width(term), _THIN_LEVEL_PRECISION[self.sample.link]))
            else:
                precisions.append(np.full(self.width(term), _VAGUE_PRECISION))
        return np.concatenate(precisions)

    def _precisions_of_levels(self, covariate: str) -> np.ndarray:
        """The precision of the prior on the coefficient of each level of a label but the first, which is the reference.

            precision = 1 on a logit, or 10 for salaries, if the level or the reference is thin; and else 0.01

        A coefficient compares a level with the reference, so it gets the firm prior if either is thin. A level is thin
        with fewer than five events, or fewer than five rows without one; for salaries, with fewer than five rows.
        """
        if covariate not in self._level_precisions:
            feature = self.sample.feature(covariate)
            assert feature is not None
            is_thin = np.isin(feature.levels, thin_levels(self.sample, covariate).index)
            reference_is_thin = is_thin[0]
            self._level_precisions[covariate] = np.where(
                is_thin[1:] | reference_is_thin, _THIN_LEVEL_PRECISION[self.sample.link], _VAGUE_PRECISION
            )
        return self._level_precisions[covariate]

    def fit(self, terms: Sequence[Term], start: GlmFit | None = None) -> GlmFit:
        """Maximise the likelihood with its priors. The search sets out from the fit `start`, or else from the mean.

            link(expected outcome) = X β
            β minimises the deviance, weighted by exposure, + Σ precision × β²

        X has the columns of the intercept and of each term, side by side, and β is cut back into terms at the end. A
        probability (`binary`) has the logit link and the binomial deviance. Next year's salary over this year's has the
        log link and the Gamma deviance. A precision is 10⁻⁶ for the intercept and 0.01 for most others. For a thin
        level or a missing number, it is 1, or 10 for salaries.
        """
        all_terms = [INTERCEPT, *terms]
        if start:
            known = start.coefficients
        else:
            mean = self.sample.mean
            known = {INTERCEPT: np.log([mean / (1 - mean) if self.sample.binary else mean])}
        first_guess = np.concatenate([known.get(term, np.zeros(self.width(term))) for term in all_terms])
        design = np.hstack([self.columns(term) for term in all_terms])
        solution = solve(self.sample, design, self.precisions(terms), first_guess)

        ends_of_terms = np.cumsum([self.width(term) for term in all_terms])
        by_term = np.split(solution.coefficients, ends_of_terms[:-1])
        return GlmFit(
            terms=tuple(terms),
            coefficients=dict(zip(all_terms, by_term, strict=True)),
            deviance=solution.deviance,
            dispersion=solution.dispersion,
        )

    def law(self, terms: Sequence[Term]) -> YearlyLaw:
        """The law with those of the `terms` that this sample allows. They may have been chosen on another sample."""
        available_parts = {part for term in self.main_effects() for part in term}
        fit = self.fit([term for term in terms if available_parts.issuperset(term)])
        return self._as_law(fit.terms, np.concatenate(list(fit.coefficients.values())))

    def final(self, terms: Sequence[Term]) -> FinalGlm:
        """The GLM of these terms, fitted again by statsmodels from the solution of Newton's method.

            β minimises the deviance of X β, weighted by exposure, + Σ precision × β²

        It is a logit for a probability (`binary`), and a Gamma law with a log link for next year's salary over this
        year's. The precisions are those of the coefficients' normal priors.

        statsmodels takes no prior, so each enters as a made-up row. The row has h = 0.001 in its coefficient's column
        and 0 elsewhere, and the outcome of no effect: ½ on a logit, or a ratio of 1. With the weight

            precision / (h² × the information of one row), where that information is ¼ on a logit and else 1,

        it adds precision × β² to the deviance, as the prior does.
        """
        import statsmodels.api as sm

        start = self.law(terms).model
        assert isinstance(start, Linear)
        if self.sample.binary:
            family = sm.families.Binomial()
            neutral_outcome = 0.5
            information = 0.25
        else:
            family = sm.families.Gamma(sm.families.links.Log())
            neutral_outcome = 1.0
            information = 1.0
        precisions = self.precisions(start.terms)
        prior_rows = _PRIOR_ROW_VALUE * np.eye(len(precisions))
        design = np.vstack([start.design(self.sample.features, self.sample.frame), prior_rows])
        y = np.append(self.sample.y, np.full(len(precisions), neutral_outcome))
        weight = np.append(self.sample.weight, precisions / information / _PRIOR_ROW_VALUE**2)
        with warnings.catch_warnings():
            # Salaries that all grow alike leave no residual, which statsmodels takes for a separation.
            warnings.simplefilter("ignore")
            model = sm.GLM(y, design, family, var_weights=weight)
            results = model.fit(start_params=start.coefficients, maxiter=20, tol=1e-5, wls_method="pinv")
        if not results.converged:
            raise messages.glm_does_not_converge(self.sample.law)
        return FinalGlm(self._as_law(start.terms, np.asarray(results.params)), results)

    def _as_law(self, terms: tuple[Term, ...], coefficients: np.ndarray) -> YearlyLaw:
        """The law keeps only the covariates and the knots that it reads."""
        covariates = {covariate for term in terms for covariate, _ in term}
        if self.sample.never:
            covariates.add("category")
        features = [feature for feature in self.sample.features if feature.name in covariates]
        knots = {name: knots for name, knots in self.knots.items() if main_effect(name, "curve") in terms}
        model = Linear(link=self.sample.link, terms=terms, knots=knots, coefficients=coefficients)
        return self.sample.as_law("glm", features, model)


def spline_knots(sample: Sample) -> dict[str, tuple[float, ...]]:
    """The knots of each number that can have a spline. The year never has one: its trend is a line.

        knots = the quantiles at 3%, 15%, 35%, 60%, 80% and 97% of the covariate, to two decimals

    A number can have a spline if it takes more than ten values, and if three of its knots are distinct. A feature that
    has `levels` is a label, and has none.
    """
    knots_by_covariate = {}
    for feature in sample.features:
        if feature.levels or feature.name == "year":
            continue
        if sample.frame[feature.name].nunique() <= _MOST_VALUES_WITHOUT_SPLINE:
            continue
        knots = np.unique(np.nanquantile(feature.numbers(sample.frame), _KNOT_QUANTILES).round(2))
        if len(knots) >= _FEWEST_KNOTS:
            knots_by_covariate[feature.name] = tuple(knots.tolist())
    return knots_by_covariate
