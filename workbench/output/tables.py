"""Results as CSV, JSON and Parquet files."""

import io
import json
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path

import pandas as pd
import pyarrow as pa
import pyarrow.csv

from sojourn.common.causes import weight_of
from sojourn.common.notices import Notice
from sojourn.common.phrases import Language

_LONG_TABLE_ROWS = 20_000


def csv_bytes(frame: pd.DataFrame) -> bytes:
    """A table as CSV, in UTF-8, with every digit of its numbers.

    Arrow writes a long table ten times faster than pandas. But it has its own way with dates and booleans, and quotes
    all text or none. So it writes only numbers and text, and gives up if a cell needs quotes.
    """
    if len(frame) > _LONG_TABLE_ROWS:
        with suppress(pa.ArrowException):
            table = pa.Table.from_pandas(frame, preserve_index=False)
            if all(kind in (pa.float64(), pa.int64(), pa.string()) for kind in table.schema.types):
                stream = io.BytesIO()
                stream.write(csv_bytes(frame[:0]))
                options = pyarrow.csv.WriteOptions(include_header=False, quoting_style="none")
                pyarrow.csv.write_csv(table, stream, options)
                return stream.getvalue()
    return frame.to_csv(index=False, lineterminator="\n").encode()


def csv_files(tables: Mapping[str, pd.DataFrame]) -> dict[str, bytes]:
    return {f"{name}.csv": csv_bytes(table) for name, table in tables.items()}


def json_bytes(values: Mapping[str, object]) -> bytes:
    return (json.dumps(values, indent=2, ensure_ascii=False, allow_nan=False) + "\n").encode()


def notices_table(notices: Iterable[Notice], lang: Language = "en") -> pd.DataFrame:
    rows = [(notice.level, notice.code, notice.in_full.say(lang)) for notice in sorted(notices, key=weight_of)]
    return pd.DataFrame(rows, columns=["level", "code", "message"])


class ParquetInParts:
    """A Parquet file that is written one block of rows at a time. It is made only when the first block comes."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._writer: pa.parquet.ParquetWriter | None = None

    def write(self, rows: pa.Table) -> None:
        from pyarrow.parquet import ParquetWriter

        if self._writer is None:
            self._writer = ParquetWriter(self.path, rows.schema, compression="zstd")
        self._writer.write_table(rows)

    def label(self, synthetic: bool) -> None:
        if self._writer is not None:
            self._writer.add_key_value_metadata({"synthetic": str(synthetic).lower()})

    def close(self) -> None:
        if self._writer is not None:
            self._writer.close()
