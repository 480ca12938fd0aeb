"""`sojourn value`: employee benefits under IAS 19."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from sojourn.common.errors import noting_refusal
from sojourn.common.phrases import Phrase
from sojourn.reports.ias19.section_names import section_names
from sojourn.settings.ias19 import ValueSettings
from sojourn.settings.ias19_basis import Basis
from sojourn.settings.workforce import FIELDS
from sojourn.workbench.drafting.draft import Draft, Drafted
from sojourn.workbench.drafting.kinds import Kind, SettingsFile
from sojourn.workbench.steps import messages, workforce_fit
from sojourn.workbench.steps.inspection import Checked, Inspection
from sojourn.workbench.steps.step import Argument, Command, Step
from sojourn.workbench.steps.task import MOST_ROWS_REHEARSED, Laws, Product, Task, one_or_several
from sojourn.workbench.steps.workforce_predictions import lacking_covariates
from sojourn.workbench.study.messages import running as study_messages

if TYPE_CHECKING:
    import pandas as pd

    from sojourn.bundle.archive import Bundle
    from sojourn.simulation.diff.measures import Measure
    from sojourn.simulation.ias19.basis.loading import LoadedBasis
    from sojourn.simulation.ias19.valuation import ValuationRun
    from sojourn.workbench.drafting.recognised import Recognised
    from sojourn.workbench.study.file import Study
    from sojourn.workbench.study.plan import Plan

CENSUS = Kind(Phrase("a census", "un effectif"), ("employee_id", "birth_date", "hire_date", "salary"), FIELDS, rank=40)
BASIS = SettingsFile("basis", key="valuation_date", french="une base")


def run(task: Task[ValueSettings]) -> Product:
    """Value the census. Without a report, the sensitivities are left out unless they are asked for by name."""
    from sojourn.bundle.combining import uses_of
    from sojourn.simulation.ias19.valuation import value_with

    settings = task.settings
    basis = settings.basis
    if basis is None:
        raise messages.basis_flag_missing()
    if task.bundle:
        _require_laws(basis, uses_of(task.bundle))
    if not task.output.report and "sensitivities" not in settings.model_fields_set:
        settings = _without_sensitivities(settings, task.laws)
    outcome = value_with(task.table, basis, settings, task.progress, laws=task.bundle)
    return present(outcome, task)


def present(outcome: "ValuationRun", task: Task[ValueSettings]) -> Product:
    """The tables and the report, and the workings of anybody whom `--explain` names."""
    result = outcome.result
    summary = result.summary
    product = Product.of(result.tables, outcome.notices, outcome.audits[:1], result.rejected, summary)
    if task.settings.explain:
        from sojourn.reports.ias19.explanation import explanation_workbook

        product.files["explain.xlsx"] = explanation_workbook(result.tables, summary["synthetic"], task.output.lang)
        product.printed += _explanation_text(result.tables)
    if task.output.report:
        from sojourn.reports.ias19.report import valuation_report

        product.add_report(valuation_report(outcome, task.signer.currency), task)
        if not outcome.closing_basis.basis.discount_source:
            product.printed.append(messages.DISCOUNT_SOURCE_MISSING)
    product.add_people("employees", result.employees, Phrase("Results by employee", "Résultats par salarié"), task)
    headline = Phrase(
        "On {day}, for {n:person|people}: DBO {dbo:,.2f}, service cost {service_cost:,.2f}, PVFB {pvfb:,.2f}{more}",
        "Au {day}, pour {n:personne|personnes} : DBO {dbo:,.2f}, coût des services {service_cost:,.2f}, VAPF "
        "{pvfb:,.2f}{more}",
        day=outcome.bases[0].basis.valuation_date,
        n=summary["employees"],
        dbo=summary["dbo"],
        service_cost=summary["service_cost"],
        pvfb=summary["pvfb"],
        more=messages.not_valued(summary["not_valued"]),
    )
    product.headline.append(headline)
    return product


def _require_laws(basis: Path, at_hand: Collection[str]) -> None:
    """Refuse a basis that counts on a law which is not among those `at_hand`, and whose own bundle does not exist."""
    from sojourn.records.files.toml_files import read_toml
    from sojourn.records.tables.opening import is_missing
    from sojourn.simulation.ias19.basis.law_loading import KEY_OF_LAW
    from sojourn.simulation.ias19.basis.named_files import names_a_bundle

    values = read_toml(basis, "basis")[0]
    for law, key in KEY_OF_LAW.items():
        name = values.get(key)
        if law not in at_hand and names_a_bundle(name) and is_missing(basis.parent / name):
            raise study_messages.law_not_in_study(basis, key, name, law)


def _without_sensitivities(settings: ValueSettings, laws: Laws) -> ValueSettings:
    """The models that they compare are then not valued, so the columns that only those read lose their names."""
    plain = settings.model_copy(update={"sensitivities": False})
    if settings.column.keys() <= set(fields(settings)):
        return plain
    return _without_columns(plain, set(law_columns(settings, laws)) - set(law_columns(plain, laws)))


def _without_columns(settings: ValueSettings, names: Collection[str]) -> ValueSettings:
    kept = {name: header for name, header in settings.column.items() if name not in names}
    return settings.model_copy(update={"column": kept})


def rehearse(task: Task[ValueSettings], rows: int) -> Product | None:
    """Value the census once. The alternatives and the shifted assumptions, which take the time, refuse nothing."""
    from sojourn.records.census.staff import read_staff
    from sojourn.simulation.ias19.basis.loading import load_basis
    from sojourn.simulation.ias19.valuation import value_with

    if rows > MOST_ROWS_REHEARSED:
        return None
    settings = task.settings
    basis = settings.basis
    assert basis, "a valuation is planned only with a basis"
    loaded = load_basis(basis, settings, task.bundle)
    has_sensitivities = settings.sensitivities and (task.output.report or "sensitivities" in settings.model_fields_set)
    # A comparison of models stops a run only if the basis asks for it.
    if not (has_sensitivities and loaded.basis.compare):
        settings = _without_sensitivities(settings, task.laws)
    value_with(task.table, basis, settings, task.progress, laws=task.bundle, with_alternatives=False)
    if has_sensitivities:
        # They need the columns of every model that they compare.
        read_staff(task.table, loaded.basis.valuation_date, loaded.covariates(with_compared_models=True), task.settings)
    return Product(files={})


def fields(settings: ValueSettings) -> list[str]:
    return [*FIELDS, "member_status", "pension", "spouse_birth_date", "career_start_age", "past_work_rate"]


def law_columns(settings: ValueSettings, laws: Laws) -> list[str]:
    """The covariates of the laws that the basis uses."""
    from sojourn.simulation.ias19.basis.loading import load_basis

    if not settings.basis or isinstance(laws, Path):
        return []
    loaded = load_basis(settings.basis, settings, laws)
    return [*loaded.covariates(settings.sensitivities), *loaded.covariates_of_alternatives()]


def _explanation_text(tables: Mapping[str, "pd.DataFrame"]) -> list[str]:
    """The tables of `--explain`, with two decimals for amounts and six for rates and probabilities."""
    import pandas as pd

    def formatted(number: float) -> str:
        return f"{number:,.2f}" if abs(number) >= 100 else f"{number:,.6f}"

    with pd.option_context("display.float_format", formatted):
        return [tables[name].to_string(index=False, na_rep="") + "\n" for name in ("explain", "explain_benefits")]


def plan_step(settings: ValueSettings, plan: "Plan") -> ValueSettings:
    """A wrong key in a basis is refused now, and not after the fits."""
    from sojourn.records.files.toml_files import read_toml

    if not settings.basis:
        raise messages.basis_key_missing(plan.study.path)
    for path in (settings.basis, settings.opening_basis):
        if path:
            Basis.parse(read_toml(path, "basis")[0], path.name)
    return settings


def check_closing_census(inspection: Inspection[ValueSettings]) -> Checked:
    """This year's basis may name laws that could not be rehearsed. A flat rate then stands for each."""
    from sojourn.bundle.combining import uses_of
    from sojourn.simulation.ias19.basis.loading import load_basis

    settings = inspection.settings
    if not settings.basis:
        return Checked()
    if inspection.laws and not isinstance(inspection.laws, Path):
        _require_laws(settings.basis, uses_of(inspection.laws))
        loaded = load_basis(settings.basis, settings, inspection.laws)
        return _check_census(inspection.table, loaded, settings)

    fit = inspection.plan.settings_of(workforce_fit.STEP)
    to_be_fitted: Sequence[str] = fit.laws if fit else ()
    if inspection.foreseen.covariates is not None:
        to_be_fitted = list(inspection.foreseen.covariates)
    to_come = [*to_be_fitted, *inspection.plan.kept]
    if to_come:
        # A promotion law is not looked for while the others are to come.
        _require_laws(settings.basis, [*to_come, "promotion"])
    loaded = load_basis(settings.basis, settings, unfitted=to_come)
    checked = _check_census(inspection.table, loaded, settings)
    if loaded.replaced:
        audit = checked.audits[0]
        named = inspection.plan.study.completed(STEP, settings, fit.covariates if fit else ()).column
        checked.notices += lacking_covariates(audit.name, [*audit.columns, *audit.unread, *named], inspection.foreseen)
    return checked


