"""Tables that the user supplies in the BCAC layout: one row per age at entry, one column per month or year.

See docs/tables.md.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from sojourn.common.notices import Notice
from sojourn.records.audit import Audit
from sojourn.records.cells.text import fold
from sojourn.records.files.sources import Source
from sojourn.records.reader import Records
from sojourn.records.tables import messages
from sojourn.settings.reading import Reading

Step = Literal["month", "year"]

# The header of a column of seniority, once folded: m12, "Mois 12", or just 12.
_SENIORITY_HEADER: dict[Step, re.Pattern[str]] = {
    "month": re.compile(r"(?:m|mois|month)?(?P<seniority>\d+)"),
    "year": re.compile(r"(?:y|an|ans|annee|year)?(?P<seniority>\d+)"),
}
_OLDEST_AGE = 120


@dataclass(frozen=True)
class AgeTable:
    """A table by age at entry and seniority.

    Attributes:
        ages: The whole ages at entry, rising with no gap.
        values: Of shape (ages, seniorities). `values[i, k]` is for `ages[i]` after k months or years. In a table by
            year, the cells past the end of a row are NaN.
        audit: The account of the file.
        notices: What the user must be told of it.
    """

    ages: np.ndarray
    values: np.ndarray
    audit: Audit
    notices: tuple[Notice, ...]


def read_age_table(source: Source, step: Step, reading: Reading, *, survivors: bool) -> AgeTable:
    """Read a table of survivors, whose column 0 is the radix, or else of passages. Any invalid cell refuses it."""
    records = Records(source, ["entry_age"], reading.for_side_file())
    headers = _add_seniority_columns(records, step)
    numbers = records.numbers("entry_age", *headers, required=["entry_age", headers[0]])
    ages = numbers["entry_age"]
    values = np.column_stack([numbers[header] for header in headers])

    _check_ages(records, ages)
    _reject_invalid_cells(records, headers, values, step, survivors=survivors)
    audit, _ = records.close(remedy=messages.CORRECT_THE_TABLE)

    rows = _rows_by_age(records, ages)
    ages = ages[rows].astype(np.int32)
    values = values[rows]
    if survivors:
        if step == "year":
            values = _without_padding(ages, values)
        _warn_if_survivors_rise(records, ages, values)
    return AgeTable(ages=ages, values=values, audit=audit, notices=tuple(records.notices))


def _add_seniority_columns(records: Records, step: Step) -> list[str]:
    """Make each column of seniority a field, named by its header, and list them. They must run 0, 1, 2… in order."""
    headers = records.grid.headers
    seniority_by_position = {}
    for position, header in enumerate(headers):
        match = _SENIORITY_HEADER[step].fullmatch(fold(header))
        if match:
            seniority_by_position[position] = int(match["seniority"])
    seniorities = list(seniority_by_position.values())
    if "entry_age" not in records or len(seniorities) < 2 or seniorities != list(range(len(seniorities))):
        raise messages.not_an_age_table(records.name, step, headers)

    positions = {headers[position]: position for position in seniority_by_position}
    records.positions |= positions
    return list(positions)


def _check_ages(records: Records, ages: np.ndarray) -> None:
    """Refuse a table that repeats an age at entry, and reject the rows whose age is not whole, from 0 to 120."""
    is_repeated = pd.Series(ages).duplicated().to_numpy() & np.isfinite(ages)
    if is_repeated.any():
        raise messages.repeated_age(records.place("entry_age", int(np.argmax(is_repeated))))
    records.reject((ages % 1 > 0) | (ages < 0) | (ages > _OLDEST_AGE), "entry_age", messages.AGE_NOT_WHOLE)


def _reject_invalid_cells(
    records: Records, headers: Sequence[str], values: np.ndarray, step: Step, *, survivors: bool
) -> None:
    """Reject the rows that have a negative cell, a hole, or survivors who come back from zero."""
    for seniority, header in enumerate(headers):
        cells = values[:, seniority]
        rest_of_row = values[:, seniority:]
        records.reject(cells < 0, header, messages.NEGATIVE_CELL)

        is_hole = np.isnan(cells)
        if step == "year":
            # A row of invalidity ends at retirement, so it may stop short of the last column.
            is_hole &= np.isfinite(rest_of_row).any(axis=1)
        records.reject(is_hole, header, messages.EMPTY_CELL)

        if survivors:
            is_zero_too_early = cells == 0
            # The radix can never be zero. A later cell can, if no survivors follow it.
            if seniority > 0:
                is_zero_too_early &= (rest_of_row > 0).any(axis=1)
            records.reject(is_zero_too_early, header, messages.ZERO_TOO_EARLY)


def _rows_by_age(records: Records, ages: np.ndarray) -> np.ndarray:
    """The positions of the rows in use, from the youngest age to the oldest. A gap between ages refuses the table."""
    rows = np.flatnonzero(records.in_use)[np.argsort(ages[records.in_use])]
    follows_gap = np.diff(ages[rows]) != 1
    if follows_gap.any():
        raise messages.gap_in_ages(records.place("entry_age", rows[1:][np.argmax(follows_gap)]))
    return rows


def _without_padding(ages: np.ndarray, survivors: np.ndarray) -> np.ndarray:
    """A table by year, with NaN in place of the zeros that only fill it past retirement and are not exits.

    A row that stops short of the last column does so at

        attained age = age at entry + number of cells before its first zero or empty one

    The zeros are padding if two rows or more stop short, and all of those at the same attained age.

    >>> _without_padding(np.array([60, 61]), np.array([[100.0, 90, 0], [100, 0, 0]])).tolist()
    [[100.0, 90.0, nan], [100.0, nan, nan]]
    """
    has_survivors = survivors > 0
    stops_short = ~has_survivors.all(axis=1)
    cells_before_end = np.argmin(has_survivors, axis=1)
    attained_ages = (ages + cells_before_end)[stops_short]
    is_padded = len(attained_ages) >= 2 and attained_ages.min() == attained_ages.max()
    return np.where(has_survivors, survivors, np.nan) if is_padded else survivors


def _warn_if_survivors_rise(records: Records, ages: np.ndarray, survivors: np.ndarray) -> None:
    """Published tables do rise in places, so such a table is used as it stands."""
    rises = np.diff(survivors, axis=1) > 0
    if rises.any():
        ages_that_rise = ages[rises.any(axis=1)]
        notice = messages.survivors_rise(
            records.name, cells=int(rises.sum()), first_age=int(ages_that_rise[0]), last_age=int(ages_that_rise[-1])
        )
        records.notices.append(notice)
