"""Adding up the people of a shard, with their weights.

An "intake" is the people who join in one year, or those who are there at the start. Every sum has a row for each
intake, since the weight of a year's entrants is known only once all the shards are done. Months are numbered as in
common/months.py, and years are those of legislation/year_axis.py.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sojourn.common.months import MONTHS_A_YEAR, QUARTERS_A_YEAR
from sojourn.simulation.legislation.year_axis import (
    AXIS_FIRST_MONTH,
    AXIS_FIRST_QUARTER,
    AXIS_QUARTERS,
    YEARS,
    year_index_of_month,
)
from sojourn.simulation.pensions.history import History

NamedSums = dict[str, np.ndarray]


class Sums(NamedTuple):
    """The sums of one variant. The first axis of each is the intake, until calibration.py adds the intakes up.

    Attributes:
        yearly: Headcounts and flows [intake, year], under the names that yearly_sums.py gives them.
        compared: The sums that set the same people against the reference: those of winners.py, or of credited.py.
    """

    yearly: NamedSums
    compared: NamedSums


@dataclass(frozen=True, eq=False)
class ShardTotals:
    """What a shard comes to.

    Attributes:
        replication: The replication that it belongs to.
        people: The number of people who were simulated.
        entry_years: The year of each of its intakes. That of the start stands for those who are already there.
        sums: The sums of each variant.
    """

    replication: int
    people: int
    entry_years: np.ndarray
    sums: list[Sums]


class PaidAtYearEnd(NamedTuple):
    """[intake, year]: those who are paid at each year-end, and the sum of their levels of pay."""

    people: np.ndarray
    pay_levels: np.ndarray


@dataclass(frozen=True, eq=False)
class Ledger:
    """The weights with which the people of a shard are added up.

    Attributes:
        weights: The weight of each person.
        intake: The row in which each person counts.
        intakes: The number of rows.
    """

    weights: np.ndarray
    intake: np.ndarray
    intakes: int

    def take(self, rows: np.ndarray) -> "Ledger":
        """The ledger of the people at these positions."""
        return Ledger(self.weights[rows], self.intake[rows], self.intakes)

    def counting_only(self, is_counted: np.ndarray) -> "Ledger":
        """The same people, of whom the others have a weight of zero."""
        return Ledger(np.where(is_counted, self.weights, 0), self.intake, self.intakes)

    def by_group(self, group: np.ndarray, values: np.ndarray | float, groups: int) -> np.ndarray:
        """[intake, group]: Σ weight × value, over the people of each group. A value that is true counts as 1."""
        cell = self.intake * groups + group
        return np.bincount(cell, self.weights * values, self.intakes * groups).reshape(self.intakes, groups)

    def total(self, values: np.ndarray) -> np.ndarray:
        """[intake]: Σ weight × value."""
        return np.bincount(self.intake, self.weights * values, self.intakes)

    def events(self, months: np.ndarray, values: np.ndarray | float = 1.0) -> np.ndarray:
        """[intake, year]: Σ weight × value, over the people whose month falls in each year."""
        return self.by_group(year_index_of_month(months), values, len(YEARS))

    def at_year_end(self, since: np.ndarray, until: np.ndarray, values: np.ndarray | float = 1.0) -> np.ndarray:
        """[intake, year]: Σ weight × value, over the people who are there in December.

        A person is there from the month `since` up to the month `until`, which is left out. So:

            stock at the end of a year = exits of later years − entries of later years

        Summing from the far end leaves exactly zero once everybody has gone, with no error of rounding.

        `events(months, values)` is Σ weight × value over the people whose month falls in each year. An intake is the
        people who are there at the start, or those who join in one year.
        """
        net_exits = self.events(until, values) - self.events(since, values)
        from_this_year_on = net_exits[:, ::-1].cumsum(axis=1)[:, ::-1]
        return from_this_year_on - net_exits

    def paid(self, since: np.ndarray, until: np.ndarray, yearly_amount: np.ndarray) -> np.ndarray:
        """[intake, year]: what is paid in each year, for the months from `since` up to `until`, which is left out.

            paid = Σ weight × yearly amount × months paid in the year / 12

        The months paid are counted in three parts:

            12 for those there in December + the months of the year before an exit − those before an entry

        `at_year_end` sums weight × value over the people who are there in December, and `events` over those whose month
        falls in the year. A month's remainder by 12 is 0 in January. An intake is the people who are there at the
        start, or those who join in one year.
        """
        before_exit = self.events(until, yearly_amount * (until % MONTHS_A_YEAR) / MONTHS_A_YEAR)
        before_entry = self.events(since, yearly_amount * (since % MONTHS_A_YEAR) / MONTHS_A_YEAR)
        return self.at_year_end(since, until, yearly_amount) + before_exit - before_entry

    def accrued_by_quarter(
        self, history: History, yearly_rates: np.ndarray, exits: np.ndarray, ceiling: np.ndarray | None = None
    ) -> np.ndarray:
        """[intake, quarter]: what a yearly rate [person, quarter], such as pay, comes to before each person's exit.

            sum = Σ weight × min(yearly rate, ceiling) × months of the quarter before the exit / 12

        The quarters of the result and of `ceiling` count from 1920, and those of `yearly_rates` from the start of each
        career. `exits` are the first months out of work. An intake is the people who are there at the start, or those
        who join in one year.
        """
        from sojourn.simulation.projection.results.kernels import add_by_quarter

        sums = np.zeros((self.intakes, AXIS_QUARTERS))
        add_by_quarter(
            yearly_rates=yearly_rates,
            ceiling=np.full(AXIS_QUARTERS, np.inf) if ceiling is None else ceiling,
            first_quarter=history.careers.first - AXIS_FIRST_QUARTER,
            exit_month=exits - AXIS_FIRST_MONTH,
            weights=self.weights,
            intake=self.intake,
            sums=sums,
        )
        return sums

    def paid_at_year_end(self, history: History, pay_levels: np.ndarray, exits: np.ndarray) -> PaidAtYearEnd:
        """Two sums [intake, year], over those who have pay in the last quarter of the year and work to its end.

            people     = Σ weight
            pay levels = Σ weight × the person's level of pay in that quarter

        `pay_levels` is [person, quarter], and `exits` are the first months out of work. Years count from 1920. An
        intake is the people who are there at the start, or those who join in one year.
        """
        from sojourn.simulation.projection.results.kernels import add_at_year_end

        sums = PaidAtYearEnd(np.zeros((self.intakes, len(YEARS))), np.zeros((self.intakes, len(YEARS))))
        add_at_year_end(
            pay=history.pay,
            pay_levels=pay_levels,
            first_quarter=history.careers.first - AXIS_FIRST_QUARTER,
            exit_month=exits - AXIS_FIRST_MONTH,
            weights=self.weights,
            intake=self.intake,
            people_sums=sums.people,
            level_sums=sums.pay_levels,
        )
        return sums


def summed_by_year(by_quarter: np.ndarray) -> np.ndarray:
    """From [intake, quarter of the axis] to [intake, year]."""
    return by_quarter.reshape(len(by_quarter), -1, QUARTERS_A_YEAR).sum(axis=2)
