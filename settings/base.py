"""What all settings share: validation with plain messages, and the types of their values."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, datetime
from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError, model_validator

from sojourn.common.errors import InputError, nearest

TABLE_MONTH = "Days in a month of a supplied table; 36 months end on day 1,095."
PILED_ENDS = "How to read end dates that pile up just before the extract; by default, as open where that is clear."
MATERIALITY = "Warn where another reading of the data changes the total by more than this share."


@dataclass(frozen=True)
class Repeated:
    """Marks a flag that may be given several times."""


def option(default: Any, description: str, *, metavar: str = "", panel: str = "", **limits: Any) -> Any:
    """A setting, with what `--help` and the reference page say of it."""
    return Field(default, description=description, json_schema_extra={"metavar": metavar, "panel": panel}, **limits)


def flag(key: str) -> str:
    return "--" + key.replace("_", "-")


class Settings(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, values: Any) -> Any:
        for key in values if isinstance(values, Mapping) else ():
            if key not in cls.model_fields:
                raise ValueError(f"'{key}' is not a setting.{nearest(str(key), cls.model_fields)}")
        return values

    @classmethod
    def parse(cls, values: Mapping[str, Any], file: str = "") -> Self:
        """Messages name flags; or, for the values of a `file`, that file and its keys."""
        try:
            return cls.model_validate(dict(values))
        except ValidationError as error:
            causes = " ".join(_explain(problem, file) for problem in error.errors())
            raise InputError(f"{file}: {causes}" if file else causes) from None

    def paths(self) -> list[Path]:
        return [value for _, value in self if isinstance(value, Path)]

    def recorded(self) -> dict[str, Any]:
        """The settings as JSON values. Files are known by name and digest, so folders are left out."""
        values = self.model_dump(mode="json")
        return values | {key: value.name for key, value in self if isinstance(value, Path)}


def _explain(problem: Any, file: str) -> str:
    cause = problem["msg"].removeprefix("Value error, ").rstrip(".")
    cause += "" if cause.endswith("?") else "."
    if not problem["loc"]:
        return cause
    name = " ".join([flag(problem["loc"][0]), *(part for part in problem["loc"][1:] if isinstance(part, str))])
    if file:
        name = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in problem["loc"])[1:]
    if problem["type"] == "missing":
        return f"{name} is required."
    value = problem["input"]
    return f"{name} {value!r}: {cause}" if isinstance(value, str | int | float) else f"{name}: {cause}"


def _iso_date(value: Any) -> Any:
    if isinstance(value, datetime):
        value = value.date()
    if isinstance(value, str) and re.fullmatch(r"\d{4}-\d\d-\d\d", value):
        value = date.fromisoformat(value)
    if not isinstance(value, date) or not 1900 <= value.year <= 2200:
        raise ValueError("write a date between 1900 and 2200 as YYYY-MM-DD, such as 2025-12-31")
    return value


def _listed(value: Any) -> Any:
    values = [value] if isinstance(value, str | int | float) else value
    return (
        [str(each) if isinstance(each, int) else each for each in values] if isinstance(values, list | tuple) else value
    )


def _comma_list(value: Any) -> Any:
    if not isinstance(items := _listed(value), list | tuple):
        return value
    return [part.strip() for item in items for part in str(item).split(",") if part.strip()]


def _pairs(value: Any) -> Any:
    if not isinstance(items := _listed(value), list | tuple):
        return value
    pairs: dict[str, str] = {}
    for item in items:
        name, equals, text = (part.strip() for part in str(item).partition("="))
        if not equals:
            raise ValueError(f"write NAME=VALUE, not '{item}'")
        if pairs.setdefault(name, text) != text:
            raise ValueError(f"'{name}' is given twice")
    return pairs


def _number_within(value: Any, low: float, high: float, advice: str) -> float:
    try:
        number = float("nan") if isinstance(value, bool) else float(value)
    except (TypeError, ValueError):
        number = float("nan")
    if not low <= number <= high:
        raise ValueError(advice)
    return number


def yearly_rate(value: Any) -> float:
    advice = "write a yearly rate as a fraction between -0.1 and 0.25, such as 0.035 for 3.5%"
    return _number_within(value, -0.1, 0.25, advice)


def _share(value: Any) -> float:
    return _number_within(value, 0, 1, "write a fraction from 0 to 1, such as 0.03 for 3%")


def _half_life(value: Any) -> float:
    return _number_within(value, 0.25, 50, "write a number of years from 0.25 to 50, such as 1")


CommaList = BeforeValidator(_comma_list)
NameValue = BeforeValidator(_pairs)
Day = Annotated[date, BeforeValidator(_iso_date)]
Rate = Annotated[float, BeforeValidator(yearly_rate)]
# A flag arrives as text, which the Share of a basis or a scenario refuses.
FlagShare = Annotated[float, BeforeValidator(_share)]
HalfLife = Annotated[float, BeforeValidator(_half_life)]
Names = Annotated[tuple[str, ...], CommaList, Repeated()]
Values = Annotated[tuple[str, ...], BeforeValidator(_listed), Repeated()]
Pairs = Annotated[dict[str, str], NameValue, Repeated()]
