"""The three shapes of model that a yearly law can have, each with its one evaluator: linear, trees, and a table.

See docs/workforce.md.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from sojourn.bundle.features import Feature, tree_matrix
from sojourn.bundle.tree_nodes import COLUMN, LEFT, LINKS_A_NODE

Link = Literal["logit", "log", "identity"]
# The name of a covariate, and which of its columns are meant: "levels", "gaps", "line", "pieces" or "curve".
Part = tuple[str, str]
# The product of some parts. With none, it is the intercept.
Term = tuple[Part, ...]
Knots = Mapping[str, Sequence[float]]
# A probability is kept this far from 0 and 1, so that its logit is finite.
_TINY = 1e-9
# The exponential of a little more than this overflows.
_LARGEST_EXPONENT = 700


def inverse_link(link: Link, values: np.ndarray) -> np.ndarray:
    """From a linear predictor x to a mean: 1 / (1 + e^−x) for the logit, e^x for the log, or x."""
    if link == "logit":
        return 1 / (1 + np.exp(np.minimum(-values, _LARGEST_EXPONENT)))
    if link == "log":
        return np.exp(values)
    return values


def link_of(link: Link, values: np.ndarray) -> np.ndarray:
    """From a mean m to a linear predictor: ln(m / (1 − m)) for the logit, ln m for the log, or m.

    For the logit, m is first held between 1e-9 and 1 − 1e-9, so that the result is finite.
    """
    if link == "logit":
        bounded = np.clip(values, _TINY, 1 - _TINY)
        return np.log(bounded / (1 - bounded))
    if link == "log":
        return np.log(values)
    return values


def term_columns(term: Term, features: Sequence[Feature], knots: Knots, frame: pd.DataFrame) -> np.ndarray:
    """The columns of a term, with a row for each of the frame's: every product of one column of each of its parts.

    A part names a covariate x and the columns that it gives: an indicator for each level but the first, an indicator of
    a missing value, the line (x − centre) / scale, or ramps or cubic splines between its `knots`. With two parts A and
    B, of which B has n columns:

        column i × n + j = column i of A × column j of B

    A term with no part is the intercept, a column of ones.
    """
    if not term:
        return np.ones((len(frame), 1))
    feature_named = {feature.name: feature for feature in features}
    columns, *further_parts = [_part_columns(feature_named[name], part, knots, frame) for name, part in term]
    for further in further_parts:
        columns = (columns[:, :, None] * further[:, None, :]).reshape(len(frame), -1)
    return columns


def _part_columns(feature: Feature, part: str, knots: Knots, frame: pd.DataFrame) -> np.ndarray:
    """The columns that one covariate x gives.

    levels: for each level but the first, 1 if x is at it
    gaps:   1 if x is missing
    line:   (x − centre) / scale
    pieces: for each two successive knots, a ramp from 0 to 1 between them; together they make a broken line
    curve:  what a natural cubic spline adds to the line

    A number is first held within its fitted range, and a missing one counts as the fit's typical value, `centre`.
    That is the median of x in the fit (for the year, the top of its range), and `scale` is its standard deviation. Both
    are rounded. With the knots t(1) to t(K), and (x)₊ = max(x, 0):

        ramp k  = (x − t(k)) / (t(k + 1) − t(k)), held between 0 and 1
        d(k)    = ((x − t(k))₊³ − (x − t(K))₊³) / (t(K) − t(k))
        curve k = (d(k) − d(K − 1)) / ((t(K) − t(1)) × scale),  for k from 1 to K − 2
    """
    if part == "levels":
        return (feature.codes(frame)[:, None] == np.arange(1, len(feature.levels))).astype(float)
    values = feature.numbers(frame)[:, None]
    if part == "gaps":
        return np.isnan(values).astype(float)
    values = np.where(np.isnan(values), feature.centre, values)
    if part == "line":
        return (values - feature.centre) / feature.scale
    own_knots = np.array(knots[feature.name])
    if part == "pieces":
        return np.clip((values - own_knots[:-1]) / np.diff(own_knots), 0, 1)
    return _natural_spline(values, own_knots, feature.scale)


def _natural_spline(values: np.ndarray, knots: np.ndarray, scale: float) -> np.ndarray:
    """The truncated-power basis of a natural cubic spline, which is straight beyond its outer knots.

    With K knots t, and (x)₊ = max(x, 0):

        d(k) = ((x − t(k))₊³ − (x − t(K))₊³) / (t(K) − t(k))
        column k = (d(k) − d(K − 1)) / ((t(K) − t(1)) × scale),  for k from 1 to K − 2

    The divisor only brings the columns to the size of the line's.
    """
    cubes = np.maximum(values - knots, 0) ** 3
    d = (cubes[:, :-1] - cubes[:, -1:]) / (knots[-1] - knots[:-1])
    return (d[:, :-1] - d[:, -1:]) / ((knots[-1] - knots[0]) * scale)


@dataclass(frozen=True, eq=False)
class Linear:
    """A generalised linear model: prediction = inverse link(Σ coefficient × column).

    Attributes:
        knots: Those of each covariate that has pieces or a curve.
        coefficients: The intercept, then one for each column of each term.
    """

    link: Link
    terms: tuple[Term, ...]
    knots: Knots
    coefficients: np.ndarray

    def design(self, features: Sequence[Feature], frame: pd.DataFrame) -> np.ndarray:
        intercept: Term = ()
        return np.hstack([term_columns(term, features, self.knots, frame) for term in (intercept, *self.terms)])

    def predict(self, features: Sequence[Feature], frame: pd.DataFrame) -> np.ndarray:
        return inverse_link(self.link, self.design(features, frame) @ self.coefficients)

    def applied_to(self, values: np.ndarray, features: Sequence[Feature], frame: pd.DataFrame) -> np.ndarray:
        """Another model's predictions, corrected by this one.

            corrected = inverse link(link(value) + intercept + Σ coefficient × column)

        The link is ln(p / (1 − p)), ln p or p itself. The columns are those that each term makes of the row's
        covariates. `coefficients` holds the intercept, then one for each column of each term, in their order.
        """
        shift = np.full(len(frame), self.coefficients[0])
        first = 1
        # Term by term, since a valuation passes millions of rows.
        for term in self.terms:
            columns = term_columns(term, features, self.knots, frame)
            shift += columns @ self.coefficients[first : first + columns.shape[1]]
            first += columns.shape[1]
        return inverse_link(self.link, link_of(self.link, values) + shift)


@dataclass(frozen=True, eq=False)
class Trees:
    """One tree or many: prediction = inverse link(intercept + Σ over the trees of the leaf that a row reaches).

    A row goes left if its value is at most the threshold. The nodes of all the trees follow one another.

    Attributes:
        roots: The first node of each tree.
        links: For each node, the column that it tests and its three children. See tree_nodes.py.
        numbers: For each node, its threshold; or its value, on a leaf.
    """

    link: Link
    intercept: float
    roots: np.ndarray
    links: np.ndarray
    numbers: np.ndarray

    def __post_init__(self) -> None:
        """Refuse trees in which a walk could loop or leave its tree, since the compiled walk checks no bound.

        `links[node]` holds the column that a node tests, or −1 on a leaf, then its three children: left, right, and for
        a missing value. Tree k has the nodes from `roots[k]` up to the next root, excluded. The roots must rise from 0,
        and

            node < child < the root of the next tree, or the number of nodes for the last tree

        must hold for each child of each node that is not a leaf.
        """
        nodes = len(self.numbers)
        splits = np.flatnonzero(self.links[:, COLUMN] >= 0)
        children = self.links[splits, LEFT:]
        children_follow = ((children > splits[:, None]) & (children < nodes)).all()
        if self.links.shape != (nodes, LINKS_A_NODE) or not children_follow:
            raise ValueError("the nodes of a tree do not agree")
        bounds = np.append(self.roots, nodes)
        if bounds[0] != 0 or (np.diff(bounds) <= 0).any():
            raise ValueError("the root of a tree is not one of its nodes")
        end_of_own_tree = bounds[np.searchsorted(bounds, splits, "right")]
        if (children >= end_of_own_tree[:, None]).any():
            raise ValueError("a node leads out of its tree")

    def predict(self, features: Sequence[Feature], frame: pd.DataFrame) -> np.ndarray:
        from sojourn.bundle.tree_kernel import sum_of_leaves

        matrix = tree_matrix(features, frame, "F")
        if self.links[:, COLUMN].max() >= matrix.shape[1]:
            raise ValueError("a tree reads a column that its law does not have")
        return inverse_link(self.link, self.intercept + sum_of_leaves(matrix.T, self.roots, self.links, self.numbers))


@dataclass(frozen=True, eq=False)
class Lookup:
    """A table: prediction = values[whole years of `axis` − first, category]. One row or one column serves all.

    Attributes:
        axis: The covariate along its rows, such as age; None for a single row.
        first: The whole years of its first row. Beyond either end, the nearest row is used.
    """

    axis: str | None
    first: int
    values: np.ndarray

    def predict(self, features: Sequence[Feature], frame: pd.DataFrame) -> np.ndarray:
        return self.values[self.cells(features, frame)]

    def cells(self, features: Sequence[Feature], frame: pd.DataFrame) -> tuple[np.ndarray, np.ndarray]:
        """The row and the column of the table for each row of the frame.

            row    = ⌊x⌋ − `first`, held within the table
            column = the position of the person's category among its levels

        x is the covariate named by `axis`, such as the age, in years. A missing x takes the fit's typical value. The
        row is 0 without an axis, and the column is 0 if the table has only one.
        """
        feature_named = {feature.name: feature for feature in features}
        rows = np.zeros(len(frame), dtype=int)
        columns = np.zeros(len(frame), dtype=int)
        if self.axis:
            years = np.nan_to_num(frame[self.axis].to_numpy(float), nan=feature_named[self.axis].centre)
            rows = np.clip(np.floor(years) - self.first, 0, len(self.values) - 1).astype(int)
        if self.values.shape[1] > 1:
            columns = feature_named["category"].codes(frame)
        return rows, columns


Model = Linear | Trees | Lookup
