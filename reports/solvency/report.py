"""The report of `sojourn solvency`."""

from collections.abc import Mapping

import pandas as pd

from sojourn.common.phrases import Phrase, Text
from sojourn.reports.document.model import Block, Column, Document, Facts, Paragraph, Section, Table
from sojourn.reports.document.wording import SYNTHETIC
from sojourn.reports.shared.sections import MONEY, YEAR, audit_blocks, changed_settings, in_units, notice_blocks
from sojourn.reports.solvency.charts import course_chart, fan_chart, scenario_charts
from sojourn.reports.solvency.names import DATES, SCENARIO, SCORES, YEARLY
from sojourn.simulation.solvency.balance import SolvencyRun

# The report gives the year by which the reserve has run out in each of these shares of the paths.
_DEPLETED_SHARES = (0.05, 0.5, 0.95)
# A table prints whole numbers, so it takes a unit this much smaller than a chart would, to keep four digits or more.
_FINER_UNIT = 200
_METHOD = (
    Phrase(
        "Flows are paid at mid-year. The actuarial balance is the opening reserve plus the present value of income "
        "less outgo, over the present value of payroll. The closing target adds a reserve to be held at the end of "
        "the period.",
        "Les flux sont payés en milieu d'année. Le solde actuariel rapporte la réserve initiale, augmentée de la "
        "valeur actuelle des ressources moins les charges, à la valeur actuelle de l'assiette. La réserve cible "
        "s'ajoute aux charges en fin de période.",
    ),
    Phrase(
        "The rise, in points of payroll, or the cut brings that balance to zero if applied from the first year. A "
        "negative one is a margin. The reserve may still run out on the way; below zero it is a debt, at the same "
        "rate.",
        "La hausse, en points d'assiette, ou la baisse annule ce solde si elle s'applique dès la première année. "
        "Négative, c'est une marge. La réserve peut néanmoins s'épuiser en chemin ; négative, c'est une dette au "
        "même taux.",
    ),
    Phrase(
        "The demographic ratio is contributors over retirees plus half the survivors. The economic ratio is mean "
        "outgo over mean income, on those numbers. A year is in surplus when the first exceeds the second.",
        "Le ratio démographique rapporte les cotisants aux retraités augmentés de la moitié des réversataires. Le "
        "ratio économique rapporte la charge moyenne à la ressource moyenne. L'année est excédentaire quand le "
        "premier dépasse le second.",
    ),
)


def solvency_report(run: SolvencyRun) -> Document:
    """The reference scenario first, then the others beside it, the random returns, the method and the data."""
    summary = run.result.summary
    tables = run.result.tables
    yearly = {name: rows.set_index("year") for name, rows in tables["solvency"].groupby("scenario", sort=False)}
    reference = yearly[summary["scenario"]]

    headlines: list[Block] = [_key_dates(run), _balance_table(run), course_chart(reference)]
    sections = [Section(Phrase("Summary", "Synthèse"), headlines + notice_blocks(run.notices))]
    if len(yearly) > 1:
        sections.append(_scenarios_section(yearly, tables["scores"]))
    if "fan" in tables:
        sections.append(_random_returns_section(run, reference))
    sections.append(_method_section(reference, tables["solvency"]))
    sections.append(_data_section(run))

    subtitle = Phrase(
        "{name}, {first} to {last}",
        "{name}, de {first} à {last}",
        name=summary["scenario"],
        first=str(summary["first_year"]),
        last=str(summary["last_year"]),
    )
    return Document(
        title=Phrase("Solvency of a scheme", "Solvabilité d'un régime"),
        subtitle=subtitle,
        banner=SYNTHETIC if summary["synthetic"] else None,
        sections=sections,
    )


def _key_dates(run: SolvencyRun) -> Facts:
    summary = run.result.summary
    never = Phrase("Not by {year}", "Pas d'ici {year}", year=str(summary["last_year"]))
    facts = []
    for name, column in DATES.items():
        year = summary[name]
        facts.append((column.title, never if year is None else str(year)))
    return Facts(facts)


