"""Weighting each year's entrants so that the scheme meets its target, and adding up the shards of a replication.

Entrants are simulated with a weight of 1. Every sum is linear in the weights, so they can be chosen afterwards.
Intake 0 is the people who are there at the start, and intake t those who join t years later.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from sojourn.simulation.legislation.year_axis import year_index
from sojourn.simulation.projection.inputs import Assumptions
from sojourn.simulation.projection.results.ledger import NamedSums, ShardTotals, Sums
from sojourn.simulation.projection.variants import Variant

# Contributors exceed their target only if they pass it by more than this share, which is beyond errors of rounding.
_TARGET_TOLERANCE = 1e-9


class Calibration(NamedTuple):
    """The weights of one variant, with an entry for the start and for each year up to the horizon.

    Attributes:
        weights: What the sums of each intake are multiplied by. It is 1 for those who are there at the start.
        exceeds_target: Whether contributors are above their target in that year even with no entrants.
    """

    weights: np.ndarray
    exceeds_target: np.ndarray


class Replication(NamedTuple):
    """One run of the whole population. For each variant, its sums over all intakes, and the weights that gave them."""

    sums: list[Sums]
    calibrations: list[Calibration]


def replication_of(assumptions: Assumptions, shards: Iterable[ShardTotals]) -> Replication:
    """Add up the shards of one replication, with the entrants of each variant weighted to meet its target.

        total = Σ over intakes t of weight(t) × Σ over shards of the sums of intake t

    A shard is a block of people. Intake 0 is those who are there at the start, with a weight of 1, and intake t those
    who join t years later. Year after year:

        weight(t) = max(0, target(t) − what earlier intakes give towards it) / what intake t gives, unweighted

    The target is a number of contributors at the year-end, or of entrants in the year. An intake that gives nothing has
    a weight of 0. The sums that compare a variant with the reference take the reference's weights.
    """
    scenario = assumptions.scenario
    intakes = scenario.horizon + 1 - scenario.start
    totals = [Sums(yearly={}, compared={}) for _ in assumptions.variants]
    for shard in shards:
        rows = shard.entry_years - scenario.start
        for total, sums in zip(totals, shard.sums, strict=True):
            _add_to(total.yearly, sums.yearly, rows, intakes)
            _add_to(total.compared, sums.compared, rows, intakes)

    calibrations = [
        calibrate(variant, total.yearly, intakes) for variant, total in zip(assumptions.variants, totals, strict=True)
    ]
    # A comparison must be of the same people, so it takes them at their weights in the reference.
    reference_weights = calibrations[0].weights
    weighted = [
        Sums(_over_intakes(total.yearly, calibration.weights), _over_intakes(total.compared, reference_weights))
        for total, calibration in zip(totals, calibrations, strict=True)
    ]
    return Replication(weighted, calibrations)


def _add_to(totals: NamedSums, sums: NamedSums, rows: np.ndarray, intakes: int) -> None:
    """Add a shard's sums to these rows of the totals, which have a row for every intake."""
    for name, values in sums.items():
        if name not in totals:
            totals[name] = np.zeros((intakes, *values.shape[1:]))
        totals[name][rows] += values


def _over_intakes(sums: NamedSums, weights: np.ndarray) -> NamedSums:
    """Σ over intakes of weight × sum. Unlike a matrix product, einsum adds in the same order on every machine."""
    return {name: np.einsum("i,i...->...", weights, values) for name, values in sums.items()}


def calibrate(variant: Variant, yearly: NamedSums, intakes: int) -> Calibration:
    """The weight of each year's entrants, found year after year, and never negative.

    With a target for contributors, or for the growth of employment:

        weight(t) = (target(t) − contributors of earlier intakes at the end of t) / those of intake t at the end of t

    For employment, target(t) is its index times the contributors of the start. With a target for entrants:

        weight(t) = (target(t) − people of the file who start work in t) / simulated entrants of intake t

    Intake 0 is the people of the file, with a weight of 1, and intake t those who join t years after the start,
    simulated with a weight of 1 each. `yearly` holds their headcounts [intake, year counted from 1920]. A weight is 0
    if its denominator is. A year exceeds its target if earlier intakes alone pass it by more than a billionth of it,
    but a target for entrants is never exceeded. See docs/projection.md.
    """
    start = year_index(variant.economy.start)
    years = slice(start, start + intakes)
    contributors = yearly["contributors"][:, years]
    target = variant.target.values[years]
    if variant.target.kind == "employment":
        target = target * contributors[0, 0]

    weights = np.zeros(intakes)
    weights[0] = 1
    exceeds_target = np.zeros(intakes, dtype=bool)
    for year in range(1, intakes):
        if variant.target.kind == "entrants":
            # The youngest of the file have yet to start work, and count among that year's entrants.
            shortfall = max(target[year] - yearly["entrants"][0, start + year], 0)
            simulated = yearly["entrants"][year].sum()
        else:
            shortfall = target[year] - (weights * contributors[:, year]).sum()
            simulated = contributors[year, year]
        if simulated:
            weights[year] = max(shortfall, 0) / simulated
        exceeds_target[year] = shortfall < -_TARGET_TOLERANCE * target[year]
    return Calibration(weights, exceeds_target)
