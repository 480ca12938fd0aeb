"""Dates as files spell them. What the file does not settle is asked for, never guessed."""

import re
import unicodedata
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date

import numpy as np

from sojourn.common.days import day_number
from sojourn.common.errors import InputError
from sojourn.records.cells.text import MISSING, fold, tidy
from sojourn.records.files.grid import Grid
from sojourn.settings.reading import Reading

_TIME = r"(?:[ T:]\s*\d{1,2}[:h]\d\d(?::\d\d(?:[.,]\d+)?)?\s*(?:[AP]M)?\s*(?:Z|UTC|[+-]\d\d:?\d\d)?)?"
_YEAR_FIRST = re.compile(rf"(\d{{4}})[-/.](\d\d?)[-/.](\d\d?){_TIME}", re.I)
_NUMERIC = re.compile(rf"(\d\d?)([-/. ])(\d\d?)\2(\d{{4}}|\d\d){_TIME}", re.I)
_DAY_THEN_NAME = re.compile(rf"(\d\d?)(?:er)?[-/ ]?([^\W\d]+)\.?[-/ ]?(\d{{4}}|\d\d){_TIME}", re.I)
_NAME_THEN_DAY = re.compile(r"([^\W\d]+)\.? (\d\d?),? (\d{4})")
_EIGHT_DIGITS = re.compile(r"(\d{8})(?:\.0+)?")
_SERIAL = re.compile(r"(-?\d{1,5}|2958465|2936547)(?:[.,]\d+)?")
_MONTH_NAMES = (
    "january janvier", "february fevrier", "march mars", "april avril", "may mai", "june juin", "july juillet",
    "august aout", "september septembre", "october octobre", "november novembre", "december decembre",
)  # fmt: skip
_ORIGINS = {"excel": day_number(date(1899, 12, 30)), "sas": day_number(date(1960, 1, 1))}
# As SAS day numbers, these would be dates after 2045.
_ONLY_EXCEL = 31_400
# Fields of which only the month matters.
_BY_MONTH = ("claim_date", "spouse_claim_date")


@dataclass(frozen=True)
class _Spelling:
    """One distinct cell: its (year, month, day) under each order that it allows, or its day number."""

    readings: Mapping[str, tuple[int, int, int]]
    serial: int | None = None
    short_year: bool = False


_Found = list[tuple[str, int, _Spelling]]
Place = Callable[[str, int], str]


def parse_dates(
    grid: Grid, positions: Mapping[str, int], reading: Reading, place: Place
) -> dict[str, tuple[np.ndarray, np.ndarray]]:
    """For each field, day numbers (NaN where there is none) and the rows that are unreadable.

    All the date columns are read together, so that one of them can settle the order for the others.
    """
    codes, texts = {}, {}
    for name, position in positions.items():
        codes[name], values = grid.columns[position].coded()
        texts[name] = [unicodedata.normalize("NFKC", tidy(text)) for text in values.to_pylist()]
        if name in _BY_MONTH:
            texts[name] = [_first_of_month(text) for text in texts[name]]
    spellings = {text: _spelling(text, reading.date_order) for text in set().union(*texts.values())}
    spelled = {name: [spellings[text] for text in texts[name]] for name in positions}
    found = [(name, code, each) for name in spelled for code, each in enumerate(spelled[name]) if each]

    def where(name: str, code: int) -> str:
        return place(name, int(np.argmax(codes[name] == code)))

    order = reading.date_order or _settle_order(found, where)
    origin = reading.date_origin or grid.date_origin or _settle_origin(found, where)
    for name, code, each in found:
        if each.short_year and reading.century_start is None:
            raise InputError(
                f"{where(name, code)} has a two-digit year. Give --century-start: "
                "with 1940, 65 is 1965 and 25 is 2025.",
                code="two-digit-year",
                setting="century_start",
            )
    parsed = {}
    for name in positions:
        if grid.sheet is not None:
            _refuse_half_converted(name, spelled[name], where)
        days = np.array([_day(each, order, origin, reading.century_start) for each in spelled[name]], dtype=float)
        blank = np.array([text.lower() in MISSING for text in texts[name]], dtype=bool)
        parsed[name] = days[codes[name]], (np.isnan(days) & ~blank)[codes[name]]
    return parsed


def _first_of_month(text: str) -> str:
    return re.sub(r"^(\d{4})-(\d\d)$", r"\1-\2-01", re.sub(r"^(\d\d)/(\d{4})$", r"\2-\1", text))


