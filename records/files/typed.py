"""Tables whose columns have types: Parquet, SAS and DataFrames.

Their cells become text, as those of any file do. Their numbers are kept beside it, so that none is rounded or reread.
"""

from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from sojourn.records.cells.text import tidy
from sojourn.records.files.buffers import read_with_arrow
from sojourn.records.files.grid import Column, Grid, check_size, mixed_column
from sojourn.records.files.messages import formats as messages

# A whole float below this is sure to fit in an integer of 64 bits.
_LARGEST_WHOLE_FLOAT = 2**62


def read_frame(frame: pd.DataFrame, name: str) -> Grid:
    """The columns of a DataFrame. Its index is not read, and its rows are numbered from 1."""
    check_size(name, *frame.shape)
    return Grid(
        headers=[tidy(str(header)) for header in frame.columns],
        columns=[_column_from_series(series) for _, series in frame.items()],
        lines=np.arange(len(frame)) + 1,
    )


def read_arrow_table(table: pa.Table) -> Grid:
    """The columns of an Arrow table, with its rows numbered from 1."""
    return Grid(
        headers=[tidy(header) for header in table.column_names],
        columns=[_column_from_arrow(values) for values in table.columns],
        lines=np.arange(table.num_rows) + 1,
    )


def read_parquet(data: bytes, name: str) -> Grid:
    """The table in the bytes of the Parquet file `name`. Its size is checked before it is unpacked."""
    import pyarrow.parquet

    def read(stream: pa.BufferReader) -> pa.Table:
        file = pyarrow.parquet.ParquetFile(stream)
        check_size(name, file.metadata.num_rows, file.metadata.num_columns)
        return file.read()

    table = read_with_arrow(data, offset=0, read=read)
    if isinstance(table, Exception):
        raise messages.damaged_parquet(name, table)
    return read_arrow_table(table)


def read_sas(data: bytes, name: str, encoding: str | None, *, transport: bool) -> Grid:
    """The table in the bytes of the SAS file `name`: an xpt file if `transport`, and otherwise a sas7bdat."""
    import pyreadstat

    read = pyreadstat.read_xport if transport else pyreadstat.read_sas7bdat
    # The library wants a path, and `data` may come out of a gzip file.
    with TemporaryDirectory() as folder:
        path = Path(folder, "table")
        path.write_bytes(data)
        try:
            frame, _ = read(str(path), encoding=encoding)
        except (pyreadstat.ReadstatError, pyreadstat.PyreadstatError, UnicodeDecodeError, OverflowError) as error:
            raise messages.unreadable_sas(name, error) from None
    return replace(read_frame(frame, name), date_origin="sas")


def _column_from_series(series: pd.Series) -> Column:
    try:
        values = pa.array(series, from_pandas=True)
    except (pa.ArrowException, OverflowError):
        # The column mixes types, or holds integers that are too large for Arrow.
        return mixed_column(series.astype(object).where(series.notna(), None))
    if not isinstance(values, pa.ChunkedArray):
        values = pa.chunked_array([values])
    return _column_from_arrow(values)


def _column_from_arrow(values: pa.ChunkedArray) -> Column:
    """The text of each value, and the value itself if the column is numeric. A timestamp keeps its local day."""
    if pa.types.is_dictionary(values.type):
        values = values.cast(values.type.value_type)
    numbers = None
    if pa.types.is_integer(values.type) or pa.types.is_floating(values.type) or pa.types.is_decimal(values.type):
        numbers = values.cast(pa.float64(), safe=False).to_numpy()
        if pa.types.is_floating(values.type) and _are_whole(numbers):
            # An identifier that is stored as a float keeps all its digits, where Arrow would write 1.2345e+14.
            values = pa.chunked_array([pa.array(numbers, from_pandas=True).cast(pa.int64())])
    elif pa.types.is_timestamp(values.type):
        values = values.cast(pa.date32())
    try:
        return Column(pc.fill_null(values.cast(pa.string()), ""), numbers)
    except pa.ArrowException:
        # Arrow has no text for some types, such as lists.
        return mixed_column(values.to_pylist())


def _are_whole(numbers: np.ndarray) -> bool:
    known = numbers[~np.isnan(numbers)]
    return bool(np.all((known == np.trunc(known)) & (np.abs(known) < _LARGEST_WHOLE_FLOAT)))
