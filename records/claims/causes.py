"""The cause of each exit, from the exit reason that the file gives. See docs/raw-laws.md."""

import re
from collections.abc import Mapping, Sequence

import numpy as np

from sojourn.common.notices import Notice
from sojourn.records.cells.text import Labels, fold
from sojourn.records.cells.vocabulary.claims import CAUSES
from sojourn.records.claims.messages import doubts
from sojourn.records.claims.messages import extracts as messages
from sojourn.records.claims.spells import Spells

MAX_CAUSES = 30
# The cause of an exit that has no reason.
UNKNOWN = "unknown"
# Exits with no reason are worth a warning above this share, which is the default materiality of an amount.
_NOTABLE_SHARE = 0.03


def causes_of(reasons: Labels, chosen: Mapping[str, str], file: str) -> Labels:
    """The cause of each row, with the causes in alphabetical order.

    The usual words become recovery, invalidity or death, whatever their case and accents. A reason that is `chosen`
    with --cause takes the cause given there. Any other reason is a cause of its own, and an empty one is "unknown".
    """
    cause_of_word = {}
    for cause, words in CAUSES.items():
        for word in words:
            cause_of_word[fold(word)] = cause
    in_the_file = {fold(reason) for reason in reasons.names}
    for word, cause in chosen.items():
        if fold(word) not in in_the_file:
            raise messages.unknown_exit_reason(file, word, reasons.names)
        cause_of_word[fold(word)] = cause

    causes = []
    for reason in reasons.names:
        own_name = reason if reason else UNKNOWN
        causes.append(cause_of_word.get(fold(reason), own_name))
    names, code_of_reason = np.unique(causes, return_inverse=True)
    return Labels(code_of_reason[reasons.codes].astype(np.int32), tuple(map(str, names)))


def mentions_invalidity(reason: str) -> bool:
    """Whether a reason reads like an invalidity, such as "Invalidité 2e catégorie" or "disabled"."""
    return bool(re.search("invalid|disab", fold(reason)))


def cause_notices(causes: Sequence[str]) -> list[Notice]:
    """A warning if some causes read like an invalidity, yet are not counted as passages into it."""
    not_counted = [name for name in causes if name != "invalidity" and mentions_invalidity(name)]
    if not not_counted:
        return []
    return [messages.cause_not_counted(not_counted)]


def unknown_cause_notices(file: str, spells: Spells, causes: Sequence[str]) -> list[Notice]:
    """A warning if over 3% of the exits, by weight, have no reason. Their trait `cause` indexes `causes`."""
    if UNKNOWN not in causes:
        return []
    share = spells.exit_weights_for(causes.index(UNKNOWN)).sum() / spells.exit_weights.sum()
    return [doubts.exits_without_cause(file, share)] if share > _NOTABLE_SHARE else []
