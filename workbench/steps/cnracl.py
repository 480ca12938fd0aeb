"""`sojourn pension cnracl`: the pensions of given civil servants."""

from sojourn.common.phrases import Phrase
from sojourn.settings.pensions import CnraclSettings
from sojourn.workbench.drafting.kinds import Kind
from sojourn.workbench.steps import calculators
from sojourn.workbench.steps.inspection import Checked, Inspection
from sojourn.workbench.steps.step import Step
from sojourn.workbench.steps.task import Product, Task

PEOPLE = Kind(
    Phrase("civil servants' pension cases", "des dossiers de retraite de fonctionnaires"),
    ("person_id", "birth_date", "pension_date", "reference_pay", "service_quarters"),
)


def run(task: Task[CnraclSettings]) -> Product:
    from sojourn.simulation.pensions.cnracl.cases import cnracl_pensions

    return calculators.product_of(cnracl_pensions(task.source, task.settings, task.progress))


def check_people(inspection: Inspection[CnraclSettings]) -> Checked:
    from sojourn.simulation.pensions.cnracl.cases import cnracl_pensions

    return calculators.findings_of(cnracl_pensions(inspection.file, inspection.settings))


STEP = Step(
    name="cnracl",
    title=Phrase("CNRACL pensions", "Pensions CNRACL"),
    settings=CnraclSettings,
    command=calculators.command(
        "Pensions of territorial and hospital civil servants, with each step.\n\n"
        "FILE has person_id, birth_date, pension_date, reference_pay, service_quarters, all_scheme_quarters…"
    ),
    run=run,
    checks=[check_people],
    only_table=calculators.TABLE,
    reads=[PEOPLE],
)
