"""Each family: the bundle against the library's own predictions, and what is particular to it."""

import json
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf
import xgboost
from sklearn.tree import DecisionTreeRegressor
from support.libraries import FITTING

from sojourn.bundle.archive import make_bundle
from sojourn.bundle.features import tree_matrix
from sojourn.bundle.manifest import Provenance
from sojourn.estimation.workforce import glm, trees
from sojourn.estimation.workforce.balancing import balanced
from sojourn.estimation.workforce.classical import fit_classical
from sojourn.estimation.workforce.flattening import from_scikit_learn
from sojourn.estimation.workforce.resampling import fit_resampled, resampled
from sojourn.estimation.workforce.scores import measures, plan, roc_threshold, simplest_close_to_best
from sojourn.estimation.workforce.targets import build_targets
from sojourn.fixtures import synthetic_census
from sojourn.records.census.flags import flag_rows
from sojourn.records.census.panel import read_panel
from sojourn.settings.workforce import WorkforceSettings

BOOSTED = {"max_depth": 4, "rounds": 80}
EVALUATE = """
import json, sys
import pandas as pd
from sojourn.bundle import load_bundle
laws, frame = load_bundle("laws.bundle").laws, pd.read_parquet("frame.parquet")
print(json.dumps([{name: law.predict(frame).tolist() for name, law in laws.items()}, list(sys.modules)]))
"""


def samples_of(census, **settings):
    settings = WorkforceSettings.parse(settings)
    return build_targets(flag_rows(read_panel([census], settings), 0.5)[0], True, None, settings).samples


@pytest.fixture(scope="module")
def samples():
    """With gaps in a number and in a category, both of which tell something of the outcome."""
    census, random = synthetic_census(1500, seed=1), np.random.default_rng(0)
    absent = random.random(len(census)) < np.where(census["exit_reason"].notna(), 0.3, 0.1)
    census["rating"] = np.where(absent, np.nan, random.normal(size=len(census)) - census["exit_reason"].notna())
    census["sex"] = census["sex"].mask(random.random(len(census)) < 0.05)
    return samples_of(census, covariates="rating")


def test_bundle_equals_each_library_in_a_process_without_them(samples, tmp_path):
    frame = samples["turnover"].frame.iloc[::7]
    assert frame["rating"].isna().any()
    assert (frame["sex"] == "").any()
    laws, expected = {}, {}
    for use in ("turnover", "salary"):
        sample = samples[use]
        fits = {
            "glm": glm.Glm(sample).final(glm.select_terms(sample)[0]),
            "tree": trees.fit_tree(sample, {"alpha": 1e-4}, 0),
            "forest": trees.fit_forest(sample, {"min_samples_leaf": 30, "max_features": 0.4}, 0, 20),
            "boosting": trees.fit_boosting(sample, BOOSTED, 0, {}),
        }
        for family, (law, own) in fits.items():
            rows = law.model.design(law.features, frame) if family == "glm" else tree_matrix(law.features, frame)
            laws[f"{use}.{family}"] = law
            expected[f"{use}.{family}"] = own.predict(xgboost.DMatrix(rows) if family == "boosting" else rows) - (
                use == "salary"
            )
    make_bundle(laws, Provenance()).save(tmp_path / "laws.bundle")
    frame.drop(columns="pay").to_parquet(tmp_path / "frame.parquet")
    run = subprocess.run([sys.executable, "-c", EVALUATE], cwd=tmp_path, capture_output=True, check=True)
    predictions, modules = json.loads(run.stdout)
    assert not FITTING & set(modules)
    for name, values in expected.items():
        assert np.ptp(values) > 0.005
        np.testing.assert_allclose(predictions[name], values, atol=1e-6, rtol=0, err_msg=name)


