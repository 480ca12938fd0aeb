"""The chain-ladder cross-check, on yearly paid amounts."""

from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from sojourn.common.days import day_number, years_before
from sojourn.common.errors import InputError
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.records.audit import Audit
from sojourn.records.claims.open_claims import PAYMENT_FIELDS
from sojourn.records.reader import Records
from sojourn.settings.reserves import ReserveSettings

_YEARS, _NOTABLE_GAP = 100, 0.25


@dataclass(frozen=True)
class CrossCheck:
    table: pd.DataFrame
    audit: Audit
    rejected: pd.DataFrame
    notices: tuple[Notice, ...]


def cross_check(settings: ReserveSettings, start: np.ndarray, expected: np.ndarray) -> CrossCheck:
    """Beside each year of origin, the undiscounted payments `expected` on its open claims, which began on `start`.

    Years end on the valuation date's anniversaries, and are named after the calendar year in which they end.
    """
    assert settings.payments is not None
    own = {name: theirs for name, theirs in settings.column.items() if name in PAYMENT_FIELDS}
    records = Records(settings.payments, PAYMENT_FIELDS, settings.model_copy(update={"column": own, "sheet": None}))
    records.require(*PAYMENT_FIELDS)
    occurred, paid = records.dates(*PAYMENT_FIELDS[:2], required=PAYMENT_FIELDS).values()
    amount = records.numbers("amount", required=["amount"])["amount"]
    early = Phrase("payment_date is before occurrence_date", "payment_date précède occurrence_date")
    records.reject(paid < occurred, "payment_date", early)
    late = Phrase("paid after the valuation date", "payé après la date d'inventaire")
    records.set_aside(paid > day_number(settings.date), "outside", late)
    origin, period = _years_ago(occurred, settings.date), _years_ago(paid, settings.date)
    size = period[records.in_use].max(initial=0) + 1
    partial = Phrase("occurred before the first year of payments", "survenu avant la première année de paiements")
    records.set_aside(origin >= size, "outside", partial)
    audit, rejected = records.close()
    if size < 2 or not audit.used:
        raise InputError(f"{records.name}: a chain ladder needs the payments of at least two years.")

    if len(idle := np.setdiff1d(np.arange(size), period[records.in_use])):
        raise InputError(
            f"{records.name} has no payment in the year to {years_before(settings.date, int(idle[0]))}. A chain ladder "
            "needs every year up to the valuation date."
        )

    triangle = np.zeros((size, size))
    used = records.in_use
    np.add.at(triangle, (size - 1 - origin[used], (origin - period)[used]), amount[used])
    table = chain_ladder(triangle)
    table.insert(0, "year", settings.date.year - np.arange(size)[::-1])
    ago = _years_ago(start, settings.date)
    table["expected_by_law"] = np.bincount(ago, np.nan_to_num(expected), size)[:size][::-1]
    ladder, law = table["outstanding"].sum(), table["expected_by_law"].sum()
    text = Phrase(
        "Chain ladder leaves {ladder:,.0f} to pay, against {law:,.0f} under the law, undiscounted. It includes claims "
        "not yet reported and days not yet paid, and has no tail past year {n}. Older claims, with {older:,.0f} to pay "
        "under the law, are not compared.",
        "Chain ladder laisse {ladder:,.0f} à payer, contre {law:,.0f} selon la loi, sans actualisation. Il inclut les "
        "tardifs et les jours échus non payés, et n'a pas de queue après l'année {n}. Les sinistres plus anciens, pour "
        "{older:,.0f} selon la loi, ne sont pas comparés.",
        ladder=ladder,
        law=law,
        n=size,
        older=np.nansum(expected[ago >= size]),
    )
    notice = Notice("chain-ladder", text, "warning" if abs(ladder - law) > _NOTABLE_GAP * law else "note")
    return CrossCheck(table, audit, rejected, (*records.notices, notice))


def chain_ladder(incremental: np.ndarray) -> pd.DataFrame:
    """Volume-weighted development of a square [origin, development] triangle, oldest origin first."""
    size, cumulative = len(incremental), incremental.cumsum(axis=1)
    before, after = (np.array([cumulative[: size - 1 - k, k + step].sum() for k in range(size - 1)]) for step in (0, 1))
    factors = np.divide(after, before, out=np.ones(size - 1), where=before != 0)
    paid, to_ultimate = np.fliplr(cumulative).diagonal(), np.cumprod(np.append(1, factors[::-1]))
    ultimate = paid * to_ultimate
    return pd.DataFrame({"paid": paid, "factor": to_ultimate, "ultimate": ultimate, "outstanding": ultimate - paid})


def _years_ago(days: np.ndarray, today: date) -> np.ndarray:
    ends = [day_number(years_before(today, years)) for years in range(_YEARS, 0, -1)]
    return _YEARS - np.searchsorted(ends, days)
