"""Sequential logits: out of each origin, destinations are tried in turn, each against all those that follow.

See docs/transitions.md.
"""

from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass, field
from functools import cached_property
from math import ceil
from typing import ClassVar, NamedTuple

import numpy as np
import pandas as pd

from sojourn.bundle.design import Key, Part, Regressor, design_of
from sojourn.bundle.features import Feature
from sojourn.bundle.models import inverse_link
from sojourn.bundle.stored import Arrays, Parameters, ProbePoint, Stored, as_tuples
from sojourn.common.phrases import Language, Phrase
from sojourn.common.segments import Segment

NO_CELL = -1
_PROBES = 4


@dataclass(frozen=True)
class Cell:
    """The equations out of one origin, in one segment.

    Attributes:
        segment: None for the cell that serves the segments that have none of their own.
        destinations: In the order in which they are tried. The last takes what is left, and has no equation.
        first: The row of the law's coefficients that holds its first equation.
    """

    segment: Segment | None
    origin: str
    destinations: tuple[str, ...]
    first: int

    @property
    def rows(self) -> slice:
        return slice(self.first, self.first + len(self.destinations) - 1)


class Group(NamedTuple):
    """The `rows` of a table that are in one segment and one origin."""

    segment: Segment
    origin: str
    rows: np.ndarray


@dataclass(frozen=True, eq=False)
class SequentialLaw:
    """The next value of a covariate such as the state; or, with no `origin`, whether an event happens.

    Attributes:
        origin: The name of that covariate.
        outcomes: Every value that can come next.
        keys: What the law is segmented by.
        regressors: The columns of every equation, the intercept first.
        coefficients: `coefficients[equation, regressor]`, on the logit scale.
        errors: Their standard errors. NaN marks a coefficient that could not be estimated, and is zero.
        counters: For each covariate that is time spent in some states, those states.
        drifts: What each period adds to a covariate such as age.
    """

    kind: ClassVar[str] = "sequential"

    origin: str | None
    outcomes: tuple[str, ...]
    features: tuple[Feature, ...]
    keys: tuple[Key, ...]
    regressors: tuple[Regressor, ...]
    cells: tuple[Cell, ...]
    coefficients: np.ndarray
    errors: np.ndarray
    counters: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    drifts: Mapping[str, float] = field(default_factory=dict)

    def __post_init__(self) -> None:
        """Refuse a law that points to a missing row or covariate, since the simulator's compiled code checks no bound.

            equations = Σ over the cells of (destinations − 1)

        A cell is one segment and origin. The coefficients and their errors must be [equation, regressor], and each
        cell's rows must lie within them. Every coefficient must be finite, and the first regressor must be the
        intercept.
        """
        # The last destination of a cell takes what is left, and has no equation.
        equations = sum(len(cell.destinations) - 1 for cell in self.cells)
        shape = (equations, len(self.regressors))
        shapes_agree = self.coefficients.shape == shape and self.errors.shape == shape
        rows_exist = all(cell.destinations and 0 <= cell.first <= cell.rows.stop <= equations for cell in self.cells)
        covariates = {part.name for regressor in self.regressors for part in regressor.parts}
        covariates |= {key.name for key in self.keys}
        if not (shapes_agree and rows_exist and covariates <= self.named.keys()):
            raise ValueError("the equations of a sequential law do not agree")
        if not np.isfinite(self.coefficients).all() or not self.regressors[0].is_intercept:
            raise ValueError("a coefficient of a sequential law is missing")

    @cached_property
    def named(self) -> dict[str, Feature]:
        """The features, by name."""
        return {feature.name: feature for feature in self.features}

    @cached_property
    def _cell_positions(self) -> dict[tuple[Segment | None, str], int]:
        return {(cell.segment, cell.origin): position for position, cell in enumerate(self.cells)}

    def cell_of(self, segment: Segment | None, origin: str) -> int:
        """The position of a segment's own cell, or else of the shared one; −1 if nothing leaves that origin."""
        shared = self._cell_positions.get((None, origin), NO_CELL)
        return self._cell_positions.get((segment, origin), shared)

    def groups(self, frame: pd.DataFrame) -> Iterator[Group]:
        """The rows of each segment and origin. A level that the fit never saw is refused."""
        for feature in self.features:
            feature.refuse_unknown_levels(frame)
        return grouped(self.keys, self.origin, self.named, frame)

    def probabilities(self, frame: pd.DataFrame) -> np.ndarray:
        """The chance of each outcome, as `[record, outcome]`. It is NaN out of an origin that was not fitted.

        With p(k) = 1 / (1 + exp(−Σ coefficient(k) × regressor)), and p = 1 for the last destination:

            chance of destination k = p(k) × Π over j < k of (1 − p(j))
        """
        chances = np.zeros((len(frame), len(self.outcomes)))
        for group in self.groups(frame):
            position = self.cell_of(group.segment, group.origin)
            if position == NO_CELL:
                chances[group.rows] = np.nan
                continue
            cell = self.cells[position]
            design = design_of(self.regressors, self.named, frame.iloc[group.rows])
            conditional_chances = inverse_link("logit", self.coefficients[cell.rows] @ design)
            not_gone_yet = np.ones(len(group.rows))
            for destination, conditional in zip(cell.destinations, [*conditional_chances, 1.0], strict=True):
                chances[group.rows, self.outcomes.index(destination)] = not_gone_yet * conditional
                not_gone_yet = not_gone_yet * (1 - conditional)
        return chances

    def table(self) -> pd.DataFrame:
        """A row for each estimated coefficient of each logit, with its standard error, both on the scale of log-odds.

        The columns are the segment's, then origin, destination, term, estimate and std_error. `*` is any other segment.
        A cell is one segment and origin. The logit of its destination k, from 0, is on the row `cell.first` + k of the
        coefficients, and its last destination has none. A coefficient whose error is NaN was not estimated.
        """
        rows = []
        for cell in self.cells:
            segment = cell.segment or ["*"] * len(self.keys)
            for equation, destination in enumerate(cell.destinations[:-1], cell.first):
                for column, regressor in enumerate(self.regressors):
                    estimate = self.coefficients[equation, column]
                    error = self.errors[equation, column]
                    if not np.isnan(error):
                        rows.append((*segment, cell.origin, destination, regressor.label, estimate, error))
        key_names = [key.name for key in self.keys]
        return pd.DataFrame(rows, columns=[*key_names, "origin", "destination", "term", "estimate", "std_error"])

    def describe(self, lang: Language = "en") -> str:
        text = Phrase(
            "{n:logit|logits} of {terms} terms",
            "{n:logit|logits} de {terms} termes",
            n=len(self.coefficients),
            terms=len(self.regressors),
        )
        if self.keys:
            text = Phrase(
                "{text}, by {keys}", "{text}, par {keys}", text=text, keys=", ".join(key.name for key in self.keys)
            )
        return text.say(lang)

    def store(self) -> Stored:
        parameters = asdict(self)
        arrays = {"coefficients": parameters.pop("coefficients"), "errors": parameters.pop("errors")}
        return Stored(parameters, arrays)

    @classmethod
    def restore(cls, parameters: Parameters, arrays: Arrays) -> "SequentialLaw":
        values = as_tuples(parameters)
        values["features"] = tuple(Feature(**feature) for feature in values["features"])
        values["keys"] = tuple(Key(**key) for key in values["keys"])
        values["cells"] = tuple(Cell(**cell) for cell in values["cells"])
        values["regressors"] = tuple(_restored_regressor(regressor) for regressor in values["regressors"])
        return cls(**values, coefficients=arrays["coefficients"], errors=arrays["errors"])

    def probe_points(self) -> list[ProbePoint]:
        """Up to four made-up people, whose predictions are stored to be checked on every load.

        Point n, from 0, takes the origin of the cell n × ⌈cells / 4⌉, and for each other covariate:

            a category:  its level n, modulo the number of levels
            a number:    low + (high − low) × (n + 1) / 5

        `low` and `high` bound the range that the fit saw.
        """
        cells_a_probe = max(ceil(len(self.cells) / _PROBES), 1)
        points = []
        for number, cell in enumerate(self.cells[::cells_a_probe]):
            point: ProbePoint = {}
            for feature in self.features:
                if feature.levels:
                    point[feature.name] = feature.levels[number % len(feature.levels)]
                else:
                    point[feature.name] = feature.low + (feature.high - feature.low) * (number + 1) / (_PROBES + 1)
            if self.origin:
                point[self.origin] = cell.origin
            points.append(point)
        return points

    def probe(self, point: ProbePoint) -> list[float]:
        return np.nan_to_num(self.probabilities(pd.DataFrame(point, index=[0]))[0]).tolist()


