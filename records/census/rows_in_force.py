"""Which of an employee's rows for one year is the one in force at the year-end. See docs/censuses.md."""

import numpy as np
import pandas as pd

from sojourn.records.census.messages import panel as messages
from sojourn.records.census.reading import year_ends
from sojourn.records.census.stack import Stack

_EMPLOYEE_AND_YEAR = ["_person", "year"]
# A change of any of these makes a payroll open a new row.
_POST = ("category", "_employer", "work_rate")


def keep_rows_in_force(stack: Stack, closing_month: int) -> None:
    """Leave one row for each employee and year. The others are merged; or all are rejected, if nothing tells which.

    The row in force is told by its `from_date`, or else by the neighbouring years. Rows that differ in their date of
    birth are not of one person, and are always rejected.
    """
    rows = stack.rows[stack.in_use]
    is_doubled = rows.duplicated(_EMPLOYEE_AND_YEAR, keep=False)
    if not is_doubled.any():
        return
    rows = rows[rows["_person"].isin(rows["_person"][is_doubled])]
    stack.set_aside(_superseded_by_date(stack, rows, closing_month), "merged", messages.NOT_IN_FORCE)

    # Two promotions in successive years are told one after the other.
    while True:
        superseded = _superseded_by_neighbours(rows[stack.in_use[rows.index]])
        if not superseded.any():
            break
        stack.set_aside(superseded, "merged", messages.NOT_IN_FORCE)

    conflicting = rows[stack.in_use[rows.index]].duplicated(_EMPLOYEE_AND_YEAR, keep=False)
    stack.set_aside(conflicting, "rejected", messages.CONFLICTING_ROWS, "employee_id")


def _superseded_by_date(stack: Stack, rows: pd.DataFrame, closing_month: int) -> pd.Series:
    """The rows other than the one that took effect last, on or before the year-end. An undated row is the oldest."""
    # The other dates may settle the order of day and month.
    fields = ("from_date", "birth_date", "hire_date", "exit_date")
    from_days = [records.dates(*fields, lenient=fields)["from_date"] for records in stack.files]
    days = pd.Series(np.concatenate(from_days)[rows.index], rows.index).fillna(-np.inf)
    days = days.mask(days > year_ends(rows["year"].to_numpy(), closing_month))
    return _others_than(days == _by_year(days, rows, "max"), rows)


def _superseded_by_neighbours(rows: pd.DataFrame) -> pd.Series:
    """The rows other than the one that the neighbouring years show to be the later.

    A post is a category, a company and a work rate. The later row has the post of next year's only row. Failing that,
    it is the other one of two, where one has the post of last year's only row, and next year has no row in that post.
    Somebody who holds two posts at once has both in the next year too, so neither rule applies.
    """
    columns = [name for name in _POST if name in rows]
    posts = rows[_EMPLOYEE_AND_YEAR].assign(post=rows.groupby(columns, observed=True, dropna=False).ngroup())
    only_rows = posts.drop_duplicates(_EMPLOYEE_AND_YEAR, keep=False)

    def is_among(others: pd.DataFrame, years_later: int) -> pd.Series:
        keys = pd.MultiIndex.from_frame(posts.assign(year=posts["year"] + years_later))
        return pd.Series(keys.isin(pd.MultiIndex.from_frame(others)), posts.index)

    by_next_year = _others_than(is_among(only_rows, 1), rows)
    is_old_post = is_among(only_rows, -1) & ~is_among(posts, 1)
    by_last_year = _others_than(~is_old_post, rows)
    return by_next_year.where(_by_year(by_next_year, rows, "any"), by_last_year)


def _others_than(is_in_force: pd.Series, rows: pd.DataFrame) -> pd.Series:
    """The rows that are not in force, in each year of an employee that has exactly one that is."""
    is_told = _by_year(is_in_force, rows, "sum") == 1
    if "_born" in rows:
        is_told &= _by_year(rows["_born"], rows, "nunique") <= 1
    return is_told & ~is_in_force


def _by_year(values: pd.Series, rows: pd.DataFrame, statistic: str) -> pd.Series:
    """For each row, a statistic of the values of the same employee and year."""
    return values.groupby([rows["_person"], rows["year"]]).transform(statistic)
