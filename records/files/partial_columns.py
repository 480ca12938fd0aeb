"""The fields that only some of the sheets or files of a stack have. See docs/inputs.md."""

import re
from collections.abc import Collection, Mapping

import numpy as np
import pyarrow.compute as pc

from sojourn.common.notices import Notice
from sojourn.records.cells.vocabulary.census import STANDS_IN_FOR
from sojourn.records.files.grid import Grid
from sojourn.records.files.messages import sources as messages

# The sheet of a year or of a company in which nobody left has no need of these.
_OFTEN_ABSENT = ("exit_reason", "exit_date")
_DATE = re.compile(r"\d+[-/.]\d+[-/.]\d|\d\d?\W?[^\W\d]{3}")


def partly_absent_notices(grid: Grid, positions: Mapping[str, int], fields_read: Collection[str]) -> list[Notice]:
    """A notice for each field that was read, and that some origins lack. `positions` has the column of every field.

    It is serious if those origins have an unread column of the same sort that the others lack, since that may be the
    same column under another header.
    """
    notices = []
    for name, position in positions.items():
        lacks_field = _origins_lacking(grid, position)
        if name not in fields_read or name == "synthetic" or not lacks_field.any():
            continue
        if _has_another_way(grid, name, positions):
            continue
        own_headers = []
        for other, header in enumerate(grid.headers):
            is_unread = bool(header) and other not in positions.values()
            is_complement = (_origins_lacking(grid, other) != lacks_field).all()
            if is_unread and is_complement and _sort_of_cells(grid, other) == _sort_of_cells(grid, position):
                own_headers.append(header)
        lacking = [origin.name for origin, lacks in zip(grid.origins, lacks_field, strict=True) if lacks]
        is_expected = name in _OFTEN_ABSENT
        notices.append(
            messages.column_partly_absent(name, grid.headers[position], lacking, own_headers, is_expected=is_expected)
        )
    return notices


def _origins_lacking(grid: Grid, position: int) -> np.ndarray:
    return np.array([header is None for header in grid.headers_at(position)])


def _has_another_way(grid: Grid, name: str, positions: Mapping[str, int]) -> bool:
    """Whether every origin that lacks this field does without it, as one with a yearly salary needs no monthly one."""
    other = "monthly_salary" if name == "salary" else STANDS_IN_FOR.get(name, "")
    if other not in positions:
        return False
    return not (_origins_lacking(grid, positions[name]) & _origins_lacking(grid, positions[other])).any()


def _sort_of_cells(grid: Grid, position: int) -> str:
    """Whether the first filled cell of a column is a date, a number or a word."""
    cells = grid.columns[position].cells
    filled = cells.filter(pc.not_equal(cells, ""))
    first = filled[0].as_py().strip() if len(filled) else ""
    if _DATE.match(first):
        return "date"
    return "number" if first[:1].isdigit() else "word"
