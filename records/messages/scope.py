"""What is said of the rows that a filter leaves out, and of those that a sheet hides."""

from collections.abc import Sequence

from sojourn.common.errors import InputError, cited, nearest, quoted
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, Text, joined
from sojourn.records.messages.places import cited_fields, first_at


def hidden_rows_read(file: str, rows: int, first: Text, *, is_main_file: bool) -> Notice:
    """`--hidden-rows` reaches only the main file."""
    text = Phrase(
        "{file}: {rows:hidden row is|hidden rows are} read like any other.",
        "{file} : {rows:ligne masquée est prise|lignes masquées sont prises} en compte comme les autres.",
        file=file,
        rows=rows,
    )
    if is_main_file:
        remedy = Phrase(
            "Give --hidden-rows skip to leave them out, or --hidden-rows read to confirm.",
            "Indiquez --hidden-rows skip pour les écarter, ou --hidden-rows read pour confirmer.",
        )
    else:
        remedy = Phrase("Delete them, or show them to confirm.", "Supprimez-les, ou affichez-les pour confirmer.")
    return Notice("hidden-rows", text, remedy=joined(first_at(first), remedy))


def hidden_rows_skipped(file: str, rows: int) -> Notice:
    text = Phrase(
        "{file}: {rows:hidden row is|hidden rows are} outside the scope.",
        "{file} : {rows:ligne masquée est exclue|lignes masquées sont exclues} du périmètre.",
        file=file,
        rows=rows,
    )
    return Notice("hidden-rows", text, "note")


def rows_filtered(file: str, header: str, rows: int, values: Sequence[str]) -> Notice:
    text = Phrase(
        "{file}: {rows:row is|rows are} outside the scope, by the filter on {header}{values}.",
        "{file} : {rows:ligne est exclue|lignes sont exclues} du périmètre selon le critère {header}{values}.",
        file=file,
        header=cited_fields(header),
        rows=rows,
        values=joined(" (", cited(values), ")", between="") if values else "",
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


def filter_value_absent(file: str, header: str, absent: Sequence[Text], in_file: Sequence[str]) -> Notice:
    """`absent` are the values that no row has; or their ranks in the filter, if they are personal."""
    text = Phrase(
        "{file}: the filter on {header} names {n:value|values} that no row has, so the scope may not be the one meant.",
        "{file} : le critère de périmètre {header} cite {n:valeur absente|valeurs absentes} du fichier. Le périmètre "
        "retenu n'est peut-être pas celui qui était visé.",
        file=file,
        header=cited_fields(header),
        n=len(absent),
    )
    remedy = Phrase(
        "Check the spelling of {absent} in --where.{in_file}",
        "Vérifiez l'orthographe de {absent} dans --where.{in_file}",
        absent=joined(*absent, between=", "),
        in_file=_values_of_column(in_file),
    )
    return Notice("filter-value-absent", text, remedy=remedy)


def value_of_filter(value: str, rank: int, *, is_personal: bool) -> Text:
    """A personal value is known by its rank in the filter's list, since a bundle keeps its notices."""
    if is_personal:
        return Phrase("value number {rank}", "la valeur n° {rank}", rank=rank)
    return quoted([value])


def filter_misses_alike(file: str, header: str, alike: Sequence[str], completed: str) -> Notice:
    """`completed` is the condition with these values added to it."""
    text = Phrase(
        "{file}: the filter on {header} does not name {alike}, though it names much the same.",
        "{file} : le critère de périmètre {header} ne cite pas {alike}, alors qu'il cite un libellé très proche.",
        file=file,
        header=cited_fields(header),
        alike=cited(alike),
    )
    remedy = Phrase(
        'If they belong together, give --where "{completed}".',
        'Si ces libellés sont équivalents, indiquez --where "{completed}".',
        completed=completed,
    )
    return Notice("filter-misses-alike", text, remedy=remedy)


def filter_drops_empty_cells(file: str, header: str, rows: int) -> Notice:
    """A filter that names the values to keep leaves out the cells that have none."""
    text = Phrase(
        "{file}: the scope leaves out {rows:row|rows} whose {header} is empty or unknown.",
        "{file} : {rows:ligne est exclue|lignes sont exclues} du périmètre, le critère {header} n'y étant pas "
        "renseigné.",
        file=file,
        header=cited_fields(header),
        rows=rows,
    )
    remedy = Phrase(
        'To keep them, name the values to leave out, as in --where "{header}!=A,B".',
        'Pour les conserver, citez les valeurs à exclure, comme dans --where "{header}!=A,B".',
        header=header,
    )
    return Notice("filter-drops-empty-cells", text, remedy=remedy)


def _values_of_column(values: Sequence[str]) -> Text:
    if not values:
        return ""
    return Phrase(" That column holds {values}.", " Cette colonne contient {values}.", values=quoted(values))
