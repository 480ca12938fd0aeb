"""Several sheets or files as one table. See docs/inputs.md."""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from sojourn.common.errors import InputError
from sojourn.common.notices import without_repeats
from sojourn.records.cells.headers import WantedColumns, header_key
from sojourn.records.files.grid import Column, Grid, check_size


class _Identity(NamedTuple):
    """What makes columns of different sheets the same: the field that they hold, or else their header.

    `rank` tells apart the columns of one sheet that have the same header.
    """

    field: str = ""
    key: str = ""
    rank: int = 0


def stacked_grid(grids: Sequence[Grid], wanted: WantedColumns, name: str) -> Grid:
    """The rows of each grid in turn. Their columns may be in another order, and under other headers.

    A column that one of them lacks is empty in its rows.
    """
    if len(grids) == 1:
        return grids[0]
    positions_by_grid = [_positions_by_identity(grid.headers, wanted) for grid in grids]
    identities = list(dict.fromkeys(identity for positions in positions_by_grid for identity in positions))
    lengths = [len(grid.lines) for grid in grids]
    check_size(name, sum(lengths), len(identities))

    headers = []
    columns = []
    for identity in identities:
        column = _stacked_column(grids, [positions.get(identity) for positions in positions_by_grid])
        headers.append(_common_header(column.headers, wanted.renamed.get(identity.field, "")))
        columns.append(column)

    widths: dict[int, int] = {}
    for grid, first_row in zip(grids, np.cumsum([0, *lengths[:-1]]), strict=True):
        widths |= {int(first_row) + row: width for row, width in grid.widths.items()}
    return replace(
        grids[0],
        headers=headers,
        columns=columns,
        lines=np.concatenate([grid.lines for grid in grids]),
        sheet=None,
        widths=widths,
        hidden=_joined_arrays([grid.hidden for grid in grids], lengths, filler=False),
        origins=tuple(origin for grid in grids for origin in grid.origins),
        notices=tuple(without_repeats(notice for grid in grids for notice in grid.notices)),
    )


def _positions_by_identity(headers: Sequence[str], wanted: WantedColumns) -> dict[_Identity, int]:
    """A `--column` may be meant for some of the sheets only. The others keep their usual headers."""
    wanted_here = wanted.among(headers)
    field_by_position: dict[int, str] = {}
    for name in wanted.names:
        # A field that two columns could be is asked about once they are stacked.
        with suppress(InputError):
            position = wanted_here.position_of(name, headers, file="")
            if position is not None:
                field_by_position.setdefault(position, name)

    positions = {}
    times_seen: Counter[str] = Counter()
    for position, header in enumerate(headers):
        if position in field_by_position:
            positions[_Identity(field=field_by_position[position])] = position
        else:
            key = header_key(header)
            positions[_Identity(key=key, rank=times_seen[key])] = position
            times_seen[key] += 1
    return positions


def _common_header(headers: Sequence[str | None], chosen: str) -> str:
    """The header that the user has `chosen` with `--column`, if any of the sheets has it; or else the first."""
    present = [header for header in headers if header is not None]
    if chosen:
        for header in present:
            if WantedColumns([chosen]).fields_in([header]):
                return header
    return present[0]


def _stacked_column(grids: Sequence[Grid], positions: Sequence[int | None]) -> Column:
    """One column out of all the grids, given its position in each, or None."""
    pieces = []
    headers: list[str | None] = []
    for grid, position in zip(grids, positions, strict=True):
        if position is None:
            pieces.append(Column(pa.chunked_array([pa.repeat("", len(grid.lines))])))
            headers.append(None)
        else:
            pieces.append(grid.columns[position])
            headers.append(grid.headers[position])
    lengths = [len(grid.lines) for grid in grids]
    chunks = [chunk.cast(pa.string()) for piece in pieces for chunk in piece.cells.chunks]
    return replace(
        pieces[0],
        cells=pa.chunked_array(chunks, pa.string()),
        numbers=_joined_arrays([piece.numbers for piece in pieces], lengths, filler=np.nan),
        shows_percent=_joined_arrays([piece.shows_percent for piece in pieces], lengths, filler=False),
        headers=tuple(headers),
    )


def _joined_arrays(arrays: Sequence[np.ndarray | None], lengths: Sequence[int], filler: float) -> np.ndarray | None:
    """The arrays end to end, with `filler` in place of those that are None; or None if all are."""
    if all(array is None for array in arrays):
        return None
    return np.concatenate(
        [np.full(length, filler) if array is None else array for array, length in zip(arrays, lengths, strict=True)]
    )
