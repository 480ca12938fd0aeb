"""The files of a panel, read one by one and stacked. See docs/censuses.md."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from sojourn.common.months import month_of_day, year_of_month
from sojourn.records.cells.text import NO_IDENTIFIER
from sojourn.records.cells.vocabulary.census import NO_EXIT
from sojourn.records.census.messages import panel as messages
from sojourn.records.census.reading import (
    AGE_COLUMNS,
    LABELS,
    SERVICE_COLUMNS,
    categorical,
    earlier_exits,
    first_column,
    read_census,
    read_years,
    year_ends,
    year_in_name,
)
from sojourn.records.messages import empty_cell
from sojourn.records.reader import Records
from sojourn.records.tables.keys import comparable_form, respelt
from sojourn.settings.workforce import WorkforceSettings

# A covariate is a number if this share of its filled cells are numbers, with more than so many distinct values.
_SHARE_OF_NUMBERS = 0.9
_MOST_VALUES_OF_A_CODE = 10


def stacked_rows(files: Sequence[Records], settings: WorkforceSettings) -> pd.DataFrame:
    """Every row of every file, in their order, rejected ones included.

    Beside the covariates and the columns of `read_census`, a row has:

    - `_file` and `_line`: the position of its file in `files`, and its line there;
    - `_person`: a number for each `employee_id`;
    - `_reason`: its exit reason, or "";
    - `_exit_date`: the day number of its exit, or NaN;
    - `_exit_year`: the year of the first census on or after that day;
    - `_earlier_contract`: whether that exit came before the row's hire date.
    """
    numeric = [name for name in settings.covariates if name not in settings.categorical and _is_numeric(files, name)]
    frames = [_read_file(records, numeric, settings).assign(_file=number) for number, records in enumerate(files)]
    _require_same_columns(files, frames)
    rows = pd.concat(frames, ignore_index=True)
    # Each file has its own list of levels, so they are coded again over the whole panel.
    for name in (*LABELS, *settings.covariates, "_reason"):
        if name in rows and name not in numeric:
            rows[name] = rows[name].astype(str).astype("category")
    if "sex" in rows:
        rows["sex"] = _one_spelling_a_sex(rows["sex"])
    person_numbers, _ = pd.factorize(rows["employee_id"], sort=True)
    rows["_person"] = person_numbers
    return rows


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
    values = np.concatenate([records.numbers(name, lenient=[name])[name] for records in files])
    numbers = values[np.isfinite(values)]
    filled_cells = sum((~records.words(name).where("")).sum() for records in files)
    return len(numbers) >= _SHARE_OF_NUMBERS * filled_cells and len(np.unique(numbers)) > _MOST_VALUES_OF_A_CODE


def _read_file(records: Records, numeric: Sequence[str], settings: WorkforceSettings) -> pd.DataFrame:
    """The rows of one file. `numeric` names the covariates that are numbers."""
    records.require("employee_id")
    age_or_service = (*AGE_COLUMNS, *SERVICE_COLUMNS)
    if not first_column(records, age_or_service):
        records.require("birth_date", hint=messages.any_will_do(age_or_service))
    years = _census_years(records, settings)
    frame = read_census(records, years, year_ends(years, settings.closing_month), settings, ["exit_date"])
    no_identifier = frame["employee_id"].isin(NO_IDENTIFIER).to_numpy()
    records.reject(no_identifier, "employee_id", empty_cell("employee_id"))

    reasons = records.words("exit_reason")
    frame["_reason"] = np.where(reasons.where(*NO_EXIT), "", reasons.values())
    exit_days = frame["_exit_date"].to_numpy()
    if "hire_date" in records:
        frame["_earlier_contract"] = earlier_exits(records, exit_days, frame["_hired"].to_numpy())
    else:
        frame["_earlier_contract"] = False
    frame["_exit_year"] = _first_census_from(exit_days, settings.closing_month)

    codes = {name: categorical(records.labels(name, "")) for name in settings.covariates if name not in numeric}
    return frame.assign(**codes, **records.numbers(*numeric), _line=records.grid.lines)


def _census_years(records: Records, settings: WorkforceSettings) -> np.ndarray:
    """The `year` column, or else the year in the name of the file."""
    if "year" not in records:
        named_year = year_in_name(records.name, records.grid.sheet)
        if named_year:
            return np.full(len(records), float(named_year))
    records.require("year", hint=messages.YEAR_IN_FILE_NAME)
    return read_years(records, settings)


def _first_census_from(days: np.ndarray, closing_month: int) -> np.ndarray:
    """The year of the first census on or after each day. With censuses in June, 1 July 2019 gives 2020."""
    year_of_previous_census = year_of_month(month_of_day(days) - closing_month)
    return np.where(np.isnan(days), np.nan, year_of_previous_census + 1)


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
