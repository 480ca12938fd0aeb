"""The test for closures that are keyed late. See docs/alternatives.md.

A closure that is keyed late is missing from the extract, so the last weeks seem to have too few exits. They are held
against the rest of the year, and against the same weeks of earlier years, which take out the season. Arrays are by
span of days before the end of the year, the latest first, as `yearly_exits` lays them out.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from sojourn.bundle.curves import Curve
from sojourn.common.segments import Segment
from sojourn.estimation.maintenance.calendar_tests.yearly_exits import LAGS, SPANS, YearOfExits, last_years
from sojourn.records.claims.spells import Spells

# The last 1, 2, 4 and 8 weeks are each held against the spans from 91 days before the end, whose closures are keyed.
_TESTED_DAYS = (7, 14, 28, 56)
_IS_COMPLETE = LAGS[:-1] >= 91
# A season counts as if this many more exits had shown none.
_PRIOR_EXITS = 20
# Chance gives so low a z in one of the four tests about once in 200 fits.
_CRITICAL_Z = -3.0
# A smaller share of missing exits is not that of a delay.
_LEAST_LACK = 0.2
# The 80% quantile of a normal law: a delay whose expected z is this much lower still is found four times in five.
_POWER_Z = 0.84
# A test that could miss a mean delay of this many days is weak.
_USUAL_DELAY = 14
# A season is named if it is beyond both this many standard errors and this share of the exits.
_SEASON_Z = 3.5
_LEAST_SEASON = 0.08


@dataclass(frozen=True, eq=False)
class ClosureTest:
    """The outcome of the test.

    Attributes:
        year: The exits of the last year of the window.
        season: The usual exits of each span, over those of the law.
        season_error: The standard error of the season of the oldest span.
        level: The last year's exits over those of the law and the season, in the spans whose closures are complete.
        z: The lowest of the four tests, and 0 at most.
        visible_delay: The shortest mean delay that they would find four times in five, in days; None if over 14.
    """

    year: YearOfExits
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
        return self.z < _CRITICAL_Z

    @property
    def expected(self) -> np.ndarray:
        """The exits that each span of the last year would show with no delay."""
        return self.level * self.season * self.year.expected

    def coming_season(self) -> float | None:
        """The usual exits of the quarter that follows this time of year, over the law's. None if that is near to 1.

        That quarter has the same dates as the oldest span of each year.

        The span is 273 to 363 days before the year's end. Its season is (actual + 20) / (expected + 20), over the
        earlier years, whose expected exits are each scaled to that year's own level. It is given only if

            |season − 1| > max(0.08, 3.5 × its standard error)
        """
        season = self.season[-1]
        if abs(season - 1) > max(_LEAST_SEASON, _SEASON_Z * self.season_error):
            return float(season)
        return None

    def table(self) -> pd.DataFrame:
        """The rows of closures.csv: the last year's exits in each span of days before the end of the window.

            expected = the year's level × the span's season × the exits that the law expects
            ratio    = actual / expected,   and NaN where none is expected

        The season is the span's usual exits over the law's, and the level is the year's exits over those of the law and
        the season, from 91 days back. Span j is LAGS[j] to LAGS[j + 1] − 1 days before the end.
        """
        ratio = np.divide(self.year.actual, self.expected, out=np.full(SPANS, np.nan), where=self.expected > 0)
        return pd.DataFrame(
            {
                "days_before_from": LAGS[:-1],
                "days_before_to": LAGS[1:] - 1,
                "actual": self.year.actual,
                "expected": self.expected,
                "ratio": ratio,
            }
        )


class _EarlierYears(NamedTuple):
    """The exits of the earlier years, as [year, span]. Those expected are at each year's own level."""

    actual: np.ndarray
    expected: np.ndarray


@dataclass(frozen=True)
class _LastDays:
    """One of the four tests.

    Attributes:
        days: The number of last days of the window that it looks at.
        actual: Their exits.
        due: The exits that they would have with no delay.
        variance: That of actual / due, with no delay.
    """

    days: int
    actual: float
    due: float
    variance: float

    def z(self, exits: float) -> float:
        """The statistic for so many exits. It is taken on the square root of the count, whose variance is steady:

            z = 2 (√((exits + ½) / due) − 1) / √variance

        A lack of exits makes it negative. It is 0 unless more than 20% of those that are due are missing.

        `due` is the exits that these last days of the window would have if no closure were keyed late, and `variance`
        is that of exits / due in that case.
        """
        if exits / self.due >= 1 - _LEAST_LACK:
            return 0.0
        return float(2 * (np.sqrt((exits + 0.5) / self.due) - 1) / np.sqrt(self.variance))

    def would_show(self, mean_delay: int) -> bool:
        """Whether an exponential delay of this mean, in days, would be found four times in five.

            share of the closures not yet keyed = mean delay / days × (1 − exp(−days / mean delay))

        It is found so often if the z of the exits that are left is more than 0.84 below the critical one, −3.
        """
        unkeyed = mean_delay / self.days * -np.expm1(-self.days / mean_delay)
        return self.z(self.due * (1 - unkeyed)) < _CRITICAL_Z - _POWER_Z


