"""`sojourn transitions`: the laws of careers, from a panel of states or from dated spells."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from sojourn.common.phrases import Phrase
from sojourn.reports.careers.section_names import fit_section_names
from sojourn.settings.careers import TransitionSettings
from sojourn.workbench.drafting import kinds, remarks
from sojourn.workbench.drafting.draft import Draft, Drafted, Line, example
from sojourn.workbench.drafting.kinds import Kind
from sojourn.workbench.steps.inspection import Checked, Inspection
from sojourn.workbench.steps.step import Argument, Command, Step
from sojourn.workbench.steps.task import MOST_ROWS_REHEARSED, Product, Task

if TYPE_CHECKING:
    from sojourn.bundle.archive import Bundle
    from sojourn.estimation.careers.fit import TransitionFitDetails
    from sojourn.workbench.drafting.recognised import Recognised
    from sojourn.workbench.study.plan import Plan

_PERSON_FIELDS = ("birth_date", "age", "sex", "grade", "step", "entry_date", "weight")
_CIVIL_FIELDS = (
    "sex", "grade", "step", "entry_date", "grade_date", "step_date", "bonus_rate", "part_time", "active_category",
    "other_quarters", "quarters_before_20", "service_quarters", "duration_quarters", "active_quarters",
    "bonus_quarters",
)  # fmt: skip
# The terms that a draft proposes, each with the columns that can give it.
_TERMS = {"age": ("age", "birth_date"), "sex": ("sex",)}
_CLAIM_ONLY_FIELDS = ("claim_id", "risk", "daily_benefit")


def run(task: Task[TransitionSettings]) -> Product:
    """Fit a sequential logit for each law of the model."""
    from sojourn.estimation.careers.fit import fit_transitions_with

    outcome = fit_transitions_with(task.table, task.settings, task.progress)
    return present(outcome, task)


def present(outcome: "TransitionFitDetails", task: Task[TransitionSettings]) -> Product:
    """The tables, the bundle and the report of a fit."""
    result = outcome.result
    product = Product.of(result.tables, outcome.notices, [outcome.panel.audit], result.rejected)
    product.add_bundle(result.bundle)
    if task.output.report:
        from sojourn.reports.careers.fit import transitions_report

        product.add_report(transitions_report(outcome), task)
    headline = Phrase(
        "{laws:law|laws}, from {people:person|people}",
        "{laws:loi|lois}, sur {people:personne|personnes}",
        laws=len(outcome.parts),
        people=len(outcome.panel.ids),
    )
    product.headline.append(headline)
    return product


def rehearse(task: Task[TransitionSettings], rows: int) -> Product | None:
    if rows > MOST_ROWS_REHEARSED:
        return None
    # The default leaves some periods to fit on, whereas a number that the user gives may be refused.
    return run(task.lightened(hold_out=task.settings.hold_out or 0))


def fields(settings: TransitionSettings) -> list[str]:
    from sojourn.estimation.careers.formulas import formulas_of, needs_of

    return panel_fields(needs_of(formulas_of(settings).values()).kinds, is_civil=settings.model == "civil-service")


def panel_fields(covariates: Iterable[str], is_civil: bool) -> list[str]:
    """The columns of a panel whose laws read these covariates."""
    from sojourn.records.careers.civil import MODEL_VARIABLES
    from sojourn.records.careers.panel import FIELDS

    if is_civil:
        # The model works these out, and reads no column for them.
        derived = {*MODEL_VARIABLES, "young_child"}
        covariates = [*_CIVIL_FIELDS, *(name for name in covariates if name not in derived)]
    return [*FIELDS, "birth_date", "children", "last_birth_date", *covariates]


def check_panel(inspection: Inspection[TransitionSettings]) -> Checked:
    from sojourn.estimation.careers.fit import prepare

    moves = prepare(inspection.table, inspection.settings).moves
    return Checked([moves.panel.audit], moves.panel.rejected, [*moves.panel.notices, *moves.notices])


def stand_in_laws(plan: "Plan", of_scenario: Path | None = None) -> "Bundle | None":
    """Career laws with which a check can read people, before this run has fitted its own.

    They are the parent's, or else those that a scenario names. The scenario's may be absent if this run is to write
    them; otherwise their absence is an error.
    """
    from sojourn.bundle.archive import load_bundle
    from sojourn.bundle.combining import is_under

    if plan.parent and any(is_under(law, "careers") for law in plan.parent.laws):
        return plan.parent
    if of_scenario and (of_scenario.exists() or STEP not in plan.steps):
        return load_bundle(of_scenario)
    return None


def _are_spells(found: "Recognised") -> bool:
    """Claims also have a person, two dates and a state. Spells have nothing else that claims have."""
    from sojourn.records.cells.text import fold

    if found.has_any(*_CLAIM_ONLY_FIELDS) or "start_date" in found.doubts:
        return False
    if "survenance" in fold(found.header_of("start_date")):
        return False
    return not found.open_words("state")


def _has_a_sheet_a_period(found: "Recognised") -> bool:
    from sojourn.records.careers.named_periods import named_periods

    return bool(named_periods(found.grid.origins))


PANEL = Kind(Phrase("a panel of states", "un panel d'états"), ("person_id", "period", "state"), _PERSON_FIELDS, rank=20)
SPELLS = Kind(
    Phrase("spells in states", "des épisodes par état"),
    required=("person_id", "start_date", "end_date", "state"),
    optional=(*_PERSON_FIELDS, *_CLAIM_ONLY_FIELDS),
    confirm=_are_spells,
    rank=50,
)
SPELLS_IN_PERIODS = Kind(SPELLS.words, ("person_id", "start_period", "end_period", "state"), _PERSON_FIELDS, rank=110)
SHEETS = Kind(PANEL.words, ("person_id", "state"), _PERSON_FIELDS, confirm=_has_a_sheet_a_period, rank=110)


def is_doubtful(found: "Recognised") -> bool:
    """Whether a file is a panel only by signs that a census or claims have too: "Année", "Statut", a sheet a year."""
    from sojourn.records.careers.vague_headers import is_last_resort

    if found.kind not in STEP.reads or "state" in found.named:
        return False
    by_header = [name for name in found.kind.required if name in found.columns and name not in found.named]
    return found.kind is SHEETS or any(is_last_resort(name, found.header_of(name)) for name in by_header)


def draft(found: "Recognised", study: Draft) -> Drafted:
    """Propose the civil-service model if the file has its columns; otherwise, logits on age and sex."""
    from sojourn.estimation.careers.fit import prepare

    if {"grade", "step", "birth_date", "entry_date"} <= found.columns.keys():
        shipped = Line("grids", "grids.csv", remarks.SHIPPED_GRIDS, check=True, is_active=False)
        grids = study.line_naming("grids", kinds.PAY_GRIDS) or shipped
        lines = [Line("model", "civil-service"), grids]
        # The study's paths start from its own folder, and those of a trial from the working one.
        tried = [lines[0], replace(grids, value=(study.folder / str(grids.value)).resolve())]
    else:
        terms = [term for term, names in _TERMS.items() if found.has_any(*names)]
        line = Line("terms", " + ".join(terms), remarks.TERMS)
        lines = tried = [line if terms else example("terms", "log(duration)", remarks.TERMS)]
    return Drafted([*lines, *study.tried(STEP.name, TransitionSettings, tried, prepare).lines])


def _reads_shipped_grids(settings: TransitionSettings) -> bool:
    return not settings.grids


STEP: Step[TransitionSettings] = Step(
    name="transitions",
    title=Phrase("Career laws", "Lois de carrière"),
    settings=TransitionSettings,
    command=Command(
        help="Fit sequential logits between states, and write their tables, bundle and report.\n\n"
        "FILE has person_id, state, the covariates, and either period or start_date and end_date.",
        file=Argument("FILE...", "A panel of states, or dated spells."),
    ),
    run=run,
    present=present,
    sections=fit_section_names,
    several_files=True,
    fields=fields,
    checks=[check_panel],
    fits=("careers",),
    reads=[PANEL, SPELLS, SPELLS_IN_PERIODS, SHEETS],
    draft=draft,
    rehearse=rehearse,
    reads_shipped_table=_reads_shipped_grids,
)
