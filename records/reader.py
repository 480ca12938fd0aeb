"""The one reader: typed columns out of any supported file, and an account of each row. See docs/inputs.md."""

from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from datetime import date

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from sojourn.common.days import day_number
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, Text
from sojourn.records import messages
from sojourn.records.audit import Audit, Fate, Rule
from sojourn.records.cells import text
from sojourn.records.cells.dates import parse_dates
from sojourn.records.cells.headers import WantedColumns
from sojourn.records.cells.numbers import parse_numbers, read_fractions
from sojourn.records.cells.parsed import ParsedColumn
from sojourn.records.cells.text import Labels, as_mask, distinct, fold, trimmed
from sojourn.records.cells.vocabulary.common import YES
from sojourn.records.cells.yes_no import parse_yes_no
from sojourn.records.files.grid import Column
from sojourn.records.files.sources import Part, Source, open_grid
from sojourn.records.layout import empty_rows, is_totals_row
from sojourn.records.ledger import Ledger, Ruling
from sojourn.records.rejected_rows import rejected_rows
from sojourn.settings.reading import Reading, SideReading

# Management systems write a date such as 31/12/9999 or 31/12/2999 for "none yet".
_FAR_FUTURE = day_number(date(2900, 1, 1))
_NO_IDENTIFIER_CODE = -1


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
    """

    def __init__(self, source: Source | Part, names: Sequence[str], reading: Reading) -> None:
        """Open the source, and find the columns of the fields `names`. `require` says which it must have."""
        # Any file may say that it is synthetic.
        wanted = WantedColumns(list(dict.fromkeys([*names, "synthetic"])), reading.column)
        opened = open_grid(source, wanted, reading)
        self.name = opened.name
        self.grid = opened.grid
        self.reading = reading
        self.positions = wanted.locate(self.grid.headers, self.name)
        self.notices: list[Notice] = list(self.grid.notices)
        self._sha256 = opened.sha256
        self._headers_read: dict[str, str] = {}
        self._ledger = Ledger(empty_rows(self.grid))
        if not self.in_use.any():
            raise messages.no_rows(self.name, self.grid.headers)
        self._reject_totals_row()
        self._reject_rows_of_wrong_width()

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
        matched = set(self.positions.values())
        raise messages.missing_columns(
            self.name,
            missing,
            headers=self.grid.headers,
            unmatched=[header for position, header in enumerate(self.grid.headers) if position not in matched],
            hint=hint,
            is_main_file=self._is_main_file,
        )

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
        parsed = parse_dates(self.grid, self._mark_as_read(names), self.reading, self.place)
        for column in parsed.values():
            column.values[column.values >= _FAR_FUTURE] = np.nan
        self._reject_invalid_cells(parsed, messages.not_a_date, required, lenient)
        return self._values_or_nan(names, parsed)

    def numbers(
        self, *names: str, required: Sequence[str] = (), lenient: Sequence[str] = (), fractions: Sequence[str] = ()
    ) -> dict[str, np.ndarray]:
        """The numbers of each field, under the same rules as `dates`. The fields in `fractions` may hold 1/3."""
        parsed = parse_numbers(self.grid, self._mark_as_read(names), self.reading.decimal, self.place)
        for name in fractions:
            if name in self:
                read_fractions(self._column(name), parsed[name])
        self._reject_invalid_cells(parsed, messages.not_a_number, required, lenient)
        return self._values_or_nan(names, parsed)

    def flags(self, name: str, *, required: bool) -> np.ndarray:
        """The mask of the rows that say yes, as 1, oui, true and the like. An empty cell is no, unless `required`."""
        parsed = parse_yes_no(self.words(name), required=required)
        self.reject(parsed.unreadable, name, messages.not_yes_or_no(name))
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
            self.reject(labels.codes == labels.names.index(""), name, messages.empty_segment(name))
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
        """The mask of the last row, if it is a row of totals. That row is also among the rejected."""
        return self._ledger.is_totals

    def set_aside(self, rows: np.ndarray, fate: Fate, reason: Phrase, name: str | None = None) -> None:
        """Take the rows of this mask out of use. `name` is the field at fault, if there is one."""
        self._ledger.set_aside(rows, Ruling(fate, reason, field=name))

    def reject(self, rows: np.ndarray, name: str | None, reason: Phrase) -> None:
        """Set aside the rows of this mask as invalid."""
        self.set_aside(rows, "rejected", reason, name)

    def place(self, name: str | None, row: int) -> Phrase:
        """For a message: the file and the line of a row; and, given a field, its column and its value."""
        if name is None:
            return messages.place_of_row(self.name, self.line(row))
        header = self.grid.headers[self.positions[name]]
        return messages.place_of_cell(self.name, self.line(row), header, self._column(name).cells[row].as_py())

    def line(self, row: int) -> Text:
        """Such as "line 12" in a text file, and "row 12" in any other."""
        return messages.line(self.grid.lines[row], in_text_file=self.grid.separator is not None)

    def close(self, remedy: Text = messages.CORRECT_OR_RAISE_LIMIT) -> tuple[Audit, pd.DataFrame]:
        """The account of the rows, and the rejected ones as the file had them.

        The file is refused, with `remedy` as the last line of the message, if

            (rows rejected − row of totals) / rows read > max_rejected

        The rows read are those used, merged, outside the scope or rejected. Each of the ledger's `rules` is a reason
        for setting rows aside, with their fate and their number.
        """
        rules = self._ledger.rules()
        used = int(np.count_nonzero(self.in_use))
        read = used + sum(rule.rows for rule in rules)
        rejected = _rows_with_fate(rules, "rejected")
        totals_rows = sum(rule.rows for rule in rules if rule.is_totals)
        if (rejected - totals_rows) / read > self.reading.max_rejected:
            raise messages.too_many_rejected(
                self.name,
                rejected=rejected,
                read=read,
                limit=self.reading.max_rejected,
                causes=self._causes_of_rejection(),
                remedy=remedy,
                is_main_file=self._is_main_file,
            )

        synthetic = "synthetic" in self and bool(self.words("synthetic").where(*YES).any())
        headers_read = set(self._headers_read.values())
        audit = Audit(
            name=self.name,
            sha256=self._sha256,
            columns=dict(self._headers_read),
            unread=tuple(header for header in self.grid.headers if header and header not in headers_read),
            synthetic=synthetic,
            read=read,
            used=used,
            merged=_rows_with_fate(rules, "merged"),
            outside=_rows_with_fate(rules, "outside"),
            rejected=rejected,
            rules=rules,
        )
        if rejected:
            self.notices.append(messages.rejection_notice(audit))
        return audit, rejected_rows(self.grid, self._ledger, self.positions)

    # The steps of those methods.

    @property
    def _is_main_file(self) -> bool:
        return not isinstance(self.reading, SideReading)

    def _column(self, name: str) -> Column:
        return self.grid.columns[self.positions[name]]

    def _mark_as_read(self, names: Sequence[str]) -> dict[str, int]:
        """Note for the audit that these fields are read, and give the positions of those that the file has."""
        positions = {name: self.positions[name] for name in names if name in self}
        for name, position in positions.items():
            self._headers_read[name] = self.grid.headers[position]
        return positions

    def _read_labels(self, name: str, blank: str, missing: tuple[str, ...]) -> Labels:
        self._mark_as_read([name])
        labels = text.as_labels(self._column(name).coded(), blank, missing)
        is_error = as_mask(pc.match_substring_regex(pa.array(labels.names), text.SPREADSHEET_ERROR))
        self.reject(is_error[labels.codes], name, messages.spreadsheet_error(name))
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
                self.reject(np.isnan(column.values), name, messages.empty_cell(name))

    def _values_or_nan(self, names: Sequence[str], parsed: Mapping[str, ParsedColumn]) -> dict[str, np.ndarray]:
        # This takes no memory, however long the file is, and it cannot be written to.
        absent = np.broadcast_to(np.nan, len(self))
        return {name: parsed[name].values if name in parsed else absent for name in names}

    def _reject_totals_row(self) -> None:
        """Reject the last row in use if it holds totals: it has empty cells, and begins with a word like "Total".

        It is kept if it has a date, or if the row above has the same word, since a company may be called so.
        """
        last_row = int(np.flatnonzero(self.in_use)[-1])
        if is_totals_row(self.grid, last_row):
            ruling = Ruling("rejected", messages.TOTALS_ROW, is_totals=True)
            self._ledger.set_aside(np.arange(len(self)) == last_row, ruling)

    def _reject_rows_of_wrong_width(self) -> None:
        if self.grid.widths:
            self.reject(np.isin(np.arange(len(self)), list(self.grid.widths)), None, messages.WRONG_WIDTH)

    def _causes_of_rejection(self) -> list[Phrase]:
        """A line for each rule that rejects rows, which shows the first of them."""
        first_rows = self._ledger.first_rows()
        rulings = self._ledger.rulings_of(first_rows)
        return [
            messages.rejected_under_rule(rule, self.place(ruling.field, int(row)))
            for rule, ruling, row in zip(self._ledger.rules(), rulings, first_rows, strict=True)
            if rule.fate == "rejected"
        ]


def _rows_with_fate(rules: Sequence[Rule], fate: Fate) -> int:
    return sum(rule.rows for rule in rules if rule.fate == fate)
