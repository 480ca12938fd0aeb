"""Opening a file by what it holds, whatever its extension."""

import gzip
import hashlib
import io
import zlib
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple, TypeAlias

import pandas as pd

from sojourn.common.files import MAX_BYTES, PathLike, read_hashed
from sojourn.records.cells.headers import WantedColumns
from sojourn.records.files import magic_bytes
from sojourn.records.files.delimited import read_delimited
from sojourn.records.files.grid import Grid
from sojourn.records.files.messages import sources as messages
from sojourn.records.files.typed import read_frame, read_parquet, read_sas
from sojourn.settings.reading import Reading

# What a user may give as a table.
Source: TypeAlias = PathLike | pd.DataFrame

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
    """The name of a file without its folder, the digest of its bytes, and its cells."""

    name: str
    sha256: str
    grid: Grid


class SheetPath(NamedTuple):
    """A file, and the sheet that its path names, if any."""

    path: Path
    sheet: str | None


def open_grid(source: Source | Part, wanted: WantedColumns, reading: Reading) -> OpenedTable:
    """The cells of a file or a DataFrame. `wanted` serves to find the separator, the sheet and the header row."""
    if isinstance(source, Part):
        return OpenedTable(source.name, sha256="", grid=source.grid)
    if isinstance(source, pd.DataFrame):
        grid = read_frame(source, DATAFRAME_NAME)
        return OpenedTable(DATAFRAME_NAME, sha256=_digest_of_cells(grid), grid=grid)

    path, sheet_in_path = split_sheet(source)
    sheet = sheet_in_path if sheet_in_path else reading.sheet
    # The digest is computed on another core while this one reads the cells.
    with ThreadPoolExecutor(1) as pool:
        data, digest = read_hashed(path, pool)
        if data.startswith(magic_bytes.GZIP):
            data = _unpack_gzip(data, path.name)
        grid = _read_by_format(data, path.name, wanted, sheet, reading.encoding)
        return OpenedTable(path.name, sha256=digest.result(), grid=grid)


def split_sheet(source: PathLike) -> SheetPath:
    """`tables.xlsx#passage` names a sheet, for the files that --sheet does not reach.

    A file whose own name holds a # is left alone.
    """
    path = Path(source)
    file_name, _, sheet = path.name.rpartition("#")
    if not file_name or path.exists():
        return SheetPath(path, sheet=None)
    return SheetPath(path.with_name(file_name), sheet)


def _read_by_format(data: bytes, name: str, wanted: WantedColumns, sheet: str | None, encoding: str | None) -> Grid:
    """Whatever is in no other known format is read as delimited text."""
    if data.startswith(magic_bytes.WORKBOOKS):
        # Its libraries are loaded only when they are needed.
        from sojourn.records.files.workbooks import read_workbook

        return read_workbook(data, name, wanted, sheet)[0]
    if sheet is not None:
        raise messages.not_a_workbook(name, sheet)
    if data.startswith(magic_bytes.PARQUET):
        return read_parquet(data, name)
    if data.startswith(magic_bytes.SAS_TRANSPORT):
        return read_sas(data, name, encoding, transport=True)
    if magic_bytes.is_sas_table(data):
        return read_sas(data, name, encoding, transport=False)
    if magic_bytes.is_unsupported(data):
        raise messages.not_a_table(name)
    return read_delimited(data, name, wanted, encoding)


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
