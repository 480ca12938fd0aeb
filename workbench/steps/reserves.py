"""`sojourn reserve`: reserves for open claims."""

import calendar
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from sojourn.common.errors import noting_refusal
from sojourn.common.phrases import Phrase
from sojourn.reports.reserves.section_names import section_names
from sojourn.settings.output import ReserveOutput
from sojourn.settings.reserves import ReserveSettings
from sojourn.workbench.drafting import kinds, remarks
from sojourn.workbench.drafting.draft import Draft, Drafted, Line
from sojourn.workbench.drafting.kinds import Kind
from sojourn.workbench.steps import maintenance, messages
from sojourn.workbench.steps.inspection import Checked, Inspection
from sojourn.workbench.steps.step import Argument, Command, Step
from sojourn.workbench.steps.task import Laws, Product, Task, one_or_several

if TYPE_CHECKING:
    from sojourn.bundle.archive import Bundle
    from sojourn.simulation.diff.measures import Measure
    from sojourn.simulation.reserves.valuation import ReserveRun
    from sojourn.workbench.drafting.recognised import Recognised
    from sojourn.workbench.study.file import Study

_OF_OPEN_CLAIMS = ("return_date", "days_worked", "invalidity_date", "invalidity_benefit")
_FEWEST_SIMULATIONS = 100
# Claims × simulations. This is a fifth of what a run allows.
_MOST_DRAWS_REHEARSED = 1_000_000_000


def run(task: Task[ReserveSettings]) -> Product:
    """Value each open claim."""
    from sojourn.simulation.reserves.valuation import reserve_with

    assert task.laws
    outcome = reserve_with(task.laws, task.table, task.settings, task.progress)
    return present(outcome, task)


def present(outcome: "ReserveRun", task: Task[ReserveSettings]) -> Product:
    """The headline also says how many claims could not be valued."""
    result = outcome.result
    product = Product.of(result.tables, outcome.notices, outcome.audits[:1], result.rejected, result.summary)
    if task.output.report:
        from sojourn.reports.reserves.report import reserves_report

        product.add_report(reserves_report(outcome, task.settings), task)
    product.add_people("reserves", result.claims, Phrase("Reserves by claim", "Provisions par sinistre"), task)
    not_valued = result.summary["not_valued"]
    headline = Phrase(
        "Reserve on {day}: {total:,.2f} for {n:claim|claims}{more}",
        "Provision au {day} : {total:,.2f} pour {n:sinistre|sinistres}{more}",
        day=task.settings.date,
        total=result.total,
        n=len(result.claims) - not_valued,
        more=messages.not_valued(not_valued),
    )
    product.headline.append(headline)
    return product


def rehearse(task: Task[ReserveSettings], rows: int) -> Product | None:
    """Draw few simulations, unless the run asks for so many that it may be refused for that."""
    if task.settings.quantiles and rows * task.settings.simulations > _MOST_DRAWS_REHEARSED:
        return None
    return run(task.lightened(simulations=_FEWEST_SIMULATIONS))


def fields(settings: ReserveSettings) -> list[str]:
    return [*maintenance.DATED_FIELDS, "risk", "deductible_days", "claim_status", *_OF_OPEN_CLAIMS]


def law_columns(settings: ReserveSettings, laws: Laws) -> Sequence[str]:
    from sojourn.simulation.reserves.basis import load_basis

    return load_basis(laws, settings).law.by if laws else ()


def check_open_claims(inspection: Inspection[ReserveSettings]) -> Checked:
    """If the laws exist, the surest check is the valuation itself, without its simulations."""
    from sojourn.simulation.reserves.valuation import reserve_with

    laws = inspection.laws
    if not laws:
        return _check_before_the_fit(inspection)
    outcome = reserve_with(laws, inspection.table, inspection.settings.model_copy(update={"quantiles": ()}))
    return Checked(outcome.audits[:1], outcome.result.rejected, list(outcome.notices))


def _check_before_the_fit(inspection: Inspection[ReserveSettings]) -> Checked:
    """Read the open claims against the segments that the fit will have, and find each one's level of benefit."""
    from sojourn.records.claims.open_claims import read_open_claims
    from sojourn.records.reserves.benefit_levels import read_benefits
    from sojourn.simulation.reserves.inputs import required_columns

    settings = inspection.settings
    fit = inspection.plan.settings_of(maintenance.STEP)
    benefits = read_benefits(settings.benefits, settings)
    law_is_by_age = bool(fit and fit.by_age and not settings.law)
    needs = required_columns(law_is_by_age, benefits, settings)
    if fit and inspection.foreseen.segments is not None:
        settings = inspection.plan.study.completed(STEP, settings, fit.by)
        claims = read_open_claims(inspection.table, fit.by, inspection.foreseen.segments, settings, needs)
    else:
        # Nothing is known of the segments, so all the claims are read as one.
        claims = read_open_claims(inspection.table, (), [()], settings, needs)
    checked = Checked([claims.audit], claims.rejected, list(claims.notices))
    with noting_refusal(checked.refusals):
        benefits.assign(claims.rows, claims.audit.name)
    return checked


