"""What the report calls amounts, lines and assumptions, and how it writes the values of a basis."""

from collections.abc import Mapping
from pathlib import Path

from sojourn.common.phrases import Phrase, Text
from sojourn.reports.document.model import Column
from sojourn.reports.shared.sections import MONEY
from sojourn.simulation.ias19.results.privacy import POOLED

PLAN = Column(Phrase("Plan", "Régime"))
AMOUNTS = {
    "pvfb": Column(Phrase("PVFB", "VAPF"), MONEY),
    "dbo": Column("DBO", MONEY),
    "service_cost": Column(Phrase("Service cost", "Coût des services"), MONEY),
    "interest_cost": Column(Phrase("Interest cost", "Coût financier"), MONEY),
    "expected_benefits": Column(Phrase("Benefits", "Prestations"), MONEY),
}
_NAMES = {
    # Kinds of plan, and groups of members.
    POOLED: Phrase("Others", "Autres"),
    "total": Phrase("Total", "Total"),
    "indemnity": Phrase("Retirement indemnities", "Indemnités de fin de carrière"),
    "award": Phrase("Long-service awards", "Médailles du travail"),
    "annuity": Phrase("Pensions", "Retraite à prestations définies"),
    "status": Phrase("Status", "Statut"),
    "company": Phrase("Company", "Société"),
    "category": Phrase("Category", "Catégorie"),
    "age": Phrase("Age", "Âge"),
    "by status": Phrase("By status", "Par statut"),
    "by company": Phrase("By company", "Par société"),
    "by category": Phrase("By category", "Par catégorie"),
    "by age": Phrase("By age", "Par âge"),
    "active": Phrase("Active", "Actifs"),
    "deferred": Phrase("Deferred", "Différés"),
    "pensioner": Phrase("Pensioners", "Retraités"),
    "survivor": Phrase("Surviving spouses", "Réversataires"),
    # Assumptions.
    "discount_rate": Phrase("Discount rate", "Taux d'actualisation"),
    "salary_growth": Phrase("Salary growth", "Évolution des salaires"),
    "salary": Phrase("Salary growth", "Évolution des salaires"),
    "promotion": Phrase("Promotion", "Promotion"),
    "indexation": Phrase("Indexation", "Indexation"),
    "turnover": Phrase("Turnover", "Turnover"),
    "employer_charges": Phrase("Employer's charges", "Charges patronales"),
    "mortality": Phrase("Mortality", "Mortalité"),
    "retirement_age": Phrase("Retirement age", "Âge de départ"),
    # The lines of the roll-forward.
    "opening": Phrase("Opening", "Ouverture"),
    "closing": Phrase("Closing", "Clôture"),
    "service_cost": Phrase("Service cost", "Coût des services"),
    "interest_cost": Phrase("Interest cost", "Coût financier"),
    "benefits_paid": Phrase("Benefits paid", "Prestations payées"),
    "settlement_payments": Phrase("Paid in settlement", "Versements de liquidation"),
    "transfers_in": Phrase("Transfers in", "Transferts entrants"),
    "transfers_out": Phrase("Transfers out", "Transferts sortants"),
    "past_service_cost": Phrase("Past service cost", "Coût des services passés"),
    "curtailments": Phrase("Curtailments", "Réductions"),
    "settlements": Phrase("Loss (gain) on settlement", "Perte (gain) de liquidation"),
    "experience_turnover": Phrase("Experience: turnover", "Expérience : turnover"),
    "experience_pay": Phrase("Experience: pay", "Expérience : salaires"),
    "experience_entrants": Phrase("Experience: entrants", "Expérience : entrées"),
    "experience_deaths": Phrase("Experience: deaths", "Expérience : décès"),
    "experience_retirements": Phrase("Experience: retirements", "Expérience : retraites"),
    "experience_other": Phrase("Experience: data and other", "Expérience : données et divers"),
    "demographic_assumptions": Phrase("Demographic assumptions", "Hypothèses démographiques"),
    "financial_assumptions": Phrase("Financial assumptions", "Hypothèses financières"),
    "change_of_method": Phrase("Change of attribution", "Changement d'étalement"),
    "expected_benefits": Phrase("Benefits that were expected", "Prestations qui étaient attendues"),
    "expected_closing": Phrase("DBO that was expected", "Engagement qui était attendu"),
    "at_constant_assumptions": Phrase("DBO at constant assumptions", "Engagement à hypothèses constantes"),
    # The lines of the assets and of the accounts, and the three treatments.
    "interest_income": Phrase("Interest income", "Produit d'intérêts"),
    "contributions": Phrase("Contributions to the fund", "Cotisations au fonds"),
    "transfers": Phrase("Transfers", "Transferts"),
    "return_beyond_interest": Phrase("Return beyond interest", "Rendement hors intérêts"),
    "curtailments_and_settlements": Phrase("Curtailments and settlements", "Réductions et liquidations"),
    "return_on_assets": Phrase("Interest or expected return on assets", "Intérêts ou rendement attendu des actifs"),
    "actuarial_losses": Phrase("Actuarial losses (gains) in profit or loss", "Pertes (gains) actuariels en résultat"),
    "expense": Phrase("Expense", "Charge de l'exercice"),
    "opening_liability": Phrase("Opening liability", "Provision d'ouverture"),
    "oci": Phrase("Remeasurements in OCI", "Réévaluations en OCI"),
    "benefits_paid_by_employer": Phrase("Benefits paid by the employer", "Prestations payées par l'employeur"),
    "closing_liability": Phrase("Closing liability", "Provision de clôture"),
    "dbo": Phrase("Obligation", "Engagement"),
    "assets": Phrase("Plan assets", "Actifs de couverture"),
    "asset_ceiling": Phrase("Surplus beyond the asset ceiling", "Excédent au-delà du plafond de l'actif"),
    "asset_ceiling_cost": Phrase("Cost of the asset ceiling", "Coût du plafonnement de l'actif"),
    "unrecognised_losses": Phrase("Unrecognised actuarial gains (losses)", "Gains (pertes) actuariels non reconnus"),
    "unrecognised_past_service": Phrase("Unrecognised past service cost", "Coût des services passés non reconnu"),
    "ias19": Phrase("IAS 19", "IAS 19"),
    "french_immediate": Phrase("ANC, immediate", "ANC, immédiat"),
    "french_corridor": Phrase("ANC, corridor", "ANC, corridor"),
    # The movements of members.
    "stayed": Phrase("Stayed", "Présents"),
    "retirement": Phrase("Retirement", "Retraite"),
    "death": Phrase("Death", "Décès"),
    "curtailment": Phrase("Curtailment", "Réduction"),
    "settlement": Phrase("Settlement", "Liquidation"),
    "transfer": Phrase("Transfer", "Transfert"),
    "entrant": Phrase("Entrants", "Entrées"),
    "rejected": Phrase("Rejected or corrected rows", "Lignes rejetées ou corrigées"),
}


def name_of(key: str) -> Text:
    """The title of a key of the results. A name that the user chose, such as a plan's, is kept as it is."""
    return _NAMES.get(key, key)


def setting_text(value: object, spec: str) -> Text | None:
    """A value of the basis: a number in the format `spec`, one for each group, or a file's name; None if unset."""
    if isinstance(value, Mapping):
        parts = [
            Phrase("{group} {value}", "{group} {value}", group=group, value=setting_text(of_group, spec))
            for group, of_group in value.items()
        ]
        return Phrase("{parts}", "{parts}", parts=parts)
    if isinstance(value, int | float):
        template = "{n:" + spec + "}"
        return Phrase(template, template, n=value)
    if isinstance(value, str):
        return Path(value).name
    return None
