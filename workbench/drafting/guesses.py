"""Guesses for what a file leaves open, such as the order of day and month.

A run never guesses. `check` does, after reporting an error, in order to read on. `init` writes the guess in the study,
on a line marked CHECK.
"""

from sojourn.common.errors import InputError
from sojourn.settings.reading import Reading

GUESSES = {
    "date_order": "dmy",
    "century_start": 1935,
    "date_origin": "excel",
    "time_zone": "Europe/Paris",
    "decimal": "point",
    "frequency": "year",
}


def setting_to_guess(error: InputError, reading: Reading) -> str | None:
    """The first setting that would cure this error, has a guess, and is not set yet."""
    for key in GUESSES:
        if key in error.settings and key in type(reading).model_fields and getattr(reading, key) is None:
            return key
    return None
