"""A census read for laws that are fitted already: each row with the covariates that they need.

See docs/workforce.md.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from sojourn.common.days import day_number
from sojourn.common.notices import Notice
from sojourn.records.audit import Audit
from sojourn.records.census.messages import covariates as messages
from sojourn.records.census.reading import (
    AGE_COLUMNS,
    SERVICE_COLUMNS,
    categorical,
    first_column,
    read_census,
    year_ends,
)
from sojourn.records.census.years import census_days, refuse_without_year, years_of_rows
from sojourn.records.files.sources import Source
from sojourn.records.reader import Records
from sojourn.records.tables.keys import respelt
from sojourn.settings.workforce import FIELDS, PredictSettings

# The columns that can give a covariate. Any other covariate has a column of its own name.
_COLUMNS_OF_COVARIATE = {"age": AGE_COLUMNS, "service": SERVICE_COLUMNS, "pay": ("salary", "monthly_salary")}


@dataclass(frozen=True)
class FittedReading:
    """How the censuses were read when the laws were fitted.

    Attributes:
        levels: For each covariate of the laws, the levels that they know. A number has none.
        closing_month: The month at whose end each census was taken.
        full_time_pay: Whether salaries were given on a full-time basis.
        salary_months: The months of monthly pay in a year, if the fit was told.
    """

    levels: Mapping[str, tuple[str, ...]]
    closing_month: int
    full_time_pay: bool
    salary_months: float | None


@dataclass(frozen=True, eq=False)
class CensusCovariates:
    """A census, ready for the laws.

    Attributes:
        rows: Every row of the file, as `read_census` gives it, with the laws' other covariates.
        in_use: Which rows can be predicted.
        is_employee: Which rows stand for an employee, even if rejected. An empty row or a row of totals does not.
        audit: The account of the file's rows.
        rejected: The rejected rows, with their reasons.
        notices: What the reading has to tell.
        fallback_notices: A notice for each covariate whose unknown levels were read as another.
    """

    rows: pd.DataFrame
    in_use: np.ndarray
    is_employee: np.ndarray
    audit: Audit
    rejected: pd.DataFrame
    notices: tuple[Notice, ...]
    fallback_notices: tuple[Notice, ...]


def read_covariates(source: Source, fitted: FittedReading, settings: PredictSettings) -> CensusCovariates:
    """Read a census as the fit read its own, with each label spelt as the laws know it."""
    further = [name for name in fitted.levels if name not in (*FIELDS, "pay")]
    records = Records(source, [*FIELDS, *further], settings, sheet_a_year=True)
    _require_columns(records, fitted)
    years, days = _census_dates(records, fitted.closing_month, settings)
    if fitted.full_time_pay and not settings.full_time_pay and "work_rate" in records:
        records.notices.append(messages.pay_read_otherwise_than_in_fit())

    if settings.salary_months is None:
        settings = settings.model_copy(update={"salary_months": fitted.salary_months})
    rows = read_census(records, years, days, settings)
    codes = {name: categorical(records.labels(name, "")) for name in further if fitted.levels[name]}
    numbers = records.numbers(*(name for name in further if name not in codes), as_written=True)
    rows = rows.assign(**codes, **numbers)
    audit, rejected = records.close()
    rows, fallback_notices = _with_known_levels(records, rows, fitted.levels, settings.fallback)
    return CensusCovariates(
        rows=rows,
        in_use=records.in_use,
        is_employee=records.in_use | (records.is_rejected & ~records.is_footer),
        audit=audit,
        rejected=rejected,
        notices=tuple(records.notices),
        fallback_notices=tuple(fallback_notices),
    )


def _require_columns(records: Records, fitted: FittedReading) -> None:
    records.require("employee_id")
    for covariate in fitted.levels:
        columns = _COLUMNS_OF_COVARIATE.get(covariate, (covariate,))
        # The year may come from --date.
        if covariate != "year" and not first_column(records, columns):
            records.require(columns[0], hint=messages.USED_BY_LAWS)


def _census_dates(records: Records, closing_month: int, settings: PredictSettings) -> tuple[np.ndarray, np.ndarray]:
    """The year of each row's census, and its day number: `--date`, or else the row's own date or year-end.

    A year ends on the last day of `closing_month`, from 1 to 12. Day numbers count from 1 January 1970. With `--date`,
    a file that has several years is refused.
    """
    stated_years = years_of_rows(records, settings)
    if settings.date is None:
        if stated_years is None:
            refuse_without_year(records, messages.DATE_OF_CENSUS)
        days = year_ends(stated_years, closing_month)
        stated_days = census_days(records)
        return stated_years, days if stated_days is None else np.where(np.isnan(stated_days), days, stated_days)
    if stated_years is not None and len(np.unique(stated_years[records.in_use])) > 1:
        raise messages.one_date_for_several_years(records.name)
    years = np.full(len(records), float(settings.date.year))
    return years, np.full(len(records), float(day_number(settings.date)))


def _with_known_levels(
    records: Records, rows: pd.DataFrame, levels: Mapping[str, tuple[str, ...]], fallback: Mapping[str, str]
) -> tuple[pd.DataFrame, list[Notice]]:
    """The rows with each label in the laws' spelling. One that they do not know takes its `fallback`, or is refused."""
    for name, stand_in in fallback.items():
        if name in levels and stand_in not in levels[name]:
            raise messages.unknown_fallback(name, stand_in, levels[name])

    rows = rows.copy(deep=False)
    notices = []
    for name, known in levels.items():
        if not known:
            continue
        rows[name] = respelt(name, rows[name], known)
        unknown = ~rows[name].isin(known).to_numpy() & records.in_use
        if not unknown.any():
            continue
        if name not in fallback:
            raise messages.level_unknown_to_laws(records.place(name, int(np.argmax(unknown))), name, known)
        notices.append(messages.fallback_used(name, int(unknown.sum()), fallback[name]))
        rows[name] = rows[name].astype(object).mask(unknown, fallback[name]).astype("category")
    return rows, notices
