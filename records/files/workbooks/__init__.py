"""Excel and OpenDocument workbooks. See docs/workbooks.md."""

from sojourn.records.files.workbooks.reading import read_workbook, visible_sheets
from sojourn.records.files.workbooks.sheet_names import year_of_sheet

__all__ = ["read_workbook", "visible_sheets", "year_of_sheet"]
