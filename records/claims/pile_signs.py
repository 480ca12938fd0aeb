"""The signs that open claims carry the last day paid as their end date. See docs/inputs.md."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from sojourn.records.cells.vocabulary import STILL_OPEN
from sojourn.records.claims.dates import ClaimDates, days_past

# An open claim is usually paid at least every two months, and at worst every four. The year before shows what is usual.
RECENT_DAYS = 62
_LONGEST_UNPAID = 124
_USUAL_DAYS = 372
_FEWEST = 8
FEWEST_RUNNING = 20
# A pile is clear if no more than this share of it should be true exits.
_MIXED_IN = 0.03
# Young claims come and go with the seasons, so a pile on only some of the open claims is sought among older ones.
_SETTLED_SENIORITY = 30
_SPANS = (28, 56, 112)
_LEAST_EXCESS = 0.25
_LEAST_OF_THE_STOCK = 0.05
_EXCESS_Z = 3.5
Choice = Literal["open", "closed"] | None


@dataclass(frozen=True, eq=False)
class Pile:
    """The `rows` whose end dates pile up, from `first_day`. If it is `clear`, hardly any of them is a true exit."""

    rows: np.ndarray
    first_day: int
    clear: bool


@dataclass(frozen=True, eq=False)
class _Calendar:
    """The claims of a file by the days from their end to the extract, which are NaN for those that have not ended."""

    dates: ClaimDates
    among: np.ndarray
    last: int
    days_left: np.ndarray
    unexplained: np.ndarray

    @classmethod
    def of(cls, dates: ClaimDates, among: np.ndarray, last: int) -> "_Calendar":
        days_left = np.where(among & ~dates.is_open & (dates.end <= last), last - dates.end, np.nan)
        return cls(dates, among, last, days_left, dates.reasons.where("", *STILL_OPEN))

    def within(self, days: int) -> np.ndarray:
        return self.days_left < days

    @cached_property
    def earlier(self) -> np.ndarray:
        return self.within(_LONGEST_UNPAID + _USUAL_DAYS) & ~self.within(_LONGEST_UNPAID)

    @cached_property
    def by_day(self) -> np.ndarray:
        days = _LONGEST_UNPAID + _USUAL_DAYS
        return np.bincount(self.days_left[self.within(days)].astype(int), minlength=days)

    def usual(self, days: int) -> float:
        """The ends of so many days, at the pace of the median two months of the year before."""
        periods = self.by_day[_LONGEST_UNPAID:].reshape(-1, RECENT_DAYS)
        return float(np.median(periods.sum(axis=1))) * days / RECENT_DAYS

    def running(self, days_before: int) -> int:
        begun = self.among & (self.dates.start <= self.last - days_before)
        return int((begun & ~(self.days_left >= days_before)).sum())

    @cached_property
    def vanished(self) -> bool:
        """Whether the claims that were running two months before have left hardly any that is open."""
        before = self.running(RECENT_DAYS)
        return before >= FEWEST_RUNNING and self.running(0) < before / 4

    def older_claims(self) -> tuple[np.ndarray, np.ndarray]:
        """Their ends, and the number at risk, by days before the extract."""
        days = _LONGEST_UNPAID + _USUAL_DAYS
        lately = self.among & ~(self.days_left >= days)
        days_left = self.days_left[lately]
        youngest = np.nan_to_num(days_left).astype(int)
        oldest = np.minimum(self.last - self.dates.start[lately] - _SETTLED_SENIORITY, days - 1).astype(int)
        older = oldest >= youngest
        ends = np.bincount(youngest[older & ~np.isnan(days_left)], minlength=days)
        steps = np.bincount(youngest[older], minlength=days + 1) - np.bincount(oldest[older] + 1, minlength=days + 1)
        return ends, np.cumsum(steps)[:days]

    def pile(self, rows: np.ndarray, *, clear: bool) -> Pile:
        return Pile(rows, int(self.dates.end[rows].min()), clear)

    def mixed_pile(self, excess_by_day: np.ndarray) -> Pile:
        """All the ends of the last days, going back as far as their excess keeps adding up."""
        days = int(np.argmax(np.cumsum(excess_by_day[:_LONGEST_UNPAID]))) + 1
        return self.pile(self.within(days), clear=False)


def find_pile(dates: ClaimDates, among: np.ndarray, last: int, choice: Choice) -> Pile | None:
    """The first clear pile that one of the signs shows; or else the first that is not clear.

    A user who says that they are open needs no sign: those that end on the last day with no reason are then the pile.
    """
    calendar = _Calendar.of(dates, among, last)
    signs = []
    if calendar.within(RECENT_DAYS).sum() >= _FEWEST:
        signs = [
            _without_a_reason(calendar, _LONGEST_UNPAID),
            _without_a_reason(calendar, RECENT_DAYS),
            _on_one_day(calendar),
            _none_left_open(calendar),
        ]
        if not any(signs):
            signs = [_on_some_claims(calendar)]
    if choice == "open" and not any(signs):
        on_the_day = calendar.within(1) & calendar.unexplained
        return calendar.pile(on_the_day, clear=True) if on_the_day.any() else None
    return min(filter(None, signs), key=lambda pile: not pile.clear, default=None)


def _without_a_reason(calendar: _Calendar, days: int) -> Pile | None:
    """True exits have a reason, and the last days have many ends with none, on top of the usual ones."""
    recent = calendar.within(days)
    earlier = calendar.earlier
    blank = recent & calendar.unexplained
    earlier_blanks = (earlier & calendar.unexplained).sum()
    # With few earlier ends, the share that usually lacks a reason is not known to be small.
    usual_share = (earlier_blanks + 1) / (earlier.sum() + 2)
    if blank.sum() < max(_FEWEST, 5 * usual_share * (recent & ~blank).sum()) or usual_share > 0.2:
        return None
    usual = calendar.usual(days)
    if not calendar.vanished and recent.sum() - usual <= max(blank.sum() / 2, 3 * np.sqrt(usual)):
        return None
    true_exits = earlier_blanks / earlier.sum() * (recent & ~blank).sum()
    return calendar.pile(blank, clear=true_exits <= _MIXED_IN * blank.sum())


def _on_one_day(calendar: _Calendar) -> Pile | None:
    """One day has four times the ends of any other in the year, such as the last year-end."""
    peak = int(np.argmax(calendar.by_day[:RECENT_DAYS]))
    ends = calendar.by_day[peak]
    too_many = max(_FEWEST, 4 * np.delete(calendar.by_day, peak).max() + 4)
    # With no earlier end to compare with, one day's true exits must not pass for a pile.
    if ends < too_many or (not calendar.earlier.any() and ends <= calendar.running(0) / 5):
        return None
    on_the_day = calendar.days_left == peak
    blank = on_the_day & calendar.unexplained
    if (on_the_day & ~blank).sum() >= too_many or not blank.any():
        return calendar.pile(on_the_day, clear=False)
    return calendar.pile(blank, clear=True)


def _none_left_open(calendar: _Calendar) -> Pile | None:
    """The claims that were running have all ended in the last weeks, on top of the usual exits."""
    recent = calendar.within(_LONGEST_UNPAID)
    before = calendar.running(RECENT_DAYS)
    if (recent == calendar.among).all() and calendar.unexplained[recent].all():
        # It is a file of open claims alone, each with its own last day paid.
        return calendar.pile(recent, clear=True) if before >= _FEWEST else None
    excess = calendar.by_day[:RECENT_DAYS].sum() - calendar.usual(RECENT_DAYS)
    if not calendar.vanished or excess <= before / 2:
        return None
    # A day belongs to the pile only if its ends are clearly more than usual.
    return calendar.mixed_pile(calendar.by_day - 1.1 * calendar.usual(1))


def _on_some_claims(calendar: _Calendar) -> Pile | None:
    """Older claims end far faster in the last weeks than in any like span of the year before, its same dates included.

    That is how a pile shows when only one of the systems behind an extract writes the last day paid.
    """
    if calendar.vanished or days_past(calendar.dates, calendar.among, calendar.last) > RECENT_DAYS:
        return None
    ends, at_risk = calendar.older_claims()
    # A file that keeps only its latest closed claims has no complete span to compare with.
    if not ends[_LONGEST_UNPAID + max(_SPANS) :].any():
        return None
    for days in _SPANS:
        firsts = [*range(_LONGEST_UNPAID, len(ends) - days + 1, days), 365, 366]
        spans = [slice(first, first + days) for first in firsts]
        fastest = max(ends[span].sum() / max(at_risk[span].sum(), 1) for span in spans)
        expected = fastest * at_risk[:days].sum()
        actual = ends[:days].sum()
        excess = actual - expected
        if excess <= max(_LEAST_EXCESS * expected, _LEAST_OF_THE_STOCK * at_risk[days], _FEWEST):
            continue
        # An extract that leaves out open claims has a higher rate of exit too, but no more ends than usual.
        if calendar.by_day[:days].sum() - calendar.usual(days) < excess / 2:
            continue
        # Ends that have a reason are a true wave of exits, as after a campaign of medical checks.
        if (calendar.within(days) & calendar.unexplained).sum() < excess / 2:
            continue
        # The square root of a count has a variance of 1/4.
        if 2 * (np.sqrt(actual) - np.sqrt(expected)) > _EXCESS_Z:
            return calendar.mixed_pile(ends - fastest * at_risk)
    return None
