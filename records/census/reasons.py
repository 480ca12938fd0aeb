"""The kind of exit that the words of a reason describe."""

import re

from sojourn.records.cells.text import fold
from sojourn.records.cells.vocabulary.ias19 import MOVEMENTS

# One of these words is enough, as in "Départ retraite carrière longue". The first kind that matches is taken.
_KEYWORDS = {
    "curtailment": {"pse", "sauvegarde", "curtailment"},
    "death": {"deces", "decede", "decedee", "death"},
    "retirement": {"retraite", "retraitee", "retirement"},
    "transfer": {
        "transfer",
        "transferred",
        "transfert",
        "transfere",
        "transferee",
        "mutation",
        "mute",
        "mutee",
        "cession",
    },
}
# One of these words cancels the keyword, as in "Licenciement hors PSE" or "Démission pour mutation du conjoint".
_CANCELLING_WORDS = {
    "curtailment": {"hors"},
    "transfer": {"demission", "licenciement", "refus", "resignation", "dismissal"},
}


def movement_of(reason: str) -> str | None:
    """Whether a reason is a retirement, death, curtailment, settlement or transfer. None for any other exit.

    The whole reason is looked up among the usual spellings first, and then its words among the keywords.

    >>> movement_of("Départ retraite carrière longue"), movement_of("Licenciement hors PSE")
    ('retirement', None)
    """
    for movement, spellings in MOVEMENTS.items():
        if fold(reason) in map(fold, spellings):
            return movement
    words = {fold(word) for word in re.split(r"[\W_]+", reason)}
    for movement, keywords in _KEYWORDS.items():
        is_cancelled = words & _CANCELLING_WORDS.get(movement, set())
        if words & keywords and not is_cancelled:
            return movement
    return None
