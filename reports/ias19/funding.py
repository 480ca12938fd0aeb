"""Funding, and the comparison with a defined-contribution account."""

import pandas as pd

from sojourn.common.phrases import Phrase, Text
from sojourn.common.small_groups import SMALLEST_GROUP
from sojourn.reports.document.model import Block, Column, Facts, Number, Paragraph, Section, Table
from sojourn.reports.ias19 import titles
from sojourn.reports.shared.sections import MONEY, YEAR
from sojourn.settings.ias19_basis import Funding, Savings
from sojourn.simulation.ias19.valuation import ValuationRun

_FUNDING_LINES = {
    "dbo": Phrase("Obligation", "Engagement"),
    "market_assets": Phrase("Assets at market value", "Actifs en valeur de marché"),
    "smoothed_assets": Phrase("Smoothed assets", "Actifs lissés"),
    "funded_ratio": Phrase("Funded ratio", "Taux de couverture"),
    "market_funded_ratio": Phrase("Funded ratio at market value", "Taux de couverture en valeur de marché"),
    "shortfall": Phrase("Shortfall", "Déficit de couverture"),
    "normal_cost": Phrase("Service cost, at mid-year", "Coût des services rendus, en milieu d'année"),
    "amortisation": Phrase("Amortisation of the shortfall", "Amortissement du déficit"),
    "contribution": Phrase("Contribution for the coming year", "Cotisation de l'exercice à venir"),
}
_RATIOS = ("funded_ratio", "market_funded_ratio")
_SCHEDULE_COLUMNS = {
    "year": YEAR,
    "opening": Column(Phrase("Opening", "Ouverture"), MONEY),
    "interest": Column(Phrase("Interest", "Intérêts"), MONEY),
    "payment": Column(Phrase("Payment", "Versement"), MONEY),
    "closing": Column(Phrase("Closing", "Clôture"), MONEY),
}
_ACCOUNT_COLUMNS = {
    "age": Column(Phrase("Age today", "Âge actuel")),
    "people": Column(Phrase("People", "Effectif"), MONEY),
    "db_rate": Column(Phrase("Under the plan", "Prestations définies"), ".1%"),
    "dc_rate": Column(Phrase("With the account", "Cotisations définies"), ".1%"),
    "matching_contribution": Column(Phrase("Contribution that matches", "Cotisation équivalente"), ".1%"),
}


def funding_sections(run: ValuationRun) -> list[Section]:
    """A section for each of the two that the basis asks for. The account's is left out if it has too few people."""
    tables = run.result.tables
    basis = run.closing_basis.basis
    sections = []
    if basis.funding:
        sections.append(_funding_section(basis.funding, tables["funding"], tables["amortisation"]))
    if basis.defined_contribution and tables["defined_contribution"]["people"].max() >= SMALLEST_GROUP:
        sections.append(_account_section(basis.defined_contribution, tables["defined_contribution"]))
    return sections


def _funding_section(terms: Funding, lines: pd.DataFrame, schedule: pd.DataFrame) -> Section:
    """The funded ratio and the contribution, with the schedule of amortisation if there is a shortfall."""
    amounts = lines.set_index("line")["amount"].dropna()
    facts: list[tuple[Text, object]] = [
        (title, _funding_figure(line, amounts[line])) for line, title in _FUNDING_LINES.items() if line in amounts
    ]
    explanation = Phrase(
        "Smoothed assets take in {share:%} of the gap between their market and expected values. A shortfall is "
        "paid off in {n:year|years}, by payments that grow by {growth:%}. Smoothing serves funding alone: IAS "
        "19 uses fair value.",
        "Les actifs lissés intègrent {share:%} de l'écart entre valeur de marché et valeur attendue. "
        "Le déficit est amorti en {n:an|ans}, par des versements croissant de {growth:%}. Le lissage ne "
        "sert qu'au financement : IAS 19 retient la juste valeur.",
        share=terms.smoothing,
        n=terms.years,
        growth=terms.growth,
    )
    blocks: list[Block] = [Facts(facts), Paragraph(explanation, quiet=True)]
    if amounts["amortisation"]:
        blocks.append(Table.of(_FUNDING_LINES["amortisation"], schedule, _SCHEDULE_COLUMNS, detail=True))
    return Section(titles.FUNDING, blocks, name="funding")


def _funding_figure(line: str, amount: float) -> Number:
    if line in _RATIOS:
        return Number(amount, ".1%")
    return Number(amount, MONEY)


def _account_section(account: Savings, comparison: pd.DataFrame) -> Section:
    """The replacement rates under the plan and with the account, by age."""
    explanation = Phrase(
        "The table gives the pension that future service earns, over final pay, for members who stay until "
        "retirement. The account takes {rate:%} of pay, earns {earns:%}, and buys an annuity on the plan's terms.",
        "Le tableau rapporte au dernier salaire la rente acquise au titre des services futurs, pour les salariés "
        "présents jusqu'à la retraite. Le compte individuel est alimenté à hauteur de {rate:%} du salaire, revalorisé "
        "de {earns:%} par an, puis converti en rente aux conditions du régime.",
        rate=account.contribution,
        earns=account.net_return,
    )
    rows = comparison.replace({"age": {"all": "Total"}})
    table = Table.of(Phrase("Replacement rates", "Taux de remplacement"), rows, _ACCOUNT_COLUMNS)
    title = Phrase("Comparison with defined contributions", "Comparaison avec un régime à cotisations définies")
    return Section(title, [Paragraph(explanation), table], name="defined-contribution")
