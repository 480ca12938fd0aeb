"""The values behind a panel of a chart, as the columns of cells that Excel draws it from."""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from sojourn.common.phrases import Phrase, Text, labelled
from sojourn.reports.document.model import Panel, Series

_LOWER = Phrase("lower bound", "borne inférieure")
_UPPER = Phrase("upper bound", "borne supérieure")
_BELOW = Phrase("down to the lower bound", "écart à la borne inférieure")
_ABOVE = Phrase("up to the upper bound", "écart à la borne supérieure")
_OFFSET = Phrase("Offset of the bar", "Décalage de la barre")
_ABOVE_ZERO = Phrase("above zero", "au-dessus de zéro")
_BELOW_ZERO = Phrase("below zero", "au-dessous de zéro")
_ITEM = Phrase("Item", "Libellé")
_YEARS_IN_A_BAND = 5


@dataclass(frozen=True)
class Values:
    """A column of cells under its header. It holds names, or numbers on that scale of a panel."""

    header: Text
    cells: np.ndarray | list[Text]
    scale: str = "number"


@dataclass(frozen=True)
class Trace:
    """One series of an Excel chart.

    Attributes:
        along: The position of the column that holds its categories, or its horizontal values.
        values: The position of the column that it draws.
        style: That of a `Series`; or `bound`, for an end of an interval; or `offset`, for the unseen foot of a bar.
        errors: The positions of the columns that hold its error bars, down and up.
    """

    along: int
    values: int
    style: str
    colour: int = 0
    in_legend: bool = False
    errors: tuple[int, int] | None = None


@dataclass
class PanelData:
    """`scatter` has two numeric axes. The other kinds have categories: upright, as rows, or as rows that stack."""

    kind: Literal["scatter", "upright", "rows", "stacked_rows"]
    columns: list[Values] = field(default_factory=list)
    traces: list[Trace] = field(default_factory=list)

    def add(self, header: Text, cells: np.ndarray | list[Text], scale: str = "number") -> int:
        """Add a column, and return its position."""
        self.columns.append(Values(header, cells, scale))
        return len(self.columns) - 1


def can_be_drawn(panel: Panel) -> bool:
    """Excel draws nothing without a point, and has no chart for a tree, which has several points over one name."""
    is_tree = bool(panel.x_names) and any(len(np.unique(each.x)) < len(each.x) for each in panel.series)
    return any(len(each.x) for each in panel.series) and not is_tree


def panel_data(panel: Panel) -> PanelData:
    """The columns and traces of a panel that can be drawn. A series with no point is left out."""
    series = [each for each in panel.series if len(each.x)]
    styles = {each.style for each in series}
    if panel.y_names:
        return _named_rows(panel, series)
    if "pyramid" in styles:
        return _pyramid(panel, series)
    if panel.x_names or "bars" in styles:
        return _upright(panel, series)
    return _scatter(panel, series)


def _scatter(panel: Panel, all_series: list[Series]) -> PanelData:
    """Series that follow one another with the same horizontal values share a column of them."""
    data = PanelData("scatter")
    along = 0
    for series in all_series:
        if not data.columns or not np.array_equal(np.asarray(data.columns[along].cells), series.x):
            along = data.add(panel.x_label, series.x, panel.y_scale if panel.x_scale == "like_y" else panel.x_scale)
        _add_with_bounds(data, panel, series, along, np.arange(len(series.x)))
    return data


def _upright(panel: Panel, all_series: list[Series]) -> PanelData:
    data = PanelData("upright")
    if panel.x_names:
        places = np.arange(len(panel.x_names))
        data.add(panel.x_label or _ITEM, list(panel.x_names))
    else:
        places = np.unique(np.concatenate([series.x for series in all_series]))
        data.add(panel.x_label, places, panel.x_scale)
    for series in all_series:
        # A point that is set a little aside from its name, to stay clear of another, goes back to it.
        nearest = np.abs(np.subtract.outer(series.x, places)).argmin(axis=1)
        _add_with_bounds(data, panel, series, 0, nearest)
    return data


