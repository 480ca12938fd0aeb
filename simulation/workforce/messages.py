"""The errors and notices of predictions."""

from collections.abc import Iterable, Mapping

from sojourn.common.errors import InputError, quoted
from sojourn.common.field_names import field_title
from sojourn.common.law_names import law_title
from sojourn.common.notices import Level, Notice
from sojourn.common.phrases import Phrase, labelled


def not_a_model(name: str) -> InputError:
    text = Phrase("The law '{name}' is not a model.", "La loi '{name}' n'est pas un modèle.", name=name)
    return InputError(text, code="law-not-a-model", setting="model")


def no_workforce_law(known: Iterable[str]) -> InputError:
    text = Phrase(
        "The bundle has no turnover, salary or promotion law. It has {known}.",
        "Le fichier des lois ne contient aucune loi de turnover, de salaire ou de promotion. Il contient {known}.",
        known=quoted(known),
    )
    return InputError(text, code="no-workforce-law")


def inflation_already_included() -> InputError:
    text = Phrase(
        "--inflation applies to a salary law fitted with --real. This one includes inflation already.",
        "--inflation s'applique à une loi de salaire ajustée avec --real. Celle-ci comprend déjà l'inflation.",
    )
    return InputError(text, code="inflation-already-included", setting="inflation")


def growth_is_real() -> Notice:
    text = Phrase("Salary growth is net of inflation.", "L'évolution des salaires est exprimée hors inflation.")
    remedy = Phrase("--inflation adds it back to salary_growth.", "--inflation la réintègre dans salary_growth.")
    return Notice("real-growth", text, "serious", remedy)


def missing_covariate(column: str, rows: int) -> Notice:
    text = Phrase(
        "For {n:employee|employees}, a value that the fit always had is missing ({name}). Its median stands in.",
        "Pour {n:salarié|salariés}, une donnée toujours renseignée lors de l'ajustement est manquante ({name}). Elle "
        "est remplacée par sa médiane.",
        n=rows,
        name=field_title(column),
    )
    remedy = Phrase("Fill in {name} where it is known.", "Complétez {name} lorsque la valeur est connue.", name=column)
    return Notice("missing-covariate", text, remedy=remedy)


def pay_on_another_scale(times: float) -> Notice:
    text = Phrase(
        "Salaries are {times:.2f} times the level that the laws expect for that year.",
        "Les salaires représentent {times:.2f} fois le niveau attendu pour cet exercice d'après les lois.",
        times=times,
    )
    remedy = Phrase("Check their unit and period.", "Vérifiez leur unité et leur périodicité.")
    return Notice("pay-scale", text, "serious", remedy)


def outside_fitted_range(rows: int, rows_by_covariate: Mapping[str, int], level: Level) -> Notice:
    text = Phrase(
        "{n:employee lies|employees lie} outside the range that the laws were fitted on ({names}). The nearest end of "
        "that range is used instead.",
        "{n:salarié se situe|salariés se situent} hors du domaine d'ajustement des lois ({names}). La valeur est "
        "ramenée à la borne de ce domaine.",
        n=rows,
        names=[labelled(field_title(name), str(count)) for name, count in rows_by_covariate.items() if count],
    )
    remedy = Phrase("The column outside_range marks each row.", "La colonne outside_range signale ces lignes.")
    return Notice("outside-range", text, level, remedy)


def laws_absent(columns_by_law: Mapping[str, str]) -> Notice:
    text = Phrase(
        "These laws were not fitted, so nothing is predicted for them: {laws}.",
        "Les lois suivantes n'ont pas été ajustées, et ne donnent lieu à aucune prédiction : {laws}.",
        laws=[law_title(law) for law in columns_by_law],
    )
    remedy = Phrase(
        "These columns are left empty: {names}.",
        "Les colonnes suivantes restent vides : {names}.",
        names=list(columns_by_law.values()),
    )
    return Notice("law-absent", text, "note", remedy=remedy)


def synthetic_laws() -> Notice:
    text = Phrase("The laws were fitted on synthetic data.", "Les lois ont été ajustées sur des données synthétiques.")
    return Notice("synthetic", text, "note")
