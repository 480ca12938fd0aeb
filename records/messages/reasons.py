"""Why a row of any file may be set aside."""

from sojourn.common.field_names import field_title
from sojourn.common.phrases import Phrase, Text
from sojourn.records.audit import Reason
from sojourn.records.messages.places import cited_fields

TOTALS_ROW = Phrase("a row of totals", "ligne de total")
REPEATED_HEADER = Phrase("repeats the header", "en-tête répété")
RULED_LINE = Phrase("a ruled line", "trait de séparation")
GROUP_HEADING = Phrase("the heading of a group", "titre de groupe")
FOOTNOTE = Phrase("a note below the table", "note sous le tableau")
HIDDEN_ROW = Phrase("hidden in the sheet", "ligne masquée dans le classeur")
WRONG_WIDTH = Phrase(
    "the row does not have as many fields as the header", "nombre de champs différent de celui de l'en-tête"
)
REPEATED_ROW = Phrase("repeats an earlier row", "doublon d'une ligne précédente")


def not_a_date(name: str) -> Reason:
    return Reason(Phrase("{name} is not a date", "{name} n'est pas une date", name=name), _unreadable(name))


def not_a_number(name: str) -> Reason:
    return Reason(Phrase("{name} is not a number", "{name} n'est pas un nombre", name=name), _unreadable(name))


def not_yes_or_no(name: str) -> Reason:
    return Reason(Phrase("{name} is neither 0 nor 1", "{name} ne vaut ni 0 ni 1", name=name), _unreadable(name))


def empty_cell(name: str) -> Reason:
    return Reason(Phrase("{name} is empty", "{name} est vide", name=name), _missing(name))


def empty_segment(name: str) -> Reason:
    for_operator = Phrase(
        "{name} is empty (--blank-segment NAME keeps such rows)",
        "{name} est vide (--blank-segment NOM conserve ces lignes)",
        name=name,
    )
    return Reason(for_operator, _missing(name))


def spreadsheet_error(name: str) -> Reason:
    return Reason(
        Phrase("{name} is a spreadsheet error", "{name} est une erreur de tableur", name=name),
        Phrase("spreadsheet error in the {name}", "{name} : cellule en erreur", name=field_title(name)),
    )


def negative(name: str) -> Reason:
    return Reason(
        Phrase("{name} is negative", "{name} est négatif", name=name),
        Phrase("negative {name}", "{name} : valeur négative", name=field_title(name)),
    )


def not_positive(name: str) -> Reason:
    return Reason(
        Phrase("{name} is zero or negative", "{name} est nul ou négatif", name=name),
        Phrase("zero or negative {name}", "{name} : valeur nulle ou négative", name=field_title(name)),
    )


def rows_differ(name: str, hint: Text) -> Reason:
    for_operator = Phrase(
        "{name} is on several rows that differ{hint}",
        "{name} figure sur plusieurs lignes différentes{hint}",
        name=name,
        hint=hint,
    )
    in_words = Phrase(
        "the same {name} on rows that differ", "même {name} sur des lignes discordantes", name=field_title(name)
    )
    return Reason(for_operator, in_words)


def filtered_out(header: str) -> Reason:
    return Reason(
        Phrase("outside the scope, by its '{header}'", "hors du périmètre, d'après '{header}'", header=header),
        Phrase("outside the scope, by its {name}", "hors périmètre selon le critère {name}", name=cited_fields(header)),
    )


def _unreadable(name: str) -> Phrase:
    return Phrase("unreadable {name}", "{name} : valeur illisible", name=field_title(name))


def _missing(name: str) -> Phrase:
    return Phrase("missing {name}", "{name} : valeur manquante", name=field_title(name))
