"""A table as the file holds it, before any cell is interpreted."""

from collections.abc import Iterable, Sequence
from concurrent.futures import Executor, Future
from dataclasses import dataclass, field, replace
from datetime import date, datetime, time
from numbers import Real

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from sojourn.common.notices import Notice
from sojourn.records.cells.text import CodedCells, distinct
from sojourn.records.files.messages import sources as messages
from sojourn.settings.reading import DateOrigin

MAX_ROWS = 50_000_000
MAX_COLUMNS = 2_000


@dataclass
class Column:
    """One column of a file.

    Attributes:
        cells: Every cell as text. An empty one is "", and a true date is in ISO form.
        numbers: The cells that the file stores as true numbers, with NaN elsewhere; None if it stores none.
        shows_percent: The mask of the stored numbers that a sheet shows as percentages; None if it shows none.
        headers: In a stack of sheets or files, its header in each, or None in those that lack it.
    """

    cells: pa.ChunkedArray
    numbers: np.ndarray | None = None
    shows_percent: np.ndarray | None = None
    headers: tuple[str | None, ...] = ()
    _coding: Future[CodedCells] | None = None

    def take(self, rows: slice) -> "Column":
        numbers = None if self.numbers is None else self.numbers[rows]
        shows_percent = None if self.shows_percent is None else self.shows_percent[rows]
        return replace(self, cells=self.cells[rows], numbers=numbers, shows_percent=shows_percent, _coding=None)

    def emptied(self, rows: np.ndarray) -> "Column":
        """The same column, with no value in the rows of this mask."""
        numbers = None if self.numbers is None else np.where(rows, np.nan, self.numbers)
        return replace(self, cells=pc.if_else(pa.array(rows), "", self.cells), numbers=numbers, _coding=None)

    def code_in(self, pool: Executor) -> None:
        """Start `coded` ahead of need. Arrow works outside Python's lock, so this uses a second core."""
        self._coding = pool.submit(distinct, self.cells)

    def coded(self) -> CodedCells:
        """The distinct cells, and the code of each row."""
        if self._coding is None:
            return distinct(self.cells)
        coded = self._coding.result()
        # The codes are as long as the file, so they are not kept.
        self._coding = None
        return coded


@dataclass(frozen=True)
class Origin:
    """A file, or a sheet of one, from which some of the rows of a grid come. The last four fields are as in `Grid`.

    Attributes:
        file: The name of the file, without its folder.
        rows: How many rows it gives, empty ones included.
    """

    file: str
    rows: int
    sheet: str | None
    above: Sequence[Sequence[str]]
    separator: str | None
    date_origin: DateOrigin | None

    @property
    def name(self) -> str:
        return f"{self.file}#{self.sheet}" if self.sheet else self.file


@dataclass(frozen=True)
class Grid:
    """The header of a table, and all the rows below it.

    Attributes:
        headers: The header of each column, tidied; "" where it has none.
        columns: The columns, in the same order.
        lines: For each row, its line in a text file or its row in a sheet. A typed table counts its rows from 1.
        separator: What parts the fields, in a text file.
        sheet: The sheet that was read, in a workbook.
        date_origin: Whose day numbers the file holds, where its format says so.
        widths: The number of fields in each row that does not fit the header, by the position of that row.
        above: The rows above the header, from the top, each with its cells at their positions. They may be short.
        hidden: The mask of the rows that the sheet hides; None if it hides none.
        origins: The sheets or files whose rows follow one another in it. `open_grid` fills this in.
        notices: What the user must be told of how the file was opened.
    """

    headers: Sequence[str]
    columns: Sequence[Column]
    lines: np.ndarray
    separator: str | None = None
    sheet: str | None = None
    date_origin: DateOrigin | None = None
    widths: dict[int, int] = field(default_factory=dict)
    above: Sequence[Sequence[str]] = ()
    hidden: np.ndarray | None = None
    origins: tuple[Origin, ...] = ()
    notices: tuple[Notice, ...] = ()

    def from_file(self, file: str) -> "Grid":
        """The same grid, with this file as its one origin."""
        origin = Origin(
            file=file,
            rows=len(self.lines),
            sheet=self.sheet,
            above=self.above,
            separator=self.separator,
            date_origin=self.date_origin,
        )
        return replace(self, origins=(origin,))

    def rows_of_origins(self) -> list[slice]:
        ends = np.cumsum([origin.rows for origin in self.origins]).tolist()
        return [slice(end - origin.rows, end) for origin, end in zip(self.origins, ends, strict=True)]

    def origin_of_row(self) -> np.ndarray:
        """For each row, the position of its origin."""
        return np.repeat(np.arange(len(self.origins), dtype=np.int32), [origin.rows for origin in self.origins])

    def headers_at(self, position: int) -> Sequence[str | None]:
        """The header of a column in each origin, or None in those that lack it."""
        return self.columns[position].headers if len(self.origins) > 1 else [self.headers[position]]

    def take(self, rows: slice) -> "Grid":
        """Some rows that follow one another, without their origins."""
        kept = range(len(self.lines))[rows]
        return replace(
            self,
            columns=[column.take(rows) for column in self.columns],
            lines=self.lines[rows],
            widths={row - kept.start: width for row, width in self.widths.items() if row in kept},
            hidden=None if self.hidden is None else self.hidden[rows],
            origins=(),
        )


def check_size(name: str, rows: int, columns: int) -> None:
    """Refuse a table that is over the limits."""
    if rows > MAX_ROWS or columns > MAX_COLUMNS:
        raise messages.table_too_large(name, rows=rows, columns=columns, max_rows=MAX_ROWS, max_columns=MAX_COLUMNS)


def cell_text(value: object) -> str:
    """A Python value as a text file would hold it. A whole number has no decimals, and midnight is not written.

    >>> cell_text(42.0), cell_text(datetime(2005, 12, 31)), cell_text(None)
    ('42', '2005-12-31', '')
    """
    if isinstance(value, str):
        return value
    if value is None:
        return ""
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() else str(value)
    if isinstance(value, datetime):
        return value.date().isoformat() if value.time() == time() else value.isoformat(" ", "seconds")
    if isinstance(value, date):
        return value.isoformat()
    return str(value)


def mixed_column(values: Iterable[object]) -> Column:
    """A column of Python values of any types, as a spreadsheet mixes them."""
    values = list(values)
    numbers = np.array([float(value) if isinstance(value, Real) else np.nan for value in values])
    texts = [cell_text(value) for value in values]
    return Column(pa.chunked_array([texts], pa.string()), numbers)
