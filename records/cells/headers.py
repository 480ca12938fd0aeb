"""Finding the header row, and the column that holds each field. See docs/inputs.md."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import NamedTuple

from sojourn.records.cells.messages import headers as messages
from sojourn.records.cells.text import fold
from sojourn.records.cells.units import without_unit
from sojourn.records.cells.vocabulary import HEADERS, LAST_RESORT
from sojourn.records.cells.vocabulary.census import STANDS_IN_FOR

# The header is looked for among so many rows at the top of a file.
ROWS_SEARCHED = 50
# An underscore parts two words here, as in DATE_DE_DEBUT, so `\b` would not do.
_SMALL_WORDS = re.compile(r"(?<![^\W_])(?:de|du|des|la|le|en|d|l)(?![^\W_])", re.IGNORECASE)
# What a header may add that changes nothing: a unit that needs no scaling, or the "(e)" of "Né(e) le".
_ASIDE = re.compile(r"[(\[]\s*(?:en )?(?:€|eur|euros?|jours?|days?|jj/mm/aaaa|e|s)\s*[)\]]|\ben euros?$", re.IGNORECASE)


@lru_cache(maxsize=4096)
def header_key(header: str) -> str:
    """What is left of a header without its unit, small words, case, accents and punctuation.

    >>> header_key("Date de début (jj/mm/aaaa)"), header_key("DATE_DEBUT")
    ('datedebut', 'datedebut')
    """
    key = _telling_letters(header)
    if not key:
        # The header is itself a small word, such as "D".
        key = fold(header)
    if not key:
        # It is only a sign, such as "%".
        key = header.strip()
    return key


def is_only_a_unit(text: str) -> bool:
    """Whether a cell such as "(en k€)" or "jj/mm/aaaa" says how a column is written, and nothing else."""
    return not _telling_letters(f"({text.strip('()[] ')})")


def _telling_letters(header: str) -> str:
    return fold(_SMALL_WORDS.sub("", _ASIDE.sub("", without_unit(header))))


class TwoRowHeader(str):
    """A header such as "Salaire / Total", which remembers its two cells, since either may name a field."""

    top: str
    bottom: str

    def __new__(cls, top: str, bottom: str) -> "TwoRowHeader":
        header = super().__new__(cls, f"{top} / {bottom}")
        header.top = top
        header.bottom = bottom
        return header

    def __getnewargs__(self) -> tuple[str, str]:  # type: ignore[override]
        """What a copy or a pickle is made from."""
        return self.top, self.bottom


def _whole_keys(header: str) -> set[str]:
    """Two cells may be read in either order: "Conjoint" over "Date de naissance" is "Date de naissance conjoint"."""
    if isinstance(header, TwoRowHeader):
        return {header_key(header), header_key(f"{header.bottom} {header.top}")}
    return {header_key(header)}


def _keys_of_cells(header: str) -> set[str]:
    if isinstance(header, TwoRowHeader):
        return {header_key(header.top), header_key(header.bottom)}
    return set()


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
        is_main_file: Whether flags such as `--column` and `--sheet` reach the file, so that a message may offer them.
    """

    names: Sequence[str]
    renamed: Mapping[str, str] = field(default_factory=dict)
    sheet_a_year: bool = False
    is_main_file: bool = True

    def __post_init__(self) -> None:
        for name in self.renamed:
            if name not in self.names:
                raise messages.unknown_field(name, self.names)

    def header_row(self, rows: Sequence[Sequence[str]]) -> HeaderRow:
        """The row that names the most fields. Among equals it is the fullest, and then the first."""
        if not rows:
            return HeaderRow(0, HeaderMerit(fields_named=0, cells_filled=0))
        keys_by_field = [set().union(*self._keys_by_preference(name)) for name in self.names]
        merits = [_merit_as_header(row, keys_by_field) for row in rows]
        best = max(merits)
        return HeaderRow(merits.index(best), best)

    def locate(self, headers: Sequence[str], file: str) -> dict[str, int]:
        """The position of each field that the file has. A field's own name wins over one of its usual headers.

        >>> WantedColumns(["start_date", "end_date", "sex"]).locate(["Fin", "Date de début", "END DATE"], "claims.csv")
        {'start_date': 1, 'end_date': 2}
        """
        doubts = self.doubts(headers)
        positions = {name: self.position_of(name, headers, file) for name in self.names if name not in doubts}
        return {name: position for name, position in positions.items() if position is not None}

    def doubts(self, headers: Sequence[str]) -> dict[str, list[str]]:
        """The fields that are left unread, rather than asked about, with the headers that could each be them.

        These are the fields that several headers of last resort could be, and those that another makes needless.
        """
        doubts = {}
        for name in self.names:
            candidates = [headers[position] for position in self.candidates(name, headers)]
            if len(candidates) < 2 or name in self.renamed:
                continue
            is_last_resort = all(header_key(header) in _keys_of(LAST_RESORT.get(name, ())) for header in candidates)
            if is_last_resort or self.is_needless(name, headers):
                doubts[name] = candidates
        return doubts

    def is_needless(self, name: str, headers: Sequence[str]) -> bool:
        """Whether the file has the field for which this one only stands in."""
        return name in STANDS_IN_FOR and bool(self.candidates(STANDS_IN_FOR[name], headers))

    def position_of(self, name: str, headers: Sequence[str], file: str) -> int | None:
        """The position of one field, or None. It is refused if several columns could be it."""
        candidates = self.candidates(name, headers)
        if len(candidates) > 1:
            candidate_headers = [headers[position] for position in candidates]
            raise messages.ambiguous_column(file, name, candidate_headers, is_main_file=self.is_main_file)
        if not candidates and self.renamed.get(name):
            raise messages.chosen_column_missing(file, name, self.renamed[name], headers)
        return candidates[0] if candidates else None

    def fields_in(self, headers: Sequence[str]) -> set[str]:
        """The fields that one or more of these headers could be."""
        return {name for name in self.names if self.candidates(name, headers)}

    def among(self, headers: Sequence[str]) -> "WantedColumns":
        """The same fields, without any `--column` whose header is not among these."""
        renamed = {
            name: header for name, header in self.renamed.items() if not header or self.candidates(name, headers)
        }
        return replace(self, renamed=renamed)

    def candidates(self, name: str, headers: Sequence[str]) -> list[int]:
        """The positions of the columns that could be this field.

        The columns that bear the field's own name, or the one that `--column` gives it, come first. Only if there is
        none are its usual synonyms tried, and then those of last resort. One cell of a header on two rows is enough
        only after all that. Among several columns, one that is spelt exactly as the user asked wins.
        """
        preferences = self._keys_by_preference(name)
        keys_of_columns = [self._keys_open_to(name, header, _whole_keys(header)) for header in headers]
        positions = _first_matches(preferences, keys_of_columns)
        if not positions:
            keys_of_columns = [self._keys_open_to(name, header, _keys_of_cells(header)) for header in headers]
            positions = _first_matches(preferences, keys_of_columns)
            if name not in self.renamed:
                positions = [position for position in positions if not self._names_a_field(headers[position])]
        spelt_exactly = [position for position in positions if headers[position] == self.renamed.get(name, name)]
        return spelt_exactly if spelt_exactly else positions

    def _keys_open_to(self, name: str, header: str, keys: set[str]) -> set[str]:
        """These keys of a header; or none, if its column belongs to another field.

        A field of Sojourn's does not take a column that `--column` gives away, or that bears another field's name. A
        column that the user asks for, such as a segment, may be read twice.
        """
        if not keys or name not in HEADERS or name in self.renamed:
            return keys
        given_away = {header_key(chosen) for chosen in self.renamed.values()}
        if given_away & (_whole_keys(header) | _keys_of_cells(header)):
            return set()
        return keys - {header_key(other) for other in self.names if other in HEADERS and other != name}

    def _names_a_field(self, header: str) -> bool:
        """Whether a header names some field as a whole. "Salaire / Mensuel" is then not taken for "Salaire"."""
        return any(keys & _whole_keys(header) for name in self.names for keys in self._keys_by_preference(name))

    def _keys_by_preference(self, name: str) -> list[frozenset[str]]:
        """The keys that a field's header may have, the likeliest first. `--column` overrules them all."""
        if name in self.renamed:
            chosen = self.renamed[name]
            return [frozenset([header_key(chosen)])] if chosen else []
        usual_keys = _keys_of(HEADERS.get(name, ()))
        if name == "start_date" and "occurrence_date" in self.names:
            # Where a claim has several rows, its date of occurrence is not the start of each.
            usual_keys -= _keys_of(HEADERS["occurrence_date"])
        return [frozenset([header_key(name)]), usual_keys, _keys_of(LAST_RESORT.get(name, ()))]


@lru_cache(maxsize=512)
def _keys_of(headers: tuple[str, ...]) -> frozenset[str]:
    return frozenset(header_key(header) for header in headers)


def _first_matches(preferences: Sequence[frozenset[str]], keys_of_columns: Sequence[set[str]]) -> list[int]:
    """The positions of the columns that have one of the first keys; if none has, one of the second keys; and so on."""
    for wanted_keys in preferences:
        positions = [position for position, keys in enumerate(keys_of_columns) if keys & wanted_keys]
        if positions:
            return positions
    return []


def _merit_as_header(row: Sequence[str], keys_by_field: Sequence[set[str]]) -> HeaderMerit:
    filled = [cell for cell in row if cell.strip()]
    keys_in_row = {header_key(cell) for cell in filled}
    named = [keys for keys in keys_by_field if keys & keys_in_row]
    return HeaderMerit(fields_named=len(named), cells_filled=len(filled))
