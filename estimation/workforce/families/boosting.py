"""Gradient boosting, by XGBoost.

    logit(probability), or ln(expected ratio of salaries) = that of the sample's mean + Σ over the trees of a leaf

See docs/workforce.md.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import optuna
import xgboost

from sojourn.bundle.features import Feature, tree_matrix
from sojourn.bundle.yearly import YearlyLaw
from sojourn.estimation.workforce.families.flattening import from_xgboost
from sojourn.estimation.workforce.families.monotone import FREE, Directions
from sojourn.estimation.workforce.families.search import Parameters, best_trial
from sojourn.estimation.workforce.samples import Sample
from sojourn.estimation.workforce.validation.folds import Fold

_LEARNING_RATE = 0.1
_BINS_A_NUMBER = 64
_MOST_ROUNDS = 1_000
_ROUNDS_WITHOUT_GAIN = 25
_FIRST_GUESS = {"max_depth": 3, "min_child_weight": 10.0, "colsample_bynode": 0.7, "lambda": 10.0}
# XGBoost weighs a leaf by its information: about its events for a probability, but its rows for salaries.
_SALARY_ROWS_AN_EVENT = 10


class FittedBoosting(NamedTuple):
    """The `law`, and XGBoost's own `booster`, which predicts alike."""

    law: YearlyLaw
    booster: xgboost.Booster


def fit_boosting(sample: Sample, parameters: Parameters, seed: int, directions: Directions) -> FittedBoosting:
    """Fit `parameters["rounds"]` trees. The other parameters are XGBoost's own, as `tune_boosting` finds them.

        link(prediction) = link(the sample's mean outcome) + Σ over the trees of the leaf that the row reaches

    The link is the logit for a probability (`binary`), and the log for next year's salary over this year's. Each tree
    lowers the log-loss, or the Gamma deviance, weighted by exposure, at a learning rate of 0.1. `directions` name the
    covariates along which the law may only rise (1), or only fall (−1).
    """
    tuned = {name: value for name, value in parameters.items() if name != "rounds"}
    settings = _fixed_settings(sample, directions, seed) | tuned
    booster = xgboost.train(settings, _matrix(sample, sample.features), num_boost_round=int(parameters["rounds"]))
    start = _starting_value(sample)
    intercept = float(np.log(start / (1 - start) if sample.binary else start))
    model = from_xgboost(booster, sample.link, intercept)
    return FittedBoosting(sample.as_law("boosting", sample.features, model), booster)


def tune_boosting(fold: Fold, trials: int, seed: int, directions: Directions) -> Parameters:
    """The settings that give the lowest loss on the fold's test rows.

    They are the depth of a tree, the least weight of a leaf, the share of the columns tried at each split, and the
    ridge on leaves. Each trial stops when 25 more trees bring nothing, which also sets the number of `rounds`.

    The loss is the mean log-loss for a probability (`binary`), and the mean Gamma deviance for salaries, weighted by
    exposure. Optuna makes the `trials`, each of 1,000 trees at most. XGBoost weighs a leaf by about its events for a
    probability, but by its rows for salaries, whose least weight is therefore multiplied by 10.
    """
    # Built once, so that the trials share the binning of the data.
    train = _matrix(fold.train, fold.train.features)
    test = _matrix(fold.test, fold.train.features)
    fixed = _fixed_settings(fold.train, directions, seed)
    weight_unit = 1 if fold.train.binary else _SALARY_ROWS_AN_EVENT

    def loss(trial: optuna.Trial) -> float:
        """The test loss of one trial's settings, at its best number of trees.

        It is the mean log-loss of the test rows for a probability, or their mean Gamma deviance for salaries, weighted
        by exposure. Trees are added until 25 more bring nothing, up to 1,000. `weight_unit` is 1 for a probability and
        10 for salaries, and `fixed` holds the settings that are not tuned.
        """
        parameters = {
            "max_depth": trial.suggest_int("max_depth", 2, 6),
            "min_child_weight": trial.suggest_float("min_child_weight", 3, 100, log=True) * weight_unit,
            "colsample_bynode": trial.suggest_float("colsample_bynode", 0.4, 1),
            "lambda": trial.suggest_float("lambda", 1, 100, log=True),
        }
        booster = xgboost.train(
            fixed | parameters,
            train,
            num_boost_round=_MOST_ROUNDS,
            evals=[(test, "test")],
            early_stopping_rounds=_ROUNDS_WITHOUT_GAIN,
            verbose_eval=False,
        )
        trial.set_user_attr("parameters", parameters | {"rounds": booster.best_iteration + 1})
        return float(booster.best_score)

    return best_trial(loss, _FIRST_GUESS, trials, seed).user_attrs["parameters"]


def _starting_value(sample: Sample) -> float:
    """The mean outcome, in the single precision that XGBoost keeps it in."""
    return float(np.float32(sample.mean))


def _fixed_settings(sample: Sample, directions: Directions, seed: int) -> dict[str, str | float]:
    """The settings that are not tuned."""
    column_directions = []
    for feature in sample.features:
        # A label has a column for each level, and a number has one.
        for _ in range(max(len(feature.levels), 1)):
            column_directions.append(str(directions.get(feature.name, FREE)))
    return {
        "objective": "binary:logistic" if sample.binary else "reg:gamma",
        "eval_metric": "logloss" if sample.binary else "gamma-deviance",
        "base_score": _starting_value(sample),
        "monotone_constraints": f"({','.join(column_directions)})",
        "eta": _LEARNING_RATE,
        "max_bin": _BINS_A_NUMBER,
        "seed": seed,
    }


def _matrix(sample: Sample, features: Sequence[Feature]) -> xgboost.DMatrix:
    return xgboost.DMatrix(tree_matrix(features, sample.frame), label=sample.y, weight=sample.weight)
