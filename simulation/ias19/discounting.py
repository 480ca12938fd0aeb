"""Discounting at spot rates."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from sojourn.records.audit import Audit
from sojourn.records.tables.keyed_tables import close_table, open_table, within
from sojourn.settings.reading import Reading


@dataclass(frozen=True, eq=False)
class Curve:
    """Yearly compounded spot rates, linear between maturities and flat beyond them."""

    maturities: np.ndarray
    rates: np.ndarray

    @classmethod
    def flat(cls, rate: float) -> "Curve":
        return cls(np.zeros(1), np.array([rate]))

    def force(self, times: np.ndarray) -> np.ndarray:
        return np.log1p(np.interp(times, self.maturities, self.rates) if len(self.rates) > 1 else self.rates[0])

    def moved(self, step: float) -> "Curve":
        return replace(self, rates=self.rates + step)

    def later(self, years: float) -> "Curve":
        """The curve under which each future payment keeps its rate."""
        return replace(self, maturities=self.maturities - years)


def read_curve(path: Path, reading: Reading) -> tuple[Curve, Audit]:
    records = open_table(path, ["maturity", "rate"], reading, groups=())
    records.require("maturity", "rate")
    numbers = records.numbers("maturity", "rate", required=["maturity", "rate"])
    within(records, "maturity", numbers["maturity"], 0, 150)
    within(records, "rate", numbers["rate"], -0.1, 0.25)
    table = close_table(records, numbers, ["maturity"], groups=())
    return Curve(table.rows["maturity"].to_numpy(), table.rows["rate"].to_numpy()), table.audit


def equivalent_rate(times: np.ndarray, amounts: np.ndarray, curve: Curve) -> float:
    """The one rate that gives these payments the same present value as the curve."""
    if len(curve.rates) == 1 or not (times @ amounts > 0):
        return float(curve.rates[0])
    target, force = amounts @ np.exp(-curve.force(times) * times), np.log1p(curve.rates.min())
    # The value is convex in the force, so Newton's steps rise to the root from below.
    for _ in range(50):
        values = amounts * np.exp(-force * times)
        force += (values.sum() - target) / (values @ times)
    return float(np.expm1(force))
