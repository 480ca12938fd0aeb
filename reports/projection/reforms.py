"""The sections on who gets what: replacement rates by group, and what each reform changes and for whom."""

from collections.abc import Mapping
from dataclasses import replace

import pandas as pd

from sojourn.common.phrases import Phrase, Text, labelled
from sojourn.reports.document.model import Block, Chart, Column, Panel, Paragraph, Section, Series, Table, Total
from sojourn.reports.projection.amounts import chart_of, chart_unit, milestones, scaled_table
from sojourn.reports.projection.assumptions import changes_blocks
from sojourn.reports.projection.names import REFORMS, SCENARIO, column_of, columns_of, group_title, in_constant_prices
from sojourn.reports.shared.sections import MONEY, YEAR
from sojourn.simulation.projection.inputs import Assumptions

_WHO_IS_COMPARED = Phrase(
    "These figures cover those who retire during the projection, in the cohorts that are past 70 at the horizon. The "
    "replacement rate is the first pension over the last pay, bonuses included. Deciles are those of last pay.",
    "Le champ est celui des assurés liquidant au cours de la projection, dans les générations âgées de plus de 70 ans "
    "à l'horizon. Le taux de remplacement rapporte la pension à la liquidation à la dernière rémunération, primes "
    "comprises. Les déciles sont ceux de la dernière rémunération.",
)
_HOW_TO_READ = Phrase(
    "Each reform is applied to the same people, with the same random draws, and is given as its difference from the "
    "reference scenario. A positive difference in the balance is a gain for the scheme. In the tables of winners and "
    "losers, the rates are replacement rates, and a person wins or loses if their first pension, or the undiscounted "
    "total of their pensions over a lifetime, moves by more than 0.5%.",
    "Chaque réforme est appliquée aux mêmes assurés, avec les mêmes tirages aléatoires, et présentée en écart au "
    "scénario de référence. Un écart de solde positif est un gain pour le régime. Dans les tableaux des gagnants et "
    "des perdants, les taux sont des taux de remplacement ; un assuré est gagnant ou perdant si sa pension à la "
    "liquidation, ou le cumul non actualisé de ses pensions sur le cycle de vie, varie de plus de 0,5\u00a0%.",
)
# More lines than this cannot be told apart on a chart.
_MOST_REFORMS_DRAWN = 8
_DRAWN_GAPS = ("balance_constant", "pensions_constant", "retirees", "retirement_age")
_MONEY_GAPS = ["contributions_constant", "pensions_constant", "balance_constant"]
# A gap needs a digit fewer than the amount that it is a gap in.
_COARSER_UNIT = 10
# Two sums of the same people may differ by less than this through rounding alone.
_ROUNDING = 1e-3


def replacement_section(groups: pd.DataFrame, start: int) -> Section:
    """The first pensions of the reference, by group."""
    title = in_constant_prices(Phrase("First pensions by group", "Pensions à la liquidation par groupe"), start)
    table = _group_table(title, groups, columns_of("people", "pension", "replacement"))
    blocks: list[Block] = [Paragraph(_WHO_IS_COMPARED), table]
    return Section(Phrase("Replacement rates", "Taux de remplacement"), blocks, name="replacement-rates")


def overview_table(gaps: pd.DataFrame, start: int) -> Table:
    """A row for each reform: its gaps in the last year, and that of the balance over all the years."""
    by_reform = gaps.groupby("scenario", sort=False)["balance_constant"]
    last_year = gaps["year"].max()
    totals = by_reform.agg(lambda balances: balances.sum(skipna=False))
    rows = gaps[gaps["year"] == last_year].join(totals.rename("total"), on="scenario")
    columns = {"scenario": SCENARIO}
    for name in _MONEY_GAPS:
        heading = Phrase("{what} in {year}", "{what} en {year}", what=column_of(name).title, year=str(last_year))
        columns[name] = Column(heading, f"+{MONEY}")
    columns["total"] = Column(Phrase("Balance of all years, undiscounted", "Solde cumulé non actualisé"), f"+{MONEY}")
    title = in_constant_prices(Phrase("Differences from the reference", "Écarts au scénario de référence"), start)
    return scaled_table(title, rows, columns, [*_MONEY_GAPS, "total"], largest=_largest_gap(gaps))


def reforms_section(tables: Mapping[str, pd.DataFrame], assumptions: Assumptions, with_overview: bool) -> Section:
    """A chart of the gaps of all reforms to the reference, and then a part for each."""
    start = assumptions.scenario.start
    gaps = tables["differences"].assign(error=tables["difference_errors"]["balance_constant"])
    blocks: list[Block] = [Paragraph(_HOW_TO_READ), *_gaps_chart(gaps, start)]
    if with_overview:
        blocks.append(overview_table(gaps, start))
    columns = _gap_columns(gaps)
    amounts = [name for name in (*_MONEY_GAPS, "error") if name in columns]
    largest = _largest_gap(gaps)
    every_year = in_constant_prices(Phrase("Differences by year", "Écarts par année"), start)
    blocks.append(Table.of(every_year, gaps, {"scenario": SCENARIO, **columns}, sheet_only=True))

    parts = []
    for reform, variant in zip(assumptions.scenario.reform, assumptions.variants[1:], strict=False):
        own_blocks = changes_blocks(reform, variant, assumptions)
        title = in_constant_prices(labelled(reform.name, Phrase("differences", "écarts")), start)
        own_gaps = milestones(gaps[gaps["scenario"] == reform.name])
        own_blocks.append(scaled_table(title, own_gaps, columns, amounts, largest=largest))
        groups = tables["groups"][tables["groups"]["scenario"] == reform.name]
        if len(groups):
            own_blocks += _winners_blocks(reform.name, groups)
        parts.append(Section(reform.name, own_blocks))
    return Section(REFORMS, blocks, parts, name="reforms")


