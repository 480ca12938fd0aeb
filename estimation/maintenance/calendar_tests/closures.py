"""Exits against the calendar time left before the extract. See docs/alternatives.md.

A closure that is keyed late is missing from the extract, so the last weeks seem to have too few exits. They are held
against the rest of the year, and against the same weeks of earlier years, which take out the season.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from sojourn.bundle.annuities import log_survival
from sojourn.bundle.durations import Curve
from sojourn.common.days import YEAR
from sojourn.common.segments import Segment
from sojourn.estimation.maintenance.cells import rows_of
from sojourn.records.claims.pile_signs import RECENT_DAYS
from sojourn.records.claims.spells import Spells

# Period j is from LAGS[j] days before the end of the window, up to the next bound. Each is a number of whole weeks.
LAGS = np.array([0, 7, 14, 21, 28, 42, 56, 70, 91, 119, 182, 273, 364])
PERIODS = len(LAGS) - 1
_EARLIER_YEARS = 3
# The last 1, 2, 4 and 8 weeks are each held against the days from 91 before the end.
_TESTED_DAYS = (7, 14, 28, 56)
_SETTLED_DAYS = 91
# A season counts as if this many more exits had shown none.
_PRIOR_EXITS = 20
# Chance gives so low a z in one of the four tests about once in 200 fits. A smaller lack is not that of a delay.
_Z = -3.0
_LEAST_LACK = 0.2
# A delay whose expected z is this much lower still is found four times in five.
_POWER_Z = 0.84
_USUAL_DELAY = 14
_SEASON_Z = 3.5
_LEAST_SEASON = 0.08


@dataclass(frozen=True, eq=False)
class LastYear:
    """What happened in each period of a year, as exits and as cumulated forces of exit under the law.

    `settled` is the force borne by the claims that are not shown as open. `open_forces` has a row for each profile
    of those that are, and `open_claims` counts them.
    """

    actual: np.ndarray
    settled: np.ndarray
    open_forces: np.ndarray
    open_claims: np.ndarray

    @property
    def expected(self) -> np.ndarray:
        return self.settled + self.open_claims @ self.open_forces


@dataclass(frozen=True, eq=False)
class ClosureTest:
    """`season` is each period's usual exits over the law's, and `level` this year's over those, far from its end.

    `z` is the lowest of the four tests. `visible_delay` is the shortest mean delay that they would find four times in
    five, in days; None if that is over two weeks.
    """

    year: LastYear
    season: np.ndarray
    season_error: float
    level: float
    z: float
    visible_delay: int | None

    @property
    def weak(self) -> bool:
        return self.visible_delay is None

    @property
    def found(self) -> bool:
        return self.z < _Z

    @property
    def expected(self) -> np.ndarray:
        return self.level * self.season * self.year.expected

    def coming_season(self) -> float | None:
        """Usual exits over the law's, in the quarter that follows this time of year. None if that is near to 1."""
        gap = self.season[-1] - 1
        return float(self.season[-1]) if abs(gap) > max(_LEAST_SEASON, _SEASON_Z * self.season_error) else None

    def table(self) -> pd.DataFrame:
        ratio = np.divide(self.year.actual, self.expected, out=np.full(PERIODS, np.nan), where=self.expected > 0)
        days = {"days_before_from": LAGS[:-1], "days_before_to": LAGS[1:] - 1}
        return pd.DataFrame(days | {"actual": self.year.actual, "expected": self.expected, "ratio": ratio})


@dataclass(frozen=True)
class _LastDays:
    """The exits of the last `days` of the window, those that were `due`, and the variance of the ratio of the two."""

    days: int
    actual: float
    due: float
    variance: float

    def z(self, exits: float) -> float:
        """Zero if the lack is too small for a delay. The square root of a count has a steady variance."""
        if exits / self.due >= 1 - _LEAST_LACK:
            return 0.0
        return float(2 * (np.sqrt((exits + 0.5) / self.due) - 1) / np.sqrt(self.variance))

    def would_show(self, mean_delay: int) -> bool:
        """Under an exponential delay."""
        unkeyed = mean_delay / self.days * -np.expm1(-self.days / mean_delay)
        return self.z(self.due * (1 - unkeyed)) < _Z - _POWER_Z


