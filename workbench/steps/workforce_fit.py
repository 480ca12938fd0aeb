"""`sojourn workforce`: turnover, salary and promotion laws from yearly censuses."""

from typing import TYPE_CHECKING

from sojourn.common.errors import noting_refusal
from sojourn.common.law_names import law_title
from sojourn.common.phrases import Phrase
from sojourn.reports.workforce.section_names import section_names
from sojourn.settings.workforce import FIELDS, WorkforceSettings
from sojourn.workbench.drafting.draft import Draft, Drafted
from sojourn.workbench.drafting.kinds import Kind
from sojourn.workbench.steps.inspection import Checked, Inspection
from sojourn.workbench.steps.step import Argument, Command, Step
from sojourn.workbench.steps.task import Product, Task

if TYPE_CHECKING:
    from sojourn.estimation.workforce.stages import WorkforceRun
    from sojourn.workbench.drafting.recognised import Recognised
    from sojourn.workbench.study.plan import Plan

# Even one trial of each family takes about a second for a thousand rows.
_MOST_ROWS_REHEARSED = 50_000


def run(task: Task[WorkforceSettings]) -> Product:
    """Fit each law under every family of models, and retain one."""
    from sojourn.estimation.workforce.stages import fit_laws

    outcome = fit_laws(task.sources, task.settings, task.progress)
    return present(outcome, task)


def present(outcome: "WorkforceRun", task: Task[WorkforceSettings]) -> Product:
    """The headline names the model that is retained for each law."""
    product = Product.of(outcome.tables, outcome.notices, outcome.panel.audits, outcome.panel.rejected)
    product.add_bundle(outcome.bundle)
    if task.output.report:
        from sojourn.reports.explorer.page import EXPLORER_FILE, explorer_page
        from sojourn.reports.explorer.workforce import workforce_explorer
        from sojourn.reports.workforce.report import workforce_report

        product.add_report(workforce_report(outcome), task)
        product.files[EXPLORER_FILE] = explorer_page(workforce_explorer(outcome), task.signer, task.output.lang)
    models = [law_title(f"{law}.{contest.retained}") for law, contest in outcome.contests.items()]
    product.headline.append(Phrase("Retained: {models}", "Modèles retenus : {models}", models=models))
    return product


def rehearse(task: Task[WorkforceSettings], rows: int) -> Product | None:
    """Fit every family, with one trial of its settings. The run may then retain another model than this does."""
    if rows > _MOST_ROWS_REHEARSED:
        return None
    return run(task.lightened(trials=1))


def fields(settings: WorkforceSettings) -> list[str]:
    return [*FIELDS, "from_date", *settings.covariates]


def plan_step(settings: WorkforceSettings, plan: "Plan") -> WorkforceSettings | None:
    """Fit only the laws that are not kept from the parent, and drop the settings of the others."""
    laws = [law for law in settings.laws if not plan.keeps(law)]
    if not laws:
        return None
    changes = {
        "laws": tuple(laws),
        "select": {law: model for law, model in settings.select.items() if law in laws},
        # Its keys are written law:covariate.
        "monotone": {key: way for key, way in settings.monotone.items() if key.partition(":")[0] in laws},
        # Each law keeps last year's family, unless another does clearly better.
        "parent": settings.parent or plan.run.parent,
    }
    return settings.model_copy(update=changes)


def check_censuses(inspection: Inspection[WorkforceSettings]) -> Checked:
    """Build the panel, and see which laws it allows, on which covariates."""
    from sojourn.estimation.workforce.targets import build_targets
    from sojourn.records.census.flags import flag_notices, flag_rows
    from sojourn.records.census.panel import read_panel

    settings = inspection.settings
    panel = read_panel(inspection.files, settings)
    rows, flags = flag_rows(panel, settings.max_pay_change)
    notices = [*panel.notices, *flag_notices(panel, flags, settings.full_time_pay)]
    checked = Checked(panel.audits, panel.rejected, notices)
    with noting_refusal(checked.refusals):
        targets = build_targets(rows, panel.has_reasons, None, settings)
        targets.require_a_law()
        inspection.foreseen.covariates = {law: sample.names for law, sample in targets.samples.items()}
        checked.notices += targets.notices
    return checked


def check_prices(inspection: Inspection[WorkforceSettings]) -> Checked:
    from sojourn.records.census.prices import read_inflation

    if inspection.settings.prices:
        return Checked(notices=list(read_inflation(inspection.settings.prices, inspection.settings).notices))
    return Checked()


def _has_years(found: "Recognised") -> bool:
    return bool(found.years())


_CENSUSES = Phrase("censuses", "des effectifs")
CENSUSES = Kind(_CENSUSES, ("employee_id", "hire_date", "salary"), FIELDS, confirm=_has_years, rank=30)
# Claims can have these few columns too, so they are tried after every kind of claims.
REGISTER = Kind(
    Phrase("a staff register", "un registre du personnel"), ("employee_id", "hire_date", "exit_date"), FIELDS, rank=100
)
EXITS_ONLY = Kind(_CENSUSES, ("employee_id", "exit_reason"), FIELDS, confirm=_has_years, rank=100)
SALARIES_ONLY = Kind(_CENSUSES, ("employee_id", "salary"), FIELDS, confirm=_has_years, rank=100)


def draft(found: "Recognised", study: Draft) -> Drafted:
    from sojourn.workbench.drafting.workforce import draft_fit

    return draft_fit(STEP.name, study)


STEP: Step[WorkforceSettings] = Step(
    name="workforce",
    title=Phrase("Workforce laws", "Lois du personnel"),
    settings=WorkforceSettings,
    command=Command(
        help="Fit turnover, salary and promotion laws, and write their tables, bundle and report.\n\n"
        "FILE has one row per employee and year-end: year, employee_id, birth_date, hire_date, salary, exit_reason…",
        file=Argument("FILE...", "Censuses: one file, or one a year."),
    ),
    run=run,
    present=present,
    sections=section_names,
    sheet_a_year=True,
    fields=fields,
    checks=[check_censuses, check_prices],
    several_files=True,
    fits=("turnover", "salary", "promotion"),
    reads=[CENSUSES, REGISTER, EXITS_ONLY, SALARIES_ONLY],
    draft=draft,
    plan=plan_step,
    rehearse=rehearse,
)
