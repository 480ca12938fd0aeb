"""`sojourn pension oasdi`: the US Social Security benefits of given people."""

from typing import TYPE_CHECKING

from sojourn.common.phrases import Phrase
from sojourn.reports.pensions.section_names import section_names
from sojourn.settings.pensions import OasdiSettings
from sojourn.workbench.drafting.kinds import Kind
from sojourn.workbench.steps import calculators
from sojourn.workbench.steps.inspection import Checked, Inspection
from sojourn.workbench.steps.step import Step
from sojourn.workbench.steps.task import Product, Task

if TYPE_CHECKING:
    from sojourn.simulation.pensions.cases import PensionRun

PEOPLE = Kind(
    Phrase("US earnings histories", "des carrières américaines"),
    ("person_id", "birth_date", "claim_date", "year", "earnings"),
)


def run(task: Task[OasdiSettings]) -> Product:
    from sojourn.simulation.pensions.oasdi.cases import oasdi_pensions

    return present(oasdi_pensions(task.source, task.settings, task.progress), task)


def present(outcome: "PensionRun", task: Task[OasdiSettings]) -> Product:
    product = calculators.product_of(outcome, task)
    if task.output.report:
        from sojourn.reports.pensions.report import oasdi_report

        product.add_report(oasdi_report(outcome, task.settings), task)
    return product


def check_people(inspection: Inspection[OasdiSettings]) -> Checked:
    from sojourn.simulation.pensions.oasdi.cases import oasdi_pensions

    return calculators.findings_of(oasdi_pensions(inspection.file, inspection.settings))


STEP = Step(
    name="oasdi",
    title=Phrase("US Social Security", "Social Security"),
    settings=OasdiSettings,
    command=calculators.command(
        "US Social Security benefits, with each step.\n\n"
        "FILE has one row per person and year: person_id, birth_date, claim_date, year, earnings."
    ),
    run=run,
    present=present,
    sections=section_names,
    checks=[check_people],
    only_table=calculators.TABLE,
    reads=[PEOPLE],
)
