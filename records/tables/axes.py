"""What a side table runs along: ages, lengths of service, maturities or years. See docs/tables.md."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from math import isfinite

import numpy as np
import pandas as pd

from sojourn.common.phrases import Text
from sojourn.records.cells.headers import TwoRowHeader
from sojourn.records.cells.text import MISSING, tidy
from sojourn.records.cells.vocabulary import tables as vocabulary
from sojourn.records.messages.reasons import empty_cell, not_a_number
from sojourn.records.reader import Records
from sojourn.records.tables import messages, upper_bounds
from sojourn.records.tables.bands import Band, Misfit, read_band, spans_of
from sojourn.records.tables.columns import messages as column_messages
from sojourn.records.tables.durations import plain
from sojourn.records.tables.headings import has_only, has_word

# The last age that any table by age may give.
OLDEST_AGE = 130
# Bands of service start lower than this, and ages at work do not. A life table starts lower too, but goes further.
_FIRST_WORKING_AGE = 14
_LONGEST_SERVICE = 70
# Bands of age may be written from 0 too. Their last then starts later than any band of service does.
_LATEST_BAND_OF_SERVICE = 45
# What a spreadsheet makes of "5-9" or "10-14": 2025-09-05, 05/09/2025, 05-sept or oct-14.
_MONTH_NAME = r"(?:jan|f[e]|mar|a[vp]r|ma[iy]|ju|a[ou]|sep|oct|nov|dec)[a-z]*\.?"
_DATE = re.compile(rf"\d{{1,4}}([-/.])\d\d?\1\d{{2,4}}\b.*|\d\d?[- ]{_MONTH_NAME}|{_MONTH_NAME}[- ]\d\d")
_UPPER_BOUND = "upper bound"


@dataclass(frozen=True)
class Axis:
    """What a table runs along.

    Attributes:
        name: The field.
        words: A header that has one of these names it.
        lowest: Its least value.
        highest: Its greatest value.
        whole: Whether its values are whole numbers.
        has_bands: Whether a row may give a band.
        by_ends: Whether the bands may be given by their ends alone, as "≤ 29" and "≤ 39" are.
        holds: A sentence that says what its column must hold, for a file in which it is not found.
    """

    name: str
    words: tuple[str, ...]
    lowest: float
    highest: float
    whole: bool = False
    has_bands: bool = False
    by_ends: bool = False
    holds: Text = ""

    @property
    def is_age(self) -> bool:
        return self.words == vocabulary.AGE

    def is_named_by(self, header: str) -> bool:
        """Whether a header is such as "Tranche d'âge", "Maturité (mois)" or "Ancienneté min"."""
        if isinstance(header, TwoRowHeader) and self.is_named_by(header.bottom):
            return True
        around = (*vocabulary.AROUND_AN_AXIS, *vocabulary.LOWER_BOUND, *vocabulary.UPPER_BOUND)
        return has_word(header, self.words) and has_only(header, (*self.words, *around))

    def may_hold(self, header: str, labels: Sequence[str]) -> bool:
        """Whether these labels are its values, under this header.

        If the header does not name the axis, it must not name another; and ages must not pass for lengths of service.
        """
        bands = [read_band(label) for label in labels]
        if None in bands:
            return False
        bounds = [bound for band in filter(None, bands) for bound in (band.low, band.high) if isfinite(bound)]
        if not bounds or min(bounds) < self.lowest or max(bounds) > self.highest:
            return False
        if has_word(header, self.words):
            return True
        if has_word(header, (*vocabulary.AGE, *vocabulary.SERVICE, *vocabulary.MATURITY)):
            return False
        if max(bounds) > _LATEST_BAND_OF_SERVICE:
            bounds = [bound for bound in bounds if bound > 0]
        return not self.is_age or min(bounds) >= _FIRST_WORKING_AGE or max(bounds) > _LONGEST_SERVICE


AGE = Axis("age", vocabulary.AGE, 0, OLDEST_AGE, whole=True, has_bands=True, holds=column_messages.AGES)


def find_axis(records: Records, axis: Axis) -> None:
    """Give `records` the column of the axis, if it has not found it by its usual headers, and any of upper bounds."""
    headers = records.grid.headers
    free = [position for position in range(len(headers)) if position not in records.positions.values()]
    upper = [each for each in free if axis.has_bands and upper_bounds.is_upper_bound(headers[each], axis.words)]
    if axis.name not in records:
        named = [position for position in free if axis.is_named_by(headers[position]) and position not in upper]
        # A bare x is the weakest of names: R also gives it to a column of row numbers.
        named = [position for position in named if plain(headers[position]) != "x"] or named
        if named:
            _take_axis_from(records, axis, named)
        elif 0 in free and _first_column_is(records, axis):
            records.positions[axis.name] = 0
        elif len(upper) == 1 and _gives_last_ages(records, axis, upper[0]):
            records.positions[axis.name] = upper[0]
    if axis.name in records and records.positions[axis.name] + 1 in upper and _is_followed_by_ends(records, axis):
        records.positions[_UPPER_BOUND] = records.positions[axis.name] + 1


def _take_axis_from(records: Records, axis: Axis, positions: Sequence[int]) -> None:
    """Tables that stand side by side each have the axis. The longest is read, if the others agree with it."""
    cells = {}
    for position in positions:
        field = f"{axis.name} ({position + 1})" if len(positions) > 1 else axis.name
        records.positions[field] = position
        cells[position] = np.array(records.cells(field).to_pylist())[records.in_use]
    longest = max(positions, key=lambda position: np.count_nonzero(cells[position]))
    if not all(((each == cells[longest]) | (each == "")).all() for each in cells.values()):
        headers = [records.grid.headers[position] for position in positions]
        raise messages.several_columns(records.name, axis.name, headers)
    records.positions[axis.name] = longest


def _cells_at(records: Records, position: int) -> list[str]:
    return list(np.array(records.grid.columns[position].cells.to_pylist())[records.in_use])


def _gives_last_ages(records: Records, axis: Axis, position: int) -> bool:
    """Whether a column such as "Âge max" can stand for the axis. A last year of service may or may not be whole."""
    header = records.grid.headers[position]
    if not (axis.by_ends and axis.whole and upper_bounds.sign_of_ends(header, axis.words)):
        return False
    return has_word(header, axis.words) or (position == 0 and axis.may_hold(header, _cells_at(records, position)))


def _is_followed_by_ends(records: Records, axis: Axis) -> bool:
    """Whether the column after the axis ends its bands. After a plain "age", a bare "max" may be a ceiling instead."""
    position = records.positions[axis.name]
    header, next_header = records.grid.headers[position : position + 2]
    if has_word(next_header, axis.words) or has_word(header, (*vocabulary.LOWER_BOUND, "de")):
        return True
    return upper_bounds.are_ends_of(_cells_at(records, position), _cells_at(records, position + 1))


def _first_column_is(records: Records, axis: Axis) -> bool:
    """Whether the first column is the axis, under a header that is empty or as vague as "Tranche" or "De"."""
    header = records.grid.headers[0]
    cells = _cells_at(records, 0)
    is_vague = has_only(header, (*vocabulary.AROUND_AN_AXIS, *vocabulary.LOWER_BOUND))
    # R and pandas write the numbers of the rows under an empty header.
    row_numbers = [str(number) for number in range(len(cells) + 1)]
    counts_rows = not header and cells in (row_numbers[:-1], row_numbers[1:])
    return is_vague and not counts_rows and axis.may_hold(header, [cell for cell in cells if cell.strip()])


def read_axis(records: Records, axis: Axis) -> np.ndarray:
    """The `Band` of each row, in years. A row that has none, or one out of range, is rejected."""
    header = records.grid.headers[records.positions[axis.name]]
    per_year = _units_a_year(header)
    numbers = records.numbers(axis.name, lenient=[axis.name], as_written=True)[axis.name]
    texts = _labels(records, axis)
    is_empty = np.array([text.lower() in MISSING for text in texts])
    is_in_words = np.isnan(numbers) & ~is_empty
    if _UPPER_BOUND in records or _sign_of_ends(records, axis):
        is_in_words = ~is_empty
    elif (is_in_words & records.in_use).any():
        # Among bands, -25 and +60 are bands too.
        is_in_words |= np.array([text.startswith(("+", "-")) for text in texts])
    if per_year > 1:
        numbers = numbers / per_year
        records.notices.append(column_messages.axis_in_periods(records.name, header, per_year))

    band_by_text = {text: read_band(text, per_year=per_year) for text in set(texts[is_in_words])}
    bands = np.array([Band(number, number) for number in numbers])
    bands[is_in_words] = [band_by_text[text] for text in texts[is_in_words]]
    is_date = is_in_words & np.array([bool(_DATE.fullmatch(plain(text))) for text in texts])
    is_unreadable = np.array([band is None or not (axis.has_bands or band.is_point) for band in bands])
    records.reject(is_empty, axis.name, empty_cell(axis.name))
    if axis.has_bands:
        records.reject(is_date, axis.name, messages.band_turned_into_date(axis.name))
        records.reject(is_unreadable, axis.name, messages.not_a_band(axis.name))
    records.reject(is_unreadable, axis.name, not_a_number(axis.name))
    is_out_of_range = np.array([band is not None and not _is_in_range(band, axis) for band in bands])
    reason = messages.out_of_range(axis.name, axis.lowest, axis.highest, whole=axis.whole)
    records.reject(is_out_of_range, axis.name, reason)
    return bands


def _units_a_year(header: str) -> int:
    """12 if a header says that its numbers are months, 4 if quarters, and so on; otherwise 1."""
    if has_word(header, ("an", *vocabulary.YEAR)):
        return 1
    return next((per_year for per_year, names in vocabulary.PERIODS.items() if has_word(header, names)), 1)


def _sign_of_ends(records: Records, axis: Axis) -> str:
    header = records.grid.headers[records.positions[axis.name]]
    return upper_bounds.sign_of_ends(header, axis.words) if axis.has_bands else ""


def _labels(records: Records, axis: Axis) -> np.ndarray:
    """The text of the axis in each row. Bounds that are in two columns are put together, as in "25 à 29"."""
    texts = [tidy(cell) for cell in records.cells(axis.name).to_pylist()]
    sign = _sign_of_ends(records, axis)
    if _UPPER_BOUND in records:
        highs = records.cells(_UPPER_BOUND).to_pylist()
        texts = [_joined_bounds(low, high, axis) for low, high in zip(texts, highs, strict=True)]
    elif sign:
        texts = [f"{sign} {text}" if read_band(f"{sign} {text}") else text for text in texts]
    return np.array(texts, dtype=object)


def _joined_bounds(low: str, high: str, axis: Axis) -> str:
    upper = read_band(high)
    # An upper bound past the end of the axis, such as 99 years of service, stands for none.
    has_no_end = plain(high) in (*MISSING, "+", "et plus", "plus", "inf", "∞") or (upper and upper.high > axis.highest)
    if low in MISSING:
        return "" if has_no_end else f"<= {high}"
    if has_no_end:
        return f">= {low}"
    return low if low == high else f"{low} à {high}"


def _is_in_range(band: Band, axis: Axis) -> bool:
    bounds = [bound for bound in (band.low, band.high) if isfinite(bound)]
    return all(axis.lowest <= bound <= axis.highest and not (axis.whole and bound % 1) for bound in bounds)


def with_spans(records: Records, axis: Axis, rows: pd.DataFrame, by: Sequence[str]) -> pd.DataFrame:
    """The rows, with the start of each `band` under the name of the axis, and where it stops under `end`.

    The bands of the rows that agree on the columns `by` must meet, or the table is refused. `row` is the position of
    each row in `records`. If they are all single values, `end` is NaN.
    """
    rows = rows.assign(**{axis.name: [band.low for band in rows["band"]]}, end=np.nan)
    if all(band.is_point for band in rows["band"]):
        return rows.drop(columns="band")

    # "55 ans" comes before "plus de 55 ans".
    in_order = rows.assign(high=[band.high for band in rows["band"]]).sort_values([axis.name, "high"])
    for _, series in in_order.groupby(list(by)):
        bands = series["band"].tolist()
        if axis.by_ends:
            bands = upper_bounds.one_after_another(bands, whole_years=axis.whole)
        spans = spans_of(bands, whole_years=axis.whole)
        if isinstance(spans, Misfit):
            earlier, later = (int(series["row"].iloc[position]) for position in (spans.earlier, spans.later))
            refusal = messages.gap_between_bands if spans.kind == "gap" else messages.bands_overlap
            raise refusal(records.place(axis.name, later), _labels(records, axis)[earlier])
        rows.loc[series.index, [axis.name, "end"]] = np.array(spans, dtype=float)
    records.notices.append(messages.bands_read(records.name, sorted(set(rows[axis.name]))))
    return rows.drop(columns="band")


def held_to_last_age(rows: pd.DataFrame, by: Sequence[str]) -> pd.DataFrame:
    """The rows of a table by age, with the last of each series repeated at the last age before its `end`.

    A table is known to cover the ages from its first row to its last, so this says how far its last band goes.
    """
    last_rows = rows.groupby(list(by)).tail(1)
    last_ages = np.minimum(last_rows["end"] - 1, OLDEST_AGE)
    added = last_rows.assign(age=last_ages)[last_ages > last_rows["age"]]
    return pd.concat([rows, added]).sort_values([*by, "age"], ignore_index=True)
