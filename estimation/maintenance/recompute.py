"""Each raw law again, by lifelines and from the spells, sharing no counting with the first estimate."""

import warnings
from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from sojourn.bundle.durations import RADIX
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.common.segments import Segment, segment_name
from sojourn.records.claims.spells import Spells
from sojourn.settings.maintenance import Method

# In survivors out of 10,000. Rounding alone stays far below.
AGREEMENT = 1e-4


def disagreements(differences: Mapping[Segment, float]) -> Iterator[Notice]:
    for segment, gap in differences.items():
        if not gap <= AGREEMENT:
            text = Phrase(
                "{name}: lifelines gives a law that differs by {gap:.3g} survivors. Do not use this law.",
                "{name} : lifelines donne une loi qui s'écarte de {gap:.3g} survivants. N'utilisez pas cette loi.",
                name=segment_name(segment),
                gap=gap,
            )
            yield Notice("recomputation", text, "serious")


def largest_difference(spells: Spells, table: pd.DataFrame, method: Method, period: int) -> float:
    """The largest gap between the two estimates over all periods, in survivors out of 10,000."""
    with warnings.catch_warnings():
        # lifelines warns of fractional weights, as Sojourn already has, and of log(0) where a law ends.
        warnings.simplefilter("ignore")
        periods = table["period"].to_numpy()
        if method == "exact":
            survival = _kaplan_meier(spells.entry, spells.exit, spells, periods * period)
        elif method == "grouped":
            entry = np.maximum(np.ceil(spells.entry / period) - 1, 0)
            survival = _kaplan_meier(entry, np.ceil(spells.exit / period), spells, periods)
        else:
            survival = _actuarial(spells, period, periods)
    return float(np.abs(RADIX * survival - table["survivors"].to_numpy()).max())


def _kaplan_meier(entry: np.ndarray, exit_: np.ndarray, spells: Spells, times: np.ndarray) -> np.ndarray:
    """lifelines refuses a risk set that empties, so each unbroken stretch is fitted alone and they are multiplied."""
    from lifelines import KaplanMeierFitter

    order = np.argsort(entry, kind="stable")
    gaps = np.flatnonzero(entry[order][1:] >= np.maximum.accumulate(exit_[order])[:-1]) + 1
    survival = np.ones(len(times))
    for rows in np.split(order, gaps):
        weights = spells.weight[rows]
        fitted = KaplanMeierFitter().fit(exit_[rows], spells.event[rows], entry=entry[rows], weights=weights)
        estimate = fitted.survival_function_.iloc[:, 0]
        if fitted.event_table["removed"].iloc[-1] == fitted.event_table["observed"].iloc[-1]:
            # With fractional weights, lifelines can leave a rounding residue where everybody exits.
            estimate.iloc[-1] = 0.0
        survival *= estimate.reindex(times, method="ffill").fillna(1).to_numpy()
    return survival


def _actuarial(spells: Spells, period: int, periods: np.ndarray) -> np.ndarray:
    """lifelines has no actuarial estimator; it recounts the entries, exits and censorings of each period."""
    from lifelines.utils import survival_table_from_events

    first = np.ceil(spells.entry / period)
    counts = survival_table_from_events(np.ceil(spells.exit / period), spells.event, first, weights=spells.weight)
    counts = counts.reindex(periods, fill_value=0).astype(float)
    at_start = (counts["entrance"] - counts["removed"]).cumsum().shift(1)
    # Its own `censored` column drops the fraction of a weight.
    exposure = at_start + (counts["entrance"] - counts["removed"] + counts["observed"]) / 2
    rates = (counts["observed"] / exposure).where(counts["observed"] > 0, 0).clip(upper=1)
    return (1 - rates).cumprod().to_numpy()
