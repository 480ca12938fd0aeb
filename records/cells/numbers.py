"""Numbers as files spell them: either decimal mark, grouped thousands, %, € and $."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from sojourn.common.errors import InputError
from sojourn.records.cells.dates import Place
from sojourn.records.cells.text import MISSING, as_mask, distinct, trimmed
from sojourn.records.files.grid import Column, Grid

_MARKS = {"point": (".", ","), "comma": (",", ".")}
# Files separated by commas come from locales with a decimal point, and those with semicolons from the others.
_USUAL_MARK = {",": "point", ";": "comma"}
# What programs write, which one pass reads. Three decimals could be thousands.
_PLAIN = r"^(\d{1,30}(\.(\d\d?|\d{4,30}))?)?$"
_FRACTION = r"(?:(\d{1,3})\s+)?(\d{1,3}(?:\.\d{1,2})?)\s*[/⁄]\s*([1-9]\d{0,2})"


@dataclass(frozen=True)
class _Candidates:
    """The distinct cells of a column, read with each decimal mark (NaN where that fails)."""

    codes: np.ndarray
    blank: np.ndarray
    point: np.ndarray
    comma: np.ndarray

    def marks(self) -> set[str]:
        """The marks that some cell requires."""
        point, comma = np.isfinite(self.point), np.isfinite(self.comma)
        return {mark for mark, alone in (("point", point & ~comma), ("comma", comma & ~point)) if alone.any()}


def parse_numbers(
    grid: Grid, positions: Mapping[str, int], decimal: str | None, place: Place
) -> dict[str, tuple[np.ndarray, np.ndarray]]:
    """For each field, its values (NaN where there is none) and the rows that are unreadable."""
    candidates = {name: _candidates(grid.columns[position]) for name, position in positions.items()}
    in_file = set().union(*(column.marks() for column in candidates.values()))
    parsed = {}
    for name, column in candidates.items():
        values = getattr(column, decimal) if decimal else _settle(name, column, in_file, grid.separator, place)
        values, unreadable = values[column.codes], (np.isnan(values) & ~column.blank)[column.codes]
        if (stored := grid.columns[positions[name]].numbers) is not None:
            values, unreadable = np.where(np.isfinite(stored), stored, values), unreadable | np.isinf(stored)
        parsed[name] = values, unreadable
    return parsed


def read_fractions(column: Column, values: np.ndarray, unreadable: np.ndarray) -> None:
    """Fill in the cells such as 1/3 or 2 1/2, as collective agreements write their scales."""
    for row in np.flatnonzero(unreadable):
        text = unicodedata.normalize("NFKC", re.sub("(?=[¼-¾⅐-⅞])", " ", column.cells[row].as_py()))
        if match := re.fullmatch(_FRACTION, text.replace(",", ".").strip()):
            whole, above, below = map(float, match.groups("0"))
            values[row], unreadable[row] = whole + above / below, False


def _settle(name: str, column: _Candidates, in_file: set[str], separator: str | None, place: Place) -> np.ndarray:
    """1,234 has two readings. The column's other cells choose, then the other columns, then the separator."""
    doubtful = np.abs(column.point - column.comma) > 0
    marks = column.marks() or in_file
    if not marks and (usual := _USUAL_MARK.get(separator or "")):
        as_decimal = np.abs(getattr(column, usual)) <= np.fmin(np.abs(column.point), np.abs(column.comma))
        marks = {usual} if as_decimal[doubtful].all() else set()
    if doubtful.any() and len(marks) != 1:
        raise InputError(
            f"{place(name, int(np.argmax(doubtful[column.codes])))} may hold decimals or thousands, and the file does "
            "not settle it. Give --decimal point or --decimal comma.",
            code="ambiguous-decimal",
            setting="decimal",
        )
    first, second = (column.comma, column.point) if marks == {"comma"} else (column.point, column.comma)
    return np.where(np.isnan(first), second, first)


def _candidates(column: Column) -> _Candidates:
    cells = column.cells
    if column.numbers is not None:
        cells = pc.if_else(pa.array(np.isnan(column.numbers)), cells, "")
    codes, texts = distinct(cells)
    if pc.all(pc.match_substring_regex(texts, _PLAIN), min_count=0).as_py():
        blank = as_mask(pc.equal(texts, ""))
        values = pc.if_else(pa.array(blank), None, texts).cast(pa.float64()).to_numpy(zero_copy_only=False)
        return _Candidates(codes, blank, values, np.where(as_mask(pc.match_substring(texts, ".")), np.nan, values))
    if not pc.all(pc.string_is_ascii(texts), min_count=0).as_py():
        texts = pa.array([unicodedata.normalize("NFKC", text).replace("−", "-") for text in texts.to_pylist()])
    texts = pc.utf8_lower(trimmed(texts))
    blank = as_mask(pc.is_in(texts, pa.array(MISSING)))
    scale = np.where(as_mask(pc.ends_with(texts, "%")), 100.0, 1.0)
    bare = pc.replace_substring_regex(texts, r"^(€|eur|\$|usd) *| *(€|eur|euros?|\$|usd|%)$", "")
    return _Candidates(codes, blank, _read(bare, "point") / scale, _read(bare, "comma") / scale)


def _read(texts: pa.Array, decimal: str) -> np.ndarray:
    mark, other = _MARKS[decimal]
    whole = rf"(\d+|[1-9]\d{{0,2}}(([{other}]\d{{3}})+|([ ']\d{{3}})+))"
    fits = pc.match_substring_regex(texts, rf"^[+-]?({whole}([{mark}]\d*)?|[{mark}]\d+)(e[+-]?\d{{1,3}})?$")
    digits = pc.replace_substring(pc.replace_substring_regex(texts, rf"[{other} '+]", ""), mark, ".")
    values = pc.if_else(fits, digits, None).cast(pa.float64()).to_numpy(zero_copy_only=False)
    return np.where(np.isfinite(values), values, np.nan)
