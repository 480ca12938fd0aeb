"""The covariates of a law, and how a census is read for it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd


@dataclass(frozen=True)
class Feature:
    """A category if it has `levels`, the commonest first; else a number, held within the fitted `low` and `high`.

    A missing number stays missing if the fit saw some (`gaps`), and otherwise takes the `centre`.
    """

    name: str
    levels: tuple[str, ...] = ()
    low: float = 0.0
    high: float = 0.0
    centre: float = 0.0
    scale: float = 1.0
    gaps: bool = False

    def codes(self, frame: pd.DataFrame) -> np.ndarray:
        """The index of each row's level; −1 for an unknown one."""
        column, places = frame[self.name].array, {level: code for code, level in enumerate(self.levels)}
        codes, names = (column.codes, column.categories) if isinstance(column, pd.Categorical) else column.factorize()
        return np.array([*(places.get(name, -1) for name in names.tolist()), -1])[codes]

    def numbers(self, frame: pd.DataFrame) -> np.ndarray:
        values = np.clip(frame[self.name].to_numpy(float), self.low, self.high)
        return values if self.gaps else np.where(np.isnan(values), self.centre, values)

    def outside(self, frame: pd.DataFrame) -> np.ndarray:
        """The rows beyond the fitted range. The year is meant to be: that is how its trend is frozen."""
        if self.levels or self.name == "year":
            return np.zeros(len(frame), dtype=bool)
        values = frame[self.name].to_numpy(float)
        return (values < self.low) | (values > self.high)


def tree_matrix(features: Sequence[Feature], frame: pd.DataFrame, order: Literal["C", "F"] = "C") -> np.ndarray:
    """One column for each number and for each level, in the single precision that tree libraries use."""
    width = sum(len(feature.levels) or 1 for feature in features)
    matrix = np.zeros((len(frame), width), dtype=np.float32, order=order)
    column = 0
    for feature in features:
        if feature.levels:
            matrix[np.arange(len(frame)), column + feature.codes(frame)] = 1
        else:
            matrix[:, column] = feature.numbers(frame)
        column += len(feature.levels) or 1
    return matrix


@dataclass(frozen=True)
class PayScale:
    """The mean log salary of each census. Laws read `pay`, the log of a salary over that level, so that inflation never
    carries employees out of the fitted range. Outside these years the level moves at `pace`, which goes with
    general rises of `general_level` a year. Without them, it moves at its pace of the past.
    """

    years: tuple[int, ...]
    levels: tuple[float, ...]
    pace: float | None = None
    general_level: float | None = None

    def past_pace(self) -> float:
        return (self.levels[-1] - self.levels[0]) / max(self.years[-1] - self.years[0], 1)

    def pay(self, frame: pd.DataFrame) -> np.ndarray:
        years, salary = frame["year"].to_numpy(float), frame["salary"].to_numpy(float)
        pace = self.past_pace() if self.pace is None else self.pace
        level = np.interp(years, self.years, self.levels) + pace * (
            years - np.clip(years, self.years[0], self.years[-1])
        )
        return np.log(np.where(salary > 0, salary, np.nan)) - level
