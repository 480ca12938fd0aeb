"""Yearly rates by age last birthday, which act at constant force within each year of age. See docs/valuation.md.

The same class holds rates of exit (death, turnover) and rates of growth (pay). Both give a yearly factor, 1 − rate or
1 + rate. The log of that factor is called the force here, so a force of exit is negative.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Final, Literal

import numpy as np

from sojourn.common.phrases import Text
from sojourn.records.tables.axes import OLDEST_AGE
from sojourn.records.tables.keyed_tables import KeyedTable
from sojourn.records.tables.keys import Keys

Sign = Literal[-1, 1]
GROWTH: Final = 1
EXIT: Final = -1

# Tables hold the ages from 0 to 131: one more than a file may give, so that any table can end with a rate of 1.
AGES = OLDEST_AGE + 2
# The force that stands for a rate of exit of 1. It is finite, so that differences of running totals stay numbers.
_CERTAIN_EXIT = -1e4
# The force that stands for a rate of exit of 0, where it is a divisor.
_NO_EXIT = -1e-300
# A search by halves that starts with this step can reach any age of a table.
_FIRST_SEARCH_STEP = 128


def force_of(rates: np.ndarray, sign: int) -> np.ndarray:
    """The log of the yearly factor: log(1 + rate) for growth, and log(1 − rate) for an exit."""
    with np.errstate(divide="ignore"):
        return np.maximum(np.log1p(sign * rates), _CERTAIN_EXIT)


def shifted_shares(shares: np.ndarray, shift: float) -> np.ndarray:
    """Add a sensitivity's shift to the shares that are above zero, and keep them from 0 to 1."""
    return np.where(shares > 0, np.clip(shares + shift, 0, 1), 0)


def shifted_rates(rates: np.ndarray, sign: int, shift: float) -> np.ndarray:
    """Add a sensitivity's shift. Growth moves at every age, and a rate of exit only where there is one."""
    if sign == GROWTH:
        return rates + shift
    return shifted_shares(rates, shift)


def at_every_age(ages: np.ndarray, values: np.ndarray) -> np.ndarray:
    """A value for each age of a table: each holds until the next age given, and the first also holds before it."""
    last_given = np.searchsorted(ages, np.arange(AGES), side="right") - 1
    return values[np.maximum(last_given, 0)]


