"""The yearly pay of a census, which may give it by the month, and the check of its unit. See docs/censuses.md."""

from typing import Literal

import numpy as np
import pandas as pd

from sojourn.common.months import MONTHS_A_YEAR
from sojourn.common.notices import Notice
from sojourn.records.census.messages import pay as messages
from sojourn.records.reader import Records
from sojourn.settings.workforce import CensusReading

_Unit = Literal["yearly", "thousands", "monthly", "twelve years"]

# Nobody is paid more months than this in a year. It is also the bound of `--salary-months`.
_MOST_MONTHS = 24
# A median full-time salary under this, which is half the French minimum wage of 2020, is not a yearly one.
_LOWEST_MEDIAN = 9_000
_YEAR_OF_LOWEST_MEDIAN = 2020
# The bound is lowered by this much for each earlier year. Pay has risen more slowly since 1980.
_YEARLY_RISE = 0.04
# A median this many times under the bound is too low even for a month. One this many times over it, which is 15,000
# a month, is too high for a month.
_TIMES_OFF = 20
# The median of fewer salaries than this says little of a year or a sheet that stands among others.
FEWEST_SALARIES = 5


def gives_pay(records: Records) -> bool:
    """Whether the file has a column of pay, be it yearly or monthly."""
    return "salary" in records or "monthly_salary" in records


def pay_field(records: Records) -> str:
    """The field from which pay is read first, and which a message about it should name.

    It is `salary`, unless the file has only `monthly_salary`, or `--column` names that one and no other for `salary`.
    """
    if "monthly_salary" not in records:
        return "salary"
    named = records.reading.column
    has_own_column = "salary" in records and records.positions["salary"] != records.positions["monthly_salary"]
    if has_own_column and ("salary" in named or "monthly_salary" not in named):
        return "salary"
    return "monthly_salary"


def yearly_pay(records: Records, settings: CensusReading) -> np.ndarray:
    """The pay of each row for a whole year, at its own work rate; NaN where the file gives none.

        yearly pay = salary,  or else  monthly_salary × months paid

    A row with an unreadable amount is rejected. Call this once, as it adds a note where monthly pay is used.
    """
    if pay_field(records) == "monthly_salary":
        monthly = _amounts(records, "monthly_salary")
        return monthly * _months_paid(records, settings, records.in_use & ~np.isnan(monthly))

    yearly = _amounts(records, "salary")
    lacks_salary = np.isnan(yearly) & records.in_use
    if "monthly_salary" not in records or not lacks_salary.any():
        return yearly
    monthly = records.numbers("monthly_salary", lenient=["monthly_salary"])["monthly_salary"]
    paid_monthly = lacks_salary & ~np.isnan(monthly)
    return np.where(paid_monthly, monthly * _months_paid(records, settings, paid_monthly), yearly)


def _amounts(records: Records, field: str) -> np.ndarray:
    """The work rates are read beside them, since 0,8 there settles the decimal mark of 1,234 here."""
    if records.unit("work_rate"):
        # Reading them here would apply that unit, which `work_rates` first has to judge.
        return records.numbers(field)[field]
    return records.numbers(field, "work_rate", lenient=["work_rate"])[field]


def _months_paid(records: Records, settings: CensusReading, rows: np.ndarray) -> np.ndarray:
    """The months that a whole year pays, for the `rows` whose pay is monthly.

    They are those of the column `salary_months`. A value under 12 counts the months of presence of somebody who came
    during the year, and would understate a whole year's pay. It gives way, as an empty cell does, to `--salary-months`,
    or else to the commonest of the other values, or else to 12. A column that has such values and never passes 12
    counts presence throughout, so the setting then holds for every row.
    """
    if not rows.any():
        return np.full(len(records), np.nan)
    if "salary_months" not in records:
        months = settings.salary_months or MONTHS_A_YEAR
        records.notices.append(messages.months_for_all(records.name, months, is_given=bool(settings.salary_months)))
        return np.full(len(records), float(months))

    stated = _stated_months(records, rows)
    is_short = rows & (stated < MONTHS_A_YEAR)
    is_whole_year = rows & (stated >= MONTHS_A_YEAR) & (stated <= _MOST_MONTHS)
    exceeds_twelve = (stated[is_whole_year] > MONTHS_A_YEAR).any()
    usual = pd.Series(stated[is_whole_year]).mode().min() if is_whole_year.any() else MONTHS_A_YEAR
    stand_in = float(settings.salary_months or usual)
    if is_short.any() and not exceeds_twelve and settings.salary_months:
        is_whole_year[:] = False

    header = _header(records, "salary_months")
    if is_whole_year.any():
        records.notices.append(messages.months_from_column(records.name, header))
    replaced = rows & records.in_use & ~is_whole_year
    if replaced.any():
        is_given = bool(settings.salary_months)
        first = records.line(int(replaced.argmax()))
        notice = messages.months_replaced(records.name, header, int(replaced.sum()), first, stand_in, is_given=is_given)
        records.notices.append(notice)
    return np.where(is_whole_year, stated, stand_in)


