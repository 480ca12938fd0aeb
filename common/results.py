"""How a public function hands over its result, and what every result can do in a notebook."""

import warnings
from collections.abc import Iterable, Mapping, Sequence
from copy import copy
from datetime import date
from html import escape
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, Self, TypeVar

from sojourn.common import messages
from sojourn.common.files import PathLike
from sojourn.common.notices import Notice, SojournWarning
from sojourn.common.phrases import Language, Phrase
from sojourn.common.plotting import Plot, Splits, draw

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

_MOST_ROWS = 20
_MOST_WARNINGS = 5
_SYNTHETIC = "Synthetic data. Not for real use."


# Frames from `raise_warnings` to the user's own line: itself, `delivered`, the public function, and the check of its
# settings.
_FRAMES_TO_CALLER = 5
# The one module that is called from a layer below it. It is loaded only when a result is written.
_WRITING = "sojourn.workbench.writing"
Delivered = TypeVar("Delivered")


class Origin(NamedTuple):
    """What a result's report is drawn from: the name of its command, all that was computed, and the settings."""

    command: str
    outcome: Any
    settings: Any


def delivered(result: Delivered, notices: Iterable[Notice], origin: Origin | None = None) -> Delivered:
    """The last step of a public function: keep the notices with its result, and raise them as Python warnings."""
    notices = tuple(notices)
    # The origin holds the result. A copy is handed over, so that no cycle keeps their memory once the user lets go.
    result = copy(result)
    # Results are frozen, and these are not among their public fields.
    object.__setattr__(result, "_notices", notices)
    object.__setattr__(result, "_origin", origin)
    raise_warnings(notices, _FRAMES_TO_CALLER)
    return result


def raise_warnings(notices: Iterable[Notice], frames_to_caller: int) -> None:
    """Raise each notice but the notes, so that Python shows it at the user's own line."""
    for notice in notices:
        if notice.level != "note":
            warning = SojournWarning(str(notice))
            warning.code = notice.code
            warnings.warn(warning, stacklevel=frames_to_caller)


class Result:
    """What the results of the public functions share. Each says which table to show, and what to draw."""

    _synthetic = False
    _notices: tuple[Notice, ...] = ()
    _origin: Origin
    # How to get a variable that `plot` does not offer, where a setting can bring it.
    _how_to_split: ClassVar[Phrase | None] = None

    if TYPE_CHECKING:
        # Most results have it as a field, which a real property here would stand in the way of.
        @property
        def tables(self) -> Mapping[str, pd.DataFrame]: ...

    def _labelled(self, synthetic: bool) -> Self:
        """This result, marked as coming from synthetic data or not."""
        object.__setattr__(self, "_synthetic", synthetic)
        return self

    def _shown(self) -> "pd.DataFrame":
        """The table that a notebook shows."""
        raise NotImplementedError

    def _drawn(self) -> Plot:
        """What `plot` draws when it is given no variable."""
        raise NotImplementedError

    def _splits(self) -> Splits:
        raise NotImplementedError

    def _repr_html_(self) -> str:
        """The main table, with the first warnings under it."""
        notes = list(getattr(self, "warnings", ())[:_MOST_WARNINGS])
        if self._synthetic:
            notes.insert(0, _SYNTHETIC)
        table = self._shown().to_html(index=False, max_rows=_MOST_ROWS, na_rep="", float_format=_formatted)
        return table + "".join(f"<p><small>{escape(note)}</small></p>" for note in notes)

    def write_report(
        self,
        out: PathLike,
        *,
        formats: str | Sequence[str] | None = None,
        lang: Language = "en",
        client: str = "",
        author: str = "",
        report_date: date | str | None = None,
        logo: PathLike | None = None,
        currency: str = "",
        template: PathLike | None = None,
        commentary: PathLike | None = None,
    ) -> list[Path]:
        """Write the report that the command would, and return the paths of its files. See docs/reports.md.

        Args:
            out: A file whose name ends in .html, .pdf, .docx or .xlsx. Or else a folder, which gets report.html, any
                explore.html, and the report in the other `formats`.
            formats: For a folder, any of "html", "pdf", "docx" and "xlsx".
            lang: "en" or "fr".
            client: Whom the report is for.
            author: Who signs it.
            report_date: The date on its cover. By default, today.
            logo: A picture for the cover.
            currency: What the amounts are in. Nothing is converted.
            template: A Word file whose styles are used.
            commentary: A Markdown file of your own text, under the names of the sections.
        """
        asked = {name: value for name, value in locals().items() if value is not None and name not in ("self", "out")}
        return import_module(_WRITING).write_report(self._origin, Path(out), asked)

    def write_tables(self, out: PathLike, *, lang: Language = "en") -> list[Path]:
        """Write `tables`, the warnings and the rejected rows, and return the paths. Some have a row for each person.

        Args:
            out: A file whose name ends in .xlsx, which gets a sheet for each. Or else a folder, for CSV files
                and the careers of a simulation.
            lang: The language of a workbook's warnings and labels. Names of columns are the same in both.
        """
        return import_module(_WRITING).write_tables(self, Path(out), lang)

    def plot(self, ax: "Axes | None" = None, *, by: str | None = None) -> "Axes":
        """Draw the main figures with matplotlib, and return the axes. No small group is hidden. See docs/python.md.

        Args:
            ax: The axes to draw on. By default, new ones.
            by: A variable to split by, such as "sex". The error for an unknown one lists those of this result.
        """
        return self._draw(self._drawn() if by is None else self._split(self._splits(), by), ax)

    def _split(self, splits: Splits, by: object) -> Plot:
        # The fits take their `by` as a list too.
        if isinstance(by, list | tuple) and len(by) == 1:
            by = by[0]
        if not isinstance(by, str) or by not in splits:
            raise messages.unknown_plot_variable(by, list(splits), self._how_to_split)
        return splits[by]()

    def _draw(self, plot: Plot, ax: "Axes | None") -> "Axes":
        return draw(plot, ax, _SYNTHETIC if self._synthetic else None)


def _formatted(number: float) -> str:
    """A number from 100 up is taken for an amount, and gets two decimals. A smaller one gets four."""
    return f"{number:,.2f}" if abs(number) >= 100 else f"{number:,.4f}"
