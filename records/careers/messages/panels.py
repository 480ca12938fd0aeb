"""The errors, warnings and reasons for rejection of panels, in English and in French."""

from collections.abc import Iterable, Sequence

from sojourn.common.errors import InputError, nearest, quoted
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, Text, joined
from sojourn.records.audit import Audit

_MOST_VALUES_NAMED = 14
_LIST_TRUE_STATE = Phrase(
    "If it is a true state, list it with all the others in --states.",
    "S'il s'agit d'un véritable état, citez-le avec tous les autres dans --states.",
)

# Any panel


def unknown_value(name: str, known: Iterable[str]) -> Phrase:
    return Phrase(
        "unknown {name}, none of {known}",
        "{name} inconnu, hors de {known}",
        name=name,
        known=quoted(known, _MOST_VALUES_NAMED),
    )


def negative_weight() -> Phrase:
    return Phrase("weight is negative", "weight est négatif")


def conflicting_rows() -> Phrase:
    return Phrase(
        "the person has several rows for this period that differ",
        "la personne a plusieurs lignes différentes pour cette période",
    )


def not_known(name: str) -> Phrase:
    return Phrase("{name} is not known", "{name} n'est pas connu", name=name)


def values_not_known(first_place: Text, name: str, words: Sequence[str], rows: int, *, may_be_named: bool) -> Notice:
    """`may_be_named` says whether --states could make states of these words."""
    text = Phrase(
        "{place}: {name} is {words} on {n:row|rows}, from this one, and is taken as not known. Such a row is left out: "
        "it starts and ends no transition, and no simulation starts from it.",
        "{place} : {name} vaut {words} sur {n:ligne|lignes}, à partir de celle-ci, et est tenu pour inconnu. Une telle "
        "ligne est écartée : aucune transition n'y commence ni n'y finit, et aucune simulation n'en part.",
        place=first_place,
        name=name,
        words=quoted(words),
        n=rows,
    )
    if may_be_named:
        text = joined(text, _LIST_TRUE_STATE)
    return Notice("state-not-known", text)


def levels_not_known(file: str, name: str, words: Sequence[str], rows: int) -> Notice:
    text = Phrase(
        "{file}: {name} is {words} on {n:row|rows}, and is read as empty. To keep it as a level of its own, give "
        "--blank-segment NAME, which also names the empty cells.",
        "{file} : {name} vaut {words} sur {n:ligne|lignes}, et est lu comme vide. Pour en faire une modalité, donnez "
        "--blank-segment NOM, qui nomme aussi les cellules vides.",
        file=file,
        name=name,
        words=quoted(words),
        n=rows,
    )
    return Notice("level-not-known", text)


def values_may_be_unknown(first_place: Text, name: str, words: Sequence[str], rows: int) -> Notice:
    """`name` is the state, which --states can confirm, or a covariate."""
    text = Phrase(
        "{place}: {name} is {words} on {n:row|rows}, from this one, and is fitted as a value like any other. If it "
        "means that the value is not known, write NA in its place.",
        "{place} : {name} vaut {words} sur {n:ligne|lignes}, à partir de celle-ci, et est ajusté comme toute autre "
        "valeur. Si cela signifie que la valeur est inconnue, écrivez NA à la place.",
        place=first_place,
        name=name,
        words=quoted(words),
        n=rows,
    )
    if name == "state":
        text = joined(text, _LIST_TRUE_STATE)
    return Notice("may-be-not-known", text)


def zero_decimals_dropped(file: str, name: str) -> Notice:
    text = Phrase(
        "{file}: {name} is written both with and without decimals that are zero, as in 1 and 1.0. They are read as "
        "one.",
        "{file} : {name} est écrit avec et sans décimales nulles, comme 1 et 1.0. Les deux sont lus comme un seul.",
        file=file,
        name=name,
    )
    return Notice("zero-decimals", text, "note")


def changes_of(name: str) -> Phrase:
    return Phrase("changes of {name}", "changements de {name}", name=name)


def moves_into(destination: str) -> Phrase:
    return Phrase("moves into '{name}'", "passages à « {name} »", name=destination)


