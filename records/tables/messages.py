"""What is wrong with a table of assumptions, in English and French."""

from collections.abc import Sequence

from sojourn.common.errors import InputError, cited, quoted
from sojourn.common.field_names import field_title
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, Text, joined
from sojourn.records.audit import Reason
from sojourn.records.messages.places import cited_fields

CORRECT_THE_TABLE = Phrase("Correct the table.", "Corrigez la table.")
NEGATIVE_CELL = Phrase("a cell is negative", "une cellule est négative")
EMPTY_CELL = Phrase("a cell is empty", "une cellule est vide")
ZERO_TOO_EARLY = Phrase("survivors are zero too early", "le maintien s'annule trop tôt")

_MOST_HEADERS_LISTED = 8


def out_of_range(name: str, low: float, high: float, *, whole: bool) -> Reason:
    """The usual slip in a fraction is a percentage without its sign, so the operator gets a hint."""
    is_fraction = high <= 1 and not whole
    expected = Phrase(
        "{kind} from {low:g} to {high:g}",
        "{kind} de {low:g} à {high:g}",
        kind=Phrase("whole number", "entier") if whole else Phrase("number", "nombre"),
        low=low,
        high=high,
    )
    for_operator = Phrase(
        "{name} is not a {expected}{hint}",
        "{name} n'est pas un {expected}{hint}",
        name=name,
        expected=expected,
        hint=Phrase(" (write 0.035 or 3.5%)", " (écrivez 0,035 ou 3,5 %)") if is_fraction else "",
    )
    in_words = Phrase(
        "{name}: not a {expected}", "{name} : un {expected} est attendu", name=field_title(name), expected=expected
    )
    return Reason(for_operator, in_words)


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
        "{file}: the table is applied without regard to {names}.",
        "{file} : la table est appliquée sans tenir compte de {names}.",
        file=file,
        names=cited_fields(*headers),
    )
    remedy = Phrase(
        "Give such a column one of the documented headers, or head it 'note'.",
        "Donnez à une telle colonne l'un des en-têtes documentés, ou l'en-tête 'note'.",
    )
    return Notice("column-not-read", text, "serious", remedy=remedy)


def not_an_age_table(file: str, step: str, headers: Sequence[str]) -> InputError:
    text = Phrase(
        "{file} is not a table by age and {step}. It needs a column entry_age, then {letter}0, {letter}1, {letter}2… "
        "without gaps. Its columns are {headers}.",
        "{file} n'est pas une table par âge et par {step}. Il lui faut une colonne entry_age, puis {letter}0, "
        "{letter}1, {letter}2… sans trou. Ses colonnes sont {headers}.",
        file=file,
        step=Phrase("month", "mois") if step == "month" else Phrase("year", "année"),
        letter=step[0],
        headers=quoted(headers, _MOST_HEADERS_LISTED),
    )
    return InputError(text, code="not-an-age-table")


def title_gives_another_step(file: str, word: str, step: str) -> InputError:
    """`word` is the unit or the state that the title names, and `step` is the unit that the table must have."""
    text = Phrase(
        "{file}: its title says '{word}', while {table} is needed here. Give such a table. If this is one, head its "
        "columns {letter}0, {letter}1, {letter}2…",
        "{file} : son titre mentionne '{word}', alors qu'il faut ici {table}. Donnez une telle table. Si c'en est une, "
        "intitulez ses colonnes {letter}0, {letter}1, {letter}2…",
        file=file,
        word=word,
        table=(
            Phrase("a table of incapacity by month", "une table d'incapacité par mois")
            if step == "month"
            else Phrase("a table of invalidity by year", "une table d'invalidité par année")
        ),
        letter=step[0],
    )
    return InputError(text, code="table-step")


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
        "{file} : l'effectif maintenu croît avec l'ancienneté dans {n:cellule|cellules} (âges {first} à {last}), ce "
        "qui est incohérent. La table est utilisée telle quelle.",
        file=file,
        n=cells,
        first=first_age,
        last=last_age,
    )
    return Notice("table-rises", text)


# Layouts


def no_numbers(file: str, measures: Sequence[str], headers: Sequence[str], hint: Text) -> InputError:
    text = Phrase(
        "{file} has no column {names}. Its columns are {headers}. {remedy}",
        "{file} n'a pas de colonne {names}. Ses colonnes sont {headers}. {remedy}",
        file=file,
        names=quoted(measures),
        headers=quoted(headers),
        remedy=hint or Phrase("Head yours '{name}'.", "Donnez à la vôtre l'en-tête '{name}'.", name=measures[0]),
    )
    return InputError(text, code="table-without-numbers")


