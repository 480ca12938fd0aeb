"""The columns of a logit of careers, and the segments that it is fitted in. See docs/transitions.md."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise, product
from math import prod
from typing import Literal

import numpy as np
import pandas as pd

from sojourn.bundle import messages
from sojourn.bundle.features import Feature
from sojourn.common.threads import in_threads
from sojourn.settings.terms import Factor, Term

MAX_COLUMNS = 200
INTERCEPT = "intercept"
_RECORDS_A_BLOCK = 2**16


@dataclass(frozen=True)
class Part:
    """One factor of a regressor: a function of the covariate x called `name`.

    value: x        log: ln x        log1p: ln(1 + x)
    level: 1 if x is `level`, else 0
    band:  1 if `low` ≤ x < `high`, else 0. A missing bound is infinite.
    """

    name: str
    form: Literal["value", "log", "log1p", "level", "band"]
    level: str = ""
    low: float | None = None
    high: float | None = None

    def limits(self) -> tuple[float, float]:
        low = -np.inf if self.low is None else self.low
        high = np.inf if self.high is None else self.high
        return low, high


@dataclass(frozen=True)
class Regressor:
    """One column of a logit: the product of its parts. With none, it is the intercept."""

    label: str
    parts: tuple[Part, ...] = ()

    @property
    def is_intercept(self) -> bool:
        return not self.parts


@dataclass(frozen=True)
class Key:
    """What a law is segmented by: the levels of a category, or the bands that `cuts` make of a number."""

    name: str
    cuts: tuple[float, ...] = ()

    def labels(self, features: Mapping[str, Feature]) -> tuple[str, ...]:
        return band_labels(self.cuts) if self.cuts else features[self.name].levels

    def codes(self, features: Mapping[str, Feature], frame: pd.DataFrame) -> np.ndarray:
        """The position of each record among the labels. A value equal to a cut is in the band above it."""
        if self.cuts:
            return np.searchsorted(self.cuts, frame[self.name].to_numpy(float), "right")
        return features[self.name].codes(frame)


def band_labels(cuts: Sequence[float]) -> tuple[str, ...]:
    """The names of the bands that some cuts make.

    >>> band_labels([35, 50])
    ('<35', '35-50', '50+')
    """
    inner = [f"{low:g}-{high:g}" for low, high in pairwise(cuts)]
    return (f"<{cuts[0]:g}", *inner, f"{cuts[-1]:g}+")


def regressors_of(terms: Sequence[Term], features: Mapping[str, Feature]) -> tuple[Regressor, ...]:
    """The intercept, then the columns of each term: every product of one column of each of its factors."""
    regressors = [Regressor(INTERCEPT)]
    for term in terms:
        columns_by_factor = [_regressors_of_factor(factor, features[factor.name]) for factor in term]
        for columns in product(*columns_by_factor):
            label = ":".join(column.label for column in columns)
            parts = tuple(part for column in columns for part in column.parts)
            regressors.append(Regressor(label, parts))
            if len(regressors) > MAX_COLUMNS:
                raise messages.too_many_coefficients(MAX_COLUMNS, label)
    return tuple(regressors)


def _regressors_of_factor(factor: Factor, feature: Feature) -> list[Regressor]:
    """The columns of one factor. The first level of a category, and the lowest band, are the reference."""
    name = factor.name
    if feature.levels:
        if factor.form not in ("plain", "levels") or factor.power > 1:
            raise messages.category_is_no_number(name)
        return [Regressor(f"{name}[{level}]", (Part(name, "level", level),)) for level in feature.levels[1:]]
    if factor.form == "band":
        labels = band_labels(factor.cuts)[1:]
        highs = [*factor.cuts[1:], None]
        return [
            Regressor(f"{name}[{label}]", (Part(name, "band", low=low, high=high),))
            for label, low, high in zip(labels, factor.cuts, highs, strict=True)
        ]
    if factor.form == "log" or factor.form == "log1p":
        lowest_argument = feature.low + 1 if factor.form == "log1p" else feature.low
        if lowest_argument <= 0:
            raise messages.log_undefined(factor.form, name, feature.low)
        return [Regressor(f"{factor.form}({name})", (Part(name, factor.form),))]
    label = f"{name}^{factor.power}" if factor.power > 1 else name
    # A power is the product of the covariate by itself.
    return [Regressor(label, tuple(Part(name, "value") for _ in range(factor.power)))]


def design_of(regressors: Sequence[Regressor], features: Mapping[str, Feature], frame: pd.DataFrame) -> np.ndarray:
    """The value of each regressor for each record, as `design[regressor, record]`.

    A regressor is the product of its parts, and is 1 if it has none. By its form, a part reads one covariate x as

        x, ln x or ln(1 + x),  with x held within its fitted range
        1 if x is at a given level, or in a band low ≤ x < high, and otherwise 0

    Records go in blocks only so that threads can share them.
    """
    design = np.empty((len(regressors), len(frame)))
    covariates = {}
    for name in {part.name for regressor in regressors for part in regressor.parts}:
        covariates[name] = features[name].codes(frame) if features[name].levels else frame[name].to_numpy(float)

    def fill_block(start: int) -> None:
        records = slice(start, start + _RECORDS_A_BLOCK)
        for row, regressor in enumerate(regressors):
            factors = (_values(part, features[part.name], covariates[part.name][records]) for part in regressor.parts)
            design[row, records] = prod(factors)

    if len(frame) > _RECORDS_A_BLOCK:
        list(in_threads(fill_block, range(0, len(frame), _RECORDS_A_BLOCK)))
    else:
        fill_block(0)
    return design


def _values(part: Part, feature: Feature, covariate: np.ndarray) -> np.ndarray:
    """One factor of a regressor, for each value x of its covariate. By the part's form:

        level:              1 if x is that level, else 0. A category comes as the position of its level.
        band:               1 if low ≤ x < high, else 0
        value, log1p, log:  x, ln(1 + x) or ln x

    For the last three, x is held within its fitted range, `feature.low` to `feature.high`, so no law is extrapolated.
    """
    if part.form == "level":
        return covariate == feature.levels.index(part.level)
    if part.form == "band":
        low, high = part.limits()
        return (covariate >= low) & (covariate < high)
    held = np.clip(covariate, feature.low, feature.high)
    if part.form == "value":
        return held
    if part.form == "log1p":
        return np.log(held + 1)
    return np.log(held)
