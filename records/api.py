"""The reader, for a user's own script."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

import pandas as pd

from sojourn.common.calendar_arrays import to_datetimes
from sojourn.common.errors import InputError
from sojourn.common.results import delivered
from sojourn.records.files.sources import Source
from sojourn.records.reader import Records
from sojourn.settings.reading import Reading
from sojourn.settings.signatures import chosen_settings, takes_settings


@dataclass(frozen=True, eq=False)
class Table:
    """`rows` is indexed by line in the file; `rejected` has the layout of rejected.csv."""

    rows: pd.DataFrame
    rejected: pd.DataFrame


@takes_settings(Reading)
def read_table(
    source: Source,
    columns: Mapping[str, Literal["date", "number", "text"]],
    *,
    column: Mapping[str, str] | Sequence[str] | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    date_order: Literal["dmy", "mdy", "ymd"] | None = None,
    century_start: int | None = None,
    date_origin: Literal["excel", "sas"] | None = None,
    decimal: Literal["point", "comma"] | None = None,
    blank_segment: str | None = None,
    max_rejected: float = 0.01,
) -> Table:
    """Read the named columns of a CSV, Excel, Parquet or SAS file as the commands do.

    `settings` are the reading settings: `column`, `sheet`, `date_order` and so on.
    """
    settings = chosen_settings(locals(), Reading)
    if unknown := set(columns.values()) - {"date", "number", "text"}:
        raise InputError(f"'{unknown.pop()}' is not a kind of column. Use date, number or text.")
    records = Records(source, list(columns), Reading.parse(settings))
    records.require(*columns)
    dates, numbers, texts = ([name for name in columns if columns[name] == kind] for kind in ("date", "number", "text"))
    values = {name: to_datetimes(days) for name, days in records.dates(*dates).items()}
    values |= records.numbers(*numbers)
    values |= {name: records.labels(name, "").values() for name in texts}
    _, rejected = records.close()
    frame = pd.DataFrame(values, index=pd.Index(records.grid.lines, name="line"), columns=list(columns))
    return delivered(Table(frame[records.in_use], rejected), records.notices)
