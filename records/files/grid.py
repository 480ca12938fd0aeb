"""A table as the file holds it, before any cell is interpreted."""

from collections.abc import Iterable, Sequence
from concurrent.futures import Executor, Future
from dataclasses import dataclass, field
from datetime import date, datetime
from numbers import Real
from typing import Literal

import numpy as np
import pyarrow as pa

from sojourn.common.errors import InputError
from sojourn.common.notices import Notice
from sojourn.records.cells.text import distinct

MAX_ROWS = 50_000_000
MAX_COLUMNS = 2_000


@dataclass
class Column:
    """Every cell as text. Where the file stores true numbers, `numbers` has them, and NaN elsewhere."""

    cells: pa.ChunkedArray
    numbers: np.ndarray | None = None
    _coding: Future[tuple[np.ndarray, pa.Array]] | None = None

    def code_in(self, pool: Executor) -> None:
        """Start `coded` ahead of need. Arrow works outside Python's lock, so this uses a second core."""
        self._coding = pool.submit(distinct, self.cells)

    def coded(self) -> tuple[np.ndarray, pa.Array]:
        coding, self._coding = self._coding, None
        return coding.result() if coding else distinct(self.cells)


@dataclass(frozen=True)
class Grid:
    """`lines` gives the place of each row in the file; `widths`, the field count of rows that do not fit the header."""

    headers: Sequence[str]
    columns: Sequence[Column]
    lines: np.ndarray
    separator: str | None = None
    sheet: str | None = None
    date_origin: Literal["excel", "sas"] | None = None
    widths: dict[int, int] = field(default_factory=dict)
    notices: tuple[Notice, ...] = ()


def check_size(name: str, rows: int, columns: int) -> None:
    if rows > MAX_ROWS or columns > MAX_COLUMNS:
        raise InputError(
            f"{name} has {rows:,} rows and {columns:,} columns; the limits are {MAX_ROWS:,} and {MAX_COLUMNS:,}. "
            "Extract fewer, or split the file by segment."
        )


def cell_text(value: object) -> str:
    if isinstance(value, str):
        return value
    if value is None:
        return ""
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() else str(value)
    if isinstance(value, datetime):
        return value.date().isoformat()
    return value.isoformat() if isinstance(value, date) else str(value)


def mixed_column(values: Iterable[object]) -> Column:
    """A column of Python values, as a spreadsheet mixes them."""
    values = list(values)
    numbers = np.array([float(value) if isinstance(value, Real) else np.nan for value in values])
    return Column(pa.chunked_array([[cell_text(value) for value in values]], pa.string()), numbers)
