"""Quarters and amounts that seem to be in another unit than the one that is read. See docs/pensions.md."""

import re
from collections.abc import Iterator

import numpy as np
import pandas as pd

from sojourn.common.months import QUARTERS_A_YEAR
from sojourn.common.notices import Notice
from sojourn.records.cells.text import plain_form
from sojourn.records.census.wording import header_of
from sojourn.records.pensions.messages import cases as messages
from sojourn.records.reader import Records

# Nobody works before this age.
FIRST_AGE_AT_WORK = 14
# Before this age, a career of a few quarters is as likely as one of a few years.
_FIRST_AGE_WITH_A_CAREER = 40
# It takes this many people for short service to be a pattern of the file.
_FEWEST_PEOPLE = 5
# Part time is at least half time, and an active year counts in full for it.
_LEAST_WORKING_TIME = 0.5
# Service over the time since entry is near 1 in quarters, near 1/4 in years, and near 3 in months.
_RATIOS_IN_YEARS = (0.15, 0.27)
_LEAST_RATIO_IN_MONTHS = 2
# Under five years, the rounding of a count blurs its ratio.
_FEWEST_QUARTERS_SINCE_ENTRY = 20
# A unit that follows a number, as in "après 62 ans", is that of an age or of a threshold.
_UNIT = re.compile(r"(?<!\d )\b(?:(?P<years>ans?|annees?|annuites|years?)|(?P<quarters>trim|trimestres?|quarters?))\b")


def case_unit_notices(records: Records, age: np.ndarray, numbers: dict[str, np.ndarray]) -> Iterator[Notice]:
    """Warn of years in a column of quarters, and of quarters in `active_years`. `age` is in years, at the pension.

    A header that names the wrong unit is enough. Otherwise, with span = age − 14, the most years that anybody can have
    worked:

    - Quarters in all schemes look like years if they are from span / 2 to span, at 40 or over. As quarters they would
      fill under a quarter of a working life. It takes most of the rows, or else a number with a fraction.
    - Quarters of service look like years if they are at most span for everybody, and if four times as many make over
      three quarters of the duration in all schemes for most of 5 people or more. One number with a fraction is enough
      if four times as many are exactly that duration. A short service within a whole career is thus no sign.
    - Active years look like quarters if they are over span, or over twice the years of service, plus one.
    """
    by_header = list(_header_notices(records, numbers))
    if by_header:
        yield from by_header
        return

    in_use = records.in_use
    span = age - FIRST_AGE_AT_WORK
    service = numbers["service_quarters"]
    duration = numbers["all_scheme_quarters"]

    duration_in_years = in_use & (age >= _FIRST_AGE_WITH_A_CAREER) & (duration >= span / 2) & (duration <= span)
    if not _most(duration_in_years, in_use):
        duration_in_years &= duration % 1 > 0

    share_of_duration = QUARTERS_A_YEAR * service / np.maximum(duration, 1)
    service_in_years = (
        in_use & (service <= span) & (share_of_duration > 0.75) & (service * QUARTERS_A_YEAR <= duration + 2)
    )
    is_pattern = in_use.sum() >= _FEWEST_PEOPLE and (service <= span)[in_use].all() and _most(service_in_years, in_use)
    if not is_pattern:
        service_in_years &= (service % 1 > 0) & (share_of_duration == 1)

    in_years = {"service_quarters": service_in_years | duration_in_years, "all_scheme_quarters": duration_in_years}
    names = [name for name, rows in in_years.items() if rows.any()]
    if names:
        first_row = int(in_years[names[0]].argmax())
        yield messages.quarters_look_like_years(records.name, names, records.line(first_row))
        return

    most_active_years = np.minimum(span, service / QUARTERS_A_YEAR / _LEAST_WORKING_TIME + 1)
    too_many = in_use & (numbers["active_years"] > most_active_years)
    if too_many.any():
        yield messages.active_years_look_like_quarters(
            records.name, records.line(int(too_many.argmax())), int(too_many.sum())
        )


def _header_notices(records: Records, numbers: dict[str, np.ndarray]) -> Iterator[Notice]:
    """Warn of each column whose header names the other unit. Zeros are the same in both."""
    for name, values in numbers.items():
        if not (values[records.in_use] > 0).any():
            continue
        header = header_of(records, name)
        if name.endswith("_quarters") and _unit_named(header) == "years":
            yield messages.quarters_headed_years(records.name, name, header)
        elif name == "active_years" and _unit_named(header) == "quarters":
            yield messages.active_years_headed_quarters(records.name, header)


def _unit_named(header: str) -> str | None:
    """The last unit that a header names.

    >>> [_unit_named(header) for header in ("Années actives (trim.)", "Trimestres après 62 ans", "DUREE_ANS", "Durée")]
    ['quarters', 'quarters', 'years', None]
    """
    units = [match.lastgroup for match in _UNIT.finditer(plain_form(header).replace("_", " "))]
    return units[-1] if units else None


def member_unit_notices(members: pd.DataFrame, file: str) -> Iterator[Notice]:
    """Warn if the past service of civil servants counts years or months, and not quarters.

        ratio = quarters in the file / quarters since entry

    A column counts years if the ratio is from 0.15 to 0.27 for most of those who have any and who entered five years
    ago or more, and months if it is over 2. A part of a career may be active, so `active_quarters` counts years only if
    no ratio is higher than that, among 5 people or more.
    """
    lowest, highest = _RATIOS_IN_YEARS
    since_entry = members["_quarters_since_entry"].to_numpy()
    in_years = []
    in_months = []
    for name in ("service_quarters", "duration_quarters", "active_quarters"):
        if name not in members:
            continue
        ratio = members[name].to_numpy() / np.maximum(since_entry, 1)
        among = (since_entry >= _FEWEST_QUARTERS_SINCE_ENTRY) & (ratio > 0)
        may_be_a_part = name == "active_quarters" and (among.sum() < _FEWEST_PEOPLE or (ratio[among] > highest).any())
        if _most((ratio >= lowest) & (ratio <= highest), among) and not may_be_a_part:
            in_years.append(name)
        if _most(ratio > _LEAST_RATIO_IN_MONTHS, among):
            in_months.append(name)
    if in_years:
        yield messages.quarters_look_like_years(file, in_years)
    if in_months:
        yield messages.quarters_look_like_months(file, in_months)


def _most(rows: np.ndarray, among: np.ndarray) -> bool:
    return bool((rows & among).sum() > among.sum() / 2)
