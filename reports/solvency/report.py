"""The report of `sojourn solvency`."""

from collections.abc import Mapping
from datetime import date

import pandas as pd

from sojourn.common.phrases import Phrase, Text, joined, labelled
from sojourn.reports.document.model import Block, Column, Document, Facts, Number, Paragraph, Section, Table, Total
from sojourn.reports.document.wording import SYNTHETIC
from sojourn.reports.projection.amounts import scaled_table
from sojourn.reports.projection.names import SCENARIO
from sojourn.reports.shared.sections import (
    MONEY,
    YEAR,
    audit_blocks,
    decision_blocks,
    reproduction_blocks,
    warnings_section,
)
from sojourn.reports.solvency.charts import course_chart, fan_chart, scenarios_chart
from sojourn.reports.solvency.names import DATES, SCENARIOS, SCORES, YEARLY
from sojourn.reports.solvency.summary import summary_blocks
from sojourn.settings.solvency import SolvencySettings
from sojourn.simulation.projection.messages.results import scenario_title
from sojourn.simulation.solvency.balance import SolvencyRun
from sojourn.simulation.solvency.measures import present_values
from sojourn.simulation.solvency.money import money_of

# The report gives the year by which the reserve has run out in each of these shares of the paths.
_DEPLETED_SHARES = (0.05, 0.5, 0.95)
_AMOUNTS = ["payroll", "income", "outgo", "investment_income", "closing_reserve"]
_YEARLY_COLUMNS = {name: YEARLY[name] for name in (*_AMOUNTS, "income_rate", "cost_rate", "reserve_ratio")}
_METHOD = (
    Phrase(
        "Flows are in current money, and are paid at mid-year. The primary balance is income less outgo, interest "
        "apart. The actuarial balance is the opening reserve plus the present value of the primary balances, over the "
        "present value of payroll. Flows are discounted at the return on the reserve. The target reserve is one to be "
        "held at the end of the period, and counts as outgo.",
        "Les flux sont exprimés en monnaie courante et supposés versés en milieu d'année. Le solde technique est la "
        "différence entre ressources et dépenses, hors produits financiers. Le solde actuariel rapporte la somme des "
        "réserves initiales et des soldes techniques actualisés à la masse salariale actualisée. Le taux "
        "d'actualisation est le rendement des réserves. Les réserves cibles, à détenir en fin de période, sont "
        "comptées comme une dépense.",
    ),
    Phrase(
        "The rise, in points of payroll, or the cut brings that balance to zero if applied from the first year. A "
        "negative one is a margin. The reserve may still run out on the way; below zero it is a debt, at the same "
        "rate.",
        "La hausse de cotisation, en points de masse salariale, ou la baisse des prestations est celle qui annule ce "
        "solde si elle s'applique dès la première année ; une valeur négative traduit une marge. Un solde nul n'exclut "
        "pas un épuisement des réserves en cours de période. Des réserves négatives sont une dette, portant intérêt "
        "au même taux.",
    ),
)
_RATIOS = Phrase(
    "The demographic ratio is contributors over retirees plus half the survivors. The economic ratio is outgo per "
    "beneficiary over income per contributor. A year is in surplus when the first exceeds the second.",
    "Le ratio démographique rapporte les cotisants aux retraités augmentés de la moitié des réversataires. Le ratio "
    "économique rapporte la dépense par bénéficiaire à la ressource par cotisant. L'année est excédentaire lorsque le "
    "premier dépasse le second.",
)


def solvency_report(run: SolvencyRun) -> Document:
    """The reference scenario first, then the others beside it, the random returns, and what they rest on."""
    summary = run.result.summary
    tables = run.result.tables
    currency, unit = money_of(run.audits, run.notices)
    amounts = [*_AMOUNTS, "pensions", "opening_reserve"]
    every_scenario = tables["solvency"].assign(**tables["solvency"][amounts] * unit)
    yearly = {name: rows.set_index("year") for name, rows in every_scenario.groupby("scenario", sort=False)}
    reference = yearly[summary["scenario"]]

    sections = [_results_section(run, reference, every_scenario)]
    if len(yearly) > 1:
        sections.append(_scenarios_section(yearly, tables["scores"]))
    if "fan" in tables:
        sections.append(_random_returns_section(run, reference, unit))
    method = [*_METHOD, _RATIOS] if "demographic_ratio" in reference else _METHOD
    sections += [
        warnings_section(run.notices),
        _assumptions_section(run.settings, reference),
        Section(Phrase("Method", "Méthode"), [Paragraph(text) for text in method], name="method"),
        _data_section(run),
    ]
    return Document(
        title=Phrase("Solvency of a pension scheme", "Solvabilité d'un régime de retraite"),
        subtitle=_subtitle(run),
        banner=SYNTHETIC if summary["synthetic"] else None,
        summary=[*summary_blocks(run, unit), *decision_blocks(run.notices)],
        sections=sections,
        reproduction=reproduction_blocks(run.audits, run.settings),
        as_of=date(summary["first_year"] - 1, 12, 31),
        currency=currency,
    )


