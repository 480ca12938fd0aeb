"""Which rows of a census are those of the valuation date, and whether the census is of that date at all.

See docs/valuation.md.
"""

from collections.abc import Mapping
from datetime import date
from typing import NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from sojourn.common.calendar_arrays import calendar_years
from sojourn.common.days import YEAR, day_number
from sojourn.common.months import MONTHS_A_YEAR
from sojourn.records.cells.text import as_mask
from sojourn.records.census.messages import staff as messages
from sojourn.records.census.reading import earlier_exits
from sojourn.records.census.years import (
    census_days,
    days_of_origin,
    warn_if_years_share_nobody,
    year_of_origin,
    years_of_rows,
)
from sojourn.records.reader import Records
from sojourn.settings.reading import Reading

# A staff's habit of hiring is measured over the years that end with its last hire. It must have hired in all but one.
_YEARS_OF_HABIT = 5
# A shorter silence, in years, may be that of a census which leaves out those with less than a year of service.
_SHORTEST_SILENCE = 1.5
# A silence that is less likely than this is not put down to chance.
_CHANCE_OF_SILENCE = 1e-4
# In years. A census may list hires that are signed and have not begun, but seldom so long before.
_LONGEST_NOTICE = 0.5
# In years. A census that is dated so soon after the valuation was extracted for it.
_LONGEST_DELAY = 0.25
# A census is often taken in the quarter before the closing, to leave time for the valuation.
_MOST_MONTHS_EARLY = 3
_MONTHS_OF_A_STALE_CENSUS = 6
# Fewer late hires than this number, or than this share of the staff, may be slips of the keyboard.
_FEWEST_LATE_HIRES = 2
_SHARE_OF_LATE_HIRES = 0.01


class CensusYear(NamedTuple):
    """The census that is valued, among those of a file.

    Attributes:
        year: Its year, if the file tells it.
        years: The year of every row, if the file tells it and one of them suits the valuation date.
        rows: The mask of its rows that were in use, before any was rejected.
        filtered_rows: The mask of its rows that `--where` leaves out.
        other_rows: The mask of the rows of the other years.
    """

    year: int | None
    years: np.ndarray | None
    rows: np.ndarray
    filtered_rows: np.ndarray
    other_rows: np.ndarray


class Exits(NamedTuple):
    """The rows that have an exit date: of an `earlier_contract`, or of an employee who has `already_left`."""

    earlier_contract: np.ndarray
    already_left: np.ndarray


def closing_years(day: date) -> tuple[int, ...]:
    """The years whose census suits a valuation date, the best first. That of a 1 January is of the day before."""
    if (day.month, day.day) == (1, 1):
        return (day.year - 1, day.year)
    return (day.year,)


def keep_the_year(records: Records, day: date, settings: Reading) -> CensusYear:
    """Set aside the rows of other years than the valuation's.

    A file of one year is valued even if that is another year, under a warning.
    """
    _warn_of_empty_origins(records, day)
    years = years_of_rows(records, settings)
    rows = records.in_use
    if years is None:
        _warn_of_names_of_other_years(records, day)
        return CensusYear(None, None, rows, records.is_filtered_out, other_rows=np.zeros(len(records), dtype=bool))

    years_found = np.unique(years[rows]).astype(int).tolist()
    year = next((year for year in closing_years(day) if year in years_found), None)
    if year is not None:
        warn_if_years_share_nobody(records, years, year)
        records.set_aside(years != year, "outside", messages.OTHER_YEAR)
        _keep_the_day(records, day)
        _warn_if_months_old(records, year, day)
    elif len(years_found) > 1:
        raise messages.no_census_of_year(records.name, years_found, day.year)
    elif years_found and not _is_extracted_later(records, years_found[0], day):
        year = years_found[0]
        records.notices.append(messages.census_of_another_year(_name_of(records, rows), year, day))
    return CensusYear(
        year=year,
        years=years if year in closing_years(day) else None,
        rows=records.in_use,
        filtered_rows=_filtered_rows_of_the_year(records),
        other_rows=rows & ~records.in_use,
    )


