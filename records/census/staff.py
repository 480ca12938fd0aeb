"""The people whom a valuation covers, at its date. See docs/valuation.md."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date

import numpy as np
import pandas as pd

from sojourn.common.days import day_number
from sojourn.common.notices import Notice
from sojourn.records.audit import Audit
from sojourn.records.cells.text import Labels
from sojourn.records.cells.vocabulary.census import NO_EXIT
from sojourn.records.cells.vocabulary.ias19 import MEMBER_STATUSES
from sojourn.records.census.leavers import release_exit_flag, warn_of_leavers
from sojourn.records.census.messages import staff as messages
from sojourn.records.census.pay import pay_field, pay_unit_notices
from sojourn.records.census.pay_basis import warn_of_pay_basis
from sojourn.records.census.reading import categorical
from sojourn.records.census.rivals import warn_of_rivals
from sojourn.records.census.staff_columns import read_ages, read_pay
from sojourn.records.census.staff_dates import (
    CensusYear,
    Exits,
    closing_years,
    keep_the_year,
    keep_those_employed,
    warn_if_hires_stop_early,
)
from sojourn.records.census.staff_identity import (
    read_companies,
    tell_apart,
    text_of,
    warn_of_companies_left_out,
    warn_of_twins,
)
from sojourn.records.census.staff_posts import keep_posts_in_force
from sojourn.records.files.sources import Sources
from sojourn.records.messages.reasons import empty_cell
from sojourn.records.reader import Records
from sojourn.settings.workforce import FIELDS, CensusReading

STATUSES = tuple(MEMBER_STATUSES)
ACTIVE = STATUSES.index("active")
DEFERRED = STATUSES.index("deferred")
PENSIONER = STATUSES.index("pensioner")
SURVIVOR = STATUSES.index("survivor")
_UNKNOWN_STATUS = -1
# The columns that a valuation reads beside those of any census.
_VALUATION_FIELDS = ("from_date", "member_status", "pension", "spouse_birth_date", "career_start_age", "past_work_rate")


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
            `origin` and `line`: the position of the sheet or file in `origins`, and the line in it.
        labels: `sex`, `category` and `company` where the file has them, and the coded covariates of fitted laws.
        origins: The name of each sheet or file that was read.
    """

    file: str
    date: date
    numbers: Mapping[str, np.ndarray]
    labels: Mapping[str, Labels]
    origins: tuple[str, ...]

    def __len__(self) -> int:
        return len(self["age"])

    def __getitem__(self, name: str) -> np.ndarray:
        return self.numbers[name]

    def file_of(self, row: int) -> str:
        """For a message: the name of the census; or, if it has several sheets or files, that of this person's."""
        return self.file if len(self.origins) == 1 else self.origins[self["origin"][row]]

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
        ids: Their `employee_id`, in the same order. One that two companies share follows its company, as in Usine/12.
        year: The year of the census, if the file tells it.
        listed: The rows of the year that are valued or rejected: `employee_id`, and whether it is `valued`.
        not_valued: What could be read of those rejected rows.
        people: Every row of the year, leavers included, by which a person is found in another year: `employee_id`,
            `company`, the day number of the `birth`, `written_id` and `written_birth` as their cells have them,
            `exit_reason`, and whether `--where` leaves the row `in_scope`. If it does not, the birth is NaN.
        reasons: By `employee_id`, the exit reasons that the file gives for people who are still there.
        left: By `employee_id`, the exit reasons of those who had left by the valuation date ("" if not given), from
            the earliest exit to the latest.
        audit: The account of the file's rows.
        rejected: The rejected rows, with their reasons.
        notices: What the reading has to tell.
    """

    staff: Staff
    ids: pd.Index
    year: int | None
    listed: pd.DataFrame
    not_valued: Staff
    people: pd.DataFrame
    reasons: pd.Series
    left: pd.Series
    audit: Audit
    rejected: pd.DataFrame
    notices: tuple[Notice, ...]


def read_staff(
    source: Sources,
    day: date,
    covariates: Mapping[str, bool],
    settings: CensusReading,
    optional: Mapping[str, bool] | None = None,
    *,
    is_only_file: bool = True,
) -> Census:
    """Read the people whom a valuation at `day` covers, from one table or from several.

    They are the rows of the valuation's year, without the employees who left on or before `day` and those hired after
    it. That year is the previous one for a 1 January, if the file has it; and a file of one year is valued whatever
    that year. An exit before a past hire is of an earlier contract, and is ignored. Exact repeats of an employee are
    merged, and so is a row that a later post supersedes. For each person:

        age, service = years from the birth, or from the hire, to `day`, on a calendar of 365 days
        salary       = yearly salary as paid / work rate, unless the file's is full-time already

    Service and salary are 0 for those who are not active, who have a yearly `pension` instead. A salary as paid stands
    as it is where the work rate is empty or zero.

    Args:
        covariates: The further columns that fitted laws read, and whether each holds codes rather than numbers.
        optional: More such columns, which serve only alternatives. The file may lack them, and a bad number there
            rejects no row.
        is_only_file: Whether no other census is read with the same `--column`.
    """
    optional = {name: is_coded for name, is_coded in (optional or {}).items() if name not in covariates}
    records = Records(source, [*FIELDS, *_VALUATION_FIELDS, *covariates, *optional], settings, sheet_a_year=True)
    records.require("employee_id", "birth_date")
    records.unread.as_of = day_number(day)
    records.require(*covariates, hint=messages.USED_BY_FITTED_LAWS)
    release_exit_flag(records)
    census_year = keep_the_year(records, day, settings)
    days = records.dates("birth_date", "hire_date", "exit_date", "spouse_birth_date")
    status = _read_statuses(records)
    active = status == ACTIVE
    if (active & census_year.rows).any():
        records.require("hire_date", pay_field(records))

    exits = keep_those_employed(records, days, day, active)
    identifiers = records.identifiers("employee_id")
    records.reject(identifiers < 0, "employee_id", empty_cell("employee_id"))
    companies = read_companies(records, census_year.rows)
    keep_posts_in_force(records, identifiers, days["birth_date"], companies, census_year, day)
    ids = tell_apart(records, identifiers, days["birth_date"], companies, census_year.rows)

    numbers = read_ages(records, days, day, active) | read_pay(records, active, settings)
    numbers |= {"status": status, "line": np.asarray(records.grid.lines), "origin": records.origin_of_row}
    numeric_covariates, labels = _read_covariates(records, covariates, optional)
    if companies is not None:
        labels["company"] = companies
    records.notices += pay_unit_notices(records, numbers["salary"], day.year, is_only_file=is_only_file)
    year = closing_years(day)[0]
    warn_of_rivals(records, year, settings)
    warn_of_pay_basis(records, numbers["salary"], numbers["work_rate"], settings)
    warn_of_leavers(records, active & np.isnan(days["exit_date"]), year, needs_reasons=False)
    _warn_of_doubtful_rows(records, days, day, census_year, numbers)

    origins = tuple(origin.name for origin in records.origins)
    everybody = Staff(records.name, day, numbers | numeric_covariates, labels, origins)
    return _closed(records, everybody, ids, days, exits, census_year)


def _closed(
    records: Records,
    everybody: Staff,
    ids: pd.Index,
    days: Mapping[str, np.ndarray],
    exits: Exits,
    census_year: CensusYear,
) -> Census:
    """Close the file, and share out its rows. `everybody`, `ids` and `days` have an entry for each of them."""
    exit_reasons = records.words("exit_reason").values()
    exit_reasons[exits.earlier_contract] = ""
    rows = census_year.rows | census_year.filtered_rows
    companies = everybody.labels.get("company")
    people = pd.DataFrame(
        {
            "employee_id": ids[rows],
            "written_id": text_of(records, "employee_id")[rows],
            "company": categorical(companies)[rows] if companies else "",
            "birth": days["birth_date"][rows],
            "written_birth": text_of(records, "birth_date")[rows],
            "exit_reason": exit_reasons[rows],
            "in_scope": census_year.rows[rows],
        }
    )
    audit, rejected = records.close()
    valued = records.in_use
    if not valued.any():
        raise messages.nobody_to_value(records.name, everybody.date)
    is_rejected = records.is_rejected & census_year.rows
    listed = valued | is_rejected
    has_reason = valued & (exit_reasons != "")
    leavers = np.flatnonzero(exits.already_left)
    leavers = leavers[np.argsort(days["exit_date"][leavers], kind="stable")]
    return Census(
        staff=everybody.take(valued),
        ids=ids[valued],
        year=census_year.year,
        listed=pd.DataFrame({"employee_id": ids[listed], "valued": valued[listed]}),
        not_valued=everybody.take(is_rejected),
        people=people,
        reasons=pd.Series(exit_reasons[has_reason], ids[has_reason]),
        left=pd.Series(exit_reasons[leavers], ids[leavers]),
        audit=audit,
        rejected=rejected,
        notices=tuple(records.notices),
    )


def _read_statuses(records: Records) -> np.ndarray:
    """The position in STATUSES of each row's `member_status`. An empty cell, or no such column, means active."""
    words = records.words("member_status")
    status = np.full(len(records), _UNKNOWN_STATUS, dtype=np.int8)
    status[words.where("")] = ACTIVE
    for code, spellings in enumerate(MEMBER_STATUSES.values()):
        status[words.where(*spellings)] = code
    records.reject(status == _UNKNOWN_STATUS, "member_status", messages.unknown_status(STATUSES))
    return status


