"""What one step says of a file serves the other steps that read it. See docs/refit.md.

A step's own value always wins. Nor is a step given what would make it read another sheet, or another column, than the
one that it finds by itself: its author may well have meant that one, and its figures must not move unasked.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from sojourn.common.errors import InputError
from sojourn.common.notices import Notice
from sojourn.records.cells.headers import WantedColumns
from sojourn.records.cells.numbers import parse_numbers
from sojourn.records.files.grid import Grid
from sojourn.records.files.sources import ALL_SHEETS, open_grid, split_sheet
from sojourn.settings.reading import Reading
from sojourn.workbench.study.messages import sharing as messages

# The settings that say how a file is spelt. `where` is not one of them: it chooses a scope.
SPELLINGS = (
    "sheet",
    "encoding",
    "date_order",
    "century_start",
    "date_origin",
    "time_zone",
    "decimal",
    "hidden_rows",
    "salary_months",
    "full_time_pay",
)
# These also overrule what the tables beside a file would show of themselves.
_REACHING_SIDE_FILES = ("encoding", "decimal")
# Fields that give one amount in two ways, so that a step takes only one of them.
_RIVAL_OF = {"salary": "monthly_salary", "monthly_salary": "salary"}
_WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")


@dataclass(frozen=True)
class Reader:
    """A step, as the reader of some files.

    Attributes:
        settings: What its own table and flags say.
        fields: The columns that it can use.
        sheet_a_year: Whether it reads, unasked, the sheets that are each named after a year.
    """

    step: str
    files: Sequence[Path]
    settings: Reading
    fields: Collection[str] = ()
    sheet_a_year: bool = False

    def sheet_of(self, file: Path) -> str | None:
        """The sheet that it names in one of its files, if any."""
        return split_sheet(file).sheet or self.settings.sheet

    def wanted(self, columns: Mapping[str, str]) -> WantedColumns:
        renamed = {name: header for name, header in columns.items() if name in self.fields}
        return WantedColumns(list(self.fields), renamed, sheet_a_year=self.sheet_a_year)

    def opened(self, reading: Reading, columns: Mapping[str, str]) -> Grid | None:
        """Its table, under this reading and these names of columns; None if it is refused."""
        try:
            return open_grid(self.files, self.wanted(columns), reading).grid
        except InputError:
            return None


@dataclass
class PassedOn:
    """What a step takes from the others: `spellings` by key, `columns` by field, and what the user is told of it."""

    spellings: dict[str, object] = field(default_factory=dict)
    columns: dict[str, str] = field(default_factory=dict)
    notices: list[Notice] = field(default_factory=list)

    def as_changes(self, own: Reading) -> dict[str, object]:
        """The changes to the step's own settings."""
        if not self.columns:
            return self.spellings
        return self.spellings | {"column": self.columns | own.column}


def passed_on(taker: Reader, others: Sequence[Reader]) -> PassedOn:
    """What `others`, which share a file with `taker`, say of the table that it reads, and it does not say itself."""
    sharing = _Sharing(taker, others)
    givers = [giver for giver in sharing.givers if sharing.has_news(giver) and sharing.reads_same_table(giver)]
    return _Sharing(taker, givers).result()


def have_common_file(files: Sequence[Path], other_files: Sequence[Path]) -> bool:
    return _common_file(files, other_files) is not None


def _common_file(files: Sequence[Path], other_files: Sequence[Path]) -> tuple[Path, Path] | None:
    """A file that two steps read, as each of them names it."""
    for mine in files:
        for theirs in other_files:
            if split_sheet(mine).path.resolve() == split_sheet(theirs).path.resolve():
                return mine, theirs
    return None