def _warn_of_empty_origins(records: Records, day: date) -> None:
    """A sheet or a file with only a header may be a failed extraction, unless it is named after another year."""
    if len(records.origins) == 1:
        return
    has_data = (records.in_use | records.is_filtered_out | records.is_rejected) & ~records.is_footer
    rows_by_origin = np.bincount(records.origin_of_row[has_data], minlength=len(records.origins))
    for origin, rows in zip(records.origins, rows_by_origin, strict=True):
        if rows == 0 and year_of_origin(origin.file, origin.sheet, origin.above) in (None, *closing_years(day)):
            records.notices.append(messages.origin_without_people(origin.name))


def _keep_the_day(records: Records, day: date) -> None:
    """Where the year has several censuses, each with its date, keep that of the valuation date if there is one.

    A date is that of another census only if at least half of its people are there on the valuation date. Otherwise it
    may be the date at which another company took its own.
    """
    days = census_days(records)
    if days is None:
        return
    # A census of 1 January is dated the day before.
    is_of_the_day = np.isin(days, (day_number(day), day_number(day) - 1))
    if is_of_the_day[records.in_use].all():
        return
    identifiers = records.identifiers("employee_id")
    is_there = pd.Series(np.isin(identifiers, identifiers[is_of_the_day & records.in_use]))
    share_there = is_there.where(records.in_use).astype(float).groupby(days).transform("mean").to_numpy()
    records.set_aside(~is_of_the_day & (share_there >= 0.5), "outside", messages.OTHER_DAY)


def _warn_if_months_old(records: Records, year: int, day: date) -> None:
    """Warn of each sheet or file of the right `year` whose latest date is over three months before the valuation.

    Its dates are those of the `year` column, or else those of its title and its names. From six months it is serious.
    """
    stated = census_days(records)
    for number in np.unique(records.origin_of_row[records.in_use]):
        origin = records.origins[number]
        days = days_of_origin(origin, year)
        if stated is not None:
            days = stated[records.in_use & (records.origin_of_row == number) & ~np.isnan(stated)].tolist() or days
        months = round((day_number(day) - max(days)) / YEAR * MONTHS_A_YEAR) if days else 0
        if months > _MOST_MONTHS_EARLY:
            is_serious = months >= _MONTHS_OF_A_STALE_CENSUS
            records.notices.append(messages.census_months_old(origin.name, months, day, is_serious=is_serious))


def _may_be_extracted_in(year: int, day: date) -> bool:
    """A file may well be named after the year in which it was extracted, which is the next one."""
    return year == day.year + 1


def _is_extracted_later(records: Records, year: int, day: date) -> bool:
    """Whether the one `year` of a file is that of its extraction. A column must then date it within three months."""
    if "year" not in records:
        return _may_be_extracted_in(year, day)
    days = census_days(records)
    if days is None:
        return False
    delays = (days[records.in_use] - day_number(day)) / YEAR
    return bool(((delays > 0) & (delays <= _LONGEST_DELAY)).all())


def _warn_of_names_of_other_years(records: Records, day: date) -> None:
    """Where only some of the sheets or files name a year, all are valued."""
    for origin in records.origins:
        year = year_of_origin(origin.file, origin.sheet, origin.above)
        if year is not None and year not in closing_years(day) and not _may_be_extracted_in(year, day):
            records.notices.append(messages.census_of_another_year(origin.name, year, day))


def _name_of(records: Records, rows: np.ndarray) -> str:
    """The sheets or files that hold these rows."""
    return " + ".join(records.origins[number].name for number in np.unique(records.origin_of_row[rows]))


def _filtered_rows_of_the_year(records: Records) -> np.ndarray:
    """The numbers of a row that is filtered out are not read, so its year is told by its sheet and by its text."""
    rows = records.is_filtered_out
    if not rows.any():
        return rows
    if "year" in records:
        cells = records.cells("year")
        of_the_year = pc.unique(cells.filter(pa.array(records.in_use)))
        return rows & as_mask(pc.is_in(cells, of_the_year))
    years = np.array([year_of_origin(each.file, each.sheet, each.above) or 0 for each in records.origins])
    year_of_row = years[records.origin_of_row]
    return rows & np.isin(year_of_row, year_of_row[records.in_use])


