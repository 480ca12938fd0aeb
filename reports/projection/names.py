"""How the reports of a scheme call its figures."""

from collections.abc import Sequence

from sojourn.common.phrases import Phrase, Text
from sojourn.reports.document.model import Column
from sojourn.reports.shared.sections import MONEY

_COLUMNS = {
    "contributors": ("Contributors", "Cotisants", MONEY),
    "retirees": ("Retirees", "Retraités", MONEY),
    "survivors": ("Survivors", "Réversataires", MONEY),
    "entrants": ("Entrants", "Entrants", MONEY),
    "demographic_ratio": ("Demographic ratio", "Ratio démographique", ".2f"),
    "retirement_age": ("Retirement age", "Âge de départ", ".2f"),
    "replacement_rate": ("Replacement rate", "Taux de remplacement", ".1%"),
    "gvt": ("GVT", "GVT", ".2%"),
    "payroll": ("Payroll", "Assiette", MONEY),
    "contributions": ("Contributions", "Cotisations", MONEY),
    "pensions": ("Pensions", "Pensions", MONEY),
    "balance": ("Balance", "Solde", MONEY),
    "contributions_constant": ("Contributions, constant", "Cotisations, constantes", MONEY),
    "pensions_constant": ("Pensions, constant", "Pensions, constantes", MONEY),
    "balance_constant": ("Balance, constant", "Solde, constant", MONEY),
    "departures_invalidity": ("Invalidity", "Invalidité", MONEY),
    "departures_long_career": ("Long career", "Carrière longue", MONEY),
    "departures_active": ("Active", "Actifs", MONEY),
    "departures_sedentary": ("Sedentary", "Sédentaires", MONEY),
    "departures_old_age": ("Departures", "Départs", MONEY),
    "opening": ("Opening", "Ouverture", MONEY),
    "entries": ("Entries", "Entrées", MONEY),
    "exits": ("Exits", "Sorties", MONEY),
    "closing": ("Closing", "Clôture", MONEY),
    "people": ("People", "Personnes", MONEY),
    "pension": ("First pension", "Première pension", MONEY),
    "replacement": ("Replacement rate", "Taux de remplacement", ".1%"),
    "reference_replacement": ("Without the reform", "Sans réforme", ".1%"),
    "pension_change": ("Pension", "Pension", "+.1%"),
    "lifetime_change": ("Lifetime pensions", "Pensions cumulées", "+.1%"),
    "delay_months": ("Delay, months", "Report, mois", "+.1f"),
    "winners": ("Winners", "Gagnants", ".0%"),
    "losers": ("Losers", "Perdants", ".0%"),
    "lifetime_winners": ("Winners, for life", "Gagnants, à vie", ".0%"),
    "lifetime_losers": ("Losers, for life", "Perdants, à vie", ".0%"),
    "cohort": ("Born in", "Génération", ".0f"),
    "cost_constant": ("Cost", "Coût", MONEY),
    "transfer_constant": ("Transfer", "Transfert", MONEY),
    "share_credited": ("With such quarters", "Avec de tels trimestres", ".0%"),
    "mean_quarters": ("Their quarters", "Leurs trimestres", ".1f"),
    "share_postponing": ("Who would retire later", "Qui partiraient plus tard", ".0%"),
    "mean_delay_months": ("Their delay, months", "Leur report, mois", ".0f"),
    "break_even_real_rate": ("Real rate of equality", "Taux réel d'équilibre", ".2%"),
}
COLUMNS = {name: Column(Phrase(en, fr), spec) for name, (en, fr, spec) in _COLUMNS.items()}
_NAMES = {
    "cnracl": ("CNRACL", "CNRACL"),
    "general": ("General scheme", "Régime général"),
    "oasdi": ("OASDI", "OASDI"),
    "all": ("All", "Ensemble"),
    "cohort": ("Born", "Génération"),
    "sex": ("Sex", "Sexe"),
    "category": ("Category", "Catégorie"),
    "decile": ("Decile of pay", "Décile de salaire"),
}


def name_of(key: str) -> Text:
    return Phrase(*_NAMES[key]) if key in _NAMES else key


def milestones(years: Sequence[int]) -> list[int]:
    return [year for year in years if year % 10 == 0 or year in (years[0], years[-1])]