def test_odds_ratios_and_tests_against_a_formula_fit(samples):
    """The vague priors move these figures by less than one part in a thousand."""
    sample = replace(samples["turnover"], names=("work_rate", "company"), weight=np.ones(len(samples["turnover"])))
    commonest_first = sample.frame["company"].value_counts().index.tolist()
    data = sample.frame.assign(y=sample.y, company=sample.frame["company"].cat.reorder_categories(commonest_first))
    full, smaller = (smf.logit(formula, data).fit(disp=0) for formula in ("y ~ work_rate + company", "y ~ work_rate"))
    law, results = glm.Glm(sample).final(glm.Glm(sample).main_effects())
    ratios = glm.ratios(law, results.cov_params(), sample).set_index("value")
    expected = np.exp([full.params["company[T.S04]"], *full.conf_int().loc["company[T.S04]"]])
    assert ratios.loc["S04", ["ratio", "lower", "upper"]].tolist() == pytest.approx(expected.tolist(), rel=1e-3)
    tests = glm.select_terms(sample)[1].set_index("term")
    assert tests.loc["company", "likelihood_ratio"] == pytest.approx(2 * (full.llf - smaller.llf), rel=1e-3)


@pytest.mark.parametrize("use", ["turnover", "salary", "promotion"])
def test_the_glm_that_is_kept_is_the_one_that_was_validated(samples, use):
    """statsmodels and the search's own solver maximise the same penalised likelihood, splines and all."""
    model = glm.Glm(samples[use])
    kept, validated = model.final(model.main_effects())[0], model.law(model.main_effects())
    np.testing.assert_allclose(kept.predict(samples[use].frame), validated.predict(samples[use].frame), atol=2e-4)


def test_selection_keeps_what_drew_the_data(samples):
    kept = set(map(glm.term_name, glm.select_terms(samples["turnover"])[0]))
    assert {"spline(age)", "spline(service)", "company", "rating", "missing(rating)"} <= kept


def test_level_with_no_events_is_penalised(samples):
    sample = samples["turnover"]
    sample = replace(sample, y=np.where(sample.frame["company"] == "S12", 0, sample.y), names=("company",))
    law, _ = glm.Glm(sample).final([(("company", "levels"),)])
    assert np.abs(law.model.coefficients).max() < 5
    assert 0.0005 < law.predict(pd.DataFrame({"company": ["S12"]})).item() < 0.01


def test_pruning_is_scikit_learns(samples):
    sample = samples["turnover"]
    matrix = np.nan_to_num(tree_matrix(sample.features(), sample.frame))
    whole, pruned = (
        DecisionTreeRegressor(max_leaf_nodes=100, ccp_alpha=alpha, random_state=0).fit(matrix, sample.y)
        for alpha in (0, 1e-4)
    )
    model = from_scikit_learn([whole], trees.pruned_nodes(whole.tree_, 1e-4))
    assert 3 < pruned.get_n_leaves() < 100
    filled = sample.frame.fillna({"rating": 0})
    np.testing.assert_allclose(model.predict(sample.features(), filled), pruned.predict(matrix))


def test_monotone_constraint(samples):
    law, _ = trees.fit_boosting(samples["turnover"], BOOSTED, 0, {"age": "down"})
    law = balanced(law, samples["turnover"], {"age": "down"})
    for _, row in samples["turnover"].frame.iloc[::2000].iterrows():
        rates = law.predict(pd.DataFrame([row] * 45).assign(age=np.arange(20, 65)))
        assert (np.diff(rates) <= 0).all()
        assert rates[0] > rates[-1]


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


@pytest.mark.parametrize("kind", ["under", "over", "smote"])
@pytest.mark.parametrize("use", ["turnover", "promotion"])
def test_resampled_models_are_recalibrated(large_samples, use, kind):
    sample = large_samples[use]
    assert resampled(sample.take(np.arange(20_000)), kind, 0).y.mean() == pytest.approx(1 / 3, abs=0.001)
    law = fit_resampled(
        sample, kind, lambda rows: trees.fit_boosting(rows, {"max_depth": 3, "rounds": 40}, 0, {})[0], 0
    )
    assert np.average(law.predict(sample.frame), weights=sample.weight) == pytest.approx(sample.mean, rel=0.1)
    assert replace(law, calibration=None).predict(sample.frame).mean() > 2 * sample.mean


