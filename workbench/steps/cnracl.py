"""`sojourn pension cnracl`: the pensions of given civil servants."""

from typing import TYPE_CHECKING

from sojourn.common.phrases import Phrase
from sojourn.reports.pensions.section_names import section_names
from sojourn.settings.pensions import CnraclSettings
from sojourn.workbench.drafting.kinds import Kind
from sojourn.workbench.steps import calculators
from sojourn.workbench.steps.inspection import Checked, Inspection
from sojourn.workbench.steps.step import Step
from sojourn.workbench.steps.task import Product, Task

if TYPE_CHECKING:
    from sojourn.simulation.pensions.cases import PensionRun

PEOPLE = Kind(
    Phrase("civil servants' pension cases", "des dossiers de retraite de fonctionnaires"),
    ("person_id", "birth_date", "pension_date", "reference_pay", "service_quarters"),
)


def run(task: Task[CnraclSettings]) -> Product:
    from sojourn.simulation.pensions.cnracl.cases import cnracl_pensions

    return present(cnracl_pensions(task.source, task.settings, task.progress), task)


def present(outcome: "PensionRun", task: Task[CnraclSettings]) -> Product:
    product = calculators.product_of(outcome, task)
    if task.output.report:
        from sojourn.reports.pensions.report import cnracl_report

        product.add_report(cnracl_report(outcome, task.settings), task)
    return product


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
    present=present,
    sections=section_names,
    checks=[check_people],
    only_table=calculators.TABLE,
    reads=[PEOPLE],
)
