"""Past payments, for the chain-ladder cross-check. See docs/reserves.md."""

from dataclasses import dataclass
from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd

from sojourn.common.days import day_number, years_before
from sojourn.common.errors import InputError
from sojourn.common.notices import Notice
from sojourn.records.audit import Audit
from sojourn.records.cells.headers import WantedColumns
from sojourn.records.claims.open_claims import PAYMENT_FIELDS
from sojourn.records.reader import Records
from sojourn.records.reserves import messages
from sojourn.settings.reading import Condition
from sojourn.settings.reserves import ReserveSettings

# Any older day counts as this many years ago.
_MOST_YEARS = 100
# One development factor takes two years.
_FEWEST_YEARS = 2


@dataclass(frozen=True, eq=False)
class Payments:
    """The payments made by the valuation date, on claims that occurred within the years that the file covers.

    Attributes:
        years: How many years the payments cover, up to the valuation date. Each has a payment.
        occurred_years_ago: For each payment, the year in which its claim occurred, as `years_ago` counts it.
        paid_years_ago: For each payment, the year in which it was made, likewise.
        amount: Each payment, in money.
        audit: The account of the file's rows.
        rejected: The rows that could not be read.
        notices: What the reading has to say.
    """

    years: int
    occurred_years_ago: np.ndarray
    paid_years_ago: np.ndarray
    amount: np.ndarray
    audit: Audit
    rejected: pd.DataFrame
    notices: tuple[Notice, ...]


def years_ago(days: np.ndarray, valuation_date: date) -> np.ndarray:
    """The year of each day number, counted back: 0 is the twelve months that end on the valuation date.

    >>> days = np.array([day_number(date(2024, 7, 1)), day_number(date(2024, 6, 30))])
    >>> years_ago(days, date(2025, 6, 30)).tolist()
    [0, 1]
    """
    year_ends = [day_number(years_before(valuation_date, years)) for years in range(_MOST_YEARS, 0, -1)]
    return _MOST_YEARS - np.searchsorted(year_ends, days)


def read_payments(path: Path, settings: ReserveSettings) -> Payments:
    """Read a file of `occurrence_date`, `payment_date` and `amount`. It must cover two years or more, with no gap.

    Years are counted back from the valuation date: 0 is the twelve months that end on it, 1 the twelve before, and so
    on.

        years covered = 1 + years ago of the earliest payment

    Payments after the valuation date are left out, as are those of claims that occurred before the years covered. A
    payment before its occurrence is rejected.
    """
    records = _open(path, settings)
    records.require(*PAYMENT_FIELDS)
    dates = records.dates("occurrence_date", "payment_date", required=PAYMENT_FIELDS)
    occurred = dates["occurrence_date"]
    paid = dates["payment_date"]
    amount = records.numbers("amount", required=["amount"])["amount"]
    records.reject(paid < occurred, "payment_date", messages.PAID_BEFORE_OCCURRENCE)
    records.set_aside(paid > day_number(settings.date), "outside", messages.PAID_AFTER_VALUATION)

    occurred_years_ago = years_ago(occurred, settings.date)
    paid_years_ago = years_ago(paid, settings.date)
    years = int(paid_years_ago[records.in_use].max(initial=0)) + 1
    # The first payments of an older claim are not in the file, so its development cannot be measured.
    records.set_aside(occurred_years_ago >= years, "outside", messages.OCCURRED_BEFORE_PAYMENTS)
    audit, rejected = records.close()
    if years < _FEWEST_YEARS or not audit.used:
        raise messages.too_few_years_of_payments(records.name)

    used = records.in_use
    empty_years = np.setdiff1d(np.arange(years), paid_years_ago[used])
    if len(empty_years):
        raise messages.year_without_payment(records.name, year_end=years_before(settings.date, int(empty_years[0])))
    return Payments(
        years=years,
        occurred_years_ago=occurred_years_ago[used],
        paid_years_ago=paid_years_ago[used],
        amount=amount[used],
        audit=audit,
        rejected=rejected,
        notices=tuple(records.notices),
    )


def _open(path: Path, settings: ReserveSettings) -> Records:
    """The file, under each `--where` of the claims that it can take. Any other is warned of.

    `--column` and `--max-rejected` serve this file too, whereas `--sheet` and `--hidden-rows` are for the claims alone.
    """
    columns = {name: header for name, header in settings.column.items() if name in PAYMENT_FIELDS}
    reading = settings.for_side_file().model_copy(update={"column": columns, "max_rejected": settings.max_rejected})
    records = Records(path, PAYMENT_FIELDS, reading)
    not_applied = []
    for condition in map(Condition.parse, settings.where):
        # The claims and the payments may each have their own header for a field such as `risk`.
        names = [condition.header, settings.column.get(condition.header, condition.header)]
        headers = records.grid.headers
        found = [headers[position] for name in names for position in WantedColumns([name]).candidates(name, headers)]
        sign = "=" if condition.keeps_matches else "!="
        where = (*records.reading.where, f"{found[0] if found else condition.header}{sign}{condition.values}")
        try:
            records = Records(path, PAYMENT_FIELDS, reading.model_copy(update={"where": where}))
        except InputError:
            # The file lacks the column, or has none of the values in it.
            not_applied.append(messages.payments_not_filtered(records.name, condition.header))
    records.notices += not_applied
    return records
