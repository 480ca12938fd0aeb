"""The one reader: typed columns out of any supported file, and an account of each row."""

import re
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from datetime import date

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from sojourn.common.days import day_number
from sojourn.common.errors import InputError, nearest, quoted
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.records.audit import Audit, Fate, Rule
from sojourn.records.cells import text
from sojourn.records.cells.dates import parse_dates
from sojourn.records.cells.headers import Wanted
from sojourn.records.cells.numbers import parse_numbers, read_fractions
from sojourn.records.cells.text import Labels, as_mask, distinct, fold, trimmed
from sojourn.records.cells.vocabulary import NO, YES
from sojourn.records.files.sources import Part, Source, open_grid
from sojourn.settings.reading import Reading, SideReading

_FOOTERS = ("total", "totaux", "totalgeneral", "grandtotal", "somme")
_REMEDY = "Correct the file, or raise --max-rejected to set them aside in rejected.csv."
_IN_USE, _EMPTY = 0, -1
_FAR_FUTURE = day_number(date(2900, 1, 1))


class Records:
    """A file being read. Each row is in use until a rule sets it aside; the first rule to do so is its reason.

    Columns come back whole, rows set aside included: select with `in_use` last.
    """

    def __init__(self, source: Source | Part, names: Sequence[str], reading: Reading) -> None:
        wanted = Wanted(list(dict.fromkeys([*names, "synthetic"])), reading.column)
        self.name, self._sha256, self.grid = open_grid(source, wanted, reading)
        self.reading = reading
        self.positions = wanted.locate(self.grid.headers, self.name)
        self.notices: list[Notice] = list(self.grid.notices)
        self._read: dict[str, str] = {}
        self._rules: list[tuple[Fate, Phrase, str | None]] = []
        self._rule_of_row = np.zeros(len(self.grid.lines), dtype=np.int16)
        self._rule_of_row[self._empty_rows()] = _EMPTY
        if not self.in_use.any():
            raise InputError(f"{self.name} has no rows below its header ({quoted(self.grid.headers)}): it is empty.")
        self._footer = self._set_footer_aside()
        if self.grid.widths:
            reason = Phrase(
                "the row does not have as many fields as the header",
                "la ligne n'a pas autant de champs que l'en-tête",
            )
            self.reject(np.isin(np.arange(len(self)), list(self.grid.widths)), None, reason)

    def __len__(self) -> int:
        return len(self._rule_of_row)

    def __contains__(self, name: str) -> bool:
        return name in self.positions

    @property
    def in_use(self) -> np.ndarray:
        return self._rule_of_row == _IN_USE

    @property
    def is_rejected(self) -> np.ndarray:
        # The last slot answers for _EMPTY.
        return np.array([False, *(fate == "rejected" for fate, _, _ in self._rules), False])[self._rule_of_row]

    @property
    def is_footer(self) -> np.ndarray:
        return (self._rule_of_row == 1) & self._footer

    def require(self, *names: str, hint: str = "") -> None:
        if missing := [name for name in names if name not in self]:
            free = [header for index, header in enumerate(self.grid.headers) if index not in self.positions.values()]
            side = isinstance(self.reading, SideReading)
            remedy = f"Head yours '{missing[0]}'" if side else f"Name yours with --column {missing[0]}=THEIRS"
            raise InputError(
                f"{self.name} has no column {quoted(missing)}.{nearest(missing[0], free)} Its columns are "
                f"{quoted(self.grid.headers)}. {remedy}. {hint}".strip()
            )

    def prepare(self, *names: str) -> None:
        """Start on these date or label columns in the background, in this order."""
        pool = ThreadPoolExecutor(1)
        for name in filter(self.__contains__, names):
            self.grid.columns[self.positions[name]].code_in(pool)
        pool.shutdown(wait=False)

    def line(self, row: int) -> str:
        return f"{'line' if self.grid.separator else 'row'} {self.grid.lines[row]}"

    def place(self, name: str | None, row: int) -> str:
        """File, line, column and value, for a message."""
        place = f"{self.name}, {self.line(row)}"
        if name is None:
            return place
        position = self.positions[name]
        value = self.grid.columns[position].cells[row].as_py()
        return f"{place}, column '{self.grid.headers[position]}': {quoted([value])}"

    def set_aside(self, rows: np.ndarray, fate: Fate, reason: Phrase, name: str | None = None) -> None:
        if (rows := rows & self.in_use).any():
            self._rules.append((fate, reason, name))
            self._rule_of_row[rows] = len(self._rules)

    def reject(self, rows: np.ndarray, name: str | None, reason: Phrase) -> None:
        self.set_aside(rows, "rejected", reason, name)

    def dates(self, *names: str, required: Sequence[str] = (), lenient: Sequence[str] = ()) -> dict[str, np.ndarray]:
        """Day numbers, NaN where empty or absent. An unreadable date rejects its row, unless its field is lenient.

        Dates such as 31/12/9999, which management systems write for "none yet", count as empty.
        """
        parsed = parse_dates(self.grid, self._claim(names), self.reading, self.place)
        for days, _ in parsed.values():
            days[days >= _FAR_FUTURE] = np.nan
        return self._checked(names, parsed, Phrase("a date", "une date"), required, lenient)

    def numbers(
        self, *names: str, required: Sequence[str] = (), lenient: Sequence[str] = (), fractions: Sequence[str] = ()
    ) -> dict[str, np.ndarray]:
        parsed = parse_numbers(self.grid, self._claim(names), self.reading.decimal, self.place)
        for name in filter(self.__contains__, fractions):
            read_fractions(self.grid.columns[self.positions[name]], *parsed[name])
        return self._checked(names, parsed, Phrase("a number", "un nombre"), required, lenient)

    def flags(self, name: str, *, required: bool) -> np.ndarray:
        """Yes or no, as 1/0, oui/non, true/false and the like. An empty cell is no, unless required."""
        words = self.words(name)
        numbers = pd.to_numeric(pd.Series([word.replace(",", ".") for word in words.names]), errors="coerce").to_numpy()
        number = numbers[words.codes]
        yes = np.where(np.isnan(number), words.where(*YES), number == 1)
        no = np.where(np.isnan(number), words.where(*NO), number == 0)
        blank = np.array([not word for word in words.names])[words.codes]
        reason = Phrase("{name} is neither 0 nor 1", "{name} ne vaut ni 0 ni 1", name=name)
        self.reject(~(yes | no | (blank & (not required))), name, reason)
        return yes

    def words(self, name: str) -> Labels:
        """A column of coded words, such as exit reasons. NA, NULL and an absent column read as empty."""
        if name not in self:
            return Labels(np.zeros(len(self), dtype=np.int8), ("",))
        return self._labels(name, "", text.MISSING)

    def labels(self, name: str, blank: str | None) -> Labels:
        """A column of names, where NA is a name. An empty cell is called `blank`; if that is None, it is rejected."""
        labels = self._labels(name, blank or "", ("",))
        if "" in labels.names and blank is None:
            reason = Phrase(
                "{name} is empty (--blank-segment NAME keeps such rows)",
                "{name} est vide (--blank-segment NOM conserve ces lignes)",
                name=name,
            )
            self.reject(labels.codes == labels.names.index(""), name, reason)
        return labels

    def mentions(self, name: str, *words: str) -> bool:
        """Whether a column holds one of these words. It does not count as read."""
        found = self.grid.columns[self.positions[name]].coded()[1].to_pylist() if name in self else []
        return not {fold(word) for word in words}.isdisjoint(map(fold, found))

    def cells(self, name: str) -> pa.ChunkedArray:
        """The text of a column, trimmed and in one Unicode form. Identifiers are read so, with their leading zeros."""
        cells = trimmed(self.grid.columns[self._claim([name])[name]].cells)
        if pc.all(pc.string_is_ascii(cells)).as_py():
            return cells
        codes, values = distinct(cells)
        return pa.chunked_array([pa.array(map(text.tidy, values.to_pylist()), pa.string()).take(codes)])

    def identifiers(self, name: str) -> np.ndarray:
        """The same code for the same identifier, and -1 where there is none. A database writes that as NULL."""
        if name not in self:
            return np.full(len(self), -1, dtype=np.int32)
        codes, values = distinct(self.cells(name))
        return np.where(as_mask(pc.is_in(values, pa.array(text.NO_IDENTIFIER)))[codes], -1, codes)

    def close(self, remedy: str = _REMEDY) -> tuple[Audit, pd.DataFrame]:
        """The account of the rows, and the rejected ones as the file had them. Refuses a file with too many."""
        counts = np.bincount(self._rule_of_row + 1, minlength=len(self._rules) + 2)[1:]
        rules = tuple(
            Rule(fate, why, int(counts[number]), is_totals=self._footer and number == 1)
            for number, (fate, why, _) in enumerate(self._rules, 1)
        )
        fates = ("merged", "outside", "rejected")
        merged, outside, rejected = (sum(rule.rows for rule in rules if rule.fate == fate) for fate in fates)
        read = int(counts.sum())
        if (rejected - self._footer) / read > self.reading.max_rejected:
            raise InputError(f"{self._refusal(rules, rejected, read)}\n{remedy}")
        synthetic = "synthetic" in self and bool(self.words("synthetic").where(*YES).any())
        unread = tuple(header for header in self.grid.headers if header and header not in self._read.values())
        audit = Audit(
            self.name, self._sha256, dict(self._read), unread, synthetic,
            read, int(counts[0]), merged, outside, rejected, rules,
        )  # fmt: skip
        self.notices += [rejection_notice(audit)] if rejected else []
        return audit, self._rejected_rows()

    def _claim(self, names: Sequence[str]) -> dict[str, int]:
        positions = {name: self.positions[name] for name in names if name in self}
        self._read |= {name: self.grid.headers[position] for name, position in positions.items()}
        return positions

    def _labels(self, name: str, blank: str, missing: tuple[str, ...]) -> Labels:
        labels = text.labels(*self.grid.columns[self._claim([name])[name]].coded(), blank, missing)
        errors = as_mask(pc.match_substring_regex(pa.array(labels.names), text.SPREADSHEET_ERROR))
        reason = Phrase("{name} is a spreadsheet error", "{name} est une erreur de tableur", name=name)
        self.reject(errors[labels.codes], name, reason)
        return labels

    def _checked(
        self,
        names: Sequence[str],
        parsed: Mapping[str, tuple[np.ndarray, np.ndarray]],
        kind: Phrase,
        required: Sequence[str],
        lenient: Sequence[str],
    ) -> dict[str, np.ndarray]:
        for name, (values, unreadable) in parsed.items():
            if name not in lenient:
                reason = Phrase("{name} is not {kind}", "{name} n'est pas {kind}", name=name, kind=kind)
                self.reject(unreadable, name, reason)
            if name in required:
                self.reject(np.isnan(values), name, Phrase("{name} is empty", "{name} est vide", name=name))
        absent = np.broadcast_to(np.nan, len(self))
        return {name: parsed[name][0] if name in parsed else absent for name in names}

    def _empty_rows(self) -> np.ndarray:
        empty = np.ones(len(self), dtype=bool)
        for column in self.grid.columns:
            if not empty.any():
                break
            empty &= as_mask(pc.equal(trimmed(column.cells), ""))
        return empty

    def _set_footer_aside(self) -> bool:
        """A last row headed 'Total' with gaps in it is listed as rejected, but does not count against the file."""
        last = int(np.flatnonzero(self.in_use)[-1])
        named = [column for header, column in zip(self.grid.headers, self.grid.columns, strict=True) if header]
        filled = [cell for column in named if (cell := column.cells[last].as_py().strip())]
        if not filled or fold(filled[0]) not in _FOOTERS or len(filled) == len(named):
            return False
        # A row with a date in it, or below another such row, belongs to a company of that name.
        above = [fold(column.cells[max(last - 1, 0)].as_py()) for column in named]
        if fold(filled[0]) in above or any(re.match(r"\d+([-/.]\d+[-/.]|[A-Za-z]{3})\d", cell) for cell in filled):
            return False
        self.reject(np.arange(len(self)) == last, None, Phrase("a row of totals", "ligne de total"))
        return True

    def _refusal(self, rules: Sequence[Rule], rejected: int, read: int) -> str:
        lines = [
            f"{self.name}: {rejected:,} of {read:,} rows ({rejected / read:.1%}) are invalid and would be rejected, "
            f"above the limit of {self.reading.max_rejected * 100:g}%."
        ]
        for number, rule in enumerate(rules, 1):
            if rule.fate == "rejected":
                first = self.place(self._rules[number - 1][2], int(np.argmax(self._rule_of_row == number)))
                lines.append(f"  {rule.rows:,} × {rule.reason}; first at {first}")
        return "\n".join(lines)

    def _rejected_rows(self) -> pd.DataFrame:
        rows = np.flatnonzero(self.is_rejected)
        # Arrow's take() would first join the chunks of each column, a copy of the whole file.
        mask = pa.array(self.is_rejected)
        cells: list[list[str]] = [
            column.cells.filter(mask).to_pylist() if len(rows) else [] for column in self.grid.columns
        ]
        reasons = [str(reason) for _, reason, _ in self._rules]
        found = []
        for index, number in enumerate(self._rule_of_row[rows] - 1):
            position = self.positions.get(self._rules[number][2] or "")
            header, value = ("", "") if position is None else (self.grid.headers[position], cells[position][index])
            found.append((self.grid.lines[rows[index]], reasons[number], header, value))
        frame = dict(pd.DataFrame(found, columns=["line", "reason", "column", "value"]).items())
        for position, header in enumerate(self.grid.headers):
            if header:
                frame[f"{header} ({position + 1})" if header in frame else header] = pd.Series(
                    cells[position], dtype=object
                )
        return pd.DataFrame(frame)


def rejection_notice(audit: Audit) -> Notice:
    text = Phrase(
        "{file}: {n:row|rows} of {read} rejected and left out of every figure ({reasons}).",
        "{file} : {n:ligne rejetée|lignes rejetées} sur {read}, hors de tous les chiffres ({reasons}).",
        file=audit.name,
        n=audit.rejected,
        read=audit.read,
        reasons=[rule.reason for rule in audit.rules if rule.fate == "rejected"],
    )
    return Notice("rejected-rows", text)
