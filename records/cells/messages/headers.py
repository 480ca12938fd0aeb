"""What is said of headers, and of the columns that they name."""

from collections.abc import Sequence

from sojourn.common.errors import InputError, nearest, quoted
from sojourn.common.field_names import field_title
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, joined

_MOST_FIELDS_LISTED = 40


def unknown_field(name: str, fields: Sequence[str]) -> InputError:
    text = Phrase(
        "--column {name}=…: '{name}' is not read here.{suggestion} The names are {fields}.",
        "--column {name}=… : '{name}' n'est pas lu ici.{suggestion} Les noms sont {fields}.",
        name=name,
        suggestion=nearest(name, fields),
        fields=quoted(fields, _MOST_FIELDS_LISTED),
    )
    return InputError(text, code="unknown-field", setting="column")


def ambiguous_column(file: str, name: str, candidates: Sequence[str], *, is_main_file: bool) -> InputError:
    """`--column` reaches only the main file, and cannot choose between two columns of the same header."""
    cause = Phrase(
        "{file}: the columns {candidates} could each be '{name}'.",
        "{file} : chacune des colonnes {candidates} peut être '{name}'.",
        file=file,
        name=name,
        candidates=quoted(candidates),
    )
    if not is_main_file or len(set(candidates)) < len(candidates):
        remedy = Phrase(
            "Head the right one '{name}', and the others otherwise.",
            "Intitulez la bonne colonne '{name}', et renommez les autres.",
            name=name,
        )
        return InputError(joined(cause, remedy), code="ambiguous-column")
    remedy = Phrase(
        'Choose one, as in --column "{name}={example}".',
        'Choisissez-en une, par exemple avec --column "{name}={example}".',
        name=name,
        example=str(candidates[-1]),
    )
    return InputError(joined(cause, remedy), code="ambiguous-column", setting="column")


def column_left_unread(file: str, name: str, doubt: InputError) -> Notice:
    text = Phrase(
        "{file}: the {name} is not used, as several columns could give it.",
        "{file} : la donnée « {name} » n'est pas exploitée, plusieurs colonnes pouvant y correspondre.",
        file=file,
        name=field_title(name),
    )
    return Notice("column-left-unread", text, remedy=joined(doubt.text))


def chosen_column_missing(file: str, name: str, header: str, headers: Sequence[str]) -> InputError:
    text = Phrase(
        "{file} has no column '{header}' (--column {name}={header}).{suggestion} Its columns are {headers}.",
        "{file} n'a pas de colonne '{header}' (--column {name}={header}).{suggestion} Ses colonnes sont {headers}.",
        file=file,
        name=name,
        header=header,
        suggestion=nearest(header, headers),
        headers=quoted(headers),
    )
    return InputError(text, code="chosen-column-missing", setting="column")
