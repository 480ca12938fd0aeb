"""A workbook's sheets, each recognised apart; and the shortest way for a study to name those of one step."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from sojourn.common.errors import InputError
from sojourn.common.files import MAX_BYTES, read_bytes
from sojourn.records.cells.headers import WantedColumns
from sojourn.records.files import magic_bytes
from sojourn.records.files.sources import ALL_SHEETS, open_grid, split_sheet
from sojourn.settings.reading import Reading
from sojourn.workbench.drafting.recognised import Recognised
from sojourn.workbench.drafting.recognising import recognise
from sojourn.workbench.steps.step import Step

# A part of a table may lack an optional column. A summary or a list of leavers lacks more than a third of them.
_SHARE_OF_FIELDS = 2 / 3


class Contents(NamedTuple):
    """The `tables` that a file holds, and its `unknown_sheets`, each as book.xlsx#sheet."""

    tables: list[Recognised]
    unknown_sheets: list[Path]


class Named(NamedTuple):
    """The `file` key of a step, and whether it needs sheet = "*"."""

    files: list[Path]
    every_sheet: bool


def contents_of(path: Path, reading: Reading) -> Contents:
    """Recognise each visible sheet of a workbook, unless the user has chosen one; or else the file as a whole."""
    tables = []
    sheets = _sheets_to_recognise(path, reading)
    for sheet in sheets:
        with suppress(InputError):
            tables.append(recognise(sheet, reading))
    if not tables:
        return Contents([recognise(path, reading)], [])
    tables = [table for table in tables if not _is_a_digest(table, tables)]
    recognised = {table.path for table in tables}
    return Contents(tables, [sheet for sheet in sheets if sheet not in recognised])


def _sheets_to_recognise(path: Path, reading: Reading) -> list[Path]:
    file, sheet = split_sheet(path)
    if (sheet or reading.sheet) not in (None, ALL_SHEETS) or not _is_workbook(file):
        return []
    from sojourn.records.files.workbooks import visible_sheets

    names = visible_sheets(read_bytes(file, MAX_BYTES), file.name)
    return [file.with_name(f"{file.name}#{name}") for name in names] if len(names) > 1 else []


def _is_workbook(file: Path) -> bool:
    """A file that cannot be opened is left for its reader to refuse."""
    try:
        with file.open("rb") as stream:
            return stream.read(max(map(len, magic_bytes.WORKBOOKS))).startswith(magic_bytes.WORKBOOKS)
    except OSError:
        return False


def _is_a_digest(table: Recognised, tables: Sequence[Recognised]) -> bool:
    """Whether a sheet has few of the columns of another that holds the same kind of records."""
    alike = [other for other in tables if set(other.kind.fields) == set(table.kind.fields)]
    return bool(table.step) and len(table.columns) < _SHARE_OF_FIELDS * max(len(other.columns) for other in alike)


def named_briefly(step: Step[Any], extracts: Sequence[Recognised], columns: dict[str, str]) -> Named:
    """Name a workbook in place of its sheets, if the step would then read those sheets and no other.

    A single sheet among several is always named, so that the study says which it is.
    """
    by_file: dict[Path, list[Path]] = {}
    for extract in extracts:
        by_file.setdefault(split_sheet(extract.path).path, []).append(extract.path)
    wanted = WantedColumns(list(dict.fromkeys([*step.usual_fields, *columns])), columns, step.sheet_a_year)
    files = []
    every_sheet = False
    for file, paths in by_file.items():
        sheets = {split_sheet(path).sheet for path in paths}
        if len(paths) > 1 and _sheets_read(file, wanted, None) == sheets:
            files.append(file)
        elif len(paths) > 1 and len(by_file) == 1 and _sheets_read(file, wanted, ALL_SHEETS) == sheets:
            files.append(file)
            every_sheet = True
        else:
            files += paths
    return Named(files, every_sheet)


def _sheets_read(file: Path, wanted: WantedColumns, sheet: str | None) -> set[str | None]:
    try:
        return {origin.sheet for origin in open_grid(file, wanted, Reading(sheet=sheet)).grid.origins}
    except InputError:
        return set()
