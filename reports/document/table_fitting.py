"""Fitting a table to the width of a printed page, for PDF and Word.

A table is set in the largest type at which no figure or word is broken. One that is too wide even for the smallest is
cut into slices, each of which repeats the columns that name its rows.
"""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from sojourn.reports.document.layout import Layout
from sojourn.reports.document.metrics import BOLD, ems

# In points, on each side of a cell.
CELL_PADDING = 3.5
# A word of more characters may be broken.
LONGEST_WORD = 20
# In ems. A column of text is not made narrower than the first, nor asks for more than the second.
_NARROWEST_TEXT = 8.5
_WIDEST_TEXT = 45.0
_MOST_NAMING_COLUMNS = 3
# In ems. A font is not narrower than the measured one by the same ratio in every word.
_SLACK = 0.35
# In ems. Text that follows a column of numbers starts this far in, as the two would otherwise touch.
_INDENT_AFTER_NUMBERS = 0.8


class Page(NamedTuple):
    """What a format can offer a table.

    Attributes:
        width: The room between its margins, in points.
        sizes: The sizes of type that it may use, the largest first.
        font_width: How wide its font is, against the one that `ems` measures.
    """

    width: float
    sizes: Sequence[float]
    font_width: float


class _Need(NamedTuple):
    """Three widths for a column, in ems.

    Attributes:
        least: No word is broken.
        for_cells: No cell wraps.
        for_heading: Nor does a short heading.
    """

    least: float
    for_cells: float
    for_heading: float


def fitted(table: Layout, page: Page) -> list[Layout]:
    """The table, or its slices, each with the `size` of its type and the `widths` and `indents` of its columns."""
    needs = [_need(table, at) for at in range(len(table["columns"]))]
    everything = list(range(len(needs)))
    for size in page.sizes:
        if _least_width(needs, size, page) <= page.width:
            return [_slice(table, everything, needs, size, page)]
    size = page.sizes[-1]
    naming = everything[: _naming_columns(table, needs, page)]
    groups = _groups(needs, naming, size, page)
    return [{**_slice(table, group, needs, size, page), "is_continued": at > 0} for at, group in enumerate(groups)]


def _need(table: Layout, at: int) -> _Need:
    """What one column needs. Its heading, its totals and its verdicts are in bold."""
    column = table["columns"][at]
    cells = {(row["cells"][at], row["is_total"] or row["tones"][at] is not None) for row in table["rows"]}
    widest_cell = widest_word = 0.0
    for text, is_bold in cells:
        weight = BOLD if is_bold else 1
        widest_cell = max(widest_cell, weight * ems(text))
        widest_word = max(widest_word, weight * _widest_word(text))
    widest_cell = min(widest_cell, _WIDEST_TEXT)
    # A long text may take three or four lines, and so may a heading.
    comfortable = min(widest_cell, max(_NARROWEST_TEXT, widest_cell / 3))
    heading = BOLD * ems(column["title"])
    least = max(widest_word, comfortable, BOLD * _widest_word(column["title"]), min(heading / 3.5, _NARROWEST_TEXT), 1)
    for_cells = max(least, widest_cell)
    for_heading = max(for_cells, min(heading, 2 * _NARROWEST_TEXT))
    extra = _SLACK + _indent(table["columns"], at)
    return _Need(least + extra, for_cells + extra, for_heading + extra)


def _indent(columns: Sequence[Layout], at: int) -> float:
    follows_numbers = at > 0 and columns[at - 1]["number"] and not columns[at]["number"]
    return _INDENT_AFTER_NUMBERS if follows_numbers else 0


def _widest_word(text: str) -> float:
    return max(ems(word[:LONGEST_WORD]) for word in text.split(" "))


def _points(width: float, size: float, page: Page) -> float:
    return width * size * page.font_width + 2 * CELL_PADDING


def _least_width(needs: Sequence[_Need], size: float, page: Page) -> float:
    return sum(_points(need.least, size, page) for need in needs)


def _naming_columns(table: Layout, needs: Sequence[_Need], page: Page) -> int:
    """How many of the first columns it takes to tell the rows apart, within half the page."""
    count = 1
    while count < min(_MOST_NAMING_COLUMNS, len(needs) - 1):
        names = {tuple(row["cells"][:count]) for row in table["rows"]}
        if len(names) == len(table["rows"]) or _least_width(needs[: count + 1], page.sizes[-1], page) > page.width / 2:
            break
        count += 1
    return count


def _groups(needs: Sequence[_Need], naming: list[int], size: float, page: Page) -> list[list[int]]:
    """The columns of each slice: as few slices as fit, all of about as many columns."""
    others = list(range(len(naming), len(needs)))
    for count in range(2, len(others)):
        each = math.ceil(len(others) / count)
        groups = [naming + others[start : start + each] for start in range(0, len(others), each)]
        if all(_least_width(_picked(needs, group), size, page) <= page.width for group in groups):
            return groups
    return [[*naming, at] for at in others] or [naming]


def _slice(table: Layout, places: Sequence[int], needs: Sequence[_Need], size: float, page: Page) -> Layout:
    rows = [_sliced_row(row, places) for row in table["rows"]]
    columns = _picked(table["columns"], places)
    widths = _widths(_picked(needs, places), size, page)
    indents = [_indent(table["columns"], at) * size * page.font_width for at in places]
    fit = {"size": size, "widths": widths, "indents": indents, "is_continued": False}
    return {**table, "columns": columns, "rows": rows, **fit}


def _sliced_row(row: Layout, places: Sequence[int]) -> Layout:
    return row | {key: _picked(row[key], places) for key in ("cells", "tones", "links")}


def _picked(values: Sequence[Any], places: Sequence[int]) -> list[Any]:
    return [values[at] for at in places]


def _widths(needs: Sequence[_Need], size: float, page: Page) -> list[float]:
    """Spare room goes first to the cells that would wrap, then to the headings, and then to all alike."""
    widths = [0.0] * len(needs)
    for stage in zip(*needs, strict=True):
        lacking = [_points(wanted, size, page) - width for wanted, width in zip(stage, widths, strict=True)]
        spare = page.width - sum(widths)
        share = spare / sum(lacking) if sum(lacking) > max(spare, 0) else 1
        widths = [width + share * lack for width, lack in zip(widths, lacking, strict=True)]
    bonus = (page.width - sum(widths)) / len(widths)
    return [width + bonus for width in widths]
