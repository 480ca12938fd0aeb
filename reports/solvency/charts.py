"""The charts of the solvency report. Each takes tables that are indexed by year."""

from collections.abc import Mapping

import pandas as pd

from sojourn.common.phrases import Phrase, Text
from sojourn.reports.document.model import Chart, Panel, Series
from sojourn.reports.shared.sections import YEAR
from sojourn.reports.solvency.names import YEARLY
from sojourn.settings.solvency import SolvencySettings

# More lines than this could not be told apart.
_MOST_SCENARIOS = 8


def course_chart(table: pd.DataFrame) -> Chart:
    """One scenario: its income and cost, its reserve, its balance, and its two ratios if it has head counts."""
    shares_title = Phrase("Shares of payroll", "En part de l'assiette")
    panels = [
        Panel(shares_title, YEAR.title, _labelled_lines(table, "income_rate", "cost_rate"), y_scale="percent"),
        Panel(YEARLY["reserve_ratio"].title, YEAR.title, [_line(table, "reserve_ratio")]),
        Panel(YEARLY["balance_rate"].title, YEAR.title, [_line(table, "balance_rate")], y_scale="percent"),
    ]
    if "demographic_ratio" in table and table["demographic_ratio"].notna().any():
        panels.append(Panel("Ratios", YEAR.title, _labelled_lines(table, "demographic_ratio", "economic_ratio")))
    return Chart(Phrase("The course of the scheme.", "La trajectoire du régime."), panels)


def scenario_charts(yearly: Mapping[str, pd.DataFrame]) -> list[Chart]:
    """The primary balance of the first scenarios, then their reserve."""
    shown = list(yearly)[:_MOST_SCENARIOS]
    balances = [_line(yearly[name], "balance_rate", name, colour) for colour, name in enumerate(shown)]
    reserves = [_line(yearly[name], "reserve_ratio", name, colour) for colour, name in enumerate(shown)]
    caption = Phrase("The first {n} scenarios.", "Les {n} premiers scénarios.", n=len(shown))
    return [
        Chart(caption, [Panel(YEARLY["balance_rate"].title, YEAR.title, balances, y_scale="percent")]),
        Chart(caption, [Panel(YEARLY["reserve_ratio"].title, YEAR.title, reserves)]),
    ]


def fan_chart(fan: pd.DataFrame, outgo: pd.Series, settings: SolvencySettings) -> Chart:
    """The percentiles of the closing reserve in years of outgo, and the chance that it has run out."""
    in_years = fan.div(outgo.where(outgo > 0), axis=0).clip(lower=0)
    years = fan.index.to_numpy()
    median = in_years["p50"].to_numpy()
    bands = [
        Series(None, years, median, band=(in_years["p5"].to_numpy(), in_years["p95"].to_numpy())),
        Series(None, years, median, band=(in_years["p25"].to_numpy(), in_years["p75"].to_numpy())),
    ]
    caption = Phrase(
        "The median, and the middle 50% and 90% of {n} paths. Returns are lognormal and independent, with a standard "
        "deviation of {sd:.1%}. The flows are not random.",
        "La médiane, et 50 % puis 90 % des {n} trajectoires. Les rendements sont log-normaux et indépendants, "
        "d'écart type {sd:.1%}. Les flux ne sont pas aléatoires.",
        n=settings.simulations,
        sd=settings.volatility,
    )
    panels = [
        Panel(YEARLY["reserve_ratio"].title, YEAR.title, bands),
        Panel(YEARLY["depleted"].title, YEAR.title, [_line(fan, "depleted")], y_scale="percent"),
    ]
    return Chart(caption, panels)


def _labelled_lines(table: pd.DataFrame, *columns: str) -> list[Series]:
    return [_line(table, column, YEARLY[column].title, colour) for colour, column in enumerate(columns)]


def _line(table: pd.DataFrame, column: str, label: Text | None = None, colour: int = 0) -> Series:
    values = table[column]
    if column == "reserve_ratio":
        # A debt is no reserve, and would dwarf it.
        values = values.clip(lower=0)
    return Series(label, table.index.to_numpy(), values.to_numpy(), colour=colour)
