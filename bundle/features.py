"""The covariates of a law, and how a table of people is read for it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from sojourn.bundle import messages

UNKNOWN_LEVEL = -1


@dataclass(frozen=True)
class Feature:
    """A covariate as the fit saw it: a category if it has `levels`, and otherwise a number.

    Attributes:
        levels: The values of a category. A workforce law has the commonest first.
        low: The least value fitted, rounded down. A number is held within `low` and `high`, so no law is extrapolated.
        high: The greatest, rounded up. For the year in a workforce law, it is the first of the last three fitted.
        centre: A typical value. It stands for a missing one, unless the fit saw `gaps`.
        scale: The spread by which a linear model divides the number.
        gaps: Whether the fit saw missing values, and so learnt what they mean.
    """

    name: str
    levels: tuple[str, ...] = ()
    low: float = 0.0
    high: float = 0.0
    centre: float = 0.0
    scale: float = 1.0
    gaps: bool = False

    def codes(self, frame: pd.DataFrame) -> np.ndarray:
        """The position of each row's value among `levels`; −1 for an unknown or missing one."""
        column = frame[self.name].array
        if isinstance(column, pd.Categorical):
            row_values = column.codes
            distinct = column.categories
        else:
            row_values, distinct = column.factorize()
        position_of = {level: position for position, level in enumerate(self.levels)}
        positions = [position_of.get(value, UNKNOWN_LEVEL) for value in distinct.tolist()]
        # pandas codes a missing value as −1, which picks the entry added at the end.
        return np.array([*positions, UNKNOWN_LEVEL])[row_values]

    def refuse_unknown_levels(self, frame: pd.DataFrame) -> None:
        """A level that the fit never saw must not be scored as if it were the reference."""
        if not self.levels:
            return
        unknown = self.codes(frame) == UNKNOWN_LEVEL
        if unknown.any():
            raise messages.unknown_level(self.name, frame[self.name].iloc[np.argmax(unknown)], self.levels)

    def numbers(self, frame: pd.DataFrame) -> np.ndarray:
        """Each row's value, held within the fitted range from `low` to `high`.

        A missing value stays NaN if the fit saw some (`gaps`). Otherwise it takes `centre`, the fit's typical value.
        """
        values = np.clip(frame[self.name].to_numpy(float), self.low, self.high)
        if self.gaps:
            return values
        return np.where(np.isnan(values), self.centre, values)

    def outside(self, frame: pd.DataFrame) -> np.ndarray:
        """The rows beyond the fitted range. The year is meant to be: that is how its trend is frozen."""
        if self.levels or self.name == "year":
            return np.zeros(len(frame), dtype=bool)
        values = frame[self.name].to_numpy(float)
        return (values < self.low) | (values > self.high)


def tree_matrix(features: Sequence[Feature], frame: pd.DataFrame, order: Literal["C", "F"] = "C") -> np.ndarray:
    """What trees read: one column for each number and for each level, in the single precision of their libraries.

    Each feature takes the columns that follow those of the features before it:

        a category:  1 in the column (its first column + the position of the row's level), and 0 in its others
        a number:    the value, held within its fitted range

    A missing number stays NaN if the fit saw missing values, and otherwise takes the feature's typical value.
    """
    widths = [len(feature.levels) if feature.levels else 1 for feature in features]
    matrix = np.zeros((len(frame), sum(widths)), dtype=np.float32, order=order)
    first_column = 0
    for feature, width in zip(features, widths, strict=True):
        if feature.levels:
            matrix[np.arange(len(frame)), first_column + feature.codes(frame)] = 1
        else:
            matrix[:, first_column] = feature.numbers(frame)
        first_column += width
    return matrix


@dataclass(frozen=True)
class PayScale:
    """The general level of salaries in each year, against which an employee's pay is measured. See docs/workforce.md.

    Attributes:
        years: The years of the censuses.
        levels: The mean logarithm of salaries in each.
        pace: What that mean gains a year outside those years. Without it, the past pace goes on.
        general_level: The yearly general rise of pay that goes with that pace.
    """

    years: tuple[int, ...]
    levels: tuple[float, ...]
    pace: float | None = None
    general_level: float | None = None

    def past_pace(self) -> float:
        """What the level has gained a year: (last level − first level) / years between them; 0 with one census."""
        return (self.levels[-1] - self.levels[0]) / max(self.years[-1] - self.years[0], 1)

    def pay(self, frame: pd.DataFrame) -> np.ndarray:
        """The covariate `pay`, which inflation does not carry out of the fitted range as it would a salary.

            pay = ln(salary) − level(year)
            level(year) = that of the nearest census + pace × the years beyond it

        Between two censuses, the level is interpolated. Without a positive salary, pay is NaN.

        A census's level is the mean of ln(salary) in it. The pace is what that mean gains a year outside the censuses:

            past pace = (last level − first level) / the years between them,  which serves if none is set
            set pace  = past pace − the mean of ln(1 + a past year's general rise) + ln(1 + the usual rise)
        """
        years = frame["year"].to_numpy(float)
        salary = frame["salary"].to_numpy(float)
        pace = self.past_pace() if self.pace is None else self.pace
        years_beyond = years - np.clip(years, self.years[0], self.years[-1])
        level = np.interp(years, self.years, self.levels) + pace * years_beyond
        return np.log(np.where(salary > 0, salary, np.nan)) - level
