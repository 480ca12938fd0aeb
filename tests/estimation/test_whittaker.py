"""Whittaker-Henderson graduation in two dimensions. Values from R are printed by tests/r/graduation.R."""

import numpy as np
import pytest
from scipy.special import expit, logit

from sojourn.estimation.whittaker import whittaker


def test_two_dimensions_against_mgcv():
    age, period = np.indices((8, 10))
    exposure = 400.0 - 30 * period + 10 * age
    exits = (
        np.round(exposure * expit(-0.5 - np.sqrt(period) / 2 + np.sin(age / 2) / 3))
        + (7 * age + 11 * period**2) % 23
        - 11
    )
    chosen = whittaker(exits, exposure)
    assert (chosen.smoothing, chosen.age_smoothing) == pytest.approx((29.7541798, 29.0902316), rel=0.03)
    fixed, cells = whittaker(exits, exposure, (), 29.7541798, 29.0902316), [0, 19, 44, 79]
    assert fixed.rates.T.ravel()[cells] == pytest.approx([0.347778373, 0.296242176, 0.208497157, 0.139769770], rel=1e-6)
    assert fixed.error.T.ravel()[cells] == pytest.approx(
        [0.0911127770, 0.0622917344, 0.0696264229, 0.1540252474], rel=1e-6
    )
    assert fixed.leverage.sum() == pytest.approx(24.9264489, rel=1e-6)
    assert logit(fixed.draws(np.random.default_rng(0), 4000)).std(axis=0) == pytest.approx(fixed.error, rel=0.05)
