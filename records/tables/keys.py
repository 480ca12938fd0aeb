"""Which rows of a table, or which level of a law, apply to a person."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import pandas as pd

from sojourn.records.cells.text import fold, plain_form
from sojourn.records.cells.vocabulary.careers import PENSION_KINDS
from sojourn.records.cells.vocabulary.common import SEXES


def _value_by_word(words_by_value: Mapping[str, Sequence[str]]) -> dict[str, str]:
    return {fold(word): value for value, words in words_by_value.items() for word in words}


# The columns in which different words mean the same.
_SYNONYMS = {"sex": _value_by_word(SEXES), "kind": _value_by_word(PENSION_KINDS)}


@lru_cache(maxsize=2**16)
def comparable_form(column: str, value: str) -> str:
    """The `plain_form` of a value, with one word for each sex or kind of pension.

    >>> comparable_form("category", "Employé"), comparable_form("category", "A+"), comparable_form("sex", "Homme")
    ('employe', 'a+', 'M')
    """
    form = plain_form(value)
    return _SYNONYMS.get(column, {}).get(fold(form), form)


class _Fit(NamedTuple):
    """How closely a group fits a person. Fits compare by `values_named` first, then by `values_spelt_alike`."""

    values_named: int
    values_spelt_alike: int


class Mismatch(NamedTuple):
    """Where a table and the people who read it disagree, in one column. If both are filled, a name may be misspelt.

    Attributes:
        unmatched: The values that the table names and that nobody has.
        without_rows: The values that somebody has and that the table does not name.
    """

    unmatched: list[str]
    without_rows: list[str]


@dataclass(frozen=True)
class Keys:
    """The groups of a table. By default there is one group, of everybody.

    Attributes:
        columns: What the table is split by, such as sex and category.
        groups: For each group, its value in each of those columns. An empty value stands for any.
        literal: Whether an empty value stands only for an empty one, as it does among the levels of a law.
        from_headers: Whether the groups were the headers of columns. "Non-cadres" then fits a "Non cadre".
    """

    columns: tuple[str, ...] = ()
    groups: tuple[tuple[str, ...], ...] = ((),)
    literal: bool = False
    from_headers: bool = False

    @classmethod
    def of(cls, column: str, values: Sequence[str], *, literal: bool = False) -> "Keys":
        """A group for each value of one column."""
        return cls(columns=(column,), groups=tuple((value,) for value in values), literal=literal)

    def find(self, person: Mapping[str, str]) -> list[int]:
        """The positions of the groups that fit a person best. There may be none, or several that tie.

        The best are those that name the most of the person's values; and among them, those that spell the most alike.

        >>> keys = Keys(("sex", "category"), (("", ""), ("F", ""), ("F", "Cadre")))
        >>> keys.find({"sex": "femme", "category": "CADRE"}), keys.find({"sex": "M", "category": "Cadre"})
        ([2], [0])
        """
        fits = {}
        for position, group in enumerate(self.groups):
            fit = self._fit(group, person)
            if fit is not None:
                fits[position] = fit
        best = max(fits.values(), default=None)
        return [position for position, fit in fits.items() if fit == best]

    def columns_at_fault(self, person: Mapping[str, str]) -> tuple[str, ...]:
        """For a person whom no group fits: the last column in which another value would be enough, or else all.

        >>> keys = Keys(("sex", "category"), (("M", "Cadre"), ("M", "ETAM")))
        >>> keys.columns_at_fault({"sex": "F", "category": "Cadre"})
        ('sex',)
        """
        for position, column in reversed(list(enumerate(self.columns))):
            if any(self.find({**person, column: group[position]}) for group in self.groups):
                return (column,)
        return self.columns

    def names(self) -> list[str]:
        """The name of each group, such as "F / Cadre", with * for an empty value."""
        return [_group_name(group) for group in self.groups]

    def named(self, column: str) -> list[str]:
        """The values that the groups name in a column."""
        values = (group[self.columns.index(column)] for group in self.groups)
        return list(dict.fromkeys(value for value in values if value))

    def mismatch(self, column: str, held: Sequence[str]) -> Mismatch:
        """Compare the values of a column with those that people hold, as `find` compares them.

        >>> Keys.of("category", ["CADRE", "Ouvriers", ""]).mismatch("category", ["Cadre", "Ouvrier"])
        Mismatch(unmatched=['Ouvriers'], without_rows=['Ouvrier'])
        """
        named = self.named(column)
        named_forms = {self._form(column, value) for value in named}
        held_forms = {self._form(column, value) for value in held}
        return Mismatch(
            unmatched=[value for value in named if self._form(column, value) not in held_forms],
            without_rows=[value for value in held if self._form(column, value) not in named_forms],
        )

    def _form(self, column: str, value: str) -> str:
        form = comparable_form(column, value)
        if self.from_headers:
            return re.sub(r"(?<=\w{3})s\b|[ -](?=\w)", "", form)
        return form

    def _fit(self, group: tuple[str, ...], person: Mapping[str, str]) -> _Fit | None:
        """How closely a group fits a person: how many values it names, and how many of those are spelt as the person's.

        It is None if the group names a value that is not the person's, whatever the case, the accents and the synonyms
        of a sex or a kind of pension. An empty value fits everybody and is not counted, unless the keys are `literal`.
        """
        named = 0
        spelt_alike = 0
        for column, value in zip(self.columns, group, strict=True):
            if not value and not self.literal:
                continue
            if self._form(column, value) != self._form(column, person[column]):
                return None
            named += 1
            if value == person[column]:
                spelt_alike += 1
        return _Fit(values_named=named, values_spelt_alike=spelt_alike)


def _group_name(group: tuple[str, ...]) -> str:
    return " / ".join(value if value else "*" for value in group)


def respelt(column: str, values: pd.Series, levels: Sequence[str]) -> pd.Series:
    """Each value as the one level that differs from it only in spelling, if there is one.

    >>> respelt("sex", pd.Series(["Homme", "F", "X"]), ["F", "M"]).tolist()
    ['M', 'F', 'X']
    """
    keys = Keys.of(column, levels, literal=True)
    spellings = {}
    for value in values.dropna().unique():
        positions = keys.find({column: value})
        spellings[value] = levels[positions[0]] if len(positions) == 1 else value
    if all(value == spelling for value, spelling in spellings.items()):
        return values
    return values.astype(object).map(spellings).astype("category")
