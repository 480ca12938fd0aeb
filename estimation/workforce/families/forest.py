"""The random forest: the mean of many regression trees. See docs/workforce.md."""

import math
from typing import NamedTuple

import optuna
from sklearn.ensemble import RandomForestRegressor

from sojourn.bundle.features import tree_matrix
from sojourn.bundle.yearly import YearlyLaw
from sojourn.estimation.workforce.families.cart import shrunk_outcomes
from sojourn.estimation.workforce.families.flattening import from_scikit_learn
from sojourn.estimation.workforce.families.search import Parameters, best_trial
from sojourn.estimation.workforce.samples import Sample
from sojourn.estimation.workforce.validation.folds import Fold
from sojourn.estimation.workforce.validation.losses import mean_loss

_TREES = 120
_MOST_ROWS_A_TREE = 40_000
# A forest is slow to fit and has only two settings. So its trials have fewer trees, and are a third as many.
_TREES_OF_A_TRIAL = 30
_BOOSTING_TRIALS_A_TRIAL = 3
_FIRST_GUESS = {"min_samples_leaf": 60, "max_features": 0.4}


class FittedForest(NamedTuple):
    """The `law`, and scikit-learn's own `estimator`, which predicts alike."""

    law: YearlyLaw
    estimator: RandomForestRegressor


def fit_forest(sample: Sample, parameters: Parameters, seed: int, trees: int = _TREES) -> FittedForest:
    """Grow each tree on a bootstrap draw of at most 40,000 rows. `parameters` are those of `tune_forest`."""
    estimator = RandomForestRegressor(
        n_estimators=trees,
        max_samples=min(len(sample), _MOST_ROWS_A_TREE),
        n_jobs=-1,
        random_state=seed,
        **parameters,
    )
    estimator.fit(tree_matrix(sample.features, sample.frame), shrunk_outcomes(sample), sample_weight=sample.weight)
    law = sample.as_law("forest", sample.features, from_scikit_learn(estimator.estimators_))
    return FittedForest(law, estimator)


def tune_forest(fold: Fold, trials: int, seed: int) -> Parameters:
    """The fewest rows of a leaf, and the share of the columns tried at each split, that give the lowest test loss."""

    def loss(trial: optuna.Trial) -> float:
        parameters = {
            "min_samples_leaf": trial.suggest_int("min_samples_leaf", 20, 300, log=True),
            "max_features": trial.suggest_float("max_features", 0.2, 0.7),
        }
        return mean_loss(fold.test, fit_forest(fold.train, parameters, seed, _TREES_OF_A_TRIAL).law)

    return best_trial(loss, _FIRST_GUESS, math.ceil(trials / _BOOSTING_TRIALS_A_TRIAL), seed).params
