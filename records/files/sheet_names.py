"""What the name of a sheet says."""

import re
from collections.abc import Sequence

from sojourn.records.cells.text import fold
from sojourn.records.files.messages import workbooks as messages

_YEAR = r"(?P<year>(?:19|20)\d\d)"
_SHORT_YEAR = r"(?P<year>\d\d)"
_DAY = r"(?:0[1-9]|[12]\d|3[01])"
_MONTH = r"(?:0[1-9]|1[0-2])"
# From the surest to the least sure. The first that a name holds gives its year.
_SPELLINGS_OF_A_YEAR = (
    _YEAR,
    _DAY + _MONTH + _YEAR,
    _YEAR + _MONTH + _DAY,
    "3112" + _SHORT_YEAR,
    _YEAR + _MONTH,
    _MONTH + _YEAR,
    rf"{_DAY}[-._ ]{_MONTH}[-._ ]{_SHORT_YEAR}",
    r"(?<![a-z])(?:d[eé]c(?:embre|ember)?|fy|fin|exercice|ann[eé]e)[-._ ]*" + _SHORT_YEAR,
)
# A year of two digits is read as POSIX reads it: 68 is 2068, and 69 is 1969.
_FIRST_SHORT_YEAR = 1969
_CENTURY = 100


def year_of_sheet(sheet: str) -> int | None:
    """The year that a sheet is named after; None if its name holds none, or several.

    >>> [year_of_sheet(name) for name in ("Effectif 2021", "31.12.2021", "Au 31-12-21", "20211231", "Déc. 21")]
    [2021, 2021, 2021, 2021, 2021]
    >>> [year_of_sheet(name) for name in ("2021-2025", "Usine 21", "Feuil1")]
    [None, None, None]
    """
    for spelling in _SPELLINGS_OF_A_YEAR:
        years = {int(year) for year in re.findall(rf"(?<!\d){spelling}(?!\d)", sheet, re.IGNORECASE)}
        if len(years) > 1:
            return None
        if years:
            return _with_century(years.pop())
    return None


def _with_century(year: int) -> int:
    if year >= _CENTURY:
        return year
    return _FIRST_SHORT_YEAR + (year - _FIRST_SHORT_YEAR) % _CENTURY


def are_yearly(sheets: Sequence[str]) -> bool:
    """Whether each of these sheets is named after a year of its own."""
    years = {year_of_sheet(sheet) for sheet in sheets}
    return None not in years and len(years) == len(sheets)


def sheet_called(sheet: str, sheets: Sequence[str], file: str) -> str:
    """The sheet of that very name; or else the only one that has it but for case, accents and punctuation."""
    if sheet in sheets:
        return sheet
    alike = [other for other in sheets if fold(other) == fold(sheet)]
    if len(alike) != 1:
        raise messages.unknown_sheet(file, sheet, sheets)
    return alike[0]
