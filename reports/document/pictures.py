"""A chart as SVG pictures, one for each row of panels, so that a page can break between them.

Every text is measured, and then given its own room: the title above the axes, and the legend under them. Matplotlib's
own layout would do that by drawing each picture twice. Lengths are in points, unless they are said to be in ems.
"""

import io
import math
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from sojourn.common.phrases import Language
from sojourn.reports.document.axis_labels import POINTS_AN_INCH, name_x
from sojourn.reports.document.charts import (
    LINE_HEIGHT,
    TYPE_SIZE,
    LegendEntry,
    draw_named_rows,
    draw_numeric,
    label_bars,
    set_x_ticks,
    set_y_ticks,
)
from sojourn.reports.document.metrics import BOLD, ems, wrapped
from sojourn.reports.document.model import Chart, Panel
from sojourn.reports.document.wording import printable

_TITLE_SIZE = 9.0
_STYLE: Any = {
    "font.size": TYPE_SIZE,
    "font.sans-serif": ["DejaVu Sans", "Verdana", "Arial"],
    # A dollar sign in a user's text must not start a formula.
    "text.parse_math": False,
    "text.color": "#1d2733",
    "svg.fonttype": "none",
    # A fixed salt gives the same bytes at every run.
    "svg.hashsalt": "sojourn",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": "#8a949e",
    "axes.titley": 1.0,
    "legend.frameon": False,
    "legend.borderpad": 0,
    "legend.borderaxespad": 0,
    "legend.labelspacing": 0.25,
    "legend.handlelength": 1.8,
    "legend.handletextpad": 0.5,
    "legend.columnspacing": 1.2,
}
_WIDTH = 560
_AXES_HEIGHT = 135
# Two charts of four panels then fit on a page.
_STACKED_AXES_HEIGHT = 100
_SQUARE_AXES_HEIGHT = 190
_NAMED_ROW_HEIGHT = 16
_GAP = 8
_AROUND_TITLE = 5
# The last label of a horizontal axis overhangs it.
_RIGHT_MARGIN = 20
# In ems. A legend's column holds a symbol and gaps, besides its label.
_LONGEST_ROW_NAME = 24
_AROUND_LEGEND_LABEL = 3.5
_MOST_LEGEND_ROWS_IN_FULL = 6
_MOST_PICTURES_KEPT_WHOLE = 2
_MOST_NAMED_ROWS_KEPT_WHOLE = 20


class Picture(NamedTuple):
    """An SVG, in which text stays text, and its size in points."""

    svg: str
    width: float
    height: float


@dataclass(frozen=True)
class _DrawnPanel:
    """A panel that is drawn but not yet placed.

    Attributes:
        indent: The room that the labels of the vertical axis take.
        below: The room that the labels of the horizontal axis take.
    """

    axes: Axes
    title: str
    entries: list[LegendEntry]
    indent: float
    height: float
    below: float


class _Room(NamedTuple):
    """The width of each panel of a chart, and the usual height of its axes."""

    width: float
    height: float


class _Legend(NamedTuple):
    entries: list[LegendEntry]
    columns: int
    height: float


def pictures_of(chart: Chart, lang: Language) -> list[Picture]:
    """A chart that stays on one page, and whose panels have the same legend, gives it once, at its foot."""
    rows = _rows(chart)
    has_one_legend = is_kept_whole(chart) and _have_same_legend(chart.panels)
    room = _Room(_WIDTH / len(rows[0]), _AXES_HEIGHT if len(rows) == 1 else _STACKED_AXES_HEIGHT)
    with rc_context(_STYLE), warnings.catch_warnings():
        # Whatever shows the SVG draws the glyphs that our font lacks.
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        return [_picture(row, room, row is rows[-1] or not has_one_legend, lang) for row in rows]


def is_kept_whole(chart: Chart) -> bool:
    """Whether it is low enough for no page to break between its pictures."""
    named_rows = sum(len(panel.y_names) for panel in chart.panels)
    return len(_rows(chart)) <= _MOST_PICTURES_KEPT_WHOLE and named_rows <= _MOST_NAMED_ROWS_KEPT_WHOLE


def _rows(chart: Chart) -> list[Sequence[Panel]]:
    """Panels go two to a row. One that has named rows takes the whole width."""
    per_row = 1 if any(panel.y_names for panel in chart.panels) else 2
    return [chart.panels[at : at + per_row] for at in range(0, len(chart.panels), per_row)]


