"""Parting a date from the time of day that follows it."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from sojourn.records.cells.text import as_mask, distinct

MINUTE = 60
HOUR = 3600
DAY = 86_400

# Every time of day has one of these. Most columns have none, and are spared the rest.
_SIGN_OF_A_TIME = r"(?i)\d[:h]|\d\.\d\d\.\d\d([. ]|$)|^\d{8}T?\d{6}"
# As programs write an instant, and as typed columns are written. Each part is then at a known position.
_ISO_OR_EMPTY = r"^(\d{4}-\d\d-\d\d[ T]([01]\d|2[0-3]):[0-5]\d:[0-5]\dZ?)?$"
# 20051231T230000 or 20051231230000
_COMPACT = r"^(\d{8})T?(\d\d)(\d\d)(\d\d)(\D|$)"
# Such as 2005-12-31T23:00:00.000Z, 31DEC2005:23:00:00, 31/12/2005 à 23h or 31-DEC-05 11.00.00.000000 PM.
_DATE_THEN_TIME = (
    r"(?i)^(?P<date>.{5,}?\d)(?:[t:-]|,? +(?:à |- )?)"
    r"(?P<hour>[01]?\d|2[0-4])(?:(?:[:.]| ?h ?)(?P<minute>[0-5]\d)|h)"
    r"(?:[:.](?P<second>[0-5]\d)(?P<fraction>[.,:]\d+)?)? *(?P<half>[ap]m)? *"
    r"(?P<zone>z|utc|gmt|ces?t|(?:utc|gmt)? ?[+-]\d\d?(?::?\d\d)?)?(?: ?\[[\w/]+\]| utc)?$"
)
_UTC = r"(?i)^(z|utc|gmt|(utc|gmt)? ?[+-]0+:?0*)$"
_HOURS_ON_A_CLOCK = 12
# A spreadsheet stores a time as a fraction of a day, and may give 23:00 back as 22:59:59.999.
_ALMOST_A_SECOND = r"^.9"


@dataclass(frozen=True)
class Times:
    """The time of day of each cell.

    Attributes:
        seconds: Since midnight. It is 0 where a cell has no time, or has an offset that makes its day a local one.
        is_utc: Whether the cell says that it is in UTC.
    """

    seconds: np.ndarray
    is_utc: np.ndarray

    def take(self, positions: np.ndarray) -> "Times":
        return Times(self.seconds[positions], self.is_utc[positions])


class DatesAndTimes(NamedTuple):
    """Cells without their times of day, and those times; None if no cell has one."""

    dates: pa.Array
    times: Times | None


def split_times(cells: pa.Array) -> DatesAndTimes:
    """Take the time of day off each cell. Arrow does it, since nearly all the cells of such a column may differ.

    >>> dates, times = split_times(pa.array(["2005-12-31T23:00:00Z", "31/12/2005 à 8h30", "31/12/2005"]))
    >>> dates.to_pylist(), times.seconds.tolist(), times.is_utc.tolist()
    (['2005-12-31', '31/12/2005', '31/12/2005'], [82800, 30600, 0], [True, False, False])
    """
    if not pc.any(pc.match_substring_regex(cells, _SIGN_OF_A_TIME)).as_py():
        return DatesAndTimes(cells, times=None)
    if pc.all(pc.match_substring_regex(cells, _ISO_OR_EMPTY)).as_py():
        return _split_iso(cells)
    parts = pc.extract_regex(pc.replace_substring_regex(cells, _COMPACT, r"\1 \2:\3:\4\5"), _DATE_THEN_TIME)
    seconds = _hours(parts) * HOUR + _number(parts, "minute") * MINUTE + _number(parts, "second")
    # The last instant of a day, or 24:00, stays in that day.
    seconds = np.minimum(np.where(_matches(parts, "fraction", _ALMOST_A_SECOND), seconds + 1, seconds), DAY - 1)
    is_utc = _matches(parts, "zone", _UTC)
    is_local = _matches(parts, "zone", ".") & ~is_utc
    dates = pc.coalesce(pc.struct_field(parts, "date"), cells)
    return DatesAndTimes(dates, Times(seconds=np.where(is_local, 0, seconds), is_utc=is_utc))


def _split_iso(cells: pa.Array) -> DatesAndTimes:
    """The quick way, for cells that are all like 2005-12-31 23:00:00, with or without a Z."""
    hours = _as_integers(pc.utf8_slice_codeunits(cells, 11, 13))
    minutes = _as_integers(pc.utf8_slice_codeunits(cells, 14, 16))
    seconds = _as_integers(pc.utf8_slice_codeunits(cells, 17, 19))
    times = Times(seconds=hours * HOUR + minutes * MINUTE + seconds, is_utc=as_mask(pc.ends_with(cells, "Z")))
    return DatesAndTimes(pc.utf8_slice_codeunits(cells, 0, 10), times)


def _hours(parts: pa.StructArray) -> np.ndarray:
    """From 0 to 24. 12 AM is 0, and 11 PM is 23."""
    hours = _number(parts, "hour")
    hours = np.where(_matches(parts, "half", "[aA]"), hours % _HOURS_ON_A_CLOCK, hours)
    return np.where(_matches(parts, "half", "[pP]"), hours % _HOURS_ON_A_CLOCK + _HOURS_ON_A_CLOCK, hours)


def _number(parts: pa.StructArray, name: str) -> np.ndarray:
    """This part of each time as a number, and 0 where it is not written."""
    return _as_integers(pc.fill_null(pc.struct_field(parts, name), ""))


def _as_integers(digits: pa.Array) -> np.ndarray:
    """An empty text gives 0."""
    return pc.utf8_lpad(digits, width=1, padding="0").cast(pa.int32()).to_numpy()


def _matches(parts: pa.StructArray, name: str, pattern: str) -> np.ndarray:
    codes, texts = distinct(pa.chunked_array([pc.fill_null(pc.struct_field(parts, name), "")]))
    return as_mask(pc.match_substring_regex(texts, pattern))[codes]
