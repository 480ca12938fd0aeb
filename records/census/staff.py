"""The people whom a valuation covers, at its date. See docs/valuation.md."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date
from typing import NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa

from sojourn.common.days import day_number
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.records.audit import Audit
from sojourn.records.cells.text import Labels
from sojourn.records.cells.vocabulary.census import NO_EXIT
from sojourn.records.cells.vocabulary.ias19 import MEMBER_STATUSES
from sojourn.records.census.messages import staff as messages
from sojourn.records.census.reading import LABELS, earlier_exits, read_years, year_in_name
from sojourn.records.census.staff_columns import read_ages, read_pay
from sojourn.records.duplicates import merge_repeats
from sojourn.records.files.sources import Source
from sojourn.records.messages import empty_cell
from sojourn.records.reader import Records
from sojourn.settings.workforce import FIELDS, CensusReading

STATUSES = tuple(MEMBER_STATUSES)
ACTIVE = STATUSES.index("active")
DEFERRED = STATUSES.index("deferred")
PENSIONER = STATUSES.index("pensioner")
SURVIVOR = STATUSES.index("survivor")
_UNKNOWN_STATUS = -1
# The columns that a valuation reads beside those of any census.
_VALUATION_FIELDS = ("member_status", "pension", "spouse_birth_date", "career_start_age", "past_work_rate")


@dataclass(frozen=True, eq=False)
class Staff:
    """The people to value, as arrays with one entry a person. `staff["age"]` is short for `staff.numbers["age"]`.

    Attributes:
        file: The name of the census.
        date: The valuation date.
        numbers: The numeric covariates of fitted laws, and:
            `status`: ACTIVE, DEFERRED, PENSIONER or SURVIVOR;
            `age` and `service`: in years at the valuation date, with a service of 0 for those who are not active;
            `birth_month`: a month number, as in `common.months`;
            `hire_day`: a day number, as in `common.days`, which those who are not active may lack;
            `spouse_age` and `career_start_age`: in years, or NaN;
            `salary`: yearly and full-time, or 0 for those who are not active;
            `work_rate` and `past_work_rate`: shares of full time, today and over past service;
            `pension`: yearly, or 0 for those who are active;
            `line`: the line in the file.
        labels: `sex`, `category` and `company` where the file has them, and the coded covariates of fitted laws.
    """

    file: str
    date: date
    numbers: Mapping[str, np.ndarray]
    labels: Mapping[str, Labels]

    def __len__(self) -> int:
        return len(self["age"])

    def __getitem__(self, name: str) -> np.ndarray:
        return self.numbers[name]

    def take(self, rows: np.ndarray | slice) -> "Staff":
        """Some of the people."""
        numbers = {name: values[rows] for name, values in self.numbers.items()}
        labels = {name: Labels(column.codes[rows], column.names) for name, column in self.labels.items()}
        return replace(self, numbers=numbers, labels=labels)

    def changed(self, **numbers: np.ndarray) -> "Staff":
        """The same people, with these numbers added or replaced."""
        return replace(self, numbers={**self.numbers, **numbers})


@dataclass(frozen=True, eq=False)
class Census:
    """The staff to value, and what else the file tells, which a roll-forward needs.

    Attributes:
        staff: The people to value.
        ids: Their `employee_id`, in the same order.
        listed: The rows of the year that are valued or rejected: `employee_id`, and whether it is `valued`.
        reasons: By `employee_id`, the exit reasons that the file gives for people who are still there.
        left: By `employee_id`, the exit reasons of those who had left by the valuation date ("" if not given).
        audit: The account of the file's rows.
        rejected: The rejected rows, with their reasons.
        notices: What the reading has to tell.
    """

    staff: Staff
    ids: pd.Index
    listed: pd.DataFrame
    reasons: pd.Series
    left: pd.Series
    audit: Audit
    rejected: pd.DataFrame
    notices: tuple[Notice, ...]


class _Exits(NamedTuple):
    """The rows that have an exit date: of an `earlier_contract`, or of an employee who has `already_left`."""

    earlier_contract: np.ndarray
    already_left: np.ndarray


def read_staff(
    source: Source,
    day: date,
    covariates: Mapping[str, bool],
    settings: CensusReading,
    optional: Mapping[str, bool] | None = None,
) -> Census:
    """Read the people whom a valuation at `day` covers.

    They are the rows of the valuation's year, without the employees who left on or before `day` and those hired after
    it. That year is the previous one for a 1 January, if the file has it; and a file of one year is valued whatever
    that year. An exit before a past hire is of an earlier contract, and is ignored. Exact repeats of an employee are
    merged. For each person:

        age, service = years from the birth, or from the hire, to `day`, on a calendar of 365 days
        salary       = yearly salary as paid / work rate, unless the file's is full-time already

    Service and salary are 0 for those who are not active, who have a yearly `pension` instead. A salary as paid stands
    as it is where the work rate is empty or zero.

    Args:
        covariates: The further columns that fitted laws read, and whether each holds codes rather than numbers.
        optional: More such columns, which serve only alternatives. The file may lack them, and a bad number there
            rejects no row.
    """
    optional = {name: is_coded for name, is_coded in (optional or {}).items() if name not in covariates}
    records = Records(source, [*FIELDS, *_VALUATION_FIELDS, *covariates, *optional], settings)
    records.require("employee_id", "birth_date")
    records.require(*covariates, hint=messages.USED_BY_FITTED_LAWS)
    has_other_years = _keep_the_year(records, day, settings)
    of_the_year = records.in_use
    ids = pd.Index(pd.arrays.ArrowExtensionArray(records.cells("employee_id").cast(pa.string())))
    days = records.dates("birth_date", "hire_date", "exit_date", "spouse_birth_date")
    status = _read_statuses(records)
    active = status == ACTIVE
    if (active & of_the_year).any():
        records.require("hire_date", "salary")

    today = day_number(day)
    exits = _keep_those_employed(records, days, today, active)
    records.reject(records.identifiers("employee_id") < 0, "employee_id", empty_cell("employee_id"))
    merge_repeats(records, "employee_id", among=records.in_use | (records.is_rejected & of_the_year))

    numbers = read_ages(records, days, day, active) | read_pay(records, active, settings)
    numbers |= {"status": status, "line": np.asarray(records.grid.lines)}
    numeric_covariates, labels = _read_covariates(records, covariates, optional)
    exit_reasons = np.where(exits.earlier_contract, "", records.words("exit_reason").values())
    # In a panel, a reason without a date tells of the following year, and is expected.
    if not has_other_years:
        _warn_of_undated_exits(records, active & np.isnan(days["exit_date"]))

    audit, rejected = records.close()
    valued = records.in_use
    if not valued.any():
        raise messages.nobody_to_value(records.name, day)
    everybody = Staff(file=records.name, date=day, numbers=numbers | numeric_covariates, labels=labels)
    listed = valued | (records.is_rejected & of_the_year)
    has_reason = valued & (exit_reasons != "")
    return Census(
        staff=everybody.take(valued),
        ids=ids[valued],
        listed=pd.DataFrame({"employee_id": ids[listed], "valued": valued[listed]}),
        reasons=pd.Series(exit_reasons[has_reason], ids[has_reason]),
        left=pd.Series(exit_reasons[exits.already_left], ids[exits.already_left]),
        audit=audit,
        rejected=rejected,
        notices=tuple(records.notices),
    )


def _keep_the_year(records: Records, day: date, settings: CensusReading) -> bool:
    """Set aside the rows of other years than the valuation's, and return whether the file has several years.

    A file of one year is valued even if that is another year, under a warning.
    """
    years = _census_years(records, day, settings)
    years_found = np.unique(years[records.in_use]).astype(int)
    wanted = day.year
    # A valuation at 1 January is that of the census of the day before.
    if (day.month, day.day) == (1, 1) and day.year - 1 in years_found:
        wanted = day.year - 1

    if wanted in years_found:
        records.set_aside(years != wanted, "outside", messages.OTHER_YEAR)
    elif len(years_found) > 1:
        raise messages.no_census_of_year(records.name, years_found, wanted)
    elif len(years_found) == 1:
        records.notices.append(messages.census_of_another_year(records.name, years_found[0], day))
    return len(years_found) > 1


def _census_years(records: Records, day: date, settings: CensusReading) -> np.ndarray:
    """The `year` column; or else the year in the name of the file; or else that of the valuation."""
    if "year" in records:
        return read_years(records, settings)
    named_year = year_in_name(records.name, records.grid.sheet)
    # A file may well be named after the year in which it was extracted, which is the next one.
    if named_year is None or named_year == day.year + 1:
        return np.full(len(records), day.year)
    return np.full(len(records), named_year)


def _read_statuses(records: Records) -> np.ndarray:
    """The position in STATUSES of each row's `member_status`. An empty cell, or no such column, means active."""
    words = records.words("member_status")
    status = np.full(len(records), _UNKNOWN_STATUS, dtype=np.int8)
    status[words.where("")] = ACTIVE
    for code, spellings in enumerate(MEMBER_STATUSES.values()):
        status[words.where(*spellings)] = code
    records.reject(status == _UNKNOWN_STATUS, "member_status", messages.unknown_status(STATUSES))
    return status


