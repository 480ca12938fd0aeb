"""Dates that were local midnights, and were stored as instants in UTC. See docs/cells.md.

Midnight on 1 January 2006 in Paris is 23:00 on 31 December 2005 in UTC. Read as written, such a date is a day early.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from enum import Enum, auto
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd

from sojourn.common.days import day_number
from sojourn.common.notices import Notice
from sojourn.records.cells.date_columns import DateColumn
from sojourn.records.cells.messages import dates as messages
from sojourn.records.cells.no_date import FAR_FUTURE
from sojourn.records.cells.times_of_day import DAY, HOUR, MINUTE

_PARIS = "Europe/Paris"
# Midnight in Paris, in seconds of the day in UTC: in summer and in winter. Either is taken in any season, since some
# programs convert with one offset all the year. Until 1911 Paris was 9 minutes 21 seconds ahead, which some round.
_MIDNIGHTS_IN_PARIS = (22 * HOUR, 23 * HOUR, DAY - 9 * MINUTE - 21, DAY - 9 * MINUTE)
# Until this day, Paris kept the time of Greenwich in winter, so its midnight was also that of UTC.
_PARIS_LEFT_GREENWICH = day_number(date(1940, 2, 25))
# West of Greenwich, midnight falls on the same day in UTC, and nothing is misread.
_ZONE_BY_MIDNIGHT = {13 * HOUR: "Pacific/Noumea", 20 * HOUR: "Indian/Reunion", 21 * HOUR: "Indian/Mayotte"}
# Noon is left out, since programs store a date at noon so that no zone can change its day.
_MIDNIGHTS_FURTHER_EAST = tuple(range(13 * HOUR, 22 * HOUR, HOUR))
# Among true times of day, fewer dates than this could fall at 22:00 or 23:00 by chance.
_FEWEST_TO_STAND_OUT = 3


class _Look(Enum):
    """What the times of day of a column look like."""

    TRUE_TIMES = auto()
    MIDNIGHT_IN_PARIS = auto()
    PARTLY_MIDNIGHT_IN_PARIS = auto()
    MIDNIGHT_ELSEWHERE = auto()


@dataclass(frozen=True)
class _Instants:
    """The rows of a column whose time of day may change their day.

    Attributes:
        column: The column.
        rows: The mask of those rows. The next three have an item for each of them.
        days: The day numbers, as written.
        seconds: The times of day.
        is_utc: Whether each says that it is in UTC.
        has_plain_dates: Whether other rows hold a date that cannot be a midnight in Paris.
    """

    column: DateColumn
    rows: np.ndarray
    days: np.ndarray
    seconds: np.ndarray
    is_utc: np.ndarray
    has_plain_dates: bool

    def among_all_rows(self, chosen: np.ndarray) -> np.ndarray:
        mask = np.zeros(len(self.rows), dtype=bool)
        mask[self.rows] = chosen
        return mask


def move_to_local_days(
    columns: Sequence[DateColumn], days: Mapping[str, np.ndarray], zone: str | None
) -> dict[str, Notice]:
    """Correct `days`, the day numbers of each field by row, and give what the user must be told of each field.

    `zone` is the user's `--time-zone`. Without it, a column whose dates are all midnights in Paris moves to the next
    day. One that only looks like local midnights is left as written, under a warning.
    """
    if zone is not None and _is_utc(zone):
        return {}
    of_columns = [_instants(column, days[column.name]) for column in columns]
    timed = [instants for instants in of_columns if instants is not None]
    file_has_true_times = any(_look(instants) is _Look.TRUE_TIMES for instants in timed)

    notices = {}
    for instants in timed:
        column = instants.column
        look = _look_beside_true_times(instants) if file_has_true_times else _look(instants)
        if zone is None and look is _Look.PARTLY_MIDNIGHT_IN_PARIS:
            rows = instants.among_all_rows(np.isin(instants.seconds, _MIDNIGHTS_IN_PARIS))
            notices[column.name] = messages.dates_may_be_a_day_early(column.place_without_value(rows), _PARIS)
        elif zone is None and look is _Look.MIDNIGHT_ELSEWHERE:
            place = column.place_without_value(instants.rows)
            notices[column.name] = messages.dates_may_be_a_day_early(place, _likely_zone(instants.seconds))
        elif zone is not None or look is _Look.MIDNIGHT_IN_PARIS:
            shifts = np.ones(len(instants.days)) if zone is None else _days_ahead_of_utc(instants, look, zone)
            days[column.name][instants.rows] += shifts
            if shifts.any():
                place = column.place_without_value(instants.among_all_rows(shifts != 0))
                notices[column.name] = messages.read_as_local_days(place, zone or _PARIS)
    return notices


def _is_utc(zone: str) -> bool:
    """Whether the zone is UTC under any of its names: it has no offset, in winter or in summer."""
    return not any(ZoneInfo(zone).utcoffset(datetime(2020, month, 1)) for month in (1, 7))


def _instants(column: DateColumn, days: np.ndarray) -> _Instants | None:
    """None if no row has a time that matters. 00:00 is a plain date, and 23:59 is the end of the day written."""
    if column.times is None:
        return None
    seconds = column.times.seconds
    is_date = days < FAR_FUTURE
    rows = is_date & (seconds > 0) & (seconds < DAY - MINUTE)
    if not rows.any():
        return None
    return _Instants(
        column=column,
        rows=rows,
        days=days[rows],
        seconds=seconds[rows],
        is_utc=column.times.is_utc[rows],
        has_plain_dates=bool((is_date & ~rows & (days >= _PARIS_LEFT_GREENWICH)).any()),
    )


def _look(instants: _Instants) -> _Look:
    """What the times of a column look like, without regard to the other columns."""
    seconds = instants.seconds
    in_paris = np.isin(seconds, _MIDNIGHTS_IN_PARIS)
    if in_paris.all() and not instants.has_plain_dates:
        return _Look.MIDNIGHT_IN_PARIS
    if _stand_out(in_paris, seconds):
        return _Look.PARTLY_MIDNIGHT_IN_PARIS

    # With no zone, 18:00 is more likely the end of a day's work than midnight in Asia.
    others = np.unique(seconds[~in_paris])
    is_overseas = np.isin(others, list(_ZONE_BY_MIDNIGHT)).all()
    is_one_eastern_zone = np.isin(others, _MIDNIGHTS_FURTHER_EAST).all() and np.ptp(others) <= HOUR
    if is_overseas or (is_one_eastern_zone and instants.is_utc.all()):
        return _Look.MIDNIGHT_ELSEWHERE
    return _Look.TRUE_TIMES


def _look_beside_true_times(instants: _Instants) -> _Look:
    """Where another column holds true times, such as 08:30, a time with no zone is less likely to be a midnight."""
    look = _look(instants)
    if look is _Look.TRUE_TIMES or instants.is_utc.all():
        return look
    if look is _Look.MIDNIGHT_ELSEWHERE or len(instants.seconds) < _FEWEST_TO_STAND_OUT:
        return _Look.TRUE_TIMES
    if look is _Look.MIDNIGHT_IN_PARIS and len(np.unique(instants.seconds)) > 1:
        # The hour follows the seasons.
        return look
    return _Look.PARTLY_MIDNIGHT_IN_PARIS


def _stand_out(is_midnight: np.ndarray, seconds: np.ndarray) -> bool:
    """Whether these midnights are most of the times; or are at least three, and most of those on the hour."""
    count = np.count_nonzero(is_midnight)
    if count > len(seconds) / 2:
        return True
    return bool(count >= _FEWEST_TO_STAND_OUT and count > np.count_nonzero(seconds % HOUR == 0) / 2)


def _likely_zone(seconds: np.ndarray) -> str:
    """A zone whose midnight is the earliest of these times. Etc/GMT-8 is eight hours ahead of UTC."""
    earliest = int(seconds.min())
    return _ZONE_BY_MIDNIGHT.get(earliest, f"Etc/GMT-{(DAY - earliest) // HOUR}")


def _days_ahead_of_utc(instants: _Instants, look: _Look, zone: str) -> np.ndarray:
    """For each instant, its day in the zone less its day as written: −1, 0 or 1.

    In a column of true times, only those that say that they are in UTC are converted. In a column of midnights all are,
    and one that falls an hour short, having been converted with the offset of summer, still begins the next day.
    """
    in_utc = (instants.days.astype(np.int64) * DAY + instants.seconds).astype("datetime64[s]")
    local = pd.DatetimeIndex(in_utc, tz="UTC").tz_convert(zone).tz_localize(None).to_numpy()
    local_seconds = instants.seconds + (local - in_utc) // np.timedelta64(1, "s")
    shifts = local_seconds // DAY
    if look is _Look.TRUE_TIMES and not _stand_out(local_seconds == DAY, instants.seconds):
        return np.where(instants.is_utc, shifts, 0)
    is_a_midnight = np.isin(instants.seconds, _MIDNIGHTS_IN_PARIS + _MIDNIGHTS_FURTHER_EAST)
    return np.where(is_a_midnight & (local_seconds >= DAY - HOUR), 1, shifts)
