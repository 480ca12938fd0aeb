"""The raw law of one segment, with the checks that go with it. See docs/raw-laws.md."""

from dataclasses import dataclass, replace

import numpy as np

from sojourn.common.notices import Notice
from sojourn.common.segments import Segment, segment_name
from sojourn.estimation.maintenance.counts import count
from sojourn.estimation.maintenance.diagnostics import dependence_notice, discreet, risk_set_notices
from sojourn.estimation.maintenance.independence import EntryTest, entry_test
from sojourn.estimation.maintenance.raw import RawLaw, raw_law
from sojourn.records.claims.spells import Spells
from sojourn.settings.maintenance import MaintenanceSettings
from sojourn.settings.selectors import number_for

# The chance of a false alarm of the entry test over a whole fit. It is shared equally between the segments.
ENTRY_TEST_LEVEL = 0.01


@dataclass(frozen=True, eq=False)
class SegmentFit:
    """The raw fit of one segment.

    Attributes:
        spells: Its claims.
        raw: Their raw law.
        day_zero: The raw law of the claims seen from their first day; None unless some are, and others enter later.
        entry: The test that entry is independent of exit; None if it is turned off, or cannot be made.
        dependent: Whether that test fails.
        notices: The weaknesses of the law.
    """

    spells: Spells
    raw: RawLaw
    day_zero: RawLaw | None
    entry: EntryTest | None
    dependent: bool
    notices: tuple[Notice, ...]


def fit_segment(segment: Segment, spells: Spells, settings: MaintenanceSettings, segment_count: int) -> SegmentFit:
    """Fit and check the raw law of one of the `segment_count` segments of a fit."""
    name = segment_name(segment)
    raw = raw_law(spells, settings.method, settings.period)
    max_duration = number_for(settings.max_duration, segment)
    notices = list(risk_set_notices(name, raw, settings.min_at_risk, settings.from_day, max_duration))

    from_start = spells.traits["from_start"]
    day_zero = None
    if from_start.any() and not from_start.all():
        day_zero = raw_law(spells.take(from_start), settings.method, settings.period)

    test = _test_entry(spells, raw, settings) if settings.entry_test else None
    dependent = False
    if test is not None and test.p_value < ENTRY_TEST_LEVEL / segment_count:
        dependent = True
        notices.append(dependence_notice(name, test, raw, day_zero, settings.period))
    notices = discreet(notices, name, spells.weight.sum())
    return SegmentFit(
        spells=spells, raw=raw, day_zero=day_zero, entry=test, dependent=dependent, notices=tuple(notices)
    )


def _test_entry(spells: Spells, raw: RawLaw, settings: MaintenanceSettings) -> EntryTest | None:
    """The methods by period are used where the days within a period mean nothing, so their test does not read them."""
    if settings.method == "exact":
        return entry_test(spells, raw.steps)
    by_period = _in_whole_periods(spells, settings.period)
    if not len(by_period):
        return None
    return entry_test(by_period, count(by_period))


def _in_whole_periods(spells: Spells, period: int) -> Spells:
    """An entrant is compared from the next period on: in its own, it had less time to leave than the others."""
    seen = spells.within(after=np.ceil(spells.entry / period) * period)
    return replace(seen, exit=np.ceil(seen.exit / period) * period)
