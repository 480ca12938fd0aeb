"""The errors and notices of a workforce fit as a whole, and those of the law of promotion."""

from collections.abc import Iterable, Mapping, Sequence

from sojourn.common.errors import InputError, quoted
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, joined

LAW_NAMES = {
    "turnover": Phrase("Turnover", "Turnover"),
    "salary": Phrase("Salary growth", "Évolution des salaires"),
    "promotion": Phrase("Promotion", "Promotion"),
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
        "salary sur deux années successives, et pas inchangé pour tous",
    ),
    "promotion": Phrase(
        "category, its order (salary or --categories), and at least one promotion",
        "category, son ordre (salary ou --categories), et au moins une promotion",
    ),
}
_MOST_LEVELS_LISTED = 30

READING = Phrase("Reading the censuses", "Lecture des fichiers du personnel")
TESTING = Phrase("Testing and describing the laws", "Tests et description des lois")


def fitting(law: str, model: str) -> Phrase:
    return Phrase("{law}: {model}", "{law} : {model}", law=LAW_NAMES[law], model=model)


def no_census() -> InputError:
    return InputError(Phrase("Give at least one census.", "Donnez au moins un fichier du personnel."), code="no-census")


def law_skipped(law: str) -> Notice:
    text = Phrase(
        "{law} is skipped: it needs {what}.",
        "{law} : loi omise, il lui faut {what}.",
        law=LAW_NAMES[law],
        what=_NEEDS_OF_LAW[law],
    )
    return Notice("law-skipped", text)


def no_law_can_be_fitted(skipped_laws: Iterable[str]) -> InputError:
    text = Phrase(
        "No law can be fitted. {why}",
        "Aucune loi ne peut être ajustée. {why}",
        why=joined(*(law_skipped(law).text for law in skipped_laws)),
    )
    return InputError(text, code="no-law-can-be-fitted")


def thin_levels(law: str, covariate: str, counts: Mapping[str, float], counts_events: bool) -> Notice:
    levels = [f"'{level}' ({count:.0f})" for level, count in counts.items()]
    text = Phrase(
        "{law}: these levels of {name} have too few {what}, and are drawn towards the others: {levels}.",
        "{law} : ces modalités de {name} ont trop peu {what}, et sont rapprochées des autres : {levels}.",
        law=LAW_NAMES[law],
        name=covariate,
        what=Phrase("events", "d'événements") if counts_events else Phrase("rows", "de lignes"),
        levels=levels[:_MOST_LEVELS_LISTED],
    )
    return Notice("thin-levels", text)


def calendar_trend(law: str) -> Notice:
    text = Phrase(
        "{law} has moved over the years, so models may read the calendar year. Its last three share one level, which "
        "is carried forward. --no-trend takes that of the whole history.",
        "{law} : le taux a évolué au fil des ans, et les modèles peuvent lire l'année. Les trois dernières partagent "
        "un niveau, qui est reconduit. --no-trend retient celui de tout l'historique.",
        law=LAW_NAMES[law],
    )
    return Notice("calendar-trend", text, "note")


def categories_left_out(missing: Iterable[str]) -> InputError:
    text = Phrase(
        "--categories leaves out {names}. List them all, from lowest to highest.",
        "--categories omet {names}. Donnez-les toutes, de la plus basse à la plus haute.",
        names=quoted(missing),
    )
    return InputError(text, code="categories-left-out", setting="categories")


def category_order(order: Sequence[str]) -> Notice:
    text = Phrase(
        "A promotion is a move up this order, taken from median pay: {order}. --categories sets another.",
        "Une promotion est une montée dans cet ordre, tiré du salaire médian : {order}. --categories en fixe un autre.",
        order=" < ".join(order),
    )
    return Notice("category-order", text, "note")


def never_promoted(categories: Iterable[str]) -> Notice:
    text = Phrase(
        "Promotion: nobody was promoted out of {names}, so their probability is zero.",
        "Promotion : personne n'a été promu depuis {names} ; leur probabilité est nulle.",
        names=quoted(categories),
    )
    return Notice("never-promoted", text)
