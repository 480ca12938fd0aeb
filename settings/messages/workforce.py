"""Refusals of the settings of `sojourn workforce`."""

from collections.abc import Sequence

from sojourn.common.errors import InputError
from sojourn.common.phrases import Phrase


def real_without_prices() -> InputError:
    text = Phrase("--real needs --prices", "--real demande --prices")
    return InputError(text, code="setting-needs-another", setting=("real", "prices"))


def covariate_leaks_outcome(name: str) -> InputError:
    text = Phrase(
        "--covariates {name}: it is known only after the year-end, and would leak the outcome",
        "--covariates {name} : cette variable n'est connue qu'après la clôture, et révélerait le résultat",
        name=name,
    )
    return InputError(text, code="covariate-leaks-outcome", setting="covariates")


def covariate_name_in_use(name: str) -> InputError:
    text = Phrase(
        "--covariates {name}: that name is in use already. Leave it out; or, if your column means something else, "
        "rename it: --column my_{name}={name} --covariates my_{name}",
        "--covariates {name} : ce nom est déjà utilisé. Retirez-le ; ou, si votre colonne a un autre sens, "
        "renommez-la : --column my_{name}={name} --covariates my_{name}",
        name=name,
    )
    return InputError(text, code="reserved-name", setting=("covariates", "column"))


def categorical_not_a_covariate() -> InputError:
    text = Phrase(
        "--categorical names a column that is not in --covariates",
        "--categorical nomme une colonne qui n'est pas dans --covariates",
    )
    return InputError(text, code="categorical-not-covariate", setting=("categorical", "covariates"))


def selected_model_not_fitted(law: str, model: str, fitted: Sequence[str]) -> InputError:
    text = Phrase(
        "--select {law}={model}: the models fitted are {fitted}",
        "--select {law}={model} : les modèles ajustés sont {fitted}",
        law=law,
        model=model,
        fitted=", ".join(fitted),
    )
    return InputError(text, code="model-not-fitted", setting="select")


def unusable_constraint(key: str) -> InputError:
    text = Phrase(
        "--monotone {key}: write LAW:COVARIATE=up or down, with the law among --laws and boosting among --models",
        "--monotone {key} : écrivez LOI:VARIABLE=up ou down, avec la loi parmi --laws et boosting parmi --models",
        key=key,
    )
    return InputError(text, code="invalid-monotone", setting=("monotone", "laws", "models"))
