"""The three shapes of model that a bundle holds, each with its one evaluator: linear, trees, and a table."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from sojourn.bundle.features import Feature, tree_matrix

Link = Literal["logit", "log", "identity"]
# A covariate and the part of it that is meant: its "levels", its "line", the "curve" beyond that, or its "gaps".
# Its "pieces" make a broken line: each rises from 0 to 1 between two successive knots.
Part = tuple[str, str]
Term = tuple[Part, ...]
_TINY = 1e-9


def inverse_link(link: Link, values: np.ndarray) -> np.ndarray:
    if link == "logit":
        return 1 / (1 + np.exp(np.minimum(-values, 700)))
    return np.exp(values) if link == "log" else values


def link_of(link: Link, values: np.ndarray) -> np.ndarray:
    if link == "logit":
        bounded = np.clip(values, _TINY, 1 - _TINY)
        return np.log(bounded / (1 - bounded))
    return np.log(values) if link == "log" else values


def term_columns(
    term: Term, features: Sequence[Feature], knots: Mapping[str, Sequence[float]], frame: pd.DataFrame
) -> np.ndarray:
    """The columns of a term: every product of its parts' columns."""
    named = {feature.name: feature for feature in features}
    parts = [_part_columns(named[name], part, knots, frame) for name, part in term]
    columns = parts[0] if parts else np.ones((len(frame), 1))
    for further in parts[1:]:
        columns = (columns[:, :, None] * further[:, None, :]).reshape(len(frame), -1)
    return columns


def _part_columns(feature: Feature, part: str, knots: Mapping[str, Sequence[float]], frame: pd.DataFrame) -> np.ndarray:
    if part == "levels":
        return (feature.codes(frame)[:, None] == np.arange(1, len(feature.levels))).astype(float)
    values = feature.numbers(frame)[:, None]
    if part == "gaps":
        return np.isnan(values).astype(float)
    values = np.where(np.isnan(values), feature.centre, values)
    if part == "line":
        return (values - feature.centre) / feature.scale
    at = np.array(knots[feature.name])
    if part == "pieces":
        return np.clip((values - at[:-1]) / np.diff(at), 0, 1)
    # A natural cubic spline, in the truncated-power basis: straight beyond its outer knots.
    cubes = np.maximum(values - at, 0) ** 3
    steps = (cubes[:, :-1] - cubes[:, -1:]) / (at[-1] - at[:-1])
    return (steps[:, :-1] - steps[:, -1:]) / ((at[-1] - at[0]) * feature.scale)


@dataclass(frozen=True, eq=False)
class Linear:
    """`coefficients` are the intercept, then those of each term's columns."""

    link: Link
    terms: tuple[Term, ...]
    knots: Mapping[str, Sequence[float]]
    coefficients: np.ndarray

    def design(self, features: Sequence[Feature], frame: pd.DataFrame) -> np.ndarray:
        return np.hstack([term_columns(term, features, self.knots, frame) for term in ((), *self.terms)])

    def predict(self, features: Sequence[Feature], frame: pd.DataFrame) -> np.ndarray:
        return inverse_link(self.link, self.design(features, frame) @ self.coefficients)

    def applied_to(self, values: np.ndarray, features: Sequence[Feature], frame: pd.DataFrame) -> np.ndarray:
        """Another model's predictions, with this one added to their logit or their log."""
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
    """The inverse link of `intercept` plus one leaf of each tree.

    A row goes left if its value is at most the threshold. See `sum_of_leaves` for the arrays.
    """

    link: Link
    intercept: float
    roots: np.ndarray
    links: np.ndarray
    numbers: np.ndarray

    def __post_init__(self) -> None:
        # The compiled walk checks no bound, so every step must be known to stay inside and to move on.
        nodes, inner = len(self.numbers), np.flatnonzero(self.links[:, 0] >= 0)
        children = self.links[inner, 1:]
        if self.links.shape != (nodes, 4) or not ((children > inner[:, None]) & (children < nodes)).all():
            raise ValueError("the nodes of a tree do not agree")
        ends = np.append(self.roots, nodes)
        if ends[0] != 0 or (np.diff(ends) <= 0).any():
            raise ValueError("the root of a tree is not one of its nodes")
        if (children >= ends[np.searchsorted(ends, inner, "right"), None]).any():
            raise ValueError("a node leads out of its tree")

    def predict(self, features: Sequence[Feature], frame: pd.DataFrame) -> np.ndarray:
        from sojourn.bundle.tree_kernel import sum_of_leaves

        matrix = tree_matrix(features, frame, "F")
        if self.links[:, 0].max() >= matrix.shape[1]:
            raise ValueError("a tree reads a column that its law does not have")
        return inverse_link(self.link, self.intercept + sum_of_leaves(matrix.T, self.roots, self.links, self.numbers))


@dataclass(frozen=True, eq=False)
class Lookup:
    """`values[whole years of axis − first, level of category]`. One row or one column serves all."""

    axis: str | None
    first: int
    values: np.ndarray

    def predict(self, features: Sequence[Feature], frame: pd.DataFrame) -> np.ndarray:
        return self.values[self.cells(features, frame)]

    def cells(self, features: Sequence[Feature], frame: pd.DataFrame) -> tuple[np.ndarray, np.ndarray]:
        named, (rows, columns) = {feature.name: feature for feature in features}, np.zeros((2, len(frame)), dtype=int)
        if self.axis:
            years = np.nan_to_num(frame[self.axis].to_numpy(float), nan=named[self.axis].centre)
            rows = np.clip(np.floor(years) - self.first, 0, len(self.values) - 1).astype(int)
        if self.values.shape[1] > 1:
            columns = named["category"].codes(frame)
        return rows, columns


Model = Linear | Trees | Lookup
