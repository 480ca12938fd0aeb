"""The dates that a file gives in another way: a day of return for the end, and days for the first day paid.

See docs/claims.md.
"""

import re

import numpy as np

from sojourn.records import hints
from sojourn.records.claims.messages import unread as messages
from sojourn.records.reader import Records

STAND_INS = ("return_date", "deductible_days")
_SAYS_DAYS = r"jour|\bj\b|\bjrs\b|day"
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

    The column is `deductible_days`, or else the only one whose header speaks both of a deductible and of days. A cell
    may be 90 or "90 j". Any other rejects its row.
    """
    if "paid_from" in records:
        return None
    if "deductible_days" not in records and "deductible_days" not in records.reading.column:
        found = records.unread.like(hints.DEDUCTIBLE, records.in_use)
        if len(found) == 1 and hints.holds(_SAYS_DAYS, records.grid.headers[found[0]]):
            records.positions["deductible_days"] = found[0]
    if "deductible_days" not in records:
        return None

    cells = records.words("deductible_days")
    days = np.array([_days_in(cell) for cell in cells.names])[cells.codes]
    is_filled = np.array([bool(cell) for cell in cells.names])[cells.codes]
    records.reject(is_filled & np.isnan(days), "deductible_days", messages.NOT_A_NUMBER_OF_DAYS)
    header = str(records.grid.headers[records.positions["deductible_days"]])
    records.notices.append(messages.deductible_read(records.name, header))
    return days


def _days_in(cell: str) -> float:
    if not re.fullmatch(hints.DEDUCTIBLE.cells, cell):
        return np.nan
    return float(re.split(r"\D", cell)[0])
