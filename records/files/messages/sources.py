"""What is said of a file that cannot be opened, or is too large."""

from collections.abc import Sequence

from sojourn.common.errors import InputError, cited, quoted
from sojourn.common.field_names import field_title
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.records.messages.places import cited_fields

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


def not_a_workbook(file: str, sheet: str, *, in_path: bool) -> InputError:
    """The sheet is named `in_path`, after a #, or else by the flag."""
    text = Phrase(
        "{file} is not a workbook, so it has no sheet '{sheet}'. Remove {naming}.",
        "{file} n'est pas un classeur, et n'a donc pas de feuille '{sheet}'. Retirez {naming}.",
        file=file,
        sheet=sheet,
        naming=f"#{sheet}" if in_path else "--sheet",
    )
    return InputError(text, code="not-a-workbook", setting=None if in_path else "sheet")


def no_file() -> InputError:
    return InputError(Phrase("The list of files is empty.", "La liste des fichiers est vide."), code="no-file")


def given_twice(name: str) -> InputError:
    text = Phrase(
        "{name} is given twice, or is a copy of another of the files, so its rows would count twice. Give it once.",
        "{name} est donné deux fois, ou est la copie d'un autre des fichiers : ses lignes compteraient double. Ne le "
        "donnez qu'une fois.",
        name=name,
    )
    return InputError(text, code="file-given-twice")


def header_on_two_rows(file: str, headers: Sequence[str]) -> Notice:
    text = Phrase(
        "{file}: the header takes two rows, which are read together as {headers}.",
        "{file} : l'en-tête occupe deux lignes, réunies en {headers}.",
        file=file,
        headers=quoted(headers),
    )
    return Notice("two-row-header", text, "note", for_client=False)


def column_partly_absent(
    name: str, header: str, lacking: Sequence[str], own_headers: Sequence[str], *, is_expected: bool
) -> Notice:
    """The origins `lacking` a field have `own_headers` that the others lack, one of which may be that field."""
    text = Phrase(
        "There is no column {header} in {lacking}, so the {name} is read as empty there.",
        "La colonne {header} est absente de {lacking} : cette donnée ({name}) y est considérée comme non renseignée.",
        name=field_title(name),
        header=cited_fields(header),
        lacking=cited(lacking),
    )
    if not own_headers:
        return Notice("column-partly-absent", text, "note" if is_expected else "warning")
    remedy = Phrase(
        'If it is one of {own_headers}, name it, as in --column "{name}={example}".',
        "Si c'est l'une des colonnes {own_headers}, désignez-la, par exemple avec --column \"{name}={example}\".",
        name=name,
        own_headers=quoted(own_headers),
        example=str(own_headers[0]),
    )
    return Notice("column-partly-absent", text, "serious", remedy=remedy)
