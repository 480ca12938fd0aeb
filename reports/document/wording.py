"""Values as a page prints them."""

import math
import re

from sojourn.common.phrases import Language, Phrase, say

SYNTHETIC = Phrase(
    "Synthetic data, drawn from illustrative laws. Not for real use.",
    "Données synthétiques, tirées de lois illustratives. Sans valeur pour un usage réel.",
)
CONTENTS = Phrase("Contents", "Sommaire")
ANNEX = Phrase("Annex: detailed tables", "Annexe : tables détaillées")
IN_ANNEX = Phrase("In the annex:", "En annexe :")
_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\ufffe\uffff]")


def is_blank(value: object) -> bool:
    return value is None or (isinstance(value, float) and not math.isfinite(value))


def printable(value: object, lang: Language, spec: str = "") -> str:
    """The value in that language, with no control character. Beside the usual specs, two are Sojourn's:

    `p`, a p-value, and `survivors`, which keeps three significant digits below 1.
    """
    if is_blank(value):
        return "–"
    if isinstance(value, float | int) and spec == "p":
        return "< " + say(0.001, lang, ".3f") if value < 0.001 else say(value, lang, ".3f")
    if isinstance(value, float | int) and spec == "survivors":
        spec = ".3g" if 0 < value < 1 else ",.2f"
    text = _CONTROLS.sub(" ", say(value, lang, spec))
    # French sets a space before these signs, which must not begin a line.
    return re.sub(" ([:;»])", "\u00a0\\1", text).replace("« ", "«\u00a0") if isinstance(value, Phrase) else text