def keep_those_employed(records: Records, days: Mapping[str, np.ndarray], day: date, active: np.ndarray) -> Exits:
    """Set aside the employees who left on or before the valuation date, and those hired after it.

    A census should have neither, so they are warned of. A register, whose exits fall in several years, has them by
    design, and gets a note.
    """
    today = day_number(day)
    past_hires = np.where(days["hire_date"] <= today, days["hire_date"], np.nan)
    earlier_contract = earlier_exits(records, days["exit_date"], past_hires)
    already_left = active & (days["exit_date"] <= today) & records.in_use & ~earlier_contract
    not_yet_hired = (days["hire_date"] > today) & records.in_use
    is_register = len(np.unique(calendar_years(days["exit_date"][already_left]))) > 1
    _warn_if_taken_later(records, days, day, is_register)

    left_out = ((already_left, messages.LEFT_BEFORE_VALUATION), (not_yet_hired, messages.HIRED_AFTER_VALUATION))
    for rows, reason in left_out:
        if rows.any():
            first = records.line(int(rows.argmax()))
            notice = messages.not_employed(records.name, int(rows.sum()), reason, first, is_register=is_register)
            records.notices.append(notice)
        records.set_aside(rows, "outside", reason)
    return Exits(earlier_contract, already_left)


def _warn_if_taken_later(records: Records, days: Mapping[str, np.ndarray], day: date, is_register: bool) -> None:
    """Warn of a file whose hires go on for over six months after the valuation date.

    Its pay is of that later time. Unless it keeps its leavers, it also lacks those who have left in between.
    """
    today = day_number(day)
    late_hires = days["hire_date"][records.in_use & (days["hire_date"] > today + _LONGEST_NOTICE * YEAR)]
    if len(late_hires) < max(_FEWEST_LATE_HIRES, _SHARE_OF_LATE_HIRES * records.in_use.sum()):
        return
    keeps_leavers = is_register or bool((records.in_use & (days["exit_date"] <= late_hires.max())).any())
    notice = messages.census_taken_later(records.name, len(late_hires), day, keeps_leavers=keeps_leavers)
    records.notices.append(notice)


def warn_if_hires_stop_early(records: Records, days: Mapping[str, np.ndarray], day: date, rows: np.ndarray) -> None:
    """Warn of each sheet or file whose hires and exits stop long before the valuation date, among these `rows`.

        silence = the years from its last hire or exit to the valuation date
        n       = its hires of the five years that end with its last hire
        chance  = (5 / (5 + silence)) ^ n

    That is the chance that n hires, made at a steady pace over 5 + silence years, all fall in the first five. The
    warning needs a chance under 1 in 10,000, a silence of 18 months, and a hire in four of those five years. A silence
    of four years thus needs 16 hires, which a small firm does not have.
    """
    today = day_number(day)
    for number, origin in enumerate(records.origins):
        of_origin = rows & (records.origin_of_row == number)
        hires = days["hire_date"][of_origin & np.isfinite(days["hire_date"])]
        if len(hires) == 0:
            continue
        past_exits = days["exit_date"][of_origin & (days["exit_date"] <= today)]
        silence = (today - past_exits.max(initial=hires.max())) / YEAR
        years_before_last = (hires.max() - hires) // YEAR
        recent = years_before_last[years_before_last < _YEARS_OF_HABIT]
        if silence < _SHORTEST_SILENCE or len(np.unique(recent)) < _YEARS_OF_HABIT - 1:
            continue
        if (_YEARS_OF_HABIT / (_YEARS_OF_HABIT + silence)) ** len(recent) < _CHANCE_OF_SILENCE:
            notice = messages.hires_stop_early(origin.name, silence, len(recent), _YEARS_OF_HABIT, day)
            records.notices.append(notice)
