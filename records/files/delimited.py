"""CSV and its relatives, with the line of each row.

Arrow reads a regular file, whose rows are each one line of the header's width. Python's `csv` module, which is many
times slower, reads any other.
"""

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain, islice
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from sojourn.records.cells.headers import ROWS_SEARCHED, WantedColumns
from sojourn.records.cells.text import tidy
from sojourn.records.files.buffers import read_with_arrow
from sojourn.records.files.decoding import to_utf8
from sojourn.records.files.grid import Column, Grid, check_size
from sojourn.records.files.messages import formats as messages

# Where two fit equally well, the earlier wins.
_SEPARATORS = ",;\t|"
_WEIGHT_OF_A_COMMA = 0.5
# A first line such as sep=; tells Excel the separator. A spreadsheet that saves it again may quote it, or pad it.
_DECLARED_SEPARATOR = re.compile(rb'"?sep=(?P<separator>[,;\t|:^~#!])"?[,;\t ]*(\r\n?|\n)', re.IGNORECASE)
# Old Windows programs end a file with this byte.
_END_OF_FILE_MARK = b"\x1a"
# This is less than the csv module's largest cell, of 131,072 characters, so a wrong separator cannot make it fail.
_BYTES_SEARCHED_FOR_HEADER = 130_000
_BYTES_SPLIT_INTO_LINES = 2**21
_BYTES_COUNTED_AT_ONCE = 2**18
_BYTES_IN_AN_ARROW_BLOCK = 2**22
_ROWS_IN_A_BATCH = 50_000


@dataclass(slots=True)
class _Row:
    """A row ends on a later line than it begins if one of its cells holds a line break."""

    first_line: int
    last_line: int
    cells: list[str]


class _Fit(NamedTuple):
    """How well a separator fits the top of a file. Fits compare by their first field, then by the next."""

    fields_named: int
    is_declared: bool
    rows_split: float
    cells_filled: int
    rows_of_header_width: int


class _Header(NamedTuple):
    """The separator of a file, the names of its columns under it, the line on which they end, and the rows above."""

    separator: str
    names: list[str]
    last_line: int
    above: list[list[str]]
    fit: _Fit


@dataclass(frozen=True)
class _Body:
    """The rows below the header. `lines` and `widths` are those of a `Grid`."""

    table: pa.Table
    lines: np.ndarray
    widths: dict[int, int] = field(default_factory=dict)


def read_delimited(data: bytes, name: str, wanted: WantedColumns, encoding: str | None, skipped: int = 0) -> Grid:
    """The table in the bytes of the text file `name`.

    For a part of a long file, `data` is the header and then the part, and `skipped` lines lie between them in the file.

        line of row i = last line of the header + skipped + 1 + i,  for i from 0

    That holds where each row is one line with the header's number of cells. Otherwise the rows are read one by one, and
    each keeps the line on which it begins. All cells are kept as text.
    """
    data, notices = to_utf8(data, name, encoding)
    data = data.removesuffix(_END_OF_FILE_MARK)
    if not re.search(rb"[^\s,;|]", data):
        raise messages.empty_file(name)
    header = _find_header(data, name, wanted)
    # In bytes: where the rows begin, below the header.
    offset = len(first_lines(data, header.last_line))
    line_count = _count_lines(data, offset)
    check_size(name, line_count, len(header.names))

    first_line = header.last_line + skipped + 1
    table = _read_regular_rows(data, offset, header, line_count)
    if table is None:
        body = _read_irregular_rows(_rows(data, offset, header.separator, first_line, name), header, name)
    else:
        body = _Body(table, lines=np.arange(line_count, dtype=np.int32) + first_line)
    return Grid(
        headers=header.names,
        columns=[Column(cells) for cells in body.table.columns],
        lines=body.lines,
        separator=header.separator,
        widths=body.widths,
        above=header.above,
        notices=notices,
    )


def first_lines(data: bytes, count: int) -> bytes:
    """The first few lines of a file, with their line ends."""
    return b"".join(data[:_BYTES_SPLIT_INTO_LINES].splitlines(keepends=True)[:count])


def _find_header(data: bytes, name: str, wanted: WantedColumns) -> _Header:
    """Try each separator on the top of the file, and keep the one that fits best."""
    top = data[:_BYTES_SEARCHED_FOR_HEADER]
    declaration = _DECLARED_SEPARATOR.match(top)
    declared = declaration["separator"].decode() if declaration else ""
    offset = declaration.end() if declaration else 0

    candidates = []
    for separator in dict.fromkeys(_SEPARATORS + declared):
        rows = list(islice(_rows(top, offset, separator, first_line=2 if declaration else 1, name=name), ROWS_SEARCHED))
        if not rows:
            raise messages.empty_file(name)
        best = wanted.header_row([row.cells for row in rows])
        row = rows[best.position]
        names = [tidy(cell) for cell in row.cells]
        above = [list(map(tidy, title.cells)) for title in rows[: best.position]]
        fit = _Fit(
            fields_named=best.merit.fields_named,
            is_declared=separator == declared,
            rows_split=_rows_split(rows, separator) if len(names) > 1 else 0,
            cells_filled=best.merit.cells_filled,
            rows_of_header_width=sum(len(other.cells) == len(names) for other in rows),
        )
        candidates.append(_Header(separator, names=names, last_line=row.last_line, above=above, fit=fit))
    return max(candidates, key=lambda candidate: candidate.fit)


