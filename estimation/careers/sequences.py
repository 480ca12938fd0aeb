"""A sequential law from its sample of transitions: a chain of logits for each origin and segment.

See docs/transitions.md.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from math import prod
from typing import NamedTuple

import numpy as np
import pandas as pd

from sojourn.bundle.design import Key, Regressor, design_of, regressors_of
from sojourn.bundle.features import Feature
from sojourn.bundle.sequential import Cell, SequentialLaw, grouped
from sojourn.estimation.careers.equations import Equation, OriginFit
from sojourn.estimation.careers.logit import Logit
from sojourn.estimation.careers.messages import data as messages
from sojourn.records.claims.segmenting import MAX_SEGMENTS
from sojourn.settings.terms import Term

# What the tables write, in each segment column, for the cell that serves the segments with no transition.
ANY_SEGMENT = "*"
# Keeps a number that is already round from being moved a whole unit by a rounding error.
_ROUNDING = 1e-9


@dataclass(frozen=True, eq=False)
class Sample:
    """The transitions that one law is fitted on, and the form of that law.

    Attributes:
        frame: A row a transition, with its covariates, its `_person` and `_period` of origin, and its `_outcome`, a
            category.
        origin: The variable whose next value is the outcome; None for the law of an event, which is "yes" or "no".
        terms: The terms of each logit.
        keys: What the law is segmented by.
        order: For some origins, the destinations that are tried first. The origin of an event is "".
        shares_after: If it is set, only this many other destinations are kept, the commonest. They share what the
            first ones leave, in proportions that depend on no covariate.
    """

    frame: pd.DataFrame
    origin: str | None
    terms: tuple[Term, ...]
    keys: tuple[Key, ...] = ()
    order: Mapping[str, Sequence[str]] = field(default_factory=dict)
    shares_after: int | None = None

    @property
    def names(self) -> list[str]:
        return variables_of(self.keys, self.terms, self.origin)

    def take(self, rows: np.ndarray) -> "Sample":
        """The same law, on the transitions where `rows` is True."""
        return replace(self, frame=self.frame[rows])

    def features(self) -> dict[str, Feature]:
        """The levels of each category, and the range of each number."""
        return {name: _feature(name, self.frame[name]) for name in self.names}


def variables_of(keys: Sequence[Key], terms: Sequence[Term], origin: str | None) -> list[str]:
    """The names of all that a law reads, once each: its segments, its covariates, and its origin."""
    names = [key.name for key in keys]
    for term in terms:
        names += [factor.name for factor in term]
    if origin:
        names.append(origin)
    return list(dict.fromkeys(names))


def _feature(name: str, column: pd.Series) -> Feature:
    """A category with its levels, or a number with its range.

    The range is rounded outwards, so that the bundle does not keep anybody's own figure. It is rounded to a multiple of

        unit = min(1, 10 ^ (⌊log10(most − least)⌋ − 1))

    So ages from 18.3 to 64.6 give 18 to 65, and rates from 0.123 to 0.456 give 0.12 to 0.46. The unit is 1 for a
    number that never varies. A positive least value that would be rounded down to zero is kept as it is.
    """
    if isinstance(column.dtype, pd.CategoricalDtype):
        return Feature(name, levels=tuple(column.cat.categories))
    least = float(column.min())
    most = float(column.max())
    unit = min(10.0 ** np.floor(np.log10(most - least) - 1), 1) if most > least else 1
    low = round(np.floor(least / unit + _ROUNDING) * unit, 12)
    high = round(np.ceil(most / unit - _ROUNDING) * unit, 12)
    # A positive number is never rounded down to zero, which has no logarithm.
    if low > least or low <= 0 < least:
        low = least
    return Feature(name, low=low, high=max(high, most))


class _FittedCell(NamedTuple):
    """The equations of one origin and segment."""

    segment: tuple[str, ...] | None  # None for the cell that serves the segments with no transition out of the origin.
    origin: str
    equations: list[Equation]
    last_destination: str  # Where those go who take no other.


def fit_law(sample: Sample, min_events: int, cluster: bool) -> tuple[SequentialLaw, pd.DataFrame]:
    """The law of a sample, and the table equations.csv, which says how each of its equations was fitted.

    A cell is one origin in one segment, which is a combination of the values of `sample.keys`. It has a chain of logits
    on the regressors x, one for each destination in turn but the last, which takes what is left:

        h(k) = 1 / (1 + exp(−β(k)·x))
        P(destination k) = h(k) × Π over the earlier destinations j of (1 − h(j))

    β(k) is fitted by maximum likelihood, on the transitions that took no earlier destination. It is thin if its rarer
    outcome is seen fewer times than `min_events`, or than there are coefficients. In a segment, it then has the slopes
    of all segments together, or h(k) is 0 or 1 if an outcome that those expect five times or more is never seen. Any
    other logit with slopes takes a weak prior if it is thin, and so does any that is separated. The destinations of
    `sample.shares_after` have no slopes. With `cluster`, the errors allow for a person's transitions being alike.

    The coefficients of all the cells are stacked as [logit, regressor], so a cell's β(k) is at row `first` + k.
    """
    features = sample.features()
    segment_count = prod(len(key.labels(features)) for key in sample.keys)
    if segment_count > MAX_SEGMENTS:
        raise messages.too_many_segments([key.name for key in sample.keys], segment_count, MAX_SEGMENTS)
    regressors = regressors_of(sample.terms, features)
    fitted_cells = list(_fit_cells(sample, features, regressors, segment_count, min_events, cluster))

    cells = []
    logits: list[Logit] = []
    for fitted in fitted_cells:
        # A destination that is never taken has no logit, and no place in the law.
        logit_of_destination = {equation.destination: equation.logit for equation in fitted.equations if equation.logit}
        destinations = (*logit_of_destination, fitted.last_destination)
        cells.append(Cell(segment=fitted.segment, origin=fitted.origin, destinations=destinations, first=len(logits)))
        logits += logit_of_destination.values()
    shape = (len(logits), len(regressors))
    law = SequentialLaw(
        origin=sample.origin,
        outcomes=tuple(sample.frame["_outcome"].cat.categories),
        features=tuple(features.values()),
        keys=sample.keys,
        regressors=regressors,
        cells=tuple(cells),
        coefficients=np.reshape([logit.coefficients for logit in logits], shape),
        errors=np.reshape([logit.errors for logit in logits], shape),
    )
    return law, _equations_table(fitted_cells, sample.keys, regressors)


def _fit_cells(
    sample: Sample,
    features: Mapping[str, Feature],
    regressors: Sequence[Regressor],
    segment_count: int,
    min_events: int,
    cluster: bool,
) -> Iterator[_FittedCell]:
    """Fit each origin, in each segment that has transitions out of it. If some have none, they share a pooled cell."""
    for _, origin, rows in grouped((), sample.origin, features, sample.frame):
        transitions = sample.frame if len(rows) == len(sample.frame) else sample.frame.iloc[rows]
        origin_fit = OriginFit(
            outcomes=transitions["_outcome"],
            design=design_of(regressors, features, transitions),
            people=transitions["_person"].to_numpy() if cluster else None,
            tried_first=sample.order.get(origin, ()),
            shares_after=sample.shares_after,
            is_segmented=bool(sample.keys),
            min_events=min_events,
        )
        # Rows of None stand for all the transitions out of the origin.
        rows_by_segment: dict[tuple[str, ...] | None, np.ndarray | None] = {(): None}
        if sample.keys:
            groups = grouped(sample.keys, None, features, transitions)
            rows_by_segment = {segment: segment_rows for segment, _, segment_rows in groups}
        if len(rows_by_segment) < segment_count:
            rows_by_segment[None] = None

        for segment, segment_rows in rows_by_segment.items():
            equations = origin_fit.equations(segment_rows)
            last_destination = origin_fit.order[-1]
            if equations and equations[-1].method == "always":
                last_destination = equations[-1].destination
            yield _FittedCell(segment, origin, equations, last_destination)


def _equations_table(
    cells: Sequence[_FittedCell], keys: Sequence[Key], regressors: Sequence[Regressor]
) -> pd.DataFrame:
    rows = []
    for cell in cells:
        segment = (ANY_SEGMENT,) * len(keys) if cell.segment is None else cell.segment
        for equation in cell.equations:
            how = (equation.rows, equation.events, equation.method, equation.why, _left_out(equation, regressors))
            rows.append((*segment, cell.origin, equation.destination, *how))
    columns = [*(key.name for key in keys), "origin", "destination", "rows", "events", "method", "why", "left_out"]
    return pd.DataFrame(rows, columns=columns)


def _left_out(equation: Equation, regressors: Sequence[Regressor]) -> str:
    """The regressors that an equation could not estimate. Fixed shares are not meant to have any."""
    if equation.logit is None or equation.method == "shares":
        return ""
    errors = zip(regressors, equation.logit.errors, strict=True)
    return ", ".join(regressor.label for regressor, error in errors if np.isnan(error))
