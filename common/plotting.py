"""The one chart of a result, for a notebook. matplotlib is loaded only when it is drawn. See docs/python.md."""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from sojourn.common import messages

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

_MOST_SERIES = 12
_MOST_TICKS_UNDER_BARS = 5
# matplotlib's usual colours come round again after so many series.
_USUAL_COLOURS = 10


class Plot(NamedTuple):
    """A title, and a series for each column: lines along a numeric index of several rows, and bars along any other."""

    title: str
    figures: "pd.DataFrame"


# For each variable that a result can be split by, what works out its plot.
Splits: TypeAlias = Mapping[str, Callable[[], Plot]]


def bars(title: str, figures: "pd.DataFrame") -> Plot:
    """A plot whose rows are groups, even where these are numbers."""
    return Plot(title, figures.set_axis(figures.index.astype(str)))


def draw(plot: Plot, ax: "Axes | None", label: str | None) -> "Axes":
    """Draw the first 12 series, with the `label` under the title."""
    try:
        import matplotlib
        from matplotlib import pyplot
        from matplotlib.ticker import MaxNLocator
    except ImportError:
        raise messages.plot_needs_matplotlib() from None
    title, figures = plot
    if figures.empty:
        raise messages.nothing_to_plot()
    if figures.columns.size > _MOST_SERIES:
        title += f", first {_MOST_SERIES} of {figures.columns.size}"
        figures = figures.iloc[:, :_MOST_SERIES]
    if label:
        title += f"\n{label}"
    as_lines = figures.index.dtype.kind in "iuf" and len(figures) > 1
    # Where the columns have a name, they are the levels of a variable, and even a single one must be told.
    has_legend = figures.columns.size > 1 or figures.columns.name is not None
    colours = "tab20" if figures.columns.size > _USUAL_COLOURS else None
    # A user's text may hold a $, which must not start a formula.
    with matplotlib.rc_context({"text.parse_math": False}):
        kind = "line" if as_lines else "barh"
        axes = figures.astype(float).plot(ax=ax, kind=kind, legend=has_legend, grid=as_lines, colormap=colours)
        axes.set_title(title)
    if ax is None:
        # The margins then make room for long names. A figure of the user's own keeps its layout.
        pyplot.gcf().set_layout_engine("constrained")
    if not as_lines:
        axes.invert_yaxis()
        axes.xaxis.set_major_locator(MaxNLocator(_MOST_TICKS_UNDER_BARS, steps=[1, 2, 5, 10]))
    elif figures.index.dtype.kind in "iu":
        axes.xaxis.set_major_locator(MaxNLocator("auto", steps=[1, 2, 5, 10], integer=True))
    return axes
