"""Open claims laid out in cohorts, with the limits of each claim's benefit and its status."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from sojourn.bundle.annuities import outlasting
from sojourn.common.calendar_arrays import birthdays, whole_years
from sojourn.common.days import YEAR
from sojourn.records.claims.open_claims import OpenClaims
from sojourn.settings.reserves import ReserveSettings
from sojourn.simulation.reserves.basis import Basis
from sojourn.simulation.reserves.benefits import Schedule
from sojourn.simulation.reserves.cohorts import Cohort
from sojourn.simulation.reserves.invalidity import Invalidity

# Bounds the arrays of a cohort, whatever the size of the file.
_MOST_CLAIMS = 5_000
# 36 months of 30 days, and what they lack of three years.
_STATUTORY_DAYS, _MONTH_ROUNDING = 1_080, 16


@dataclass(frozen=True)
class Portfolio:
    """By claim: `status`; exact `age` today; the daily `annuity` that a passage would bring; `off_table`, an age
    outside its table; and `outlasting`, the chance of being still open, with rights left, when the law ends.
    """

    incapacity: list[Cohort]
    invalidity: list[Cohort]
    status: np.ndarray
    age: np.ndarray
    annuity: np.ndarray
    off_table: np.ndarray
    outlasting: np.ndarray


def lay_out(
    claims: OpenClaims,
    basis: Basis,
    schedules: list[Schedule],
    schedule: np.ndarray,
    invalidity: Invalidity | None,
    settings: ReserveSettings,
    today: int,
) -> Portfolio:
    rows = claims.rows
    birth, seniority, since = (rows[name].to_numpy() for name in ("birth", "seniority", "invalid_since"))
    invalid, entry_age = np.isfinite(since), whole_years(birth, rows["start"].to_numpy())
    # The birthday itself is not paid.
    days_left = birthdays(birth, settings.age_limit) - 1 - today if settings.age_limit else np.full(len(rows), np.inf)
    rights = np.minimum(np.array([each.until[-1] for each in schedules])[schedule], settings.max_days or np.inf)
    until = np.minimum(rights, seniority + days_left)
    status = np.full(len(rows), "valued", dtype=object)
    off_table, outlasts = np.zeros(len(rows), dtype=bool), np.zeros(len(rows))

    incapacity = []
    for code, members in rows[~invalid].groupby("segment").groups.items():
        curve, members = basis.law.curves[claims.laws[code]], members.to_numpy()
        status[members[seniority[members] < curve.first_day]] = "before_law"
        status[members[seniority[members] >= curve.last_day]] = "beyond_law"
        if curve.ages is not None:
            off_table[members] = ~np.isin(entry_age[members], curve.ages)
        for (row, index), part in _parts(members, curve.row_of(entry_age[members]), schedule[members]):
            amounts = schedules[index].amounts(curve.last_day)
            deductible, benefit = (rows[name].to_numpy()[part] for name in ("deductible", "benefit"))
            incapacity.append(Cohort(part, curve, row, amounts, seniority[part], deductible, until[part], benefit))
            outlasts[part] = outlasting(curve.daily(row), seniority[part]) * (until[part] > curve.last_day)
    status[~invalid & (seniority >= rights)] = "rights_ended"

    in_payment = []
    if invalidity is not None:
        members, curve = np.flatnonzero(invalid), invalidity.curve
        assert curve.ages is not None
        left = birthdays(birth, invalidity.age_limit) - 1 - today
        days_left = np.where(invalid, left, days_left)
        ages = whole_years(birth[members], since[members])
        off_table[members] = ~np.isin(ages, curve.ages)
        for (row,), part in _parts(members, curve.row_of(ages)):
            days = (today - since[part] + 1).astype(int)
            annuity = rows["annuity"].to_numpy()[part]
            in_payment.append(Cohort(part, curve, row, 1.0, days, np.zeros_like(days), days + left[part], annuity))
    status[days_left <= 0] = "past_age_limit"
    valued = np.isin(status, ("valued", "before_law"))
    if basis.supplied and (last_day := basis.law.curves[()].last_day) >= _STATUTORY_DAYS:
        # Such a table ends where rights do, unless they are known to go on.
        outlasts *= bool(settings.benefits or settings.max_days) & (rights > last_day + _MONTH_ROUNDING)
    return Portfolio(
        incapacity,
        in_payment,
        status,
        (today + 1 - birth) / YEAR,
        rows["annuity"].to_numpy(),
        off_table & valued,
        outlasts * valued,
    )


def _parts(members: np.ndarray, *keys: np.ndarray) -> Iterator[tuple[tuple[int, ...], np.ndarray]]:
    for key, group in pd.Series(members).groupby(list(keys)) if len(members) else ():
        for start in range(0, len(group), _MOST_CLAIMS):
            yield key, group.to_numpy()[start : start + _MOST_CLAIMS]
