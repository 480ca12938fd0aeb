"""One panel of a chart, drawn on its axes. `pictures.py` gives it room, a title and a legend.

Lengths are in points, unless they are said to be in ems.
"""

import math
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.container import BarContainer
from matplotlib.ticker import LogLocator, MaxNLocator

from sojourn.common.phrases import Language
from sojourn.reports.document.axis_labels import label_x, label_y
from sojourn.reports.document.metrics import ems, shortened, wrapped
from sojourn.reports.document.model import LOG_AXIS_RANGE, Panel, Series
from sojourn.reports.document.palette import PALETTE
from sojourn.reports.document.ticks import tick_labels
from sojourn.reports.document.wording import printable

_MORE_COLOURS = ("#6a3d9a", "#b2182b", "#7fbc41", "#999999", "#00ced1", "#f4a582", "#1b4d1b", "#c2a5cf")
TYPE_SIZE = 8.5
LINE_HEIGHT = 1.25 * TYPE_SIZE
_LINE_FORMATS = {"line": "-", "dashed": "--", "points": "o"}
# In years of age: a band of five, less a gap.
_PYRAMID_BAR_HEIGHT = 4.6
# A logarithmic axis whose ends are closer than this has ticks at 2 and 5 too.
_SHORT_LOG_AXIS = 100
_BEFORE_ANY_YEAR = 1800
_BAR_LABEL_GAP = 3
# In ems.
_LONGEST_UPRIGHT_NAME = 12
_LONGEST_BAR_LABEL = 10

Symbol = Artist | BarContainer


class LegendEntry(NamedTuple):
    """What stands for a series in a legend, and its name."""

    symbol: Symbol
    label: str


def draw_numeric(axes: Axes, panel: Panel, lang: Language) -> list[LegendEntry]:
    """Draw a panel whose two axes are numbers, but for their ticks."""
    # A logarithmic axis needs something positive to show.
    is_log = panel.y_scale == "log" and any((series.y > 0).any() for series in panel.series)
    has_negative = any((series.y < 0).any() for series in panel.series)
    entries = []
    for series in panel.series:
        symbol = _draw_series(axes, series, is_log)
        if series.label is not None:
            entries.append(LegendEntry(symbol, printable(series.label, lang)))
    axes.margins(x=0.01)
    if is_log:
        _set_log_axis(axes, panel)
    else:
        axes.yaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
        if panel.y_scale != "level" and not has_negative and not _is_pyramid(panel):
            axes.set_ylim(bottom=0)
    if panel.x_scale == "like_y":
        axes.set_aspect("equal", anchor="W")
    return entries


def set_y_ticks(axes: Axes, panel: Panel, lang: Language) -> list[str]:
    """Give its ticks to a vertical axis of numbers. Returns their labels."""
    ticks = _ticks_in_view(axes.yaxis)
    labels = tick_labels(ticks, panel.y_scale, lang)
    label_y(axes, ticks, labels)
    return labels


def draw_named_rows(axes: Axes, panel: Panel, names: Sequence[str], lang: Language) -> list[LegendEntry]:
    """Draw a horizontal bar or interval for each name, but for the ticks of the horizontal axis."""
    entries = []
    for series in panel.series:
        colour = _colour_of(series)
        start, end = series.ends
        symbol: Symbol
        if series.style == "intervals":
            axes.hlines(series.y, start, end, color=colour)
            (symbol,) = axes.plot(series.x, series.y, "o", color=colour, markersize=4)
            axes.axvline(0, color="#444444", linewidth=0.8)
        else:
            symbol = axes.barh(series.y, width=end - start, height=0.66, left=start, color=colour, alpha=0.85)
        if series.label is not None and len(series.y):
            entries.append(LegendEntry(symbol, printable(series.label, lang)))
    label_y(axes, range(len(names)), names, has_grid=False)
    # The first name is at the top.
    axes.set_ylim(len(names) - 0.5, -0.5)
    return entries


