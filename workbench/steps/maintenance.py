"""`sojourn maintenance`: maintenance laws from an extract of claims."""

from collections.abc import Sequence
from importlib import import_module
from typing import TYPE_CHECKING

from sojourn.common.errors import noting_refusal
from sojourn.common.phrases import Phrase
from sojourn.reports.maintenance.section_names import section_names
from sojourn.settings.maintenance import MaintenanceSettings
from sojourn.settings.messages.parsing import flag
from sojourn.settings.output import MaintenanceOutput
from sojourn.settings.selectors import check_selectors
from sojourn.workbench.drafting import remarks
from sojourn.workbench.drafting.draft import Draft, Drafted, Line, example, to_check
from sojourn.workbench.drafting.kinds import MOST_LISTED, Kind
from sojourn.workbench.steps.inspection import Checked, Inspection
from sojourn.workbench.steps.step import Argument, Command, Step
from sojourn.workbench.steps.task import Product, Task

if TYPE_CHECKING:
    from sojourn.estimation.maintenance.fit import MaintenanceFit
    from sojourn.workbench.drafting.recognised import Recognised
    from sojourn.workbench.study.plan import Plan

CLAIM_FIELDS = (
    "claim_id",
    "paid_from",
    "exit_reason",
    "birth_date",
    "risk",
    "employer",
    "sex",
    "category",
    "daily_benefit",
    "weight",
    "deductible_days",
)
# The columns that both a fit and a reserve read.
DATED_FIELDS = ("claim_id", "start_date", "paid_from", "end_date", "exit_reason", "birth_date", "daily_benefit")


def run(task: Task[MaintenanceSettings]) -> Product:
    """Fit the laws. The second estimate, by lifelines, is made only for the report that shows it."""
    from sojourn.estimation.maintenance.fit import fit_with

    output = task.output
    fit = fit_with(
        task.table, task.settings, recompute=output.report, listed=output.write_claims, progress=task.progress
    )
    return present(fit, task)


def present(fit: "MaintenanceFit", task: Task[MaintenanceSettings]) -> Product:
    """The tables, the bundle and the report of a fit."""
    from sojourn.estimation.maintenance.fit import details_of

    details = details_of(fit)
    product = Product.of(fit.tables, details.notices, [details.claims.audit], fit.rejected)
    product.add_bundle(fit.bundle)
    if task.output.report:
        from sojourn.reports.explorer.maintenance import maintenance_explorer
        from sojourn.reports.explorer.page import EXPLORER_FILE, explorer_page
        from sojourn.reports.maintenance.report import maintenance_report

        product.add_report(maintenance_report(details, fit.bundle), task)
        product.files[EXPLORER_FILE] = explorer_page(maintenance_explorer(details), task.signer, task.output.lang)
    if "claims" in fit.tables:
        product.add_people("claims", fit.tables["claims"], Phrase("Claims built", "Sinistres reconstitués"), task)
    headline = Phrase(
        "{laws:law|laws}, from {claims:claim|claims}",
        "{laws:loi|lois}, sur {claims:sinistre|sinistres}",
        laws=len(details.segments),
        claims=round(details.claims.spells.weight.sum()),
    )
    product.headline.append(headline)
    return product


def rehearse(task: Task[MaintenanceSettings], rows: int) -> Product:
    """Fit and graduate. The dossier changes no law, and can refuse nothing but its table of invalidity."""
    settings = task.settings
    if task.output.report:
        # The report recomputes each law with it.
        import_module("lifelines")
    has_dossier = settings.dossier and settings.invalidity is not None
    return run(task.lightened(graduate=settings.graduation, dossier=has_dossier, backtest_years=0, entry_test=False))


def fields(settings: MaintenanceSettings) -> list[str]:
    """The columns of dated claims and of durations, then those that the settings call for."""
    from sojourn.records.claims.reading import fields_of_a_fit

    return fields_of_a_fit(settings)


def plan_step(settings: MaintenanceSettings, plan: "Plan") -> MaintenanceSettings:
    """The dossier compares the new law with the last, so the run's parent is the fit's too."""
    if not settings.parent and plan.parent_has("maintenance"):
        return settings.model_copy(update={"parent": plan.run.parent})
    return settings


def check_claims(inspection: Inspection[MaintenanceSettings]) -> Checked:
    """Read the claims, and check that each setting given by segment names one."""
    from sojourn.records.claims.reading import read_claims

    settings = inspection.settings
    claims = read_claims(inspection.table, settings)
    inspection.foreseen.segments = claims.segments
    checked = Checked([claims.audit], claims.rejected, list(claims.notices))
    with noting_refusal(checked.refusals):
        for key in ("breaks", "max_duration", "tail_from"):
            check_selectors(flag(key), getattr(settings, key), claims.segments)
    return checked


