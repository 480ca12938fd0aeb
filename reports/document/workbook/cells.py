"""A value of a document as a cell of Excel, with its number format."""

import math
import re
from dataclasses import dataclass
from datetime import date
from functools import cache
from numbers import Real

import numpy as np
import pandas as pd
from xlsxwriter.worksheet import Worksheet

from sojourn.common.phrases import Language
from sojourn.reports.document.model import Link, Number, Verdict
from sojourn.reports.document.wording import printable
from sojourn.reports.document.workbook.book import BACKGROUNDS, BLUE, DATE_FORMATS, DAY_ZERO, FIRST_DATE, Book

_SPEC = re.compile(r"(?P<sign>\+?)(?P<thousands>,?)(?:\.(?P<decimals>\d+))?(?P<kind>[fde%]?)")
_SUFFIXES = {"%": "%", "e": "E+00"}
_ALL_DECIMALS = ".0####"
_SURVIVORS = "[=0]0.00;[<1]0.0000;#,##0.00"


@dataclass(frozen=True)
class Cell:
    """What a cell holds.

    Attributes:
        value: Text, a number or a truth value; None if the cell is empty. A date is its number in Excel.
        shown: Roughly what Excel shows, by which its column is sized.
        background: The colour of a verdict.
        path: The file that a link opens.
    """

    value: str | float | bool | None
    shown: str = ""
    number_format: str = "@"
    is_date: bool = False
    background: str | None = None
    path: str | None = None

    @property
    def number(self) -> float | None:
        """Its value, if that is a quantity."""
        return self.value if isinstance(self.value, float) and not self.is_date else None


def cell_of(value: object, spec: str | None, lang: Language) -> Cell:
    """A number stays a number and a date a date, even in a column of text."""
    # Most cells are floats.
    if isinstance(value, float):
        return _number_cell(float(value), spec, lang)
    if isinstance(value, Number):
        return cell_of(value.value, value.spec, lang)
    if isinstance(value, Verdict):
        text = printable(value.text, lang)
        return Cell(text, text, background=BACKGROUNDS[value.tone])
    if isinstance(value, Link):
        text = printable(value.text, lang)
        return Cell(text, text, path=value.path)
    if isinstance(value, bool | np.bool_):
        return Cell(bool(value), str(value), "General")
    if isinstance(value, Real):
        return _number_cell(float(value), spec, lang)
    if pd.isna(value) is True:
        return Cell(None)
    if isinstance(value, date | np.datetime64):
        day = pd.Timestamp(value).date()
        if day >= FIRST_DATE:
            return Cell(float((day - DAY_ZERO).days), day.isoformat(), DATE_FORMATS[lang], is_date=True)
    text = printable(value, lang, spec or "")
    return Cell(text or None, text)


def _number_cell(number: float, spec: str | None, lang: Language) -> Cell:
    if not math.isfinite(number):
        return Cell(None)
    if spec is None:
        # Among text, a number is most often a year or an age.
        spec = ".0f" if number.is_integer() else ""
    if spec.endswith("spoken"):
        spec = spec.replace("spoken", ",.0f")
    if not spec or "|" in spec:
        spec = ",.0f" if number.is_integer() else ",.2f"
    # Adding 0.0 turns −0.0 into 0.0.
    return Cell(number + 0.0, printable(number, lang, spec), number_format(spec, lang))


@cache
def number_format(spec: str, lang: Language) -> str:
    """Excel's format for a `spec`. Excel shows it with the separators of the reader's own system.

    >>> [number_format(spec, "en") for spec in (",.2f", "+.1%", ".0f", ".1e", "%", ".3g", "p")]
    ['#,##0.00', '+0.0%;-0.0%;0.0%', '0', '0.0E+00', '0.0####%', 'General', '[<0.001]"< 0.001";0.000']
    """
    if spec == "p":
        return f'[<0.001]"{printable(0.0, lang, "p")}";0.000'
    if spec == "survivors":
        return _SURVIVORS
    parts = _SPEC.fullmatch(spec)
    if parts is None:
        return "General"
    digits = "#,##0" if parts["thousands"] else "0"
    if parts["decimals"] is None and parts["kind"] == "%":
        digits += _ALL_DECIMALS
    elif int(parts["decimals"] or 0):
        digits += "." + "0" * int(parts["decimals"])
    digits += _SUFFIXES.get(parts["kind"], "")
    return f"+{digits};-{digits};{digits}" if parts["sign"] else digits


def write_cell(book: Book, sheet: Worksheet, row: int, column: int, cell: Cell, **style: object) -> None:
    if cell.background:
        style |= {"bold": True, "bg_color": cell.background}
    if cell.path:
        style |= {"font_color": BLUE, "underline": 1}
        sheet.write_url(row, column, f"external:{cell.path}")
    if isinstance(cell.value, str):
        # The format of text keeps '=1+1' from becoming a formula when the cell is edited.
        book.write_text(sheet, row, column, cell.value, num_format="@", **style)
    elif cell.value is None:
        sheet.write_blank(row, column, None, book.look(**style))
    else:
        sheet.write(row, column, cell.value, book.look(num_format=cell.number_format, **style))
