"""The periods of a panel: plain numbers, years, quarters or months.

A period is a whole number, and the next period is that number plus one. Dated periods are numbered as in
common/months.py. See docs/transitions.md.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sojourn.common.months import (
    MONTHS_A_QUARTER,
    MONTHS_A_YEAR,
    QUARTERS_A_YEAR,
    first_day_of_month,
    month_number,
    month_of_day,
    period_number,
    year_of_period,
)
from sojourn.records.careers.messages import periods as messages
from sojourn.records.cells.date_spellings import parse_spelling
from sojourn.records.cells.text import Labels
from sojourn.records.reader import Records

PER_YEAR = {"month": MONTHS_A_YEAR, "quarter": QUARTERS_A_YEAR, "year": 1}
FREQUENCIES = {per_year: frequency for frequency, per_year in PER_YEAR.items()}
# A whole number between these is taken for a year.
_FIRST_YEAR = 1900
_LAST_YEAR = 2200
_EXAMPLE_YEAR = 2020
# A year in single precision is off by up to a few ten-thousandths.
_ROUNDING_ERROR = 1e-3
# 202012 can be read as a month or as a number. As a number, each new year would be a gap before 202101. So a dated
# reading wins, even if it fails on a few more cells.
_DATED_PREFERENCE = 1.02


class _Spelling(NamedTuple):
    """A way to write a quarter or a month. The pattern finds a `year`, and a `part` of it from 1."""

    per_year: int
    pattern: str


class DatedPeriod(NamedTuple):
    per_year: int
    period: int

    @property
    def calendar(self) -> "Calendar":
        return Calendar(self.per_year, dated=True)


_YEAR = r"(?P<year>(?:19|2[01])\d\d)"
_YEAR_AND_DECIMALS = re.compile(rf"{_YEAR}[.,](?P<part>\d\d?)")
_SPELLINGS = (
    _Spelling(QUARTERS_A_YEAR, rf"{_YEAR}[-_/. ]*[QT](?P<part>[1-4])"),  # 2020Q1
    _Spelling(QUARTERS_A_YEAR, rf"[QT](?P<part>[1-4])[-_/. ]*{_YEAR}"),  # T1 2020
    _Spelling(QUARTERS_A_YEAR, rf"(?P<part>[1-4])[QT][-_/. ]*{_YEAR}"),  # 1T2020
    _Spelling(QUARTERS_A_YEAR, rf"(?P<part>[1-4])(?:er|e|[eè]me)? ?trim(?:estre|\.)? {_YEAR}"),  # 1er trimestre 2020
    _Spelling(MONTHS_A_YEAR, rf"{_YEAR}(?:[-/]|[-_ ]?M)(?P<part>0[1-9]|1[0-2])"),  # 2020-01, 2020M01
    _Spelling(MONTHS_A_YEAR, rf"{_YEAR}(?:-|[-_ ]?M)(?P<part>[1-9])"),  # 2020-1, 2020M1
    _Spelling(MONTHS_A_YEAR, rf"(?P<part>0?[1-9]|1[0-2])[-/]{_YEAR}"),  # 01/2020
    _Spelling(MONTHS_A_YEAR, rf"{_YEAR}(?P<part>0[1-9]|1[0-2])"),  # 202001
    _Spelling(QUARTERS_A_YEAR, rf"{_YEAR}(?P<part>[1-4])"),  # 20201
)


@dataclass(frozen=True)
class Calendar:
    """How the periods of a panel are counted.

    >>> period = QUARTERS.parse("T3 2025", "--start")
    >>> QUARTERS.label(period), QUARTERS.label(period + 2)
    ('2025Q3', '2026Q1')

    Attributes:
        per_year: The number of periods in a year: 1, 4 or 12; None if their length is unknown.
        dated: Whether they have a place in time, or are only numbers.
    """

    per_year: int | None
    dated: bool

    @property
    def _months_a_period(self) -> int:
        return MONTHS_A_YEAR // (self.per_year or 1)

    def label(self, period: int) -> str:
        """A period as results write it: 17, 2020, 2020Q1 or 2020-01.

        A dated period is counted from 0 at the start of 1970:

            year = 1970 + period // periods a year
            part = period mod periods a year + 1

        The part is the quarter or the month.
        """
        if not self.dated or self.per_year is None:
            return str(period)
        year = year_of_period(int(period), self.per_year)
        part = int(period) % self.per_year + 1
        if self.per_year == QUARTERS_A_YEAR:
            return f"{year}Q{part}"
        if self.per_year == MONTHS_A_YEAR:
            return f"{year}-{part:02}"
        return str(year)

    def years(self, periods: np.ndarray) -> np.ndarray:
        """The calendar year of each period. One that is not dated stands for its own year."""
        if self.dated and self.per_year:
            return year_of_period(periods, self.per_year)
        return periods

    def last_days(self, periods: np.ndarray) -> np.ndarray:
        """The day number of the last day of each period, as a float."""
        first_months_after = ((periods + 1) * self._months_a_period).astype(np.int64)
        return first_day_of_month(first_months_after) - 1.0

    def of_days(self, days: np.ndarray) -> np.ndarray:
        """The period that holds each day number, as a float; NaN for an unknown day."""
        return np.where(np.isfinite(days), month_of_day(days) // self._months_a_period, np.nan)

    def parse(self, text: str, flag: str) -> int:
        """The period that the user gave to a flag. It must be of the same kind as those of the file."""
        spelt = _quarter_or_month(text)
        if self.dated and spelt and spelt.per_year == self.per_year:
            return spelt.period
        if re.fullmatch(r"-?\d{1,9}", text):
            if not self.dated:
                return int(text)
            if self.per_year == 1:
                return period_number(int(text), 1)
        example = self.label(period_number(_EXAMPLE_YEAR, self.per_year or 1))
        raise messages.period_misspelt(flag, text, example)


YEARS = Calendar(1, dated=True)
QUARTERS = Calendar(QUARTERS_A_YEAR, dated=True)
MONTHS = Calendar(MONTHS_A_YEAR, dated=True)


def _quarter_or_month(text: str) -> DatedPeriod | None:
    """The period that a text such as 2020Q1, T1 2020 or 2020-01 names, with its periods a year; or None.

        period = (year − 1970) × periods a year + part − 1

    The part is the quarter, from 1 to 4, or the month, from 1 to 12.
    """
    for spelling in _SPELLINGS:
        match = re.fullmatch(spelling.pattern, text.strip(), re.IGNORECASE)
        if match:
            first_of_year = period_number(int(match["year"]), spelling.per_year)
            return DatedPeriod(spelling.per_year, first_of_year + int(match["part"]) - 1)
    # A month may be spelt by its name, as in "mars 2020".
    first_day = parse_spelling(f"1 {text}", None) if text[:1].isalpha() else None
    if first_day and first_day.certain and not first_day.has_short_year:
        return DatedPeriod(MONTHS_A_YEAR, month_number(first_day.certain.year, first_day.certain.month))
    return None


def dated_period(text: str) -> DatedPeriod | None:
    """The year, quarter or month that a text names, or None.

    >>> [dated_period(text).per_year for text in ("2020", "2020.0", "2020T1", "202003", "2020-03", "mars 2020")]
    [1, 1, 4, 12, 12, 12]
    """
    text = _as_whole_number(text)
    if re.fullmatch(_YEAR, text):
        return DatedPeriod(1, period_number(int(text), 1))
    return _quarter_or_month(text)


def _as_whole_number(text: str) -> str:
    """A whole number in plain digits, however a spreadsheet or a program wrote it. Any other text is left as it is.

    >>> [_as_whole_number(text) for text in ("3.0", "2018.9999999999998", "2 019", "2.019E+03", "2019.5", "2019Q1")]
    ['3', '2019', '2019', '2019', '2019.5', '2019Q1']
    """
    if re.fullmatch(r"[12] \d{3}", text):
        return text.replace(" ", "")
    if re.fullmatch(r"-?\d{1,9}[.,](?:0+|(?:000|999)\d+|\d+[eE]\+?0?\d)", text):
        number = float(text.replace(",", "."))
        if abs(number - round(number)) < _ROUNDING_ERROR:
            return str(round(number))
    return text


def read_periods(records: Records, frequency: str | None) -> tuple[np.ndarray, Calendar]:
    """The period of each row, and their calendar. A row that is not written like the others is rejected, and has NaN.

    The calendar is the one that can read most rows. If it reads fewer than half, the cells are read as dates.

    The calendars are plain numbers, quarters, months and years. A dated one has its count of rows multiplied by 1.02,
    so that 202012 is a month rather than a number. Its periods are numbered from 0 at the start of 1970.
    """
    asked_per_year = PER_YEAR[frequency] if frequency else None
    labels = records.words("period")
    rows_by_label = np.bincount(labels.codes[records.in_use], minlength=len(labels.names))
    texts = _without_decimals(records, labels, rows_by_label, asked_per_year)
    whole_numbers = np.array([float(text) if re.fullmatch(r"-?\d{1,7}", text) else np.nan for text in texts])
    periods_by_calendar = _read_in_each_calendar(texts, whole_numbers, asked_per_year)

    def merit(candidate: Calendar) -> float:
        rows_read = rows_by_label[np.isfinite(periods_by_calendar[candidate])].sum()
        return rows_read * _DATED_PREFERENCE if candidate.dated else rows_read

    calendar = max(periods_by_calendar, key=merit)
    periods = periods_by_calendar[calendar][labels.codes]
    if np.isfinite(periods[records.in_use]).sum() < records.in_use.sum() / 2:
        periods, calendar = _periods_of_dates(records, asked_per_year)
    elif calendar in (QUARTERS, MONTHS) and np.isfinite(whole_numbers).any():
        first_row = int(np.argmax(np.isfinite(periods)))
        cell = texts[labels.codes[first_row]]
        records.notices.append(messages.packed_periods(cell, calendar.label(periods[first_row])))

    if frequency and asked_per_year != calendar.per_year:
        raise messages.frequency_does_not_apply(records.name, calendar.label(np.nanmin(periods)), frequency)
    records.reject(np.isnan(periods), "period", messages.unreadable_period())
    return periods, calendar


def has_decimals(text: str) -> bool:
    """Whether a text is a year and a part of it, such as 2015.1 or 2015.25."""
    return bool(_YEAR_AND_DECIMALS.fullmatch(_as_whole_number(text)))


def _without_decimals(
    records: Records, labels: Labels, rows_by_label: np.ndarray, asked_per_year: int | None
) -> list[str]:
    """The text of each label. If most rows are written as 2015.1, they become quarters or months, or are refused.

    They are quarters if they go from .1 to .4, and months if they go from .01 to .12. With only .1 and .2, they could
    be half-years.
    """
    texts = [_as_whole_number(text) for text in labels.names]
    dotted = [code for code, text in enumerate(texts) if rows_by_label[code] and has_decimals(text)]
    if rows_by_label[dotted].sum() <= rows_by_label.sum() / 2:
        return texts
    first_row = int(np.argmax(np.isin(labels.codes, dotted) & records.in_use))
    parts = {re.split("[.,]", texts[code])[1] for code in dotted}
    if parts <= set("1234") and (max(parts) > "2" or asked_per_year == QUARTERS_A_YEAR):
        sign = "Q"
    elif parts <= {f"{month:02}" for month in range(1, MONTHS_A_YEAR + 1)}:
        sign = "-"
    else:
        raise messages.periods_with_decimals(records.place("period", first_row))
    respelt = [_YEAR_AND_DECIMALS.sub(rf"\g<year>{sign}\g<part>", text) for text in texts]
    example = labels.codes[first_row]
    records.notices.append(messages.packed_periods(texts[example], respelt[example]))
    return respelt


def _read_in_each_calendar(
    texts: Sequence[str], whole_numbers: np.ndarray, asked_per_year: int | None
) -> dict[Calendar, np.ndarray]:
    """The period that each text would be in each calendar; NaN where it is none.

        plain number     = the whole number itself
        quarter or month = (year − 1970) × 4 or 12 + its rank in the year − 1
        year             = year − 1970, for a whole number from 1900 to 2200

    Years are not tried if the user asked for quarters or months. `whole_numbers` holds the value of each text, or NaN.
    """
    periods_by_calendar = {
        Calendar(asked_per_year, dated=False): whole_numbers,
        QUARTERS: np.full(len(texts), np.nan),
        MONTHS: np.full(len(texts), np.nan),
        YEARS: np.full(len(texts), np.nan),
    }
    for position, text in enumerate(texts):
        spelt = _quarter_or_month(text)
        if spelt:
            periods_by_calendar[Calendar(spelt.per_year, dated=True)][position] = spelt.period
    if asked_per_year in (None, 1):
        is_year = (whole_numbers >= _FIRST_YEAR) & (whole_numbers <= _LAST_YEAR)
        periods_by_calendar[YEARS][is_year] = period_number(whole_numbers[is_year], 1)
    return periods_by_calendar


def _periods_of_dates(records: Records, asked_per_year: int | None) -> tuple[np.ndarray, Calendar]:
    """The periods of cells that are dates, and their calendar."""
    days = records.dates("period", lenient=["period"])["period"]
    calendar = Calendar(asked_per_year, dated=True) if asked_per_year else _calendar_of_dates(days)
    return calendar.of_days(days), calendar


def _calendar_of_dates(days: np.ndarray) -> Calendar:
    """The longest period that divides every gap between the dates' months. One month alone is taken as a quarter."""
    months = np.unique(month_of_day(days[np.isfinite(days)]))
    if len(months) <= 1:
        return QUARTERS
    common_gap = np.gcd.reduce(np.diff(months))
    if common_gap % MONTHS_A_YEAR == 0:
        return YEARS
    if common_gap % MONTHS_A_QUARTER == 0:
        return QUARTERS
    return MONTHS
