"""Text that is printed in English or in French.

Both wordings stand side by side in one `Phrase`, so that neither can be forgotten.
"""

import re
from collections.abc import Sequence
from datetime import date
from numbers import Integral, Real
from string import Formatter
from typing import Literal, TypeVar, get_args

Language = Literal["en", "fr"]
Name = TypeVar("Name")
_NARROW_SPACE = "\u202f"
_SIGNED_ZERO = re.compile(r"[+-]0\.?0*%?")
_MILLION = 1e6
_BILLION = 1e9


def as_language(value: object) -> Language | None:
    """The language that a flag or a key names, or None if it names none."""
    return next((lang for lang in get_args(Language) if lang == value), None)


class Phrase:
    """Two `str.format` templates, in English and in French, and the values that they print.

    >>> phrase = Phrase("{n:row|rows} set aside", "{n:ligne écartée|lignes écartées}", n=2)
    >>> phrase.say("en"), phrase.say("fr")
    ('2 rows set aside', '2 lignes écartées')

    A field such as `{n:row|rows}` prints a count with its noun, and `{x:spoken}` an amount as people say it. Whole
    numbers get a thousands separator, so a year is given as text. Values are never read as templates, so a
    user's text is safe among them.
    """

    def __init__(self, en: str, fr: str, /, **values: object) -> None:
        self.en = en
        self.fr = fr
        self.values = values

    def say(self, lang: Language) -> str:
        template = self.en if lang == "en" else self.fr
        if not self.values:
            return template
        return _Localiser(lang).format(template, **self.values)

    def __str__(self) -> str:
        return self.say("en")

    def __repr__(self) -> str:
        return f"Phrase({self.say('en')!r})"


Text = Phrase | str


def joined(*parts: Text, between: str = " ") -> Phrase:
    """Several phrases as one, in the order given."""
    values = {f"part{number}": part for number, part in enumerate(parts)}
    template = between.join(f"{{{name}}}" for name in values)
    return Phrase(template, template, **values)


def labelled(label: Text, text: Text) -> Phrase:
    """A text after a label and a colon, before which French puts a space."""
    return Phrase("{label}: {text}", "{label} : {text}", label=label, text=text)


def first_few(names: Sequence[Name], most: int) -> list[Name | str]:
    """The first names, then an ellipsis if there are more.

    >>> first_few(["AT", "LD", "LM"], most=2)
    ['AT', 'LD', '…']
    """
    if len(names) <= most:
        return list(names)
    return [*names[:most], "…"]


def say(value: object, lang: Language, spec: str = "") -> str:
    """A phrase, number, date or list as that language writes it; anything else as it is."""
    if isinstance(value, Phrase):
        return value.say(lang)
    if isinstance(value, date):
        return value.isoformat() if lang == "en" else f"{value.day:02}/{value.month:02}/{value.year}"
    if isinstance(value, list | tuple):
        # French keeps the comma for decimals.
        separator = ", " if lang == "en" else " ; "
        return separator.join(say(item, lang, spec) for item in value)
    if not isinstance(value, Real):
        return str(value)
    if spec.endswith("spoken"):
        return _spoken(float(value), lang, signed=spec.startswith("+"))
    if "|" in spec:
        return _count_with_noun(value, lang, spec)
    return _number(value, lang, spec)


def _spoken(amount: float, lang: Language, signed: bool) -> str:
    """An amount as people say it: to three significant digits, and in millions or billions from a million up.

    >>> [say(amount, "en", "spoken") for amount in (4_273_431, 1_597_608_388_279, 297_055, 999_999, -12.4)]
    ['4.27 million', '1,600 billion', '297,000', '1.00 million', '-12']
    >>> say(1_230_000, "fr", "+spoken"), say(298_744_402, "fr", "spoken")
    ('+1,23\\xa0million', '299\\xa0millions')
    """
    sign = "+" if signed else ""
    rounded = float(f"{amount:.3g}")
    if abs(rounded) < _MILLION:
        return _number(round(rounded), lang, f"{sign},.0f")
    units, noun = in_millions_or_billions(rounded)
    digits_before_the_point = len(str(int(abs(units))))
    return _number(units, lang, f"{sign},.{max(3 - digits_before_the_point, 0)}f") + noun.say(lang)


def in_millions_or_billions(amount: float) -> tuple[float, Phrase]:
    """An amount of a million or more, in its unit; and the name of that unit, with the space before it."""
    if abs(amount) >= _BILLION:
        units, english, french = amount / _BILLION, "billion", "milliard"
    else:
        units, english, french = amount / _MILLION, "million", "million"
    if abs(units) >= 2:
        french += "s"
    return units, Phrase(f" {english}", f"\u00a0{french}")


def _count_with_noun(count: Real, lang: Language, nouns: str) -> str:
    singular, plural = nouns.split("|")[:2]
    # French keeps the singular for anything under two, zero included.
    is_singular = float(count) == 1 if lang == "en" else float(count) < 2
    return f"{say(count, lang)} {singular if is_singular else plural}"


def _number(value: Real | float, lang: Language, spec: str) -> str:
    """With no `spec`, a whole number has no decimals, and any other has two. What rounds to zero has no sign."""
    number = float(value)
    if spec == "%":
        # An assumption is shown with all its digits, so that the calculation can be redone.
        text = f"{100 * number:.6g}%"
    elif spec.endswith("g") and "e+" in format(number, spec):
        # Nobody writes 300 million as 3e+08.
        text = format(number, ",.0f")
    elif spec:
        text = format(number, spec)
    elif isinstance(value, Integral) or number.is_integer():
        text = format(number, ",.0f")
    else:
        text = format(number, ",.2f")
    if _SIGNED_ZERO.fullmatch(text):
        text = text[1:]
    if lang == "fr":
        return text.replace(",", _NARROW_SPACE).replace(".", ",").replace("%", f"{_NARROW_SPACE}%")
    return text


class _Localiser(Formatter):
    """Fills a template, with each value written as its language writes it."""

    def __init__(self, lang: Language) -> None:
        self.lang: Language = lang

    def format_field(self, value: object, format_spec: str) -> str:
        return say(value, self.lang, format_spec)
