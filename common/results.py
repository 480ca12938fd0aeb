"""What every result can do in a notebook: show its main table, and plot it."""

import warnings
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, Self, TypeVar

from sojourn.common.errors import InputError
from sojourn.common.notices import Notice, SojournWarning

if TYPE_CHECKING:
    import pandas as pd

_ROWS, _LINES = 20, 12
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
    _synthetic = False

    def _labelled(self, synthetic: bool) -> Self:
        object.__setattr__(self, "_synthetic", synthetic)
        return self

    def _shown(self) -> "pd.DataFrame":
        return self.table  # type: ignore[attr-defined]

    def _drawn(self) -> tuple[str, "pd.DataFrame"]:
        """A title, and a series for each column: lines along a numeric index, and bars along any other."""
        raise NotImplementedError

    def _repr_html_(self) -> str:
        from html import escape

        notes = [*[_SYNTHETIC] * self._synthetic, *getattr(self, "warnings", ())[:5]]
        table = self._shown().to_html(
            index=False,
            max_rows=_ROWS,
            na_rep="",
            float_format=lambda number: f"{number:,.{2 if abs(number) >= 100 else 4}f}",
        )
        return table + "".join(f"<p><small>{escape(note)}</small></p>" for note in notes)

    def plot(self, ax: Any = None) -> Any:
        """Draw the main figures with matplotlib, on `ax` or on new axes, and return the axes."""
        try:
            import matplotlib
        except ImportError:
            raise InputError("plot needs matplotlib, which is not installed.") from None
        title, frame = self._drawn()
        if frame.columns.size > _LINES:
            title, frame = f"{title}, first {_LINES} of {frame.columns.size}", frame.iloc[:, :_LINES]
        with matplotlib.rc_context({"text.parse_math": False}):
            kind = "line" if frame.index.dtype.kind in "iuf" and len(frame) > 1 else "barh"
            ax = frame.astype(float).plot(ax=ax, kind=kind, legend=frame.columns.size > 1, grid=kind == "line")
            ax.set_title(title + f"\n{_SYNTHETIC}" * self._synthetic)
        if kind == "barh":
            ax.invert_yaxis()
        return ax
