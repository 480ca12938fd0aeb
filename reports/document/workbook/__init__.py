"""Excel workbooks. Numbers are numbers at full precision; text is text, never a formula. See docs/excel.md."""

from sojourn.reports.document.workbook.report import workbook

__all__ = ["workbook"]
