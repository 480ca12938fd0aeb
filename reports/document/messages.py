"""The errors of rendering a document."""

from sojourn.common.errors import InputError
from sojourn.common.phrases import Phrase


def too_many_rows_for_excel() -> InputError:
    text = Phrase(
        "The tables have more rows than an Excel sheet. Use the CSV files.",
        "Les tables ont plus de lignes qu'une feuille Excel. Utilisez les fichiers CSV.",
    )
    return InputError(text, code="too-many-rows-for-excel")
