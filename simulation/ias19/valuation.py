"""An IAS 19 valuation, from the files to its tables."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from sojourn.bundle.archive import Bundle
from sojourn.bundle.combining import stand_in
from sojourn.common.errors import InputError
from sojourn.common.notices import Notice, Progress, gravest_first, stage
from sojourn.common.phrases import Phrase
from sojourn.common.results import Result
from sojourn.records.audit import Audit
from sojourn.records.census.movements import read_movements
from sojourn.records.census.staff import Census, read_staff
from sojourn.records.files.sources import Source
from sojourn.settings.basis import AwardPlan
from sojourn.settings.ias19 import ValueSettings
from sojourn.simulation.alternatives import Alternative, alternatives_table, material_notices
from sojourn.simulation.ias19.accounts import accounts_table, assets_table, beyond_ceiling, funded
from sojourn.simulation.ias19.alternatives import dbo_alternatives, exits_counted
from sojourn.simulation.ias19.assumptions import funded_plans
from sojourn.simulation.ias19.cautions import after_valuing, cautions, check_cover
from sojourn.simulation.ias19.explanation import explain, rows_to_explain
from sojourn.simulation.ias19.funding import funding_tables
from sojourn.simulation.ias19.intervals import estimation_error
from sojourn.simulation.ias19.loading import BasisSource, LoadedBasis, load_basis
from sojourn.simulation.ias19.obligation import Obligation, obligations
from sojourn.simulation.ias19.roll_forward import RollForward, period_between, roll_forward
from sojourn.simulation.ias19.savings import savings_by_person, savings_table
from sojourn.simulation.ias19.totals import AMOUNTS, amounts_by, breakdown, payments_table, single_rate
from sojourn.simulation.ias19.variants import model_comparison, sensitivities
from sojourn.simulation.ias19.year_cautions import year_cautions

_DBO = Phrase("The DBO", "L'engagement")


@dataclass(frozen=True, eq=False)
class Valuation(Result):
    """The result of `value`.

    - `employees`: employees.csv. A rejected row has no figures, and is not in `total`, the DBO.
    - `tables`: every table that the command writes, by file name without `.csv`.
    - `summary`: summary.json.
    """

    total: float
    employees: pd.DataFrame = field(repr=False)
    tables: Mapping[str, pd.DataFrame] = field(repr=False)
    rejected: pd.DataFrame = field(repr=False)
    summary: Mapping[str, Any] = field(repr=False)
    warnings: tuple[str, ...]

    def _shown(self) -> pd.DataFrame:
        return self.tables["plans"]

    def _drawn(self) -> tuple[str, pd.DataFrame]:
        return "Expected payments", self.tables["payments"].groupby("year")[["payments", "earned"]].sum()


@dataclass(frozen=True, eq=False)
class Workings:
    """The result, with what its report needs besides. This year's basis and census come first."""

    result: Valuation
    bases: tuple[LoadedBasis, ...]
    audits: tuple[Audit, ...]
    roll: RollForward | None
    notices: tuple[Notice, ...]
    alternatives: tuple[Alternative, ...]