def _stated_months(records: Records, rows: np.ndarray) -> np.ndarray:
    """The column `salary_months`. One that is mostly above 24 counts service or the like, and is refused."""
    stated = records.numbers("salary_months")["salary_months"]
    impossible = rows & ((stated > _MOST_MONTHS) | (stated < 0))
    if impossible.sum() > rows.sum() / 2:
        raise messages.not_months_paid(records.place("salary_months", int(impossible.argmax())))
    records.reject(impossible, "salary_months", messages.months_out_of_range(_MOST_MONTHS))
    return stated


def pay_unit_notices(
    records: Records, salaries: np.ndarray, years: np.ndarray | int, *, is_only_file: bool = True
) -> list[Notice]:
    """A serious warning for each wrong unit that pay seems to have, in the whole file or in some years or sheets.

    The median of each year of each sheet is compared with a bound, which is lower for the years before 2020:

        bound = 9,000 / 1.04 ^ max(0, 2020 − year)

        in thousands:                 median < bound / 20
        monthly, but read as yearly:  median < bound
        yearly, but read as monthly:  median > 20 × bound

    A year or a sheet with fewer than five salaries is judged only if all are so small.

    Args:
        salaries: The yearly full-time pay of each row. Only the positive ones of the rows in use count.
        years: The year of each row's census, or of them all.
        is_only_file: Whether no other census is read with the same `--column`, which can then be offered as a remedy.
    """
    rows = pd.DataFrame({"origin": records.origin_of_row, "year": years, "salary": salaries})
    parts = rows[records.in_use & (salaries > 0)].groupby(["origin", "year"])["salary"].agg(["median", "size"])
    if parts.empty:
        return []
    if parts["size"].max() >= FEWEST_SALARIES:
        parts = parts[parts["size"] >= FEWEST_SALARIES]
    field = pay_field(records)
    parts = parts.reset_index()
    parts["unit"] = [_likely_unit(part.median, part.year, field) for part in parts.itertuples()]

    notices = []
    for unit, wrong in parts[parts["unit"] != "yearly"].groupby("unit"):
        is_whole_file = len(wrong) == len(parts)
        origins = wrong["origin"].unique()
        headers = records.grid.headers_at(records.positions[field])
        scope = messages.PayScope(
            files=[records.name] if is_whole_file else [records.origins[origin].name for origin in origins],
            years=[] if is_whole_file else [str(int(year)) for year in np.unique(wrong["year"])],
            header=str(headers[origins[0]] or _header(records, field)),
            is_whole_column=is_whole_file or not parts.drop(wrong.index)["origin"].isin(wrong["origin"]).any(),
            is_whole_run=is_whole_file and is_only_file,
        )
        if unit == "thousands":
            notices.append(messages.pay_in_thousands(scope))
        elif unit == "monthly":
            notices.append(messages.pay_looks_monthly(scope))
        else:
            notices.append(messages.pay_looks_yearly(scope))
    return notices


def _likely_unit(median: float, year: float, field: str) -> _Unit:
    """What a median of pay, as it was read from `field`, seems to measure."""
    bound = _LOWEST_MEDIAN / (1 + _YEARLY_RISE) ** max(0, _YEAR_OF_LOWEST_MEDIAN - year)
    if median < bound / _TIMES_OFF:
        return "thousands"
    if median < bound:
        return "monthly" if field == "salary" else "thousands"
    if median > bound * _TIMES_OFF and field == "monthly_salary":
        return "twelve years"
    return "yearly"


def _header(records: Records, field: str) -> str:
    return str(records.grid.headers[records.positions[field]])
