"""The wording of `grids` and `grid_rows`: pay grids that cannot be used."""

from collections.abc import Iterable

from sojourn.common.errors import InputError, nearest
from sojourn.common.phrases import Phrase, Text, joined


def correct_the_grids() -> Phrase:
    return Phrase("Correct the grids.", "Corrigez les grilles.")


def too_many_grades(file: str, limit: int) -> InputError:
    text = Phrase(
        "{file} has more than the limit of {limit} grades.",
        "{file} dépasse la limite de {limit} grades.",
        file=file,
        limit=limit,
    )
    return InputError(text, code="too-many-grades")


def grade_described_twice(place: Text) -> InputError:
    text = Phrase(
        "{place} differs from an earlier row of the same grade.",
        "{place} diffère d'une ligne précédente du même grade.",
        place=place,
    )
    return InputError(text, code="grade-described-twice")


def grade_not_described(file: str, grade: str, name: str) -> InputError:
    text = Phrase(
        "{file}: the grade '{grade}' has no {name}.",
        "{file} : le grade '{grade}' n'a pas de {name}.",
        file=file,
        grade=grade,
        name=name,
    )
    return InputError(text, code="grade-not-described")


def unknown_next_grade(place: Text, next_grade: str, grades: Iterable[str]) -> InputError:
    text = Phrase(
        "{place} is not another grade of the file.{suggestion}",
        "{place} n'est pas un autre grade du fichier.{suggestion}",
        place=place,
        suggestion=nearest(next_grade, grades),
    )
    return InputError(text, code="unknown-next-grade")


def step_missing(place: Text, missing_step: int, grade: str) -> InputError:
    text = Phrase(
        "{place} comes while step {step} is missing, in the grid of '{grade}'.",
        "{place} figure alors que l'échelon {step} manque, dans la grille de '{grade}'.",
        place=place,
        step=missing_step,
        grade=grade,
    )
    return InputError(text, code="grid-step-missing")


def step_repeated(place: Text, grade: str) -> InputError:
    text = Phrase(
        "{place} is given twice, in the grid of '{grade}'.",
        "{place} figure deux fois dans la grille de '{grade}'.",
        place=place,
        grade=grade,
    )
    return InputError(text, code="grid-step-repeated")


def index_falls(place: Text) -> InputError:
    text = Phrase(
        "{place} is below that of the step before.",
        "{place} est inférieur à celui de l'échelon précédent.",
        place=place,
    )
    return InputError(text, code="grid-index-falls")


def step_without_duration(place: Text, next_is_special: bool) -> InputError:
    """`next_is_special` says whether the following step is the special one, to which a decree gives no duration."""
    text = Phrase(
        "{place} must be the years spent in a step that is not the last.",
        "{place} doit donner la durée en années d'un échelon qui n'est pas le dernier.",
        place=place,
    )
    if next_is_special:
        remedy = Phrase(
            "The special step is reached by selection, which Sojourn does not model: give the mean wait for it, or "
            "remove its row.",
            "L'échelon spécial s'obtient au choix, ce que Sojourn ne modélise pas : donnez l'attente moyenne pour y "
            "accéder, ou retirez sa ligne.",
        )
        text = joined(text, remedy)
    return InputError(text, code="grid-duration-missing")


def step_above_the_scale(place: Text) -> InputError:
    text = Phrase(
        "{place} is pay above the scale of indices (hors échelle), which Sojourn cannot value by its letter. Write a "
        "number in its place: the index of its chevron, or a gross index above that of the step before.",
        "{place} est un traitement hors échelle, que Sojourn ne sait pas évaluer par sa lettre. Remplacez-le par un "
        "nombre : l'indice majoré de son chevron, ou un indice brut supérieur à celui de l'échelon précédent.",
        place=place,
    )
    return InputError(text, code="grid-above-scale")


def durations_look_monthly(place: Text) -> InputError:
    text = Phrase(
        "{place} is read as years in a step, and most durations are 12 or more. If they are months, head the column "
        "'Durée (mois)'.",
        "{place} est lu comme des années dans l'échelon, et la plupart des durées valent 12 ou plus. S'il s'agit de "
        "mois, donnez à la colonne l'en-tête 'Durée (mois)'.",
        place=place,
    )
    return InputError(text, code="grid-duration-unit")
