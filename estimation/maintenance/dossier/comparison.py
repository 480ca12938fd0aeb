"""The retained law beside others, in survivors, residual duration and reserves."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from sojourn.bundle.annuities import Annuity, outlasting
from sojourn.bundle.durations import RADIX, Curve
from sojourn.records.claims.pile_signs import RECENT_DAYS
from sojourn.records.claims.spells import Spells


def lost_from_sight(spells: Spells) -> np.ndarray:
    """An open claim often carries its last paid day, a little before the extract. These were last seen earlier."""
    return ~spells.event & (spells.exit < spells.traits.get("horizon", 0) - RECENT_DAYS)


@dataclass(frozen=True)
class OpenBook:
    """The claims still open when observation ends, each with its daily benefit (1 if the file has none).

    Without dates, every censored claim is taken to be one.
    """

    seniority: np.ndarray
    age: np.ndarray
    benefit: np.ndarray
    claims: float

    @classmethod
    def of(cls, spells: Spells) -> "OpenBook":
        book = spells.take(~spells.event & ~lost_from_sight(spells))
        ages = book.traits.get("age", np.full(len(book), np.nan))
        return cls(book.exit, ages, book.weight * book.traits.get("benefit", 1), float(book.weight.sum()))

    def reserve(self, curve: Curve, rate: float, until: float = np.inf) -> float:
        rows = curve.row_of(self.age)
        total = 0.0
        for row in np.unique(rows):
            annuity = Annuity(curve.daily(row), rate)
            total += annuity.value(self.seniority[rows == row], until=until) @ self.benefit[rows == row]
        return float(total)

    def outlasting(self, curve: Curve) -> float:
        """The share of these claims, by benefit, that are past the law, or would be still open on its last day."""
        chances = outlasting(curve.daily(), self.seniority)
        return round(chances @ self.benefit / self.benefit.sum(), 12) if self.benefit.sum() > 0 else 0.0


def side_by_side(ours: Curve, other: Curve, days: np.ndarray, until: float) -> pd.DataFrame:
    """Survivors and expected remaining days on `days`, both laws being conditional on the later of their first days."""
    start = max(ours.first_day, other.first_day)
    days = days[(days >= start) & (days <= min(ours.last_day, other.last_day))]
    columns = {"day": days}
    for suffix, curve in (("", ours), ("_other", other)):
        daily = curve.daily()
        columns[f"survivors{suffix}"] = RADIX * np.cumprod(np.append(1, 1 - daily[start:]))[days - start]
        columns[f"residual_days{suffix}"] = Annuity(daily).value(days, until=until)
    return pd.DataFrame(columns)


def over_ages(curve: Curve, spells: Spells) -> Curve:
    """One row: survivors averaged over the claims' ages at entry."""
    if curve.ages is None:
        return curve
    rows = curve.row_of(spells.traits.get("age", np.full(len(spells), np.nan)))
    mix = np.bincount(rows, spells.weight, len(curve.ages))
    survival = mix @ np.array([curve.survival(row) for row in range(len(mix))])
    staying = np.divide(survival[1:], survival[:-1], out=np.zeros(curve.last_day), where=survival[:-1] > 0)
    return Curve(np.arange(curve.last_day + 1), 1 - staying[None], curve.first_day)