def check_opening_census(inspection: Inspection[ValueSettings]) -> Checked:
    from sojourn.simulation.ias19.basis.loading import load_basis

    settings = inspection.settings
    if not settings.opening_basis:
        return Checked()
    loaded = load_basis(settings.opening_basis, settings)
    if settings.opening_census:
        # `sheet` is about this year's workbook.
        return _check_census(settings.opening_census, loaded, settings.model_copy(update={"sheet": None}))
    return _check_census(inspection.table, loaded, settings)


def _check_census(file: Path | Sequence[Path], loaded: "LoadedBasis", settings: ValueSettings) -> Checked:
    """Read a census at the date of its basis, and check that the basis covers everybody.

    A name that is no field is left for the rehearsal to refuse, as it may be that of a covariate of another model.
    """
    from sojourn.records.census.staff import read_staff
    from sojourn.simulation.ias19.checks.cover import check_cover
    from sojourn.simulation.ias19.checks.inputs import input_notices

    covariates = loaded.covariates(with_compared_models=False)
    settings = _without_columns(settings, settings.column.keys() - {*fields(settings), *covariates})
    census = read_staff(file, loaded.basis.valuation_date, covariates, settings)
    checked = Checked([census.audit], census.rejected, list(census.notices))
    with noting_refusal(checked.refusals):
        check_cover(census.staff, loaded.assumptions, loaded.name)
        checked.notices += list(input_notices(census, loaded))
    return checked


