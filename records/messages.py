"""What the reader says of a file and of its rows, in English and French."""

from collections.abc import Sequence

from sojourn.common.errors import InputError, nearest, quoted
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, Text, joined
from sojourn.records.audit import Audit, Rule

TOTALS_ROW = Phrase("a row of totals", "ligne de total")
REPEATED_HEADER = Phrase("repeats the header", "répète l'en-tête")
RULED_LINE = Phrase("a ruled line", "trait de séparation")
GROUP_HEADING = Phrase("the heading of a group", "titre de groupe")
FOOTNOTE = Phrase("a note below the table", "note sous le tableau")
HIDDEN_ROW = Phrase("hidden in the sheet", "ligne masquée dans la feuille")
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


def line_in(line: Text, origin: str) -> Phrase:
    return Phrase("{line} of {origin}", "{line} de {origin}", line=line, origin=origin)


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
    audit: Audit, *, limit: float, causes: Sequence[Text], remedy: Text, settings: Sequence[str]
) -> InputError:
    """`causes` has a line for each rule, and `settings` are those that can cure it."""
    rejected = audit.rejected - audit.totals_rows
    headline = Phrase(
        "{file}: {rejected} of {read} rows ({share:.1%}) are invalid and would be rejected, above the limit of "
        "{limit:%}.",
        "{file} : {rejected} lignes sur {read} ({share:.1%}) sont invalides et seraient rejetées, au-delà de la "
        "limite de {limit:%}.",
        file=audit.name,
        rejected=rejected,
        read=audit.rows_in_scope,
        share=audit.share_rejected,
        limit=limit,
    )
    text = joined(headline, *causes, remedy, between="\n")
    return InputError(text, code="too-many-rejected", setting=settings)


def rejection_notice(audit: Audit) -> Notice:
    text = Phrase(
        "{file}: {n:row|rows} of {read} rejected and left out of every figure ({reasons}).",
        "{file} : {n:ligne rejetée|lignes rejetées} sur {read}, hors de tous les chiffres ({reasons}).",
        file=audit.name,
        n=audit.rejected,
        read=audit.read,
        reasons=[rule.reason for rule in audit.rules if rule.fate == "rejected"],
    )
    is_only_layout = audit.rejected == audit.totals_rows
    return Notice("rejected-rows", text, "note" if is_only_layout else "warning")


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


def unit_applied(file: str, header: str, sign: str, scale: float) -> Notice:
    text = Phrase(
        "{file}: the column '{header}' is read in the unit of its header ({sign}), so that 1 stands for {scale:,.10g}.",
        "{file} : la colonne '{header}' est lue dans l'unité de son en-tête ({sign}) : 1 y vaut {scale:,.10g}.",
        file=file,
        header=str(header),
        sign=sign,
        scale=scale,
    )
    return Notice("header-unit", text, "note")


def share_in_header_of_amount(file: str, header: str, name: str, sign: str) -> Notice:
    text = Phrase(
        "{file}: the header '{header}' holds {sign}, but {name} is an amount, and is read as it is written. Check "
        "that the column holds amounts.",
        "{file} : l'en-tête '{header}' contient {sign}, mais {name} est un montant, lu tel qu'il est écrit. Vérifiez "
        "que la colonne contient bien des montants.",
        file=file,
        header=str(header),
        name=name,
        sign=sign,
    )
    return Notice("share-in-header-of-amount", text)


def percentages_look_like_shares(file: str, header: str, largest: float) -> Notice:
    text = Phrase(
        "{file}: the column '{header}' is read in %, as its header says, so its largest value is {as_read:%}. If that "
        "means {as_share:%}, take the % out of the header.",
        "{file} : la colonne '{header}' est lue en %, comme l'indique son en-tête : sa plus grande valeur est donc "
        "{as_read:%}. S'il faut lire {as_share:%}, retirez le % de l'en-tête.",
        file=file,
        header=str(header),
        as_read=largest / 100,
        as_share=largest,
    )
    return Notice("percentages-look-like-shares", text, "serious")


def missing_value_as_name(file: str, header: str, word: str, rows: int, *, is_main_file: bool) -> Notice:
    text = Phrase(
        "{file}: '{word}', in {rows:row|rows} of the column '{header}', is read as a name. If it means that the value "
        "is unknown, empty those cells.",
        "{file} : '{word}', dans {rows:ligne|lignes} de la colonne '{header}', est lu comme un nom. S'il signifie que "
        "la valeur est inconnue, videz ces cellules.",
        file=file,
        header=str(header),
        word=word,
        rows=rows,
    )
    if is_main_file:
        other_remedy = Phrase(
            'Or leave those rows out with --where "{header}!={word}".',
            'Ou bien écartez ces lignes avec --where "{header}!={word}".',
            header=str(header),
            word=word,
        )
        text = joined(text, other_remedy)
    return Notice("missing-value-as-name", text)


def origins_stacked(names: Sequence[str]) -> Notice:
    text = Phrase("{names} are read as one table.", "{names} sont lus comme une seule table.", names=quoted(names))
    return Notice("tables-stacked", text, "note")


