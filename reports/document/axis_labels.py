"""The grid and the labels of an axis. Lengths are in points.

Matplotlib's own axes are hidden, and only choose where the ticks go. Each of its ticks is three lines and two texts,
which would take a third of the time of a chart. Here the grid is one line, and a tick is one text.
"""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.text import Text
from matplotlib.transforms import ScaledTranslation, Transform

POINTS_AN_INCH = 72
_LABEL_GAP = 4.5
Ticks = Sequence[float] | np.ndarray


def label_x(axes: Axes, ticks: Ticks, labels: Sequence[str], rotation: float = 0) -> None:
    """Write under the horizontal axis, and draw a vertical line at each tick."""
    along, across = _grid(ticks)
    _draw_grid(axes, along, across, axes.get_xaxis_transform())
    place = _shifted(axes, axes.get_xaxis_transform(), 0, -_LABEL_GAP)
    for tick, label in zip(ticks, labels, strict=True):
        axes.figure.add_artist(Text(tick, 0, label, ha="center", va="top", rotation=rotation, transform=place))


def label_y(axes: Axes, ticks: Ticks, labels: Sequence[str], has_grid: bool = True) -> None:
    """Write to the left of the vertical axis, and draw a horizontal line at each tick."""
    if has_grid:
        along, across = _grid(ticks)
        _draw_grid(axes, across, along, axes.get_yaxis_transform())
    place = _shifted(axes, axes.get_yaxis_transform(), -_LABEL_GAP, 0)
    for tick, label in zip(ticks, labels, strict=True):
        axes.figure.add_artist(Text(0, tick, label, ha="right", va="center_baseline", transform=place))


def name_x(axes: Axes, name: str, below: float) -> None:
    """Write what the horizontal axis shows, so far under it."""
    place = _shifted(axes, axes.transAxes, 0, -below)
    axes.figure.add_artist(Text(0.5, 0, name, ha="center", va="top", transform=place))


def _grid(ticks: Ticks) -> tuple[np.ndarray, np.ndarray]:
    """A stroke from one side of the axes to the other at each tick. NaN lifts the pen."""
    return np.repeat(ticks, 3), np.tile([0, 1, np.nan], len(ticks))


def _draw_grid(axes: Axes, x: np.ndarray, y: np.ndarray, transform: Transform) -> None:
    axes.add_artist(Line2D(x, y, color="#e6eaee", linewidth=0.8, zorder=0, transform=transform))


def _shifted(axes: Axes, transform: Transform, right: float, up: float) -> Transform:
    return transform + ScaledTranslation(right / POINTS_AN_INCH, up / POINTS_AN_INCH, axes.figure.dpi_scale_trans)
