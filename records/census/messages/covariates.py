"""What is said of the census of a prediction."""

from collections.abc import Iterable

from sojourn.common.errors import InputError, quoted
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
        "The fit read salaries as full-time, while these are divided by work_rate. If they are alike, add "
        "--full-time-pay.",
        "L'ajustement lisait des salaires à temps plein, ceux-ci sont divisés par work_rate. S'ils sont de même "
        "nature, ajoutez --full-time-pay.",
    )
    return Notice("pay-basis", text, "serious")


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
        "{place} est inconnu des lois, qui ont {known}. Corrigez le fichier, réajustez les lois, ou indiquez "
        "--fallback {name}=VALEUR.",
        place=place,
        known=quoted(known),
        name=column,
    )
    return InputError(text, code="level-unknown-to-laws", setting="fallback")


def fallback_used(column: str, rows: int, value: str) -> Notice:
    text = Phrase(
        "{n:row has|rows have} a {name} unknown to the laws, read as '{value}'.",
        "{n:ligne a|lignes ont} une valeur de {name} inconnue des lois, lue comme '{value}'.",
        n=rows,
        name=column,
        value=value,
    )
    return Notice("fallback", text)
