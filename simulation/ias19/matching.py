"""Each person's group in a table, or level in a law. Nobody is valued on a group that is not theirs, unless asked."""

from collections.abc import Mapping, Sequence

import numpy as np

from sojourn.common.errors import InputError, quoted
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, Text
from sojourn.records.census.staff import Staff
from sojourn.records.tables.keys import Keys, plain
from sojourn.simulation.age_rates import AgeRates

ByGroup = float | Mapping[str, float]


class Matcher:
    def __init__(self, fallback: Mapping[str, str]) -> None:
        self.fallback = fallback
        self.notices: dict[str, Notice] = {}
        self._found: dict[object, np.ndarray] = {}

    def groups(
        self, keys: Keys, name: Text, staff: Staff, needed: np.ndarray, categories: np.ndarray | None = None
    ) -> np.ndarray:
        """In the shape of `needed`, which has a row a person, and 0 where it is false.

        `categories`, of the same shape, stands for the category that the census gives.
        """
        if not keys.columns or not needed.any():
            return np.zeros(needed.shape, dtype=np.intp)
        if absent := [column for column in keys.columns if column not in staff.labels]:
            raise InputError(
                f"{staff.file} has no column '{absent[0]}', which {name} depends on. Add it, or name yours with "
                f"--column {absent[0]}=THEIRS."
            )
        names = tuple(staff.labels[column].names for column in keys.columns)
        cells = np.zeros(needed.shape, dtype=np.intp)
        for column, known in zip(keys.columns, names, strict=True):
            own = staff.labels[column].codes.reshape(-1, *[1] * (needed.ndim - 1))
            cells = cells * len(known) + (categories if column == "category" and categories is not None else own)
        shape = tuple(map(len, names))
        found = self._found.setdefault((keys, names), np.full(np.prod(shape), -1))
        for cell in np.unique(cells[needed & (found[cells] < 0)]):
            values = (known[code] for known, code in zip(names, np.unravel_index(cell, shape), strict=True))
            row = np.argwhere(needed & (cells == cell))[0, 0]
            found[cell] = self._find(keys, name, dict(zip(keys.columns, values, strict=True)), staff, row)
        return np.where(needed, found[cells], 0)

    def lines(
        self, table: AgeRates, staff: Staff, needed: np.ndarray, categories: np.ndarray | None = None
    ) -> np.ndarray:
        groups = self.groups(table.keys, table.name, staff, needed, categories)
        return table.lines(groups, (staff["birth_month"] // 12 + 1970).reshape(-1, *[1] * (needed.ndim - 1)))

    def values(
        self, given: ByGroup, name: str, staff: Staff, needed: np.ndarray, categories: np.ndarray | None = None
    ) -> np.ndarray:
        """A number, or one for each category."""
        if not isinstance(given, Mapping):
            return np.broadcast_to(float(given), needed.shape)
        groups = self.groups(Keys.of("category", list(given)), name, staff, needed, categories)
        return np.array(list(given.values()))[groups]

    def _find(self, keys: Keys, name: Text, person: dict[str, str], staff: Staff, row: int) -> int:
        found, who = keys.find(person), ", ".join(f"{column} '{value}'" for column, value in person.items())
        stand_ins = {column: self.fallback[column] for column in person if column in self.fallback}
        for change in [*({column: value} for column, value in stand_ins.items()), stand_ins]:
            if not found and change and (found := keys.find(person | change)):
                text = Phrase(
                    "{name} does not have {who}: read as {other}.",
                    "{name} ne connaît pas {who} : lu comme {other}.",
                    name=name,
                    who=who,
                    other=quoted(change.values()),
                )
                self.notices[str(text)] = Notice("fallback", text)
        if len(found) > 1:
            raise InputError(f"{name}: {quoted(keys.names()[each] for each in found)} each fit {who}. Keep one.")
        if not found:
            own = staff.labels["category"].values()[row] if "category" in person else None
            reached = ", which a promotion leads to," if own != person.get("category") else ""
            raise InputError(
                f"{staff.place(row)}: {who}{reached} is absent from {name}, which has {quoted(keys.names())}. Add it, "
                f'correct the census, or write fallback = {{ {keys.columns[-1]} = "VALUE" }} in the basis.'
            )
        return found[0]


def among(column: str, names: Sequence[str], chosen: Sequence[str]) -> np.ndarray:
    wanted = {plain(column, name) for name in chosen}
    return np.array([plain(column, name) in wanted for name in names], dtype=bool)
