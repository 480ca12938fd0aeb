"""What the reader says of a file and of its rows, in English and French."""

from collections.abc import Sequence

from sojourn.common.errors import InputError, nearest, quoted
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, Text, joined
from sojourn.records.audit import Audit, Rule

TOTALS_ROW = Phrase("a row of totals", "ligne de total")
WRONG_WIDTH = Phrase(
    "the row does not have as many fields as the header", "la ligne n'a pas autant de champs que l'en-tête"
)
REPEATED_ROW = Phrase("repeats an earlier row", "répète une ligne précédente")
CORRECT_OR_RAISE_LIMIT = Phrase(
    "Correct the file, or raise --max-rejected to set them aside in rejected.csv.",
    "Corrigez le fichier, ou relevez --max-rejected pour les écarter dans rejected.csv.",
)


def line(number: int, *, in_text_file: bool) -> Phrase:
    """A text file has lines, and any other table has rows."""
    if in_text_file:
        return Phrase("line {number}", "ligne {number}", number=str(number))
    return Phrase("row {number}", "ligne {number}", number=str(number))


def place_of_row(file: str, line: Text) -> Phrase:
    return joined(file, line, between=", ")


def place_of_line(file: str, number: int, *, in_text_file: bool = True) -> Phrase:
    """The place of a row that is known by its number."""
    return place_of_row(file, line(number, in_text_file=in_text_file))


def place_of_cell(file: str, line: Text, header: str, value: str) -> Phrase:
    return Phrase(
        "{file}, {line}, column '{header}': {value}",
        "{file}, {line}, colonne '{header}' : {value}",
        file=file,
        line=line,
        header=header,
        value=quoted([value]),
    )


def not_a_date(name: str) -> Phrase:
    return Phrase("{name} is not a date", "{name} n'est pas une date", name=name)


def not_a_number(name: str) -> Phrase:
    return Phrase("{name} is not a number", "{name} n'est pas un nombre", name=name)


def not_yes_or_no(name: str) -> Phrase:
    return Phrase("{name} is neither 0 nor 1", "{name} ne vaut ni 0 ni 1", name=name)


def empty_cell(name: str) -> Phrase:
    return Phrase("{name} is empty", "{name} est vide", name=name)


def empty_segment(name: str) -> Phrase:
    return Phrase(
        "{name} is empty (--blank-segment NAME keeps such rows)",
        "{name} est vide (--blank-segment NOM conserve ces lignes)",
        name=name,
    )


def spreadsheet_error(name: str) -> Phrase:
    return Phrase("{name} is a spreadsheet error", "{name} est une erreur de tableur", name=name)


def rows_differ(name: str, hint: Text) -> Phrase:
    return Phrase(
        "{name} is on several rows that differ{hint}",
        "{name} figure sur plusieurs lignes différentes{hint}",
        name=name,
        hint=hint,
    )


def unknown_kind_of_column(kind: str) -> InputError:
    text = Phrase(
        "'{kind}' is not a kind of column. Use date, number or text.",
        "'{kind}' n'est pas un type de colonne. Utilisez date, number ou text.",
        kind=str(kind),
    )
    return InputError(text, code="unknown-column-kind")


def no_rows(file: str, headers: Sequence[str]) -> InputError:
    text = Phrase(
        "{file} has no rows below its header ({headers}): it is empty.",
        "{file} n'a aucune ligne sous son en-tête ({headers}) : il est vide.",
        file=file,
        headers=quoted(headers),
    )
    return InputError(text, code="no-rows")


def missing_columns(
    file: str,
    missing: Sequence[str],
    *,
    headers: Sequence[str],
    unmatched: Sequence[str],
    hint: Text,
    is_main_file: bool,
) -> InputError:
    """`unmatched` are the headers that no field has taken, among which one may be a misspelling."""
    first = missing[0]
    if is_main_file:
        remedy = Phrase(
            "Name yours with --column {name}=THEIRS", "Désignez la vôtre par --column {name}=EN-TÊTE", name=first
        )
    else:
        remedy = Phrase("Head yours '{name}'", "Donnez à la vôtre l'en-tête '{name}'", name=first)
    text = Phrase(
        "{file} has no column {missing}.{suggestion} Its columns are {headers}. {remedy}.",
        "{file} n'a pas de colonne {missing}.{suggestion} Ses colonnes sont {headers}. {remedy}.",
        file=file,
        missing=quoted(missing),
        suggestion=nearest(first, unmatched),
        headers=quoted(headers),
        remedy=remedy,
    )
    if str(hint):
        text = joined(text, hint)
    return InputError(text, code="missing-column", setting="column" if is_main_file else None)


def rejected_under_rule(rule: Rule, first_place: Text) -> Phrase:
    return Phrase(
        "  {rows} × {reason}; first at {place}",
        "  {rows} × {reason} ; premier cas : {place}",
        rows=rule.rows,
        reason=rule.reason,
        place=first_place,
    )


def too_many_rejected(
    file: str, *, rejected: int, read: int, limit: float, causes: Sequence[Text], remedy: Text, is_main_file: bool
) -> InputError:
    """`causes` has a line for each rule. Only the main file's limit can be raised."""
    headline = Phrase(
        "{file}: {rejected} of {read} rows ({share:.1%}) are invalid and would be rejected, above the limit of "
        "{limit:%}.",
        "{file} : {rejected} lignes sur {read} ({share:.1%}) sont invalides et seraient rejetées, au-delà de la "
        "limite de {limit:%}.",
        file=file,
        rejected=rejected,
        read=read,
        share=rejected / read,
        limit=limit,
    )
    text = joined(headline, *causes, remedy, between="\n")
    return InputError(text, code="too-many-rejected", setting="max_rejected" if is_main_file else None)


def rejection_notice(audit: Audit) -> Notice:
    text = Phrase(
        "{file}: {n:row|rows} of {read} rejected and left out of every figure ({reasons}).",
        "{file} : {n:ligne rejetée|lignes rejetées} sur {read}, hors de tous les chiffres ({reasons}).",
        file=audit.name,
        n=audit.rejected,
        read=audit.read,
        reasons=[rule.reason for rule in audit.rules if rule.fate == "rejected"],
    )
    return Notice("rejected-rows", text)


def events_rejected(file: str, events: Phrase, *, lost: int, total: int, share_of_rows: float) -> Notice:
    text = Phrase(
        "{file}: the rejected rows are {share_of_rows:.1%} of the rows, but hold {lost} of the {total} {events} "
        "({share:.0%}). Without them, the rate of {events} is too low. Correct those rows, which rejected.csv lists.",
        "{file} : les lignes rejetées font {share_of_rows:.1%} des lignes, mais {share:.0%} des {events} ({lost} sur "
        "{total}). Sans elles, la fréquence des {events} est trop basse. Corrigez ces lignes (voir rejected.csv).",
        file=file,
        events=events,
        lost=lost,
        total=total,
        share=lost / total,
        share_of_rows=share_of_rows,
    )
    return Notice("rejected-events", text, "serious")
