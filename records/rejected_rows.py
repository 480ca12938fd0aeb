"""rejected.csv: each rejected row as the file had it, after its line and its reason."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
import pyarrow as pa

from sojourn.records.files.grid import Grid
from sojourn.records.ledger import Ledger


def rejected_rows(grid: Grid, ledger: Ledger, positions: Mapping[str, int]) -> pd.DataFrame:
    """The columns line, reason, column and value, then every column of the file that has a header.

    `column` and `value` give the cell at fault, and are empty where it is the row as a whole. `positions` gives the
    column of each field. Where several sheets or files are read, a last column `file` says which.
    """
    is_rejected = ledger.is_rejected
    rows = np.flatnonzero(is_rejected)
    cells_by_column = _cells_of(grid, is_rejected)
    english = {rule.reason: str(rule.reason) for rule in ledger.rules()}

    faults = []
    for rank, ruling in enumerate(ledger.rulings_of(rows)):
        header = value = ""
        if ruling.field is not None and ruling.field in positions:
            position = positions[ruling.field]
            header = str(grid.headers[position])
            value = cells_by_column[position][rank]
        faults.append((grid.lines[rows[rank]], english[ruling.reason], header, value))
    columns = dict(pd.DataFrame(faults, columns=["line", "reason", "column", "value"]).items())

    for position, header in enumerate(grid.headers):
        if header:
            # A header that is taken is followed by the number of its column in the file.
            distinct_header = f"{header} ({position + 1})" if header in columns else str(header)
            columns[distinct_header] = pd.Series(cells_by_column[position], dtype=object)
    if len(grid.origins) > 1:
        names = np.array([origin.name for origin in grid.origins], dtype=object)
        columns["file"] = pd.Series(names[grid.origin_of_row()[rows]], dtype=object)
    return pd.DataFrame(columns)


def _cells_of(grid: Grid, rows: np.ndarray) -> list[list[str]]:
    """For each column, its cells in the rows of this mask."""
    if not rows.any():
        return [[] for _ in grid.columns]
    # Arrow's take() would first join the chunks of each column, which is a copy of the whole file. filter() does not.
    mask = pa.array(rows)
    return [column.cells.filter(mask).to_pylist() for column in grid.columns]