def _keep_those_employed(records: Records, days: Mapping[str, np.ndarray], today: int, active: np.ndarray) -> _Exits:
    """Set aside the employees who left on or before the valuation date, and those hired after it."""
    past_hires = np.where(days["hire_date"] <= today, days["hire_date"], np.nan)
    earlier_contract = earlier_exits(records, days["exit_date"], past_hires)
    already_left = active & (days["exit_date"] <= today) & records.in_use & ~earlier_contract
    _leave_out(records, already_left, messages.LEFT_BEFORE_VALUATION)
    _leave_out(records, days["hire_date"] > today, messages.HIRED_AFTER_VALUATION)
    return _Exits(earlier_contract, already_left)


def _leave_out(records: Records, rows: np.ndarray, reason: Phrase) -> None:
    """Put these rows outside the valuation, under a warning."""
    rows = rows & records.in_use
    if rows.any():
        first_line = records.grid.lines[rows.argmax()]
        records.notices.append(messages.not_employed(records.name, int(rows.sum()), reason, first_line))
    records.set_aside(rows, "outside", reason)


def _read_covariates(
    records: Records, required: Mapping[str, bool], optional: Mapping[str, bool]
) -> tuple[dict[str, np.ndarray], dict[str, Labels]]:
    """The covariates that are numbers; and those that are codes, after the sex, the category and the company."""
    covariates = dict(required)
    covariates |= {name: is_coded for name, is_coded in optional.items() if name in records}
    numeric = [name for name, is_coded in covariates.items() if not is_coded]
    coded = [name for name in LABELS if name in records]
    coded += [name for name, is_coded in covariates.items() if is_coded]
    numbers = records.numbers(*numeric, lenient=list(optional))
    return numbers, {name: records.labels(name, "") for name in coded}


def _warn_of_undated_exits(records: Records, has_no_exit_date: np.ndarray) -> None:
    """An employee with an exit reason and no date may have left already, but is valued as present."""
    has_reason = ~records.words("exit_reason").where("", *NO_EXIT)
    rows = records.in_use & has_reason & has_no_exit_date
    if rows.any():
        first_line = records.grid.lines[rows.argmax()]
        records.notices.append(messages.exit_without_date(records.name, int(rows.sum()), first_line))
