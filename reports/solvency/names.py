"""How the solvency report calls its figures, and prints them."""

from sojourn.common.phrases import Phrase
from sojourn.reports.document.model import Column
from sojourn.reports.shared.sections import MONEY

SCENARIO = Column(Phrase("Scenario", "Scénario"))
# The columns of scores.csv that are years.
DATES = {
    "first_primary_deficit": Column(Phrase("First primary deficit", "Premier déficit primaire"), ".0f"),
    "first_reserve_decline": Column(Phrase("First decline of the reserve", "Première baisse de la réserve"), ".0f"),
    "return_to_surplus": Column(Phrase("Return to surplus", "Retour à l'excédent"), ".0f"),
    "depletion_year": Column(Phrase("Depletion", "Épuisement"), ".0f"),
}
# The columns of scores.csv that are shares.
SCORES = {
    "actuarial_balance": Column(Phrase("Actuarial balance", "Solde actuariel"), "+.2%"),
    "actuarial_balance_with_target": Column(Phrase("With the closing target", "Avec la réserve cible"), "+.2%"),
    "change": Column(Phrase("Change", "Écart"), "+.2%"),
    "contribution_rise": Column(Phrase("Rise in the contribution rate", "Hausse du taux de cotisation"), ".2%"),
    "benefit_cut": Column(Phrase("Or cut in pensions", "Ou baisse des pensions"), ".1%"),
}
# The columns of solvency.csv and fan.csv.
YEARLY = {
    "income": Column(Phrase("Income", "Ressources"), MONEY),
    "outgo": Column(Phrase("Outgo", "Charges"), MONEY),
    "investment_income": Column(Phrase("Interest", "Intérêts"), MONEY),
    "closing_reserve": Column(Phrase("Closing reserve", "Réserve de clôture"), MONEY),
    "income_rate": Column(Phrase("Income rate", "Taux de ressources"), ".2%"),
    "cost_rate": Column(Phrase("Cost rate", "Taux de charges"), ".2%"),
    "balance_rate": Column(Phrase("Primary balance, over payroll", "Solde primaire, sur l'assiette"), "+.2%"),
    "reserve_ratio": Column(Phrase("Reserve, in years of outgo", "Réserve, en années de charges"), ".2f"),
    "demographic_ratio": Column(Phrase("Demographic ratio", "Ratio démographique"), ".2f"),
    "economic_ratio": Column(Phrase("Economic ratio", "Ratio économique"), ".2f"),
    "depleted": Column(Phrase("Chance of depletion", "Probabilité d'épuisement"), ".1%"),
}
