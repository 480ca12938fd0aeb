"""The classical assumptions: a smoothed table by age and category, and a flat growth rate."""

import numpy as np

from sojourn.bundle.models import Lookup
from sojourn.bundle.yearly import YearlyLaw
from sojourn.estimation.whittaker import whittaker
from sojourn.estimation.workforce.samples import Sample

# Made-up events at the overall rate, spread over the ages, that steady a table resting on a handful.
_PRIOR_EVENTS = 5
_OWN_CURVE, _CREDIBLE = 200, 10
HIGHEST_RATE = 0.95


def fit_classical(sample: Sample) -> YearlyLaw:
    """By age last birthday, or by service where there is no age.

    A category with 200 events has its own curve. Another has the common one, times (actual + 10) / (expected + 10).
    Rates keep the total of events.
    """
    named = {feature.name: feature for feature in sample.features()}
    axis = next((name for name in ("age", "service") if name in named), None)
    if not sample.binary or axis is None:
        category = [named["category"]] if sample.never else []
        return sample.as_law("classical", category, Lookup(None, 0, np.array([[sample.mean]])))
    feature, category = named[axis], [named["category"]] if "category" in named else []
    years = np.arange(int(feature.low), int(feature.high) + 1)
    row = np.nan_to_num(feature.numbers(sample.frame), nan=feature.centre).astype(int) - years[0]
    levels = len(category[0].levels) if category else 1
    cells = row * levels + (category[0].codes(sample.frame) if category else 0)
    events, exposure = (
        np.bincount(cells, each, len(years) * levels).reshape(-1, levels)
        for each in (sample.y * sample.weight, sample.weight)
    )

    common, columns = _curve(events.sum(axis=1), exposure.sum(axis=1)), []
    for actual, exposed in zip(events.T, exposure.T, strict=True):
        credited = common * (actual.sum() + _CREDIBLE) / (exposed @ common + _CREDIBLE)
        columns.append(_curve(actual, exposed) if actual.sum() >= _OWN_CURVE else credited)
    rates = np.column_stack(columns)
    rates *= events.sum() / max((rates * exposure).sum(), 1e-9)
    return sample.as_law(
        "classical", [feature, *category], Lookup(axis, int(years[0]), np.minimum(rates, HIGHEST_RATE))
    )


def _curve(events: np.ndarray, exposure: np.ndarray) -> np.ndarray:
    prior, overall = _PRIOR_EVENTS / len(events), (events.sum() + 0.5) / (exposure.sum() + 1)
    smoothing = None if events.sum() >= 30 else 1e6
    return whittaker((events + prior)[None], (exposure + prior / overall)[None], smoothing=smoothing).rates[0]
