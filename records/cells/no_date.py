"""The ways in which files say that there is no date. See docs/cells.md."""

import re
from collections.abc import Mapping
from datetime import date

from sojourn.common.days import day_number
from sojourn.records.cells.date_spellings import Spelling, WrittenDate
from sojourn.records.cells.text import MISSING

# From this day on, a date such as 31/12/9999 or 31/12/2999 means "none yet".
FAR_FUTURE = day_number(date(2900, 1, 1))

_WORDS = frozenset(
    (*MISSING, "néant", "neant", "aucun", "aucune", "sans objet", "s/o", "en cours", "(null)", "(vide)", "jj/mm/aaaa")
)
# 00/00/0000, 00000000, 0 or a blank mask such as __/__/____; 99/99/9999; Excel's day 0, as it shows it; and
# the special missing values of SAS, from .A to .Z.
_FILLER = re.compile(r"[0_ /.,:–—-]*|99[/.-]?99[/.-]?9999|9999-99-99|(00?/0?1|0?1/00?)/(19)?00|1900-01-00|\.[A-Z]")

# The day before is listed too where the placeholder is often met as a local midnight stored in UTC.
_PLACEHOLDERS = frozenset(
    WrittenDate(*numbers)
    for numbers in (
        # The first day of .NET and of Java, which Spark's change of calendar moves by two days.
        *[(0, 12, 30), (0, 12, 31), (1, 1, 1), (1, 1, 3)],
        # The first day of Windows and of COBOL, of pandas, and of SQL Server.
        *[(1600, 12, 31), (1601, 1, 1), (1677, 9, 21), (1677, 9, 22), (1752, 12, 31), (1753, 1, 1)],
        # 31/12/9999, once it has overflowed a count of nanoseconds; and the last day that such a count can hold.
        *[(1816, 3, 29), (1816, 3, 30), (2262, 4, 11)],
        # Day 0 of Access, of Excel and of SQL Server.
        *[(1899, 12, 29), (1899, 12, 30), (1899, 12, 31), (1900, 1, 1)],
    )
)
# People were born on 1 January 1900. It is a true date in a column that has others within so many years of it.
_YEARS_TO_A_NEIGHBOUR = 10


def says_no_date(text: str) -> bool:
    """Whether this text is empty, or stands where there is no date.

    >>> [says_no_date(text) for text in ("00/00/0000", "/ /", "NULL", "00/03/1970")]
    [True, True, True, False]
    """
    return text.lower() in _WORDS or _FILLER.fullmatch(text) is not None


def placeholders(spellings: Mapping[int, Spelling]) -> list[int]:
    """The codes of a column's dates, such as 01/01/1900, that a program wrote for want of one.

    Such a date is true if the column has an ordinary date within ten years of it.
    """
    suspects = {code for code, spelling in spellings.items() if not _PLACEHOLDERS.isdisjoint(spelling.readings)}
    suspects = {code for code in suspects if not spellings[code].has_short_year}
    if not suspects:
        return []
    ordinary = [spelling for code, spelling in spellings.items() if code not in suspects]
    years = {written.year for spelling in ordinary if not spelling.has_short_year for written in spelling.readings}
    return [code for code in sorted(suspects) if not _has_a_neighbour(spellings[code].readings[0].year, years)]


def _has_a_neighbour(year: int, years: set[int]) -> bool:
    return any(abs(other - year) <= _YEARS_TO_A_NEIGHBOUR for other in years)
