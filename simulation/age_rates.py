"""Yearly rates by age last birthday, which act at constant force within each year of age."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from sojourn.common.phrases import Text
from sojourn.records.tables.keyed_tables import KeyedTable
from sojourn.records.tables.keys import Keys

AGES = 132
# The force that stands for a rate of 1: finite, so that differences of running totals stay numbers.
_CERTAIN = 1e4


def force_of(rates: np.ndarray, sign: int) -> np.ndarray:
    """log(1 + sign × rate)."""
    with np.errstate(divide="ignore"):
        return np.maximum(np.log1p(sign * rates), -_CERTAIN)


def moved(rates: np.ndarray, sign: int, step: float) -> np.ndarray:
    """Growth moves everywhere; a rate of exit moves only where there is one."""
    return rates + step if sign > 0 else np.where(rates > 0, np.clip(rates + step, 0, 1), 0)


@dataclass(frozen=True, eq=False)
class AgeRates:
    """`rates[group, cohort, age]`, of growth (`sign` 1) or of exit (−1). A period table has one cohort.

    `covered[group]` is the first and last age that the source gave; the rates at those ages extend beyond them.
    """

    name: Text
    sign: Literal[-1, 1]
    keys: Keys
    rates: np.ndarray
    covered: np.ndarray
    first_cohort: int = 0

    @classmethod
    def flat(cls, name: Text, sign: Literal[-1, 1], rate: float) -> "AgeRates":
        return cls(name, sign, Keys(), np.full((1, 1, AGES), rate), np.array([[0, AGES]]))

    @classmethod
    def of_table(cls, table: KeyedTable, sign: Literal[-1, 1]) -> "AgeRates":
        """An age that has no row takes the rate of the row before it."""
        groups = [rows for _, rows in table.rows.groupby("group")]
        rates = np.array([steps(rows["age"].to_numpy(), rows["rate"].to_numpy()) for rows in groups])
        covered = np.array([rows["age"].iloc[[0, -1]] for rows in groups], dtype=int)
        return cls(table.audit.name, sign, table.keys, rates[:, None], covered)

    def moved(self, step: float) -> "AgeRates":
        return replace(self, rates=moved(self.rates, self.sign, step))

    def lines(self, groups: np.ndarray, birth_years: np.ndarray) -> np.ndarray:
        """Each person's line of rates. Cohorts beyond the table take its nearest."""
        cohorts = self.rates.shape[1]
        return groups * cohorts + np.clip(birth_years - self.first_cohort, 0, cohorts - 1) if cohorts > 1 else groups

    def log_factor(self, lines: np.ndarray, start: np.ndarray, end: np.ndarray) -> np.ndarray:
        """The log of the chance of staying, or of the growth factor, from one exact age to another."""
        if self._constant:
            return self._force[0] * (end - start)
        return self.running_total(lines, end) - self.running_total(lines, start)

    def running_total(self, lines: np.ndarray, ages: np.ndarray) -> np.ndarray:
        whole = np.minimum(ages.astype(np.intp), AGES - 1)
        cells = lines * AGES + whole
        return self._totals[cells] + self._force[cells] * (ages - whole)

    def age_at(self, lines: np.ndarray, totals: np.ndarray) -> np.ndarray:
        """The age at which the running total of a rate of exit falls to these."""
        whole, step = np.zeros(len(lines), dtype=np.intp), 128
        while step:
            later = np.minimum(whole + step, AGES - 1)
            whole, step = np.where(self._totals[lines * AGES + later] >= totals, later, whole), step // 2
        cells = lines * AGES + whole
        return whole + np.minimum((totals - self._totals[cells]) / np.minimum(self._force[cells], -1e-300), 1)

    @cached_property
    def _force(self) -> np.ndarray:
        return force_of(self.rates, self.sign).ravel()

    @cached_property
    def _totals(self) -> np.ndarray:
        force = self._force.reshape(-1, AGES)
        return np.pad(force.cumsum(axis=1)[:, :-1], ((0, 0), (1, 0))).ravel()

    @cached_property
    def _constant(self) -> bool:
        return bool(np.ptp(self.rates) == 0)


def steps(ages: np.ndarray, rates: np.ndarray) -> np.ndarray:
    return rates[np.maximum(np.searchsorted(ages, np.arange(AGES), "right") - 1, 0)]
