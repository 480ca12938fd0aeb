"""Rows that share an identifier."""

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from sojourn.common.phrases import Phrase, Text
from sojourn.records.cells.text import NO_IDENTIFIER, as_mask, distinct, trimmed
from sojourn.records.reader import Records


def merge_repeats(records: Records, name: str, hint: Text = "", among: np.ndarray | bool = True) -> None:
    """Merge exact copies of a row; reject all the rows of an identifier when they differ in any column.

    Rows with no identifier are never taken for duplicates: two people can have the same dates.
    """
    if name not in records:
        return
    suspects = _may_repeat(records.cells(name)) & among
    if not suspects.any():
        return
    mask = pa.array(suspects)
    cells = pd.DataFrame(
        {n: distinct(trimmed(each.cells.filter(mask)))[0] for n, each in enumerate(records.grid.columns)}
    )
    ids = cells[records.positions[name]].to_numpy()
    copy, differing = np.zeros((2, len(records)), dtype=bool)
    copy[suspects] = cells.duplicated().to_numpy()
    differing[suspects] = np.bincount(ids[~copy[suspects]])[ids] > 1
    conflict = Phrase(
        "{name} is on several rows that differ{hint}",
        "{name} figure sur plusieurs lignes différentes{hint}",
        name=name,
        hint=hint,
    )
    records.reject(differing, name, conflict)
    records.set_aside(copy, "merged", Phrase("repeats an earlier row", "répète une ligne précédente"))


def _may_repeat(ids: pa.ChunkedArray) -> np.ndarray:
    """The rows whose identifier has the same hash as another's. Sorting hashes is several times faster than coding
    millions of distinct strings, and those that merely collide are told apart afterwards.
    """
    hashes = np.concatenate([_hashes(chunk) for chunk in ids.chunks if len(chunk)])
    ordered = np.sort(hashes)
    repeated = ordered[1:][ordered[1:] == ordered[:-1]]
    if not len(repeated):
        return np.zeros(len(hashes), dtype=bool)
    return pd.Series(hashes).isin(repeated).to_numpy() & ~as_mask(pc.is_in(ids, pa.array(NO_IDENTIFIER)))


def _hashes(ids: pa.Array) -> np.ndarray:
    """Of the first 64 bytes, eight at a time. Padding adds nothing, so chunks of any width agree."""
    width = 8 * min(pc.max(pc.binary_length(ids)).as_py() // 8 + 1, 8)
    padded = pc.binary_slice(pc.ascii_rpad(ids, width, "\x00").cast(pa.binary()), 0, width)
    words = np.frombuffer(padded.buffers()[2], np.uint64, len(ids) * width // 8).reshape(len(ids), -1)
    hashes = np.zeros(len(ids), dtype=np.uint64)
    for word in words.T[::-1]:
        hashes = (hashes ^ (hashes >> np.uint64(29))) * np.uint64(0x9E3779B97F4A7C15) + word
    return hashes
