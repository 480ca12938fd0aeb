"""The one reader: typed columns out of any supported file, and an account of each row. See docs/inputs.md."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cached_property

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from sojourn.common.notices import Notice, warning_phrases
from sojourn.common.phrases import Phrase, Text, joined
from sojourn.records.account import audit_of, causes_of_rejection
from sojourn.records.audit import Audit, Fate
from sojourn.records.cells import text
from sojourn.records.cells.dates import parse_dates
from sojourn.records.cells.headers import WantedColumns
from sojourn.records.cells.messages.headers import ambiguous_column, column_left_unread
from sojourn.records.cells.no_date import FAR_FUTURE
from sojourn.records.cells.numbers import parse_numbers, read_fractions
from sojourn.records.cells.parsed import ParsedColumn, Place
from sojourn.records.cells.text import Labels, as_mask, distinct, fold, trimmed
from sojourn.records.cells.units import Unit, unit_of
from sojourn.records.cells.vocabulary.census import STANDS_IN_FOR
from sojourn.records.cells.vocabulary.common import YES
from sojourn.records.cells.yes_no import parse_yes_no
from sojourn.records.files.grid import Column, Grid, Origin
from sojourn.records.files.partial_columns import partly_absent_notices
from sojourn.records.files.sources import Part, Sources, open_grid
from sojourn.records.layout import empty_rows, set_aside_layout
from sojourn.records.ledger import Ledger, Ruling
from sojourn.records.messages import reader as messages
from sojourn.records.messages.reasons import (
    empty_cell,
    empty_segment,
    not_a_date,
    not_a_number,
    not_yes_or_no,
    spreadsheet_error,
)
from sojourn.records.parsing import Parser, apply_header_units, parse_by_file
from sojourn.records.places import line_in, place_in
from sojourn.records.rejected_rows import rejected_rows
from sojourn.records.scope import apply_scope
from sojourn.records.unread_columns import UnreadColumns
from sojourn.settings.reading import Reading

_NO_IDENTIFIER_CODE = -1
# These may be names, such as NA for North America. They are more often what a program writes for no value.
_WORDS_FOR_UNKNOWN = ("na", "n/a", "nan", "null", "\\n")


class Records:
    """A file being read.

    A reader names the fields that it can use, asks for each as dates, numbers or labels, sets aside the rows that its
    own rules refuse, and ends with `close`. Each row is in use until a rule sets it aside, and the first rule to do so
    is its reason. Columns and masks have an item for every row, those set aside included: select with `in_use` last.

    >>> records = Records(pd.DataFrame({"Montant": ["12,5", "-3", "40"]}), ["amount"], Reading(max_rejected=0.5))
    >>> amounts = records.numbers("amount")["amount"]
    >>> records.reject(amounts < 0, "amount", Phrase("amount is negative", "amount est négatif"))
    >>> audit, rejected = records.close()
    >>> amounts[records.in_use].tolist(), audit.rejected, rejected["value"].tolist()
    ([12.5, 40.0], 1, ['-3'])

    Attributes:
        name: The name of the file, without its folder.
        grid: Its headers and cells, as text.
        reading: The user's settings.
        positions: For each field that the file has, the position of its column.
        notices: What the user must be told of the file. A reader adds its own.
        unread: The other columns. A reader tells it which of its fields do not matter, and the day that it values on.
    """

    def __init__(
        self, source: Sources | Part, names: Sequence[str], reading: Reading, *, sheet_a_year: bool = False
    ) -> None:
        """Open the source, and find the columns of the fields `names`. `require` says which it must have.

        Rows of layout, and those that the user filters out, are set aside at once. With `sheet_a_year`, all the sheets
        of a workbook that are named after years are read.
        """
        # Any file may say that it is synthetic.
        fields = list(dict.fromkeys([*names, "synthetic"]))
        wanted = WantedColumns(fields, reading.column, sheet_a_year=sheet_a_year, is_main_file=reading.is_main_file)
        opened = open_grid(source, wanted, reading)
        self.name = opened.name
        self.grid = opened.grid
        self.reading = reading
        self.positions = wanted.locate(self.grid.headers, self.name)
        self.notices: list[Notice] = list(self.grid.notices)
        self._doubts = {
            name: ambiguous_column(self.name, name, candidates, is_main_file=reading.is_main_file)
            for name, candidates in wanted.doubts(self.grid.headers).items()
            if not wanted.is_needless(name, self.grid.headers)
        }
        self.notices += [column_left_unread(self.name, name, doubt) for name, doubt in self._doubts.items()]
        self._files = opened.files
        self._headers_read: dict[str, str] = {}
        self._has_empty_segments = False
        self._ledger = Ledger(empty_rows(self.grid))
        if not self.in_use.any():
            raise messages.no_rows(self.name, self.grid.headers)
        if len(self.origins) > 1:
            self.notices.append(messages.origins_stacked([origin.name for origin in self.origins]))
        set_aside_layout(self.grid, self._ledger)
        is_whole = not isinstance(source, Part)
        self._scope = apply_scope(self.grid, self._ledger, self.positions, reading, self.name, is_whole=is_whole)
        self.notices += self._scope.notices
        self.unread = UnreadColumns(
            self.grid, self.name, reading, self.positions, set(names) - set(self._doubts), self._scope.headers
        )

    def __len__(self) -> int:
        return len(self.grid.lines)

    def __contains__(self, name: str) -> bool:
        """Whether the file has a column for this field."""
        return name in self.positions

    # The columns.

    def require(self, *names: str, hint: Text = "") -> None:
        """Refuse a file that lacks any of these fields. `hint` is a sentence that says why they are needed."""
        missing = [name for name in names if name not in self]
        if not missing:
            return
        for name, doubt in self._doubts.items():
            if name in missing or STANDS_IN_FOR.get(name) in missing:
                raise doubt
        matched = set(self.positions.values())
        error = messages.missing_columns(
            self.name,
            missing,
            headers=self.grid.headers,
            unmatched=[header for position, header in enumerate(self.grid.headers) if position not in matched],
            hint=hint,
            is_main_file=self.reading.is_main_file,
        )
        raise error.reworded(joined(error.text, *warning_phrases(self.grid.notices), between="\n"))

    def prepare(self, *names: str) -> None:
        """Start to find the distinct cells of these date or label columns, on another core and in this order."""
        pool = ThreadPoolExecutor(1)
        for name in names:
            if name in self:
                self._column(name).code_in(pool)
        pool.shutdown(wait=False)

    def dates(self, *names: str, required: Sequence[str] = (), lenient: Sequence[str] = ()) -> dict[str, np.ndarray]:
        """The day numbers of each field. They are NaN where a cell is empty or unreadable, or the column is absent.

        An unreadable date rejects its row, unless its field is `lenient`. An empty cell does so if its field is
        `required`. A date from the year 2900 on counts as empty.
        """

        def parser(grid: Grid, positions: Mapping[str, int], place: Place) -> dict[str, ParsedColumn]:
            return parse_dates(grid, positions, self.reading, place)

        parsed = self._parse(names, parser)
        for column in parsed.values():
            column.values[column.values >= FAR_FUTURE] = np.nan
        self._reject_invalid_cells(parsed, not_a_date, required, lenient)
        return self._values_or_nan(names, parsed)

    def numbers(
        self,
        *names: str,
        required: Sequence[str] = (),
        lenient: Sequence[str] = (),
        fractions: Sequence[str] = (),
        as_written: bool = False,
    ) -> dict[str, np.ndarray]:
        """The numbers of each field, under the same rules as `dates`. The fields in `fractions` may hold 1/3.

        The unit of a header, such as % or k€, is applied, unless the numbers are wanted `as_written`.
        """

        def parser(grid: Grid, positions: Mapping[str, int], place: Place) -> dict[str, ParsedColumn]:
            return parse_numbers(grid, positions, self.reading.decimal, place)

        parsed = self._parse(names, parser)
        for name, column in parsed.items():
            if name in fractions:
                read_fractions(self._column(name), column)
            if not as_written:
                self._tell(apply_header_units(self.grid, name, self.positions[name], column.values, self.in_use))
        self._reject_invalid_cells(parsed, not_a_number, required, lenient)
        return self._values_or_nan(names, parsed)

    def unit(self, name: str) -> Unit | None:
        """The unit that the header of a field states, and that `numbers` applies."""
        return unit_of(self.grid.headers[self.positions[name]]) if name in self else None

    def flags(self, name: str, *, required: bool) -> np.ndarray:
        """The mask of the rows that say yes, as 1, oui, true and the like. An empty cell is no, unless `required`."""
        if required:
            self.require(name)
        parsed = parse_yes_no(self.words(name), required=required)
        self.reject(parsed.unreadable, name, not_yes_or_no(name))
        return parsed.values

    def words(self, name: str) -> Labels:
        """A column of coded words, such as exit reasons. NA, NULL and an absent column read as empty."""
        if name not in self:
            return Labels(np.zeros(len(self), dtype=np.int8), ("",))
        return self._read_labels(name, blank="", missing=text.MISSING)

    def labels(self, name: str, blank: str | None) -> Labels:
        """A column of names, where NA is a name. An empty cell is called `blank`; if that is None, it is rejected."""
        labels = self._read_labels(name, blank=blank or "", missing=("",))
        if blank is None and "" in labels.names:
            self.reject(labels.codes == labels.names.index(""), name, empty_segment(name))
            self._has_empty_segments = True
        for word in labels.names:
            if word.lower() in _WORDS_FOR_UNKNOWN:
                self._warn_of_unknown_as_name(name, word, rows=labels.codes == labels.names.index(word))
        return labels

    def mentions(self, name: str, *words: str) -> bool:
        """Whether a column holds one of these words. The column does not count as read."""
        if name not in self:
            return False
        wanted = {fold(word) for word in words}
        return any(fold(cell) in wanted for cell in self._column(name).coded().values.to_pylist())

    def cells(self, name: str) -> pa.ChunkedArray:
        """The text of a column, trimmed and in one Unicode form. Identifiers are read so, with their leading zeros."""
        self._mark_as_read([name])
        cells = trimmed(self._column(name).cells)
        if pc.all(pc.string_is_ascii(cells)).as_py():
            return cells
        codes, values = distinct(cells)
        tidied = pa.array(map(text.tidy, values.to_pylist()), pa.string())
        return pa.chunked_array([tidied.take(codes)])

    def identifiers(self, name: str) -> np.ndarray:
        """The same code for the same identifier; and -1 where there is none, which a database writes as NULL."""
        if name not in self:
            return np.full(len(self), _NO_IDENTIFIER_CODE, dtype=np.int32)
        codes, values = distinct(self.cells(name))
        means_none = as_mask(pc.is_in(values, pa.array(text.NO_IDENTIFIER)))
        return np.where(means_none[codes], _NO_IDENTIFIER_CODE, codes)

    # The rows.

    @property
    def in_use(self) -> np.ndarray:
        """The mask of the rows that are neither empty nor set aside."""
        return self._ledger.in_use

    @property
    def is_rejected(self) -> np.ndarray:
        return self._ledger.is_rejected

    @property
    def is_footer(self) -> np.ndarray:
        """The mask of the rows that are layout, such as totals and footnotes. They are also among the rejected."""
        return self._ledger.is_totals

    @property
    def is_filtered_out(self) -> np.ndarray:
        """The mask of the rows that `--where` or `--hidden-rows` leaves out."""
        return self._ledger.is_filtered_out

    @property
    def origins(self) -> tuple[Origin, ...]:
        """The sheets or files whose rows follow one another. There is usually one."""
        return self.grid.origins

    @cached_property
    def origin_of_row(self) -> np.ndarray:
        """For each row, its position in `origins`."""
        return self.grid.origin_of_row()

    def set_aside(self, rows: np.ndarray, fate: Fate, reason: Phrase, name: str | None = None) -> None:
        """Take the rows of this mask out of use. `name` is the field at fault, if there is one."""
        self._ledger.set_aside(rows, Ruling(fate, reason, field=name))

    def reject(self, rows: np.ndarray, name: str | None, reason: Phrase) -> None:
        """Set aside the rows of this mask as invalid."""
        self.set_aside(rows, "rejected", reason, name)

    def place(self, name: str | None, row: int) -> Phrase:
        """For a message: the file and the line of a row; and, given a field, its column and its value."""
        return place_in(self.grid, row, None if name is None else self.positions[name])

    def line(self, row: int) -> Text:
        """Such as "line 12" in a text file, "row 12" in any other, and "row 12 of book.xlsx#2024" in a stack."""
        return line_in(self.grid, row)

    def close(self, remedy: Text = messages.CORRECT_OR_RAISE_LIMIT) -> tuple[Audit, pd.DataFrame]:
        """The account of the rows, and the rejected ones as the file had them.

        The file is refused, with `remedy` as the last line of the message, if `Audit.share_rejected` is above
        `max_rejected`. A main file is warned of for each unread column that looks like a field which it lacks.
        """
        audit = audit_of(
            self.name,
            self._files,
            self._ledger,
            synthetic="synthetic" in self and bool(self.words("synthetic").where(*YES).any()),
            headers=self.grid.headers,
            columns=self._headers_read,
            filters=self._scope.headers,
        )
        partly_absent = partly_absent_notices(self.grid, self.positions, fields_read=self._headers_read)
        if audit.share_rejected > self.reading.max_rejected:
            # A warning on the file, such as formulas with no value, may be the very cause.
            warnings = warning_phrases([*self.grid.notices, *partly_absent])
            causes = [*causes_of_rejection(self._ledger, self.place), *warnings]
            raise messages.too_many_rejected(
                audit, limit=self.reading.max_rejected, causes=causes, remedy=remedy, settings=self._remedies()
            )
        self._tell(partly_absent)
        if self.reading.is_main_file:
            self._tell(self.unread.notices(self.in_use))
        if audit.rejected:
            self.notices.append(messages.rejection_notice(audit))
        return audit, rejected_rows(self.grid, self._ledger, self.positions)

    # The steps of those methods.

    def _remedies(self) -> list[str]:
        """The settings that can cure too many rejections. No flag reaches a side file."""
        if not self.reading.is_main_file:
            return []
        return ["max_rejected", "blank_segment"] if self._has_empty_segments else ["max_rejected"]

    def _tell(self, notices: Iterable[Notice]) -> None:
        """A column may be read twice, and is spoken of once."""
        for notice in notices:
            if all(str(notice) != str(earlier) for earlier in self.notices):
                self.notices.append(notice)

    def _parse(self, names: Sequence[str], parser: Parser) -> dict[str, ParsedColumn]:
        left_out = self.is_filtered_out | self.is_footer
        parsed = parse_by_file(self.grid, self._mark_as_read(names), parser, self.place, left_out)
        for column in parsed.values():
            self._tell(column.notices)
        return parsed

    def _warn_of_unknown_as_name(self, name: str, word: str, rows: np.ndarray) -> None:
        count = int(np.count_nonzero(rows & self.in_use))
        if count:
            header = self.grid.headers[self.positions[name]]
            self._tell(
                [messages.missing_value_as_name(self.name, header, word, count, is_main_file=self.reading.is_main_file)]
            )

    def _column(self, name: str) -> Column:
        return self.grid.columns[self.positions[name]]

    def _mark_as_read(self, names: Sequence[str]) -> dict[str, int]:
        """Note for the audit that these fields are read, and give the positions of those that the file has."""
        positions = {name: self.positions[name] for name in names if name in self}
        for name, position in positions.items():
            self._headers_read[name] = str(self.grid.headers[position])
        return positions

    def _read_labels(self, name: str, blank: str, missing: tuple[str, ...]) -> Labels:
        self._mark_as_read([name])
        labels = text.as_labels(self._column(name).coded(), blank, missing)
        is_error = as_mask(pc.match_substring_regex(pa.array(labels.names), text.SPREADSHEET_ERROR))
        self.reject(is_error[labels.codes], name, spreadsheet_error(name))
        return labels

    def _reject_invalid_cells(
        self,
        parsed: Mapping[str, ParsedColumn],
        why_unreadable: Callable[[str], Phrase],
        required: Sequence[str],
        lenient: Sequence[str],
    ) -> None:
        for name, column in parsed.items():
            if name not in lenient:
                self.reject(column.unreadable, name, why_unreadable(name))
            if name in required:
                self.reject(np.isnan(column.values), name, empty_cell(name))

    def _values_or_nan(self, names: Sequence[str], parsed: Mapping[str, ParsedColumn]) -> dict[str, np.ndarray]:
        # This takes no memory, however long the file is, and it cannot be written to.
        absent = np.broadcast_to(np.nan, len(self))
        return {name: parsed[name].values if name in parsed else absent for name in names}
