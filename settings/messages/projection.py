"""Refusals of a scenario and of its reforms."""

from sojourn.common.errors import InputError
from sojourn.common.phrases import Phrase


def not_a_number_of_people() -> InputError:
    text = Phrase("write a number of people", "écrivez un nombre de personnes")
    return InputError(text, code="invalid-headcount")


def one_headcount_needed() -> InputError:
    text = Phrase(
        "give one of employment, contributors and entrants",
        "donnez un seul paramètre parmi employment, contributors et entrants",
    )
    return InputError(text, code="one-headcount-needed", setting=("employment", "contributors", "entrants"))


def rule_and_value_go_together(key: str) -> InputError:
    text = Phrase('{key} and rule = "{key}" go together', '{key} et rule = "{key}" vont ensemble', key=key)
    return InputError(text, code="setting-needs-another", setting=(key, "rule"))


def reclassified_to_same_grade() -> InputError:
    text = Phrase("grade and to are the same", "grade et to sont identiques")
    return InputError(text, code="same-grade", setting=("grade", "to"))


def impossible_horizon() -> InputError:
    text = Phrase(
        "start is 2009 or later, and horizon from 1 to 100 years after it",
        "start vaut 2009 ou plus, et horizon le suit de 1 à 100 ans",
    )
    return InputError(text, code="invalid-horizon", setting=("start", "horizon"))


def reform_names_repeat() -> InputError:
    text = Phrase("give each reform a name of its own", "donnez à chaque réforme un nom distinct")
    return InputError(text, code="reform-names-repeat", setting="reform")
