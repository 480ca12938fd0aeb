"""The problems that pydantic finds in some settings, as one error."""

from collections.abc import Iterable, Sequence

from pydantic_core import ErrorDetails

from sojourn.common.errors import InputError, nearest
from sojourn.common.phrases import Phrase, Text, joined

# The French of pydantic's common problems, by their type. The fields are those of the problem's context.
_FRENCH_BY_TYPE = {
    "bool_parsing": "La valeur doit être true ou false",
    "bool_type": "La valeur doit être true ou false",
    "dict_type": "La valeur doit être une table",
    "finite_number": "La valeur doit être un nombre fini",
    "float_parsing": "La valeur doit être un nombre",
    "float_type": "La valeur doit être un nombre",
    "greater_than": "La valeur doit être strictement supérieure à {gt}",
    "greater_than_equal": "La valeur doit être supérieure ou égale à {ge}",
    "int_from_float": "La valeur doit être un entier, sans décimales",
    "int_parsing": "La valeur doit être un entier",
    "int_parsing_size": "La valeur est trop grande",
    "int_type": "La valeur doit être un entier",
    "less_than": "La valeur doit être strictement inférieure à {lt}",
    "less_than_equal": "La valeur doit être inférieure ou égale à {le}",
    "list_type": "La valeur doit être une liste",
    "literal_error": "La valeur doit être {expected}",
    "model_type": "La valeur doit être une table",
    "multiple_of": "La valeur doit être un multiple de {multiple_of}",
    "path_type": "La valeur doit être le chemin d'un fichier",
    "string_pattern_mismatch": "Le texte doit être de la forme {pattern}",
    "string_too_long": "Le texte doit compter au plus {max_length} caractère(s)",
    "string_too_short": "Le texte doit compter au moins {min_length} caractère(s)",
    "string_type": "La valeur doit être un texte",
    "too_long": "La liste doit compter au plus {max_length} élément(s)",
    "too_short": "La liste doit compter au moins {min_length} élément(s)",
    "tuple_type": "La valeur doit être une liste",
}


def flag(key: str) -> str:
    """A setting as the command line spells it: `observed_to` is `--observed-to`."""
    return "--" + key.replace("_", "-")


def unknown_setting(key: str, known: Iterable[str]) -> InputError:
    suggestion = nearest(key, known)
    named = [key]
    if isinstance(suggestion, Phrase):
        named.append(str(suggestion.values["name"]))
    text = Phrase(
        "'{key}' is not a setting.{suggestion}",
        "'{key}' n'est pas un paramètre.{suggestion}",
        key=key,
        suggestion=suggestion,
    )
    return InputError(text, code="unknown-setting", setting=named)


def refused_settings(problems: Sequence[ErrorDetails], file: str) -> InputError:
    """One sentence for each problem, under the code of the first. `file` is empty where the values are flags."""
    errors = [_one_problem(problem, file) for problem in problems]
    text = joined(*(error.text for error in errors))
    if file:
        text = Phrase("{file}: {causes}", "{file} : {causes}", file=file, causes=text)
    named = dict.fromkeys(key for error in errors for key in error.settings)
    return InputError(text, code=errors[0].code, setting=list(named))


def _one_problem(problem: ErrorDetails, file: str) -> InputError:
    """The setting, its value if that is short, and the cause."""
    cause = _cause(problem)
    location = problem["loc"]
    if not location:
        # A check across several settings names them itself.
        return cause

    key = str(location[0])
    name = _name_in_file(location) if file else _name_as_flag(location)
    if problem["type"] == "missing":
        text = Phrase("{name} is required.", "{name} est obligatoire.", name=name)
        return InputError(text, code="missing-setting", setting=key)

    value = problem["input"]
    if isinstance(value, str | int | float):
        name = f"{name} {value!r}"
    text = Phrase("{name}: {cause}", "{name} : {cause}", name=name, cause=cause.text)
    return InputError(text, code=cause.code, setting=key)


def _cause(problem: ErrorDetails) -> InputError:
    """What is wrong, as a sentence: in the words of our own validator, or else in pydantic's."""
    raised = problem.get("ctx", {}).get("error")
    if isinstance(raised, InputError):
        return raised.reworded(_as_sentence(raised.text))
    english = problem["msg"].removeprefix("Value error, ")
    french = _in_french(problem)
    return InputError(_as_sentence(Phrase(english, french)), code="invalid-setting")


def _in_french(problem: ErrorDetails) -> str:
    template = _FRENCH_BY_TYPE.get(problem["type"], "Cette valeur n'est pas admise")
    context = {name: _french_value(value) for name, value in problem.get("ctx", {}).items()}
    return template.format_map(context)


def _french_value(value: object) -> str:
    """A limit, or a list of choices that pydantic has already joined in English."""
    if isinstance(value, float):
        return f"{value:.15g}".replace(".", ",")
    return str(value).replace(" or ", " ou ")


def _as_sentence(text: Text) -> Phrase:
    phrase = joined(text)
    return Phrase(_with_full_stop(phrase.say("en")), _with_full_stop(phrase.say("fr")))


def _with_full_stop(text: str) -> str:
    text = text.rstrip(".")
    return text if text.endswith("?") else f"{text}."


def _name_as_flag(location: Sequence[str | int]) -> str:
    """Such as `--threshold level`. The rank of a value in a list is left out, as the value itself is quoted."""
    inner_keys = [part for part in location[1:] if isinstance(part, str)]
    return " ".join([flag(str(location[0])), *inner_keys])


def _name_in_file(location: Sequence[str | int]) -> str:
    """Such as `award[2].service`, where the tables of a list are counted from 1."""
    parts = [f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in location]
    return "".join(parts).removeprefix(".")
