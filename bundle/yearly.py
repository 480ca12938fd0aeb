"""Laws of what happens to an employee within a year: a probability, or a growth rate. See docs/workforce.md."""

from dataclasses import asdict, dataclass
from typing import ClassVar, Literal

import numpy as np
import pandas as pd

from sojourn.bundle import messages
from sojourn.bundle.features import Feature, PayScale
from sojourn.bundle.models import Linear, Lookup, Model, Trees, inverse_link, link_of
from sojourn.bundle.stored import Arrays, Parameters, ProbePoint, Stored, as_tuples
from sojourn.common.phrases import Language, Phrase

# By convention, turnover falls in a straight line over five years, and is zero from 60.
USUAL_ZERO_AGE = 60
TAPER_YEARS = 5

_SHAPES: dict[str, type[Model]] = {"linear": Linear, "trees": Trees, "lookup": Lookup}
# The fields that hold a linear model beside the main one. The coefficients of each are an array of that name.
_SIDE_MODELS = ("error", "correction")
_POINTS_IN_A_TABLE = 21
_PROBES = 8


@dataclass(frozen=True, eq=False)
class YearlyLaw:
    """A law of turnover, promotion or salary growth.

    Attributes:
        target: Whether the model gives a probability, or next year's salary over this year's.
        family: The kind of model that was fitted, such as "glm".
        pay_scale: What turns a salary into the covariate `pay`.
        calibration: The intercept and slope that correct the logit of a model fitted on resampled data.
        never: The categories whose probability is zero.
        real: Whether growth is net of inflation.
        error: The estimation error. Each column of its coefficients is an independent shift of the logit or the log.
        correction: What balancing adds to the logit or the log.
        zero_age: The age from which the probability is zero.
        level: The general level of pay rises that a law of growth includes. It is unknown in format 1.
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
        """The frame with the covariate `pay`, if the law reads it and the frame has salaries."""
        reads_pay = any(feature.name == "pay" for feature in self.features)
        if self.pay_scale and reads_pay and "salary" in frame:
            return frame.assign(pay=self.pay_scale.pay(frame))
        return frame

    def predict(self, frame: pd.DataFrame) -> np.ndarray:
        """Each row's yearly probability, or its growth rate as a fraction.

        The frame has `year`, exact `age` and `service`, full-time `salary` and the law's other covariates. The model is
        a GLM, trees or a table. Its own prediction p goes through each of these that the law has, in turn:

            recalibration:  logit p ← intercept + slope × logit p
            balancing:      link(p) ← link(p) + correction
            oldest ages:    p ← p × (zero age − age last birthday) / 5, with that factor held between 0 and 1
            never:          p ← 0 in those categories

        The correction is linear in the columns of its own terms, and its link is the logit or the log. For a law of
        growth, p is next year's salary over this year's, and p − 1 is returned.
        """
        frame = self.prepared(frame)
        for feature in self.features:
            if feature.name not in frame:
                raise messages.covariate_missing(feature.name)
            feature.refuse_unknown_levels(frame)
        values = self.model.predict(self.features, frame)
        if self.calibration:
            intercept, slope = self.calibration
            values = inverse_link("logit", intercept + slope * log_odds(values))
        if self.correction:
            values = self.correction.applied_to(values, self.features, frame)
        if self.zero_age:
            values = values * taper(frame["age"].to_numpy(float), self.zero_age)
        if self.never:
            values = np.where(frame["category"].isin(self.never), 0, values)
        return values - 1 if self.target == "growth" else values

    def table(self) -> pd.DataFrame:
        """The law along each covariate in turn, with the others at their centre or commonest level.

        A category is shown at each of its levels. A number is shown at 21 evenly spaced points of its fitted range,
        rounded to two decimals. `rate` is the predicted yearly probability, or growth rate, as a fraction.
        """
        if not self.features:
            return pd.DataFrame({"rate": self.predict(typical((), 1))})
        parts = []
        for feature in self.features:
            values = feature.levels or np.unique(np.linspace(feature.low, feature.high, _POINTS_IN_A_TABLE).round(2))
            people = typical(self.features, len(values)).assign(**{feature.name: values})
            labels = [str(value) for value in values]
            parts.append(pd.DataFrame({"covariate": feature.name, "value": labels, "rate": self.predict(people)}))
        return pd.concat(parts, ignore_index=True)

    def describe(self, lang: Language = "en") -> str:
        """The family, what it predicts, and its covariates, in one line."""
        target = Phrase(self.target, "croissance" if self.target == "growth" else "probabilité")
        if self.real:
            target = Phrase("real {target}", "{target} réelle", target=target)
        covariates = ", ".join(feature.name for feature in self.features or ())
        if not covariates:
            text = Phrase(
                "{family}, {target} by nothing", "{family}, {target} uniforme", family=self.family, target=target
            )
            return text.say(lang)
        return Phrase(
            "{family}, {target} by {covariates}",
            "{family}, {target} selon {covariates}",
            family=self.family,
            target=target,
            covariates=covariates,
        ).say(lang)

    def store(self) -> Stored:
        """The arrays are those of the model, under their own names, and the coefficients of each side model."""
        parameters = asdict(self)
        model = parameters["model"]
        arrays = {name: model.pop(name) for name in list(model) if isinstance(model[name], np.ndarray)}
        model["shape"] = next(name for name, shape in _SHAPES.items() if isinstance(self.model, shape))
        for name in _SIDE_MODELS:
            if parameters[name]:
                arrays[name] = parameters[name].pop("coefficients")
        return Stored(parameters, arrays)

    @classmethod
    def restore(cls, parameters: Parameters, arrays: Arrays) -> "YearlyLaw":
        values = as_tuples(parameters)
        model_arrays = dict(arrays)
        for name in _SIDE_MODELS:
            if values.get(name):
                values[name] = Linear(**values[name], coefficients=model_arrays.pop(name))
        shape = _SHAPES[values["model"].pop("shape")]
        values["model"] = shape(**(values["model"] | model_arrays))
        values["features"] = tuple(Feature(**feature) for feature in values["features"])
        if values["pay_scale"]:
            values["pay_scale"] = PayScale(**values["pay_scale"])
        return cls(**values)

    def probe_points(self) -> list[ProbePoint]:
        """Eight made-up employees, whose predictions are stored to be checked on every load.

        For employee n and covariate k, both from 0, step = n + 3 × k, so that the covariates do not move as one:

            a category:  its level number (step modulo the number of levels)
            a number:    low + (high − low) × (step modulo 8) / 8,  or missing if step is a multiple of 11

        `low` and `high` are the bounds within which the law holds that number.
        """
        points = []
        for number in range(_PROBES):
            steps = range(number, number + 3 * len(self.features), 3)
            points.append(
                {feature.name: _probed_value(feature, step) for feature, step in zip(self.features, steps, strict=True)}
            )
        return points

    def probe(self, point: ProbePoint) -> list[float]:
        return self.predict(pd.DataFrame(point, index=[0])).tolist()


def _probed_value(feature: Feature, step: int) -> str | float | None:
    """A made-up value of a covariate, for the predictions that are checked when a bundle is loaded.

        a category:  its level number (step modulo the number of levels)
        a number:    low + (high − low) × (step modulo 8) / 8,  or missing if step is a multiple of 11

    `low` and `high` are the bounds within which the law holds that number.
    """
    if feature.levels:
        return feature.levels[step % len(feature.levels)]
    if step % 11 == 0:
        return None
    return feature.low + (feature.high - feature.low) * (step % _PROBES) / _PROBES


def typical(features: tuple[Feature, ...], rows: int) -> pd.DataFrame:
    """Rows of one employee, who has the commonest level of each category and the centre of each number."""
    values = {feature.name: feature.levels[0] if feature.levels else feature.centre for feature in features}
    return pd.DataFrame(values, index=range(rows))


def log_odds(probabilities: np.ndarray) -> np.ndarray:
    return link_of("logit", probabilities)


def taper(ages: np.ndarray, zero_age: int) -> np.ndarray:
    """The share of a rate that is kept at each age: (zero age − age last birthday) / 5, between 0 and 1.

    >>> taper(np.array([55.9, 57.0, 60.0]), zero_age=60).tolist()
    [1.0, 0.6, 0.0]
    """
    return np.clip((zero_age - np.floor(np.nan_to_num(ages))) / TAPER_YEARS, 0, 1)
