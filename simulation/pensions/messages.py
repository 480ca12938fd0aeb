"""The errors that the schemes share. Each calculator words its own messages in its folder."""

from collections.abc import Iterable

from sojourn.common.errors import InputError, quoted
from sojourn.common.phrases import Phrase


def unknown_calculator(scheme: str, known: Iterable[str]) -> InputError:
    text = Phrase(
        "There is no calculator for '{scheme}'. There are {known}.",
        "Le calcul des pensions n'est pas disponible pour '{scheme}'. Régimes disponibles : {known}.",
        scheme=str(scheme),
        known=quoted(known),
    )
    return InputError(text, code="unknown-calculator", setting="scheme")


def wrong_wage_path(scheme: str, needed: str, refused: str) -> InputError:
    text = Phrase(
        "[economy] needs {needed} for the scheme {scheme}, and no {refused}.",
        "[economy] doit préciser {needed} pour le régime {scheme}, et non {refused}.",
        needed=needed,
        scheme=scheme,
        refused=refused,
    )
    return InputError(text, code="wrong-wage-path", setting=(needed, refused))


def path_starts_late(key: str, first_year: int, first_projected_year: int) -> InputError:
    text = Phrase(
        "[economy] {key} starts in {first}. It must start by {needed}.",
        "[economy] {key} commence en {first}. Cette trajectoire doit débuter au plus tard en {needed}.",
        key=key,
        first=str(first_year),
        needed=str(first_projected_year),
    )
    return InputError(text, code="path-starts-late", setting=key)
