"""Finding the header row, and the column that holds each field."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from sojourn.common.errors import InputError, nearest, quoted
from sojourn.records.cells.text import fold
from sojourn.records.cells.vocabulary import HEADERS

ROWS_SEARCHED = 50
_SMALL_WORDS = re.compile(r"(?<![^\W_])(?:de|du|des|la|le|en|d|l)(?![^\W_])", re.IGNORECASE)
_UNIT = re.compile(r"[(\[]\s*(?:en )?(?:€|eur|euros?|jours?|days?|jj/mm/aaaa)\s*[)\]]", re.IGNORECASE)


@lru_cache(maxsize=4096)
def header_key(header: str) -> str:
    """'Date de début (jj/mm/aaaa)' and 'DATE_DEBUT' have the same key."""
    return fold(_SMALL_WORDS.sub("", _UNIT.sub("", header))) or fold(header) or header.strip()


@dataclass(frozen=True)
class Wanted:
    """The fields that a reader can use, and the user's `--column` choices."""

    names: Sequence[str]
    renamed: Mapping[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for name in self.renamed:
            if name not in self.names:
                raise InputError(
                    f"--column {name}=…: '{name}' is not read here.{nearest(name, self.names)} "
                    f"The names are {quoted(self.names, 40)}."
                )

    def score(self, row: Sequence[str]) -> int:
        """How many of the fields this row names."""
        keys = {header_key(cell) for cell in row if cell.strip()}
        return sum(any(keys & tier for tier in self._spellings(name)) for name in self.names)

    def header_row(self, rows: Sequence[Sequence[str]]) -> tuple[tuple[int, int], int]:
        """The merit and index of the first row that names the most fields; failing any, of the fullest."""
        merits = [(self.score(row), sum(bool(cell.strip()) for cell in row)) for row in rows]
        best = max(merits, default=(0, 0))
        return best, merits.index(best) if merits else 0

    def locate(self, headers: Sequence[str], file: str) -> dict[str, int]:
        """The position of each field that the file has. Its own name wins over a usual French header."""
        keys = [header_key(header) for header in headers]
        chosen = {header_key(theirs) for theirs in self.renamed.values()}
        own = {header_key(name) for name in self.names if name in HEADERS}
        positions = {}
        for name in self.names:
            theirs = self.renamed.get(name, name)
            for rank, tier in enumerate(self._spellings(name)):
                taken = set() if name in self.renamed or name not in HEADERS else chosen | (own if rank else set())
                found = [index for index, key in enumerate(keys) if key in tier - taken]
                if len(found) > 1:
                    found = [index for index in found if headers[index] == theirs] or found
                if len(found) > 1:
                    raise InputError(
                        f"{file}: the columns {quoted(headers[index] for index in found)} could each be '{name}'. "
                        f"Choose one with --column {name}=THEIRS, or rename one if they have the same header."
                    )
                if found:
                    positions[name] = found[0]
                    break
            if name in self.renamed and theirs and name not in positions:
                raise InputError(
                    f"{file} has no column '{theirs}' (--column {name}={theirs}).{nearest(theirs, headers)} "
                    f"Its columns are {quoted(headers)}."
                )
        return positions

    def _spellings(self, name: str) -> list[set[str]]:
        if name in self.renamed:
            return [{header_key(self.renamed[name])}] if self.renamed[name] else []
        usual = {header_key(header) for header in HEADERS.get(name, ())}
        if name == "start_date" and "occurrence_date" in self.names:
            # Where a claim has several rows, its date of occurrence is not the start of each.
            usual -= {header_key(header) for header in HEADERS["occurrence_date"]}
        return [{header_key(name)}, usual]
