"""The trees of scikit-learn and XGBoost, as the flat arrays that a bundle evaluates without those libraries."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from sojourn.bundle.models import Link, Trees

if TYPE_CHECKING:
    from sklearn.tree import DecisionTreeRegressor
    from xgboost import Booster

# What both libraries, and the bundle, write as the child of a leaf.
_NO_CHILD = -1


@dataclass(frozen=True)
class _Nodes:
    """One tree, with an entry for each node. The root is node 0.

    Attributes:
        column: The column that a node splits on.
        left: The child of the rows that are at most the threshold. −1 on a leaf.
        right: The child of the other rows.
        missing_goes_left: Whether a missing value follows `left`.
        number: The threshold, or on a leaf its value.
    """

    column: np.ndarray
    left: np.ndarray
    right: np.ndarray
    missing_goes_left: np.ndarray
    number: np.ndarray

    def links(self, root: int) -> np.ndarray:
        """[node, (column, left, right, child of a missing value)], with nodes counted from `root`. A leaf has −1s.

            position of a child among the nodes of all the trees = root + its number within this tree

        `root` is the position of this tree's first node, and `column` is that of the covariates which the node tests.
        """
        missing = np.where(self.missing_goes_left, self.left, self.right)
        links = np.column_stack([self.column, self.left + root, self.right + root, missing + root])
        is_leaf = self.left == _NO_CHILD
        return np.where(is_leaf[:, None], _NO_CHILD, links)


def from_scikit_learn(estimators: Sequence["DecisionTreeRegressor"], cut: np.ndarray | None = None) -> Trees:
    """The mean of regression trees, as a bundle's flat arrays. `cut` turns some nodes of a single tree into leaves.

        prediction = Σ over the trees of (the value of the leaf that the row reaches / the number of trees)

    A node's `number` is its threshold, at or below which a row goes left; or, on a leaf, that share of the mean. A leaf
    is a node whose left child is −1, `_NO_CHILD`.
    """
    trees = []
    for estimator in estimators:
        tree = estimator.tree_
        left = tree.children_left if cut is None else np.where(cut, _NO_CHILD, tree.children_left)
        # A bundle adds up its trees, so each leaf holds its share of the mean.
        leaf_values = tree.value[:, 0, 0] / len(estimators)
        nodes = _Nodes(
            column=tree.feature,
            left=left,
            right=tree.children_right,
            missing_goes_left=tree.missing_go_to_left,
            number=np.where(left == _NO_CHILD, leaf_values, tree.threshold),
        )
        trees.append(nodes)
    return _end_to_end(trees, "identity", intercept=0.0)


def from_xgboost(booster: "Booster", link: Link, intercept: float) -> Trees:
    """The sum of boosted trees, on the scale of the link, as the flat arrays of a bundle.

        link(prediction) = intercept + Σ over the trees of the value of the leaf that the row reaches

    A node's `number` is its threshold; or its value on a leaf, which is a node whose left child is −1, `_NO_CHILD`.
    XGBoost keeps both in "split_conditions". The intercept is the one given to the fit: the library's own record of it
    changes form between versions.
    """
    saved = json.loads(booster.save_raw("json"))
    trees = []
    for tree in saved["learner"]["gradient_booster"]["model"]["trees"]:
        left = np.array(tree["left_children"])
        numbers = np.array(tree["split_conditions"], dtype=np.float32)
        # XGBoost goes left below its threshold: in single precision, that is at or below the number just under it.
        thresholds = np.nextafter(numbers, np.float32(-np.inf))
        nodes = _Nodes(
            column=np.array(tree["split_indices"]),
            left=left,
            right=np.array(tree["right_children"]),
            missing_goes_left=np.array(tree["default_left"]),
            number=np.where(left == _NO_CHILD, numbers, thresholds),
        )
        trees.append(nodes)
    return _end_to_end(trees, link, intercept)


def _end_to_end(trees: Sequence[_Nodes], link: Link, intercept: float) -> Trees:
    """Number the nodes of all the trees in one sequence.

        root of a tree = the number of nodes in the trees before it
        position of a node = the root of its tree + its number within that tree

    For each node, `links` has the column that it tests and the positions of three children: left, right, and that of a
    missing value. A leaf has −1s. `numbers` has each node's threshold, or a leaf's value.
    """
    sizes = [len(tree.left) for tree in trees]
    roots = np.cumsum([0, *sizes[:-1]])
    links = np.vstack([tree.links(root) for tree, root in zip(trees, roots, strict=True)])
    return Trees(
        link=link,
        intercept=intercept,
        roots=roots.astype(np.int32),
        links=links.astype(np.int32),
        numbers=np.concatenate([tree.number for tree in trees]).astype(float),
    )
