"""What the report of a projection calls its figures, and which years it shows."""

import pandas as pd

from sojourn.common.phrases import Phrase, Text
from sojourn.reports.document.model import Column
from sojourn.reports.shared.sections import MONEY, in_units

# Weighted numbers of people are shown whole, as amounts are.
_PEOPLE = MONEY
_YEARS_A_DECADE = 10

# The title and the format of each column of the result's tables.
COLUMNS = {
    "contributors": Column(Phrase("Contributors", "Cotisants"), _PEOPLE),
    "retirees": Column(Phrase("Retirees", "Retraités"), _PEOPLE),
    "survivors": Column(Phrase("Survivors", "Réversataires"), _PEOPLE),
    "entrants": Column(Phrase("Entrants", "Entrants"), _PEOPLE),
    "demographic_ratio": Column(Phrase("Demographic ratio", "Ratio démographique"), ".2f"),
    "retirement_age": Column(Phrase("Retirement age", "Âge de départ"), ".2f"),
    "replacement_rate": Column(Phrase("Replacement rate", "Taux de remplacement"), ".1%"),
    "gvt": Column(Phrase("GVT", "GVT"), ".2%"),
    "payroll": Column(Phrase("Payroll", "Assiette"), MONEY),
    "contributions": Column(Phrase("Contributions", "Cotisations"), MONEY),
    "pensions": Column(Phrase("Pensions", "Pensions"), MONEY),
    "balance": Column(Phrase("Balance", "Solde"), MONEY),
    "contributions_constant": Column(Phrase("Contributions, constant", "Cotisations, constantes"), MONEY),
    "pensions_constant": Column(Phrase("Pensions, constant", "Pensions, constantes"), MONEY),
    "balance_constant": Column(Phrase("Balance, constant", "Solde, constant"), MONEY),
    "departures_invalidity": Column(Phrase("Invalidity", "Invalidité"), _PEOPLE),
    "departures_long_career": Column(Phrase("Long career", "Carrière longue"), _PEOPLE),
    "departures_active": Column(Phrase("Active", "Actifs"), _PEOPLE),
    "departures_sedentary": Column(Phrase("Sedentary", "Sédentaires"), _PEOPLE),
    "departures_old_age": Column(Phrase("Departures", "Départs"), _PEOPLE),
    "opening": Column(Phrase("Opening", "Ouverture"), _PEOPLE),
    "entries": Column(Phrase("Entries", "Entrées"), _PEOPLE),
    "exits": Column(Phrase("Exits", "Sorties"), _PEOPLE),
    "closing": Column(Phrase("Closing", "Clôture"), _PEOPLE),
    "people": Column(Phrase("People", "Personnes"), _PEOPLE),
    "pension": Column(Phrase("First pension", "Première pension"), MONEY),
    "replacement": Column(Phrase("Replacement rate", "Taux de remplacement"), ".1%"),
    "reference_replacement": Column(Phrase("Without the reform", "Sans réforme"), ".1%"),
    "pension_change": Column(Phrase("Pension", "Pension"), "+.1%"),
    "lifetime_change": Column(Phrase("Lifetime pensions", "Pensions cumulées"), "+.1%"),
    "delay_months": Column(Phrase("Delay, months", "Report, mois"), "+.1f"),
    "winners": Column(Phrase("Winners", "Gagnants"), ".0%"),
    "losers": Column(Phrase("Losers", "Perdants"), ".0%"),
    "lifetime_winners": Column(Phrase("Winners, for life", "Gagnants, à vie"), ".0%"),
    "lifetime_losers": Column(Phrase("Losers, for life", "Perdants, à vie"), ".0%"),
    "cohort": Column(Phrase("Born in", "Génération"), ".0f"),
    "cost_constant": Column(Phrase("Cost", "Coût"), MONEY),
    "transfer_constant": Column(Phrase("Transfer", "Transfert"), MONEY),
    "share_credited": Column(Phrase("With such quarters", "Avec de tels trimestres"), ".0%"),
    "mean_quarters": Column(Phrase("Their quarters", "Leurs trimestres"), ".1f"),
    "share_postponing": Column(Phrase("Who would retire later", "Qui partiraient plus tard"), ".0%"),
    "mean_delay_months": Column(Phrase("Their delay, months", "Leur report, mois"), ".0f"),
    "break_even_real_rate": Column(Phrase("Real rate of equality", "Taux réel d'équilibre"), ".2%"),
}
# The schemes, and the ways of grouping people.
_NAMES = {
    "cnracl": Phrase("CNRACL", "CNRACL"),
    "general": Phrase("General scheme", "Régime général"),
    "oasdi": Phrase("OASDI", "OASDI"),
    "all": Phrase("All", "Ensemble"),
    "cohort": Phrase("Born", "Génération"),
    "sex": Phrase("Sex", "Sexe"),
    "category": Phrase("Category", "Catégorie"),
    "decile": Phrase("Decile of pay", "Décile de salaire"),
}


def name_of(key: str) -> Text:
    """The name of a scheme or of a grouping. One that has none here is shown as its key."""
    return _NAMES.get(key, key)


def columns_of(*names: str) -> dict[str, Column]:
    return {name: COLUMNS[name] for name in names}


def milestones(table: pd.DataFrame) -> pd.DataFrame:
    """The rows of the first year, of the last, and of each round decade, from a table that has a column `year`."""
    years = table["year"]
    return table[(years % _YEARS_A_DECADE == 0) | (years == years.iloc[0]) | (years == years.iloc[-1])]


def chart_unit(title: Text, amounts: pd.DataFrame) -> tuple[float, Text]:
    """The unit in which a chart shows these amounts, and its title. An axis can go down to 1.25 of a larger unit."""
    return in_units(title, amounts.abs().max(axis=None) * 4)


def table_unit(title: Text, amounts: pd.DataFrame) -> tuple[float, Text]:
    """The unit in which a table shows these amounts, and its title. Cells are whole, so it keeps four digits."""
    return in_units(title, amounts.abs().max(axis=None) / 200)
