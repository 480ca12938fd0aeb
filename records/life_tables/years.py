"""Whether the years of a life table are years of birth or calendar years. See docs/tables.md."""

import re
from collections.abc import Mapping
from typing import Literal

import numpy as np

from sojourn.records.life_tables import messages
from sojourn.records.tables.durations import plain
from sojourn.records.tables.side_tables import SideTable

TimeColumn = Literal["birth_year", "year"]

_SAYS_GENERATIONS = re.compile(r"generation|cohort|annees? de naissance|year of birth|birth[ _]year|\btg[hf]")
_SAYS_CALENDAR_YEARS = re.compile(r"annees? civiles?|calendar|du moment|\bperiod\b|dans l'annee")
# The title of a table by generation of the Human Mortality Database, whose column Year is the year of birth.
_HMD_COHORTS = re.compile(r"\(cohort \dx\d+\)")
_CASDATASETS_HEADER = re.compile(r"lx\d{4}")


def time_of_rows(table: SideTable) -> TimeColumn | None:
    """What the table's column of years gives, if it has one."""
    records = table.records
    if "year" in records and "birth_year" not in records and _HMD_COHORTS.search(plain(" ".join(table.titles))):
        records.positions["birth_year"] = records.positions.pop("year")
        records.notices.append(messages.years_read_as(records.name, generations=True))
    if "birth_year" in records:
        return "birth_year"
    return "year" if "year" in records else None


def time_of_columns(table: SideTable, numbers: Mapping[str, np.ndarray]) -> TimeColumn:
    """What the years that head the columns are. Unless the headers say it, a note does.

    They are years of birth if the titles say so, if the headers are those of CASdatasets (x, lx1900…), or if each
    column starts a year younger than the one before. They are calendar years if the titles say so, or if they run
    ahead as a projection does. Otherwise the table is refused, since either reading would give wrong rates silently.
    """
    records = table.records
    series = table.series.values()
    if all(each.heading.is_generation for each in series):
        return "birth_year"

    header_of_ages = records.grid.headers[records.positions["age"]]
    titles = plain(" ".join([*table.titles, header_of_ages, *(each.sheet or "" for each in records.origins)]))
    is_casdatasets = header_of_ages == "x" and all(_CASDATASETS_HEADER.fullmatch(each.header) for each in series)
    says_generations = is_casdatasets or bool(_SAYS_GENERATIONS.search(titles)) or _is_staircase(table, numbers)
    says_calendar = bool(_SAYS_CALENDAR_YEARS.search(titles))
    years = sorted(int(each.heading.year) for each in series)
    # Tables by generation start early and end in the recent past.
    runs_ahead = years[-1] >= (2030 if years[0] <= 1950 else 2016)

    if says_generations and not says_calendar and not runs_ahead:
        generations = True
    elif (says_calendar or runs_ahead) and not says_generations:
        generations = False
    else:
        raise messages.ambiguous_year_columns(records.name, str(years[0]), str(years[-1]))
    records.notices.append(messages.years_read_as(records.name, generations=generations))
    return "birth_year" if generations else "year"


def _is_staircase(table: SideTable, numbers: Mapping[str, np.ndarray]) -> bool:
    """Whether the columns that start late all start in one calendar year, as the generations of TGH-05 do in 1996."""
    late_starts = []
    for field, series in table.series.items():
        filled_rows = np.flatnonzero(numbers[field][table.records.in_use] > 0)
        if len(filled_rows) and filled_rows[0] > 0:
            late_starts.append((int(series.heading.year), int(filled_rows[0])))
    return len(set(late_starts)) > 1 and len({year + row for year, row in late_starts}) == 1
