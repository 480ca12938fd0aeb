"""A chart of a document as Excel's own charts, one for each panel, above the cells that they are drawn from."""

import math
from dataclasses import dataclass

from xlsxwriter.chart import Chart as ExcelChart
from xlsxwriter.utility import xl_range_abs
from xlsxwriter.worksheet import Worksheet

from sojourn.common.phrases import Text
from sojourn.reports.document.model import Chart, Panel
from sojourn.reports.document.palette import PALETTE
from sojourn.reports.document.workbook.axes import SMALL_FONT, SMALLEST_WITHOUT_DECIMALS, Options, axes_of, finite
from sojourn.reports.document.workbook.book import BLUE, Book, line_count, set_lines
from sojourn.reports.document.workbook.chart_data import PanelData, Trace, Values, panel_data
from sojourn.reports.document.workbook.names import label
from sojourn.reports.document.workbook.tables import HEADER_ROW

_PANELS_A_ROW = 2
# In pixels.
_COLUMN_WIDTH = 110
_ROW_HEIGHT = 20
_GAP = 8
# In columns and rows.
_PAGE_COLUMNS = 10
_PANEL_ROWS = 17
_ROWS_AROUND_NAMES = 7
_HEADER_LINES = 4
_PANEL_ROWS_A_PAGE = 4

# In characters.
_CAPTION_WIDTH = 135

_MOST_SERIES = 255


@dataclass(frozen=True)
class _Place:
    """Where the values of a panel are: its title, then a row of headers, then the cells. Rows count from 0."""

    sheet: str
    title_row: int
    first_column: int
    data: PanelData

    def title(self) -> list[object]:
        return [self.sheet, self.title_row, self.first_column]

    def header(self, position: int) -> list[object]:
        return [self.sheet, self.title_row + 1, self.first_column + position]

    def cells(self, position: int) -> str:
        column = self.first_column + position
        last_row = self.title_row + 1 + len(self.data.columns[position].cells)
        return f"='{self.sheet}'!{xl_range_abs(self.title_row + 2, column, last_row, column)}"


def write_chart(book: Book, sheet: Worksheet, chart: Chart) -> None:
    """Every name in a chart refers to a cell, since XlsxWriter would take some texts for formulas."""
    most_names = max(len(panel.y_names) for panel in chart.panels)
    across = 1 if most_names else min(len(chart.panels), _PANELS_A_ROW)
    columns_a_panel = _PAGE_COLUMNS // across
    rows_a_panel = max(_PANEL_ROWS, most_names + _ROWS_AROUND_NAMES)
    title_row = HEADER_ROW + math.ceil(len(chart.panels) / across) * rows_a_panel + 1
    size = {"width": columns_a_panel * _COLUMN_WIDTH - _GAP, "height": rows_a_panel * _ROW_HEIGHT - _GAP}
    _write_caption(book, sheet, book.say(chart.caption))
    first_column = 0
    for number, panel in enumerate(chart.panels):
        place = _Place(sheet.name, title_row, first_column, panel_data(panel))
        _write_values(book, sheet, panel.title, place)
        first_column += len(place.data.columns) + 1
        drawn = _draw(book, panel, place)
        drawn.set_size(size)
        down, along = divmod(number, across)
        options = {"description": book.say(panel.title)}
        sheet.insert_chart(HEADER_ROW + down * rows_a_panel, along * columns_a_panel, drawn, options)
    sheet.set_column_pixels(0, max(first_column, _PAGE_COLUMNS), _COLUMN_WIDTH)
    set_lines(sheet, title_row + 1, _HEADER_LINES)
    # Only the charts are printed, and no page ends within one.
    sheet.print_area(0, 0, title_row - 1, _PAGE_COLUMNS - 1)
    rows_a_page = _PANEL_ROWS_A_PAGE * rows_a_panel
    sheet.set_h_pagebreaks(list(range(HEADER_ROW + rows_a_page, title_row - 1, rows_a_page)))


def _write_caption(book: Book, sheet: Worksheet, caption: str) -> None:
    """A caption may be several sentences, so it wraps within the width of the charts."""
    sheet.merge_range(0, 0, 0, _PAGE_COLUMNS - 1, "")
    book.write_text(sheet, 0, 0, caption, bold=True, font_color=BLUE, text_wrap=True)
    set_lines(sheet, 0, line_count(caption, _CAPTION_WIDTH))


