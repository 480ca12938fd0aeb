"""Resampled models give true probabilities, and keep what a blank means."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from support.censuses import (
    samples_with_gaps,
    targets_of,
)

from sojourn.estimation import fit_workforce
from sojourn.estimation.workforce.families.boosting import fit_boosting
from sojourn.estimation.workforce.families.resampling import fit_resampled, resampled
from sojourn.fixtures import synthetic_census
from sojourn.simulation import predict


@pytest.fixture
def samples():
    return samples_with_gaps()


@pytest.fixture(scope="module")
def large_samples():
    return targets_of(synthetic_census(seed=2)).samples


@pytest.mark.parametrize("kind", ["under", "over", "smote"])
@pytest.mark.parametrize("use", ["turnover", "promotion"])
def test_resampled_models_are_recalibrated(large_samples, use, kind):
    sample = large_samples[use]
    assert resampled(sample.take(np.arange(20_000)), kind, 0).y.mean() == pytest.approx(1 / 3, abs=0.001)
    law = fit_resampled(sample, kind, lambda rows: fit_boosting(rows, {"max_depth": 3, "rounds": 40}, 0, {}).law, 0)
    assert np.average(law.predict(sample.frame), weights=sample.weight) == pytest.approx(sample.mean, rel=0.1)
    assert replace(law, calibration=None).predict(sample.frame).mean() > 2 * sample.mean


def test_made_up_leavers_have_blanks_as_often_as_real_ones(samples):
    sample = samples["turnover"]
    made = resampled(sample, "smote", 0).frame[len(sample) :]
    real = sample.frame[sample.y == 1]
    assert made["rating"].isna().mean() == pytest.approx(real["rating"].isna().mean(), abs=0.002)
    assert (made["sex"] == "").mean() == pytest.approx((real["sex"] == "").mean(), abs=0.002)


@pytest.mark.parametrize("kind", ["over", "smote"])
def test_a_blank_keeps_its_meaning_under_resampling(kind):
    """25% of those with no bonus recorded resign, and 5% of the others."""
    random = np.random.default_rng(0)
    blank = random.random(8000) < 0.2
    census = pd.DataFrame({"year": 2024, "employee_id": range(8000), "age": random.uniform(25, 50, 8000)})
    census["bonus"] = np.where(blank, np.nan, random.lognormal(8, 0.7, 8000))
    census["exit_reason"] = np.where(random.random(8000) < np.where(blank, 0.25, 0.05), "resignation", "")
    options = {"covariates": "bonus", "models": "glm", "resample": kind, "last_year": "known"}
    bundle = fit_workforce(census, select={"turnover": f"glm+{kind}"}, **options).bundle
    predicted = predict(bundle, census).table["turnover"]
    assert [predicted[~blank].mean(), predicted[blank].mean()] == pytest.approx([0.05, 0.25], rel=0.12)