def _rows_split(rows: list[_Row], separator: str) -> float:
    """How many rows the separator splits. A comma counts for less, since it also marks decimals and clauses."""
    count = sum(len(row.cells) > 1 for row in rows)
    return count * _WEIGHT_OF_A_COMMA if separator == "," else count


def _count_lines(data: bytes, offset: int) -> int:
    """The lines from `offset` on. The last may have no line end."""
    line_ends = _count_character(data, offset, "\n")
    if line_ends == 0:
        # Old Macs end a line with a carriage return alone.
        line_ends = _count_character(data, offset, "\r")
    if offset < len(data) and not data.endswith((b"\n", b"\r")):
        return line_ends + 1
    return line_ends


def _count_character(data: bytes, offset: int, character: str) -> int:
    """How many times a one-byte character occurs in `data`, from the byte `offset` on.

    It is several times faster than `bytes.count`, since it counts by blocks that fit in the processor's cache.
    """
    values = np.frombuffer(data, np.uint8)
    count = 0
    for start in range(offset, len(data), _BYTES_COUNTED_AT_ONCE):
        block = values[start : start + _BYTES_COUNTED_AT_ONCE]
        count += int(np.count_nonzero(block == ord(character)))
    return count


def _read_regular_rows(data: bytes, offset: int, header: _Header, line_count: int) -> pa.Table | None:
    """The rows, read by Arrow, if each is one line of the header's width; otherwise None."""
    # Arrow would not see the quotation marks of a cell that begins with a space. The first search is the faster.
    has_quotes = data.find(b'"', offset) >= 0
    if has_quotes and data.find(f'{header.separator} "'.encode(), offset) >= 0:
        return None

    schema = _text_schema(len(header.names))
    read_options = pyarrow.csv.ReadOptions(column_names=schema.names, block_size=_BYTES_IN_AN_ARROW_BLOCK)
    parse_options = pyarrow.csv.ParseOptions(delimiter=header.separator, ignore_empty_lines=False)
    convert_options = pyarrow.csv.ConvertOptions(column_types=schema, check_utf8=False)
    table = read_with_arrow(
        data, offset, lambda stream: pyarrow.csv.read_csv(stream, read_options, parse_options, convert_options)
    )
    if isinstance(table, Exception) or table.num_rows != line_count:
        return None
    # A quotation mark left open in the very last cell swallows a line end, but no row, so the count does not show it.
    last_cell = table.columns[-1][-1:]
    if pc.match_substring(last_cell, "\n")[0].as_py():
        return None
    return table


def _read_irregular_rows(rows: Iterator[_Row], header: _Header, name: str) -> _Body:
    """The rows, read one by one. Each is padded or cut to the header's width, and listed if it does not fit.

    A row fits if it reaches the last column that has a header, and has nothing but empty cells past the header.
    """
    width = len(header.names)
    named_width = max((number for number, text in enumerate(header.names, 1) if text), default=1)
    schema = _text_schema(width)
    batches = []
    lines: list[int] = []
    widths = {}
    # Arrow holds text in far less memory than Python does, so rows are handed over by batches.
    for batch in iter(lambda: list(islice(rows, _ROWS_IN_A_BATCH)), []):
        for row in batch:
            if row.last_line > row.first_line and _swallows_a_row(row, header.separator, named_width):
                raise messages.quote_left_open(name, row.first_line)
            if len(row.cells) != width:
                has_extra_text = "".join(row.cells[width:]).strip() != ""
                if len(row.cells) < named_width or has_extra_text:
                    widths[len(lines)] = len(row.cells)
                row.cells = (row.cells + [""] * width)[:width]
            lines.append(row.first_line)
        cells = list(chain.from_iterable(row.cells for row in batch))
        columns = [cells[position::width] for position in range(width)]
        batches.append(pa.record_batch(columns, schema))
    return _Body(pa.Table.from_batches(batches, schema), np.array(lines, dtype=np.int32), widths)


def _swallows_a_row(row: _Row, separator: str, named_width: int) -> bool:
    """Whether a cell holds as many separators as a whole row, and at least two. A comment on two lines does not."""
    separators_in_a_row = max(named_width - 1, 2)
    return any(cell.count(separator) >= separators_in_a_row for cell in row.cells)


def _rows(data: bytes, offset: int, separator: str, first_line: int, name: str) -> Iterator[_Row]:
    """The rows from the byte `offset` on, which begins the line `first_line` of the file `name`."""
    buffer = io.BytesIO(data)
    buffer.seek(offset)
    stream = io.TextIOWrapper(buffer, "utf-8", "replace", newline="")
    reader = csv.reader(stream, delimiter=separator, skipinitialspace=True)
    line = first_line
    try:
        for cells in reader:
            next_line = first_line + reader.line_num
            yield _Row(line, next_line - 1, cells)
            line = next_line
    except csv.Error:
        raise messages.quote_left_open(name, line) from None


def _text_schema(width: int) -> pa.Schema:
    """Columns of text, named by their positions, since headers may be empty or repeat."""
    return pa.schema([(str(position), pa.string()) for position in range(width)])