def closure_test(spells: Mapping[Segment, Spells], curves: Mapping[Segment, Curve]) -> ClosureTest:
    """Hold the exits of the last weeks against those that the law, the season and the year's level would give.

    Each of the window's last four years is cut into 12 spans of whole weeks, counted back from its end. The expected
    exits of a span are the law's daily forces of exit, summed over the claims' days at risk in it. A claim that ends
    bears only a part of the force of its last day.

        season(span) = (Σ over earlier years of actual + 20) / (Σ over earlier years of expected + 20)
        level        = (Σ actual + 1) / (Σ season × expected + 1),   over the last year's spans from 91 days back

    In the season, each earlier year's expected exits are first scaled to its own actual total. The last 1, 2, 4 and 8
    weeks are then each tested. With A the exits of the same weeks in the earlier years, C those of the last year from
    91 days back, and a dispersion of 1 or more that measures how far the earlier years vary beyond Poisson counts:

        due      = level × expected × (A + 1) / (expected in those earlier weeks + 1)
        variance = dispersion × (1 / due + 1 / (A + 1) + 1 / (C + 1))
        z        = 2 (√((actual + ½) / due) − 1) / √variance,   or 0 unless over 20% of those due are missing

    The result has the lowest z, and 0 at most. `spells` and `curves` are the claims and the retained law of each
    segment.
    """
    year, *earlier_years = last_years(spells, curves)
    earlier = _at_their_own_level(earlier_years)
    season = (earlier.actual.sum(axis=0) + _PRIOR_EXITS) / (earlier.expected.sum(axis=0) + _PRIOR_EXITS)
    level = (year.actual[_IS_COMPLETE].sum() + 1) / ((season * year.expected)[_IS_COMPLETE].sum() + 1)

    tests = _tests_of_last_days(year, earlier, level, _dispersion(earlier, season))
    return ClosureTest(
        year=year,
        season=season,
        season_error=_season_error(earlier),
        level=float(level),
        z=min([0.0, *(test.z(test.actual) for test in tests)]),
        visible_delay=_shortest_visible_delay(tests),
    )


def _at_their_own_level(years: Sequence[YearOfExits]) -> _EarlierYears:
    """Scale each year's expected exits by (its actual exits + 1) / (its expected ones + 1), to keep only its shape."""
    actual = np.array([year.actual for year in years])
    expected = np.array([year.expected for year in years])
    levels = (actual.sum(axis=1) + 1) / (expected.sum(axis=1) + 1)
    return _EarlierYears(actual, expected * levels[:, None])


def _dispersion(earlier: _EarlierYears, season: np.ndarray) -> float:
    """How many times more than Poisson counts the earlier years vary about their season; 1 at least.

        dispersion = Σ (actual − usual)² / usual / degrees of freedom,   over the cells with one usual exit or more

    The usual exits of a year and span are those expected at that year's level, times the season.

    The cells are [year, span of days before the year's end], and `season` is each span's factor on its expected exits.
    The degrees of freedom are the cells counted, less the spans that have one.
    """
    usual = earlier.expected * season
    counted = usual >= 1
    # Each span spends one degree on its season.
    degrees = counted.sum() - counted.any(axis=0).sum()
    if degrees <= 0:
        return 1.0
    chi_square = ((earlier.actual - usual)[counted] ** 2 / usual[counted]).sum()
    return max(chi_square / degrees, 1)


def _tests_of_last_days(year: YearOfExits, earlier: _EarlierYears, level: float, dispersion: float) -> list[_LastDays]:
    """The tests of the last 1, 2, 4 and 8 weeks, but for those in which no exit is due.

    With A the exits of the same weeks in the earlier years, and C those of the last year's complete spans:

        due      = level × expected by the law × (A + 1) / (expected in those earlier weeks + 1)
        variance = dispersion × (1 / due + 1 / (A + 1) + 1 / (C + 1))

    The season has a prior of 1 exit here, and not 20, so that a week in which nothing ever closes expects next to none.

    The complete spans are those from 91 days before the year's end. `level` is their exits over those that the law and
    the season give, and `dispersion` is the variance of a count over that of a Poisson count. The variance above is
    that of actual / due. LAGS has the bounds of the spans, in days before the year's end.
    """
    complete_exits = year.actual[_IS_COMPLETE].sum() + 1
    tests = []
    for days in _TESTED_DAYS:
        tested = LAGS[1:] <= days
        earlier_exits = earlier.actual[:, tested].sum() + 1
        due = level * year.expected[tested].sum() * earlier_exits / (earlier.expected[:, tested].sum() + 1)
        if due > 0:
            variance = dispersion * (1 / due + 1 / earlier_exits + 1 / complete_exits)
            tests.append(_LastDays(days=days, actual=year.actual[tested].sum(), due=due, variance=variance))
    return tests


def _shortest_visible_delay(tests: Sequence[_LastDays]) -> int | None:
    for mean_delay in range(1, _USUAL_DELAY + 1):
        if any(test.would_show(mean_delay) for test in tests):
            return mean_delay
    return None


def _season_error(earlier: _EarlierYears) -> float:
    """The standard error of the season of the oldest span: from its spread between years, or Poisson's if larger.

    One odd year is no season, so it is infinite unless two years each expect 20 exits there.

    That span is 273 to 363 days before the end of a year, and its season is actual over expected exits. Over the n
    earlier years that expect so many:

        error = √max(sample variance of (actual / expected) / n, 1 / Σ expected)
    """
    counted = earlier.expected[:, -1] >= _PRIOR_EXITS
    if counted.sum() < 2:
        return np.inf
    actual = earlier.actual[counted, -1]
    expected = earlier.expected[counted, -1]
    between_years = np.var(actual / expected, ddof=1) / counted.sum()
    poisson = 1 / expected.sum()
    return float(np.sqrt(max(between_years, poisson)))
