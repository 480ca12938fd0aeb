"""What is said of text files, and of Parquet and SAS tables."""

from pathlib import Path

from sojourn.common.errors import InputError
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase


def unreadable_file(path: Path, error: Exception) -> InputError:
    text = Phrase(
        "{path} cannot be read ({error}).", "{path} ne peut pas être lu ({error}).", path=str(path), error=str(error)
    )
    return InputError(text, code="file-unreadable")


def read_as_windows_1252(file: str) -> Notice:
    text = Phrase(
        "{file} is not UTF-8 and was read as Windows-1252.",
        "{file} n'est pas en UTF-8 et a été lu en Windows-1252.",
        file=file,
    )
    remedy = Phrase("If accents look wrong, give --encoding.", "Si les accents sont mal rendus, indiquez --encoding.")
    return Notice("encoding", text, "note", remedy=remedy, for_client=False)


def invalid_byte(file: str, line: int, byte: int, codec: str) -> InputError:
    text = Phrase(
        "{file}, line {line}: byte {byte} is not valid {codec}. The file has another encoding, or is not text. "
        "Save it again as UTF-8, or name its encoding with --encoding.",
        "{file}, ligne {line} : l'octet {byte} n'est pas valide en {codec}. Le fichier a un autre encodage, ou "
        "n'est pas du texte. Réenregistrez-le en UTF-8, ou nommez son encodage par --encoding.",
        file=file,
        line=str(line),
        byte=f"0x{byte:02X}",
        codec=codec,
    )
    return InputError(text, code="invalid-encoding", setting="encoding")


def mixed_encodings(file: str, line: int, byte: int, codec: str) -> InputError:
    text = Phrase(
        "{file}, line {line}: byte {byte} is not valid {codec}, though the file is in that encoding elsewhere. It "
        "mixes two. Extract it again in one, or correct the accents of such lines and save it as UTF-8.",
        "{file}, ligne {line} : l'octet {byte} n'est pas valide en {codec}, qui est pourtant l'encodage du reste du "
        "fichier. Refaites l'extraction dans un seul encodage, ou corrigez les accents de ces lignes et enregistrez-le "
        "en UTF-8.",
        file=file,
        line=str(line),
        byte=f"0x{byte:02X}",
        codec=codec,
    )
    return InputError(text, code="invalid-encoding")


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
        "{file} cannot be read as a SAS table ({error}). If it has accents, give its --encoding, such as "
        "cp1252. Otherwise export it as CSV.",
        "{file} ne peut pas être lu comme une table SAS ({error}). S'il a des accents, donnez son --encoding, "
        "tel que cp1252. Sinon, exportez-le en CSV.",
        file=file,
        error=str(error),
    )
    return InputError(text, code="unreadable-sas", setting="encoding")
