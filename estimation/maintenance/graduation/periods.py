"""The periods over which one segment is graduated: where they start and stop, and when exits fall within each.

Period k is the days (length × (k − 1), length × k], and is column k − 1 of every array. See docs/graduation.md.
"""

from collections.abc import Collection
from dataclasses import dataclass
from math import ceil

import numpy as np

from sojourn.estimation.maintenance.raw import RawLaw
from sojourn.settings.maintenance import Method

# The exits that a period needs for their timing to be read from the data. A break needs fewer, as they share one day.
_EXITS_FOR_TIMING = 100
_EXITS_FOR_TIMING_AT_A_BREAK = 10


@dataclass(frozen=True)
class Periods:
    """The periods that have data, up to the maximum duration.

    Attributes:
        length: The days in a period.
        first_day: Nobody is observed up to this seniority.
        breaks: The periods that keep their own rate, in rising order.
        spread: Each day's share of the exits of its period, as [period − 1, day of the period].
        ahead: In the same layout, the chance of exit by the end of the period for a claim that is present as the day
            begins, over that of a claim that is present from the start of the period.
    """

    length: int
    first_day: int
    breaks: tuple[int, ...]
    spread: np.ndarray
    ahead: np.ndarray

    @property
    def count(self) -> int:
        return len(self.spread)

    @property
    def last_day(self) -> int:
        return self.count * self.length

    @property
    def break_columns(self) -> list[int]:
        return [period - 1 for period in self.breaks]

    @property
    def unsmoothed_columns(self) -> list[int]:
        """The breaks, and the first periods that are not observed in full: their rates are unlike their neighbours'."""
        return [*self.break_columns, *range(period_of(self.first_day, self.length))]


def period_of(day: int, length: int) -> int:
    """The period that holds a day of seniority; 0 for day 0."""
    return ceil(day / length)


def by_period_and_day(daily: np.ndarray, periods: int, length: int) -> np.ndarray:
    """Daily values as [period − 1, day of the period]. They are cut, or filled with zeros, to that many periods."""
    days = periods * length
    return np.pad(daily, (0, days))[:days].reshape(periods, length)


def periods_to_graduate(
    raw: RawLaw, method: Method, length: int, declared_breaks: Collection[int], max_duration: int | None
) -> Periods:
    """The raw law's periods of `length` days, up to the one that holds `max_duration`, with the timing of exits.

    With the exact method, a period that has 100 exits, or 10 if it is a break, takes its timing from the raw daily
    rates q. With Q(d) = 1 − Π over its days u ≥ d of (1 − q(u)), day d has

        spread(d) = Π over u < d of (1 − q(u)) × q(d) / Q(1),   its share of the period's exits
        ahead(d)  = Q(d) / Q(1),                                the part of the chance of exit that is still to come

    In any other period, exits fall evenly on the observed days, and ahead(d) is the sum of the spread from day d on. A
    break is a period that keeps its own rate when the others are smoothed: a declared one, or that of `max_duration`
    if the data reach it.
    """
    exits = raw.table["exits"].to_numpy()[1:]
    count = len(exits)
    breaks = set(declared_breaks)
    if max_duration is not None and period_of(max_duration, length) <= count:
        count = period_of(max_duration, length)
        # Claims pile up on the maximum duration, so its period is a break like the declared ones.
        breaks.add(count)

    spread, ahead = _even_timing(count, length, raw.curve.first_day)
    if method == "exact":
        is_break = np.isin(np.arange(1, count + 1), list(breaks))
        has_enough = exits[:count] >= np.where(is_break, _EXITS_FOR_TIMING_AT_A_BREAK, _EXITS_FOR_TIMING)
        daily_rates = by_period_and_day(raw.curve.rates[0], count, length)
        spread[has_enough], ahead[has_enough] = _observed_timing(daily_rates[has_enough])
    return Periods(
        length=length, first_day=raw.curve.first_day, breaks=tuple(sorted(breaks)), spread=spread, ahead=ahead
    )


def _even_timing(count: int, length: int, first_day: int) -> tuple[np.ndarray, np.ndarray]:
    """`spread` and `ahead` where exits fall evenly on the observed days of a period, or on all its days if none is.

    Both are [period − 1, day of the period], for `count` periods of `length` days. The days observed are those after
    `first_day`.

        spread(d) = 1 / the number of those days in the period,   and 0 on any other day
        ahead(d)  = Σ over the days u ≥ d of the period of spread(u)
    """
    has_exits = (np.arange(count * length) >= first_day).reshape(count, length)
    has_exits[~has_exits.any(axis=1)] = True
    spread = has_exits / has_exits.sum(axis=1, keepdims=True)
    ahead = np.cumsum(spread[:, ::-1], axis=1)[:, ::-1]
    return spread, ahead


def _observed_timing(daily_rates: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """`spread` and `ahead` from the daily rates q of each period.

    With Q(d) = 1 − Π over the days u ≥ d of the period of (1 − q(u)), so that Q(1) is the rate of the whole period:

        spread(d) = Π over u < d of (1 − q(u)) × q(d) / Q(1)
        ahead(d)  = Q(d) / Q(1)
    """
    exit_by_the_end = 1 - np.cumprod(1 - daily_rates[:, ::-1], axis=1)[:, ::-1]
    period_rate = exit_by_the_end[:, :1]
    still_present = np.cumprod(np.insert(1 - daily_rates[:, :-1], 0, 1, axis=1), axis=1)
    return still_present * daily_rates / period_rate, exit_by_the_end / period_rate
