"""A user's file, once `init` knows what it holds, and the questions that a step may ask of it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

import numpy as np

from sojourn.common.errors import InputError
from sojourn.records.cells.dates import parse_dates
from sojourn.records.cells.text import MISSING, fold
from sojourn.records.cells.vocabulary.claims import STILL_OPEN
from sojourn.records.census.reading import year_in_name
from sojourn.records.files.grid import Grid
from sojourn.records.files.sources import split_sheet
from sojourn.settings.reading import Reading
from sojourn.workbench.drafting.guesses import GUESSES, setting_to_guess
from sojourn.workbench.drafting.kinds import Kind

# A column with as many distinct values as this holds free text, and not a status.
_FREE_TEXT = 100


class Dates(NamedTuple):
    """The day numbers of each field of dates, and the settings that had to be guessed to read them."""

    days: dict[str, np.ndarray]
    guessed: list[str]


@dataclass(frozen=True, eq=False)
class Recognised:
    """A file and its kind.

    Attributes:
        step: The name of the step that reads it; None for a side table.
        columns: The position of each field that was found.
        named: The header of each field that the user named with --column.
        guessed: The header of each field that was guessed, and is among `columns`.
        suggested: The header that a field may have, which is not read unless the user agrees.
        doubts: Why a field was not found, where several columns could be it.
    """

    path: Path
    kind: Kind
    step: str | None
    grid: Grid
    columns: Mapping[str, int]
    named: Mapping[str, str]
    doubts: Mapping[str, str]
    guessed: Mapping[str, str] = field(default_factory=dict)
    suggested: Mapping[str, str] = field(default_factory=dict)

    def has_any(self, *fields: str) -> bool:
        return any(name in self.columns for name in fields)

    def header_of(self, name: str) -> str:
        return self.grid.headers[self.columns[name]]

    def values(self, name: str) -> list[str]:
        """The distinct cells of a field that are not empty, sorted; none if the file lacks it."""
        return self._distinct_cells(self.columns[name]) if name in self.columns else []

    def years(self) -> list[str]:
        """The years of a census: those of its column, or else the one in the name of its file or sheet."""
        years = self.values("year")
        if years:
            return years
        year = year_in_name(split_sheet(self.path)[0].name, self.grid.sheet)
        return [str(year)] if year else []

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
            words = _meaning_open(self._distinct_cells(position))
            if words:
                yield header, words

    def dates(self, reading: Reading) -> Dates:
        """Read every field of dates, guessing one setting after another. No days if that is not enough."""
        positions = {}
        for name, position in self.columns.items():
            if name.endswith("_date") or name == "paid_from":
                positions[name] = position
        guessed: list[str] = []
        while True:
            try:
                parsed = parse_dates(self.grid, positions, reading, lambda name, _: name)
            except InputError as error:
                key = setting_to_guess(error, reading)
                if key is None:
                    return Dates({}, guessed)
                guessed.append(key)
                reading = reading.model_copy(update={key: GUESSES[key]})
            else:
                return Dates({name: column.values for name, column in parsed.items()}, guessed)

    def _distinct_cells(self, position: int) -> list[str]:
        _, distinct = self.grid.columns[position].coded()
        cells = {cell.strip() for cell in distinct.to_pylist()}
        return sorted(cell for cell in cells if cell.lower() not in MISSING)


def _meaning_open(cells: list[str]) -> list[str]:
    if len(cells) >= _FREE_TEXT:
        return []
    still_open = {fold(word) for word in STILL_OPEN}
    return [cell for cell in cells if fold(cell) in still_open]
