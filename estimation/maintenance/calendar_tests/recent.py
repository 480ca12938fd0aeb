"""The law weighted to recent years of occurrence. See docs/alternatives.md."""

from dataclasses import replace

import numpy as np

from sojourn.bundle.curves import Curve
from sojourn.bundle.durations import DurationLaw
from sojourn.bundle.tilts import band_of
from sojourn.common.months import QUARTERS_A_YEAR
from sojourn.estimation.maintenance.cells import Cells

# A band counts as if this many more exits had followed the pooled law.
_PRIOR_EXITS = 10
_TINY = 1e-9


def recent_law(law: DurationLaw, cells: Cells, half_life: float) -> DurationLaw:
    """The pooled `law`, with its force of exit multiplied, in each segment and band of seniority, by

        factor = (Σ weight × actual + 10) / (Σ weight × expected + 10),   over quarters of occurrence
        weight = ½ ^ (years before the latest quarter to reach that band / half-life)

    The expected exits of each band are first scaled to its actual total. `cells` are [segment, kind of exit, band,
    quarter], and `half_life` is in years.

    Actual and expected are numbers of exits, of all kinds together. Each rate q of the law becomes
    1 − (1 − q) ^ factor.
    """
    actual = cells.actual.sum(axis=1)
    expected = cells.expected.sum(axis=1)
    # With this scaling, equal weights would leave the law as it is.
    expected = expected * (actual.sum(axis=-1, keepdims=True) + _TINY) / (expected.sum(axis=-1, keepdims=True) + _TINY)

    quarters = np.arange(actual.shape[-1])
    latest_quarter = np.where(expected > 0, quarters, 0).max(axis=-1, keepdims=True)
    years_before = np.maximum(latest_quarter - quarters, 0) / QUARTERS_A_YEAR
    weights = 0.5 ** (years_before / half_life)
    factors = ((weights * actual).sum(axis=-1) + _PRIOR_EXITS) / ((weights * expected).sum(axis=-1) + _PRIOR_EXITS)

    curves = {}
    for (segment, curve), factor_by_band in zip(law.curves.items(), factors, strict=True):
        curves[segment] = _with_force_multiplied(curve, factor_by_band)
    return replace(law, curves=curves, method=f"{law.method}, weighted with a {half_life:g}-year half-life")


def _with_force_multiplied(curve: Curve, factor_by_band: np.ndarray) -> Curve:
    """Each rate q, and each draw of it, becomes 1 − (1 − q) ^ factor. Passages keep their share of the exits.

    A rate is that of an interval of days, and takes the factor of the band of seniority that holds its last day. The
    bands are days 1–30, 31–90, 91–180 and so on.
    """
    factors = factor_by_band[band_of(curve.edges[1:])]
    rates = 1 - (1 - curve.rates) ** factors
    passage = None
    if curve.passage is not None:
        passage = curve.passage * np.divide(rates, curve.rates, out=np.ones(rates.shape), where=curve.rates > 0)
    draws = None
    if curve.draws is not None:
        draws = (1 - (1 - curve.draws.astype(float)) ** factors).astype(curve.draws.dtype)
    return replace(curve, rates=rates, passage=passage, draws=draws)
