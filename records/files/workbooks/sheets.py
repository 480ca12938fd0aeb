"""The sheets of a workbook, and what their first rows show."""

from dataclasses import dataclass, replace
from functools import cached_property

from python_calamine import CalamineSheet

from sojourn.records.cells.headers import ROWS_SEARCHED, WantedColumns
from sojourn.records.files.grid import cell_text


@dataclass(frozen=True)
class Sheet:
    """A sheet that is not empty, seen by a reader that looks for the columns `wanted`."""

    content: CalamineSheet
    is_hidden: bool
    wanted: WantedColumns

    @property
    def name(self) -> str:
        return self.content.name

    @cached_property
    def top_rows(self) -> list[list[str]]:
        """The text of its first rows, from its first cell that is filled."""
        return [list(map(cell_text, row)) for row in self.content.to_python(nrows=ROWS_SEARCHED)]

    @cached_property
    def header_position(self) -> int:
        """The position of the header among `top_rows`."""
        return self.wanted.header_row(self.top_rows).position

    @cached_property
    def fields(self) -> frozenset[str]:
        """The fields that its header names."""
        return fields_named(self.top_rows[self.header_position], self.wanted)

    @property
    def rows_below_header(self) -> int:
        return self.content.height - self.header_position - 1


def fields_named(row: list[str], wanted: WantedColumns) -> frozenset[str]:
    """The fields that a row names, if it is taken for a header."""
    named = set()
    for name in wanted.names:
        renamed = {name: wanted.renamed[name]} if name in wanted.renamed else {}
        if replace(wanted, names=[name], renamed=renamed).header_row([row]).merit.fields_named:
            named.add(name)
    return frozenset(named)
