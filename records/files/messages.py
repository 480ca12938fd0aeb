"""Why a file cannot be opened, in English and French. A library's own error is quoted in its English."""

from collections.abc import Sequence
from pathlib import Path

from sojourn.common.errors import InputError, nearest, quoted
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase

_MEGABYTE = 2**20
_GIGABYTE = 2**30
_TOML_KINDS_IN_FRENCH = {"study": "d'étude", "basis": "d'hypothèses", "scenario": "de scénario"}


def unreadable_file(path: Path, error: Exception) -> InputError:
    text = Phrase(
        "{path} cannot be read ({error}).", "{path} ne peut pas être lu ({error}).", path=str(path), error=str(error)
    )
    return InputError(text, code="file-unreadable")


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


def read_as_windows_1252(file: str) -> Notice:
    text = Phrase(
        "{file} is not UTF-8 and was read as Windows-1252. If accents look wrong, give --encoding.",
        "{file} n'est pas en UTF-8 et a été lu en Windows-1252. Si les accents sont faux, donnez --encoding.",
        file=file,
    )
    return Notice("encoding", text, "note")


def invalid_byte(file: str, line: int, byte: int, codec: str) -> InputError:
    text = Phrase(
        "{file}, line {line}: byte {byte} is not valid {codec}. The file mixes encodings or is not text. Save it "
        "again as UTF-8, or name its encoding with --encoding.",
        "{file}, ligne {line} : l'octet {byte} n'est pas valide en {codec}. Le fichier mêle des encodages, ou n'est "
        "pas du texte. Réenregistrez-le en UTF-8, ou nommez son encodage par --encoding.",
        file=file,
        line=str(line),
        byte=f"0x{byte:02X}",
        codec=codec,
    )
    return InputError(text, code="invalid-encoding", setting="encoding")


def empty_file(file: str) -> InputError:
    text = Phrase("{file} is empty. Extract it again.", "{file} est vide. Refaites l'extraction.", file=file)
    return InputError(text, code="empty-file")


def quote_left_open(file: str, line: int) -> InputError:
    text = Phrase(
        '{file}, line {line}: a quotation mark (") opens a cell that swallows the next rows, or the cell is longer '
        "than 131,072 characters. Close or remove the mark.",
        '{file}, ligne {line} : un guillemet (") ouvre une cellule qui absorbe les lignes suivantes, ou la cellule '
        "dépasse 131 072 caractères. Fermez ou retirez ce guillemet.",
        file=file,
        line=str(line),
    )
    return InputError(text, code="quote-left-open")


def damaged_parquet(file: str, error: Exception) -> InputError:
    text = Phrase(
        "{file} cannot be read as Parquet ({error}). Extract it again.",
        "{file} ne peut pas être lu comme un fichier Parquet ({error}). Refaites l'extraction.",
        file=file,
        error=str(error),
    )
    return InputError(text, code="damaged-parquet")


def unreadable_sas(file: str, error: Exception) -> InputError:
    text = Phrase(
        "{file} cannot be read as a SAS table ({error}). Give its --encoding, or export it as CSV.",
        "{file} ne peut pas être lu comme une table SAS ({error}). Donnez son --encoding, ou exportez-le en CSV.",
        file=file,
        error=str(error),
    )
    return InputError(text, code="unreadable-sas", setting="encoding")


def not_a_workbook(file: str, sheet: str) -> InputError:
    text = Phrase(
        "{file} is not a workbook, so it has no sheet '{sheet}'. Remove --sheet.",
        "{file} n'est pas un classeur, et n'a donc pas de feuille '{sheet}'. Retirez --sheet.",
        file=file,
        sheet=sheet,
    )
    return InputError(text, code="not-a-workbook", setting="sheet")


