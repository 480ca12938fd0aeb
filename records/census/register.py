"""A staff register, which has a row for each person or contract, cut into year-ends. See docs/censuses.md."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from sojourn.common.days import YEAR
from sojourn.common.notices import Notice
from sojourn.records.census.messages import register as messages
from sojourn.records.census.outcomes import stated_exits
from sojourn.records.census.reading import first_census_from, year_ends
from sojourn.records.census.register_window import Window, observed_years
from sojourn.records.census.stack import Stack
from sojourn.records.reader import Records
from sojourn.settings.workforce import WorkforceSettings

# A contract that starts within so many days of the last one's end continues it: a weekend may lie between them.
_DAYS_BETWEEN_CONTRACTS = 3
# Where more than this share of the rows repeat a person and a hire date, they are yearly rows whose year was not found.
_MOST_REPEATED = 0.2
# A census may list a few people who are about to join.
_MOST_HIRED_LATER = 0.1


class CutRegister(NamedTuple):
    """The `rows` of the people present at each year-end; the `exits`, as `stated_exits` gives them; and `notices`."""

    rows: pd.DataFrame
    exits: pd.DataFrame
    notices: list[Notice]


def is_register(hire_days: np.ndarray, exit_days: np.ndarray, year: int | None, closing_month: int = 12) -> bool:
    """Whether the rows of a file that has one year, or none, are a register rather than a census.

    A census of year Y tells of the exits of Y + 1, and may list those of Y. A register tells of past years. So with no
    `year`, any exit makes a register. With one, it takes any of these:

        exits before Y > exits of Y + 1 / 2
        exits of Y     > exits of Y + 1 × 2
        an exit, and over a tenth of the rows hired after Y

    Dates are day numbers, or NaN. An exit before its row's hire is of an earlier contract, and does not count.

    >>> hires, exits = np.array([16_000.0, 17_000.0]), np.array([18_500.0, np.nan])  # The exit is in 2020.
    >>> is_register(hires, exits, 2024), is_register(hires, exits, 2019), is_register(hires, exits, None)
    (True, False, True)
    """
    exit_years = first_census_from(exit_days[exit_days >= hire_days], closing_month)
    if len(exit_years) == 0:
        return False
    if year is None:
        return True
    next_years_exits = np.sum(exit_years == year + 1)
    has_earlier_exits = np.sum(exit_years < year) > next_years_exits / 2
    has_mostly_own_exits = np.sum(exit_years == year) > next_years_exits * 2
    has_later_hires = np.mean(first_census_from(hire_days, closing_month) > year) > _MOST_HIRED_LATER
    return bool(has_earlier_exits or has_mostly_own_exits or has_later_hires)


def make_a_register(files: Sequence[Records], years: Sequence[int], settings: WorkforceSettings) -> bool:
    """Whether these files, which state these `years`, are one register. `--observed-from` says that they are."""
    has_dates = all("hire_date" in records for records in files) and any("exit_date" in records for records in files)
    if len(years) > 1 or not has_dates:
        return False
    if settings.observed_from:
        return True
    fields = ("birth_date", "hire_date", "exit_date")
    tables = []
    for records in files:
        table = pd.DataFrame(records.dates(*fields, lenient=fields)).assign(person=records.cells("employee_id"))
        tables.append(table[records.in_use])
    rows = pd.concat(tables)
    if not years and rows.duplicated(["person", "birth_date", "hire_date"]).mean() > _MOST_REPEATED:
        return False
    year = years[0] if years else None
    return is_register(rows["hire_date"].to_numpy(), rows["exit_date"].to_numpy(), year, settings.closing_month)


def cut_register(stack: Stack, named_year: int | None, settings: WorkforceSettings) -> CutRegister:
    """A row for each employment and each year-end that opens or closes an observed year.

        present at a year-end = hire date ≤ that day < exit date

    The stack's rows are read at their hire: `year` is that of the first year-end from then.
    """
    _reject_unusable_contracts(stack)
    contracts = stack.rows[stack.in_use].sort_values(["_person", "_hired"])
    employment_of_contract, employments = _employments(contracts)
    window = observed_years(stack, employments, named_year, settings)

    is_outside = (employments["year"] > window.last) | (employments["_exit_year"] < window.first)
    stack.set_aside(employment_of_contract.map(is_outside), "outside", messages.OUTSIDE_WINDOW)
    stack.set_aside(employment_of_contract.duplicated(keep="last"), "merged", messages.CONTRACT_CONTINUED)
    employments = employments[~is_outside]

    notices = [*window.notices]
    last_values = [name for name in ("category", *settings.covariates) if name in contracts]
    if last_values:
        notices.append(messages.last_values_may_leak(stack.name, last_values))
    fields = set().union(*(records.positions for records in stack.files))
    unread = [name for name in ("salary", "monthly_salary", "work_rate") if name in fields]
    if unread:
        notices.append(messages.last_values_unread(stack.name, unread))
    exits = stated_exits(employments[employments["_exit_year"] <= window.last])
    return CutRegister(_year_end_rows(employments, window, settings.closing_month), exits, notices)


def _reject_unusable_contracts(stack: Stack) -> None:
    """Reject an exit that has no date, and the rows that give one contract two ends, or one person two births."""
    rows = stack.rows
    is_undated = (rows["_reason"] != "") & rows["_exit_date"].isna()
    stack.set_aside(is_undated, "rejected", messages.EXIT_WITHOUT_DATE, "exit_reason")

    rows = rows[stack.in_use]
    ends = rows["_exit_date"].fillna(np.inf).groupby([rows["_person"], rows["_hired"]]).transform("nunique")
    stack.set_aside(ends > 1, "rejected", messages.CONTRACT_WITH_TWO_ENDS, "employee_id")
    if "_born" in rows:
        births = rows.groupby("_person")["_born"].transform("nunique")
        stack.set_aside(births > 1, "rejected", messages.TWO_BIRTHS, "employee_id")


def _employments(contracts: pd.DataFrame) -> tuple[pd.Series, pd.DataFrame]:
    """The number of each contract's employment; and by that number, a row for each employment.

    Contracts that overlap or follow one another are one employment, such as a fixed term and the permanent contract
    after it. It has the hire of the first, and all else of the one that ends last. `contracts` are in order of person
    and hire.
    """
    contracts = contracts.copy()
    contracts.loc[contracts["_earlier_contract"], ["_exit_date", "_exit_year"]] = np.nan
    ends = contracts["_exit_date"].fillna(np.inf)
    previous_end = ends.groupby(contracts["_person"]).cummax().groupby(contracts["_person"]).shift()
    continues = contracts["_hired"] <= previous_end + _DAYS_BETWEEN_CONTRACTS
    numbers = (~continues).cumsum()

    # Among equal ends, the reversed order gives the latest hire.
    last_contracts = ends[::-1].groupby(numbers).idxmax()
    employments = contracts.loc[last_contracts].set_axis(last_contracts.index)
    first_contracts = contracts[~continues].set_axis(last_contracts.index)
    at_hire = first_contracts.filter(["_hired", "year", "age"])
    return numbers, employments.assign(**dict(at_hire.items()))


def _year_end_rows(employments: pd.DataFrame, window: Window, closing_month: int) -> pd.DataFrame:
    """Each employment at each of its year-ends, from the eve of the first observed year to the end of the last.

        service = (year-end − hire date) / 365.25
        age     = age at the hire + service

    The employments are as `_employments` gives them.
    """
    censuses = []
    for year in range(window.first - 1, window.last + 1):
        is_present = (employments["year"] <= year) & ~(employments["_exit_year"] <= year)
        censuses.append(employments[is_present].assign(year=year))
    rows = pd.concat(censuses, ignore_index=True)
    rows["service"] = (year_ends(rows["year"].to_numpy(float), closing_month) - rows["_hired"]) / YEAR
    # A register dates every exit, so no company can drop out of its sight.
    rows["_employer"] = 0
    if "age" in rows:
        rows["age"] += rows["service"]
    return rows
