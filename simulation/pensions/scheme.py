"""What a projection asks of a scheme, and what it gives it to work with. Months and quarters count from 1970."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, ClassVar, Protocol

import numpy as np
import pandas as pd

from sojourn.bundle.grids import PayGrids
from sojourn.settings.base import Settings
from sojourn.simulation.careers import slots as at
from sojourn.simulation.careers.engine import Careers
from sojourn.simulation.legislation.tables import YEARS

NEVER = (YEARS[-1] - 1970) * 12


def place(months: np.ndarray) -> np.ndarray:
    """On the axis of years."""
    return np.clip(months // 12 + 1970 - YEARS[0], 0, len(YEARS) - 1).astype(np.intp)


@dataclass(frozen=True, eq=False)
class Setting:
    """`prices` and `wages` are indices by year, at 1 in the `start` year. They move each January."""

    start: int
    prices: np.ndarray
    wages: np.ndarray
    interest: np.ndarray | None = None

    @property
    def first_month(self) -> int:
        return (self.start + 1 - 1970) * 12

    def growth(self) -> tuple[np.ndarray, np.ndarray]:
        """Of wages, and of prices, in each year."""
        wages, prices = (np.append(0, index[1:] / index[:-1] - 1) for index in (self.wages, self.prices))
        return wages, prices

    def uprating(self, extra: float) -> np.ndarray:
        growth = self.prices[1:] / self.prices[:-1] + extra * (YEARS[1:] > self.start)
        index = np.cumprod(np.append(1, growth))
        return index / index[self.start - YEARS[0]]


@dataclass(frozen=True, eq=False)
class History:
    """The careers of a block of people, whatever the law. `pay[person, quarter]` is a yearly rate, in wage units.

    `before` are the simulator's values at the outset. `kept` is for a scheme's own use, across scenarios.
    """

    people: pd.DataFrame
    careers: Careers
    before: np.ndarray
    states: Sequence[str]
    pay: np.ndarray
    grids: PayGrids | None = None
    kept: dict[object, Any] = field(default_factory=dict)

    @cached_property
    def birth_month(self) -> np.ndarray:
        return self.people["birth_month"].to_numpy(np.int64)

    @cached_property
    def born(self) -> np.ndarray:
        """The month on whose first day the age is a whole number of months."""
        return self.people["_born"].to_numpy(np.int64)

    def column(self, name: str) -> np.ndarray:
        return np.nan_to_num(self.people[name].to_numpy(float)) if name in self.people else np.zeros(len(self.people))

    def is_in(self, states: Sequence[str]) -> np.ndarray:
        return np.append(np.isin(self.states, states), False)[self.careers.slots[at.STATE]]

    def by_year(self, values: np.ndarray) -> np.ndarray:
        """[person, year, quarter], for careers that begin in January."""
        return np.pad(values, ((0, 0), (0, -values.shape[1] % 4))).reshape(len(values), -1, 4)

    def held(self, slot: int, months: np.ndarray) -> np.ndarray:
        """In that month, or the nearest that is known."""
        careers = self.careers
        values = careers.at(slot, np.minimum(months // 3, careers.until - 1).astype(int))
        return np.where(values < 0, self.before[:, slot], values).astype(int)

    def last_pay(self, months: np.ndarray) -> np.ndarray:
        """Of the latest quarter before these months that has any."""
        paid = (self.pay > 0) & (np.arange(self.pay.shape[1]) < (months // 3 - self.careers.first)[:, None])
        latest = paid.shape[1] - 1 - paid[:, ::-1].argmax(axis=1)
        return self.pay[np.arange(len(paid)), latest] * paid.any(axis=1)


def so_far(totals: np.ndarray, history: History, months: np.ndarray) -> np.ndarray:
    """Running totals at the start of each quarter, read at the start of a month."""
    quarters = np.clip(months / 3 - history.careers.first, 0, totals.shape[1] - 1)
    whole, rows = np.minimum(quarters.astype(int), totals.shape[1] - 2), np.arange(len(totals))
    low, high = totals[rows, whole].astype(float), totals[rows, whole + 1]
    # Totals are in single precision, so a sum that should be whole may fall just short.
    return np.round(low + (high - low) * (quarters - whole), 3)


def first_month(totals: np.ndarray, history: History, targets: np.ndarray) -> np.ndarray:
    """The first at which `so_far` reaches each target; NEVER if it does not within the career."""
    from sojourn.simulation.projection.kernels import months_to_reach

    months = months_to_reach(totals, np.broadcast_to(targets, len(totals)).astype(float))
    return np.where(months < 0, NEVER, np.where(months == 0, -NEVER, 3 * history.careers.first + months))


@dataclass(frozen=True)
class Base:
    """Pay that bears contributions, with, by quarter: the worth of a unit, the rate, and the most units that count."""

    units: np.ndarray
    worth: np.ndarray
    rate: np.ndarray
    ceiling: np.ndarray | None = None


@dataclass(frozen=True)
class Claim:
    """Yearly amounts, in the money of the year of departure. `route` is a place in the scheme's routes."""

    pension: np.ndarray
    last_pay: np.ndarray
    route: np.ndarray


class Scheme(Protocol):
    """Made from its `Law` and a `Setting`. A `civil` scheme runs on the civil-service model; others, on any panel.

    `wage` is what a unit of pay is worth, and `uprating` the index of pensions, both by year. `states` are those that
    its law names. `flat_wage` is the base of a transfer for credited periods, if it has one.
    """

    Law: ClassVar[type[Settings]]
    routes: ClassVar[tuple[str, ...]]
    civil: ClassVar[bool]
    wage: np.ndarray
    uprating: np.ndarray
    states: Sequence[str]
    flat_wage: float | None
    unconfirmed: list[str]

    def bases(self, history: History) -> list[Base]: ...

    def rights(self, history: History, uncredited: tuple[str, ...]) -> Any:
        """What the careers have earned, if time in the `uncredited` states earned nothing."""

    def dates(self, rights: Any) -> tuple[np.ndarray, np.ndarray]:
        """The first month in which each may retire, and the first at the full rate."""

    def claim(self, rights: Any, months: np.ndarray, early: np.ndarray) -> Claim:
        """On leaving in these months. The `early` leave by invalidity or death, with no reduction."""
