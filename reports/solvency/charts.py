"""The charts of the solvency report. Each takes tables that are indexed by year."""

from collections.abc import Mapping

import pandas as pd

from sojourn.common.phrases import Phrase, Text
from sojourn.reports.document.model import Chart, Panel, Series
from sojourn.reports.shared.sections import YEAR
from sojourn.reports.solvency.names import YEARLY
from sojourn.simulation.projection.messages.results import scenario_title

# More lines than this could not be told apart.
_MOST_SCENARIOS = 8


def course_chart(table: pd.DataFrame) -> Chart:
    """One scenario: its income and cost, its balance, and its reserve and its two ratios if it has any."""
    shares_title = Phrase("Shares of payroll", "En part de la masse salariale")
    panels = [
        Panel(shares_title, YEAR.title, _labelled_lines(table, "income_rate", "cost_rate"), y_scale="percent"),
        Panel(YEARLY["balance_rate"].title, YEAR.title, [_line(table, "balance_rate")], y_scale="percent"),
    ]
    if _has_reserve(table):
        panels.append(Panel(YEARLY["reserve_ratio"].title, YEAR.title, [_line(table, "reserve_ratio")]))
    if "demographic_ratio" in table and table["demographic_ratio"].notna().any():
        panels.append(Panel("Ratios", YEAR.title, _labelled_lines(table, "demographic_ratio", "economic_ratio")))
    return Chart(Phrase("The course of the scheme", "Trajectoire financière du régime"), panels)


def scenarios_chart(yearly: Mapping[str, pd.DataFrame]) -> Chart:
    """The primary balance of the first scenarios, and their reserve if any has one."""
    shown = list(yearly)[:_MOST_SCENARIOS]
    balances = [_line(yearly[name], "balance_rate", scenario_title(name), colour) for colour, name in enumerate(shown)]
    panels = [Panel(YEARLY["balance_rate"].title, YEAR.title, balances, y_scale="percent")]
    if any(_has_reserve(yearly[name]) for name in shown):
        reserves = [_line(yearly[name], "reserve_ratio", colour=colour) for colour, name in enumerate(shown)]
        panels.append(Panel(YEARLY["reserve_ratio"].title, YEAR.title, reserves))
    caption = Phrase("The course of each scenario", "Trajectoire de chaque scénario")
    if len(shown) < len(yearly):
        caption = Phrase(
            "The course of the first {n} scenarios", "Trajectoire des {n} premiers scénarios", n=len(shown)
        )
    return Chart(caption, panels)


def _has_reserve(table: pd.DataFrame) -> bool:
    return bool((table["reserve_ratio"] > 0).any())


def fan_chart(fan: pd.DataFrame, outgo: pd.Series) -> Chart:
    """The percentiles of the closing reserve in years of outgo, and the chance that it has run out."""
    in_years = fan.div(outgo.where(outgo > 0), axis=0).clip(lower=0)
    years = fan.index.to_numpy()
    median = in_years["p50"].to_numpy()
    bands = [
        Series(None, years, median, band=(in_years["p5"].to_numpy(), in_years["p95"].to_numpy())),
        Series(None, years, median, band=(in_years["p25"].to_numpy(), in_years["p75"].to_numpy())),
    ]
    caption = Phrase(
        "The reserve under random returns: median, and middle 50% and 90% of the paths",
        "Réserves avec rendements aléatoires : médiane, intervalles à 50\u00a0% et à 90\u00a0%",
    )
    title = Phrase("Closing reserve, in years of outgo", "Réserves de clôture, en années de dépenses")
    panels = [
        Panel(title, YEAR.title, bands),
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