def value_with(
    source: Source,
    basis: BasisSource,
    settings: ValueSettings,
    progress: Progress,
    given: Mapping[str, Any] | None = None,
    laws: Bundle | None = None,
    with_alternatives: bool = True,
) -> Workings:
    """`laws` stand for the bundles that this year's basis takes its assumptions from."""
    inputs = dict(settings) | dict(given or {})
    bases = [
        load_basis(each, settings, own)
        for each, own in ((basis, laws), (inputs["opening_basis"], None))
        if each is not None
    ]
    loaded, assumptions = bases[0], bases[0].assumptions
    covariates = {
        name: coded
        for each in bases
        for name, coded in each.covariates(each is loaded and settings.sensitivities).items()
    }
    progress("Reading the census")
    census = read_staff(source, loaded.basis.valuation_date, covariates, settings, loaded.covariates_of_alternatives())
    staff, explained = census.staff, rows_to_explain(census, settings.explain)
    check_cover(staff, assumptions, loaded.name)
    notices = [*census.notices, *cautions(census, loaded), *exits_counted(assumptions.laws)]
    audits = [census.audit]
    notices += [stand_in(loaded.name, loaded.replaced)] if loaded.replaced else []
    if len(bases) > 1:
        opening = _opening(source, census, inputs["opening_census"], bases, settings)
        movements = None if inputs["movements"] is None else read_movements(inputs["movements"], settings)
        audits += [opening.audit, *([movements.audit] if movements else [])]
        notices += [
            _of_last_year(notice)
            for notice in (*opening.notices, *cautions(opening, bases[1]))
            if notice.level == "serious" or notice.code == "rejected-rows"
        ]

    (obligation,) = obligations(staff, [assumptions], by_person=True, progress=stage(progress, "Valuing"))
    notices += after_valuing(census, loaded, obligation)
    tables, roll = _tables(census, loaded, obligation), None
    alternatives: tuple[Alternative, ...] = ()
    if with_alternatives and assumptions.laws.fitted():
        alternatives, unpriced = dbo_alternatives(staff, loaded, obligation, stage(progress, "Alternatives"))
        notices += [*material_notices(alternatives, obligation.total(), _DBO, settings.materiality), *unpriced]
    tables["alternatives"] = alternatives_table(alternatives, obligation.total())
    if explained:
        tables |= explain(staff, explained, assumptions)
    if len(bases) > 1:
        roll = roll_forward(
            (opening, census), (bases[1], loaded), obligation, movements, stage(progress, "Rolling forward")
        )
        tables |= _year_tables(roll, bases) | ({"rejected_opening": opening.rejected} if len(opening.rejected) else {})
        notices += [*roll.notices, *year_cautions(roll, bases, audits[:2])]
    if settings.sensitivities:
        shifts, dbo = loaded.basis.sensitivity, obligation.total()
        tables["sensitivities"] = sensitivities(staff, assumptions, shifts, dbo, stage(progress, "Sensitivities"))
    if settings.sensitivities and assumptions.laws.fitted():
        table, doubts = estimation_error(
            staff, assumptions, loaded.pay_level, obligation, stage(progress, "Estimation error")
        )
        tables, notices = tables | ({"intervals": table} if len(table) else {}), notices + doubts
    if settings.sensitivities and loaded.rivals:
        try:
            tables["models"] = model_comparison(
                staff, assumptions, loaded.rivals, stage(progress, "Comparing the models")
            )
        except InputError as error:
            if loaded.basis.compare:
                raise
            text = Phrase(
                "The models are not compared. {why}", "Les modèles ne sont pas comparés. {why}", why=str(error)
            )
            notices.append(Notice("not-compared", text, "note"))
    notices += [notice for each in bases for notice in each.assumptions.matcher.notices.values()]
    ordered = gravest_first({str(notice): notice for notice in notices}.values())
    summary = _summary(census, bases, audits, obligation, tables, roll)
    warnings = tuple(str(notice) for notice in ordered if notice.level != "note")
    result = Valuation(summary["dbo"], tables["employees"], tables, census.rejected, summary, warnings)._labelled(
        summary["synthetic"]
    )
    return Workings(result, tuple(bases), tuple(audits), roll, ordered, alternatives)


def _opening(
    source: Source, census: Census, own: Source | None, bases: list[LoadedBasis], settings: ValueSettings
) -> Census:
    closing, earlier = bases
    period_between(earlier, closing)
    if own is None and "year" not in census.audit.columns:
        raise InputError(f"--opening-basis needs --opening-census, since {census.audit.name} has no column 'year'.")
    reading = settings if own is None else settings.model_copy(update={"sheet": None})
    opening = read_staff(
        source if own is None else own, earlier.basis.valuation_date, earlier.covariates(False), reading
    )
    if own is None and any(notice.code == "census-year" for notice in opening.notices):
        raise InputError(
            f"{census.audit.name} has no census of {earlier.basis.valuation_date.year}. Give --opening-census."
        )
    check_cover(opening.staff, earlier.assumptions, earlier.name)
    return opening


def _of_last_year(notice: Notice) -> Notice:
    return Notice(
        notice.code, Phrase("At the opening: {text}", "À l'ouverture : {text}", text=notice.text), notice.level
    )


