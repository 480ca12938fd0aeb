"""The law weighted to recent years of occurrence."""

from dataclasses import replace

import numpy as np

from sojourn.bundle.durations import Curve, DurationLaw
from sojourn.bundle.tilts import band_of
from sojourn.estimation.maintenance.cells import Cells

# A band counts as if this many more exits had followed the pooled law.
_PRIOR_EXITS = 10


def recent_law(law: DurationLaw, cells: Cells, half_life: float) -> DurationLaw:
    """In each band of seniority, the force of exit is multiplied by weighted actual over weighted expected exits.

    The weight of a claim halves with every `half_life` years between its occurrence and the latest to reach that band.
    """
    actual = cells.actual.sum(axis=1)
    expected = cells.expected.sum(axis=1)
    expected = expected * (actual.sum(axis=-1, keepdims=True) + 1e-9) / (expected.sum(axis=-1, keepdims=True) + 1e-9)
    quarters = np.arange(actual.shape[-1])
    latest = np.where(expected > 0, quarters, 0).max(axis=-1, keepdims=True)
    weights = 0.5 ** (np.maximum(latest - quarters, 0) / 4 / half_life)
    factors = ((weights * actual).sum(axis=-1) + _PRIOR_EXITS) / ((weights * expected).sum(axis=-1) + _PRIOR_EXITS)
    curves = {segment: _scaled(curve, own) for (segment, curve), own in zip(law.curves.items(), factors, strict=True)}
    return replace(law, curves=curves, method=f"{law.method}, weighted with a {half_life:g}-year half-life")


def _scaled(curve: Curve, by_band: np.ndarray) -> Curve:
    """Passages keep their share of the exits."""
    factors = by_band[band_of(curve.edges[1:])]
    rates = 1 - (1 - curve.rates) ** factors
    change = np.divide(rates, curve.rates, out=np.ones(rates.shape), where=curve.rates > 0)
    passage = None if curve.passage is None else curve.passage * change
    draws = None if curve.draws is None else (1 - (1 - curve.draws.astype(float)) ** factors).astype(curve.draws.dtype)
    return replace(curve, rates=rates, passage=passage, draws=draws)
