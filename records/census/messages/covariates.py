"""What is said of the census of a prediction."""

from collections.abc import Iterable

from sojourn.common.errors import InputError, quoted
from sojourn.common.field_names import field_title
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, Text

DATE_OF_CENSUS = Phrase("Or give the census's date with --date.", "Ou donnez la date de l'effectif avec --date.")
USED_BY_LAWS = Phrase("The laws use it.", "Les lois l'utilisent.")


def one_date_for_several_years(file: str) -> InputError:
    text = Phrase(
        "{file} has several years. Remove --date, and each row is read at its own year-end.",
        "{file} contient plusieurs années. Retirez --date : chaque ligne sera lue à sa propre date.",
        file=file,
    )
    return InputError(text, code="date-with-several-years", setting="date")


def pay_read_otherwise_than_in_fit() -> Notice:
    text = Phrase(
        "The laws were fitted on salaries taken as full-time, while those of this census are divided by the work rate.",
        "Les lois ont été calibrées sur des salaires réputés à temps plein, alors que ceux de ce fichier sont divisés "
        "par le taux d'activité.",
    )
    remedy = Phrase("If they are alike, add --full-time-pay.", "S'ils sont de même nature, ajoutez --full-time-pay.")
    return Notice("pay-basis", text, "serious", remedy=remedy)


def unknown_fallback(column: str, value: str, known: Iterable[str]) -> InputError:
    text = Phrase(
        "--fallback {name}={value}: the laws know {known}.",
        "--fallback {name}={value} : les lois connaissent {known}.",
        name=column,
        value=value,
        known=quoted(known),
    )
    return InputError(text, code="unknown-fallback", setting="fallback")


def level_unknown_to_laws(place: Text, column: str, known: Iterable[str]) -> InputError:
    text = Phrase(
        "{place} is unknown to the laws, which have {known}. Correct the file, refit, or give --fallback {name}=VALUE.",
        "{place} est inconnu des lois, qui ont {known}. Corrigez le fichier, recalibrez les lois, ou indiquez "
        "--fallback {name}=VALEUR.",
        place=place,
        known=quoted(known),
        name=column,
    )
    return InputError(text, code="level-unknown-to-laws", setting="fallback")


def fallback_used(column: str, rows: int, value: str) -> Notice:
    text = Phrase(
        "On {n:row|rows}, the {name} is unknown to the laws, and is read as '{value}'.",
        "Sur {n:ligne|lignes}, la variable « {name} » prend une modalité inconnue des lois, assimilée à « {value} ».",
        n=rows,
        name=field_title(column),
        value=value,
    )
    return Notice("fallback", text)
