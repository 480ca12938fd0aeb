"""The tables of a projection: means over its replications, with their Monte Carlo errors."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from sojourn.common.stacking import stacked
from sojourn.simulation.projection.inputs import Assumptions
from sojourn.simulation.projection.results.calibration import Replication
from sojourn.simulation.projection.results.credited import credited_tables
from sojourn.simulation.projection.results.flows import flows_of, headcounts_of
from sojourn.simulation.projection.results.ledger import NamedSums
from sojourn.simulation.projection.results.winners import groups_table


class _Estimate(NamedTuple):
    """A table by year: its mean over the replications, and the standard error of that mean."""

    mean: pd.DataFrame
    error: pd.DataFrame


def tables_of(
    assumptions: Assumptions, replications: Sequence[Replication], simulated_weight: float
) -> dict[str, pd.DataFrame]:
    """Every table, by file name without `.csv`. `simulated_weight` is the weight of one simulated person."""
    scenario = assumptions.scenario
    # For the reference and each reform, the flows of each replication.
    flows: dict[str, list[pd.DataFrame]] = {}
    groups: dict[str, pd.DataFrame] = {}
    for position, variant in enumerate(assumptions.variants):
        if not variant.uncredited:
            sums = [replication.sums[position] for replication in replications]
            flows[variant.name] = [flows_of(variant, one_run.yearly, scenario.horizon) for one_run in sums]
            compared = _mean_sums([one_run.compared for one_run in sums])
            groups[variant.name] = groups_table(compared, assumptions.deaths.categories, simulated_weight)

    estimates = {name: _estimate(runs) for name, runs in flows.items()}
    means = {name: _after_start(estimate.mean) for name, estimate in estimates.items()}
    tables = {
        "flows": means[scenario.name],
        "errors": stacked({name: _after_start(estimate.error) for name, estimate in estimates.items()}, "scenario"),
        "headcounts": stacked({name: headcounts_of(estimate.mean) for name, estimate in estimates.items()}, "scenario"),
        "groups": stacked(groups, "scenario"),
    }
    if scenario.reform:
        gaps = {reform.name: _gap(flows[reform.name], flows[scenario.name]) for reform in scenario.reform}
        tables["scenarios"] = stacked(means, "scenario")
        tables["differences"] = stacked({name: _after_start(gap.mean) for name, gap in gaps.items()}, "scenario")
        tables["difference_errors"] = stacked({name: _after_start(gap.error) for name, gap in gaps.items()}, "scenario")
    if scenario.credited:
        # The variant without credited periods is the last.
        compared = _mean_sums([replication.sums[-1].compared for replication in replications])
        years = tables["flows"]["year"].to_numpy()
        tables |= credited_tables(compared, assumptions.variants[-1], scenario.credited, years)
    return tables


def _estimate(runs: Sequence[pd.DataFrame]) -> _Estimate:
    """The mean of each figure over n independent replications, and its standard error:

        error = sample standard deviation / √n

    A replication in which the figure is NaN does not count. The error is NaN with one replication.
    See docs/projection.md.
    """
    by_year = pd.concat(runs).groupby("year")
    return _Estimate(by_year.mean(), by_year.sem())


def _gap(reformed: Sequence[pd.DataFrame], reference: Sequence[pd.DataFrame]) -> _Estimate:
    """A reform less the reference. Both share the draws of a replication, so the error of their gap is small."""
    return _estimate([after - before for after, before in zip(reformed, reference, strict=True)])


def _mean_sums(runs: Sequence[NamedSums]) -> NamedSums:
    """The mean of each sum over the replications."""
    means = {}
    for name in runs[0]:
        means[name] = np.mean([sums[name] for sums in runs], axis=0)
    return means


def _after_start(by_year: pd.DataFrame) -> pd.DataFrame:
    """Without the row of the start, and with the year as a column."""
    return by_year[1:].reset_index()
