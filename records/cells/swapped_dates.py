"""Dates whose day and month a spreadsheet of another country has swapped. See docs/cells.md.

An American spreadsheet reads 03/04/2020 as 4 March, and leaves 25/04/2020 as text, since no month is 25. The dates that
it stores then all fall on the 12th or before, and its texts all fall later. A text file saved from it shows the same.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from sojourn.common.days import day_number, to_date
from sojourn.common.errors import InputError
from sojourn.common.months import MONTHS_A_YEAR
from sojourn.common.notices import Notice
from sojourn.records.cells.date_columns import DateColumn
from sojourn.records.cells.messages import dates as messages
from sojourn.records.cells.no_date import FAR_FUTURE
from sojourn.settings.reading import DateOrder

# The evidence is counted in signs, each of which about doubles the odds of a swap. A text is one sign, and so is a
# stored date. But so many true dates are the first of a month that one stored as such speaks against a swap, and one
# stored in January, which a swap makes of it, speaks for it the more.
_SIGNS_OF_A_FIRST_OF_MONTH = -2
_SIGNS_OF_A_DAY_IN_JANUARY = 2
_SIGNS_TO_WARN = 2
_SIGNS_TO_REFUSE = 4
# A swap leaves more texts than stored dates. With fewer than these, the texts are more likely stray ones.
_FEWEST_TEXTS_TO_REPAIR = 2
_MOST_STORED_DATES_A_TEXT = 4
# So many different days of the month, all past the 12th or all in early January, are no accident.
_DAYS_THAT_SHOW_A_PATTERN = 7
_YEARS_THAT_SHOW_A_PATTERN = 3


@dataclass(frozen=True, eq=False)
class _Evidence:
    """The distinct dates of a column, by code.

    Attributes:
        column: The column.
        stored: Those that can be read in only one way: a sheet's true dates, 2020-03-04, or a day number.
        texts: Those written as three numbers with the year last.
    """

    column: DateColumn
    stored: dict[int, date]
    texts: dict[int, date]

    @property
    def stores_only_early_days(self) -> bool:
        return all(day.day <= MONTHS_A_YEAR for day in self.stored.values())

    @property
    def writes_only_late_days(self) -> bool:
        return all(day.day > MONTHS_A_YEAR for day in self.texts.values())

    @property
    def changed_by_a_swap(self) -> list[date]:
        return [day for day in self.stored.values() if day.day != day.month]

    @property
    def signs_in_stored_dates(self) -> int:
        return sum(_signs_of(day) for day in self.changed_by_a_swap)

    def rows_of(self, dates: Mapping[int, date]) -> np.ndarray:
        return np.isin(self.column.codes, list(dates))


def repair_swapped_dates(
    columns: Sequence[DateColumn], days: Mapping[str, np.ndarray], given_order: DateOrder | None, *, in_a_sheet: bool
) -> dict[str, Notice]:
    """Refuse, correct or warn of the columns that look swapped. `days` holds the day numbers of each field, by code.

    A column is suspect if it has texts, all past the 12th, and stored dates, all up to the 12th, that are not mostly
    the first of a month. From four signs the file is refused, unless the user gives the order in which its dates were
    written. If the texts are then too many to be strays, the stored dates are swapped back, and so are those of the
    other columns that could have been swapped without leaving a text. Any lesser doubt gives a warning.
    """
    if not in_a_sheet and not any(map(_mixes_spellings, columns)):
        return {}
    evidence = [_evidence(column, days[column.name]) for column in columns]
    could_be_swapped = [
        each
        for each in evidence
        if each.changed_by_a_swap and each.stores_only_early_days and each.writes_only_late_days
    ]
    suspects = [each for each in could_be_swapped if each.texts and each.signs_in_stored_dates > 0]
    signs = sum(each.signs_in_stored_dates + len(each.texts) for each in suspects)
    if not in_a_sheet:
        # A text file may have been pasted together from two sources.
        signs -= 1

    if signs >= _SIGNS_TO_REFUSE:
        is_repairable = _has_enough_texts(suspects)
        if given_order is None:
            raise _refusal(suspects[0], is_repairable=is_repairable)
        if is_repairable:
            swapped = [each for each in could_be_swapped if each.signs_in_stored_dates >= _SIGNS_OF_A_FIRST_OF_MONTH]
            return {each.column.name: _swap_back(each, days[each.column.name]) for each in swapped}

    notices = {}
    for each in evidence:
        column = each.column
        if (signs >= _SIGNS_TO_WARN and each in suspects) or _is_partly_converted(each):
            notices[column.name] = messages.dates_may_be_swapped(column.place_without_value(each.rows_of(each.texts)))
        elif _is_all_in_early_january(each):
            place = column.place_without_value(each.rows_of(each.stored))
            notices[column.name] = messages.dates_all_in_early_january(place)
    return notices


def _mixes_spellings(column: DateColumn) -> bool:
    return len({bool(spelling.by_order) for spelling in column.spellings.values()}) > 1


def _evidence(column: DateColumn, day_by_code: np.ndarray) -> _Evidence:
    stored: dict[int, date] = {}
    texts: dict[int, date] = {}
    for code, spelling in column.spellings.items():
        # This leaves out the unreadable cells too, whose day is NaN.
        if day_by_code[code] < FAR_FUTURE:
            dates = texts if spelling.by_order else stored
            dates[code] = to_date(day_by_code[code])
    return _Evidence(column, stored=stored, texts=texts)


def _signs_of(stored: date) -> int:
    if stored.day == 1:
        return _SIGNS_OF_A_FIRST_OF_MONTH
    return _SIGNS_OF_A_DAY_IN_JANUARY if stored.month == 1 else 1


def _has_enough_texts(suspects: Sequence[_Evidence]) -> bool:
    """Dates stored in January are not counted: they were the first of a month, and have no texts beside them."""
    texts = sum(len(each.texts) for each in suspects)
    stored = sum(day.month > 1 for each in suspects for day in each.stored.values())
    return texts >= _FEWEST_TEXTS_TO_REPAIR and stored <= texts * _MOST_STORED_DATES_A_TEXT


def _refusal(suspect: _Evidence, *, is_repairable: bool) -> InputError:
    first_text = min(suspect.texts)
    order = min(suspect.column.spellings[first_text].by_order)
    return messages.day_and_month_swapped(suspect.column.place(first_text), order, is_repairable=is_repairable)


def _swap_back(swapped: _Evidence, day_by_code: np.ndarray) -> Notice:
    for code, stored in swapped.stored.items():
        day_by_code[code] = day_number(date(stored.year, month=stored.day, day=stored.month))
    return messages.dates_swapped_back(swapped.column.place_without_value(swapped.rows_of(swapped.stored)))


def _is_partly_converted(evidence: _Evidence) -> bool:
    """Whether many texts all fall past the 12th. Some rows, or one sheet of several, then lost their earlier dates."""
    days_written = {day.day for day in evidence.texts.values()}
    has_early_days = any(1 < day.day <= MONTHS_A_YEAR for day in evidence.changed_by_a_swap)
    return has_early_days and evidence.writes_only_late_days and len(days_written) >= _DAYS_THAT_SHOW_A_PATTERN


def _is_all_in_early_january(evidence: _Evidence) -> bool:
    """Dates that were all the first of a month leave no text. Once swapped, they run from 1 to 12 January."""
    dates = evidence.stored.values()
    return (
        evidence.stores_only_early_days
        and all(day.month == 1 for day in dates)
        and len({day.day for day in dates}) >= _DAYS_THAT_SHOW_A_PATTERN
        and len({day.year for day in dates}) >= _YEARS_THAT_SHOW_A_PATTERN
    )
