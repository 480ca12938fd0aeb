"""The segment of each row."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from sojourn.common.errors import InputError, quoted
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.common.segments import Segment
from sojourn.records.cells.text import Labels, fold
from sojourn.records.reader import Records

MAX_SEGMENTS = 2_000


def segment_labels(records: Records, by: Sequence[str]) -> dict[str, Labels]:
    records.require(*by)
    return {name: records.labels(name, records.reading.blank_segment) for name in by}


def code_segments(
    records: Records, labels: Mapping[str, Labels], rows: np.ndarray
) -> tuple[np.ndarray, tuple[Segment, ...]]:
    """The code of each chosen row, and the segments in alphabetical order."""
    chosen = [column.take(rows) for column in labels.values()]
    codes = np.zeros(int(rows.sum()), dtype=np.int32)
    segments: list[Segment] = [()]
    for name, column in zip(labels, chosen, strict=True):
        size = len(column.names)
        codes, pairs = _ranked(codes.astype(np.int64) * size + column.codes, len(segments) * size)
        if len(pairs) > MAX_SEGMENTS:
            raise InputError(
                f"{records.name}: {quoted(labels)} would make at least {len(pairs):,} segments; the limit is "
                f"{MAX_SEGMENTS:,}. Segment on fewer or coarser columns."
            )
        segments = [(*segments[pair // size], column.names[pair % size]) for pair in pairs]
        records.notices += look_alikes(name, {segment[-1] for segment in segments})
    return codes.astype(np.int16), tuple(segments)


def _ranked(values: np.ndarray, bound: int) -> tuple[np.ndarray, np.ndarray]:
    """The rank of each among the distinct values, and those. Counting is faster than hashing where they are few."""
    if bound > len(values):
        return pd.factorize(values, sort=True)
    present = np.bincount(values, minlength=bound) > 0
    return (present.cumsum(dtype=np.int32) - 1)[values], np.flatnonzero(present)


def look_alikes(name: str, values: set[str]) -> list[Notice]:
    groups = defaultdict(list)
    for value in sorted(values):
        groups[fold(value)].append(value)
    return [
        Notice(
            "look-alike-names",
            Phrase(
                "In {name}, {values} differ only by case, accents or punctuation. They are kept apart: correct the "
                "file if they are the same.",
                "Dans {name}, {values} ne diffèrent que par la casse, les accents ou la ponctuation. Ils restent "
                "séparés : corrigez le fichier s'il s'agit de la même chose.",
                name=name,
                values=quoted(group),
            ),
        )
        for key, group in groups.items()
        if key and len(group) > 1
    ]
