"""The weaknesses of a raw law that its user must know before relying on it. See docs/raw-laws.md."""

from collections.abc import Iterable, Iterator
from math import ceil

import numpy as np

from sojourn.bundle.durations import RADIX
from sojourn.common.notices import Level, Notice
from sojourn.common.phrases import Text
from sojourn.common.small_groups import is_small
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


def risk_set_notices(
    name: Text, law: RawLaw, min_at_risk: int, from_day: int, max_duration: int | None
) -> Iterator[Notice]:
    """A warning for each way in which the claims at risk are too few to bear the law.

        late start:      the earliest entry is after `from_day`
        empty risk set:  nobody is at risk at some step after the earliest entry
        early zero:      exits / at risk reaches 1 before the last step
        thin risk set:   0 < at risk < `min_at_risk` at some step after the earliest entry
        open tail:       S(T) × (T + 1) > 1% of Σ over t from 0 to T of S(t)

    S is the law's survival and T its last day. Its steps are days or periods, by its method. With periods, the earliest
    entry is rounded down to a whole number of them. The last warning gives the survivors on day T, out of 10,000.

    A thin risk set is only a note if it cannot move a reserve by 1%, as in a far tail or past the maximum duration.
    """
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
        thin_days = _day_ranges(steps, thin)
        # A share of survivors that is read off n claims is uncertain by about 1 / √n.
        before_closing = steps.times <= (max_duration or np.inf)
        fewest = steps.at_risk[thin & before_closing].min(initial=min_at_risk)
        matters = _weight_in_reserves(law, thin_days[0].first, max_duration) / np.sqrt(fewest) > _SERIOUS_SHARE
        yield messages.thin_risk_set(name, min_at_risk, thin_days, matters=matters)

    # The law's mean duration is Σ S(t). The claims that outlast the data account for S(last day) × its days.
    survival = law.curve.survival()
    if survival[-1] * len(survival) > _OPEN_TAIL_SHARE * survival.sum():
        yield messages.open_tail(name, RADIX * survival[-1], law.curve.last_day)


def _weight_in_reserves(law: RawLaw, first_day: int, max_duration: int | None) -> float:
    """The share of a steady portfolio's undiscounted reserve that is paid from `first_day` of seniority on.

        share = Σ over t ≥ first day of t × S(t − 1) / Σ over all t of t × S(t − 1)

    Day t is paid with the chance S(t − 1), and is in the reserve of the claims that began on each of the last t days.
    The sums stop at the maximum duration, if there is one, since the law is closed there.
    """
    paid = law.curve.survival()[:-1][:max_duration]
    weights = np.arange(1, len(paid) + 1) * paid
    return float(weights[first_day - 1 :].sum() / weights.sum())


def discreet(notices: Iterable[Notice], name: Text, claims: float) -> list[Notice]:
    """The notices of a segment of so many claims. If these are too few, no finding gives a figure of theirs."""
    if is_small(claims):
        return [messages.of_a_small_segment(name, notice) for notice in notices]
    return list(notices)


def _empty_risk_set(name: Text, steps: Counts, empty: np.ndarray) -> Notice:
    """The warning that nobody is at risk at the steps marked `empty`. A run of such steps is a gap.

        share after = exits from the first gap on / max(all exits, 1)

    The warning is serious if that share is over 1%. It gives the days of each gap, and the last day of the first.
    """
    gaps = _day_ranges(steps, empty)
    last_step_of_first_gap = np.argmax(empty[:-1] & ~empty[1:])
    share_after = steps.exits[np.argmax(empty) :].sum() / max(steps.exits.sum(), 1)
    return messages.empty_risk_set(name, gaps, ceil(steps.times[last_step_of_first_gap]), _level(share_after))


def _zero_before_entrants(name: Text, steps: Counts, zero_step: int) -> Notice:
    """The warning that the survival falls to zero at step `zero_step`, although other claims enter afterwards.

        later entrants = Σ over the later steps of (exits + censored)

    Nobody outlasts that step, so whoever leaves later has also entered later. The warning is serious if they are over
    1% of all the claims.
    """
    leaving = steps.exits + steps.censored
    later_entrants = leaving[zero_step + 1 :].sum()
    day = steps.times[zero_step]
    return messages.zero_before_entrants(name, day, later_entrants, ceil(day), _level(later_entrants / leaving.sum()))


def _level(share_touched: float) -> Level:
    return "serious" if share_touched > _SERIOUS_SHARE else "warning"


def dependence_notice(name: Text, test: EntryTest, law: RawLaw, day_zero: RawLaw | None, period: int) -> Notice:
    """The warning of a failed entry test, with the gap to the law of the claims seen from day 0 if there is one.

    The warning gives the test's z, and the survivors of both laws, out of 10,000, at the end of period

        shown = max(1, min(⌊365 / period⌋, the last period in which `day_zero` has 30 claims or more at risk))

    `period` is in days. If `day_zero` never has so many, period 1 is shown.
    """
    if day_zero is None:
        return messages.dependent_entry(name, test.z, gap=None)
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
    """Each unbroken run of flagged steps, as days. A step covers the days after the step before it, up to its own.

    With `steps.times` the seniority of each step, in days, a run from step i to step j gives

        first day = ⌊times(i − 1)⌋ + 1
        last day  = ⌈times(j)⌉
    """
    # These come in pairs: the first step of a run, and the step after its last.
    changes = np.flatnonzero(np.diff(np.concatenate([[False], flagged, [False]])))
    ranges = []
    for start, stop in changes.reshape(-1, 2):
        ranges.append(DayRange(first=int(steps.times[start - 1]) + 1, last=ceil(steps.times[stop - 1])))
    return ranges