def _restored_regressor(stored: Parameters) -> Regressor:
    return Regressor(stored["label"], tuple(Part(**part) for part in stored["parts"]))


def grouped(
    keys: tuple[Key, ...], origin: str | None, features: Mapping[str, Feature], frame: pd.DataFrame
) -> Iterator[Group]:
    """The rows of each segment and origin that the frame has. A law of events has the single origin "".

    The keys are the variables that make the segments, then the origin. A row's code for a key is the position of its
    level or band, from 0. Rows are grouped by

        combination = Σ over the keys of code × Π over the later keys of their number of levels or bands

    which `unravel_index` turns back into the codes.
    """
    all_keys = (*keys, Key(origin)) if origin else keys
    if not all_keys:
        yield Group((), "", np.arange(len(frame)))
        return
    labels_by_key = [key.labels(features) for key in all_keys]
    # One number stands for each combination, with a digit for each key.
    combination = np.zeros(len(frame), dtype=np.int64)
    for key, labels in zip(all_keys, labels_by_key, strict=True):
        combination = combination * len(labels) + key.codes(features, frame)
    for number, rows in pd.Series(combination).groupby(combination).indices.items():
        digits = np.unravel_index(number, [len(labels) for labels in labels_by_key])
        names = tuple(labels[digit] for labels, digit in zip(labels_by_key, digits, strict=True))
        yield Group(segment=names[: len(keys)], origin=names[-1] if origin else "", rows=rows)
