"""A very long table, in parts that are each read as a file would be, so that its text is never in memory at once."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import BinaryIO

import pandas as pd
import pyarrow as pa
import pyarrow.parquet

from sojourn.common.files import MAX_BYTES
from sojourn.records.cells.headers import WantedColumns
from sojourn.records.files import magic_bytes
from sojourn.records.files.delimited import first_lines, read_delimited
from sojourn.records.files.grid import Grid, check_size
from sojourn.records.files.messages import formats as messages
from sojourn.records.files.sources import DATAFRAME_NAME, Part, Source
from sojourn.records.files.two_row_headers import with_whole_headers
from sojourn.records.files.typed import INT96_UNIT, read_arrow_table, read_frame
from sojourn.records.layout import empty_rows
from sojourn.settings.reading import Reading

# The size of a part: in rows for a typed table, and in bytes for text.
ROWS = 2**19
BYTES = 2**24
_BYTES_SAMPLED = 4096
_BYTES_IN_A_PARQUET_BUFFER = 2**20
# A quotation mark that is still open after so many more lines is a stray one.
_MOST_LINES_TO_CLOSE_A_CELL = 998
# A block of nothing but these holds no row: spaces, separators, and the mark that ends an old Windows file.
_FILLER = b" \t\r\n,;|\x1a"


def parts_of(source: Source, wanted: WantedColumns, reading: Reading) -> Iterator[Source | Part]:
    """The parts of a table, whose rows keep the lines that they have in the whole.

    Only DataFrames, Parquet and plain text are cut. Any other source, and any short file, comes back as it is.
    """
    if isinstance(source, pd.DataFrame):
        yield from _parts_of_frame(source, reading.time_zone)
        return
    path = Path(source)
    try:
        # A file that is missing or over the limit is left to the usual reader, which words its refusal.
        is_long = path.is_file() and BYTES < path.stat().st_size <= MAX_BYTES
        if not is_long or reading.sheet:
            yield source
            return
        with path.open("rb") as stream:
            sample = stream.read(min(BYTES, _BYTES_SAMPLED))
        if sample.startswith(magic_bytes.PARQUET):
            yield from _parts_of_parquet(path, reading.time_zone)
        elif _is_plain_text(sample):
            yield from _parts_of_text(path, wanted, reading.encoding)
        else:
            yield source
    except (OSError, pa.ArrowException) as error:
        raise messages.unreadable_file(path, error) from None


def _is_plain_text(sample: bytes) -> bool:
    """Whether the file can be cut at its line feeds. Archives, workbooks, SAS tables and UTF-16 all hold null bytes."""
    return b"\n" in sample and b"\0" not in sample and not sample.startswith(b"HEADER RECORD")


def _parts_of_frame(frame: pd.DataFrame, time_zone: str | None) -> Iterator[Part]:
    check_size(DATAFRAME_NAME, *frame.shape)
    # A frame with no rows still gives one part, for the reader to refuse.
    for rows_before in range(0, max(len(frame), 1), ROWS):
        grid = read_frame(frame.iloc[rows_before : rows_before + ROWS], DATAFRAME_NAME, time_zone)
        yield Part(DATAFRAME_NAME, _moved_down(grid, rows_before))


def _parts_of_parquet(path: Path, time_zone: str | None) -> Iterator[Part]:
    with pyarrow.parquet.ParquetFile(
        path, pre_buffer=False, buffer_size=_BYTES_IN_A_PARQUET_BUFFER, coerce_int96_timestamp_unit=INT96_UNIT
    ) as file:
        check_size(path.name, file.metadata.num_rows, file.metadata.num_columns)
        rows_before = 0
        for batch in file.iter_batches(ROWS):
            grid = read_arrow_table(pa.Table.from_batches([batch]), time_zone)
            yield Part(path.name, _moved_down(grid, rows_before))
            rows_before += len(batch)


def _moved_down(grid: Grid, rows_before: int) -> Grid:
    return replace(grid, lines=grid.lines + rows_before)


def _parts_of_text(path: Path, wanted: WantedColumns, encoding: str | None) -> Iterator[Part]:
    """The table of a text file, in parts of 16 MiB, each extended to the end of a line and of any quoted cell.

    The first part holds the header. A copy of it, with any title above it, is put before each later block, and the
    columns are named as in the first part, since a header may go on in the row below. `lines_before` counts the lines
    below the header that earlier blocks held, so that rows keep their line in the file.
    """
    with path.open("rb") as stream:
        blocks = _blocks(stream)
        data, first = _first_part(blocks, path.name, wanted, encoding)
        yield Part(path.name, first)
        if len(first.lines) == 0:
            return
        header = first_lines(data, first.lines[0] - 1)
        whole_headers = with_whole_headers(first, wanted, path.name).headers
        lines_before = data.count(b"\n") - header.count(b"\n")
        del data, first

        for block in blocks:
            if block.strip(_FILLER):
                grid = read_delimited(header + block, path.name, wanted, encoding, skipped=lines_before)
                check_size(path.name, lines_before + len(grid.lines), len(grid.headers))
                yield Part(path.name, replace(grid, headers=whole_headers, above=()))
            lines_before += block.count(b"\n")


def _blocks(stream: BinaryIO) -> Iterator[bytes]:
    for block in iter(lambda: stream.read(BYTES) + stream.readline(), b""):
        yield b"".join([block, *_lines_to_close_cell(block, stream)])


def _first_part(blocks: Iterator[bytes], name: str, wanted: WantedColumns, encoding: str | None) -> tuple[bytes, Grid]:
    """The bytes and the table of as many blocks as it takes to reach the rows of data; or of all, if there are none."""
    taken = []
    for block in blocks:
        taken.append(block)
        if block.strip(_FILLER):
            data = b"".join(taken)
            grid = read_delimited(data, name, wanted, encoding)
            # The first row below the header may be its second row.
            if not empty_rows(grid)[1:].all():
                return data, grid
    data = b"".join(taken)
    return data, read_delimited(data, name, wanted, encoding)


def _lines_to_close_cell(block: bytes, stream: BinaryIO) -> list[bytes]:
    """The next lines of the file, if the block ends inside a cell, which an odd number of quotation marks shows."""
    lines: list[bytes] = []
    quotation_marks = block.count(b'"')
    while quotation_marks % 2 == 1 and len(lines) < _MOST_LINES_TO_CLOSE_A_CELL:
        line = stream.readline()
        if not line:
            break
        lines.append(line)
        quotation_marks += line.count(b'"')
    return lines
