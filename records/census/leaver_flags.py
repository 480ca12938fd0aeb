"""The words of an `exit_reason` column, which may only say yes or no. See docs/censuses.md."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from sojourn.common.notices import Notice
from sojourn.records.cells.text import Labels, fold
from sojourn.records.cells.vocabulary.census import NO_EXIT
from sojourn.records.cells.yes_no import parse_yes_no
from sojourn.records.census.messages import panel as messages


def exit_reasons(cells: pd.Series, in_use: np.ndarray, named: Sequence[str]) -> tuple[pd.Series, list[Notice]]:
    """The exit reason of each row, with "" where the word says that the employee has not left.

    In a column of yes and no, all the leavers get one spelling: that of `--turnover-reason`, which is `named`, or else
    the commonest. They are the rows that say yes; or those that say no, if a word for no is named, as it must be for a
    column that asks who is still there. Unless a word is named, a warning says that every leaver counts as turnover.
    """
    words = Labels(cells.cat.codes.to_numpy(), tuple(cells.cat.categories))
    reasons = cells.astype(object).mask(words.where(*NO_EXIT), "")
    answers = parse_yes_no(words, required=False)
    says_yes = answers.values & in_use
    if answers.unreadable[in_use].any() or not says_yes.any() or _are_letter_codes(cells[in_use]):
        return reasons.astype("category"), []

    leaves = answers.values
    spelling = cells[says_yes].mode().iloc[0]
    notices = []
    if not named:
        notices.append(messages.leavers_flagged(spelling))
    elif _is_answer(named[0]):
        spelling = named[0]
        if not is_yes(spelling):
            leaves = ~answers.values & (cells != "").to_numpy()
    return pd.Series(np.where(leaves, spelling, ""), cells.index, dtype="category"), notices


def is_yes(word: str) -> bool:
    """Whether a word is a yes, such as Oui, X or 1.0."""
    return bool(parse_yes_no(_alone(word), required=True).values[0])


def _is_answer(word: str) -> bool:
    return not parse_yes_no(_alone(word), required=True).unreadable[0]


def _alone(word: str) -> Labels:
    return Labels(np.zeros(1, dtype=int), (word,))


def _are_letter_codes(cells: pd.Series) -> bool:
    """Whether single letters are codes of reasons, as T and V, or F and N, would be: a flag has one for each answer."""
    letters = {fold(word) for word in cells.unique() if len(word) == 1 and word.isalpha()}
    yes_letters = {letter for letter in letters if is_yes(letter)}
    return len(yes_letters) > 1 or len(letters - yes_letters) > 1
