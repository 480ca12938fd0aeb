"""What is said of a workbook and of its sheets."""

from collections.abc import Sequence

from sojourn.common.errors import InputError, nearest, quoted
from sojourn.common.phrases import Phrase

_GIGABYTE = 2**30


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