def check_invalidity(inspection: Inspection[ReserveSettings]) -> Checked:
    from sojourn.simulation.reserves.invalidity import read_invalidity

    settings = inspection.settings
    if settings.invalidity:
        read_invalidity(settings.invalidity, settings.age_limit, settings)
    return Checked()


def _are_all_open(found: "Recognised") -> bool:
    """No claim has an end date, other than one in the year 9999."""
    return "end_date" not in found.doubts and all("9999" in cell for cell in found.values("end_date"))


OPEN_CLAIMS = Kind(
    Phrase("open claims", "des sinistres en cours"),
    required=("start_date", "daily_benefit"),
    optional=("end_date", *maintenance.CLAIM_FIELDS, *_OF_OPEN_CLAIMS),
    confirm=_are_all_open,
    rank=70,
    may_mark_open_claims=True,
)


def draft(found: "Recognised", study: Draft) -> Drafted:
    """Value the claims on the study's own law, or on the user's table. With neither, the table is left as a comment."""
    from sojourn.records.claims.open_claims import read_open_claims

    extracts = study.extracts[STEP.name]
    latest = max(filter(None, (extract.latest_day(["start_date"]) for extract in extracts)), default=date.today())
    month_end = latest.replace(day=calendar.monthrange(latest.year, latest.month)[1])
    lines = [
        *maintenance.open_claim_lines(extracts),
        *_closed_claim_lines(extracts),
        Line("date", month_end, remarks.RESERVE_DATE, check=True),
        Line("rate", 0.0, remarks.NO_DISCOUNT, check=True),
    ]
    trial = study.tried(
        STEP.name, ReserveSettings, lines, lambda files, settings: read_open_claims(files, (), [()], settings, {})
    )
    lines += trial.lines
    if maintenance.STEP.name in study.tables:
        return Drafted(lines)

    table = study.line_naming("bundle", kinds.MAINTENANCE_TABLE)
    if table is None:
        bundle = study.relative(study.parent) if study.parent else "laws.bundle"
        return Drafted([*lines, Line("bundle", bundle)], needs_figures=study.parent is None)
    invalidity = study.line_naming("invalidity", kinds.INVALIDITY_TABLE)
    passage = study.line_naming("passage", kinds.PASSAGES) if invalidity else None
    return Drafted([*lines, *filter(None, [table, invalidity, passage])])


def _closed_claim_lines(extracts: Sequence["Recognised"]) -> list[Line]:
    """Leave out the claims that a status calls closed, in files that have no end date to say so."""
    from sojourn.records.cells.text import fold
    from sojourn.records.cells.vocabulary.claims import CLOSED, NO_CLAIM

    found = extracts[0]
    if any(extract.has_any("end_date", "return_date") or extract.reading.where for extract in extracts):
        return []
    words_for_over = {fold(word) for word in (*CLOSED, *NO_CLAIM)}
    words = [word for word in found.values("exit_reason") if fold(word) in words_for_over]
    if not words:
        return []
    condition = f"{found.header_of('exit_reason')}!={','.join(words)}"
    return [Line("where", [condition], messages.CLOSED_CLAIMS_LEFT_OUT, check=True)]


def price(claims: Path, settings: ReserveSettings, study: "Study") -> "Measure":
    from sojourn.simulation.diff.measures import reserve_measure

    def measure_under(bundle: "Bundle | None") -> "Measure":
        return reserve_measure(one_or_several(study.files[STEP.name]), study.for_laws(STEP, settings, bundle))

    return replace(measure_under(None), amounts=lambda bundle: measure_under(bundle).amounts(bundle))


STEP: Step[ReserveSettings] = Step(
    name="reserve",
    title=Phrase("Reserves", "Provisions"),
    settings=ReserveSettings,
    command=Command(
        help="Reserve for open claims with the laws of a bundle.\n\n"
        "CLAIMS has claim_id, start_date, daily_benefit and the law's segment columns.",
        bundle=Argument("BUNDLE", "A laws.bundle file, or a table in the BCAC layout."),
        file=Argument("CLAIMS...", "The open claims: one file, or several."),
        # Scripts call it for its tables. It draws no report unless asked, and then loads no plotting library.
        output=ReserveOutput,
    ),
    run=run,
    present=present,
    sections=section_names,
    several_files=True,
    fields=fields,
    law_columns=law_columns,
    checks=[check_open_claims, check_invalidity],
    uses=maintenance.STEP.fits,
    reads=[OPEN_CLAIMS],
    draft=draft,
    rehearse=rehearse,
    price=price,
)
