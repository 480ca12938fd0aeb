"""Spells: what duration laws are fitted from."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

MAX_DAYS = 36_600
# A claim is not overlong by a leap day, or by a system that does not count its last day.
GRACE_DAYS = 2


def unit_weights(size: int) -> np.ndarray:
    """Ones that take no memory, and that `Spells.weighted` recognises."""
    return np.broadcast_to(1.0, size)


def whole_days(days: np.ndarray) -> np.ndarray:
    """As integers where they all are, which is what makes counting fast."""
    whole = days.astype(np.intp, copy=False)
    return whole if whole is days or (whole == days).all() else days


@dataclass(frozen=True)
class Spells:
    """Each is at risk on (entry, exit], in days since its claim began, and ends in an exit if `event`.

    `traits` holds whatever else is known of each spell, one array per name.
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
        return self.weight.strides != (0,)

    def take(self, rows: np.ndarray) -> "Spells":
        traits = {name: values[rows] for name, values in self.traits.items()}
        entry = self.entry[rows]
        weight = self.weight[rows] if self.weighted else unit_weights(len(entry))
        return Spells(entry, self.exit[rows], self.event[rows], weight, traits)

    def within(self, after: float | np.ndarray = 0, until: float | np.ndarray = np.inf) -> "Spells":
        """What is seen on (after, until]: truncated on the left and censored on the right."""
        seen = replace(
            self,
            entry=np.maximum(self.entry, after),
            exit=np.minimum(self.exit, until),
            event=self.event & (self.exit <= until),
        )
        return seen.take(seen.exit > seen.entry)

    def groups(self, codes: np.ndarray) -> Iterator[tuple[int, "Spells"]]:
        order = np.argsort(codes, kind="stable")
        for rows in np.split(order, np.flatnonzero(np.diff(codes[order])) + 1) if len(order) else ():
            yield int(codes[rows[0]]), self.take(rows)
