"""A reference table, and the positioning of thin segments on it. See docs/graduation.md."""

from dataclasses import dataclass

import numpy as np
from scipy import optimize

from sojourn.bundle.annuities import log_survival
from sojourn.bundle.curves import Curve
from sojourn.bundle.supplied import supplied_curve
from sojourn.estimation.maintenance.graduation import messages
from sojourn.estimation.maintenance.graduation.experience import Experience
from sojourn.estimation.maintenance.graduation.periods import Periods
from sojourn.records.claims.spells import GRACE_DAYS, Spells
from sojourn.records.tables.supplied_tables import AgeTable, read_age_table
from sojourn.settings.maintenance import MaintenanceSettings

# The share of a segment's claims that may outlast the reference table, if it is to be positioned on it.
_MOST_OVERLONG = 0.01
# The observed factor is sought from 0 to this.
_LARGEST_FACTOR = 100.0


@dataclass(frozen=True)
class Reference:
    """A table of survivors by age at entry and month, such as the BCAC's.

    Attributes:
        table: The table as it was read.
        curve: The same as a law, with a row for each age.
        month_days: The days in one of its months.
        age: The row that --reference-age imposes on every claim, if it is given.
    """

    table: AgeTable
    curve: Curve
    month_days: float
    age: int | None

    def for_claims(self, spells: Spells) -> Curve:
        """The table as one law for these claims, of which those with no age are left out:

            S(t) = Σ over ages of claims(age) × survivors(age, t) / survivors(age, 0), over the number of claims

        With --reference-age, every claim is taken to have that age.

        `table.values` has those survivors, as [age at entry, month]. The rate of month t is 1 − S(t) / S(t − 1), and a
        month has `month_days` days. Claims count for their weight, and an age outside the table takes the nearest row.
        """
        ages = spells.ages if self.age is None else np.full(len(spells), self.age)
        has_age = np.isfinite(ages)
        if self.age is None and not has_age.any():
            raise messages.reference_needs_an_age()
        claims_by_age = np.bincount(self.curve.row_of(ages[has_age]), spells.weight[has_age], len(self.table.ages))
        survivors = claims_by_age @ (self.table.values / self.table.values[:, :1])
        # A supplied table has an age for each row. Any will do here, since only the rates are kept.
        mixed = supplied_curve(self.table.ages[:1], survivors[None], self.month_days)
        return Curve(self.curve.edges, mixed.rates)

    def is_long_enough(self, spells: Spells, max_duration: int | None) -> bool:
        """Whether the table reaches the maximum duration or, if there is none, the end of 99% of the claims.

        Both are in days. A claim outlasts the table only if it is seen more than two days past the table's last day,
        and such claims may make up 1% of the total weight at most.
        """
        if max_duration is not None:
            return max_duration <= self.curve.last_day
        overlong = spells.weight @ (spells.exit > self.curve.last_day + GRACE_DAYS)
        return bool(overlong <= _MOST_OVERLONG * spells.weight.sum())


def read_reference(settings: MaintenanceSettings) -> Reference | None:
    if settings.reference is None:
        return None
    table = read_age_table(settings.reference, "month", settings, survivors=True)
    curve = supplied_curve(table.ages, table.values, settings.table_month)
    return Reference(table=table, curve=curve, month_days=settings.table_month, age=settings.reference_age)


@dataclass(frozen=True)
class Position:
    """Where a segment stands against the reference.

    Attributes:
        exits: Its exits, in the whole periods that the reference covers.
        observed: The factor f on the reference's force of exit with which expected exits equal those.
        credibility: The weight Z of that factor, from 0 to 1.
    """

    exits: float
    observed: float
    credibility: float

    @property
    def factor(self) -> float:
        """What multiplies the reference's force of exit: Z f + (1 − Z)."""
        return self.credibility * self.observed + 1 - self.credibility


def period_rates(curve: Curve, period: int, periods: int) -> np.ndarray:
    """The exit rate 1 − S(k) / S(k − 1) of the first `periods` periods, as [row, k − 1]; NaN past the curve's end.

    S(k) is the curve's chance that a claim outlasts day k × `period`, or the curve's last day if that comes first.
    There is a row for each age of the curve.
    """
    edges = np.arange(periods + 1) * period
    log_survivals = curve.log_survival_on(np.minimum(edges, curve.last_day), curve.rates)
    return np.where(edges[:-1] < curve.last_day, -np.expm1(np.diff(log_survivals)), np.nan)


def fit_position(observed: Experience, reference: Curve, periods: Periods, full_credibility: int) -> Position:
    """Position a segment on a reference that has a single row.

    With μ(k) = −ln(S(k) / S(k − 1)) the reference's force of exit over the observed days of period k, f solves

        Σ exposure(k) × (1 − exp(−f μ(k))) = Σ exits(k)

    and is at most 100. Credibility is by limited fluctuation: Z = min(1, √(exits / exits for full credibility)).

    f is the segment's force of exit over the reference's, and S is the reference's survival. The exposure is a number
    of claims at risk. The sums are over the whole periods that both the data and the reference cover.
    """
    count = min(periods.count, reference.last_day // periods.length)
    # A published table may rise from one month to the next, which counts as no exit.
    daily = np.where(np.arange(reference.last_day) < periods.first_day, 0, np.maximum(reference.daily(), 0))
    force = -np.diff(log_survival(daily)[np.arange(count + 1) * periods.length])
    exits = observed.exits[0, :count].sum()
    exposure = observed.exposure[0, :count]

    def expected_less_actual(factor: float) -> float:
        return float(exposure @ -np.expm1(-factor * force) - exits)

    if expected_less_actual(_LARGEST_FACTOR) > 0:
        factor = optimize.brentq(expected_less_actual, 0, _LARGEST_FACTOR, xtol=1e-12)
    else:
        factor = _LARGEST_FACTOR
    credibility = min(1.0, float(np.sqrt(exits / full_credibility)))
    return Position(exits=float(exits), observed=factor, credibility=credibility)


def positioned_curve(
    reference: Curve, ages: np.ndarray | None, position: Position, random: np.random.Generator, draw_count: int
) -> Curve:
    """The reference with its force of exit multiplied: the rows of `ages`, or its single row if that is None.

        rate = 1 − (1 − the reference's rate) ^ (Z f + 1 − Z)

    In the draws, ln f has a normal error of standard deviation 1 / √max(exits, 1). The reference itself is taken as
    exact, but a negative rate in it counts as 0.

    f is `position.observed`, the factor on the reference's force with which expected exits equal the segment's actual
    ones. Z is its credibility, from 0 to 1, and `position.factor` is Z f + 1 − Z.
    """
    rows = np.zeros(1, dtype=int) if ages is None else reference.row_of(ages)
    # A published table may rise from one month to the next, which counts as no exit.
    staying = 1 - np.maximum(reference.rates[rows], 0)
    drawn_observed = position.observed * np.exp(random.standard_normal(draw_count) / np.sqrt(max(position.exits, 1)))
    drawn_factors = position.credibility * drawn_observed + 1 - position.credibility
    return Curve(
        edges=reference.edges,
        rates=1 - staying**position.factor,
        ages=ages,
        draws=1 - staying ** drawn_factors[:, None, None],
    )