def check_reference(inspection: Inspection[MaintenanceSettings]) -> Checked:
    from sojourn.records.tables.supplied_tables import read_age_table

    settings = inspection.settings
    if settings.reference:
        table = read_age_table(settings.reference, "month", settings, survivors=True)
        return Checked(notices=list(table.notices))
    return Checked()


def _are_stoppages(found: "Recognised") -> bool:
    """Rows are stoppages if they have what only stoppages have, and an identifier to join them by."""
    from sojourn.records.cells.text import fold
    from sojourn.records.cells.vocabulary.claims import STOPPAGE_TYPES

    if not found.has_any("claim_id", "person_id"):
        return False
    if found.has_any("occurrence_date", "cancelled"):
        return True
    known_types = {fold(word) for words in STOPPAGE_TYPES.values() for word in words}
    types = {fold(word) for word in found.values("stoppage_type")}
    return found.has_any("stoppage_type") and types <= known_types


DURATIONS = Kind(
    Phrase("claims as durations", "des sinistres en durées"),
    ("entry", "exit", "event"),
    ("risk", "employer", "weight", "entry_age"),
    rank=60,
)
STOPPAGES = Kind(
    Phrase("stoppages", "des arrêts"),
    required=("start_date", "end_date"),
    optional=("occurrence_date", "person_id", "stoppage_type", "cancelled", *CLAIM_FIELDS),
    confirm=_are_stoppages,
    rank=80,
    may_mark_open_claims=True,
)
DATED_CLAIMS = Kind(
    Phrase("claims", "des sinistres"), ("start_date", "end_date"), CLAIM_FIELDS, rank=90, may_mark_open_claims=True
)


def draft(found: "Recognised", study: Draft) -> Drafted:
    """Propose a law for each risk, and ask for what no file can tell: the day of the extract."""
    from sojourn.records.claims.reading import read_claims

    extracts = study.extracts[STEP.name]
    risks = sorted({risk for extract in extracts for risk in extract.values("risk")})
    # A reserve on these laws must find each claim's risk too.
    all_have_risk = all(extract.has_any("risk") for extract in [*extracts, *study.extracts.get("reserve", [])])
    if 1 < len(risks) <= MOST_LISTED and all_have_risk:
        lines = [Line("by", ["risk"], ", ".join(risks))]
    else:
        lines = [example("by", ["risk"], remarks.BY)]
    if found.kind is STOPPAGES:
        lines.append(Line("stoppages", True, remarks.STOPPAGES, check=True))
    lines += open_claim_lines(extracts)
    lines += study.tried(STEP.name, MaintenanceSettings, lines, read_claims).lines
    latest = max(filter(None, (extract.latest_day(["start_date", "end_date"]) for extract in extracts)), default=None)
    if latest:
        lines.append(Line("observed_to", latest, remarks.OBSERVED_TO, check=True, is_active=False))
    return Drafted([*lines, example("dossier", True, remarks.DOSSIER)])


def open_claim_lines(extracts: Sequence["Recognised"]) -> list[Line]:
    """Name the exit reasons that mean "still open", and point out any unread column that holds such words."""
    lines = []
    open_reasons = sorted({word for extract in extracts for word in extract.open_words("exit_reason")})
    if open_reasons:
        lines.append(Line("open", open_reasons, remarks.STILL_OPEN))
    dated = [extract for extract in extracts if extract.has_any("start_date")]
    unread = {header: words[0] for extract in dated for header, words in extract.unread_open_words()}
    return lines + [to_check(remarks.unread_open_word(header, word)) for header, word in unread.items()]


STEP: Step[MaintenanceSettings] = Step(
    name="maintenance",
    title=Phrase("Maintenance laws", "Lois de maintien"),
    settings=MaintenanceSettings,
    command=Command(
        help="Fit maintenance laws, and write their tables, bundle and report.\n\n"
        "FILE has start_date and end_date (and paid_from after a deductible), or else entry, exit and event in days.",
        file=Argument("FILE...", "Claims: CSV, Excel, Parquet or SAS."),
        output=MaintenanceOutput,
    ),
    run=run,
    present=present,
    sections=section_names,
    several_files=True,
    fields=fields,
    checks=[check_claims, check_reference],
    fits=("maintenance",),
    reads=[DURATIONS, STOPPAGES, DATED_CLAIMS],
    draft=draft,
    plan=plan_step,
    rehearse=rehearse,
)
