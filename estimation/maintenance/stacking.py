"""One table out of the tables of several segments."""

from collections.abc import Mapping, Sequence

import pandas as pd

from sojourn.common.segments import Segment
from sojourn.estimation.maintenance import messages


def stacked(by: Sequence[str], tables: Mapping[Segment, pd.DataFrame]) -> pd.DataFrame:
    """The tables one below the other, with the columns `by` first, which hold the segment of each row."""
    if not tables:
        return pd.DataFrame(columns=list(by))
    whole = pd.concat(tables.values(), ignore_index=True)
    row_counts = [len(table) for table in tables.values()]
    for position, name in enumerate(by):
        if name in whole:
            raise messages.segment_column_clashes(name)
        values = pd.Series([segment[position] for segment in tables])
        whole.insert(position, name, values.repeat(row_counts).to_numpy())
    return whole
