"""The simulated careers of a block of people, and the ways in which a scheme reads them.

Months and quarters are numbered as in common/months.py. An array [person, quarter] starts, for each person, at the
first quarter of their own simulation.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from sojourn.bundle.grids import PayGrids
from sojourn.common.months import MONTHS_A_QUARTER, QUARTERS_A_YEAR, month_number
from sojourn.simulation.careers import slots
from sojourn.simulation.careers.engine import Careers
from sojourn.simulation.legislation.year_axis import AXIS_LAST_YEAR, YEARS, year_index_of_month

# The month of something that does not happen, and of something that happened before the simulation began.
NEVER = month_number(AXIS_LAST_YEAR)
LONG_AGO = -NEVER
# Running totals are kept in single precision, so one that should be whole may fall just short. They are read to this
# many decimals.
_TOTAL_DECIMALS = 3


@dataclass(frozen=True, eq=False)
class History:
    """The careers of a block of people. They run to the age of 70 whatever the legislation.

    They stop sooner at the horizon of the projection, unless it costs credited periods.

    Attributes:
        people: A row a person, as at the start of their simulation.
        careers: The simulated variables of each person in each quarter.
        opening_values: [person, variable]: the simulator's variables before the first simulated quarter.
        states: The name of each code of state.
        pay: [person, quarter]: the yearly rate of pay, in the scheme's unit. That is the index point for the civil
            service, and the average wage for other schemes.
        grids: The pay grids, for the civil service.
        cache: What a scheme has worked out from these careers and can use again under another reform.
    """

    people: pd.DataFrame
    careers: Careers
    opening_values: np.ndarray
    states: Sequence[str]
    pay: np.ndarray
    grids: PayGrids | None = None
    cache: dict[object, Any] = field(default_factory=dict)

    @cached_property
    def birth_month(self) -> np.ndarray:
        """The month of birth, which decides the rules of a person's cohort."""
        return self.people["birth_month"].to_numpy(np.int64)

    @cached_property
    def age_origin(self) -> np.ndarray:
        """The month from which ages count: on the first day of month m, the age is m − age_origin whole months.

        It is the month of birth for somebody born on the 1st, and the next month for anybody else.
        """
        return self.people["_age_origin"].to_numpy(np.int64)

    @cached_property
    def first_month(self) -> np.ndarray:
        """The first month of each person's simulation."""
        return MONTHS_A_QUARTER * self.careers.first

    @cached_property
    def is_woman(self) -> np.ndarray:
        return (self.people["sex"] == "F").to_numpy()

    def column(self, name: str) -> np.ndarray:
        """A column of numbers from the file of people. It is zero where the file gives none."""
        if name not in self.people:
            return np.zeros(len(self.people))
        return np.nan_to_num(self.people[name].to_numpy(float))

    def is_in(self, states: Sequence[str]) -> np.ndarray:
        """[person, quarter]: whether the person is in one of these states."""
        # After the end of a career the state is −1, which reads the last entry.
        is_listed = np.append(np.isin(self.states, states), False)
        return is_listed[self.careers.slots[slots.STATE]]

    def value_in(self, variable: int, months: np.ndarray) -> np.ndarray:
        """A variable of the career, such as the grade, in each person's month.

        Before the simulation it has its opening value, and after the simulation its last.

        `variable` is its position among the simulator's variables. Months count from January 1970, so month // 3 is the
        quarter. `careers.until` is the first quarter that is not simulated, and `careers.at` gives −1 outside a career.
        """
        quarters = np.minimum(months // MONTHS_A_QUARTER, self.careers.until - 1).astype(int)
        simulated = self.careers.at(variable, quarters)
        return np.where(simulated < 0, self.opening_values[:, variable], simulated).astype(int)

    def last_pay(self, months: np.ndarray) -> np.ndarray:
        """The yearly rate of pay of the last paid quarter that ends before each month; zero if there is none.

        `pay` is [person, quarter], in index points for civil servants and in average wages for others. Its column 0 is
        the quarter `careers.first`. Months and quarters count from January 1970.
        """
        quarters_ended = months // MONTHS_A_QUARTER - self.careers.first
        length = self.pay.shape[1]
        is_paid = (self.pay > 0) & (np.arange(length) < quarters_ended[:, None])
        last_paid = length - 1 - is_paid[:, ::-1].argmax(axis=1)
        return np.where(is_paid.any(axis=1), self.pay[np.arange(len(self.pay)), last_paid], 0)

    def by_calendar_year(self, values: np.ndarray) -> np.ndarray:
        """An array [person, quarter] as [person, year, quarter of the year], for careers that begin in January.

        Entry [person, y, q] is column 4 × y + q. Zeros fill the rest of the last year.
        """
        quarters_short = -values.shape[1] % QUARTERS_A_YEAR
        whole_years = np.pad(values, ((0, 0), (0, quarters_short)))
        return whole_years.reshape(len(values), -1, QUARTERS_A_YEAR)

    def year_indices(self, years: int) -> np.ndarray:
        """[person, year]: the position on the axis of years of each of the first `years` years of a career."""
        first_year = year_index_of_month(self.first_month)
        return np.minimum(first_year[:, None] + np.arange(years), len(YEARS) - 1)

    def total_at(self, totals: np.ndarray, months: np.ndarray) -> np.ndarray:
        """A running total, such as the quarters of service, on the first day of each person's month.

        `totals` is [person, quarter], at the start of each quarter. It grows evenly within a quarter:

            total = opening + (closing − opening) × share of the quarter that has passed

        Its column 0 is the quarter `careers.first`, and months and quarters count from January 1970. A month outside
        the columns takes the nearest one. The result is rounded to 3 decimals.
        """
        last_column = totals.shape[1] - 1
        quarters_passed = np.clip(months / MONTHS_A_QUARTER - self.careers.first, 0, last_column)
        quarter = np.minimum(quarters_passed.astype(int), last_column - 1)
        person = np.arange(len(totals))
        opening = totals[person, quarter].astype(float)
        closing = totals[person, quarter + 1]
        return np.round(opening + (closing - opening) * (quarters_passed - quarter), _TOTAL_DECIMALS)

    def month_reaching(self, totals: np.ndarray, targets: np.ndarray | float) -> np.ndarray:
        """The first month at whose start a running total, such as the quarters of service, reaches each target.

        `totals` is [person, quarter], at the start of each simulated quarter, and grows evenly within one. If the
        target is met in quarter q:

            month = first simulated month + 3 × q + ⌈3 × (target − total(q)) / (total(q + 1) − total(q))⌉

        Months count from January 1970. The result is LONG_AGO, earlier than any date, if the target is met before the
        simulation. It is NEVER, January 2240, if the career ends without meeting it.
        """
        from sojourn.simulation.pensions.kernels import months_to_reach

        months = months_to_reach(totals, np.broadcast_to(targets, len(totals)).astype(float))
        return np.select([months < 0, months == 0], [NEVER, LONG_AGO], self.first_month + months)

    def total_between(self, yearly_rates: np.ndarray, since: np.ndarray | int, until: np.ndarray) -> np.ndarray:
        """What a yearly rate [person, quarter], such as pay, adds up to from the month `since` up to the month `until`.

            total = Σ over those months of yearly rate / 12

        The month `until` is left out.
        """
        from sojourn.simulation.pensions.kernels import sum_between

        return sum_between(yearly_rates, since - self.first_month, until - self.first_month)
