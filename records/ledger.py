"""Which rule, if any, has set aside each row of a file that is being read."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from sojourn.common.phrases import Phrase
from sojourn.records.audit import Fate, Rule

# Rules are numbered from 1. These stand for the rows that are under none.
_IN_USE = 0
_EMPTY = -1


@dataclass(frozen=True)
class Ruling:
    """A decision to set some rows aside.

    Attributes:
        fate: What becomes of them.
        reason: Why.
        field: The field at fault, whose cell a message quotes; None if it is the row as a whole.
        is_totals, is_filter: As in `Rule`.
    """

    fate: Fate
    reason: Phrase
    field: str | None = None
    is_totals: bool = False
    is_filter: bool = False


class Ledger:
    """Each row is in use until a rule sets it aside. It then stays under that rule, so it is counted once.

    Masks have one item for each row of the file, empty rows included.
    """

    def __init__(self, is_empty: np.ndarray) -> None:
        self._rulings: dict[int, Ruling] = {}
        self._rule_of_row = np.full(len(is_empty), _IN_USE, dtype=np.int16)
        self._rule_of_row[is_empty] = _EMPTY

    @property
    def in_use(self) -> np.ndarray:
        return self._rule_of_row == _IN_USE

    @property
    def is_rejected(self) -> np.ndarray:
        return self._rows_under(lambda ruling: ruling.fate == "rejected")

    @property
    def is_totals(self) -> np.ndarray:
        return self._rows_under(lambda ruling: ruling.is_totals)

    @property
    def is_filtered_out(self) -> np.ndarray:
        return self._rows_under(lambda ruling: ruling.is_filter)

    def _rows_under(self, is_wanted: Callable[[Ruling], bool]) -> np.ndarray:
        answers = [is_wanted(ruling) for ruling in self._rulings.values()]
        if not any(answers):
            return np.zeros(len(self._rule_of_row), dtype=bool)
        # The first item answers for _IN_USE, which is 0, and the last for _EMPTY, which is -1.
        return np.array([False, *answers, False])[self._rule_of_row]

    def set_aside(self, rows: np.ndarray, ruling: Ruling) -> None:
        """Apply a ruling to those of these rows that are still in use. If there are none, it leaves no trace."""
        rows = rows & self.in_use
        if rows.any():
            number = len(self._rulings) + 1
            self._rulings[number] = ruling
            self._rule_of_row[rows] = number

    def rules(self) -> tuple[Rule, ...]:
        """Each ruling with its number of rows, in the order in which they were made."""
        rows_by_number = np.bincount(self._rule_of_row[self._rule_of_row > _IN_USE])
        return tuple(
            Rule(
                ruling.fate,
                ruling.reason,
                rows=int(rows_by_number[number]),
                is_totals=ruling.is_totals,
                is_filter=ruling.is_filter,
            )
            for number, ruling in self._rulings.items()
        )

    def rulings_of(self, rows: np.ndarray) -> list[Ruling]:
        """The ruling of each of these rows, which are given by position and have all been set aside."""
        return [self._rulings[number] for number in self._rule_of_row[rows].tolist()]

    def first_rows(self) -> np.ndarray:
        """The position of the first row under each of `rules`."""
        return np.array([np.argmax(self._rule_of_row == number) for number in self._rulings], dtype=np.int64)
