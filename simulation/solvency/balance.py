"""`solvency`: from yearly flows to the measures of each scenario."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from sojourn.common.errors import InputError, nearest, quoted
from sojourn.common.notices import Notice, gravest_first
from sojourn.common.phrases import Phrase
from sojourn.common.results import Result
from sojourn.records.audit import Audit
from sojourn.records.files.sources import Source
from sojourn.records.solvency.flows import read_flows
from sojourn.settings.solvency import SolvencySettings
from sojourn.simulation.solvency.fan import fan_table
from sojourn.simulation.solvency.measures import balances, dates, yearly_table

_TINY = 1 / 500


@dataclass(frozen=True, eq=False)
class Solvency(Result):
    """The result of `solvency`. `table` and `summary` are of the reference scenario; `tables` hold them all."""

    table: pd.DataFrame = field(repr=False)
    tables: Mapping[str, pd.DataFrame] = field(repr=False)
    summary: Mapping[str, Any] = field(repr=False)
    warnings: tuple[str, ...]

    def _shown(self) -> pd.DataFrame:
        return self.tables["scores"]

    def _drawn(self) -> tuple[str, pd.DataFrame]:
        return "Shares of payroll", self.table.set_index("year")[["income_rate", "cost_rate"]]


@dataclass(frozen=True, eq=False)
class Workings:
    result: Solvency
    settings: SolvencySettings
    audits: list[Audit]
    notices: tuple[Notice, ...]


def solvency_with(sources: Sequence[Source], settings: SolvencySettings) -> Workings:
    flows = read_flows(sources, settings, settings.interest is None)
    reference = settings.reference or next(iter(flows.scenarios))
    if reference not in flows.scenarios:
        raise InputError(
            f"--reference {reference}: there is no such scenario.{nearest(reference, flows.scenarios)} There are "
            f"{quoted(flows.scenarios)}."
        )
    yearly, measures = {}, {}
    for name in dict.fromkeys([reference, *flows.scenarios]):
        rows = flows.scenarios[name]
        if not rows["payroll"].iloc[: settings.years].any():
            raise InputError(f"The payroll of '{name}' is zero in every year, and the balance is a share of it.")
        yearly[name] = yearly_table(
            rows if settings.interest is None else rows.assign(interest=settings.interest), settings.reserve
        )
        measures[name] = dates(yearly[name]) | balances(yearly[name], settings.years, settings.target)
    years, scores = yearly[reference].index, pd.DataFrame.from_dict(measures, orient="index")
    scores = scores.astype(dict.fromkeys(scores, float) | dict.fromkeys(dates(yearly[reference]), "Int64"))
    tables = {
        "solvency": pd.concat(yearly, names=["scenario"]).reset_index(),
        "scores": scores.assign(change=scores["actuarial_balance"] - scores["actuarial_balance"].iloc[0])
        .rename_axis("scenario")
        .reset_index(),
    }
    summary: dict[str, Any] = {
        "scenario": reference,
        "first_year": int(years[0]),
        "last_year": int(years[-1]),
        "years": min(len(years), settings.years),
        **measures[reference],
    }
    if settings.volatility:
        tables["fan"] = fan_table(yearly[reference], settings.volatility, settings.simulations, settings.seed)
        summary["depletion_probability"] = float(tables["fan"]["depleted"].iloc[-1])
    summary |= {
        "synthetic": any(each.synthetic for each in flows.audits),
        "inputs": [each.recorded() for each in flows.audits],
    }
    notices = gravest_first([*flows.notices, *_cautions(yearly, flows.audits, settings)])
    warnings = tuple(str(each) for each in notices if each.level != "note")
    return Workings(
        Solvency(yearly[reference].reset_index(), tables, summary, warnings)._labelled(summary["synthetic"]),
        settings,
        flows.audits,
        notices,
    )


def _cautions(yearly: Mapping[str, pd.DataFrame], audits: list[Audit], settings: SolvencySettings) -> Iterator[Notice]:
    first = next(iter(yearly.values()))
    if len(first) != settings.years:
        text = Phrase(
            "The actuarial balance covers {n:year|years}, to {last}. The flows cover {all}, and dates are sought in "
            "them all.",
            "Le solde actuariel couvre {n:année|années}, jusqu'en {last}. Les flux en couvrent {all}, où les dates "
            "sont cherchées.",
            n=min(len(first), settings.years),
            last=str(first.index[: settings.years][-1]),
            all=len(first),
        )
        yield Notice("period", text, "note")
    if (
        abs(settings.reserve) > 200 * (largest := first[["income", "outgo"]].max(axis=None))
        or 0 < abs(settings.reserve) < largest / 1e5
    ):
        text = Phrase(
            "The reserve is {reserve:,.6g}, and flows reach {largest:,.6g}. Check that they are in the same unit.",
            "La réserve vaut {reserve:,.6g} et les flux atteignent {largest:,.6g}. Vérifiez leur unité.",
            reserve=settings.reserve,
            largest=largest,
        )
        yield Notice("units", text, "serious")
    if names := [name for name, each in yearly.items() if (each["contributions"] > each["payroll"]).any()]:
        text = Phrase(
            "Contributions exceed the payroll in {names}. Check the columns and their units.",
            "Les cotisations dépassent l'assiette dans {names}. Vérifiez les colonnes et leur unité.",
            names=quoted(names),
        )
        yield Notice("units", text, "serious")
    sums = {name: each[["payroll", "contributions", "pensions"]].sum() for name, each in yearly.items()}
    if names := [name for name, each in sums.items() if 0 < each.min() < _TINY * each.max()]:
        text = Phrase(
            "In {names}, one of payroll, contributions and pensions is over 500 times another. Check their units.",
            "Dans {names}, l'assiette, les cotisations ou les pensions valent plus de 500 fois une autre colonne. "
            "Vérifiez leur unité.",
            names=quoted(names),
        )
        yield Notice("units", text, "serious")
    if settings.interest is not None and any("interest" in audit.unread for audit in audits):
        text = Phrase("--interest is used in place of the column interest.", "--interest remplace la colonne interest.")
        yield Notice("interest", text)
    # A projection's other columns are its own details; in any other file, one may be a flow that was meant to count.
    for audit in audits:
        if "pensions_constant" not in audit.unread and (
            unread := [name for name in audit.unread if name != "interest"]
        ):
            text = Phrase(
                "{file}: {names} not read. Further flows go under other_income and expenses.",
                "{file} : {names} non lu. Les autres flux vont sous other_income et expenses.",
                file=audit.name,
                names=quoted(unread),
            )
            yield Notice("column-not-read", text)
