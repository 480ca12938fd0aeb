"""Which sheets hold the table, when the user has named none."""

from collections.abc import Sequence

from sojourn.records.cells.headers import WantedColumns
from sojourn.records.files.messages import workbooks as messages
from sojourn.records.files.named_years import year_of_sheet
from sojourn.records.files.sheet_names import are_yearly
from sojourn.records.files.workbooks.sheets import FIELDS_OF_A_TABLE, Sheet


def choose_sheets(sheets: Sequence[Sheet], file: str, wanted: WantedColumns, *, every_sheet: bool) -> list[Sheet]:
    """The visible sheets that hold the table. There may be several under `every_sheet`, or if they are one a year."""
    with_rows = [sheet for sheet in sheets if sheet.rows_below_header] or sheets
    visible = [sheet for sheet in with_rows if not sheet.is_hidden]
    fullest = _fullest(with_rows)
    if not any(fullest.has_table_of(sheet.fields) for sheet in visible):
        raise messages.table_on_hidden_sheet(file, fullest.name, is_main_file=wanted.is_main_file)

    fullest = _fullest(visible)
    chosen = [sheet for sheet in visible if fullest.has_table_of(sheet.fields)]
    if every_sheet:
        return chosen
    if not wanted.is_main_file:
        # A table of assumptions needs only two columns, so one that has more is no likelier to be the one meant.
        chosen = [sheet for sheet in visible if sheet in chosen or len(sheet.fields) >= FIELDS_OF_A_TABLE]
    names = [sheet.name for sheet in chosen]
    if len(chosen) == 1 or (wanted.sheet_a_year and are_yearly(names)):
        return chosen
    yearly = [name for name in names if year_of_sheet(name)]
    if wanted.sheet_a_year and len(yearly) > 1 and are_yearly(yearly):
        raise messages.sheets_without_year(file, yearly, [name for name in names if name not in yearly])
    latest = max(names, key=lambda name: year_of_sheet(name) or 0)
    raise messages.ambiguous_sheet(file, names, example=latest, is_main_file=wanted.is_main_file)


def _fullest(sheets: Sequence[Sheet]) -> Sheet:
    """The sheet that names the most fields. Among equals it is a visible one, and then the longest."""
    return max(sheets, key=lambda sheet: (len(sheet.fields), not sheet.is_hidden, sheet.rows_below_header))
