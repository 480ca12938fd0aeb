"""What the report of a projection calls its figures and its groups."""

from sojourn.common.field_names import SEXES
from sojourn.common.phrases import Phrase, Text
from sojourn.reports.document.model import Column
from sojourn.reports.shared.sections import MONEY

# Weighted numbers of people are shown whole, as amounts are.
_PEOPLE = MONEY
SCENARIO = Column(Phrase("Scenario", "Scénario"))
REFORMS = Phrase("Reforms and variants", "Réformes et variantes")

# The title and the format of each column of the result's tables. One in constant prices has those of its twin.
_COLUMNS = {
    "contributors": Column(Phrase("Contributors", "Cotisants"), _PEOPLE),
    "retirees": Column(Phrase("Retirees", "Retraités"), _PEOPLE),
    "survivors": Column(Phrase("Survivors", "Réversataires"), _PEOPLE),
    "entrants": Column(Phrase("Entrants", "Nouveaux affiliés"), _PEOPLE),
    "demographic_ratio": Column(Phrase("Demographic ratio", "Ratio démographique"), ".2f"),
    "retirement_age": Column(Phrase("Mean retirement age", "Âge moyen de départ"), ".2f"),
    "replacement_rate": Column(Phrase("Replacement rate", "Taux de remplacement"), ".1%"),
    "gvt": Column(Phrase("Pay drift (GVT)", "Glissement vieillesse-technicité"), ".2%"),
    "payroll": Column(Phrase("Payroll", "Masse salariale"), MONEY),
    "contributions": Column(Phrase("Contributions", "Cotisations"), MONEY),
    "pensions": Column(Phrase("Pensions", "Prestations"), MONEY),
    "balance": Column(Phrase("Balance", "Solde technique"), MONEY),
    "departures_invalidity": Column(Phrase("Invalidity", "Invalidité"), _PEOPLE),
    "departures_long_career": Column(Phrase("Long career", "Carrière longue"), _PEOPLE),
    "departures_active": Column(Phrase("Active category", "Catégorie active"), _PEOPLE),
    "departures_sedentary": Column(Phrase("Sedentary category", "Catégorie sédentaire"), _PEOPLE),
    "departures_old_age": Column(Phrase("Retirements", "Départs à la retraite"), _PEOPLE),
    "opening": Column(Phrase("Opening", "Début d'année"), _PEOPLE),
    "entries": Column(Phrase("Entries", "Entrées"), _PEOPLE),
    "exits": Column(Phrase("Exits", "Sorties"), _PEOPLE),
    "closing": Column(Phrase("Closing", "Fin d'année"), _PEOPLE),
    "members": Column(Phrase("Members", "Affiliés"), _PEOPLE),
    "people": Column(Phrase("People", "Effectif"), _PEOPLE),
    "pension": Column(Phrase("Mean first pension, yearly", "Pension annuelle moyenne à la liquidation"), MONEY),
    "replacement": Column(Phrase("Replacement rate", "Taux de remplacement"), ".1%"),
    "reference_replacement": Column(Phrase("Rate before", "Taux avant réforme"), ".1%"),
    "reformed_replacement": Column(Phrase("Rate after", "Taux après réforme"), ".1%"),
    "pension_change": Column(Phrase("First pension", "Pension à la liquidation"), "+.1%"),
    "lifetime_change": Column(Phrase("Lifetime pensions", "Pensions cumulées"), "+.1%"),
    "delay_months": Column(Phrase("Delay, in months", "Décalage, en mois"), "+.1f"),
    "winners": Column(Phrase("Winners", "Gagnants"), ".0%"),
    "losers": Column(Phrase("Losers", "Perdants"), ".0%"),
    "lifetime_winners": Column(Phrase("Lifetime winners", "Gagnants en cumul"), ".0%"),
    "lifetime_losers": Column(Phrase("Lifetime losers", "Perdants en cumul"), ".0%"),
    "cohort": Column(Phrase("Born in", "Génération"), ".0f"),
    "cost": Column(Phrase("Cost", "Coût"), MONEY),
    "transfer": Column(Phrase("Transfer", "Transfert"), MONEY),
    "share_credited": Column(Phrase("Share with credited quarters", "Part des bénéficiaires"), ".0%"),
    "mean_quarters": Column(Phrase("Their mean quarters", "Trimestres par bénéficiaire"), ".1f"),
    "share_postponing": Column(Phrase("Share who would retire later", "Part des départs décalés"), ".0%"),
    "mean_delay_months": Column(Phrase("Their delay, in months", "Décalage moyen, en mois"), ".0f"),
    "break_even_real_rate": Column(Phrase("Break-even real rate", "Taux réel d'équilibre"), ".2%"),
}
_SCHEMES = {
    "cnracl": Phrase("CNRACL", "CNRACL"),
    "general": Phrase("French general scheme", "Régime général"),
    "oasdi": Phrase("US Social Security (OASDI)", "Social Security des États-Unis (OASDI)"),
}


def scheme_title(scheme: str) -> Text:
    """One that has no name here is shown as its key."""
    return _SCHEMES.get(scheme, scheme)


def group_title(by: str, group: str) -> Text:
    """A group of the table `groups`, or one to which an assumption applies."""
    if by == "sex":
        return SEXES.get(group, group)
    if by == "cohort":
        return Phrase("Born {years}", "Gén. {years}", years=group)
    if by == "category":
        return Phrase("Category {name}", "Catégorie {name}", name=group)
    return Phrase("Decile {n}", "Décile {n}", n=group)


def column_of(name: str) -> Column:
    return _COLUMNS[name.removesuffix("_constant")]


def columns_of(*names: str) -> dict[str, Column]:
    return {name: column_of(name) for name in names}


def in_constant_prices(title: Text, start: int) -> Phrase:
    return Phrase("{title}, at {year} prices", "{title}, aux prix de {year}", title=title, year=str(start))
