"""Rows that share an identifier. See docs/inputs.md."""

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from sojourn.common.phrases import Text
from sojourn.records.cells.text import NO_IDENTIFIER, as_mask, distinct, trimmed
from sojourn.records.messages import reasons as messages
from sojourn.records.reader import Records

# An identifier is hashed by words of eight bytes, up to its 64th byte.
_BYTES_A_WORD = 8
_MOST_WORDS = 8
# 2⁶⁴ over the golden ratio, and a shift that folds the high bits back: the usual way to stir the bits of a word.
_HASH_MULTIPLIER = np.uint64(0x9E3779B97F4A7C15)
_HASH_SHIFT = np.uint64(29)


def merge_repeats(records: Records, name: str, hint: Text = "", among: np.ndarray | bool = True) -> None:
    """Merge the exact copies of a row into the first. Reject all the rows of an identifier if they differ anywhere.

    Rows with no identifier are never taken for duplicates, since two people can have the same dates.

    Args:
        records: The file.
        name: The field that identifies a row. Nothing is done if the file lacks it.
        hint: Words to add to the reason for a rejection, with their leading space or punctuation.
        among: The mask of the rows to compare; by default, all.
    """
    if name not in records:
        return
    is_suspect = _may_repeat(records.cells(name)) & among
    if not is_suspect.any():
        return

    suspects = _coded_cells(records, is_suspect)
    identifier = suspects[records.positions[name]].to_numpy()
    repeats_a_row = suspects.duplicated().to_numpy()
    distinct_rows_by_identifier = np.bincount(identifier[~repeats_a_row])

    is_in_conflict = np.zeros(len(records), dtype=bool)
    is_in_conflict[is_suspect] = distinct_rows_by_identifier[identifier] > 1
    records.reject(is_in_conflict, name, messages.rows_differ(name, hint))

    is_copy = np.zeros(len(records), dtype=bool)
    is_copy[is_suspect] = repeats_a_row
    records.set_aside(is_copy, "merged", messages.REPEATED_ROW)


def _coded_cells(records: Records, rows: np.ndarray) -> pd.DataFrame:
    """These rows, with every column of the file under its position. Equal cells of a column have the same code."""
    mask = pa.array(rows)
    codes = {}
    for position, column in enumerate(records.grid.columns):
        codes[position] = distinct(trimmed(column.cells.filter(mask))).codes
    return pd.DataFrame(codes)


def _may_repeat(identifiers: pa.ChunkedArray) -> np.ndarray:
    """The mask of the rows whose identifier has the same hash as another's.

    Sorting hashes is several times faster than coding millions of distinct texts. Two identifiers that only share a
    hash are told apart afterwards, by their text.
    """
    hashes = np.concatenate([_hashes(chunk) for chunk in identifiers.chunks if len(chunk)])
    ordered = np.sort(hashes)
    repeated_hashes = ordered[1:][ordered[1:] == ordered[:-1]]
    if len(repeated_hashes) == 0:
        return np.zeros(len(hashes), dtype=bool)
    has_no_identifier = as_mask(pc.is_in(identifiers, pa.array(NO_IDENTIFIER)))
    return pd.Series(hashes).isin(repeated_hashes).to_numpy() & ~has_no_identifier


def _hashes(identifiers: pa.Array) -> np.ndarray:
    """A hash of 64 bits for each identifier.

    The words are taken from last to first, so the zeros that pad an identifier come first and leave its hash at zero.
    Chunks that are padded to different widths therefore agree.

    An identifier is padded with zeros or cut, to at most 8 words of 8 bytes. From h = 0, each word gives

        h = ((h xor (h >> 29)) × 0x9E3779B97F4A7C15 + word) mod 2⁶⁴

    The last h is the hash.
    """
    longest = pc.max(pc.binary_length(identifiers)).as_py()
    words_each = min(longest // _BYTES_A_WORD + 1, _MOST_WORDS)
    width = words_each * _BYTES_A_WORD
    padded = pc.binary_slice(pc.ascii_rpad(identifiers, width, "\x00").cast(pa.binary()), 0, width)
    _validity, _offsets, content = padded.buffers()
    words = np.frombuffer(content, np.uint64, len(identifiers) * words_each).reshape(len(identifiers), words_each)

    hashes = np.zeros(len(identifiers), dtype=np.uint64)
    for word in words.T[::-1]:
        hashes = (hashes ^ (hashes >> _HASH_SHIFT)) * _HASH_MULTIPLIER + word
    return hashes