@dataclass(frozen=True, eq=False)
class AgeRates:
    """A table of yearly rates by group, generation and age.

    A "line" of the table is the rates of one group and generation, at every age.

    Attributes:
        name: What errors and remedies call the table: its file, or the key that gives it.
        sign: GROWTH or EXIT.
        keys: The groups, such as each sex.
        rates: In the shape (groups, generations, AGES). A period table has a single generation.
        covered: For each group, the first and the last age that the source gave. The rates at those two ages are
            extended beyond them. A table that holds for a whole life has 0 and AGES.
        first_cohort: The year of birth of the first generation.
        title: What a finding calls it, for a reader who has never seen the files.
    """

    name: Text
    sign: Sign
    keys: Keys
    rates: np.ndarray
    covered: np.ndarray
    first_cohort: int = 0
    title: Text = ""

    @classmethod
    def flat(cls, name: Text, sign: Sign, rate: float) -> "AgeRates":
        """One rate for everybody, at every age."""
        return cls(name=name, sign=sign, keys=Keys(), rates=np.full((1, 1, AGES), rate), covered=np.array([[0, AGES]]))

    @classmethod
    def of_table(cls, table: KeyedTable, sign: Sign) -> "AgeRates":
        """A period table, from rows of age and rate. An age that has no row takes the rate of the row before it.

        Ages before the first row take its rate. `rates` has the shape (groups, 1 generation, the ages from 0 to 131),
        and `covered` the first and last age given for each group. `sign` is +1 for rates of growth and −1 for rates of
        exit.
        """
        rates = []
        covered = []
        for _, rows in table.rows.groupby("group"):
            ages = rows["age"].to_numpy()
            rates.append([at_every_age(ages, rows["rate"].to_numpy())])
            covered.append([ages[0], ages[-1]])
        return cls(
            name=table.audit.name,
            sign=sign,
            keys=table.keys,
            rates=np.array(rates),
            covered=np.array(covered, dtype=int),
        )

    @property
    def first_ages(self) -> np.ndarray:
        """The first age that the source gave, for each group."""
        return self.covered[:, 0]

    @property
    def last_ages(self) -> np.ndarray:
        """The last age that the source gave, for each group."""
        return self.covered[:, 1]

    @property
    def cohorts(self) -> int:
        """The number of generations."""
        return self.rates.shape[1]

    def shifted(self, shift: float) -> "AgeRates":
        """The table under a sensitivity."""
        return replace(self, rates=shifted_rates(self.rates, self.sign, shift))

    def lines(self, groups: np.ndarray, birth_years: np.ndarray) -> np.ndarray:
        """Each person's row, or "line", in the table laid out with a row for each group and generation.

            line = group × the number of generations + (year of birth − the first generation's year of birth)

        `groups` are positions from 0, such as one for each sex. One who was born outside the table's generations takes
        the nearest. A period table has one generation, so its line is the group.
        """
        if self.cohorts == 1:
            return groups
        cohort = np.clip(birth_years - self.first_cohort, 0, self.cohorts - 1)
        return groups * self.cohorts + cohort

    def at(self, lines: np.ndarray, ages: np.ndarray) -> np.ndarray:
        """The yearly rate of each line, at the last birthday before each exact age."""
        return self.rates.reshape(-1, AGES)[lines, np.minimum(ages.astype(np.intp), AGES - 1)]

    def log_factor(self, lines: np.ndarray, start: np.ndarray, end: np.ndarray) -> np.ndarray:
        """The log of the chance of staying, or of the growth of pay, from the exact age `start` to the age `end`.

            log factor = Σ over whole ages x of force(x) × the time spent at age x

        The force is log(1 − rate) for a yearly rate of exit, and log(1 + rate) for one of growth. `lines` is each
        person's row of the table, by group and generation. `running_total` is the same sum from birth, and a table with
        a single rate needs only force × (end − start).

        >>> tenth = AgeRates.flat("turnover", EXIT, 0.1)
        >>> np.exp(tenth.log_factor(np.array([0]), np.array([40.5]), np.array([42.5]))).round(6)
        array([0.81])
        """
        if self.is_constant:
            return self._forces[0] * (end - start)
        return self.running_total(lines, end) - self.running_total(lines, start)

    def running_total(self, lines: np.ndarray, ages: np.ndarray) -> np.ndarray:
        """The log of the chance of staying, or of the growth of pay, from birth to these exact ages.

            total(age) = Σ force(x) over the whole ages x before the last birthday
                         + force(last birthday) × the time since that birthday

        The force is log(1 − rate) for a yearly rate of exit, and log(1 + rate) for one of growth. `lines` is each
        person's row of the table, by group and generation. The arrays are flat, with AGES = 132 ages a row, so that
        `cells` is the position of (line, last birthday). The force of age 131 holds beyond it. See docs/valuation.md.
        """
        birthday = np.minimum(ages.astype(np.intp), AGES - 1)
        cells = lines * AGES + birthday
        return self._totals_at_birthdays[cells] + self._forces[cells] * (ages - birthday)

    def age_at(self, lines: np.ndarray, totals: np.ndarray) -> np.ndarray:
        """The exact age at which the log of the chance of staying since birth falls to `totals`, which are at most 0.

            force(x) = log(1 − the rate of exit at age x)
            total(x) = Σ force, over the whole ages before x
            age      = x + min(1, (total − total(x)) / force(x)),  where x is the last birthday with total(x) ≥ total

        It is the inverse of `running_total`. `lines` is each person's row of the table, by group and generation. The
        arrays are flat, with AGES = 132 ages a row: line × AGES + x is the position of age x. The steps of the search
        are 128, 64, … 1, and `_NO_EXIT` = −1e-300 stands for a force of 0 in the division. See docs/valuation.md.
        """
        # Each person has a line of their own, which np.searchsorted cannot take, so all are searched by halves at once.
        birthday = np.zeros(len(lines), dtype=np.intp)
        step = _FIRST_SEARCH_STEP
        while step:
            later = np.minimum(birthday + step, AGES - 1)
            is_reached = self._totals_at_birthdays[lines * AGES + later] >= totals
            birthday = np.where(is_reached, later, birthday)
            step //= 2
        cells = lines * AGES + birthday
        part_of_year = (totals - self._totals_at_birthdays[cells]) / np.minimum(self._forces[cells], _NO_EXIT)
        return birthday + np.minimum(part_of_year, 1)

    @cached_property
    def _forces(self) -> np.ndarray:
        """The force of each line at each age, at the position line × AGES + age."""
        return force_of(self.rates, self.sign).ravel()

    @cached_property
    def _totals_at_birthdays(self) -> np.ndarray:
        """The sum of the forces of all earlier ages, at the same positions."""
        forces = self._forces.reshape(-1, AGES)
        totals = np.zeros_like(forces)
        totals[:, 1:] = forces.cumsum(axis=1)[:, :-1]
        return totals.ravel()

    @cached_property
    def is_constant(self) -> bool:
        """Whether everybody has the same rate, at every age."""
        return bool(np.ptp(self.rates) == 0)
