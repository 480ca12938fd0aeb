"""Charts as SVG."""

import io
import math
import warnings
from typing import Any

import numpy as np
from matplotlib import rc_context
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.container import BarContainer
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator

from sojourn.common.phrases import Language
from sojourn.reports.document.model import Chart, Panel, Series
from sojourn.reports.document.wording import printable

# After Okabe and Ito, so that colour-blind readers can tell the lines apart.
PALETTE = ("#0b5c94", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#444444", "#8c6d31")
_STYLE: Any = {
    "font.size": 8.5,
    "font.sans-serif": ["DejaVu Sans", "Verdana", "Arial"],
    # A dollar sign in a user's text must not start a formula.
    "text.parse_math": False,
    "svg.fonttype": "none",
    # A fixed salt gives the same bytes at every run.
    "svg.hashsalt": "sojourn",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": "#8a949e",
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.titlelocation": "left",
    "axes.titlesize": 9.5,
    "axes.titleweight": "bold",
    "axes.titley": 1.0,
    "grid.color": "#e6eaee",
    "legend.framealpha": 0.85,
    "legend.edgecolor": "none",
    "legend.fontsize": 8,
}
_LINE_FORMATS = {"line": "-", "dashed": "--", "points": "o"}
_PANELS_A_ROW = 2

# In inches.
_WIDTH = 9.0
_PANEL_HEIGHT = 2.7
_NAMED_ROW_HEIGHT = 0.22
_AROUND_NAMED_ROWS = 0.8
_ROOM_ABOVE = 0.27
_ROOM_BELOW = 0.47

# In characters.
_LONGEST_TITLE = 48
_LONGEST_LABEL = 40
_LONGEST_ROW_NAME = 32
_ROOM_FOR_X_NAMES = 100

_MOST_LABELS_IN_ONE_COLUMN = 6
# In years of age: a band of five, less a gap.
_PYRAMID_BAR_HEIGHT = 4.6
# A logarithmic axis shows no value below the highest over this.
_LOG_AXIS_RANGE = 1e8


def chart_svg(chart: Chart, lang: Language) -> str:
    """Draw a chart. Its first panel decides whether they all have named rows, or two numeric axes."""
    columns = min(len(chart.panels), _PANELS_A_ROW)
    rows = math.ceil(len(chart.panels) / columns)
    named_rows = len(chart.panels[0].y_names)
    if named_rows:
        height = _AROUND_NAMED_ROWS + _NAMED_ROW_HEIGHT * named_rows
        left_margin = 0.25
        draw_panel = _draw_named_rows
    else:
        height = rows * _PANEL_HEIGHT
        left_margin = 0.075
        draw_panel = _draw_numeric
    with rc_context(_STYLE), warnings.catch_warnings():
        # Text stays text in the SVG, so the reader's own fonts draw the glyphs that ours lacks.
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = Figure(figsize=(_WIDTH, height))
        figure.subplots_adjust(
            left=left_margin,
            bottom=_ROOM_BELOW / height,
            right=0.985,
            top=1 - _ROOM_ABOVE / height,
            wspace=0.2,
            hspace=0.42,
        )
        for position, panel in enumerate(chart.panels, 1):
            draw_panel(figure.add_subplot(rows, columns, position), panel, lang)
        stream = io.StringIO()
        # Without metadata, the file does not change with the date.
        figure.savefig(stream, format="svg", metadata=dict.fromkeys(("Date", "Creator", "Format", "Type")))
    return stream.getvalue()


def _draw_numeric(axes: Axes, panel: Panel, lang: Language) -> None:
    """Draw a panel whose two axes are numbers."""
    # A logarithmic axis needs something positive to show.
    is_log = panel.y_scale == "log" and any((series.y > 0).any() for series in panel.series)
    is_pyramid = any(series.style == "pyramid" for series in panel.series)
    has_negative = any((series.y < 0).any() for series in panel.series)
    artists = []
    labels = []
    for series in panel.series:
        artist = _draw_series(axes, series, is_log)
        if series.label is not None:
            artists.append(artist)
            labels.append(_shortened(printable(series.label, lang), _LONGEST_LABEL))
    axes.set_title(_shortened(printable(panel.title, lang), _LONGEST_TITLE))
    axes.set_xlabel(printable(panel.x_label, lang))
    if is_log:
        _set_log_axis(axes, panel)
    elif panel.y_scale != "level" and not has_negative and not is_pyramid:
        axes.set_ylim(bottom=0)
    _set_x_axis(axes, panel, lang, mirrored=is_pyramid)
    axes.yaxis.set_major_formatter(_tick_formatter(panel.y_scale, lang))
    if panel.x_scale == "like_y":
        axes.set_aspect("equal", anchor="W")
        axes.legend(artists, labels, loc="center left", bbox_to_anchor=(1, 0.5))
    elif labels:
        axes.legend(artists, labels, ncols=2 if len(labels) > _MOST_LABELS_IN_ONE_COLUMN else 1)


def _draw_series(axes: Axes, series: Series, is_log: bool) -> Artist | BarContainer:
    """Draw one series with its band, and return what stands for it in a legend."""
    colour = PALETTE[series.colour % len(PALETTE)]
    y = np.where(series.y > 0, series.y, np.nan) if is_log else series.y
    if series.band:
        lower, upper = series.band
        axes.fill_between(series.x, lower, upper, color=colour, alpha=0.18, linewidth=0)
    if series.style == "bars":
        # One outline is much lighter than a rectangle for each bar.
        edges = np.append(series.x - 0.5, series.x[-1] + 0.5)
        return axes.stairs(y, edges, fill=True, color=colour, alpha=0.6, baseline=0)
    if series.style == "pyramid":
        return axes.barh(series.y, width=series.x, height=_PYRAMID_BAR_HEIGHT, align="edge", color=colour, alpha=0.7)
    (line,) = axes.plot(series.x, y, _LINE_FORMATS[series.style], color=colour, linewidth=1.4, markersize=2.6)
    return line


def _set_log_axis(axes: Axes, panel: Panel) -> None:
    """Make the vertical axis logarithmic, with limits that follow the series and not their bands."""
    axes.set_yscale("log")
    axes.yaxis.set_major_locator(LogLocator(numticks=7))
    axes.yaxis.set_minor_locator(NullLocator())
    bottom, top = axes.get_ylim()
    if top < 20 * bottom:
        # So short an axis might have no tick, so it is taken down to a power of ten.
        bottom = 10 ** np.floor(np.log10(bottom * 1.0001))
    highest = max(np.nanmax(series.y, initial=0) for series in panel.series)
    axes.set_ylim(max(bottom, highest / _LOG_AXIS_RANGE), min(top, 2 * highest))


def _set_x_axis(axes: Axes, panel: Panel, lang: Language, mirrored: bool) -> None:
    """Place and word the ticks of the horizontal axis."""
    axes.margins(x=0.01)
    if panel.x_scale == "whole":
        # Steps of 3 and 6 suit months, and a year has no thousands separator.
        axes.xaxis.set_major_locator(MaxNLocator(8, integer=True, steps=[1, 2, 3, 6, 10]))
        axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
    else:
        axes.xaxis.set_major_formatter(_tick_formatter(panel.x_scale, lang, mirrored))
    if panel.x_names:
        longest = _ROOM_FOR_X_NAMES // len(panel.x_names)
        names = [_shortened(printable(name, lang), longest) for name in panel.x_names]
        axes.set_xticks(range(len(names)), names)


def _draw_named_rows(axes: Axes, panel: Panel, lang: Language) -> None:
    """Draw a panel that has a horizontal bar or interval for each of its `y_names`."""
    for series in panel.series:
        colour = PALETTE[series.colour]
        start, end = series.band if series.band else (0, series.x)
        if series.style == "intervals":
            axes.hlines(series.y, start, end, color=colour)
            axes.plot(series.x, series.y, "o", color=colour, markersize=4)
            axes.axvline(0, color="#444444", linewidth=0.8)
        else:
            label = None if series.label is None else printable(series.label, lang)
            axes.barh(series.y, width=end - start, height=0.66, left=start, color=colour, alpha=0.85, label=label)
    axes.set_title(printable(panel.title, lang))
    names = [_shortened(printable(name, lang), _LONGEST_ROW_NAME) for name in panel.y_names]
    axes.set_yticks(range(len(names)), names)
    # The first name is at the top.
    axes.set_ylim(len(names) - 0.5, -0.5)
    axes.yaxis.grid(False)
    axes.xaxis.set_major_formatter(_tick_formatter(panel.x_scale, lang))
    if any(series.label for series in panel.series):
        axes.use_sticky_edges = False
        axes.legend()


def _tick_formatter(scale: str, lang: Language, mirrored: bool = False) -> FuncFormatter:
    """Ticks as that language writes them. On a `mirrored` axis, as in a pyramid, they have no sign."""
    percent_sign = "%" if lang == "en" else "\u202f%"

    def tick(value: float, _position: int) -> str:
        if mirrored:
            value = abs(value)
        if scale == "percent":
            return printable(100 * value, lang, ",.7g") + percent_sign
        return printable(value, lang, ",.7g")

    return FuncFormatter(tick)


def _shortened(label: str, longest: int) -> str:
    return label if len(label) <= longest else label[: longest - 1] + "…"