def _tables(census: Census, loaded: LoadedBasis, obligation: Obligation) -> dict[str, pd.DataFrame]:
    staff, assumptions = census.staff, loaded.assumptions
    people = amounts_by(obligation, assumptions, 0)
    left = assumptions.retirement.years_left(staff, assumptions.matcher)
    details = people.assign(age=staff["age"], service=staff["service"], retirement_age=staff["age"] + left)
    if len(obligation.plans) > 1:
        details = details.assign(
            **{f"dbo {plan}": dbo for plan, dbo in zip(obligation.plans, obligation["dbo"], strict=True)}
        )
    tables, basis, rate = dict[str, pd.DataFrame](), loaded.basis, single_rate(obligation, assumptions)
    if basis.funding:
        in_the_fund = funded_plans(assumptions.plans)
        funded_dbo = float(obligation["dbo"][in_the_fund].sum())
        funded_cost = float(obligation["service_cost"][in_the_fund].sum())
        tables |= funding_tables(basis.funding, basis.accounts, funded_dbo, funded_cost, rate)
    if account := basis.defined_contribution:
        compared = savings_by_person(staff, assumptions, account, rate)
        details, tables["defined_contribution"] = details.join(compared), savings_table(compared, staff["age"], account)
    employees = (
        census.listed[["employee_id"]].astype(object).join(details.set_axis(np.flatnonzero(census.listed["valued"])))
    )
    plans = amounts_by(obligation, assumptions, 1)
    plans.insert(0, "plan", obligation.plans)
    plans.insert(1, "members", (obligation["pvfb"] > 0).sum(axis=1))
    return {
        "employees": employees,
        "plans": plans,
        "breakdown": breakdown(staff, people),
        "payments": payments_table(obligation, staff),
    } | tables


def _awards(bases: list[LoadedBasis]) -> set[str]:
    return {plan.name for each in bases for plan in each.assumptions.plans if isinstance(plan.terms, AwardPlan)}


def _year_tables(roll: RollForward, bases: list[LoadedBasis]) -> dict[str, pd.DataFrame]:
    closing, opening = (each.basis.accounts for each in bases)
    ledger = pd.concat([roll.ledger.sum(axis=1).rename("total"), roll.ledger], axis=1)
    return {
        "roll_forward": ledger.rename_axis("line").reset_index(),
        "headcount": roll.headcount,
        "assets": assets_table(roll, opening, closing),
        "accounts": accounts_table(roll, opening, closing, _awards(bases)),
    }


def _summary(
    census: Census,
    bases: list[LoadedBasis],
    audits: list[Audit],
    obligation: Obligation,
    tables: Mapping[str, pd.DataFrame],
    roll: RollForward | None,
) -> dict[str, Any]:
    basis, dbo, rate = bases[0].basis, obligation.total(), single_rate(obligation, bases[0].assumptions)
    beyond = beyond_ceiling(basis.accounts, funded(tables["plans"].set_index("plan")["dbo"], _awards(bases[:1])))
    summary: dict[str, Any] = {
        "valuation_date": basis.valuation_date.isoformat(),
        "attribution": basis.attribution,
        "employees": len(census.staff),
        "not_valued": len(census.listed) - len(census.staff),
        **{name: float(tables["plans"][name].sum()) for name in AMOUNTS},
        "duration": obligation.total("dbo_time") / dbo if dbo else None,
        "discount_rate": rate,
        "assets": basis.accounts.assets,
        "beyond_asset_ceiling": beyond,
        "net_liability": dbo - basis.accounts.assets + beyond,
        "synthetic": any(each.synthetic for each in bases) or any(audit.synthetic for audit in audits),
    }
    if bases[0].pay_level:
        summary["pay_level"] = bases[0].pay_level.level
    if (turnover := bases[0].assumptions.laws.fitted().get("turnover")) and turnover.reasons():
        summary["turnover_reasons"] = turnover.reasons()
    if "intervals" in tables:
        summary["dbo_interval"] = tables["intervals"].iloc[-1][["lower", "upper"]].tolist()
    if basis.funding:
        summary["funding"] = tables["funding"].set_index("line")["amount"].dropna().to_dict()
    if roll:
        summary["roll_forward"] = tables["roll_forward"].set_index("line")["total"].to_dict()
        summary["accounts"] = tables["accounts"].set_index("line").to_dict()
    files = [*audits, *(audit for each in bases for audit in each.sources.audits.values())]
    summary["inputs"] = [audit.recorded() for audit in files]
    summary["inputs"] += [{"name": each.name, "sha256": each.sha256} for each in bases]
    summary["inputs"] += [
        {"name": Path(name).name, "sha256": bundle.digest}
        for each in bases
        for name, bundle in each.sources.bundles.items()
    ]
    summary["inputs"] = list({(each["name"], each["sha256"]): each for each in summary["inputs"][::-1]}.values())[::-1]
    return summary
