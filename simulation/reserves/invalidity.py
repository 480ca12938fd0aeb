"""Invalidity annuities, on a table of survivors by age at entry into invalidity and by year.

An annuity is valued as an incapacity is, day by day. With S(t) the chance that it lasts more than t days, on the row of
the claimant's age last birthday at the passage, and s the days that it has already lasted:

    value = daily annuity × Σ S(t − 1) / S(s) × (1 + net rate) ^ (−(t − s) / 365.25)

The sum is over the days t > s, up to the age limit. Survivors are linear between the table's years. There is no
deductible, and benefit levels do not apply.

This module lays annuities out as cohorts, whose `present_values` is that sum. The annuities that may follow an
incapacity are in pending_invalidity.py. See docs/reserves.md.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from sojourn.bundle.invalidity import InvalidityTable
from sojourn.common.notices import Notice
from sojourn.records.audit import Audit
from sojourn.records.tables.supplied_tables import read_age_table
from sojourn.settings.reading import Reading
from sojourn.simulation.reserves.cohorts import Cohort, group_claims
from sojourn.simulation.reserves.messages import laws as messages


@dataclass(frozen=True)
class Invalidity:
    """The table that `--invalidity` names.

    Attributes:
        table: Its exit rates, and the age at which annuities stop.
        audit: The account of its file.
        notices: What the user must know of it.
    """

    table: InvalidityTable
    audit: Audit
    notices: tuple[Notice, ...]


def read_invalidity(path: Path, age_limit: float | None, reading: Reading) -> Invalidity:
    """Load an invalidity table. Annuities stop at `age_limit`, or else at the age where the table does.

    If the limit is past the end of the table, each row goes on at its last yearly exit rate.
    """
    survivors = read_age_table(path, "year", reading, survivors=True)
    table = InvalidityTable.of(path.name, survivors.ages, survivors.values, age_limit)
    notices = list(survivors.notices)
    if age_limit is None:
        notices.append(messages.annuities_stop_with_table(path.name, table.last_age))
    elif age_limit > table.last_age:
        notices.append(messages.invalidity_table_extended(path.name, table.last_age, age_limit))
    return Invalidity(table, survivors.audit, tuple(notices))


def annuities_in_payment(
    table: InvalidityTable,
    claims: np.ndarray,
    *,
    age_at_passage: np.ndarray,
    days_in_invalidity: np.ndarray,
    days_to_age_limit: np.ndarray,
    daily_annuity: np.ndarray,
) -> Iterator[Cohort]:
    """The annuities of the claims that are already in invalidity, as one cohort for each row of the table.

    Each is paid from tomorrow to the eve of the birthday on which it stops:

        last paid day = days in invalidity + days to the age limit

    Args:
        table: The invalidity table.
        claims: Their positions among the open claims. The other arrays are in the same order.
        age_at_passage: In whole years. An age outside the table takes the nearest row.
        days_in_invalidity: s, which counts both the day of the passage and the valuation date.
        days_to_age_limit: From the valuation date to the eve of that birthday.
        daily_annuity: In today's money.
    """
    age_rows = table.curve.row_of(age_at_passage)
    for (age_row,), members in group_claims(np.arange(len(claims)), age_rows):
        seniority = days_in_invalidity[members]
        yield Cohort(
            claims=claims[members],
            seniority=seniority,
            deductible=np.zeros_like(seniority),
            last_paid_day=seniority + days_to_age_limit[members],
            daily_benefit=daily_annuity[members],
            curve=table.curve,
            age_row=age_row,
        )


def new_annuities(
    table: InvalidityTable, claims: np.ndarray, *, exact_age: np.ndarray, daily_annuity: np.ndarray
) -> Iterator[Cohort]:
    """Annuities that are about to start, as one cohort for each row of the table. Their seniority is zero, and

        last paid day = (age limit − exact age) × 365.25, rounded to the day

    Args:
        table: The invalidity table.
        claims: The numbers by which the caller knows them. The other arrays are in the same order.
        exact_age: At the passage, in years with their fraction. Its whole part chooses the row of the table.
        daily_annuity: In today's money.
    """
    age_rows = table.curve.row_of(np.floor(exact_age))
    for age_row in np.unique(age_rows):
        members = np.flatnonzero(age_rows == age_row)
        no_days = np.zeros(len(members), dtype=int)
        yield Cohort(
            claims=claims[members],
            seniority=no_days,
            deductible=no_days,
            last_paid_day=table.days_left(exact_age[members]),
            daily_benefit=daily_annuity[members],
            curve=table.curve,
            age_row=age_row,
        )
