"""Which factors change the exit rates, by Cox models.

A factor is a column that splits the claims into levels: a segment column, the band of age at entry, or one of
`--factors`. See docs/dossier.md.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from sojourn.common.normal import Z95
from sojourn.common.notices import Notice
from sojourn.common.small_groups import SMALLEST_GROUP
from sojourn.estimation.maintenance.dossier import messages
from sojourn.estimation.maintenance.dossier.age_bands import age_bands
from sojourn.estimation.maintenance.dossier.chi_square import ChiSquare
from sojourn.estimation.maintenance.dossier.segmentation.cox import CoxFit, fit_cox
from sojourn.estimation.maintenance.dossier.segmentation.log_rank import log_rank
from sojourn.estimation.maintenance.dossier.segmentation.profiles import Profiles, count_profiles
from sojourn.estimation.maintenance.raw import on_periods
from sojourn.records.cells.text import Labels
from sojourn.records.claims.reading import Claims
from sojourn.records.claims.spells import Spells
from sojourn.settings.maintenance import MaintenanceSettings

# A factor matters if its p-value is below the first, and the exit rates of two of its levels are in the second ratio
# or more. On a large file, the test alone would flag differences that are too small to move a reserve.
SIGNIFICANCE_LEVEL = 0.01
LEAST_SPREAD = 1.05
AGE_FACTOR = "entry_age"
_MOST_LEVELS = 50
# A standard error this large means that the level has no exit, or nothing to be compared with.
_UNBOUNDED_ERROR = 20


class FactorTest(NamedTuple):
    """One row of factors.csv. Each of the three tests has its chi-square statistic and its p-value.

    Attributes:
        factor: The name of the factor.
        degrees: The degrees of freedom of the likelihood-ratio test.
        spread: The exit rate of the level that leaves fastest, over that of the slowest.
        matters: Whether the effect is both significant and large enough.
    """

    factor: str
    degrees: float
    spread: float
    likelihood_ratio: float
    likelihood_ratio_p: float
    log_rank: float
    log_rank_p: float
    proportionality: float
    proportionality_p: float
    matters: bool


class LevelEffect(NamedTuple):
    """One row of factor_levels.csv.

    Attributes:
        factor: The name of the factor.
        level: The name of the level.
        exits: The exits of the claims at that level.
        coefficient: Its β in the Cox model: 0 for the reference level, and NaN if it cannot be estimated.
        std_error: The standard error of β.
        ratio: The level's exit rate over that of the reference level.
        lower: The lower end of the 95% interval of that ratio.
        upper: The upper end.
    """

    factor: str
    level: str
    exits: float
    coefficient: float
    std_error: float
    ratio: float
    lower: float
    upper: float


@dataclass(frozen=True)
class FactorAnalysis:
    """A test for each factor, the effect of each of its levels, and the warnings that follow from them."""

    tests: Sequence[FactorTest] = ()
    effects: Sequence[LevelEffect] = ()
    notices: Sequence[Notice] = ()

    def tables(self) -> dict[str, pd.DataFrame]:
        return {"factors": pd.DataFrame(self.tests), "factor_levels": pd.DataFrame(self.effects)}


class _Comparison(NamedTuple):
    """What one Cox model is for: the factors that it tests, those that it adjusts for, and those of its strata."""

    tested: Sequence[str]
    adjusted_for: Sequence[str]
    stratified_by: Sequence[str]


class _Term(NamedTuple):
    """What one coefficient stands for: a level of a factor, by its number."""

    factor: str
    level: int


@dataclass(frozen=True)
class _Model:
    """A fitted Cox model. `design` is [profile, term], and is 1 where the profile has the term's level."""

    profiles: Profiles
    stratified_by: Sequence[str]
    terms: list[_Term]
    design: np.ndarray
    fit: CoxFit

    def terms_of(self, factor: str) -> np.ndarray:
        """Whether each term belongs to this factor."""
        return np.array([term.factor == factor for term in self.terms])

    @property
    def estimated(self) -> np.ndarray:
        """Whether each term has a coefficient worth showing."""
        return self.fit.std_errors < _UNBOUNDED_ERROR


