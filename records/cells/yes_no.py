"""Yes or no, as files spell them: 1 and 0, oui and non, true and false, and the like."""

import numpy as np
import pandas as pd

from sojourn.records.cells.parsed import ParsedColumn
from sojourn.records.cells.text import Labels
from sojourn.records.cells.vocabulary.common import NO, YES


def parse_yes_no(words: Labels, *, required: bool) -> ParsedColumn:
    """True for the rows that say yes. An empty cell says no, or is unreadable if an answer is `required`.

    A number is judged by its value. As words, which ignore punctuation, -1 would be yes and 1.0 would be neither.
    """
    with_decimal_point = pd.Series([word.replace(",", ".") for word in words.names])
    number = pd.to_numeric(with_decimal_point, errors="coerce").to_numpy()[words.codes]
    is_word = np.isnan(number)
    says_yes = np.where(is_word, words.where(*YES), number == 1)
    says_no = np.where(is_word, words.where(*NO), number == 0)
    if not required:
        says_no |= np.array([word == "" for word in words.names])[words.codes]
    return ParsedColumn(values=says_yes, unreadable=~(says_yes | says_no))
