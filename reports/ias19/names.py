"""What the report calls amounts, lines and assumptions, and how it sets two dates side by side."""

from collections.abc import Mapping, Sequence
from datetime import date

from sojourn.common.field_names import SEXES
from sojourn.common.phrases import Phrase, Text, joined, labelled
from sojourn.records.tables.keys import Keys, comparable_form
from sojourn.reports.document.model import Column, Number, Table, Total
from sojourn.reports.document.wording import is_blank
from sojourn.reports.shared.sections import MONEY
from sojourn.simulation.ias19.basis.matching import ByCategory
from sojourn.simulation.ias19.messages.pieces import ASSUMPTION_TITLES, plan_title
from sojourn.simulation.ias19.results.privacy import POOLED

ALL = Phrase("All", "Ensemble")
ITEM = Column(Phrase("Item", "Poste"))
AMOUNT = Column(Phrase("Amount", "Montant"), MONEY)
PLAN = Column(Phrase("Plan", "Régime"))
GROUP = Column(Phrase("Group", "Groupe"))
DATE = Column(Phrase("Valuation", "Arrêté"))
AMOUNTS = {
    "pvfb": Column(Phrase("PVFB", "VAPF"), MONEY),
    "dbo": Column(Phrase("DBO", "Engagement"), MONEY),
    "service_cost": Column(Phrase("Service cost", "Coût des services rendus"), MONEY),
    "interest_cost": Column(Phrase("Interest cost", "Charge d'intérêt"), MONEY),
    "expected_benefits": Column(Phrase("Expected benefits", "Prestations attendues"), MONEY),
}
_OTHER_PLANS = Phrase("Other plans", "Autres régimes")
_NAMES = {
    # Groups of members.
    POOLED: Phrase("Others", "Autres"),
    "total": Phrase("Total", "Total"),
    "status": Phrase("Status", "Statut"),
    "company": Phrase("Company", "Société"),
    "category": Phrase("Category", "Catégorie"),
    "age": Phrase("Age", "Âge"),
    "by status": Phrase("Members by status", "Population par statut"),
    "by company": Phrase("Members by company", "Population par société"),
    "by category": Phrase("Members by category", "Population par catégorie"),
    "by age": Phrase("Members by age", "Population par tranche d'âge"),
    "active": Phrase("Employees", "Salariés"),
    "deferred": Phrase("Deferred", "Droits différés"),
    "pensioner": Phrase("Pensioners", "Retraités"),
    "survivor": Phrase("Surviving spouses", "Réversataires"),
    # Assumptions.
    **ASSUMPTION_TITLES,
    "salary": ASSUMPTION_TITLES["salary_growth"],
    # The lines of the roll-forward.
    "opening": Phrase("Opening", "Ouverture"),
    "closing": Phrase("Closing", "Clôture"),
    "service_cost": Phrase("Service cost", "Coût des services rendus"),
    "interest_cost": Phrase("Interest cost", "Charge d'intérêt"),
    "benefits_paid": Phrase("Benefits paid", "Prestations payées"),
    "settlement_payments": Phrase("Paid in settlement", "Paiements sur liquidation"),
    "transfers_in": Phrase("Transfers in", "Transferts entrants"),
    "transfers_out": Phrase("Transfers out", "Transferts sortants"),
    "past_service_cost": Phrase("Past service cost", "Coût des services passés"),
    "curtailments": Phrase("Curtailments", "Réductions de régime"),
    "settlements": Phrase("Loss (gain) on settlement", "Perte (gain) sur liquidation"),
    "experience_turnover": Phrase("Experience: turnover", "Expérience : turnover"),
    "experience_pay": Phrase("Experience: pay", "Expérience : salaires"),
    "experience_entrants": Phrase("Experience: entrants", "Expérience : entrées"),
    "experience_deaths": Phrase("Experience: deaths", "Expérience : décès"),
    "experience_retirements": Phrase("Experience: retirements", "Expérience : départs en retraite"),
    "experience_other": Phrase("Experience: data and other", "Expérience : données et divers"),
    "demographic_assumptions": Phrase("Demographic assumptions", "Hypothèses démographiques"),
    "financial_assumptions": Phrase("Financial assumptions", "Hypothèses financières"),
    "change_of_method": Phrase("Change of attribution", "Changement de méthode d'étalement"),
    "expected_benefits": Phrase("Benefits that were expected", "Prestations attendues à l'ouverture"),
    "expected_closing": Phrase("DBO that was expected", "Engagement de clôture attendu"),
    "at_constant_assumptions": Phrase("DBO at constant assumptions", "Engagement à hypothèses constantes"),
    # The lines of the assets and of the accounts, and the three treatments.
    "interest_income": Phrase("Interest income on assets", "Produit d'intérêts des actifs"),
    "contributions": Phrase("Contributions to the fund", "Cotisations au fonds"),
    "transfers": Phrase("Transfers", "Transferts"),
    "return_beyond_interest": Phrase("Return on assets, beyond interest", "Rendement des actifs hors intérêts"),
    "curtailments_and_settlements": Phrase("Curtailments and settlements", "Réductions et liquidations"),
    "return_on_assets": Phrase("Expected return on assets", "Rendement attendu des actifs"),
    "actuarial_losses": Phrase("Actuarial losses (gains) in profit or loss", "Écarts actuariels reconnus en résultat"),
    "expense": Phrase("Expense of the period", "Charge de l'exercice"),
    "opening_liability": Phrase("Opening liability", "Provision d'ouverture"),
    "oci": Phrase("Remeasurements in OCI", "Réévaluations en OCI"),
    "benefits_paid_by_employer": Phrase("Benefits paid by the employer", "Prestations payées par l'employeur"),
    "closing_liability": Phrase("Closing liability", "Provision de clôture"),
    "dbo": Phrase("Obligation", "Engagement"),
    "assets": Phrase("Plan assets", "Actifs de couverture"),
    "asset_ceiling": Phrase("Effect of the asset ceiling", "Effet du plafond de l'actif"),
    "asset_ceiling_cost": Phrase("Cost of the asset ceiling", "Coût du plafonnement de l'actif"),
    "unrecognised_losses": Phrase("Unrecognised actuarial gains (losses)", "Écarts actuariels non reconnus"),
    "unrecognised_past_service": Phrase("Unrecognised past service cost", "Coût des services passés non reconnu"),
    "interest": Phrase("Interest", "Intérêts"),
    "net_interest": Phrase("Net interest", "Intérêts nets"),
    "experience": Phrase("Experience", "Écarts d'expérience"),
    "asset_ceiling_change": Phrase("Change in the effect of the ceiling", "Variation de l'effet du plafond"),
    "post_employment": Phrase("DBO, post-employment", "Engagement postérieur à l'emploi"),
    "awards": Phrase("DBO, awards", "Engagement médailles"),
    "net_liability": Phrase("Net liability", "Provision"),
    "ias19": Phrase("IAS 19", "IAS 19"),
    "french_immediate": Phrase("ANC, immediate", "ANC, reconnaissance immédiate"),
    "french_corridor": Phrase("ANC, corridor", "ANC, corridor"),
    # The movements of members.
    "stayed": Phrase("Present at both dates", "Présents aux deux dates"),
    "retirement": Phrase("Retirements", "Départs en retraite"),
    "death": Phrase("Deaths", "Décès"),
    "curtailment": Phrase("Curtailment", "Réduction de régime"),
    "settlement": Phrase("Settlement", "Liquidation"),
    "transfer": Phrase("Transfers", "Transferts"),
    "entrant": Phrase("Entrants", "Entrées"),
    "rejected": Phrase("Rejected or corrected rows", "Lignes rejetées ou corrigées"),
}


