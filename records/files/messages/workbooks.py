"""What is said of a workbook and of its sheets."""

from collections.abc import Sequence

from sojourn.common.errors import InputError, nearest, quoted
from sojourn.common.phrases import Phrase, joined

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


def _naming(file: str, sheet: str, is_main_file: bool) -> str:
    """What the user writes to have this sheet read. `--sheet` does not reach a file beside the main one."""
    if is_main_file:
        return f'--sheet "{sheet}"'
    return f"{file}#{sheet}"


def ambiguous_sheet(file: str, candidates: Sequence[str], *, is_main_file: bool) -> InputError:
    text = Phrase(
        "{file}: the sheets {candidates} could each be the table. Name the one to read, as in {naming}.",
        "{file} : chacune des feuilles {candidates} peut être la table. Nommez celle à lire, par exemple {naming}.",
        file=file,
        candidates=quoted(candidates),
        naming=_naming(file, candidates[-1], is_main_file),
    )
    if not is_main_file:
        return InputError(text, code="ambiguous-sheet")
    read_all = Phrase(
        "If they are parts of one table, and none repeats another, read them all with --sheet '*'.",
        "Si elles forment une seule table, sans qu'aucune en répète une autre, lisez-les toutes avec --sheet '*'.",
    )
    return InputError(joined(text, read_all), code="ambiguous-sheet", setting="sheet")


def table_on_hidden_sheet(file: str, sheet: str, *, is_main_file: bool) -> InputError:
    text = Phrase(
        "{file}: the sheet '{sheet}' has the headers of the table, but it is hidden, and may be out of date. To read "
        "it, write {naming}. To read a visible sheet, name it in the same way.",
        "{file} : la feuille '{sheet}' a les en-têtes de la table, mais elle est masquée, et peut-être périmée. Pour "
        "la lire, écrivez {naming}. Pour lire une feuille visible, nommez-la de la même façon.",
        file=file,
        sheet=sheet,
        naming=_naming(file, sheet, is_main_file),
    )
    return InputError(text, code="table-on-hidden-sheet", setting="sheet" if is_main_file else None)


def empty_workbook(file: str) -> InputError:
    text = Phrase("{file}: every sheet is empty.", "{file} : toutes les feuilles sont vides.", file=file)
    return InputError(text, code="empty-sheet")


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
