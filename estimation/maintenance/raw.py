"""The raw law of one segment: product-limit estimates, Greenwood bounds and residual durations.

Period k is the days (period × (k − 1), period × k], and period 0 is the instant at which claims begin.
See docs/raw-laws.md.
"""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from sojourn.bundle.curves import Curve
from sojourn.bundle.durations import RADIX
from sojourn.common.normal import Z95
from sojourn.estimation.maintenance.counts import Counts, count
from sojourn.records.claims.spells import Spells
from sojourn.settings.maintenance import Method

# The relative error that a sum of fractional weights may carry.
_ROUNDING = 1e-13


@dataclass(frozen=True, eq=False)
class RawLaw:
    """A law that is read off the data, with no smoothing.

    Attributes:
        table: One row for each period, as in maintenance.csv.
        curve: The law as the bundle stores it.
        steps: The counts that the estimate multiplies over: by day for the exact method, and by period for the others.
    """

    table: pd.DataFrame
    curve: Curve
    steps: Counts


def raw_law(spells: Spells, method: Method = "exact", period: int = 30) -> RawLaw:
    """The product-limit estimate of the chance that a claim lasts more than t days:

        S(t) = Π over steps u ≤ t of (1 − exits(u) / at risk(u))

    - exact: the steps are days. This is the Kaplan-Meier estimate with delayed entry.
    - grouped: the steps are periods, and all who enter in a period are at risk for the whole of it.
    - actuarial: likewise, but entrants and censored claims count for half.

    `period` is in days. In the exact method, a claim is at risk on day u if entry < u ≤ exit. In the actuarial one,

        at risk = max(present at the start + entrants / 2 − censored / 2, exits)

    Claims count for their weight. The result has the law as a table by period, as a curve, and the counts of its steps.
    """
    by_day = count(spells)
    by_period = _by_period(by_day, period, exact=method == "exact")
    if method == "exact":
        steps = by_day
        curve = _daily_curve(by_day)
    else:
        steps = by_period if method == "grouped" else replace(by_period, at_risk=_actuarial_exposure(by_period))
        curve = _curve_by_period(steps, first_day=int(by_day.first_day // period * period))
    return RawLaw(table=_table(by_period, steps, by_day.first_day), curve=curve, steps=steps)


def on_periods(spells: Spells, period: int) -> Spells:
    """The spells as the grouped method sees them: from the start of their first period to the end of their last.

    With `period`, entries and exits all in days:

        entry = max(⌈entry / period⌉ − 1, 0) × period
        exit  = ⌈exit / period⌉ × period
    """
    periods_before_entry = np.maximum(np.ceil(spells.entry / period) - 1, 0)
    period_of_exit = np.ceil(spells.exit / period)
    return replace(spells, entry=periods_before_entry * period, exit=period_of_exit * period)


def _by_period(by_day: Counts, period: int, *, exact: bool) -> Counts:
    """The counts of each period. Period 0 holds the claims that are seen from day 0.

        at risk(k) = the claims present as period k begins + those that enter during it

    A claim that enters at the very end of a period is first at risk in the next, and the exact table shows it there.
    The other methods follow the DEXIA Sofaxis paper, and count it in the period that ends.

    Period k is the days (period × (k − 1), period × k]. Its entries, exits and censorings are the sums of those of its
    days in `by_day`, whose `times` are seniorities in days.
    """
    period_of_day = np.ceil(by_day.times / period).astype(int)
    size = period_of_day[-1] + 1
    period_ends = np.arange(size) * float(period)
    if exact:
        shown_in_next = (by_day.times % period == 0) & (by_day.times > 0)
    else:
        shown_in_next = np.zeros(len(by_day.times), dtype=bool)
    period_of_entry = np.where(shown_in_next, period_of_day + 1, period_of_day)
    entries = np.bincount(period_of_entry, by_day.entries, size)[:size]
    exits = np.bincount(period_of_day, by_day.exits)
    censored = np.bincount(period_of_day, by_day.censored)

    present_at_start = by_day.at_risk[np.searchsorted(by_day.times, period_ends[:-1], "right")]
    # Those that are shown in the next period are already among the claims present at its start.
    entering_during = np.bincount(period_of_day, np.where(shown_in_next, 0, by_day.entries))[1:]
    at_risk = np.append(entries[0], present_at_start + entering_during)
    # With fractional weights, rounding must not leave a sliver surviving a certain exit.
    at_risk = np.where(at_risk <= exits * (1 + _ROUNDING), exits, at_risk)
    return Counts(times=period_ends, entries=entries, exits=exits, censored=censored, at_risk=at_risk)


def _late_entries(by_period: Counts) -> np.ndarray:
    """The entries of each period, without the claims seen from day 0."""
    return np.append(0, by_period.entries[1:])


def _actuarial_exposure(by_period: Counts) -> np.ndarray:
    """The exposure of each period, which is never less than its exits, so that no rate is above 1:

        exposure = max(at risk − (entries + censored) / 2, exits)

    The claims seen from day 0 are no entries: they count in full.
    """
    return np.maximum(by_period.at_risk - (_late_entries(by_period) + by_period.censored) / 2, by_period.exits)


def _table(by_period: Counts, steps: Counts, first_day: float) -> pd.DataFrame:
    """The law at the end of each period, for 10,000 claims, beside the counts `by_period`.

        S(k)         = Π over the steps u up to the end of period k of (1 − exits(u) / at risk(u))
        survivors(k) = 10,000 × S(k)
        exit rate(k) = 1 − Π over the steps u of period k of (1 − exits(u) / at risk(u))
        lower, upper = 10,000 × S(k) ^ exp(∓ 1.96 × √V(k) / ln S(k))
        residual(k)  = Σ over j > k of S(j) / S(k),   in periods

    `steps` are days or periods, by the method. V(k) is Greenwood's Σ exits / (at risk × (at risk − exits)), over the
    same steps as S(k). `first_day` is the earliest entry, in days. A period that ends by then, or that has nobody at
    risk, has no exit rate, but period 0 has a rate of 0. There is no residual if the next period also ends by then. The
    column of entries leaves out the claims seen from day 0.
    """
    period_ends = by_period.times
    last_step = np.searchsorted(steps.times, period_ends, "right") - 1
    first_step = np.append(0, last_step[:-1] + 1)
    staying = 1 - steps.hazard
    survival = np.cumprod(staying)[last_step]
    lower, upper = _greenwood_bounds(survival, steps, last_step)

    is_observed = (by_period.at_risk > 0) & (period_ends > first_day)
    exit_rate = np.where(is_observed, 1 - np.multiply.reduceat(staying, first_step), np.nan)
    exit_rate[0] = 0
    # What remains of a claim is not known as long as nobody is observed in the next period.
    period = period_ends[1]
    residual = np.where(period_ends + period > first_day, residual_periods(survival), np.nan)
    return pd.DataFrame(
        {
            "period": np.arange(len(survival)),
            "entries": _late_entries(by_period),
            "exits": by_period.exits,
            "censored": by_period.censored,
            "at_risk": by_period.at_risk,
            "exit_rate": exit_rate,
            "survivors": RADIX * survival,
            "lower": RADIX * lower,
            "upper": RADIX * upper,
            "residual": residual,
        }
    )


def _greenwood_bounds(survival: np.ndarray, steps: Counts, last_step: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The lower and upper 95% log-log bounds of `survival`, which is read after each `last_step`. NaN where it is 0.

        variance of ln S = Σ over steps of exits / (at risk × (at risk − exits))
        bounds           = S ^ exp(∓ 1.96 × √variance / ln S)

    The variance is Greenwood's. Both bounds are 1 as long as S is.
    """
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        terms = np.where(steps.exits > 0, steps.exits / (steps.at_risk * (steps.at_risk - steps.exits)), 0)
        variance = np.cumsum(terms)[last_step]
        margin = np.where(survival < 1, Z95 * np.sqrt(variance) / np.log(survival), 0)
        lower = np.where(survival > 0, survival ** np.exp(-margin), np.nan)
        upper = np.where(survival > 0, survival ** np.exp(margin), np.nan)
    return lower, upper


def residual_periods(survival: np.ndarray) -> np.ndarray:
    """The whole periods that a claim still open at the end of each period can expect, as far as the table goes.

        residual(k) = Σ over j > k of S(j) / S(k),   and NaN where S(k) = 0

    Periods run along the last axis of `survival`.
    """
    from_each_period_on = np.cumsum(survival[..., ::-1], axis=-1)[..., ::-1]
    after_each_period = np.zeros(survival.shape)
    after_each_period[..., :-1] = from_each_period_on[..., 1:]
    return np.divide(after_each_period, survival, out=np.full(survival.shape, np.nan), where=survival > 0)


def _curve_by_period(steps: Counts, first_day: int) -> Curve:
    """One rate for each period. A curve has a row for each age, hence the single row here."""
    return Curve(
        edges=steps.times.astype(np.int32),
        rates=steps.hazard[None, 1:],
        first_day=first_day,
        at_risk=steps.at_risk[None, 1:],
    )


def _daily_curve(steps: Counts) -> Curve:
    """One rate for each day. Where fractional times put several steps in a day, its rate is 1 − Π (1 − their rates).

    The rate of a step, `steps.hazard`, is exits / at risk. Day d holds the steps whose seniority is in (d − 1, d], and
    its number at risk is the largest of theirs. The curve has a single row, for all ages.
    """
    day_of_step = np.ceil(steps.times).astype(int)
    first_step_of_day = np.flatnonzero(np.diff(day_of_step)) + 1
    one_step_a_day = len(first_step_of_day) == len(day_of_step) - 1
    rates = steps.hazard[1:] if one_step_a_day else 1 - np.multiply.reduceat(1 - steps.hazard, first_step_of_day)
    return Curve(
        edges=np.arange(day_of_step[-1] + 1, dtype=np.int32),
        rates=rates[None],
        first_day=int(steps.first_day),
        at_risk=np.maximum.reduceat(steps.at_risk, first_step_of_day)[None],
    )
