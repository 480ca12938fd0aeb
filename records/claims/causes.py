"""The cause of each exit."""

import re
from collections.abc import Mapping, Sequence

import numpy as np

from sojourn.common.errors import InputError, quoted
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.records.cells.text import Labels, fold
from sojourn.records.cells.vocabulary import CAUSES

MAX_CAUSES = 30
UNKNOWN = "unknown"


def causes_of(reasons: Labels, chosen: Mapping[str, str], file: str) -> Labels:
    """Usual words, and those that `--cause` names, become recovery, invalidity or death. The rest keep their name."""
    kinds = {fold(word): kind for kind, words in CAUSES.items() for word in words}
    for word, kind in chosen.items():
        if fold(word) not in map(fold, reasons.names):
            raise InputError(f"{file}: no exit reason is '{word}' (--cause). They are {quoted(reasons.names)}.")
        kinds[fold(word)] = kind
    names, codes = np.unique([kinds.get(fold(name), name or UNKNOWN) for name in reasons.names], return_inverse=True)
    return Labels(codes[reasons.codes].astype(np.int32), tuple(map(str, names)))


def mentions_invalidity(reason: str) -> bool:
    return bool(re.search("invalid|disab", fold(reason)))


def cause_notices(causes: Sequence[str]) -> list[Notice]:
    alike = [name for name in causes if name != "invalidity" and mentions_invalidity(name)]
    text = Phrase(
        "{names}: not counted as passages into invalidity. If they are, give --cause 'REASON=invalidity' for each.",
        "{names} : non compté comme passage en invalidité. Si c'en est un, donnez --cause 'MOTIF=invalidity' pour "
        "chacun.",
        names=quoted(alike),
    )
    return [Notice("cause-not-counted", text, "serious")] * bool(alike)
