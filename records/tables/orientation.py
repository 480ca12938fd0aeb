"""Side tables whose cells must be laid out again: those that lie on their side, and those aligned by spaces."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import pyarrow as pa

from sojourn.common.errors import InputError
from sojourn.common.phrases import Phrase, Text
from sojourn.records.audit import Audit
from sojourn.records.cells.headers import WantedColumns
from sojourn.records.cells.text import tidy
from sojourn.records.files.grid import MAX_COLUMNS, Column, Grid
from sojourn.records.files.sources import Part, Source, open_grid
from sojourn.records.messages.places import place_of_cell
from sojourn.records.reader import Records
from sojourn.records.tables import messages
from sojourn.records.tables.axes import Axis
from sojourn.records.tables.bands import read_band
from sojourn.records.tables.keyed_tables import is_remark
from sojourn.settings.reading import Reading

_FEWEST_LABELS = 2


class _Rebuilt(Records):
    """A table whose cells have been laid out again. Its account bears the digest of the file that they came from."""

    def __init__(self, original: Records, grid: Grid, names: Sequence[str], reading: Reading) -> None:
        super().__init__(Part(original.name, grid), names, reading)
        self._files = original._files


class _Turned(_Rebuilt):
    """A table that lies on its side, read as if it were upright. Messages place a cell where the file has it."""

    def __init__(self, lying: Records, first: int, axis: Axis, names: Sequence[str], reading: Reading) -> None:
        """The headers of `lying` give the axis from the position `first` on. The columns before it name each row."""
        self._lying = lying
        self._rows = np.flatnonzero(lying.in_use)
        labels = list(enumerate(lying.grid.headers))[first:]
        self._positions = [position for position, label in labels if label and not is_remark(label)]
        super().__init__(lying, self._upright_grid(first, axis), names, reading)
        self.notices += [*lying.notices, messages.table_turned(self.name, axis.name)]

    def place(self, name: str | None, row: int) -> Phrase:
        position = self.positions[name] if name else 0
        value = self.grid.columns[position].cells[row].as_py()
        if position == 0:
            return messages.place_of_header(self.name, value)
        line = self._lying.line(int(self._rows[position - 1]))
        return place_of_cell(self.name, line, self._label(row), value)

    def line(self, row: int) -> Text:
        return messages.column_headed(self._label(row))

    def close(self, remedy: Text = messages.CORRECT_THE_TABLE) -> tuple[Audit, pd.DataFrame]:
        # A row of the wrong width has been left out of the upright grid, and must still refuse the table.
        self._lying.close(remedy)
        return super().close(remedy)

    def _label(self, row: int) -> str:
        return self._lying.grid.headers[self._positions[row]]

    def _upright_grid(self, first: int, axis: Axis) -> Grid:
        """The labels as a first column, then a column for each row of the file, headed by its `first` cells."""
        grid = self._lying.grid
        labels = [grid.headers[position] for position in self._positions]
        corner = " ".join(grid.headers[:first])
        headers = [corner if axis.is_named_by(corner) else axis.name]
        columns = [Column(pa.chunked_array([labels], pa.string()))]
        for row in self._rows.tolist():
            headers.append(tidy(" ".join(column.cells[row].as_py() for column in grid.columns[:first])))
            columns.append(_row_as_column([grid.columns[position] for position in self._positions], row))
        # The corner may say what the rows are, or give their unit, as a title does.
        titles = [[" ".join(row)] for row in (*grid.above, [corner], [])]
        return Grid(
            headers,
            columns,
            lines=np.array(self._positions) + 1,
            separator=grid.separator,
            sheet=grid.sheet,
            above=titles,
        )


def _row_as_column(columns: Sequence[Column], row: int) -> Column:
    cells = [column.cells[row].as_py() for column in columns]
    numbers = [np.nan if column.numbers is None else column.numbers[row] for column in columns]
    shows_percent = [column.shows_percent is not None and column.shows_percent[row] for column in columns]
    return Column(pa.chunked_array([cells], pa.string()), np.array(numbers), np.array(shows_percent))


def turned_upright(source: Source, axis: Axis, names: Sequence[str], reading: Reading) -> Records | None:
    """The table read on its side, if one of its top rows holds the values of the axis; otherwise None."""
    # No flag of the user's can name a column until the table is upright.
    as_it_lies = reading.for_side_file().model_copy(update={"sheet": reading.sheet})
    try:
        grid = open_grid(source, WantedColumns([axis.name, f"{axis.name} label"]), as_it_lies).grid
    except InputError:
        return None
    if len(grid.lines) >= MAX_COLUMNS:
        return None
    # With an empty corner, a row of numbers is fuller than the header, and is taken for it.
    for row in (*grid.above, grid.headers):
        first = _first_label(row, axis)
        if first is not None:
            return _Turned(headed_by(source, row, as_it_lies), first, axis, names, reading)
    return None


def _first_label(row: Sequence[str], axis: Axis) -> int | None:
    """Where the values of the axis begin in a row that ends with them, after one cell or more of something else."""
    first = next((position for position, cell in enumerate(row) if read_band(cell)), 0)
    labels = [cell for cell in row[first:] if cell and not is_remark(cell)]
    corner = " ".join(row[:first])
    if first == 0 or len(labels) < _FEWEST_LABELS or not axis.may_hold(corner, labels):
        return None
    return first


def parted_by_spaces(records: Records, axis: Axis, names: Sequence[str]) -> Records | None:
    """The table of a text file whose columns are aligned by spaces, as those of the Human Mortality Database are."""
    grid = records.grid
    if grid.separator is None:
        return None
    top = [grid.separator.join(row) for row in (*grid.above, grid.headers)]
    texts = [*top, *grid.columns[0].cells.to_pylist()]
    lines = np.concatenate([np.zeros(len(top), dtype=int), grid.lines])
    rows = [text.split() for text in texts]
    filled = [position for position, row in enumerate(rows) if row]
    # The table is the last rows that all have the same number of words. The first of them is its header.
    width = len(rows[filled[-1]])
    first = max((position + 1 for position in filled if len(rows[position]) != width), default=0)
    header, *body = [position for position in filled if position >= first]
    if width < _FEWEST_LABELS or not body or not any(map(axis.is_named_by, rows[header])) or body[0] < len(top):
        return None
    body_rows = [rows[position] for position in body]
    columns = [Column(pa.chunked_array([cells], pa.string())) for cells in zip(*body_rows, strict=True)]
    above = [[text] for text in (*texts[:header], "")]
    return _Rebuilt(
        records, Grid(rows[header], columns, lines[body], separator=" ", above=above), names, records.reading
    )


def headed_by(source: Source, row: Sequence[str], reading: Reading) -> Records:
    """The file opened again, with this row for its header and with no field."""
    records = Records(source, [str(cell) for cell in row if cell and row.count(cell) == 1], reading)
    records.positions.clear()
    return records
