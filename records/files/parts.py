"""A very long table, in parts that are each read as a file would be."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import pandas as pd
import pyarrow as pa
import pyarrow.parquet

from sojourn.common.errors import InputError
from sojourn.common.files import MAX_BYTES
from sojourn.records.cells.headers import Wanted
from sojourn.records.files.delimited import read_delimited
from sojourn.records.files.grid import check_size
from sojourn.records.files.sources import Part, Source
from sojourn.records.files.typed import read_frame, read_table
from sojourn.settings.reading import Reading

ROWS, BYTES = 2**19, 2**24


def parts_of(source: Source, wanted: Wanted, reading: Reading) -> Iterator[Source | Part]:
    """Only DataFrames, Parquet and plain text are cut. Anything else, and anything short, comes whole."""
    if isinstance(source, pd.DataFrame):
        check_size("DataFrame", *source.shape)
        for start in range(0, max(len(source), 1), ROWS):
            grid = read_frame(source.iloc[start : start + ROWS], "DataFrame")
            yield Part("DataFrame", replace(grid, lines=grid.lines + start))
        return
    path = Path(source)
    try:
        if not (path.is_file() and BYTES < path.stat().st_size <= MAX_BYTES) or reading.sheet:
            yield source
            return
        with path.open("rb") as stream:
            head = stream.read(min(BYTES, 4096))
        if head.startswith(b"PAR1"):
            yield from _batches(path)
        elif b"\0" in head or b"\n" not in head or head.startswith(b"HEADER RECORD"):
            yield source
        else:
            yield from _blocks(path, wanted, reading)
    except (OSError, pa.ArrowException) as error:
        raise InputError(f"{path} cannot be read ({error}).") from None


def _batches(path: Path) -> Iterator[Part]:
    with pyarrow.parquet.ParquetFile(path, pre_buffer=False, buffer_size=2**20) as file:
        check_size(path.name, file.metadata.num_rows, file.metadata.num_columns)
        done = 0
        for batch in file.iter_batches(ROWS):
            grid = read_table(pa.Table.from_batches([batch]))
            yield Part(path.name, replace(grid, lines=grid.lines + done))
            done += len(batch)


def _blocks(path: Path, wanted: Wanted, reading: Reading) -> Iterator[Part]:
    header, done = b"", 0
    with path.open("rb") as stream:
        while block := stream.read(BYTES) + stream.readline():
            # An odd number of quotation marks leaves a cell open.
            lines, quotes = [header, block], block.count(b'"')
            while quotes % 2 and len(lines) < 1000 and (line := stream.readline()):
                lines.append(line)
                quotes += line.count(b'"')
            if header and not block.strip(b" \t\r\n,;|\x1a"):
                done += block.count(b"\n")
                continue
            data = b"".join(lines)
            grid = read_delimited(data, path.name, wanted, reading.encoding, done)
            header = header or b"".join(data[: 2**21].splitlines(keepends=True)[: grid.lines[0] - 1])
            done += data.count(b"\n") - header.count(b"\n")
            check_size(path.name, done, len(grid.headers))
            yield Part(path.name, grid)