def _balance_table(run: SolvencyRun) -> Table:
    """The balance, and the rise or the cut that restores it: with no closing reserve, then with the one aimed at."""
    summary = run.result.summary
    measures = ("actuarial_balance", "contribution_rise", "benefit_cut")
    target = Phrase("{n:year|years} of outgo", "{n:année|années} de charges", n=run.settings.target)
    rows = [
        [Phrase("None", "Aucune"), *(summary[name] for name in measures)],
        [target, *(summary[f"{name}_with_target"] for name in measures)],
    ]
    columns = [Column(Phrase("Closing reserve aimed at", "Réserve cible")), *(SCORES[name] for name in measures)]
    return Table(Phrase("Over {n:year|years}", "Sur {n:an|ans}", n=summary["years"]), columns, rows)


def _scenarios_section(yearly: Mapping[str, pd.DataFrame], scores: pd.DataFrame) -> Section:
    # A date that never comes must be NaN for a table to leave its cell empty.
    scores = scores.astype(dict.fromkeys(DATES, float))
    scores_title = Phrase("Scores, against the first", "Soldes, face au premier")
    blocks: list[Block] = [
        Table.of(scores_title, scores, {"scenario": SCENARIO, **SCORES}),
        Table.of("Dates", scores, {"scenario": SCENARIO, **DATES}),
        *scenario_charts(yearly),
    ]
    return Section(Phrase("Scenarios and reforms", "Scénarios et réformes"), blocks)


def _random_returns_section(run: SolvencyRun, reference: pd.DataFrame) -> Section:
    """The fan, the years by which the reserve is likely to have run out, and its percentiles for Excel."""
    fan = run.result.tables["fan"]
    chart = fan_chart(fan.set_index("year"), reference["outgo"], run.settings)

    depletion_years = []
    for share in _DEPLETED_SHARES:
        label = Phrase("Depleted in {share:.0%} of paths by", "Épuisée dans {share:.0%} des cas en", share=share)
        years = fan.loc[fan["depleted"] >= share, "year"]
        depletion_years.append((label, None if years.empty else str(years.iloc[0])))

    percentiles = {name: Column(name, MONEY) for name in fan if name.startswith("p")}
    columns = {"year": YEAR, **percentiles, "depleted": YEARLY["depleted"]}
    table = Table.of(Phrase("Quantiles of the reserve", "Quantiles de la réserve"), fan, columns, sheet_only=True)
    return Section(Phrase("Random returns", "Rendements aléatoires"), [chart, Facts(depletion_years), table])


def _method_section(reference: pd.DataFrame, all_scenarios: pd.DataFrame) -> Section:
    """The method in words, then the reference scenario year by year. Excel also has every scenario, unscaled."""
    amounts = ["income", "outgo", "investment_income", "closing_reserve"]
    columns = {"year": YEAR} | {name: YEARLY[name] for name in (*amounts, "income_rate", "cost_rate", "reserve_ratio")}
    unit, title = in_units(Phrase("Year by year", "Année par année"), reference["outgo"].max() / _FINER_UNIT)
    scaled = reference.reset_index()
    scaled[amounts] = scaled[amounts] / unit

    every_scenario = Phrase("Every scenario", "Tous les scénarios")
    blocks: list[Block] = [Paragraph(text) for text in _METHOD]
    blocks.append(Table.of(title, scaled, columns, detail=True))
    blocks.append(Table.of(every_scenario, all_scenarios, {"scenario": SCENARIO, **columns}, sheet_only=True))
    return Section(Phrase("Method", "Méthode"), blocks)


def _data_section(run: SolvencyRun) -> Section:
    blocks: list[Block] = []
    facts: list[tuple[Text, object]] = changed_settings(run.settings)
    for audit in run.audits:
        blocks += audit_blocks(audit)
        facts.append((f"SHA-256, {audit.name}", audit.sha256))
    return Section(Phrase("Data", "Données"), [*blocks, Facts(facts)])
