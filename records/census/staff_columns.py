"""The ages and the pay of the people whom a valuation covers, with the rules that reject a row.

See docs/valuation.md.
"""

import re
from collections.abc import Mapping
from datetime import date

import numpy as np

from sojourn.common.calendar_arrays import years_between
from sojourn.common.days import day_number
from sojourn.common.leap_day import counted_until
from sojourn.common.months import month_of_day
from sojourn.records.cells.vocabulary.ias19 import FREQUENCY_OF_PAYMENT, PERIODS_OF_A_PENSION
from sojourn.records.census.messages import staff as messages
from sojourn.records.census.messages.panel import age_out_of_range, hired_too_young
from sojourn.records.census.pay import pay_field, yearly_pay
from sojourn.records.census.reading import OLDEST, YOUNGEST, YOUNGEST_AT_HIRE, work_rates
from sojourn.records.census.wording import says
from sojourn.records.messages.reasons import empty_cell, not_positive
from sojourn.records.reader import Records
from sojourn.settings.workforce import CensusReading

# Ages last birthday above these are taken for mistakes.
_OLDEST_PENSIONER = 120
_OLDEST_CAREER_START = 60
# As in "Rente sur 12 mois" or "Arrérages des 12 derniers mois", which are yearly amounts.
_TWELVE_MONTHS = re.compile(r"(?:(?<!\d)12|douze|twelve)[\W_]*(?:derniers[\W_]*)?(?:mois|months)", re.IGNORECASE)


def read_ages(records: Records, days: Mapping[str, np.ndarray], day: date, active: np.ndarray) -> dict[str, np.ndarray]:
    """The `age`, `service`, `birth_month`, `hire_day`, `spouse_age` and `career_start_age` of every row.

        age, spouse's age, service = days from the birth, or from the hire, to the valuation date / 365

    Those days are on a calendar where 29 February is 1 March, so that an anniversary is whole. `counted_until` has the
    rule for a valuation on that day. Service is 0 for those who are not active. `birth_month` is counted from January
    1970.

    A row is rejected if the age last birthday is outside 14 to 90 for an employee, 14 to 120 for anybody else or for a
    spouse, or 14 to 60 at the start of the career; or if an employee was hired before 12.

    Args:
        days: The file's dates, as day numbers.
        day: The valuation date.
        active: The rows of employees, as opposed to former employees and survivors.
    """
    today = counted_until(day_number(day), days["birth_date"], days["hire_date"])
    age = years_between(days["birth_date"], today)
    service = years_between(days["hire_date"], today)
    if "spouse_birth_date" in records:
        spouse_age = years_between(days["spouse_birth_date"], today)
    else:
        spouse_age = np.broadcast_to(np.nan, len(records))
    career_start_age = records.numbers("career_start_age")["career_start_age"]

    records.reject(np.isnan(age), "birth_date", empty_cell("birth_date"))
    records.reject(active & np.isnan(service), "hire_date", empty_cell("hire_date"))
    _reject_ages(records, "birth_date", age, OLDEST, among=active)
    _reject_ages(records, "birth_date", age, _OLDEST_PENSIONER, among=~active)
    _reject_ages(records, "spouse_birth_date", spouse_age, _OLDEST_PENSIONER)
    _reject_ages(records, "career_start_age", career_start_age, _OLDEST_CAREER_START)
    is_too_long = active & (service > age - YOUNGEST_AT_HIRE)
    records.reject(is_too_long, "hire_date", hired_too_young(YOUNGEST_AT_HIRE))
    return {
        "age": age,
        "service": np.where(active, service, 0),
        "birth_month": month_of_day(days["birth_date"]).astype(np.int32),
        "hire_day": days["hire_date"],
        "spouse_age": spouse_age,
        "career_start_age": career_start_age,
    }


def _reject_ages(records: Records, column: str, ages: np.ndarray, oldest: int, among: np.ndarray | bool = True) -> None:
    """Reject the rows whose age last birthday is not from 14 to `oldest`."""
    out_of_range = (ages < YOUNGEST) | (ages >= oldest + 1)
    records.reject(among & out_of_range, column, age_out_of_range(YOUNGEST, oldest))


