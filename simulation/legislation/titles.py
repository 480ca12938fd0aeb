"""What a reader calls the legal parameters and their sources, in place of the names that they have in data/."""

from typing import NamedTuple

from sojourn.common.phrases import Phrase


class RuleTitle(NamedTuple):
    """A row of rules.csv in words, and the format of its value; None if the value only marks that the rule applies."""

    text: Phrase
    spec: str | None


def _share(english: str, french: str) -> RuleTitle:
    return RuleTitle(Phrase(english, french), "%")


def _number(english: str, french: str) -> RuleTitle:
    return RuleTitle(Phrase(english, french), "")


_MOST_DECOTE_QUARTERS = _number("Most quarters of décote", "Nombre maximal de trimestres de décote")
_SURCOTE = _share("Surcote for each further quarter", "Surcote par trimestre supplémentaire")
_THREE_CHILDREN = _share("Supplement for three children", "Majoration de pension pour trois enfants")

_CNRACL = {
    "full_rate": _share("Liquidation rate of a full career", "Taux de liquidation d'une carrière complète"),
    "highest_rate": _share("Highest rate, with bonus quarters", "Taux de liquidation maximal, bonifications comprises"),
    "most_decote_quarters": _MOST_DECOTE_QUARTERS,
    "surcote": _SURCOTE,
    "surcote_before_2009": _share("Surcote for a quarter served before 2009", "Surcote par trimestre antérieur à 2009"),
    "active_years": _number("Years that open the active category", "Années de services actifs exigées"),
    "least_years": _number("Least years of service", "Durée minimale de services, en années"),
    "least_years_before_2011": _number(
        "Least years of service, before 2011", "Durée minimale de services avant 2011, en années"
    ),
    "third_child": _THREE_CHILDREN,
    "further_child": _share("Supplement for each further child", "Majoration par enfant au-delà du troisième"),
    "severe_invalidity": _share(
        "Degree of invalidity that gives a floor", "Taux d'invalidité ouvrant droit à la pension plancher"
    ),
    "invalidity_floor": _share("Invalidity floor, as a share of pay", "Pension plancher, en part du traitement"),
    "early_invalidity_quarters_from_2023": RuleTitle(
        Phrase(
            "From 2023, an invalid under 60 needs the quarters of the cohort turning 60",
            "Depuis 2023, durée requise d'un invalide de moins de 60 ans alignée sur la génération qui atteint cet âge",
        ),
        None,
    ),
    "birth_quarters": _number("Quarters of insurance for a birth", "Trimestres de majoration par naissance"),
    "parental_quarters": _number(
        "Most quarters of parental leave that count, for each child",
        "Trimestres de congé parental pris en compte par enfant, au plus",
    ),
    "hospital_active_share": _share(
        "Added duration for active hospital service",
        "Majoration de durée d'assurance des hospitaliers en catégorie active",
    ),
    "long_career_sick_quarters": _number(
        "Quarters of sick leave that count for a long career",
        "Trimestres de maladie réputés cotisés pour une carrière longue",
    ),
}
_GENERAL = {
    "contribution_rate": _share("Contribution rate", "Taux de cotisation"),
    "full_rate": _share("Full rate", "Taux plein"),
    "best_years": _number("Best years in the reference pay", "Années retenues pour le salaire annuel moyen"),
    "decote": _share("Décote for each missing quarter", "Décote par trimestre manquant"),
    "most_decote_quarters": _MOST_DECOTE_QUARTERS,
    "surcote": _SURCOTE,
    "hours_a_quarter": _number("Hours of minimum wage that earn a quarter", "Heures de Smic validant un trimestre"),
    "hours_a_quarter_before_2014": _number(
        "Hours of minimum wage that earned a quarter before 2014", "Heures de Smic validant un trimestre avant 2014"
    ),
    "credited_days": _number("Days that earn a credited quarter", "Jours validant un trimestre assimilé"),
    "three_children": _THREE_CHILDREN,
    "child_quarters": _number("Quarters of insurance for each child", "Trimestres de majoration par enfant"),
}
_OASDI = {
    "contribution_rate": _share("Contribution rate", "Taux de cotisation"),
    "first_factor": _share("Benefit rate on the first slice of earnings", "Taux de pension sur la première tranche"),
    "second_factor": _share("Benefit rate on the second slice of earnings", "Taux de pension sur la deuxième tranche"),
    "third_factor": _share("Benefit rate on the third slice of earnings", "Taux de pension sur la troisième tranche"),
    "first_family_factor": _share("Family maximum, first slice", "Plafond familial, première tranche"),
    "second_family_factor": _share("Family maximum, second slice", "Plafond familial, deuxième tranche"),
    "third_family_factor": _share("Family maximum, third slice", "Plafond familial, troisième tranche"),
    "fourth_family_factor": _share("Family maximum, fourth slice", "Plafond familial, quatrième tranche"),
    "best_years": _number("Best years in the average earnings", "Années retenues pour le salaire moyen de carrière"),
    "credits": _number("Credits needed to be insured", "Trimestres exigés pour l'ouverture des droits"),
    "early_credit": _number(
        "Dollars of earnings for a credit before 1978", "Salaire validant un trimestre avant 1978, en dollars"
    ),
    "spouse": _share("Spouse's benefit, over the full pension", "Pension du conjoint, en part de celle à taux plein"),
    "child": _share("Child's benefit, over the full pension", "Pension d'un enfant, en part de celle à taux plein"),
    "orphan": _share("Orphan's benefit, over the full pension", "Pension d'orphelin, en part de celle à taux plein"),
    "survivor_reduction": _share("Reduction for a survivor who claims at 60", "Minoration de la réversion à 60 ans"),
    "widow_limit": _share(
        "Lowest cap on a survivor's benefit after an early claim",
        "Plafond minimal de la réversion après un départ anticipé de l'assuré",
    ),
    "employee_tax": _share("Employee's payroll tax", "Taux de cotisation salariale"),
}
RULES = {"cnracl": _CNRACL, "general": _GENERAL, "oasdi": _OASDI}

