"""How a user's file is read."""

from dataclasses import dataclass
from typing import Literal
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from pydantic import field_validator

from sojourn.settings.base import Settings, option
from sojourn.settings.flag_values import Pairs, Values
from sojourn.settings.messages import values as messages

DateOrder = Literal["dmy", "mdy", "ymd"]
DateOrigin = Literal["excel", "excel-1904", "sas"]
DecimalMark = Literal["point", "comma"]

_PANEL = "Reading the file"
# The settings that say how values are spelt, which hold for every file of a command.
_SPELLINGS = ("date_order", "century_start", "date_origin", "time_zone", "decimal", "encoding")


@dataclass(frozen=True)
class Condition:
    """One `--where`.

    >>> Condition.parse("Type de contrat != CDD,Stage")
    Condition(header='Type de contrat', values='CDD,Stage', keeps_matches=False)

    Attributes:
        header: The column, as the file heads it or as Sojourn names it.
        values: What follows the sign, with its commas.
        keeps_matches: Whether the rows that hold one of the values are kept, or are those left out.
    """

    header: str
    values: str
    keeps_matches: bool

    @property
    def sign(self) -> str:
        return "=" if self.keeps_matches else "!="

    @classmethod
    def parse(cls, text: str) -> "Condition":
        before_sign, equals_sign, values = text.partition("=")
        header = before_sign.removesuffix("!").strip()
        if not equals_sign or not header or header.endswith(("<", ">")):
            raise messages.not_a_condition(text)
        return cls(header=header, values=values.strip(), keeps_matches=not before_sign.endswith("!"))


class Reading(Settings):
    """The settings of every command that reads a table. See docs/inputs.md."""

    column: Pairs = option(
        {},
        "Read NAME from the column headed THEIRS; NAME= leaves it unread. Repeatable.",
        metavar="NAME=THEIRS",
        panel=_PANEL,
    )
    where: Values = option(
        (),
        "Keep the rows whose column THEIRS holds A or B; THEIRS!=A keeps the others. Repeatable.",
        metavar="THEIRS=A,B",
        panel=_PANEL,
    )
    sheet: str | None = option(
        None, "The sheet to read in a workbook; * reads every sheet that holds the table.", metavar="NAME", panel=_PANEL
    )
    hidden_rows: Literal["read", "skip"] | None = option(
        None, "What to do with the rows that a sheet hides. By default they are read, under a warning.", panel=_PANEL
    )
    encoding: str | None = option(
        None, "Encoding of a file that is not UTF-8, UTF-16 or Windows-1252.", metavar="NAME", panel=_PANEL
    )
    date_order: DateOrder | None = option(
        None, "Order of day, month and year, where the file does not settle it.", panel=_PANEL
    )
    century_start: int | None = option(
        None,
        "Two-digit years fall in the hundred years from this one: with 1940, 65 is 1965 and 25 is 2025.",
        metavar="YEAR",
        panel=_PANEL,
        ge=1800,
        le=2100,
    )
    date_origin: DateOrigin | None = option(
        None, "Whose day numbers a date column holds, where the file does not settle it.", panel=_PANEL
    )
    time_zone: str | None = option(
        None, "Whose calendar gives the day of an instant in UTC, such as Europe/Paris.", metavar="NAME", panel=_PANEL
    )
    decimal: DecimalMark | None = option(None, "The decimal mark, where the file does not settle it.", panel=_PANEL)
    blank_segment: str | None = option(
        None, "Keep rows whose segment is empty, under this name.", metavar="NAME", panel=_PANEL, min_length=1
    )
    max_rejected: float = option(
        0.01, "Refuse the file above this share of invalid rows.", metavar="SHARE", panel=_PANEL, ge=0, le=1
    )

    @property
    def is_main_file(self) -> bool:
        """Whether flags such as `--column` reach the file, so that a message may offer them."""
        return not isinstance(self, SideReading)

    def for_side_file(self) -> "Reading":
        """For a table or schedule beside the main file: the same spellings, and no row may be set aside."""
        spellings = {key: getattr(self, key) for key in _SPELLINGS}
        return SideReading.parse(spellings | {"max_rejected": 0})

    @field_validator("encoding")
    @classmethod
    def _check_encoding(cls, name: str | None) -> str | None:
        try:
            "a".encode(name or "utf-8")
        except LookupError:
            raise messages.unknown_encoding() from None
        return name

    @field_validator("time_zone")
    @classmethod
    def _check_time_zone(cls, name: str | None) -> str | None:
        try:
            if name is not None:
                ZoneInfo(name)
        except (ZoneInfoNotFoundError, ValueError, OSError):
            raise messages.unknown_time_zone() from None
        return name

    @field_validator("where")
    @classmethod
    def _check_conditions(cls, conditions: tuple[str, ...]) -> tuple[str, ...]:
        for condition in conditions:
            Condition.parse(condition)
        return conditions


class SideReading(Reading):
    """How a file beside the main one is read. `--column` does not reach it, so no message offers that flag."""
