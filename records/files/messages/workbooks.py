"""What is said of a workbook and of its sheets."""

from collections.abc import Sequence
from typing import NamedTuple

from sojourn.common.errors import InputError, cited, nearest, quoted
from sojourn.common.notices import Notice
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


def ambiguous_sheet(file: str, candidates: Sequence[str], *, example: str, is_main_file: bool) -> InputError:
    """Side tables on several sheets are seldom parts of one table, so only the main file is offered them all."""
    text = Phrase(
        "{file}: the sheets {candidates} could each be the table. Name the one to read, as in {naming}.",
        "{file} : chacune des feuilles {candidates} peut être la table. Nommez celle à lire, par exemple {naming}.",
        file=file,
        candidates=quoted(candidates),
        naming=_naming(file, example, is_main_file),
    )
    if not is_main_file:
        return InputError(text, code="ambiguous-sheet")
    read_all = Phrase(
        "If they are parts of one table, and none repeats another, read them all with --sheet '*'.",
        "Si elles forment une seule table, sans qu'aucune en répète une autre, lisez-les toutes avec --sheet '*'.",
    )
    return InputError(joined(text, read_all), code="ambiguous-sheet", setting="sheet")


def sheets_without_year(file: str, yearly: Sequence[str], others: Sequence[str]) -> InputError:
    text = Phrase(
        "{file}: besides the sheets that are named after a year, {others} could hold the table. To read only the "
        "yearly ones, give them in place of the file: {paths}. To read the others too, name each after its year.",
        "{file} : outre les feuilles nommées d'après une année, la table peut se trouver dans {others}. Pour ne lire "
        "que les feuilles annuelles, donnez-les à la place du fichier : {paths}. Pour lire aussi les autres, nommez "
        "chacune d'après son année.",
        file=file,
        others=quoted(others),
        paths=" ".join(f'"{file}#{sheet}"' for sheet in yearly),
    )
    return InputError(text, code="ambiguous-sheet")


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


