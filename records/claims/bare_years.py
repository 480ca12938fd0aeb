"""A column of dates that holds only years, such as 1985. They would otherwise pass for counts of days."""

import re
from collections.abc import Sequence

import numpy as np

from sojourn.records.claims.messages import dates as messages
from sojourn.records.reader import Records

_YEAR = re.compile(r"\s*(?:19|20)\d\d(?:[.,]0+)?\s*")
# A column is judged on its first rows, so that a long file costs no more than a short one.
_ROWS_SAMPLED = 200


def read_dates(
    records: Records, *names: str, required: Sequence[str] = (), lenient: Sequence[str] = ()
) -> dict[str, np.ndarray]:
    """As `Records.dates`, but a column is refused if most of its first cells are years from 1900 to 2099."""
    rows = np.flatnonzero(records.in_use[:_ROWS_SAMPLED]).tolist()
    for name in names:
        if name in records:
            cells = records.grid.columns[records.positions[name]].cells[:_ROWS_SAMPLED].to_pylist()
            filled = [row for row in rows if cells[row].strip()]
            years = [row for row in filled if _YEAR.fullmatch(cells[row])]
            if len(years) > len(filled) / 2:
                raise messages.years_for_dates(records.place(name, years[0]))
    return records.dates(*names, required=required, lenient=lenient)
