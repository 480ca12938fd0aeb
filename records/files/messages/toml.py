"""What is said of a TOML file that cannot be read."""

from sojourn.common.errors import InputError
from sojourn.common.phrases import Phrase

_TOML_KINDS_IN_FRENCH = {"study": "d'étude", "basis": "d'hypothèses", "scenario": "de scénario"}


def invalid_toml(file: str, error: Exception) -> InputError:
    text = Phrase(
        "{file} is not valid TOML: {error}. Text goes in straight quotes, with / in paths; a rate is written 0.035, "
        "with a point and no % sign.",
        "{file} n'est pas du TOML valide : {error}. Un texte s'écrit entre guillemets droits, avec / dans les chemins "
        "; un taux s'écrit 0.035, avec un point et sans signe %.",
        file=file,
        error=str(error),
    )
    return InputError(text, code="invalid-toml")


def format_not_a_number(file: str, known_format: int) -> InputError:
    text = Phrase(
        "{file}: write format = {format}, a number with no quotes.",
        "{file} : écrivez format = {format}, un nombre sans guillemets.",
        file=file,
        format=str(known_format),
    )
    return InputError(text, code="invalid-format", setting="format")


def unknown_format(file: str, kind: str, found_format: int, known_format: int) -> InputError:
    text = Phrase(
        "{file} is in {kind} format {found}; this Sojourn reads format {known}. Upgrade it.",
        "{file} est au format {kind} {found} ; cette version de Sojourn lit le format {known}. Mettez-la à jour.",
        file=file,
        kind=Phrase(kind, _TOML_KINDS_IN_FRENCH.get(kind, "de paramètres")),
        found=str(found_format),
        known=str(known_format),
    )
    return InputError(text, code="unknown-format")
