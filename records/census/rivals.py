"""The unread columns that could as well be the hire date, the pay or the work rate. See docs/censuses.md."""

from collections.abc import Iterable, Mapping

import numpy as np

from sojourn.common.days import YEAR
from sojourn.common.errors import InputError
from sojourn.common.months import MONTHS_A_YEAR
from sojourn.common.phrases import Text
from sojourn.records.cells.dates import parse_dates
from sojourn.records.cells.numbers import parse_numbers
from sojourn.records.cells.parsed import ParsedColumn, Place
from sojourn.records.cells.vocabulary.census import FULL_TIME, NOT_RIVAL_WORDS, PART_OF_PAY, RIVAL_WORDS, SENIORITY
from sojourn.records.cells.vocabulary.common import words
from sojourn.records.census.messages import doubts as messages
from sojourn.records.census.pay import pay_field
from sojourn.records.census.wording import header_of, last_year_described, says, unread_columns
from sojourn.records.files.grid import Grid
from sojourn.records.parsing import apply_header_units, parse_by_file
from sojourn.records.reader import Records
from sojourn.settings.workforce import CensusReading

# Two dates within a month, or two numbers within 1%, may be one value that was rounded.
_DAYS_OF_ROUNDING = 31
_SHARE_OF_ROUNDING = 0.01
# In years. Dates that are typically further than this from the hires are mere numbers, such as days of service.
_LONGEST_CAREER = 45
# An amount that is typically under half or over twice the pay is another thing, such as a bonus or a month's pay.
_TIMES_THE_PAY = 2
# A work rate above this is a percentage.
_HIGHEST_SHARE = 1.5
# With one of these words, a header is about another person, or a date is that of joining a plan.
_RELATIVES = words("conjoint, conjointe, époux, épouse, concubin, enfant, foyer, spouse, child, household")
_SAVINGS_PLANS = words(
    "PEE, PEG, PEI, PERCO, PERCOL, PERECO, PERO, CET, épargne, intéressement, participation, savings"
)


def warn_of_rivals(
    records: Records, years: np.ndarray | int, settings: CensusReading, kinds: Iterable[str] = tuple(RIVAL_WORDS)
) -> None:
    """Warn of each unread column whose header is like that of a field that is read, and whose values differ from it.

    A field that `--column` names has no rival. `years` is the year of each row's census, or of them all: the column of
    an earlier year is no rival either.
    """
    for kind in kinds:
        field = pay_field(records) if kind == "salary" else kind
        if field not in records or field in settings.column:
            continue
        # "Ancienneté" is taken for a length of service, but may hold dates.
        for position, rival in unread_columns(records, "service").items():
            if _may_be_rival(kind, header_of(records, field), rival, settings):
                rows = records.in_use & (years <= last_year_described(rival))
                _compare(records, field, position, rows, settings)


def _compare(records: Records, field: str, position: int, rows: np.ndarray, settings: CensusReading) -> None:
    """Warn if the column at `position` differs from a field in these rows."""
    read, other = _both_columns(records, field, position)
    rows = rows & np.isfinite(read)
    compared = rows & np.isfinite(other)
    if not compared.any():
        return
    read = read[compared]
    other = other[compared]
    other_field = field
    # Where monthly pay is counted 12 times for want of better, a yearly amount may show a thirteenth month.
    lacks_months = field == "monthly_salary" and "salary_months" not in records and not settings.salary_months
    if lacks_months and np.median(other) > np.median(read) * MONTHS_A_YEAR / _TIMES_THE_PAY:
        read = read * MONTHS_A_YEAR
        other_field = "salary"
    rival = str(records.grid.headers[position])
    differing = np.flatnonzero(compared)[_differ(field, rival, read, other)]
    if len(differing):
        columns = messages.Rivals(field, header_of(records, field), other_field, rival, bool((rows & ~compared).any()))
        first = records.line(int(differing[0]))
        records.notices.append(messages.rival_column(records.name, columns, len(differing), first))


def _may_be_rival(kind: str, header: str, rival: str, settings: CensusReading) -> bool:
    """Service counts from a date of seniority rather than of entry, and full-time pay is wanted only by its flag."""
    if not says(rival, RIVAL_WORDS[kind]) or says(rival, NOT_RIVAL_WORDS[kind]) or says(rival, _RELATIVES):
        return False
    if kind == "hire_date" and says(rival, _SAVINGS_PLANS):
        return False
    if kind == "hire_date":
        return says(rival, SENIORITY) or not says(header, SENIORITY)
    return settings.full_time_pay or not says(rival, FULL_TIME)


def _differ(field: str, rival: str, read: np.ndarray, other: np.ndarray) -> np.ndarray:
    """The mask of the values that really differ. None does if the column headed `rival` measures something else."""
    if field == "hire_date":
        are_hires = abs(np.median(other - read)) < _LONGEST_CAREER * YEAR
        return are_hires & (np.abs(other - read) > _DAYS_OF_ROUNDING)
    if field == "work_rate":
        read, other = (np.where(rates > _HIGHEST_SHARE, rates / 100, rates) for rates in (read, other))
    else:
        usual = np.median(read)
        is_part = says(rival, PART_OF_PAY) and not says(rival, FULL_TIME) and other.sum() < read.sum()
        if is_part or not usual / _TIMES_THE_PAY <= np.median(other) <= usual * _TIMES_THE_PAY:
            return np.zeros(len(read), dtype=bool)
    return ~np.isclose(other, read, rtol=_SHARE_OF_ROUNDING)


def _both_columns(records: Records, field: str, position: int) -> tuple[np.ndarray, np.ndarray]:
    """The values of a field, and those of the column at `position`. No row is rejected, and nothing counts as read."""

    def parser(grid: Grid, positions: Mapping[str, int], place: Place) -> dict[str, ParsedColumn]:
        if field == "hire_date":
            return parse_dates(grid, positions, records.reading, place)
        return parse_numbers(grid, positions, records.reading.decimal, place)

    def line(_: str | None, row: int) -> Text:
        return records.line(row)

    positions = {field: records.positions[field], "rival": position}
    try:
        parsed = parse_by_file(records.grid, positions, parser, line, left_out=~records.in_use)
    except InputError:
        nothing = np.full(len(records), np.nan)
        return nothing, nothing
    if field == pay_field(records):
        for name, column in parsed.items():
            apply_header_units(records.grid, field, positions[name], column.values, records.in_use)
    return parsed[field].values, parsed["rival"].values
