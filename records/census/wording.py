"""What a header or a name says, beyond the field that it names."""

import re
from collections.abc import Iterable

from sojourn.records.cells.text import fold
from sojourn.records.cells.vocabulary.census import EARLIER_TIME
from sojourn.records.files.named_years import dates_in, only_year
from sojourn.records.reader import Records

_WORD = re.compile(r"\d+|[^\W\d_]+")


def says(text: str, phrases: Iterable[str]) -> bool:
    """Whether a text holds one of these words or groups of words, whatever its case, accents and punctuation.

    >>> says("SALAIRE_TEMPS_PLEIN", ["temps plein"]), says("Salaire2025", ["salaire"]), says("Financé", ["anc"])
    (True, True, False)
    """
    spaced = _spaced(text)
    return any(_spaced(phrase) in spaced for phrase in phrases)


def says_only(text: str, phrases: Iterable[str]) -> bool:
    """Whether every word of a text, numbers apart, is a word of these phrases."""
    known = set(_spaced(" ".join(phrases)).split())
    return all(word in known or word.isdigit() for word in _spaced(text).split())


def _spaced(text: str) -> str:
    return f" {' '.join(map(fold, _WORD.findall(text)))} "


def header_of(records: Records, field: str) -> str:
    return str(records.grid.headers[records.positions[field]])


def unread_columns(records: Records, *but: str) -> dict[int, str]:
    """By position, the headers of the columns that no field has taken. Those of the fields `but` count as unread."""
    taken = {position for field, position in records.positions.items() if field not in but}
    return {position: str(header) for position, header in enumerate(records.grid.headers) if position not in taken}


def last_year_described(header: str) -> float:
    """The last census that a column may describe. "Salaire 2024" is history in 2025, as "Salaire N-1" always is.

    >>> [last_year_described(header) for header in ("Salaire 2024", "Salaire N-1", "Salaire")]
    [2024, 0, inf]
    """
    year = only_year(dates_in(header))
    if year is not None:
        return year
    return 0 if says(header, EARLIER_TIME) else float("inf")
