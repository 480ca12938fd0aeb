"""Earnings histories, with a row for each person and year.

One invalid row rejects the person, since their average would be wrong without it.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa

from sojourn.common.months import month_of_day, year_of_month
from sojourn.common.notices import Progress, without_repeats
from sojourn.common.phrases import Phrase
from sojourn.common.threads import in_threads
from sojourn.records.audit import Audit, Fate, Rule
from sojourn.records.careers.identifiers import with_twins_joined
from sojourn.records.cells.headers import WantedColumns
from sojourn.records.cells.text import distinct
from sojourn.records.files.parts import parts_of
from sojourn.records.files.sources import Part, Sources, as_list
from sojourn.records.messages.places import place_of_line
from sojourn.records.messages.reader import rejection_notice
from sojourn.records.messages.reasons import REPEATED_ROW, empty_cell
from sojourn.records.pensions.earnings_parts import (
    FIELDS,
    LINE_TYPE,
    PERSON_COLUMNS,
    PERSON_DATES,
    YEAR_TYPE,
    PartAccount,
    read_part,
)
from sojourn.records.pensions.messages import earnings as messages
from sojourn.records.pensions.messages.members import differs_between_rows, year_repeated
from sojourn.settings.reading import Reading

# The wage index starts in this year, and earlier earnings do not count.
FIRST_COUNTED_YEAR = 1951
# Every year is below this, so person × this + year sorts rows by person and then by year.
_YEAR_SPAN = 4096


class Histories(NamedTuple):
    """The earnings of many people, end to end. Those of person i are the rows from `starts[i]` up to `starts[i + 1]`.

    Attributes:
        starts: The first row of each person, and then the number of rows.
        years: The year of each row, in rising order within a person.
        earnings: The earnings of that year, in its own dollars.
    """

    starts: np.ndarray
    years: np.ndarray
    earnings: np.ndarray


@dataclass(eq=False)
class _Rows:
    """The rows that are still in use: the position of their person, their year, their earnings and their line."""

    person: np.ndarray
    years: np.ndarray
    earnings: np.ndarray
    lines: np.ndarray

    def take(self, rows: np.ndarray) -> None:
        """Keep these rows, in this order. The columns are replaced one by one, so that only one is ever held twice."""
        self.person = self.person[rows]
        self.years = self.years[rows]
        self.earnings = self.earnings[rows]
        self.lines = self.lines[rows]

    def keep(self, is_kept: np.ndarray) -> None:
        if not is_kept.all():
            self.take(is_kept)

    def sort(self) -> None:
        """Put the rows in order of person and then of year, unless they already are.

            sort key = position of the person × 4096 + calendar year

        Every year is under 4096, so the two never mix.
        """
        same_person = self.person[1:] == self.person[:-1]
        follows = (self.person[1:] > self.person[:-1]) | (same_person & (self.years[1:] >= self.years[:-1]))
        if not follows.all():
            self.take(np.argsort(self.person.astype(np.int64) * _YEAR_SPAN + self.years, kind="stable"))

    def spread(self, by_person: np.ndarray) -> np.ndarray:
        """For each row, the value of its person. The rows must be sorted, which makes this faster than indexing."""
        starts = np.searchsorted(self.person, np.arange(len(by_person) + 1, dtype=np.int32))
        return by_person.repeat(np.diff(starts))


def read_earnings(source: Sources, reading: Reading, progress: Progress) -> "EarningsFile":
    """Read a file of earnings, a part at a time. The caller may reject more people, and then closes it."""
    sources = as_list(source)
    # Several files are read whole, as one table.
    parts: Iterable[Sources | Part] = [sources]
    if len(sources) == 1:
        parts = parts_of(sources[0], WantedColumns([*FIELDS, "synthetic"], reading.column), reading)
    # The limit is on people in the whole file, so no part is refused for its rows.
    without_limit = reading.model_copy(update={"max_rejected": 1})
    # A bytearray grows in place, where joining the parts would hold every row twice.
    years = bytearray()
    earnings = bytearray()
    lines = bytearray()
    accounts = []
    for part_rows, account in in_threads(partial(read_part, reading=without_limit), parts):
        years.extend(part_rows.years.data)
        earnings.extend(part_rows.earnings.data)
        lines.extend(part_rows.lines.data)
        accounts.append(account)
        progress(Phrase("{n:row|rows}", "{n:ligne|lignes}", n=sum(account.audit.read for account in accounts)))
    pa.default_memory_pool().release_unused()
    if not any(len(account.runs) for account in accounts) and reading.where:
        raise messages.nobody_in_scope(accounts[0].audit.name)

    people, person_of_row = _people_of(accounts)
    rows = _Rows(
        person=person_of_row,
        years=np.frombuffer(years, YEAR_TYPE),
        earnings=np.frombuffer(earnings, np.float64),
        lines=np.frombuffer(lines, LINE_TYPE),
    )
    # From here only `rows` holds the memory, which is freed as its columns are replaced.
    del years, earnings, lines, person_of_row
    return EarningsFile(people, rows, accounts, reading.max_rejected)


class _People(NamedTuple):
    """The people of a file, in the order in which they first appear.

    Attributes:
        table: A row a person, with `person_id`, their first `line`, and the columns that describe them.
        valid: Whether all the rows of each person are valid.
        differs: For each column that describes people, those whose rows disagree on it.
    """

    table: pd.DataFrame
    valid: np.ndarray
    differs: dict[str, np.ndarray]


def _people_of(accounts: Sequence[PartAccount]) -> tuple[_People, np.ndarray]:
    """The people of all the parts, and the position among them of the person of each valid row.

    12 and 12.0 are one person.
    """
    runs = pd.concat([account.runs for account in accounts], ignore_index=True)
    id_chunks = [chunk for account in accounts for chunk in account.ids.chunks]
    person_of_run, ids = with_twins_joined(distinct(pa.chunked_array(id_chunks, pa.string())))
    by_person = runs.drop(columns="rows").groupby(person_of_run)
    # The minimum skips empty cells, gives the first line, and makes `valid` false if any run is not.
    table = by_person.min().assign(person_id=pd.arrays.ArrowExtensionArray(ids))
    valid = table.pop("valid").to_numpy(bool)
    differs = {name: (by_person[name].max() > table[name]).to_numpy() for name in PERSON_COLUMNS if name in runs}
    return _People(table, valid, differs), np.repeat(person_of_run, runs["rows"])


class EarningsFile:
    """A file of earnings that is being checked.

    Attributes:
        people: A row a person, in the order of the file, with `person_id`, their first `line`, and those of the columns
            that describe a person which the file has. Dates are day numbers.
        valid: Whether each person is still in use.
        notices: The warnings about the file.
    """

    def __init__(self, people: _People, rows: _Rows, accounts: Sequence[PartAccount], max_rejected: float) -> None:
        """Reject the people whose rows disagree or lack a date, and merge the rows that are repeated."""
        self.people = people.table
        self.valid = people.valid
        # Every part gives the same warnings about the header.
        self.notices = without_repeats(notice for account in accounts for notice in account.notices)
        self._rows = rows
        self._max_rejected = max_rejected
        self._lines = accounts[0].lines
        self._part_audits = [account.audit for account in accounts]
        self._rejected = [account.rejected for account in accounts]
        # The rules that look at whole people, which no part could apply.
        self._rules: list[Rule] = []

        for name, differs in people.differs.items():
            self.reject(differs, name, differs_between_rows(name))
        for name in ("birth_date", "claim_date"):
            self.reject(self.people[name].isna().to_numpy(), name, empty_cell(name))
        self._rows.sort()
        self._merge_repeated_years()

    def place(self, person: int) -> Phrase:
        """The file, the first line and the identifier of a person, for a message."""
        row = self.people.iloc[person]
        files, lines = self._lines.locate(np.array([row["line"]]))
        place = place_of_line(files[0], lines[0], in_text_file=self._lines.is_text_file)
        return messages.person_place(place, row["person_id"])

    def reject(self, wrong: np.ndarray, name: str, reason: Phrase) -> None:
        """Reject these people for the value of a column. Each is listed once, at their first line."""
        people = self.people[wrong & self.valid]
        if len(people):
            values = people[name].to_numpy()
            written = values.astype("M8[D]").astype(str) if name in PERSON_DATES else values.astype(str)
            written = np.where(np.isnan(values), "", written)
            self._list_rejected(people.index, people["line"].to_numpy(), name, written, reason)

    def keep_years_until(self, last_years: np.ndarray, reason: Phrase) -> None:
        """Leave out the rows after each person's last year, and before 1951. Earnings before birth reject a person."""
        rows = self._rows
        birth_years = year_of_month(month_of_day(self.people["birth_date"].to_numpy()))
        is_before_birth = (rows.years < rows.spread(birth_years.astype(YEAR_TYPE))) & (rows.earnings > 0)
        self._reject_rows(is_before_birth, messages.earnings_before_birth())

        is_valid = rows.spread(self.valid)
        is_late = is_valid & (rows.years > rows.spread(last_years.astype(YEAR_TYPE)))
        is_early = is_valid & (rows.years < FIRST_COUNTED_YEAR) & ~is_late
        self._count("outside", reason, is_late.sum())
        self._count("outside", messages.before_1951(), is_early.sum())
        rows.keep(~(is_late | is_early))

    def close(self) -> tuple[Audit, pd.DataFrame]:
        """The account of the rows, and the rejected ones. A file with too many rejected people is refused.

            refused if rejected people / all people > max_rejected, or if nobody is valid

        All the rows of a rejected person go with them. `spread` gives each row the value of its person, and the rows
        that an earlier rule has counted as rejected are not counted again.
        """
        is_valid = self._rows.spread(self.valid)
        already_counted = sum(rule.rows for rule in self._rules if rule.fate == "rejected")
        self._count("rejected", messages.rejected_with_the_person(), (~is_valid).sum() - already_counted)
        self._rows.keep(is_valid)
        audit = _whole_audit(self._part_audits, self._rules, used=len(self._rows.years))

        # An empty table would change the types of the others, so it is used only if all are empty.
        tables = [table for table in self._rejected if len(table)] or self._rejected[:1]
        rejected = pd.concat(tables).sort_values("line", kind="stable", ignore_index=True)
        if (~self.valid).sum() / len(self.valid) > self._max_rejected or not self.valid.any():
            raise messages.too_many_people_rejected(
                audit, rejected, self.valid, self._max_rejected, self._lines.is_text_file
            )
        if audit.rejected:
            self.notices.append(rejection_notice(audit))
        return audit, rejected

    def histories(self) -> Histories:
        """The earnings of the valid people, by calendar year. The file must be closed first.

            starts[i] = first row of the i-th valid person, and the last of `starts` is the number of rows

        The rows are sorted by person, so those of person i run from starts[i] to just before starts[i + 1]. Each has a
        year, and the earnings of that year in its own dollars.
        """
        person = self._rows.person
        valid_people_then_end = np.append(np.flatnonzero(self.valid), len(self.valid)).astype(person.dtype)
        return Histories(np.searchsorted(person, valid_people_then_end), self._rows.years, self._rows.earnings)

    def _merge_repeated_years(self) -> None:
        """A year that is repeated with the same earnings counts once. With other earnings, it rejects the person."""
        rows = self._rows
        repeats_year = np.append(False, (rows.person[1:] == rows.person[:-1]) & (rows.years[1:] == rows.years[:-1]))
        if not repeats_year.any():
            return
        is_copy = repeats_year & (rows.earnings == np.roll(rows.earnings, 1))
        self._reject_rows(repeats_year & ~is_copy, year_repeated())

        is_copy &= rows.spread(self.valid)
        copies = int(is_copy.sum())
        if copies:
            self._count("merged", REPEATED_ROW, copies)
            self.notices.append(messages.repeated_earnings(copies))
            rows.keep(~is_copy)

    def _reject_rows(self, wrong: np.ndarray, reason: Phrase) -> None:
        """Reject the people of these rows, and list each row under its year."""
        rows = self._rows
        found = np.flatnonzero(wrong)
        found = found[self.valid[rows.person[found]]]
        if len(found):
            self._list_rejected(rows.person[found], rows.lines[found], "year", rows.years[found].astype(str), reason)

    def _list_rejected(
        self, people: np.ndarray, lines: np.ndarray, name: str, values: np.ndarray, reason: Phrase
    ) -> None:
        """Add these lines to the table of rejected rows, and take their people out of use."""
        headers = self._part_audits[0].columns
        files, lines = self._lines.locate(lines)
        table = pd.DataFrame({"line": lines, "reason": str(reason), "column": headers[name], "value": values})
        table[headers["person_id"]] = self.people["person_id"].iloc[people].to_numpy(object)
        if len(self._lines.origins) > 1:
            table["file"] = files
        self._rejected.append(table)
        self._count("rejected", reason, len(lines))
        self.valid[people] = False

    def _count(self, fate: Fate, reason: Phrase, rows: int) -> None:
        if rows:
            self._rules.append(Rule(fate, reason, int(rows)))


def _whole_audit(part_audits: Sequence[Audit], further_rules: Sequence[Rule], used: int) -> Audit:
    """The account of the whole file, in which the rows that several parts set aside for one reason are added up.

    `further_rules` are those that were applied to whole people, and `used` is the number of rows that they left.
    """
    part_rules = [rule for audit in part_audits for rule in audit.rules]
    rules: dict[tuple[Fate, str], Rule] = {}
    for rule in (*part_rules, *further_rules):
        key = (rule.fate, str(rule.reason))
        earlier_rows = rules[key].rows if key in rules else 0
        rules[key] = replace(rule, rows=earlier_rows + rule.rows)

    def rows_of(fate: Fate) -> int:
        return sum(rule.rows for rule in rules.values() if rule.fate == fate)

    return replace(
        part_audits[0],
        synthetic=any(audit.synthetic for audit in part_audits),
        read=sum(audit.read for audit in part_audits),
        used=used,
        merged=rows_of("merged"),
        outside=rows_of("outside"),
        rejected=rows_of("rejected"),
        rules=tuple(rules.values()),
    )
