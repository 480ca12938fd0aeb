"""The files of a panel, read one by one and stacked. See docs/censuses.md."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from pandas.api.types import union_categoricals

from sojourn.common.days import YEAR
from sojourn.common.months import month_of_day, month_of_year
from sojourn.common.notices import Notice
from sojourn.records.cells.text import NO_IDENTIFIER
from sojourn.records.census.companies import origin_names
from sojourn.records.census.leaver_flags import exit_reasons
from sojourn.records.census.leavers import warn_of_leavers
from sojourn.records.census.messages import panel as messages
from sojourn.records.census.messages.years import other_closing_month
from sojourn.records.census.pay import pay_unit_notices
from sojourn.records.census.persons import employers_of, persons_of
from sojourn.records.census.reading import (
    AGE_COLUMNS,
    LABELS,
    SERVICE_COLUMNS,
    categorical,
    earlier_exits,
    first_census_from,
    first_column,
    read_census,
    read_labels,
    reject_impossible_ages,
    with_century,
    year_ends,
)
from sojourn.records.census.rivals import warn_of_rivals
from sojourn.records.census.years import census_days, refuse_without_year
from sojourn.records.messages.reasons import empty_cell
from sojourn.records.reader import Records
from sojourn.records.tables.keys import comparable_form, respelt
from sojourn.settings.workforce import WorkforceSettings

# A covariate is a number if this share of its filled cells are numbers, with more than so many distinct values.
_SHARE_OF_NUMBERS = 0.9
_MOST_VALUES_OF_A_CODE = 10


def stacked_rows(
    files: Sequence[Records], years: Sequence[np.ndarray | None] | None, settings: WorkforceSettings
) -> tuple[pd.DataFrame, list[Notice]]:
    """Every row of every file, in their order, rejected ones included; and the notices on all the files together.

    Beside the covariates and the columns of `read_census`, a row has:

    - `_file`: the position of its file in `files`;
    - `_origin` and `_line`: the position of its file or sheet in `origin_names`, and its line there;
    - `_employer` and `_person`: a number for each company, and for each employee;
    - `_reason`: its exit reason, or "";
    - `_exit_date`: the day number of its exit, or NaN;
    - `_exit_year`: the year of the first census on or after that day;
    - `_earlier_contract`: whether that exit came before the row's hire date;
    - `_within_year`: whether the row is of a census that was taken between two year-ends.

    Args:
        years: The result of `years_of_rows` for each file; or None if they make a register.
    """
    numeric = [name for name in settings.covariates if name not in settings.categorical and _is_numeric(files, name)]
    frames = []
    for number, records in enumerate(files):
        if years is None:
            frame = _read_contracts(records, settings)
        else:
            frame = _read_censuses(records, years[number], settings, is_only_file=len(files) == 1)
        frame = _with_exits_and_covariates(records, frame, numeric, settings)
        frames.append(frame.assign(_file=number, _origin=len(origin_names(files[:number])) + records.origin_of_row))
    _require_same_columns(files, frames)
    rows = pd.concat(frames, ignore_index=True)
    # Each file has its own list of levels, so they are coded again over the whole panel.
    for name in (*LABELS, *settings.covariates, "_reason"):
        if name in rows and name not in numeric:
            rows[name] = union_categoricals([frame[name] for frame in frames], sort_categories=True)
            rows[name] = rows[name].cat.remove_unused_categories()
    if "sex" in rows:
        rows["sex"] = _one_spelling_a_sex(rows["sex"])

    in_use = np.concatenate([records.in_use for records in files])
    rows["_reason"], reason_notices = exit_reasons(rows["_reason"], in_use, settings.turnover_reason)
    month_notices = _mark_rows_within_year(rows, in_use, settings.closing_month)
    # A register is one census, whatever the years of its hires.
    at_once = [] if years is None else ["year"]
    rows["_employer"] = employers_of(rows, files, at_once)
    rows["_person"], person_notices = persons_of(rows, in_use, at_once)
    return rows.drop(columns="_census_day"), [*reason_notices, *month_notices, *person_notices]


def _is_numeric(files: Sequence[Records], name: str) -> bool:
    """Whether a covariate holds numbers, with more than ten values. Fewer are read as codes, which assumes less.

        cells that are numbers ≥ 90% of the filled cells,  and  distinct numbers > 10

    The counts are over all the files. A covariate that is the exit reason or the exit date is refused.
    """
    for records in files:
        records.require(name)
        outcome_columns = (records.positions.get("exit_reason"), records.positions.get("exit_date"))
        if records.positions[name] in outcome_columns:
            raise messages.covariate_leaks(name)
    values = np.concatenate([records.numbers(name, lenient=[name], as_written=True)[name] for records in files])
    numbers = values[np.isfinite(values)]
    filled_cells = sum((~records.words(name).where("")).sum() for records in files)
    return len(numbers) >= _SHARE_OF_NUMBERS * filled_cells and len(np.unique(numbers)) > _MOST_VALUES_OF_A_CODE


def _read_censuses(
    records: Records, years: np.ndarray | None, settings: WorkforceSettings, *, is_only_file: bool
) -> pd.DataFrame:
    """The rows of a file of censuses, each at its year-end. `_census_day` is its date, where a column gives one."""
    age_or_service = (*AGE_COLUMNS, *SERVICE_COLUMNS)
    if not first_column(records, age_or_service):
        records.require("birth_date", hint=messages.any_will_do(age_or_service))
    if years is None:
        refuse_without_year(records, messages.YEAR_IN_FILE_NAME)
    days = census_days(records)
    if days is None:
        days = np.full(len(records), np.nan)
    today = np.fmax(year_ends(years, settings.closing_month), days)
    frame = read_census(records, years, today, settings, ["hire_date", "exit_date"])
    if "salary" in frame:
        records.notices += pay_unit_notices(records, frame["salary"].to_numpy(), years, is_only_file=is_only_file)
    undated = frame["_exit_date"].isna().to_numpy()
    warn_of_leavers(records, undated, years, needs_reasons="exit_reason" in records)
    return frame.assign(_census_day=days)


def _read_contracts(records: Records, settings: WorkforceSettings) -> pd.DataFrame:
    """The rows of a register, each on the day of its hire. `year` is that of the first year-end from then.

        age = (hire date − birth date) / 365.25

    With only a year of birth, the birth is put half a year before that year's end. A column of ages is not read, as
    nothing tells on which day they were counted.
    """
    days = records.dates("birth_date", "hire_date", "exit_date", required=["hire_date"])
    hired = days["hire_date"]
    frame = pd.DataFrame({"employee_id": records.cells("employee_id").to_numpy(), "_hired": hired, "service": 0.0})
    frame["year"] = first_census_from(hired, settings.closing_month)
    if "birth_date" in records:
        frame["_born"] = days["birth_date"]
    elif "birth_year" in records:
        birth_years = with_century(records, "birth_year", records.numbers("birth_year")["birth_year"], settings)
        frame["_born"] = year_ends(birth_years, settings.closing_month) - YEAR / 2
    if "_born" in frame:
        frame["age"] = (hired - frame["_born"]) / YEAR
    reject_impossible_ages(records, frame)
    warn_of_rivals(records, frame["year"].max(), settings, kinds=["hire_date"])
    warn_of_leavers(records, np.isnan(days["exit_date"]), frame["year"].max(), needs_reasons=True)
    return frame.assign(**read_labels(records), _hire_date=hired, _exit_date=days["exit_date"], _census_day=np.nan)


def _with_exits_and_covariates(
    records: Records, frame: pd.DataFrame, numeric: Sequence[str], settings: WorkforceSettings
) -> pd.DataFrame:
    """What the rows of a census and of a register have alike. `numeric` names the covariates that are numbers."""
    no_identifier = frame["employee_id"].isin(NO_IDENTIFIER).to_numpy()
    records.reject(no_identifier, "employee_id", empty_cell("employee_id"))

    frame["_reason"] = categorical(records.words("exit_reason"))
    exit_days = frame["_exit_date"].to_numpy()
    hire_days = frame.pop("_hire_date").to_numpy()
    frame["_earlier_contract"] = earlier_exits(records, exit_days, hire_days)
    frame["_exit_year"] = first_census_from(exit_days, settings.closing_month)

    codes = {name: categorical(records.labels(name, "")) for name in settings.covariates if name not in numeric}
    return frame.assign(**codes, **records.numbers(*numeric, as_written=True), _line=records.grid.lines)


def _mark_rows_within_year(rows: pd.DataFrame, in_use: np.ndarray, closing_month: int) -> list[Notice]:
    """Set `_within_year` on the rows that are dated in another month than the closing one, as monthly censuses are.

    A reason without an exit date on such a row tells of an exit before the next year-end. If no row is dated in the
    closing month, none is marked, and a warning suggests the commonest month.
    """
    days = rows["_census_day"]
    months = pd.Series(month_of_year(month_of_day(days.to_numpy())), rows.index)[days.notna() & in_use]
    rows["_within_year"] = False
    if months.empty:
        return []
    if closing_month not in months.to_numpy():
        return [other_closing_month(int(months.mode().iloc[0]), closing_month)]
    within_year = months.index[months != closing_month]
    rows.loc[within_year, "_within_year"] = True
    states_exit = rows["_within_year"] & (rows["_reason"] != "") & rows["_exit_year"].isna()
    rows.loc[states_exit, "_exit_year"] = first_census_from(days[states_exit].to_numpy(), closing_month)
    return []


def _require_same_columns(files: Sequence[Records], frames: Sequence[pd.DataFrame]) -> None:
    """All files give the same covariates. One may give an age where another gives a birth date."""
    for records, frame in zip(files[1:], frames[1:], strict=True):
        different = set(frame.columns.symmetric_difference(frames[0].columns)) - {"_born", "_hired"}
        if different:
            raise messages.columns_differ(records.name, files[0].name, sorted(different))


def _one_spelling_a_sex(sexes: pd.Series) -> pd.Series:
    """A file may write H and F one year, and 1 and 2 the next. Each sex keeps its commonest spelling."""
    rarest_first = sexes.value_counts().index[::-1]
    commonest_spellings = {comparable_form("sex", spelling): spelling for spelling in rarest_first}
    return respelt("sex", sexes, list(commonest_spellings.values()))
