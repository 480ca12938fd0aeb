"""`sojourn project`: the long-term projection of a pension scheme."""

from collections.abc import Mapping
from dataclasses import replace
from math import ceil
from pathlib import Path
from typing import TYPE_CHECKING, Any

from sojourn.common.notices import quiet
from sojourn.common.phrases import Phrase
from sojourn.reports.projection.section_names import section_names
from sojourn.settings.projection import ProjectSettings, Scenario
from sojourn.workbench.drafting.kinds import SettingsFile
from sojourn.workbench.steps import careers_fit
from sojourn.workbench.steps.inspection import Checked, Inspection
from sojourn.workbench.steps.step import Argument, Command, Step
from sojourn.workbench.steps.task import Product, Task

if TYPE_CHECKING:
    from sojourn.simulation.diff.measures import Measure
    from sojourn.simulation.projection.projection import ProjectionRun
    from sojourn.workbench.study.file import Study
    from sojourn.workbench.study.plan import Plan

SCENARIO = SettingsFile("scenario", key="population", french="un scénario", is_input=True)
# A check projects about so many people, once.
_PEOPLE_REHEARSED = 20_000


def run(task: Task[ProjectSettings]) -> Product:
    """Project the scenario and its reforms."""
    from sojourn.simulation.projection.projection import project_with

    outcome = project_with(task.source, task.settings, task.progress, task.bundle)
    return present(outcome, task)


def present(outcome: "ProjectionRun", task: Task[ProjectSettings]) -> Product:
    """The headline gives the last year of the scenario itself."""
    result = outcome.result
    # The files of people come first: the members, then any pensioners. The side tables follow them.
    files_of_people = 1 if outcome.inputs.pensioners is None else 2
    audits = outcome.inputs.audits[:files_of_people]
    product = Product.of(result.tables, outcome.notices, audits, result.rejected, result.summary)
    if task.output.report:
        from sojourn.reports.projection.report import projection_report

        product.add_report(projection_report(outcome), task)
    last_year = result.flows.iloc[-1]
    headline = Phrase(
        "In {year}: {contributors:spoken} contributors, {retirees:spoken} retirees, a balance of {balance:spoken} at "
        "{start} prices",
        "En {year}, cotisants : {contributors:spoken} ; retraités : {retirees:spoken} ; solde technique : "
        "{balance:spoken} aux prix de {start}",
        start=str(result.summary["start"]),
        year=str(result.summary["horizon"]),
        contributors=last_year["contributors"],
        retirees=last_year["retirees"],
        balance=last_year["balance_constant"],
    )
    product.headline.append(headline)
    return product


def currency_of(summary: Mapping[str, Any]) -> str:
    """What the flows of a projection with this summary are in."""
    from sojourn.simulation.pensions.currency import currency_of_scheme

    return currency_of_scheme(summary["scheme"])


def rehearse(task: Task[ProjectSettings], rows: int) -> Product | None:
    """Project one replication of a sample, in this process. A check does not call on a cluster."""
    from sojourn.simulation.projection.inputs import load_inputs
    from sojourn.simulation.projection.projection import projected

    inputs = load_inputs(task.source, task.settings, quiet, task.bundle)
    if task.settings.scheduler:
        return None
    share = min(1, _PEOPLE_REHEARSED / inputs.simulated_people)
    scenario = inputs.scenario.model_copy(update={"replications": 1, "sample": inputs.scenario.sample * share})
    inputs = replace(
        inputs,
        assumptions=replace(inputs.assumptions, scenario=scenario),
        entrants_a_year=ceil(inputs.entrants_a_year * share),
    )
    outcome = projected(inputs, task.lightened(workers=1).settings, quiet)
    return Product.of(outcome.result.tables, outcome.notices, audits=(), summary=outcome.result.summary)


def plan_step(settings: ProjectSettings, plan: "Plan") -> ProjectSettings:
    """A wrong key in the scenario is refused now, and not after the fits."""
    from sojourn.records.files.toml_files import read_toml

    scenario = plan.study.files[STEP.name][0]
    Scenario.parse(read_toml(scenario, "scenario")[0], scenario.name)
    return settings


def check_scenario(inspection: Inspection[ProjectSettings]) -> Checked:
    """Read every file that the scenario names, if some career laws can stand in for those to be fitted."""
    import pandas as pd

    from sojourn.bundle.combining import opened
    from sojourn.records.files.toml_files import read_toml
    from sojourn.simulation.projection.inputs import load_inputs

    scenario = inspection.file
    named_laws = str(read_toml(scenario, "scenario")[0].get("laws", ""))
    laws = inspection.laws or careers_fit.stand_in_laws(inspection.plan, scenario.parent / named_laws)
    if not laws:
        return Checked()
    inputs = load_inputs(scenario, inspection.settings, quiet, opened(laws))
    audits = inputs.audits[: len(inputs.rejected)]
    rejected = []
    for audit, rows in zip(audits, inputs.rejected.values(), strict=True):
        if len(rows):
            rejected.append(rows.assign(file=audit.name))
    return Checked(audits, pd.concat(rejected) if rejected else None, list(inputs.notices))


def price(scenario: Path, settings: ProjectSettings, study: "Study") -> "Measure":
    from sojourn.simulation.diff.measures import flows_measure

    return flows_measure(scenario, settings)


STEP: Step[ProjectSettings] = Step(
    name="project",
    title=Phrase("Projection", "Projection"),
    settings=ProjectSettings,
    command=Command(
        help="Project a pension scheme: careers, retirements and yearly flows, under each reform.",
        file=Argument("SCENARIO", "A TOML file: population, laws, economy, reforms."),
    ),
    run=run,
    present=present,
    sections=section_names,
    checks=[check_scenario],
    uses=careers_fit.STEP.fits,
    settings_file=SCENARIO,
    plan=plan_step,
    rehearse=rehearse,
    price=price,
)
