"""How a public function hands over its result, and what every result can do in a notebook."""

import warnings
from collections.abc import Iterable
from html import escape
from typing import TYPE_CHECKING, Self, TypeVar

from sojourn.common import messages
from sojourn.common.notices import Notice, SojournWarning

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

_MOST_ROWS = 20
_MOST_SERIES = 12
_MOST_WARNINGS = 5
_SYNTHETIC = "Synthetic data. Not for real use."


# Frames from `delivered` to the user's own line: itself, the public function, and the check of its settings.
_FRAMES_TO_CALLER = 4
Delivered = TypeVar("Delivered")


def delivered(result: Delivered, notices: Iterable[Notice]) -> Delivered:
    """The last step of a public function: keep the notices with its result, and raise them as Python warnings."""
    notices = tuple(notices)
    # Results are frozen, and this is not one of their public fields.
    object.__setattr__(result, "_notices", notices)
    for notice in notices:
        if notice.level != "note":
            warning = SojournWarning(str(notice))
            warning.code = notice.code
            warnings.warn(warning, stacklevel=_FRAMES_TO_CALLER)
    return result


class Result:
    """What the results of the public functions share. Each says which table to show, and what to draw."""

    _synthetic = False

    def _labelled(self, synthetic: bool) -> Self:
        """This result, marked as coming from synthetic data or not."""
        object.__setattr__(self, "_synthetic", synthetic)
        return self

    def _shown(self) -> "pd.DataFrame":
        return self.table  # type: ignore[attr-defined]

    def _drawn(self) -> tuple[str, "pd.DataFrame"]:
        """A title, and a series for each column: lines along a numeric index, and bars along any other."""
        raise NotImplementedError

    def _repr_html_(self) -> str:
        """The main table, with the first warnings under it."""
        notes = list(getattr(self, "warnings", ())[:_MOST_WARNINGS])
        if self._synthetic:
            notes.insert(0, _SYNTHETIC)
        table = self._shown().to_html(index=False, max_rows=_MOST_ROWS, na_rep="", float_format=_formatted)
        return table + "".join(f"<p><small>{escape(note)}</small></p>" for note in notes)

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the main figures with matplotlib, on `ax` or on new axes, and return the axes.

        The first 12 series of the result's main table are drawn: as lines if it has several rows and they are indexed
        by numbers, and otherwise as horizontal bars.
        """
        try:
            import matplotlib
        except ImportError:
            raise messages.plot_needs_matplotlib() from None
        title, frame = self._drawn()
        if frame.columns.size > _MOST_SERIES:
            title += f", first {_MOST_SERIES} of {frame.columns.size}"
            frame = frame.iloc[:, :_MOST_SERIES]
        if self._synthetic:
            title += f"\n{_SYNTHETIC}"
        as_lines = frame.index.dtype.kind in "iuf" and len(frame) > 1
        # A user's text may hold a $, which must not start a formula.
        with matplotlib.rc_context({"text.parse_math": False}):
            kind = "line" if as_lines else "barh"
            axes = frame.astype(float).plot(ax=ax, kind=kind, legend=frame.columns.size > 1, grid=as_lines)
            axes.set_title(title)
        if not as_lines:
            axes.invert_yaxis()
        return axes


def _formatted(number: float) -> str:
    """A number from 100 up is taken for an amount, and gets two decimals. A smaller one gets four."""
    return f"{number:,.2f}" if abs(number) >= 100 else f"{number:,.4f}"
