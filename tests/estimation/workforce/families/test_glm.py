"""The GLM: its ratios and tests against statsmodels' formulas, its priors, and its estimation error."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf
from support.censuses import (
    rows_at,
    samples_with_gaps,
)

from sojourn.estimation.workforce.families.estimation_error import with_estimation_error
from sojourn.estimation.workforce.families.glm import Glm, main_effect
from sojourn.estimation.workforce.families.glm_ratios import effect_ratios
from sojourn.estimation.workforce.families.glm_selection import select_terms, term_name


@pytest.fixture
def samples():
    return samples_with_gaps()


def test_odds_ratios_and_tests_against_a_formula_fit(samples):
    """The vague priors move these figures by less than one part in a thousand."""
    sample = replace(samples["turnover"], names=("work_rate", "company"), weight=np.ones(len(samples["turnover"])))
    commonest_first = sample.frame["company"].value_counts().index.tolist()
    data = sample.frame.assign(y=sample.y, company=sample.frame["company"].cat.reorder_categories(commonest_first))
    full, smaller = (smf.logit(formula, data).fit(disp=0) for formula in ("y ~ work_rate + company", "y ~ work_rate"))
    law, results = Glm(sample).final(Glm(sample).main_effects())
    ratios = effect_ratios(law, results.cov_params(), sample).set_index("value")
    expected = np.exp([full.params["company[T.S04]"], *full.conf_int().loc["company[T.S04]"]])
    assert ratios.loc["S04", ["ratio", "lower", "upper"]].tolist() == pytest.approx(expected.tolist(), rel=1e-3)
    tests = select_terms(sample).tests.set_index("term")
    assert tests.loc["company", "likelihood_ratio"] == pytest.approx(2 * (full.llf - smaller.llf), rel=1e-3)


@pytest.mark.parametrize("use", ["turnover", "salary", "promotion"])
def test_the_glm_that_is_kept_is_the_one_that_was_validated(samples, use):
    """statsmodels and the search's own solver maximise the same penalised likelihood, splines and all."""
    model = Glm(samples[use])
    kept = model.final(model.main_effects()).law
    validated = model.law(model.main_effects())
    np.testing.assert_allclose(kept.predict(samples[use].frame), validated.predict(samples[use].frame), atol=2e-4)


def test_selection_keeps_what_drew_the_data(samples):
    kept = set(map(term_name, select_terms(samples["turnover"]).terms))
    assert {"spline(age)", "spline(service)", "company", "rating", "missing(rating)"} <= kept


def test_level_with_no_events_is_penalised(samples):
    sample = samples["turnover"]
    sample = replace(sample, y=np.where(sample.frame["company"] == "S12", 0, sample.y), names=("company",))
    law = Glm(sample).final([main_effect("company", "levels")]).law
    assert np.abs(law.model.coefficients).max() < 5
    assert 0.0005 < law.predict(pd.DataFrame({"company": ["S12"]})).item() < 0.01


def test_the_error_of_a_single_rate_is_binomial():
    """With 20 events in 100 rows, the logit has a standard error of 1 / √(100 × 0.2 × 0.8)."""
    sample = rows_at([40] * 100, [1] * 20 + [0] * 80)
    law = with_estimation_error(Glm(sample).law([]), sample)
    assert law.error.coefficients.item() == pytest.approx(0.25)
