"""The rows that `--where` and `--hidden-rows` keep. See docs/inputs.md."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from sojourn.common.notices import Notice
from sojourn.records.cells.headers import WantedColumns
from sojourn.records.cells.text import MISSING, SPREADSHEET_ERROR, Labels, as_labels, fold, plain_form
from sojourn.records.files.grid import Grid
from sojourn.records.ledger import Ledger, Ruling
from sojourn.records.messages import scope as messages
from sojourn.records.messages.reasons import HIDDEN_ROW, filtered_out, spreadsheet_error
from sojourn.records.personal_columns import is_personal
from sojourn.records.places import line_in
from sojourn.settings.reading import Condition, Reading

# A message lists the values of a column only if they are few and shared, since others could identify people.
_MOST_VALUES_LISTED = 20
# A shorter code, such as "A", begins too many others to make them look alike.
_SHORTEST_WORD = 3


class Filter(NamedTuple):
    """A `--where` on one file.

    Attributes:
        condition: What the user wrote.
        header: The header of its column in the file.
        cells: That column.
        values: The values that the condition names.
        is_personal: Whether that column tells who somebody is, so that no message may quote it.
    """

    condition: Condition
    header: str
    cells: Labels
    values: Sequence[str]
    is_personal: bool

    def rows_with(self, *values: str) -> np.ndarray:
        """The mask of the rows that hold one of these values, whatever its case and accents."""
        wanted = {plain_form(value) for value in values}
        is_wanted = np.array([plain_form(name) in wanted for name in self.cells.names], dtype=bool)
        return is_wanted[self.cells.codes]

    def rows_kept(self) -> np.ndarray:
        matches = self.rows_with(*self.values)
        return matches if self.condition.keeps_matches else ~matches

    def rows_in_error(self) -> np.ndarray:
        """The mask of the spreadsheet errors, of which nobody can say whether they are in the scope."""
        return self.rows_with(*(name for name in self.cells.names if re.match(SPREADSHEET_ERROR, name)))

    def look_alikes(self, rows: np.ndarray) -> list[str]:
        """The values of these rows that are not named, but begin as one that is: "C.D.I." or "CDI cadre" for "CDI"."""
        beginnings = tuple(fold(value) for value in self.values if len(fold(value)) >= _SHORTEST_WORD)
        not_named = self.values_in(rows & ~self.rows_with(*self.values))
        return [value for value in not_named if fold(value).startswith(beginnings)]

    def values_in(self, rows: np.ndarray) -> list[str]:
        """The values of these rows; or none, if the column's values are too many or too personal to be listed."""
        names = self.cells.names
        if self.is_personal or len(names) > _MOST_VALUES_LISTED or len(names) == len(rows):
            return []
        return [names[code] for code in np.unique(self.cells.codes[rows]) if names[code]]


class Scope(NamedTuple):
    """The headers of the columns that the filters have read, and what the user must be told of the rows left out."""

    headers: list[str]
    notices: list[Notice]


def apply_scope(
    grid: Grid,
    ledger: Ledger,
    positions: Mapping[str, int],
    reading: Reading,
    file: str,
    *,
    is_whole: bool,
) -> Scope:
    """Put outside the scope the rows that the user leaves out.

    A grid that is not the whole file, but one part of it, may well lack a value, so nothing is said of its filters.
    """
    rows_of_data = ledger.in_use
    scope = Scope(headers=[], notices=[])
    for text in reading.where:
        applied = _filter_on(grid, Condition.parse(text), positions, reading, file)
        ledger.set_aside(applied.rows_in_error(), Ruling("rejected", spreadsheet_error(applied.header)))
        if is_whole:
            scope.notices.extend(_filter_notices(applied, rows_of_data, ledger.in_use, file))
        ledger.set_aside(~applied.rows_kept(), Ruling("outside", filtered_out(applied.header), is_filter=True))
        scope.headers.append(applied.header)

    if grid.hidden is None:
        return scope
    hidden = grid.hidden & ledger.in_use
    count = int(hidden.sum())
    if count and reading.hidden_rows == "skip":
        ledger.set_aside(hidden, Ruling("outside", HIDDEN_ROW, is_filter=True))
        scope.notices.append(messages.hidden_rows_skipped(file, count))
    elif count and reading.hidden_rows is None:
        first = line_in(grid, int(hidden.argmax()))
        scope.notices.append(messages.hidden_rows_read(file, count, first, is_main_file=reading.is_main_file))
    return scope


def _filter_on(grid: Grid, condition: Condition, positions: Mapping[str, int], reading: Reading, file: str) -> Filter:
    """Find the column of a condition: by its header, or else as the field that Sojourn calls so."""
    as_a_header = WantedColumns(["where"], {"where": condition.header})
    candidates = as_a_header.candidates("where", grid.headers)
    if not candidates and condition.header in positions:
        candidates = [positions[condition.header]]
    if not candidates:
        raise messages.filter_column_missing(file, condition.header, grid.headers)
    if len(candidates) > 1:
        raise messages.filter_column_repeated(file, condition.header, [grid.headers[each] for each in candidates])

    cells = as_labels(grid.columns[candidates[0]].coded(), blank="", missing=("",))
    # A value of the file may itself hold a comma, as "Cadre, assimilé" or "0,8" do.
    is_one_value = plain_form(condition.values) in {plain_form(name) for name in cells.names}
    values = [condition.values] if is_one_value else [value.strip() for value in condition.values.split(",")]
    header = str(grid.headers[candidates[0]])
    return Filter(condition, header, cells, values, is_personal=is_personal(header, reading.column))


def _filter_notices(applied: Filter, rows_of_data: np.ndarray, in_use: np.ndarray, file: str) -> list[Notice]:
    """What a filter does to the rows `in_use`, and any sign that it is not what was meant. It must keep some row."""
    kept = applied.rows_kept()
    values_in_file = applied.values_in(rows_of_data)
    if not (kept & in_use).any():
        raise messages.filter_keeps_nothing(file, applied.header, applied.values, applied.values_in(in_use))

    notices = []
    absent = [
        messages.value_of_filter(value, rank, is_personal=applied.is_personal)
        for rank, value in enumerate(applied.values, start=1)
        if not (applied.rows_with(value) & rows_of_data).any()
    ]
    if absent:
        notices.append(messages.filter_value_absent(file, applied.header, absent, values_in_file))
    alike = applied.look_alikes(in_use)
    if alike:
        completed = applied.header + applied.condition.sign + ",".join([*applied.values, *alike])
        notices.append(messages.filter_misses_alike(file, applied.header, alike, completed))
    is_unknown = applied.rows_with(*MISSING) & ~applied.rows_with(*applied.values) & in_use
    if is_unknown.any() and applied.condition.keeps_matches:
        notices.append(messages.filter_drops_empty_cells(file, applied.header, int(is_unknown.sum())))
    left_out = in_use & ~kept
    if left_out.any():
        notices.append(messages.rows_filtered(file, applied.header, int(left_out.sum()), applied.values_in(left_out)))
    return notices
