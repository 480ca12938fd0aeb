"""How the solvency report calls its figures, and prints them."""

from sojourn.common.phrases import Phrase
from sojourn.reports.document.model import Column
from sojourn.reports.shared.sections import MONEY

SCENARIOS = Phrase("Scenarios and reforms", "Scénarios et réformes")
# The columns of scores.csv that are years.
DATES = {
    "first_primary_deficit": Column(Phrase("First primary deficit", "Premier déficit technique"), ".0f"),
    "first_reserve_decline": Column(Phrase("First decline of the reserve", "Première baisse des réserves"), ".0f"),
    "return_to_surplus": Column(Phrase("Return to surplus", "Retour à l'excédent"), ".0f"),
    "depletion_year": Column(Phrase("Depletion of the reserve", "Épuisement des réserves"), ".0f"),
}
# The columns of scores.csv that are shares.
SCORES = {
    "actuarial_balance": Column(Phrase("Actuarial balance", "Solde actuariel"), "+.2%"),
    "actuarial_balance_with_target": Column(
        Phrase("Balance with the target reserve", "Solde avec réserves cibles"), "+.2%"
    ),
    "change": Column(Phrase("Difference from the reference", "Écart à la référence"), "+.2%"),
    "contribution_rise": Column(
        Phrase("Rise in contributions, over payroll", "Hausse des cotisations / masse salariale"), ".2%"
    ),
    "benefit_cut": Column(Phrase("Or cut in pensions", "Ou baisse des prestations"), ".1%"),
}
# The columns of solvency.csv and fan.csv.
YEARLY = {
    "payroll": Column(Phrase("Payroll", "Masse salariale"), MONEY),
    "income": Column(Phrase("Income", "Ressources"), MONEY),
    "outgo": Column(Phrase("Outgo", "Dépenses"), MONEY),
    "investment_income": Column(Phrase("Investment income", "Produits financiers"), MONEY),
    "closing_reserve": Column(Phrase("Closing reserve", "Réserves de clôture"), MONEY),
    "income_rate": Column(Phrase("Income rate", "Taux de ressources"), ".2%"),
    "cost_rate": Column(Phrase("Cost rate", "Taux de dépenses"), ".2%"),
    "balance_rate": Column(Phrase("Primary balance, over payroll", "Solde technique / masse salariale"), "+.2%"),
    "reserve_ratio": Column(
        Phrase("Opening reserve, in years of outgo", "Réserves d'ouverture, en années de dépenses"), ".2f"
    ),
    "demographic_ratio": Column(Phrase("Demographic ratio", "Ratio démographique"), ".2f"),
    "economic_ratio": Column(Phrase("Economic ratio", "Ratio économique"), ".2f"),
    "depleted": Column(Phrase("Probability of depletion", "Probabilité d'épuisement"), ".1%"),
}
