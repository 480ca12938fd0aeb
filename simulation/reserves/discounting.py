"""How future days of benefit are revalued, discounted, and cut into calendar years. See docs/reserves.md."""

from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

import numpy as np

from sojourn.common.days import YEAR, day_number, to_date
from sojourn.settings.reserves import ReserveSettings


class CalendarYear(NamedTuple):
    """A calendar year, as the days (after, until] counted from the valuation date. Day 1 is the day after it."""

    year: int
    after: int
    until: int


class CashFlow(NamedTuple):
    """The benefits expected in a calendar year, as they will be paid and at their present value."""

    year: int
    payments: float
    present_value: float


@dataclass(frozen=True)
class Discounting:
    """The two yearly rates at which a benefit, stated at today's level, is discounted.

    Benefits grow day by day from the valuation date, so their revaluation acts as a negative discount:

        1 + net_rate     = (1 + rate) / (1 + revaluation)
        1 + nominal_rate =          1 / (1 + revaluation)

    Attributes:
        valuation_day: The day number of the valuation date. Values are at the end of that day.
        net_rate: Gives the present value of a benefit.
        nominal_rate: Gives the amount that will be paid: revalued, and not discounted.
    """

    valuation_day: int
    net_rate: float
    nominal_rate: float

    @classmethod
    def of(cls, settings: ReserveSettings) -> "Discounting":
        """The two yearly rates at which a benefit, stated at today's level, is discounted.

            net rate     = (1 + rate) / (1 + revaluation) − 1,  which gives its present value
            nominal rate = 1 / (1 + revaluation) − 1,           which gives the amount that will be paid

        `rate` is the yearly discount rate and `revaluation` the yearly growth of benefits, both as fractions.
        """
        growth = 1 + settings.revaluation
        return cls(
            valuation_day=day_number(settings.date),
            net_rate=(1 + settings.rate) / growth - 1,
            nominal_rate=1 / growth - 1,
        )

    def calendar_years(self, days: float) -> list[CalendarYear]:
        """The calendar years that the next `days` days touch. There is always at least one.

        Each holds the days d with after < d ≤ until, where day 1 is the day after the valuation date:

            after = 31 December of the year before − valuation date
            until = 31 December of the year − valuation date

        >>> Discounting(day_number(date(2025, 11, 30)), 0, 0).calendar_years(40)
        [CalendarYear(year=2025, after=-334, until=31), CalendarYear(year=2026, after=31, until=396)]
        """
        first_year = to_date(self.valuation_day + 1).year
        last_year = to_date(self.valuation_day + max(days, 1)).year
        return [
            CalendarYear(year, after=self._days_to_end_of(year - 1), until=self._days_to_end_of(year))
            for year in range(first_year, last_year + 1)
        ]

    def _days_to_end_of(self, year: int) -> int:
        return day_number(date(year, 12, 31)) - self.valuation_day


def discount_factor(rate: float, days: np.ndarray) -> np.ndarray:
    """The value today of 1 paid in so many days, at a yearly rate: (1 + rate) ^ (−days / 365.25)."""
    return (1 + rate) ** (-days / YEAR)