def _add_with_bounds(data: PanelData, panel: Panel, series: Series, along: int, rows: np.ndarray) -> None:
    """Add a series whose points are on these rows of the column `along`, and the two ends of its band."""
    name = series.label or panel.title
    drawn = [(name, series.y, str(series.style))]
    if series.band:
        drawn += [(labelled(name, _LOWER), series.band[0], "bound"), (labelled(name, _UPPER), series.band[1], "bound")]
    for header, values, style in drawn:
        cells = _on_rows(values, rows, len(data.columns[along].cells))
        if panel.y_scale == "log" and (series.y > 0).any():
            cells[cells <= 0] = np.nan
        in_legend = series.label is not None and style != "bound"
        data.traces.append(Trace(along, data.add(header, cells, panel.y_scale), style, series.colour, in_legend))


def _pyramid(panel: Panel, all_series: list[Series]) -> PanelData:
    data = PanelData("rows")
    starts = np.unique(np.concatenate([series.y for series in all_series]))
    data.add(panel.title, [f"{start:g}–{start + _YEARS_IN_A_BAND - 1:g}" for start in starts])
    for series in all_series:
        cells = _on_rows(series.x, np.searchsorted(starts, series.y), len(starts))
        column = data.add(series.label or panel.title, cells, panel.x_scale)
        data.traces.append(Trace(0, column, "pyramid", series.colour, series.label is not None))
    return data


def _named_rows(panel: Panel, all_series: list[Series]) -> PanelData:
    """Bars from zero may overlap. If any starts elsewhere, the panel is a waterfall."""
    floats = any(series.style == "steps" and series.band and np.any(series.band[0]) for series in all_series)
    data = PanelData("stacked_rows" if floats else "rows")
    data.add(_ITEM, list(panel.y_names))
    if floats:
        _add_waterfall(data, panel, all_series)
        return data
    for series in all_series:
        name = series.label or panel.title
        is_interval = series.style == "intervals"
        lengths = series.x if is_interval else series.ends[1]
        column = _add_by_row(data, panel, series, name, lengths)
        errors = None
        if is_interval and series.band:
            below = _add_by_row(data, panel, series, labelled(name, _BELOW), series.x - series.band[0])
            above = _add_by_row(data, panel, series, labelled(name, _ABOVE), series.band[1] - series.x)
            errors = (below, above)
        data.traces.append(Trace(0, column, series.style, series.colour, series.label is not None, errors))
    return data


def _add_waterfall(data: PanelData, panel: Panel, all_series: list[Series]) -> None:
    """Excel stacks bars outwards from zero, so each stands on an unseen offset. One across zero has two parts."""
    offsets = np.zeros(len(panel.y_names))
    data.traces.append(Trace(0, data.add(_OFFSET, offsets, panel.x_scale), "offset"))
    for series in all_series:
        start, end = series.ends
        low = np.minimum(start, end)
        high = np.maximum(start, end)
        offsets[series.y.astype(int)] = np.clip(0, low, high)
        parts = {
            _ABOVE_ZERO: np.maximum(high, 0) - np.maximum(low, 0),
            _BELOW_ZERO: np.minimum(low, 0) - np.minimum(high, 0),
        }
        sides = [side for side, lengths in parts.items() if lengths.any()]
        for side in sides:
            name = series.label or panel.title
            column = _add_by_row(data, panel, series, labelled(name, side) if len(sides) > 1 else name, parts[side])
            in_legend = series.label is not None and side is sides[0]
            data.traces.append(Trace(0, column, "steps", series.colour, in_legend))


def _add_by_row(data: PanelData, panel: Panel, series: Series, header: Text, values: np.ndarray) -> int:
    return data.add(header, _on_rows(values, series.y.astype(int), len(panel.y_names)), panel.x_scale)


def _on_rows(values: np.ndarray, rows: np.ndarray, row_count: int) -> np.ndarray:
    cells = np.full(row_count, np.nan)
    cells[rows] = values
    return cells
