"""Why a table that an IAS 19 basis names cannot be read."""

from sojourn.common.errors import InputError
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, Text

# A new header drops the unit that the old one stated, so each of these says what the column must hold first.
MATURITIES = Phrase(
    "Before that, see that it holds years from the valuation date, and not weeks or calendar years.",
    "Vérifiez d'abord qu'elle contient des années depuis la date d'évaluation, et non des semaines ou millésimes.",
)
SERVICE = Phrase(
    "Before that, see that it holds years of service; for a band, those at which it starts, and not where it ends.",
    "Vérifiez d'abord qu'elle contient des années d'ancienneté ; pour une tranche, celles de son début, et non de sa "
    "fin.",
)
CURVE_HINT = Phrase(
    "The column must hold yearly spot rates: convert any forward rates or discount factors, and then head it 'rate'.",
    "La colonne doit contenir des taux zéro-coupon annuels : convertissez les taux forward ou les facteurs "
    "d'actualisation, puis donnez-lui l'en-tête 'rate'.",
)
TURNOVER_HINT = Phrase(
    "The column must hold the chance of leaving within a year. A monthly rate m gives 1 − (1 − m)^12, and a rate of "
    "presence p gives 1 − p. Once it does, head it 'rate'.",
    "La colonne doit contenir la probabilité de partir dans l'année. Un taux mensuel m donne 1 − (1 − m)^12, et un "
    "taux de présence p donne 1 − p. Donnez-lui alors l'en-tête 'rate'.",
)
PAY_GROWTH_HINT = Phrase(
    "The column must hold the rise of pay over a year, inflation included: 0.03 or 3%, and not 1.03. Once it does, "
    "head it 'rate'.",
    "La colonne doit contenir la hausse du salaire sur un an, inflation comprise : 0,03 ou 3 %, et non 1,03. "
    "Donnez-lui alors l'en-tête 'rate'.",
)
SCALE_HINT = Phrase(
    "The column must hold the whole indemnity, in months of pay: convert any days, weeks, percentages or months for "
    "each year of service, and then head it 'months'.",
    "La colonne doit contenir toute l'indemnité, en mois de salaire : convertissez les jours, semaines, pourcentages "
    "ou mois par année d'ancienneté, puis donnez-lui l'en-tête 'months'.",
)
MONTHS_A_YEAR_OF_SERVICE = Phrase(
    "months is so much a year (give under 'months' what the step starts from, and under 'per_year' what a year adds)",
    "months est donné par année (mettez sous 'months' le droit en début de palier, et sous 'per_year' ce qu'ajoute "
    "chaque année)",
)


def table_net_of_inflation(file: str) -> InputError:
    text = Phrase(
        "{file} is net of inflation. Name its bundle instead, and give inflation; or add inflation to its rates, and "
        "remove the column net_of_inflation.",
        "{file} est net d'inflation. Désignez plutôt son fichier des lois, et donnez inflation ; ou ajoutez "
        "l'inflation à ses taux, et retirez la colonne net_of_inflation.",
        file=file,
    )
    return InputError(text, code="table-net-of-inflation", setting="salary_growth")


def scale_falls(place: Text) -> InputError:
    text = Phrase(
        "{place} is less than shorter service gives. A scale never falls.",
        "{place} est inférieur à ce que donne une ancienneté plus courte. Un barème ne décroît jamais.",
        place=place,
    )
    return InputError(text, code="scale-falls")


def scale_not_in_months(file: str, header: str, title: str = "") -> InputError:
    """`title` is the one that states the unit, if the header does not."""
    text = Phrase(
        "{file}: '{header}' is not plainly in months of pay{title}. Convert euros, days or weeks into months of pay, "
        "and then head the column 'months'. For percentages, end its header with '(% of annual salary)' or '(% of "
        "monthly salary)'; beside a column per_year, only the second is read.",
        "{file} : '{header}' n'est pas clairement en mois de salaire{title}. Convertissez les euros, jours ou semaines "
        "en mois de salaire, puis donnez à la colonne l'en-tête 'months'. Pour des pourcentages, terminez son en-tête "
        "par '(% du salaire annuel)' ou '(% du salaire mensuel)' ; avec une colonne per_year, seul le second est lu.",
        file=file,
        header=header,
        title=Phrase(", under the title '{text}'", ", sous le titre '{text}'", text=title.strip()) if title else "",
    )
    return InputError(text, code="scale-not-in-months")


def scale_of_yearly_pay(file: str, header: str) -> Notice:
    text = Phrase(
        "The scale ('{header}') is a share of yearly pay, so 100% is read as 12 months.",
        "Le barème ('{header}') est exprimé en part du salaire annuel : 100 % correspond à 12 mois.",
        header=header,
    )
    return Notice("scale-of-yearly-pay", text, "note", remedy=Phrase("See {file}.", "Voir {file}.", file=file))
