"""Finding the header row, and the column that holds each field. See docs/inputs.md."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from sojourn.records.cells.messages import headers as messages
from sojourn.records.cells.text import fold
from sojourn.records.cells.vocabulary import HEADERS

# The header is looked for among so many rows at the top of a file.
ROWS_SEARCHED = 50
# An underscore parts two words here, as in DATE_DE_DEBUT, so `\b` would not do.
_SMALL_WORDS = re.compile(r"(?<![^\W_])(?:de|du|des|la|le|en|d|l)(?![^\W_])", re.IGNORECASE)
_UNIT = re.compile(r"[(\[]\s*(?:en )?(?:€|eur|euros?|jours?|days?|jj/mm/aaaa)\s*[)\]]", re.IGNORECASE)


@lru_cache(maxsize=4096)
def header_key(header: str) -> str:
    """What is left of a header without its unit, small words, case, accents and punctuation.

    >>> header_key("Date de début (jj/mm/aaaa)"), header_key("DATE_DEBUT")
    ('datedebut', 'datedebut')
    """
    key = fold(_SMALL_WORDS.sub("", _UNIT.sub("", header)))
    if not key:
        # The header is itself a small word, such as "D".
        key = fold(header)
    if not key:
        # It is only a sign, such as "%".
        key = header.strip()
    return key


class HeaderMerit(NamedTuple):
    """How much a row looks like the header. Merits compare by `fields_named` first, then by `cells_filled`."""

    fields_named: int
    cells_filled: int


class HeaderRow(NamedTuple):
    """The row that looks most like the header: its position among the rows searched, and its merit."""

    position: int
    merit: HeaderMerit


@dataclass(frozen=True)
class WantedColumns:
    """The columns that a reader looks for.

    Attributes:
        names: The fields that it can use.
        renamed: The header that `--column` gives to a field. An empty one leaves the field unread.
        sheet_a_year: Whether sheets that are each named after a year are all read, without being asked for.
    """

    names: Sequence[str]
    renamed: Mapping[str, str] = field(default_factory=dict)
    sheet_a_year: bool = False

    def __post_init__(self) -> None:
        for name in self.renamed:
            if name not in self.names:
                raise messages.unknown_field(name, self.names)

    def header_row(self, rows: Sequence[Sequence[str]]) -> HeaderRow:
        """The row that names the most fields. Among equals it is the fullest, and then the first."""
        if not rows:
            return HeaderRow(0, HeaderMerit(fields_named=0, cells_filled=0))
        keys_by_field = [self._own_keys(name) | self._usual_keys(name) for name in self.names]
        merits = [_merit_as_header(row, keys_by_field) for row in rows]
        best = max(merits)
        return HeaderRow(merits.index(best), best)

    def locate(self, headers: Sequence[str], file: str) -> dict[str, int]:
        """The position of each field that the file has. A field's own name wins over one of its usual headers.

        >>> WantedColumns(["start_date", "end_date", "sex"]).locate(["Fin", "Date de début", "END DATE"], "claims.csv")
        {'start_date': 1, 'end_date': 2}
        """
        keys = [header_key(header) for header in headers]
        positions = {}
        for name in self.names:
            spelling = self.renamed.get(name, name)
            candidates = self._candidates(name, keys)
            spelt_exactly = [position for position in candidates if headers[position] == spelling]
            if spelt_exactly:
                candidates = spelt_exactly

            if len(candidates) > 1:
                raise messages.ambiguous_column(file, name, [headers[position] for position in candidates])
            if candidates:
                positions[name] = candidates[0]
            elif self.renamed.get(name):
                raise messages.chosen_column_missing(file, name, spelling, headers)
        return positions

    def _candidates(self, name: str, keys: Sequence[str]) -> list[int]:
        """The positions of the columns that could be this field, given the key of each header.

        A key is a header in the plain form in which headers are compared. The columns that bear the field's own name,
        or the one that `--column` gives it, come first. Only if there is none are its usual synonyms, in `HEADERS`,
        tried.
        """
        own_keys = self._own_keys(name)
        usual_keys = self._usual_keys(name)
        # A field of Sojourn's does not take a column that belongs to another: one that `--column` gives away, or that
        # bears the other's name. A column that the user asks for, such as a segment, may be read twice.
        if name in HEADERS and name not in self.renamed:
            given_away = {header_key(header) for header in self.renamed.values()}
            names_of_fields = {header_key(other) for other in self.names if other in HEADERS}
            own_keys -= given_away
            usual_keys -= given_away | names_of_fields

        under_own_name = [position for position, key in enumerate(keys) if key in own_keys]
        if under_own_name:
            return under_own_name
        return [position for position, key in enumerate(keys) if key in usual_keys]

    def _own_keys(self, name: str) -> set[str]:
        """The key of the field's name, or of the header that `--column` gives it; none if it is to be left unread."""
        if self.renamed.get(name) == "":
            return set()
        return {header_key(self.renamed.get(name, name))}

    def _usual_keys(self, name: str) -> set[str]:
        """The keys of the field's usual French headers, which `--column` overrules."""
        if name in self.renamed:
            return set()
        keys = {header_key(header) for header in HEADERS.get(name, ())}
        if name == "start_date" and "occurrence_date" in self.names:
            # Where a claim has several rows, its date of occurrence is not the start of each.
            keys -= {header_key(header) for header in HEADERS["occurrence_date"]}
        return keys


def _merit_as_header(row: Sequence[str], keys_by_field: Sequence[set[str]]) -> HeaderMerit:
    filled = [cell for cell in row if cell.strip()]
    keys_in_row = {header_key(cell) for cell in filled}
    named = [keys for keys in keys_by_field if keys & keys_in_row]
    return HeaderMerit(fields_named=len(named), cells_filled=len(filled))