def analyse_factors(claims: Claims, settings: MaintenanceSettings) -> FactorAnalysis:
    """Test every factor, and warn of those that matter and that the retained law does not read."""
    # The other methods are used where days within a period mean nothing, so the models do not read them.
    spells = claims.spells if settings.method == "exact" else on_periods(claims.spells, settings.period)
    factors = _factors(claims, spells, settings.by)
    if not factors or not spells.event.any():
        return FactorAnalysis()
    profiles = count_profiles(spells, {name: labels.codes for name, labels in factors.items()})
    if profiles is None:
        return FactorAnalysis(notices=[messages.factors_skipped(list(factors))])
    skipped = [name for name, labels in factors.items() if len(labels.names) > _MOST_LEVELS]
    notices = [messages.factors_skipped(skipped)] if skipped else []

    tests = []
    effects = []
    for comparison in _comparisons([name for name in factors if name not in skipped], settings.by):
        model = _fit_model(profiles, comparison)
        for factor in comparison.tested:
            # A factor with a single level has no term, and nothing to test.
            if model is not None and model.terms_of(factor).any():
                tests.append(_test_factor(model, factor))
                effects += _level_effects(model, factor, factors[factor].names)
    return FactorAnalysis(tests, effects, [*notices, *_ignored_factors(tests, settings)])


def _factors(claims: Claims, spells: Spells, by: Sequence[str]) -> dict[str, Labels]:
    """The level of each claim, for each segment column, then for age, then for each of `--factors`."""
    factors = {}
    for position, name in enumerate(by):
        levels, level_of_segment = np.unique([segment[position] for segment in claims.segments], return_inverse=True)
        factors[name] = Labels(level_of_segment[spells.traits["segment"]], tuple(map(str, levels)))
    if "age" in spells.traits:
        factors[AGE_FACTOR] = age_bands(spells.traits["age"])
    for name, level_names in claims.levels.items():
        factors[name] = Labels(spells.traits[f"factor:{name}"], level_names)
    return factors


def _comparisons(factors: Sequence[str], by: Sequence[str]) -> list[_Comparison]:
    """Each segment column is tested within strata of the others, adjusted for the further factors.

    Those further factors are then tested together, within segments.
    """
    further = [name for name in factors if name not in by]
    comparisons = []
    for name in factors:
        if name in by:
            other_columns = [column for column in by if column != name]
            comparisons.append(_Comparison(tested=[name], adjusted_for=further, stratified_by=other_columns))
    return [*comparisons, _Comparison(tested=further, adjusted_for=[], stratified_by=by)]


def _fit_model(profiles: Profiles, comparison: _Comparison) -> _Model | None:
    """Fit a Cox model on the factors that a comparison tests or adjusts for. None if there is no term.

        force of exit = that of the claim's stratum × exp(Σ over terms of β × x)

    There is one term for each level of each factor but its reference, which is its level with most exits. x is 1 for a
    profile (a combination of levels) that has the term's level, and otherwise 0. There is a stratum for each
    combination of the factors `stratified_by`. β maximises the partial likelihood, with Efron's ties.
    """
    terms = []
    for factor in (*comparison.tested, *comparison.adjusted_for):
        exits = profiles.exits_by_level(factor)
        terms += [_Term(factor, level) for level in exits.index if level != exits.idxmax()]
    if not terms:
        return None
    design = np.column_stack([profiles.levels[term.factor] == term.level for term in terms]).astype(float)
    fit = fit_cox(profiles.strata(comparison.stratified_by, design))
    return _Model(profiles=profiles, stratified_by=comparison.stratified_by, terms=terms, design=design, fit=fit)


