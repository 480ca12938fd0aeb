"""The year of each row of a census: from a column, or from a name or a title. See docs/censuses.md."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NoReturn

import numpy as np
import pandas as pd

from sojourn.common.calendar_arrays import calendar_years
from sojourn.common.months import first_day_of_month, month_and_day, month_number, month_of_year
from sojourn.common.phrases import Text
from sojourn.records.cells.text import MISSING, fold, tidy
from sojourn.records.census.messages import years as messages
from sojourn.records.census.reading import checked_years, is_guessed
from sojourn.records.census.wording import header_of
from sojourn.records.files.grid import Origin
from sojourn.records.files.named_years import NamedDate, dates_in, dates_of_sheet, only_year, without_years
from sojourn.records.messages.reasons import empty_cell
from sojourn.records.reader import Records
from sojourn.settings.reading import Reading

# A cell that is a date rather than a year: it has a month, or is a spreadsheet's day number, or is written 20211231.
_DATE_CELL = re.compile(r"\d{1,4}[-/. ]*[^\W\d].*\d\d|\d{1,4}[-/. ]\d\d?[-/. ]\d.*|\d{5}|\d{8}")
# A day from which a date may close a month, February included.
_EARLIEST_MONTH_END = 28
# A date up to this month of the year after the file's own is that of its export.
_LAST_MONTH_OF_EXPORTS = 2
# With one of these words, a name or a title tells when the file was made, which may be after the census.
_EXPORT_WORDS = ("export", "extract", "extrait", "edit", "imprim")
# What follows these words in a title is the date of the census: "Effectif au 31/12/2021".
_AS_AT = re.compile(r"\b(?:au|as at|as of|at)\W+(\d.{0,20}?\d{4}|\d[\d./-]+)(?![\d./-]*\d)", re.IGNORECASE)
# A column of dates holds those of censuses if this share of its rows close a month, or fall on 1 January.
_SHARE_OF_CLOSINGS = 0.9


def years_of_files(files: Sequence[Records], settings: Reading) -> list[np.ndarray | None]:
    """The result of `years_of_rows` for each file of a panel.

    Each year's workbook is often a copy of the last, whose sheet or title keeps its old year. So files whose names
    differ only by their year, and whose contents would give them the same one, take the years of their names.
    """
    censuses = [(without_years(records.name), _year_of_file(records)) for records in files]
    years = []
    for records, census in zip(files, censuses, strict=True):
        namesakes = {other.name for other, its_census in zip(files, censuses, strict=True) if its_census == census}
        is_copy = census[1] is not None and len({year_of_origin(name, None) for name in namesakes}) > 1
        years.append(years_of_rows(records, settings, by_file_name=is_copy))
    return years


def years_of_rows(records: Records, settings: Reading, *, by_file_name: bool = False) -> np.ndarray | None:
    """The year of each row's census; or None if the file does not tell it.

    It comes from the `year` column, which may hold dates, or else from `year_of_origin`. A row that has no year, where
    others have one, is rejected and gets NaN. Call this once, as it may add a notice.
    """
    if "year" in records and is_guessed(records, "year") and not _tells_censuses_apart(records):
        del records.positions["year"]
    stated = _stated_years(records, settings)
    if stated is not None and not np.isnan(stated[records.in_use]).any():
        return stated
    named = _named_years(records, stated, by_file_name=by_file_name)
    if stated is None:
        return None if np.isnan(named[records.in_use]).any() else named
    years = np.where(np.isnan(stated), named, stated)
    records.reject(np.isnan(years), "year", empty_cell("year"))
    return years


def refuse_without_year(records: Records, hint: Text) -> NoReturn:
    """Refuse a file whose year `years_of_rows` does not find. `hint` tells how else the command can get it."""
    records.require("year", hint=hint)
    raise messages.not_census_dates(records.place("year", int(records.in_use.argmax())), hint)


def warn_if_years_share_nobody(records: Records, years: np.ndarray, year: int) -> None:
    """Warn if keeping only `year` leaves rows out, though nobody is in two years. The column may date another thing."""
    if "year" not in records or "year" in records.reading.column:
        return
    left_out = int((records.in_use & (years != year)).sum())
    if left_out and not _is_anybody_in_two_years(records, years, records.in_use):
        records.notices.append(messages.years_share_nobody(records.name, header_of(records, "year"), year, left_out))


def census_days(records: Records) -> np.ndarray | None:
    """The day number of each row's census, if the `year` column holds dates. 1 January counts as the day before."""
    if "year" not in records or not _holds_dates(records):
        return None
    days = records.dates("year", lenient=["year"])["year"]
    months, day_of_month = month_and_day(days)
    days = np.where((month_of_year(months) == 1) & (day_of_month == 1), days - 1, days)
    known = days[records.in_use & ~np.isnan(days)]
    closes_a_month = month_and_day(known + 1)[1] == 1
    # Under a header such as "Date de situation", some files give the day on which each row was last changed.
    are_censuses = len(np.unique(known)) == 1 or closes_a_month.sum() >= _SHARE_OF_CLOSINGS * len(known)
    return days if are_censuses or "year" in records.reading.column else None


