"""How each alternative is described, and why an alternative, an interval or a comparison of models is missing."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from sojourn.common.errors import InputError, cited
from sojourn.common.law_names import model_title
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, joined, labelled
from sojourn.simulation.ias19.messages.pieces import Named, where_to_state_pay_level

THE_DBO = Phrase("The DBO", "L'engagement")
_LAW_NAMES = {
    "turnover": Phrase("turnover", "de turnover"),
    "salary": Phrase("salary growth", "d'évolution des salaires"),
    "promotion": Phrase("promotion", "de promotion"),
}


class Wording(NamedTuple):
    """What an alternative takes to be true, and how to adopt it."""

    reading: Phrase
    remedy: Phrase


def recent_pay_level(recent: float, in_use: float, *, has_inflation: bool) -> Wording:
    """Both are general levels of pay rises: that of the last three years, and that of the valuation."""
    reading = Phrase(
        "The general level of pay rises stays that of the last three years, {recent:.2%} a year rather than "
        "{used:.2%}, and the rates applied move by as much.",
        "Le niveau général des hausses de salaire reste celui des trois dernières années, soit {recent:.2%} par an au "
        "lieu de {used:.2%}, et les taux appliqués sont décalés d'autant.",
        recent=recent,
        used=in_use,
    )
    remedy = Phrase(
        "To adopt it, write pay_level = {level} {where}.",
        "Pour la retenir, écrivez pay_level = {level} {where}.",
        level=f"{recent:.5f}",
        where=where_to_state_pay_level(has_inflation=has_inflation),
    )
    return Wording(reading, remedy)


def other_exits(counted: Sequence[str], forfeiting: Sequence[str]) -> Wording:
    """Both are exit reasons: those that the law counts as turnover, and those that the alternative adds."""
    reading = Phrase(
        "Turnover also counts the other exits that forfeit the benefit ({reasons}), which is nearer to what will be "
        "paid, though French auditors count resignations alone.",
        "Le turnover inclut les autres sorties qui font perdre les droits ({reasons}), ce qui reflète mieux les "
        "prestations à verser, bien que les commissaires aux comptes ne retiennent que les démissions.",
        reasons=cited(forfeiting),
    )
    remedy = Phrase(
        "To adopt it, refit with {flags}.",
        "Pour la retenir, recalibrez avec {flags}.",
        flags=" ".join(f'--turnover-reason "{reason}"' for reason in (*counted, *forfeiting)),
    )
    return Wording(reading, remedy)


def turnover_as_observed(zero_age: float) -> Wording:
    reading = Phrase(
        "Turnover stays as observed at the oldest ages, rather than being zero from {age}.",
        "Le turnover observé est conservé aux âges élevés, au lieu de s'annuler à {age} ans.",
        age=zero_age,
    )
    remedy = Phrase("To adopt it, refit with --zero-age 100.", "Pour la retenir, recalibrez avec --zero-age 100.")
    return Wording(reading, remedy)


def turnover_brought_to_zero(falls_after: float, zero_age: float) -> Wording:
    reading = Phrase(
        "Turnover falls after the age of {first} and is zero from {age}, whatever the resignations observed.",
        "Le turnover décroît après {first} ans et s'annule à {age} ans, au lieu de suivre les démissions observées.",
        first=falls_after,
        age=zero_age,
    )
    remedy = Phrase(
        "To adopt it, refit with --zero-age {age}.", "Pour la retenir, recalibrez avec --zero-age {age}.", age=zero_age
    )
    return Wording(reading, remedy)


def other_model(law: str, model: str, in_use: str, chosen: Mapping[str, str]) -> Wording:
    """`law` is "turnover", "salary" or "promotion", and `model` would take the place of the one `in_use`.

    `chosen` is the `model` of the basis. The line that replaces it must keep the choices for the other laws.
    """
    choices = ", ".join(f'{name} = "{family}"' for name, family in {**chosen, law: model}.items())
    reading = Phrase(
        "The law of {law} comes from another model ({model}), which the data cannot tell from the one retained "
        "({used}).",
        "La loi {law} est issue d'un autre modèle ({model}), que les données ne permettent pas de départager du "
        "modèle retenu ({used}).",
        law=_LAW_NAMES[law],
        model=model_title(model),
        used=model_title(in_use),
    )
    remedy = Phrase(
        "To adopt it, write model = {choice} in the basis.",
        "Pour la retenir, écrivez model = {choice} dans la base.",
        choice=f"{{ {choices} }}",
    )
    return Wording(reading, remedy)


def column_needed_by_model(file: str, column: str) -> InputError:
    """It is only ever quoted by `model_not_priced`, which names the model."""
    text = Phrase(
        "{file} has no column '{column}', which it reads.",
        "{file} n'a pas la colonne '{column}', que lit ce modèle.",
        file=file,
        column=column,
    )
    return InputError(text, code="column-needed-by-model", setting="column")


def model_not_priced(law: Named, error: InputError) -> Notice:
    text = Phrase(
        "{law} is not priced as an alternative, since that model cannot be applied to this census.",
        "{law} : ce modèle ne peut pas s'appliquer au fichier du personnel, et n'est donc pas chiffré en variante.",
        law=law.title,
    )
    return Notice("model-not-priced", text, "note", remedy=labelled(law.name, error.text))


def models_not_compared(error: InputError) -> Notice:
    text = Phrase(
        "The fitted models are not compared, since one of them cannot be applied to this census.",
        "Les modèles ajustés ne sont pas comparés, l'un d'eux ne pouvant pas s'appliquer au fichier du personnel.",
    )
    return Notice("not-compared", text, "note", remedy=joined(error.text))


def no_interval(laws: Sequence[Named]) -> Notice:
    text = Phrase(
        "The DBO has no confidence interval, since the estimation error is unknown for: {names}.",
        "L'engagement est présenté sans intervalle de confiance, l'erreur d'estimation étant inconnue pour : {names}.",
        names=[law.title for law in laws],
    )
    remedy = Phrase("Refit {names}.", "Recalibrez {names}.", names=[law.name for law in laws])
    return Notice("no-interval", text, "note", remedy=remedy)
