"""The errors and notices of a workforce fit as a whole, and those of the law of promotion."""

from collections.abc import Iterable, Mapping, Sequence

from sojourn.common.errors import InputError, cited, quoted
from sojourn.common.field_names import field_title
from sojourn.common.law_names import law_title, model_title
from sojourn.common.notices import Level, Notice
from sojourn.common.phrases import Phrase, joined

_LACK_OF_LAW = {
    "turnover": Phrase("the data identify no resignation", "les données ne permettent d'identifier aucune démission"),
    "salary": Phrase(
        "the data show no change of pay from one year to the next",
        "les données ne retracent aucune évolution de salaire d'un exercice à l'autre",
    ),
    "promotion": Phrase(
        "the data show no move to a higher category",
        "les données ne retracent aucun passage dans une catégorie supérieure",
    ),
}
_NEEDS_OF_LAW = {
    "turnover": Phrase(
        "exit_reason, with at least one resignation; or --turnover-reason unknown, to count the exits with no reason. "
        "A separate sheet or file of exits is not read: copy each exit_reason and exit_date from it to the leaver's "
        "last row in the censuses, and leave those cells empty for the others",
        "exit_reason, avec au moins une démission ; ou --turnover-reason unknown, pour compter les sorties sans motif. "
        "Une feuille ou un fichier de sorties à part n'est pas lu : reportez-en chaque exit_reason et exit_date sur la "
        "dernière ligne du sortant dans les effectifs, et laissez ces cellules vides pour les autres",
    ),
    "salary": Phrase(
        "salary in two successive years, and not the same for everybody",
        "salary sur deux exercices consécutifs, avec au moins une variation",
    ),
    "promotion": Phrase(
        "category, its order (salary or --categories), and at least one promotion",
        "category, son ordre (salary ou --categories), et au moins une promotion",
    ),
}
_MOST_LEVELS_LISTED = 30

READING = Phrase("Reading the censuses", "Lecture des fichiers du personnel")
TESTING = Phrase("Testing and describing the laws", "Validation et description des lois")


def fitting(law: str, model: str) -> Phrase:
    return Phrase("{law}: {model}", "{law} : {model}", law=law_title(law), model=model_title(model))


def no_census() -> InputError:
    return InputError(
        Phrase("Give at least one census.", "Indiquez au moins un fichier du personnel."), code="no-census"
    )


def law_skipped(law: str) -> Notice:
    text = Phrase(
        "{law}: no law is fitted, as {lack}.",
        "{law} : aucune loi n'est ajustée, car {lack}.",
        law=law_title(law),
        lack=_LACK_OF_LAW[law],
    )
    remedy = Phrase("It needs {what}.", "Cette loi nécessite {what}.", what=_NEEDS_OF_LAW[law])
    return Notice("law-skipped", text, remedy=remedy)


def no_law_can_be_fitted(skipped_laws: Iterable[str]) -> InputError:
    text = Phrase(
        "No law can be fitted. {why}",
        "Aucune loi ne peut être ajustée. {why}",
        why=joined(*(law_skipped(law).in_full for law in skipped_laws)),
    )
    return InputError(text, code="no-law-can-be-fitted")


def thin_levels(
    law: str, covariate: str, counts: Mapping[str, float], counts_events: bool, share: float, level: Level
) -> Notice:
    """`share` is the part of the exposure that these levels carry together."""
    text = Phrase(
        "{law}: the data are too few to give a rate of its own to {levels} ({name}; {share:.1%} of the exposure). "
        "The estimate is drawn towards that of the other employees.",
        "{law} : l'effectif est insuffisant pour estimer un taux propre à {levels} ({name} ; {share:.1%} de "
        "l'exposition). L'estimation est rapprochée de celle des autres salariés.",
        law=law_title(law),
        levels=cited(counts, _MOST_LEVELS_LISTED),
        name=field_title(covariate),
        share=share,
    )
    remedy = Phrase(
        "The levels of {name} may be merged in the file. These are their {what}: {levels}.",
        "Les modalités de {name} peuvent être regroupées dans le fichier. Nombre {what} : {levels}.",
        name=covariate,
        what=Phrase("events", "d'événements") if counts_events else Phrase("rows", "de lignes"),
        levels=[f"'{name}' ({count:.0f})" for name, count in counts.items()][:_MOST_LEVELS_LISTED],
    )
    return Notice("thin-levels", text, level, remedy)


def calendar_trend(law: str) -> Notice:
    text = Phrase(
        "{law}: the rate has moved over the years, so the models may depend on the calendar year. The last three years "
        "share one level, which is carried forward.",
        "{law} : le taux a évolué sur la période, et l'exercice figure donc parmi les variables candidates. Le niveau "
        "moyen des trois derniers exercices est reconduit en projection.",
        law=law_title(law),
    )
    remedy = Phrase(
        "--no-trend takes the level of the whole history.", "--no-trend retient le niveau de tout l'historique."
    )
    return Notice("calendar-trend", text, "note", remedy=remedy)


def categories_left_out(missing: Iterable[str]) -> InputError:
    text = Phrase(
        "--categories leaves out {names}. List them all, from lowest to highest.",
        "--categories omet {names}. Indiquez toutes les catégories, de la moins élevée à la plus élevée.",
        names=quoted(missing),
    )
    return InputError(text, code="categories-left-out", setting="categories")


def category_order(order: Sequence[str]) -> Notice:
    text = Phrase(
        "A promotion is a move to a higher category. The categories are ranked by their median pay: {order}.",
        "Une promotion s'entend d'un passage dans une catégorie supérieure. Les catégories sont classées selon leur "
        "salaire médian : {order}.",
        order=" < ".join(order),
    )
    remedy = Phrase("--categories sets another order.", "--categories permet de fixer un autre ordre.")
    return Notice("category-order", text, "note", remedy=remedy)


def never_promoted(categories: Iterable[str]) -> Notice:
    text = Phrase(
        "Promotion: nobody was promoted out of {names}, so their probability is zero.",
        "Promotion : aucune promotion n'est observée au départ de {names} ; la probabilité retenue y est nulle.",
        names=cited(categories),
    )
    return Notice("never-promoted", text)
