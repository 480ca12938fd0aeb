"""The years and the dates that the name of a file or of a sheet, or a title, holds. See docs/censuses.md."""

import re
from collections.abc import Sequence
from typing import NamedTuple

YEAR_PATTERN = r"(?<!\d)(?:19|20)\d\d(?!\d)"

_YEAR = r"(?P<year>(?:19|20)\d\d)"
_SHORT_YEAR = r"(?P<year>\d\d)"
_DAY = r"(?P<day>0[1-9]|[12]\d|3[01])"
_MONTH = r"(?P<month>0[1-9]|1[0-2])"
_GAP = r"[-_./ ]"
# How the name of each month begins, in French and in English.
_MONTH_NAMES = (
    "jan",
    "f[eé][vb]",
    "mar",
    "a[vp]r",
    "ma[iy]",
    "jui?n",
    "jui?l",
    "ao[uû]|aug",
    "sep",
    "oct",
    "nov",
    "d[eé]c",
)
# The number of a collective agreement, or the year that it is known by: "IDCC 1979", "CCN 1966".
_REFERENCE = re.compile(
    r"((?<![a-z])(?:(?:idcc|brochure|n°)[\W_]*(?:n°\W*)?\d{4}"
    r"|(?:ccnt?|convention(?: collective)?(?: de)?)[\W_]*19\d\d)(?!\d))",
    re.IGNORECASE,
)
# A day and a month are in the French order. The first spelling that fits some digits is theirs.
_SPELLINGS = (
    rf"{_YEAR}{_GAP}?{_MONTH}{_GAP}?{_DAY}",
    rf"(?P<day>[0-3]?\d){_GAP}(?P<month>0?[1-9]|1[0-2]){_GAP}{_YEAR}",
    _DAY + _MONTH + _YEAR,
    rf"(?P<day>31){_GAP}(?P<month>12){_GAP}{_SHORT_YEAR}(?![-_./]\d)",
    rf"(?P<day>[0-3]?\d)(?:er)? (?P<month>{'|'.join(_MONTH_NAMES)})[a-zéû]*\.? {_YEAR}",
    _YEAR,
)
# The name of a sheet is short, and may shorten its year. In that of a file, such digits are as often a reference.
_SHORT_SPELLINGS = (
    "3112" + _SHORT_YEAR,
    _YEAR + _MONTH,
    _MONTH + _YEAR,
    _DAY + _GAP + _MONTH + _GAP + _SHORT_YEAR,
    # "Dec 31" is a day.
    r"(?<![a-z])(?:d[eé]c(?:embre|ember)?(?![-._ ]*31)|fy|fin|exercice|ann[eé]e)[-._ ]*" + _SHORT_YEAR,
)
# A year of two digits is read as POSIX reads it: 68 is 2068, and 69 is 1969.
_FIRST_SHORT_YEAR = 1969
_CENTURY = 100


class NamedDate(NamedTuple):
    """A date in a text. Its `month` and its `day` are 0 where the text does not give them."""

    year: int
    month: int
    day: int

    @property
    def is_new_years_day(self) -> bool:
        return (self.month, self.day) == (1, 1)


def dates_in(text: str, spellings: Sequence[str] = _SPELLINGS) -> list[NamedDate]:
    """The dates and the bare years of a text."""
    dates: list[NamedDate] = []
    text = _REFERENCE.sub(" ", text)
    for pattern in map(_standing_alone, spellings):
        dates += map(_date_of, pattern.finditer(text))
        text = pattern.sub(" ", text)
    return dates


def dates_of_sheet(sheet: str) -> list[NamedDate]:
    """The dates in the name of a sheet, which may be as short as "FY21"."""
    return dates_in(sheet) or dates_in(sheet, _SHORT_SPELLINGS)


def only_year(dates: Sequence[NamedDate]) -> int | None:
    """The year of these dates; None if they have none, or several. 1 January closes the year before."""
    years = {date.year - 1 if date.is_new_years_day else date.year for date in dates}
    return years.pop() if len(years) == 1 else None


def year_of_sheet(sheet: str) -> int | None:
    """The year that a sheet is named after; None if its name holds none, or several.

    >>> [year_of_sheet(name) for name in ("Effectif 2021", "31.12.2021", "Au 31-12-21", "01.01.22", "Déc. 21")]
    [2021, 2021, 2021, 2021, 2021]
    >>> [year_of_sheet(name) for name in ("2021-2025", "Usine 21", "Dec 31", "Feuil1")]
    [None, None, None, None]
    """
    return only_year(dates_of_sheet(sheet))


def without_years(name: str) -> str:
    """A name less its dates and its years, which leaves what the censuses of one company have in common."""
    # Every second part is a reference, which is kept whole.
    parts = _REFERENCE.split(name)
    for pattern in map(_standing_alone, _SPELLINGS):
        parts[::2] = [pattern.sub(" ", part) for part in parts[::2]]
    return "".join(parts)


def _standing_alone(spelling: str) -> re.Pattern[str]:
    return re.compile(rf"(?<!\d){spelling}(?!\d)", re.IGNORECASE)


def _date_of(match: re.Match[str]) -> NamedDate:
    parts = match.groupdict()
    year = int(parts["year"])
    if year < _CENTURY:
        year = _FIRST_SHORT_YEAR + (year - _FIRST_SHORT_YEAR) % _CENTURY
    return NamedDate(year, _month_of(parts.get("month", "0")), int(parts.get("day", 0)))


def _month_of(text: str) -> int:
    if text.isdigit():
        return int(text)
    return next(number for number, name in enumerate(_MONTH_NAMES, start=1) if re.match(name, text, re.IGNORECASE))
