"""The weaknesses of a raw law that its user must know before relying on it. See docs/raw-laws.md."""

from collections.abc import Iterator
from math import ceil

import numpy as np

from sojourn.bundle.durations import RADIX
from sojourn.common.notices import Level, Notice
from sojourn.common.phrases import Text
from sojourn.estimation.maintenance import messages
from sojourn.estimation.maintenance.counts import Counts
from sojourn.estimation.maintenance.independence import EntryTest
from sojourn.estimation.maintenance.messages import DayRange
from sojourn.estimation.maintenance.raw import RawLaw

# A fault that touches no more than this share of the data changes little.
_SERIOUS_SHARE = 0.01
# The claims that outlast the data are worth a warning if they make more than this share of the law's mean duration.
_OPEN_TAIL_SHARE = 0.01
# A law is compared with that of the claims seen from day 0 at one year, or sooner if fewer than 30 of them remain.
_COMPARISON_DAY = 365
_ENOUGH_TO_COMPARE = 30


def risk_set_notices(name: Text, law: RawLaw, min_at_risk: int, from_day: int) -> Iterator[Notice]:
    """A warning for each way in which the claims at risk are too few to bear the law."""
    steps = law.steps
    first_day = law.curve.first_day
    after_first_entry = steps.times > first_day
    if first_day > from_day:
        unobserved = ~after_first_entry & (steps.times > from_day)
        yield messages.late_start(name, _day_ranges(steps, unobserved), first_day)

    empty = after_first_entry & (steps.at_risk == 0)
    if empty.any():
        yield _empty_risk_set(name, steps, empty)

    certain_exits = np.flatnonzero(steps.hazard >= 1)
    if len(certain_exits) and certain_exits[0] < len(steps.times) - 1:
        yield _zero_before_entrants(name, steps, certain_exits[0])

    thin = after_first_entry & (steps.at_risk > 0) & (steps.at_risk < min_at_risk)
    if thin.any():
        yield messages.thin_risk_set(name, min_at_risk, _day_ranges(steps, thin))

    # The law's mean duration is Σ S(t). The claims that outlast the data account for S(last day) × its days.
    survival = law.curve.survival()
    if survival[-1] * len(survival) > _OPEN_TAIL_SHARE * survival.sum():
        yield messages.open_tail(name, RADIX * survival[-1], law.curve.last_day)


def _empty_risk_set(name: Text, steps: Counts, empty: np.ndarray) -> Notice:
    """It is serious if over 1% of the exits come after the first gap."""
    gaps = _day_ranges(steps, empty)
    last_step_of_first_gap = np.argmax(empty[:-1] & ~empty[1:])
    share_after = steps.exits[np.argmax(empty) :].sum() / max(steps.exits.sum(), 1)
    return messages.empty_risk_set(name, gaps, ceil(steps.times[last_step_of_first_gap]), _level(share_after))


def _zero_before_entrants(name: Text, steps: Counts, zero_step: int) -> Notice:
    """It is serious if over 1% of the claims enter once the law is zero. They are all those that leave later."""
    leaving = steps.exits + steps.censored
    later_entrants = leaving[zero_step + 1 :].sum()
    day = steps.times[zero_step]
    return messages.zero_before_entrants(name, day, later_entrants, ceil(day), _level(later_entrants / leaving.sum()))


def _level(share_touched: float) -> Level:
    return "serious" if share_touched > _SERIOUS_SHARE else "warning"


def dependence_notice(name: Text, test: EntryTest, law: RawLaw, day_zero: RawLaw | None, period: int) -> Notice:
    """The warning of a failed entry test, with the gap to the law of the claims seen from day 0 if there is one."""
    if day_zero is None:
        return messages.dependent_entry(name, test.z, gap="")
    well_observed = np.flatnonzero(day_zero.table["at_risk"].to_numpy() >= _ENOUGH_TO_COMPARE)
    last_well_observed = well_observed[-1] if len(well_observed) else 1
    shown = max(1, min(_COMPARISON_DAY // period, last_well_observed))
    gap = messages.gap_with_day_zero(
        day=shown * period,
        survivors=law.table["survivors"].iloc[shown],
        day_zero_survivors=day_zero.table["survivors"].iloc[shown],
    )
    return messages.dependent_entry(name, test.z, gap)


def _day_ranges(steps: Counts, flagged: np.ndarray) -> list[DayRange]:
    """Each unbroken run of flagged steps, as days. A step covers the days after the step before it, up to its own."""
    changes = np.flatnonzero(np.diff(np.concatenate([[False], flagged, [False]])))
    ranges = []
    for start, stop in changes.reshape(-1, 2):
        ranges.append(DayRange(first=int(steps.times[start - 1]) + 1, last=ceil(steps.times[stop - 1])))
    return ranges
