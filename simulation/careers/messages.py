"""The errors and warnings of a simulation of careers, in English and in French."""

from collections.abc import Iterable, Mapping, Sequence

from sojourn.common.career_names import CareerNames
from sojourn.common.errors import InputError, quoted
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, Text, joined, labelled

# What a message calls a bundle that was given as an object, and so has no file name.
UNNAMED_BUNDLE = Phrase("The bundle", "Le fichier des lois")
_PERIOD_NAMES = {
    "month": Phrase("month", "mois"),
    "quarter": Phrase("quarter", "trimestre"),
    "year": Phrase("year", "année"),
}
_MOST_TARGETS_NAMED = 6

# The laws


def no_career_law(bundle: Text, laws: Iterable[str]) -> InputError:
    text = Phrase(
        "{bundle} has no law of careers, which `sojourn transitions` fits. It has {laws}.",
        "{bundle} ne contient aucune loi de carrière (voir `sojourn transitions`). Il contient {laws}.",
        bundle=bundle,
        laws=quoted(laws),
    )
    return InputError(text, code="no-career-law")


def origin_not_fitted(bundle: Text, state: str) -> InputError:
    text = Phrase(
        "{bundle} was fitted with --origin, and has no law out of '{state}'. Fit it again without.",
        "{bundle} a été ajusté avec --origin, et n'a pas de loi au départ de '{state}'. Recalibrez sans --origin.",
        bundle=bundle,
        state=state,
    )
    return InputError(text, code="origin-not-fitted")


def grade_not_in_grids(grade: str, grades: Iterable[str]) -> InputError:
    text = Phrase(
        "The pay grids have no grade '{grade}'. They have {grades}.",
        "Les grilles indiciaires n'ont pas de grade '{grade}'. Grades présents : {grades}.",
        grade=grade,
        grades=quoted(grades),
    )
    return InputError(text, code="grade-not-in-grids")


def grids_without_civil_service() -> InputError:
    text = Phrase(
        "Pay grids apply only to a bundle of the civil-service model.",
        "Les grilles indiciaires ne s'appliquent qu'aux lois du modèle de la fonction publique.",
    )
    return InputError(text, code="grids-need-civil-service", setting="grids")


def settings_without_civil_service(given: Sequence[str]) -> InputError:
    text = Phrase(
        "--entrants and --exit-age apply only to a bundle of the civil-service model.",
        "--entrants et --exit-age ne s'appliquent qu'aux lois du modèle de la fonction publique.",
    )
    return InputError(text, code="setting-needs-civil-service", setting=given)


def illustrative_grids() -> Notice:
    text = Phrase(
        "Some pay grids are marked illustrative.", "Certaines grilles indiciaires sont déclarées illustratives."
    )
    return Notice("illustrative-grids", text, "serious")


# The people


def other_frequency(file: str, frequency: str) -> InputError:
    text = Phrase(
        "The laws are by {period}, and the periods of {file} are not.",
        "Les lois sont ajustées par {period}, alors que {file} suit une autre périodicité.",
        period=_PERIOD_NAMES[frequency],
        file=file,
    )
    return InputError(text, code="frequency-differs-from-laws")


def nobody_in_period(file: str, period: str) -> InputError:
    text = Phrase(
        "{file} has nobody in {period}.", "{file} ne contient personne en {period}.", file=file, period=period
    )
    return InputError(text, code="nobody-at-start", setting="start")


def last_period_nearly_empty(place: Text, period: str, people: int, most_people: int, full_period: str) -> InputError:
    text = Phrase(
        "{place}: the last period, {period}, has {people} of up to {most} people. Give --start, such as {full}.",
        "{place} : la dernière période, {period}, compte {people} personnes, contre jusqu'à {most} dans les autres. "
        "Indiquez --start, par exemple {full}.",
        place=place,
        period=period,
        people=people,
        most=most_people,
        full=full_period,
    )
    return InputError(text, code="last-period-nearly-empty", setting="start")


def periods_needed() -> InputError:
    text = Phrase(
        "Give --periods: the number of periods to simulate.", "Indiquez --periods : le nombre de périodes à simuler."
    )
    return InputError(text, code="periods-needed", setting="periods")


def covariate_empty(place: Text, name: str) -> InputError:
    text = Phrase(
        "{place}: {name} is empty or not known, and the laws need it.",
        "{place} : {name} est vide ou inconnu, alors que les lois en ont besoin.",
        place=place,
        name=name,
    )
    return InputError(text, code="covariate-empty")


def unknown_level(place: Text, name: str, level: object, levels: Iterable[str]) -> InputError:
    text = Phrase(
        "{place}: the laws do not know the {name} '{level}'. They have {levels}.",
        "{place} : la modalité '{level}' de {name} est absente des lois. Modalités connues : {levels}.",
        place=place,
        name=name,
        level=str(level),
        levels=quoted(levels),
    )
    return InputError(text, code="level-not-in-laws")


