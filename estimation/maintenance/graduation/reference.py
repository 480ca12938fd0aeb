"""A reference table, and the positioning of thin segments on it."""

from dataclasses import dataclass

import numpy as np
from scipy import optimize

from sojourn.bundle.annuities import log_survival
from sojourn.bundle.durations import Curve
from sojourn.bundle.supplied import supplied_curve
from sojourn.common.errors import InputError
from sojourn.estimation.maintenance.graduation.experience import Experience
from sojourn.records.claims.spells import Spells
from sojourn.records.tables.supplied_tables import AgeTable, read_age_table
from sojourn.settings.maintenance import MaintenanceSettings


@dataclass(frozen=True)
class Reference:
    table: AgeTable
    curve: Curve
    step: float
    age: int | None

    def for_claims(self, spells: Spells) -> Curve:
        """One row: the table's survivors, averaged over the claims' ages at entry."""
        ages = spells.traits.get("age", np.full(len(spells), np.nan))
        known = np.isfinite(ages)
        if self.age is None and not known.any():
            raise InputError("The reference table is by age, and some segment has no age. Give --reference-age.")
        if self.age is not None:
            ages, known = np.full(len(spells), self.age), np.ones(len(spells), dtype=bool)
        mix = np.bincount(self.curve.row_of(ages[known]), spells.weight[known], len(self.table.ages))
        survivors = mix @ (self.table.values / self.table.values[:, :1])
        return Curve(self.curve.edges, supplied_curve(self.table.ages[:1], survivors[None], self.step).rates)


def read_reference(settings: MaintenanceSettings) -> Reference | None:
    if settings.reference is None:
        return None
    table = read_age_table(settings.reference, "month", settings, survivors=True)
    curve = supplied_curve(table.ages, table.values, settings.table_month)
    return Reference(table, curve, settings.table_month, settings.reference_age)


@dataclass(frozen=True)
class Position:
    """`observed` multiplies the reference's force of exit so that expected exits equal actual ones."""

    exits: float
    observed: float
    credibility: float

    @property
    def factor(self) -> float:
        return self.credibility * self.observed + 1 - self.credibility


def period_rates(curve: Curve, period: int, periods: int) -> np.ndarray:
    """The exit rate of each row in each of the first periods; NaN past its end."""
    ends = np.arange(periods + 1) * period
    logs = curve.log_survival_on(np.minimum(ends, curve.last_day), curve.rates)
    return np.where(ends[:-1] < curve.last_day, -np.expm1(np.diff(logs)), np.nan)


def position(observed: Experience, reference: Curve, period: int, first_day: int, full_credibility: int) -> Position:
    """Credibility is by limited fluctuation: the square root of exits over those for full credibility."""
    periods = min(observed.exits.shape[1], reference.last_day // period)
    daily = np.where(np.arange(reference.last_day) < first_day, 0, np.maximum(reference.daily(), 0))
    force = -np.diff(log_survival(daily)[np.arange(periods + 1) * period])
    exits, exposure = observed.exits[0, :periods].sum(), observed.exposure[0, :periods]

    def excess(factor: float) -> float:
        return float(exposure @ -np.expm1(-factor * force) - exits)

    factor = optimize.brentq(excess, 0, 100, xtol=1e-12) if excess(100) > 0 else 100.0
    return Position(float(exits), factor, min(1.0, float(np.sqrt(exits / full_credibility))))


def positioned(reference: Curve, rows: np.ndarray, place: Position, random: np.random.Generator, draws: int) -> Curve:
    """The chosen rows with their force of exit multiplied. A rise in the reference counts as no exit."""
    staying = 1 - np.maximum(reference.rates[rows], 0)
    likely = place.observed * np.exp(random.standard_normal(draws) / np.sqrt(max(place.exits, 1)))
    factors = place.credibility * likely + 1 - place.credibility
    return Curve(reference.edges, 1 - staying**place.factor, draws=1 - staying ** factors[:, None, None])