def empty_sheet(file: str, sheet: str, others: Sequence[str]) -> InputError:
    if not others:
        return empty_workbook(file)
    text = Phrase(
        "{file}: the sheet '{sheet}' is empty. Name another: {others}.",
        "{file} : la feuille '{sheet}' est vide. Nommez-en une autre : {others}.",
        file=file,
        sheet=sheet,
        others=quoted(others),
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


# What was left out.


class SheetsRead(NamedTuple):
    """The sheets that were read from a workbook of which the user named none."""

    file: str
    sheets: Sequence[str]
    is_main_file: bool


def other_sheets(read: SheetsRead, others: Sequence[str]) -> Notice:
    text = Phrase(
        "{file}: the table was read from {sheets}. Sheets that are unlike it were not read: {others}.",
        "{file} : les données proviennent de {sheets}. Les feuilles de structure différente sont ignorées : {others}.",
        file=read.file,
        sheets=cited(read.sheets),
        others=cited(others),
    )
    return Notice("other-sheets", text, "note", for_client=False)


def sheets_not_read(read: SheetsRead, unread: Sequence[str]) -> Notice:
    """The `unread` sheets are visible, and look like those that were read."""
    text = Phrase(
        "{file}: the table was read from {sheets}, and not from {unread}, which may hold more of its rows.",
        "{file} : les données proviennent de {sheets}. D'autres lignes figurent peut-être dans {unread}, dont il n'est "
        "pas tenu compte.",
        file=read.file,
        sheets=cited(read.sheets),
        unread=cited(unread),
    )
    remedy = Phrase(
        "If so, {read_all}. If not, {confirm}.",
        "Si c'est le cas, {read_all}. Sinon, {confirm}.",
        read_all=_reading_all(read),
        confirm=_confirming(read),
    )
    return Notice("sheet-not-read", text, "serious", remedy=remedy)


def hidden_sheets_not_read(read: SheetsRead, unread: Sequence[str]) -> Notice:
    """Only a warning, since a hidden sheet is often an old copy."""
    text = Phrase(
        "{file}: the table was read from {sheets}. Hidden sheets were not read, though they may hold more of its "
        "rows: {unread}.",
        "{file} : les données proviennent de {sheets}. D'autres lignes figurent peut-être dans des feuilles masquées, "
        "dont il n'est pas tenu compte : {unread}.",
        file=read.file,
        sheets=cited(read.sheets),
        unread=cited(unread),
    )
    remedy = Phrase(
        "If so, unhide them, {read_all}. If not, {confirm}.",
        "Si c'est le cas, affichez-les, {read_all}. Sinon, {confirm}.",
        read_all=_reading_all(read),
        confirm=_confirming(read),
    )
    return Notice("hidden-sheet-not-read", text, remedy=remedy)


def _reading_all(read: SheetsRead) -> Phrase:
    if read.is_main_file:
        return Phrase(
            "head the columns alike, or name any other header with --column, and read every sheet with --sheet '*'",
            "donnez les mêmes en-têtes aux colonnes, ou indiquez les autres par --column, et lisez toutes les feuilles "
            "avec --sheet '*'",
        )
    return Phrase(
        "head the columns alike, and read every sheet as {file}#*",
        "donnez les mêmes en-têtes aux colonnes, et lisez toutes les feuilles en écrivant {file}#*",
        file=read.file,
    )


def _confirming(read: SheetsRead) -> Phrase:
    """How to say that the sheets left out are not wanted. A setting names one sheet, and cannot name several."""
    if len(read.sheets) > 1:
        return Phrase("take them out of the workbook", "retirez-les du classeur")
    naming = _naming(read.file, read.sheets[0], read.is_main_file)
    return Phrase("name the sheet to read: {naming}", "nommez la feuille à lire : {naming}", naming=naming)


_ONE_TABLE_A_SHEET = Phrase(
    "If both belong to the table, put their rows under a single header. If not, move the other to a workbook of its "
    "own.",
    "Si les deux font partie de la table, mettez leurs lignes sous un seul en-tête. Sinon, déplacez l'autre dans un "
    "classeur à part.",
)


def table_above(file: str, sheet: str, header_line: int) -> Notice:
    text = Phrase(
        "{file}, sheet '{sheet}': the table was read from row {line}. The rows above look like another table of the "
        "same kind, and were not read.",
        "{file}, feuille « {sheet} » : les données sont lues à partir de la ligne {line}. Les lignes précédentes, qui "
        "semblent former un autre tableau de même nature, ne sont pas prises en compte.",
        file=file,
        sheet=sheet,
        line=str(header_line),
    )
    return Notice("second-table", text, "serious", remedy=_ONE_TABLE_A_SHEET)


def table_beside(file: str, sheet: str) -> Notice:
    text = Phrase(
        "{file}, sheet '{sheet}': beside the table, beyond an empty column, there seems to be another of the same "
        "kind, which was not read.",
        "{file}, feuille « {sheet} » : un second tableau de même nature semble figurer à côté du premier, après une "
        "colonne vide. Il n'est pas pris en compte.",
        file=file,
        sheet=sheet,
    )
    return Notice("second-table", text, "serious", remedy=_ONE_TABLE_A_SHEET)


def table_below(file: str, sheet: str, header_line: int) -> Notice:
    text = Phrase(
        "{file}, sheet '{sheet}': row {line} heads a second table, with other columns. Its rows were read under the "
        "headers of the first.",
        "{file}, feuille « {sheet} » : un second tableau, aux colonnes différentes, commence à la ligne {line}. Ses "
        "lignes ont été lues sous les en-têtes du premier.",
        file=file,
        sheet=sheet,
        line=str(header_line),
    )
    return Notice("second-table", text, "serious", remedy=_ONE_TABLE_A_SHEET)


def formulas_without_value(file: str, sheet: str, columns: Sequence[str]) -> Notice:
    """It is not for the client: the rows that such a cell rejects are told of on their own."""
    text = Phrase(
        "{file}, sheet '{sheet}': formulas under {columns} have no stored result, and are read as #ERROR!.",
        "{file}, feuille '{sheet}' : sous {columns}, des formules n'ont pas de résultat enregistré, et sont lues "
        "comme #ERROR!.",
        file=file,
        sheet=sheet,
        columns=quoted(columns),
    )
    remedy = Phrase(
        "Open the workbook in a spreadsheet, recalculate all of it (Ctrl+Alt+F9 in Excel, Ctrl+Shift+F9 in "
        "LibreOffice), and save it.",
        "Ouvrez le classeur dans un tableur, recalculez-le en entier (Ctrl+Alt+F9 dans Excel, Ctrl+Maj+F9 dans "
        "LibreOffice), puis enregistrez-le.",
    )
    return Notice("formula-without-value", text, "note", remedy=remedy, for_client=False)
