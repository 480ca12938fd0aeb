"""What the sheets of an xls workbook show, which another library reads."""

import io

import xlrd

from sojourn.records.files.workbooks.appearance import (
    LEAST_HEIGHT,
    TWIPS_IN_A_POINT,
    Appearance,
    Area,
    notable_styles,
)
from sojourn.settings.reading import DateOrigin


class Xls:
    """A workbook of Excel 97 to 2003."""

    def __init__(self, data: bytes) -> None:
        self._book = xlrd.open_workbook(file_contents=data, on_demand=True, formatting_info=True, logfile=io.StringIO())

    @property
    def date_origin(self) -> DateOrigin:
        return "excel-1904" if self._book.datemode else "excel"

    def appearance(self, sheet: str, *, percentages: bool) -> Appearance:
        """What a sheet shows, from the type and the style of each cell."""
        codes = {number: each.format_str or "" for number, each in self._book.format_map.items()}
        styles = notable_styles([style.format_key for style in self._book.xf_list], codes, percentages=percentages)
        content = self._book.sheet_by_name(sheet)
        appearance = Appearance()
        for row in range(content.nrows):
            for column, cell_type in enumerate(content.row_types(row)):
                if cell_type == xlrd.XL_CELL_ERROR:
                    appearance.errors.append(Area.of_cell(row, column))
                elif styles and content.cell_xf_index(row, column) in styles:
                    appearance.styled.append((Area.of_cell(row, column), styles[content.cell_xf_index(row, column)]))

        for row, layout in content.rowinfo_map.items():
            # A height counts only if it was set by hand, which xlrd calls a mismatch with the font's.
            is_flat = layout.height_mismatch and layout.height < LEAST_HEIGHT * TWIPS_IN_A_POINT
            if layout.hidden or is_flat:
                appearance.hidden_rows.append(range(row, row + 1))
        for top, row_after, left, column_after in content.merged_cells:
            appearance.merged.append(Area(top, left, row_after - 1, column_after - 1))
        self._book.unload_sheet(sheet)
        return appearance
