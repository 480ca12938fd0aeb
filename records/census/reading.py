"""What every reader of a census shares: years, ages, service, work rates and full-time salaries.

See docs/censuses.md.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from sojourn.common.days import YEAR
from sojourn.common.months import first_day_of_month, month_number, month_of_day, year_of_month
from sojourn.records.cells.headers import header_key
from sojourn.records.cells.text import Labels
from sojourn.records.cells.units import PERCENT
from sojourn.records.cells.vocabulary.census import LAST_RESORT
from sojourn.records.census.messages import panel as messages
from sojourn.records.census.pay import gives_pay, pay_field, yearly_pay
from sojourn.records.census.pay_basis import warn_of_pay_basis
from sojourn.records.census.rivals import warn_of_rivals
from sojourn.records.reader import Records
from sojourn.settings.reading import Reading
from sojourn.settings.workforce import CensusReading


class DurationColumns(NamedTuple):
    """The three columns that can give an age or a length of service, from the most precise to the least."""

    start_date: str
    start_year: str
    length: str


AGE_COLUMNS = DurationColumns("birth_date", "birth_year", "age")
SERVICE_COLUMNS = DurationColumns("hire_date", "hire_year", "service")
LABELS = ("sex", "category", "company")

# Ages last birthday outside these bounds are taken for mistakes.
YOUNGEST = 14
OLDEST = 90
YOUNGEST_AT_HIRE = 12

_EARLIEST_YEAR = 1900
_LATEST_YEAR = 2200
_CENTURY = 100

# A column whose values are mostly above this does not hold shares of full time.
_HIGHEST_SHARE = 1.5
# The longest working week that French law allows, in hours.
_LONGEST_WEEK = 48
# Full time, with room for a rounding error.
_HIGHEST_WORK_RATE = 1.0001


def year_ends(years: np.ndarray, month: int) -> np.ndarray:
    """The day number of each census: the last day of `month` in its year. An unknown year gives NaN.

        closing month = 12 × (year − 1970) + month − 1
        last day      = first day of (closing month + 1) − 1

    Day numbers count from 1 January 1970.
    """
    closing_months = month_number(np.nan_to_num(years).astype(int), month)
    last_days = first_day_of_month(closing_months + 1) - 1
    return np.where(np.isnan(years), np.nan, last_days)


def first_census_from(days: np.ndarray, closing_month: int) -> np.ndarray:
    """The year of the first census on or after each day. With censuses in June, 1 July 2019 gives 2020."""
    year_of_previous_census = year_of_month(month_of_day(days) - closing_month)
    return np.where(np.isnan(days), np.nan, year_of_previous_census + 1)


def categorical(labels: Labels) -> pd.Categorical:
    return pd.Categorical.from_codes(labels.codes, labels.names)


def first_column(records: Records, columns: Sequence[str]) -> str | None:
    """The first of these columns that the file has."""
    return next((name for name in columns if name in records), None)


def read_years(records: Records, settings: Reading) -> np.ndarray:
    """The `year` column, as `checked_years` gives it. An empty cell rejects its row."""
    return checked_years(records, records.numbers("year", required=["year"])["year"], settings)


def checked_years(records: Records, years: np.ndarray, settings: Reading) -> np.ndarray:
    """The numbers of the `year` column as years. A row whose cell is not a year is rejected, and gets NaN.

    A year is a whole number from 1900 to 2200, or from 0 to 99. Given `century_start`, the latter becomes

        century_start + (year − century_start) mod 100

    Without that setting it stays as it is, unless most years are so and the file has dates, which refuses the file.
    """
    years = with_century(records, "year", years, settings)
    is_fraction = years % 1 > 0
    too_early = (years < 0) | ((years >= _CENTURY) & (years < _EARLIEST_YEAR))
    wrong = is_fraction | too_early | (years > _LATEST_YEAR)
    records.reject(wrong, "year", messages.NOT_A_YEAR)
    return np.where(wrong, np.nan, years)


def with_century(records: Records, column: str, years: np.ndarray, settings: Reading) -> np.ndarray:
    """Put two-digit years in the hundred years from `century_start`.

        year = century_start + (year − century_start) mod 100,  for a year from 0 to 99

    Without that setting they stay as they are, which is harmless as long as no date has to be compared with them. So a
    file that has dates is then refused, if more than half of these years have two digits.
    """
    has_two_digits = (years >= 0) & (years < _CENTURY)
    start = settings.century_start
    if start is not None:
        return np.where(has_two_digits, start + (years - start) % _CENTURY, years)
    has_dates = any(name in records for name in ("birth_date", "hire_date", "exit_date"))
    if has_dates and has_two_digits.mean() > 0.5:
        raise messages.two_digit_year(records.place(column, int(np.argmax(has_two_digits))))
    return years


def read_census(
    records: Records, years: np.ndarray, today: np.ndarray, settings: CensusReading, dates: Sequence[str] = ()
) -> pd.DataFrame:
    """Every row of a file, rejected ones included, as the laws read it.

    Age, and likewise service from the hire, comes from the first of these columns that the file has:

        a date:   (day of the census − birth date) / 365.25
        a year:   year of the census − birth year + 0.5
        a length: the column as it stands, + 0.5 if all its values are whole

    The full-time salary is salary / work rate, unless `--full-time-pay` says that it is full-time already or the file
    has no work rate. A work rate is a share of full time. Where it is empty or zero, that quotient is NaN.

    Args:
        years: The year of each row's census.
        today: The day number of each row's census.
        dates: More date columns to read. Each comes back as day numbers, with an underscore before its name.

    Returns:
        `employee_id` and `year`, and whichever of these the file gives: `age` and `service` in years with decimals,
        `work_rate`, the full-time `salary`, `sex`, `category` and `company`. `_born` and `_hired` keep the day number
        or the year that the file states, so that a change from one census to the next can be noticed.
    """
    days = records.dates("birth_date", "hire_date", *dates)
    frame = pd.DataFrame({"employee_id": records.cells("employee_id").to_numpy(), "year": years})
    for name, start, columns in (("age", "_born", AGE_COLUMNS), ("service", "_hired", SERVICE_COLUMNS)):
        if _reads_date(records, columns):
            frame[start] = days[columns.start_date]
            frame[name] = (today - days[columns.start_date]) / YEAR
        elif columns.start_year in records:
            start_years = records.numbers(columns.start_year)[columns.start_year]
            frame[start] = with_century(records, columns.start_year, start_years, settings)
            # A birth or a hire is taken to fall half-way between two censuses.
            frame[name] = years - frame[start] + 0.5
        elif columns.length in records:
            frame[name] = _at_middle_if_whole(records.numbers(columns.length)[columns.length])
    reject_impossible_ages(records, frame)

    if "work_rate" in records:
        # Pay may settle the decimal mark.
        rates = records.numbers("work_rate", pay_field(records), as_written=True)["work_rate"]
        frame["work_rate"] = work_rates(records, rates)
    if gives_pay(records):
        frame["salary"] = yearly_pay(records, settings)
        if "work_rate" in records and not settings.full_time_pay:
            frame["salary"] = frame["salary"] / frame["work_rate"].where(frame["work_rate"] > 0)
            # One census is enough, and in several the same people would count as fresh evidence.
            is_last = years == np.nanmax(years, initial=0, where=records.in_use)
            warn_of_pay_basis(
                records, frame["salary"].where(is_last).to_numpy(), frame["work_rate"].to_numpy(), settings
            )
    warn_of_rivals(records, years, settings)

    for name in dates:
        frame[f"_{name}"] = days[name]
    return frame.assign(**read_labels(records))


def read_labels(records: Records) -> dict[str, pd.Categorical]:
    """Whichever of `sex`, `category` and `company` the file has. An empty cell is the level ""."""
    return {name: categorical(records.labels(name, "")) for name in LABELS if name in records}


def _reads_date(records: Records, columns: DurationColumns) -> bool:
    """Whether the date is read. Under a header of last resort, such as "Entré le", it yields to the other columns."""
    if columns.start_date not in records:
        return False
    return not (is_guessed(records, columns.start_date) and first_column(records, columns[1:]))


def is_guessed(records: Records, field: str) -> bool:
    """Whether the column of a field was found under a header of last resort, and not named by `--column`."""
    header = records.grid.headers[records.positions[field]]
    return field not in records.reading.column and header_key(header) in map(header_key, LAST_RESORT.get(field, ()))


def _at_middle_if_whole(lengths: np.ndarray) -> np.ndarray:
    """A column with no decimals holds completed years: those who are 30 are 30.5 on average."""
    has_decimals = np.nan_to_num(lengths % 1).any()
    return lengths if has_decimals else lengths + 0.5


def reject_impossible_ages(records: Records, frame: pd.DataFrame) -> None:
    """Reject the rows whose age or service, in years, is outside these bounds:

        14 ≤ age < 91
        0 ≤ service ≤ age − 12

    Nobody is hired before 12. Where the file has no ages, the age in the second line is taken as 90.
    """
    if "age" in frame:
        unlikely = (frame["age"] < YOUNGEST) | (frame["age"] >= OLDEST + 1)
        reason = messages.age_out_of_range(YOUNGEST, OLDEST)
        records.reject(unlikely.to_numpy(), first_column(records, AGE_COLUMNS), reason)
    if "service" in frame:
        column = first_column(records, SERVICE_COLUMNS)
        records.reject(frame["service"].to_numpy() < 0, column, messages.HIRED_AFTER_CENSUS)
        longest_service = frame.get("age", OLDEST) - YOUNGEST_AT_HIRE
        too_long = frame["service"] > longest_service
        records.reject(too_long.to_numpy(), column, messages.hired_too_young(YOUNGEST_AT_HIRE))


def earlier_exits(records: Records, exits: np.ndarray, hires: np.ndarray | float) -> np.ndarray:
    """The rows of those who were hired again, and still carry the exit date of their earlier contract."""
    rows = (exits < hires) & records.in_use
    if rows.any():
        first_line = records.line(int(rows.argmax()))
        records.notices.append(messages.exit_before_hire(records.name, int(rows.sum()), first_line))
    return rows


def work_rates(records: Records, rates: np.ndarray, name: str = "work_rate") -> np.ndarray:
    """A column of work rates as shares of full time. Rows outside 0 to 1 are rejected.

    If most values are above 1.5, the column is in percentages. If it then never passes 48, it holds weekly hours, and
    is refused.

        share = value / 100 in a column of percentages, and otherwise the value itself

    The upper bound is 1.0001, which allows for rounding. Among percentages, a value above 0 and up to 1 could be a
    share, and is rejected. The values decide, even where the header says %: a column of 1 and 0.8 is in shares.
    """
    is_announced = records.unit(name) == PERCENT
    if is_announced:
        rates = records.numbers(name, lenient=[name], as_written=True)[name]
    rates = rates.copy()
    # One year's sheet may be in percentages, and the next in shares.
    for number, origin in enumerate(records.origins):
        rows = records.origin_of_row == number
        judged = np.where(rows & records.in_use, rates, np.nan)
        if (judged > _HIGHEST_SHARE).sum() <= np.isfinite(judged).sum() / 2:
            continue
        if np.nanmax(judged) <= _LONGEST_WEEK and not is_announced:
            raise messages.weekly_hours(records.place(name, int(np.nanargmax(judged))), name)
        records.notices.append(messages.work_rate_in_percent(origin.name, name))
        # Among percentages, 1 may be a full-timer or a hundredth of one. Infinity gets such a row rejected below.
        ambiguous = (rates > 0) & (rates <= 1)
        rates[rows] = np.where(ambiguous, np.inf, rates / 100)[rows]
    records.reject((rates < 0) | (rates > _HIGHEST_WORK_RATE), name, messages.work_rate_out_of_range(name))
    return rates
