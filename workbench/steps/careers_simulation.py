"""`sojourn simulate`: careers carried on under the laws of a bundle."""

from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING

from sojourn.common.phrases import Phrase
from sojourn.reports.careers.section_names import simulation_section_names
from sojourn.settings.careers import SimulateSettings
from sojourn.workbench.steps import careers_fit
from sojourn.workbench.steps.inspection import Checked, Inspection
from sojourn.workbench.steps.step import BUNDLE, Argument, Command, Step
from sojourn.workbench.steps.task import MOST_ROWS_REHEARSED, Laws, Product, Task

if TYPE_CHECKING:
    from sojourn.simulation.careers.simulation import SimulationDetails

# A panel has many rows for each person that it gives to a simulation.
_MOST_ROWS_SIMULATED = 5 * MOST_ROWS_REHEARSED


def run(task: Task[SimulateSettings]) -> Product:
    """Simulate the careers. They can outgrow the memory, so each block goes to a temporary file as it comes."""
    from sojourn.simulation.careers.simulation import simulate_with
    from sojourn.workbench.output.tables import ParquetInParts

    assert task.laws
    scratch = TemporaryDirectory()
    with closing(ParquetInParts(Path(scratch.name, "careers.parquet"))) as careers:
        outcome = simulate_with(task.laws, task.source, task.settings, task.progress, careers.write)
        careers.label(synthetic=outcome.result.summary["synthetic"])
    product = present(outcome, task)
    product.scratch = scratch
    if careers.path.exists():
        product.files[careers.path.name] = careers.path
    return product


def present(outcome: "SimulationDetails", task: Task[SimulateSettings]) -> Product:
    """All but the careers themselves."""
    result = outcome.result
    product = Product.of(result.tables, outcome.notices, outcome.audits[:1], result.rejected, result.summary)
    if task.output.report:
        from sojourn.reports.careers.simulation import simulation_report

        product.add_report(simulation_report(outcome), task)
    # The first period is the one observed.
    simulated = len(outcome.periods) - 1
    headline = Phrase("{n:period|periods} simulated", "{n:période simulée|périodes simulées}", n=simulated)
    product.headline.append(headline)
    return product


def rehearse(task: Task[SimulateSettings], rows: int) -> Product | None:
    if rows * task.settings.copies > _MOST_ROWS_SIMULATED:
        return None
    return run(task.lightened(careers=False))


def fields(settings: SimulateSettings) -> list[str]:
    return careers_fit.panel_fields((), is_civil=False)


def law_columns(settings: SimulateSettings, laws: Laws) -> list[str]:
    from sojourn.bundle.combining import opened
    from sojourn.simulation.careers.messages import UNNAMED_BUNDLE
    from sojourn.simulation.careers.model import model_of

    if not laws:
        return []
    model = model_of(opened(laws), UNNAMED_BUNDLE)
    return careers_fit.panel_fields(model.needs.kinds, is_civil=model.grids is not None)


def check_people(inspection: Inspection[SimulateSettings]) -> Checked:
    """People are read for the covariates of their laws, so some laws must stand in for those to be fitted."""
    from sojourn.bundle.combining import opened
    from sojourn.simulation.careers.messages import UNNAMED_BUNDLE
    from sojourn.simulation.careers.model import model_of
    from sojourn.simulation.careers.people import read_people

    laws = inspection.laws or careers_fit.stand_in_laws(inspection.plan)
    if not laws:
        return Checked()
    settings = inspection.plan.study.for_laws(STEP, inspection.settings, laws)
    panel = read_people(inspection.file, model_of(opened(laws), UNNAMED_BUNDLE), settings)
    return Checked([panel.audit], panel.rejected, list(panel.notices))


STEP: Step[SimulateSettings] = Step(
    name="simulate",
    title=Phrase("Careers", "Carrières"),
    settings=SimulateSettings,
    command=Command(
        help="Carry on careers under the laws of a bundle; for the civil service, give the payroll too.",
        bundle=BUNDLE,
        file=Argument("PANEL", "The people, in the layout that the laws were fitted on."),
    ),
    run=run,
    present=present,
    sections=simulation_section_names,
    fields=fields,
    law_columns=law_columns,
    checks=[check_people],
    uses=careers_fit.STEP.fits,
    rehearse=rehearse,
    acts_if_given=("exit_age",),
)
