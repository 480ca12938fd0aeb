"""Funding, and the comparison with a defined-contribution account."""

from sojourn.common.phrases import Phrase, Text
from sojourn.reports.document.model import Column, Facts, Paragraph, Section, Table
from sojourn.reports.shared.sections import MONEY, YEAR
from sojourn.simulation.ias19.totals import FEWEST
from sojourn.simulation.ias19.valuation import Workings

_LINES = {
    "dbo": ("Obligation", "Engagement"),
    "market_assets": ("Assets at market value", "Actifs en valeur de marché"),
    "smoothed_assets": ("Smoothed assets", "Actifs lissés"),
    "funded_ratio": ("Funded ratio", "Taux de couverture"),
    "market_funded_ratio": ("At market value", "En valeur de marché"),
    "shortfall": ("Shortfall", "Insuffisance"),
    "normal_cost": ("Service cost, at mid-year", "Coût des services, en milieu d'année"),
    "amortisation": ("Amortisation of the shortfall", "Amortissement de l'insuffisance"),
    "contribution": ("Contribution for the coming year", "Cotisation de l'exercice à venir"),
}
_SCHEDULE = {
    "opening": ("Opening", "Ouverture"),
    "interest": ("Interest", "Intérêts"),
    "payment": ("Payment", "Versement"),
    "closing": ("Closing", "Clôture"),
}


def funding_sections(workings: Workings) -> list[Section]:
    tables, basis, sections = workings.result.tables, workings.bases[0].basis, []
    if terms := basis.funding:
        amounts = tables["funding"].set_index("line")["amount"].dropna()
        facts: list[tuple[Text, object]] = [
            (Phrase(*words), Phrase("{n:.1%}", "{n:.1%}", n=amounts[name]) if "ratio" in name else round(amounts[name]))
            for name, words in _LINES.items()
            if name in amounts
        ]
        text = Phrase(
            "Smoothed assets take in {share:%} of the gap between their market and expected values. A shortfall is "
            "paid off in {n:year|years}, by payments that grow by {growth:%}. Smoothing serves funding alone: IAS "
            "19 uses fair value.",
            "Les actifs lissés intègrent {share:%} de l'écart entre valeur de marché et valeur attendue. "
            "L'insuffisance est amortie en {n:an|ans}, par des versements croissant de {growth:%}. Le lissage ne "
            "sert qu'au financement : IAS 19 retient la juste valeur.",
            share=terms.smoothing,
            n=terms.years,
            growth=terms.growth,
        )
        columns = {"year": YEAR} | {name: Column(Phrase(*words), MONEY) for name, words in _SCHEDULE.items()}
        schedule = Table.of(Phrase(*_LINES["amortisation"]), tables["amortisation"], columns, detail=True)
        blocks = [Facts(facts), Paragraph(text, quiet=True), *[schedule] * bool(amounts["amortisation"])]
        sections.append(Section(Phrase("Funding", "Financement"), blocks))  # type: ignore[arg-type]
    if (account := basis.defined_contribution) and tables["defined_contribution"]["people"].max() >= FEWEST:
        text = Phrase(
            "The pension that future service earns, over final pay, for members who stay until retirement. The "
            "account takes {rate:%} of pay, earns {earns:%}, and buys an annuity on the plan's terms.",
            "La rente acquise par les services futurs, sur le dernier salaire, pour ceux qui restent jusqu'à la "
            "retraite. Le compte reçoit {rate:%} du salaire, rapporte {earns:%} et achète une rente aux "
            "conditions du régime.",
            rate=account.contribution,
            earns=account.net_return,
        )
        columns = {
            "age": Column(Phrase("Age today", "Âge actuel")),
            "people": Column(Phrase("People", "Effectif"), MONEY),
            "db_rate": Column(Phrase("Under the plan", "Avec le régime"), ".1%"),
            "dc_rate": Column(Phrase("With the account", "Avec le compte"), ".1%"),
            "matching_contribution": Column(Phrase("Contribution that matches", "Cotisation équivalente"), ".1%"),
        }
        rows = tables["defined_contribution"].replace({"age": {"all": "Total"}})
        title = Phrase("Against defined contributions", "Face aux cotisations définies")
        sections.append(
            Section(
                title, [Paragraph(text), Table.of(Phrase("Replacement rates", "Taux de remplacement"), rows, columns)]
            )
        )
    return sections
