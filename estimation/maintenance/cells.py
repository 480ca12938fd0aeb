"""Actual exits, and those that a law expects of the same days at risk, by band of seniority and group of claims."""

from dataclasses import dataclass

import numpy as np

from sojourn.bundle.durations import Curve
from sojourn.bundle.tilts import BANDS, CERTAIN, OTHERS, PASSAGES, band_of
from sojourn.records.claims.spells import Spells


@dataclass(frozen=True, eq=False)
class Cells:
    """Both arrays end with the axes [kind of exit, band, group]."""

    actual: np.ndarray
    expected: np.ndarray


def rows_of(curve: Curve, spells: Spells) -> np.ndarray:
    """Each claim's row of the curve, by its age at entry."""
    if curve.ages is None:
        return np.zeros(len(spells), dtype=np.int8)
    return curve.row_of(spells.traits.get("age", np.full(len(spells), np.nan)))


def exit_cells(
    spells: Spells, curve: Curve, groups: np.ndarray, size: int, invalidity: int | None, *, every_day: bool = False
) -> Cells:
    """A claim is expected to give the sum of the daily chances over its days at risk, as far as the law goes.

    Days of certain exit say nothing of the level of the rates, and are left out unless `every_day` is asked for.
    """
    daily = np.array([curve.daily(row) for row in range(len(curve.rates))])
    passing = np.array([curve.daily_passages(row) for row in range(len(curve.rates))])
    counted = (every_day | (daily < CERTAIN)) & (np.arange(curve.last_day) >= curve.first_day)
    rows = rows_of(curve, spells)
    weight = spells.weight
    entry = np.minimum(spells.entry, curve.last_day).astype(int, copy=False)
    exit_ = np.minimum(np.ceil(spells.exit), curve.last_day).astype(int, copy=False)

    # Where the law is closed, those who end later are among the exits of its closing day.
    within = (spells.exit <= curve.last_day) | (daily[0, -1] == 1)
    seen = spells.event & within & counted[rows, exit_ - 1] & (exit_ > entry)
    cell = band_of(np.arange(curve.last_day + 1))[exit_] * size + groups
    if invalidity is not None:
        cell = cell + (spells.traits["cause"] == invalidity) * (len(BANDS) * size)
    actual = np.bincount(cell, weight * seen, 2 * len(BANDS) * size).reshape(2, len(BANDS), size)

    chances = {OTHERS: daily - passing}
    if curve.passage is not None:
        chances[PASSAGES] = passing
    cumulated = {kind: np.pad((each * counted).cumsum(axis=1), ((0, 0), (1, 0))) for kind, each in chances.items()}
    expected = np.zeros(actual.shape)
    for band, (low, high) in enumerate(zip(BANDS, [*BANDS[1:], curve.last_day], strict=True)):
        if band:
            reaching = np.flatnonzero(exit_ > low)
            rows, entry, exit_, weight, groups = (each[reaching] for each in (rows, entry, exit_, weight, groups))
        first = np.clip(entry, low, high)
        last = np.minimum(exit_, high)
        for kind, totals in cumulated.items():
            expected[kind, band] = np.bincount(groups, weight * (totals[rows, last] - totals[rows, first]), size)
    return Cells(actual, expected)
