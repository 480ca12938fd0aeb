"""Spells: the stretches of seniority over which claims are observed. Every duration law is fitted from them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

# A hundred years. A longer claim is a mistake.
MAX_DAYS = 36_600
# A claim is not overlong by a leap day, or by a system that does not count its last day.
GRACE_DAYS = 2


def unit_weights(size: int) -> np.ndarray:
    """A weight of 1 for each spell. The array takes no memory, which is how `Spells.weighted` recognises it."""
    return np.broadcast_to(1.0, size)


def whole_days(days: np.ndarray) -> np.ndarray:
    """The days as integers if they are all whole, which makes counting them fast; otherwise as they are."""
    as_integers = days.astype(np.intp, copy=False)
    if as_integers is days or (as_integers == days).all():
        return as_integers
    return days


@dataclass(frozen=True)
class Spells:
    """Claims as they were observed. Each array has one value for each spell. See docs/raw-laws.md.

    Attributes:
        entry: The seniority, in days, after which the claim is observed: 0 if it is seen from its first day.
        exit: The seniority of its last day observed. The claim is at risk on the days (entry, exit].
        event: Whether it ended on that day. If not, it is censored.
        weight: The number of claims that the spell stands for.
        traits: Whatever else is known of each spell, by name. `Claims` lists them.
    """

    entry: np.ndarray
    exit: np.ndarray
    event: np.ndarray
    weight: np.ndarray
    traits: Mapping[str, np.ndarray] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.entry)

    @property
    def weighted(self) -> bool:
        """Whether the spells have weights of their own, and not those of `unit_weights`."""
        return self.weight.strides != (0,)

    @property
    def ages(self) -> np.ndarray:
        """The age at entry of each spell, in whole years; NaN where it is unknown or was not read."""
        if "age" in self.traits:
            return self.traits["age"]
        return np.full(len(self), np.nan)

    @property
    def exit_weights(self) -> np.ndarray:
        """The weight of each spell that ends in an exit, and 0 for a censored one."""
        return np.where(self.event, self.weight, 0)

    def exit_weights_for(self, cause: int) -> np.ndarray:
        """The weight of each spell that ends in an exit by this cause, and 0 for any other."""
        return np.where(self.event & (self.traits["cause"] == cause), self.weight, 0)

    def take(self, rows: np.ndarray) -> "Spells":
        """The spells that a mask, or an array of positions, selects."""
        entry = self.entry[rows]
        return Spells(
            entry=entry,
            exit=self.exit[rows],
            event=self.event[rows],
            weight=self.weight[rows] if self.weighted else unit_weights(len(entry)),
            traits={name: values[rows] for name, values in self.traits.items()},
        )

    def within(self, after: float | np.ndarray = 0, until: float | np.ndarray = np.inf) -> "Spells":
        """What is seen of the spells at seniorities (after, until]: truncated on the left, and censored on the right.

        A spell with no day in that range is dropped.
        """
        cut = replace(
            self,
            entry=np.maximum(self.entry, after),
            exit=np.minimum(self.exit, until),
            event=self.event & (self.exit <= until),
        )
        return cut.take(cut.exit > cut.entry)

    def groups(self, codes: np.ndarray) -> Iterator[tuple[int, "Spells"]]:
        """Each distinct value of `codes`, in rising order, with the spells that have it."""
        if not len(codes):
            return
        order = np.argsort(codes, kind="stable")
        group_starts = np.flatnonzero(np.diff(codes[order])) + 1
        for rows in np.split(order, group_starts):
            yield int(codes[rows[0]]), self.take(rows)
