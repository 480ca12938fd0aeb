"""The dates on the rows of a claims file, whether each row is still open, and when the file was extracted.

See docs/claims.md.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

import numpy as np

from sojourn.common.days import day_number, to_date
from sojourn.records.cells.text import Labels, fold
from sojourn.records.cells.vocabulary.claims import CAUSES, STILL_OPEN
from sojourn.records.claims.messages import dates as messages
from sojourn.records.reader import Records

# A book of this many claims cannot go this many days with none starting or ending.
_LARGE_BOOK = 200
_LONGEST_SILENCE = 120
# This many of the latest start dates may be typing mistakes.
_TYPING_MISTAKES = 4


@dataclass(frozen=True)
class ReturnsToWork:
    """The stretches at work between two stoppages of one claim. Each array has one value for each stretch.

    Attributes:
        row: The row of the file that carries the claim.
        first_day: The first day at work, as a day number.
        days: The number of days at work.
    """

    row: np.ndarray
    first_day: np.ndarray
    days: np.ndarray


@dataclass(frozen=True)
class ClaimDates:
    """The dates of each row of a file, as day numbers, and NaN where empty.

    Attributes:
        start: The first day of absence.
        paid_from: The first day paid, which follows the deductible.
        end: The last day of absence. On an open row, it is the last day on which the claim was seen.
        is_open: Whether the claim is still running.
        reasons: The exit reason as the file words it, or "".
        returns: The returns to work, for claims that were built from stoppages.
    """

    start: np.ndarray
    paid_from: np.ndarray
    end: np.ndarray
    is_open: np.ndarray
    reasons: Labels
    returns: ReturnsToWork | None = None

    def ended_by(self, day: int) -> np.ndarray:
        """Whether each claim is closed, with its last day on or before `day`."""
        return ~self.is_open & (self.end <= day)

    def seniority_on(self, day: np.ndarray | float) -> np.ndarray:
        """The days of absence of each claim up to and including `day`, had it not ended.

            seniority = day − start + 1 − days back at work up to that day

        `day` is a day number: the same for all claims, or one for each row.

        `returns` lists the stretches back at work, each with the `row` of its claim, its `first_day` and its length in
        `days`. A stretch counts for min(max(day − first day + 1, 0), length).
        """
        calendar_days = day - self.start + 1
        returns = self.returns
        if returns is None:
            return calendar_days
        day_by_return = np.broadcast_to(day, calendar_days.shape)[returns.row]
        days_at_work = np.clip(day_by_return - returns.first_day + 1, 0, returns.days)
        return calendar_days - np.bincount(returns.row, days_at_work, len(calendar_days))


def check_dates(records: Records, days: Mapping[str, np.ndarray], open_reasons: tuple[str, ...]) -> ClaimDates:
    """Reject the rows whose dates contradict each other or their exit reason, and say which rows are open.

    A row is open if it has no end date, or if its exit reason is one of `open_reasons`.

    It is rejected if its end or its first paid day is before its start; or if its reason states an exit and it has no
    end date, unless that exit is a passage into invalidity that has its own date. `days` holds day numbers, NaN where
    empty, and `reasons.where(words)` marks the rows whose reason is one of those words.
    """
    start = days["start_date"]
    paid_from = days["paid_from"]
    end = days["end_date"]
    has_end = ~np.isnan(end)
    reasons = records.words("exit_reason")
    if open_reasons:
        _check_open_reasons(records, reasons, open_reasons)
    marked_open = reasons.where(*open_reasons)
    _warn_of_open_rows_counted_closed(records, reasons, counted_closed=has_end & ~marked_open)

    records.reject(end < start, "end_date", messages.END_BEFORE_START)
    records.reject(paid_from < start, "paid_from", messages.PAID_BEFORE_START)
    states_an_exit = ~marked_open & ~reasons.where("", *STILL_OPEN)
    # The date of a passage into invalidity is itself the end of the incapacity.
    dated_passage = np.isfinite(days.get("invalidity_date", np.nan)) & reasons.where(*CAUSES["invalidity"])
    records.reject(states_an_exit & ~has_end & ~dated_passage, "exit_reason", messages.REASON_WITHOUT_END)
    return ClaimDates(start=start, paid_from=paid_from, end=end, is_open=marked_open | ~has_end, reasons=reasons)


def _check_open_reasons(records: Records, reasons: Labels, open_reasons: tuple[str, ...]) -> None:
    """A word of --open that the file never uses may be misspelt. It is refused if none of the words is used."""
    records.require("exit_reason", hint=messages.NEEDED_BY_OPEN)
    in_the_file = {fold(name) for name in reasons.names}
    absent = [word for word in open_reasons if fold(word) not in in_the_file]
    if len(absent) == len(open_reasons):
        raise messages.unknown_open_reasons(records.name, absent, reasons.names)
    if absent:
        records.notices.append(messages.open_reason_absent(absent))


def _warn_of_open_rows_counted_closed(records: Records, reasons: Labels, counted_closed: np.ndarray) -> None:
    doubtful = records.in_use & counted_closed & reasons.where(*STILL_OPEN)
    if doubtful.any():
        first_word = reasons.names[reasons.codes[np.argmax(doubtful)]]
        records.notices.append(messages.open_counted_closed(first_word, int(doubtful.sum())))


def last_day_observed(records: Records, dates: ClaimDates, observed_to: date | None) -> int:
    """The last day of the window, as a day number: `observed_to`, or else the latest start or end in the file.

    Claims with no end date are censored on that day, so a doubt on it is only raised where there are some.

    With `observed_to`, there is a warning if the file has 200 rows or more in use and its latest date is over 120 days
    before that day. Without it, the user is told which day is assumed, and a day in the future refuses the file.
    """
    in_use = records.in_use
    latest_by_row = np.where(in_use, np.fmax(dates.start, dates.end), -np.inf)
    latest_row = int(np.argmax(latest_by_row))
    latest = latest_by_row[latest_row]
    without_end = int((in_use & np.isnan(dates.end)).sum())

    if observed_to is not None:
        stops_early = in_use.sum() >= _LARGE_BOOK and latest < day_number(observed_to) - _LONGEST_SILENCE
        if without_end and stops_early:
            records.notices.append(messages.window_too_long(to_date(latest), observed_to))
        return day_number(observed_to)
    if not in_use.any():
        # Any day will do: the file is about to be refused for having no valid row.
        return 0
    if without_end:
        if latest > day_number(date.today()):
            line = records.line(latest_row)
            raise messages.latest_date_in_the_future(records.name, without_end, to_date(latest), line)
        records.notices.append(messages.window_assumed(without_end, to_date(latest)))
    return int(latest)


def days_until_extract(dates: ClaimDates, among: np.ndarray, day: int) -> int:
    """The days from `day` to the extraction of the file, to judge by the claims `among` it that began later.

    The extraction is dated by the fifth latest start, since the latest four may be typing mistakes. With fewer than
    five later starts, the answer is 0.
    """
    later_starts = np.sort(dates.start[among & (dates.start > day)])
    if len(later_starts) <= _TYPING_MISTAKES:
        return 0
    return int(later_starts[-_TYPING_MISTAKES - 1]) - day
