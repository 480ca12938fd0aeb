"""The days of benefit that open claims have left: their value, their cash flows and their simulation.

The same calculation serves claims in incapacity and annuities in invalidity. The notation is:

    s       a claim's seniority: the days that it has lasted, less any days worked, at the end of the valuation date
    t       a later day of the claim, counted from its first day, which is day 1
    q(t)    the chance that a claim ends on day t, given that it is open that morning
    S(t)    the chance that a claim lasts more than t days: (1 − q(1)) × … × (1 − q(t))
    v(d)    the discount factor for d days: (1 + rate) ^ (−d / 365.25)

The day of exit is paid. So day t is paid if the claim outlasts day t − 1, which has the chance S(t − 1) / S(s).

See docs/reserves.md.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from sojourn.bundle.annuities import Annuity, log_survival
from sojourn.bundle.curves import Curve
from sojourn.bundle.tilts import Tilt
from sojourn.simulation.reserves.discounting import CashFlow, Discounting, discount_factor

# This bounds the memory that a cohort's arrays take, whatever the size of the file.
_MOST_CLAIMS = 5_000


class SimulatedClaims(NamedTuple):
    """Random outcomes of the claims of a cohort, as arrays [simulation, claim].

    Attributes:
        exit_day: The day of the claim on which it ends; the law's last day + 1 if it outlasts the law.
        present_value: The present value of the benefits paid until then.
    """

    exit_day: np.ndarray
    present_value: np.ndarray


@dataclass(frozen=True)
class Cohort:
    """Claims that share their exit rates and their benefit levels, and so are valued together.

    Attributes:
        claims: The position of each claim among the open claims. The next four arrays are in the same order.
        seniority: s, in days.
        deductible: The last day of the claim that is not paid; 0 if it is paid from its first day.
        last_paid_day: The last day of the claim that can be paid, which may be infinite.
        daily_benefit: The benefit of one day at level 1, in today's money.
        curve: The law of the claims' segment, or the invalidity table.
        age_row: The row of the curve for the claims' age at entry; 0 if the law is for all ages.
        levels: level(t), the share of the daily benefit that is due on each day of the curve, or a single share.
        tilt: Factors on the daily rates of the curve, for late closures or a trend. They are 1 by default.
    """

    claims: np.ndarray
    seniority: np.ndarray
    deductible: np.ndarray
    last_paid_day: np.ndarray
    daily_benefit: np.ndarray
    curve: Curve
    age_row: int
    levels: np.ndarray | float = 1.0
    tilt: Tilt = field(default_factory=Tilt)

    @property
    def has_passages(self) -> bool:
        """Whether the law says which exits are passages into invalidity."""
        return self.curve.passage is not None

    def take(self, chosen: np.ndarray) -> "Cohort":
        """The cohort of the claims that this mask chooses."""
        return replace(
            self,
            claims=self.claims[chosen],
            seniority=self.seniority[chosen],
            deductible=self.deductible[chosen],
            last_paid_day=self.last_paid_day[chosen],
            daily_benefit=self.daily_benefit[chosen],
        )

    def daily_exit_rates(self, likely_rates: np.ndarray | None = None) -> np.ndarray:
        """q(t), the chance that a claim open on the morning of its day t ends that day, for t from 1 to the law's last.

        With r the exit rate of the interval that holds day t, on the row of the cohort's age at entry:

            q(t) = min(1, tilt(t) × r × share(t) / (1 − r × the shares of the interval's earlier days))

        share(t) is the day's share of the interval's exits: 1 / its length, unless the curve has its own spread.
        tilt(t) corrects for late closures or a trend, and is 1 by default.

        `likely_rates` are other values that the curve's rates could have had, as [draw, age row, interval]. With them,
        the result is [draw, day].
        """
        all_rates = self.curve.rates if likely_rates is None else likely_rates
        interval_rates = all_rates[..., self.age_row, :]
        # The curve holds a rate for each interval, such as a month, and spreads its exits over the days.
        daily_rates = self.curve.by_day(interval_rates, interval_rates)
        daily_rates *= self.tilt.exits
        return np.minimum(daily_rates, 1, out=daily_rates)

    def daily_passage_rates(self) -> np.ndarray:
        """The part of q(t) that is a passage into invalidity, for t from 1 to the law's last day."""
        return self.curve.daily_passages(self.age_row) * self.tilt.passages

    def present_values(self, rate: float, likely_rates: np.ndarray | None = None) -> np.ndarray:
        """The expected present value of the benefits that each claim has left, at a yearly `rate`:

            daily_benefit × Σ level(t) × S(t − 1) / S(s) × v(t − s)

        The sum is over the days t after both s and the deductible, up to the last paid day or the law's last day,
        whichever comes first. With `likely_rates`, the result is [draw, claim].

        Take a claim at the end of its first day, with one chance in two of ending on its second, and none of going
        past its third. Day 2 is paid for certain, and day 3 one time in two:

        >>> curve = Curve(edges=np.array([0, 1, 2, 3]), rates=np.array([[0.2, 0.5, 1.0]]))
        >>> cohort = Cohort(
        ...     claims=np.array([0]), seniority=np.array([1]), deductible=np.array([0]),
        ...     last_paid_day=np.array([np.inf]), daily_benefit=np.array([40.0]), curve=curve, age_row=0,
        ... )
        >>> cohort.present_values(rate=0).round(2).tolist()
        [60.0]
        """
        annuity = Annuity(self.daily_exit_rates(likely_rates), rate, self.levels)
        discounted_days = annuity.value(self.seniority, after=self.deductible, until=self.last_paid_day)
        return self.daily_benefit * discounted_days

    def cash_flows(self, discounting: Discounting) -> Iterator[CashFlow]:
        """The cohort's expected benefits in each calendar year, as they will be paid and at their present value.

        With s a claim's seniority in days, S(t) the chance that it lasts more than t days, and level(t) the share of
        its daily benefit that is due on day t:

            flow = Σ over claims of daily benefit × Σ level(t) × S(t − 1) / S(s) × (1 + rate) ^ (−(t − s) / 365.25)

        The inner sum is over the days t of the year that come after both s and the deductible, up to the claim's last
        paid day and the law's last day. The rate is

            for the payments:         nominal rate = 1 / (1 + revaluation) − 1
            for their present value:  net rate     = (1 + discount rate) / (1 + revaluation) − 1

        So the present values of the years add up to the cohort's.
        """
        exit_rates = self.daily_exit_rates()
        as_paid = Annuity(exit_rates, discounting.nominal_rate, self.levels)
        discounted = Annuity(exit_rates, discounting.net_rate, self.levels)
        days_left = np.minimum(self.last_paid_day, self.curve.last_day) - self.seniority

        for year in discounting.calendar_years(days_left.max()):
            # The day that comes d days after the valuation date is day s + d of a claim.
            after = np.maximum(self.deductible, self.seniority + year.after)
            until = np.minimum(self.last_paid_day, self.seniority + year.until)
            yield CashFlow(
                year=year.year,
                payments=float(self.daily_benefit @ as_paid.value(self.seniority, after, until)),
                present_value=float(self.daily_benefit @ discounted.value(self.seniority, after, until)),
            )

    def simulate(self, rate: float, random: np.random.Generator, simulations: int) -> SimulatedClaims:
        """Draw the day on which each claim ends, and value what it is paid until then, as [simulation, claim].

        s is a claim's seniority in days, and S(t) the chance that it lasts more than t days. With H(t) = −ln S(t), and
        E a standard exponential draw, a claim ends on the first day T where H(T) > H(s) + E. It thus outlasts day t
        with the chance S(t) / S(s). It is then worth

            daily_benefit × Σ level(t) × (1 + rate) ^ (−(t − s) / 365.25)

        where level(t) is the share of the benefit due on day t. The sum is over the days t after both s and the
        deductible, up to the first of T, the last paid day and the law's last day, that day included.

        Here a negative exit rate, where a published table rises, counts as zero in S.
        """
        law_end = self.curve.last_day
        seniority = np.minimum(self.seniority, law_end)

        # A negative rate cannot be drawn.
        cumulative_hazard = -log_survival(np.maximum(self.daily_exit_rates(), 0))
        draws = random.exponential(size=(simulations, len(seniority)))
        exit_day = np.searchsorted(cumulative_hazard, cumulative_hazard[seniority] + draws, "right")

        # paid_up_to[t] is the value of the levels of days 1 to t, discounted to the start of the claim.
        discounted_levels = self.levels * discount_factor(rate, np.arange(1, law_end + 1))
        paid_up_to = np.append(0, np.cumsum(discounted_levels))
        after = np.clip(self.deductible, seniority, law_end).astype(int)
        until = np.clip(np.minimum(exit_day, self.last_paid_day), after, law_end).astype(int)
        value_at_start = self.daily_benefit * (paid_up_to[until] - paid_up_to[after])
        return SimulatedClaims(exit_day, present_value=value_at_start / discount_factor(rate, seniority))


def group_claims(claims: np.ndarray, *keys: np.ndarray) -> Iterator[tuple[tuple[int, ...], np.ndarray]]:
    """Each combination of keys, with the claims that have it. A large group comes in several parts.

    `claims` are positions among the open claims, and each array of `keys` has one whole number for each of them.
    """
    if len(claims) == 0:
        return
    for key, group in pd.Series(claims).groupby(list(keys)):
        members = group.to_numpy()
        for start in range(0, len(members), _MOST_CLAIMS):
            yield key, members[start : start + _MOST_CLAIMS]
