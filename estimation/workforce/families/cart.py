"""CART: one regression tree, pruned by the one-standard-error rule. See docs/workforce.md."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from sklearn.tree import DecisionTreeRegressor

from sojourn.bundle.features import tree_matrix
from sojourn.bundle.yearly import YearlyLaw
from sojourn.estimation.workforce.families.flattening import from_scikit_learn
from sojourn.estimation.workforce.samples import Sample
from sojourn.estimation.workforce.validation.folds import Fold
from sojourn.estimation.workforce.validation.losses import row_losses, simplest_close_to_best

_MOST_LEAVES = 256
# A leaf of a probability has the rows that bring five events at the mean rate, within these bounds.
_EVENTS_A_LEAF = 5
_FEWEST_ROWS_A_LEAF = 30
_MOST_ROWS_ASKED_OF_A_LEAF = 500
_ROWS_A_LEAF_OF_SALARIES = 50
_SHRINKAGE = 0.03
# The costs of a leaf that are tried, as shares of the outcome's variance. The first cuts a tree back to its root.
_ALPHAS = np.append(1.0, np.geomspace(0.05, 1e-5, 24))


class FittedTree(NamedTuple):
    """The `law`, and scikit-learn's own `estimator`, which predicts alike."""

    law: YearlyLaw
    estimator: DecisionTreeRegressor


def shrunk_outcomes(sample: Sample) -> np.ndarray:
    """Outcomes of 0 or 1, moved 3% of the way to their mean, so that no leaf says never or always.

        shrunk y = y + 0.03 × (the mean of y, weighted by exposure − y)

    The splits are the same as on the outcomes themselves. Ratios of salaries are left as they are.
    """
    if not sample.binary:
        return sample.y
    return sample.y + _SHRINKAGE * (sample.mean - sample.y)


def fit_tree(sample: Sample, alpha: float, seed: int) -> FittedTree:
    """Grow a tree on squared error, which on an outcome of 0 or 1 is Gini's criterion. Then prune it to minimise

        mean squared error + alpha × the variance of the outcome × the number of leaves

    A leaf predicts the mean outcome of its rows, weighted by exposure. Outcomes of 0 or 1 (`binary`) are first moved 3%
    of the way to their mean, and a leaf has at least 5 / the mean rate rows, a number that is held between 30 and 500.
    For ratios of salaries, it has at least 50 rows. There are 256 leaves at most. The error is weighted by exposure,
    but the variance is not. See docs/workforce.md.
    """
    y = shrunk_outcomes(sample)
    if sample.binary:
        rows_a_leaf = int(np.clip(_EVENTS_A_LEAF / sample.mean, _FEWEST_ROWS_A_LEAF, _MOST_ROWS_ASKED_OF_A_LEAF))
    else:
        rows_a_leaf = _ROWS_A_LEAF_OF_SALARIES
    estimator = DecisionTreeRegressor(
        min_samples_leaf=rows_a_leaf, max_leaf_nodes=_MOST_LEAVES, ccp_alpha=alpha * y.var(), random_state=seed
    )
    estimator.fit(tree_matrix(sample.features, sample.frame), y, sample_weight=sample.weight)
    return FittedTree(sample.as_law("tree", sample.features, from_scikit_learn([estimator])), estimator)


def tune_tree(folds: Sequence[Fold], seed: int) -> float:
    """The strongest pruning, `alpha`, whose validation loss is within one standard error of the lowest.

    `alpha` is the cost of a leaf, as a share of the variance of the outcome. The values tried are 1, and then 24 in
    geometric steps from 0.05 down to 10⁻⁵. Over the test rows of all the folds, let s be a row's share of the exposure,
    and d its loss under an alpha less that under the best one. The first alpha is taken for which

        gap = Σ s d ≤ √(Σ s² (d − gap)²)

    The loss of a row is the log-loss, −ln(max(the probability given to what happened, 0.0001)), or for salaries the
    Gamma deviance, 2 (r − 1 − ln r), where r is the actual ratio of salaries over the predicted one.
    """
    losses = np.hstack([_losses_by_alpha(fold, seed) for fold in folds])
    weight = np.concatenate([fold.test.weight for fold in folds])
    return float(_ALPHAS[simplest_close_to_best(losses, weight)])


def _losses_by_alpha(fold: Fold, seed: int) -> np.ndarray:
    """The losses on a fold's test rows, [alpha, row]. One tree is grown in full, and cut back for each alpha.

        the pruned tree minimises: mean squared error + alpha × the variance of the outcome × the number of leaves

    The error and the variance are both weighted by exposure. The alphas are 1, and then 24 in geometric steps from 0.05
    down to 10⁻⁵. The loss of a row is the log-loss, −ln(max(the probability given to what happened, 0.0001)), or for
    salaries the Gamma deviance, 2 (r − 1 − ln r), where r is the actual ratio of salaries over the predicted one.
    """
    full = fit_tree(fold.train, alpha=0, seed=seed)
    variance_at_root = full.estimator.tree_.impurity[0]
    losses = []
    for alpha in _ALPHAS:
        cut = pruned_nodes(full.estimator, alpha * variance_at_root)
        pruned = replace(full.law, model=from_scikit_learn([full.estimator], cut))
        losses.append(row_losses(fold.test, fold.test.predicted(pruned)))
    return np.array(losses)


def pruned_nodes(estimator: DecisionTreeRegressor, cost_of_a_leaf: float) -> np.ndarray:
    """Which nodes minimal cost-complexity pruning turns into leaves.

        cost of a node as a leaf = its squared error × its share of the weight + the cost of a leaf

    From the bottom up, a node is cut if that is no more than the least cost of its two branches.
    """
    tree = estimator.tree_
    left = tree.children_left
    right = tree.children_right
    cost = tree.impurity * tree.weighted_n_node_samples / tree.weighted_n_node_samples[0] + cost_of_a_leaf
    cut = np.zeros(tree.node_count, dtype=bool)
    # A child has a higher number than its parent, so this order meets the children first.
    for node in np.flatnonzero(left >= 0)[::-1]:
        cost_of_branches = cost[left[node]] + cost[right[node]]
        cut[node] = cost[node] <= cost_of_branches
        cost[node] = min(cost[node], cost_of_branches)
    return cut
