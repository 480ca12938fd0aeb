"""When a benefit is paid, and the chance that somebody is alive to receive it."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from sojourn.records.cells.text import Labels
from sojourn.records.census.staff import ACTIVE, DEFERRED, SURVIVOR, Staff
from sojourn.records.tables.keys import Keys, plain
from sojourn.settings.basis import AnnuityPlan
from sojourn.simulation.age_rates import AGES, AgeRates
from sojourn.simulation.ias19.assumptions import Assumptions
from sojourn.simulation.ias19.formulas import growth_in_payment
from sojourn.simulation.ias19.scales import INSTANT

Rows = np.ndarray | slice


@dataclass(frozen=True)
class Payments:
    """A row a person and a column a date. For a benefit of 1, `size` is paid in `times` years, in full to the `member`
    with that chance, and to the `spouse` with that chance times the rate of reversion.

    A payment `in_advance` that falls on a closing date belongs to the year that follows.
    """

    times: np.ndarray
    size: np.ndarray | float
    member: np.ndarray
    spouse: np.ndarray | float = 0.0
    in_advance: bool = False

    def expected(self) -> np.ndarray:
        return self.size * (self.member + self.spouse)

    def booked(self) -> np.ndarray:
        """The times, nudged to their side of a closing date."""
        return self.times + (INSTANT if self.in_advance else -INSTANT)


def lump_sums(staff: Staff, times: np.ndarray, assumptions: Assumptions) -> Callable[[Rows], Payments]:
    alive = np.exp(_log_survival(staff, times, assumptions))
    return lambda rows: Payments(times[rows, None], 1.0, alive[rows, None])


def _log_survival(staff: Staff, times: np.ndarray, assumptions: Assumptions) -> np.ndarray:
    lines = assumptions.matcher.lines(assumptions.mortality, staff, times > 0)
    return assumptions.mortality.log_factor(
        lines, staff["age"] + np.minimum(assumptions.spared, times), staff["age"] + times
    )


def instalments(
    staff: Staff, left: np.ndarray, terms: AnnuityPlan, assumptions: Assumptions
) -> Callable[[Rows], Payments]:
    def of_rows(rows: Rows) -> Payments:
        return _instalments(staff.take(rows), left[rows], terms, assumptions)

    return of_rows


def _instalments(staff: Staff, left: np.ndarray, terms: AnnuityPlan, assumptions: Assumptions) -> Payments:
    """Instalments fall on the birthday and at equal steps from it. The first of a new pension is for its own days."""
    table, count, everyone = assumptions.annuity_mortality, terms.payments_per_year, np.ones(len(staff), dtype=bool)
    gap = _age_gaps(staff, terms, assumptions)
    # A younger spouse is still paid after the member's table has ended.
    last = min(int((table.rates < 1).sum(axis=2).max()) + 1, AGES) + np.ceil(max(gap.max(), 0))
    ages = np.arange(np.floor((staff["age"] + left).min() * count), last * count + 1) / count
    age, start = staff["age"][:, None], left[:, None]
    times = np.maximum(ages - age, 0)
    since = ages - age - start
    new = np.isin(staff["status"], (ACTIVE, DEFERRED))[:, None]
    if terms.in_advance:
        share = (since > -INSTANT) * (1 + new * since * count * (since < 1 / count - INSTANT))
    else:
        share = (since > INSTANT) * np.where(new, np.minimum(since * count, 1), 1)
    size = share / count * growth_in_payment(terms, age + start, since)

    retires = np.exp(_log_survival(staff, left, assumptions))[:, None]
    exposed = np.maximum(start, assumptions.spared)
    lives = _alive(table, assumptions.matcher.lines(table, staff, everyone), age, exposed, times)
    if not terms.reversion:
        return Payments(times, size, retires * lives, 0.0, terms.in_advance)
    # A spouse whom the census names is alive today; any other is there, with a chance, when the pension starts.
    named = np.isfinite(staff["spouse_age"])[:, None]
    lines = assumptions.matcher.lines(table, _spouses(staff, gap), everyone)
    survives = _alive(table, lines, age - gap[:, None], np.where(named, assumptions.spared, exposed), times)
    married = np.where(named, 1, terms.married) * (staff["status"] != SURVIVOR)[:, None]
    return Payments(
        times, size, retires * lives, terms.reversion * married * retires * (1 - lives) * survives, terms.in_advance
    )


def _alive(table: AgeRates, lines: np.ndarray, age: np.ndarray, since: np.ndarray, times: np.ndarray) -> np.ndarray:
    return np.exp(
        table.log_factor(lines[:, None], np.maximum(age + since, 0), np.maximum(age + np.maximum(times, since), 0))
    )


def _age_gaps(staff: Staff, terms: AnnuityPlan, assumptions: Assumptions) -> np.ndarray:
    """The member's age less the spouse's."""
    if not terms.reversion:
        return np.zeros(len(staff))
    assumed = np.isnan(staff["spouse_age"])
    needed = assumed & (terms.age_gap != 0)
    women = assumptions.matcher.groups(Keys.of("sex", ["M", "F"]), "the age gap of spouses", staff, needed)
    return np.where(assumed, terms.age_gap * (1 - 2 * women), staff["age"] - staff["spouse_age"])


def _spouses(staff: Staff, gap: np.ndarray) -> Staff:
    labels = dict(staff.labels)
    if "sex" in labels:
        other = {"M": "F", "F": "M"}
        labels["sex"] = Labels(
            labels["sex"].codes, tuple(other.get(plain("sex", name), name) for name in labels["sex"].names)
        )
    return replace(staff, labels=labels).changed(birth_month=staff["birth_month"] + np.rint(12 * gap).astype(int))
