"""The result of a step, with its amounts rounded as people say them."""

import re
from collections import Counter
from numbers import Real

from sojourn.common.phrases import Phrase, in_millions_or_billions, joined, say

# A field of a template that prints an amount, such as {dbo:,.2f} or {change:+,.0f}.
_AMOUNT = re.compile(r"\{(?P<name>\w+):(?P<sign>\+?),\.\df\}")
# A smaller amount is read at a glance as it is.
_SMALLEST_ROUNDED = 10_000
_MILLION = 1e6


def as_spoken(phrase: Phrase) -> Phrase:
    """The same phrase, and those within it, with large amounts to three digits. Counts and rates stay exact.

    >>> str(as_spoken(Phrase("{x:,.2f} for {n} claims", "{x:,.2f} pour {n} sinistres", x=298_744_401.69, n=33_221)))
    '299 million for 33,221 claims'

    Two amounts that three digits would not tell apart keep more.

    >>> str(as_spoken(Phrase("{a:,.0f} to {b:,.0f}", "{a:,.0f} à {b:,.0f}", a=1_597_608_388_279, b=1_595_079_904_108)))
    '1,597.6 billion to 1,595.1 billion'
    """
    values = {name: _spoken_value(value) for name, value in phrase.values.items()}
    amounts = {}
    signs = {}
    for name, sign in _AMOUNT.findall(phrase.en):
        value = phrase.values.get(name)
        if isinstance(value, Real) and abs(float(value)) >= _SMALLEST_ROUNDED:
            amounts[name] = float(value)
            signs[name] = sign
    times_said = Counter(say(amount, "en", "spoken") for amount in set(amounts.values()))
    # A phrase among the values is printed as it is, whatever the format of its field.
    for name, amount in amounts.items():
        if times_said[say(amount, "en", "spoken")] == 1:
            values[name] = _formatted(amount, f"{signs[name]}spoken")
        elif abs(amount) >= _MILLION:
            values[name] = _to_five_digits(amount, signs[name])
    return Phrase(phrase.en, phrase.fr, **values)


def _to_five_digits(amount: float, sign: str) -> Phrase:
    units, noun = in_millions_or_billions(amount)
    return joined(_formatted(units, f"{sign},.5g"), noun, between="")


def _formatted(number: float, spec: str) -> Phrase:
    return Phrase(say(number, "en", spec), say(number, "fr", spec))


def _spoken_value(value: object) -> object:
    if isinstance(value, Phrase):
        return as_spoken(value)
    if isinstance(value, list | tuple):
        return [_spoken_value(item) for item in value]
    return value
