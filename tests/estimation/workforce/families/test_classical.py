"""The classical table."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from support.censuses import (
    samples_with_gaps,
)

from sojourn.estimation.workforce.families.classical import fit_classical, graduated_rates


@pytest.fixture
def samples():
    return samples_with_gaps()


def test_classical_table_reaches_zero_and_leaves_the_young_alone(samples):
    sample = samples["turnover"]
    law, whole = replace(fit_classical(sample), zero_age=55), fit_classical(sample).predict(sample.frame)
    assert sample.weight @ whole == pytest.approx(sample.y.sum())
    young = (sample.frame["age"] < 51).to_numpy()
    assert law.predict(sample.frame)[young] == pytest.approx(whole[young])
    assert (law.predict(pd.DataFrame({"age": [54.9, 55, 80], "category": "Cadre"})) > 0).tolist() == [
        True,
        False,
        False,
    ]


def test_a_small_category_is_drawn_towards_the_common_curve():
    """Each category has 1,000 years at flat rates of 2% and 8%, so each expects 50 events at the common 5%."""
    exposure = np.full((10, 2), 100.0)
    rates = graduated_rates(exposure * [0.02, 0.08], exposure)
    np.testing.assert_allclose(rates, np.tile([0.05 * 30 / 60, 0.05 * 90 / 60], (10, 1)), rtol=1e-3)
