"""What a sheet shows, and Calamine does not return.

An error read as empty would turn a closed claim into an open one. An identifier without its zeros would differ from
the same one in a CSV file. Each format keeps these in its own way, so each has its own module.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

from sojourn.settings.reading import DateOrigin

# A row that is lower than this many points shows nothing.
LEAST_HEIGHT = 1
# The binary formats count heights in twentieths of a point.
TWIPS_IN_A_POINT = 20

# ECMA-376 §18.8.30 numbers these formats, so a workbook need not spell them.
_BUILT_IN_FORMATS = {9: "0%", 10: "0.00%"}
# A number format of nothing but zeros, such as 00000, pads a number to that many digits.
_PADDING = re.compile("0{2,30}")
# What a format prints as it is, or does not print: "text", \x, a space as wide as x, a fill of x, a [colour].
_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]')
_UNPRINTED = re.compile(r"_.|\[[^\]]*\]")


class Area(NamedTuple):
    """A rectangle of cells. Its rows and columns are counted from 0, and its bottom and right ones are included."""

    top: int
    left: int
    bottom: int
    right: int

    @classmethod
    def of_cell(cls, row: int, column: int) -> "Area":
        return cls(row, column, row, column)


class NumberStyle(NamedTuple):
    """How a number is shown: padded with zeros to so many `digits` (0 if it is not), or as a percentage."""

    digits: int = 0
    is_percent: bool = False


@dataclass
class Appearance:
    """What one sheet shows.

    Attributes:
        errors: The cells that show an error, such as #N/A.
        uncalculated: The formulas whose result is not stored, as scripts write them.
        styled: The numbers that are padded with zeros or shown as percentages.
        merged: The cells that are merged into one.
        hidden_rows: The rows that are hidden by hand, by a filter or by an outline, or that have no height.
    """

    errors: list[Area] = field(default_factory=list)
    uncalculated: list[Area] = field(default_factory=list)
    styled: list[tuple[Area, NumberStyle]] = field(default_factory=list)
    merged: list[Area] = field(default_factory=list)
    hidden_rows: list[range] = field(default_factory=list)


class Format(Protocol):
    """A workbook, as the module of its format reads it."""

    @property
    def date_origin(self) -> DateOrigin | None:
        """The day from which its day numbers count."""

    def appearance(self, sheet: str, *, percentages: bool) -> Appearance:
        """What this sheet shows. It may leave out the percentages, unless they are asked for."""


def number_style(code: str) -> NumberStyle:
    """The style of a number format. Only its first section counts, which is that of positive numbers.

    >>> number_style("00000;@").digits, number_style("0.0%").is_percent, number_style('0.0" %"').is_percent
    (5, True, False)
    """
    printed = _UNPRINTED.sub("", code).split(";")[0]
    if _PADDING.fullmatch(printed):
        return NumberStyle(digits=len(printed))
    return NumberStyle(is_percent="%" in _LITERAL.sub("", code).split(";")[0])


def notable_styles(formats: Sequence[int], codes: Mapping[int, str], *, percentages: bool) -> dict[int, NumberStyle]:
    """The styles of an Excel workbook that pad a number or, if `percentages`, show it as one; by their position.

    `formats` has the number of each style's format, and `codes` spells the formats that the workbook defines.
    """
    all_codes = _BUILT_IN_FORMATS | dict(codes)
    notable = {}
    for position, number in enumerate(formats):
        style = number_style(all_codes.get(number, ""))
        if style.digits or (percentages and style.is_percent):
            notable[position] = style
    return notable
