"""The back-test: the retained law as the earlier years would have given it, held against the latest ones.

The cut-off is a date, `--backtest-years` before the window's end. Each claim has its own seniority on that date, its
trait `cutoff`, and on the window's last day, its trait `horizon`. Every figure stops where the earlier law does.

See docs/dossier.md.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from sojourn.bundle.annuities import Annuity
from sojourn.bundle.curves import Curve
from sojourn.bundle.tilts import PASSAGES
from sojourn.common.normal import Z95
from sojourn.common.segments import Segment
from sojourn.estimation.maintenance.cells import exit_cells, rows_of
from sojourn.estimation.maintenance.counts import count
from sojourn.estimation.maintenance.graduation.graduate import graduate
from sojourn.estimation.maintenance.graduation.laws import Graduation
from sojourn.estimation.maintenance.graduation.reference import Reference
from sojourn.estimation.maintenance.raw import raw_law
from sojourn.estimation.ratios import pooled_ratios
from sojourn.records.claims.spells import Spells
from sojourn.settings.maintenance import MaintenanceSettings
from sojourn.settings.selectors import number_for

# On each side of the cut-off.
_FEWEST_EXITS = 30


class RunOff(NamedTuple):
    """What became of the claims that were open at the cut-off. The fields are columns of backtest.csv.

    Attributes:
        open_claims: Their number.
        days_actual: Their days of absence from the cut-off to the window's end.
        days_expected: Those that the earlier law expected.
        days_ratio: Actual over expected days.
        days_lower: The lower end of its 95% interval.
        days_upper: The upper end.
    """

    open_claims: float
    days_actual: float
    days_expected: float
    days_ratio: float
    days_lower: float
    days_upper: float


def backtest(
    segment: Segment,
    spells: Spells,
    graduation: Graduation,
    settings: MaintenanceSettings,
    reference: Reference | None,
    invalidity: int | None,
) -> dict[str, float] | None:
    """One segment's row of backtest.csv: what happened after a cut-off date, over what the earlier data foretold.

    The law is fitted again, with the same settings, on what had happened by the cut-off. Let S be its survival, q(t)
    its chance of exit on day t of a claim, and p(t) that of a passage into invalidity. Let c be a claim's seniority, in
    days, at the cut-off (its trait `cutoff`), and h that at the window's end. The row has three ratios, each with its
    95% interval:

        exits    = the exits after the cut-off / Σ q(t),      over every claim's days at risk t > c
        passages = the passages after the cut-off / Σ p(t),   over the same days
        days     = Σ days of absence from c to h / Σ expected days,   over the claims open at the cut-off

    A claim's expected days are Σ over c < t ≤ h of S(t − 1) / S(c). Claims count for their weight, and every figure
    stops where the earlier law does. A claim that is censored before h is taken to go on as that law expects.

    A law by age takes its smoothing from `graduation`, the retained law. `invalidity` is the code of that cause of
    exit; without one, there are no passages. The result is None if either side of the cut-off has under 30 exits, or if
    the earlier claims allow no law: none is seen before the maximum duration, or none has the age that it needs.
    """
    cutoff = spells.traits["cutoff"]
    before = spells.within(until=cutoff)
    after = spells.within(after=cutoff)
    if before.weight @ before.event < _FEWEST_EXITS or after.weight @ after.event < _FEWEST_EXITS:
        return None
    raw = raw_law(before, settings.method, settings.period)
    max_duration = number_for(settings.max_duration, segment)
    if max_duration and raw.curve.first_day >= max_duration:
        return None
    if settings.by_age and np.isnan(before.traits["age"]).all():
        return None
    earlier_law = graduate(segment, before, raw, settings, reference, invalidity, like=graduation).retained.curve
    row = _later_exits(after, earlier_law) | _run_off(spells, earlier_law)._asdict()
    if invalidity is not None:
        row |= _later_passages(after, earlier_law, invalidity)
        # The earlier law rests on these, so their number tells its own error.
        is_passage = before.event & (before.traits["cause"] == invalidity)
        row["passages_before"] = float(before.weight @ is_passage)
    return row


def _later_exits(after: Spells, law: Curve) -> dict[str, float]:
    """Actual over expected exits after the cut-off, with its interval. With q(t) the law's chance of exit on day t:

        expected = Σ at risk(t) × q(t)
        variance = Σ at risk(t) × q(t) × (1 − q(t))

    The sums are over the days that the law knows, and over ages if it is by age.

    `after` is what is seen of the claims after the cut-off, and each counts for its weight. The 95% interval is Clopper
    and Pearson's, for the A actual exits as a binomial count that has this mean E and this variance V:

        n     = max(E² / (E − V), A)
        lower = the 2.5% quantile of Beta(A, n − A + 1) × n / E,    or 0 if A = 0
        upper = the 97.5% quantile of Beta(A + 1, n − A) × n / E,   or n / E if A = n
    """
    actual = 0.0
    expected = 0.0
    variance = 0.0
    # The traits are dropped so that they are not copied for each age.
    for age_row, claims in replace(after, traits={}).groups(rows_of(law, after)):
        counts = count(claims)
        last_day = min(len(counts.times) - 1, law.last_day)
        # The counts start at day 0, and the daily chances at day 1.
        days = slice(law.first_day + 1, last_day + 1)
        chance = law.daily(age_row)[law.first_day : last_day]
        actual += counts.exits[days].sum()
        expected += counts.at_risk[days] @ chance
        variance += counts.at_risk[days] @ (chance * (1 - chance))
    return _ratio_with_interval(actual, expected, variance)


def _run_off(spells: Spells, law: Curve) -> RunOff:
    """The days of absence of the claims open at the cut-off, against those that a reserve would have held.

    For a claim of seniority c at the cut-off and h at the window's end:

        expected = Σ over c < t ≤ h of S(t − 1) / S(c)
        actual   = the days seen after c, plus those expected up to h if the claim was censored before h
        interval = (Σ actual ± 1.96 × √Σ (actual − expected)²) / Σ expected

    Nothing is discounted, and each claim counts for its weight, whatever its benefit.

    S is the survival of `law` at the claim's age, and seniorities are in days. A claim is open at the cut-off if
    entry < c < exit. It is left out unless c is before the law's last day, and h is capped at that day. The ratio is
    Σ actual / Σ expected, over the claims, and its lower bound is 0 at least.
    """
    cutoff = spells.traits["cutoff"]
    open_claims = spells.take((spells.entry < cutoff) & (cutoff < spells.exit) & (cutoff < law.last_day))
    days_actual = 0.0
    days_expected = 0.0
    squared_errors = 0.0
    for age_row, claims in open_claims.groups(rows_of(law, open_claims)):
        annuity = Annuity(law.daily(age_row))
        start = claims.traits["cutoff"]
        horizon = np.minimum(claims.traits["horizon"], law.last_day)
        expected = annuity.value(start, until=horizon)
        last_seen = np.minimum(claims.exit, horizon)
        # A claim censored before the window ends goes on as the law expects. Stopping it there would favour the law.
        unseen_days = np.where(claims.event, 0, annuity.value(last_seen, until=horizon))
        actual = last_seen - start + unseen_days
        days_actual += claims.weight @ actual
        days_expected += claims.weight @ expected
        squared_errors += claims.weight @ (actual - expected) ** 2
    per_expected_day = 1 / days_expected if days_expected > 0 else np.nan
    half_width = Z95 * np.sqrt(squared_errors)
    return RunOff(
        open_claims=float(open_claims.weight.sum()),
        days_actual=days_actual,
        days_expected=days_expected,
        days_ratio=days_actual * per_expected_day,
        days_lower=max(days_actual - half_width, 0) * per_expected_day,
        days_upper=(days_actual + half_width) * per_expected_day,
    )


def _later_passages(after: Spells, law: Curve, invalidity: int) -> dict[str, float]:
    """Actual over expected passages after the cut-off. They are rare, so their variance is their mean."""
    one_group = np.zeros(len(after), dtype=int)
    cells = exit_cells(after, law, one_group, 1, invalidity, every_day=True)
    actual = cells.actual[PASSAGES].sum()
    expected = cells.expected[PASSAGES].sum()
    columns = _ratio_with_interval(actual, expected, variance=expected)
    return {f"passages_{name}": value for name, value in columns.items()}


def _ratio_with_interval(actual: float, expected: float, variance: float) -> dict[str, float]:
    """The columns actual, expected, ratio, lower and upper."""
    columns = pooled_ratios(*np.array([actual, expected, variance]))
    return {name: float(value) for name, value in columns.items()}
