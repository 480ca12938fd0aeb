"""The reader, for a user's own script."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from sojourn.common.calendar_arrays import to_datetimes
from sojourn.common.results import delivered
from sojourn.records.files.sources import Sources
from sojourn.records.messages import reader as messages
from sojourn.records.reader import Records
from sojourn.settings.reading import Reading
from sojourn.settings.signatures import chosen_settings, takes_settings


@dataclass(frozen=True, eq=False)
class Table:
    """The columns that `read_table` was asked for, and the rows that it could not read.

    Attributes:
        rows: The valid rows, indexed by their line in the file. An empty cell is NaT, NaN or "", by its kind.
        rejected: The others, as in rejected.csv: line, reason, column and value, then the row as the file has it.
    """

    rows: pd.DataFrame
    rejected: pd.DataFrame


@takes_settings(Reading)
def read_table(
    source: Sources,
    columns: Mapping[str, Literal["date", "number", "text"]],
    *,
    column: Mapping[str, str] | Sequence[str] | None = None,
    where: str | Sequence[str] = (),
    sheet: str | None = None,
    hidden_rows: Literal["read", "skip"] | None = None,
    encoding: str | None = None,
    date_order: Literal["dmy", "mdy", "ymd"] | None = None,
    century_start: int | None = None,
    date_origin: Literal["excel", "excel-1904", "sas"] | None = None,
    time_zone: str | None = None,
    decimal: Literal["point", "comma"] | None = None,
    blank_segment: str | None = None,
    max_rejected: float = 0.01,
) -> Table:
    """Read some columns of a CSV, Excel, OpenDocument, Parquet or SAS file, as the commands do.

    A header is found whatever its case, accents and punctuation. A row with a cell that cannot be read is rejected,
    under a warning, and the file is refused if more than `max_rejected` of its rows are. See docs/inputs.md.

    Args:
        source: The path of the file, or a DataFrame. A path such as "book.xlsx#claims" names a sheet too. The rows
            of a list of them are read as one table.
        columns: The kind of each column to read: "date", "number" or "text". The file must have them all.

    Returns:
        The rows that were read, and those that were rejected.

    Example:
        >>> from pathlib import Path
        >>> _ = Path("claims.csv").write_text("Date de survenance;IJ\\n03/04/2020;1 234,50\\n25/04/2020;50\\n")
        >>> read_table("claims.csv", {"start_date": "date", "daily_benefit": "number"}).rows
             start_date  daily_benefit
        line
        2    2020-04-03         1234.5
        3    2020-04-25           50.0
    """
    settings = chosen_settings(locals(), Reading)
    for kind in columns.values():
        if kind not in ("date", "number", "text"):
            raise messages.unknown_kind_of_column(kind)
    records = Records(source, list(columns), Reading.parse(settings))
    records.require(*columns)
    values = _read_columns(records, columns)
    _, rejected = records.close()
    frame = pd.DataFrame(values, index=pd.Index(records.grid.lines, name="line"), columns=list(columns))
    return delivered(Table(rows=frame[records.in_use], rejected=rejected), records.notices)


def _read_columns(records: Records, kinds: Mapping[str, str]) -> dict[str, np.ndarray]:
    """The dates are read together, and so are the numbers, so that one column can settle how another is spelt."""
    dates = [name for name, kind in kinds.items() if kind == "date"]
    numbers = [name for name, kind in kinds.items() if kind == "number"]
    texts = [name for name, kind in kinds.items() if kind == "text"]
    values = {name: to_datetimes(days) for name, days in records.dates(*dates).items()}
    values |= records.numbers(*numbers)
    values |= {name: records.labels(name, "").values() for name in texts}
    return values
