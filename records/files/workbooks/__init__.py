"""Excel and OpenDocument workbooks. See docs/workbooks.md."""

from sojourn.records.files.named_years import year_of_sheet
from sojourn.records.files.workbooks.reading import read_workbook, visible_sheets

__all__ = ["read_workbook", "visible_sheets", "year_of_sheet"]
