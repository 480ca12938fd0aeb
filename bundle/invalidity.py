"""A table of survivors in invalidity, and the value of the annuities that start on it. See docs/reserves.md."""

from dataclasses import dataclass

import numpy as np

from sojourn.bundle import messages
from sojourn.bundle.annuities import Annuity
from sojourn.bundle.curves import Curve
from sojourn.bundle.supplied import supplied_curve
from sojourn.common.days import YEAR

# Every row is run on to this many yearly columns, which is more than any annuity lasts.
_COLUMNS = 66


@dataclass(frozen=True)
class InvalidityTable:
    """How long invalidity lasts, by age at entry into it.

    Attributes:
        curve: The table, with each row run on at its last rate.
        age_limit: The age at which annuities stop.
        last_age: The age at which the table's shortest row stops.
    """

    curve: Curve
    age_limit: float
    last_age: int

    @classmethod
    def of(cls, file: str, ages: np.ndarray, survivors: np.ndarray, age_limit: float | None) -> "InvalidityTable":
        """The table of `survivors[age at entry, year]`, which has NaN past the end of a row.

            exit rate of year k = 1 − survivors(k + 1) / survivors(k)
            end age of a row    = age at entry + the number of its values − 1

        Column k stands at day ⌊365.25 × k⌋, and survivors are linear between columns. The rate is 1 where nobody is
        left. Each row goes on at its last rate, to 65 years of seniority at least. Without an `age_limit`, annuities
        stop at the end age of the rows, which must then be the same for all.
        """
        end_ages = ages + np.isfinite(survivors).sum(axis=1) - 1
        if age_limit is None and end_ages.min() != end_ages.max():
            raise messages.rows_end_at_several_ages(file)
        missing_columns = max(_COLUMNS - survivors.shape[1], 0)
        padded = np.pad(survivors, ((0, 0), (0, missing_columns)), constant_values=np.nan)
        return cls(
            curve=supplied_curve(ages, padded, YEAR),
            age_limit=age_limit or float(end_ages[0]),
            last_age=int(end_ages.min()),
        )

    def monthly_ages(self) -> np.ndarray:
        """The middle of each month of age, in years, from birth to the month that begins at the limit."""
        return (np.arange(round(12 * self.age_limit) + 1) + 0.5) / 12

    def days_left(self, ages: np.ndarray) -> np.ndarray:
        """The whole days from each exact age to the limit."""
        return np.rint((self.age_limit - ages) * YEAR)

    def values(self, ages: np.ndarray, rate: float) -> np.ndarray:
        """The value of an annuity of 1 a day that starts at each exact age, at a yearly discount `rate`.

            value = Σ over the days t from 1 to n of S(t − 1) × (1 + rate)^(−t / 365.25)
            n     = (age limit − age) × 365.25, rounded to the day

        S is the survival in invalidity, on the table's row for the age last birthday, or else the nearest row.
        """
        rows = self.curve.row_of(np.floor(ages))
        values = np.zeros(len(ages))
        for row in np.unique(rows):
            on_row = rows == row
            annuity = Annuity(self.curve.daily(row), rate)
            values[on_row] = annuity.value(seniority=np.zeros(on_row.sum()), until=self.days_left(ages[on_row]))
        return values