def _picture(panels: Sequence[Panel], room: _Room, has_legend: bool, lang: Language) -> Picture:
    """Draw one row of panels. From the bottom up come the legends, the axes' labels, the axes and the titles."""
    figure = Figure()
    drawn = [_draw_panel(figure.add_axes((0, 0, 1, 1)), panel, room, lang) for panel in panels]
    if _have_same_legend(panels):
        legends = [_legend(drawn[0].entries if has_legend else [], _WIDTH)]
    else:
        legends = [_legend(panel.entries, room.width) for panel in drawn]
    legend_top = max(legend.height for legend in legends)
    axes_bottom = legend_top + max(panel.below for panel in drawn)
    axes_top = axes_bottom + max(panel.height for panel in drawn)
    height = axes_top + max(_lines(panel.title) for panel in drawn) * LINE_HEIGHT + 2 * _AROUND_TITLE
    figure.set_size_inches(_WIDTH / POINTS_AN_INCH, height / POINTS_AN_INCH)
    for position, panel in enumerate(drawn):
        left = position * room.width
        axes_width = room.width - panel.indent - _RIGHT_MARGIN
        box = ((left + panel.indent) / _WIDTH, axes_bottom / height, axes_width / _WIDTH, panel.height / height)
        panel.axes.set_position(box)
        corner = ((left + 1) / _WIDTH, (axes_top + _AROUND_TITLE) / height)
        figure.text(*corner, panel.title, size=_TITLE_SIZE, weight="bold", va="bottom")
    for position, legend in enumerate(legends):
        if legend.entries:
            corner = ((position * room.width + _GAP) / _WIDTH, legend_top / height)
            symbols, labels = zip(*legend.entries, strict=True)
            figure.legend(symbols, labels, loc="upper left", bbox_to_anchor=corner, ncols=legend.columns)
    stream = io.StringIO()
    # Without metadata, the file does not change with the date.
    figure.savefig(stream, format="svg", metadata=dict.fromkeys(("Date", "Creator", "Format", "Type")))
    return Picture(stream.getvalue(), _WIDTH, height)


def _draw_panel(axes: Axes, panel: Panel, room: _Room, lang: Language) -> _DrawnPanel:
    """The labels of the vertical axis come first, as they decide how long the horizontal one is."""
    axes.xaxis.set_visible(False)
    axes.yaxis.set_visible(False)
    if panel.y_names:
        names = [wrapped(printable(name, lang), _LONGEST_ROW_NAME, most_lines=2) for name in panel.y_names]
        entries = draw_named_rows(axes, panel, names, lang)
        height = len(names) * max(_NAMED_ROW_HEIGHT, max(map(_lines, names)) * LINE_HEIGHT + 2)
    else:
        entries = draw_numeric(axes, panel, lang)
        names = set_y_ticks(axes, panel, lang)
        height = _SQUARE_AXES_HEIGHT if panel.x_scale == "like_y" else room.height
    widest_label = max(map(ems, names), default=0)
    indent = max(widest_label * TYPE_SIZE + 1.5 * _GAP, _RIGHT_MARGIN)
    axes_width = room.width - indent - _RIGHT_MARGIN
    if panel.x_scale == "like_y":
        axes_width = min(axes_width, height)
    if any(series.bar_labels for series in panel.series):
        label_bars(axes, panel, axes_width, lang)
    below = set_x_ticks(axes, panel, axes_width, lang) + _GAP
    x_label = wrapped(printable(panel.x_label, lang), axes_width / TYPE_SIZE, most_lines=2)
    if x_label:
        name_x(axes, x_label, below)
        below += _lines(x_label) * LINE_HEIGHT + _GAP / 2
    title = wrapped(printable(panel.title, lang), (room.width - _GAP) / (_TITLE_SIZE * BOLD), most_lines=3)
    return _DrawnPanel(axes, title, entries, indent, height, below)


def _have_same_legend(panels: Sequence[Panel]) -> bool:
    return len({_legend_key(panel) for panel in panels}) == 1


def _legend_key(panel: Panel) -> tuple[object, ...]:
    return tuple((str(series.label), series.style, series.colour) for series in panel.series if series.label)


def _legend(entries: Sequence[LegendEntry], width: float) -> _Legend:
    """As many columns as fit. Long names are wrapped, or shortened if there are many."""
    if not entries:
        return _Legend([], 1, 0)
    room = (width - _GAP) / TYPE_SIZE
    most_lines = 2 if len(entries) <= _MOST_LEGEND_ROWS_IN_FULL else 1
    labels = [wrapped(entry.label, room - _AROUND_LEGEND_LABEL, most_lines) for entry in entries]
    widths = [ems(label) + _AROUND_LEGEND_LABEL for label in labels]
    columns = len(labels) if sum(widths) <= room else max(int(room / max(widths)), 1)
    rows = math.ceil(len(labels) / columns)
    lines = sum(sorted(map(_lines, labels))[-rows:])
    fitted = [LegendEntry(entry.symbol, label) for entry, label in zip(entries, labels, strict=True)]
    return _Legend(fitted, columns, lines * LINE_HEIGHT + rows + _GAP / 2)


def _lines(text: str) -> int:
    return text.count("\n") + 1
