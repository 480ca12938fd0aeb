"""How `sojourn check` reads the files of each step, before any law exists."""

from collections.abc import Callable, Collection, Sequence
from datetime import date
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from sojourn.bundle.archive import Bundle, load_bundle
from sojourn.bundle.combining import is_under
from sojourn.common.errors import InputError
from sojourn.common.notices import Notice, quiet
from sojourn.common.phrases import Phrase
from sojourn.records.audit import Audit
from sojourn.records.census.flags import flag_notices, flag_rows
from sojourn.records.census.movements import read_movements
from sojourn.records.census.panel import read_panel
from sojourn.records.census.prices import read_inflation
from sojourn.records.census.reading import AGE_COLUMNS, SERVICE_COLUMNS, read_census, read_years, year_ends
from sojourn.records.census.staff import read_staff
from sojourn.records.claims.open_claims import read_open_claims
from sojourn.records.claims.reading import read_claims
from sojourn.records.files.toml_files import read_toml
from sojourn.records.reader import Records
from sojourn.records.tables.supplied_tables import read_age_table
from sojourn.settings.base import flag
from sojourn.settings.selectors import check_selectors
from sojourn.settings.workforce import FIELDS
from sojourn.simulation.careers.engine import model_of
from sojourn.simulation.careers.people import read_people
from sojourn.simulation.ias19.cautions import cautions, check_cover
from sojourn.simulation.ias19.loading import load_basis
from sojourn.simulation.pensions.api import CALCULATORS
from sojourn.simulation.projection.job import load_inputs
from sojourn.simulation.reserves.benefits import read_benefits
from sojourn.simulation.reserves.invalidity import read_invalidity
from sojourn.simulation.reserves.valuation import needs_of, reserve_with
from sojourn.simulation.solvency.balance import solvency_with
from sojourn.simulation.workforce.predictions import predict_with
from sojourn.workbench.study.file import STEPS
from sojourn.workbench.study.plan import Plan

Read = tuple[Sequence[Audit], pd.DataFrame | None, Sequence[Notice]]
Files = Sequence[Path]
_NOTHING: Read = ([], None, [])


def _claims(files: Files, settings: Any, plan: Plan) -> Read:
    claims = read_claims(files[0], settings)
    plan.seen["segments"] = claims.segments

    def selectors() -> list[Notice]:
        for key in ("breaks", "max_duration", "tail_from"):
            check_selectors(flag(key), getattr(settings, key), claims.segments)
        return []

    return [claims.audit], claims.rejected, [*claims.notices, *_or_fault(selectors)]


def _censuses(files: Files, settings: Any, plan: Plan) -> Read:
    from sojourn.estimation.workforce.targets import build_targets

    panel = read_panel(files, settings)
    rows, flags = flag_rows(panel, settings.max_pay_change)

    def laws() -> Sequence[Notice]:
        targets = build_targets(rows, panel.has_reasons, None, settings)
        targets.require_a_law()
        plan.seen["covariates"] = {use: sample.names for use, sample in targets.samples.items()}
        return targets.notices

    return (
        panel.audits,
        panel.rejected,
        [*panel.notices, *flag_notices(panel, flags, settings.full_time_pay), *_or_fault(laws)],
    )


def _panel(files: Files, settings: Any, plan: Plan) -> Read:
    from sojourn.estimation.careers.fit import prepare

    moves = prepare(files[0], settings).moves
    return [moves.panel.audit], moves.panel.rejected, [*moves.panel.notices, *moves.notices]


def _existing(name: str, plan: Plan) -> Bundle | Path | None:
    """The laws that a step will use, if the run is not to fit any of them."""
    fitted = any(STEPS[each].fits == STEPS[name].uses for each in plan.steps)
    return plan.study.bundles.get(name) or (None if fitted or not plan.kept else plan.parent)


def _open_claims(files: Files, settings: Any, plan: Plan) -> Read:
    if laws := _existing("reserve", plan):
        workings = reserve_with(laws, files[0], settings.model_copy(update={"quantiles": ()}))
        return workings.audits[:1], workings.result.rejected, workings.notices
    fit, benefits = plan.steps.get("maintenance"), read_benefits(settings.benefits, settings)
    by, known = (fit.by, plan.seen["segments"]) if fit and "segments" in plan.seen else ((), [()])
    needs = needs_of(bool(fit and fit.by_age and not settings.law), benefits, settings)
    claims = read_open_claims(files[0], by, known, settings, needs)

    def levels() -> list[Notice]:
        benefits.assign(claims.rows, claims.audit.name)
        return []

    return [claims.audit], claims.rejected, [*claims.notices, *_or_fault(levels)]


def _employees(files: Files, settings: Any, plan: Plan) -> Read:
    if laws := _existing("predict", plan):
        result, audit, notices = predict_with(laws, files[0], settings)
        return [audit], result.rejected, notices
    records = Records(files[0], [*FIELDS, *_covariates(plan)], settings)
    records.require("employee_id")
    years = (
        read_years(records, settings)
        if "year" in records
        else np.full(len(records), float((settings.date or date.today()).year))
    )
    read_census(records, years, year_ends(years, 12), settings)
    audit, rejected = records.close()
    return [audit], rejected, [*records.notices, *_lacking(audit, records.positions, plan)]


def _covariates(plan: Plan) -> list[str]:
    return list(
        dict.fromkeys(
            name for names in plan.seen.get("covariates", {}).values() for name in names if name not in ("pay", "year")
        )
    )