def no_row_in_periods(audit: Audit) -> InputError:
    text = Phrase(
        "{file} has no row in the periods asked for ({reasons}). Check any --to-period or --observed-to.",
        "{file} n'a aucune ligne dans les périodes demandées ({reasons}). Vérifiez tout --to-period ou --observed-to.",
        file=audit.name,
        reasons=[rule.reason for rule in audit.rules],
    )
    return InputError(text, code="no-row-in-periods", setting=("to_period", "observed_to"))


def too_many_states(file: str, count: int, limit: int) -> InputError:
    text = Phrase(
        "{file} has {count} states; the limit is {limit}. Check the column read as state.",
        "{file} compte {count} états ; la limite est de {limit}. Vérifiez la colonne lue comme state.",
        file=file,
        count=count,
        limit=limit,
    )
    return InputError(text, code="too-many-states", setting="column")


def unknown_state(named_in: str, state: str, states: Sequence[str], setting: str) -> InputError:
    """`named_in` is the flag or the term that names the state."""
    text = Phrase(
        "{named_in}: '{state}' is not a state.{suggestion} The states are {states}.",
        "{named_in} : '{state}' n'est pas un état.{suggestion} Les états sont {states}.",
        named_in=named_in,
        state=state,
        suggestion=nearest(state, states),
        states=quoted(states),
    )
    return InputError(text, code="unknown-state", setting=setting)


# Periods


def or_give_spells() -> Phrase:
    return Phrase(
        "Or give spells, with start_date and end_date.", "Ou donnez des périodes datées, avec start_date et end_date."
    )


def after_last_period() -> Phrase:
    return Phrase("after the last period", "après la dernière période")


# Covariates


def number_and_category(name: str) -> InputError:
    text = Phrase(
        "'{name}' is used both as a number and as a category. Segment by band({name}, …).",
        "'{name}' sert à la fois de nombre et de catégorie. Segmentez par band({name}, …).",
        name=name,
    )
    return InputError(text, code="number-and-category", setting=("by", "terms"))


def words_for_a_number(file: str, name: str) -> InputError:
    text = Phrase(
        "{file}: '{name}' must be a number, and its column holds none. Name the right column with --column "
        "{name}=THEIRS. To fit on it as a category, write {name} alone, with no log, power or band.",
        "{file} : '{name}' doit être un nombre, et sa colonne n'en contient aucun. Désignez la bonne colonne avec "
        "--column {name}=LA_VÔTRE. Pour l'ajuster comme une catégorie, écrivez {name} seul, sans log, puissance ni "
        "tranches.",
        file=file,
        name=name,
    )
    return InputError(text, code="words-for-a-number", setting=("column", "terms", "by"))


def number_as_category(name: str) -> InputError:
    text = Phrase(
        "'{name}' is a number. Write band({name}, …) for its classes.",
        "'{name}' est un nombre. Écrivez band({name}, …) pour ses classes.",
        name=name,
    )
    return InputError(text, code="number-as-category", setting=("by", "terms"))


def reserved_covariate(name: str) -> InputError:
    text = Phrase(
        "'{name}' cannot be a covariate. Give it another name with --column.",
        "'{name}' ne peut pas être une variable explicative. Donnez-lui un autre nom avec --column.",
        name=name,
    )
    return InputError(text, code="reserved-covariate", setting=("column", "terms", "by"))


def age_moves_in_spell() -> Phrase:
    return Phrase("An age moves on during a spell.", "L'âge avance au cours d'une période datée.")


def used_by_terms() -> Phrase:
    return Phrase("The terms or segments use it.", "Les termes ou les segments l'utilisent.")


def needed_by_young_child() -> Phrase:
    return Phrase("young_child needs it, or last_birth_date.", "young_child en a besoin, ou de last_birth_date.")


def duration_does_not_rise(file: str, header: str) -> InputError:
    text = Phrase(
        "{file}: the column '{header}' is read as the periods spent in the state so far, yet it does not rise by 1 "
        "with each. Leave it unread with --column duration=.",
        "{file} : la colonne '{header}' est lue comme le nombre de périodes déjà passées dans l'état, mais elle "
        "n'augmente pas de 1 à chacune. Ignorez-la avec --column duration=.",
        file=file,
        header=header,
    )
    return InputError(text, code="duration-does-not-rise", setting="column")


