"""The signs that open claims carry the last day paid as their end date. See docs/claims.md.

Time is counted backwards here. The "lag" of a day is the number of days from it to the last day observed, so lag 0 is
that day. A pile can only lie at lags under 124, and the year before those shows what is usual.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from sojourn.records.cells.vocabulary.claims import STILL_OPEN
from sojourn.records.claims.dates import ClaimDates, days_until_extract

# The user's --piled-ends.
Choice = Literal["open", "closed"] | None

# An open claim is usually paid at least every two months, and at worst every four.
RECENT_DAYS = 62
_LONGEST_UNPAID = 2 * RECENT_DAYS
_YEAR_BEFORE = 6 * RECENT_DAYS
_ALL_LAGS = _LONGEST_UNPAID + _YEAR_BEFORE
# Fewer ends than this make no pile, and fewer running claims than this may all end by chance.
_FEWEST_ENDS = 8
FEWEST_RUNNING = 20
# The open claims have vanished if they number less than this share of those that were running two months before.
_VANISHED_SHARE = 0.25

# Ends with no reason are a sign only in a file where they are usually rare, and if they are many times as frequent.
_MOST_USUAL_BLANKS = 0.2
_TIMES_USUAL_BLANKS = 5
_STANDARD_ERRORS = 3
# A pile is clear if no more than this share of it should be true exits.
_MOST_MIXED_IN = 0.03

# A single day is a pile if it has this many times the ends of any other, plus one.
_TIMES_ANY_OTHER_DAY = 4
# A day belongs to a spread pile only if its ends are clearly more than usual.
_CLEARLY_MORE = 1.1

# Young claims come and go with the seasons, so a pile on only some of the open claims is sought among older ones.
_SETTLED_SENIORITY = 30
_SPANS = (28, 56, 112)
_SAME_DATES_LAST_YEAR = (365, 366)
_LEAST_EXCESS = 0.25
_LEAST_OF_THE_STOCK = 0.05
_EXCESS_Z = 3.5


@dataclass(frozen=True, eq=False)
class Pile:
    """End dates that are too many to be true.

    Attributes:
        rows: Whether each row of the file is in the pile.
        first_day: The earliest of its end dates, as a day number.
        clear: Whether hardly any of them is a true exit.
    """

    rows: np.ndarray
    first_day: int
    clear: bool


class _OlderClaims(NamedTuple):
    """The claims that are more than 30 days old: how many end, and how many are at risk, at each lag."""

    ends: np.ndarray
    at_risk: np.ndarray


class _Ends:
    """The ends of the claims of a file, by their lag.

    Attributes:
        among: The rows that are looked at.
        last_day: The last day observed, as a day number.
        lag: The lag of the end of each row. It is NaN, and so fails every comparison, if the claim has not ended.
        no_reason: Whether the exit reason of each row is empty, or means "still open".
    """

    def __init__(self, dates: ClaimDates, among: np.ndarray, last_day: int) -> None:
        """Place the end of each claim by its lag, in days before the last day observed.

            lag = last day − end date

        It is NaN unless the row is `among` those looked at, and its claim is closed by the last day. `no_reason` marks
        the rows whose exit reason is empty, or is a word for "still open".
        """
        self.dates = dates
        self.among = among
        self.last_day = last_day
        self.lag = np.where(among & dates.ended_by(last_day), last_day - dates.end, np.nan)
        self.no_reason = dates.reasons.where("", *STILL_OPEN)

    def in_last(self, days: int) -> np.ndarray:
        """The rows that end in the last so many days."""
        return self.lag < days

    @cached_property
    def in_year_before(self) -> np.ndarray:
        """The rows that end in the year which shows what is usual."""
        return self.in_last(_ALL_LAGS) & ~self.in_last(_LONGEST_UNPAID)

    @cached_property
    def by_lag(self) -> np.ndarray:
        """The number of ends at each lag."""
        return np.bincount(self.lag[self.in_last(_ALL_LAGS)].astype(int), minlength=_ALL_LAGS)

    def usual(self, days: int) -> float:
        """The number of ends in so many days, at the pace of the median two months of the year before."""
        by_two_months = self.by_lag[_LONGEST_UNPAID:].reshape(-1, RECENT_DAYS).sum(axis=1)
        return float(np.median(by_two_months)) * days / RECENT_DAYS

    def running(self, lag: int) -> int:
        """The number of claims that had begun, and had not ended, on the evening of the day at this lag."""
        begun = self.among & (self.dates.start <= self.last_day - lag)
        ended = self.lag >= lag
        return int((begun & ~ended).sum())

    @cached_property
    def open_claims_vanished(self) -> bool:
        """Whether many claims were running two months before the last day, and hardly any is open on it."""
        running_before = self.running(RECENT_DAYS)
        return running_before >= FEWEST_RUNNING and self.running(0) < _VANISHED_SHARE * running_before

    def of_older_claims(self) -> _OlderClaims:
        """How many claims more than 30 days old end, and how many are at risk, at each lag from 0 to 495.

        The lag of a day is the number of days from it to the last day observed. A claim is at risk at lag L if

            lag of its end, or 0 if it has not ended ≤ L ≤ last day − start − 30

        Its end counts only if it is at risk on that day. The numbers at risk are a running sum over the lags, of +1 at
        each claim's lowest lag and −1 just past its highest.
        """
        ended_long_ago = self.lag >= _ALL_LAGS
        rows = self.among & ~ended_long_ago
        has_ended = ~np.isnan(self.lag[rows])
        lowest_lag = np.nan_to_num(self.lag[rows]).astype(int)
        highest_lag = np.minimum(self.last_day - self.dates.start[rows] - _SETTLED_SENIORITY, _ALL_LAGS - 1).astype(int)
        old_enough = highest_lag >= lowest_lag

        ends = np.bincount(lowest_lag[old_enough & has_ended], minlength=_ALL_LAGS)
        joining = np.bincount(lowest_lag[old_enough], minlength=_ALL_LAGS + 1)
        leaving = np.bincount(highest_lag[old_enough] + 1, minlength=_ALL_LAGS + 1)
        return _OlderClaims(ends, at_risk=np.cumsum(joining - leaving)[:_ALL_LAGS])

    def pile(self, rows: np.ndarray, *, clear: bool) -> Pile:
        return Pile(rows, int(self.dates.end[rows].min()), clear)

    def mixed_pile(self, excess_by_lag: np.ndarray) -> Pile:
        """All the ends of the last days, back to the lag at which their cumulated excess is greatest."""
        days = int(np.argmax(np.cumsum(excess_by_lag[:_LONGEST_UNPAID]))) + 1
        return self.pile(self.in_last(days), clear=False)


def find_pile(dates: ClaimDates, among: np.ndarray, last_day: int, choice: Choice) -> Pile | None:
    """The first clear pile that one of the signs shows; or else the first that is not clear; or None.

    A user who says that piled ends are open needs no sign: the claims that end on the last day, with no reason, are
    then the pile.
    """
    ends = _Ends(dates, among, last_day)
    piles = _piles_shown(ends)
    for pile in piles:
        if pile.clear:
            return pile
    if piles:
        return piles[0]
    if choice == "open":
        on_the_last_day = ends.in_last(1) & ends.no_reason
        if on_the_last_day.any():
            return ends.pile(on_the_last_day, clear=True)
    return None


def _piles_shown(ends: _Ends) -> list[Pile]:
    """The pile of each sign that shows one. The faintest sign is only tried where the others show nothing.

    No sign is sought if fewer than 8 claims end in the last 62 days.
    """
    if ends.in_last(RECENT_DAYS).sum() < _FEWEST_ENDS:
        return []
    signs = [
        _without_a_reason(ends, _LONGEST_UNPAID),
        _without_a_reason(ends, RECENT_DAYS),
        _on_one_day(ends),
        _none_left_open(ends),
    ]
    if all(pile is None for pile in signs):
        signs = [_on_some_claims(ends)]
    return [pile for pile in signs if pile is not None]


def _without_a_reason(ends: _Ends, days: int) -> Pile | None:
    """True exits have a reason, and the last `days` have many ends with none, on top of the usual ones.

    Those days have B ends with no reason and R with one, where U ends in all are usual. In the year before, b ends out
    of n had no reason. The B ends are a pile if all three of these hold:

        p = (b + 1) / (n + 2) is at most 20%
        B ≥ max(8, 5 p R)
        B + R − U > max(B / 2, 3 √U),  or the open claims have vanished

    The pile is clear if the true exits expected in it, R × b / n, are at most 3% of B. A word for "still open" counts
    as no reason.

    A pile is a set of end dates that are really the last day paid of open claims. The year before is the 372 days that
    precede the last 124, and U = median of the ends in its six spans of 62 days × `days` / 62. The open claims have
    vanished if 20 or more were running 62 days before the last day, and under a quarter as many are running on it.
    """
    recent = ends.in_last(days)
    blank = recent & ends.no_reason
    blanks = blank.sum()
    with_reason = (recent & ~blank).sum()
    earlier_ends = ends.in_year_before.sum()
    earlier_blanks = (ends.in_year_before & ends.no_reason).sum()

    # Laplace's rule: with few earlier ends, the share that usually lacks a reason is not known to be small.
    usual_share = (earlier_blanks + 1) / (earlier_ends + 2)
    if usual_share > _MOST_USUAL_BLANKS or blanks < max(_FEWEST_ENDS, _TIMES_USUAL_BLANKS * usual_share * with_reason):
        return None
    usual = ends.usual(days)
    more_than_usual = recent.sum() - usual > max(blanks / 2, _STANDARD_ERRORS * np.sqrt(usual))
    if not (ends.open_claims_vanished or more_than_usual):
        return None
    true_exits_among_blanks = earlier_blanks / earlier_ends * with_reason
    return ends.pile(blank, clear=true_exits_among_blanks <= _MOST_MIXED_IN * blanks)


def _on_one_day(ends: _Ends) -> Pile | None:
    """One day of the last two months has four times the ends of any other of the last sixteen, year-ends included.

        ends of that day ≥ max(8, 4 × (ends of the next busiest day + 1))

    Its ends with no reason are a clear pile. If it has none, or if those with a reason reach that bound by themselves,
    all its ends are a pile that is not clear. But if no claim ends in the year before, there is no pile unless that day
    has more ends than a fifth of the claims still open.

    A pile is a set of end dates that are really the last day paid of open claims. `by_lag` counts the ends on each of
    the last 496 days, from lag 0 for the last day observed, and the peak is sought in the last 62. `running(0)` counts
    the claims still open on the last day, and the year before is lags 124 to 495.
    """
    peak_lag = int(np.argmax(ends.by_lag[:RECENT_DAYS]))
    peak = ends.by_lag[peak_lag]
    next_busiest = np.delete(ends.by_lag, peak_lag).max()
    too_many = max(_FEWEST_ENDS, _TIMES_ANY_OTHER_DAY * (next_busiest + 1))
    if peak < too_many:
        return None
    # With no earlier end to compare with, up to a fifth of the open claims may be one day's true exits.
    if not ends.in_year_before.any() and peak <= ends.running(0) / 5:
        return None
    on_the_day = ends.lag == peak_lag
    blank = on_the_day & ends.no_reason
    if (on_the_day & ~blank).sum() >= too_many or not blank.any():
        return ends.pile(on_the_day, clear=False)
    return ends.pile(blank, clear=True)


def _none_left_open(ends: _Ends) -> Pile | None:
    """The open claims have vanished, and the extra ends of the last 62 days account for most of them.

        running now < ¼ × running 62 days before, which is at least 20
        ends of the last 62 days − usual ends > ½ × running 62 days before

    The usual ends are the median over the six spans of 62 days that precede the last 124. The pile of false end dates
    is then all the ends of the last d days, where d ≤ 124 maximises Σ (ends of a day − 1.1 × usual ends / 62).

    True exits are mixed in such a pile. But if every claim of the file ends in the last 124 days with no reason, they
    are all a clear pile, provided that 8 were running 62 days before.
    """
    recent = ends.in_last(_LONGEST_UNPAID)
    running_before = ends.running(RECENT_DAYS)
    if (recent == ends.among).all() and ends.no_reason[recent].all():
        # It is a file of open claims alone, each with its own last day paid.
        return ends.pile(recent, clear=True) if running_before >= _FEWEST_ENDS else None
    excess = ends.by_lag[:RECENT_DAYS].sum() - ends.usual(RECENT_DAYS)
    if not ends.open_claims_vanished or excess <= running_before / 2:
        return None
    return ends.mixed_pile(ends.by_lag - _CLEARLY_MORE * ends.usual(1))


def _on_some_claims(ends: _Ends) -> Pile | None:
    """Older claims end far faster in the last 4, 8 or 16 weeks than in any like span of the year before.

    That is how a pile shows when only one of the systems behind an extract writes the last day paid. With
    expected = the fastest earlier rate × the days at risk, a pile needs

        actual − expected > max(25% of expected, 5% of the older claims that were open, 8)
        2 (√actual − √expected) > 3.5

    Those weeks must also have, among claims of any seniority, at least (actual − expected) / 2 more ends than usual,
    and at least (actual − expected) / 2 ends with no reason. The shortest span that passes is taken.

    Older claims are those more than 30 days old, and the 5% is of those at risk on the eve of the span. Arrays are by
    lag, the days before the last day observed. The year before is lags 124 to 495, and the usual ends are at the pace
    of its median 62 days. The pile is all the ends of the last d days, where d ≤ 124 maximises the older claims'
    cumulated actual − expected. None is sought if the open claims have vanished, if no older claim ends at lags 236 to
    495, or if the file was extracted more than 62 days after the last day.
    """
    extracted_long_after = days_until_extract(ends.dates, ends.among, ends.last_day) > RECENT_DAYS
    if ends.open_claims_vanished or extracted_long_after:
        return None
    older = ends.of_older_claims()
    # A file that keeps only its latest closed claims has no complete span to compare with.
    if not older.ends[_LONGEST_UNPAID + max(_SPANS) :].any():
        return None
    for days in _SPANS:
        fastest_rate = _fastest_earlier_rate(older, days)
        expected = fastest_rate * older.at_risk[:days].sum()
        actual = older.ends[:days].sum()
        excess = actual - expected
        if excess <= max(_LEAST_EXCESS * expected, _LEAST_OF_THE_STOCK * older.at_risk[days], _FEWEST_ENDS):
            continue
        # An extract that leaves out open claims has a higher rate of exit too, but no more ends than usual.
        if ends.by_lag[:days].sum() - ends.usual(days) < excess / 2:
            continue
        # Ends that have a reason are a true wave of exits, as after a campaign of medical checks.
        if (ends.in_last(days) & ends.no_reason).sum() < excess / 2:
            continue
        # The square root of a Poisson count has a standard error of ½.
        z = 2 * (np.sqrt(actual) - np.sqrt(expected))
        if z > _EXCESS_Z:
            return ends.mixed_pile(older.ends - fastest_rate * older.at_risk)
    return None


def _fastest_earlier_rate(older: _OlderClaims, days: int) -> float:
    """The highest daily rate of ending over a span of so many days in the year before, its same dates included.

        rate of a span = Σ ends / max(Σ claims at risk, 1), over its days

    `older` counts the claims more than 30 days old by lag, the days before the last day observed. The spans are laid
    end to end within lags 124 to 495, and two more start at lags 365 and 366.
    """
    first_lags = [*range(_LONGEST_UNPAID, _ALL_LAGS - days + 1, days), *_SAME_DATES_LAST_YEAR]
    spans = [slice(first, first + days) for first in first_lags]
    return max(older.ends[span].sum() / max(older.at_risk[span].sum(), 1) for span in spans)
