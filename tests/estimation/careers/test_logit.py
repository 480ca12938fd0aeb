"""One logit."""

import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.special import expit
from statsmodels.discrete.discrete_model import Logit

from sojourn.estimation.careers.logit import fit_logit, intercept_shift


def test_large_logit_against_statsmodels():
    """Past 300,000 rows, the sums are compiled and the start comes from a subsample."""
    random = np.random.default_rng(2)
    design = np.vstack([np.ones(310_000), random.normal(40, 10, 310_000), random.integers(0, 2, 310_000)])
    y = random.random(310_000) < 1 / (1 + np.exp(4 - 0.03 * design[1] - design[2]))
    ours, theirs = fit_logit(design, y), Logit(y, design.T).fit(disp=False)
    np.testing.assert_allclose([ours.coefficients, ours.errors], [theirs.params, theirs.bse], rtol=1e-6)


def test_a_repeated_or_constant_regressor_is_left_out():
    """One in four takes the outcome where x is 0, and three in four where it is 1."""
    x = np.repeat([0.0, 1.0], 4)
    y = np.array([1, 0, 0, 0, 1, 1, 1, 0], dtype=bool)
    logit = fit_logit(np.vstack([np.ones(8), x, 1 - 2 * x, np.full(8, 0.1)]), y)
    assert logit.coefficients == pytest.approx([np.log(1 / 3), np.log(9), 0, 0])
    assert np.isnan(logit.errors).tolist() == [False, False, True, True]


def test_the_shift_of_a_thin_segment_against_scipy():
    log_odds = np.array([-2.0, -1.0, 0.5])
    expected = brentq(lambda shift: 2 - expit(log_odds + shift).sum() - shift, -5, 5, xtol=1e-14)
    chances = expit(log_odds + expected)
    error = 1 / np.sqrt(1 + (chances * (1 - chances)).sum())
    assert intercept_shift(log_odds, np.array([True, False, True])) == pytest.approx((expected, error), rel=1e-12)
