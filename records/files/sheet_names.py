"""What the name of a sheet says."""

from collections.abc import Sequence

from sojourn.records.cells.text import fold
from sojourn.records.files.messages import workbooks as messages
from sojourn.records.files.named_years import year_of_sheet


def are_yearly(sheets: Sequence[str]) -> bool:
    """Whether each of these sheets is named after a year of its own."""
    years = {year_of_sheet(sheet) for sheet in sheets}
    return None not in years and len(years) == len(sheets)


def sheet_called(sheet: str, sheets: Sequence[str], file: str) -> str:
    """The sheet of that very name; or else the only one that has it but for case, accents and punctuation."""
    if sheet in sheets:
        return sheet
    alike = [other for other in sheets if fold(other) == fold(sheet)]
    if len(alike) != 1:
        raise messages.unknown_sheet(file, sheet, sheets)
    return alike[0]
