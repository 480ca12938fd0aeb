"""Why a user's life table cannot be read."""

from sojourn.common.errors import InputError
from sojourn.common.phrases import Phrase, Text

COLUMNS_HINT = Phrase(
    "A life table has age, and rate or survivors.", "Une table de mortalité comporte age, et rate ou survivors."
)


def ambiguous_year_columns(file: str, first: str, last: str) -> InputError:
    text = Phrase(
        "{file}: the columns {first} to {last} may be years of birth. If so, head them g{first} and so on. If they are "
        "calendar years, give rows of age, year and rate.",
        "{file} : les colonnes {first} à {last} sont peut-être des années de naissance. Dans ce cas, intitulez-les "
        "g{first} et ainsi de suite. S'il s'agit d'années civiles, donnez des lignes age, year et rate.",
        file=file,
        first=first,
        last=last,
    )
    return InputError(text, code="life-table-years-ambiguous")


def survivors_rise(place: Text) -> InputError:
    text = Phrase(
        "{place} is below the survivors of the next age.",
        "{place} est inférieur au nombre de survivants à l'âge suivant.",
        place=place,
    )
    return InputError(text, code="survivors-rise")


def survivors_at_one_age(file: str) -> InputError:
    text = Phrase(
        "{file}: survivors at a single age give no rate. Give two ages at least.",
        "{file} : des survivants à un seul âge ne donnent aucun taux. Donnez au moins deux âges.",
        file=file,
    )
    return InputError(text, code="survivors-at-one-age")
