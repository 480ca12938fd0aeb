"""A sequential law from its transitions: the order of destinations, and a fallback for each cell that is too thin."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from math import prod

import numpy as np
import pandas as pd

from sojourn.bundle.design import Key, design_of, regressors_of
from sojourn.bundle.features import Feature
from sojourn.bundle.models import inverse_link
from sojourn.bundle.sequential import Cell, SequentialLaw, grouped
from sojourn.common.errors import InputError, quoted
from sojourn.estimation.careers.logit import Logit, fit_logit, shift_of
from sojourn.records.claims.segmenting import MAX_SEGMENTS
from sojourn.settings.terms import Term

# A segment that never takes a destination where the others would have it do so this often is taken never to.
_NEVER = 5


@dataclass(frozen=True, eq=False)
class Sample:
    """A row a transition: the covariates at its origin, `_person`, `_period`, and the `_outcome`, a category.

    `order` has the first destinations tried out of an origin. Where `shares_after` is set, only that many more are
    kept, and they share what is left without covariates.
    """

    frame: pd.DataFrame
    origin: str | None
    terms: tuple[Term, ...]
    keys: tuple[Key, ...] = ()
    order: Mapping[str, Sequence[str]] = field(default_factory=dict)
    shares_after: int | None = None

    @property
    def names(self) -> list[str]:
        named = [
            *(key.name for key in self.keys),
            *(factor.name for term in self.terms for factor in term),
            self.origin,
        ]
        return [name for name in dict.fromkeys(named) if name]

    def take(self, rows: np.ndarray) -> "Sample":
        return replace(self, frame=self.frame[rows])

    def features(self) -> dict[str, Feature]:
        return {name: _feature(name, self.frame[name]) for name in self.names}


def _feature(name: str, column: pd.Series) -> Feature:
    if isinstance(column.dtype, pd.CategoricalDtype):
        return Feature(name, tuple(column.cat.categories))
    low, high = float(column.min()), float(column.max())
    # Rounded outwards, so that the bundle does not keep anybody's own figure; but never down to zero, for logs.
    unit = min(10.0 ** np.floor(np.log10(high - low) - 1), 1) if high > low else 1
    floor = round(np.floor(low / unit + 1e-9) * unit, 12)
    return Feature(
        name,
        (),
        low if floor <= 0 < low or floor > low else floor,
        max(round(np.ceil(high / unit - 1e-9) * unit, 12), high),
    )


@dataclass(frozen=True)
class Equation:
    """`method` is ml, pooled, penalised, never or always. `why` is thin, separated or empty, or nothing."""

    destination: str
    rows: int
    events: int
    method: str
    why: str = ""
    logit: Logit | None = None


def fit_law(sample: Sample, min_events: int, cluster: bool) -> tuple[SequentialLaw, pd.DataFrame]:
    """The law, and how each of its equations was fitted."""
    features, frame = sample.features(), sample.frame
    segments = prod(len(key.labels(features)) for key in sample.keys)
    if segments > MAX_SEGMENTS:
        raise InputError(
            f"{quoted(key.name for key in sample.keys)} would make {segments:,} segments; the limit is "
            f"{MAX_SEGMENTS:,}."
        )
    regressors, cells, rows = regressors_of(sample.terms, features), [], []
    logits: list[Logit] = []
    for _, origin, places in grouped((), sample.origin, features, frame):
        part = frame if len(places) == len(frame) else frame.iloc[places]
        fitter = _Origin(sample, origin, part, design_of(regressors, features, part), min_events, cluster)
        groups = [(segment, own) for segment, _, own in grouped(sample.keys, None, features, part)]
        for segment, own in [*groups, *[(None, None)] * (len(groups) < segments)]:
            equations = list(fitter.equations(own if sample.keys else None))
            fitted = [each for each in equations if each.logit]
            last = equations[-1].destination if equations and equations[-1].method == "always" else fitter.order[-1]
            cells.append(Cell(segment, origin, (*(each.destination for each in fitted), last), len(logits)))
            logits += [each.logit for each in fitted if each.logit]
            for each in equations:
                errors = each.logit.errors if each.logit and each.method != "shares" else np.zeros(len(regressors))
                dropped = ", ".join(
                    regressor.label for regressor, error in zip(regressors, errors, strict=True) if np.isnan(error)
                )
                rows.append(
                    (
                        *(segment or "*" * len(sample.keys)),
                        origin,
                        each.destination,
                        each.rows,
                        each.events,
                        each.method,
                        each.why,
                        dropped,
                    )
                )
    coefficients, errors = (
        np.reshape([getattr(each, name) for each in logits], (-1, len(regressors)))
        for name in ("coefficients", "errors")
    )
    outcomes = tuple(frame["_outcome"].cat.categories)
    law = SequentialLaw(
        sample.origin, outcomes, tuple(features.values()), sample.keys, regressors, tuple(cells), coefficients, errors
    )
    columns = [
        *(key.name for key in sample.keys),
        "origin",
        "destination",
        "rows",
        "events",
        "method",
        "why",
        "left_out",
    ]
    return law, pd.DataFrame(rows, columns=columns)


class _Origin:
    """The transitions out of one origin. All its segments try the destinations in the same order."""

    def __init__(
        self, sample: Sample, origin: str, frame: pd.DataFrame, design: np.ndarray, min_events: int, cluster: bool
    ) -> None:
        counts = frame["_outcome"].value_counts(sort=False)
        seen = list(counts[counts > 0].sort_values(ascending=False, kind="stable").index)
        first = [name for name in sample.order.get(origin, ()) if name in seen]
        self.order = first + [name for name in seen if name not in first][: sample.shares_after]
        self.modelled = len(self.order) if sample.shares_after is None else len(first)
        # A destination that is not kept has the rank after the last.
        ranks = [self.order.index(name) if name in self.order else len(self.order) for name in counts.index]
        self.ranks = np.array(ranks, dtype=np.int16)[frame["_outcome"].cat.codes]
        self.design, self.min_events, self.segmented = design, min_events, bool(sample.keys)
        self.people = frame["_person"].to_numpy() if cluster else None
        self.pooled = cache(lambda rank: self._own(rank, self._at_risk(rank, None)))

    def equations(self, segment: np.ndarray | None) -> Iterator[Equation]:
        for rank in range(len(self.order) - 1):
            equation = self.pooled(rank) if segment is None else self._of_segment(rank, self._at_risk(rank, segment))
            yield equation
            if equation.method == "always":
                return

    def _at_risk(self, rank: int, segment: np.ndarray | None) -> np.ndarray:
        ranks = self.ranks if segment is None else self.ranks[segment]
        kept = (ranks >= rank) & ((rank < self.modelled) | (ranks < len(self.order)))
        return np.flatnonzero(kept) if segment is None else segment[kept]

    def _is_thin(self, y: np.ndarray) -> bool:
        return min(y.sum(), len(y) - y.sum()) < max(self.min_events, len(self.design))

    def _own(self, rank: int, rows: np.ndarray) -> Equation:
        y, shares = self.ranks[rows] == rank, rank >= self.modelled
        design = self.design if len(rows) == len(self.ranks) else self.design.take(rows, axis=1)
        design = design * (np.arange(len(design)) == 0)[:, None] if shares else design
        thin = not shares and len(design) > 1 and self._is_thin(y)
        only = len(self.order) == 2 and not self.segmented
        logit = fit_logit(
            design,
            y,
            None if self.people is None else self.people[rows],
            penalise=thin,
            overwrite=only or design is not self.design,
        )
        method, why = (
            ("penalised", "thin" if thin else "separated") if logit.penalised else ("shares" if shares else "ml", "")
        )
        return Equation(self.order[rank], len(y), int(y.sum()), method, why, logit)

    def _of_segment(self, rank: int, rows: np.ndarray) -> Equation:
        y = self.ranks[rows] == rank
        if not self._is_thin(y):
            return self._own(rank, rows)
        pooled, counts = self.pooled(rank).logit, (self.order[rank], len(y), int(y.sum()))
        assert pooled
        offset = pooled.coefficients @ self.design.take(rows, axis=1)
        expected = inverse_link("logit", offset).sum()
        if not y.any() and expected >= _NEVER:
            return Equation(*counts, "never")
        if y.all() and len(y) - expected >= _NEVER:
            return Equation(*counts, "always")
        shift, error = shift_of(offset, y)
        first = np.arange(len(self.design)) == 0
        logit = Logit(pooled.coefficients + shift * first, np.hypot(pooled.errors, error * first), True)
        return Equation(*counts, "pooled", "thin" if len(y) else "empty", logit)
