"""The rows, outcome and covariates that each law is fitted on."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from sojourn.bundle.features import Feature, PayScale
from sojourn.bundle.models import Link, Model
from sojourn.bundle.yearly import YearlyLaw

_COVARIATES = ("age", "service", "pay", "work_rate", "sex", "category", "company")
# The latest years share one level of the trend, so that a single year's shock is not frozen for forty.
FROZEN_YEARS = 3


@dataclass(frozen=True)
class Restatement:
    """How every year's growth of pay is put at one general `level`: it is divided by the factor of its census.

    Where pay comes and goes, a high salary foretells a fall that a career does not make, so no salary law `reads_pay`.
    """

    level: float
    factors: Mapping[int, float]
    pay_scale: PayScale
    reads_pay: bool

    def factor_of(self, years: pd.Series) -> np.ndarray:
        return years.map(self.factors).fillna(1.0).to_numpy(float)


@dataclass(frozen=True)
class Sample:
    """`y` is 0 or 1, or next year's salary over this year's. `frame` has only what is known at the year-end.

    With a `restatement`, the salaries of every year are at one general level.
    """

    law: str
    frame: pd.DataFrame
    y: np.ndarray
    weight: np.ndarray
    names: tuple[str, ...]
    pay_scale: PayScale | None = None
    never: tuple[str, ...] = ()
    real: bool = False
    restatement: Restatement | None = None

    def __len__(self) -> int:
        return len(self.y)

    @property
    def binary(self) -> bool:
        return self.law != "salary"

    @property
    def link(self) -> Link:
        return "logit" if self.binary else "log"

    @property
    def mean(self) -> float:
        return float(np.average(self.y, weights=self.weight))

    @property
    def size(self) -> float:
        """What the sample is worth: its rarer outcome for a probability, a tenth of its rows for a growth rate."""
        return float(min(self.y.sum(), len(self) - self.y.sum())) if self.binary else len(self) / 10

    def take(self, rows: np.ndarray) -> "Sample":
        return replace(self, frame=self.frame.iloc[rows], y=self.y[rows], weight=self.weight[rows])

    def as_observed(self, predicted: np.ndarray) -> tuple["Sample", np.ndarray]:
        """The outcomes and their predictions, with each year back at its own general level."""
        if self.restatement is None:
            return self, predicted
        factors = self.restatement.factor_of(self.frame["year"])
        return replace(self, y=self.y * factors, restatement=None), predicted * factors

    def rights(self) -> np.ndarray:
        """Relative pay × service: an obligation to each employee is about in proportion to it."""
        return self._relative_pay() * self._service()

    def valuation_weights(self) -> np.ndarray:
        """How much a valuation depends on the rate of each row.

        A rate at s years of service is read by the valuations of all the earlier years, each for the rights earned
        by then. These add up to pay × s² / 2.
        """
        return self.weight * self.rights() * self._service()

    def _relative_pay(self) -> np.ndarray:
        """Pay that comes and goes is no covariate, and no weight either: it would favour the rows that fall next."""
        return np.exp(self.frame["pay"].fillna(0).to_numpy()) if "pay" in self.names else np.ones(len(self))

    def _service(self) -> np.ndarray:
        """At the middle of the year that follows the census."""
        if "service" not in self.frame or self.frame["service"].isna().all():
            return np.ones(len(self))
        return self.frame["service"].fillna(self.frame["service"].median()).to_numpy() + 0.5

    def features(self) -> tuple[Feature, ...]:
        """Ranges are these rows'. Levels are the whole panel's, so that a company that joins later can be scored."""
        return self._features

    @cached_property
    def _features(self) -> tuple[Feature, ...]:
        found = (_feature(name, self.frame[name]) for name in self.names)
        return tuple(feature for feature in found if feature.levels or feature.high > feature.low)

    def as_law(self, family: str, features: Sequence[Feature], model: Model) -> YearlyLaw:
        return YearlyLaw(
            target="probability" if self.binary else "growth",
            family=family,
            features=tuple(features),
            model=model,
            pay_scale=self.pay_scale,
            never=self.never,
            real=self.real,
            level=self.restatement.level if self.restatement else None,
        )

    def predicted(self, law: YearlyLaw) -> np.ndarray:
        """On the scale of `y`."""
        return law.predict(self.frame) + (not self.binary)


def _feature(name: str, column: pd.Series) -> Feature:
    if isinstance(column.dtype, pd.CategoricalDtype):
        return Feature(
            name, tuple(column.value_counts().sort_index().sort_values(ascending=False, kind="stable").index)
        )
    known = column.dropna()
    if known.nunique() < 2:
        return Feature(name)
    # Rounded outwards, so that the bundle does not keep anybody's own figure.
    digits = 1 - int(np.floor(np.log10(known.max() - known.min())))
    low, high = np.floor(known.min() * 10.0**digits) / 10.0**digits, np.ceil(known.max() * 10.0**digits) / 10.0**digits
    if name == "year":
        low = known.min()
        high = max(known.max() - FROZEN_YEARS + 1, known.min())
    centre = high if name == "year" else round(known.median(), digits)
    return Feature(
        name, (), float(low), float(high), float(centre), float(f"{known.std():.2g}"), len(known) < len(column)
    )


def pay_scale_of(rows: pd.DataFrame) -> PayScale | None:
    if "salary" not in rows or rows["salary"].isna().all():
        return None
    levels = np.log(rows["salary"]).groupby(rows["year"]).mean().dropna()
    return PayScale(tuple(map(int, levels.index)), tuple(levels.round(4)))


def covariates_of(rows: pd.DataFrame, extra: Sequence[str], trend: bool) -> tuple[str, ...]:
    return (*(name for name in _COVARIATES if name in rows), *extra, *["year"] * trend)