def _subtitle(run: SolvencyRun) -> Phrase:
    """A scenario that is alone, and has no name but that of its file, is not named."""
    summary = run.result.summary
    period = Phrase(
        "From {first} to {last}",
        "De {first} à {last}",
        first=str(summary["first_year"]),
        last=str(summary["last_year"]),
    )
    if len(run.audits) == 1 and "scenario" not in run.audits[0].columns:
        return period
    return joined(period, labelled(SCENARIO.title, scenario_title(summary["scenario"])), between=". ")


def _results_section(run: SolvencyRun, reference: pd.DataFrame, every_scenario: pd.DataFrame) -> Section:
    """The reference scenario. The workbook also has every scenario year by year, unscaled."""
    summary = run.result.summary
    never = Phrase("Not by {year}", "Pas d'ici {year}", year=str(summary["last_year"]))
    dates = [(column.title, Number(summary[name], ".0f") if summary[name] else never) for name, column in DATES.items()]
    columns = {"year": YEAR, **_YEARLY_COLUMNS}
    by_year = Phrase("Flows and reserve by year", "Flux et réserves par année")
    of_each = Phrase("Flows of each scenario", "Flux de chaque scénario")
    largest = reference["outgo"].max()
    blocks: list[Block] = [
        _make_up_table(reference, summary["years"]),
        _balance_table(run),
        Facts(dates),
        course_chart(reference),
        scaled_table(by_year, reference.reset_index(), columns, _AMOUNTS, largest=largest, detail=True),
        Table.of(of_each, _titled(every_scenario), {"scenario": SCENARIO, **columns}, sheet_only=True),
    ]
    return Section(Phrase("Results", "Résultats"), blocks, name="results")


def _make_up_table(reference: pd.DataFrame, years: int) -> Table:
    """The present values that add up to the actuarial balance."""
    values = present_values(reference, years)
    lines: list[tuple[Text | Total, float]] = [
        (Phrase("Opening reserve", "Réserves initiales"), reference["opening_reserve"].iloc[0]),
        (YEARLY["income"].title, values["income"]),
        (YEARLY["outgo"].title, -values["outgo"]),
    ]
    lines.append((Total(SCORES["actuarial_balance"].title), sum(amount for _, amount in lines)))
    frame = pd.DataFrame(lines, columns=["item", "amount"])
    columns = {
        "item": Column(Phrase("Item", "Poste")),
        "amount": Column(Phrase("Present value", "Valeur actuelle"), MONEY),
        "share": Column(Phrase("Share of payroll", "En part de la masse salariale"), ".2%"),
    }
    title = Phrase("Actuarial balance over {n:year|years}", "Formation du solde actuariel sur {n:an|ans}", n=years)
    return scaled_table(title, frame.assign(share=frame["amount"] / values["payroll"]), columns, ["amount"])


def _balance_table(run: SolvencyRun) -> Table:
    """The balance, and the rise or the cut that restores it: with no closing reserve, then with the one aimed at."""
    summary = run.result.summary
    measures = ("actuarial_balance", "contribution_rise", "benefit_cut")
    rows = [[Phrase("With no closing reserve", "Réserves finales nulles"), *(summary[name] for name in measures)]]
    if run.settings.target:
        target = Phrase(
            "With a reserve of {n:year|years} of outgo",
            "Réserves finales : {n:année|années} de dépenses",
            n=run.settings.target,
        )
        rows.append([target, *(summary[f"{name}_with_target"] for name in measures)])
    columns = [Column(Phrase("Aim", "Objectif")), *(SCORES[name] for name in measures)]
    return Table(Phrase("What restores the balance", "Ajustements nécessaires à l'équilibre"), columns, rows)


def _titled(table: pd.DataFrame) -> pd.DataFrame:
    return table.assign(scenario=table["scenario"].map(scenario_title))


def _scenarios_section(yearly: Mapping[str, pd.DataFrame], scores: pd.DataFrame) -> Section:
    """The balance and the key dates of each scenario, and their courses on one chart."""
    # A date that never comes must be NaN for a table to leave its cell empty.
    scores = _titled(scores.astype(dict.fromkeys(DATES, float)))
    remark = Phrase(
        "The first scenario is the reference. Balances are shares of payroll. A dash stands for a date that never "
        "comes within the flows.",
        "Le premier scénario sert de référence. Les soldes sont exprimés en part de la masse salariale. Un "
        "tiret signale une date qui n'est pas atteinte sur l'horizon des flux.",
    )
    blocks: list[Block] = [
        Paragraph(remark),
        Table.of(
            Phrase("Balance by scenario", "Solde actuariel par scénario"), scores, {"scenario": SCENARIO, **SCORES}
        ),
        Table.of(Phrase("Key dates by scenario", "Dates clés par scénario"), scores, {"scenario": SCENARIO, **DATES}),
        scenarios_chart(yearly),
    ]
    return Section(SCENARIOS, blocks, name="scenarios")