def _test_factor(model: _Model, factor: str) -> FactorTest:
    """Test one factor of a Cox model, and measure how far apart its levels are.

        likelihood ratio = 2 × (ln L with the factor − ln L without it)
        spread           = exp(largest β − smallest β), where the reference has β = 0
        matters          = the likelihood ratio has p < 1%, and spread ≥ 1.05

    L is the partial likelihood at its maximum, and exp(β) is a level's exit rate over the reference's. The likelihood
    ratio is a χ², with a degree of freedom for each coefficient that the factor adds. A level whose β has no standard
    error, or one of 20 or more, is left out of the spread and of the test of proportionality. The spread also
    leaves out a level with under five exits, whose β is mostly chance.

    The log-rank test has the same strata, but does not adjust for the other factors. The test of proportionality is
    Grambsch and Therneau's score test that θ = 0, where the factor's coefficients are β + θ × ln(day).
    """
    in_factor = model.terms_of(factor)
    without = fit_cox(model.profiles.strata(model.stratified_by, model.design[:, ~in_factor]))
    gain = model.fit.log_likelihood - without.log_likelihood
    likelihood_ratio = ChiSquare(max(2 * gain, 0), model.fit.degrees - without.degrees)
    rank_test = log_rank(model.profiles.strata(model.stratified_by, model.design[:, in_factor]))
    estimated = in_factor & model.estimated
    proportionality = model.fit.proportionality(np.flatnonzero(estimated))
    exits = model.profiles.exits_by_level(factor)
    has_enough_exits = np.array([term.factor == factor and exits[term.level] >= SMALLEST_GROUP for term in model.terms])
    spread = np.exp(np.ptp(np.append(model.fit.coefficients[estimated & has_enough_exits], 0)))
    return FactorTest(
        factor=factor,
        degrees=likelihood_ratio.degrees,
        spread=spread,
        likelihood_ratio=likelihood_ratio.statistic,
        likelihood_ratio_p=likelihood_ratio.p_value,
        log_rank=rank_test.statistic,
        log_rank_p=rank_test.p_value,
        proportionality=proportionality.statistic,
        proportionality_p=proportionality.p_value,
        matters=bool(likelihood_ratio.p_value < SIGNIFICANCE_LEVEL and spread >= LEAST_SPREAD),
    )


def _level_effects(model: _Model, factor: str, level_names: Sequence[str]) -> list[LevelEffect]:
    """Each level's exit rate over that of the reference, exp(β), with the 95% interval exp(β ± 1.96 × error).

    β is the level's coefficient in the Cox model, and the error is its standard error. The reference level has β = 0
    and no interval. A level that cannot be estimated, or whose error is 20 or more, has a NaN ratio.
    """
    effects = []
    for level, exits in model.profiles.exits_by_level(factor).items():
        beta, error = _coefficient_and_error(model, _Term(factor, level))
        ratio, lower, upper = np.exp([beta, beta - Z95 * error, beta + Z95 * error])
        effect = LevelEffect(
            factor=factor,
            level=level_names[level],
            exits=exits,
            coefficient=beta,
            std_error=error,
            ratio=ratio,
            lower=lower,
            upper=upper,
        )
        effects.append(effect)
    return effects


def _coefficient_and_error(model: _Model, term: _Term) -> tuple[float, float]:
    if term not in model.terms:
        # This is the reference level.
        return 0.0, np.nan
    position = model.terms.index(term)
    if not model.estimated[position]:
        return np.nan, np.nan
    return model.fit.coefficients[position], model.fit.std_errors[position]


def _ignored_factors(tests: Sequence[FactorTest], settings: MaintenanceSettings) -> list[Notice]:
    """A warning for each factor that matters, and that the retained law does not read."""
    read_by_law = set(settings.by)
    if settings.by_age:
        read_by_law.add(AGE_FACTOR)
    notices = []
    for test in tests:
        if test.matters and test.factor not in read_by_law:
            flags = settings.with_whittaker("--by-age") if test.factor == AGE_FACTOR else f"--by {test.factor}"
            notices.append(messages.factor_ignored(test.factor, gap=test.spread - 1, flags=flags))
    return notices
