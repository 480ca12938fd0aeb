"""Laws of what happens to an employee within a year: a probability, or a growth rate."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any, ClassVar, Literal

import numpy as np
import pandas as pd

from sojourn.bundle.features import Feature, PayScale
from sojourn.bundle.models import Linear, Lookup, Model, Trees, inverse_link, link_of
from sojourn.common.errors import InputError, quoted

_SHAPES: dict[str, Any] = {"linear": Linear, "trees": Trees, "lookup": Lookup}
_PROBES = 8
# By convention, turnover falls in a straight line over five years, and is zero from 60.
USUAL_ZERO_AGE = 60
TAPER_YEARS = 5


@dataclass(frozen=True, eq=False)
class YearlyLaw:
    """The model gives a probability, or next year's salary over this year's.

    - `calibration`: the intercept and slope that correct the logit of a model fitted on resampled data.
    - `never`: the categories whose probability is zero.
    - `real`: growth is net of inflation.
    - `error`: the estimation error. Each column of its coefficients is an independent shift of the logit or the log.
    - `correction`: what balancing adds to the logit or the log.
    - `zero_age`: the age from which the probability is zero.
    - `level`: the general level of pay rises that a law of growth includes. It is unknown in format 1.
    """

    kind: ClassVar[str] = "yearly"

    target: Literal["probability", "growth"]
    family: str
    features: tuple[Feature, ...]
    model: Model
    pay_scale: PayScale | None = None
    calibration: tuple[float, float] | None = None
    never: tuple[str, ...] = ()
    real: bool = False
    error: Linear | None = None
    correction: Linear | None = None
    zero_age: int | None = None
    level: float | None = None

    def prepared(self, frame: pd.DataFrame) -> pd.DataFrame:
        """With `pay`, if the law reads it and the frame has salaries."""
        reads_pay = any(feature.name == "pay" for feature in self.features)
        return (
            frame.assign(pay=self.pay_scale.pay(frame)) if self.pay_scale and reads_pay and "salary" in frame else frame
        )

    def predict(self, frame: pd.DataFrame) -> np.ndarray:
        """For a frame of `year`, exact `age` and `service`, full-time `salary` and the law's other covariates."""
        frame = self.prepared(frame)
        for feature in self.features:
            if feature.name not in frame:
                raise InputError(f"The law needs the column '{feature.name}'.")
            if feature.levels and (unknown := feature.codes(frame) < 0).any():
                value = frame[feature.name].iloc[np.argmax(unknown)]
                raise InputError(
                    f"The law does not know the {feature.name} '{value}'. It has {quoted(feature.levels)}."
                )
        values = self.model.predict(self.features, frame)
        if self.calibration:
            values = inverse_link("logit", self.calibration[0] + self.calibration[1] * log_odds(values))
        if self.correction:
            values = self.correction.applied_to(values, self.features, frame)
        if self.zero_age:
            values = values * taper(frame["age"].to_numpy(float), self.zero_age)
        if self.never:
            values = np.where(frame["category"].isin(self.never), 0, values)
        return values - 1 if self.target == "growth" else values

    def table(self) -> pd.DataFrame:
        """The law along each covariate in turn, with the others at their centre or commonest level."""
        parts = []
        for feature in self.features:
            values = feature.levels or np.unique(np.linspace(feature.low, feature.high, 21).round(2))
            rates = self.predict(typical(self.features, len(values)).assign(**{feature.name: values}))
            parts.append(pd.DataFrame({"covariate": feature.name, "value": list(map(str, values)), "rate": rates}))
        return pd.concat(parts, ignore_index=True) if parts else pd.DataFrame({"rate": self.predict(typical((), 1))})

    def describe(self) -> str:
        names = ", ".join(feature.name for feature in self.features) or "nothing"
        return f"{self.family}, {'real ' * self.real}{self.target} by {names}"

    def store(self) -> tuple[dict[str, Any], dict[str, np.ndarray]]:
        values = asdict(self)
        arrays = {name: value for name, value in values["model"].items() if isinstance(value, np.ndarray)}
        shape = next(name for name, kind in _SHAPES.items() if isinstance(self.model, kind))
        model = {name: value for name, value in values["model"].items() if name not in arrays}
        for name in ("error", "correction"):
            if values[name]:
                arrays[name] = values[name].pop("coefficients")
        return values | {"model": model | {"shape": shape}}, arrays

    @classmethod
    def restore(cls, parameters: Mapping[str, Any], arrays: Mapping[str, np.ndarray]) -> "YearlyLaw":
        values = {name: as_tuples(value) for name, value in parameters.items()}
        model, arrays = values["model"], dict(arrays)
        for name in ("error", "correction"):
            if values.get(name):
                values[name] = Linear(**values[name], coefficients=arrays.pop(name))
        values["model"] = _SHAPES[model.pop("shape")](**model, **arrays)
        values["features"] = tuple(Feature(**feature) for feature in values["features"])
        values["pay_scale"] = values["pay_scale"] and PayScale(**values["pay_scale"])
        return cls(**values)

    def probe_points(self) -> list[dict[str, Any]]:
        def value(feature: Feature, step: int) -> object:
            if feature.levels:
                return feature.levels[step % len(feature.levels)]
            return feature.low + (feature.high - feature.low) * (step % _PROBES) / _PROBES if step % 11 else None

        return [
            {feature.name: value(feature, n + 3 * k) for k, feature in enumerate(self.features)} for n in range(_PROBES)
        ]

    def probe(self, point: Mapping[str, Any]) -> list[float]:
        return self.predict(pd.DataFrame(dict(point), index=[0])).tolist()