@dataclass(frozen=True)
class _Sharing:
    """One step, and others that read the same file."""

    taker: Reader
    givers: Sequence[Reader]

    def has_news(self, giver: Reader) -> bool:
        """Whether the giver says anything that the taker does not. Only then need the file be opened."""
        is_filtered_alone = giver.settings.where and "where" not in self.taker.settings.model_fields_set
        return bool(self._spellings_of(giver) or self._columns_of(giver) or is_filtered_alone)

    def reads_same_table(self, giver: Reader) -> bool:
        """Two sheets of a workbook are two tables, unless one of the steps reads them as one."""
        files = _common_file(self.taker.files, giver.files)
        assert files
        mine = self.taker.sheet_of(files[0])
        theirs = giver.sheet_of(files[1])
        is_workbook = any(suffix.lower() in _WORKBOOK_SUFFIXES for suffix in split_sheet(files[0]).path.suffixes)
        if (mine or theirs) is None and not is_workbook:
            return True
        if mine == theirs and mine not in (None, ALL_SHEETS):
            return True
        their_sheets = _sheets_of(giver.opened(giver.settings, giver.settings.column))
        my_sheets = _sheets_of(self._table_found_with(giver))
        if my_sheets and their_sheets:
            return bool(my_sheets & their_sheets)
        # A step that cannot choose a sheet takes that of the other.
        return mine is None and theirs is not None

    def result(self) -> PassedOn:
        """Take from each giver in turn what the taker still lacks."""
        passed = PassedOn()
        for giver in self.givers:
            spellings = {key: value for key, value in self._spellings_of(giver).items() if key not in passed.spellings}
            columns = {name: header for name, header in self._columns_of(giver).items() if name not in passed.columns}
            spellings = self._agreed_spellings(giver, spellings, passed.notices)
            columns = self._agreed_columns(giver, columns, passed.spellings | spellings, passed.notices)
            passed.spellings |= spellings
            passed.columns |= columns
            keys = [*spellings, *(f"column.{name}" for name in columns)]
            if keys:
                passed.notices.append(messages.passed_on(self.taker.step, giver.step, keys))
        filtered = [giver for giver in self.givers if giver.settings.where]
        if filtered and "where" not in self.taker.settings.model_fields_set:
            passed.notices.append(messages.other_scope(self.taker.step, filtered[0].step, filtered[0].settings.where))
        return passed

    def _spellings_of(self, giver: Reader) -> dict[str, object]:
        """The spellings that the giver sets, and that the taker has and does not set."""
        own = self.taker.settings
        unset = type(own).model_fields.keys() - own.model_fields_set
        offered = unset & giver.settings.model_fields_set
        return {key: getattr(giver.settings, key) for key in SPELLINGS if key in offered}

    def _columns_of(self, giver: Reader) -> dict[str, str]:
        """The fields that the giver names, and that the taker has and does not name.

        An empty header is no name: a column that is kept out of a fit, such as the sex, may be needed by a valuation.
        """
        own = self.taker.settings.column
        columns = {}
        for name, header in giver.settings.column.items():
            is_settled = name in own or own.get(_RIVAL_OF.get(name, name))
            if header and name in self.taker.fields and not is_settled:
                columns[name] = header
        return columns

    def _table_found_with(self, giver: Reader) -> Grid | None:
        """The table that the taker finds without being told a sheet."""
        return self.taker.opened(self.taker.settings, self._columns_of(giver) | self.taker.settings.column)

    def _agreed_spellings(
        self, giver: Reader, offered: Mapping[str, object], notices: list[Notice]
    ) -> dict[str, object]:
        taken = {}
        for key, value in offered.items():
            rivals = [other for other in self.givers if self._spellings_of(other).get(key, value) != value]
            if rivals:
                self._tell_of_disagreement(key, giver, rivals[0], notices)
            elif self._is_needed(key, value, giver):
                taken[key] = value
        return taken

    def _is_needed(self, key: str, value: object, giver: Reader) -> bool:
        own = self.taker.settings
        if key == "sheet":
            return self._table_found_with(giver) is None
        if key not in _REACHING_SIDE_FILES or not own.paths():
            return True
        grid = self._table_found_with(giver)
        if grid is None:
            return True
        if key == "encoding":
            return not _same_text(grid, self.taker.opened(own.model_copy(update={key: value}), own.column))
        return _decimal_matters(grid, giver.settings)

    def _agreed_columns(
        self, giver: Reader, offered: Mapping[str, str], spellings: Mapping[str, object], notices: list[Notice]
    ) -> dict[str, str]:
        """The names that are taken: those on which the givers agree, unless the taker finds another column itself."""
        if not offered:
            return {}
        own = self.taker.settings
        grid = self.taker.opened(own.model_copy(update=spellings), {**offered, **own.column})
        headers = grid.headers if grid else []
        alone = self.taker.wanted(own.column)
        taken = {}
        for name, header in offered.items():
            rivals = [other for other in self.givers if self._columns_of(other).get(name, header) != header]
            named = WantedColumns([name], {name: header}).candidates(name, headers)
            found = alone.candidates(name, headers)
            if not found and name == "monthly_salary":
                found = alone.candidates("salary", headers)
            if rivals:
                self._tell_of_disagreement(f"column.{name}", giver, rivals[0], notices)
            elif grid and not named:
                # The header is that of another of the giver's sheets or files.
                continue
            elif len(found) == 1 and found != named:
                notices.append(messages.other_column(self.taker.step, giver.step, name, headers[found[0]], header))
            else:
                taken[name] = header
        return taken

    def _tell_of_disagreement(self, key: str, giver: Reader, rival: Reader, notices: list[Notice]) -> None:
        """Each of the two steps meets the other's value. It is said once, for the first."""
        if self.givers.index(giver) < self.givers.index(rival):
            notices.append(messages.steps_disagree(self.taker.step, [giver.step, rival.step], key))


def _sheets_of(grid: Grid | None) -> set[str]:
    return {origin.name for origin in grid.origins} if grid else set()


def _same_text(grid: Grid, other: Grid | None) -> bool:
    if other is None or list(grid.headers) != list(other.headers):
        return False
    return all(one.cells.equals(two.cells) for one, two in zip(grid.columns, other.columns, strict=True))


def _decimal_matters(grid: Grid, giver: Reading) -> bool:
    """Whether some column has other numbers under the giver's decimal mark, or cannot be read without it."""
    for position in range(len(grid.columns)):
        column = {"column": position}
        told = parse_numbers(grid, column, giver.decimal, lambda name, _: name)["column"].values
        try:
            untold = parse_numbers(grid, column, None, lambda name, _: name)["column"].values
        except InputError:
            return True
        if not np.array_equal(told, untold, equal_nan=True):
            return True
    return False