def _read_covariates(
    records: Records, required: Mapping[str, bool], optional: Mapping[str, bool]
) -> tuple[dict[str, np.ndarray], dict[str, Labels]]:
    """The covariates that are numbers; and those that are codes, after the sex and the category."""
    covariates = dict(required)
    covariates |= {name: is_coded for name, is_coded in optional.items() if name in records}
    numeric = [name for name, is_coded in covariates.items() if not is_coded]
    coded = [name for name in ("sex", "category") if name in records]
    coded += [name for name, is_coded in covariates.items() if is_coded]
    numbers = records.numbers(*numeric, lenient=list(optional))
    return numbers, {name: records.labels(name, "") for name in coded}


def _warn_of_doubtful_rows(
    records: Records,
    days: Mapping[str, np.ndarray],
    day: date,
    census_year: CensusYear,
    numbers: Mapping[str, np.ndarray],
) -> None:
    """Warn of people who may be valued twice, valued though they have left, or left out with their sheet."""
    active = numbers["status"] == ACTIVE
    warn_of_twins(records, days["birth_date"], days["hire_date"], numbers["salary"])
    warn_of_companies_left_out(records, days["birth_date"], census_year)
    # A pension plan that has former employees may well be closed to new ones.
    if census_year.year is None and active[records.in_use].all():
        warn_if_hires_stop_early(records, days, day, census_year.rows)

    # In a panel, a reason without a date tells of the following year, and is expected.
    if not census_year.other_rows.any():
        has_reason = ~records.words("exit_reason").where("", *NO_EXIT)
        rows = records.in_use & active & has_reason & np.isnan(days["exit_date"])
        if rows.any():
            first = records.line(int(rows.argmax()))
            records.notices.append(messages.exit_without_date(records.name, int(rows.sum()), first))
