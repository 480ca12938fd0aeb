"""The columns whose values point at one person or one claim, and that no notice or report may quote."""

import re
from collections.abc import Iterable, Mapping

from sojourn.records.cells.headers import header_key
from sojourn.records.cells.text import fold
from sojourn.records.cells.vocabulary import HEADERS, LAST_RESORT
from sojourn.records.cells.vocabulary.common import ALWAYS_PERSONAL_WORDS, IMPERSONAL_WORDS, PERSONAL_WORDS
from sojourn.settings.reading import Condition, Reading

_PERSONAL_FIELDS = ("claim_id", "person_id", "employee_id", "birth_date", "salary", "monthly_salary")
# Words are also told apart where no sign parts them, as in "LastName" and "Matricule2024".
_BETWEEN_WORDS = re.compile(r"[\W\d_]+|(?<=[a-zé])(?=[A-ZÉ])")


def is_personal(header: str, renamed: Mapping[str, str]) -> bool:
    """Whether a header is that of an identifier, a name, a date of birth or a salary. `renamed` is `--column`.

    >>> [is_personal(header, {"employee_id": "Clé"}) for header in ("Nom usuel", "clé", "Nom société", "Contrat")]
    [True, True, False, False]
    """
    for field in _PERSONAL_FIELDS:
        spellings = (field, renamed.get(field, field), *HEADERS[field], *LAST_RESORT.get(field, ()))
        if header_key(header) in map(header_key, spellings):
            return True
    words = {fold(word) for word in _BETWEEN_WORDS.split(header)}
    if not words.isdisjoint(map(fold, ALWAYS_PERSONAL_WORDS)):
        return True
    return not words.isdisjoint(map(fold, PERSONAL_WORDS)) and words.isdisjoint(map(fold, IMPERSONAL_WORDS))


def filters_for_a_report(reading: Reading, headers: Iterable[str]) -> list[str]:
    """Each `--where`, without its values if they are personal. It may spell one of the file's `headers` otherwise.

    >>> filters_for_a_report(Reading(where=["nomusuel!=A12,B7", "Contrat=CDI"]), ["Nom usuel", "Contrat"])
    ['nomusuel!=…', 'Contrat=CDI']
    """
    personal_keys = {header_key(header) for header in headers if is_personal(header, reading.column)}
    filters = []
    for text in reading.where:
        condition = Condition.parse(text)
        if header_key(condition.header) in personal_keys or is_personal(condition.header, reading.column):
            filters.append(f"{condition.header}{condition.sign}…")
        else:
            filters.append(text)
    return filters
