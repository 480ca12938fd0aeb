"""The types of value that a flag takes: dates, rates, lists and NAME=VALUE pairs.

The command line gives each as text, where a study or a Python caller gives a number, a list or a table. These types
take both.
"""

import re
from collections.abc import Callable
from datetime import date, datetime
from typing import Annotated, Any

from pydantic import BeforeValidator

from sojourn.common.errors import InputError
from sojourn.settings.base import Repeated
from sojourn.settings.messages import values as messages

# A year outside these is a slip of the keyboard.
FIRST_YEAR = 1900
LAST_YEAR = 2200


def number_or_text_between(low: float, high: float, refusal: Callable[[], InputError]) -> Callable[[Any], float]:
    """A check that gives the number, written as such or as text, if it is from `low` to `high` inclusive."""

    def check(value: Any) -> float:
        if isinstance(value, bool):
            raise refusal()
        try:
            number = float(value)
        except (TypeError, ValueError):
            raise refusal() from None
        if not low <= number <= high:
            raise refusal()
        return number

    return check


def _iso_date(value: object) -> date:
    """A date, the day of a timestamp, or the text YYYY-MM-DD."""
    if isinstance(value, datetime):
        value = value.date()
    if isinstance(value, str) and re.fullmatch(r"\d{4}-\d\d-\d\d", value):
        try:
            value = date.fromisoformat(value)
        except ValueError as error:
            raise messages.no_such_day(error) from None
    if not isinstance(value, date) or not FIRST_YEAR <= value.year <= LAST_YEAR:
        raise messages.not_a_date()
    return value


def _as_list(value: object) -> object:
    """One value is a list of one, and whole numbers become text. Anything else is left for pydantic to judge."""
    if isinstance(value, str | int | float):
        value = [value]
    if not isinstance(value, list | tuple):
        return value
    return [str(item) if isinstance(item, int) else item for item in value]


def _split_at_commas(value: object) -> object:
    """`["a,b", "c"]` gives `["a", "b", "c"]`."""
    items = _as_list(value)
    if not isinstance(items, list):
        return value
    parts = [part.strip() for item in items for part in str(item).split(",")]
    return [part for part in parts if part]


def _as_pairs(value: object) -> object:
    """`["a=1", "b=2"]` gives `{"a": "1", "b": "2"}`. A table is left as it is."""
    items = _as_list(value)
    if not isinstance(items, list):
        return value
    pairs: dict[str, str] = {}
    for item in items:
        name, equals_sign, text = (part.strip() for part in str(item).partition("="))
        if not equals_sign:
            raise messages.not_a_pair(item)
        if name in pairs and pairs[name] != text:
            raise messages.name_given_twice(name)
        pairs[name] = text
    return pairs


# The upper bound catches a rate that is written as a percentage: 3.5 for 0.035.
yearly_rate = number_or_text_between(-0.1, 0.25, messages.not_a_yearly_rate)

# Validators, for a list or a table whose items have a type of their own.
CommaList = BeforeValidator(_split_at_commas)
NameValue = BeforeValidator(_as_pairs)

Day = Annotated[date, BeforeValidator(_iso_date)]
Rate = Annotated[float, BeforeValidator(yearly_rate)]
# A flag arrives as text, which the `Share` of a basis or a scenario refuses.
FlagShare = Annotated[float, BeforeValidator(number_or_text_between(0, 1, messages.flag_not_a_share))]
# Names are split at commas. Values are not, since a value out of a user's file may hold one.
Names = Annotated[tuple[str, ...], CommaList, Repeated()]
Values = Annotated[tuple[str, ...], BeforeValidator(_as_list), Repeated()]
Pairs = Annotated[dict[str, str], NameValue, Repeated()]
