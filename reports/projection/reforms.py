"""What each reform changes and for whom, and what credited periods cost."""

from collections.abc import Mapping

import pandas as pd

from sojourn.common.phrases import Phrase
from sojourn.reports.document.model import Block, Chart, Column, Panel, Paragraph, Section, Series, Table
from sojourn.reports.projection.names import COLUMNS, milestones, name_of
from sojourn.reports.shared.sections import MONEY, YEAR, in_units
from sojourn.simulation.projection.projection import Workings

_WHO = Phrase(
    "For those who leave after the start, in the cohorts that are past 70 at the horizon. Amounts are in constant "
    "prices. The replacement rate is the first pension over the last pay, bonuses included. A winner or loser moves "
    "by over 0.5%.",
    "Pour ceux qui partent après le début de la projection, dans les générations de plus de 70 ans à l'horizon. "
    "Montants en prix constants. Le taux de remplacement rapporte la première pension à la dernière rémunération, "
    "primes comprises. Un gagnant ou un perdant varie de plus de 0,5 %.",
)


def group_tables(groups: pd.DataFrame, reform: bool) -> list[Block]:
    labels = [
        name_of(by) if by == "all" else Phrase("{by} {group}", "{by} {group}", by=name_of(by), group=group)
        for by, group in zip(groups["by"], groups["group"], strict=True)
    ]
    changes = {f"{name}_change": groups[name] / groups[f"reference_{name}"] - 1 for name in ("pension", "lifetime")}
    names = ["people", "pension", "replacement"]
    if reform:
        names = [
            "reference_replacement",
            "replacement",
            "pension_change",
            "winners",
            "losers",
            "delay_months",
            "lifetime_change",
            "lifetime_winners",
            "lifetime_losers",
        ]
    title = Phrase("Winners and losers", "Gagnants et perdants") if reform else Phrase("By group", "Par groupe")
    table = Table.of(
        title, groups.assign(group=labels, **changes), {"group": Column("")} | {name: COLUMNS[name] for name in names}
    )
    return [table] if reform else [Paragraph(_WHO), table]


def reform_sections(workings: Workings) -> list[Section]:
    tables = workings.result.tables
    if "differences" not in tables:
        return []
    gaps = tables["differences"]
    panels: list[Panel] = []
    reforms = dict(list(gaps.groupby("scenario", sort=False)))
    for name in ("balance_constant", "pensions_constant", "retirees", "retirement_age"):
        scale, title = in_units(COLUMNS[name].title, gaps[name].abs().max() * 4)
        lines = enumerate(list(reforms.items())[:8])
        panels.append(
            Panel(
                title,
                YEAR.title,
                [
                    Series(
                        label if not panels else None,
                        rows["year"].to_numpy(),
                        rows[name].to_numpy() / scale,
                        colour=colour,
                    )
                    for colour, (label, rows) in lines
                ],
            )
        )
    caption = Phrase(
        "Each reform, less the scenario. The same people are simulated with the same draws.",
        "Chaque réforme, moins le scénario. Les mêmes personnes sont simulées avec les mêmes tirages.",
    )
    scale, unit = in_units(
        Phrase("Differences; amounts", "Écarts ; montants"), gaps["pensions_constant"].abs().max() / 20
    )
    money = ["contributions_constant", "pensions_constant", "balance_constant"]
    columns = {"year": YEAR} | {
        name: Column(COLUMNS[name].title, "+" + (COLUMNS[name].spec or ""))
        for name in ("retirees", "retirement_age", *money)
    }
    columns["error"] = Column(Phrase("Its standard error", "Son erreur type"), MONEY)
    parts = []
    for name, rows in reforms.items():
        shown = rows.assign(**rows[money] / scale, error=tables["difference_errors"]["balance_constant"] / scale)
        groups = tables["groups"][tables["groups"]["scenario"] == name]
        blocks: list[Block] = [Table.of(unit, shown[shown["year"].isin(milestones(shown["year"].tolist()))], columns)]
        parts.append(Section(name, blocks + (group_tables(groups, True) if len(groups) else [])))
    return [Section(Phrase("Reforms", "Réformes"), [Chart(caption, panels)], parts)]


def credited_section(tables: Mapping[str, pd.DataFrame]) -> Section:
    yearly, amounts = tables["credited"], ("cost_constant", "transfer_constant")
    text = Phrase(
        "The credited quarters are removed, the date of retirement is found again, and the pension computed again. "
        "The cost is the difference in direct pensions. In one year, it is that of past periods, while the transfer "
        "pays for present ones: a cohort's life is the fair comparison. Amounts are in constant prices.",
        "Les trimestres assimilés sont retirés, la date de départ est recherchée de nouveau, et la pension "
        "recalculée. Le coût est l'écart de droits directs. Sur une année, il tient aux périodes passées, alors que "
        "le transfert couvre les présentes : la bonne comparaison est la vie d'une génération. Montants en prix "
        "constants.",
    )
    scale, title = in_units(Phrase("Each year", "Chaque année"), yearly[list(amounts)].abs().max(axis=None))
    series = [
        Series(COLUMNS[name].title, yearly["year"].to_numpy(), yearly[name].to_numpy() / scale, colour=colour)
        for colour, name in enumerate(amounts)
    ]
    blocks: list[Block] = [
        Paragraph(text),
        Chart(
            Phrase(
                "The cost of credited periods, and the flat transfer.",
                "Coût des périodes assimilées et transfert forfaitaire.",
            ),
            [Panel(title, YEAR.title, series)],
        ),
        Table.of(
            Phrase("In one year", "Sur une année"),
            yearly[yearly["year"].isin(milestones(yearly["year"].tolist()))],
            {"year": YEAR} | {name: COLUMNS[name] for name in amounts},
        ),
    ]
    if "credited_cohorts" in tables:
        cohorts = tables["credited_cohorts"]
        scale, title = in_units(
            Phrase("Over a cohort's life", "Sur la vie d'une génération"),
            cohorts[list(amounts)].abs().max(axis=None) / 200,
        )
        blocks.append(
            Table.of(
                title,
                cohorts.assign(**cohorts[list(amounts)] / scale),
                {name: COLUMNS[name] for name in cohorts},
            )
        )
    return Section(Phrase("Credited periods", "Périodes assimilées"), blocks)
