"""A projection from end to end: read the inputs, simulate the shards, add them up, and make the tables."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any

import pandas as pd

from sojourn.bundle.archive import Bundle
from sojourn.common.notices import Notice, Progress, gravest_first, stage, warning_texts, without_repeats
from sojourn.common.plotting import Plot, Splits
from sojourn.common.results import Result
from sojourn.settings.projection import ProjectSettings
from sojourn.simulation.projection import checks
from sojourn.simulation.projection.inputs import Inputs, ScenarioSource, load_inputs
from sojourn.simulation.projection.messages import running as messages
from sojourn.simulation.projection.results.calibration import Replication, replication_of
from sojourn.simulation.projection.results.ledger import ShardTotals
from sojourn.simulation.projection.results.plotting import projection_splits
from sojourn.simulation.projection.results.tables import tables_of
from sojourn.simulation.projection.shards import shards_of
from sojourn.simulation.projection.workers import simulate_shards


@dataclass(frozen=True, eq=False)
class Projection(Result):
    """The result of `project`.

    Attributes:
        flows: The scenario's headcounts and flows, with a row a year: the mean over the replications.
        tables: All that the command writes, by file name without `.csv`. docs/projection.md lists them.
        rejected: The rows of the file of members that could not be used, each with its line and its reason.
        summary: The scenario's name, scheme, start, horizon, sample, replications and seed; the number of people
            `simulated` in a replication; the names of the `reforms`; whether it is `synthetic`; and its `inputs`.
        warnings: What to read before using the figures, in English, the gravest first.
    """

    flows: pd.DataFrame = field(repr=False)
    tables: Mapping[str, pd.DataFrame] = field(repr=False)
    rejected: pd.DataFrame = field(repr=False)
    summary: Mapping[str, Any] = field(repr=False)
    warnings: tuple[str, ...]

    def _shown(self) -> pd.DataFrame:
        return self.flows.loc[:, :"demographic_ratio"]

    def _drawn(self) -> Plot:
        flows = self.tables.get("scenarios", self.flows.assign(scenario=self.summary["name"]))
        balances = flows.pivot(index="year", columns="scenario", values="balance_constant")
        return Plot("Balance, in constant prices", balances[flows["scenario"].unique()])

    def _splits(self) -> Splits:
        return {"scenario": self._drawn, **projection_splits(self.tables)}


@dataclass(frozen=True, eq=False)
class ProjectionRun:
    """The result, with what the command and its report need besides.

    Attributes:
        result: What the user gets.
        inputs: The scenario and its files.
        notices: The warnings and notes in both languages, the gravest first.
        settings: Those that it was computed with.
        group_records: For each row of the table `groups`, how many records of the file of members it rests on.
    """

    result: Projection
    inputs: Inputs
    notices: tuple[Notice, ...]
    settings: ProjectSettings
    group_records: pd.Series


def project_with(
    source: ScenarioSource, settings: ProjectSettings, progress: Progress, bundle: Bundle | None = None
) -> ProjectionRun:
    """Read a scenario and project it. A `bundle` stands in for the laws that it names."""
    return projected(load_inputs(source, settings, progress, bundle), settings, progress)


def projected(inputs: Inputs, settings: ProjectSettings, progress: Progress) -> ProjectionRun:
    """Project inputs that are already read. See docs/projection.md."""
    replications = _replications(inputs, settings, progress)
    tables = tables_of(inputs.assumptions, replications, _simulated_weight(inputs))
    group_records = tables["groups"].pop("records")
    notices = _notices(inputs, replications, tables)
    if inputs.synthetic:
        # These are the tables that `sojourn solvency` reads, and it passes the label on.
        tables |= {name: tables[name].assign(synthetic=1) for name in ("flows", "scenarios") if name in tables}
    rejected_pensioners = inputs.rejected.get("rejected_pensioners")
    if rejected_pensioners is not None and len(rejected_pensioners):
        tables["rejected_pensioners"] = rejected_pensioners

    result = Projection(
        flows=tables["flows"],
        tables=tables,
        rejected=inputs.population.rejected,
        summary=_summary(inputs),
        warnings=warning_texts(notices),
    )
    return ProjectionRun(result._labelled(inputs.synthetic), inputs, notices, settings, group_records)


def _replications(inputs: Inputs, settings: ProjectSettings, progress: Progress) -> list[Replication]:
    """The totals of each replication, which is one run of the whole population with its own random draws.

        total = Σ over intakes of the intake's weight × Σ over shards of its sums

    A shard is a block of people who are simulated together, and an intake is the people of the start or those who join
    in one year. Each intake of entrants is weighted to meet the variant's target, or the reference's in the sums that
    compare the two. A shard is added as it comes back, so that few are ever in memory.
    """
    count = inputs.scenario.replications
    report = stage(progress, messages.simulating(inputs.simulated_people, count))

    def with_progress() -> Iterator[ShardTotals]:
        """Each shard's totals in turn, while reporting the share of the work that is done:

            share = min(1, people simulated so far / (people expected in a replication × replications))

        A shard is a block of people who are simulated together.
        """
        done = 0
        for shard in simulate_shards(inputs.assumptions, shards_of(inputs), settings):
            done += shard.people
            report(messages.share_done(min(done / (inputs.simulated_people * count), 1)))
            yield shard

    by_replication = groupby(with_progress(), key=lambda shard: shard.replication)
    return [replication_of(inputs.assumptions, shards) for _, shards in by_replication]


def _simulated_weight(inputs: Inputs) -> float:
    """The weight of one simulated member, in the mean over the replications.

    Without a sample, every replication has the same people, at their own weights. With one, each has other people,
    whose weight is divided by the share that is sampled, and then by the number of replications.
    """
    scenario = inputs.scenario
    mean_weight = inputs.population.members["_weight"].mean()
    if scenario.sample < 1:
        return mean_weight / scenario.sample / scenario.replications
    return mean_weight


def _notices(inputs: Inputs, replications: list[Replication], tables: Mapping[str, pd.DataFrame]) -> tuple[Notice, ...]:
    notices = [
        *inputs.notices,
        *checks.result_notices(inputs.assumptions, replications, tables),
        *checks.assumption_notices(inputs),
        *checks.scope_notices(inputs),
    ]
    # A file that several variants read would give the same warning for each.
    return gravest_first(without_repeats(notices))


def _summary(inputs: Inputs) -> dict[str, Any]:
    scenario = inputs.scenario
    keys = ("name", "scheme", "start", "horizon", "sample", "replications", "seed")
    return {
        **{key: getattr(scenario, key) for key in keys},
        "simulated": inputs.simulated_people,
        "reforms": [reform.name for reform in scenario.reform],
        "synthetic": inputs.synthetic,
        "inputs": inputs.digests,
    }
