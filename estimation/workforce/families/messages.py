"""The errors of fitting a family of models."""

from collections.abc import Iterable

from sojourn.common.errors import InputError, quoted
from sojourn.common.phrases import Phrase


def glm_does_not_converge(law: str) -> InputError:
    text = Phrase(
        "The GLM of the {law} law does not converge. Remove glm from --models, or a covariate.",
        "Le GLM de la loi {law} ne converge pas. Retirez glm de --models, ou retirez une variable.",
        law=law,
    )
    return InputError(text, code="glm-does-not-converge", setting=("models", "covariates"))


def unknown_monotone_covariate(law: str, covariate: str, numeric: Iterable[str]) -> InputError:
    text = Phrase(
        "--monotone {law}:{name}: the numeric covariates are {known}.",
        "--monotone {law}:{name} : les variables numériques sont {known}.",
        law=law,
        name=covariate,
        known=quoted(numeric),
    )
    return InputError(text, code="unknown-monotone-covariate", setting="monotone")
