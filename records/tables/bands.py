"""Bands of age or of service as people write them: "moins de 25 ans", "25-29", "[25;30[", "60+". See docs/tables.md."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import inf, isclose
from typing import Literal, NamedTuple

from sojourn.records.cells.vocabulary.tables import PERIODS
from sojourn.records.tables.durations import plain, years_in_words

# Words that add nothing to a band, such as the last two of "10 ans d'ancienneté révolus".
_PADDING = re.compile(
    r"\b(?:d'anciennete|de presence|de services?|of service|revolus?|revolue|complets?|completes?|old|ages?|inclus)\b"
    r"|\(\w?\)|\*"
)
_NUMBER = re.compile(r"\d{1,4}(?:[.,]\d{1,6})?")
_TO = r"(?: a | au | et | and | to | jusqu'a | ?- ?| ?; ?| ?/ ?|(?<=\d)a(?=\d))"
_UNDER = r"(?:moins d[e'] ?|- ?de |- ?|< ?|inferieure? a |avant |under |below |less than )"
_OVER = r"(?:plus d[e'] ?|\+ ?de |\+ ?|> ?|superieure? a |au[- ]dela d[e'] ?|apres |over |above |more than )"


class _Wording(NamedTuple):
    """One way to write a band. The pattern has the groups `low` and `high`, or one of them."""

    pattern: str
    excludes_low: bool = False
    excludes_high: bool = False


# The first that fits is taken.
_WORDINGS = (
    _Wording(r"\[(?P<low>.+?)(?: ?[;,-] ?| a )(?P<high>.+?) ?[\[)]", excludes_high=True),
    _Wording(r"\[(?P<low>.+?)(?: ?[;,-] ?| a )(?P<high>.+?) ?\]"),
    _Wording(r"[\](](?P<low>.+?)(?: ?[;,-] ?| a )(?P<high>.+?) ?\]", excludes_low=True),
    _Wording(r"\[(?P<low>.+?) ?[;,-] ?\+?(?:inf|∞)? ?[\[)]"),
    _Wording(r"(?:<= ?|jusqu'a |up to |au plus |inferieure? ou egale? a )(?P<high>.+)"),
    _Wording(r"(?P<high>.+?) (?:et|ou|and|or) (?:moins|-|under|less|below)"),
    _Wording(r"(?:>= ?|a partir d[e'] ?|des |from |au moins |superieure? ou egale? a )(?P<low>.+)"),
    _Wording(r"(?P<low>.+?) ?(?:\+|(?:et|ou|and|or|&) ?(?:plus|\+|au[- ]dela|over|more|above|older))(?: ans)?"),
    _Wording(rf"{_UNDER}(?P<high>.+)", excludes_high=True),
    _Wording(rf"{_OVER}(?P<low>.+)", excludes_low=True),
    _Wording(rf"(?:d[e'] ?|entre |from |>= ?)?(?P<low>.+?){_TO}{_UNDER}(?P<high>.+)", excludes_high=True),
    _Wording(rf"(?:de )?{_OVER}(?P<low>.+?){_TO}(?:<= ?)?(?P<high>.+)", excludes_low=True),
    _Wording(rf"(?:d[e'] ?|entre |from |between )?(?P<low>.+?){_TO}(?P<high>.+?) \(?exclus?\)?", excludes_high=True),
    _Wording(rf"(?:d[e'] ?|entre |from |between )?(?P<low>.+?){_TO}(?P<high>.+)"),
)


@dataclass(frozen=True)
class Band:
    """A band as it is written, in years. A single age or length of service is a point, whose two bounds are equal.

    Attributes:
        low: Its lower bound, or −∞.
        high: Its upper bound, or +∞.
        excludes_low: Whether it says "more than" its lower bound.
        excludes_high: Whether it says "less than" its upper bound.
    """

    low: float
    high: float
    excludes_low: bool = False
    excludes_high: bool = False

    @property
    def is_point(self) -> bool:
        return self.low == self.high

    @property
    def is_range(self) -> bool:
        """Whether it has two bounds that differ, as "25-29" has."""
        return -inf < self.low < self.high < inf


class Misfit(NamedTuple):
    """Two bands, by their positions, that leave a gap between them or that overlap."""

    kind: Literal["gap", "overlap"]
    earlier: int
    later: int


class Span(NamedTuple):
    """The years that a band covers: from `start`, up to but not including `end`."""

    start: float
    end: float


def read_band(text: str, *, per_year: int = 1) -> Band | None:
    """The band or the point that a text spells, or None. A bare number is divided by `per_year`, to give years.

    >>> read_band("de 25 à moins de 30 ans")
    Band(low=25.0, high=30.0, excludes_low=False, excludes_high=True)
    >>> read_band("18 mois").low, read_band("60+").high, read_band("Cadres")
    (1.5, inf, None)
    """
    words = plain(text.replace("≤", "<=").replace("≥", ">="))
    words = " ".join(_PADDING.sub(" ", words).split())
    point = _years(words, per_year)
    # Without its accent, "1 à 6 mois" would pass for one year and six months; and "25/29 ans" is no fraction.
    if point is not None and " a " not in words and not re.match(r"\d\d/", words):
        return Band(point, point)
    for wording in _WORDINGS:
        match = re.fullmatch(wording.pattern, words)
        if match is None:
            continue
        bounds = match.groupdict()
        high = _years(bounds["high"], per_year) if "high" in bounds else inf
        # In "6 à 12 mois", the unit of the second bound is also that of the first.
        low_per_year = _period_ending(bounds.get("high", "")) or (1 if "an" in words else per_year)
        low = _years(bounds["low"], low_per_year) if "low" in bounds else -inf
        if low is not None and high is not None and low < high:
            return Band(low, high, wording.excludes_low, wording.excludes_high)
    return None


def _period_ending(text: str) -> int | None:
    """How many of the unit that ends a text make a year, if it is a shorter one, such as months."""
    for per_year, names in PERIODS.items():
        if text.endswith(names) or text.removesuffix("s").endswith(names):
            return per_year
    return None


def _years(text: str, per_year: int) -> float | None:
    text = text.strip()
    if _NUMBER.fullmatch(text):
        return float(text.replace(",", ".")) / per_year
    return years_in_words(text)


def spans_of(bands: Sequence[Band], *, whole_years: bool) -> list[Span] | Misfit:
    """The years that each band covers; or the first two that do not meet. The bands must be in rising order.

    Each band runs to the start of the next. Ranges may share their bounds ("25-30", "30-35") or not ("25-29", "30-34"),
    but not do both in one table. "More than 55" starts at 55 if the band before it stops short of 55, or if ranges
    share their bounds, and otherwise at 56. Service is not counted in `whole_years`, so there it starts at 55 unless
    the table's own ranges count whole years. A point holds until whatever follows it.

    >>> spans_of([read_band(text) for text in ("< 25", "25-54", "plus de 54 ans")], whole_years=True)
    [Span(start=0, end=25.0), Span(start=25.0, end=55.0), Span(start=55.0, end=inf)]
    """
    steps = [
        later.low - earlier.high
        for earlier, later in pairwise(bands)
        if earlier.is_range and not earlier.excludes_high and not later.excludes_low
    ]
    shares_bounds = isclose(steps[0], 0) if steps else not whole_years

    if not whole_years:
        # Each step of a scale may say "from so many years", and then holds until the next.
        bands = [*map(_as_threshold, bands[:-1]), bands[-1]]
    starts = [_first_start(bands[0], whole_years=whole_years)]
    for position, (earlier, later) in enumerate(pairwise(bands)):
        start = later.low
        if later.excludes_low and _keeps_bound(earlier, later.low, shares_bounds=shares_bounds):
            start += 1
        kind = _misfit(earlier, later, start, shares_bounds=shares_bounds)
        if kind:
            return Misfit(kind, position, position + 1)
        starts.append(start)

    last = bands[-1]
    stops_at_bound = last.excludes_high or (last.is_range and shares_bounds)
    end = last.high if stops_at_bound else last.high + 1
    return [Span(*bounds) for bounds in pairwise([*starts, end])]


def _as_threshold(band: Band) -> Band:
    return Band(band.low, band.low, band.excludes_low) if band.high == inf else band


def _first_start(band: Band, *, whole_years: bool) -> float:
    if band.excludes_low and whole_years:
        return band.low + 1
    return max(band.low, 0)


def _keeps_bound(earlier: Band, bound: float, *, shares_bounds: bool) -> bool:
    """Whether the year that starts at `bound` belongs to the earlier band, when the next says "more than" it."""
    if earlier.high != bound or earlier.excludes_high:
        return False
    return earlier.is_point or not shares_bounds


def _misfit(earlier: Band, later: Band, start: float, *, shares_bounds: bool) -> Literal["gap", "overlap"] | None:
    """What is wrong between two bands, of which the later begins at `start`."""
    step = start - earlier.high
    if step < 0 or start <= earlier.low:
        return "overlap"
    if earlier.is_point:
        return None
    if step > 1 or (step > 0 and earlier.excludes_high):
        return "gap"
    if earlier.is_range and later.is_range and not earlier.excludes_high:
        if shares_bounds and step > 0:
            return "gap"
        if not shares_bounds and step == 0:
            return "overlap"
    return None
