"""Both tests of a fit against the calendar, and what they leave in the bundle, the tables and the warnings.

See docs/alternatives.md.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from sojourn.bundle import companions
from sojourn.bundle.closures import ClosureDelay
from sojourn.bundle.durations import DurationLaw
from sojourn.bundle.laws import Law
from sojourn.bundle.tilts import BANDS
from sojourn.bundle.trends import OccurrenceTrend, quarter_of
from sojourn.common.months import year_of_quarter
from sojourn.common.notices import Level, Notice
from sojourn.common.segments import Segment
from sojourn.estimation.maintenance.calendar_tests import messages
from sojourn.estimation.maintenance.calendar_tests.closures import ClosureTest, closure_test
from sojourn.estimation.maintenance.calendar_tests.delay import fit_delay
from sojourn.estimation.maintenance.calendar_tests.recent import recent_law
from sojourn.estimation.maintenance.calendar_tests.trend import TrendTest, trend_test
from sojourn.estimation.maintenance.cells import Cells, exit_cells
from sojourn.records.claims.reading import Claims
from sojourn.records.claims.spells import Spells

# The test of closures holds the last quarter against that of the year before, so it needs exits over 15 months.
_DAYS_IN_A_YEAR = 365
_DAYS_FOR_CLOSURES = _DAYS_IN_A_YEAR + 91
_EXITS_IN_THE_LAST_YEAR = 50
_EXITS_BEFORE_THE_LAST_YEAR = 10
# With fewer exits in all, other warnings already say that the law is thin.
_FEW_EXITS = 100
# Exits are taken as complete once all but this share of the closures are keyed.
_MOST_UNKEYED = 0.02
# The level of a band counts as if this many more exits had followed the law.
_PRIOR_EXITS = 10

_YEARS_FOR_A_TREND = 3
_EXITS_A_YEAR = 30
# Claims that occurred over thirty years before the latest join the first quarter.
_MOST_QUARTERS = 120
_DEFAULT_HALF_LIFE = 1.0

# A smaller effect is only noted, since a large book shows any.
_WORTH_A_WARNING = 0.02
# The bundle keeps its factors to so many decimals.
_DECIMALS = 6


@dataclass(eq=False)
class Findings:
    """What the two tests found.

    Attributes:
        closures: The test for late closures; None if it could not be made.
        ended: The share of the claims shown as open that have in fact ended.
        trend: The test for a trend by year of occurrence; None if it could not be made.
        laws: What goes into the bundle, by name: the delay, the trend, and the law weighted to recent years.
        tables: The CSV files, by name.
        notices: What the tests show.
        untested: Why a test was not made, or was too weak to show anything.
    """

    closures: ClosureTest | None = None
    ended: float = 0.0
    trend: TrendTest | None = None
    laws: dict[str, Law] = field(default_factory=dict)
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    notices: list[Notice] = field(default_factory=list)
    untested: list[Notice] = field(default_factory=list)


def calendar_findings(
    claims: Claims, spells: Mapping[Segment, Spells], law: DurationLaw, half_life: float | None
) -> Findings:
    """Test the retained `law` for late closures, then for a trend, and add a law weighted to recent years if need be.

    The trend comes second so that it can leave out the last weeks, if their exits are found to be incomplete.
    """
    findings = Findings()
    if claims.observed_to is None:
        findings.untested.append(messages.undated())
        return findings
    quarters = _quarters_of_occurrence(claims)
    cells = _cells_by_quarter(spells, law, quarters, claims.invalidity)

    delay = _test_closures(claims, spells, law, findings)
    if delay is not None:
        if delay.found:
            incomplete_days = int((delay.unkeyed > _MOST_UNKEYED).sum())
            complete = _cells_by_quarter(spells, law, quarters, claims.invalidity, incomplete_days)
            # The law was fitted on all the weeks. These factors bring it to the level of the complete ones.
            delay = replace(delay, factors=(_level(complete) / _level(cells)).round(_DECIMALS))
            cells = complete
        findings.laws[companions.CLOSURE_DELAY] = delay

    _test_trend(cells, quarters, law, findings)
    if half_life is None and findings.trend is not None and findings.trend.found:
        half_life = _DEFAULT_HALF_LIFE
    if half_life is not None:
        recent = recent_law(law, cells, half_life)
        findings.laws[companions.RECENT_LAW] = recent
        findings.tables["recent"] = recent.table()
    return findings


def _quarters_of_occurrence(claims: Claims) -> range:
    """The numbers of the quarters from the first in which a claim began to the last.

    Calendar quarters are numbered in sequence, from 0 for the first of 1970. Only the latest 120 are kept, which is
    thirty years.
    """
    quarters = quarter_of(claims.spells.traits["start"])
    last = int(quarters.max())
    first = max(int(quarters.min()), last - _MOST_QUARTERS + 1)
    return range(first, last + 1)


def _cells_by_quarter(
    spells: Mapping[Segment, Spells], law: DurationLaw, quarters: range, invalidity: int | None, days_left_out: int = 0
) -> Cells:
    """Actual and expected exits as [segment, kind of exit, band, quarter], without the last days of the window.

    For the claims that began in a quarter, each counted for its weight, and their days in a band of seniority:

        expected = Σ over claims and their days at risk of the law's chance of that kind of exit, on that day

    The kinds are passages into invalidity and all other exits. A day whose chance of exit is 90% or more is left out of
    both counts. A claim older than the first of `quarters` joins it. Each claim is cut `days_left_out` days before its
    `horizon`, the seniority that it would have at the window's end.
    """
    actual = []
    expected = []
    for segment, of_segment in spells.items():
        if days_left_out:
            of_segment = of_segment.within(until=of_segment.traits["horizon"] - days_left_out)
        quarter_index = np.maximum(quarter_of(of_segment.traits["start"]) - quarters.start, 0)
        cells = exit_cells(of_segment, law.curves[segment], quarter_index, len(quarters), invalidity)
        actual.append(cells.actual)
        expected.append(cells.expected)
    return Cells(np.array(actual), np.array(expected))


def _level(cells: Cells) -> np.ndarray:
    """How the exits of each segment and band of seniority stand against the law's, as [segment, band].

        level = (Σ actual exits + 10) / (Σ expected exits + 10),   over kinds of exit and quarters of occurrence

    The ten extra exits keep the level near 1 in a band that has few.
    """
    kinds_and_quarters = (1, 3)
    actual = cells.actual.sum(axis=kinds_and_quarters)
    expected = cells.expected.sum(axis=kinds_and_quarters)
    return (actual + _PRIOR_EXITS) / (expected + _PRIOR_EXITS)


def _test_closures(
    claims: Claims, spells: Mapping[Segment, Spells], law: DurationLaw, findings: Findings
) -> ClosureDelay | None:
    """Test whether closures are keyed late, and add what the test shows to `findings`.

    The exits of the window's last 1, 2, 4 and 8 weeks are each held against those due under the law, the season and the
    year's level. A delay is found if, for one of the four, over 20% of them are missing and

        2 (√((exits + ½) / due) − 1) / σ < −3,   where σ is the standard error of exits / due

    The chance that a closure is still not keyed after u days is then fitted by maximum likelihood:

        unkeyed(u) = share × exp(−((u + ½) / scale) ^ shape)

    `findings.ended` is the share of the claims shown as open that have in fact ended. Over 2%, it is a warning.

    Returns the delay, which is empty if none is found; or None if the history is too short for the test, or has too few
    exits. Its factors on the law, as [segment, band of seniority], are left at 1.
    """
    obstacle = _why_closures_are_untested(claims.spells)
    if obstacle is not None:
        findings.untested.append(obstacle)
        return None
    test = closure_test(spells, law.curves)
    findings.closures = test
    findings.tables["closures"] = test.table()
    season = test.coming_season()
    if season is not None:
        findings.notices.append(messages.season(season))

    no_delay = ClosureDelay(
        segments=tuple(spells),
        unkeyed=np.zeros(0),
        factors=np.ones((len(spells), len(BANDS))),
        days_past_window=claims.days_past_window,
    )
    if not test.found:
        if test.weak:
            findings.untested.append(messages.weak_closure_test())
        return no_delay
    fitted = fit_delay(test)
    delay = replace(no_delay, unkeyed=fitted.unkeyed)
    findings.ended = fitted.ended
    findings.notices.append(messages.late_closures(delay.mean_days, fitted.ended, _level_of_effect(fitted.ended)))
    return delay


def _why_closures_are_untested(spells: Spells) -> Notice | None:
    """The test needs an exit 15 months before the end of the window, 10 before its last year, and 50 in that year."""
    days_before_end = (spells.traits["horizon"] - spells.exit)[spells.event]
    exits = spells.weight[spells.event]
    in_last_year = days_before_end < _DAYS_IN_A_YEAR
    if exits[~in_last_year].sum() < _EXITS_BEFORE_THE_LAST_YEAR or days_before_end.max() < _DAYS_FOR_CLOSURES:
        return messages.too_short_for_closures("note" if exits.sum() < _FEW_EXITS else "warning")
    if exits[in_last_year].sum() < _EXITS_IN_THE_LAST_YEAR:
        return messages.too_short_for_closures("note")
    return None


def _test_trend(cells: Cells, quarters: range, law: DurationLaw, findings: Findings) -> None:
    """Run the test for a trend if three years of occurrence have 30 exits each, and add what it shows to `findings`.

    `cells` are the actual and expected exits, as [segment, kind of exit, band of seniority, quarter of occurrence]. The
    test fits exit rates in proportion to the law's × exp(slope × date of occurrence, in years), with departures by
    segment, kind, seniority and year. Its factors multiply the law's rates in each cell.

        yearly change = exp(slope) − 1
        latest gap    = Σ expected exits × the factor of the last quarter / Σ expected exits − 1

    A trend that is found is a warning if that gap is over 2% either way, and otherwise a note.
    """
    years = year_of_quarter(np.array(quarters))
    exits_by_year = np.bincount(years - years[0], cells.actual.sum(axis=(0, 1, 2)))
    if (exits_by_year >= _EXITS_A_YEAR).sum() < _YEARS_FOR_A_TREND:
        is_thin = exits_by_year.sum() < _YEARS_FOR_A_TREND * _EXITS_A_YEAR
        findings.untested.append(messages.too_short_for_a_trend("note" if is_thin else "warning"))
        return
    test = trend_test(cells, quarters.start)
    findings.trend = test
    findings.tables["trend"] = test.table()
    yearly_change = round(float(np.expm1(test.slope)), _DECIMALS)
    # With no trend every factor is 1, so the bundle keeps those of a single quarter.
    factors = test.factors if test.found else test.factors[..., :1]
    trend = OccurrenceTrend(
        segments=tuple(law.curves),
        found=test.found,
        yearly_change=yearly_change,
        first_quarter=quarters.start,
        factors=factors,
    )
    findings.laws[companions.TREND] = trend
    if test.found:
        latest_gap = test.latest() - 1
        findings.notices.append(messages.trend(yearly_change, latest_gap, _level_of_effect(latest_gap)))


def _level_of_effect(effect: float) -> Level:
    return "warning" if abs(effect) > _WORTH_A_WARNING else "note"
