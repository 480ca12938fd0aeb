"""The checks on the claims themselves: their rows, their number, and their dates. See docs/dossier.md."""

import numpy as np

from sojourn.bundle import companions
from sojourn.bundle.closures import ClosureDelay
from sojourn.estimation.maintenance.calendar_tests.findings import Findings
from sojourn.estimation.maintenance.details import FitDetails
from sojourn.estimation.maintenance.dossier import messages
from sojourn.estimation.maintenance.dossier.verdicts import Check, judged, not_tested, segment_check, share_check
from sojourn.estimation.maintenance.segment_fit import ENTRY_TEST_LEVEL
from sojourn.records.claims.reading import Claims


def data_checks(details: FitDetails) -> list[Check]:
    """The checks on the claims themselves, in the order of the dossier.

    With the limits of `settings.threshold`, and claims counted for their weight, the data pass

        rejected          if rows rejected / rows read ≤ limit
        implausible ages  if claims with no plausible age / all claims ≤ limit
        overlong          if claims that run over two days past their maximum duration / all claims ≤ limit
        entry             if the test that entry is independent of exit has p ≥ 1% / segments, wherever it is made
        exits             if each segment has exits ≥ limit, or is positioned on a reference table
        end dates         unless piled end dates are counted as exits, or the file seems to lack its open claims
        late closures     if the share of the claims shown as open that have in fact ended is ≤ limit
        trend             if none is found, or if |exit rates of the latest claims / those of the law − 1| ≤ limit

    Where a segment has no maximum duration, the end of the reference table stands for it, if there is one.
    """
    assert details.dossier
    limits = details.settings.threshold
    claims = details.claims
    spells = claims.spells
    all_claims = spells.weight.sum()
    implausible_ages = spells.weight @ np.isnan(spells.traits["age"]) if "age" in spells.traits else None
    return [
        share_check("rejected", claims.audit.rejected, claims.audit.read, limits.rejected),
        share_check("implausible_ages", implausible_ages, all_claims, limits.implausible_ages),
        share_check("overlong", details.dossier.overlong, all_claims, limits.overlong),
        _independent_entry(details),
        _enough_exits(details, limits.exits),
        _end_dates(claims),
        _late_closures(details.calendar, limits.late_closures),
        _trend(details.calendar, limits.trend),
    ]


def _independent_entry(details: FitDetails) -> Check:
    """Passes if, in each segment that could be tested, late entrants leave as the others of the same seniority do."""
    segments = details.segments
    passes = {segment: not fit.dependent for segment, fit in segments.items() if fit.entry}
    return segment_check("entry", messages.p_at_least(ENTRY_TEST_LEVEL / len(segments)), passes, len(segments))


def _enough_exits(details: FitDetails, fewest: int) -> Check:
    """Passes if each segment has so many exits, or else is positioned on a reference table."""
    exits = {segment: fit.raw.table["exits"].sum() for segment, fit in details.segments.items()}
    passes = {
        segment: count >= fewest or details.graduations[segment].position is not None
        for segment, count in exits.items()
    }
    rule = messages.enough_exits_or_positioned(fewest)
    return segment_check("exits", rule, passes, len(exits), messages.fewest(min(exits.values())))


def _end_dates(claims: Claims) -> Check:
    """Fails if piled end dates are counted as exits, or if the file seems to lack its open claims."""
    if claims.observed_to is None:
        return not_tested("end_dates", messages.NO_PILED_ENDS)
    if claims.piled_ends and claims.doubtful_ends:
        finding = messages.pile_counted_as_exits(claims.piled_ends)
    elif claims.piled_ends:
        finding = messages.pile_not_counted_as_exits(claims.piled_ends)
    elif claims.doubtful_ends:
        finding = messages.NO_OPEN_CLAIM
    else:
        finding = messages.NO_PILE_FOUND
    return judged("end_dates", messages.NO_PILED_ENDS, finding, passed=not claims.doubtful_ends)


def _late_closures(calendar: Findings, limit: float) -> Check:
    """Passes if the share of the claims shown as open that have in fact ended is at most `limit`.

    To find no delay is a pass only if the test was strong enough to have seen one.
    """
    rule = messages.share_of_open_claims_at_most(limit)
    delay = calendar.laws.get(companions.CLOSURE_DELAY)
    if not isinstance(delay, ClosureDelay) or calendar.closures is None:
        return not_tested("late_closures", rule)
    if delay.found:
        finding = messages.delay_found(calendar.ended, delay.mean_days)
        return judged("late_closures", rule, finding, passed=calendar.ended <= limit)
    if calendar.closures.weak:
        return not_tested("late_closures", rule, messages.TOO_FEW_EXITS_FOR_A_DELAY)
    return judged("late_closures", rule, messages.no_sign_of_delay(calendar.closures.visible_delay), passed=True)


def _trend(calendar: Findings, limit: float) -> Check:
    """Passes if no trend is found, or if |exit rates of the latest claims / those of the law − 1| ≤ limit.

    The slope is the change in ln(exit rate) for each year of occurrence, and the latest claims are those of the last
    quarter of occurrence. With the sums over segments, kinds of exit and bands of seniority:

        yearly change = exp(slope) − 1
        latest gap    = Σ expected exits × the trend's factor for the last quarter / Σ expected exits − 1
    """
    rule = messages.latest_rates_within(limit)
    trend = calendar.trend
    if trend is None:
        return not_tested("trend", rule)
    yearly_change = np.expm1(trend.slope)
    if not trend.found:
        return judged("trend", rule, messages.trend_within_chance(yearly_change), passed=True)
    latest_gap = trend.latest() - 1
    return judged("trend", rule, messages.trend_found(latest_gap, yearly_change), passed=abs(latest_gap) <= limit)
