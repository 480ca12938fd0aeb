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
from matplotlib.transforms import ScaledTranslation

from sojourn.common.phrases import Language
from sojourn.reports.document.charts import (
    LINE_HEIGHT,
    TYPE_SIZE,
    LegendEntry,
    draw_named_rows,
    draw_numeric,
    label_bars,
    set_x_ticks,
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
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.titley": 1.0,
    "xtick.bottom": False,
    "ytick.left": False,
    "xtick.major.size": 1,
    "ytick.major.size": 1,
    "grid.color": "#e6eaee",
    "legend.frameon": False,
    "legend.borderpad": 0,
    "legend.borderaxespad": 0,
    "legend.labelspacing": 0.25,
    "legend.handlelength": 1.8,
    "legend.handletextpad": 0.5,
    "legend.columnspacing": 1.2,
}
_POINTS_AN_INCH = 72
_WIDTH = 560
_AXES_HEIGHT = 135
_SQUARE_AXES_HEIGHT = 190
_NAMED_ROW_HEIGHT = 16
_GAP = 8
# The last label of a horizontal axis overhangs it.
_RIGHT_MARGIN = 20
# In ems. A legend's column holds a symbol and gaps, besides its label.
_LONGEST_ROW_NAME = 24
_AROUND_LEGEND_LABEL = 3.5
_MOST_LEGEND_ROWS_IN_FULL = 6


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


class _Legend(NamedTuple):
    entries: list[LegendEntry]
    columns: int
    height: float


def pictures_of(chart: Chart, lang: Language) -> list[Picture]:
    """Panels go two to a row. One that has named rows takes the whole width."""
    panels = chart.panels
    per_row = 1 if len(panels) == 1 or any(panel.y_names for panel in panels) else 2
    with rc_context(_STYLE), warnings.catch_warnings():
        # Whatever shows the SVG draws the glyphs that our font lacks.
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        return [_picture(panels[at : at + per_row], _WIDTH / per_row, lang) for at in range(0, len(panels), per_row)]


def _picture(panels: Sequence[Panel], panel_width: float, lang: Language) -> Picture:
    """Draw one row of panels. From the bottom up come the legends, the axes' labels, the axes and the titles."""
    figure = Figure()
    drawn = [_draw_panel(figure.add_axes((0, 0, 1, 1)), panel, panel_width, lang) for panel in panels]
    if len({_legend_key(panel) for panel in panels}) == 1:
        legends = [_legend(drawn[0].entries, panel_width * len(panels))]
    else:
        legends = [_legend(panel.entries, panel_width) for panel in drawn]
    legend_top = max(legend.height for legend in legends)
    axes_bottom = legend_top + max(panel.below for panel in drawn)
    axes_top = axes_bottom + max(panel.height for panel in drawn)
    height = axes_top + _GAP + max(_lines(panel.title) for panel in drawn) * LINE_HEIGHT + _GAP
    figure.set_size_inches(_WIDTH / _POINTS_AN_INCH, height / _POINTS_AN_INCH)
    for position, panel in enumerate(drawn):
        left = position * panel_width
        axes_width = panel_width - panel.indent - _RIGHT_MARGIN
        box = ((left + panel.indent) / _WIDTH, axes_bottom / height, axes_width / _WIDTH, panel.height / height)
        panel.axes.set_position(box)
        corner = ((left + 1) / _WIDTH, (axes_top + _GAP) / height)
        figure.text(*corner, panel.title, size=_TITLE_SIZE, weight="bold", va="bottom")
    for position, legend in enumerate(legends):
        if legend.entries:
            corner = ((position * panel_width + _GAP) / _WIDTH, legend_top / height)
            symbols, labels = zip(*legend.entries, strict=True)
            figure.legend(symbols, labels, loc="upper left", bbox_to_anchor=corner, ncols=legend.columns)
    stream = io.StringIO()
    # Without metadata, the file does not change with the date.
    figure.savefig(stream, format="svg", metadata=dict.fromkeys(("Date", "Creator", "Format", "Type")))
    return Picture(stream.getvalue(), _WIDTH, height)


def _draw_panel(axes: Axes, panel: Panel, width: float, lang: Language) -> _DrawnPanel:
    """The labels of the vertical axis come first, as they decide how long the horizontal one is."""
    if panel.y_names:
        names = [wrapped(printable(name, lang), _LONGEST_ROW_NAME, most_lines=2) for name in panel.y_names]
        entries = draw_named_rows(axes, panel, names, lang)
        height = len(names) * max(_NAMED_ROW_HEIGHT, max(map(_lines, names)) * LINE_HEIGHT + 2)
    else:
        entries = draw_numeric(axes, panel, lang)
        height = _SQUARE_AXES_HEIGHT if panel.x_scale == "like_y" else _AXES_HEIGHT
    widest_label = max((ems(label.get_text()) for label in axes.get_yticklabels()), default=0)
    indent = max(widest_label * TYPE_SIZE + 1.5 * _GAP, _RIGHT_MARGIN)
    axes_width = width - indent - _RIGHT_MARGIN
    if panel.x_scale == "like_y":
        axes_width = min(axes_width, height)
    if any(series.bar_labels for series in panel.series):
        label_bars(axes, panel, axes_width, lang)
    below = set_x_ticks(axes, panel, axes_width, lang) + _GAP
    # Labels that have a place spare matplotlib from measuring every tick.
    under_the_ticks = ScaledTranslation(0, -below / _POINTS_AN_INCH, axes.figure.dpi_scale_trans)
    axes.xaxis.set_label_coords(0.5, 0, axes.transAxes + under_the_ticks)
    axes.yaxis.set_label_coords(0, 0)
    x_label = wrapped(printable(panel.x_label, lang), axes_width / TYPE_SIZE, most_lines=2)
    if x_label:
        axes.set_xlabel(x_label)
        below += _lines(x_label) * LINE_HEIGHT + _GAP / 2
    title = wrapped(printable(panel.title, lang), (width - _GAP) / (_TITLE_SIZE * BOLD), most_lines=3)
    return _DrawnPanel(axes, title, entries, indent, height, below)


def _legend_key(panel: Panel) -> tuple[object, ...]:
    """Panels whose series have the same names and look share one legend."""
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
