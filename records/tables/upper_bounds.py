"""Columns that give where each band ends, beside its start or in place of it. See docs/tables.md."""

import re
from collections.abc import Sequence
from math import inf

from sojourn.records.cells.vocabulary import tables as vocabulary
from sojourn.records.tables.bands import Band, read_band
from sojourn.records.tables.durations import plain
from sojourn.records.tables.headings import has_only, has_word

# "Âge supérieur à" gives starts, and "Âge en fin d'année" plain ages, though both have a word for an upper bound.
_NOT_AN_END = re.compile(r"\bsup\w*\.? a\b|\bfin\b.*\b(?:an|annee|mois)\b")
_UNDER = re.compile(r"(?:<|\binf\w*\.? a)(?: \(.*\))?$")
_UP_TO = re.compile(r"(?:<=|≤)(?: \(.*\))?$")


def is_upper_bound(header: str, axis_words: tuple[str, ...]) -> bool:
    """Whether a header is such as "Âge max", "Max" or "À"."""
    if plain(header) == "a":
        return header != "A"
    words = (*axis_words, *vocabulary.AROUND_AN_AXIS, *vocabulary.UPPER_BOUND)
    says_to = has_word(header, vocabulary.UPPER_BOUND) or plain(header).endswith(" a")
    return says_to and has_only(header, words)


def sign_of_ends(header: str, axis_words: tuple[str, ...]) -> str:
    """The sign that a header puts before each of its cells, if they are the ends of bands.

    >>> [sign_of_ends(header, ("âge",)) for header in ("Âge max", "Âge <", "Âge sup. à", "Âge en fin d'année")]
    ['<=', '<', '', '']
    """
    text = plain(header)
    if _UNDER.search(text):
        return "<"
    says_last = has_word(header, vocabulary.UPPER_BOUND) and is_upper_bound(header, axis_words)
    return "<=" if _UP_TO.search(text) or (says_last and not _NOT_AN_END.search(text)) else ""


def are_ends_of(starts: Sequence[str], cells: Sequence[str]) -> bool:
    """Whether each number among these cells lies between the start of its row and that of the next, as an end does.

    >>> are_ends_of(["20", "30"], ["29", ""]), are_ends_of(["20", "30"], ["0,12", "0,07"])
    (True, False)
    """
    lows = [band.low if band else -inf for band in map(read_band, starts)]
    fits = []
    for low, next_low, end in zip(lows, [*lows[1:], inf], map(read_band, cells), strict=True):
        if end is not None:
            # A start that does not rise is that of another group.
            fits.append(low <= end.high and (end.high <= next_low or next_low <= low))
    return bool(fits) and all(fits)


def one_after_another(bands: Sequence[Band], *, whole_years: bool) -> list[Band]:
    """The bands, in rising order, once each that gives only its end has been started where the one before it ends.

    "< 30" is followed at 30, and "≤ 29" at 30 too. Where years are not whole, "≤ 9" may be followed at 9 or at 10, so
    the next band is left as it is, to be refused.

    >>> [band.low for band in one_after_another([Band(-inf, 29), Band(-inf, 39), Band(-inf, 55)], whole_years=True)]
    [-inf, 30, 40]
    """
    started = [bands[0]]
    for band in bands[1:]:
        earlier = started[-1]
        is_settled = earlier.excludes_high or whole_years
        if band.low == -inf and is_settled and earlier.high < band.high:
            start = earlier.high if earlier.excludes_high else earlier.high + 1
            started.append(Band(start, band.high, excludes_high=band.excludes_high))
        else:
            started.append(band)
    return started
