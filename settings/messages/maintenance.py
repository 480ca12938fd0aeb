"""Refusals of the settings of `sojourn maintenance`, and of its numbers by segment."""

import shlex
from collections.abc import Iterable

from sojourn.common.errors import InputError, quoted
from sojourn.common.phrases import Phrase, Text
from sojourn.settings.messages.parsing import flag


def not_a_half_life() -> InputError:
    text = Phrase(
        "write a number of years from 0.25 to 50, such as 1", "écrivez un nombre d'années de 0.25 à 50, par exemple 1"
    )
    return InputError(text, code="invalid-half-life")


def observation_reversed() -> InputError:
    text = Phrase("--observed-from is after --observed-to", "--observed-from est postérieur à --observed-to")
    return InputError(text, code="observation-reversed", setting=("observed_from", "observed_to"))


def from_day_inside_a_period(method: str, period: int) -> InputError:
    text = Phrase(
        "With --method {method}, --from-day must be a multiple of --period ({period})",
        "Avec --method {method}, --from-day doit être un multiple de --period ({period})",
        method=method,
        period=str(period),
    )
    return InputError(text, code="from-day-inside-period", setting=("method", "from_day", "period"))


def ages_reversed() -> InputError:
    text = Phrase("--min-age is above --max-age", "--min-age dépasse --max-age")
    return InputError(text, code="ages-reversed", setting=("min_age", "max_age"))


def unused_reference() -> InputError:
    text = Phrase(
        "--reference has no effect without --dossier or --position",
        "--reference est sans effet sans --dossier ni --position",
    )
    return InputError(text, code="setting-without-effect", setting=("reference", "dossier", "position"))


def without_effect(key: str, needed_key: str, needed_value: str) -> InputError:
    text = Phrase(
        "{flag} has no effect without {needed}",
        "{flag} est sans effet sans {needed}",
        flag=flag(key),
        needed=f"{flag(needed_key)} {needed_value}".strip(),
    )
    return InputError(text, code="setting-without-effect", setting=(key, needed_key))


def factor_tested_already(name: str) -> InputError:
    text = Phrase(
        "--factors {name}: age is always tested, and each factor only once",
        "--factors {name} : l'âge est toujours testé, et chaque facteur une seule fois",
        name=name,
    )
    return InputError(text, code="factor-tested-already", setting="factors")


def reserved_name(key: str, name: str, header: str, *, keep_field: bool) -> InputError:
    """`key` is "by" or "factors". With `keep_field`, the remedy has the column read under both of its names."""
    columns = f"--column {shlex.quote(f'my_{name}={header}')}"
    if keep_field:
        columns += f" --column {name}={name}"
    text = Phrase(
        "{flag} {name}: Sojourn uses that name. Rename it: {columns} {flag} my_{name}",
        "{flag} {name} : Sojourn utilise ce nom. Renommez-le : {columns} {flag} my_{name}",
        flag=flag(key),
        name=name,
        columns=columns,
    )
    return InputError(text, code="reserved-name", setting=(key, "column"))


def segment_column_twice(name: str) -> InputError:
    text = Phrase("--by names '{name}' twice", "--by nomme '{name}' deux fois", name=name)
    return InputError(text, code="given-twice", setting="by")


def not_a_number_by_segment(rule: str) -> InputError:
    text = Phrase(
        "'{rule}' is not a whole number from 1 to 36,600, or SEGMENT:NUMBER such as LM:37",
        "'{rule}' n'est ni un entier de 1 à 36 600, ni SEGMENT:NOMBRE comme LM:37",
        rule=rule,
    )
    return InputError(text, code="invalid-selector")


def several_numbers() -> InputError:
    text = Phrase(
        "give one number at a time, and repeat the flag for other segments",
        "donnez un seul nombre à la fois, et répétez l'option pour les autres segments",
    )
    return InputError(text, code="several-numbers")


def selector_matches_nothing(flag_name: str, rule: str, segments: Iterable[Text]) -> InputError:
    text = Phrase(
        "{flag} {rule} matches no segment. They are {segments}.",
        "{flag} {rule} ne correspond à aucun segment. Les segments sont {segments}.",
        flag=flag_name,
        rule=rule,
        segments=quoted(segments),
    )
    return InputError(text, code="unknown-segment", setting=(_key_of(flag_name)))


def ambiguous_selector(flag_name: str, rule: str) -> InputError:
    text = Phrase(
        "{flag} {rule} could name more than one column. Give a value or * for each, in the order of --by, as in H/*.",
        "{flag} {rule} peut désigner plusieurs colonnes. Donnez une valeur ou * pour chacune, dans l'ordre de --by, "
        "comme dans H/*.",
        flag=flag_name,
        rule=rule,
    )
    return InputError(text, code="ambiguous-segment", setting=(_key_of(flag_name)))


def _key_of(flag_name: str) -> str:
    return flag_name.removeprefix("--").replace("-", "_")
