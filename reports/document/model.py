"""The document model. A report says what it holds; each renderer decides how that looks.

A document is a list of sections, and a section a list of blocks: paragraphs, callouts, facts, tables, charts and forms.
Text is a `Phrase`, or a string that is the same in both languages. Numbers stay numbers until they are rendered, so
that the workbook has them at full precision.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any, Literal, NamedTuple

import numpy as np
import pandas as pd

from sojourn.common.notices import Level
from sojourn.common.phrases import Phrase, Text
from sojourn.reports.document.signer import Commentary, Signer


@dataclass(frozen=True)
class Paragraph:
    """Running text. A `quiet` paragraph is a remark, in smaller and lighter type."""

    text: Text
    quiet: bool = False


@dataclass(frozen=True)
class Callout:
    """Sentences that stand out under a title, in the colour of their level."""

    level: Level
    title: Text
    items: Sequence[Text]


@dataclass(frozen=True)
class Facts:
    """Pairs of a name and its value."""

    items: Sequence[tuple[Text, object]]


@dataclass(frozen=True)
class Number:
    """A fact, or a cell, that has its own format: a rate among amounts, say. `spec` is as in a `Column`."""

    value: float
    spec: str


@dataclass(frozen=True)
class Figure:
    """A headline figure.

    Attributes:
        value: An amount, which is shown rounded as people say it, with the currency; or any other `Number`.
        previous: The amount to hold it against. The change is then shown too.
        previous_title: What that amount is.
        remark: A few words under the figure.
    """

    title: Text
    value: float | Number
    previous: float | None = None
    previous_title: Text = field(default=Phrase("Last year", "Exercice précédent"))
    remark: Text | None = None


@dataclass(frozen=True)
class Figures:
    """Headline figures, in large type, three to a row."""

    items: Sequence[Figure]


@dataclass(frozen=True)
class Verdict:
    """A table cell with a colour: green, red or grey."""

    tone: Literal["good", "bad", "neutral"]
    text: Text


@dataclass(frozen=True)
class Link:
    """A table cell, or a fact, that opens a file. `path` starts from the report's folder, with forward slashes."""

    text: Text
    path: str


@dataclass(frozen=True)
class Total:
    """The first cell of a row that stands out in bold. In a workbook, the cells that sum those above are formulas."""

    text: Text


class PlainRow(NamedTuple):
    """A row of a table, with the mark of a total taken off its first cell."""

    is_total: bool
    cells: Sequence[object]


def split_total(row: Sequence[object]) -> PlainRow:
    if isinstance(row[0], Total):
        return PlainRow(is_total=True, cells=(row[0].text, *row[1:]))
    return PlainRow(is_total=False, cells=row)


@dataclass(frozen=True)
class Column:
    """A column of a table.

    Attributes:
        title: Its heading.
        spec: The format of its numbers, such as ',.2f', or as `printable` takes it. With '', whole numbers have no
            decimals and others have two. With None, the column holds text.
    """

    title: Text
    spec: str | None = None


@dataclass(frozen=True)
class Table:
    """Rows under headings.

    Attributes:
        title: Its caption.
        columns: The heading and format of each column.
        rows: One value for each column: text, a number, a date, a `Number`, a `Verdict`, a `Link`, or None for a dash.
        detail: Whether it is long. It is then folded on screen, and annexed in print.
        sheet_only: Whether it is for the workbook alone.
        page_only: Whether the workbook leaves it out, because it has the same table in full.
    """

    title: Text
    columns: Sequence[Column]
    rows: Sequence[Sequence[Any]]
    detail: bool = False
    sheet_only: bool = False
    page_only: bool = False

    @classmethod
    def of(
        cls,
        title: Text,
        frame: pd.DataFrame,
        columns: Mapping[Any, Column],
        *,
        detail: bool = False,
        sheet_only: bool = False,
    ) -> "Table":
        """Some columns of a DataFrame. `columns` has their labels, in the order in which they are shown."""
        rows = list(frame[list(columns)].itertuples(index=False, name=None))
        return cls(title, list(columns.values()), rows, detail=detail, sheet_only=sheet_only)

    @classmethod
    def of_first(cls, title: Text, frame: pd.DataFrame, columns: Mapping[Any, Column], most: int) -> list["Table"]:
        """A detail table. If it has more than `most` rows: its first rows for the page, and all for the workbook."""
        if len(frame) <= most:
            return [cls.of(title, frame, columns, detail=True)]
        shortened = Phrase("{title} (first {n} rows)", "{title} ({n} premières lignes)", title=title, n=most)
        first_rows = replace(cls.of(shortened, frame[:most], columns, detail=True), page_only=True)
        return [first_rows, cls.of(title, frame, columns, sheet_only=True)]


