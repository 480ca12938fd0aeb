"""A column of dates as its distinct cells, and what each of them can mean."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from sojourn.common.days import day_number
from sojourn.common.phrases import Text
from sojourn.records.cells.date_spellings import Spelling, as_first_of_month, parse_spelling
from sojourn.records.cells.messages import dates as messages
from sojourn.records.cells.no_date import placeholders, says_no_date
from sojourn.records.cells.parsed import Place
from sojourn.records.cells.text import as_mask, distinct, tidy, trimmed
from sojourn.records.cells.times_of_day import DAY, HOUR, Times, split_times
from sojourn.records.files.grid import Grid
from sojourn.settings.reading import DateOrigin, Reading

# The day that each program numbers 0. Excel's is not 31 December, because it counts a 29 February 1900.
ORIGINS: dict[DateOrigin, int] = {
    "excel": day_number(date(1899, 12, 30)),
    "excel-1904": day_number(date(1904, 1, 1)),
    "sas": day_number(date(1960, 1, 1)),
}
# The fields of which only the month matters, so that 2025-03 and 03/2025 will do.
_FIELDS_BY_MONTH = ("claim_date", "spouse_claim_date")
_BARE_NUMBER = re.compile(r"(?P<whole>-?\d{1,12})(?:[.,]\d+)?")
# A count of seconds is told by its nine digits or more, which no other spelling of a date has.
_FEWEST_SECONDS = 10**8


@dataclass(frozen=True)
class DateColumn:
    """A column as its distinct cells, without their times of day. Each cell is known by its code.

    Attributes:
        name: The field.
        header: What the file calls it.
        codes: The code of the cell in each row.
        is_blank: By code, whether the cell is empty or says that there is no date.
        spellings: By code, what the cell can mean. Cells that cannot be a date are left out.
        placeholders: The codes of the blank cells that are spelt as a date, such as 01/01/1900.
        times: The time of day in each row; None if the column has none.
        place_of_row: Words the place of a row for a message.
    """

    name: str
    header: str
    codes: np.ndarray
    is_blank: np.ndarray
    spellings: Mapping[int, Spelling]
    placeholders: list[int]
    times: Times | None
    place_of_row: Place

    def place(self, code: int) -> Text:
        """For an error: the place of the first row that holds this cell, and its value."""
        return self.place_of_row(self.name, int(np.argmax(self.codes == code)))

    def place_without_value(self, rows: np.ndarray) -> messages.DatesAt:
        """For a notice, which quotes no cell: the column, and the first row of this mask."""
        return messages.DatesAt(self.header, self.place_of_row(None, int(np.argmax(rows))))


class _DatesOfRows(NamedTuple):
    """The code of each row's date, the text of each such code, and the time of day in each row."""

    codes: np.ndarray
    texts: list[str]
    times: Times | None


def spell_columns(grid: Grid, positions: Mapping[str, int], reading: Reading, place: Place) -> list[DateColumn]:
    """What each distinct cell can mean. The columns of a file share most of their dates, and each is parsed once."""
    counts_as_sas = (reading.date_origin or grid.date_origin) == "sas"
    known: dict[str, Spelling | None] = {}
    columns = []
    for name, position in positions.items():
        codes, cells = grid.columns[position].coded()
        seconds = _counts_of_seconds(cells)
        if seconds is not None:
            if not counts_as_sas:
                raise messages.date_in_seconds(place(name, int(np.argmax(np.isfinite(seconds)[codes]))))
            cells = pc.coalesce(_sas_datetimes(seconds), cells)
        codes, texts, times = _without_times(codes, _with_plain_characters(cells))
        if name in _FIELDS_BY_MONTH:
            texts = [as_first_of_month(text) for text in texts]

        for text in texts:
            if text not in known:
                known[text] = parse_spelling(text, reading.date_order)
        spellings = {code: spelling for code, spelling in enumerate(map(known.get, texts)) if spelling is not None}
        is_blank = _blank_cells(texts, spellings, counts_as_sas=counts_as_sas)
        placeholder_codes = placeholders(spellings)
        for code in placeholder_codes:
            is_blank[code] = True
            del spellings[code]
        column = DateColumn(
            name=name,
            header=grid.headers[position],
            codes=codes,
            is_blank=is_blank,
            spellings=spellings,
            placeholders=placeholder_codes,
            times=_with_times_of_serials(times, spellings, codes, len(texts)),
            place_of_row=place,
        )
        columns.append(column)
    return columns


