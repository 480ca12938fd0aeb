"""What is wrong with a table of assumptions, in English and French."""

from collections.abc import Sequence

from sojourn.common.errors import InputError, quoted
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, Text, joined

CORRECT_THE_TABLE = Phrase("Correct the table.", "Corrigez la table.")
AGE_NOT_WHOLE = Phrase("entry_age is not a whole age", "entry_age n'est pas un âge entier")
NEGATIVE_CELL = Phrase("a cell is negative", "une cellule est négative")
EMPTY_CELL = Phrase("a cell is empty", "une cellule est vide")
ZERO_TOO_EARLY = Phrase("survivors are zero too early", "le maintien s'annule trop tôt")

_MOST_HEADERS_LISTED = 8


def out_of_range(name: str, low: float, high: float, *, whole: bool) -> Phrase:
    # The usual slip in a fraction is a percentage without its sign.
    is_fraction = high <= 1 and not whole
    return Phrase(
        "{name} is not a {kind} from {low:g} to {high:g}{hint}",
        "{name} n'est pas un {kind} de {low:g} à {high:g}{hint}",
        name=name,
        kind=Phrase("whole number", "entier") if whole else Phrase("number", "nombre"),
        low=low,
        high=high,
        hint=Phrase(" (write 0.035 or 3.5%)", " (écrivez 0,035 ou 3,5 %)") if is_fraction else "",
    )


def too_many_groups(file: str, columns: Sequence[str], limit: int) -> InputError:
    text = Phrase(
        "{file} has more than the limit of {limit} groups of {columns}.",
        "{file} dépasse la limite de {limit} groupes de {columns}.",
        file=file,
        limit=limit,
        columns=quoted(columns),
    )
    return InputError(text, code="too-many-groups")


def row_given_twice(place: Text, keys: Sequence[str], unread: Sequence[str]) -> InputError:
    """The columns that are not read are listed, since one of them may be what tells the two rows apart."""
    text = Phrase(
        "{place} is given twice. Keep one row for each {keys}.",
        "{place} est donné deux fois. Gardez une seule ligne par {keys}.",
        place=place,
        keys=", ".join(keys),
    )
    if unread:
        not_read = Phrase(
            "These columns are not read: {names}.", "Ces colonnes ne sont pas lues : {names}.", names=quoted(unread)
        )
        text = joined(text, not_read)
    return InputError(text, code="repeated-table-row")


def columns_not_read(file: str, headers: Sequence[str]) -> Notice:
    text = Phrase(
        "{file}: {names} not read, so the table applies without it. Give it one of the documented headers, or head it "
        "'note'.",
        "{file} : {names} non lu ; la table s'applique sans. Donnez-lui un en-tête documenté, ou l'en-tête 'note'.",
        file=file,
        names=quoted(headers),
    )
    return Notice("column-not-read", text, "serious")


def not_an_age_table(file: str, step: str, headers: Sequence[str]) -> InputError:
    text = Phrase(
        "{file} is not a table by age and {step}. It needs a column entry_age, then {letter}0, {letter}1, {letter}2… "
        "in order and without gaps. Its columns are {headers}.",
        "{file} n'est pas une table par âge et par {step}. Il lui faut une colonne entry_age, puis {letter}0, "
        "{letter}1, {letter}2… dans l'ordre et sans trou. Ses colonnes sont {headers}.",
        file=file,
        step=Phrase("month", "mois") if step == "month" else Phrase("year", "année"),
        letter=step[0],
        headers=quoted(headers, _MOST_HEADERS_LISTED),
    )
    return InputError(text, code="not-an-age-table")


def repeated_age(place: Text) -> InputError:
    text = Phrase(
        "{place} repeats an age. If the file holds the tables of several segments, keep one.",
        "{place} répète un âge. Si le fichier contient les tables de plusieurs segments, n'en gardez qu'une.",
        place=place,
    )
    return InputError(text, code="repeated-age")


def gap_in_ages(place: Text) -> InputError:
    text = Phrase(
        "{place} follows a gap. A table has one row for each age.",
        "{place} suit un âge manquant. Une table a une ligne par âge.",
        place=place,
    )
    return InputError(text, code="gap-in-ages")


def survivors_rise(file: str, *, cells: int, first_age: int, last_age: int) -> Notice:
    text = Phrase(
        "{file}: survivors rise in {n:cell|cells} (ages {first} to {last}), which no law can do. The table is used as "
        "it stands.",
        "{file} : le maintien augmente dans {n:cellule|cellules} (âges {first} à {last}), ce qu'aucune loi ne peut "
        "faire. La table est utilisée telle quelle.",
        file=file,
        n=cells,
        first=first_age,
        last=last_age,
    )
    return Notice("table-rises", text)