def label_bars(axes: Axes, panel: Panel, width: float, lang: Language) -> None:
    """Write each bar's label on its side away from zero, and lengthen the axis to hold them."""
    write = partial(axes.annotate, textcoords="offset points", va="center")
    left = right = 0.0
    for series in panel.series:
        for label, row, start, end in zip(series.bar_labels, series.y, *series.ends, strict=False):
            text = shortened(printable(label, lang), _LONGEST_BAR_LABEL)
            needed = ems(text) * TYPE_SIZE + 2 * _BAR_LABEL_GAP
            if max(start, end) <= 0 and min(start, end) < 0:
                write(text, (min(start, end), row), (-_BAR_LABEL_GAP, 0), ha="right")
                left = max(left, needed)
            else:
                write(text, (max(start, end), row), (_BAR_LABEL_GAP, 0), ha="left")
                right = max(right, needed)
    low, high = axes.get_xlim()
    units_a_point = (high - low) / (width - left - right)
    axes.set_xlim(low - left * units_a_point, high + right * units_a_point)


def set_x_ticks(axes: Axes, panel: Panel, width: float, lang: Language) -> float:
    """Give the horizontal axis as many ticks as its `width` holds. Returns the height of their labels."""
    if panel.x_names:
        return _set_x_names(axes, [printable(name, lang) for name in panel.x_names], width)
    # Steps of 3 and 6 suit months, and not years.
    whole_steps = [1, 2, 5, 10] if axes.get_xlim()[0] > _BEFORE_ANY_YEAR else [1, 2, 3, 5, 6, 10]
    for most in (7, 5, 3, 2):
        if panel.x_scale == "whole":
            axes.xaxis.set_major_locator(MaxNLocator(most, integer=True, min_n_ticks=1, steps=whole_steps))
        else:
            axes.xaxis.set_major_locator(MaxNLocator(most, steps=[1, 2, 5, 10]))
        ticks = _ticks_in_view(axes.xaxis)
        # Both sides of a pyramid count people.
        shown = np.abs(ticks) if _is_pyramid(panel) else ticks
        labels = tick_labels(shown, panel.y_scale if panel.x_scale == "like_y" else panel.x_scale, lang)
        if sum(ems(label) + 1.5 for label in labels) * TYPE_SIZE <= width:
            break
    label_x(axes, ticks, labels)
    return LINE_HEIGHT


def _set_x_names(axes: Axes, names: Sequence[str], width: float) -> float:
    """Names lie flat if each of their words fits. If not, they stand upright, and some may be left out."""
    axes.set_xlim(-0.5, len(names) - 0.5)
    room = width / len(names) / TYPE_SIZE - 0.5
    if all(ems(word) <= room for name in names for word in name.split(" ")):
        labels = [wrapped(name, room, most_lines=3) for name in names]
        label_x(axes, range(len(names)), labels)
        return LINE_HEIGHT * max(len(label.split("\n")) for label in labels)
    every = math.ceil(len(names) * LINE_HEIGHT / width)
    labels = [shortened(name, _LONGEST_UPRIGHT_NAME) for name in names[::every]]
    label_x(axes, range(0, len(names), every), labels, rotation=90)
    return TYPE_SIZE * max(map(ems, labels))


def _ticks_in_view(axis: Axis) -> np.ndarray:
    low, high = sorted(axis.get_view_interval())
    ticks = np.asarray(axis.get_majorticklocs())
    return ticks[(ticks >= low) & (ticks <= high)]


def _colour_of(series: Series) -> str:
    colours = PALETTE + _MORE_COLOURS
    return colours[series.colour % len(colours)]


def _is_pyramid(panel: Panel) -> bool:
    return any(series.style == "pyramid" for series in panel.series)


def _draw_series(axes: Axes, series: Series, is_log: bool) -> Symbol:
    """Draw one series with its band, and return what stands for it in a legend."""
    colour = _colour_of(series)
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
    bottom, top = axes.get_ylim()
    if top < 20 * bottom:
        # So short an axis might have no tick, so it is taken down to a power of ten.
        bottom = 10 ** np.floor(np.log10(bottom * 1.0001))
    highest = max(np.nanmax(series.y, initial=0) for series in panel.series)
    bottom, top = axes.set_ylim(max(bottom, highest / LOG_AXIS_RANGE), min(top, 2 * highest))
    axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if top < _SHORT_LOG_AXIS * bottom else (1,), numticks=7))
