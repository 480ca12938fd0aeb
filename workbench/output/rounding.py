"""The result of a step, with its amounts rounded as people say them."""

import re
from numbers import Real

from sojourn.common.phrases import Phrase

# A field of a template that prints an amount, such as {dbo:,.2f} or {change:+,.0f}.
_AMOUNT = re.compile(r"\{(?P<name>\w+):(?P<sign>\+?),\.\df\}")
# A smaller amount is read at a glance as it is.
_SMALLEST_ROUNDED = 10_000


def as_spoken(phrase: Phrase) -> Phrase:
    """The same phrase, and those within it, with large amounts to three digits. Counts and rates stay exact.

    >>> str(as_spoken(Phrase("{x:,.2f} for {n} claims", "{x:,.2f} pour {n} sinistres", x=298_744_401.69, n=33_221)))
    '299 million for 33,221 claims'
    """

    def spoken_field(field: re.Match[str]) -> str:
        amount = phrase.values.get(field["name"])
        if isinstance(amount, Real) and abs(float(amount)) >= _SMALLEST_ROUNDED:
            return f"{{{field['name']}:{field['sign']}spoken}}"
        return field[0]

    values = {name: _spoken_value(value) for name, value in phrase.values.items()}
    return Phrase(_AMOUNT.sub(spoken_field, phrase.en), _AMOUNT.sub(spoken_field, phrase.fr), **values)


def _spoken_value(value: object) -> object:
    if isinstance(value, Phrase):
        return as_spoken(value)
    if isinstance(value, list | tuple):
        return [_spoken_value(item) for item in value]
    return value