def read_pay(records: Records, active: np.ndarray, settings: CensusReading) -> dict[str, np.ndarray]:
    """The `salary`, `work_rate`, `past_work_rate` and `pension` of every row, as `Staff` defines them.

        full-time salary = yearly pay as paid / work rate
        pension          = the file's × the instalments a year that its header states

    With `--full-time-pay`, the file's salary is full-time already. A work rate that is empty or zero counts as 1, so
    that a salary as paid is valued as it stands; but with that flag, such a cell rejects an employee's row. The past
    work rate is today's unless the file gives one above 0.
    """
    # Each column is read beside the pay, which may settle its decimal mark.
    numbers = records.numbers(pay_field(records), "work_rate", "past_work_rate", "pension", as_written=True)
    numbers["salary"] = yearly_pay(records, settings)
    if (~active & records.in_use).any():
        records.require("pension", hint=messages.WHAT_PENSION_IS)
        numbers["pension"] = records.numbers("pension", pay_field(records))["pension"] * instalments_a_year(records)
    _require_amount(records, pay_field(records), numbers["salary"], among=active)
    _require_amount(records, "pension", numbers["pension"], among=~active)
    for column in ("work_rate", "past_work_rate"):
        if column in records:
            numbers[column] = work_rates(records, numbers[column], column)

    has_work_rate = numbers["work_rate"] > 0
    work_rate = np.where(has_work_rate, numbers["work_rate"], 1)
    if settings.full_time_pay:
        full_time_salary = numbers["salary"]
        # A full-time salary does not tell what is paid, so here the work rate cannot be done without.
        if "work_rate" in records:
            records.reject(active & ~has_work_rate, "work_rate", messages.NO_WORK_RATE)
        else:
            records.notices.append(messages.everybody_full_time(records.name))
    else:
        full_time_salary = numbers["salary"] / work_rate
    return {
        "salary": np.where(active, full_time_salary, 0),
        "work_rate": work_rate,
        "past_work_rate": np.where(numbers["past_work_rate"] > 0, numbers["past_work_rate"], work_rate),
        "pension": np.where(active, 0, numbers["pension"]),
    }


def instalments_a_year(records: Records) -> np.ndarray:
    """For each row, 12 if the header of the pension says that it is monthly, 4 if quarterly, and so on; or else 1.

    If it says nothing, and another column gives a frequency of payment, the amounts may be instalments: that is warned
    of, since it is as often the frequency at which a yearly amount is paid.
    """
    headers = [header or "" for header in records.grid.headers_at(records.positions["pension"])]
    stated = {header: instalments_in(header) for header in headers if header}
    frequencies = [header for header in records.grid.headers if says(header, FREQUENCY_OF_PAYMENT)]
    for header, instalments in stated.items():
        if instalments is None and frequencies:
            records.notices.append(messages.pension_may_be_instalment(records.name, header, frequencies[0]))
        elif instalments is not None and instalments > 1:
            records.notices.append(messages.pension_by_instalment(records.name, header, instalments))
    return np.array([stated.get(header) or 1 for header in headers])[records.origin_of_row]


def instalments_in(header: str) -> int | None:
    """The instalments a year that the header of a pension states, if any. The longest period that it names wins.

    >>> instalments_in("Rente mensuelle"), instalments_in("Rente annuelle (par trimestre)"), instalments_in("Rente")
    (12, 1, None)
    """
    if _TWELVE_MONTHS.search(header):
        return 1
    return next((count for count, words in PERIODS_OF_A_PENSION.items() if says(header, words)), None)


def _require_amount(records: Records, column: str, amounts: np.ndarray, among: np.ndarray) -> None:
    records.reject(among & np.isnan(amounts), column, empty_cell(column))
    records.reject(among & (amounts <= 0), column, not_positive(column))