def _lacking(audit: Audit, columns: Collection[str], plan: Plan) -> list[Notice]:
    """Which of its covariates a law keeps is known only once it is fitted."""
    spellings = {"age": AGE_COLUMNS, "service": SERVICE_COLUMNS}
    absent = [
        name for name in _covariates(plan) if not {*spellings.get(name, [name])} & {*columns} and name != "work_rate"
    ]
    text = Phrase(
        "{file} lacks {names}. The run will stop if a law that it uses reads them.",
        "Il manque {names} à {file}. Le calcul s'arrêtera si une loi utilisée les lit.",
        file=audit.name,
        names=absent,
    )
    return [Notice("covariates-absent", text, "serious")] * bool(absent)


def _staff(key: str) -> Callable[[Files, Any, Plan], Read]:
    def read(files: Files, settings: Any, plan: Plan) -> Read:
        if not (path := getattr(settings, key)):
            return _NOTHING
        fitted = plan.seen.get("covariates", getattr(plan.steps.get("workforce"), "laws", ()))
        loaded = load_basis(path, settings, unfitted=[*fitted, *plan.kept] if key == "basis" else ())
        source = settings.opening_census if key != "basis" and settings.opening_census else files[0]
        census = read_staff(source, loaded.basis.valuation_date, loaded.covariates(False), settings)

        def doubts() -> list[Notice]:
            check_cover(census.staff, loaded.assumptions, loaded.name)
            return list(cautions(census, loaded))

        lacking = _lacking(census.audit, [*census.audit.columns, *census.audit.unread], plan) if loaded.replaced else []
        return [census.audit], census.rejected, [*census.notices, *lacking, *_or_fault(doubts)]

    return read


def _career_laws(plan: Plan, name: str, named: Path | None) -> Bundle | None:
    """Where this run is to fit them, the parent's stand in, or else those of the last run."""
    if name in plan.study.bundles:
        return load_bundle(plan.study.bundles[name])
    if plan.parent and any(is_under(law, "careers") for law in plan.parent.laws):
        return plan.parent
    return load_bundle(named) if named and (named.exists() or "transitions" not in plan.steps) else None


def _people(files: Files, settings: Any, plan: Plan) -> Read:
    if not (bundle := _career_laws(plan, "simulate", None)):
        return [], None, [_unchecked(files[0])] * (list(files) != plan.study.files.get("transitions"))
    panel = read_people(files[0], model_of(bundle, "The bundle"), settings)
    return [panel.audit], panel.rejected, panel.notices


def _scenario(files: Files, settings: Any, plan: Plan) -> Read:
    named = files[0].parent / str(read_toml(files[0], "scenario")[0].get("laws", ""))
    if not (bundle := _career_laws(plan, "project", named)):
        return [], None, [_unchecked(files[0])]
    inputs = load_inputs(files[0], settings, quiet, bundle)
    audits = inputs.audits[: len(inputs.rejected)]
    rejected = [
        rows.assign(file=audit.name) for audit, rows in zip(audits, inputs.rejected.values(), strict=True) if len(rows)
    ]
    return audits, pd.concat(rejected) if rejected else None, inputs.notices


def _pensions(scheme: str) -> Callable[[Files, Any, Plan], Read]:
    def read(files: Files, settings: Any, plan: Plan) -> Read:
        workings = CALCULATORS[scheme][1](files[0], settings)
        return [workings.audit], workings.result.rejected, workings.notices

    return read


def _flows(files: Files, settings: Any, plan: Plan) -> Read:
    workings = solvency_with(files, settings) if files else None
    return (workings.audits, None, workings.notices) if workings else _NOTHING


def _beside(key: str, read: Callable[[Any, Any], object]) -> Callable[[Files, Any, Plan], Read]:
    """A table that a setting names. It is whole or refused."""

    def check(files: Files, settings: Any, plan: Plan) -> Read:
        if getattr(settings, key):
            read(getattr(settings, key), settings)
        return _NOTHING

    return check


def _unchecked(path: Path) -> Notice:
    text = Phrase(
        "{file} can be read in full only once its laws are fitted.",
        "{file} ne peut être lu en entier qu'une fois ses lois ajustées.",
        file=path.name,
    )
    return Notice("unchecked", text, "note")


def _or_fault(work: Callable[[], Sequence[Notice]]) -> Sequence[Notice]:
    """A refusal that comes after the reading must not hide what the reading found."""
    try:
        return work()
    except InputError as error:
        return [Notice(FAULT, Phrase(str(error), str(error)), "serious")]


FAULT = "fault"
READERS: dict[str, list[Callable[[Files, Any, Plan], Read]]] = {
    "maintenance": [
        _claims,
        _beside("reference", lambda path, settings: read_age_table(path, "month", settings, survivors=True)),
    ],
    "workforce": [_censuses, _beside("prices", read_inflation)],
    "transitions": [_panel],
    "reserve": [
        _open_claims,
        _beside("invalidity", lambda path, settings: read_invalidity(path, settings.age_limit, settings)),
    ],
    "predict": [_employees],
    "value": [_staff("basis"), _staff("opening_basis"), _beside("movements", read_movements)],
    "simulate": [_people],
    "cnracl": [_pensions("cnracl")],
    "oasdi": [_pensions("oasdi")],
    "project": [_scenario],
    "solvency": [_flows],
}
