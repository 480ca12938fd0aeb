"""Why a table that an IAS 19 basis names cannot be read."""

from sojourn.common.errors import InputError
from sojourn.common.phrases import Phrase, Text

SCALE_HINT = Phrase(
    "Head 'service' the years of service, and 'months' the months of pay that they give.",
    "Donnez l'en-tête 'service' à l'ancienneté, et 'months' aux mois de salaire qu'elle donne.",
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