def name_of(key: str) -> Text:
    """The title of a key of the results."""
    return _NAMES.get(key, key)


def plan_name(name: str) -> Text:
    """The title of a plan, or of those that are shown together. A name that the user chose is kept as it is."""
    return _OTHER_PLANS if name == POOLED else plan_title(name)


def group_name(name: str) -> Text:
    """A company or a category is in the user's words, which must not be translated even if they look like a key."""
    return _NAMES[POOLED] if name == POOLED else name


def key_names(keys: Keys) -> list[Text]:
    """The groups of a table. The one that names nobody is for all, or for all the others."""
    everybody = ALL if len(keys.groups) == 1 else _NAMES[POOLED]
    names: list[Text] = []
    for group in keys.groups:
        values = [value_name(column, value) for column, value in zip(keys.columns, group, strict=True) if value]
        names.append(joined(*values, between=" / ") if values else everybody)
    return names


def value_name(column: str, value: str) -> Text:
    """A sex in the reader's language, and any other value as the user wrote it."""
    return SEXES.get(comparable_form(column, value), value) if column == "sex" else value


def at_date(day: date) -> Phrase:
    return Phrase("At {day}", "Au {day}", day=day)


def dated(title: Text, day: date) -> Phrase:
    return Phrase("{title} at {day}", "{title} au {day}", title=title, day=day)


def year_names(days: Sequence[date]) -> list[Text]:
    """Short names for the valuation dates: their years, unless those are the same."""
    if len({day.year for day in days}) == len(days):
        return [str(day.year) for day in days]
    return [Phrase("{day}", "{day}", day=day) for day in days]


def side_by_side(title: Text, days: Sequence[date], lines: Sequence[Mapping[Text | Total, object]]) -> Table:
    """A column for each date. `lines` has the cells of each, by heading; one that a date lacks shows as a dash."""
    # Two phrases are the same heading if they say the same.
    by_heading: dict[str, list[object]] = {}
    for column, cells in enumerate(lines, 1):
        for heading, cell in cells.items():
            by_heading.setdefault(repr(heading), [heading, *[None] * len(days)])[column] = cell
    rows = by_heading.values()
    columns = [Column(at_date(day), MONEY) for day in days]
    return Table(title, [ITEM, *columns], [row for row in rows if not all(map(_is_missing, row[1:]))])


def _is_missing(cell: object) -> bool:
    return is_blank(cell.value if isinstance(cell, Number) else cell)


def by_category(title: Text, given: ByCategory | None, spec: str) -> list[tuple[Text, Number]]:
    """The line of a value of the basis, or a line for each category if it has one for each; none if it is unset."""
    if given is None:
        return []
    if isinstance(given, Mapping):
        return [(labelled(title, category), Number(value, spec)) for category, value in given.items()]
    return [(title, Number(given, spec))]
