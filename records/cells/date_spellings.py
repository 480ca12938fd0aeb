"""What one cell can mean as a date, before the rest of its file is looked at."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from sojourn.records.cells.text import fold
from sojourn.records.cells.times_of_day import DAY
from sojourn.settings.reading import DateOrder

# 2005-12-31
_YEAR_FIRST = re.compile(r"(?P<year>\d{4})[-/. ](?P<month>\d\d?)[-/. ](?P<day>\d\d?)")
# 31/12/2005, 31 / 12 / 2005, 12/31/05 or 05-12-31
_THREE_NUMBERS = re.compile(r"(?P<first>\d\d?) ?(?P<mark>[-/. ]) ?(?P<second>\d\d?) ?(?P=mark) ?(?P<last>\d{4}|\d\d)")
_DAY_OF_MONTH = r"(?P<day>\d\d?)(?: ?(?:er|ier|°|st|nd|rd|th))?"
_MONTH_NAME = r"(?P<month>[^\W\d]+)\.?"
_WITH_A_MONTH_NAME = (
    # 31DEC2005, 31-déc.-05 or 1er mai 2005
    re.compile(rf"{_DAY_OF_MONTH}[-/. ]?{_MONTH_NAME},?[-/ ]?(?P<year>\d{{4}}|\d\d)", re.IGNORECASE),
    # Dec 31, 2005
    re.compile(rf"{_MONTH_NAME} {_DAY_OF_MONTH},? (?P<year>\d{{4}})", re.IGNORECASE),
    # 2005-Dec-31
    re.compile(rf"(?P<year>\d{{4}})[-/ ]{_MONTH_NAME}[-/ ]{_DAY_OF_MONTH}", re.IGNORECASE),
)
# 20051231 or 31122005. A spreadsheet may have turned it into 20051231.0, or dropped the first zero of 01122005.
_EIGHT_DIGITS = re.compile(r"(?P<digits>\d{8}|\d{3}(?:19|20)\d\d)(?:[.,]0+)?")
# 38717, perhaps with a fraction of a day. The long numbers are 31/12/9999, in Excel's two systems and in SAS's.
_SERIAL = re.compile(r"(?P<days>-?\d{1,5}|2958465|2957003|293654[79])(?:[.,](?P<fraction>\d+))?")
# What may come before a date: the apostrophe that keeps it as text in a spreadsheet, "le", or the day of the week.
_PREAMBLE = re.compile(
    r"'?(?:le )?(?:(?:lun|mar|mer|jeu|ven|sam|dim|lundi|mardi|mercredi|jeudi|vendredi|samedi|dimanche"
    r"|mon|tue|wed|thu|fri|sat|sun|(?:mon|tues|wednes|thurs|fri|satur|sun)day)\.?,? )?",
    re.IGNORECASE,
)
_PREMIER = re.compile(r"^premier ", re.IGNORECASE)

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
        seconds: The time of day that the fraction of a serial gives.
        has_short_year: Whether the year has only two digits.
    """

    certain: WrittenDate | None = None
    by_order: Mapping[DateOrder, WrittenDate] = field(default_factory=dict)
    serial: int | None = None
    seconds: int = 0
    has_short_year: bool = False

    @property
    def readings(self) -> tuple[WrittenDate, ...]:
        """Every date that the cell may be. A serial has none."""
        return (self.certain,) if self.certain else tuple(self.by_order.values())


def parse_spelling(text: str, order: DateOrder | None) -> Spelling | None:
    """What this text, with no time of day, can mean as a date; or None. `order` is the user's `--date-order`.

    >>> parse_spelling("31 déc. 2005", None).certain
    WrittenDate(year=2005, month=12, day=31)
    >>> list(parse_spelling("03/04/2020", None).by_order), list(parse_spelling("25/04/2020", None).by_order)
    (['dmy', 'mdy'], ['dmy'])
    """
    spelling = _parse_bare_date(text, order)
    if spelling is None:
        # This comes second, since "Mar 3, 2020" is in March, and not on a Tuesday.
        return _parse_bare_date(_PREMIER.sub("1 ", _PREAMBLE.sub("", text, count=1)), order)
    return spelling


def _parse_bare_date(text: str, order: DateOrder | None) -> Spelling | None:
    """Try each way of writing a date in turn."""
    match = _YEAR_FIRST.fullmatch(text)
    if match:
        written = WrittenDate(int(match["year"]), int(match["month"]), int(match["day"]))
        return Spelling(certain=written) if written.day and written.month <= len(_MONTH_NAMES) else None

    match = _THREE_NUMBERS.fullmatch(text)
    if match:
        return _from_three_numbers(match, order)

    for pattern in _WITH_A_MONTH_NAME:
        match = pattern.fullmatch(text)
        if match:
            return _from_month_name(match)

    match = _EIGHT_DIGITS.fullmatch(text)
    if match:
        return _parse_bare_date(_with_separators(match["digits"].zfill(8)), order)

    match = _SERIAL.fullmatch(text)
    # Some systems write 0 where there is no date. It is never read as the origin itself.
    if match and int(match["days"]) != 0:
        return _from_serial(match)

    return None


def as_first_of_month(text: str) -> str:
    """A month as its first day. Any other text is left as it is.

    >>> [as_first_of_month(text) for text in ("03/2025", "2025-03", "mars 2025")]
    ['2025-03-01', '2025-03-01', '1 mars 2025']
    """
    if re.fullmatch(rf"{_MONTH_NAME}[- ]?\d{{4}}", text):
        return f"1 {text}"
    year_first = re.sub(r"^(\d\d)/(\d{4})$", r"\2-\1", text)
    return re.sub(r"^(\d{4})-(\d\d)$", r"\1-\2-01", year_first)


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


def _from_serial(match: re.Match[str]) -> Spelling:
    """The fraction is rounded to the second, so that 38717.9999999999, a rounding error, is day 38718."""
    fraction = float(f"0.{match['fraction'] or 0}")
    days, seconds = divmod(round(fraction * DAY), DAY)
    return Spelling(serial=int(match["days"]) + days, seconds=seconds)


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
