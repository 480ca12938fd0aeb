"""Guessing which column holds a field, where no usual header says so or where several do."""

import re
from collections.abc import Sequence

from sojourn.records.cells.text import fold
from sojourn.records.hints import HINTS, LEAVER_FLAG, Hint, fits, is_doubtful

__all__ = ["HINTS", "LEAVER_FLAG", "Hint", "fits", "is_doubtful", "likeliest"]

# Where several columns bear the header of a field, the one whose own header holds these letters is the likeliest.
_LIKELIEST = {
    "salary": ("total|ensemble", "reference", "brut|gross"),
    "monthly_salary": ("total|ensemble", "reference", "brut|gross"),
    "hire_date": ("ancien|senior|dda", "groupe"),
    "birth_date": ("salarie|agent|employee|assure",),
    "employee_id": ("matric",),
    "category": ("csp|categor",),
    "sex": ("sex",),
}


def likeliest(field: str, headers: Sequence[str]) -> str | None:
    """The one of these headers that a colleague would take for the field; None if two colleagues could differ.

    >>> likeliest("salary", ["Salaire / Base", "Salaire / Total"]), likeliest("salary", ["Salaire 1", "Salaire 2"])
    ('Salaire / Total', None)
    """
    for letters in _LIKELIEST.get(field, ()):
        matching = [header for header in headers if re.search(letters, fold(header))]
        if len(matching) == 1:
            return matching[0]
    return None
