"""The year of each row of a census: from a column, or from a name or a title. See docs/censuses.md."""

import re
from collections.abc import Sequence
from typing import NoReturn

import numpy as np
import pyarrow.compute as pc

from sojourn.common.months import month_and_day, month_of_day, month_of_year, year_of_month
from sojourn.common.phrases import Text
from sojourn.records.cells.text import MISSING, fold
from sojourn.records.census.messages import years as messages
from sojourn.records.census.reading import YEAR_PATTERN, checked_years
from sojourn.records.files.sheet_names import year_of_sheet
from sojourn.records.messages import empty_cell
from sojourn.records.reader import Records
from sojourn.settings.reading import Reading

# A cell that is a date rather than a year: it has a month, or is a spreadsheet's day number, or is written 20211231.
_DATE_CELL = re.compile(r"\d{1,4}[-/. ]*[^\W\d].*\d\d|\d{1,4}[-/. ]\d\d?[-/. ]\d.*|\d{5}|\d{8}")
# The dates that a name or a title may hold. A day and a month are in the French order.
_YEAR = r"(?P<year>(?:19|20)\d\d)"
_DATES_IN_TEXT = (
    re.compile(rf"(?<!\d){_YEAR}[-_./ ]?(?P<month>0[1-9]|1[0-2])[-_./ ]?(?P<day>[0-3]\d)(?!\d)"),
    re.compile(rf"(?<!\d)(?P<day>[0-3]?\d)[-_./ ](?P<month>0?[1-9]|1[0-2])[-_./ ]{_YEAR}(?!\d)"),
    re.compile(rf"(?<!\d)(?P<day>[0-3]\d)(?P<month>0[1-9]|1[0-2]){_YEAR}(?!\d)"),
    re.compile(r"(?<!\d)(?P<day>31)[-_./ ](?P<month>12)[-_./ ](?P<year>\d\d)(?![-_./]?\d)"),
    re.compile(rf"(?<!\d)(?P<day>0?1)(?:er)? (?P<month>janv)\S* {_YEAR}(?!\d)", re.IGNORECASE),
)
# A day from which a date may close a month, February included.
_EARLIEST_MONTH_END = 28
_TWO_DIGIT_YEARS_FROM = 2000
# With one of these words, a name or a title tells when the file was made, which may be after the census.
_EXPORT_WORDS = ("export", "extract", "extrait", "edit", "imprim")
# What follows these words in a title is the date of the census: "Effectif au 31/12/2021".
_AS_AT = re.compile(r"\b(?:au|as at|as of|at)\W+(\d.{0,20}?\d{4}|\d[\d./-]+)(?![\d./-]*\d)", re.IGNORECASE)
# A column of dates holds those of censuses if this share of its rows close a month, or fall on 1 January.
_SHARE_OF_CLOSINGS = 0.9


def years_of_rows(records: Records, settings: Reading) -> np.ndarray | None:
    """The year of each row's census; or None if the file does not tell it.

    It comes from the `year` column, which may hold dates, or else from `year_of_origin`. A row that has no year, where
    others have one, is rejected and gets NaN. Call this once, as it may add a note.
    """
    stated = _stated_years(records, settings)
    if stated is not None and not np.isnan(stated[records.in_use]).any():
        return stated
    named = _named_years(records, stated)
    if stated is None:
        return None if np.isnan(named[records.in_use]).any() else named
    years = np.where(np.isnan(stated), named, stated)
    records.reject(np.isnan(years), "year", empty_cell("year"))
    return years


def refuse_without_year(records: Records, hint: Text) -> NoReturn:
    """Refuse a file whose year `years_of_rows` does not find. `hint` tells how else the command can get it."""
    records.require("year", hint=hint)
    raise messages.not_census_dates(records.place("year", int(records.in_use.argmax())), hint)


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
    if not _years_in(sheet) and year_of_sheet(sheet):
        # The name is short for its year, as "FY21" or "Déc. 21" are.
        sheet = str(year_of_sheet(sheet))
    title = [cell for row in above for cell in row if cell.strip()]
    dates_in_title = [date for cell in title for date in _AS_AT.findall(cell) if not _is_export_day(date)]
    in_order = (
        "" if _dates_an_export(sheet) else sheet,
        " ; ".join(dates_in_title),
        "" if _dates_an_export(file) else file,
        " ; ".join(cell for cell in title if not _dates_an_export(cell)),
        file,
        sheet,
    )
    for text in in_order:
        years = _years_in(text)
        if len(years) == 1:
            return years.pop()
    return None


def without_years(name: str) -> str:
    """A name less its dates and its years, which leaves what the censuses of one company have in common."""
    for pattern in _DATES_IN_TEXT:
        name = pattern.sub(" ", name)
    return re.sub(YEAR_PATTERN, " ", name)


def _stated_years(records: Records, settings: Reading) -> np.ndarray | None:
    """The `year` column, with NaN in its empty cells; or None if the file has none that gives years."""
    if "year" not in records:
        return None
    if not _holds_dates(records):
        return checked_years(records, records.numbers("year")["year"], settings)
    days = census_days(records)
    if days is None:
        return None
    return np.where(np.isnan(days), np.nan, year_of_month(month_of_day(days)))


def _holds_dates(records: Records) -> bool:
    """Whether most of the distinct cells of the `year` column are dates."""
    cells = [cell for cell in pc.unique(records.cells("year")).to_pylist() if cell.lower() not in MISSING]
    return sum(bool(_DATE_CELL.fullmatch(cell)) for cell in cells) > len(cells) / 2


def _named_years(records: Records, stated: np.ndarray | None) -> np.ndarray:
    """The year of each row's sheet or file, or NaN. One whose own `year` column is filled is not given another."""
    years = np.full(len(records), np.nan)
    for position, origin in enumerate(records.origins):
        rows = records.origin_of_row == position
        if stated is not None and not np.isnan(stated[rows]).all():
            continue
        year = year_of_origin(origin.file, origin.sheet, origin.above)
        if year is None:
            continue
        years[rows] = year
        if year != year_of_origin(origin.file, origin.sheet):
            records.notices.append(messages.year_from_title(origin.name, year))
    return years


def _years_in(text: str) -> set[int]:
    """The years that a text names. A census at 1 January is that of the year before."""
    years = set()
    for pattern in _DATES_IN_TEXT:
        for date in pattern.finditer(text):
            year = int(date["year"])
            if len(date["year"]) == len("21"):
                year += _TWO_DIGIT_YEARS_FROM
            years.add(year - 1 if _is_new_years_day(date) else year)
        text = pattern.sub(" ", text)
    return years | {int(year) for year in re.findall(YEAR_PATTERN, text)}


def _is_new_years_day(date: re.Match[str]) -> bool:
    return int(date["day"]) == 1 and date["month"].lower() in ("1", "01", "janv")


def _is_export_day(text: str) -> bool:
    """Whether a text has a date on which no census is taken: one that neither closes a month nor opens a year."""
    dates = [date for pattern in _DATES_IN_TEXT for date in pattern.finditer(text)]
    return any(int(date["day"]) < _EARLIEST_MONTH_END and not _is_new_years_day(date) for date in dates)


def _dates_an_export(text: str) -> bool:
    """Whether a name or a title tells when the file was made, by a word or by its day."""
    words = [fold(word) for word in re.split(r"[\W_]+", text)]
    return _is_export_day(text) or any(word.startswith(_EXPORT_WORDS) for word in words)
