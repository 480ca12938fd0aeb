"""The axes of Excel's charts, as XlsxWriter's options."""

import math
from typing import NamedTuple

import numpy as np

from sojourn.reports.document.model import LOG_AXIS_RANGE, Panel
from sojourn.reports.document.workbook.book import GREY
from sojourn.reports.document.workbook.chart_data import PanelData, Values

Options = dict[str, object]

SMALL_FONT = {"size": 9, "bold": False, "color": GREY}
# An axis that reaches this far has no decimals.
SMALLEST_WITHOUT_DECIMALS = 20
_MOST_TICKS = 12
_FONTS = {"num_font": SMALL_FONT, "name_font": SMALL_FONT}
_GRID = {"major_gridlines": {"visible": True, "line": {"color": "#e6eaee"}}, "line": {"none": True}}
# Labels stay at the edge of the chart, even where the axes cross within it.
_AT_THE_EDGE = {"label_position": "low"}


class Axes(NamedTuple):
    horizontal: Options
    vertical: Options


def axes_of(panel: Panel, data: PanelData, title_cell: object, x_label_cell: object) -> Axes:
    drawn = [data.columns[trace.values] for trace in data.traces if trace.style != "bound"]
    if data.kind in ("rows", "stacked_rows"):
        return _axes_of_rows(panel, data, drawn)
    horizontal: Options = {**_FONTS, **_AT_THE_EDGE}
    vertical: Options = {**_FONTS, **_GRID, **_AT_THE_EDGE, **_scale(panel, drawn)}
    # Without a label under it, a panel may be titled after its horizontal axis.
    if panel.x_label:
        horizontal["name"] = x_label_cell
        vertical["name"] = title_cell
    if data.kind == "scatter":
        horizontal |= _span([data.columns[trace.along] for trace in data.traces])
    return Axes(horizontal, vertical)


def _axes_of_rows(panel: Panel, data: PanelData, drawn: list[Values]) -> Axes:
    """The bars lie across, so the horizontal axis is that of the values."""
    number_format = _axis_format(drawn)
    horizontal: Options = {**_FONTS, **_GRID, "num_format": number_format}
    vertical: Options = {**_FONTS, **_AT_THE_EDGE}
    if panel.y_names:
        # The first name is at the top, and the scale stays at the bottom.
        vertical |= {"reverse": True, "crossing": "max", "interval_unit": 1}
    else:
        # The left of a pyramid has no minus sign.
        horizontal["num_format"] = f"{number_format};{number_format}"
    if data.kind == "stacked_rows":
        # As on the page, a waterfall that is far from zero starts at the foot of its lowest bar.
        lowest_offset = finite(drawn[:1]).min(initial=np.inf)
        if 0 < lowest_offset < np.inf:
            horizontal["min"] = float(lowest_offset)
    return Axes(horizontal, vertical)


def _scale(panel: Panel, drawn: list[Values]) -> Options:
    """The vertical scale follows the series, and not their bands."""
    numbers = finite(drawn)
    if panel.y_scale == "log" and len(numbers) and numbers.min() > 0:
        lowest = max(numbers.min(), numbers.max() / LOG_AXIS_RANGE)
        bottom = 10.0 ** math.floor(math.log10(lowest))
        return {"log_base": 10, "min": bottom, "crossing": "min", "num_format": "#,##0" if bottom >= 1 else "General"}
    scale: Options = {"num_format": _axis_format(drawn)}
    if panel.y_scale != "level" and numbers.min(initial=0) >= 0:
        scale["min"] = 0
    return scale


def _span(columns: list[Values]) -> Options:
    """The horizontal axis of a scatter. Excel would start one of ages at zero, and go past the last year."""
    numbers = finite(columns)
    axis: Options = {"num_format": _axis_format(columns)}
    if columns[0].scale == "whole" and len(numbers) and numbers.min() < numbers.max():
        low = math.floor(numbers.min())
        high = math.ceil(numbers.max())
        step = next((step for step in (1, 2, 5, 10) if high - low <= _MOST_TICKS * step), None)
        if step:
            axis |= {"min": low // step * step, "max": math.ceil(high / step) * step, "major_unit": step}
    return axis


def _axis_format(columns: list[Values]) -> str:
    largest = np.abs(finite(columns)).max(initial=0)
    if columns[0].scale == "percent":
        if 100 * largest >= SMALLEST_WITHOUT_DECIMALS:
            return "0%"
        return "0.0%" if 100 * largest >= 1 else "0.00%"
    if columns[0].scale != "whole" and largest >= SMALLEST_WITHOUT_DECIMALS:
        return "#,##0"
    return "General"


def finite(columns: list[Values]) -> np.ndarray:
    numbers = np.concatenate([np.asarray(column.cells, dtype=float) for column in columns])
    return numbers[np.isfinite(numbers)]