def closure_test(spells: Mapping[Segment, Spells], curves: Mapping[Segment, Curve]) -> ClosureTest:
    """The exits of the last weeks, against those that the law, the year's level and the season would give."""
    year, *earlier = _years(spells, curves)
    actual = np.array([each.actual for each in earlier])
    expected = np.array([each.expected for each in earlier])
    # Each earlier year is put at its own level, so that only its shape counts.
    expected *= ((actual.sum(axis=1) + 1) / (expected.sum(axis=1) + 1))[:, None]
    season = (actual.sum(axis=0) + _PRIOR_EXITS) / (expected.sum(axis=0) + _PRIOR_EXITS)
    settled = LAGS[:-1] >= _SETTLED_DAYS
    level = (year.actual[settled].sum() + 1) / ((season * year.expected)[settled].sum() + 1)

    usual = expected * season
    seen = expected * season >= 1
    degrees = seen.sum() - seen.any(axis=0).sum()
    dispersion = max(((actual - usual)[seen] ** 2 / usual[seen]).sum() / degrees, 1) if degrees > 0 else 1.0
    tests = []
    for days in _TESTED_DAYS:
        last = LAGS[1:] <= days
        # The season is taken as it was seen, so that a week in which nothing ever closes expects nothing.
        before = actual[:, last].sum() + 1
        due = level * year.expected[last].sum() * before / (expected[:, last].sum() + 1)
        if due > 0:
            variance = dispersion * (1 / due + 1 / before + 1 / (year.actual[settled].sum() + 1))
            tests.append(_LastDays(days, year.actual[last].sum(), due, variance))
    lowest = min([0.0, *(test.z(test.actual) for test in tests)])
    visible = [delay for delay in range(1, _USUAL_DELAY + 1) if any(test.would_show(delay) for test in tests)]
    return ClosureTest(year, season, _season_error(actual, expected), float(level), lowest, min(visible, default=None))


def _season_error(actual: np.ndarray, expected: np.ndarray) -> float:
    """The standard error of the season of the oldest period. One odd year is no season, so it takes two to tell."""
    seen = expected[:, -1] >= _PRIOR_EXITS
    if seen.sum() < 2:
        return np.inf
    between_years = np.var(actual[seen, -1] / expected[seen, -1], ddof=1) / seen.sum()
    return float(np.sqrt(max(between_years, 1 / expected[seen, -1].sum())))


def _years(spells: Mapping[Segment, Spells], curves: Mapping[Segment, Curve]) -> list[LastYear]:
    """The window's last year, then the earlier ones, over all segments."""
    years: list[list[LastYear]] = [[] for _ in range(1 + _EARLIER_YEARS)]
    for segment, own in spells.items():
        curve = curves[segment]
        daily = np.array([curve.daily(row) for row in range(len(curve.rates))])
        for back, parts in enumerate(years):
            parts.append(_one_year(own, curve, daily, round(back * YEAR)))
    return [
        LastYear(
            np.sum([each.actual for each in parts], axis=0),
            np.sum([each.settled for each in parts], axis=0),
            np.vstack([each.open_forces for each in parts]),
            np.concatenate([each.open_claims for each in parts]),
        )
        for parts in years
    ]


def _one_year(spells: Spells, curve: Curve, daily: np.ndarray, days_back: int) -> LastYear:
    """The year that ends so many days before the window does."""
    today = spells.traits["horizon"] - days_back
    chosen = np.flatnonzero((spells.entry < today) & (spells.exit > today - LAGS[-1]))
    ages = {"age": spells.traits["age"]} if curve.ages is not None else {}
    spells = replace(spells, traits=ages).take(chosen)
    today = today[chosen]
    rows = rows_of(curve, spells)
    weight = spells.weight
    # An open claim that carries its last day paid is shown as open all the same.
    shown_open = ~spells.event & (spells.exit > today - RECENT_DAYS) & (days_back == 0)
    last_seen = np.where(shown_open, today, spells.exit)
    entry = np.minimum(spells.entry, curve.last_day)
    exit_ = np.minimum(last_seen, curve.last_day)
    cumulated = -log_survival(daily)

    def forces(claims: np.ndarray) -> np.ndarray:
        """As [period, claim]."""
        bounds = np.clip(today[claims] - LAGS[:, None], entry[claims], exit_[claims])
        return -np.diff(cumulated[rows[claims], bounds], axis=0)

    others = np.flatnonzero(~shown_open)
    settled = forces(others) @ weight[others]
    ended = np.flatnonzero(spells.event & (spells.exit <= np.minimum(today, curve.last_day)))
    period = np.searchsorted(LAGS, today[ended] - spells.exit[ended], "right") - 1
    # A claim does not bear the whole force of the day on which it ends: on average, it is spared force − chance of it.
    chance = np.clip(daily[rows[ended], exit_[ended] - 1], 1e-12, 1)
    force = cumulated[rows[ended], exit_[ended]] - cumulated[rows[ended], exit_[ended] - 1]
    settled -= np.bincount(period, weight[ended] * np.maximum(force / chance - 1, 0), PERIODS)

    # A claim past the end of the law tells nothing of it.
    running = np.flatnonzero(shown_open & (today < curve.last_day))
    # Claims of the same age, entry and seniority share one profile, and so one number.
    days = curve.last_day + 1
    profile = (rows[running].astype(int) * days + entry[running]) * days + today[running]
    _, first, index = np.unique(profile, return_index=True, return_inverse=True)
    actual = np.bincount(period, weight[ended], PERIODS)
    return LastYear(actual, np.maximum(settled, 0), forces(running[first]).T, np.bincount(index, weight[running]))