def _with_plain_characters(cells: pa.Array) -> pa.Array:
    """Trimmed, and with plain digits and single spaces."""
    if not pc.any(pc.match_substring_regex(cells, r"[^ -~]|  ")).as_py():
        return trimmed(cells)
    return pa.array([unicodedata.normalize("NFKC", tidy(text)) for text in cells.to_pylist()], pa.string())


def _without_times(codes: np.ndarray, cells: pa.Array) -> _DatesOfRows:
    dates, times = split_times(cells)
    if times is None:
        return _DatesOfRows(codes, cells.to_pylist(), times=None)
    date_codes, texts = distinct(pa.chunked_array([dates]))
    return _DatesOfRows(date_codes[codes], texts.to_pylist(), times.take(codes) if times.seconds.any() else None)


def _blank_cells(texts: list[str], spellings: Mapping[int, Spelling], *, counts_as_sas: bool) -> np.ndarray:
    """By code, whether the cell says that there is no date."""
    is_blank = np.array([code not in spellings and says_no_date(text) for code, text in enumerate(texts)], dtype=bool)
    if counts_as_sas and "0" in texts:
        # It may be no date, or a birth on 1 January 1960, so it is unreadable.
        is_blank[texts.index("0")] = False
    return is_blank


def _with_times_of_serials(
    times: Times | None, spellings: Mapping[int, Spelling], codes: np.ndarray, cell_count: int
) -> Times | None:
    """The fraction of a day number, as in 38717.958333, is a time of day too."""
    fractions = {code: spelling.seconds for code, spelling in spellings.items() if spelling.seconds}
    if not fractions:
        return times
    seconds = np.zeros(cell_count, dtype=np.int32)
    seconds[list(fractions)] = list(fractions.values())
    if times is None:
        return Times(seconds=seconds[codes], is_utc=np.zeros(len(codes), dtype=bool))
    return Times(seconds=times.seconds + seconds[codes], is_utc=times.is_utc)


def _counts_of_seconds(cells: pa.Array) -> np.ndarray | None:
    """By code, the number in each cell or NaN, if half the dates of the column count seconds; otherwise None.

    A number shows itself to be one by its size. Within three years of the origin it is shorter, and must then be a
    whole number of hours that is no date in any other spelling.
    """
    if not as_mask(pc.match_substring_regex(cells, r"^ *-?(\d{9,12}|\d{4,6}00)([.,]\d+)? *$")).any():
        return None
    texts = [text.strip() for text in cells.to_pylist()]
    seconds = np.full(len(texts), np.nan)
    shown = 0
    for code, text in enumerate(texts):
        match = _BARE_NUMBER.fullmatch(text)
        if match and not says_no_date(text):
            count = int(match["whole"])
            seconds[code] = count
            if abs(count) >= _FEWEST_SECONDS or (count % HOUR == 0 and parse_spelling(text, None) is None):
                shown += 1
    filled = sum(not says_no_date(text) for text in texts)
    return seconds if shown >= max(filled / 2, 1) else None


def _sas_datetimes(seconds: np.ndarray) -> pa.Array:
    """In ISO form, and null for NaN. SAS counts seconds from 1 January 1960."""
    since_1970 = np.minimum(seconds + ORIGINS["sas"] * DAY, day_number(date.max) * DAY)
    return pa.array(since_1970, from_pandas=True).cast(pa.int64()).cast(pa.timestamp("s")).cast(pa.string())
