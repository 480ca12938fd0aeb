"""The duration law of one segment, and its one evaluator. See docs/raw-laws.md and docs/bundle.md."""

from dataclasses import dataclass, fields
from functools import cached_property
from typing import NamedTuple

import numpy as np

from sojourn.bundle.annuities import log_survival

# Far beyond any claim. A damaged bundle must not make us lay out more days than this.
_LONGEST_CURVE_DAYS = 200_000


class _Days(NamedTuple):
    """How the days of a curve stand in its intervals. Each array has an entry for days 1 to the last.

    Attributes:
        interval: The interval that holds the day.
        share: The day's share of that interval's exits.
        share_left: The share of those exits that is still to come as the day begins, its own included.
    """

    interval: np.ndarray
    share: np.ndarray
    share_left: np.ndarray


@dataclass(frozen=True, eq=False)
class Curve:
    """The law of one segment, as rates of exit by interval of days.

    Rates, and not survivors, are stored, so that the law given any seniority is defined even once none survive.

    Attributes:
        edges: Interval k holds the days after `edges[k]`, up to `edges[k + 1]`.
        rates: `rates[row, k]` is the chance of exit in interval k, given presence at its start.
        first_day: Nobody was observed up to this day, and the law is conditional on outlasting it.
        ages: The age at entry of each row, where there are several.
        spread: For each day, its share of its interval's exits. Without it, exits fall evenly.
        passage: Like `rates`, for the exits into invalidity alone.
        at_risk: For a raw law, the claims behind each rate, which give its estimation error.
        draws: For a graduated law, other likely values of `rates`, which give its estimation error.
        passage_draws: For each draw and interval, a likely factor on the share of exits that are passages.
    """

    edges: np.ndarray
    rates: np.ndarray
    first_day: int = 0
    ages: np.ndarray | None = None
    spread: np.ndarray | None = None
    passage: np.ndarray | None = None
    at_risk: np.ndarray | None = None
    draws: np.ndarray | None = None
    passage_draws: np.ndarray | None = None

    def __post_init__(self) -> None:
        """Refuse a curve that is not well formed.

        `edges`, the days that bound the intervals, must rise strictly from 0 to at most 200,000. `rates[row, interval]`
        must have a column for each interval, and no chance of exit above 1.
        """
        if self.edges[0] != 0 or (np.diff(self.edges) <= 0).any() or self.rates.shape[1] != len(self.edges) - 1:
            raise ValueError("the days and rates of a curve do not agree")
        if self.edges[-1] > _LONGEST_CURVE_DAYS:
            raise ValueError("a curve is too long")
        # A published table may rise from one month to the next, so a rate may be negative.
        if not (self.rates <= 1).all():
            raise ValueError("a rate is not a probability")

    @property
    def last_day(self) -> int:
        return int(self.edges[-1])

    @cached_property
    def _days(self) -> _Days:
        """For each day from 1 to the last: its interval, and how that interval's exits are spread around it.

            interval   = the k for which edges[k] < day ≤ edges[k + 1]
            share      = the day's share of the interval's exits: `spread`, or else 1 / the interval's length in days
            share_left = Σ of the shares from this day, included, to the end of its interval

        Each array holds day t at the position t − 1.
        """
        lengths = np.diff(self.edges)
        interval = np.repeat(np.arange(len(lengths)), lengths)
        share = 1 / lengths[interval] if self.spread is None else self.spread
        # The shares of all the days after day t, up to the end of the curve.
        shares_after = np.append(np.cumsum(share[::-1])[::-1], 0)
        later_in_interval = shares_after[1:] - shares_after[self.edges[interval + 1]]
        return _Days(interval, share, share_left=share + later_in_interval)

    def row_of(self, ages: np.ndarray) -> np.ndarray:
        """The row for each age at entry: the nearest one outside the table, and the middle one for NaN.

            row = age − the table's first age, held between 0 and the last row

        The table's ages are whole years, and rise one by one. A curve that is not by age has the single row 0.
        """
        if self.ages is None:
            return np.zeros(len(ages), dtype=int)
        known = np.nan_to_num(ages, nan=self.ages[len(self.ages) // 2])
        return np.clip(known - self.ages[0], 0, len(self.ages) - 1).astype(int)

    def daily(self, row: int = 0) -> np.ndarray:
        """The chance of exit on each of days 1 to `last_day`, given presence."""
        return self.by_day(self.rates[row], self.rates[row])

    def daily_passages(self, row: int = 0) -> np.ndarray:
        """The chance of an exit into invalidity on each of those days, given presence."""
        if self.passage is None:
            return np.zeros(self.last_day)
        return self.by_day(self.rates[row], self.passage[row])

    def by_day(self, rates: np.ndarray, part: np.ndarray) -> np.ndarray:
        """The daily chance of the exits `part`, among all exits `rates`. Both are by interval, on their last axis.

        Of the claims present at the start of an interval, those present as a day begins are the ones that will outlast
        the interval, and the ones whose exit is still to come:

            present = 1 − rate + rate × share left
            daily chance = part × the day's share / present

        A day's share is its part of the interval's exits: 1 / the interval's length in days, unless the curve has its
        own `spread`. The share left is the sum of the shares from that day, included, to the end of the interval.
        """
        days = self._days
        rates = rates.astype(float)
        # The arrays by day are large when there are many draws, so each is worked on in place.
        present = rates[..., days.interval]
        present *= days.share_left
        present += (1 - rates)[..., days.interval]
        # Where nobody is left, the interval's own rate stands.
        somebody_is_left = present > 0
        chance = part.astype(float)[..., days.interval]
        np.multiply(chance, days.share, out=chance, where=somebody_is_left)
        np.divide(chance, present, out=chance, where=somebody_is_left)
        return np.minimum(chance, 1, out=chance)

    def survival(self, row: int = 0) -> np.ndarray:
        """The chance that a claim lasts more than t days, for t from 0 to `last_day`: S(t) = Π (1 − daily chance)."""
        return np.concatenate([[1.0], np.cumprod(1 - self.daily(row))])

    def log_survival_on(self, days: np.ndarray, rates: np.ndarray) -> np.ndarray:
        """The logarithm of S on a few days, under each set of `rates`, without going through all the other days.

        S(day) is the chance of lasting more than that many days, and rate(k) the chance of exit in interval k for a
        claim present at its start. For a day of interval k:

            S(day) = Π over j < k of (1 − rate(j)) × (1 − rate(k) × share of the interval's exits up to that day)

        That share includes the day itself. It grows evenly, unless the curve has its own `spread`.
        """
        position = np.maximum(days - 1, 0)
        interval = self._days.interval[position]
        share_after = self._days.share_left - self._days.share
        share_elapsed = np.where(days > 0, 1 - share_after[position], 0)
        rates = rates.astype(float)
        exits_so_far = rates[..., interval] * share_elapsed
        # Each is taken as a law of one day, so that a certain exit has the same floor as everywhere else.
        log_within_interval = log_survival(exits_so_far[..., None])[..., 1]
        return log_survival(rates)[..., interval] + log_within_interval

    def likely_rates(self, random: np.random.Generator, count: int) -> np.ndarray | None:
        """Other values that `rates` could have had, on a first axis; None for a table that has no known error.

        A graduated law stores its own. For a raw law, `count` are drawn as Binomial(claims at risk, rate) / claims.
        """
        if self.draws is not None:
            return self.draws
        if self.at_risk is None:
            return None
        claims = np.maximum(np.rint(self.at_risk), 1).astype(np.int64)
        return random.binomial(claims, self.rates, (count, *claims.shape)) / claims

    def likely_passages(self, random: np.random.Generator, count: int) -> np.ndarray:
        """For each draw of the law and each interval, a likely factor on the share of exits that go into invalidity.

        A graduated law stores its own. For a raw law, the causes of each interval's exits are drawn `count` times:

            exits  = claims at risk × exit rate, rounded, and at least 1
            share  = passage rate / exit rate
            factor = Binomial(exits, share) / exits / share,  or 1 where the share is 0

        The draws go with those of `likely_rates`, and give the estimation error.
        """
        if self.passage_draws is not None:
            return self.passage_draws
        assert self.at_risk is not None and self.passage is not None
        rates = self.rates[0]
        exits = np.maximum(np.rint(self.at_risk[0] * rates), 1).astype(np.int64)
        share = np.divide(self.passage[0], rates, out=np.zeros(len(exits)), where=rates > 0).clip(0, 1)
        drawn_share = random.binomial(exits, share, (count, len(exits))) / exits
        return np.divide(drawn_share, share, out=np.ones(drawn_share.shape), where=share > 0)

    def period_ends(self, period: int) -> np.ndarray:
        """Day 0, the last day of each period, and the law's own last day."""
        return np.unique(np.minimum(np.arange(0, self.last_day + period, period), self.last_day))

    def arrays(self) -> dict[str, np.ndarray]:
        """The fields that a bundle stores as arrays."""
        values = {field.name: getattr(self, field.name) for field in fields(self)}
        return {name: value for name, value in values.items() if isinstance(value, np.ndarray)}
