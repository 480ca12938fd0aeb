"""Opening a file by what it holds, whatever its extension."""

import gzip
import hashlib
import io
import re
import zlib
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias

import pandas as pd

from sojourn.common.errors import InputError
from sojourn.common.files import MAX_BYTES, PathLike, read_hashed
from sojourn.records.cells.headers import Wanted
from sojourn.records.files.delimited import read_delimited
from sojourn.records.files.grid import Grid
from sojourn.records.files.typed import read_frame, read_parquet, read_sas
from sojourn.settings.reading import Reading

Source: TypeAlias = PathLike | pd.DataFrame
_SAS_MAGIC = bytes.fromhex("c2ea8160b31411cfbd92080009c7318c181f1011")


@dataclass(frozen=True)
class Part:
    """Some rows of a long table. It has no digest."""

    name: str
    grid: Grid


def open_grid(source: Source | Part, wanted: Wanted, reading: Reading) -> tuple[str, str, Grid]:
    """The name, SHA-256 and cells of a file or DataFrame."""
    if isinstance(source, Part):
        return source.name, "", source.grid
    if isinstance(source, pd.DataFrame):
        grid = read_frame(source, "DataFrame")
        return "DataFrame", _digest_of_cells(grid), grid
    path, sheet = split_sheet(source)
    reading = reading.model_copy(update={"sheet": sheet}) if sheet else reading
    with ThreadPoolExecutor(1) as pool:
        data, digest = read_hashed(path, pool)
        grid = _read(_unpacked(data, path.name), path.name, wanted, reading)
        return path.name, digest.result(), grid


def split_sheet(source: PathLike) -> tuple[Path, str | None]:
    """`tables.xlsx#passage` names a sheet, for the files that --sheet does not reach."""
    path = Path(source)
    name, mark, sheet = path.name.rpartition("#")
    return (path.with_name(name), sheet) if mark and name and not path.exists() else (path, None)


def _read(data: bytes, name: str, wanted: Wanted, reading: Reading) -> Grid:
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        from sojourn.records.files.workbooks import read_workbook

        return read_workbook(data, name, wanted, reading.sheet)
    if reading.sheet is not None:
        raise InputError(f"{name} is not a workbook, so it has no sheet '{reading.sheet}'. Remove --sheet.")
    if data.startswith(b"PAR1"):
        return read_parquet(data, name)
    if data[12:32] == _SAS_MAGIC or data.startswith(b"HEADER RECORD*******LIB"):
        return read_sas(data, name, reading.encoding, transport=data.startswith(b"HEADER"))
    if re.match(rb"%PDF|\x89PNG|7z\xbc\xaf|BZh\d|\xfd7zXZ|(\xef\xbb\xbf)?\s*<(\?xml|html|!doctype|table)", data, re.I):
        raise InputError(f"{name} is not a table that can be read. Save it as CSV, xlsx, ods, Parquet or SAS.")
    return read_delimited(data, name, wanted, reading.encoding)


def _unpacked(data: bytes, name: str) -> bytes:
    if not data.startswith(b"\x1f\x8b"):
        return data
    unpacked = io.BytesIO()
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as stream:
            while block := stream.read(2**24):
                if unpacked.tell() + len(block) > MAX_BYTES:
                    raise InputError(f"{name} unpacks to more than the limit of {MAX_BYTES // 2**20:,} MB.")
                unpacked.write(block)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"{name} is a damaged gzip file ({error}). Copy or compress it again.") from None
    return unpacked.getvalue()


def _digest_of_cells(grid: Grid) -> str:
    digest = hashlib.sha256()
    for header, column in zip(grid.headers, grid.columns, strict=True):
        digest.update("\x1f".join([header, *column.cells.to_pylist(), "\x1e"]).encode())
    return digest.hexdigest()
