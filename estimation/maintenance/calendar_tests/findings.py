"""Both tests of a fit against the calendar, and what they leave in the bundle, the tables and the warnings."""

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
from sojourn.common.notices import Notice
from sojourn.common.segments import Segment
from sojourn.estimation.maintenance.calendar_tests import messages
from sojourn.estimation.maintenance.calendar_tests.closures import ClosureTest, closure_test
from sojourn.estimation.maintenance.calendar_tests.delay import fit_delay
from sojourn.estimation.maintenance.calendar_tests.recent import recent_law
from sojourn.estimation.maintenance.calendar_tests.trend import TrendTest, trend_test
from sojourn.estimation.maintenance.cells import Cells, exit_cells
from sojourn.records.claims.reading import Claims
from sojourn.records.claims.spells import Spells

_USUAL_HALF_LIFE = 1.0
# The last quarter must be held against that of the year before.
_DAYS_FOR_CLOSURES = 365 + 91
_EXITS_FOR_CLOSURES = 100
_YEARS_FOR_A_TREND = 3
_EXITS_A_YEAR = 30
# Exits are taken as complete once all but this share of the closures are keyed.
_UNKEYED = 0.02
_PRIOR_EXITS = 10
# Older claims join the first quarter.
_MOST_QUARTERS = 120


@dataclass(eq=False)
class Findings:
    """A test that could not be made is None. `untested` has its reason, and names a test that was too weak.

    `ended` is the share of the claims shown as open that have in fact ended. `laws` go into the bundle.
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
    """`law` is the one that reserves use. The trend is tested last, without the weeks whose exits are incomplete."""
    findings = Findings()
    if claims.observed_to is None:
        findings.untested.append(messages.undated())
        return findings
    quarters = quarter_of(claims.spells.traits["start"])
    first_quarter = int(max(quarters.min(), quarters.max() - _MOST_QUARTERS + 1))
    size = int(quarters.max()) - first_quarter + 1

    def cells_without(last_days: int) -> Cells:
        parts = []
        for segment, own in spells.items():
            seen = own.within(until=own.traits["horizon"] - last_days) if last_days else own
            groups = np.maximum(quarter_of(seen.traits["start"]) - first_quarter, 0)
            parts.append(exit_cells(seen, law.curves[segment], groups, size, claims.invalidity))
        return Cells(np.array([each.actual for each in parts]), np.array([each.expected for each in parts]))

    cells = cells_without(0)
    delay = _closure_delay(claims, spells, law, findings)
    if delay and delay.found:
        complete = cells_without(int((delay.unkeyed > _UNKEYED).sum()))
        delay = replace(delay, factors=(_level(complete) / _level(cells)).round(6))
        cells = complete
    if delay:
        findings.laws[companions.CLOSURE_DELAY] = delay
    _add_trend(cells, first_quarter, law, findings)
    if half_life or (findings.trend and findings.trend.found):
        findings.laws[companions.RECENT_LAW] = recent = recent_law(law, cells, half_life or _USUAL_HALF_LIFE)
        findings.tables["recent"] = recent.table()
    return findings


def _level(cells: Cells) -> np.ndarray:
    """Actual over expected exits, by segment and band."""
    return (cells.actual.sum(axis=(1, 3)) + _PRIOR_EXITS) / (cells.expected.sum(axis=(1, 3)) + _PRIOR_EXITS)


def _closure_delay(
    claims: Claims, spells: Mapping[Segment, Spells], law: DurationLaw, findings: Findings
) -> ClosureDelay | None:
    """Runs the test of closures, and adds what it shows to `findings`. None if the history is too short for it."""
    every = claims.spells
    days_left = (every.traits["horizon"] - every.exit)[every.event]
    exits = every.weight[every.event]
    # A few old claims do not make a history.
    if exits[days_left >= 365].sum() < _EXITS_FOR_CLOSURES / 10 or days_left.max() < _DAYS_FOR_CLOSURES:
        findings.untested.append(messages.too_short_for_closures(few=exits.sum() < _EXITS_FOR_CLOSURES))
        return None
    if exits[days_left < 365].sum() < _EXITS_FOR_CLOSURES / 2:
        findings.untested.append(messages.too_short_for_closures(few=True))
        return None
    findings.closures = test = closure_test(spells, law.curves)
    findings.tables["closures"] = test.table()
    season = test.coming_season()
    if season:
        findings.notices.append(messages.season(season))
    none = ClosureDelay(tuple(spells), np.zeros(0), np.ones((len(spells), len(BANDS))), claims.days_past_window)
    if not test.found:
        if test.weak:
            findings.untested.append(messages.weak_closure_test())
        return none
    fitted = fit_delay(test)
    delay = replace(none, unkeyed=fitted.unkeyed)
    findings.ended = fitted.ended
    findings.notices.append(messages.late_closures(delay.mean_days, fitted.ended))
    return delay


def _add_trend(cells: Cells, first_quarter: int, law: DurationLaw, findings: Findings) -> None:
    by_quarter = cells.actual.sum(axis=(0, 1, 2))
    by_year = np.bincount((first_quarter % 4 + np.arange(len(by_quarter))) // 4, by_quarter)
    if (by_year >= _EXITS_A_YEAR).sum() < _YEARS_FOR_A_TREND:
        findings.untested.append(messages.too_short_for_a_trend(few=by_year.sum() < _YEARS_FOR_A_TREND * _EXITS_A_YEAR))
        return
    findings.trend = test = trend_test(cells, first_quarter)
    findings.tables["trend"] = test.table()
    change = round(float(np.expm1(test.slope)), 6)
    factors = test.factors if test.found else test.factors[..., :1]
    findings.laws[companions.TREND] = OccurrenceTrend(tuple(law.curves), test.found, change, first_quarter, factors)
    if test.found:
        findings.notices.append(messages.trend(change, test.latest()))
