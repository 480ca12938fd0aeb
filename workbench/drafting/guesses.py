"""Guesses for what a file leaves open, such as the order of day and month.

A run never guesses. `init` and `check` do, after saying so, in order to read on and report the rest.
"""

from sojourn.common.errors import InputError
from sojourn.settings.reading import Reading

GUESSES = {"date_order": "dmy", "century_start": 1935, "date_origin": "excel", "decimal": "point"}


def setting_to_guess(error: InputError, reading: Reading) -> str | None:
    """The first setting that would cure this error, has a guess, and is not set yet."""
    for key in GUESSES:
        if key in error.settings and getattr(reading, key) is None:
            return key
    return None
