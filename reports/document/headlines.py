"""Headline figures in words: amounts as people say them, with their currency, and their change over a year."""

from sojourn.common.phrases import Language, Phrase, Text, labelled, say
from sojourn.reports.document.model import Figure, Number
from sojourn.reports.document.wording import is_blank, printable

_SIGNS = {"EUR": "€", "USD": "$", "GBP": "£", "€": "€", "$": "$", "£": "£"}
# Before the sign of a currency, French shortens these.
_FRENCH_MULTIPLES = {"million": "M", "millions": "M", "milliard": "Md", "milliards": "Md"}


def spoken_amount(amount: float, currency: str | None, lang: Language) -> str:
    """An amount to three digits, with the sign of its currency where that language puts it.

    >>> [spoken_amount(-4_273_431, currency, "en") for currency in ("EUR", "CHF", None)]
    ['-€4.27 million', '-4.27 million CHF', '-4.27 million']
    >>> spoken_amount(4_273_431, "EUR", "fr"), spoken_amount(812.4, "USD", "fr")
    ('4,27\\xa0M€', '812\\xa0$')
    """
    spoken = printable(amount, lang, "spoken")
    if not currency or is_blank(amount):
        return spoken
    sign = _SIGNS.get(currency.upper())
    if sign is None:
        return f"{spoken} {printable(currency, lang)}"
    if lang == "en":
        return f"-{sign}{spoken[1:]}" if spoken.startswith("-") else f"{sign}{spoken}"
    digits, _, multiple = spoken.partition("\u00a0")
    return f"{digits}\u00a0{_FRENCH_MULTIPLES.get(multiple, '')}{sign}"


def headline_value(figure: Figure, currency: str | None, lang: Language) -> str:
    if isinstance(figure.value, Number):
        return printable(figure.value, lang)
    return spoken_amount(figure.value, currency, lang)


def headline_change(figure: Figure, currency: str | None, lang: Language) -> str:
    """The earlier figure and the change since, or nothing if there is none.

    >>> headline_change(Figure("DBO", 4_400_000, previous=4_000_000), "EUR", "en")
    'Last year: €4.00 million (+10.0%)'
    >>> headline_change(Figure("Rate", Number(0.035, ".2%"), previous=0.0325), "EUR", "en")
    'Last year: 3.25% (+0.25 pt)'
    """
    if figure.previous is None or is_blank(figure.previous):
        return ""
    if isinstance(figure.value, Number):
        previous = printable(figure.previous, lang, figure.value.spec)
        change = _change(figure.value.value, figure.previous, is_rate=figure.value.spec.endswith("%"))
    else:
        previous = spoken_amount(figure.previous, currency, lang)
        change = _change(figure.value, figure.previous, is_rate=False)
    if change:
        previous += f" ({say(change, lang)})"
    return printable(labelled(figure.previous_title, previous), lang)


def _change(value: float, previous: float, is_rate: bool) -> Text | None:
    """A rate changes by points. A change in per cent means nothing unless both amounts are on one side of zero."""
    if is_blank(value):
        return None
    if is_rate:
        return Phrase("{x:+.2f} pt", "{x:+.2f}\u00a0pt", x=100 * (value - previous))
    if value * previous <= 0:
        return None
    return Phrase("{x:+.1%}", "{x:+.1%}", x=value / previous - 1)