def hidden_rows_read(file: str, rows: int, first: Text, *, is_main_file: bool) -> Notice:
    cause = Phrase(
        "{file}: {rows:hidden row is|hidden rows are} read like any other (the first is {first}).",
        "{file} : {rows:ligne masquée est lue|lignes masquées sont lues} comme les autres (la première : {first}).",
        file=file,
        rows=rows,
        first=first,
    )
    if is_main_file:
        remedy = Phrase(
            "Give --hidden-rows skip to leave them out, or --hidden-rows read to confirm.",
            "Donnez --hidden-rows skip pour les écarter, ou --hidden-rows read pour confirmer.",
        )
    else:
        remedy = Phrase("Delete them, or show them to confirm.", "Supprimez-les, ou affichez-les pour confirmer.")
    return Notice("hidden-rows", joined(cause, remedy))


def hidden_rows_skipped(file: str, rows: int) -> Notice:
    text = Phrase(
        "{file}: {rows:hidden row is|hidden rows are} outside the scope.",
        "{file} : {rows:ligne masquée est|lignes masquées sont} hors du périmètre.",
        file=file,
        rows=rows,
    )
    return Notice("hidden-rows", text, "note")


def filtered_out(header: str) -> Phrase:
    return Phrase("outside the scope, by its '{header}'", "hors du périmètre, d'après '{header}'", header=header)


def rows_filtered(file: str, header: str, rows: int, values: Sequence[str]) -> Notice:
    text = Phrase(
        "{file}: {rows:row is|rows are} outside the scope, by the filter on '{header}'{values}.",
        "{file} : {rows:ligne est|lignes sont} hors du périmètre, d'après le filtre sur '{header}'{values}.",
        file=file,
        header=header,
        rows=rows,
        values=joined(" (", quoted(values), ")", between="") if values else "",
    )
    return Notice("rows-filtered", text, "note")


def filter_column_missing(file: str, header: str, headers: Sequence[str]) -> InputError:
    text = Phrase(
        "{file} has no column '{header}' for --where.{suggestion} Its columns are {headers}.",
        "{file} n'a pas de colonne '{header}' pour --where.{suggestion} Ses colonnes sont {headers}.",
        file=file,
        header=header,
        suggestion=nearest(header, headers),
        headers=quoted(headers),
    )
    return InputError(text, code="filter-column-missing", setting="where")


def filter_column_repeated(file: str, header: str, candidates: Sequence[str]) -> InputError:
    text = Phrase(
        "{file}: the columns {candidates} could each be the '{header}' of --where. Spell one in full, or rename one "
        "if they have the same header.",
        "{file} : chacune des colonnes {candidates} peut être le '{header}' de --where. Écrivez-en une en entier, ou "
        "renommez-en une si elles ont le même en-tête.",
        file=file,
        header=header,
        candidates=quoted(candidates),
    )
    return InputError(text, code="filter-column-ambiguous", setting="where")


def filter_keeps_nothing(file: str, header: str, values: Sequence[str], in_file: Sequence[str]) -> InputError:
    text = Phrase(
        "{file}: --where on '{header}', with {values}, keeps no row.{in_file} Correct or remove it.",
        "{file} : --where sur '{header}', avec {values}, ne garde aucune ligne.{in_file} Corrigez-le ou retirez-le.",
        file=file,
        header=header,
        values=quoted(values),
        in_file=_values_of_column(in_file),
    )
    return InputError(text, code="filter-keeps-nothing", setting="where")


def filter_value_absent(file: str, header: str, absent: Sequence[str], in_file: Sequence[str]) -> Notice:
    text = Phrase(
        "{file}: --where names {absent}, which no row has in '{header}'.{in_file} Check the spelling.",
        "{file} : --where nomme {absent}, qu'aucune ligne n'a dans '{header}'.{in_file} Vérifiez l'orthographe.",
        file=file,
        header=header,
        absent=quoted(absent),
        in_file=_values_of_column(in_file),
    )
    return Notice("filter-value-absent", text)


def filter_misses_alike(file: str, header: str, alike: Sequence[str], completed: str) -> Notice:
    """`completed` is the condition with these values added to it."""
    text = Phrase(
        "{file}: --where does not name {alike}, in '{header}', though it names much the same. If they belong "
        'together, give --where "{completed}".',
        "{file} : --where ne nomme pas {alike}, dans '{header}', alors qu'il nomme une valeur voisine. Si elles vont "
        'ensemble, donnez --where "{completed}".',
        file=file,
        header=header,
        alike=quoted(alike),
        completed=completed,
    )
    return Notice("filter-misses-alike", text)


def filter_drops_empty_cells(file: str, header: str, rows: int) -> Notice:
    text = Phrase(
        "{file}: --where leaves out {rows:row|rows} whose '{header}' is empty or unknown. To keep them, name the "
        'values to leave out, as in --where "{header}!=A,B".',
        "{file} : --where écarte {rows:ligne|lignes} dont '{header}' est vide ou inconnu. Pour les garder, nommez les "
        'valeurs à écarter, comme dans --where "{header}!=A,B".',
        file=file,
        header=header,
        rows=rows,
    )
    return Notice("filter-drops-empty-cells", text)


def _values_of_column(values: Sequence[str]) -> Text:
    if not values:
        return ""
    return Phrase(" That column holds {values}.", " Cette colonne contient {values}.", values=quoted(values))
