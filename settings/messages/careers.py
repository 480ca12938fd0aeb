"""Refusals of the settings of `sojourn transitions`, and of the terms of its logits."""

from sojourn.common.errors import InputError
from sojourn.common.phrases import Phrase

_EXAMPLE_OF_TERMS = Phrase(
    "Write terms such as: male + age + age^2 + log(duration) + band(age, 35, 50) + male:age + time_in(sick)",
    "Écrivez des termes tels que : male + age + age^2 + log(duration) + band(age, 35, 50) + male:age + time_in(sick)",
)
_LONGEST_QUOTE = 60


def not_a_segment() -> InputError:
    text = Phrase(
        "a segment is a column, or bands such as band(age, 35, 50)",
        "un segment est une colonne, ou des tranches telles que band(age, 35, 50)",
    )
    return InputError(text, code="invalid-segment")


def segment_column_twice() -> InputError:
    text = Phrase("a column is given twice", "une colonne est donnée deux fois")
    return InputError(text, code="given-twice")


def civil_service_only() -> InputError:
    text = Phrase(
        "--grids and --law-terms need --model civil-service", "--grids et --law-terms demandent --model civil-service"
    )
    return InputError(text, code="setting-needs-another", setting=("grids", "law_terms", "model"))


def not_for_civil_service() -> InputError:
    text = Phrase(
        "--origin and --states do not apply to the civil-service model, which has its own states",
        "--origin et --states ne s'appliquent pas au modèle de la fonction publique, qui a ses propres états",
    )
    return InputError(text, code="setting-without-effect", setting=("origin", "states"))


def terms_too_long(limit: int) -> InputError:
    text = Phrase(
        "it is longer than the limit of {limit} characters",
        "le texte dépasse la limite de {limit} caractères",
        limit=limit,
    )
    return InputError(text, code="terms-too-long")


def bracket_left_open() -> InputError:
    text = Phrase(
        "a bracket or backquote is left open. {example}",
        "une parenthèse ou un accent grave reste ouvert. {example}",
        example=_EXAMPLE_OF_TERMS,
    )
    return InputError(text, code="bracket-left-open")


def interaction_too_large(limit: int) -> InputError:
    text = Phrase(
        "an interaction has at most {limit} covariates", "une interaction compte au plus {limit} variables", limit=limit
    )
    return InputError(text, code="interaction-too-large")


def too_many_terms(limit: int) -> InputError:
    text = Phrase(
        "there are more than the limit of {limit} terms",
        "le nombre de termes dépasse la limite de {limit}",
        limit=limit,
    )
    return InputError(text, code="too-many-terms")


def not_a_covariate(name: str) -> InputError:
    text = Phrase(
        "'{name}' is not a covariate. {example}. An unusual name goes in `backquotes`",
        "'{name}' n'est pas une variable. {example}. Un nom inhabituel s'écrit entre `accents graves`",
        name=name[:_LONGEST_QUOTE],
        example=_EXAMPLE_OF_TERMS,
    )
    return InputError(text, code="invalid-covariate")


def band_limits_not_rising() -> InputError:
    text = Phrase(
        "the limits of a band are rising numbers, as in band(age, 35, 50)",
        "les bornes des tranches sont des nombres croissants, comme dans band(age, 35, 50)",
    )
    return InputError(text, code="invalid-band")