def test_made_up_leavers_have_blanks_as_often_as_real_ones(samples):
    sample = samples["turnover"]
    made = resampled(sample, "smote", 0).frame[len(sample) :]
    real = sample.frame[sample.y == 1]
    assert made["rating"].isna().mean() == pytest.approx(real["rating"].isna().mean(), abs=0.002)
    assert (made["sex"] == "").mean() == pytest.approx((real["sex"] == "").mean(), abs=0.002)


def test_a_balanced_tree_expects_the_resignations_of_older_staff(samples):
    """A tree cut back to its root gives everybody one rate."""
    sample = samples["turnover"]
    law = balanced(trees.fit_tree(sample, {"alpha": 1}, 0)[0], sample, {})
    for rows in (sample.frame["age"] >= 50, sample.frame["service"] >= 12):
        expected = sample.weight[rows] @ law.predict(sample.frame[rows])
        assert expected == pytest.approx(sample.y[rows].sum(), rel=0.05)


@pytest.fixture(scope="module")
def large_samples():
    return samples_of(synthetic_census(seed=2))


def test_folds_never_look_ahead(samples):
    split = plan(samples["turnover"], 0)
    assert [fold.test.frame["year"].unique().tolist() for fold in (*split.folds, split.held_out)] == [
        [2021],
        [2022],
        [2023],
        [2024],
    ]
    for fold in (*split.folds, split.tuning, split.held_out):
        assert fold.train.frame["year"].max() < fold.test.frame["year"].min()
    assert split.tuning.test.frame["year"].max() == 2023


def test_one_standard_error_rule_by_hand():
    """The gaps to the last model have means 1 and 0.1, and standard errors 0 and 0.5."""
    losses = np.array([[2, 2, 2, 2], [2.1, 0.1, 2.1, 0.1], [1, 1, 1, 1]])
    chosen, gaps, errors = simplest_close_to_best(losses, np.ones(4))
    assert (chosen, gaps.tolist(), errors.tolist()) == (1, pytest.approx([1, 0.1, 0]), pytest.approx([0, 0.5, 0]))


def test_years_that_disagree_widen_the_error():
    """Every row of a year has the same gap: 3 in one year, −1 in the other. Its mean of 1 rests on two years only."""
    losses, years = np.array([np.repeat([4.0, 0.0], 50), np.ones(100)]), np.repeat([2020, 2021], 50)
    assert simplest_close_to_best(losses, np.ones(100))[0] == 1
    chosen, _, errors = simplest_close_to_best(losses, np.ones(100), years)
    assert (chosen, errors[0]) == (0, pytest.approx(2))


def test_measures_by_hand(samples):
    y, predicted = np.array([0.0, 0, 1, 1]), np.array([0.1, 0.5, 0.4, 0.8])
    scores = measures(replace(samples["turnover"], y=y, weight=np.ones(4)), predicted, 0.45)
    assert [scores[name] for name in ("log_loss", "brier", "auc")] == pytest.approx(
        [-np.log(0.9 * 0.5 * 0.4 * 0.8) / 4, 0.165, 0.75]
    )
    assert [scores[f"{a}_{b}"] for a in ("true", "false") for b in ("positives", "negatives")] == [1, 1, 1, 1]
    assert roc_threshold(y, np.array([0.1, 0.2, 0.4, 0.8])) == 0.4
    growth = replace(samples["salary"].take(np.arange(2)), y=np.array([1.01, 1.05]))
    scores = measures(growth, np.array([1.02, 1.04]), None)
    assert [scores[name] for name in ("rmse", "mae", "r2")] == pytest.approx([0.01, 0.01, 0.75])