# The files whose values depend on a date. One that has several categories or series has a title for each.
DATED = {
    "ages": Phrase("Opening age and required quarters", "Âge d'ouverture des droits et durée requise"),
    "age_limits": Phrase("Age that cancels the décote", "Âge d'annulation de la décote"),
    "decote": Phrase("Décote for each missing quarter", "Décote par trimestre manquant"),
    "long_careers": Phrase("Conditions of a long career", "Conditions du départ pour carrière longue"),
    "active_years": Phrase("Active years needed before 2015", "Montée en charge de la durée de services actifs exigée"),
    "contributions": Phrase("Contribution rates", "Taux de cotisation"),
    "index_point": Phrase("Value of the index point", "Valeur du point d'indice"),
    "minimum": Phrase("Full amount of the minimum garanti", "Montant du minimum garanti"),
    "minimum_scale": Phrase("Scale of the minimum garanti", "Barème du minimum garanti"),
    "uprating": Phrase("Uprating of pensions", "Revalorisation des pensions"),
    "us_ages": Phrase("Full retirement age and delayed credit", "Âge du taux plein et majoration pour départ différé"),
    "us_amounts": Phrase("Bend points and other indexed amounts", "Limites des tranches et autres montants indexés"),
}
CATEGORIES = {
    "sedentary": Phrase("sedentary category", "catégorie sédentaire"),
    "active": Phrase("active category", "catégorie active"),
}
US_SERIES = {
    "wage_index": Phrase("national average wage index", "indice national du salaire moyen"),
    "wage_base": Phrase("taxable maximum", "plafond de salaire soumis à cotisations"),
    "cola": Phrase("cost-of-living adjustment", "taux de revalorisation des pensions"),
}

# A reference that is more than the number of a text, in both languages. The files part references by semicolons.
SOURCES = {
    "Before 60, those of the cohort turning 60: former CPCMR L13 III, carried on": Phrase(
        "former CPCMR L13 III, presumed to carry on", "ancien CPCMR L13 III, présumé reconduit"
    ),
    "CPCMR L9: that they count for the amount is recalled": Phrase(
        "CPCMR L9, not checked for their effect on the amount", "CPCMR L9, prise en compte en liquidation non vérifiée"
    ),
    "loi 2003-775 art. 78: pro rata, and for duration only, is recalled": Phrase(
        "loi 2003-775 art. 78, not checked for its pro rata, nor for counting in the duration only",
        "loi 2003-775 art. 78, prorata et absence d'effet en liquidation non vérifiés",
    ),
    "loi 2023-270 art. 10: a transitional clause holds it at 67": Phrase(
        "loi 2023-270 art. 10, taken to hold it at 67", "loi 2023-270 art. 10, maintien à 67 ans présumé"
    ),
    "CPCMR L24 for the ages": Phrase("CPCMR L24 for the ages", "CPCMR L24 pour les âges"),
    "the quarters are recalled": Phrase("quarters not checked", "durées non vérifiées"),
    "from one secondary source": Phrase("read in one secondary source", "lu dans une seule source secondaire"),
    "former CPCMR L13 III": Phrase("former CPCMR L13 III", "ancien CPCMR L13 III"),
    "CPCMR L24 before loi 2010-1330": Phrase("CPCMR L24 before loi 2010-1330", "CPCMR L24 avant la loi 2010-1330"),
    "CSS D351-1-1, as of November 2012": Phrase(
        "CSS D351-1-1, as of November 2012", "CSS D351-1-1, rédaction de novembre 2012"
    ),
    "CSS D242-4: the rate of the Cnav note on credited quarters": Phrase(
        "CSS D242-4, at the rate of the Cnav's note on credited quarters",
        "CSS D242-4, taux de la note de la Cnav sur les périodes assimilées",
    ),
    "parameters of OpenFisca-France": Phrase("parameters of OpenFisca-France", "paramètres d'OpenFisca-France"),
    "the employee rate is carried forward": Phrase("employee's rate carried forward", "retenue de l'agent reconduite"),
    "uprated like pensions": Phrase("uprated like pensions", "revalorisé comme les pensions"),
    "42 USC 401: old age and survivors alone": Phrase(
        "42 USC 401, old age and survivors alone", "42 USC 401, vieillesse et réversion seules"
    ),
    "42 USC 416(l) and 402(w)": Phrase("42 USC 416(l) and 402(w)", "42 USC 416(l) et 402(w)"),
    "SSA national average wage index": Phrase("series of the SSA", "série de la SSA"),
    "SSA contribution and benefit base": Phrase("series of the SSA", "série de la SSA"),
    "SSA cost-of-living adjustment": Phrase("series of the SSA", "série de la SSA"),
}
