"""The start and the end of each spell, which a file gives as dates, or as years, quarters or months.

See docs/transitions.md.
"""

import re
from typing import NamedTuple

import numpy as np

from sojourn.records.careers.messages import periods as messages
from sojourn.records.careers.periods import FREQUENCIES, PER_YEAR, QUARTERS, YEARS, Calendar, dated_period, has_decimals
from sojourn.records.claims.bare_years import read_dates
from sojourn.records.reader import Records

# The fields that may hold the two ends of a spell.
BY_DATES = ("start_date", "end_date")
BY_PERIODS = ("start_period", "end_period")
# Spells are in periods if this share of their distinct starts are periods of one length.
_SHARE_OF_PERIODS = 0.75
# Management systems write 9999 or 999912 for "none yet", and some write 0.
_NO_END = re.compile(r"(?:9999|2999).{0,4}|0+|")


class SpellBounds(NamedTuple):
    """The two ends of the spell on each row.

    Attributes:
        start: The day number of its first day.
        end: That of the day on which it ends, or of the first day of the period in which it ends. NaN while it is open.
        last_day: That of its last day, if no other spell takes over on `end`.
        fields: The fields that they were read from.
        calendar: The periods that the spells are to be cut into.
        written_in: The periods in which the file writes them; None if it gives dates.
    """

    start: np.ndarray
    end: np.ndarray
    last_day: np.ndarray
    fields: tuple[str, str]
    calendar: Calendar
    written_in: Calendar | None = None


def read_bounds(records: Records, frequency: str | None) -> SpellBounds:
    """Read the ends of the spells. Without a `frequency`, they are cut into quarters, or years if they are in years.

    A spell from 1990 to 1994 runs from the first day of 1990 to the last of 1994. It cannot be cut into periods shorter
    than those in which it is written.
    """
    fields = BY_DATES if "start_date" in records else BY_PERIODS
    start_field, end_field = fields
    asked = Calendar(PER_YEAR[frequency], dated=True) if frequency else None
    written = _calendar_of_starts(records, start_field)
    if written is None:
        days = read_dates(records, *fields, required=[start_field])
        return SpellBounds(days[start_field], days[end_field], days[end_field], fields, asked or QUARTERS)

    calendar = asked or (YEARS if written == YEARS else QUARTERS)
    assert calendar.per_year and written.per_year
    if calendar.per_year > written.per_year:
        raise messages.spells_too_coarse(records.name, FREQUENCIES[written.per_year], FREQUENCIES[calendar.per_year])
    records.notices.append(messages.spells_in_periods(records.name, FREQUENCIES[written.per_year]))
    first_periods = _read_periods(records, start_field, written, may_be_open=False)
    last_periods = _read_periods(records, end_field, written, may_be_open=True)
    return SpellBounds(
        start=_last_days(first_periods - 1, written) + 1,
        end=_last_days(last_periods - 1, written) + 1,
        last_day=_last_days(last_periods, written),
        fields=fields,
        calendar=calendar,
        written_in=written,
    )


def _calendar_of_starts(records: Records, name: str) -> Calendar | None:
    """The calendar in which the starts are written; None if they are dates.

    20201 is a quarter, but also a day as SAS counts them. It is taken for a day if the user or the file gives an origin
    of days, or if any such number is no quarter.
    """
    labels = records.words(name)
    texts = [labels.names[code] for code in np.unique(labels.codes[records.in_use]) if labels.names[code]]
    if sum(map(has_decimals, texts)) > len(texts) / 2:
        is_dotted = np.array([has_decimals(text) for text in labels.names])[labels.codes]
        raise messages.periods_with_decimals(records.place(name, int(np.argmax(is_dotted & records.in_use))))
    calendars = [period.calendar for period in map(dated_period, texts) if period]
    if not calendars:
        return None
    commonest = max(dict.fromkeys(calendars), key=calendars.count)
    share = calendars.count(commonest) / len(texts)
    may_count_days = all(re.fullmatch(r"\d{5}(\.0+)?", text) for text in texts)
    if may_count_days and (share < 1 or records.reading.date_origin or records.grid.date_origin):
        return None
    return commonest if share >= _SHARE_OF_PERIODS else None


def _read_periods(records: Records, name: str, calendar: Calendar, *, may_be_open: bool) -> np.ndarray:
    """The period of each row, or NaN. A cell that is no period of this calendar rejects its row, unless it is open."""
    labels = records.words(name)
    periods = np.full(len(labels.names), np.nan)
    is_open = np.zeros(len(labels.names), dtype=bool)
    for code, text in enumerate(labels.names):
        spelt = dated_period(text)
        if spelt and spelt.calendar == calendar:
            periods[code] = spelt.period
        is_open[code] = may_be_open and bool(_NO_END.fullmatch(text))
    records.reject((np.isnan(periods) & ~is_open)[labels.codes], name, messages.unlike_other_periods(name))
    return periods[labels.codes]


def _last_days(periods: np.ndarray, calendar: Calendar) -> np.ndarray:
    return np.where(np.isnan(periods), np.nan, calendar.last_days(np.nan_to_num(periods)))
