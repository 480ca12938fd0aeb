"""The dates that a file gives in another way: a day of return for the end, and days for the first day paid.

See docs/claims.md.
"""

import re

import numpy as np

from sojourn.records import hints
from sojourn.records.cells.headers import header_key
from sojourn.records.claims.messages import unread as messages
from sojourn.records.reader import Records

STAND_INS = ("return_date", "deductible_days")
# A header that holds nothing but these words, once folded, is read unasked. "Franchise invalidité (jours)" is not.
_DEDUCTIBLE = "(duree|delai)?(franchise|carence|deductible|waitingperiod|deferredperiod)"
_DAYS = "(nb|nbre|nombre|in)?(jours?|jrs|j|days)"
_DEDUCTIBLE_IN_DAYS = re.compile(f"{_DEDUCTIBLE}{_DAYS}|{_DAYS}{_DEDUCTIBLE}")
# Contracts count a deductible of three months as 90 days.
_DAYS_IN_UNIT = {r"mois|month": 30, r"\bsem|semaine|week": 7}
_SAYS_RETURN = r"\brepris|\bretour|\breturn"
_SAYS_EVE = r"veille|avant|\bfin\b|before|\bend\b"


def take_return_as_end(records: Records) -> None:
    """Let `return_date` stand for `end_date` in a file that has only the first. `last_days` then moves it a day."""
    if "end_date" not in records and "return_date" in records:
        records.positions["end_date"] = records.positions["return_date"]


def last_days(records: Records, ends: np.ndarray) -> np.ndarray:
    """The last day of absence, from the dates that were read as `end_date`.

        last day of absence = end_date,  or else  return_date − 1

    There is a warning if `--column` gives to `end_date` a header that speaks of a return.
    """
    if "end_date" not in records:
        return ends
    header = str(records.grid.headers[records.positions["end_date"]])
    if records.positions["end_date"] == records.positions.get("return_date"):
        records.notices.append(messages.return_read_as_end(records.name, header))
        return ends - 1
    speaks_of_return = hints.holds(_SAYS_RETURN, header) and not hints.holds(_SAYS_EVE, header)
    if speaks_of_return and "return_date" not in records.reading.column:
        records.notices.append(messages.end_may_be_return(records.name, header))
    return ends


def deductible_days(records: Records) -> np.ndarray | None:
    """The unpaid first days of each row, with NaN where empty; None if the file has `paid_from`, or no such column.

    The column is `deductible_days`, or else the only one whose header says "deductible" and "days" and no more. A cell
    may be 90, "90 j", "3 mois" or "sans". Any other rejects its row. A bare number is in its header's unit, or days.
    """
    if "paid_from" in records:
        return None
    if "deductible_days" not in records and "deductible_days" not in records.reading.column:
        found = records.unread.like(hints.DEDUCTIBLE, records.in_use)
        if len(found) == 1 and _DEDUCTIBLE_IN_DAYS.fullmatch(
            header_key(_without_brackets(records.grid.headers[found[0]]))
        ):
            records.positions["deductible_days"] = found[0]
    if "deductible_days" not in records:
        return None

    cells = records.words("deductible_days")
    header = str(records.grid.headers[records.positions["deductible_days"]])
    days = np.array([_days_in(cell, header) for cell in cells.names])[cells.codes]
    is_filled = np.array([bool(cell) for cell in cells.names])[cells.codes]
    records.reject(is_filled & np.isnan(days), "deductible_days", messages.NOT_A_NUMBER_OF_DAYS)
    records.notices.append(messages.deductible_read(records.name, header))
    return days


def _without_brackets(header: str) -> str:
    """`header_key` would drop "(jours)", which is here the very sign that is needed."""
    return re.sub(r"[()\[\]]", " ", header)


def _days_in(cell: str, header: str) -> float:
    """The days that a cell stands for; NaN if it is no deductible. Its own unit wins over that of its header.

    >>> _days_in("3", "Franchise (mois)"), _days_in("30 j", "Franchise (mois)"), _days_in("Sans", "Franchise")
    (90.0, 30.0, 0.0)
    """
    if not re.fullmatch(hints.DEDUCTIBLE.cells, cell):
        return np.nan
    if not cell[0].isdigit():
        return 0.0
    number = float(re.split(r"\D", cell)[0])
    own_unit = cell.strip("0123456789., ")
    for unit, days in _DAYS_IN_UNIT.items():
        if hints.holds(unit, own_unit if own_unit else header):
            return number * days
    return number
