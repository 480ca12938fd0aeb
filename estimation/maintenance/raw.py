"""The raw law of one segment: product-limit estimates, Greenwood bounds and residual expectations."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from sojourn.bundle.durations import RADIX, Curve
from sojourn.common.normal import Z95
from sojourn.estimation.maintenance.counts import Counts, count
from sojourn.records.claims.spells import Spells
from sojourn.settings.maintenance import Method


@dataclass(frozen=True, eq=False)
class RawLaw:
    """`steps` are the counts that the estimate multiplies over: by day if exact, else by period."""

    table: pd.DataFrame
    curve: Curve
    steps: Counts


def raw_law(spells: Spells, method: Method = "exact", period: int = 30) -> RawLaw:
    """S(t) = product over steps u <= t of (1 − exits(u) / at risk(u)), read at the end of each period.

    Period k is days (period × (k − 1), period × k].
    """
    counts = count(spells)
    periods = _by_period(counts, period, exact=method == "exact")
    if method == "exact":
        steps = counts
    elif method == "grouped":
        steps = periods
    else:
        late = np.concatenate([[0], periods.entries[1:]])
        # Half a period of exposure can be less than the exits; the rate is then capped at 1.
        exposure = np.maximum(periods.at_risk - (late + periods.censored) / 2, periods.exits)
        steps = replace(periods, at_risk=exposure)
    return RawLaw(_table(periods, steps, counts.first_day), _curve(steps, counts, method, period), steps)


def on_periods(spells: Spells, period: int) -> Spells:
    """The spells as the grouped method sees them: from the start of their first period to the end of their last."""
    entry = np.maximum(np.ceil(spells.entry / period) - 1, 0) * period
    return replace(spells, entry=entry, exit=np.ceil(spells.exit / period) * period)


def _by_period(counts: Counts, period: int, *, exact: bool) -> Counts:
    """Period 0 holds the claims seen from day 0.

    A claim that enters at the very end of a period is first at risk in the next, and the exact table shows it there.
    The other methods follow the paper, and count it in the period that ends.
    """
    ending = np.ceil(counts.times / period).astype(int)
    size = ending[-1] + 1
    postponed = exact & (counts.times % period == 0) & (counts.times > 0)
    entries = np.bincount(ending + postponed, counts.entries, size)[:size]
    edges = np.arange(size) * float(period)
    at_start = counts.at_risk[np.searchsorted(counts.times, edges[:-1], "right")]
    at_risk = np.append(entries[0], at_start + np.bincount(ending, counts.entries * ~postponed)[1:])
    exits = np.bincount(ending, counts.exits)
    # With fractional weights, rounding must not leave a sliver surviving a certain exit.
    at_risk = np.where(at_risk <= exits * (1 + 1e-13), exits, at_risk)
    return Counts(edges, entries, exits, np.bincount(ending, counts.censored), at_risk)


def _table(periods: Counts, steps: Counts, first_day: float) -> pd.DataFrame:
    read_at = np.searchsorted(steps.times, periods.times, "right") - 1
    staying = 1 - steps.hazard
    survival = np.cumprod(staying)[read_at]
    within = np.multiply.reduceat(staying, np.append(0, read_at[:-1] + 1))
    with np.errstate(divide="ignore", invalid="ignore"):
        greenwood = np.where(steps.exits > 0, steps.exits / (steps.at_risk * (steps.at_risk - steps.exits)), 0)
        margin = np.where(survival < 1, Z95 * np.sqrt(np.cumsum(greenwood)[read_at]) / np.log(survival), 0)
        later = np.append(np.cumsum(survival[:0:-1])[::-1], 0)
        residual = later / survival
    with np.errstate(over="ignore"):
        lower, upper = (np.where(survival > 0, survival ** np.exp(sign * margin), np.nan) for sign in (-1, 1))
    observed = (periods.at_risk > 0) & (periods.times > first_day)
    return pd.DataFrame(
        {
            "period": np.arange(len(survival)),
            "entries": np.append(0, periods.entries[1:]),
            "exits": periods.exits,
            "censored": periods.censored,
            "at_risk": periods.at_risk,
            "exit_rate": np.where(observed, 1 - within, np.where(periods.times > 0, np.nan, 0)),
            "survivors": RADIX * survival,
            "lower": RADIX * lower,
            "upper": RADIX * upper,
            # Before anybody is observed, what remains of a claim is not known.
            "residual": np.where(periods.times + periods.times[1] > first_day, residual, np.nan),
        }
    )


def _curve(steps: Counts, counts: Counts, method: Method, period: int) -> Curve:
    if method != "exact":
        first_day = int(counts.first_day // period * period)
        return Curve(steps.times.astype(np.int32), steps.hazard[None, 1:], first_day, at_risk=steps.at_risk[None, 1:])
    day = np.ceil(steps.times).astype(int)
    starts = np.flatnonzero(np.diff(day)) + 1
    rates = steps.hazard[1:] if len(starts) == len(day) - 1 else 1 - np.multiply.reduceat(1 - steps.hazard, starts)
    at_risk = np.maximum.reduceat(steps.at_risk, starts)
    return Curve(np.arange(day[-1] + 1, dtype=np.int32), rates[None], int(counts.first_day), at_risk=at_risk[None])
