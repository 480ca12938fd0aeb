"""The rows, the outcome and the covariates that a law is fitted on. See docs/workforce.md."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeVar

import numpy as np
import pandas as pd

from sojourn.bundle.features import Feature, PayScale
from sojourn.bundle.models import Link, Model
from sojourn.bundle.yearly import YearlyLaw
from sojourn.estimation.workforce.features import feature_of
from sojourn.settings.workforce import WorkforceSettings

Figures = TypeVar("Figures", float, np.ndarray)

_USUAL_COVARIATES = ("age", "service", "pay", "work_rate", "sex", "category", "company")
# So that one threshold serves every law, ten observed pay rises count for as much as one event.
_PAY_RISES_AN_EVENT = 10


@dataclass(frozen=True)
class Restatement:
    """How the growth of pay of every year is brought to one general level.

        restated ratio = (next year's salary / this year's) / the factor of the census's year

    Attributes:
        level: That general level, as a yearly rate.
        factors: The factor of each census year.
        pay_scale: The mean salary of each year, which moves with that general level in the future.
        reads_pay: Whether a salary law may have `pay` as a covariate. It may not where a part of pay comes and goes,
            since a high salary then foretells a fall that a career does not make.
    """

    level: float
    factors: Mapping[int, float]
    pay_scale: PayScale
    reads_pay: bool

    def factor_of(self, years: pd.Series) -> np.ndarray:
        """A year with too few employees to have a level of its own has a factor of 1."""
        return years.map(self.factors).fillna(1.0).to_numpy(float)


@dataclass(frozen=True)
class Sample:
    """The data of one law: a row for each employee and census.

    Attributes:
        law: "turnover", "salary" or "promotion".
        frame: What is known of each row at its census, under the panel's own index.
        y: The outcome in the year that follows: 1 for an event and 0 for none, or next year's salary over this year's,
            on the basis that `real` and `restatement` tell.
        weight: The exposure of each row, in years.
        names: The columns of `frame` that models may read.
        pay_scale: The mean log salary of each year, against which `pay` is measured. None without salaries.
        never: The categories whose probability is zero.
        real: Whether the salary ratios are net of inflation.
        restatement: How the salary ratios were brought to one general level, if they were.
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
        """Whether the law is a probability, as opposed to a growth of pay."""
        return self.law != "salary"

    @property
    def link(self) -> Link:
        return "logit" if self.binary else "log"

    @property
    def mean(self) -> float:
        """Σ weight × y / Σ weight: a probability, or a ratio of salaries such as 1.02."""
        return float(np.average(self.y, weights=self.weight))

    @property
    def mean_rate(self) -> float:
        """The mean as a user reads it: a probability, or a rate of growth such as 0.02."""
        return self.as_rate(self.mean)

    @property
    def effective_size(self) -> float:
        """What the sample is worth, in events: the count of its rarer outcome, or for salaries a tenth of its rows.

            exits or promotions (`binary`):   min(Σ y, rows − Σ y),   where y is 1 for an event and else 0
            salaries:                         rows / 10

        So one threshold of size serves every law.
        """
        if not self.binary:
            return len(self) / _PAY_RISES_AN_EVENT
        events = self.y.sum()
        return float(min(events, len(self) - events))

    def as_rate(self, outcomes: Figures) -> Figures:
        """From the scale of `y` to that of a law: a ratio of salaries becomes a rate of growth."""
        return outcomes if self.binary else outcomes - 1

    def predicted(self, law: YearlyLaw, frame: pd.DataFrame | None = None) -> np.ndarray:
        """What a law expects of these rows, or of those of `frame`, on the scale of `y`."""
        rates = law.predict(self.frame if frame is None else frame)
        return rates if self.binary else 1 + rates

    def take(self, rows: np.ndarray) -> "Sample":
        """The rows at these positions."""
        return replace(self, frame=self.frame.iloc[rows], y=self.y[rows], weight=self.weight[rows])

    def where(self, chosen: np.ndarray | pd.Series) -> "Sample":
        """The rows for which `chosen` is true."""
        return self.take(np.flatnonzero(chosen))

    def without(self, *covariates: str) -> "Sample":
        """The same rows, for models that may not read these covariates."""
        return replace(self, names=tuple(name for name in self.names if name not in covariates))

    def as_observed(self, predicted: np.ndarray) -> tuple["Sample", np.ndarray]:
        """The outcomes and their predictions, with each year back at its own general level of pay rises.

            observed y = restated y × factor,   and likewise for the prediction
            factor = (1 + the year's general rise) / (1 + the usual one) × exp(noise²)

        y is next year's salary over this year's, which a `restatement` had divided by that factor. The noise is the
        standard deviation of the part of ln(pay) that comes and goes. If the sample is `real`, y and both rises are net
        of prices. A year with no level of its own has a factor of 1. A sample that was not restated, such as one of
        exits or promotions, is returned as it is.
        """
        if self.restatement is None:
            return self, predicted
        factors = self.restatement.factor_of(self.frame["year"])
        return replace(self, y=self.y * factors, restatement=None), predicted * factors

    def rights(self) -> np.ndarray:
        """Relative pay × (service + ½), to which the obligation towards an employee is about proportional."""
        return self._relative_pay() * self._mid_year_service()

    def valuation_weights(self) -> np.ndarray:
        """How much a valuation depends on the rate of each row.

            valuation weight = exposure × relative pay × (service + ½)²

        A rate at s years of service is read by the valuations of all the earlier years, each for the rights earned
        by then. These add up to pay × s² / 2.
        """
        return self.weight * self.rights() * self._mid_year_service()

    def _relative_pay(self) -> np.ndarray:
        """The salary over its year's geometric mean; 1 where it is missing, or if `pay` is not a covariate.

            relative pay = exp(pay),   where pay = ln(full-time salary) − the mean of that log in the same census

        `names` lists the covariates that models may read.
        """
        # Pay that comes and goes is no covariate, and no weight either: it would favour the rows that fall next.
        if "pay" not in self.names:
            return np.ones(len(self))
        return np.exp(self.frame["pay"].fillna(0).to_numpy())

    def _mid_year_service(self) -> np.ndarray:
        """The service half a year after the census. The median stands in where it is missing, and 1 if it always is."""
        if "service" not in self.frame or self.frame["service"].isna().all():
            return np.ones(len(self))
        service = self.frame["service"]
        return service.fillna(service.median()).to_numpy() + 0.5

    @cached_property
    def features(self) -> tuple[Feature, ...]:
        """The covariates that a model can use: every label, and the numbers that vary.

        Ranges are these rows'. Levels are the whole panel's, so that a company that joins later can be scored.
        """
        features = [feature_of(name, self.frame[name]) for name in self.names]
        return tuple(feature for feature in features if feature.levels or feature.high > feature.low)

    def feature(self, name: str) -> Feature | None:
        """The covariate of that name, if a model can use it."""
        return next((feature for feature in self.features if feature.name == name), None)

    def as_law(self, family: str, features: Sequence[Feature], model: Model) -> YearlyLaw:
        """A model fitted on this sample, with all that a bundle needs to apply it."""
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


