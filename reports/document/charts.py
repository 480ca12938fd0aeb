"""Charts as SVG."""

import io
import warnings
from typing import Any

import numpy as np
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator

from sojourn.common.phrases import Language
from sojourn.reports.document.model import Chart, Panel
from sojourn.reports.document.wording import printable

# After Okabe and Ito, so that colour-blind readers can tell the lines apart.
PALETTE = ("#0b5c94", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#444444", "#8c6d31")
_STYLE: Any = {
    "font.size": 8.5,
    "font.sans-serif": ["DejaVu Sans", "Verdana", "Arial"],
    "text.parse_math": False,
    "svg.fonttype": "none",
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
_WIDTH, _ROW_HEIGHT = 9.0, 2.7


def chart_svg(chart: Chart, lang: Language) -> str:
    columns = min(len(chart.panels), 2)
    rows = -(-len(chart.panels) // columns)
    with rc_context(_STYLE), warnings.catch_warnings():
        # Text stays text in the SVG, so the reader's own fonts draw the glyphs that ours lacks.
        warnings.filterwarnings("ignore", "Glyph .* missing")
        named = len(chart.panels[0].y_names)
        height = 0.8 + 0.22 * named if named else rows * _ROW_HEIGHT
        figure = Figure(figsize=(_WIDTH, height))
        figure.subplots_adjust(
            0.25 if named else 0.075, 0.47 / height, 0.985, 1 - 0.27 / height, wspace=0.2, hspace=0.42
        )
        for position, panel in enumerate(chart.panels, 1):
            (_draw_steps if named else _draw)(figure.add_subplot(rows, columns, position), panel, lang)
        stream = io.StringIO()
        figure.savefig(stream, format="svg", metadata=dict.fromkeys(("Date", "Creator", "Format", "Type")))
    return stream.getvalue()


def _draw(axes: Axes, panel: Panel, lang: Language) -> None:
    log = panel.y_scale == "log" and any((series.y > 0).any() for series in panel.series)
    legend = []
    for series in panel.series:
        colour = PALETTE[series.colour % len(PALETTE)]
        y = np.where(series.y > 0, series.y, np.nan) if log else series.y
        if series.band:
            axes.fill_between(series.x, *series.band, color=colour, alpha=0.18, linewidth=0)
        if series.style == "bars":
            edges = np.append(series.x - 0.5, series.x[-1] + 0.5)
            drawn: object = axes.stairs(y, edges, fill=True, color=colour, alpha=0.6, baseline=0)
        elif series.style == "pyramid":
            drawn = axes.barh(series.y, series.x, 4.6, align="edge", color=colour, alpha=0.7)
        else:
            line = {"line": "-", "dashed": "--", "points": "o"}[series.style]
            (drawn,) = axes.plot(series.x, y, line, color=colour, linewidth=1.4, markersize=2.6)
        if series.label is not None:
            legend.append((drawn, _shortened(printable(series.label, lang))))
    axes.set_title(_shortened(printable(panel.title, lang), 48))
    axes.set_xlabel(printable(panel.x_label, lang))
    if log:
        axes.set_yscale("log")
        axes.yaxis.set_major_locator(LogLocator(numticks=7))
        axes.yaxis.set_minor_locator(NullLocator())
        low, high = axes.get_ylim()
        low = 10 ** np.floor(np.log10(low * 1.0001)) if high < 20 * low else low
        top = max(np.nanmax(series.y, initial=0) for series in panel.series)
        axes.set_ylim(max(low, top / 1e8), min(high, 2 * top))
    elif panel.y_scale != "level" and not any(
        (series.y < 0).any() or series.style == "pyramid" for series in panel.series
    ):
        axes.set_ylim(bottom=0)
    axes.margins(x=0.01)
    if panel.x_scale == "whole":
        axes.xaxis.set_major_locator(MaxNLocator(8, integer=True, steps=[1, 2, 3, 6, 10]))
        axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
    else:
        mirrored = any(series.style == "pyramid" for series in panel.series)
        axes.xaxis.set_major_formatter(_ticks(panel.x_scale, lang, mirrored))
    if panel.x_names:
        names = [_shortened(printable(name, lang), 100 // len(panel.x_names)) for name in panel.x_names]
        axes.set_xticks(range(len(names)), names)
    axes.yaxis.set_major_formatter(_ticks(panel.y_scale, lang))
    if panel.x_scale == "like_y":
        axes.set_aspect("equal", anchor="W")
        axes.legend(*zip(*legend, strict=True), loc="center left", bbox_to_anchor=(1, 0.5))
    elif legend:
        axes.legend(*zip(*legend, strict=True), ncols=1 + (len(legend) > 6))


def _draw_steps(axes: Axes, panel: Panel, lang: Language) -> None:
    for series in panel.series:
        start, end = series.band or (0, series.x)
        label = None if series.label is None else printable(series.label, lang)
        if series.style == "intervals":
            axes.hlines(series.y, start, end, color=PALETTE[series.colour])
            axes.plot(series.x, series.y, "o", color=PALETTE[series.colour], markersize=4)
            axes.axvline(0, color="#444444", linewidth=0.8)
        else:
            axes.barh(series.y, end - start, 0.66, start, color=PALETTE[series.colour], alpha=0.85, label=label)
    axes.set_title(printable(panel.title, lang))
    axes.set_yticks(range(len(panel.y_names)), [_shortened(printable(name, lang), 32) for name in panel.y_names])
    axes.set_ylim(len(panel.y_names) - 0.5, -0.5)
    axes.yaxis.grid(False)
    axes.xaxis.set_major_formatter(_ticks(panel.x_scale, lang))
    if any(series.label for series in panel.series):
        axes.use_sticky_edges = False
        axes.legend()


def _ticks(kind: str, lang: Language, mirrored: bool = False) -> FuncFormatter:
    scale, unit = (100, "%" if lang == "en" else "\u202f%") if kind == "percent" else (1, "")
    return FuncFormatter(lambda value, _: printable(scale * (abs(value) if mirrored else value), lang, ",.7g") + unit)


def _shortened(label: str, most: int = 40) -> str:
    return label if len(label) <= most else label[: most - 1] + "…"
