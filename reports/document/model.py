"""The document model. A report says what it holds; each renderer decides how that looks."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import pandas as pd

from sojourn.common.notices import Level
from sojourn.common.phrases import Phrase, Text


@dataclass(frozen=True)
class Paragraph:
    text: Text
    quiet: bool = False


@dataclass(frozen=True)
class Callout:
    """Sentences that stand out, in the colour of their level."""

    level: Level
    title: Text
    items: Sequence[Text]


@dataclass(frozen=True)
class Facts:
    """Pairs of a name and its value. If `linked`, each value is the path of a file beside the report."""

    items: Sequence[tuple[Text, Any]]
    linked: bool = False


@dataclass(frozen=True)
class Verdict:
    """A table cell with a colour."""

    tone: Literal["good", "bad", "neutral"]
    text: Text


@dataclass(frozen=True)
class Total:
    """The first cell of a row that stands out."""

    text: Text


def split_total(row: Sequence[Any]) -> tuple[bool, Sequence[Any]]:
    return (True, (row[0].text, *row[1:])) if isinstance(row[0], Total) else (False, row)


@dataclass(frozen=True)
class Column:
    """`spec` is a format specification, such as ',.2f'; a column without one holds text."""

    title: Text
    spec: str | None = None


@dataclass(frozen=True)
class Table:
    """A `detail` table is long: folded on screen, and annexed in print. A `sheet_only` one is for Excel alone."""

    title: Text
    columns: Sequence[Column]
    rows: Sequence[Sequence[Any]]
    detail: bool = False
    sheet_only: bool = False

    @classmethod
    def of(cls, title: Text, frame: pd.DataFrame, columns: Mapping[Any, Column], **options: bool) -> "Table":
        return cls(title, list(columns.values()), list(frame[list(columns)].itertuples(False, None)), **options)

    @classmethod
    def of_first(cls, title: Text, frame: pd.DataFrame, columns: Mapping[Any, Column], most: int) -> list["Table"]:
        """A detail table. If it is too long for a page, its first rows, and all of them for Excel."""
        if len(frame) <= most:
            return [cls.of(title, frame, columns, detail=True)]
        start = Phrase("{title} (first {n} rows)", "{title} ({n} premières lignes)", title=title, n=most)
        return [cls.of(start, frame[:most], columns, detail=True), cls.of(title, frame, columns, sheet_only=True)]


@dataclass(frozen=True)
class Form:
    """Boxes left empty for a person to fill in: the name and the height, in lines, of each."""

    fields: Sequence[tuple[Text, int]]


@dataclass(frozen=True)
class Series:
    """`colour` is a place in the palette. A series with no label stays out of the legend.

    A pyramid has bars of length `x`, to the left if negative, on five-year bands from `y`. Steps are bars that
    span their `band`, on the rows `y` of a panel with `y_names`; intervals are lines there, with a point at `x`.
    """

    label: Text | None
    x: np.ndarray
    y: np.ndarray
    style: Literal["line", "dashed", "points", "bars", "pyramid", "steps", "intervals"] = "line"
    colour: int = 0
    band: tuple[np.ndarray, np.ndarray] | None = None


@dataclass(frozen=True)
class Panel:
    """A `level`, such as an age, is a number whose axis need not start at zero."""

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


Block = Paragraph | Callout | Facts | Table | Chart | Form


@dataclass(frozen=True)
class Section:
    title: Text
    blocks: Sequence[Block]
    parts: Sequence["Section"] = ()


@dataclass(frozen=True)
class Document:
    """`banner` is shown wherever the document is: it labels synthetic data."""

    title: Text
    subtitle: Text
    banner: Text | None
    sections: Sequence[Section]
