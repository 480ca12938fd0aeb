"""Exits and exposure by period, and by age: what is graduated, and what a law is tested against."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
from scipy.special import gammainc

from sojourn.estimation.maintenance.counts import count
from sojourn.estimation.maintenance.raw import RawLaw, raw_law
from sojourn.records.claims.spells import Spells
from sojourn.settings.maintenance import Method

# Exits that a period needs for the timing of its exits to be read from the data; a break needs fewer.
_SHAPE_EXITS, _BREAK_SHAPE_EXITS = 100, 10


@dataclass(frozen=True)
class Experience:
    """Arrays are [age, period − 1]; there is one row if `ages` is None. `passages` are the exits into invalidity."""

    exits: np.ndarray
    exposure: np.ndarray
    passages: np.ndarray | None
    ages: np.ndarray | None

    @property
    def rates(self) -> np.ndarray:
        return np.divide(self.exits, self.exposure, out=np.full(self.exits.shape, np.nan), where=self.exposure > 0)


@dataclass(frozen=True)
class Timing:
    """When exits fall within each period. Arrays are [period − 1, day].

    `spread` is each day's share of the period's exits. `ahead` is the chance of exit by the period's end for a claim
    present as the day begins, over that of a claim present from the start.
    """

    spread: np.ndarray
    ahead: np.ndarray


def timing(law: RawLaw, method: Method, period: int, breaks: Collection[int]) -> Timing:
    """From the daily estimate where a period has enough exits, and even elsewhere."""
    exits = law.table["exits"].to_numpy()[1:]
    seen = (np.arange(len(exits) * period) >= law.curve.first_day).reshape(-1, period)
    seen |= ~seen.any(axis=1, keepdims=True)
    spread = seen / seen.sum(axis=1, keepdims=True)
    ahead = np.cumsum(spread[:, ::-1], axis=1)[:, ::-1]
    if method == "exact":
        daily = _in_periods(law.curve.rates[0], len(exits), period)
        at_break = np.isin(np.arange(1, len(exits) + 1), list(breaks))
        known = exits >= np.where(at_break, _BREAK_SHAPE_EXITS, _SHAPE_EXITS)
        by_the_end = 1 - np.cumprod(1 - daily[known, ::-1], axis=1)[:, ::-1]
        present = np.cumprod(np.insert(1 - daily[known, :-1], 0, 1, axis=1), axis=1)
        spread[known], ahead[known] = present * daily[known] / by_the_end[:, :1], by_the_end / by_the_end[:, :1]
    return Timing(spread, ahead)


def experience(
    spells: Spells, when: Timing, method: Method, invalidity: int | None, ages: np.ndarray | None = None
) -> Experience:
    """A claim present from a period's start adds 1 to its exposure. An entrant adds, and a censored claim takes away,
    the share `ahead` of it. Where the timing comes from the data, exits / exposure is then the Kaplan-Meier rate.
    """
    periods, period = when.spread.shape
    exits, exposure, passages = np.zeros((3, 1 if ages is None else len(ages), periods))
    if ages is None:
        groups = [(0, spells)]
    else:
        aged = spells.take(np.isfinite(spells.traits["age"]))
        groups = list(aged.groups((np.clip(aged.traits["age"], ages[0], ages[-1]) - ages[0]).astype(np.int8)))
    for row, group in groups:
        ending = np.ceil(group.exit / period).astype(int) - 1
        exits[row] = np.bincount(ending, group.weight * group.event, periods)
        if invalidity is not None:
            passages[row] = np.bincount(
                ending, group.weight * (group.event & (group.traits["cause"] == invalidity)), periods
            )
        if method == "exact":
            counts = count(group)
            joining = _in_periods(counts.entries - counts.censored, periods, period)
            joining[:, 0] = _in_periods(counts.at_risk[1:], periods, period)[:, 0]
            exposure[row] = (joining * when.ahead).sum(axis=1)
        else:
            at_risk = raw_law(group, method, period).steps.at_risk[1:]
            exposure[row, : len(at_risk)] = at_risk
    exposure = np.where(exposure > 1e-9, exposure, 0)
    return Experience(exits, np.maximum(exposure, exits), None if invalidity is None else passages, ages)


def _in_periods(daily: np.ndarray, periods: int, period: int) -> np.ndarray:
    return np.pad(daily, (0, periods * period))[: periods * period].reshape(periods, period)


def likely_breaks(observed: Experience, declared: Collection[int]) -> list[int]:
    """Periods whose rate is at least twice that of the two periods on each side, with a Poisson chance under 1e-6."""
    exits, exposure, found = observed.exits[0], observed.exposure[0], []
    for k in range(1, len(exits)):
        before, after = slice(max(k - 2, 0), k), slice(k + 1, k + 3)
        sides = [before, after] if exposure[after].sum() >= 10 else [before]
        around = max((exits[side].sum() + 0.5) / (exposure[side].sum() + 1) for side in sides)
        expected = exposure[k] * around
        if exits[k] >= max(10, 2 * expected) and gammainc(exits[k], expected) < 1e-6:
            found.append(k + 1)
    return [k for k in found if k not in declared]
