"""Periods: plain numbers, years, quarters or months. The last two are counted from 1970."""

import re
from dataclasses import dataclass

import numpy as np

from sojourn.common.calendar_arrays import to_datetimes
from sojourn.common.errors import InputError
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.records.reader import Records

PER_YEAR = {"month": 12, "quarter": 4, "year": 1}
_YEAR = r"(?P<year>(?:19|2[01])\d\d)"
_SPELLINGS = (
    (4, rf"{_YEAR}[-_/. ]*[QT](?P<part>[1-4])"),
    (4, rf"[QT](?P<part>[1-4])[-_/. ]*{_YEAR}"),
    (4, rf"(?P<part>[1-4])[QT][-_/. ]*{_YEAR}"),
    (12, rf"{_YEAR}(?:[-/]|[-_ ]?M)(?P<part>0[1-9]|1[0-2])"),
    (12, rf"{_YEAR}[-_ ]?M(?P<part>[1-9])"),
    (12, rf"(?P<part>0[1-9]|1[0-2])[-/]{_YEAR}"),
)
_PACKED = ((12, rf"{_YEAR}(?P<part>0[1-9]|1[0-2])"), (4, rf"{_YEAR}(?P<part>[1-4])"))


@dataclass(frozen=True)
class Calendar:
    """`per_year` is None if the length of a period is unknown. `dated` periods have a place in time."""

    per_year: int | None
    dated: bool

    def label(self, period: int) -> str:
        if not self.dated or self.per_year is None:
            return str(period)
        year, part = divmod(int(period), self.per_year)
        return f"{1970 + year}" + {1: "", 4: f"Q{part + 1}", 12: f"-{part + 1:02}"}[self.per_year]

    def years(self, periods: np.ndarray) -> np.ndarray:
        """The calendar year; or, for undated periods, the period itself."""
        return 1970 + periods // self.per_year if self.dated and self.per_year else periods

    def last_days(self, periods: np.ndarray) -> np.ndarray:
        months = (periods + 1) * (12 // (self.per_year or 1))
        return months.astype(np.int64).astype("M8[M]").astype("M8[D]").astype(float) - 1

    def of_days(self, days: np.ndarray) -> np.ndarray:
        months = to_datetimes(days).astype("M8[M]").astype(np.int64)
        return np.where(np.isfinite(days), months // (12 // (self.per_year or 1)), np.nan)

    def parse(self, text: str, flag: str) -> int:
        found = _spelt(text, _SPELLINGS) or _spelt(text, _PACKED)
        if self.dated and found and found[0] == self.per_year:
            return found[1]
        if re.fullmatch(r"-?\d{1,9}", text) and (not self.dated or self.per_year == 1):
            return int(text) - 1970 * self.dated
        raise InputError(
            f"{flag} {text}: write a period like those of the file, such as {self.label(50 * (self.per_year or 1))}."
        )


QUARTERS = Calendar(4, True)


def _spelt(text: str, spellings: tuple[tuple[int, str], ...]) -> tuple[int, int] | None:
    for per_year, pattern in spellings:
        if match := re.fullmatch(pattern, text.strip(), re.I):
            return per_year, (int(match["year"]) - 1970) * per_year + int(match["part"]) - 1
    return None


def read_periods(records: Records, frequency: str | None) -> tuple[np.ndarray, Calendar]:
    """NaN on the rows that are rejected. The spelling that most rows use decides."""
    labels, asked = records.words("period"), PER_YEAR.get(frequency or "")
    counts = np.bincount(labels.codes[records.in_use], minlength=len(labels.names))
    texts = [re.sub(r"^(-?\d+)[.,]0+$", r"\1", text) for text in labels.names]
    whole = np.array([float(text) if re.fullmatch(r"-?\d{1,7}", text) else np.nan for text in texts])
    readings = {Calendar(asked, False): whole}
    for spellings in (_SPELLINGS, _PACKED):
        found = [_spelt(text, spellings) for text in texts]
        for per_year in (4, 12):
            values = np.array([each[1] if each and each[0] == per_year else np.nan for each in found], dtype=float)
            readings[Calendar(per_year, True)] = np.fmax(readings.get(Calendar(per_year, True), np.nan), values)
    readings[Calendar(1, True)] = np.where(
        (whole >= 1900) & (whole <= 2200) & (asked in (None, 1)), whole - 1970, np.nan
    )
    # 202012 is followed by 202101: read as a number, each new year would be a gap.
    calendar = max(readings, key=lambda each: counts[np.isfinite(readings[each])].sum() * (1 + 0.02 * each.dated))
    periods = readings[calendar][labels.codes]
    if 2 * np.isfinite(periods[records.in_use]).sum() < records.in_use.sum():
        periods, calendar = _of_dates(records, asked)
    elif calendar.dated and np.isfinite(whole).any() and calendar.per_year != 1:
        first = int(np.argmax(np.isfinite(periods)))
        text = Phrase(
            "The period {cell} is read as {period}.",
            "La période {cell} est lue comme {period}.",
            cell=texts[labels.codes[first]],
            period=calendar.label(periods[first]),
        )
        records.notices.append(Notice("packed-periods", text, "note"))
    if asked not in (None, calendar.per_year):
        raise InputError(
            f"{records.name} has periods such as {calendar.label(np.nanmin(periods))}, so --frequency {frequency} "
            f"does not apply."
        )
    reason = Phrase(
        "period is not a whole number, quarter or month like the others",
        "period n'est pas un entier, un trimestre ou un mois comme les autres",
    )
    records.reject(np.isnan(periods), "period", reason)
    return periods, calendar


def _of_dates(records: Records, asked: int | None) -> tuple[np.ndarray, Calendar]:
    """The months that the dates fall in tell the length of a period."""
    days = records.dates("period", lenient=["period"])["period"]
    months = np.unique(Calendar(12, True).of_days(days[np.isfinite(days)])).astype(int)
    step = np.gcd.reduce(np.diff(months)) if len(months) > 1 else 3
    calendar = Calendar(asked or (1 if step % 12 == 0 else 4 if step % 3 == 0 else 12), True)
    return calendar.of_days(days), calendar
