"""Tables whose columns have types: Parquet, SAS and DataFrames."""

from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from sojourn.common.errors import InputError
from sojourn.records.cells.text import tidy
from sojourn.records.files.buffers import lent
from sojourn.records.files.grid import Column, Grid, check_size, mixed_column


def read_frame(frame: pd.DataFrame, name: str) -> Grid:
    check_size(name, *frame.shape)
    columns = [_from_series(series) for _, series in frame.items()]
    return Grid([tidy(str(header)) for header in frame.columns], columns, np.arange(len(frame)) + 1)


def read_parquet(data: bytes, name: str) -> Grid:
    import pyarrow.parquet

    def read(stream: pa.BufferReader) -> pa.Table:
        file = pyarrow.parquet.ParquetFile(stream)
        check_size(name, file.metadata.num_rows, file.metadata.num_columns)
        return file.read()

    if isinstance(table := lent(data, 0, read), Exception):
        raise InputError(f"{name} cannot be read as Parquet ({table}). Extract it again.")
    return read_table(table)


def read_table(table: pa.Table) -> Grid:
    columns = [_from_arrow(values) for values in table.columns]
    return Grid([tidy(header) for header in table.column_names], columns, np.arange(table.num_rows) + 1)


def read_sas(data: bytes, name: str, encoding: str | None, *, transport: bool) -> Grid:
    import pyreadstat

    read = pyreadstat.read_xport if transport else pyreadstat.read_sas7bdat
    # The library wants a path, and `data` may come out of a gzip file.
    with TemporaryDirectory() as folder:
        path = Path(folder, "table")
        path.write_bytes(data)
        try:
            frame, _ = read(str(path), encoding=encoding)
        except (pyreadstat.ReadstatError, pyreadstat.PyreadstatError, UnicodeDecodeError, OverflowError) as error:
            raise InputError(
                f"{name} cannot be read as a SAS table ({error}). Give its --encoding, or export it as CSV."
            ) from None
    return replace(read_frame(frame, name), date_origin="sas")


def _from_series(series: pd.Series) -> Column:
    try:
        values = pa.array(series, from_pandas=True)
    except (pa.ArrowException, OverflowError):
        return mixed_column(series.astype(object).where(series.notna(), None))
    return _from_arrow(values if isinstance(values, pa.ChunkedArray) else pa.chunked_array([values]))


def _from_arrow(values: pa.ChunkedArray) -> Column:
    if pa.types.is_dictionary(values.type):
        values = values.cast(values.type.value_type)
    numbers = None
    if pa.types.is_integer(values.type) or pa.types.is_floating(values.type) or pa.types.is_decimal(values.type):
        numbers = values.cast(pa.float64(), safe=False).to_numpy()
        known = numbers[~np.isnan(numbers)]
        if pa.types.is_floating(values.type) and np.all((known == np.trunc(known)) & (np.abs(known) < 2**62)):
            # An identifier stored as a float keeps all its digits.
            values = pa.chunked_array([pa.array(numbers, from_pandas=True).cast(pa.int64())])
    elif pa.types.is_timestamp(values.type):
        values = values.cast(pa.date32())
    try:
        return Column(pc.fill_null(values.cast(pa.string()), ""), numbers)
    except pa.ArrowException:
        return mixed_column(values.to_pylist())
