"""The discounted expected remaining benefit of each open claim."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from sojourn.bundle.archive import Bundle
from sojourn.common.files import PathLike
from sojourn.common.notices import Notice, Progress, gravest_first, quiet
from sojourn.common.phrases import Phrase
from sojourn.common.results import Result
from sojourn.records.audit import Audit
from sojourn.records.claims.open_claims import OpenClaims, read_open_claims
from sojourn.records.files.sources import Source
from sojourn.settings.reserves import ReserveSettings
from sojourn.simulation.alternatives import Alternative, alternatives_table, material_notices
from sojourn.simulation.reserves.alternatives import adopted_notices, adopted_readings, reserve_alternatives
from sojourn.simulation.reserves.basis import load_basis
from sojourn.simulation.reserves.benefits import Benefits, read_benefits
from sojourn.simulation.reserves.cautions import cautions
from sojourn.simulation.reserves.chain_ladder import cross_check
from sojourn.simulation.reserves.horizon import Horizon
from sojourn.simulation.reserves.invalidity import Pending, read_invalidity
from sojourn.simulation.reserves.portfolio import Portfolio, lay_out
from sojourn.simulation.reserves.readings import Readings, readings_of, under
from sojourn.simulation.reserves.uncertainty import quantiles

PARTS = ("incapacity", "pending_invalidity", "invalidity")
AMOUNTS = ("reserve", "best_estimate", *PARTS)
_RESERVE = Phrase("The reserve", "La provision")


@dataclass(frozen=True, eq=False)
class Reserves(Result):
    """The result of `reserve`.

    - `claims`: reserves.csv. A claim that cannot be valued has a NaN reserve, and is not in `total`.
    - `tables`: every table that the command writes, by file name without `.csv`.
    - `summary`: summary.json.
    """

    total: float
    claims: pd.DataFrame = field(repr=False)
    tables: Mapping[str, pd.DataFrame] = field(repr=False)
    rejected: pd.DataFrame = field(repr=False)
    summary: Mapping[str, Any] = field(repr=False)
    warnings: tuple[str, ...]

    def _shown(self) -> pd.DataFrame:
        return self.tables["segments"]

    def _drawn(self) -> tuple[str, pd.DataFrame]:
        return "Expected payments", self.tables["cash_flows"].set_index("year")


@dataclass(frozen=True)
class Workings:
    """The result, with what its report needs besides. The claims file is the first of `audits`."""

    result: Reserves
    by: tuple[str, ...]
    audits: tuple[Audit, ...]
    notices: tuple[Notice, ...]
    alternatives: tuple[Alternative, ...]
    adopted: tuple[Phrase, ...]


def reserve_with(
    bundle: Bundle | PathLike,
    source: Source,
    settings: ReserveSettings,
    progress: Progress = quiet,
    with_alternatives: bool = True,
) -> Workings:
    basis, benefits, horizon = (
        load_basis(bundle, settings),
        read_benefits(settings.benefits, settings),
        Horizon.of(settings),
    )
    invalidity = read_invalidity(settings.invalidity, settings.age_limit, settings) if settings.invalidity else None
    progress("Reading the open claims")
    claims = read_open_claims(
        source, basis.law.by, basis.law.curves, settings, needs_of(basis.by_age, benefits, settings)
    )
    progress(f"Valuing {len(claims.rows):,} claims")
    schedule = benefits.assign(claims.rows, claims.audit.name)
    readings = readings_of(basis, claims, settings)

    def laid_out(chosen: Readings) -> Portfolio:
        own = replace(basis, law=basis.pooled) if chosen.trend and basis.pooled else basis
        plain = lay_out(claims, own, list(benefits.schedules.values()), schedule, invalidity, settings, horizon.today)
        return under(chosen, plain, claims, invalidity)

    def total_under(chosen: Readings) -> float:
        parts = _parts(laid_out(chosen), Pending(invalidity, horizon) if invalidity else None, horizon)
        return (1 + settings.margin) * float(np.nansum(list(parts.values())))

    portfolio = laid_out(readings.only(settings.adopt))
    pending = Pending(invalidity, horizon) if invalidity else None
    tables = _tables(claims, basis.law.by, portfolio, pending, horizon, settings.margin)
    figures: dict[str, Any] = {name: float(tables["reserves"][name].sum()) for name in AMOUNTS}

    audits = [claims.audit, *basis.audits, *benefits.audits, *([invalidity.audit] if invalidity else [])]
    notices = [*claims.notices, *cautions(claims, basis, portfolio, invalidity is not None), *basis.notices]
    notices += [*benefits.notices(np.unique(schedule)), *(invalidity.notices if invalidity else ())]
    alternatives: tuple[Alternative, ...] = ()
    if with_alternatives:
        if readings.only(readings.codes()).codes():
            progress("Valuing the alternatives")
        alternatives = reserve_alternatives(
            readings, settings.adopt, figures["reserve"], total_under, on_the_recent_law=basis.pooled is not None
        )
    tables["alternatives"] = alternatives_table(alternatives, figures["reserve"])
    notices += material_notices(alternatives, figures["reserve"], _RESERVE, settings.materiality)
    notices += [*readings.notices, *adopted_notices(readings, settings.adopt)]
    if settings.quantiles:
        tables["quantiles"], errors = quantiles(portfolio, pending, figures["best_estimate"], settings, progress)
        figures |= errors
    if settings.payments:
        expected = np.zeros(len(claims.rows))
        for cohort in portfolio.incapacity:
            expected[cohort.rows] = cohort.values(horizon.nominal)
        check = cross_check(settings, claims.rows["start"].to_numpy(), expected)
        tables |= {"chain_ladder": check.table, "rejected_payments": check.rejected}
        audits, notices = [*audits, check.audit], [*notices, *check.notices]

    ordered = gravest_first(notices)
    warnings = tuple(str(notice) for notice in ordered if notice.level != "note")
    summary: dict[str, Any] = {
        **figures,
        "claims": len(claims.rows),
        "not_valued": int(tables["reserves"]["reserve"].isna().sum()),
        "date": settings.date.isoformat(),
        "rate": settings.rate,
        "synthetic": basis.synthetic or any(audit.synthetic for audit in audits),
        **{name: _records(tables[name]) for name in ("segments", "cash_flows", "quantiles") if name in tables},
        "warnings": list(warnings),
        "law": basis.origin,
        "inputs": [audit.recorded() for audit in audits],
        "settings": settings.recorded(),
    }
    result = Reserves(figures["reserve"], tables["reserves"], tables, claims.rejected, summary, warnings)._labelled(
        summary["synthetic"]
    )
    adopted = tuple(adopted_readings(readings, settings.adopt))
    return Workings(result, basis.law.by, tuple(audits), ordered, alternatives, adopted)


def needs_of(by_age: bool, benefits: Benefits, settings: ReserveSettings) -> dict[str, str]:
    needs = {"risk": "The benefit levels are by risk."} if benefits.by_risk else {}
    if by_age or settings.age_limit or settings.invalidity:
        needs["birth_date"] = "A law by age, --age-limit and --invalidity need it; --law graduated is for all ages."
    return needs


def _parts(portfolio: Portfolio, pending: Pending | None, horizon: Horizon) -> dict[str, np.ndarray]:
    """Each of PARTS, by claim. A claim that cannot be valued has NaN."""
    parts = {name: np.zeros(len(portfolio.status)) for name in PARTS}
    for cohort in portfolio.incapacity:
        rows = cohort.rows
        parts["incapacity"][rows] = cohort.values(horizon.net)
        if pending and cohort.curve.passage is not None:
            parts["pending_invalidity"][rows] = pending.values(cohort, portfolio.age[rows], portfolio.annuity[rows])
    for cohort in portfolio.invalidity:
        parts["invalidity"][cohort.rows] = cohort.values(horizon.net)
    for values in parts.values():
        values[portfolio.status == "beyond_law"] = np.nan
    return parts


def _tables(
    claims: OpenClaims,
    by: Sequence[str],
    portfolio: Portfolio,
    pending: Pending | None,
    horizon: Horizon,
    margin: float,
) -> dict[str, pd.DataFrame]:
    rows = claims.rows
    parts = _parts(portfolio, pending, horizon)
    flows = [flow for cohort in (*portfolio.incapacity, *portfolio.invalidity) for flow in cohort.flows(horizon)]
    flows += pending.flows() if pending else ()
    best = sum(parts.values())

    keys = {
        name: np.array([each[k] for each in claims.segments], dtype=object)[rows["segment"]]
        for k, name in enumerate(by)
    }
    first = {"claim_id": rows["claim_id"], "reserve": (1 + margin) * best, "status": portfolio.status}
    # A segment column may itself be called status.
    table = pd.DataFrame(first | {"seniority": rows["seniority"], "best_estimate": best} | parts)
    grouped = table.groupby(rows["segment"])
    totals = grouped["reserve"].agg(claims="size", valued="count").join(grouped[list(AMOUNTS)].sum())
    totals = pd.DataFrame(list(claims.segments), columns=list(by)).join(totals)
    cash = pd.DataFrame(flows, columns=["year", "payments", "present_value"]).groupby("year", as_index=False).sum()
    cash = cash[cash["payments"][::-1].cumsum()[::-1] > 1e-9].reset_index(drop=True)
    return {
        "reserves": table.join(pd.DataFrame(keys, index=table.index), rsuffix="_segment"),
        "segments": totals,
        "cash_flows": cash,
    }


def _records(table: pd.DataFrame) -> list[dict[str, Any]]:
    return table.astype(object).where(table.notna(), None).to_dict("records")
