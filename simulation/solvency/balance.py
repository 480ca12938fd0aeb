"""`solvency`: from yearly flows to the measures of each scenario. See docs/solvency.md."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field, fields
from typing import Any

import pandas as pd

from sojourn.common.notices import Notice, gravest_first, warning_texts
from sojourn.common.plotting import Plot, Splits
from sojourn.common.results import Result
from sojourn.records.audit import Audit
from sojourn.records.files.sources import Source
from sojourn.records.solvency.flows import read_flows
from sojourn.settings.solvency import SolvencySettings
from sojourn.simulation.solvency import messages
from sojourn.simulation.solvency.checks import solvency_notices
from sojourn.simulation.solvency.fan import fan_table
from sojourn.simulation.solvency.measures import Balance, KeyDates, key_dates, long_term_balance, yearly_table


@dataclass(frozen=True, eq=False)
class Solvency(Result):
    """The result of `solvency`.

    Attributes:
        table: The reference scenario year by year: its flows, its reserve, and its rates and ratios.
        tables: `solvency`, which is that table for every scenario; `scores`, with the measures of each; and `fan`, if
            returns are random.
        summary: summary.json: the key dates and the balance of the reference scenario, and the digests of the files.
        warnings: What to read before using the figures, gravest first.
    """

    table: pd.DataFrame = field(repr=False)
    tables: Mapping[str, pd.DataFrame] = field(repr=False)
    summary: Mapping[str, Any] = field(repr=False)
    warnings: tuple[str, ...]

    def _shown(self) -> pd.DataFrame:
        return self.tables["scores"]

    def _drawn(self) -> Plot:
        return Plot("Shares of payroll", self.table.set_index("year")[["income_rate", "cost_rate"]])

    def _splits(self) -> Splits:
        return {"scenario": self._by_scenario}

    def _by_scenario(self) -> Plot:
        years = self.tables["solvency"]
        reserves = years.pivot(index="year", columns="scenario", values="closing_reserve")
        return Plot("Reserve at the end of the year, by scenario", reserves[years["scenario"].unique()])


@dataclass(frozen=True, eq=False)
class SolvencyRun:
    """The result, with what the command and its report need besides.

    Attributes:
        result: What `solvency` returns.
        settings: Those that it was computed with.
        audits: The account of each file.
        notices: The warnings and notes, gravest first.
    """

    result: Solvency
    settings: SolvencySettings
    audits: list[Audit]
    notices: tuple[Notice, ...]


def solvency_with(sources: Sequence[Source], settings: SolvencySettings) -> SolvencyRun:
    """Measure every scenario of these files, and score each against the reference."""
    flows = read_flows(sources, settings, with_interest=settings.interest is None, reserve=settings.reserve)
    yearly = _yearly_tables(flows.scenarios, settings)
    reference = next(iter(yearly))
    measures = {
        name: asdict(key_dates(table)) | asdict(long_term_balance(table, settings.years, settings.target))
        for name, table in yearly.items()
    }
    tables = {"solvency": pd.concat(yearly, names=["scenario"]).reset_index(), "scores": _scores_table(measures)}

    years = yearly[reference].index
    summary: dict[str, Any] = {
        "scenario": reference,
        "first_year": int(years[0]),
        "last_year": int(years[-1]),
        "years": min(len(years), settings.years),
        **measures[reference],
    }
    if settings.volatility > 0:
        tables["fan"] = fan_table(yearly[reference], settings.volatility, settings.simulations, settings.seed)
        summary["depletion_probability"] = float(tables["fan"]["depleted"].iloc[-1])
    summary["synthetic"] = any(audit.synthetic for audit in flows.audits)
    summary["inputs"] = [audit.recorded() for audit in flows.audits]

    notices = gravest_first([*flows.notices, *solvency_notices(yearly, flows.audits, settings)])
    result = Solvency(
        table=yearly[reference].reset_index(), tables=tables, summary=summary, warnings=warning_texts(notices)
    )
    return SolvencyRun(
        result=result._labelled(summary["synthetic"]), settings=settings, audits=flows.audits, notices=notices
    )


def _yearly_tables(scenarios: Mapping[str, pd.DataFrame], settings: SolvencySettings) -> dict[str, pd.DataFrame]:
    """The course of each scenario from the same opening reserve. The reference comes first."""
    reference = settings.reference if settings.reference else next(iter(scenarios))
    if reference not in scenarios:
        raise messages.unknown_reference(reference, scenarios)
    others = [name for name in scenarios if name != reference]

    tables = {}
    for name in [reference, *others]:
        flows = scenarios[name]
        if not flows["payroll"].iloc[: settings.years].any():
            raise messages.no_payroll(name)
        if settings.interest is not None:
            flows = flows.assign(interest=settings.interest)
        tables[name] = yearly_table(flows, settings.reserve)
    return tables


def _scores_table(measures: Mapping[str, Mapping[str, float | None]]) -> pd.DataFrame:
    """scores.csv: the measures of each scenario, and `change`, its actuarial balance less that of the first."""
    # A date may be missing, so it takes the whole-number type of pandas that allows that.
    date_types = {date.name: "Int64" for date in fields(KeyDates)}
    balance_types = {measure.name: "float64" for measure in fields(Balance)}
    scores = pd.DataFrame.from_dict(measures, orient="index").astype(date_types | balance_types)
    scores["change"] = scores["actuarial_balance"] - scores["actuarial_balance"].iloc[0]
    return scores.rename_axis("scenario").reset_index()