def _spelling(text: str, order: str | None) -> _Spelling | None:
    if match := _YEAR_FIRST.fullmatch(text):
        return _Spelling({"any": (int(match[1]), int(match[2]), int(match[3]))})
    if match := _NUMERIC.fullmatch(text):
        first, second, last, short = int(match[1]), int(match[3]), int(match[4]), len(match[4]) == 2
        readings = {"dmy": (last, second, first), "mdy": (last, first, second)}
        if short and (match[2] == "-" or order == "ymd"):
            readings["ymd"] = (first, second, last)
        valid = {key: ymd for key, ymd in readings.items() if _exists(ymd[0] + 2000 * short, *ymd[1:])}
        return _Spelling(valid, short_year=short) if valid else None
    if (match := _DAY_THEN_NAME.fullmatch(text)) and (month := _month(match[2])):
        return _Spelling({"any": (int(match[3]), month, int(match[1]))}, short_year=len(match[3]) == 2)
    if (match := _NAME_THEN_DAY.fullmatch(text)) and (month := _month(match[1])):
        return _Spelling({"any": (int(match[3]), month, int(match[2]))})
    if match := _EIGHT_DIGITS.fullmatch(text):
        digits = match[1]
        if digits[4:6] in ("19", "20"):
            return _spelling(f"{digits[:2]}/{digits[2:4]}/{digits[4:]}", order)
        return _spelling(f"{digits[:4]}-{digits[4:6]}-{digits[6:]}", order)
    if (match := _SERIAL.fullmatch(text)) and int(match[1]):
        return _Spelling({}, serial=int(match[1]))
    return None


def _month(word: str) -> int | None:
    word = fold(word)
    matches = [n for n, names in enumerate(_MONTH_NAMES, 1) if any(name.startswith(word) for name in names.split())]
    return matches[0] if len(matches) == 1 and len(word) >= 3 else None


def _exists(year: int, month: int, day: int) -> bool:
    try:
        date(year, month, day)
    except ValueError:
        return False
    return True


def _settle_order(found: _Found, where: Place) -> str:
    numeric = [(name, code, each) for name, code, each in found if each.readings and "any" not in each.readings]
    orders, witness = {"dmy", "mdy", "ymd"}, ("", 0)
    for name, code, each in numeric:
        allowed = orders & each.readings.keys()
        if not allowed:
            raise InputError(
                f"{where(*witness)} and {where(name, code)} do not put day and month in the same order. Give "
                "--date-order dmy or mdy; dates that do not fit are then set aside.",
                code="mixed-date-orders",
                setting="date_order",
            )
        if allowed != orders:
            orders, witness = allowed, (name, code)
    for name, code, each in numeric:
        if len({each.readings[order] for order in orders}) > 1:
            raise InputError(
                f"{where(name, code)} can be read in more than one order, and no date in the file settles it. Give "
                f"--date-order {' or '.join(sorted(orders))} (dmy is day first).",
                code="ambiguous-date-order",
                setting="date_order",
            )
    return min(orders)


def _settle_origin(found: _Found, where: Place) -> str | None:
    """None where numbers are strays among written dates: they are then unreadable."""
    serials: dict[str, list[tuple[int, int]]] = {}
    for name, code, each in found:
        if each.serial is not None:
            serials.setdefault(name, []).append((each.serial, code))
    for name, values in serials.items():
        if np.median([serial for serial, _ in values]) > _ONLY_EXCEL:
            return "excel"
        serials[name] = values if 2 * len(values) > sum(other == name for other, _, _ in found) else []
    for name, values in serials.items():
        if values:
            raise InputError(
                f"{where(name, values[0][1])} is a number, not a date. If it counts days, give --date-origin excel "
                "(from 1900) or sas (from 1960).",
                code="ambiguous-date-origin",
                setting="date_origin",
            )
    return None


def _refuse_half_converted(name: str, spelled: list[_Spelling | None], where: Place) -> None:
    """A spreadsheet set to another locale swaps day and month where it can, and leaves the other dates as text."""
    true_days = [each.readings["any"][2] for each in spelled if each and "any" in each.readings]
    left = [(code, each) for code, each in enumerate(spelled) if each and each.readings.keys() & {"dmy", "mdy"}]
    if left and len(true_days) >= 5 and max(true_days) <= 12 and all(len(each.readings) == 1 for _, each in left):
        raise InputError(
            f"{where(name, left[0][0])} is text, while the column's true dates all fall on the 12th or before: the "
            "spreadsheet has probably swapped their day and month. Use the original extract."
        )


def _day(spelling: _Spelling | None, order: str, origin: str | None, century_start: int | None) -> float:
    if spelling is None:
        return np.nan
    if spelling.serial is not None:
        # Below 3,000, an Excel number is more likely a year or an age than a day before March 1908.
        if origin is None or (origin == "excel" and spelling.serial < 3000):
            return np.nan
        return min(_ORIGINS[origin] + spelling.serial, day_number(date.max))
    year, month, day = spelling.readings.get("any") or spelling.readings.get(order, (0, 0, 0))
    if spelling.short_year and century_start is not None:
        year = century_start + (year - century_start) % 100
    return day_number(date(year, month, day)) if _exists(year, month, day) else np.nan
