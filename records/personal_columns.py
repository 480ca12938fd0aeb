"""The columns whose values point at one person or one claim, and that no notice or report may quote."""

import re
from collections.abc import Mapping

from sojourn.records.cells.headers import header_key
from sojourn.records.cells.text import fold
from sojourn.records.cells.vocabulary import HEADERS, LAST_RESORT
from sojourn.records.cells.vocabulary.common import IMPERSONAL_WORDS, PERSONAL_WORDS
from sojourn.settings.reading import Condition, Reading

_PERSONAL_FIELDS = ("claim_id", "person_id", "employee_id", "birth_date", "salary", "monthly_salary")


def is_personal(header: str, renamed: Mapping[str, str]) -> bool:
    """Whether a header is that of an identifier, a name, a date of birth or a salary. `renamed` is `--column`.

    >>> [is_personal(header, {"employee_id": "Clé"}) for header in ("Nom usuel", "clé", "Nom société", "Contrat")]
    [True, True, False, False]
    """
    for field in _PERSONAL_FIELDS:
        spellings = (field, renamed.get(field, field), *HEADERS[field], *LAST_RESORT.get(field, ()))
        if header_key(header) in map(header_key, spellings):
            return True
    words = {fold(word) for word in re.split(r"[\W_]+", header)}
    return not words.isdisjoint(map(fold, PERSONAL_WORDS)) and words.isdisjoint(map(fold, IMPERSONAL_WORDS))


def filters_for_a_report(reading: Reading) -> list[str]:
    """Each `--where`, without its values if they are personal.

    >>> filters_for_a_report(Reading(where=["Matricule!=A12,B7", "Contrat=CDI"]))
    ['Matricule!=…', 'Contrat=CDI']
    """
    filters = []
    for text in reading.where:
        condition = Condition.parse(text)
        if is_personal(condition.header, reading.column):
            filters.append(f"{condition.header}{condition.sign}…")
        else:
            filters.append(text)
    return filters
