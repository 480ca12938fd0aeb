"""What is said of numbers that can be read in two ways."""

from sojourn.common.errors import InputError
from sojourn.common.phrases import Phrase, Text


def ambiguous_decimal(place: Text) -> InputError:
    text = Phrase(
        "{place} may hold decimals or thousands, and the file does not settle it. Give --decimal point or --decimal "
        "comma.",
        "{place} peut contenir des décimales ou des milliers, et le fichier ne tranche pas. Indiquez --decimal point "
        "ou --decimal comma.",
        place=place,
    )
    return InputError(text, code="ambiguous-decimal", setting="decimal")
