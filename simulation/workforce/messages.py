"""The errors and notices of predictions."""

from collections.abc import Iterable, Mapping, Sequence

from sojourn.common.errors import InputError, quoted
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase


def not_a_model(name: str) -> InputError:
    text = Phrase("The law '{name}' is not a model.", "La loi '{name}' n'est pas un modèle.", name=name)
    return InputError(text, code="law-not-a-model", setting="model")


def no_workforce_law(known: Iterable[str]) -> InputError:
    text = Phrase(
        "The bundle has no turnover, salary or promotion law. It has {known}.",
        "Le bundle n'a pas de loi de turnover, de salaire ni de promotion. Il contient {known}.",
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
    text = Phrase(
        "salary_growth is net of inflation. --inflation adds it back.",
        "salary_growth est net d'inflation. --inflation la rajoute.",
    )
    return Notice("real-growth", text, "serious")


def missing_covariate(column: str, rows: int) -> Notice:
    text = Phrase(
        "{n:row has|rows have} no {name}, which the fit always had. Its median stands in.",
        "{n:ligne n'a|lignes n'ont} pas de {name}, toujours présent à l'ajustement. Sa médiane le remplace.",
        n=rows,
        name=column,
    )
    return Notice("missing-covariate", text)


def pay_on_another_scale(times: float) -> Notice:
    text = Phrase(
        "Salaries are {times:.2f} times the level that the laws expect for that year. Check their unit and period.",
        "Les salaires valent {times:.2f} fois le niveau attendu par les lois cette année-là. Vérifiez leur unité "
        "et leur période.",
        times=times,
    )
    return Notice("pay-scale", text, "serious")


def outside_fitted_range(rows: int, rows_by_covariate: Mapping[str, int]) -> Notice:
    text = Phrase(
        "{n:row is|rows are} outside the fitted range ({names}), and predicted as at its edge. See outside_range.",
        "{n:ligne est|lignes sont} hors du domaine ajusté ({names}), et prédites comme à sa limite. Voir "
        "outside_range.",
        n=rows,
        names=[f"{name}: {count}" for name, count in rows_by_covariate.items() if count],
    )
    return Notice("outside-range", text)


def laws_absent(columns: Sequence[str]) -> Notice:
    text = Phrase(
        "The bundle has no law for {names}, left empty.",
        "Le bundle n'a pas de loi pour {names}, laissé vide.",
        names=columns,
    )
    return Notice("law-absent", text, "note")


def synthetic_laws() -> Notice:
    text = Phrase("The laws were fitted on synthetic data.", "Les lois ont été ajustées sur des données synthétiques.")
    return Notice("synthetic", text, "note")
