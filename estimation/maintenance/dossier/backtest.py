"""The back-test: the retained law as the earlier years would have given it, held against the latest ones."""

from dataclasses import replace

import numpy as np

from sojourn.bundle.annuities import Annuity
from sojourn.bundle.durations import Curve
from sojourn.bundle.tilts import PASSAGES
from sojourn.common.normal import Z95
from sojourn.common.segments import Segment
from sojourn.estimation.maintenance.cells import exit_cells, rows_of
from sojourn.estimation.maintenance.counts import count
from sojourn.estimation.maintenance.graduation.graduate import Graduation, graduate
from sojourn.estimation.maintenance.graduation.reference import Reference
from sojourn.estimation.maintenance.raw import raw_law
from sojourn.estimation.ratios import pooled_ratios
from sojourn.records.claims.spells import Spells
from sojourn.settings.maintenance import MaintenanceSettings
from sojourn.settings.selectors import number_for

_FEWEST_EXITS = 30


def backtest(
    segment: Segment,
    spells: Spells,
    graduation: Graduation,
    settings: MaintenanceSettings,
    reference: Reference | None,
    invalidity: int | None,
) -> dict[str, float] | None:
    """Exits and passages after the cut-off against the earlier law; and the run-off of the claims open at the cut-off,
    in days of absence. All stop where that law does. None if either side has too few exits.

    The earlier law is by age if the retained one is. It then takes its smoothing from `graduation`.
    """
    cutoff = spells.traits["cutoff"]
    before, after = spells.within(until=cutoff), spells.within(after=cutoff)
    if min(side.weight @ side.event for side in (before, after)) < _FEWEST_EXITS:
        return None
    raw = raw_law(before, settings.method, settings.period)
    if raw.curve.first_day >= (number_for(settings.max_duration, segment) or np.inf):
        return None
    if settings.by_age and np.isnan(before.traits["age"]).all():
        return None
    earlier = graduate(segment, before, raw, settings, reference, invalidity, like=graduation)
    curve = earlier.retained.curve
    figures = _later_exits(after, curve) | _run_off(spells, curve)
    if invalidity is not None:
        figures |= _later_passages(before, after, curve, invalidity)
    return figures


def _later_exits(after: Spells, curve: Curve) -> dict[str, float]:
    actual = expected = variance = 0.0
    for row, own in replace(after, traits={}).groups(rows_of(curve, after)):
        counts = count(own)
        days = slice(curve.first_day + 1, min(len(counts.times), curve.last_day + 1))
        at_risk = counts.at_risk[days]
        hazard = curve.daily(row)[days.start - 1 : max(days.stop - 1, 0)]
        actual += counts.exits[days].sum()
        expected += at_risk @ hazard
        variance += at_risk @ (hazard * (1 - hazard))
    return {name: float(value) for name, value in pooled_ratios(*np.array([actual, expected, variance])).items()}


def _run_off(spells: Spells, curve: Curve) -> dict[str, float]:
    cutoff = spells.traits["cutoff"]
    running = spells.take((spells.entry < cutoff) & (cutoff < spells.exit) & (cutoff < curve.last_day))
    days_actual = days_expected = squares = 0.0
    for row, own in running.groups(rows_of(curve, running)):
        start = own.traits["cutoff"]
        annuity = Annuity(curve.daily(row))
        until = np.minimum(own.traits["horizon"], curve.last_day)
        expected = annuity.value(start, until=until)
        seen = np.minimum(own.exit, until)
        # A claim censored before the window ends goes on as the law expects. Stopping it there would favour the law.
        actual = seen - start + np.where(own.event, 0, annuity.value(seen, until=until))
        days_actual += own.weight @ actual
        days_expected += own.weight @ expected
        squares += own.weight @ (actual - expected) ** 2
    scale = 1 / days_expected if days_expected > 0 else np.nan
    margin = Z95 * np.sqrt(squares)
    return {
        "open_claims": float(running.weight.sum()),
        "days_actual": days_actual,
        "days_expected": days_expected,
        "days_ratio": days_actual * scale,
        "days_lower": max(days_actual - margin, 0) * scale,
        "days_upper": (days_actual + margin) * scale,
    }


def _later_passages(before: Spells, after: Spells, curve: Curve, invalidity: int) -> dict[str, float]:
    """`passages_before` are those that the earlier law rests on, which tell its own error."""
    cells = exit_cells(after, curve, np.zeros(len(after), dtype=int), 1, invalidity, every_day=True)
    actual = cells.actual[PASSAGES].sum()
    expected = cells.expected[PASSAGES].sum()
    figures = {f"passages_{name}": float(value) for name, value in pooled_ratios(actual, expected, expected).items()}
    passed = before.event & (before.traits["cause"] == invalidity)
    return figures | {"passages_before": float(before.weight @ passed)}
