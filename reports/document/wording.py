"""Values as a page prints them, and the few words that every document has."""

import math
import re
from datetime import date

import numpy as np

from sojourn.common.phrases import Language, Phrase, joined, say
from sojourn.reports.document.model import Number

SYNTHETIC = Phrase(
    "Synthetic data, drawn from illustrative laws. Not for real use.",
    "Données synthétiques, tirées de lois illustratives. Sans valeur pour un usage réel.",
)
CONTENTS = Phrase("Contents", "Sommaire")
# A bundle with no label is called by this many characters of its SHA-256.
SHORT_DIGEST = 12

# The XML of charts and workbooks cannot hold most of these.
_CONTROL_CHARACTERS = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_SMALLEST_P_SHOWN = 0.001
_MONTHS = Phrase(
    "January February March April May June July August September October November December",
    "janvier février mars avril mai juin juillet août septembre octobre novembre décembre",
)


def is_blank(value: object) -> bool:
    """Whether a value is missing: None, NaN or infinite."""
    return value is None or (isinstance(value, float) and not math.isfinite(value))


def printable(value: object, lang: Language, spec: str = "") -> str:
    """The value in that language, with no control character. A missing value is a dash.

    `spec` is a format specification, or one of two that are Sojourn's own: `p` for a p-value, and `survivors`, which
    keeps three significant digits below 1.

    >>> printable(0.0004, "en", "p"), printable(1234.5, "en", "survivors"), printable(0.01234, "fr", "survivors")
    ('< 0.001', '1,234.50', '0,0123')

    A number that rounds to zero has no sign:

    >>> printable(-0.001, "en", ".2f"), printable(0, "en", "+.1%"), printable(-0.01, "en", ".2f")
    ('0.00', '0.0%', '-0.01')
    """
    if isinstance(value, Number):
        return printable(value.value, lang, value.spec)
    if is_blank(value):
        return "–"
    if isinstance(value, float | int | np.integer):
        return _number(float(value), lang, spec)
    text = _CONTROL_CHARACTERS.sub(" ", say(value, lang, spec))
    if isinstance(value, Phrase):
        return _with_no_break_spaces(text)
    return text


def date_in_words(day: date) -> Phrase:
    """A date as a cover gives it, whatever the machine's locale.

    >>> date_in_words(date(2026, 8, 1)).say("en"), date_in_words(date(2026, 8, 1)).say("fr")
    ('1 August 2026', '1er août 2026')
    """
    month = Phrase(_MONTHS.en.split()[day.month - 1], _MONTHS.fr.split()[day.month - 1])
    number = Phrase("1", "1er") if day.day == 1 else str(day.day)
    return joined(number, month, str(day.year))


def _number(value: float, lang: Language, spec: str) -> str:
    if spec == "p":
        return _p_value(value, lang)
    if spec == "survivors":
        spec = ".3g" if 0 < value < 1 else ",.2f"
    return say(value, lang, spec)


def _p_value(value: float, lang: Language) -> str:
    if value < _SMALLEST_P_SHOWN:
        return "< " + say(_SMALLEST_P_SHOWN, lang, ".3f")
    return say(value, lang, ".3f")


def _with_no_break_spaces(text: str) -> str:
    """French sets a space before a colon, a semicolon or %, inside quotation marks, and between thousands.

    A line must not break there.

    >>> _with_no_break_spaces("Sur 10 000 : 5 %")
    'Sur 10\\u202f000\\xa0: 5\\u202f%'
    """
    text = re.sub(r"(?<=\d) (?=%|000\b)", "\u202f", text)
    return re.sub(" ([:;»])", "\u00a0\\1", text).replace("« ", "«\u00a0")
