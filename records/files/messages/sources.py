"""What is said of a file that cannot be opened, or is too large."""

from sojourn.common.errors import InputError
from sojourn.common.phrases import Phrase

_MEGABYTE = 2**20


def not_a_table(file: str) -> InputError:
    text = Phrase(
        "{file} is not a table that can be read. Save it as CSV, xlsx, ods, Parquet or SAS.",
        "{file} n'est pas une table lisible. Enregistrez-le en CSV, xlsx, ods, Parquet ou SAS.",
        file=file,
    )
    return InputError(text, code="not-a-table")


def table_too_large(file: str, *, rows: int, columns: int, max_rows: int, max_columns: int) -> InputError:
    text = Phrase(
        "{file} has {rows} rows and {columns} columns; the limits are {max_rows} and {max_columns}. Extract fewer, or "
        "split the file by segment.",
        "{file} compte {rows} lignes et {columns} colonnes ; les limites sont {max_rows} et {max_columns}. Réduisez "
        "l'extraction, ou découpez le fichier par segment.",
        file=file,
        rows=rows,
        columns=columns,
        max_rows=max_rows,
        max_columns=max_columns,
    )
    return InputError(text, code="table-too-large")


def gzip_too_large(file: str, max_bytes: int) -> InputError:
    text = Phrase(
        "{file} unpacks to more than the limit of {limit} MB.",
        "{file} dépasse, une fois décompressé, la limite de {limit} Mo.",
        file=file,
        limit=max_bytes // _MEGABYTE,
    )
    return InputError(text, code="unpacks-too-large")


def damaged_gzip(file: str, error: Exception) -> InputError:
    text = Phrase(
        "{file} is a damaged gzip file ({error}). Copy or compress it again.",
        "{file} est un fichier gzip endommagé ({error}). Copiez-le ou compressez-le de nouveau.",
        file=file,
        error=str(error),
    )
    return InputError(text, code="damaged-gzip")


def not_a_workbook(file: str, sheet: str) -> InputError:
    text = Phrase(
        "{file} is not a workbook, so it has no sheet '{sheet}'. Remove --sheet.",
        "{file} n'est pas un classeur, et n'a donc pas de feuille '{sheet}'. Retirez --sheet.",
        file=file,
        sheet=sheet,
    )
    return InputError(text, code="not-a-workbook", setting="sheet")
