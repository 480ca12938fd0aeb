"""How TOML spells a date, a number or a truth value that was typed as in a letter."""

import re
from contextlib import suppress
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from sojourn.common.phrases import Phrase
from sojourn.records.cells.units import Unit, unit_of, without_unit
from sojourn.records.files.messages import toml as messages
from sojourn.settings.base import setting_types

_DAY_FIRST = re.compile(r"(?P<day>\d\d?)(er)?[-/. ](?P<month>\d\d?|[^\W\d]+)[-/. ](?P<year>\d{4}|\d\d)")
_YEAR_FIRST = re.compile(r"(?P<year>\d{4})[-/.](?P<month>\d\d?)[-/.](?P<day>\d\d?)")
_MONTHS = (
    "janvier",
    "février",
    "mars",
    "avril",
    "mai",
    "juin",
    "juillet",
    "août",
    "septembre",
    "octobre",
    "novembre",
    "décembre",
)
# A year of two digits is shown in this century. The user sees the whole date before taking it.
_CENTURY = 2000

_NUMBER = re.compile(r"(?P<digits>[-+−–]?[\d ,.]*\d[,.]?) *(?P<unit>[^\d ,.]\D*)?")
# The units that are only dropped, and those that are short for an amount in euros.
_PLAIN_UNITS = ("", "€", "eur", "euro", "euros", "an", "ans", "year", "years")
_SHORT_UNITS = ("k", "K", "M", "Md", "Mds")
_PLAIN_DIGITS = re.compile(r"[-+]?(\d+|\d{1,3}( \d{3})+)?([,.]\d*)?")
# 1.234.567 or 1.234,5; then 1,234,567 or 1,234.5; then 1,234, which may be either.
_POINTS_BETWEEN_THOUSANDS = re.compile(r"[-+]?\d{1,3}((\.\d{3}){2,}|(\.\d{3})+,\d+)")
_COMMAS_BETWEEN_THOUSANDS = re.compile(r"[-+]?\d{1,3}((,\d{3}){2,}|(,\d{3})+\.\d+)")
_COMMA_OF_EITHER_KIND = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}")

_TRUTH_OF_WORD = {
    **dict.fromkeys(("true", "vrai", "oui", "yes"), "true"),
    **dict.fromkeys(("false", "faux", "non", "no"), "false"),
}


class Spelling(NamedTuple):
    """A value as TOML writes it, and the rule that its first spelling broke."""

    text: str
    rule: Phrase


def looks_like_a_date(text: str) -> bool:
    return bool(_DAY_FIRST.fullmatch(text) or _YEAR_FIRST.fullmatch(text))


def date_spelling(text: str) -> Spelling | None:
    """The day comes before the month, unless that is impossible. None if the text is no day of the calendar.

    >>> [date_spelling(text).text for text in ("01/02/2025", "12/31/25", "1er mars 2025")]
    ['2025-02-01', '2025-12-31', '2025-03-01']
    """
    found = _YEAR_FIRST.fullmatch(text) or _DAY_FIRST.fullmatch(text)
    if not found:
        return None
    year = int(found["year"])
    if len(found["year"]) == 2:
        year += _CENTURY
    month = found["month"].lower()
    if month in _MONTHS:
        month = str(_MONTHS.index(month) + 1)
    readings = [(month, found["day"])]
    if found.re is _DAY_FIRST:
        readings.append((found["day"], month))
    for month, day in readings:
        with suppress(ValueError):
            return Spelling(date(year, int(month), int(day)).isoformat(), messages.ISO_DATES)
    return None


def quoted_date_spelling(key: str, quoted: str) -> Spelling | None:
    """The date in quotes of a setting that is a date. None if it is already YYYY-MM-DD, which is read as it is."""
    text = quoted[1:-1].strip()
    spelling = date_spelling(text)
    if spelling and spelling.text != text and date in setting_types(key):
        return spelling
    return None


def number_spelling(text: str) -> Spelling | None:
    """The number with a decimal point, and with its unit applied. None if the text is no number.

    >>> [number_spelling(text).text for text in ("3,5 %", "1 200,50 €", "1.200.000", "2,3 M€", ".5")]
    ['0.035', '1200.50', '1200000', '2300000', '0.5']
    """
    found = _NUMBER.fullmatch(text)
    if not found:
        return None
    digits = re.sub("[−–]", "-", found["digits"])
    unit = _unit_called(found["unit"] or "")
    if unit is None:
        return None
    rule = messages.PLAIN_NUMBERS
    if _POINTS_BETWEEN_THOUSANDS.fullmatch(digits):
        digits = digits.replace(".", "")
    elif _COMMAS_BETWEEN_THOUSANDS.fullmatch(digits):
        digits = digits.replace(",", "")
    elif _COMMA_OF_EITHER_KIND.fullmatch(digits):
        rule = messages.POINT_OR_THOUSANDS
    elif "," in digits:
        rule = messages.DECIMAL_POINT
    if not _PLAIN_DIGITS.fullmatch(digits):
        return None

    number = Decimal(digits.replace(" ", "").replace(",", "."))
    if unit.per > 1:
        return Spelling(f"{number / unit.per:f}", messages.RATES_AS_FRACTIONS)
    if unit.times > 1:
        number = (number * unit.times).normalize()
    return Spelling(f"{number:f}", rule)


def _unit_called(text: str) -> Unit | None:
    """None if the text that follows a number is anything more than a unit."""
    if text.lower() in _PLAIN_UNITS:
        return Unit(text)
    if text in _SHORT_UNITS:
        text += "€"
    return None if without_unit(text).strip() else unit_of(text)


def truth_spelling(text: str) -> Spelling | None:
    truth = _TRUTH_OF_WORD.get(text.lower())
    return Spelling(truth, messages.TRUE_OR_FALSE) if truth else None
