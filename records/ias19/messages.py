"""Why a table that an IAS 19 basis names cannot be read."""

from sojourn.common.errors import InputError
from sojourn.common.phrases import Phrase, Text

AGE_ROWS_HINT = Phrase(
    "A row gives one age, or the first of a band, and at most one category.",
    "Une ligne donne un âge, ou le premier d'une tranche, et au plus une catégorie.",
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