def _largest_gap(gaps: pd.DataFrame) -> float:
    """What sets the one unit of all the tables of gaps."""
    return gaps[_MONEY_GAPS].abs().max(axis=None) * _COARSER_UNIT


def _gaps_chart(gaps: pd.DataFrame, start: int) -> list[Chart]:
    """A panel for each figure that some reform moves, with a line for each reform. The first panel has the legend."""
    reforms = list(gaps.groupby("scenario", sort=False))
    caption = Phrase("Each reform's differences from the reference", "Écarts de chaque réforme à la référence")
    if len(reforms) > _MOST_REFORMS_DRAWN:
        caption = Phrase(
            "The first {n} reforms' differences from the reference",
            "Écarts des {n} premières réformes à la référence",
            n=_MOST_REFORMS_DRAWN,
        )
    panels = []
    moved = [name for name in _DRAWN_GAPS if gaps[name].abs().max() > _ROUNDING]
    for name in moved:
        scale, title = chart_unit(column_of(name).title, gaps[[name]])
        lines = []
        for colour, (reform, rows) in enumerate(reforms[:_MOST_REFORMS_DRAWN]):
            label = reform if name == moved[0] else None
            lines.append(Series(label, rows["year"].to_numpy(), rows[name].to_numpy() / scale, colour=colour))
        panels.append(Panel(title, YEAR.title, lines))
    return chart_of(in_constant_prices(caption, start), panels)


def _gap_columns(gaps: pd.DataFrame) -> dict[str, Column]:
    """Each gap has its sign. That of the balance has its standard error, if there are several replications."""
    columns = {"year": YEAR}
    for name, column in columns_of("retirees", "retirement_age", *_MONEY_GAPS).items():
        columns[name] = replace(column, spec=f"+{column.spec}")
    if gaps["error"].notna().any():
        columns["error"] = Column(Phrase("Standard error of the balance", "Erreur type du solde"), MONEY)
    return columns


def _winners_blocks(reform: str, groups: pd.DataFrame) -> list[Block]:
    """What one reform does to each group. A change is that of the group's mean, not the mean of people's changes."""
    with_changes = groups.assign(
        reformed_replacement=groups["replacement"],
        pension_change=groups["pension"] / groups["reference_pension"] - 1,
        lifetime_change=groups["lifetime"] / groups["reference_lifetime"] - 1,
    )
    shares = ("winners", "losers", "lifetime_winners", "lifetime_losers")
    if not groups[[*shares, "delay_months"]].any(axis=None):
        text = Phrase(
            "This reform makes no winner or loser in pensions, and nobody retires at another date.",
            "Au regard des pensions, cette réforme ne fait ni gagnant ni perdant. Elle ne modifie aucune date de "
            "départ.",
        )
        return [Paragraph(text)]
    columns = columns_of(
        "reference_replacement",
        "reformed_replacement",
        "delay_months",
        "pension_change",
        "winners",
        "losers",
        "lifetime_change",
        "lifetime_winners",
        "lifetime_losers",
    )
    title = labelled(reform, Phrase("winners and losers", "gagnants et perdants"))
    everybody = with_changes[with_changes["by"] == "all"].iloc[0]
    finding = Phrase(
        "The mean first pension moves by {first:+.1%}, and the mean total of pensions over a lifetime by {life:+.1%}. "
        "On that total, {winners:.0%} of people win and {losers:.0%} lose.",
        "La pension moyenne à la liquidation varie de {first:+.1%}, et le cumul des pensions sur le cycle de vie de "
        "{life:+.1%}. Au regard de ce cumul, {winners:.0%} des assurés sont gagnants et {losers:.0%} perdants.",
        first=everybody["pension_change"],
        life=everybody["lifetime_change"],
        winners=everybody["lifetime_winners"],
        losers=everybody["lifetime_losers"],
    )
    return [Paragraph(finding), replace(_group_table(title, with_changes, columns), detail=True)]


def _group_table(title: Text, groups: pd.DataFrame, columns: Mapping[str, Column]) -> Table:
    """Everybody comes first, since the groups of several kinds that follow do not add up."""
    labels = [
        Total(Phrase("All", "Ensemble")) if by == "all" else group_title(by, group)
        for by, group in zip(groups["by"], groups["group"], strict=True)
    ]
    return Table.of(title, groups.assign(group=labels), {"group": Column(Phrase("Group", "Groupe")), **columns})
