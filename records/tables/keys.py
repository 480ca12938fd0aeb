"""Which rows of a table, or which level of a law, apply to a person."""

import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

import pandas as pd

from sojourn.records.cells.text import fold, tidy
from sojourn.records.cells.vocabulary import PENSION_KINDS, SEXES

_SYNONYMS = {
    (column, fold(word)): value
    for column, values in (("sex", SEXES), ("kind", PENSION_KINDS))
    for value, words in values.items()
    for word in words
}


@lru_cache(maxsize=2**16)
def plain(column: str, value: str) -> str:
    """Without case or accents, and one word for each sex or kind of pension. Signs count: category A+ is not A."""
    if (column, fold(value)) in _SYNONYMS:
        return _SYNONYMS[column, fold(value)]
    letters = unicodedata.normalize("NFKD", tidy(value)).casefold()
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


@dataclass(frozen=True)
class Keys:
    """The groups of a table: for each, one value per column. An empty one stands for any other, unless `literal`."""

    columns: tuple[str, ...] = ()
    groups: tuple[tuple[str, ...], ...] = ((),)
    literal: bool = False

    @classmethod
    def of(cls, column: str, values: Sequence[str], *, literal: bool = False) -> "Keys":
        return cls((column,), tuple((value,) for value in values), literal)

    def find(self, person: Mapping[str, str]) -> list[int]:
        """The groups that fit best: those that name the most of the person's values, then those spelt alike."""
        merits = {}
        for index, group in enumerate(self.groups):
            named = [
                (column, value) for column, value in zip(self.columns, group, strict=True) if value or self.literal
            ]
            if all(plain(column, value) == plain(column, person[column]) for column, value in named):
                merits[index] = (len(named), sum(value == person[column] for column, value in named))
        return [index for index, merit in merits.items() if merit == max(merits.values())]

    def names(self) -> list[str]:
        return [" / ".join(value or "*" for value in group) for group in self.groups]


def respelt(column: str, values: pd.Series, levels: Sequence[str]) -> pd.Series:
    """Each value as the one level that differs from it only in spelling, if there is one."""
    keys = Keys.of(column, levels, literal=True)
    found = {value: keys.find({column: value}) for value in values.dropna().unique()}
    names = {value: levels[places[0]] if len(places) == 1 else value for value, places in found.items()}
    if all(value == name for value, name in names.items()):
        return values
    return values.astype(object).map(names).astype("category")
