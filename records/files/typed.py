"""Tables whose columns have types: Parquet, SAS and DataFrames.

Their cells become text, as those of any file do. Their numbers are kept beside it, so that none is rounded or reread.
"""

import codecs
from dataclasses import replace
from datetime import date, datetime
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from sojourn.common.days import day_number
from sojourn.records.cells.text import tidy
from sojourn.records.cells.times_of_day import DAY, HOUR
from sojourn.records.files.buffers import read_with_arrow
from sojourn.records.files.grid import Column, Grid, check_size, mixed_column
from sojourn.records.files.messages import formats as messages
from sojourn.records.files.sas_formats import with_dates

# A whole float below this is sure to fit in an integer of 64 bits.
_LARGEST_WHOLE_FLOAT = 2**62
# Spark and Hive write timestamps as INT96. In Arrow's default of nanoseconds, 31/12/9999 would overflow to 1816.
INT96_UNIT = "ms"
# Arrow knows no summer time from this instant on, and so gives a midnight of summer as 23:00 on the day before.
_END_OF_SUMMER_TIME = day_number(date(2038, 1, 1)) * DAY
_TICKS_A_SECOND = {"s": 1, "ms": 10**3, "us": 10**6, "ns": 10**9}
# Where no time of day has this share of a column, they are true times, and not midnights of another zone.
_SHARE_OF_A_RECURRING_TIME = 0.01


def read_frame(frame: pd.DataFrame, name: str, time_zone: str | None = None) -> Grid:
    """The columns of a DataFrame. Its index is not read, and its rows are numbered from 1."""
    check_size(name, *frame.shape)
    return Grid(
        headers=[tidy(str(header)) for header in frame.columns],
        columns=[_column_from_series(series, time_zone) for _, series in frame.items()],
        lines=np.arange(len(frame)) + 1,
    )


def read_arrow_table(table: pa.Table, time_zone: str | None) -> Grid:
    """The columns of an Arrow table, with its rows numbered from 1."""
    return Grid(
        headers=[tidy(header) for header in table.column_names],
        columns=[_column_from_arrow(values, time_zone) for values in table.columns],
        lines=np.arange(table.num_rows) + 1,
    )


def read_parquet(data: bytes, name: str, time_zone: str | None) -> Grid:
    """The table in the bytes of the Parquet file `name`. Its size is checked before it is unpacked."""
    import pyarrow.parquet

    def read(stream: pa.BufferReader) -> pa.Table:
        file = pyarrow.parquet.ParquetFile(stream, coerce_int96_timestamp_unit=INT96_UNIT)
        check_size(name, file.metadata.num_rows, file.metadata.num_columns)
        return file.read()

    table = read_with_arrow(data, offset=0, read=read)
    if isinstance(table, Exception):
        raise messages.damaged_parquet(name, table)
    return read_arrow_table(table, time_zone)


def read_sas(data: bytes, name: str, encoding: str | None, *, transport: bool) -> Grid:
    """The table in the bytes of the SAS file `name`: an xpt file if `transport`, and otherwise a sas7bdat."""
    import pyreadstat

    read = pyreadstat.read_xport if transport else pyreadstat.read_sas7bdat
    if encoding is not None:
        # The library knows the names of iconv, which has ISO8859-1 but not Python's latin-1.
        encoding = codecs.lookup(encoding).name
    # The library wants a path, and `data` may come out of a gzip file.
    with TemporaryDirectory() as folder:
        path = Path(folder, "table")
        path.write_bytes(data)
        try:
            frame, metadata = read(str(path), encoding=encoding, disable_datetime_conversion=True)
        except (pyreadstat.ReadstatError, pyreadstat.PyreadstatError, UnicodeDecodeError, OverflowError) as error:
            raise messages.unreadable_sas(name, error) from None
    return replace(read_frame(with_dates(frame, metadata.original_variable_types), name), date_origin="sas")


