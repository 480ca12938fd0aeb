"""What a reader calls each key of a scenario, and how its value is printed."""

from typing import Literal, NamedTuple

from sojourn.common.phrases import Phrase

Grouping = Literal["year", "birth", "age", "sex", "category", "state"]
# An assumption is shown with all its digits.
_NUMBER = ",.10g"


class Wording(NamedTuple):
    """The title of a key, the format of its value, and what a table of its values is by."""

    title: Phrase
    spec: str
    by: Grouping


def _rate(english: str, french: str, by: Grouping = "year") -> Wording:
    return Wording(Phrase(english, french), "%", by)


def _number(english: str, french: str, by: Grouping = "year", spec: str = _NUMBER) -> Wording:
    return Wording(Phrase(english, french), spec, by)


def _word(english: str, french: str) -> Wording:
    return Wording(Phrase(english, french), "", "year")


LIFE_TABLE = Phrase("Life table", "Table de mortalité")
GRIDS = Phrase("Pay grids", "Grilles indiciaires")
ECONOMY = {
    "prices": _rate("Inflation", "Inflation"),
    "index_point": _rate("Growth of the index point, inflation included", "Évolution nominale du point d'indice"),
    "wages": _rate("Growth of wages, inflation included", "Croissance nominale des salaires"),
    "employment": _rate("Growth of the number of contributors", "Évolution de l'effectif cotisant"),
    "contributors": _number("Contributors at the year-end", "Effectif cotisant en fin d'année", spec=",.0f"),
    "entrants": _number("Entrants each year", "Nouveaux affiliés par an", spec=",.0f"),
    "interest": _rate("Return on the reserve", "Rendement des réserves"),
    "contribution_rate": _rate("Total contribution rate, in January", "Taux de cotisation global au 1er janvier"),
}
LEGISLATION = {
    "uprating": _rate(
        "Yearly uprating of pensions, over prices", "Revalorisation annuelle des pensions, en écart aux prix"
    ),
    "version": _word("Ages and durations", "Âges et durées d'assurance"),
    "opening_age": _number("Opening age", "Âge d'ouverture des droits", "birth"),
    "required_quarters": _number(
        "Quarters required for the full rate", "Trimestres requis pour le taux plein", "birth"
    ),
    "age_limit": _number("Age that cancels the décote", "Âge d'annulation de la décote", "birth"),
    "full_rate": _rate("Liquidation rate of a full career", "Taux de liquidation d'une carrière complète"),
    "decote": _rate("Décote for each missing quarter", "Décote par trimestre manquant"),
    "surcote": _rate("Surcote for each further quarter", "Surcote par trimestre supplémentaire"),
    "active_opening_age": _number(
        "Opening age, active category", "Âge d'ouverture des droits, catégorie active", "birth"
    ),
    "active_age_limit": _number("Age limit, active category", "Limite d'âge, catégorie active", "birth"),
    "long_careers": _word("Early departure for a long career", "Départ anticipé pour carrière longue"),
    "employee_rate": _rate("Employee's contribution rate", "Taux de retenue de l'agent"),
    "employer_rate": _rate("Employer's contribution rate", "Taux de contribution de l'employeur"),
    "severe_invalidity": _rate(
        "Share of invalids whose invalidity is 60% or more", "Part des invalides dont le taux atteint 60\u00a0%"
    ),
    "minimum_wage": _number("Hourly minimum wage at the start", "Smic horaire initial"),
    "average_wage": _number("Yearly average wage at the start", "Salaire moyen par tête initial, annuel"),
    "contribution_rate": _rate("Contribution rate", "Taux de cotisation"),
    "credited": _word("Periods that earn credited quarters", "Périodes validant des trimestres assimilés"),
    "ceiling": _number("Yearly social security ceiling at the start", "Plafond annuel initial de la sécurité sociale"),
    "full_age": _number("Full retirement age", "Âge du taux plein", "birth"),
    "first_factor": _rate("Benefit rate on the first slice", "Taux de pension sur la première tranche", "birth"),
    "second_factor": _rate("Benefit rate on the second slice", "Taux de pension sur la deuxième tranche", "birth"),
    "third_factor": _rate("Benefit rate on the third slice", "Taux de pension sur la troisième tranche", "birth"),
}
# The same key is an amount in the general scheme, and a multiple here.
US_LEGISLATION = LEGISLATION | {
    "ceiling": _number(
        "Taxable maximum, as a multiple of the legal one", "Plafond de salaire, en multiple du plafond légal"
    )
}
STRUCTURAL_REFORMS = {
    "bonuses": {
        "start": _number("Bonuses: first year in the base", "Primes : année d'intégration dans l'assiette", spec=".0f"),
        "share": _rate("Bonuses: share in the base", "Primes : part intégrée"),
        "retroactive": _word("Bonuses: counted for past service too", "Primes : intégration rétroactive"),
    },
    "points": {
        "start": _number("Points: first year", "Régime en points : année d'entrée en vigueur", spec=".0f"),
        "rate": _rate("Points: share of pay that buys them", "Régime en points : taux d'acquisition"),
        "yearly_yield": _rate("Points: yield", "Régime en points : rendement"),
        "pivot_age": _number("Points: pivot age", "Régime en points : âge pivot"),
        "adjustment": _rate(
            "Points: change for each year from the pivot age", "Régime en points : décote ou surcote par année d'écart"
        ),
    },
}
RETIREMENT_RULES = {
    "full-rate": Phrase("At the full rate", "Au taux plein"),
    "age": Phrase("At a set age", "À un âge fixé"),
    "replacement": Phrase("At a set replacement rate", "À un taux de remplacement cible"),
}
BEHAVIOUR = {
    "age": _number("Age of retirement", "Âge de départ"),
    "replacement": _rate("Replacement rate aimed at", "Taux de remplacement cible"),
}
MORTALITY = {
    "age_shift": _number("Years added to every age", "Décalage d'âge, en années", "sex"),
    "category_shift": _number("Further years, by category", "Décalage supplémentaire par catégorie", "category"),
    "invalidity_shift": _number("Further years, for invalids", "Décalage supplémentaire des invalides"),
}
REVERSION = {
    "probability": _rate("Chance of leaving a surviving spouse", "Probabilité de laisser un conjoint survivant", "sex"),
    "rate": _rate("Share of the pension that the spouse keeps", "Taux de réversion"),
    "age_gap": _number("Mean years by which a husband is older", "Écart d'âge moyen entre mari et femme, en années"),
    "age_gap_spread": _number("Standard deviation of that gap", "Dispersion de cet écart d'âge (écart type)"),
}
EARNINGS = {
    "states": _rate("Share of earnings that a state pays", "Part du salaire perçue selon l'état", "state"),
    "first_state": _word("State in which careers begin", "État en début de carrière"),
    "start_age": _number("Age at which careers begin", "Âge de début de carrière"),
    "past_growth": _rate("Past growth of wages over prices", "Croissance réelle passée des salaires"),
    "profile": _number("Factor on earnings, by age", "Profil de salaire par âge, en coefficient", "age"),
}
CREDITED = {
    "states": _word("Credited periods that are costed", "Périodes assimilées chiffrées"),
    "flat_wage": _number("Transfer: yearly flat wage", "Transfert : salaire annuel forfaitaire"),
    "rate": _rate("Transfer: rate on the flat wage", "Transfert : taux appliqué au salaire forfaitaire"),
    "share": _rate("Transfer: share of the periods counted", "Transfert : part des périodes prise en charge"),
}
RECLASSIFICATION = {
    "date": _word("Reclassification: date", "Reclassement : date d'effet"),
    "share": _rate("Reclassification: share who opt for it", "Reclassement : part des agents qui optent"),
    "forfeits_active": _word(
        "Reclassification: the active category is given up", "Reclassement : perte de la catégorie active"
    ),
}
