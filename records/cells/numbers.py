"""Numbers as files spell them: either decimal mark, grouped thousands, %, € and k€. See docs/cells.md."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from sojourn.records.cells.messages import numbers as messages
from sojourn.records.cells.parsed import ParsedColumn, Place
from sojourn.records.cells.text import MISSING, as_mask, distinct, trimmed
from sojourn.records.files.grid import Column, Grid
from sojourn.settings.reading import DecimalMark

# Files separated by commas come from countries with a decimal point, and those with semicolons from the others.
_USUAL_MARK_BY_SEPARATOR: dict[str | None, DecimalMark] = {",": "point", ";": "comma"}
# An empty cell, or a number as programs write it. Three decimals are left out, since they could be thousands.
_PLAIN_NUMBER = r"^(\d{1,30}(\.(\d\d?|\d{4,30}))?)?$"
_CURRENCY = r"(€|eur|euros?|\$|usd)"
# The units that may end a cell, in lower case, each with the power of ten that it stands for.
_POWER_BY_UNIT = {
    "%": -2,
    "‰": -3,
    rf"k ?{_CURRENCY}": 3,
    rf"m ?{_CURRENCY}": 6,
    rf"mds? ?{_CURRENCY}": 9,
}
_UNIT = rf"^{_CURRENCY} *| *({'|'.join([_CURRENCY, *_POWER_BY_UNIT])})$"
# Accounts write a negative amount as 12,50- or (12,50). Without cents, (1) may be a footnote and 60- an age band.
_NEGATIVE_IN_ACCOUNTS = r"^\((\d[\d., ]*[.,]\d\d ?€?)\)$|^(\d[\d., ]*[.,]\d\d) ?-( ?€)?$"
# 1/3, 2 1/2 or 1.5/10
_FRACTION = re.compile(
    r"(?:(?P<whole>\d{1,3})\s+)?(?P<numerator>\d{1,3}(?:\.\d{1,2})?)\s*[/⁄]\s*(?P<denominator>[1-9]\d{0,2})"
)
# The place just before a fraction that is one character, such as ½.
_BEFORE_FRACTION_SIGN = re.compile("(?=[¼-¾⅐-⅞])")


@dataclass(frozen=True)
class _NumberColumn:
    """A column as its distinct cells, each read with either decimal mark.

    Attributes:
        codes: The code of the cell in each row.
        is_blank: By code, whether the cell is empty or says that there is no value.
        with_point: By code, its value if the decimal mark is a point; NaN if it is then not a number.
        with_comma: The same, if the decimal mark is a comma.
    """

    codes: np.ndarray
    is_blank: np.ndarray
    with_point: np.ndarray
    with_comma: np.ndarray

    def read_with(self, mark: DecimalMark) -> np.ndarray:
        return self.with_point if mark == "point" else self.with_comma

    def marks_shown(self) -> set[DecimalMark]:
        """The marks that some cell requires: 12,5 is a number only if the decimal mark is a comma."""
        fits_point = np.isfinite(self.with_point)
        fits_comma = np.isfinite(self.with_comma)
        marks: set[DecimalMark] = set()
        if (fits_point & ~fits_comma).any():
            marks.add("point")
        if (fits_comma & ~fits_point).any():
            marks.add("comma")
        return marks

    def is_ambiguous(self) -> np.ndarray:
        """By code, whether the two marks give two different numbers, as they do for 1,234."""
        return np.abs(self.with_point - self.with_comma) > 0


def parse_numbers(
    grid: Grid, positions: Mapping[str, int], decimal: DecimalMark | None, place: Place
) -> dict[str, ParsedColumn]:
    """The numbers of the field in each of these columns. `decimal` is the user's `--decimal`.

    The columns are read together, so that a number in one can settle the decimal mark for the others.

    Without `decimal`, the mark is the one that the column's own cells show, or else the other columns, or else the
    separator, provided that this reads 1,234 or 1.234 as decimals. A cell that is a number only with the other mark is
    read with that one. If there is no single mark and a cell such as 1,234 has two values, the file is refused. A
    cell's own unit is applied. Each distinct cell is read once, and `codes` gives the distinct cell of each row.
    """
    columns = {name: _read_both_ways(grid.columns[position]) for name, position in positions.items()}
    marks_in_file: set[DecimalMark] = set()
    for column in columns.values():
        marks_in_file |= column.marks_shown()

    parsed = {}
    for name, column in columns.items():
        if decimal is not None:
            value_by_code = column.read_with(decimal)
        else:
            marks = _likely_marks(column, marks_in_file, grid.separator)
            is_ambiguous = column.is_ambiguous()
            if is_ambiguous.any() and len(marks) != 1:
                first_row = int(np.argmax(is_ambiguous[column.codes]))
                raise messages.ambiguous_decimal(place(name, first_row))
            value_by_code = _read_with_either_mark(column, prefer_comma=marks == {"comma"})
        is_unreadable = np.isnan(value_by_code) & ~column.is_blank
        from_text = ParsedColumn(values=value_by_code[column.codes], unreadable=is_unreadable[column.codes])
        parsed[name] = _with_stored_numbers(from_text, grid.columns[positions[name]].numbers)
    return parsed


def read_fractions(column: Column, parsed: ParsedColumn) -> None:
    """Fill into `parsed` its unreadable cells such as 1/3, 2 1/2 or 2½, which is how agreements write their scales."""
    for row in np.flatnonzero(parsed.unreadable):
        # Without a space, 2½ would be spelt out as 21/2.
        spaced = _BEFORE_FRACTION_SIGN.sub(" ", column.cells[row].as_py())
        spelt_out = unicodedata.normalize("NFKC", spaced)
        fraction = _FRACTION.fullmatch(spelt_out.replace(",", ".").strip())
        if fraction:
            whole = float(fraction["whole"]) if fraction["whole"] else 0.0
            parsed.values[row] = whole + float(fraction["numerator"]) / float(fraction["denominator"])
            parsed.unreadable[row] = False


def _likely_marks(column: _NumberColumn, marks_in_file: set[DecimalMark], separator: str | None) -> set[DecimalMark]:
    """The decimal marks shown by the column's own cells; failing any, by the other columns; then by the separator.

    A comma as separator suggests a decimal point, and a semicolon a decimal comma. That mark is kept only if it reads
    every cell that has two values, such as 1,234, as decimals.
    """
    marks_in_column = column.marks_shown()
    if marks_in_column:
        return marks_in_column
    if marks_in_file:
        return marks_in_file
    usual_mark = _USUAL_MARK_BY_SEPARATOR.get(separator)
    if usual_mark is None:
        return set()
    # Between semicolons, 1,234 is believed to have decimals. But 1.234 is not believed to be a thousand times more
    # on the separator's word alone. Of a cell's two values, the one with decimals is the smaller.
    smaller_value = np.fmin(np.abs(column.with_point), np.abs(column.with_comma))
    gives_decimals = np.abs(column.read_with(usual_mark)) <= smaller_value
    return {usual_mark} if gives_decimals[column.is_ambiguous()].all() else set()


def _read_with_either_mark(column: _NumberColumn, *, prefer_comma: bool) -> np.ndarray:
    """Each cell with the preferred mark; or with the other, if it is a number only with that one."""
    if prefer_comma:
        return np.where(np.isnan(column.with_comma), column.with_point, column.with_comma)
    return np.where(np.isnan(column.with_point), column.with_comma, column.with_point)


def _with_stored_numbers(from_text: ParsedColumn, stored: np.ndarray | None) -> ParsedColumn:
    """A workbook or a typed table stores true numbers, which need no reading. An infinite one is unreadable."""
    if stored is None:
        return from_text
    return ParsedColumn(
        values=np.where(np.isfinite(stored), stored, from_text.values),
        unreadable=from_text.unreadable | np.isinf(stored),
    )


def _read_both_ways(column: Column) -> _NumberColumn:
    """Read the distinct texts of a column with a decimal point, and with a decimal comma.

        value = the number without its unit × 0.01 for %, 0.001 for ‰, 1,000 for k€ or 1,000,000 for M€

    It is NaN where the text is no number under that mark. `codes` gives the distinct text of each row. A column of
    plain numbers, such as 12 or 12.5, takes a faster path.
    """
    cells = column.cells
    if column.numbers is not None:
        # The text of a stored number is ours, and says nothing of how the file spells its own.
        cells = pc.if_else(pa.array(np.isnan(column.numbers)), cells, "")
    codes, texts = distinct(cells)
    if _all(pc.match_substring_regex(texts, _PLAIN_NUMBER)):
        return _read_plain_numbers(codes, texts)

    if not _all(pc.string_is_ascii(texts)):
        # No-break spaces become spaces, and the minus sign a hyphen.
        texts = pa.array([unicodedata.normalize("NFKC", text).replace("−", "-") for text in texts.to_pylist()])
    texts = pc.replace_substring_regex(pc.utf8_lower(trimmed(texts)), _NEGATIVE_IN_ACCOUNTS, r"-\1\2\3")
    without_unit = pc.replace_substring_regex(texts, _UNIT, "")
    powers = _powers_of_units(texts)
    return _NumberColumn(
        codes=codes,
        is_blank=as_mask(pc.is_in(texts, pa.array(MISSING))),
        with_point=_scaled(_read_numbers(without_unit, decimal_mark=".", thousands_mark=","), powers),
        with_comma=_scaled(_read_numbers(without_unit, decimal_mark=",", thousands_mark="."), powers),
    )


def _powers_of_units(texts: pa.Array) -> np.ndarray:
    """The power of ten that the unit of each text stands for; 0 if it has none."""
    powers = np.zeros(len(texts))
    if pc.any(pc.match_substring_regex(texts, "[%‰km]")).as_py():
        for unit, power in _POWER_BY_UNIT.items():
            powers[as_mask(pc.match_substring_regex(texts, rf"[\d., ]({unit})$"))] = power
    return powers


def _scaled(values: np.ndarray, powers: np.ndarray) -> np.ndarray:
    """A percentage is divided by 100, since 0.01 has no exact binary form."""
    factors = 10.0 ** np.abs(powers)
    with np.errstate(over="ignore"):
        scaled = np.where(powers < 0, values / factors, values * factors)
    # 1e999 is spelt as a number, but overflows.
    return np.where(np.isfinite(scaled), scaled, np.nan)


def _read_plain_numbers(codes: np.ndarray, texts: pa.Array) -> _NumberColumn:
    """The quick way, in one pass, for a column that a program wrote."""
    is_blank = as_mask(pc.equal(texts, ""))
    values = _as_floats(pc.if_else(pa.array(is_blank), None, texts))
    has_point = as_mask(pc.match_substring(texts, "."))
    return _NumberColumn(
        codes=codes, is_blank=is_blank, with_point=values, with_comma=np.where(has_point, np.nan, values)
    )


def _read_numbers(texts: pa.Array, *, decimal_mark: str, thousands_mark: str) -> np.ndarray:
    """The value of each text, or NaN. Thousands may also be grouped by spaces or apostrophes, always by threes."""
    grouped_digits = rf"[1-9]\d{{0,2}}(([{thousands_mark}]\d{{3}})+|([ ']\d{{3}})+)"
    whole_part = rf"(\d+|{grouped_digits})"
    unsigned = rf"({whole_part}([{decimal_mark}]\d*)?|[{decimal_mark}]\d+)"
    exponent = r"(e[+-]?\d{1,3})?"
    is_number = pc.match_substring_regex(texts, rf"^[+-]?{unsigned}{exponent}$")

    ungrouped = pc.replace_substring_regex(texts, rf"[{thousands_mark} '+]", "")
    with_point = pc.replace_substring(ungrouped, decimal_mark, ".")
    return _as_floats(pc.if_else(is_number, with_point, None))


def _as_floats(texts: pa.Array) -> np.ndarray:
    """A null gives NaN."""
    return texts.cast(pa.float64()).to_numpy(zero_copy_only=False)


def _all(flags: pa.Array) -> bool:
    return pc.all(flags, min_count=0).as_py()
