"""The file of `sojourn pension cnracl`: a row for each person who claims a pension."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from sojourn.common.days import day_number
from sojourn.common.months import MONTHS_A_QUARTER, MONTHS_A_YEAR, day_of_month, month_number, month_of_day
from sojourn.records.careers.vague_headers import take_vague_header
from sojourn.records.claims.bare_years import read_dates
from sojourn.records.claims.round_off import snapped_numbers
from sojourn.records.claims.snapshots import keep_one_row_each
from sojourn.records.files.sources import Sources
from sojourn.records.pensions.messages import cases as messages
from sojourn.records.pensions.units import FIRST_AGE_AT_WORK, case_unit_notices
from sojourn.records.reader import Records
from sojourn.records.tables.keyed_tables import reject_out_of_range
from sojourn.settings.reading import Reading

# Sojourn holds no rules for an earlier pension, nor for an earlier long career.
_RULES_FROM = date(2009, 1, 1)
LONG_CAREERS_FROM = month_number(2012, 11)

_REQUIRED_DATES = ("birth_date", "pension_date")
_DATES = (*_REQUIRED_DATES, "active_15_years_date")
_REQUIRED_NUMBERS = ("reference_pay", "service_quarters", "all_scheme_quarters")
# Each column of numbers, with the highest value that is believed. The lowest is zero.
_HIGHEST = {
    "reference_pay": 1e6,
    "service_quarters": 240,
    "all_scheme_quarters": 300,
    "bonus_quarters": 100,
    "active_years": 55,
    "children": 25,
    "child_quarters": 100,
    "invalidity_rate": 1,
    "started_before": 21,
    "contributed_quarters": 300,
    "surcote_quarters": 80,
}

# Ages, in months.
_YOUNGEST = 18 * MONTHS_A_YEAR
_OLDEST = 80 * MONTHS_A_YEAR
_FIRST_AGE_AT_WORK = FIRST_AGE_AT_WORK * MONTHS_A_YEAR
_LOWEST_SEDENTARY_OPENING_AGE = 60 * MONTHS_A_YEAR


@dataclass(frozen=True, eq=False)
class CaseFile:
    """The columns of the file, with an entry for every row, rejected or not. docs/pensions.md describes each.

    Attributes:
        records: The account of the rows. It is still open, since the rules of the scheme reject more of them.
        person_id: The identifier, as text.
        birth_month, pension_month: The months of those two dates, numbered as in common/months.py.
        age: The age on the date of the pension, in whole months.
        pension_date, active_15_years_date: Day numbers, or NaN where empty.
        reference_pay, service_quarters, all_scheme_quarters, bonus_quarters, active_years, children, child_quarters:
            Zero where empty.
        invalidity_rate, started_before, contributed_quarters, surcote_quarters: NaN where empty.
    """

    records: Records
    person_id: np.ndarray
    birth_month: np.ndarray
    pension_month: np.ndarray
    age: np.ndarray
    pension_date: np.ndarray
    active_15_years_date: np.ndarray
    reference_pay: np.ndarray
    service_quarters: np.ndarray
    all_scheme_quarters: np.ndarray
    bonus_quarters: np.ndarray
    active_years: np.ndarray
    children: np.ndarray
    child_quarters: np.ndarray
    invalidity_rate: np.ndarray
    started_before: np.ndarray
    contributed_quarters: np.ndarray
    surcote_quarters: np.ndarray


def read_cases(source: Sources, reading: Reading) -> CaseFile:
    """Read the file, and reject the rows that cannot be right. The caller closes its `records`.

        age = month of the pension − month of birth, less 1 if its day of the month is before that of the birth

    The age is thus in whole months. Months are counted from January 1970, and dates are days since its first. Each
    number must be from 0 to its bound in `_HIGHEST`. `children` must be whole. An empty `reference_pay`,
    `service_quarters` or `all_scheme_quarters` rejects the row. Other empty numbers are 0 or NaN, as `CaseFile` lists.
    """
    records = Records(source, ["person_id", *_DATES, *_HIGHEST], reading)
    take_vague_header(records, "person_id")
    records.require("person_id", *_REQUIRED_DATES, *_REQUIRED_NUMBERS)
    keep_one_row_each(records, "person_id", is_a_stock=False)
    dates = read_dates(records, *_DATES, required=_REQUIRED_DATES)
    numbers = records.numbers(*_HIGHEST, required=_REQUIRED_NUMBERS)
    numbers = snapped_numbers(records, numbers, *(name for name in _HIGHEST if name != "reference_pay"))
    _reject_other_units(records, numbers)
    for name, highest in _HIGHEST.items():
        reject_out_of_range(records, name, numbers[name], 0, highest, whole=name == "children")

    file = CaseFile(
        records=records,
        person_id=records.cells("person_id").to_numpy(),
        birth_month=month_of_day(dates["birth_date"]),
        pension_month=month_of_day(dates["pension_date"]),
        age=_age_in_months(dates["birth_date"], dates["pension_date"]),
        pension_date=dates["pension_date"],
        active_15_years_date=dates["active_15_years_date"],
        reference_pay=np.nan_to_num(numbers["reference_pay"]),
        service_quarters=np.nan_to_num(numbers["service_quarters"]),
        all_scheme_quarters=np.nan_to_num(numbers["all_scheme_quarters"]),
        bonus_quarters=np.nan_to_num(numbers["bonus_quarters"]),
        active_years=np.nan_to_num(numbers["active_years"]),
        children=np.nan_to_num(numbers["children"]),
        child_quarters=np.nan_to_num(numbers["child_quarters"]),
        invalidity_rate=numbers["invalidity_rate"],
        started_before=numbers["started_before"],
        contributed_quarters=numbers["contributed_quarters"],
        surcote_quarters=numbers["surcote_quarters"],
    )
    _reject_impossible_rows(file)
    records.notices += case_unit_notices(records, file.age / MONTHS_A_YEAR, numbers)
    return file


def _reject_other_units(records: Records, numbers: dict[str, np.ndarray]) -> None:
    """A count that is beyond its bound is likely in a shorter unit, and its reason says so."""
    for name in ("service_quarters", "all_scheme_quarters", "bonus_quarters", "contributed_quarters"):
        records.reject(numbers[name] > _HIGHEST[name], name, messages.too_many_quarters(name, _HIGHEST[name]))
    most_years = _HIGHEST["active_years"]
    records.reject(numbers["active_years"] > most_years, "active_years", messages.too_many_active_years(most_years))


def _age_in_months(birth_dates: np.ndarray, days: np.ndarray) -> np.ndarray:
    """The age in whole months on each day. A month of age is complete on the day of the month of birth."""
    months = month_of_day(days) - month_of_day(birth_dates)
    return np.where(day_of_month(days) < day_of_month(birth_dates), months - 1, months)


def _reject_impossible_rows(file: CaseFile) -> None:
    """Reject each row for the first of these rules that it breaks:

    - The pension starts on or after 1 January 2009, at an age from 18 to 80 years.
    - The reference pay is not zero.
    - Quarters of service ≤ (age in months − 14 × 12) / 3, since nobody works before 14.
    - Quarters in all schemes ≥ floor(quarters of service).
    - A long career (`started_before` > 0) that is claimed before 60 has its pension from November 2012 on.
    - The day on which 15 years in the active category were reached is not after the date of the pension.

    `file.age` is the age on the date of the pension, in whole months.
    """
    reject = file.records.reject
    reject(file.pension_date < day_number(_RULES_FROM), "pension_date", messages.pension_before_2009())
    reject((file.age < _YOUNGEST) | (file.age > _OLDEST), "birth_date", messages.implausible_pension_age())
    reject(file.reference_pay == 0, "reference_pay", messages.pay_is_zero())

    most_service = (file.age - _FIRST_AGE_AT_WORK) / MONTHS_A_QUARTER
    reject(file.service_quarters > most_service, "service_quarters", messages.more_service_than_age())
    leaves_out_service = file.all_scheme_quarters < np.floor(file.service_quarters)
    reject(leaves_out_service, "all_scheme_quarters", messages.duration_below_service())

    # From 60 the sedentary route may be open, so the row can do without the rules of long careers.
    needs_long_career = (file.started_before > 0) & (file.age < _LOWEST_SEDENTARY_OPENING_AGE)
    is_before_rules = file.pension_month < LONG_CAREERS_FROM
    reject(needs_long_career & is_before_rules, "started_before", messages.long_career_before_2012())

    is_after_pension = file.active_15_years_date > file.pension_date
    reject(is_after_pension, "active_15_years_date", messages.active_date_after_pension())
