"""What is said of headers, and of the columns that they name."""

from collections.abc import Sequence

from sojourn.common.errors import InputError, nearest, quoted
from sojourn.common.phrases import Phrase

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


def ambiguous_column(file: str, name: str, candidates: Sequence[str]) -> InputError:
    text = Phrase(
        "{file}: the columns {candidates} could each be '{name}'. Choose one with --column {name}=THEIRS, or rename "
        "one if they have the same header.",
        "{file} : chacune des colonnes {candidates} peut être '{name}'. Choisissez par --column {name}=EN-TÊTE, ou "
        "renommez-en une si elles ont le même en-tête.",
        file=file,
        name=name,
        candidates=quoted(candidates),
    )
    return InputError(text, code="ambiguous-column", setting="column")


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
