"""Trees, forests and boosting: the bundle against each library's own predictions, pruning and constraints."""

import json
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
import xgboost
from sklearn.tree import DecisionTreeRegressor
from support import refused
from support.censuses import (
    rows_at,
    samples_with_gaps,
)
from support.libraries import FITTING

from sojourn.bundle.archive import make_bundle
from sojourn.bundle.features import tree_matrix
from sojourn.bundle.manifest import Provenance
from sojourn.estimation.workforce.families.balancing import balanced
from sojourn.estimation.workforce.families.boosting import fit_boosting
from sojourn.estimation.workforce.families.cart import fit_tree, pruned_nodes
from sojourn.estimation.workforce.families.flattening import from_scikit_learn
from sojourn.estimation.workforce.families.forest import fit_forest
from sojourn.estimation.workforce.families.glm import Glm
from sojourn.estimation.workforce.families.glm_selection import select_terms
from sojourn.estimation.workforce.families.monotone import FALLING, RISING, directions_of

BOOSTED = {"max_depth": 4, "rounds": 80}
EVALUATE = """
import json, sys
import pandas as pd
from sojourn.bundle import load_bundle
laws, frame = load_bundle("laws.bundle").laws, pd.read_parquet("frame.parquet")
print(json.dumps([{name: law.predict(frame).tolist() for name, law in laws.items()}, list(sys.modules)]))
"""


@pytest.fixture
def samples():
    return samples_with_gaps()


def test_bundle_equals_each_library_in_a_process_without_them(samples, tmp_path):
    frame = samples["turnover"].frame.iloc[::7]
    assert frame["rating"].isna().any()
    assert (frame["sex"] == "").any()
    laws, expected = {}, {}
    for use in ("turnover", "salary"):
        sample = samples[use]
        fits = {
            "glm": Glm(sample).final(select_terms(sample).terms),
            "tree": fit_tree(sample, alpha=1e-4, seed=0),
            "forest": fit_forest(sample, {"min_samples_leaf": 30, "max_features": 0.4}, 0, 20),
            "boosting": fit_boosting(sample, BOOSTED, 0, {}),
        }
        for family, (law, library_model) in fits.items():
            rows = law.model.design(law.features, frame) if family == "glm" else tree_matrix(law.features, frame)
            laws[f"{use}.{family}"] = law
            predicted = library_model.predict(xgboost.DMatrix(rows) if family == "boosting" else rows)
            expected[f"{use}.{family}"] = predicted - 1 if use == "salary" else predicted
    make_bundle(laws, Provenance()).save(tmp_path / "laws.bundle")
    frame.drop(columns="pay").to_parquet(tmp_path / "frame.parquet")
    run = subprocess.run([sys.executable, "-c", EVALUATE], cwd=tmp_path, capture_output=True, check=True)
    predictions, modules = json.loads(run.stdout)
    assert not FITTING & set(modules)
    for name, values in expected.items():
        assert np.ptp(values) > 0.005
        np.testing.assert_allclose(predictions[name], values, atol=1e-6, rtol=0, err_msg=name)


def test_pruning_is_scikit_learns(samples):
    sample = samples["turnover"]
    matrix = np.nan_to_num(tree_matrix(sample.features, sample.frame))
    whole, pruned = (
        DecisionTreeRegressor(max_leaf_nodes=100, ccp_alpha=alpha, random_state=0).fit(matrix, sample.y)
        for alpha in (0, 1e-4)
    )
    model = from_scikit_learn([whole], pruned_nodes(whole, 1e-4))
    assert 3 < pruned.get_n_leaves() < 100
    filled = sample.frame.fillna({"rating": 0})
    np.testing.assert_allclose(model.predict(sample.features, filled), pruned.predict(matrix))


def test_monotone_constraint(samples):
    law, _ = fit_boosting(samples["turnover"], BOOSTED, 0, {"age": FALLING})
    law = balanced(law, samples["turnover"], {"age": FALLING})
    for _, row in samples["turnover"].frame.iloc[::2000].iterrows():
        rates = law.predict(pd.DataFrame([row] * 45).assign(age=np.arange(20, 65)))
        assert (np.diff(rates) <= 0).all()
        assert rates[0] > rates[-1]


def test_a_constraint_names_a_number_of_its_own_law():
    sample = rows_at([30, 40], [0, 1])
    assert directions_of(sample, {"turnover:age": "up", "salary:service": "down"}) == {"age": RISING}
    with refused("unknown-monotone-covariate", "turnover:service", "'age'", setting="monotone"):
        directions_of(sample, {"turnover:service": "down"})


def test_a_balanced_tree_expects_the_resignations_of_older_staff(samples):
    """A tree cut back to its root gives everybody one rate."""
    sample = samples["turnover"]
    law = balanced(fit_tree(sample, alpha=1, seed=0).law, sample, {})
    for rows in (sample.frame["age"] >= 50, sample.frame["service"] >= 12):
        expected = sample.weight[rows] @ law.predict(sample.frame[rows])
        assert expected == pytest.approx(sample.y[rows].sum(), rel=0.05)