def typical(features: tuple[Feature, ...], rows: int) -> pd.DataFrame:
    return pd.DataFrame(
        {each.name: each.levels[0] if each.levels else each.centre for each in features}, index=range(rows)
    )


def log_odds(probabilities: np.ndarray) -> np.ndarray:
    return link_of("logit", probabilities)


def taper(ages: np.ndarray, zero_age: int) -> np.ndarray:
    """The share of a rate that is kept: all of it up to five years before `zero_age`, by age last birthday."""
    return np.clip((zero_age - np.floor(np.nan_to_num(ages))) / TAPER_YEARS, 0, 1)


def as_tuples(value: Any) -> Any:
    if isinstance(value, dict):
        return {name: as_tuples(each) for name, each in value.items()}
    return tuple(map(as_tuples, value)) if isinstance(value, list) else value


@dataclass(frozen=True, eq=False)
class Moves:
    """Where a promotion leads. Each row is an origin, a destination, its share of the origin's promotions, and the
    whole growth of pay in that year (None without salaries). That growth includes the general `level`, where known.
    """

    kind: ClassVar[str] = "moves"

    rows: tuple[tuple[str, str, float, float | None], ...]
    real: bool = False
    level: float | None = None

    def table(self) -> pd.DataFrame:
        return pd.DataFrame(self.rows, columns=["origin", "destination", "share", "rise"]).astype({"rise": float})

    def describe(self) -> str:
        return f"{len(self.rows)} moves between categories, with their {'real ' * self.real}pay rise"

    def store(self) -> tuple[dict[str, Any], dict[str, np.ndarray]]:
        return asdict(self), {}

    @classmethod
    def restore(cls, parameters: Mapping[str, Any], arrays: Mapping[str, np.ndarray]) -> "Moves":
        return cls(**as_tuples(dict(parameters)))

    def probe_points(self) -> list[dict[str, Any]]:
        return [{"origin": origin} for origin in dict.fromkeys(row[0] for row in self.rows)]

    def probe(self, point: Mapping[str, Any]) -> list[float]:
        return [share for origin, _, share, _ in self.rows if origin == point["origin"]]
