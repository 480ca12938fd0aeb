"""`sojourn pension oasdi`: the US Social Security benefits of given people."""

from sojourn.common.phrases import Phrase
from sojourn.settings.pensions import OasdiSettings
from sojourn.workbench.drafting.kinds import Kind
from sojourn.workbench.steps import calculators
from sojourn.workbench.steps.inspection import Checked, Inspection
from sojourn.workbench.steps.step import Step
from sojourn.workbench.steps.task import Product, Task

PEOPLE = Kind(
    Phrase("US earnings histories", "des carrières américaines"),
    ("person_id", "birth_date", "claim_date", "year", "earnings"),
)


def run(task: Task[OasdiSettings]) -> Product:
    from sojourn.simulation.pensions.oasdi.cases import oasdi_pensions

    return calculators.product_of(oasdi_pensions(task.source, task.settings, task.progress))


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
    checks=[check_people],
    only_table=calculators.TABLE,
    reads=[PEOPLE],
)
