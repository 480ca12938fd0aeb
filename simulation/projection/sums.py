"""A shard's totals: by year, and by the groups that a reform is judged on. Each is apart for each year of entry."""

from dataclasses import dataclass

import numpy as np

from sojourn.simulation.careers import slots as at
from sojourn.simulation.legislation.tables import YEARS
from sojourn.simulation.pensions.scheme import NEVER, History, place
from sojourn.simulation.projection.departures import Departure
from sojourn.simulation.projection.job import Variant
from sojourn.simulation.projection.lives import Fate

Sums = dict[str, np.ndarray]
# Pay over the wage level is put in classes 1% wide, from which deciles are assembled.
PAY_CLASSES, _CLASSES_PER_LOG = 1400, 100
COMPARED = (
    "people",
    "retirees",
    "pension",
    "reference_pension",
    "replacement",
    "reference_replacement",
    "delay",
    "winners",
    "losers",
    "lifetime",
    "reference_lifetime",
    "lifetime_winners",
    "lifetime_losers",
)
_AXIS, _SAME = (YEARS[0] - 1970) * 12, 0.005


@dataclass(frozen=True, eq=False)
class Ledger:
    """The weight of each person, and which of `size` groups they count in."""

    weights: np.ndarray
    groups: np.ndarray
    size: int

    def add(self, places: np.ndarray, values: np.ndarray | float, width: int = len(YEARS)) -> np.ndarray:
        return np.bincount(self.groups * width + places, self.weights * values, self.size * width).reshape(
            self.size, width
        )

    def events(self, months: np.ndarray, values: np.ndarray | float) -> np.ndarray:
        return self.add(place(months), values)

    def stock(self, since: np.ndarray, until: np.ndarray, values: np.ndarray | float) -> np.ndarray:
        """At each year-end. Summed from the far end, so that nothing is left once everybody has gone."""
        change = self.events(until, values) - self.events(since, values)
        return change[:, ::-1].cumsum(axis=1)[:, ::-1] - change

    def paid(self, since: np.ndarray, until: np.ndarray, yearly: np.ndarray) -> np.ndarray:
        """Within each year, for the months from `since` up to `until`."""
        return (
            self.stock(since, until, yearly)
            + self.events(until, yearly * (until % 12) / 12)
            - self.events(since, yearly * (since % 12) / 12)
        )


def pension_sums(
    ledger: Ledger,
    variant: Variant,
    since: np.ndarray,
    fate: Fate,
    units: np.ndarray,
    own: np.ndarray,
    reversion: np.ndarray | float,
) -> Sums:
    """`units` are pensions over the index of uprating. Those that are not `own` only go on to a spouse."""
    index, widowed = variant.scheme.uprating, (fate.widowed > fate.death) * (units > 0) * 1.0
    return {
        "retirees": ledger.stock(since, fate.death, own * 1.0),
        "retiree_deaths": ledger.events(fate.death, own * 1.0),
        "direct_pensions": ledger.paid(since, fate.death, units * own) * index,
        "survivors": ledger.stock(fate.death, fate.widowed, widowed),
        "new_survivors": ledger.events(fate.death, widowed),
        "survivor_deaths": ledger.events(fate.widowed, widowed),
        "survivor_pensions": ledger.paid(fate.death, fate.widowed, units * reversion) * index,
    }


def units_of(variant: Variant, departure: Departure) -> np.ndarray:
    return departure.claim.pension / variant.scheme.uprating[place(departure.month)]