def _write_values(book: Book, sheet: Worksheet, title: Text, place: _Place) -> None:
    book.write_text(sheet, place.title_row, place.first_column, label(book.say(title)), bold=True, font_color=BLUE)
    for column, values in enumerate(place.data.columns, place.first_column):
        look = book.header_look(is_text=True)
        sheet.write_string(place.title_row + 1, column, label(book.say(values.header)), look)
        if isinstance(values.cells, list):
            for row, name in enumerate(values.cells, place.title_row + 2):
                book.write_text(sheet, row, column, label(book.say(name)), num_format="@", text_wrap=True)
            continue
        look = book.look(num_format=_cell_format(values))
        for row, number in enumerate(values.cells.astype(float).tolist(), place.title_row + 2):
            if math.isfinite(number):
                sheet.write_number(row, column, number, look)


def _cell_format(values: Values) -> str:
    if values.scale == "percent":
        return "0.00%"
    if values.scale != "whole" and finite([values]).max(initial=0) >= SMALLEST_WITHOUT_DECIMALS:
        return "#,##0.00"
    return "General"


def _draw(book: Book, panel: Panel, place: _Place) -> ExcelChart:
    """One panel. Bars with lines over them are two of Excel's charts, combined."""
    data = place.data
    # In a chart of bars and lines, Excel lists the bars first.
    traces = sorted(data.traces[:_MOST_SERIES], key=lambda trace: trace.style != "bars")
    has_bars = traces[0].style == "bars"
    if data.kind == "scatter":
        chart = book.add_chart("scatter", "straight_with_markers")
    elif data.kind == "upright":
        chart = book.add_chart("column" if has_bars else "line")
    else:
        chart = book.add_chart("bar", "stacked" if data.kind == "stacked_rows" else None)
    lines = chart
    if has_bars and traces[-1].style != "bars":
        lines = book.add_chart("line")
        chart.combine(lines)
    for trace in traces:
        options = {
            "name": place.header(trace.values),
            "categories": place.cells(trace.along),
            "values": place.cells(trace.values),
        }
        target = chart if trace.style == "bars" else lines
        target.add_series(options | _look(trace, place))
    chart.set_title({"name": place.title(), "name_font": {"size": 11, "bold": True}})
    axes = axes_of(panel, data, title_cell=place.title(), x_label_cell=place.header(0))
    chart.set_x_axis(axes.horizontal)
    chart.set_y_axis(axes.vertical)
    unlisted = [position for position, trace in enumerate(traces) if not trace.in_legend]
    if len(unlisted) == len(traces):
        chart.set_legend({"none": True})
    else:
        chart.set_legend({"position": "bottom", "font": SMALL_FONT, "delete_series": unlisted})
    chart.set_chartarea({"border": {"color": "#d5dbe1"}})
    return chart


def _look(trace: Trace, place: _Place) -> Options:
    """XlsxWriter's options for the lines, markers or bars of a series."""
    colour = PALETTE[trace.colour % len(PALETTE)]
    no_marker = {"type": "none"}
    match trace.style:
        case "line":
            return {"line": {"color": colour, "width": 1.75}, "marker": no_marker}
        case "dashed":
            return {"line": {"color": colour, "width": 1.5, "dash_type": "dash"}, "marker": no_marker}
        case "bound":
            return {"line": {"color": colour, "width": 0.5, "transparency": 50}, "marker": no_marker}
        case "points":
            marker = {"type": "circle", "size": 4, "fill": {"color": colour}, "border": {"color": colour}}
            return {"line": {"none": True}, "marker": marker}
        case "offset":
            return {"fill": {"none": True}, "border": {"none": True}}
    is_upright = trace.style == "bars"
    look: Options = {"fill": {"color": colour, "transparency": 30}, "gap": 10 if is_upright else 40, "overlap": 100}
    if trace.errors:
        below, above = trace.errors
        look["x_error_bars"] = {"type": "custom", "minus_values": place.cells(below), "plus_values": place.cells(above)}
    return look
