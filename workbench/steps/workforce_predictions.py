"""`sojourn predict`: each employee's turnover, salary growth and promotion."""

from collections.abc import Collection, Sequence
from datetime import date
from typing import TYPE_CHECKING

from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.settings.workforce import FIELDS, PredictSettings
from sojourn.workbench.steps import messages, workforce_fit
from sojourn.workbench.steps.inspection import Checked, Foreseen, Inspection
from sojourn.workbench.steps.step import BUNDLE, Argument, Command, Step
from sojourn.workbench.steps.task import Laws, Product, Task

if TYPE_CHECKING:
    from sojourn.simulation.workforce.predictions import PredictionRun

_DECEMBER = 12


def run(task: Task[PredictSettings]) -> Product:
    from sojourn.simulation.workforce.predictions import predict_with

    assert task.laws
    return present(predict_with(task.laws, task.source, task.settings), task)


def present(outcome: "PredictionRun", task: Task[PredictSettings]) -> Product:
    """The command writes the table alone. A study, or Python, also gets a report."""
    result = outcome.result
    product = Product.of(result.tables, outcome.notices, [outcome.audit], result.rejected)
    product.synthetic = result._synthetic
    if task.output.report:
        from sojourn.reports.predictions import predictions_report

        product.add_report(predictions_report(outcome, task.settings, product.synthetic), task)
    product.add_people("predictions", result.table, Phrase("Predictions by employee", "Prévisions par salarié"), task)
    product.headline.append(Phrase("{n:employee|employees}", "{n:salarié|salariés}", n=outcome.audit.used))
    return product


def section_names(settings: PredictSettings) -> list[str]:
    return ["warnings", "data"]


def fields(settings: PredictSettings) -> Sequence[str]:
    return FIELDS


def law_columns(settings: PredictSettings, laws: Laws) -> list[str]:
    """The covariates of the models in use."""
    from sojourn.bundle.archive import provenance_of
    from sojourn.bundle.combining import opened
    from sojourn.bundle.yearly import YearlyLaw

    names = []
    if laws:
        bundle = opened(laws)
        chosen = provenance_of(bundle).retained | {law: f"{law}.{model}" for law, model in settings.model.items()}
        for name in chosen.values():
            law = bundle.laws.get(name)
            if isinstance(law, YearlyLaw):
                names += [feature.name for feature in law.features if feature.name != "pay"]
    return names


def check_census(inspection: Inspection[PredictSettings]) -> Checked:
    """If the laws exist, the surest check is the prediction itself."""
    from sojourn.simulation.workforce.predictions import predict_with

    laws = inspection.laws
    if not laws:
        return _check_before_the_fit(inspection)
    outcome = predict_with(laws, inspection.file, inspection.settings)
    return Checked([outcome.audit], outcome.result.rejected, list(outcome.notices))


def _check_before_the_fit(inspection: Inspection[PredictSettings]) -> Checked:
    """Read the census with every covariate that a law may keep."""
    import numpy as np

    from sojourn.records.census.reading import read_census, read_years, year_ends
    from sojourn.records.reader import Records

    covariates = _foreseen_columns(inspection.foreseen)
    settings = inspection.plan.study.completed(STEP, inspection.settings, covariates)
    records = Records(inspection.file, [*FIELDS, *covariates], settings, sheet_a_year=True)
    records.require("employee_id")
    if "year" in records:
        years = read_years(records, settings)
    else:
        census_date = settings.date or date.today()
        years = np.full(len(records), float(census_date.year))
    read_census(records, years, year_ends(years, _DECEMBER), settings)
    audit, rejected = records.close()
    lacking = lacking_covariates(audit.name, records.positions, inspection.foreseen)
    return Checked([audit], rejected, [*records.notices, *lacking])


def _foreseen_columns(foreseen: Foreseen) -> list[str]:
    """The covariates that the laws may keep, without `pay` and `year`, which are derived and never read."""
    columns: list[str] = []
    for covariates in (foreseen.covariates or {}).values():
        for name in covariates:
            if name not in ("pay", "year", *columns):
                columns.append(name)
    return columns


def lacking_covariates(file: str, columns: Collection[str], foreseen: Foreseen) -> list[Notice]:
    """A warning, and not an error: which of its covariates a law keeps is known only once it is fitted."""
    from sojourn.records.census.reading import AGE_COLUMNS, SERVICE_COLUMNS

    given_by = {"age": AGE_COLUMNS, "service": SERVICE_COLUMNS}
    absent = []
    for name in _foreseen_columns(foreseen):
        is_given = any(column in columns for column in given_by.get(name, [name]))
        # A census without work rates is read as full-time.
        if not is_given and name != "work_rate":
            absent.append(name)
    return [messages.covariates_absent(file, absent)] if absent else []


STEP: Step[PredictSettings] = Step(
    name="predict",
    title=Phrase("Predictions", "Prévisions"),
    settings=PredictSettings,
    command=Command(
        help="Give each employee's turnover, salary growth and promotion, from a bundle.",
        bundle=BUNDLE,
        file=Argument("CENSUS", "The employees."),
        output=None,
    ),
    run=run,
    present=present,
    sections=section_names,
    sheet_a_year=True,
    fields=fields,
    law_columns=law_columns,
    checks=[check_census],
    only_table="predictions.csv",
    uses=workforce_fit.STEP.fits,
)