def age_needs_dated_periods(file: str, name: str) -> InputError:
    text = Phrase(
        "{file}: its periods are only numbers, so no age can be taken from {name}.",
        "{file} : ses périodes ne sont que des numéros, et aucun âge ne peut donc être tiré de {name}.",
        file=file,
        name=name,
    )
    return InputError(text, code="periods-undated")


def young_child_needs_frequency() -> InputError:
    text = Phrase(
        "young_child needs the length of a period. Give --frequency.",
        "young_child demande la durée d'une période. Donnez --frequency.",
    )
    return InputError(text, code="frequency-needed", setting="frequency")


def age_from_birth_date() -> Notice:
    text = Phrase(
        "age is in whole years, so it is taken from birth_date.",
        "age est en années entières : il est tiré de birth_date.",
    )
    return Notice("exact-age", text, "note")


def history_from_first_row(names: Sequence[str]) -> Notice:
    text = Phrase(
        "{names}: counted from each person's first row, so earlier history is not in them. A column of that name "
        "would be used instead.",
        "{names} : décompte depuis la première ligne de chacun, sans l'historique antérieur. Une colonne de ce "
        "nom serait utilisée à la place.",
        names=names,
    )
    return Notice("history", text, "note")


# Civil servants


def joined_too_young(age: int) -> Phrase:
    return Phrase("joined before the age of {age}", "affilié avant {age} ans", age=age)


def no_such_step() -> Phrase:
    return Phrase("the grade has no such step", "le grade n'a pas cet échelon")


def special_step_read_as_top(file: str, rows: int) -> Notice:
    text = Phrase(
        "{file}: the special step, on {n:row|rows}, is read as the last step of its grade. The grids must include it.",
        "{file} : l'échelon spécial, sur {n:ligne|lignes}, est lu comme le dernier de son grade. Les grilles doivent "
        "le comprendre.",
        file=file,
        n=rows,
    )
    return Notice("special-step", text)


def quarters_needed(file: str) -> InputError:
    text = Phrase(
        "{file}: the civil-service model needs quarters, such as 2019Q4, or dated spells.",
        "{file} : le modèle de la fonction publique demande des trimestres, tels que 2019Q4, ou des périodes datées.",
        file=file,
    )
    return InputError(text, code="quarters-needed")


def period_before_entry(place: Text, age: int) -> InputError:
    text = Phrase(
        "{place}: the period is before entry_date, or before the age of {age}.",
        "{place} : la période précède entry_date, ou l'âge de {age} ans.",
        place=place,
        age=age,
    )
    return InputError(text, code="period-before-entry")


def columns_taken_as_zero(file: str, names: Sequence[str]) -> Notice:
    text = Phrase(
        "{file} has no {names}: taken as zero for everybody.",
        "{file} n'a pas {names} : supposé nul pour tous.",
        file=file,
        names=names,
    )
    return Notice("columns-absent", text)


def seniority_unknown(name: str, share_of_rows: float) -> Notice:
    """`name` is grade or step. The time in the grade bears on promotions, so its lack is graver."""
    is_grade = name == "grade"
    text = Phrase(
        "Without {name}_date, the time in the {name} is unknown on {share:.0%} of the rows, and taken {guess}.",
        "Sans {name}_date, l'ancienneté ({name}) est inconnue sur {share:.0%} des lignes, et prise {guess}.",
        name=name,
        share=share_of_rows,
        guess=Phrase("since entry", "depuis l'affiliation") if is_grade else Phrase("at random", "au hasard"),
    )
    return Notice("seniority-unknown", text, "warning" if is_grade else "note")


# Targets of an alignment


def year_partly_simulated() -> Phrase:
    return Phrase(
        "only a part of that year is simulated; remove its target, or change --start or --periods",
        "seule une partie de cette année est simulée ; retirez sa cible, ou changez --start ou --periods",
    )


def count_is_a_share() -> Phrase:
    return Phrase("count is a number of people, not a share", "count est un effectif, non une proportion")