def year_of_origin(file: str, sheet: str | None, above: Sequence[Sequence[str]] = ()) -> int | None:
    """The year of a census, from the name of its sheet, the title above its header, or the name of its file.

    The first of these that gives a single year is taken:

    1. the name of the sheet;
    2. the date that a title gives to the census, as in "Effectif au 31/12/2021";
    3. the name of the file;
    4. any year in the title;
    5. the date of an export, in the name of the file and then in that of the sheet.

    >>> year_of_origin("Effectifs 2021-2025.xlsx", "Effectif 2021"), year_of_origin("rh_20211231.csv", None)
    (2021, 2021)
    >>> year_of_origin("staff 2019.xlsx", "Export 15-01-2020"), year_of_origin("a.csv", None, [["Au 01/01/2022"]])
    (2019, 2021)
    """
    sheet = sheet or ""
    in_file = dates_in(file)
    in_sheet = dates_of_sheet(sheet)
    title = [cell for row in above for cell in row if cell.strip()]
    file_year = None if _dates_an_export(file, in_file) else only_year(in_file)
    in_order = (
        None if _dates_an_export(sheet, in_sheet, file_year) else only_year(in_sheet),
        only_year([date for date in _dates_as_at(above) if not _is_export_day(date, file_year)]),
        file_year,
        only_year([date for cell in title if not _dates_an_export(cell, dates_in(cell)) for date in dates_in(cell)]),
        only_year(in_file),
        only_year(in_sheet),
    )
    return next(filter(None, in_order), None)


def days_of_origin(origin: Origin, year: int) -> list[int]:
    """The day numbers that the title, the name of the sheet or that of the file gives to a census of this year."""
    dates = [*_dates_as_at(origin.above), *dates_of_sheet(origin.sheet or ""), *dates_in(origin.file)]
    return [
        int(first_day_of_month(month_number(np.array(date.year), date.month))) + date.day - 1
        for date in dates
        if date.day and only_year([date]) == year
    ]


def _dates_as_at(above: Sequence[Sequence[str]]) -> list[NamedDate]:
    """The dates that a title gives to the census, as in "Effectif au 31/12/2021"."""
    texts = [text for row in above for cell in row for text in _AS_AT.findall(cell)]
    return [date for text in texts for date in dates_in(text)]


def _year_of_file(records: Records) -> int | None:
    """The `year_of_origin` of a file of which one sheet is read, unless the name of that sheet is just a year."""
    first, *others = records.origins
    if others or (first.sheet or "").strip().isdigit():
        return None
    return year_of_origin(first.file, first.sheet, first.above)


def _stated_years(records: Records, settings: Reading) -> np.ndarray | None:
    """The `year` column, with NaN in its empty cells; or None if the file has none that gives years."""
    if "year" not in records:
        return None
    if not _holds_dates(records):
        return checked_years(records, records.numbers("year")["year"], settings)
    days = census_days(records)
    return None if days is None else calendar_years(days)


def _tells_censuses_apart(records: Records) -> bool:
    """Whether a column such as "Date de situation" or "Année de référence" can be the year of the census.

    It cannot if most of its cells are empty. Nor can it if it has several years and nobody is in two of them: it then
    dates something of each person's own, and a warning says that it is not used.
    """
    if _holds_dates(records):
        years = calendar_years(records.dates("year", lenient=["year"])["year"])
    else:
        years = records.numbers("year", lenient=["year"])["year"]
    headers = records.grid.headers_at(records.positions["year"])
    rows = records.in_use & np.array([header is not None for header in headers])[records.origin_of_row]
    is_filled = rows & ~np.isnan(years)
    if is_filled.sum() <= rows.sum() / 2:
        return False
    if "employee_id" not in records or len(np.unique(years[is_filled])) == 1:
        return True
    if _holds_dates(records) and census_days(records) is None:
        # `refuse_without_year` says what is wrong with such dates.
        return True
    if _is_anybody_in_two_years(records, years, is_filled):
        return True
    records.notices.append(messages.not_years_of_censuses(records.name, next(filter(None, headers))))
    return False


def _is_anybody_in_two_years(records: Records, years: np.ndarray, rows: np.ndarray) -> bool:
    identifiers = records.identifiers("employee_id")
    pairs = pd.DataFrame({"identifier": identifiers, "year": years})[rows & (identifiers >= 0)]
    return bool(pairs.drop_duplicates()["identifier"].duplicated().any())


def _holds_dates(records: Records) -> bool:
    """Whether most of the distinct cells of the `year` column are dates."""
    distinct = records.grid.columns[records.positions["year"]].coded().values.to_pylist()
    cells = [cell for cell in map(tidy, distinct) if cell.lower() not in MISSING]
    return sum(bool(_DATE_CELL.fullmatch(cell)) for cell in cells) > len(cells) / 2


def _named_years(records: Records, stated: np.ndarray | None, *, by_file_name: bool) -> np.ndarray:
    """The year of each row's sheet or file, or NaN. One whose own `year` column is filled is not given another."""
    years = np.full(len(records), np.nan)
    for position, origin in enumerate(records.origins):
        rows = records.origin_of_row == position
        if stated is not None and not np.isnan(stated[rows]).all():
            continue
        if by_file_name:
            origin = replace(origin, sheet=None, above=())
        year = year_of_origin(origin.file, origin.sheet, origin.above)
        if year is None:
            continue
        years[rows] = year
        if year != year_of_origin(origin.file, origin.sheet):
            records.notices.append(messages.year_from_title(origin.name, year))
    return years


def _is_export_day(date: NamedDate, file_year: int | None) -> bool:
    """Whether no census is taken on this day: it is within a month, or falls soon after the end of `file_year`."""
    if not date.day or date.is_new_years_day:
        return False
    follows_file_year = date.year - 1 == file_year and date.month <= _LAST_MONTH_OF_EXPORTS
    return date.day < _EARLIEST_MONTH_END or follows_file_year


def _dates_an_export(text: str, dates: Sequence[NamedDate], file_year: int | None = None) -> bool:
    """Whether a name or a title, which holds these `dates`, tells when the file was made: by a word, or by its day."""
    words = [fold(word) for word in re.split(r"[\W_]+", text)]
    has_word = any(word.startswith(_EXPORT_WORDS) for word in words)
    return has_word or any(_is_export_day(date, file_year) for date in dates)
