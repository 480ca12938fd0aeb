"""Which sheets hold the table, when the user has named none."""

from collections.abc import Sequence

from sojourn.records.cells.headers import WantedColumns
from sojourn.records.files.messages import workbooks as messages
from sojourn.records.files.workbooks.sheet_names import are_yearly
from sojourn.records.files.workbooks.sheets import Sheet

# A sheet of notes may name one field by chance. A sheet that names this many may be a table.
_FIELDS_OF_A_TABLE = 2
# A part of the table may lack an optional column. A summary or a lookup table lacks more than a third of them.
_SHARE_OF_FIELDS = 2 / 3


def choose_sheets(sheets: Sequence[Sheet], file: str, wanted: WantedColumns, *, every_sheet: bool) -> list[Sheet]:
    """The visible sheets that hold the table. There may be several under `every_sheet`, or if they are one a year."""
    with_rows = [sheet for sheet in sheets if sheet.rows_below_header] or sheets
    visible = [sheet for sheet in with_rows if not sheet.is_hidden]
    fullest = _fullest(with_rows)
    if not any(_holds_table_of(sheet, fullest) for sheet in visible):
        raise messages.table_on_hidden_sheet(file, fullest.name, is_main_file=getattr(wanted, "is_main_file", True))

    fullest = _fullest(visible)
    chosen = [sheet for sheet in visible if _holds_table_of(sheet, fullest)]
    if every_sheet:
        return chosen
    if not getattr(wanted, "is_main_file", True):
        # A table of assumptions needs only two columns, so one that has more is no likelier to be the one meant.
        chosen = [sheet for sheet in visible if sheet in chosen or len(sheet.fields) >= _FIELDS_OF_A_TABLE]
    names = [sheet.name for sheet in chosen]
    if len(chosen) == 1 or (wanted.sheet_a_year and are_yearly(names)):
        return chosen
    raise messages.ambiguous_sheet(file, names, is_main_file=getattr(wanted, "is_main_file", True))


def _fullest(sheets: Sequence[Sheet]) -> Sheet:
    """The sheet that names the most fields. Among equals it is a visible one, and then the longest."""
    return max(sheets, key=lambda sheet: (len(sheet.fields), not sheet.is_hidden, sheet.rows_below_header))


def _holds_table_of(sheet: Sheet, fullest: Sheet) -> bool:
    """Whether a sheet names as many fields as the fullest one; or else two thirds of its fields, and at least two."""
    if len(sheet.fields) == len(fullest.fields):
        return True
    shared = len(sheet.fields & fullest.fields)
    return shared >= max(_FIELDS_OF_A_TABLE, _SHARE_OF_FIELDS * len(fullest.fields))
