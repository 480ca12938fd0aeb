"""Claims that share a law and a schedule: their value, cash flows and simulated outcomes."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from sojourn.bundle.annuities import Annuity, log_survival
from sojourn.bundle.durations import Curve
from sojourn.bundle.tilts import Tilt
from sojourn.simulation.reserves.horizon import Horizon, discount

Flow = tuple[int, float, float]


@dataclass(frozen=True)
class Cohort:
    """Claims `rows`, on one row of one curve. Each is paid `benefit` × `amounts` on its days (after, until]."""

    rows: np.ndarray
    curve: Curve
    row: int
    amounts: np.ndarray | float
    seniority: np.ndarray
    after: np.ndarray
    until: np.ndarray
    benefit: np.ndarray
    tilt: Tilt = field(default_factory=Tilt)

    def take(self, chosen: np.ndarray) -> "Cohort":
        return replace(
            self,
            rows=self.rows[chosen],
            seniority=self.seniority[chosen],
            after=self.after[chosen],
            until=self.until[chosen],
            benefit=self.benefit[chosen],
        )

    def daily(self, rates: np.ndarray | None = None) -> np.ndarray:
        """The daily chance of exit, under the curve or under each of a stack of other rates."""
        own = (self.curve.rates if rates is None else rates)[..., self.row, :]
        return np.minimum(self.curve.by_day(own, own) * self.tilt.exits, 1)

    def passing(self) -> np.ndarray:
        """The daily chance of a passage into invalidity."""
        return self.curve.daily_passages(self.row) * self.tilt.passages

    def values(self, rate: float, rates: np.ndarray | None = None) -> np.ndarray:
        """The value of each claim, under the curve or under each of a stack of other rates."""
        annuity = Annuity(self.daily(rates), rate, self.amounts)
        return self.benefit * annuity.value(self.seniority, self.after, self.until)

    def flows(self, horizon: Horizon) -> Iterator[Flow]:
        """Year, expected payments, and their present value."""
        annuities = [Annuity(self.daily(), rate, self.amounts) for rate in (horizon.nominal, horizon.net)]
        reach = (np.minimum(self.until, self.curve.last_day) - self.seniority).max()
        for year, after, until in horizon.years(reach):
            window = np.maximum(self.after, self.seniority + after), np.minimum(self.until, self.seniority + until)
            paid, present = (float(self.benefit @ annuity.value(self.seniority, *window)) for annuity in annuities)
            yield year, paid, present

    def simulate(self, rate: float, random: np.random.Generator, count: int) -> tuple[np.ndarray, np.ndarray]:
        """The day of exit (past the law's last, if none) and the present value paid, as [simulation, claim]."""
        last_day = self.curve.last_day
        now = np.minimum(self.seniority, last_day)
        force = -log_survival(np.maximum(self.daily(), 0))
        exit_ = np.searchsorted(force, force[now] + random.exponential(size=(count, len(now))), "right")
        paid = np.append(0, np.cumsum(self.amounts * discount(rate, np.arange(1, last_day + 1))))
        first = np.clip(self.after, now, last_day).astype(int)
        last = np.clip(np.minimum(exit_, self.until), first, last_day).astype(int)
        return exit_, self.benefit * (paid[last] - paid[first]) / discount(rate, now)
