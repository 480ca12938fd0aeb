"""The summary of a valuation: summary.json. See docs/valuation.md."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from sojourn.records.audit import Audit
from sojourn.records.census.staff import Census
from sojourn.simulation.ias19.basis.fitted_laws import FittedLaw
from sojourn.simulation.ias19.basis.loading import LoadedBasis
from sojourn.simulation.ias19.obligation import Obligation
from sojourn.simulation.ias19.results.tables import AMOUNTS
from sojourn.simulation.ias19.results.totals import single_rate
from sojourn.simulation.ias19.year.assets import beyond_ceiling, funded_obligation


def summary_of(
    census: Census,
    obligation: Obligation,
    tables: Mapping[str, pd.DataFrame],
    bases: Sequence[LoadedBasis],
    audits: Sequence[Audit],
) -> dict[str, Any]:
    """The totals, and the digest of each input. In `bases` and `audits`, this year's come first.

        beyond the ceiling = max(0, assets − funded DBO − asset ceiling),  or 0 without a ceiling
        net liability      = DBO − assets + beyond the ceiling
        duration           = Σ present value × time in years / DBO,  over the payments of the DBO

    The funded DBO leaves out long-service awards, unless there is no other plan. The discount rate is the one yearly
    rate that gives those payments the same value as the curve, with each year's payments taken at their mean date.
    AMOUNTS are the PVFB, the DBO, and the coming year's service cost, interest cost and expected benefits, each summed
    over the plans. See docs/valuation.md.
    """
    loaded = bases[0]
    accounts = loaded.basis.accounts
    dbo = obligation.total()
    funded_dbo = funded_obligation(tables["plans"].set_index("plan")["dbo"], loaded.award_names)
    excess = beyond_ceiling(accounts, funded_dbo)
    return {
        "valuation_date": loaded.basis.valuation_date.isoformat(),
        "attribution": loaded.basis.attribution,
        "employees": len(census.staff),
        "not_valued": len(census.listed) - len(census.staff),
        **{amount: float(tables["plans"][amount].sum()) for amount in AMOUNTS},
        "duration": float(obligation.dbo_times.sum()) / dbo if dbo else None,
        "discount_rate": single_rate(obligation, loaded.assumptions),
        "assets": accounts.assets,
        "beyond_asset_ceiling": excess,
        "net_liability": dbo - accounts.assets + excess,
        "next_year_expense": float(tables["next_year"].set_index("line")["amount"]["expense"]),
        "synthetic": any(basis.synthetic for basis in bases) or any(audit.synthetic for audit in audits),
        **_optional_entries(loaded, tables),
        "inputs": _inputs(bases, audits),
    }


def _optional_entries(loaded: LoadedBasis, tables: Mapping[str, pd.DataFrame]) -> dict[str, object]:
    """The entries that come with fitted laws, with funding, and with a roll-forward."""
    entries: dict[str, object] = {}
    if loaded.pay_level:
        entries["pay_level"] = loaded.pay_level.level
    turnover = loaded.assumptions.laws.turnover
    if isinstance(turnover, FittedLaw) and turnover.turnover_reasons():
        entries["turnover_reasons"] = turnover.turnover_reasons()
    if "intervals" in tables:
        all_laws = tables["intervals"].iloc[-1]
        entries["dbo_interval"] = all_laws[["lower", "upper"]].tolist()
    if "funding" in tables:
        entries["funding"] = tables["funding"].set_index("line")["amount"].dropna().to_dict()
    if "roll_forward" in tables:
        entries["roll_forward"] = tables["roll_forward"].set_index("line")["total"].to_dict()
        entries["accounts"] = tables["accounts"].set_index("line").to_dict()
    return entries


def _inputs(bases: Sequence[LoadedBasis], audits: Sequence[Audit]) -> list[dict[str, Any]]:
    """The name and digest of each census, table, basis and bundle."""
    inputs = [audit.recorded() for audit in audits]
    for loaded in bases:
        inputs += [audit.recorded() for audit in loaded.files.audits]
    inputs += [{"name": loaded.name, "sha256": loaded.sha256} for loaded in bases]
    for loaded in bases:
        inputs += [{"name": Path(name).name, "sha256": bundle.digest} for name, bundle in loaded.files.bundles.items()]
    # A file that served both years is listed once, at its last place, with the record of its first reading.
    last_first = {(file["name"], file["sha256"]): file for file in reversed(inputs)}
    return list(reversed(last_first.values()))