def several_columns(file: str, name: str, headers: Sequence[str]) -> InputError:
    text = Phrase(
        "{file}: the columns {headers} could each be '{name}'. Keep the one to read, and head the others 'note'.",
        "{file} : chacune des colonnes {headers} peut être '{name}'. Gardez celle à lire, et donnez aux autres "
        "l'en-tête 'note'.",
        file=file,
        headers=quoted(headers, _MOST_HEADERS_LISTED),
        name=name,
    )
    return InputError(text, code="ambiguous-table-column")


def columns_as_groups(file: str, groups: Sequence[str], totals: Sequence[str]) -> Notice:
    text = Phrase(
        "{file} is read with a column or a sheet for each of {groups}.",
        "{file} comporte une colonne ou une feuille par groupe : {groups}.",
        file=file,
        groups=cited(groups),
    )
    if totals:
        left_out = Phrase("{names} is not read.", "Il n'est pas tenu compte de {names}.", names=cited(totals))
        text = joined(text, left_out)
    return Notice("table-columns", text, "note", for_client=False)


def table_turned(file: str, axis: str) -> Notice:
    text = Phrase(
        "{file} is read on its side: its header gives the values of {axis}.",
        "{file} est une table transposée : son en-tête donne les valeurs de {axis}.",
        file=file,
        axis=axis,
    )
    return Notice("table-on-its-side", text, "note", for_client=False)


def column_headed(header: str) -> Phrase:
    return Phrase("column '{header}'", "colonne '{header}'", header=header)


def place_of_header(file: str, header: str) -> Phrase:
    return Phrase("{file}, header '{header}'", "{file}, en-tête '{header}'", file=file, header=header)


# Bands


def not_a_band(name: str) -> Phrase:
    return Phrase(
        "{name} is neither a number nor a band such as 25-29, < 25 or 60+",
        "{name} n'est ni un nombre ni une tranche telle que 25-29, < 25 ou 60+",
        name=name,
    )


def band_turned_into_date(name: str) -> Phrase:
    return Phrase(
        "{name} is a date, as a spreadsheet makes of a band such as 5-9 (write 5 to 9)",
        "{name} est une date, sans doute une tranche telle que 5-9 convertie par un tableur (écrivez 5 à 9)",
        name=name,
    )


def gap_between_bands(place: Text, earlier: str) -> InputError:
    text = Phrase(
        "{place} leaves a gap after '{earlier}'. Each band must start where the one before it ends.",
        "{place} laisse un trou après '{earlier}'. Chaque tranche doit commencer là où finit la précédente.",
        place=place,
        earlier=earlier,
    )
    return InputError(text, code="gap-between-bands")


def bands_overlap(place: Text, earlier: str) -> InputError:
    text = Phrase(
        "{place} overlaps '{earlier}'. Each band must start where the one before it ends.",
        "{place} chevauche '{earlier}'. Chaque tranche doit commencer là où finit la précédente.",
        place=place,
        earlier=earlier,
    )
    return InputError(text, code="bands-overlap")


def bands_read(file: str, starts: Sequence[float]) -> Notice:
    text = Phrase(
        "{file} is read by bands, which start at {starts:g} years. A value holds over its whole band.",
        "{file} est une table par tranches, dont les bornes inférieures sont {starts:g} ans. La valeur est constante "
        "sur chaque tranche.",
        file=file,
        starts=list(starts),
    )
    return Notice("table-bands", text, "note")


# Units


def axis_in_months(file: str, header: str) -> Notice:
    text = Phrase(
        "{file}: the numbers under {header} are read as months.",
        "{file} : la colonne {header} est considérée comme exprimée en mois.",
        file=file,
        header=cited_fields(header),
    )
    return Notice("table-in-months", text, "note")


def rates_divided(file: str, base: int) -> Notice:
    text = Phrase(
        "{file} says that its rates are per {base}, so they are divided by that.",
        "{file} exprime ses taux pour {base} : ils sont ramenés à l'unité.",
        file=file,
        base=base,
    )
    return Notice("table-base", text, "note")


def unit_in_title(file: str, base: int) -> Notice:
    """`base` is what the title says that the rates are out of, such as 100."""
    text = Phrase(
        "{file}: a title says that its rates are per {base}, but they could be fractions, and are read as such.",
        "{file} : un titre annonce des taux pour {base}, mais leurs valeurs peuvent être des taux unitaires, et sont "
        "retenues comme tels.",
        file=file,
        base=base,
    )
    remedy = Phrase(
        "If they are per {base}, add '{unit}' to their header. If not, take the unit out of the title.",
        "S'ils sont pour {base}, ajoutez '{unit}' à leur en-tête. Sinon, retirez l'unité du titre.",
        base=base,
        unit="(%)" if base == 100 else Phrase("per {n}", "pour {n}", n=str(base)),
    )
    return Notice("unit-in-title", text, "serious", remedy=remedy)
