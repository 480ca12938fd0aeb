"""Telling which assumption a table gives. It is offered to each reader, so that any layout that they take will do."""

import re
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

from sojourn.common.errors import InputError
from sojourn.records.careers.grids import read_grids
from sojourn.records.cells.text import fold
from sojourn.records.files.grid import Grid
from sojourn.records.files.sources import split_sheet
from sojourn.records.ias19.assumption_tables import read_curve, read_salary_table, read_scales, read_turnover_table
from sojourn.records.life_tables.reading import read_life_table
from sojourn.records.tables.keyed_tables import GROUPS
from sojourn.records.tables.supplied_tables import read_age_table
from sojourn.settings.reading import Reading
from sojourn.workbench.drafting import kinds


class _SideReader(NamedTuple):
    """The reader of a kind of table, and the letters by which a name, a title or a header tells that kind."""

    kind: kinds.Kind
    read: Callable[..., object]
    letters: str


# A life table by sex, generation and age has about 25,000 rows. A much longer file holds records.
_MOST_ROWS = 60_000
_READERS = (
    _SideReader(kinds.CURVE, read_curve, "courbe|curve|actualis|discount"),
    _SideReader(kinds.SCALE, read_scales, "bareme|scale"),
    _SideReader(kinds.PAY_GRIDS, read_grids, "grille|grid"),
    _SideReader(kinds.LIFE_TABLE, partial(read_life_table, groups=GROUPS), "mortal|deces|death|life|surviv|insee|lx"),
    _SideReader(kinds.TURNOVER, read_turnover_table, "turnover|rotation|demission|sortie|attrition|withdrawal"),
    _SideReader(kinds.PAY_GROWTH, read_salary_table, "salai|salar|augment|revaloris|growth"),
    _SideReader(kinds.PASSAGES, partial(read_age_table, step="month", survivors=False), "passage"),
    _SideReader(kinds.MAINTENANCE_TABLE, partial(read_age_table, step="month", survivors=True), "maint|incap"),
    _SideReader(kinds.INVALIDITY_TABLE, partial(read_age_table, step="year", survivors=True), "inval"),
)


def kind_of_side_table(path: Path, grid: Grid, reading: Reading) -> kinds.Kind | None:
    """The kind of a table: that of the only reader that takes it, or else of the only one that its words point to."""
    if len(grid.lines) > _MOST_ROWS:
        return None
    readers = [reader for reader in _READERS if _takes(reader, path, reading)]
    if not readers:
        return None
    if len(readers) == 1:
        return readers[0].kind
    title = [cell for row in grid.above for cell in row]
    # The name of a workbook may be about another of its sheets, so it comes last.
    for words in ([*grid.headers], [grid.sheet or "", *title], [split_sheet(path).path.stem]):
        folded = " ".join(map(fold, words))
        pointed_to = [reader.kind for reader in readers if re.search(reader.letters, folded)]
        if len(pointed_to) == 1 or kinds.PASSAGES in pointed_to:
            return pointed_to[0]
    found = [reader.kind for reader in readers]
    if kinds.MAINTENANCE_TABLE in found:
        table = read_age_table(path, "month", reading, survivors=True)
        return kinds.MAINTENANCE_TABLE if table.starts_from_one_radix else kinds.PASSAGES
    # Only a life table has "qx" for a header, unless its name says otherwise.
    if kinds.LIFE_TABLE in found and any(fold(header).startswith("qx") for header in grid.headers):
        return kinds.LIFE_TABLE
    return kinds.RATES_BY_AGE


def _takes(reader: _SideReader, path: Path, reading: Reading) -> bool:
    try:
        reader.read(path, reading=reading)
    except InputError:
        return False
    return True
