"""The segment of each row: the combination of its values in the columns of --by."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from sojourn.common.notices import Notice
from sojourn.common.segments import Segment
from sojourn.records.cells.text import Labels, fold
from sojourn.records.claims.messages import extracts as messages
from sojourn.records.reader import Records

MAX_SEGMENTS = 2_000


def segment_labels(records: Records, by: Sequence[str]) -> dict[str, Labels]:
    """The values of the columns `by`. An empty one rejects its row, unless --blank-segment names it."""
    records.require(*by)
    return {name: records.labels(name, records.reading.blank_segment) for name in by}


def code_segments(
    records: Records, labels: Mapping[str, Labels], rows: np.ndarray
) -> tuple[np.ndarray, tuple[Segment, ...]]:
    """The segment of each of the chosen `rows`, as an index; and the segments that occur, in alphabetical order.

    Each column in turn splits the segments found so far, so that combinations which no row has are never listed.

        pair = index of the segment so far × number of values of the column + code of the row's value

    The new index is the rank of the pair among those that occur. More than 2,000 segments refuse the file.
    """
    codes = np.zeros(int(rows.sum()), dtype=np.int32)
    segments: list[Segment] = [()]
    for name, column in labels.items():
        # One number stands for each pair of a segment so far and a value of this column.
        value_count = len(column.names)
        pair_of_row = codes.astype(np.int64) * value_count + column.take(rows).codes
        codes, pairs = _ranked(pair_of_row, len(segments) * value_count)
        if len(pairs) > MAX_SEGMENTS:
            raise messages.too_many_segments(records.name, labels, len(pairs), MAX_SEGMENTS)
        segments = [(*segments[pair // value_count], column.names[pair % value_count]) for pair in pairs]
        records.notices += look_alikes(name, {segment[-1] for segment in segments})
    return codes.astype(np.int16), tuple(segments)


def _ranked(values: np.ndarray, bound: int) -> tuple[np.ndarray, np.ndarray]:
    """The rank of each value among the distinct ones, and the distinct ones. All are from 0 to `bound` − 1."""
    if bound > len(values):
        return pd.factorize(values, sort=True)
    # Where few values are possible, counting them is faster than hashing.
    occurs = np.bincount(values, minlength=bound) > 0
    rank_of_value = occurs.cumsum(dtype=np.int32) - 1
    return rank_of_value[values], np.flatnonzero(occurs)


def look_alikes(name: str, values: set[str]) -> list[Notice]:
    """A warning for each set of values, in the column `name`, that differ only by case, accents or punctuation."""
    spellings = defaultdict(list)
    for value in sorted(values):
        spellings[fold(value)].append(value)
    # Values with no letter or digit, such as "-" and "?", all fold to nothing without being alike.
    spellings.pop("", None)
    return [messages.look_alike_names(name, alike) for alike in spellings.values() if len(alike) > 1]
