"""A user's file, once `init` knows what it holds, and the questions that a step may ask of it."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from pathlib import Path
from typing import TypeVar

import numpy as np

from sojourn.common.days import to_date
from sojourn.common.errors import InputError
from sojourn.records.cells.text import MISSING, fold
from sojourn.records.cells.vocabulary.claims import STILL_OPEN
from sojourn.records.census.years import census_days, years_of_rows
from sojourn.records.files.grid import Grid
from sojourn.records.files.sources import Part, split_sheet
from sojourn.records.reader import Records
from sojourn.settings.reading import Reading
from sojourn.workbench.drafting.guesses import GUESSES, setting_to_guess
from sojourn.workbench.drafting.kinds import Kind

_Answer = TypeVar("_Answer")
# A column with as many distinct values as this holds free text, and not a status.
_FREE_TEXT = 100


@dataclass(frozen=True, eq=False)
class Recognised:
    """A file and its kind.

    Attributes:
        step: The name of the step that reads it; None for a side table.
        columns: The position of each field that was found.
        named: The header of each field that the user named with --column.
        guessed: The header of each field that was guessed, and is among `columns`.
        suggested: The header that a field may have, which is not read unless the user agrees.
        doubts: For each field that several columns could be, their headers.
        reading: The flags given to `init`.
    """

    path: Path
    kind: Kind
    step: str | None
    grid: Grid
    columns: Mapping[str, int]
    named: Mapping[str, str]
    doubts: Mapping[str, Sequence[str]]
    reading: Reading
    guessed: Mapping[str, str] = field(default_factory=dict)
    suggested: Mapping[str, str] = field(default_factory=dict)

    def has_any(self, *fields: str) -> bool:
        return any(name in self.columns for name in fields)

    def header_of(self, name: str) -> str:
        return self.grid.headers[self.columns[name]]

    def with_guess(self, name: str, header: str) -> "Recognised":
        position = list(self.grid.headers).index(header)
        return replace(self, columns={**self.columns, name: position}, guessed={**self.guessed, name: header})

    def without(self, name: str) -> "Recognised":
        columns = {other: position for other, position in self.columns.items() if other != name}
        guessed = {other: header for other, header in self.guessed.items() if other != name}
        return replace(self, columns=columns, guessed=guessed)

    def values(self, name: str) -> list[str]:
        """The distinct cells of a field that are not empty, sorted; none if the file lacks it."""
        return self.distinct_cells(self.columns[name]) if name in self.columns else []

    def values_under(self, header: str) -> list[str] | None:
        """The distinct cells under a header, with "" if a row of data has none; None if the header is absent."""
        if header not in self.grid.headers:
            return None

        def read(records: Records) -> list[str]:
            return sorted(set(records.words("asked").values()[records.in_use]))

        return self._asked(read, {"asked": header})

    def numbers(self, name: str) -> np.ndarray:
        """The numbers of a field, with NaN where a cell has none."""
        numbers = self._asked(lambda records: records.numbers(name, lenient=[name])[name])
        return np.array([]) if numbers is None else numbers

    def days(self, names: Sequence[str]) -> np.ndarray:
        """The day numbers of all the dates in these fields."""
        days_by_field = self._asked(lambda records: records.dates(*names, lenient=names)) or {}
        return np.concatenate([[], *(days[~np.isnan(days)] for days in days_by_field.values())])

    def latest_day(self, names: Sequence[str]) -> date | None:
        days = self.days(names)
        return to_date(days.max()) if len(days) else None

    def years(self) -> list[int]:
        """The years of a census, in order: those of its column, or else that of its sheet, its title or its name."""
        return self._years

    def census_days(self) -> np.ndarray | None:
        """The day of each row's census, if its column of years holds dates."""
        return self._asked(census_days)

    def unread(self) -> Iterator[tuple[int, str]]:
        """The position and header of each column that is no field."""
        for position, header in enumerate(self.grid.headers):
            if header and position not in self.columns.values():
                yield position, header

    def open_words(self, name: str) -> list[str]:
        """The values of a field that mean that a claim is still open."""
        return _meaning_open(self.values(name))

    def unread_open_words(self) -> Iterator[tuple[str, list[str]]]:
        """The header of each unread column that holds such words, and those words."""
        for position, header in self.unread():
            words = _meaning_open(self.distinct_cells(position))
            if words:
                yield header, words

    @cached_property
    def _years(self) -> list[int]:
        def read(records: Records) -> list[int]:
            years = years_of_rows(records, records.reading)
            return [] if years is None else [int(year) for year in np.unique(years[records.in_use])]

        return self._asked(read) or []

    def _asked(self, ask: Callable[[Records], _Answer], further: Mapping[str, str] | None = None) -> _Answer | None:
        """The reader's answer, under a guess for each thing that the file leaves open; None if it refuses."""
        columns = {**self.named, **self.guessed, **(further or {})}
        reading = self.reading.model_copy(update={"column": columns, "where": ()})
        while True:
            try:
                return ask(
                    Records(
                        Part(split_sheet(self.path).path.name, self.grid), [*self.columns, *(further or {})], reading
                    )
                )
            except InputError as error:
                key = setting_to_guess(error, reading)
                if key is None:
                    return None
                reading = reading.model_copy(update={key: GUESSES[key]})

    def distinct_cells(self, position: int) -> list[str]:
        _, distinct = self.grid.columns[position].coded()
        cells = {cell.strip() for cell in distinct.to_pylist()}
        return sorted(cell for cell in cells if cell.lower() not in MISSING)


def _meaning_open(cells: list[str]) -> list[str]:
    if len(cells) >= _FREE_TEXT:
        return []
    still_open = {fold(word) for word in STILL_OPEN}
    return [cell for cell in cells if fold(cell) in still_open]
