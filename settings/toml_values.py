"""The types of value that a basis or a scenario holds: a number, a file, or one number for each group or year.

A type is built from a check, which returns the value or raises an error. `between` makes the check of one number, and
the functions `or_…` widen a check to another form. Text names a file here, so a number in quotes is refused.
"""

import re
from collections.abc import Callable, Mapping
from os import PathLike, fspath
from typing import Annotated, TypeVar

from pydantic import BeforeValidator, Field, PlainValidator

from sojourn.common.errors import InputError
from sojourn.settings.flag_values import FIRST_YEAR, LAST_YEAR, yearly_rate
from sojourn.settings.messages import values as messages

Checked = TypeVar("Checked")
Check = Callable[[object], Checked]

# In a table by year, the year from which a value holds if it was given with none.
ALWAYS = FIRST_YEAR
_LARGEST_AMOUNT = 1e15
_LOOKS_LIKE_A_NUMBER = re.compile(r"[-+\d\s.,%]*")


def between(low: float, high: float, refusal: Callable[[], InputError]) -> Check[float]:
    """The check of a number from `low` to `high` inclusive."""

    def check_number(value: object) -> float:
        if isinstance(value, bool) or not isinstance(value, int | float) or not low <= value <= high:
            raise refusal()
        return float(value)

    return check_number


def or_text(check: Check[Checked]) -> Check[Checked | str]:
    """Also allow a name or a path, which passes as it is. A number in quotes is neither."""

    def check_unless_text(value: object) -> Checked | str:
        value = _path_as_text(value)
        if not isinstance(value, str):
            return check(value)
        if _LOOKS_LIKE_A_NUMBER.fullmatch(value):
            raise messages.number_in_quotes()
        return value

    return check_unless_text


def or_word(word: str, check: Check[Checked]) -> Check[Checked | str]:
    """Also allow this one word, such as "full-rate"."""

    def check_unless_word(value: object) -> Checked | str:
        return word if value == word else check(value)

    return check_unless_word


def or_by_group(check: Check[float]) -> Check[float | dict[str, float]]:
    """Also allow one value for each group, such as { Cadre = 0.5, "Employé" = 0.4 }."""

    def check_each_group(value: object) -> float | dict[str, float]:
        if isinstance(value, Mapping) and value:
            return {str(group): check(number) for group, number in value.items()}
        return check(value)

    return check_each_group


def or_by_year(check: Check[float]) -> Check[dict[int, float]]:
    """Also allow a table such as { 1970 = 65 }, of the values that hold from each year on.

    The result is always such a table, in the order of the years. A single value holds from the year `ALWAYS`.
    """

    def check_each_year(value: object) -> dict[int, float]:
        by_year = value if isinstance(value, Mapping) else {ALWAYS: value}
        if not by_year or not all(_is_year(year) for year in by_year):
            raise messages.not_a_table_by_year()
        return dict(sorted((int(year), check(number)) for year, number in by_year.items()))

    return check_each_year


def _is_year(key: str | int) -> bool:
    return str(key).isdigit() and FIRST_YEAR <= int(key) <= LAST_YEAR


def _path_as_text(value: object) -> object:
    return fspath(value) if isinstance(value, PathLike) else value


share = between(0, 1, messages.not_a_share)
_age_shift = between(-20, 20, messages.not_an_age_shift)

Year = Annotated[int, Field(ge=1930, le=2150)]
Share = Annotated[float, BeforeValidator(share)]
Amount = Annotated[float, BeforeValidator(between(0, _LARGEST_AMOUNT, messages.not_an_amount))]
SignedAmount = Annotated[
    float, BeforeValidator(between(-_LARGEST_AMOUNT, _LARGEST_AMOUNT, messages.not_a_signed_amount))
]
# The name of something that ships with Sojourn, or the path of a file.
NameOrFile = Annotated[str, BeforeValidator(_path_as_text)]
RateOrFile = Annotated[float | str, PlainValidator(or_text(yearly_rate))]
ShareOrFile = Annotated[float | str, PlainValidator(or_text(share))]
ShareByGroup = Annotated[float | dict[str, float], PlainValidator(or_by_group(share))]
AgeShift = Annotated[float | str | dict[str, float], PlainValidator(or_word("regulatory", or_by_group(_age_shift)))]
