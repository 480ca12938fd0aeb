"""Benefits by length of service, and the share of them that service has earned."""

from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

import numpy as np
import pandas as pd

from sojourn.common.errors import InputError
from sojourn.records.audit import Audit
from sojourn.records.tables.keyed_tables import close_table, open_table, within
from sojourn.records.tables.keys import Keys
from sojourn.settings.basis import Attribution
from sojourn.settings.reading import Reading
from sojourn.simulation.legislation.tables import parameters

SHIPPED = ("legal", "syntec", "metallurgie")
# Far under a day, far over a rounding error: an anniversary that falls on the day of retirement counts.
INSTANT = 1e-9


@dataclass(frozen=True, eq=False)
class Scale:
    """From `service[k]` years on, the benefit is `units[k]`, plus `per_year[k]` for each further year."""

    service: np.ndarray
    units: np.ndarray
    per_year: np.ndarray
    whole_months: bool = True

    @classmethod
    def of(cls, rows: pd.DataFrame) -> "Scale":
        """From `service`, `months` and `per_year`. There is no benefit before the first row."""
        values = rows[["service", "months", "per_year"]].to_numpy(float)
        return cls(*np.vstack([np.zeros((int(values[0, 0] > 0), 3)), values]).T)

    def at(self, service: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The benefit, and the least service that gives it."""
        step = np.searchsorted(self.service, service + INSTANT, "right") - 1
        least = self.service[np.searchsorted(self.units, self.units)]
        if not self.per_year.any():
            return self.units[step], least[step]
        counted = np.floor((service + INSTANT) * 12) / 12 if self.whole_months else service
        rising = self.per_year[step]
        benefit = self.units[step] + rising * np.maximum(counted - self.service[step], 0)
        return benefit, np.where(rising > 0, service, least[step])


def higher(one: tuple[np.ndarray, np.ndarray], other: tuple[np.ndarray, np.ndarray]) -> tuple[np.ndarray, np.ndarray]:
    """The better of two results of `Scale.at`."""
    gap = one[0] - other[0]
    least = np.where(abs(gap) < INSTANT, np.minimum(one[1], other[1]), np.where(gap > 0, one[1], other[1]))
    return np.maximum(one[0], other[0]), least


def earned(attribution: Attribution, service: np.ndarray, left: np.ndarray, least: np.ndarray) -> np.ndarray:
    """The share of a benefit, due in `left` years, that is earned after `service` years. It is whole once due."""
    needed = service + left if attribution == "service" else least
    served = needed - left if attribution == "ifric-2021" else service
    # A benefit that asks for no service is earned on hire by accrual, and on the day it is due by the IFRIC reading.
    share = np.where(needed > 0, served / np.maximum(needed, INSTANT), attribution == "accrual")
    return np.where(left > INSTANT, np.clip(share, 0, 1), 1)


def shipped_scale(name: str, departure: str, manager: bool = False) -> Scale:
    rows = parameters("indemnity_scales", scale=name, departure=departure)
    rows = rows[rows["managers"].isin(["", "yes" if manager else "no"])]
    return Scale.of(rows[["service", "months", "per_year"]].map(lambda text: float(Fraction(str(text)))))


def read_scales(path: Path, reading: Reading) -> tuple[Keys, tuple[Scale, ...], Audit]:
    groups = ("category", "company")
    records = open_table(path, ["service", "months", "per_year"], reading, groups)
    records.require("service", "months")
    numbers = records.numbers(
        "service", "months", "per_year", required=["service", "months"], fractions=["months", "per_year"]
    )
    for name, highest in (("service", 70), ("months", 120), ("per_year", 12)):
        within(records, name, numbers[name], 0, highest)
    table = close_table(records, numbers | {"per_year": np.nan_to_num(numbers["per_year"])}, ["service"], groups)
    before = table.rows.groupby("group").shift()
    reached = before["months"] + before["per_year"] * (table.rows["service"] - before["service"])
    # A third of a month, written 0.3334, must not be taken for a fall.
    if (falls := table.rows["months"] < reached - 0.005 * (before["per_year"] > 0)).any():
        raise InputError(
            f"{records.place('months', falls.idxmax())} is less than shorter service gives. A scale never falls."
        )
    return table.keys, tuple(Scale.of(rows) for _, rows in table.rows.groupby("group")), table.audit
