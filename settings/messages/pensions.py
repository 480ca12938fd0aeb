"""Refusals of a scheme's legislation, and of the settings of `sojourn pension`."""

from sojourn.common.errors import InputError
from sojourn.common.phrases import Phrase


def not_a_quarterly_rate() -> InputError:
    text = Phrase(
        "write a fraction up to 0.04, such as 0.0125", "écrivez une fraction d'au plus 0.04, par exemple 0.0125"
    )
    return InputError(text, code="invalid-rate")


def not_a_french_age() -> InputError:
    text = Phrase("write an age from 50 to 70", "écrivez un âge de 50 à 70")
    return InputError(text, code="invalid-age")


def not_an_oasdi_age() -> InputError:
    text = Phrase("write an age from 62 to 70", "écrivez un âge de 62 à 70")
    return InputError(text, code="invalid-age")


def not_quarters() -> InputError:
    text = Phrase("write quarters, from 100 to 220", "écrivez un nombre de trimestres, de 100 à 220")
    return InputError(text, code="invalid-quarters")


def not_a_multiple() -> InputError:
    text = Phrase("write from 0.1 to 1,000", "écrivez un nombre de 0.1 à 1000")
    return InputError(text, code="invalid-multiple")


def scenario_and_rates() -> InputError:
    text = Phrase(
        "give --scenario, or --wage-growth and --inflation, not both",
        "donnez --scenario, ou bien --wage-growth et --inflation, mais pas les deux",
    )
    return InputError(text, code="conflicting-settings", setting=("scenario", "wage_growth", "inflation"))
