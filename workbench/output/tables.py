"""Results as the bytes of CSV and JSON files."""

import io
import json
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any

import pandas as pd
import pyarrow as pa
import pyarrow.csv

from sojourn.common.notices import Notice

_LONG = 20_000


def csv_bytes(frame: pd.DataFrame) -> bytes:
    if len(frame) > _LONG:
        # Arrow is ten times faster, but quotes all text or none, and has its own way with dates and booleans.
        with suppress(pa.ArrowException):
            table, stream = pa.Table.from_pandas(frame, preserve_index=False), io.BytesIO()
            if all(kind in (pa.float64(), pa.int64(), pa.string()) for kind in table.schema.types):
                stream.write(csv_bytes(frame[:0]))
                pyarrow.csv.write_csv(
                    table, stream, pyarrow.csv.WriteOptions(include_header=False, quoting_style="none")
                )
                return stream.getvalue()
    return frame.to_csv(index=False, lineterminator="\n").encode()


def csv_files(tables: Mapping[str, pd.DataFrame]) -> dict[str, bytes]:
    return {f"{name}.csv": csv_bytes(table) for name, table in tables.items()}


def json_bytes(values: Mapping[str, Any]) -> bytes:
    return (json.dumps(values, indent=2, ensure_ascii=False, allow_nan=False) + "\n").encode()


def notices_table(notices: Iterable[Notice]) -> pd.DataFrame:
    return pd.DataFrame([(each.level, each.code, str(each)) for each in notices], columns=["level", "code", "message"])
