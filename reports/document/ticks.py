"""The labels of an axis, kept short."""

from collections.abc import Iterable

from sojourn.common.phrases import Language, Phrase
from sojourn.reports.document.wording import printable

# The largest first.
_MULTIPLES = {1e9: Phrase("bn", "\u00a0Md"), 1e6: Phrase("M", "\u00a0M"), 1e3: Phrase("k", "\u00a0k")}
_PERCENT = Phrase("%", "\u202f%")
# An axis that stays under this is written in full.
_SHORTENED_FROM = 100_000


def tick_labels(ticks: Iterable[float], scale: str, lang: Language) -> list[str]:
    """Ticks as that language writes them. `scale` is that of a `Panel`.

    >>> tick_labels([0, 500_000, 1_000_000], "number", "en"), tick_labels([2024, 2025], "whole", "en")
    (['0', '0.5M', '1M'], ['2024', '2025'])
    """
    # Adding zero takes the sign off -0.0.
    values = [float(tick) + 0.0 for tick in ticks]
    if scale == "whole":
        # A year has no thousands separator.
        return [printable(value, lang, ".7g") for value in values]
    if scale == "percent":
        return [_digits(100 * value, lang) + _PERCENT.say(lang) for value in values]
    if scale == "log":
        return [_in_multiples(value, value, lang) for value in values]
    largest = max(map(abs, values), default=0)
    return [_in_multiples(value, largest, lang) for value in values]


def _in_multiples(value: float, largest: float, lang: Language) -> str:
    if largest < _SHORTENED_FROM or value == 0:
        return _digits(value, lang)
    multiple = next(each for each in _MULTIPLES if largest >= each)
    return _digits(value / multiple, lang) + _MULTIPLES[multiple].say(lang)


def _digits(value: float, lang: Language) -> str:
    # Rounding clears what is left of zero after a sum of steps.
    return printable(round(value, 14) + 0.0, lang, ",.7g")