def _column_from_series(series: pd.Series, time_zone: str | None) -> Column:
    """A column of a DataFrame, through Arrow wherever Arrow can hold it."""
    if isinstance(series.dtype, pd.PeriodDtype):
        # Arrow would give the number of each period.
        series = series.astype(str).where(series.notna(), None)
    try:
        values = pa.array(series, from_pandas=True)
    except (pa.ArrowException, OverflowError):
        # The column mixes types, or holds integers that are too large for Arrow.
        return mixed_column(series.astype(object).where(series.notna(), None))
    if series.dtype == object and _was_altered(series, values.type):
        values = pa.array(series.map(str, na_action="ignore"), pa.string(), from_pandas=True)
    if not isinstance(values, pa.ChunkedArray):
        values = pa.chunked_array([values])
    return _column_from_arrow(values, time_zone)


def _was_altered(objects: pd.Series, arrow_type: pa.DataType) -> bool:
    """Arrow gives all objects the type of the first: its zone, or its lack of a time. Either may change their day."""
    if pa.types.is_timestamp(arrow_type):
        return arrow_type.tz is not None
    return pa.types.is_date(arrow_type) and datetime in set(map(type, objects))


def _column_from_arrow(values: pa.ChunkedArray, time_zone: str | None) -> Column:
    """The text of each value, and the value itself if the column is numeric."""
    if pa.types.is_dictionary(values.type):
        values = values.cast(values.type.value_type)
    numbers = None
    if pa.types.is_integer(values.type) or pa.types.is_floating(values.type) or pa.types.is_decimal(values.type):
        numbers = values.cast(pa.float64(), safe=False).to_numpy()
        if pa.types.is_floating(values.type) and _are_whole(numbers):
            # An identifier that is stored as a float keeps all its digits, where Arrow would write 1.2345e+14.
            values = pa.chunked_array([pa.array(numbers, from_pandas=True).cast(pa.int64())])
    elif pa.types.is_timestamp(values.type):
        values = _timestamps_as_text(values, time_zone)
    elif pa.types.is_date(values.type):
        values = _timestamps_as_text(values.cast(pa.timestamp("s"), safe=False), time_zone)
    try:
        return Column(pc.fill_null(values.cast(pa.string()), ""), numbers)
    except pa.ArrowException:
        # Arrow has no text for some types, such as lists.
        return mixed_column(values.to_pylist())


def _timestamps_as_text(values: pa.ChunkedArray, time_zone: str | None) -> pa.ChunkedArray:
    """In ISO form. The time of day is kept only where it may change the day, as `cells/time_zones.py` decides.

    A column in a zone other than UTC gives its local days. So does one with no zone, whose times are all midnight or
    are true times of day. True times in UTC are kept only if the user names a `time_zone`: nearly all of them differ,
    which makes them slow to read.
    """
    is_null = values.is_null().to_numpy()
    ticks = pc.fill_null(values.cast(pa.int64()), 0).to_numpy()
    # A date that no calendar holds becomes the first or the last that one does, and both mean that there is none.
    seconds = np.clip(
        ticks // _TICKS_A_SECOND[values.type.unit], day_number(date.min) * DAY, day_number(date.max) * DAY
    )
    times = (seconds % DAY)[~is_null]
    instants = pa.array(seconds, pa.timestamp("s", values.type.tz), mask=is_null)
    plain = instants.cast(pa.timestamp("s"))

    may_be_midnights = times.any() and np.bincount(times)[1:].max() >= _SHARE_OF_A_RECURRING_TIME * len(times)
    if values.type.tz is None:
        return pa.chunked_array([(plain if may_be_midnights else plain.cast(pa.date32())).cast(pa.string())])
    local = pc.local_timestamp(instants)
    keeps_times = may_be_midnights or (times.any() and time_zone is not None)
    if keeps_times and local.equals(plain):
        return pa.chunked_array([pc.binary_join_element_wise(plain.cast(pa.string()), "Z", "")])
    local_seconds = pc.fill_null(local.cast(pa.int64()), 0).to_numpy()
    is_summer_midnight = (local_seconds >= _END_OF_SUMMER_TIME) & (local_seconds % DAY == DAY - HOUR)
    local = pa.array(np.where(is_summer_midnight, local_seconds + HOUR, local_seconds), pa.timestamp("s"), mask=is_null)
    return pa.chunked_array([local.cast(pa.date32()).cast(pa.string())])


def _are_whole(numbers: np.ndarray) -> bool:
    known = numbers[~np.isnan(numbers)]
    return bool(np.all((known == np.trunc(known)) & (np.abs(known) < _LARGEST_WHOLE_FLOAT)))
