"""What one cell can mean as a date, before the rest of its file is looked at."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from sojourn.records.cells.text import fold
from sojourn.settings.reading import DateOrder

# A time of day may follow a date, with its zone. It is ignored.
_TIME = r"(?:[ T:]\s*\d{1,2}[:h]\d\d(?::\d\d(?:[.,]\d+)?)?\s*(?:[AP]M)?\s*(?:Z|UTC|[+-]\d\d:?\d\d)?)?"
# 2005-12-31
_YEAR_FIRST = re.compile(r"(?P<year>\d{4})[-/.](?P<month>\d\d?)[-/.](?P<day>\d\d?)" + _TIME, re.IGNORECASE)
# 31/12/2005, 12/31/05 or 05-12-31
_THREE_NUMBERS = re.compile(
    r"(?P<first>\d\d?)(?P<mark>[-/. ])(?P<second>\d\d?)(?P=mark)(?P<last>\d{4}|\d\d)" + _TIME, re.IGNORECASE
)
# 31DEC2005, 31-déc.-05 or 1er mai 2005
_DAY_THEN_NAME = re.compile(
    r"(?P<day>\d\d?)(?:er)?[-/ ]?(?P<month>[^\W\d]+)\.?[-/ ]?(?P<year>\d{4}|\d\d)" + _TIME, re.IGNORECASE
)
# Dec 31, 2005
_NAME_THEN_DAY = re.compile(r"(?P<month>[^\W\d]+)\.? (?P<day>\d\d?),? (?P<year>\d{4})")
# 20051231 or 31122005, which a spreadsheet may have turned into 20051231.0
_EIGHT_DIGITS = re.compile(r"(?P<digits>\d{8})(?:\.0+)?")
# 38717, perhaps with a fraction of a day. The two long numbers are 31/12/9999, as Excel and as SAS count it.
_SERIAL = re.compile(r"(?P<days>-?\d{1,5}|2958465|2936547)(?:[.,]\d+)?")

_MONTH_NAMES = {
    1: ("january", "janvier"),
    2: ("february", "fevrier"),
    3: ("march", "mars"),
    4: ("april", "avril"),
    5: ("may", "mai"),
    6: ("june", "juin"),
    7: ("july", "juillet"),
    8: ("august", "aout"),
    9: ("september", "septembre"),
    10: ("october", "octobre"),
    11: ("november", "novembre"),
    12: ("december", "decembre"),
}
_SHORTEST_MONTH_NAME = 3
# A two-digit year is put in this century to see whether its date can exist. 29/02/00 then can.
_TRIAL_CENTURY = 2000


class WrittenDate(NamedTuple):
    """The three numbers of a date as they are written. The year may have two digits, and the day may not exist."""

    year: int
    month: int
    day: int


@dataclass(frozen=True)
class Spelling:
    """What a cell can mean. Exactly one of the first three fields is filled.

    Attributes:
        certain: The date, where the cell leaves no doubt about which number is the day.
        by_order: Otherwise, the date under each order in which it exists.
        serial: A number of days, from an origin that the cell does not give.
        has_short_year: Whether the year has only two digits.
    """

    certain: WrittenDate | None = None
    by_order: Mapping[DateOrder, WrittenDate] = field(default_factory=dict)
    serial: int | None = None
    has_short_year: bool = False


def parse_spelling(text: str, order: DateOrder | None) -> Spelling | None:
    """What this text can mean as a date, or None. `order` is the user's `--date-order`.

    >>> parse_spelling("31 déc. 2005", None).certain
    WrittenDate(year=2005, month=12, day=31)
    >>> list(parse_spelling("03/04/2020", None).by_order), list(parse_spelling("25/04/2020", None).by_order)
    (['dmy', 'mdy'], ['dmy'])
    """
    match = _YEAR_FIRST.fullmatch(text)
    if match:
        return Spelling(certain=WrittenDate(int(match["year"]), int(match["month"]), int(match["day"])))

    match = _THREE_NUMBERS.fullmatch(text)
    if match:
        return _from_three_numbers(match, order)

    match = _DAY_THEN_NAME.fullmatch(text) or _NAME_THEN_DAY.fullmatch(text)
    if match:
        return _from_month_name(match)

    match = _EIGHT_DIGITS.fullmatch(text)
    if match:
        return parse_spelling(_with_separators(match["digits"]), order)

    match = _SERIAL.fullmatch(text)
    # Some systems write 0 where there is no date. It is never read as the origin itself.
    if match and int(match["days"]) != 0:
        return Spelling(serial=int(match["days"]))
    return None


def calendar_date(year: int, month: int, day: int) -> date | None:
    """The date, or None if there is no such day."""
    try:
        return date(year, month, day)
    except ValueError:
        return None


def _from_three_numbers(match: re.Match[str], order: DateOrder | None) -> Spelling | None:
    """The date under each order that gives a day of the calendar; None if no order does."""
    first = int(match["first"])
    second = int(match["second"])
    last = int(match["last"])
    has_short_year = len(match["last"]) == 2
    readings: dict[DateOrder, WrittenDate] = {
        "dmy": WrittenDate(year=last, month=second, day=first),
        "mdy": WrittenDate(year=last, month=first, day=second),
    }
    # A short year comes first only in a shortened ISO date, which has dashes, or where the user says so.
    if has_short_year and (match["mark"] == "-" or order == "ymd"):
        readings["ymd"] = WrittenDate(year=first, month=second, day=last)

    century = _TRIAL_CENTURY if has_short_year else 0
    possible = {
        name: written
        for name, written in readings.items()
        if calendar_date(century + written.year, written.month, written.day)
    }
    return Spelling(by_order=possible, has_short_year=has_short_year) if possible else None


def _from_month_name(match: re.Match[str]) -> Spelling | None:
    month = _month_number(match["month"])
    if month is None:
        return None
    written = WrittenDate(year=int(match["year"]), month=month, day=int(match["day"]))
    return Spelling(certain=written, has_short_year=len(match["year"]) == 2)


def _month_number(word: str) -> int | None:
    """The month whose English or French name begins so. "jui" could be June or July, so it gives None."""
    word = fold(word)
    if len(word) < _SHORTEST_MONTH_NAME:
        return None
    months = [
        month
        for month, (english, french) in _MONTH_NAMES.items()
        if english.startswith(word) or french.startswith(word)
    ]
    return months[0] if len(months) == 1 else None


def _with_separators(digits: str) -> str:
    """31122005 gives 31/12/2005, and 20051231 gives 2005-12-31. No month is 19 or 20, so the two never clash."""
    if digits[4:6] in ("19", "20"):
        return f"{digits[:2]}/{digits[2:4]}/{digits[4:]}"
    return f"{digits[:4]}-{digits[4:6]}-{digits[6:]}"