def level_not_in_laws(name: str, level: object) -> InputError:
    text = Phrase(
        "The laws do not know the {name} '{level}'.",
        "La modalité '{level}' de {name} est absente des lois.",
        name=name,
        level=str(level),
    )
    return InputError(text, code="level-not-in-laws")


def every_weight_zero(file: str) -> InputError:
    text = Phrase("{file}: every weight is zero.", "{file} : tous les poids sont nuls.", file=file)
    return InputError(text, code="weights-all-zero")


def simulation_too_large(people: int, periods: int, most_people: int, most_rows: int) -> InputError:
    """Leaving the careers unwritten cures it only if there are not too many people."""
    text = Phrase(
        "This would simulate {people} people over {periods} periods. The limits are {most_people} people, and "
        "{most_rows} rows unless --no-careers is given. Use a weighted sample, or fewer --copies.",
        "Il faudrait simuler {people} personnes sur {periods} périodes. Les limites sont de {most_people} personnes, "
        "et de {most_rows} lignes sauf avec --no-careers. Utilisez un échantillon pondéré, ou moins de --copies.",
        people=people,
        periods=str(periods),
        most_people=most_people,
        most_rows=most_rows,
    )
    setting = "careers" if people <= most_people else None
    return InputError(text, code="simulation-too-large", setting=setting)


def whole_ages() -> Notice:
    text = Phrase(
        "Ages are in whole years, so everybody has the same birthday, and is half a year too young at a threshold.",
        "Les âges sont en années révolues : tous les individus changent d'âge à la même date, et franchissent les "
        "seuils avec six mois de retard en moyenne.",
    )
    remedy = Phrase("Give birth_date in place of age.", "Renseignez birth_date plutôt que age.")
    return Notice("whole-ages", text, remedy=remedy)


def outside_fitted_range(people_by_covariate: Mapping[str, int], names: CareerNames) -> Notice:
    counts = [
        labelled(names.covariate(name), Phrase("{n:person|people}", "{n:personne|personnes}", n=count))
        for name, count in people_by_covariate.items()
    ]
    text = Phrase(
        "Some people start outside the range that the laws were fitted on ({names}). The nearest end of that range is "
        "used instead.",
        "Une partie de la population initiale se situe hors du domaine d'ajustement des lois ({names}). La valeur est "
        "ramenée à la borne de ce domaine.",
        names=counts,
    )
    return Notice("outside-range", text)


# The entrants

_ASK_FOR_NO_ENTRANTS = Phrase(
    "ask for no entrants: --entrants 0, or in a scenario entrants = 0 in place of employment or contributors",
    "ne demandez aucun entrant : --entrants 0, ou dans un scénario entrants = 0 au lieu de employment ou de "
    "contributors",
)


def no_entrant_law() -> InputError:
    text = Phrase(
        "The bundle has no law of entrants. Fit it on records that show people joining, or {remedy}.",
        "Le fichier des lois n'a pas de loi des entrants. Ajustez-le sur des données où l'on observe des "
        "affiliations, ou {remedy}.",
        remedy=_ASK_FOR_NO_ENTRANTS,
    )
    return InputError(text, code="no-entrant-law", setting="entrants")


def covariates_not_drawn(names: Iterable[str]) -> InputError:
    text = Phrase(
        "The laws use {names}, which the law of entrants does not draw. Fit without, or {remedy}.",
        "Les lois utilisent {names}, que la loi des entrants ne tire pas. Recalibrez les lois sans ces variables, "
        "ou {remedy}.",
        names=quoted(names),
        remedy=_ASK_FOR_NO_ENTRANTS,
    )
    return InputError(text, code="covariate-not-drawn", setting="entrants")


# The alignment


def nobody_left(year: int) -> InputError:
    text = Phrase(
        "Nobody is left to simulate in {year}, which has a target.",
        "Il ne reste personne à simuler en {year}, qui a pourtant une cible.",
        year=str(year),
    )
    return InputError(text, code="target-without-people", setting="align")


def targets_missed(events: Sequence[Text], years: Sequence[int]) -> Notice:
    targets = [joined(event, str(year)) for event, year in zip(events, years, strict=True)]
    text = Phrase(
        "{n:target is|targets are} out of reach of the laws: {cells}.",
        "{n:cible de calage ne peut être atteinte|cibles de calage ne peuvent être atteintes} : {cells}.",
        n=len(targets),
        cells=targets[:_MOST_TARGETS_NAMED],
    )
    return Notice("target-missed", text, "serious", Phrase("See alignment.csv.", "Consultez alignment.csv."))