def with_fixed_pay(frame: pd.DataFrame) -> pd.DataFrame:
    """The rows without their salary. A law then reads `pay` as it stands, and does not work it out again."""
    return frame.drop(columns="salary", errors="ignore")


def pay_scale_of(rows: pd.DataFrame) -> PayScale | None:
    """The mean of ln(full-time salary) in each census. None without salaries."""
    if "salary" not in rows or rows["salary"].isna().all():
        return None
    mean_logs = np.log(rows["salary"]).groupby(rows["year"]).mean().dropna()
    return PayScale(tuple(map(int, mean_logs.index)), tuple(mean_logs.round(4)))


def whole_panel(rows: pd.DataFrame, pay_scale: PayScale | None, settings: WorkforceSettings) -> Sample:
    """Every row of the panel, with an exposure of one year and no outcome yet. Each law's sample is cut from it.

    Its frame has only what is known at the census, so that no model can read the outcome. With salaries, it gains

        pay = ln(full-time salary) − the mean of that log in the same census
    """
    if pay_scale:
        rows = rows.assign(pay=pay_scale.pay(rows))
    covariates = [name for name in _USUAL_COVARIATES if name in rows]
    covariates += settings.covariates
    columns = ["_person", "year", *covariates]
    if pay_scale:
        columns.append("salary")
    if settings.trend:
        covariates.append("year")
    return Sample(
        law="",
        frame=rows[columns],
        y=np.zeros(len(rows)),
        weight=np.ones(len(rows)),
        names=tuple(covariates),
        pay_scale=pay_scale,
    )
