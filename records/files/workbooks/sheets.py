"""The sheets of a workbook, and what their first rows show."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from python_calamine import CalamineSheet

from sojourn.records.cells.headers import ROWS_SEARCHED, WantedColumns
from sojourn.records.cells.text import tidy
from sojourn.records.files.grid import cell_text

# A sheet of notes may name one field by chance. A sheet that names this many may be a table.
FIELDS_OF_A_TABLE = 2
# A part of the table may lack an optional column. A summary or a lookup table lacks more than a third of them.
SHARE_OF_FIELDS = 2 / 3


def row_text(row: Sequence[object]) -> list[str]:
    return [tidy(cell_text(cell)) for cell in row]


@dataclass(frozen=True)
class Sheet:
    """A sheet that is not empty, seen by a reader that looks for the columns `wanted`."""

    content: CalamineSheet
    wanted: WantedColumns
    is_hidden: bool = False

    @property
    def name(self) -> str:
        return self.content.name

    @cached_property
    def top_rows(self) -> list[list[str]]:
        """The text of its first rows, from the first row and the first column that are filled."""
        return [row_text(row) for row in self.content.to_python(nrows=ROWS_SEARCHED)]

    @cached_property
    def header_position(self) -> int:
        """The position of the header among `top_rows`."""
        return self.wanted.header_row(self.top_rows).position

    @property
    def header_row(self) -> int:
        """The position of the header in the sheet, whose first row is 0."""
        first_row, _ = self.content.start or (0, 0)
        return first_row + self.header_position

    @cached_property
    def fields(self) -> frozenset[str]:
        """The fields that its header names."""
        return self.fields_named(self.top_rows[self.header_position])

    @property
    def rows_below_header(self) -> int:
        return self.content.height - self.header_position - 1

    def fields_named(self, row: Sequence[str]) -> frozenset[str]:
        """The fields that a row names, if it is taken for a header. A `--column` may be meant for other sheets."""
        # One stray cell can give a row thousands of empty ones.
        headers = [cell for cell in row if cell]
        return frozenset(self.wanted.among(headers).fields_in(headers))

    def has_table_of(self, fields: frozenset[str]) -> bool:
        """Whether a header that names these fields heads this sheet's table too.

        It does if it names as many fields as this sheet; or else two thirds of this sheet's, and at least two.
        """
        if len(fields) >= len(self.fields):
            return True
        return len(fields & self.fields) >= max(FIELDS_OF_A_TABLE, SHARE_OF_FIELDS * len(self.fields))