def career_sums(ledger: Ledger, variant: Variant, history: History, departure: Departure, reversion: float) -> Sums:
    from sojourn.simulation.projection.kernels import add_pay, count_paid

    month, claim, retired, fresh = (
        departure.month,
        departure.claim,
        departure.retired,
        history.people["_fresh"].to_numpy(),
    )
    entry = np.where(fresh, 3 * history.careers.first, -NEVER)
    passes = history.careers.first - _AXIS // 3, month - _AXIS, ledger.weights, ledger.groups
    sums = pension_sums(ledger, variant, month, departure.fate, units_of(variant, departure), retired, reversion)
    sums |= {
        "members": ledger.stock(entry, month, 1.0),
        "entrants": ledger.events(entry, 1.0),
        "deaths_in_service": ledger.events(month, departure.died * 1.0),
        "left_without_pension": ledger.events(month, 1.0 - retired - departure.died),
        **{
            f"departures_{name}": ledger.events(month, retired * (claim.route == code) * 1.0)
            for code, name in enumerate(variant.scheme.routes)
        },
        "first_pensions": ledger.events(month, retired * claim.pension),
        "last_pay": ledger.events(month, retired * claim.last_pay),
    }
    by_age = retired & (np.array(variant.scheme.routes) != "invalidity")[claim.route]
    sums["ages"] = ledger.events(month, by_age * (month - history.born) / 12)
    for name in ("payroll", "contributions"):
        sums[name] = np.zeros((ledger.size, len(YEARS)))
    for base in variant.scheme.bases(history):
        units = np.zeros((ledger.size, 4 * len(YEARS)))
        add_pay(base.units, np.full(units.shape[1], np.inf) if base.ceiling is None else base.ceiling, *passes, units)
        for name, worth in (("payroll", base.worth), ("contributions", base.worth * base.rate)):
            sums[name] += (units * worth).reshape(ledger.size, -1, 4).sum(axis=2)
    counts, civil = np.zeros((2, ledger.size, len(YEARS))), variant.scheme.civil
    count_paid(history.pay, history.careers.slots[at.INDEX] if civil else history.pay, *passes, counts)
    if civil:
        # The quarter of the start is known, not simulated.
        paid = ~fresh & history.people["_paid"].to_numpy()
        start = np.full(len(paid), variant.setting.first_month - 1)
        counts += ledger.events(start, paid * 1.0), ledger.events(start, paid * history.before[:, at.INDEX])
    return sums | {"contributors": counts[0], "levels": counts[1]}


def lifetime(variant: Variant, departure: Departure) -> np.ndarray:
    """All the person's own pensions, in the prices of the start."""
    real = variant.scheme.uprating / variant.setting.prices
    before = np.cumsum(real) - real

    def until(months: np.ndarray) -> np.ndarray:
        return before[place(months)] + real[place(months)] * (months % 12) / 12

    return units_of(variant, departure) * departure.retired * (until(departure.fate.death) - until(departure.month))


def compared(
    ledger: Ledger, history: History, pairs: tuple[tuple[Variant, Departure], ...], last_cohort: int, categories: int
) -> Sums:
    """A variant against the reference, which comes first, for those who leave after the start in complete cohorts."""
    (reference, first), (_, second) = pairs
    years = history.birth_month // 12 + 1970
    counted = (years <= last_cohort) & (first.month >= reference.setting.first_month) & (first.retired | second.retired)
    both = counted & first.retired & second.retired & (first.claim.last_pay > 0) & (second.claim.last_pay > 0)
    before, after = (each.claim.pension / variant.setting.prices[place(each.month)] for variant, each in pairs)
    rates = [each.claim.pension / np.where(both, each.claim.last_pay, np.inf) for each in (second, first)]
    whole, whole_after = (lifetime(variant, each) for variant, each in pairs)
    yearly = [
        both,
        after,
        before,
        *rates,
        second.month - first.month,
        after > before * (1 + _SAME),
        after < before * (1 - _SAME),
    ]
    lifelong = [whole_after, whole, whole_after > whole * (1 + _SAME), whole_after < whole * (1 - _SAME)]
    values = np.array([counted, *(both * each for each in yearly), *(counted * each for each in lifelong)], dtype=float)
    level = np.maximum(first.claim.last_pay / reference.scheme.wage[place(first.month)], 1e-9)
    groups = {
        "cohort": (place(history.birth_month), len(YEARS)),
        "sex": (history.people["sex"].cat.codes.to_numpy(), 2),
        "category": (history.people["_category"].to_numpy(), categories),
        "pay": (np.clip((np.log(level) + 5) * _CLASSES_PER_LOG, 0, PAY_CLASSES - 1).astype(int), PAY_CLASSES),
    }
    rows = np.flatnonzero(counted)
    some = Ledger(ledger.weights[rows], ledger.groups[rows], ledger.size)
    return {
        f"by {name}": np.stack([some.add(places[rows], each, width) for each in values[:, rows]], axis=2)
        for name, (places, width) in groups.items()
    }
