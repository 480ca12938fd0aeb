"""The draws whose outcome is known without computing a logit.

The destinations of a cell share the interval from 0 to 1 in their order. If the chance of the first is at least 0.93
for any person, then a draw under 0.93 leads to it for everybody. Most people stay where they are, so most draws are of
this kind. A shortcut saves time, and never changes an outcome.
"""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from sojourn.bundle.design import Part, Regressor
from sojourn.bundle.models import inverse_link
from sojourn.bundle.sequential import Cell, SequentialLaw

# More than any rounding error, and less than anything that matters.
MARGIN = 1e-9
# The fitted range of a number is cut at this many points.
_POINTS = 64


class Shortcut(NamedTuple):
    """A draw from `low` up to, but excluding, `high` leads to `destination`, whatever the covariates."""

    destination: str
    low: float
    high: float


class _Bounds(NamedTuple):
    """The least and the most that a quantity can be, on each piece of the range of a covariate."""

    least: np.ndarray
    most: np.ndarray

    def times(self, other: "_Bounds") -> "_Bounds":
        """The bounds of a product are among the four products of the bounds."""
        corners = [self.least * other.least, self.least * other.most, self.most * other.least, self.most * other.most]
        return _Bounds(np.min(corners, axis=0), np.max(corners, axis=0))

    def over_all_pieces(self) -> "_Bounds":
        return _Bounds(self.least.min(keepdims=True), self.most.max(keepdims=True))


class LogOddsBounds:
    """Bounds on the log-odds of a law's equations, over all that the covariates can be.

    The range of each covariate is cut in pieces, and its terms are added piece by piece. Terms that offset each other,
    such as age and age², then give far tighter bounds than they would one by one.
    """

    def __init__(self, law: SequentialLaw) -> None:
        self.law = law
        # The regressors of one covariate are a group, under its name. A product of several is alone, under its column.
        self.groups: dict[str | int, dict[int, _Bounds]] = defaultdict(dict)
        for column, regressor in enumerate(law.regressors[1:], start=1):
            names = {part.name for part in regressor.parts}
            has_one_covariate = len(names) == 1
            group = names.pop() if has_one_covariate else column
            self.groups[group][column] = self._of_regressor(regressor, by_piece=has_one_covariate)

    def shortcut(self, cell: Cell) -> Shortcut:
        """The range of uniform draws that lead to one destination of a cell, whatever the person's covariates.

        Destinations are tried in turn, and p(k) is the chance that logit k gives to destination k if it is reached.
        With the least and the most of p(k) bounded over all that the covariates can be:

            the first destination takes every draw under   least p(1)
            the last destination takes every draw over     1 − Π (1 − most p(k))

        The wider of the two ranges is returned. It is narrowed by 1e-9, so that no rounding can make it wrong. It does
        not hold under an alignment.
        """
        if len(cell.destinations) == 1:
            return Shortcut(cell.destinations[0], 0.0, 1.0)
        log_odds = np.array([self._of_log_odds(row) for row in self.law.coefficients[cell.rows]])
        least_chances, most_chances = inverse_link("logit", log_odds).T
        least_of_first = least_chances[0]
        least_of_last = np.prod(1 - most_chances)
        if least_of_first > least_of_last:
            return Shortcut(cell.destinations[0], 0.0, least_of_first - MARGIN)
        return Shortcut(cell.destinations[-1], 1 - least_of_last + MARGIN, 1.0)

    def _of_log_odds(self, coefficients: np.ndarray) -> tuple[float, float]:
        """A lower and an upper bound on the log-odds of one equation, over all that the covariates can be.

        A group is the regressors of one covariate, whose range is cut in pieces. A product of several covariates is a
        group of its own, with one piece. With `bounds` the least and the most of a regressor on each piece:

            least = intercept + Σ over groups of min over pieces of Σ over regressors of min(b × least, b × most)
            most  = the same, with max in place of both min

        b is the regressor's coefficient, and the intercept is `coefficients[0]`.
        """
        least = most = coefficients[0]
        for group in self.groups.values():
            least_by_piece = most_by_piece = np.zeros(1)
            for column, bounds in group.items():
                # A negative coefficient swaps the two bounds.
                at_least = coefficients[column] * bounds.least
                at_most = coefficients[column] * bounds.most
                least_by_piece = least_by_piece + np.minimum(at_least, at_most)
                most_by_piece = most_by_piece + np.maximum(at_least, at_most)
            least += least_by_piece.min()
            most += most_by_piece.max()
        return least, most

    def _of_regressor(self, regressor: Regressor, *, by_piece: bool) -> _Bounds:
        """Bounds on a regressor, which is the product of its parts. Starting from [1, 1], each part gives

            [a, b] × [c, d] = [min(ac, ad, bc, bd), max(ac, ad, bc, bd)]

        With `by_piece`, there is a pair of bounds for each piece of the range of its one covariate. Otherwise each part
        is first bounded over its whole range, and there is a single pair.
        """
        bounds = _Bounds(np.ones(1), np.ones(1))
        for part in regressor.parts:
            of_part = self._of_part(part)
            bounds = bounds.times(of_part if by_piece else of_part.over_all_pieces())
        return bounds

    def _of_part(self, part: Part) -> _Bounds:
        """The least and the most of one factor of a regressor, on each piece of the range of its covariate x.

        The pieces of a category are its levels. Those of a number lie between 64 evenly spaced points of its fitted
        range, with one more piece on each side, out to infinity.

            a level:             both are 1 on that level, and 0 on the others
            a band:              least = 1 if the piece is wholly in the band, most = 1 if it is partly in it; else 0
            x, ln x, ln(1 + x):  the values at the two ends of the piece, with x held within its fitted range

        A margin of 2e-9 on a band's limits keeps the bounds safe from rounding.
        """
        feature = self.law.named[part.name]
        if feature.levels:
            # Each level is a piece. The last piece is a level that the law has not seen.
            is_level = np.array([level == part.level for level in (*feature.levels, None)], dtype=float)
            return _Bounds(is_level, is_level)
        edges = np.concatenate([[-np.inf], np.linspace(feature.low, feature.high, _POINTS), [np.inf]])
        if part.form == "band":
            starts = edges[:-1]
            ends = edges[1:]
            low, high = part.limits()
            wholly_inside = (starts >= low) & ((ends < high - 2 * MARGIN) | (high == np.inf))
            partly_inside = (ends >= low - 2 * MARGIN) & (starts < high)
            return _Bounds(wholly_inside.astype(float), partly_inside.astype(float))
        # A number is read within its fitted range. Its logs rise with it, so the bounds are at the edges of a piece.
        values = np.clip(edges, feature.low, feature.high)
        if part.form == "log":
            values = np.log(values)
        elif part.form == "log1p":
            values = np.log(values + 1)
        return _Bounds(values[:-1], values[1:])
