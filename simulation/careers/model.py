"""The career laws of a bundle, as the simulator takes them."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

import pandas as pd

from sojourn.bundle.archive import Bundle, provenance_of
from sojourn.bundle.features import Feature
from sojourn.bundle.frequencies import Frequencies
from sojourn.bundle.grids import PayGrids
from sojourn.bundle.sequential import SequentialLaw
from sojourn.common.months import MONTHS_A_QUARTER, MONTHS_A_YEAR
from sojourn.common.phrases import Text
from sojourn.records.audit import Audit
from sojourn.records.careers.covariates import Needs
from sojourn.records.careers.grids import read_grids
from sojourn.settings.reading import Reading
from sojourn.simulation.careers import messages, slots

# A civil servant's career is drawn to this age, whatever the pension legislation, so that any reform can be read on it.
LAST_AGE = 70


@dataclass(frozen=True, eq=False)
class Model:
    """The career laws of a bundle.

    Attributes:
        laws: The sequential laws, by their names in `slots.LAWS`. Any panel has "state" alone.
        per_year: The number of periods in a year; None if their length is unknown.
        grids: The pay grids. A model that has them is the civil-service model.
        entrants: The law of those who join the civil service, if one was fitted.
    """

    laws: Mapping[str, SequentialLaw]
    per_year: int | None
    grids: PayGrids | None = None
    entrants: Frequencies | None = None

    @property
    def features(self) -> dict[str, Feature]:
        """Every covariate of the laws. One that several share has the levels and range of the last."""
        return {feature.name: feature for law in self.laws.values() for feature in law.features}

    @property
    def needs(self) -> Needs:
        """What must be read of each person."""
        is_category = {name: bool(feature.levels) for name, feature in self.features.items()}
        counters = {name: states for law in self.laws.values() for name, states in law.counters.items()}
        levels = {name: tuple(feature.levels) for name, feature in self.features.items()}
        return Needs(is_category, counters, levels)

    @property
    def states(self) -> tuple[str, ...]:
        return self.laws["state"].outcomes


@dataclass(frozen=True)
class Reclassification:
    """A statutory move from one grade to another.

    Attributes:
        start: The quarter from which all who enter `origin` go to `destination`.
        origin: The grade that is closed.
        destination: The grade that replaces it.
        share: The share of those already in `origin` who choose to move, in the quarter `start`.
        forfeits: Whether those who move give up the active category, and their past service in it.
    """

    start: int
    origin: str
    destination: str
    share: float
    forfeits: bool


def quarter_of_birthday(birth_months: pd.Series, age: float) -> pd.Series:
    """The quarter in which each person reaches `age`, which is rounded to whole months."""
    return (birth_months + round(MONTHS_A_YEAR * age)) // MONTHS_A_QUARTER


def model_of(bundle: Bundle, name: Text) -> Model:
    """The career laws of a bundle, which messages call `name`."""
    laws = {}
    for law_name in slots.LAWS:
        law = bundle.laws.get(f"careers.{law_name}")
        if isinstance(law, SequentialLaw):
            laws[law_name] = law
    if "state" not in laws:
        raise messages.no_career_law(name, bundle.laws)
    fit_settings = provenance_of(bundle).settings.get("transitions", {})
    if fit_settings.get("origin"):
        _check_every_origin_is_fitted(laws["state"], name)
    grids = bundle.laws.get("careers.grids")
    entrants = bundle.laws.get("careers.entrants")
    return Model(
        laws=laws,
        per_year=fit_settings.get("periods_a_year"),
        grids=grids if isinstance(grids, PayGrids) else None,
        entrants=entrants if isinstance(entrants, Frequencies) else None,
    )


def _check_every_origin_is_fitted(law: SequentialLaw, bundle_name: Text) -> None:
    """A state that `--origin` left out would hold for ever all who enter it."""
    origins = {cell.origin for cell in law.cells}
    for cell in law.cells:
        for destination in cell.destinations:
            if destination not in origins:
                raise messages.origin_not_fitted(bundle_name, destination)


def with_grids(model: Model, path: Path, reading: Reading) -> tuple[Model, Audit]:
    """The model under the pay grids of a file, and the account of that file.

    A grade keeps the bundle's grids until its first date in the file, and the bundle's bonus rate if the file gives
    none or 0. A grade that the file lacks is dropped.
    """
    if model.grids is None:
        raise messages.grids_without_civil_service()
    grades, steps, audit = read_grids(path, reading)

    fitted_steps = model.grids.steps
    first_dates = steps.groupby("grade")["from_date"].min()
    # Dates are ISO text. No date sorts before the empty text, so a grade that the file lacks keeps no step.
    is_earlier = fitted_steps["from_date"] < fitted_steps["grade"].map(first_dates).fillna("")
    if is_earlier.any():
        steps = pd.concat([fitted_steps[is_earlier], steps], ignore_index=True)

    fitted_rates = grades["grade"].map(model.grids.grades.set_index("grade")["bonus_rate"]).fillna(0)
    bonus_rates = grades["bonus_rate"].where(grades["bonus_rate"] > 0, fitted_rates)
    return replace(model, grids=PayGrids(grades.assign(bonus_rate=bonus_rates), steps)), audit
