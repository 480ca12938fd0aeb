"""CSV and its relatives, with the line of each row."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from sojourn.common.errors import InputError
from sojourn.records.cells.headers import ROWS_SEARCHED, Wanted
from sojourn.records.cells.text import tidy
from sojourn.records.files.buffers import lent
from sojourn.records.files.decoding import to_utf8
from sojourn.records.files.grid import Column, Grid, check_size

_SEPARATORS = ",;\t|"
_BATCH = 50_000


def read_delimited(data: bytes, name: str, wanted: Wanted, encoding: str | None, skipped: int = 0) -> Grid:
    """In the file, `skipped` lines lie between the header and these rows."""
    data, notices = to_utf8(data, name, encoding)
    data = data.removesuffix(b"\x1a")
    if not re.search(rb"[^\s,;|]", data):
        raise InputError(f"{name} is empty. Extract it again.")
    separator, headers, header_lines = _find_header(data, name, wanted)
    offset = sum(map(len, data[: 2**21].splitlines(keepends=True)[:header_lines]))
    ends = _count(data, offset, "\n") or _count(data, offset, "\r")
    count = ends + (offset < len(data) and not data.endswith((b"\n", b"\r")))
    check_size(name, count, len(headers))

    table = _regular_rows(data, offset, separator, len(headers), count)
    widths: dict[int, int] = {}
    if table is None:
        table, lines, widths = _irregular_rows(data, offset, separator, headers, header_lines + skipped, name)
    else:
        lines = np.arange(count, dtype=np.int32) + header_lines + skipped + 1
    columns = [Column(cells) for cells in table.columns]
    return Grid(headers, columns, lines, separator=separator, widths=widths, notices=notices)


def _count(data: bytes, offset: int, character: str) -> int:
    """Several times faster than `bytes.count`."""
    values = np.frombuffer(data, np.uint8)
    blocks = (values[start : start + 2**18] for start in range(offset, len(data), 2**18))
    return sum(int(np.count_nonzero(block == ord(character))) for block in blocks)


def _rows(data: bytes, offset: int, separator: str, first_line: int, name: str) -> Iterator[tuple[int, int, list[str]]]:
    """Each row with its first and last line."""
    buffer = io.BytesIO(data)
    buffer.seek(offset)
    stream = io.TextIOWrapper(buffer, "utf-8", "replace", newline="")
    reader = csv.reader(stream, delimiter=separator, skipinitialspace=True)
    line = first_line
    try:
        for row in reader:
            yield line, first_line + reader.line_num - 1, row
            line = first_line + reader.line_num
    except csv.Error:
        raise _open_quote(name, line) from None


def _open_quote(name: str, line: int) -> InputError:
    return InputError(
        f'{name}, line {line}: a quotation mark (") opens a cell that swallows the next rows, or the cell is longer '
        "than 131,072 characters. Close or remove the mark."
    )


def _find_header(data: bytes, name: str, wanted: Wanted) -> tuple[str, list[str], int]:
    """The separator under which a row names the most fields, that row, and its last line."""
    candidates = []
    for separator in _SEPARATORS:
        # A head shorter than the csv module's largest cell cannot fail under a wrong separator.
        rows = list(islice(_rows(data[:130_000], 0, separator, 1, name), ROWS_SEARCHED))
        merit, index = wanted.header_row([row for _, _, row in rows])
        candidates.append((merit, separator, rows[index]))
    _, separator, (_, last_line, row) = max(candidates, key=lambda candidate: candidate[0])
    return separator, [tidy(cell) for cell in row], last_line


def _regular_rows(data: bytes, offset: int, separator: str, width: int, count: int) -> pa.Table | None:
    """The rows, read at full speed, if each is one line with the header's width."""
    if data.find(b'"', offset) >= 0 and data.find(f'{separator} "'.encode(), offset) >= 0:
        return None
    names = [str(index) for index in range(width)]
    options = (
        pyarrow.csv.ReadOptions(column_names=names, block_size=2**22),
        pyarrow.csv.ParseOptions(delimiter=separator, ignore_empty_lines=False),
        pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string()), check_utf8=False),
    )
    table = lent(data, offset, lambda stream: pyarrow.csv.read_csv(stream, *options))
    if isinstance(table, Exception):
        return None
    if table.num_rows != count or pc.match_substring(table.column(width - 1)[-1:], "\n")[0].as_py():
        return None
    return table


def _irregular_rows(
    data: bytes, offset: int, separator: str, headers: list[str], header_lines: int, name: str
) -> tuple[pa.Table, np.ndarray, dict[int, int]]:
    """The rows, read one by one. Those of another width are padded or cut, and listed."""
    width = len(headers)
    named = max((index + 1 for index, header in enumerate(headers) if header), default=1)
    schema = pa.schema([(str(index), pa.string()) for index in range(width)])
    rows = _rows(data, offset, separator, header_lines + 1, name)
    batches, widths = [], {}
    lines: list[int] = []
    while batch := list(islice(rows, _BATCH)):
        for line, last_line, row in batch:
            if last_line > line and any(cell.count(separator) >= max(named - 1, 2) for cell in row):
                raise _open_quote(name, line)
            if len(row) != width:
                if len(row) < named or "".join(row[width:]).strip():
                    widths[len(lines)] = len(row)
                row[:] = (row + [""] * width)[:width]
            lines.append(line)
        batches.append(pa.record_batch(list(map(list, zip(*(row for _, _, row in batch), strict=True))), schema))
    return pa.Table.from_batches(batches, schema), np.array(lines, dtype=np.int32), widths
