"""The yearly pay of a census, which may give it by the month, and the check of its unit. See docs/censuses.md."""

from typing import Literal

import numpy as np
import pandas as pd

from sojourn.common.months import MONTHS_A_YEAR
from sojourn.common.notices import Notice
from sojourn.records.cells.vocabulary.census import BY_HOUR_OR_DAY, BY_YEAR_OR_MONTH, MEAN, PERIODS_OF_PAY
from sojourn.records.census.messages import pay as messages
from sojourn.records.census.wording import header_of, says
from sojourn.records.messages.reasons import not_a_number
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
# A median above the first is not the pay of a day, whatever the header says.
# Few staffs have a yearly one above the second.
_HIGHEST_DAILY_PAY = 1_000
_HIGHEST_LIKELY_MEDIAN = 90_000
# As in "13 mois", "sur 13,5 mois" or "13e mois".
_MONTHS_IN_WORDS = r"(?i)^(?:sur |x ?)?(\d\d?(?:[.,]\d+)?) ?(?:e|[eè]me)? ?(?:mois|months?|mensualit[eé]s)$"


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

    A header that states another period, such as a quarter, overrules either field. A row with an unreadable amount is
    rejected. Call this once, as it adds a note where pay is multiplied.
    """
    amounts = _amounts(records, pay_field(records))
    times = _times_a_year(records, amounts)
    if pay_field(records) == "monthly_salary":
        months = _months_paid(records, settings, records.in_use & ~np.isnan(amounts) & np.isnan(times))
        return amounts * np.where(np.isnan(times), months, times)

    yearly = amounts * np.nan_to_num(times, nan=1)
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


def _times_a_year(records: Records, amounts: np.ndarray) -> np.ndarray:
    """For each row, 2, 4 or 52 if the header of pay says half a year, a quarter or a week; or else NaN.

    Pay by the hour or by the day is refused, since nothing tells how many of them a year pays.
    """
    times = np.full(len(records), np.nan)
    field = pay_field(records)
    headers = records.grid.headers_at(records.positions[field]) if field in records else []
    for number, header in enumerate(headers):
        if not header or says(header, BY_YEAR_OR_MONTH):
            continue
        rows = (records.origin_of_row == number) & (amounts > 0)
        if not (rows & records.in_use).any():
            continue
        median = np.median(amounts[rows & records.in_use])
        name = records.origins[number].name
        if says(header, BY_HOUR_OR_DAY) and median < _HIGHEST_DAILY_PAY:
            raise messages.pay_by_hour_or_day(name, header)
        stated = next((count for count, words in PERIODS_OF_PAY.items() if says(header, words)), None)
        # "Salaire moyen du trimestre" is the mean of three months.
        if stated and not says(header, MEAN):
            times[records.origin_of_row == number] = stated
            is_too_high = bool(median * stated > _HIGHEST_LIKELY_MEDIAN)
            records.notices.append(messages.pay_by_period(name, header, stated, is_too_high=is_too_high))
    return times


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

    header = header_of(records, "salary_months")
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
    cells = records.words("salary_months")
    in_words = pd.Series(cells.names).str.extract(_MONTHS_IN_WORDS)[0].str.replace(",", ".").astype(float).to_numpy()
    stated = records.numbers("salary_months", lenient=["salary_months"])["salary_months"]
    stated = np.where(np.isnan(stated), in_words[cells.codes], stated)
    records.reject(np.isnan(stated) & (cells.values() != ""), "salary_months", not_a_number("salary_months"))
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
            header=str(headers[origins[0]] or header_of(records, field)),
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
