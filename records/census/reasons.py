"""What the words of an exit reason say that it is."""

import re

from sojourn.records.cells.text import fold
from sojourn.records.cells.vocabulary import MOVEMENTS

# A reason that has one of these words, such as "Départ retraite carrière longue".
_WITHIN = {
    "curtailment": {"pse", "sauvegarde", "curtailment"},
    "death": {"deces", "decede", "decedee", "death"},
    "retirement": {"retraite", "retraitee", "retirement"},
    "transfer": {"transfer", "transfert", "mutation", "cession"},
}
# Unless it has one of these too, as in "Licenciement hors PSE" or "Démission pour mutation du conjoint".
_UNLESS = {"curtailment": {"hors"}, "transfer": {"demission", "licenciement", "refus", "resignation", "dismissal"}}


def movement_of(reason: str) -> str | None:
    """Retirement, death, curtailment, settlement or transfer. None for any other way of leaving."""
    for movement, spellings in MOVEMENTS.items():
        if fold(reason) in map(fold, spellings):
            return movement
    words = {fold(word) for word in re.split(r"[\W_]+", reason)}
    for movement, telling in _WITHIN.items():
        if words & telling and not words & _UNLESS.get(movement, set()):
            return movement
    return None
