"""A table of survivors in invalidity, as a curve, and the value of the annuities that start on it."""

from dataclasses import dataclass

import numpy as np

from sojourn.bundle.annuities import Annuity
from sojourn.bundle.durations import Curve
from sojourn.bundle.supplied import supplied_curve
from sojourn.common.days import YEAR
from sojourn.common.errors import InputError

_YEARS = 66


@dataclass(frozen=True)
class InvalidityTable:
    """The table, run on at each row's last rate; the age at which annuities stop; and that at which the table does."""

    curve: Curve
    age_limit: float
    last_age: int

    @classmethod
    def of(cls, file: str, ages: np.ndarray, survivors: np.ndarray, age_limit: float | None) -> "InvalidityTable":
        """`survivors` are by age at entry and year, with NaN past the end of a row."""
        ends = ages + np.isfinite(survivors).sum(axis=1) - 1
        if age_limit is None and np.ptp(ends) > 0:
            raise InputError(f"The rows of {file} do not end at one age. Give --age-limit.")
        padded = np.pad(survivors, ((0, 0), (0, max(_YEARS - survivors.shape[1], 0))), constant_values=np.nan)
        return cls(supplied_curve(ages, padded, YEAR), age_limit or float(ends[0]), int(ends.min()))

    def monthly_ages(self) -> np.ndarray:
        """The middle of each month of age, up to the limit."""
        return (np.arange(round(12 * self.age_limit) + 1) + 0.5) / 12

    def days_left(self, ages: np.ndarray) -> np.ndarray:
        return np.rint((self.age_limit - ages) * YEAR)

    def values(self, ages: np.ndarray, rate: float) -> np.ndarray:
        """Of an annuity of 1 a day that starts at each exact age."""
        rows = self.curve.row_of(np.floor(ages))
        values = np.zeros(len(ages))
        for row in np.unique(rows):
            chosen = rows == row
            annuity = Annuity(self.curve.daily(row), rate)
            values[chosen] = annuity.value(np.zeros(chosen.sum()), until=self.days_left(ages[chosen]))
        return values
