"""The errors, warnings and reasons for rejection of panels, in English and in French."""

from collections.abc import Iterable, Sequence

from sojourn.common.errors import InputError, cited, nearest, quoted
from sojourn.common.field_names import field_title
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, Text, joined
from sojourn.records.audit import Audit, Reason
from sojourn.records.messages.places import cited_fields, first_at

_POSITIONS = {
    "sick_leave": Phrase("sick leave", "maladie ordinaire"),
    "injury_leave": Phrase("injury leave", "congé imputable au service"),
    "long_leave": Phrase("long leave", "longue maladie"),
    "maternity_leave": Phrase("maternity leave", "congé de maternité"),
    "parental_leave": Phrase("parental leave", "congé parental"),
    "unpaid_leave": Phrase("unpaid leave", "disponibilité"),
}


_MOST_VALUES_NAMED = 14
_LIST_TRUE_STATE = Phrase(
    "If it is a true state, list it with all the others in --states.",
    "S'il s'agit d'un véritable état, citez-le avec tous les autres dans --states.",
)

# Any panel


def unknown_value(name: str, known: Iterable[str]) -> Reason:
    for_operator = Phrase(
        "unknown {name}, none of {known}",
        "{name} inconnu, hors de {known}",
        name=name,
        known=quoted(known, _MOST_VALUES_NAMED),
    )
    return Reason(
        for_operator, Phrase("{name} not recognised", "{name} : modalité non reconnue", name=field_title(name))
    )


def conflicting_rows() -> Phrase:
    return Phrase(
        "the person has several rows for this period that differ",
        "lignes discordantes pour une même personne et une même période",
    )


def not_known(name: str) -> Reason:
    return Reason(
        Phrase("{name} is not known", "{name} n'est pas connu", name=name),
        Phrase("{name} not known", "{name} : valeur inconnue", name=field_title(name)),
    )


def values_not_known(
    file: str, first: Text, name: str, words: Sequence[str], rows: int, *, may_be_named: bool
) -> Notice:
    """`may_be_named` says whether --states could make states of these words."""
    text = Phrase(
        "{file}: the {name} is {words} on {n:row|rows}, and is taken as not known. Such a row is left out: it starts "
        "and ends no transition, and no simulation starts from it.",
        "{file} : la variable « {name} » vaut {words} sur {n:ligne|lignes}, ce qui est traité comme une valeur "
        "manquante. Ces lignes sont exclues de l'estimation des transitions et de la population simulée.",
        file=file,
        name=field_title(name),
        words=cited(words),
        n=rows,
    )
    remedy = joined(first_at(first), _LIST_TRUE_STATE) if may_be_named else first_at(first)
    return Notice("state-not-known", text, remedy=remedy)


def levels_not_known(file: str, name: str, words: Sequence[str], rows: int) -> Notice:
    """The covariate `name` holds `words` such as NA, which are read as empty cells."""
    text = Phrase(
        "{file}: the {name} is {words} on {n:row|rows}, and is read as empty.",
        "{file} : la variable « {name} » vaut {words} sur {n:ligne|lignes}, ce qui est traité comme une valeur "
        "manquante.",
        file=file,
        name=field_title(name),
        words=cited(words),
        n=rows,
    )
    remedy = Phrase(
        "To keep it as a level of its own, give --blank-segment NAME, which also names the empty cells.",
        "Pour en faire une modalité, indiquez --blank-segment NOM, qui s'applique aussi aux cellules vides.",
    )
    return Notice("level-not-known", text, remedy=remedy)


def values_may_be_unknown(file: str, first: Text, name: str, words: Sequence[str], rows: int) -> Notice:
    """`name` is the state, which --states can confirm, or a covariate."""
    text = Phrase(
        "{file}: the {name} is {words} on {n:row|rows}, and is fitted as a value like any other, though it may mean "
        "that the value is not known.",
        "{file} : la variable « {name} » vaut {words} sur {n:ligne|lignes}. Ce code est traité comme une modalité à "
        "part entière, alors qu'il désigne peut-être une valeur manquante.",
        file=file,
        name=field_title(name),
        words=cited(words),
        n=rows,
    )
    remedy = Phrase("If it does, write NA in its place.", "Dans ce cas, remplacez-le par NA.")
    if name == "state":
        remedy = joined(remedy, _LIST_TRUE_STATE)
    return Notice("may-be-not-known", text, remedy=joined(remedy, first_at(first)))


def zero_decimals_dropped(file: str, name: str) -> Notice:
    text = Phrase(
        "{file}: {name} is written both with and without decimals that are zero, as in 1 and 1.0. They are read as "
        "one.",
        "{file} : {name} est écrit tantôt avec, tantôt sans décimales nulles (1 et 1.0). Les deux écritures sont "
        "regroupées.",
        file=file,
        name=name,
    )
    return Notice("zero-decimals", text, "note", for_client=False)


def changes_of(name: str) -> Phrase:
    return Phrase("changes of {name}", "changements de la variable « {name} »", name=field_title(name))


def moves_into(destination: str) -> Phrase:
    return Phrase("moves into '{name}'", "transitions vers « {name} »", name=_POSITIONS.get(destination, destination))


def no_row_in_periods(audit: Audit) -> InputError:
    text = Phrase(
        "{file} has no row in the periods asked for ({reasons}). Check any --to-period or --observed-to.",
        "{file} n'a aucune ligne dans les périodes demandées ({reasons}). Vérifiez --to-period et --observed-to.",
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
    return Phrase("after the last period", "postérieure à la dernière période observée")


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
        "--column {name}=EN-TÊTE. Pour l'ajuster comme une catégorie, écrivez {name} seul, sans log, puissance ni "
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
    return Phrase("An age moves on during a spell.", "L'âge évolue au cours d'une période datée.")


def used_by_terms() -> Phrase:
    return Phrase("The terms or segments use it.", "Les termes ou les segments l'utilisent.")


def needed_by_young_child() -> Phrase:
    return Phrase(
        "young_child needs it, or last_birth_date.", "young_child nécessite cette colonne, ou last_birth_date."
    )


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
        "young_child demande la durée d'une période. Indiquez --frequency.",
    )
    return InputError(text, code="frequency-needed", setting="frequency")


def age_from_birth_date() -> Notice:
    text = Phrase(
        "The file gives ages in whole years, so exact ages are worked out from the dates of birth.",
        "Les âges du fichier étant en années entières, l'âge exact est recalculé à partir de la date de naissance.",
    )
    return Notice("exact-age", text, "note")


def history_from_first_row(names: Sequence[str]) -> Notice:
    text = Phrase(
        "Each person's history is known only from their first row, so earlier periods do not count in {names}.",
        "L'historique de chaque personne n'est connu qu'à partir de sa première observation : les périodes "
        "antérieures n'entrent pas dans le calcul de {names}.",
        names=cited_fields(*names),
    )
    remedy = Phrase(
        "A column of the same name ({names}) would be used instead.",
        "Une colonne du même nom ({names}) serait utilisée à la place.",
        names=list(names),
    )
    return Notice("history", text, "note", remedy=remedy)


# Targets of an alignment


def year_partly_simulated() -> Reason:
    return Reason(
        Phrase(
            "only a part of that year is simulated; remove its target, or change --start or --periods",
            "seule une partie de cette année est simulée ; retirez sa cible, ou changez --start ou --periods",
        ),
        Phrase("only a part of that year is simulated", "année partiellement simulée"),
    )


def count_is_a_share() -> Phrase:
    return Phrase("count is a number of people, not a share", "count est un effectif, non une proportion")