def _random_returns_section(run: SolvencyRun, reference: pd.DataFrame, unit: float) -> Section:
    """The fan, the years by which the reserve is likely to have run out, and its percentiles for Excel."""
    fan = run.result.tables["fan"]
    percentiles = [name for name in fan if name.startswith("p")]
    fan = fan.assign(**fan[percentiles] * unit)
    method = Phrase(
        "The reference scenario is simulated {n} times. Yearly returns are lognormal and independent, with a standard "
        "deviation of {sd:%}. The flows are not random.",
        "Le scénario de référence fait l'objet de {n} simulations. Les rendements annuels sont log-normaux et "
        "indépendants, de volatilité {sd:%}. Les flux restent déterministes.",
        n=run.settings.simulations,
        sd=run.settings.volatility,
    )
    never = Phrase("Not by {year}", "Pas d'ici {year}", year=str(fan["year"].iloc[-1]))
    depletion_years: list[tuple[Text, object]] = []
    for share in _DEPLETED_SHARES:
        label = Phrase("Depleted in {x:.0%} of paths by", "Épuisement, quantile à {x:.0%}", x=share)
        years = fan.loc[fan["depleted"] >= share, "year"]
        depletion_years.append((label, never if years.empty else Number(years.iloc[0], ".0f")))

    columns = {"year": YEAR}
    for name in percentiles:
        columns[name] = Column(Phrase("Percentile {n}", "Quantile à {n}\u00a0%", n=name.removeprefix("p")), MONEY)
    columns["depleted"] = YEARLY["depleted"]
    blocks: list[Block] = [
        Paragraph(method),
        fan_chart(fan.set_index("year"), reference["outgo"]),
        Facts(depletion_years),
        Table.of(Phrase("Percentiles of the reserve", "Quantiles des réserves"), fan, columns, sheet_only=True),
    ]
    return Section(Phrase("Random returns", "Rendements aléatoires"), blocks, name="random-returns")


def _assumptions_section(settings: SolvencySettings, reference: pd.DataFrame) -> Section:
    """The reserve, the return and the period. A return that varies is given by its mean and its range."""
    reserve = Number(reference["opening_reserve"].iloc[0], "spoken")
    facts: list[tuple[Text, object]] = [(Phrase("Opening reserve", "Réserves initiales"), reserve)]
    interest = reference["interest"]
    if interest.nunique() == 1:
        facts.append((Phrase("Return on the reserve", "Rendement des réserves"), Number(interest.iloc[0], "%")))
    else:
        facts += [
            (Phrase("Lowest yearly return", "Rendement annuel minimal"), Number(interest.min(), ".2%")),
            (Phrase("Mean yearly return", "Rendement annuel moyen"), Number(interest.mean(), ".2%")),
            (Phrase("Highest yearly return", "Rendement annuel maximal"), Number(interest.max(), ".2%")),
        ]
    facts += [
        (Phrase("Years in the balance", "Période du solde, en années"), min(settings.years, len(reference))),
        (Phrase("Target, in years of outgo", "Réserves cibles, en années de dépenses"), Number(settings.target, "")),
    ]
    text = Phrase(
        "The flows are taken as supplied: their own demographic and economic assumptions are not examined here. The "
        "return, inflation included, is that of the reference scenario.",
        "Les flux sont repris tels que fournis : les hypothèses démographiques et économiques qui les sous-tendent ne "
        "sont pas examinées ici. Le rendement, nominal, est celui du scénario de référence.",
    )
    return Section(Phrase("Assumptions", "Hypothèses"), [Paragraph(text), Facts(facts)], name="assumptions")


def _data_section(run: SolvencyRun) -> Section:
    """There may be a file for each of many scenarios, so several are accounted for in one table."""
    if len(run.audits) == 1:
        return Section(Phrase("Data", "Données"), audit_blocks(run.audits[0]), name="data")
    rows: list[tuple[Text | Total, int, int, int]] = [
        (Phrase("File {n}", "Fichier {n}", n=number), audit.read, audit.used, audit.read - audit.used)
        for number, audit in enumerate(run.audits, 1)
    ]
    read = sum(audit.read for audit in run.audits)
    used = sum(audit.used for audit in run.audits)
    rows.append((Total("Total"), read, used, read - used))
    columns = [
        Column(Phrase("Flows, in the order of the annex", "Flux, dans l'ordre de l'annexe")),
        Column(Phrase("Rows read", "Lignes lues"), ",.0f"),
        Column(Phrase("Used", "Utilisées"), ",.0f"),
        Column(Phrase("Set aside", "Écartées"), ",.0f"),
    ]
    table = Table(Phrase("Reconciliation of rows", "Rapprochement des lignes"), columns, rows)
    return Section(Phrase("Data", "Données"), [table], name="data")
