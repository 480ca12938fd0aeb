"""The sections on who gets what: replacement rates by group, and what each reform changes and for whom."""

from collections.abc import Mapping

import pandas as pd

from sojourn.common.phrases import Phrase, Text
from sojourn.reports.document.model import Block, Chart, Column, Panel, Paragraph, Section, Series, Table
from sojourn.reports.projection.names import COLUMNS, chart_unit, columns_of, milestones, name_of
from sojourn.reports.shared.sections import MONEY, YEAR, in_units

_WHO_IS_COMPARED = Phrase(
    "For those who leave after the start, in the cohorts that are past 70 at the horizon. Amounts are in constant "
    "prices. The replacement rate is the first pension over the last pay, bonuses included. A winner or loser moves "
    "by over 0.5%.",
    "Pour ceux qui partent après le début de la projection, dans les générations de plus de 70 ans à l'horizon. "
    "Montants en prix constants. Le taux de remplacement rapporte la première pension à la dernière rémunération, "
    "primes comprises. Un gagnant ou un perdant varie de plus de 0,5 %.",
)
# More lines than this cannot be told apart on a chart.
_MOST_REFORMS_DRAWN = 8
_DRAWN_GAPS = ("balance_constant", "pensions_constant", "retirees", "retirement_age")
_MONEY_GAPS = ["contributions_constant", "pensions_constant", "balance_constant"]


def replacement_section(groups: pd.DataFrame) -> Section:
    """The first pensions of the reference, by group."""
    table = _group_table(Phrase("By group", "Par groupe"), groups, columns_of("people", "pension", "replacement"))
    return Section(Phrase("Replacement rates", "Taux de remplacement"), [Paragraph(_WHO_IS_COMPARED), table])


def reforms_section(tables: Mapping[str, pd.DataFrame]) -> Section:
    """A chart of the gaps of all reforms to the reference, and then a part for each."""
    gaps = tables["differences"]
    caption = Phrase(
        "Each reform, less the scenario. The same people are simulated with the same draws.",
        "Chaque réforme, moins le scénario. Les mêmes personnes sont simulées avec les mêmes tirages.",
    )
    panels = [_gap_panel(gaps, name, has_legend=name == _DRAWN_GAPS[0]) for name in _DRAWN_GAPS]

    # All reforms share one unit, which keeps three digits of the largest gap in pensions.
    largest = gaps["pensions_constant"].abs().max()
    scale, title = in_units(Phrase("Differences; amounts", "Écarts ; montants"), largest / 20)
    scaled = gaps.assign(**gaps[_MONEY_GAPS] / scale, error=tables["difference_errors"]["balance_constant"] / scale)
    parts = []
    for name, rows in scaled.groupby("scenario", sort=False):
        blocks: list[Block] = [_gap_table(title, rows)]
        groups = tables["groups"][tables["groups"]["scenario"] == name]
        if len(groups):
            blocks.append(_winners_table(groups))
        parts.append(Section(name, blocks))
    return Section(Phrase("Reforms", "Réformes"), [Chart(caption, panels)], parts)


def _gap_panel(gaps: pd.DataFrame, name: str, has_legend: bool) -> Panel:
    """The gap in one figure, with a line for each reform."""
    scale, title = chart_unit(COLUMNS[name].title, gaps[[name]])
    reforms = list(gaps.groupby("scenario", sort=False))[:_MOST_REFORMS_DRAWN]
    lines = []
    for colour, (reform, rows) in enumerate(reforms):
        label = reform if has_legend else None
        lines.append(Series(label, rows["year"].to_numpy(), rows[name].to_numpy() / scale, colour=colour))
    return Panel(title, YEAR.title, lines)


def _gap_table(title: Text, gaps: pd.DataFrame) -> Table:
    """One reform's gaps, each with its sign, and the standard error of that of the balance."""
    columns = {"year": YEAR}
    for name in ("retirees", "retirement_age", *_MONEY_GAPS):
        columns[name] = Column(COLUMNS[name].title, f"+{COLUMNS[name].spec}")
    columns["error"] = Column(Phrase("Its standard error", "Son erreur type"), MONEY)
    return Table.of(title, milestones(gaps), columns)


def _winners_table(groups: pd.DataFrame) -> Table:
    """What one reform does to each group. A change is that of the group's mean, not the mean of people's changes."""
    with_changes = groups.assign(
        pension_change=groups["pension"] / groups["reference_pension"] - 1,
        lifetime_change=groups["lifetime"] / groups["reference_lifetime"] - 1,
    )
    columns = columns_of(
        "reference_replacement",
        "replacement",
        "pension_change",
        "winners",
        "losers",
        "delay_months",
        "lifetime_change",
        "lifetime_winners",
        "lifetime_losers",
    )
    return _group_table(Phrase("Winners and losers", "Gagnants et perdants"), with_changes, columns)


def _group_table(title: Text, groups: pd.DataFrame, columns: Mapping[str, Column]) -> Table:
    labels = [_group_label(by, group) for by, group in zip(groups["by"], groups["group"], strict=True)]
    return Table.of(title, groups.assign(group=labels), {"group": Column(""), **columns})


def _group_label(by: str, group: str) -> Text:
    if by == "all":
        return name_of(by)
    return Phrase("{by} {group}", "{by} {group}", by=name_of(by), group=group)
