"""`project`: a scenario and its reforms, from the files to the tables."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any

import pandas as pd

from sojourn.bundle.archive import Bundle
from sojourn.common.notices import Notice, Progress, gravest_first, stage
from sojourn.common.phrases import Phrase
from sojourn.common.results import Result
from sojourn.records.tables.keyed_tables import unread_notices
from sojourn.settings.projection import ProjectSettings
from sojourn.simulation.mortality import mortality_doubts
from sojourn.simulation.projection.job import Inputs, ScenarioSource, load_inputs
from sojourn.simulation.projection.results import replication_of, tables_of
from sojourn.simulation.projection.shards import Totals
from sojourn.simulation.projection.workers import results_of


@dataclass(frozen=True, eq=False)
class Projection(Result):
    """The result of `project`. `tables` are all that the command writes, by file name without `.csv`."""

    flows: pd.DataFrame = field(repr=False)
    tables: Mapping[str, pd.DataFrame] = field(repr=False)
    rejected: pd.DataFrame = field(repr=False)
    summary: Mapping[str, Any] = field(repr=False)
    warnings: tuple[str, ...]

    def _shown(self) -> pd.DataFrame:
        return self.flows.iloc[:, :9]

    def _drawn(self) -> tuple[str, pd.DataFrame]:
        every = self.tables.get("scenarios", self.flows.assign(scenario=self.summary["name"]))
        return "Balance, in constant prices", every.pivot(index="year", columns="scenario", values="balance_constant")[
            every["scenario"].unique()
        ]


@dataclass(frozen=True, eq=False)
class Workings:
    """The result, with what its report needs besides."""

    result: Projection
    inputs: Inputs
    notices: tuple[Notice, ...]


def project_with(
    source: ScenarioSource, settings: ProjectSettings, progress: Progress, bundle: Bundle | None = None
) -> Workings:
    return projected(load_inputs(source, settings, progress, bundle), settings, progress)


def projected(inputs: Inputs, settings: ProjectSettings, progress: Progress) -> Workings:
    job, scenario, members = inputs.job, inputs.job.scenario, inputs.population.members
    report, total = (
        stage(progress, f"Simulating {inputs.count():,} people, {scenario.replications} times"),
        inputs.count() * scenario.replications,
    )

    def counted() -> Iterator[Totals]:
        done = 0
        for result in results_of(job, inputs.shards(), settings):
            done += result.people
            report(f"{min(done / total, 1):.0%}")
            yield result

    runs = [replication_of(job, results) for _, results in groupby(counted(), lambda result: result.replication)]
    tables, doubts = tables_of(
        job,
        runs,
        members["_weight"].mean() / scenario.sample / scenario.replications
        if scenario.sample < 1
        else members["_weight"].mean(),
    )
    if inputs.synthetic:
        tables |= {name: tables[name].assign(synthetic=1) for name in ("flows", "scenarios") if name in tables}
    tables |= {name: rows for name, rows in inputs.rejected.items() if name != "rejected" and len(rows)}
    notices = gravest_first({str(each): each for each in (*inputs.notices, *doubts, *_cautions(inputs))}.values())
    summary = {
        key: getattr(scenario, key) for key in ("name", "scheme", "start", "horizon", "sample", "replications", "seed")
    }
    summary |= {
        "simulated": inputs.count(),
        "reforms": [each.name for each in scenario.reform],
        "synthetic": inputs.synthetic,
        "inputs": inputs.digests,
    }
    warnings = tuple(str(notice) for notice in notices if notice.level != "note")
    return Workings(
        Projection(tables["flows"], tables, inputs.rejected["rejected"], summary, warnings)._labelled(inputs.synthetic),
        inputs,
        notices,
    )


def _cautions(inputs: Inputs) -> Iterator[Notice]:
    job, scenario = inputs.job, inputs.job.scenario
    civil = job.variants[0].scheme.civil
    yield from mortality_doubts(job.lives.table)
    yield from unread_notices(
        audit for audit in inputs.audits[1 + bool(scenario.pensioners) :] if "year" not in audit.columns
    )
    if names := list(dict.fromkeys(name for each in job.variants for name in each.scheme.unconfirmed)):
        yield Notice(
            "unconfirmed",
            Phrase(
                "These parameters are unconfirmed: {names}.",
                "Ces paramètres ne sont pas confirmés : {names}.",
                names=names,
            ),
        )
    for applies, text, level in (
        (
            civil and not scenario.pensioners,
            Phrase(
                "There is no file of pensioners, so pensions are only those of today's members and entrants.",
                "Sans fichier de pensionnés, les pensions sont seulement celles des affiliés actuels et futurs.",
            ),
            "serious",
        ),
        (
            not civil and bool(scenario.pensioners),
            Phrase(
                "Members past retirement age are given pensions too: nobody must be in both files.",
                "Les affiliés d'âge de retraite reçoivent aussi une pension : nul ne doit figurer dans les deux "
                "fichiers.",
            ),
            "note",
        ),
        (
            scenario.scheme == "oasdi",
            Phrase(
                "There are no benefits for disability, spouses or children, and no income from the tax on benefits.",
                "Il n'y a ni prestations d'invalidité, de conjoint ou d'enfant, ni recettes de l'impôt sur les "
                "pensions.",
            ),
            "warning",
        ),
        (
            "bonus_rate" in inputs.audits[0].columns,
            Phrase(
                "Bonuses are at the rates of the bundle or of grids, by grade, not at each member's bonus_rate.",
                "Les primes suivent les taux par grade du bundle ou de grids, non le bonus_rate de chaque affilié.",
            ),
            "note",
        ),
        (
            not scenario.reversion,
            Phrase(
                "There is no [reversion], so no death leaves a pension.",
                "Sans [reversion], aucun décès ne laisse de pension.",
            ),
            "warning",
        ),
        (
            scenario.replications == 1,
            Phrase(
                "With one replication, the Monte Carlo error is unknown.",
                "Avec une seule réplication, l'erreur de Monte-Carlo est inconnue.",
            ),
            "note",
        ),
        (
            civil and bool(scenario.credited),
            Phrase(
                "Only leave after the start is costed: earlier leave is in the quarters that the file gives.",
                "Seuls les congés postérieurs au départ sont chiffrés : les autres sont dans les trimestres du "
                "fichier.",
            ),
            "warning",
        ),
    ):
        if applies:
            yield Notice("scenario", text, level)  # type: ignore[arg-type]
