"""Cells as labels: trimmed, in one Unicode form, and coded."""

import re
import unicodedata
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

# How R, SAS, SQL and people write "no value", in lower case. These apply to dates, numbers and reasons, never to
# segments, where NA may be a name.
MISSING = ("", "na", "n/a", "nan", "nat", "null", "none", ".", "-", "\\n")
# Identifiers are too many to be put in lower case, so each spelling is listed.
NO_IDENTIFIER = ("", "NULL", "null", "NA", "N/A", "nan", "NaN", "None", ".", "-", "\\N", "#N/A", "#ERROR!")
# What English and French spreadsheets show for a formula that fails.
SPREADSHEET_ERROR = r"^#(N/A|REF!|DIV/0!|VALUE!|VALEUR!|NAME\?|NOM\?|NUM!|NOMBRE!|NULL?!|ERROR!)$"
# Beside the usual ones: the null byte, no-break, thin and wide spaces, a stray byte-order mark, a zero-width space.
_SPACES = " \t\r\n\x00\u00a0\u202f\u2007\u2009\u3000\ufeff\u200b"
_WHOLE_WITH_DECIMALS = re.compile(r"(?P<digits>-?\d+)[.,](0|00|0{4,})")


class CodedCells(NamedTuple):
    """A column as its distinct cells: row `i` holds `values[codes[i]]`. Values are in the order of first appearance."""

    codes: np.ndarray
    values: pa.Array


@dataclass(frozen=True)
class Labels:
    """A column of names: row `i` holds `names[codes[i]]`.

    >>> reasons = Labels(np.array([1, 0, 1]), ("Décès", "Reprise"))
    >>> reasons.where("DECES").tolist()
    [False, True, False]
    """

    codes: np.ndarray
    names: tuple[str, ...]

    def where(self, *words: str) -> np.ndarray:
        """The mask of the rows whose label is one of `words`, whatever its case, accents and punctuation."""
        wanted = {fold(without_zero_decimals(word)) for word in words}
        is_wanted = np.array([fold(without_zero_decimals(name)) in wanted for name in self.names], dtype=bool)
        return is_wanted[self.codes]

    def take(self, rows: np.ndarray) -> "Labels":
        """The labels of these rows. `names` keeps those that no longer occur."""
        return Labels(self.codes[rows], self.names)

    def values(self) -> np.ndarray:
        """The name in each row."""
        return np.array(self.names, dtype=object)[self.codes]


def fold(text: str) -> str:
    """Letters and digits alone, in lower case and without accents.

    >>> fold("Date de début")
    'datededebut'
    """
    # This form of Unicode parts each accent from its letter, and an accent on its own is not a letter.
    decomposed = unicodedata.normalize("NFKD", text)
    return re.sub(r"[\W_]+", "", decomposed.casefold())


def plain_form(text: str) -> str:
    """A value without its case, its accents or decimals that are zero. Signs are kept, since A+ is not A.

    >>> plain_form("Employé"), plain_form("A+"), plain_form("1,00")
    ('employe', 'a+', '1')
    """
    letters = unicodedata.normalize("NFKD", without_zero_decimals(tidy(text))).casefold()
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def without_zero_decimals(text: str) -> str:
    """A program that holds a code as a float writes 1.0 for 1. Three zeros are left, as they could be thousands."""
    whole_number = _WHOLE_WITH_DECIMALS.fullmatch(text)
    return whole_number["digits"] if whole_number else text


def tidy(text: str) -> str:
    """The text trimmed, with single spaces, and with each accent joined to its letter, which a Mac may not do."""
    single_spaced = re.sub(r"\s+", " ", text.strip(_SPACES))
    return unicodedata.normalize("NFC", single_spaced)


def trimmed(cells: pa.ChunkedArray) -> pa.ChunkedArray:
    return pc.utf8_trim(cells, _SPACES)


def distinct(cells: pa.ChunkedArray) -> CodedCells:
    """The distinct cells of a column. Dates and labels repeat a great deal, so each is then interpreted once."""
    encoded = pc.dictionary_encode(cells)
    if encoded.num_chunks == 0:
        return CodedCells(np.empty(0, np.int32), pa.array([], pa.string()))
    codes = np.concatenate([chunk.indices.to_numpy() for chunk in encoded.chunks])
    # The codes hold across chunks, and the last chunk's dictionary has every value.
    return CodedCells(codes, encoded.chunks[-1].dictionary)


def as_mask(flags: pa.Array | pa.ChunkedArray) -> np.ndarray:
    """Arrow's booleans, which are packed into bits, as NumPy's."""
    return flags.to_numpy(zero_copy_only=False)


def as_labels(cells: CodedCells, blank: str, missing: tuple[str, ...]) -> Labels:
    """Tidied labels, with their names sorted. A cell that is among `missing` in lower case is called `blank`."""
    tidied = [tidy(text) for text in cells.values.to_pylist()]
    texts = [blank if text.lower() in missing else text for text in tidied]
    # Cells that differed only by their spaces have become one name.
    names = tuple(sorted(set(texts)))
    code_of_name = {name: code for code, name in enumerate(names)}
    new_codes = np.array([code_of_name[text] for text in texts], dtype=np.int32)
    return Labels(new_codes[cells.codes], names)
