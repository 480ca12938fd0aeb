"""Yes or no, as files spell them: 1 and 0, oui and non, true and false, and the like."""

import numpy as np
import pandas as pd

from sojourn.records.cells.parsed import ParsedColumn
from sojourn.records.cells.text import Labels
from sojourn.records.cells.vocabulary.common import NO, YES, words

# Beside the usual ones, as people and French programs write them.
_YES = (*YES, *words("ok, coché, cochée"))
_NO = (*NO, *words("aucun, aucune, néant, non coché, décoché, non concerné, non concernée, sans objet"))
# `Labels.where` ignores whatever is not a letter or a digit.
_TICKS = ("✓", "✔", "☑", "☒")
_EMPTY_BOX = "☐"


def parse_yes_no(answers: Labels, *, required: bool) -> ParsedColumn:
    """True for the rows that say yes. An empty cell says no, or is unreadable if an answer is `required`.

    A number is judged by its value. As words, which ignore punctuation, -1 would be yes and 1.0 would be neither.
    """
    with_decimal_point = pd.Series([word.replace(",", ".") for word in answers.names])
    number = pd.to_numeric(with_decimal_point, errors="coerce").to_numpy()[answers.codes]
    is_word = np.isnan(number)
    says_yes = np.where(is_word, answers.where(*_YES) | _is_among(answers, *_TICKS), number == 1)
    says_no = np.where(is_word, answers.where(*_NO) | _is_among(answers, _EMPTY_BOX), number == 0)
    if not required:
        says_no |= _is_among(answers, "")
    return ParsedColumn(values=says_yes, unreadable=~(says_yes | says_no))


def _is_among(answers: Labels, *texts: str) -> np.ndarray:
    return np.array([name in texts for name in answers.names], dtype=bool)[answers.codes]