def damaged_workbook(file: str, error: Exception) -> InputError:
    text = Phrase(
        "{file} cannot be opened as a workbook ({error}). If it is a zip archive, unpack it; if it has a password, "
        "save it without one.",
        "{file} ne peut pas être ouvert comme un classeur ({error}). Si c'est une archive zip, décompressez-la ; s'il "
        "a un mot de passe, enregistrez-le sans.",
        file=file,
        error=str(error),
    )
    return InputError(text, code="damaged-workbook")


def workbook_too_large(file: str, max_bytes: int) -> InputError:
    text = Phrase(
        "{file} unpacks to more than the limit of {limit} GB. Save the sheet as CSV.",
        "{file} dépasse, une fois décompressé, la limite de {limit} Go. Enregistrez la feuille en CSV.",
        file=file,
        limit=max_bytes // _GIGABYTE,
    )
    return InputError(text, code="unpacks-too-large")


def unknown_sheet(file: str, sheet: str, sheets: Sequence[str]) -> InputError:
    text = Phrase(
        "{file} has no sheet '{sheet}'.{suggestion} Its sheets are {sheets}.",
        "{file} n'a pas de feuille '{sheet}'.{suggestion} Ses feuilles sont {sheets}.",
        file=file,
        sheet=sheet,
        suggestion=nearest(sheet, sheets),
        sheets=quoted(sheets),
    )
    return InputError(text, code="unknown-sheet", setting="sheet")


def ambiguous_sheet(file: str, candidates: Sequence[str]) -> InputError:
    text = Phrase(
        "{file}: the sheets {candidates} could each be the table. Choose one with --sheet, or, for any file but the "
        "main one, as {file}#SHEET.",
        "{file} : chacune des feuilles {candidates} peut être la table. Choisissez par --sheet ou, pour tout autre "
        "fichier que le principal, en écrivant {file}#FEUILLE.",
        file=file,
        candidates=quoted(candidates),
    )
    return InputError(text, code="ambiguous-sheet", setting="sheet")


def empty_sheet(file: str, sheet: str) -> InputError:
    text = Phrase(
        "{file}: the sheet '{sheet}' is empty.", "{file} : la feuille '{sheet}' est vide.", file=file, sheet=sheet
    )
    return InputError(text, code="empty-sheet", setting="sheet")


def sheet_too_large(file: str, sheet: str, max_cells: int) -> InputError:
    text = Phrase(
        "{file}: the sheet '{sheet}' spans more than {limit} cells. Save it as CSV.",
        "{file} : la feuille '{sheet}' s'étend sur plus de {limit} cellules. Enregistrez-la en CSV.",
        file=file,
        sheet=sheet,
        limit=max_cells,
    )
    return InputError(text, code="sheet-too-large")


def invalid_toml(file: str, error: Exception) -> InputError:
    text = Phrase(
        "{file} is not valid TOML: {error}. Text goes in straight quotes, with / in paths; a rate is written 0.035, "
        "with a point and no % sign.",
        "{file} n'est pas du TOML valide : {error}. Un texte s'écrit entre guillemets droits, avec / dans les chemins "
        "; un taux s'écrit 0.035, avec un point et sans signe %.",
        file=file,
        error=str(error),
    )
    return InputError(text, code="invalid-toml")


def format_not_a_number(file: str, known_format: int) -> InputError:
    text = Phrase(
        "{file}: write format = {format}, a number with no quotes.",
        "{file} : écrivez format = {format}, un nombre sans guillemets.",
        file=file,
        format=str(known_format),
    )
    return InputError(text, code="invalid-format", setting="format")


def unknown_format(file: str, kind: str, found_format: int, known_format: int) -> InputError:
    text = Phrase(
        "{file} is in {kind} format {found}; this Sojourn reads format {known}. Upgrade it.",
        "{file} est au format {kind} {found} ; cette version de Sojourn lit le format {known}. Mettez-la à jour.",
        file=file,
        kind=Phrase(kind, _TOML_KINDS_IN_FRENCH.get(kind, "de paramètres")),
        found=str(found_format),
        known=str(known_format),
    )
    return InputError(text, code="unknown-format")