def check_movements(inspection: Inspection[ValueSettings]) -> Checked:
    from sojourn.records.census.movements import read_movements

    if inspection.settings.movements:
        movements = read_movements(inspection.settings.movements, inspection.settings)
        return Checked(notices=list(movements.audit.notices))
    return Checked()


def take_files(study: Draft) -> None:
    """Share the censuses between the fit and the valuation, by the date of any basis."""
    from sojourn.workbench.drafting.basis import BASIS_FILE, date_of_basis
    from sojourn.workbench.drafting.censuses import shared_out

    given = [*study.extracts.pop(workforce_fit.STEP.name, []), *study.extracts.pop(STEP.name, [])]
    if not given:
        return
    if (study.folder / BASIS_FILE).is_file():
        study.settings_files.setdefault(BASIS, study.folder / BASIS_FILE)
    day = date_of_basis(study.settings_files[BASIS]) if BASIS in study.settings_files else None
    shares = shared_out(given, day)
    study.extracts[STEP.name] = shares.to_value
    study.not_valued = shares.not_valued
    if shares.to_fit:
        study.extracts[workforce_fit.STEP.name] = shares.to_fit


def draft(found: "Recognised", study: Draft) -> Drafted:
    from sojourn.workbench.drafting.basis import draft_valuation

    return draft_valuation(STEP.name, study, study.settings_files.get(BASIS))


def price(census: Path, settings: ValueSettings, study: "Study") -> "Measure":
    from sojourn.simulation.diff.measures import obligation_measure

    if not settings.basis:
        raise messages.basis_key_missing(study.path)
    basis = settings.basis
    censuses = one_or_several(study.files[STEP.name])
    plain = settings.model_copy(update={"sensitivities": False})

    def amounts(bundle: "Bundle") -> dict[str, float]:
        return obligation_measure(censuses, basis, study.for_laws(STEP, plain, bundle)).amounts(bundle)

    return replace(obligation_measure(censuses, basis, plain), amounts=amounts)


STEP: Step[ValueSettings] = Step(
    name="value",
    title=Phrase("IAS 19 valuation", "Évaluation IAS 19"),
    settings=ValueSettings,
    command=Command(
        help="Value employee benefits under IAS 19, and roll them forward from last year.\n\n"
        "CENSUS has employee_id, birth_date, hire_date, salary, and the sex, category and company that the basis uses.",
        file=Argument("CENSUS...", "The employees, and any former ones: one file, or several."),
    ),
    run=run,
    present=present,
    sections=section_names,
    several_files=True,
    sheet_a_year=True,
    fields=fields,
    law_columns=law_columns,
    checks=[check_closing_census, check_opening_census, check_movements],
    uses=workforce_fit.STEP.fits,
    reads=[CENSUS],
    settings_file=BASIS,
    take_files=take_files,
    draft=draft,
    plan=plan_step,
    rehearse=rehearse,
    acts_if_given=("sensitivities",),
    price=price,
)