@dataclass(frozen=True)
class Form:
    """Boxes left empty for a person to fill in: the name and the height, in lines, of each."""

    fields: Sequence[tuple[Text, int]]


@dataclass(frozen=True)
class Signature:
    """Where the report is signed: the author's name, if known, and room for the place, the date and the signature."""

    author: str


@dataclass(frozen=True)
class Series:
    """One line, or one set of points or bars.

    Attributes:
        label: Its name in the legend, or None to stay out of it.
        x: The horizontal value of each point.
        y: The vertical value of each point.
        style: How it is drawn. Three styles read `x` and `y` in their own way. A `pyramid` has bars of length `x`, to
            the left if negative, on five-year bands that start at `y`. In a panel with `y_names`, `y` numbers the
            rows: `steps` are bars that span their `band`, and `intervals` are lines that do, with a point at `x`.
        colour: Its place in the palette.
        band: The lower and upper ends of an interval for each point.
        bar_labels: What is written at the end of each of its `steps`, such as `Number(change, "+spoken")`.
    """

    label: Text | None
    x: np.ndarray
    y: np.ndarray
    style: Literal["line", "dashed", "points", "bars", "pyramid", "steps", "intervals"] = "line"
    colour: int = 0
    band: tuple[np.ndarray, np.ndarray] | None = None
    bar_labels: Sequence[Text | Number] = ()

    @property
    def ends(self) -> tuple[np.ndarray, np.ndarray]:
        """Where each of its `steps` or `intervals` starts and ends. With no band, it runs from zero to `x`."""
        return self.band or (np.zeros(len(self.x)), self.x)


# A logarithmic axis shows no value below the highest over this.
LOG_AXIS_RANGE = 1e8


@dataclass(frozen=True)
class Panel:
    """One pair of axes.

    Attributes:
        title: What the vertical axis shows.
        x_label: What the horizontal axis shows.
        series: What is drawn, from back to front.
        y_scale: A `number` or a `percent` starts at zero unless some are negative. A `level`, such as an age, need not.
        x_names: Names that stand for x = 0, 1, 2…
        x_scale: `whole` is for years and periods. `like_y` gives both axes the same unit.
        y_names: Names that stand for y = 0, 1, 2…, from the top down. The series are then steps or intervals.
    """

    title: Text
    x_label: Text
    series: Sequence[Series]
    y_scale: Literal["number", "level", "log", "percent"] = "number"
    x_names: Sequence[Text] = ()
    x_scale: Literal["whole", "number", "percent", "like_y"] = "whole"
    y_names: Sequence[Text] = ()


@dataclass(frozen=True)
class Chart:
    """Panels, two to a row. The caption also serves those who cannot see the picture."""

    caption: Text
    panels: Sequence[Panel]


Block = Paragraph | Callout | Facts | Figures | Table | Chart | Form | Commentary | Signature


@dataclass(frozen=True)
class Section:
    """A numbered heading, its own blocks, and then its sub-sections, which are its `parts`.

    Attributes:
        name: What heads its text in a commentary, the same in both languages. A part need not have one.
    """

    title: Text
    blocks: Sequence[Block]
    parts: Sequence["Section"] = ()
    name: str = ""


@dataclass(frozen=True)
class Document:
    """A whole report. `outline.py` puts its parts in order.

    Attributes:
        banner: The label of synthetic data, shown on every page and sheet.
        summary: What a client who reads nothing else must know. It fits on one page.
        opinion: What stands above the signer's opinion, such as a form.
        reproduction: The last annex. Nowhere else are flags, keys, digests and Sojourn's own names shown.
        as_of: The date of the valuation, or the last that the data cover.
        currency: What the amounts are in, unless the signer says otherwise. None for a report that has no amount.
        is_dashboard: Whether it is read at a glance. On screen, its cover is then a mere heading.
    """

    title: Text
    subtitle: Text
    banner: Text | None
    sections: Sequence[Section]
    summary: Sequence[Block] = ()
    opinion: Sequence[Block] = ()
    reproduction: Sequence[Block] = ()
    as_of: date | None = None
    currency: str | None = "EUR"
    is_dashboard: bool = False
    signer: Signer = field(default_factory=Signer)
