"""Cells as labels: trimmed, in one Unicode form, and coded."""

import re
import unicodedata
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

# How R, SAS, SQL and people write "no value". These apply to dates, numbers and reasons, never to segments.
MISSING = ("", "na", "n/a", "nan", "nat", "null", "none", ".", "-", "\\n")
NO_IDENTIFIER = ("", "NULL", "null", "NA", "N/A", "nan", "NaN", "None", ".", "-", "\\N", "#N/A", "#ERROR!")
SPREADSHEET_ERROR = r"^#(N/A|REF!|DIV/0!|VALUE!|VALEUR!|NAME\?|NOM\?|NUM!|NOMBRE!|NULL?!|ERROR!)$"
_SPACES = " \t\r\n\x00\u00a0\u202f\u2007\u2009\u3000\ufeff\u200b"


@dataclass(frozen=True)
class Labels:
    """Row `i` holds `names[codes[i]]`."""

    codes: np.ndarray
    names: tuple[str, ...]

    def where(self, *words: str) -> np.ndarray:
        """The rows whose label is one of `words`, whatever its case, accents and punctuation."""
        wanted = {fold(word) for word in words}
        return np.array([fold(name) in wanted for name in self.names], dtype=bool)[self.codes]

    def take(self, rows: np.ndarray) -> "Labels":
        return Labels(self.codes[rows], self.names)

    def values(self) -> np.ndarray:
        return np.array(self.names, dtype=object)[self.codes]


def fold(text: str) -> str:
    """Letters and digits alone, in lower case and without accents: 'Date de début' gives 'datededebut'."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKD", text).casefold())


def tidy(text: str) -> str:
    return unicodedata.normalize("NFC", re.sub(r"\s+", " ", text.strip(_SPACES)))


def trimmed(cells: pa.ChunkedArray) -> pa.ChunkedArray:
    return pc.utf8_trim(cells, _SPACES)


def distinct(cells: pa.ChunkedArray) -> tuple[np.ndarray, pa.Array]:
    """Codes and distinct values. Dates and labels repeat, so each is interpreted once."""
    encoded = pc.dictionary_encode(cells)
    if not encoded.num_chunks:
        return np.empty(0, np.int32), pa.array([], pa.string())
    return np.concatenate([chunk.indices.to_numpy() for chunk in encoded.chunks]), encoded.chunks[-1].dictionary


def as_mask(flags: pa.Array | pa.ChunkedArray) -> np.ndarray:
    return flags.to_numpy(zero_copy_only=False)


def labels(codes: np.ndarray, values: pa.Array, blank: str, missing: tuple[str, ...]) -> Labels:
    """Labels in alphabetical order, with `blank` for the missing ones."""
    texts = [blank if text.lower() in missing else text for text in map(tidy, values.to_pylist())]
    position = {name: index for index, name in enumerate(sorted(set(texts)))}
    return Labels(np.array([position[text] for text in texts], dtype=np.int32)[codes], tuple(position))
