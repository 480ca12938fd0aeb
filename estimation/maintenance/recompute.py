"""Each raw law again, by lifelines and from the spells, sharing no counting with the first estimate.

See docs/raw-laws.md.
"""

import warnings
from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from sojourn.bundle.durations import RADIX
from sojourn.common.notices import Notice
from sojourn.common.segments import Segment, segment_name
from sojourn.estimation.maintenance import messages
from sojourn.records.claims.spells import Spells
from sojourn.settings.maintenance import Method

# The two estimates agree if they differ by no more than this, in survivors out of 10,000. Rounding stays far below.
AGREEMENT = 1e-4


def disagreements(differences: Mapping[Segment, float]) -> Iterator[Notice]:
    """A warning for each segment whose two estimates do not agree."""
    for segment, gap in differences.items():
        if np.isnan(gap) or gap > AGREEMENT:
            yield messages.lifelines_disagrees(segment_name(segment), gap)


def largest_difference(spells: Spells, table: pd.DataFrame, method: Method, period: int) -> float:
    """The largest gap between `table` and lifelines' estimate, in survivors out of 10,000.

        gap  = max over periods k of |10,000 × S(k) − the table's survivors(k)|
        S(k) = Π over the steps up to the end of period k of (1 − exits / at risk)

    The steps are days for the exact method, and periods of `period` days for the other two. In a period, the grouped
    method has all its entrants at risk, and the actuarial one counts entrants and censored claims for half.
    """
    periods = table["period"].to_numpy()
    with warnings.catch_warnings():
        # lifelines warns of fractional weights, as Sojourn already has, and of log(0) where a law ends.
        warnings.simplefilter("ignore")
        if method == "exact":
            survival = _kaplan_meier(spells.entry, spells.exit, spells, times=periods * period)
        elif method == "grouped":
            # The grouped method is Kaplan-Meier's on a clock that counts periods.
            periods_before_entry = np.maximum(np.ceil(spells.entry / period) - 1, 0)
            survival = _kaplan_meier(periods_before_entry, np.ceil(spells.exit / period), spells, times=periods)
        else:
            survival = _actuarial(spells, period, periods)
    return float(np.abs(RADIX * survival - table["survivors"].to_numpy()).max())


def _kaplan_meier(entry: np.ndarray, exit_: np.ndarray, spells: Spells, times: np.ndarray) -> np.ndarray:
    """The survival at `times`, for the events and weights of `spells`, with these entries and exits.

    lifelines refuses a risk set that empties, so each unbroken stretch is fitted alone, and their laws are multiplied.

    With the claims at risk at u being those with entry < u ≤ exit, each counted for its weight:

        S(t) = Π over u ≤ t of (1 − exits(u) / at risk(u))
    """
    from lifelines import KaplanMeierFitter

    by_entry = np.argsort(entry, kind="stable")
    latest_exit_so_far = np.maximum.accumulate(exit_[by_entry])
    stretch_starts = np.flatnonzero(entry[by_entry][1:] >= latest_exit_so_far[:-1]) + 1
    survival = np.ones(len(times))
    for rows in np.split(by_entry, stretch_starts):
        fitted = KaplanMeierFitter().fit(
            exit_[rows], spells.event[rows], entry=entry[rows], weights=spells.weight[rows]
        )
        estimate = fitted.survival_function_.iloc[:, 0]
        last_time = fitted.event_table.iloc[-1]
        if last_time["removed"] == last_time["observed"]:
            # With fractional weights, lifelines can leave a rounding residue where everybody exits.
            estimate.iloc[-1] = 0.0
        survival *= estimate.reindex(times, method="ffill").fillna(1).to_numpy()
    return survival


def _actuarial(spells: Spells, period: int, periods: np.ndarray) -> np.ndarray:
    """The actuarial survival at the end of each period. lifelines has no such estimator, so it only does the counting.

        rate = min(1, exits / (present at the start + (entries − censored) / 2))

    The survival is the product of 1 − rate over the periods so far.
    """
    from lifelines.utils import survival_table_from_events

    period_of_entry = np.ceil(spells.entry / period)
    period_of_exit = np.ceil(spells.exit / period)
    counts = survival_table_from_events(period_of_exit, spells.event, period_of_entry, weights=spells.weight)
    counts = counts.reindex(periods, fill_value=0).astype(float)
    exits = counts["observed"]
    net_entries = counts["entrance"] - counts["removed"]
    present_at_start = net_entries.cumsum().shift(1)
    # The censored are taken as removed − exits, since lifelines' own column drops the fraction of a weight.
    exposure = present_at_start + (net_entries + exits) / 2
    rates = (exits / exposure).where(exits > 0, 0).clip(upper=1)
    return (1 - rates).cumprod().to_numpy()
