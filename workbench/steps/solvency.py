"""`sojourn solvency`: the long-term balance of a scheme, from its yearly flows."""

from typing import TYPE_CHECKING

from sojourn.common.phrases import Phrase
from sojourn.reports.solvency.section_names import section_names
from sojourn.settings.solvency import SolvencySettings
from sojourn.workbench.drafting import remarks
from sojourn.workbench.drafting.draft import Draft, Drafted, Line
from sojourn.workbench.drafting.kinds import Kind
from sojourn.workbench.steps import projection
from sojourn.workbench.steps.inspection import Checked, Inspection
from sojourn.workbench.steps.step import After, Argument, Command, Step
from sojourn.workbench.steps.task import Product, Task

if TYPE_CHECKING:
    from sojourn.simulation.solvency.balance import SolvencyRun
    from sojourn.workbench.drafting.recognised import Recognised

FLOWS = Kind(
    Phrase("yearly flows", "des flux annuels"),
    ("year", "payroll", "contributions", "pensions"),
    ("interest", "scenario"),
)


def run(task: Task[SolvencySettings]) -> Product:
    """Measure the balance of each scenario."""
    from sojourn.simulation.solvency.balance import solvency_with

    outcome = solvency_with(task.sources, task.settings)
    return present(outcome, task)


def present(outcome: "SolvencyRun", task: Task[SolvencySettings]) -> Product:
    """The headline gives the balance of the reference."""
    summary = outcome.result.summary
    product = Product.of(outcome.result.tables, outcome.notices, outcome.audits, summary=summary)
    if task.output.report:
        from sojourn.reports.solvency.report import solvency_report

        product.add_report(solvency_report(outcome), task)
    depletion_year = summary["depletion_year"]
    headline = Phrase(
        "Actuarial balance over {n:year|years}: {balance:+.2%} of payroll. Depletion: {year}",
        "Solde actuariel sur {n:an|ans} : {balance:+.2%} de la masse salariale. Épuisement des réserves : {year}",
        n=summary["years"],
        balance=summary["actuarial_balance"],
        year=str(depletion_year) if depletion_year else Phrase("none", "aucun"),
    )
    product.headline.append(headline)
    return product


def check_flows(inspection: Inspection[SolvencySettings]) -> Checked:
    """There is nothing to read if the flows are to come from the run's own projection."""
    from sojourn.simulation.solvency.balance import solvency_with

    if not inspection.files:
        return Checked()
    outcome = solvency_with(inspection.files, inspection.settings)
    return Checked(outcome.audits, notices=list(outcome.notices))


def draft(found: "Recognised", study: Draft) -> Drafted:
    lines = [Line("reserve", 0, remarks.NO_RESERVE, check=True)]
    if not found.has_any("interest"):
        lines.append(Line("interest", 0.0, remarks.NO_INTEREST, check=True))
    return Drafted(lines)


STEP = Step(
    name="solvency",
    title=Phrase("Solvency", "Solvabilité"),
    settings=SolvencySettings,
    command=Command(
        help="Give the long-term balance of any scheme, and score its reforms.\n\n"
        "FLOWS has year, payroll, contributions, pensions. A projection's flows.csv and scenarios.csv do.",
        file=Argument("FLOWS...", "Yearly flows: one file, or one a scenario."),
    ),
    run=run,
    present=present,
    sections=section_names,
    checks=[check_flows],
    several_files=True,
    # A projection writes scenarios.csv only if it has reforms.
    after=After(projection.STEP.name, files=("scenarios.csv", "flows.csv"), currency=projection.currency_of),
    reads=[FLOWS],
    draft=draft,
)
