"""Dates and numbers out of the columns of a grid, file by file and in the unit of their header."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from itertools import groupby

import numpy as np
import pyarrow.compute as pc

from sojourn.common.errors import InputError
from sojourn.common.notices import Notice
from sojourn.common.phrases import Text
from sojourn.records.cells.parsed import ParsedColumn, Place
from sojourn.records.cells.text import as_mask, trimmed
from sojourn.records.cells.units import CENTS, PERCENT, Unit, unit_of
from sojourn.records.files.grid import Grid
from sojourn.records.messages import reader as messages

# Reads the fields in these columns of a grid. Its last argument words the place of a cell.
Parser = Callable[[Grid, Mapping[str, int], Place], dict[str, ParsedColumn]]

# A % in the header of an amount says how it was worked out, as in "IJ (80 % du salaire)", and is not its unit.
_AMOUNTS = (
    "daily_benefit", "invalidity_benefit", "amount", "salary", "monthly_salary", "pension", "benefit_paid",
    "reference_pay", "earnings",
)  # fmt: skip
_CELL_WITH_ITS_UNIT = r"(?i)(%|‰|€|\$|eur|euros?|usd)$|^(€|\$)"
# Under a header in %, a column that never passes this may hold shares: 0.035 for 3.5%, rather than for 0.035%.
_HIGHEST_LIKELY_SHARE = 0.2


def parse_by_file(
    grid: Grid, positions: Mapping[str, int], parser: Parser, place: Place, left_out: np.ndarray
) -> dict[str, ParsedColumn]:
    """Each file of a stack has its own spelling of dates and numbers. The sheets of a workbook share theirs.

    The rows that are `left_out`, as out of scope or as layout, help to settle a spelling, but cannot put it in doubt.
    """
    if len(grid.origins) <= 1:
        return _parse(grid, positions, parser, place, left_out)
    pieces: dict[str, list[ParsedColumn]] = {name: [] for name in positions}
    origins_and_rows = zip(grid.origins, grid.rows_of_origins(), strict=True)
    for _, group in groupby(origins_and_rows, key=lambda origin_and_rows: origin_and_rows[0].file):
        origins, rows_of_sheets = zip(*group, strict=True)
        rows = slice(rows_of_sheets[0].start, rows_of_sheets[-1].stop)
        first = origins[0]
        file = replace(grid.take(rows), separator=first.separator, sheet=first.sheet, date_origin=first.date_origin)
        for name, column in _parse(file, positions, parser, _from_row(rows.start, place), left_out[rows]).items():
            pieces[name].append(column)
    return {name: _end_to_end(columns) for name, columns in pieces.items()}


def _parse(
    grid: Grid, positions: Mapping[str, int], parser: Parser, place: Place, left_out: np.ndarray
) -> dict[str, ParsedColumn]:
    try:
        return parser(grid, positions, place)
    except InputError:
        if not left_out.any():
            raise
    columns = list(grid.columns)
    for position in positions.values():
        columns[position] = columns[position].emptied(left_out)
    return parser(replace(grid, columns=columns), positions, place)


def _from_row(first_row: int, place: Place) -> Place:
    def place_in_stack(name: str | None, row: int) -> Text:
        return place(name, first_row + row)

    return place_in_stack


def _end_to_end(pieces: list[ParsedColumn]) -> ParsedColumn:
    return ParsedColumn(
        values=np.concatenate([piece.values for piece in pieces]),
        unreadable=np.concatenate([piece.unreadable for piece in pieces]),
        notices=tuple(notice for piece in pieces for notice in piece.notices),
    )


def apply_header_units(grid: Grid, name: str, position: int, values: np.ndarray, in_use: np.ndarray) -> list[Notice]:
    """Scale in place the numbers read from a column, by the unit of its header in each sheet or file, and say so.

    A cell that has a unit of its own, written or shown by its format, is already right: 3.5% stays 3.5%.
    """
    column = grid.columns[position]
    notices = []
    for origin, rows, header in zip(grid.origins, grid.rows_of_origins(), grid.headers_at(position), strict=True):
        unit = unit_of(header) if header else None
        if header is None or unit is None:
            continue
        if name in _AMOUNTS and unit.scale < 1 and unit != CENTS:
            notices.append(messages.share_in_header_of_amount(origin.file, header, name, unit.sign))
            continue
        is_bare = ~as_mask(pc.match_substring_regex(trimmed(column.cells[rows]), _CELL_WITH_ITS_UNIT))
        if column.shows_percent is not None:
            is_bare &= ~column.shows_percent[rows]
        written = values[rows][is_bare & in_use[rows]]
        values[rows] = np.where(is_bare, values[rows] * unit.times / unit.per, values[rows])
        if np.isfinite(written).any():
            notices.append(_unit_notice(origin.file, header, unit, largest=float(np.nanmax(np.abs(written)))))
    return notices


def _unit_notice(file: str, header: str, unit: Unit, largest: float) -> Notice:
    if unit == PERCENT and 0 < largest <= _HIGHEST_LIKELY_SHARE:
        return messages.percentages_look_like_shares(file, header, largest)
    return messages.unit_applied(file, header, unit.sign, unit.scale)
