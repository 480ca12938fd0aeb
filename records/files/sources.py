"""Opening a file by what it holds, whatever its extension."""

import gzip
import hashlib
import io
import os
import zlib
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple, TypeAlias

import pandas as pd

from sojourn.common.files import MAX_BYTES, PathLike, read_hashed
from sojourn.records.audit import InputFile
from sojourn.records.cells.headers import WantedColumns
from sojourn.records.files import magic_bytes
from sojourn.records.files.delimited import read_delimited
from sojourn.records.files.grid import Grid
from sojourn.records.files.messages import sources as messages
from sojourn.records.files.stacking import stacked_grid
from sojourn.records.files.two_row_headers import with_whole_headers
from sojourn.records.files.typed import read_frame, read_parquet, read_sas
from sojourn.settings.reading import Reading

# What a user may give as a table.
Source: TypeAlias = PathLike | pd.DataFrame
# One such table, or several whose rows are read as one.
Sources: TypeAlias = Source | Sequence[Source]

ALL_SHEETS = "*"
# What messages and audits call a table that has no file.
DATAFRAME_NAME = "DataFrame"
_BYTES_UNPACKED_AT_ONCE = 2**24
# ASCII's separators of units and of records, which cells do not hold.
_END_OF_CELL = "\x1f"
_END_OF_COLUMN = "\x1e"


@dataclass(frozen=True)
class Part:
    """Some rows of a long table, under the name of its file. A part has no digest."""

    name: str
    grid: Grid


class OpenedTable(NamedTuple):
    """The cells of one or several files, their `name` in messages, and the name and digest of each."""

    name: str
    files: tuple[InputFile, ...]
    grid: Grid


class SheetPath(NamedTuple):
    """A file, and the sheet that its path names, if any."""

    path: Path
    sheet: str | None


def open_grid(source: Sources | Part, wanted: WantedColumns, reading: Reading) -> OpenedTable:
    """The cells of a file or a DataFrame, or of several in turn.

    `wanted` serves to find the separator, the sheets and the header row, and to tell which columns are the same.
    """
    if isinstance(source, Part):
        grid = with_whole_headers(source.grid, wanted, source.name).from_file(source.name)
        return OpenedTable(source.name, (InputFile(source.name, sha256=""),), grid)

    sources = as_list(source)
    if not sources:
        raise messages.no_file()
    files: list[InputFile] = []
    grids: list[Grid] = []
    seen = set()
    for number, one_source in enumerate(sources, start=1):
        if isinstance(one_source, pd.DataFrame):
            frame_name = DATAFRAME_NAME if len(sources) == 1 else f"{DATAFRAME_NAME} {number}"
            file, sheets = _open_frame(one_source, frame_name, reading)
        else:
            file, sheets = _open_file(one_source, wanted, reading, among_several=len(sources) > 1)
        if any(other.name == file.name and other != file for other in files):
            # Two folders may each hold a file of this name.
            file = file._replace(name=f"{file.name} ({number})")
        for sheet in sheets:
            grid = sheet.from_file(file.name)
            if (file.sha256, sheet.sheet) in seen:
                raise messages.given_twice(grid.origins[0].name)
            seen.add((file.sha256, sheet.sheet))
            grids.append(grid)
        if file not in files:
            files.append(file)
    name = " + ".join(file.name for file in files)
    return OpenedTable(name, tuple(files), stacked_grid(grids, wanted, name))


def as_list(sources: Sources) -> list[Source]:
    """One source is a list of one."""
    if isinstance(sources, str) or not isinstance(sources, Sequence):
        return [sources]
    return list(sources)


def _open_frame(frame: pd.DataFrame, name: str, reading: Reading) -> tuple[InputFile, list[Grid]]:
    grid = read_frame(frame, name, reading.time_zone)
    return InputFile(name, _digest_of_cells(grid)), [grid]


def _open_file(
    source: PathLike, wanted: WantedColumns, reading: Reading, among_several: bool
) -> tuple[InputFile, list[Grid]]:
    """The table of a file, or those of the sheets that are read. Among several files, `--sheet` is for workbooks."""
    path, sheet_in_path = split_sheet(source)
    # The digest is computed on another core while this one reads the cells.
    with ThreadPoolExecutor(1) as pool:
        data, digest = read_hashed(path, pool)
        if data.startswith(magic_bytes.GZIP):
            data = _unpack_gzip(data, path.name)
        sheet = sheet_in_path if sheet_in_path else reading.sheet
        if data.startswith(magic_bytes.WORKBOOKS):
            # Its libraries are loaded only when they are needed.
            from sojourn.records.files.workbooks import read_workbook

            grids = read_workbook(data, path.name, wanted, sheet)
        elif sheet_in_path or (sheet not in (None, ALL_SHEETS) and not among_several):
            raise messages.not_a_workbook(path.name, str(sheet), in_path=bool(sheet_in_path))
        else:
            grids = [_read_by_format(data, path.name, wanted, reading)]
        return InputFile(path.name, digest.result()), [with_whole_headers(grid, wanted, path.name) for grid in grids]


def split_sheet(source: PathLike) -> SheetPath:
    """`tables.xlsx#passage` names a sheet, for the files that --sheet does not reach.

    A file whose own name holds a # is left alone.
    """
    path = Path(source)
    file_name, _, sheet = path.name.rpartition("#")
    # Unlike Path.exists, this does not raise an error in a locked folder, which the reading then names.
    if not file_name or os.path.lexists(path):
        return SheetPath(path, sheet=None)
    return SheetPath(path.with_name(file_name), sheet)


def _read_by_format(data: bytes, name: str, wanted: WantedColumns, reading: Reading) -> Grid:
    """Whatever is in no other known format is read as delimited text."""
    if data.startswith(magic_bytes.PARQUET):
        return read_parquet(data, name, reading.time_zone)
    if data.startswith(magic_bytes.SAS_TRANSPORT):
        return read_sas(data, name, reading.encoding, transport=True)
    if magic_bytes.is_sas_table(data):
        return read_sas(data, name, reading.encoding, transport=False)
    if magic_bytes.is_unsupported(data):
        raise messages.not_a_table(name)
    return read_delimited(data, name, wanted, reading.encoding)


def _unpack_gzip(data: bytes, name: str) -> bytes:
    """By blocks, so that a file that unpacks to more than the limit is refused before it fills the memory."""
    unpacked = io.BytesIO()
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as stream:
            for block in iter(lambda: stream.read(_BYTES_UNPACKED_AT_ONCE), b""):
                if unpacked.tell() + len(block) > MAX_BYTES:
                    raise messages.gzip_too_large(name, MAX_BYTES)
                unpacked.write(block)
    except (OSError, EOFError, zlib.error) as error:
        raise messages.damaged_gzip(name, error) from None
    return unpacked.getvalue()


def _digest_of_cells(grid: Grid) -> str:
    """A DataFrame has no bytes of its own, so the text of its headers and cells stands for them."""
    digest = hashlib.sha256()
    for header, column in zip(grid.headers, grid.columns, strict=True):
        digest.update(_END_OF_CELL.join([header, *column.cells.to_pylist(), _END_OF_COLUMN]).encode())
    return digest.hexdigest()
