"""What the reader says of a file, of its columns and of its rejected rows."""

from collections.abc import Sequence

from sojourn.common.errors import InputError, cited, nearest, quoted
from sojourn.common.field_names import field_title
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, Text, joined
from sojourn.records.audit import Audit, Rule
from sojourn.records.messages.places import cited_fields

CORRECT_REJECTED_ROWS = Phrase(
    "Correct those rows, which rejected.csv lists.", "Corrigez ces lignes, dont rejected.csv donne la liste."
)


CORRECT_OR_RAISE_LIMIT = Phrase(
    "Correct the file, or raise --max-rejected to set them aside in rejected.csv.",
    "Corrigez le fichier, ou relevez --max-rejected pour les écarter dans rejected.csv.",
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
        remedy = Phrase("Head yours '{name}'", "Intitulez la vôtre '{name}'", name=first)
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
    """A warning; or only a note, if all the rejected rows are layout."""
    rules = [rule for rule in audit.rules if rule.fate == "rejected"]
    text = Phrase(
        "{file}: {n:row|rows} of {read} rejected and left out of every figure ({reasons}).",
        "{file} : sur {read} lignes, {n:est rejetée et exclue|sont rejetées et exclues} de tous les calculs "
        "({reasons}).",
        file=audit.name,
        n=audit.rejected,
        read=audit.read,
        reasons=[rule.in_words for rule in rules],
    )
    if audit.rejected == audit.totals_rows:
        return Notice("rejected-rows", text, "note")
    remedy = Phrase(
        "See rejected.csv, under: {reasons}.",
        "Voir rejected.csv, pour les motifs suivants : {reasons}.",
        reasons=[rule.reason for rule in rules if not rule.is_totals],
    )
    return Notice("rejected-rows", text, remedy=remedy)


def events_rejected(file: str, events: Phrase, *, lost: int, total: int, share_of_rows: float) -> Notice:
    """`lost` of the `total` events are in rejected rows. `events` names them in the plural."""
    text = Phrase(
        "{file}: the rejected rows are {share_of_rows:.1%} of the rows, but hold {lost} of the {total} {events} "
        "({share:.0%}). Without them, the rate of {events} is too low.",
        "{file} : les lignes rejetées représentent {share_of_rows:.1%} des lignes, mais {share:.0%} des {events} "
        "({lost} sur {total}). La fréquence des {events} est donc sous-estimée.",
        file=file,
        events=events,
        lost=lost,
        total=total,
        share=lost / total,
        share_of_rows=share_of_rows,
    )
    return Notice("rejected-events", text, "serious", remedy=CORRECT_REJECTED_ROWS)


def unit_applied(file: str, header: str, sign: str, scale: float) -> Notice:
    text = Phrase(
        "{file}: the column {header} is read in the unit of its header ({sign}), so that 1 stands for {scale:,.10g}.",
        "{file} : la colonne {header} est exprimée dans l'unité de son en-tête ({sign}) ; ses valeurs sont "
        "multipliées par {scale:,.10g}.",
        file=file,
        header=cited_fields(header),
        sign=sign,
        scale=scale,
    )
    return Notice("header-unit", text, "note")


def share_in_header_of_amount(file: str, header: str, name: str, sign: str) -> Notice:
    text = Phrase(
        "{file}: the header {header} holds {sign}, but the {name} is an amount, and is read as it is written.",
        "{file} : l'en-tête {header} porte le signe {sign}, alors qu'un montant est attendu ({name}). Les valeurs "
        "sont retenues telles quelles.",
        file=file,
        header=cited_fields(header),
        name=field_title(name),
        sign=sign,
    )
    remedy = Phrase("Check that the column holds amounts.", "Vérifiez que la colonne contient bien des montants.")
    return Notice("share-in-header-of-amount", text, remedy=remedy)


def percentages_look_like_shares(file: str, header: str, largest: float) -> Notice:
    text = Phrase(
        "{file}: the column {header} is read in %, as its header says, so its largest value is only {as_read:%}. It "
        "may mean {as_share:%}.",
        "{file} : la colonne {header} est lue en pourcentage, conformément à son en-tête. Sa plus forte valeur n'est "
        "alors que de {as_read:%} ; il faut peut-être lire {as_share:%}.",
        file=file,
        header=cited_fields(header),
        as_read=largest / 100,
        as_share=largest,
    )
    remedy = Phrase("If so, take the % out of the header.", "Dans ce cas, retirez le % de l'en-tête.")
    return Notice("percentages-look-like-shares", text, "serious", remedy=remedy)


def missing_value_as_name(file: str, header: str, word: str, rows: int, *, is_main_file: bool) -> Notice:
    """`--where` reaches only the main file."""
    text = Phrase(
        "{file}: '{word}', in {rows:row|rows} of the column {header}, is read as a name, though it may mean that the "
        "value is unknown.",
        "{file} : la mention « {word} » ({rows:ligne|lignes} de la colonne {header}) est traitée comme une modalité, "
        "alors qu'elle désigne peut-être une valeur manquante.",
        file=file,
        header=cited_fields(header),
        word=word,
        rows=rows,
    )
    remedy = Phrase("If it does, empty those cells.", "Dans ce cas, videz ces cellules.")
    if is_main_file:
        other_remedy = Phrase(
            'Or leave those rows out with --where "{header}!={word}".',
            'Ou bien écartez ces lignes avec --where "{header}!={word}".',
            header=str(header),
            word=word,
        )
        remedy = joined(remedy, other_remedy)
    return Notice("missing-value-as-name", text, remedy=remedy)


def origins_stacked(names: Sequence[str]) -> Notice:
    text = Phrase("{names} are read as one table.", "{names} sont réunis en une seule table.", names=cited(names))
    return Notice("tables-stacked", text, "note", for_client=False)
